import { type Action, allActions } from "../extensions.ts";
import { attempt, useMessages } from "../state/messages.ts";
import { type EditorState, editorState } from "../state/store.ts";

const IS_MAC = /Mac|iPhone|iPad/.test(navigator.userAgent);

function parse(keys: string): { key: string; mod: boolean; shift: boolean } {
  const key = keys.replace(/^(Mod\+)?(Shift\+)?/, "");
  return { key, mod: keys.startsWith("Mod+"), shift: keys.includes("Shift+") };
}

function matches(keys: string, event: KeyboardEvent): boolean {
  const { key, mod, shift } = parse(keys);
  if (mod !== (event.ctrlKey || event.metaKey) || event.altKey) return false;
  if (/^\d$/.test(key)) return event.code === `Digit${key}` && shift === event.shiftKey;
  // Whether a sign needs Shift depends on the keyboard's layout.
  if (/^\W$/.test(key)) return event.key === key;
  return event.key.toLowerCase() === key.toLowerCase() && shift === event.shiftKey;
}

const KEY_NAMES: Readonly<Record<string, string>> = {
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  Escape: "Esc",
  Delete: "Del",
};

export function describeKeys(keys: string): string {
  const { key, mod, shift } = parse(keys);
  const [modName, shiftName] = IS_MAC ? ["⌘", "⇧"] : ["Ctrl+", "Shift+"];
  return `${mod ? modName : ""}${shift ? shiftName : ""}${KEY_NAMES[key] ?? key}`;
}

export const belongsHere = ({ workspace }: Action, state: EditorState): boolean =>
  workspace === undefined || workspace === state.workspace;

export const applies = (action: Action, state: EditorState): boolean =>
  belongsHere(action, state) && (action.applies?.(state) ?? true);

export const isTyping = (target: EventTarget | null): boolean =>
  target instanceof Element && target.matches("textarea, select, input:not([type=checkbox], [type=range])");

function keepsItsKeys(event: KeyboardEvent, action: Action): boolean {
  const target = event.target instanceof Element ? event.target : document.body;
  if (document.querySelector("[role=menu]")) return true;
  const isAtDrawing = target === document.body || (target.closest(".stage") && !target.closest(".palette"));
  if (event.key.startsWith("Arrow") && !isAtDrawing) return true;
  if (!isTyping(target) || action.whileTyping) return false;
  // A field with nothing new in it has nothing of its own to undo.
  return !(action.group === "history" && target.matches("[data-unchanged=true], select"));
}

/** Runs the action that a key press stands for. It listens first, so that React Flow's own keys do not also act. */
export function onKeyDown(event: KeyboardEvent): void {
  if (useMessages.getState().dialog || event.isComposing || !event.key) return;
  const action = allActions().find(
    (candidate) => candidate.keys?.some((keys) => matches(keys, event)) && applies(candidate, editorState()),
  );
  if (!action || action.nativeKeys || keepsItsKeys(event, action)) return;
  event.preventDefault();
  event.stopPropagation();
  attempt(action.run);
}
