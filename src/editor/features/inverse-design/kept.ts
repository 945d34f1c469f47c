/** The last few runs are kept in the browser after every step, so that a reload loses none of their work. */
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

async function keep(name: string, outcome: Outcome): Promise<void> {
  const { id, status } = useSaving.getState();
  // An example or a link joins the user's designs, so that a reload comes back to it.
  if (status === "untouched") void saveNow(true);
  await withDatabase(async (database) => {
    await database.put("runs", { ...outcome, updated: Date.now() }, [id, name]);
    const keys = await database.getAllKeysFromIndex("runs", "updated");
    for (const key of keys.slice(0, -MOST_KEPT)) await database.delete("runs", key);
  });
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
  for (const [name, { shown }] of runs) {
    if (shown?.result.type !== "inverse_design" || shown === before.runs.get(name)?.shown) continue;
    // Where storage fails the run goes on, and the top bar says that nothing is saved.
    keep(name, { design: shown.design, result: shown.result as InverseResult }).catch(() => undefined);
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
