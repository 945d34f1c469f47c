import { ArrowDown, ArrowUp } from "lucide-react";
import type { Action } from "../../extensions.ts";
import { drawingActions } from "../../ui/drawing-actions.ts";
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

const commands = (): DrawingControls["commands"] | undefined => drawing.controls?.commands;
const isOpen = (): boolean => openSectionName() !== undefined;

export const TOOLS: readonly { tool: Tool; label: string; key: string }[] = [
  { tool: "select", label: "Select", key: "V" },
  { tool: "rectangle", label: "Draw a rectangle", key: "B" },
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

const shared = drawingActions({
  workspace: DEVICE_WORKSPACE,
  isOpen,
  hasSelection: () => selectedShapes().length > 0 || useDevice.getState().item !== undefined,
  duplicate: () => commands()?.duplicateShapes(),
  remove: () => commands()?.deleteShapes(),
  nudge: (x, y) => commands()?.nudgeShapes({ x, y }),
  resize: (x, y) => commands()?.resizeShapes({ x, y }),
  selectAll: () => commands()?.selectAll(),
  cancel() {
    if (drawing.controls?.cancel()) return;
    if (useDevice.getState().tool === "select") selectShapes([]);
    else chooseTool("select");
  },
  fitAll: () => drawing.controls?.fit(),
  fitSelection: () => drawing.controls?.fitSelection(),
  zoom: (factor) => drawing.controls?.zoom(factor),
});

const inDevice = { workspace: DEVICE_WORKSPACE, menu: "Edit" } as const;

const reordering = (label: string, key: string, direction: 1 | -1): Action => ({
  ...inDevice,
  group: "drawing",
  label,
  keys: [key],
  icon: direction > 0 ? ArrowUp : ArrowDown,
  applies: () => selectedShapes().length > 0,
  run: () => commands()?.reorderShapes(direction),
});
const REORDERING = [
  reordering("Bring the shape forward", "]", 1),
  reordering("Send the shape backward", "[", -1),
];

/** The buttons beside the title of the selected shapes. */
export const SHAPE_ACTIONS: Action[] = [...REORDERING, ...shared.buttons];

export const DEVICE_ACTIONS: Action[] = [
  ...shared.all,
  ...REORDERING,
  ...TOOLS.map(({ tool, label, key }) => ({
    ...inDevice,
    group: "tools",
    label,
    // Nothing rotates here, so R draws a rectangle too, as in other editors.
    keys: tool === "rectangle" ? [key, "R"] : [key],
    applies: isOpen,
    run: () => chooseTool(tool),
  })),
];
