import { ArrowDown, ArrowUp, CopyPlus, Trash2 } from "lucide-react";
import type { Action } from "../../extensions.ts";
import type { EditorState } from "../../state/store.ts";
import {
  DEVICE_WORKSPACE,
  type DrawingControls,
  type Tool,
  drawing,
  openSectionName,
  selectShapes,
  selectedShapes,
  useDevice,
} from "./state.ts";

const command = (run: (commands: DrawingControls["commands"]) => void) => (): void =>
  drawing.controls && run(drawing.controls.commands);

const isDrawing = ({ workspace }: EditorState): boolean =>
  workspace === DEVICE_WORKSPACE && openSectionName() !== undefined;

/** The workspace has its own buttons for these, so they stay out of the menus. */
const onDrawing = { menu: "Edit", group: "device", keysOnly: true, applies: isDrawing } as const;
const onShapes = {
  ...onDrawing,
  applies: (state: EditorState) =>
    isDrawing(state) && (selectedShapes().length > 0 || useDevice.getState().item !== undefined),
};

export const TOOLS: readonly { tool: Tool; label: string; key: string }[] = [
  { tool: "select", label: "Select shapes", key: "V" },
  { tool: "rectangle", label: "Draw a rectangle", key: "R" },
  { tool: "trapezoid", label: "Draw a trapezoid", key: "T" },
  { tool: "circle", label: "Draw a circle", key: "C" },
  { tool: "polygon", label: "Draw a polygon", key: "P" },
  { tool: "layer", label: "Draw a layer", key: "L" },
];

export function chooseTool(tool: Tool): void {
  drawing.controls?.cancel();
  drawing.controls?.focus();
  useDevice.setState({ tool });
}

function cancel(): void {
  if (drawing.controls?.cancel()) return;
  if (useDevice.getState().tool === "select") selectShapes([]);
  else chooseTool("select");
}

export const SHAPE_ACTIONS: Action[] = [
  {
    ...onShapes,
    label: "Bring the shape forward",
    keys: ["]"],
    icon: ArrowUp,
    run: command((all) => all.reorderShapes(1)),
  },
  {
    ...onShapes,
    label: "Send the shape backward",
    keys: ["["],
    icon: ArrowDown,
    run: command((all) => all.reorderShapes(-1)),
  },
  {
    ...onShapes,
    label: "Duplicate",
    keys: ["Mod+D"],
    icon: CopyPlus,
    run: command((all) => all.duplicateShapes()),
  },
  {
    ...onShapes,
    label: "Delete",
    keys: ["Delete", "Backspace"],
    icon: Trash2,
    run: command((all) => all.deleteShapes()),
  },
];

const NUDGES = Object.entries({ Left: [-1, 0], Right: [1, 0], Up: [0, 1], Down: [0, -1] }).flatMap(
  ([name, [x, y]]) =>
    [1, 10].map((steps): Action => ({
      ...onShapes,
      label: steps === 1 ? "Nudge" : "Nudge further",
      keys: [`${steps === 1 ? "" : "Shift+"}Arrow${name}`],
      run: command((all) => all.nudgeShapes({ x: x * steps, y: y * steps })),
    })),
);

const onView = { ...onDrawing, menu: "View" } as const;

export const DEVICE_ACTIONS: Action[] = [
  ...TOOLS.map(({ tool, label, key }) => ({ ...onDrawing, label, keys: [key], run: () => chooseTool(tool) })),
  ...SHAPE_ACTIONS,
  ...NUDGES,
  { ...onDrawing, label: "Select all", keys: ["Mod+A"], run: command((all) => all.selectAll()) },
  { ...onDrawing, label: "Stop drawing, or deselect shapes", keys: ["Escape"], run: cancel },
  { ...onView, label: "Fit all", keys: ["Shift+1"], run: () => drawing.controls?.fit() },
  { ...onView, label: "Zoom in", keys: ["Mod++", "Mod+="], run: () => drawing.controls?.zoom(1.4) },
  { ...onView, label: "Zoom out", keys: ["Mod+-"], run: () => drawing.controls?.zoom(1 / 1.4) },
];
