/** The last few runs are kept in the browser as they go, so that a reload loses none of their work. */
import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import { useCallback } from "react";
import type { InverseResult } from "../../../analyses/wave/result.ts";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { useRuns } from "../../engine/runs.ts";
import { editorState, useEditor } from "../../state/store.ts";
import { saveNow, useSaving } from "../../storage/autosave.ts";
import { readText } from "../../storage/documents.ts";
import { useAsync } from "../../ui/use-async.ts";

export interface Outcome {
  /** The design that was run. */
  design: Design;
  result: InverseResult;
}

interface Tables extends DBSchema {
  runs: {
    key: [design: string, analysis: string];
    value: Outcome & { updated: number };
    indexes: { updated: number };
  };
}

const MOST_KEPT = 10;

async function withDatabase<T>(work: (database: IDBPDatabase<Tables>) => Promise<T>): Promise<T> {
  const database = await openDB<Tables>("etalon-inverse-designs", 1, {
    upgrade: (fresh) => void fresh.createObjectStore("runs").createIndex("updated", "updated"),
  });
  return work(database).finally(() => database.close());
}

/** What is still to be written, by analysis. Steps can come faster than writes, so each replaces the one before. */
const unwritten = new Map<string, { id: string; outcome: Outcome }>();
let writes = 0;

function write(): void {
  if (unwritten.size === 0) return;
  const batch = [...unwritten];
  unwritten.clear();
  writes++;
  void withDatabase(async (database) => {
    const { store, done } = database.transaction("runs", "readwrite");
    const prune = async (): Promise<unknown> => {
      const keys = await store.index("updated").getAllKeys();
      return Promise.all(keys.slice(0, -MOST_KEPT).map((key) => store.delete(key)));
    };
    const puts = batch.map(([name, { id, outcome }]) =>
      store.put({ ...outcome, updated: Date.now() }, [id, name]),
    );
    await Promise.all([...puts, prune(), done]);
  })
    // Where storage fails the run goes on, and the top bar says that nothing is saved.
    .catch(() => undefined)
    .finally(() => --writes === 0 && write());
}

function keep(name: string, outcome: Outcome): void {
  const { id, status } = useSaving.getState();
  // An example or a link joins the user's designs, so that a reload comes back to it.
  if (status === "untouched") void saveNow(true);
  unwritten.set(name, { id, outcome });
}

/** Deletes the runs of a design, as each holds a copy of it. Gives the way to bring them back. */
export async function forget(id: string): Promise<() => Promise<void>> {
  // An array sorts after every name.
  const range = IDBKeyRange.bound([id], [id, []]);
  const [keys, runs] = await withDatabase(async (database) => {
    const { store } = database.transaction("runs", "readwrite");
    return Promise.all([store.getAllKeys(range), store.getAll(range), store.delete(range)]);
  });
  return () =>
    withDatabase(async (database) => {
      for (const [i, run] of runs.entries()) await database.put("runs", run, keys[i]);
    });
}

useRuns.subscribe(({ runs }, before) => {
  for (const [name, { shown, status }] of runs) {
    if (shown?.result.type !== "inverse_design") continue;
    if (shown !== before.runs.get(name)?.shown)
      keep(name, { design: shown.design, result: shown.result as InverseResult });
    // A run that has stopped does not wait its turn, as a reload may follow.
    if (writes === 0 || status !== "running") write();
  }
});

/** Takes the entries of `now` in place of equal ones, as the editor tells a change by identity. */
function sharing<T extends object>(record: T, now: T): T {
  const entries = Object.entries(record).map(([key, value]: [string, unknown]) => {
    const other = own(now as Record<string, unknown>, key);
    return [key, JSON.stringify(other) === JSON.stringify(value) ? other : value];
  });
  return Object.fromEntries(entries) as T;
}

async function fetchKept(name: string): Promise<Outcome | undefined> {
  if (useRuns.getState().runs.get(name)?.shown) return undefined;
  const kept = await withDatabase((database) => database.get("runs", [useSaving.getState().id, name]));
  if (!kept) return undefined;
  // It is read as the open design was, which puts its fields in the same order.
  const { design } = await readText(JSON.stringify(kept.design));
  const now = editorState().design;
  return {
    design: { ...sharing(design, now), analyses: sharing(design.analyses, now.analyses) },
    result: kept.result,
  };
}

/** The newest result of an analysis, from this visit or an earlier one. */
export function useOutcome(name: string): Outcome | undefined {
  const shown = useRuns(({ runs }) => runs.get(name)?.shown) as Outcome | undefined;
  const opening = useEditor((state) => state.opening);
  const { value } = useAsync(
    useCallback(async () => ({ opening, kept: await fetchKept(name) }), [name, opening]),
  );
  return shown ?? (value?.opening === opening ? value.kept : undefined);
}
