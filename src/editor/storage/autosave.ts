import { create } from "zustand";
import { messageOf } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { toast } from "../state/messages.ts";
import { commit, editorState, useEditor } from "../state/store.ts";
import { type DesignSummary, fetchDesign, newId, storeDesign } from "./database.ts";
import { recall, remember, storedKeys } from "./web-storage.ts";

interface Saving {
  /** "untouched" is an example or a link, which joins the user's designs with its first edit. */
  status: "untouched" | "saving" | "saved" | "failed";
  /** Why the last save failed. */
  reason?: string;
  id: string;
  revision: number;
  /** The design that needs no saving. */
  settled: Design;
}

export const useSaving = create<Saving>(() => ({
  status: "untouched",
  id: newId(),
  revision: 0,
  settled: editorState().design,
}));

const DELAY_MS = 300;
const RESCUE = "rescue.";
const otherTabs = new BroadcastChannel("etalon-designs");
let timer: ReturnType<typeof setTimeout> | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** What to open after a reload: "design:ID" or "example:NAME". A new tab starts where the last one was. */
export const lastOpened = (): string | undefined =>
  recall("sessionStorage", "open") ?? recall("localStorage", "open");

export function rememberOpened(source: string): void {
  remember("sessionStorage", "open", source);
  remember("localStorage", "open", source);
}

/** Call before the editor loads a design. Without `stored` it is not among the user's designs yet. */
export function track(design: Design, stored?: DesignSummary): void {
  const { id, revision } = stored ?? { id: newId(), revision: 0 };
  useSaving.setState({
    status: stored ? "saved" : "untouched",
    reason: undefined,
    id,
    revision,
    settled: design,
  });
  if (stored) rememberOpened(`design:${id}`);
}

function recordOf(design: Design): Omit<DesignSummary, "updated"> {
  const { id, revision } = useSaving.getState();
  return { id, revision, name: design.name, parts: Object.keys(design.instances).length };
}

/** Once the design is stored, a reload must open that and not the link that it came from. */
function leaveLink(id: string): void {
  rememberOpened(`design:${id}`);
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

async function write(force: boolean): Promise<boolean> {
  const { design } = editorState();
  const { settled, status } = useSaving.getState();
  if (design === settled && !force) {
    if (status !== "untouched") useSaving.setState({ status: "saved" });
    return true;
  }
  const record = recordOf(design);
  try {
    const { id, revision } = await storeDesign(record, JSON.stringify(design));
    remember("localStorage", RESCUE + record.id, undefined);
    useSaving.setState({
      id,
      revision,
      settled: design,
      status: editorState().design === design ? "saved" : "saving",
    });
    leaveLink(id);
    otherTabs.postMessage(id);
    if (id !== record.id)
      toast("Another tab changed this design too. Both versions are kept in My designs.", "warning");
    return true;
  } catch (caught) {
    const full = caught instanceof DOMException && caught.name === "QuotaExceededError";
    useSaving.setState({
      status: "failed",
      reason: full ? "The browser's storage is full." : `The browser's storage failed: ${messageOf(caught)}`,
    });
    return false;
  }
}

/** Saves what is unsaved, or with `force` even an untouched design. Returns whether all is safe. */
export function saveNow(force = false): Promise<boolean> {
  clearTimeout(timer);
  timer = undefined;
  const saved = queue.then(() => write(force));
  queue = saved;
  return saved;
}

const hasUnsaved = (): boolean => editorState().design !== useSaving.getState().settled;

/** A closing page cannot wait for IndexedDB, so the last edits go to web storage, which is immediate. */
function rescue(): boolean {
  if (!hasUnsaved()) return true;
  const { design } = editorState();
  const record = recordOf(design);
  const kept = remember(
    "localStorage",
    RESCUE + record.id,
    JSON.stringify({ record, text: JSON.stringify(design) }),
  );
  if (kept) leaveLink(record.id);
  return kept;
}

/** Moves what closing pages rescued into the database. Returns the text of each that would not go in, by id. */
export async function recoverRescued(): Promise<Map<string, string>> {
  const stranded = new Map<string, string>();
  for (const key of storedKeys("localStorage", RESCUE)) {
    let rescued: { record: DesignSummary; text: string } | undefined;
    try {
      rescued = JSON.parse(recall("localStorage", key)!) as NonNullable<typeof rescued>;
      const { id } = await storeDesign(rescued.record, rescued.text);
      if (lastOpened() === `design:${rescued.record.id}`) rememberOpened(`design:${id}`);
      remember("localStorage", key, undefined);
    } catch {
      if (rescued) stranded.set(key.slice(RESCUE.length), rescued.text);
    }
  }
  return stranded;
}

/** Takes on what another tab saved, unless this one has changes of its own. */
async function followOtherTab(id: string, read: (text: string) => Promise<Design>): Promise<void> {
  const stored = id === useSaving.getState().id ? await fetchDesign(id) : undefined;
  if (!stored) return;
  const design = await read(stored.text);
  const now = useSaving.getState();
  if (hasUnsaved() || now.id !== id || now.revision >= stored.summary.revision) return;
  useSaving.setState({ revision: stored.summary.revision, settled: design });
  commit(design, "other tab");
}

export function startAutosave(read: (text: string) => Promise<Design>): void {
  useEditor.subscribe(({ design }, before) => {
    if (design === before.design || !hasUnsaved()) return;
    if (useSaving.getState().status !== "failed") useSaving.setState({ status: "saving" });
    timer ??= setTimeout(() => void saveNow(), DELAY_MS);
  });
  otherTabs.addEventListener(
    "message",
    ({ data }) => void followOtherTab(String(data), read).catch(() => undefined),
  );
  window.addEventListener("pagehide", rescue);
  window.addEventListener("beforeunload", (event) => {
    // A field that is being typed in hands over its text when it loses the focus.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    if (!rescue()) event.preventDefault();
  });
}
