import type { DocumentsApi } from "../../../workers/documents.ts";
import { own } from "../../design/names.ts";
import { fail, messageOf } from "../../design/problem.ts";
import type { DesignReading } from "../../design/read.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Design } from "../../design/schema.ts";
import { isShareFragment } from "../../formats/link-prefix.ts";
import { WorkerClient } from "../engine/worker-client.ts";
import { attempt, toast, useMessages } from "../state/messages.ts";
import { listProblems } from "../state/problems.ts";
import { editorState, load, showAnalysis } from "../state/store.ts";
import { lastOpened, recoverRescued, rememberOpened, saveNow, startAutosave, track } from "./autosave.ts";
import { type DesignSummary, fetchDesign } from "./database.ts";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples.ts";
import { recall, remember } from "./web-storage.ts";

/** Reads, lays out and packs designs, off the page's thread. */
export const documents = new WorkerClient<DocumentsApi>(
  () => new Worker(new URL("../../../workers/documents.ts", import.meta.url), { type: "module" }),
);

export const readText = (text: string): Promise<DesignReading> => documents.call((api) => api.read(text));

/** Shows a design once the open one is safe. Returns false if the user chose to stay with that. */
async function show(
  { design, problems }: DesignReading,
  stored?: DesignSummary,
  keepLink = false,
): Promise<boolean> {
  const question = "The open design could not be saved in this browser. Leave it, and lose its changes?";
  if (!(await saveNow()) && !confirm(question)) return false;
  if (location.hash && !keepLink) history.replaceState(null, "", location.pathname + location.search);
  // What a message offers to do was meant for the design that is going.
  useMessages.setState(({ toasts }) => ({ toasts: toasts.filter(({ action }) => !action) }));
  track(design, stored);
  load(design, problems);
  listProblems(problems.length > 0);
  return true;
}

/** Opens a design, such as one from a file, as a new one of the user's designs. */
export async function openAsNew({ design, problems }: DesignReading): Promise<boolean> {
  const opened = await show({ design: await documents.call((api) => api.prepare(design)), problems });
  if (opened) await saveNow(true);
  return opened;
}

export async function openBlank(): Promise<void> {
  const design: Design = { ...emptyDesign(), schematic: { parts: {}, ports: {}, notes: {} } };
  if (await show({ design, problems: [] })) rememberOpened("blank");
}

export async function openExample(name: string): Promise<void> {
  const fetchText = EXAMPLES.get(name) ?? fail("no-example", "There is no such example.");
  if (await show(await readText(await fetchText()))) rememberOpened(`example:${name}`);
}

export async function openStored(id: string): Promise<void> {
  await saveNow();
  const stored = (await fetchDesign(id)) ?? fail("no-design", "That design is no longer in this browser.");
  await show(await readText(stored.text), stored.summary);
}

async function openLink(): Promise<void> {
  const fragment = location.hash;
  const reading = await documents.call((api) => api.readLink(fragment));
  // Saving the design that was open clears the address, which now belongs to the link.
  if (await show(reading, undefined, true)) history.replaceState(null, "", fragment);
}

async function reopen(stranded: ReadonlyMap<string, string>): Promise<void> {
  const [kind, name] = (lastOpened() ?? `example:${FIRST_EXAMPLE}`).split(":");
  const unsaved = stranded.get(name);
  if (unsaved !== undefined) await openAsNew(await readText(unsaved));
  else if (kind === "blank") await openBlank();
  else if (kind === "design" && (await fetchDesign(name))) await openStored(name);
  else await openExample(kind === "example" && EXAMPLES.has(name) ? name : FIRST_EXAMPLE);
}

/** A reload comes back to the analysis that was showing. */
function keepTab(): void {
  const [visit] = performance.getEntriesByType("navigation") as (PerformanceNavigationTiming | undefined)[];
  const tab = visit?.type === "reload" ? recall("sessionStorage", "analysis") : undefined;
  if (tab !== undefined && own(editorState().design.analyses, tab)) showAnalysis(tab);
  window.addEventListener("pagehide", () => remember("sessionStorage", "analysis", editorState().analysis));
}

/** Opens what the address names, or else what was open last, or else the first example. */
export async function openAtStart(): Promise<void> {
  startAutosave(async (text) => (await readText(text)).design);
  window.addEventListener("hashchange", () => isShareFragment(location.hash) && attempt(openLink));
  const stranded = await recoverRescued();
  const ways = [() => reopen(stranded), () => openExample(FIRST_EXAMPLE)];
  for (const open of isShareFragment(location.hash) ? [openLink, ...ways] : ways) {
    try {
      await open();
      return keepTab();
    } catch (caught) {
      toast(messageOf(caught), "error");
    }
  }
}
