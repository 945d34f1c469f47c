/** What buttons and keys do to the items of the open cross-section. Each is one undo step. */
import { type Point, SIDES_OF } from "../../../device/geometry.ts";
import { outward } from "../../../device/physics/zones.ts";
import { snapshot } from "../../edits/records.ts";
import { editorState, showAnalysis } from "../../state/store.ts";
import { editSection } from "../device/commands.ts";
import { addSectionAnalysis } from "../device/edits.ts";
import { analysesOf, drawing, selectItem, selectShapes, useDevice } from "../device/state.ts";
import { freeEdges, gripOf } from "./drag.ts";
import { addItem, removeItem } from "./edits.ts";
import { type Item, findItem } from "./items.ts";
import { markOf, modelOf } from "./marks.ts";
import type { PhysicsType } from "./settings.ts";

const chosenKey = (): string => useDevice.getState().item ?? "";

export function placeItem(item: Item): void {
  let key = "";
  editSection((section) => void (key = addItem(section, item)));
  selectItem(key);
}

export function deleteItem(): void {
  editSection((section) => removeItem(section, chosenKey()));
  selectShapes([]);
}

export function duplicateItem(): void {
  let key = chosenKey();
  editSection((section) => {
    const item = findItem(snapshot(section), key);
    if (item) key = addItem(section, structuredClone(item));
  });
  selectItem(key);
}

export function nudgeItem(steps: Point): void {
  const [key, step] = [chosenKey(), drawing.controls?.step() ?? 0.01];
  if (key === "light") return;
  editSection((_, design, name) => {
    const grip = gripOf(editorState().design, name, key, undefined, { x: 0, y: 0 });
    grip?.drag(design, { x: grip.at.x + steps.x * step, y: grip.at.y + steps.y * step });
  }, `nudge ${key}`);
}

/** Moves the right or the top edge or, where that is not free, the opposite one the other way. */
export function resizeItem(steps: Point): void {
  const axis = steps.x === 0 ? "y" : "x";
  const [key, by] = [chosenKey(), steps[axis] * (drawing.controls?.step() ?? 0.01)];
  const { design: start } = editorState();
  editSection((_, design, name) => {
    const [model, item] = [modelOf(start, name), findItem(start.cross_sections![name], key)];
    const mark = model && item && markOf(model, item);
    const edge = mark && SIDES_OF[axis].findLast((side) => freeEdges(mark).includes(side));
    const grip = edge && gripOf(start, name, key, edge, { x: 0, y: 0 });
    grip?.drag(design, { ...grip.at, [axis]: grip.at[axis] + outward(edge!) * by });
  }, `resize ${key}`);
}

/** Shows the section's analysis of a type, which is added if there is none. */
export function solveFor(type: PhysicsType): void {
  let analysis = "";
  editSection((_, design, name) => {
    const known = analysesOf(design, name).find((one) => design.analyses[one].type === type);
    analysis = known ?? addSectionAnalysis(design, name, type);
  });
  showAnalysis(analysis);
}
