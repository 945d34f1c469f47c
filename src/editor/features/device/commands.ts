/** What menus, buttons and keys do to the open cross-section. Each is one undo step. */
import type { CrossSection, Shape } from "../../../design/device-schema.ts";
import { quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { type Point, extentOf } from "../../../device/geometry.ts";
import type { Template } from "../../../device/templates.ts";
import { toast } from "../../state/messages.ts";
import { edit, editorState, showAnalysis } from "../../state/store.ts";
import { drawShapes, outlinesIn } from "./drawn.ts";
import * as edits from "./edits.ts";
import { moved, resized } from "./handles.ts";
import {
  analysesOf,
  drawing,
  openSectionName,
  selectShapes,
  selectedShapes,
  showSection,
  useDevice,
} from "./state.ts";

export function editSection(
  change: (section: CrossSection, design: Design, name: string) => void,
  gesture?: string,
): void {
  const name = openSectionName();
  if (name !== undefined) edit((design) => change(edits.sectionOf(design, name), design, name), gesture);
}

const selectedNames = (): string[] => selectedShapes().map(({ name }) => name);

/** Opens the section that `make` adds, with its modes. */
export function openNew(make: (design: Design, circuit: string | undefined) => string): void {
  let name = "";
  edit((design, circuit) => void (name = make(design, circuit)));
  showSection(name);
  showAnalysis(analysesOf(editorState().design, name)[0]);
}

export const addSection = (template?: Template): void =>
  openNew((design) => edits.addSection(design, template));

export const duplicateSection = (name: string): void =>
  openNew((design) => edits.duplicateSection(design, name));

export function removeSection(name: string): void {
  const parts = edits.partsUsing(editorState().design, name);
  edit((design) => edits.removeSection(design, name));
  selectShapes([]);
  if (parts.length === 0) return;
  const who = parts.length === 1 ? `${quote(parts[0])} uses` : `${parts.length} parts use`;
  toast(
    `${who} the cross-section ${quote(name)}, which is now gone. Choose another there, or undo.`,
    "warning",
  );
}

export function addShape(shape: Shape): void {
  let name = "";
  editSection((section) => void (name = edits.addShape(section, shape)));
  useDevice.setState({ selected: [name], item: undefined, tool: "select" });
}

export function deleteShapes(): void {
  const names = selectedNames();
  editSection(
    (section) => void (section.shapes = section.shapes.filter(({ name }) => !names.includes(name))),
  );
  selectShapes([]);
}

/** The copies stand beside the originals, so that they overlap nothing of theirs. */
export function duplicateShapes(): void {
  const { parameters } = editorState().design;
  const originals = drawShapes(openSectionName()!, selectedShapes(), parameters);
  const { left, right, bottom, top } = extentOf(outlinesIn(originals));
  const step = drawing.controls?.step() ?? 0.01;
  const beyond = (size: number): number => Math.ceil((1.4 * size) / step) * step;
  const by = right > left ? { x: beyond(right - left), y: 0 } : { x: 0, y: beyond(top - bottom) };
  const names: string[] = [];
  editSection((section) => {
    for (const { shape, fault } of originals) {
      names.push(edits.addShape(section, fault ? shape : moved({ parameters, shape }, by, true).shape));
    }
  });
  selectShapes(names);
}

export const reorderShapes = (direction: 1 | -1): void =>
  editSection((section) => edits.reorderShapes(section, selectedNames(), direction));

/** `steps` are steps of the grid. Presses in a row make one undo step. */
export function nudgeShapes(steps: Point): void {
  const [names, step] = [selectedNames(), drawing.controls?.step() ?? 0.01];
  const by = { x: steps.x * step, y: steps.y * step };
  editSection((_, design, section) => edits.moveShapes(design, section, names, by), `nudge ${names.join()}`);
}

/** `steps` are as for `nudgeShapes`. */
export function resizeShapes(steps: Point): void {
  const [names, step] = [selectedNames(), drawing.controls?.step() ?? 0.01];
  const by = { x: steps.x * step, y: steps.y * step };
  const { parameters } = editorState().design;
  editSection((_, design, section) => {
    for (const name of names)
      edits.reshape(design, section, name, (sketch) => resized(sketch, by, parameters));
  }, `resize ${names.join()}`);
}

export const selectAll = (): void =>
  selectShapes(edits.sectionOf(editorState().design, openSectionName()!).shapes.map(({ name }) => name));
