import { throwIfErrors } from "../../design/problem.ts";
import { insertionPoint, reveal, view } from "../canvas/view.ts";
import { centreOfDrawing, copyItems, pasteItems } from "../edits/fragment.ts";
import { removeItems } from "../edits/parts.ts";
import { splitItemKey } from "../state/items.ts";
import { attempt, toast, useMessages } from "../state/messages.ts";
import { CIRCUIT_WORKSPACE, type EditorState, edit, editorState, openCircuitName } from "../state/store.ts";
import { readText } from "../storage/documents.ts";
import { recall, remember } from "../storage/web-storage.ts";
import { giveFocus } from "../ui/focus.ts";
import { isTyping } from "./keys.ts";

export const hasPlacedSelection = ({ selection }: EditorState): boolean =>
  [...selection].some((key) => !["wire", "lead"].includes(splitItemKey(key).kind));

const copied = (state = editorState()): ReturnType<typeof copyItems> =>
  copyItems(state.design, openCircuitName(state), state.selection);

export const deleteSelection = (): void =>
  edit((design, circuit) => removeItems(design, circuit, editorState().selection));

export function duplicateSelection(): void {
  const fragment = copied();
  const { x, y } = centreOfDrawing(fragment);
  edit((design, circuit) => [...pasteItems(design, circuit, fragment, { x: x + 40, y: y + 60 }).values()]);
}

/** What is copied is a design file's text, so it pastes into any tab, and any design's text pastes here. */
async function pasteText(text: string | undefined): Promise<void> {
  if (!text?.trimStart().startsWith("{")) {
    toast("The clipboard holds no parts. Copy some first.");
    return;
  }
  const at = insertionPoint();
  const { design: fragment, problems } = await readText(text);
  throwIfErrors(problems);
  edit((design, circuit) => [...pasteItems(design, circuit, fragment, at).values()]);
  giveFocus(view.element);
  setTimeout(() => reveal(at));
}

/** A menu cannot always reach the system's clipboard, so a copy that is small enough is also kept in web storage. */
function keepCopy(): string {
  const text = JSON.stringify(copied());
  remember("localStorage", "clipboard", text.length < 200_000 ? text : undefined);
  return text;
}

export async function copyFromMenu(): Promise<void> {
  const text = keepCopy();
  await navigator.clipboard?.writeText(text).catch(() => undefined);
}

export async function pasteFromMenu(): Promise<void> {
  const { pointer } = view;
  const system = await navigator.clipboard?.readText().catch(() => undefined);
  view.pointer = pointer;
  await pasteText(system ?? recall("localStorage", "clipboard"));
}

export function onClipboardEvent(event: ClipboardEvent): void {
  const state = editorState();
  if (
    isTyping(document.activeElement) ||
    useMessages.getState().dialog ||
    state.workspace !== CIRCUIT_WORKSPACE
  )
    return;
  if (event.type === "paste") {
    const text = event.clipboardData?.getData("text/plain");
    attempt(() => pasteText(text || recall("localStorage", "clipboard")));
  } else if (
    hasPlacedSelection(state) &&
    (getSelection()?.isCollapsed !== false || document.activeElement?.closest(".canvas"))
  ) {
    event.clipboardData?.setData("text/plain", keepCopy());
    if (event.type === "cut") deleteSelection();
  } else return;
  event.preventDefault();
}
