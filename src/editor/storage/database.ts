import { type DBSchema, type IDBPDatabase, openDB } from "idb";

export interface DesignSummary {
  id: string;
  name: string;
  parts: number;
  /** Milliseconds since 1970. */
  updated: number;
  /** Counts the saves, which lets a tab see that another has written since it read. */
  revision: number;
}

interface Tables extends DBSchema {
  summaries: { key: string; value: DesignSummary };
  /** The text of a design file, so that stored designs are migrated as files are. */
  texts: { key: string; value: string };
}

let opened: Promise<IDBPDatabase<Tables>> | undefined;

function database(): Promise<IDBPDatabase<Tables>> {
  const forget = (): void => (opened = undefined);
  opened ??= openDB<Tables>("etalon-designs", 1, {
    upgrade(db) {
      db.createObjectStore("summaries", { keyPath: "id" });
      db.createObjectStore("texts");
    },
    blocking() {
      void opened?.then((db) => db.close());
      forget();
    },
    terminated: forget,
  });
  opened.catch(forget);
  return opened;
}

export const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");

export async function listDesigns(): Promise<DesignSummary[]> {
  return (await (await database()).getAll("summaries")).sort((a, b) => b.updated - a.updated);
}

export async function fetchDesign(id: string): Promise<{ summary: DesignSummary; text: string } | undefined> {
  const transaction = (await database()).transaction(["summaries", "texts"]);
  const [summary, text] = await Promise.all([
    transaction.objectStore("summaries").get(id),
    transaction.objectStore("texts").get(id),
  ]);
  return summary && text !== undefined ? { summary, text } : undefined;
}

/**
 * Writes the revision after `summary.revision`. If another tab has written something else since then, this
 * becomes a new design, so that neither is lost. Returns what was written.
 */
export async function storeDesign(
  summary: Omit<DesignSummary, "updated">,
  text: string,
): Promise<DesignSummary> {
  const transaction = (await database()).transaction(["summaries", "texts"], "readwrite");
  const [summaries, texts] = [transaction.objectStore("summaries"), transaction.objectStore("texts")];
  const write = async (): Promise<DesignSummary> => {
    const stored = await summaries.get(summary.id);
    const overtaken = stored !== undefined && stored.revision !== summary.revision;
    if (overtaken && (await texts.get(summary.id)) === text) return stored;
    const next = {
      ...summary,
      id: overtaken ? newId() : summary.id,
      revision: summary.revision + 1,
      updated: Date.now(),
    };
    await texts.put(text, next.id);
    await summaries.put(next);
    return next;
  };
  const [written] = await Promise.all([write(), transaction.done]);
  return written;
}

export async function deleteDesign(id: string): Promise<void> {
  const transaction = (await database()).transaction(["summaries", "texts"], "readwrite");
  await Promise.all([
    transaction.objectStore("summaries").delete(id),
    transaction.objectStore("texts").delete(id),
    transaction.done,
  ]);
}
