import { type IDBPDatabase, openDB } from "idb";
import { create } from "zustand";
import { type StoredSData, storedSDataSchema } from "../../../design/data-schema.ts";
import { freeName } from "../../../design/names.ts";
import { messageOf, quote } from "../../../design/problem.ts";
import { attempt, toast } from "../../state/messages.ts";

/** The S data that the user keeps in this browser, for all designs. */
export const useLibrary = create<{ parts: ReadonlyMap<string, StoredSData> }>(() => ({ parts: new Map() }));

const NAME = "etalon-library";
const STORE = "s-data";

async function withDatabase<T>(work: (db: IDBPDatabase) => Promise<T>): Promise<T> {
  const db = await openDB(NAME, 1, { upgrade: (fresh) => void fresh.createObjectStore(STORE) });
  try {
    return await work(db);
  } finally {
    db.close();
  }
}

async function load(): Promise<void> {
  const [names, values] = await withDatabase((db) => {
    const { store } = db.transaction(STORE);
    return Promise.all([store.getAllKeys(), store.getAll()]);
  });
  const parts = names.flatMap((name, i): [string, StoredSData][] => {
    const { data } = storedSDataSchema.safeParse(values[i]);
    return data ? [[name as string, data]] : [];
  });
  useLibrary.setState({ parts: new Map(parts) });
}

const tabs = new BroadcastChannel(NAME);

/** Fills the library, and follows what other tabs do to it. Where storage is barred it stays empty. */
export function watchLibrary(): void {
  const refresh = (): void => void load().catch(() => undefined);
  tabs.onmessage = refresh;
  refresh();
}

async function change(work: (db: IDBPDatabase) => Promise<unknown>): Promise<void> {
  await withDatabase(work).catch((caught: unknown) => {
    throw new Error(`Your library could not be saved in this browser: ${messageOf(caught)}`);
  });
  tabs.postMessage("changed");
  await load();
}

/** Data that differs from its namesake there gets a name of its own. */
export async function keepInLibrary(wanted: string, data: StoredSData): Promise<void> {
  const { parts } = useLibrary.getState();
  const text = JSON.stringify(storedSDataSchema.parse(data));
  const name = freeName(wanted, (other) => parts.has(other) && JSON.stringify(parts.get(other)) !== text);
  await change((db) => db.put(STORE, data, name));
  toast(`${quote(name)} is in the palette of every design, under My library.`);
}

export async function removeFromLibrary(name: string): Promise<void> {
  const data = useLibrary.getState().parts.get(name)!;
  await change((db) => db.delete(STORE, name));
  const undo = { label: "Undo", run: () => attempt(() => keepInLibrary(name, data)) };
  toast(`Removed ${quote(name)} from your library.`, "info", undo);
}
