// Importing this file keeps a worker's mode solves in IndexedDB.
import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import { type Solved, provideSolveStore } from "../src/device/indices/solves.ts";

/** At about 2 kB each. Past it the store starts afresh. */
const MOST_SOLVES = 10_000;

interface Tables extends DBSchema {
  solves: { key: string; value: Solved };
}

let opened: Promise<IDBPDatabase<Tables>> | undefined;

async function open(): Promise<IDBPDatabase<Tables>> {
  const database = await openDB<Tables>("etalon-solves", 1, {
    upgrade: (fresh) => void fresh.createObjectStore("solves"),
    blocking: () => database.close(),
  });
  if ((await database.count("solves")) > MOST_SOLVES) await database.clear("solves");
  return database;
}

// Where storage is full or forbidden, solves are simply done again.
provideSolveStore({
  get: (key) => (opened ??= open()).then((database) => database.get("solves", key)).catch(() => undefined),
  set(key, solved) {
    (opened ??= open()).then((database) => database.put("solves", solved, key)).catch(() => undefined);
  },
});
