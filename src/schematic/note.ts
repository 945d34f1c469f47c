import type { CanvasNote } from "../design/schema.ts";
import { type Box, LETTER_WIDTH } from "./graph.ts";

const DEFAULT_WIDTH = 220;
export const NOTE_PADDING = 10;
export const NOTE_LINE_HEIGHT = 17;

const widthOf = ({ width = DEFAULT_WIDTH }: CanvasNote): number => Math.max(width, 60);

/** A note's text, broken between words to fit its width. */
export function noteLines(note: CanvasNote): string[] {
  const letters = Math.min(Math.floor((widthOf(note) - 2 * NOTE_PADDING) / LETTER_WIDTH), 1000);
  const line = new RegExp(`.{1,${letters}}(?: |$)|.{${letters}}`, "gsu");
  return note.text.split("\n").flatMap((paragraph) => paragraph.match(line) ?? [""]);
}

/** A note's (x, y) is its top left corner. */
export const noteBox = (note: CanvasNote): Box => ({
  left: note.x,
  top: note.y,
  right: note.x + widthOf(note),
  bottom: note.y + noteLines(note).length * NOTE_LINE_HEIGHT + 2 * NOTE_PADDING,
});
