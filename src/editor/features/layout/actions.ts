import {
  FileOutput,
  FlipHorizontal2,
  FlipVertical2,
  Layers3,
  RotateCcw,
  RotateCw,
  Route,
} from "lucide-react";
import { own } from "../../../design/names.ts";
import type { Action } from "../../extensions.ts";
import { editorState } from "../../state/store.ts";
import { drawingActions } from "../../ui/drawing-actions.ts";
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

const openCellType = (): string | undefined =>
  useLayout.getState().inner === undefined
    ? own(editorState().design.layout_cells, openCellName() ?? "")?.type
    : undefined;

export const isDrawnCell = (): boolean => openCellType() === "drawn";
export const canHavePorts = (): boolean => isDrawnCell() || openCellType() === "imported";

const isOpen = (): boolean => openCellName() !== undefined;
const hasSelected = (kinds: RegExp): boolean => selectedKeys().some((key) => kinds.test(key));

/** Whether the selection belongs to the layout alone. Parts and wires are the schematic's to copy or delete. */
const isOwnSelection = (): boolean => (canHavePorts() ? hasSelected(/./) : hasSelected(/^(extra|metal):/));

export const TOOLS: readonly { tool: Tool; label: string; key: string; applies: () => boolean }[] = [
  { tool: "select", label: "Select", key: "V", applies: isOpen },
  { tool: "rectangle", label: "Draw a rectangle", key: "B", applies: isDrawnCell },
  { tool: "circle", label: "Draw a circle", key: "C", applies: isDrawnCell },
  { tool: "polygon", label: "Draw a polygon", key: "P", applies: isDrawnCell },
  { tool: "path", label: "Draw a path", key: "W", applies: isDrawnCell },
  { tool: "port", label: "Place ports", key: "O", applies: canHavePorts },
  { tool: "ruler", label: "Measure a distance", key: "M", applies: isOpen },
  { tool: "cut", label: "Cut a cross-section", key: "K", applies: isOpen },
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

const inLayout = { workspace: LAYOUT_WORKSPACE, menu: "Edit" } as const;
const onTurnable = {
  ...inLayout,
  group: "orient",
  applies: () => hasSelected(/^(part|extra|reference):/) || (canHavePorts() && hasSelected(/^(port|shape):/)),
};

export const TURN_ACTIONS: Action[] = (
  [
    ["Rotate clockwise", ["R"], RotateCw, -90],
    ["Rotate anticlockwise", ["Shift+R"], RotateCcw, 90],
    ["Mirror left to right", ["X", "Shift+H"], FlipVertical2, "across"],
    ["Mirror top to bottom", ["Y", "Shift+V"], FlipHorizontal2, "mirror"],
  ] as const
).map(([label, keys, icon, by]) => ({
  ...onTurnable,
  label,
  keys: [...keys],
  icon,
  run: command((all) => all.turn(by)),
}));

const SHARED = drawingActions({
  workspace: LAYOUT_WORKSPACE,
  isOpen,
  hasSelection: () => selectedKeys().length > 0,
  canDuplicate: () => isOwnSelection() && hasSelected(/^(?!metal:)/),
  canDelete: isOwnSelection,
  duplicate: command((all) => all.duplicate()),
  remove: command((all) => all.remove()),
  nudge: (across, up) => drawing.controls?.commands.nudge(across, up),
  resize: (wider, taller) => drawing.controls?.commands.resize(wider, taller),
  selectAll: command((all) => all.selectAll()),
  cancel,
  fitAll: () => drawing.controls?.fit(),
  fitSelection: command((all) => all.fitSelection()),
  zoom: (factor) => drawing.controls?.zoom(factor),
});

export const ITEM_ACTIONS = SHARED.buttons;

export const EXPORT_ACTIONS = (["gds", "oasis"] as const).map((format): Action => ({
  label: `Export the layout as ${format === "gds" ? "GDS" : "OASIS"}`,
  menu: "File",
  group: "export",
  icon: FileOutput,
  applies: isOpen,
  run: async () => (await import("./files.tsx")).exportLayout(format),
}));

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
  ...SHARED.all,
  ...TURN_ACTIONS,
  ...TOOLS.map(({ tool, key, ...rest }) => ({
    ...inLayout,
    ...rest,
    group: "tools",
    keys: [key],
    run: () => chooseTool(tool),
  })),
];
