import { CopyPlus, FileOutput, FlipVertical2, Layers3, RotateCw, Route, Trash2 } from "lucide-react";
import { own } from "../../../design/names.ts";
import type { Action } from "../../extensions.ts";
import { type EditorState, editorState } from "../../state/store.ts";
import {
  CIRCUIT,
  type DrawingControls,
  LAYOUT_WORKSPACE,
  type Tool,
  drawing,
  hasCircuit,
  openCellName,
  selectKeys,
  selectedKeys,
  showCell,
  showTechnology,
  useLayout,
} from "./state.ts";

const command = (run: (commands: DrawingControls["commands"]) => void) => (): void =>
  drawing.controls && run(drawing.controls.commands);

const isViewing = ({ workspace }: EditorState): boolean =>
  workspace === LAYOUT_WORKSPACE && openCellName() !== undefined;

export const isDrawnCell = (): boolean =>
  own(editorState().design.layout_cells, openCellName() ?? "")?.type === "drawn" &&
  useLayout.getState().inner === undefined;

/** The workspace has its own buttons for these, so they stay out of the menus. */
const onDrawing = { menu: "Edit", group: "layout", keysOnly: true, applies: isViewing } as const;
const when = (test: () => boolean): Pick<Action, "menu" | "group" | "keysOnly" | "applies"> => ({
  ...onDrawing,
  applies: (state) => isViewing(state) && test(),
});
const onItems = when(() => selectedKeys().length > 0);
const onDrawnItems = when(() => isDrawnCell() && selectedKeys().length > 0);
const onPlaced = when(() => selectedKeys().some((key) => /^(part|extra|reference):/.test(key)));

export const TOOLS: readonly { tool: Tool; label: string; key: string; draws?: true }[] = [
  { tool: "select", label: "Select", key: "V" },
  { tool: "ruler", label: "Measure", key: "M" },
  { tool: "cut", label: "Cut a cross-section", key: "K" },
  { tool: "rectangle", label: "Draw a rectangle", key: "B", draws: true },
  { tool: "circle", label: "Draw a circle", key: "C", draws: true },
  { tool: "polygon", label: "Draw a polygon", key: "P", draws: true },
  { tool: "path", label: "Draw a path", key: "W", draws: true },
];

export function chooseTool(tool: Tool): void {
  drawing.controls?.cancel();
  drawing.controls?.focus();
  useLayout.setState({ tool });
}

function cancel(): void {
  if (drawing.controls?.cancel()) return;
  if (useLayout.getState().tool !== "select") chooseTool("select");
  else if (selectedKeys().length > 0) selectKeys([]);
  else useLayout.setState({ ruler: undefined, cut: undefined, showsTechnology: false });
}

export const TURN_ACTIONS: Action[] = [
  { ...onPlaced, label: "Rotate", keys: ["R"], icon: RotateCw, run: command((all) => all.turn(-90)) },
  {
    ...onPlaced,
    label: "Mirror",
    keys: ["Y"],
    icon: FlipVertical2,
    run: command((all) => all.turn("mirror")),
  },
];

export const ITEM_ACTIONS: Action[] = [
  {
    ...onDrawnItems,
    label: "Duplicate",
    keys: ["Mod+D"],
    icon: CopyPlus,
    run: command((all) => all.duplicate()),
  },
  {
    ...onDrawnItems,
    label: "Delete",
    keys: ["Delete", "Backspace"],
    icon: Trash2,
    run: command((all) => all.remove()),
  },
];

const NUDGES = Object.entries({ Left: [-1, 0], Right: [1, 0], Up: [0, 1], Down: [0, -1] }).flatMap(
  ([name, [x, y]]) =>
    [1, 10].map((steps): Action => ({
      ...onItems,
      label: steps === 1 ? "Nudge" : "Nudge further",
      keys: [`${steps === 1 ? "" : "Shift+"}Arrow${name}`],
      run: command((all) => all.nudge(x * steps, y * steps)),
    })),
);

export const EXPORT_ACTIONS = (["gds", "oasis"] as const).map((format): Action => ({
  label: `Export the layout as ${format === "gds" ? "GDS" : "OASIS"}`,
  menu: "File",
  group: "export",
  icon: FileOutput,
  applies: () => openCellName() !== undefined,
  run: async () => (await import("./files.tsx")).exportLayout(format),
}));

const onView = { ...onDrawing, menu: "View" } as const;

export const LAYOUT_ACTIONS: Action[] = [
  {
    label: "Place and route",
    menu: "Circuit",
    group: "layout",
    icon: Route,
    applies: ({ design }) => hasCircuit(design),
    run: () => showCell(CIRCUIT),
  },
  { label: "Technology…", menu: "Circuit", group: "layout", icon: Layers3, run: showTechnology },
  ...EXPORT_ACTIONS,
  ...TOOLS.map(({ tool, label, key, draws }) => ({
    ...when(() => !draws || isDrawnCell()),
    label,
    keys: [key],
    run: () => chooseTool(tool),
  })),
  ...TURN_ACTIONS,
  { ...onPlaced, label: "Rotate the other way", keys: ["Shift+R"], run: command((all) => all.turn(90)) },
  ...ITEM_ACTIONS,
  ...NUDGES,
  { ...onDrawing, label: "Stop, deselect, or clear the ruler and the cut", keys: ["Escape"], run: cancel },
  { ...onView, label: "Fit all", keys: ["Shift+1"], run: () => drawing.controls?.fit() },
  { ...onView, label: "Fit the selection", keys: ["Shift+2"], run: command((all) => all.fitSelection()) },
  { ...onView, label: "Zoom in", keys: ["Mod++", "Mod+="], run: () => drawing.controls?.zoom(1.4) },
  { ...onView, label: "Zoom out", keys: ["Mod+-"], run: () => drawing.controls?.zoom(1 / 1.4) },
];
