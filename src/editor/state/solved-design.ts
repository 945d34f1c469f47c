import { own } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";
import { type EditorState, useEditor } from "./store.ts";

const PRESENTATION = new Set([
  "schematic",
  "name",
  "description",
  "sliders",
  "plots",
  "import_report",
  "set_aside",
]);

type Fields = Readonly<Record<string, unknown>>;

const everyKey = (a: Fields, b: Fields, test: (key: string) => boolean): boolean =>
  Object.keys(a).every(test) && Object.keys(b).every(test);

/** Whether two designs differ only in how they are shown. Edits keep the identity of what they leave alone. */
export function solveAlike(a: Fields | undefined, b: Fields | undefined): boolean {
  if (a === b) return true;
  if (!a || !b) return false;
  return everyKey(a, b, (key) => {
    if (PRESENTATION.has(key) || a[key] === b[key]) return true;
    if (key !== "subcircuits") return false;
    const [ours, theirs] = [a[key] ?? {}, b[key] ?? {}] as Record<string, Fields>[];
    return everyKey(ours, theirs, (name) => solveAlike(own(ours, name), own(theirs, name)));
  });
}

let latest: Design | undefined;

/** The design as it was after the last edit that could change a result. Moving a part leaves it as it is. */
export function solvedDesign({ design }: Pick<EditorState, "design">): Design {
  if (!latest || !solveAlike(latest, design)) latest = design;
  return latest;
}

export const useSolvedDesign = (): Design => useEditor(solvedDesign);

/** What a worker needs of a design. The drawing can be as large as the circuit, and is not copied. */
export const withoutDrawing = (design: Design): Design => ({
  ...design,
  schematic: undefined,
  set_aside: undefined,
});
