import {
  ClipboardPaste,
  Copy,
  CopyPlus,
  FlipHorizontal2,
  FlipVertical2,
  Redo2,
  RotateCcw,
  RotateCw,
  Scissors,
  Trash2,
  Undo2,
} from "lucide-react";
import { GRID } from "../../schematic/geometry.ts";
import { keyOf } from "../canvas/scene.ts";
import { view } from "../canvas/view.ts";
import { OUTWARD, type Reorientation, nudgeItems, reorientItems } from "../edits/parts.ts";
import type { Action } from "../extensions.ts";
import { CIRCUIT_WORKSPACE, edit, editorState, goTo, redo, select, undo } from "../state/store.ts";
import {
  copyFromMenu,
  deleteSelection,
  duplicateSelection,
  hasPlacedSelection,
  pasteFromMenu,
} from "./clipboard.ts";

export const UNDO: Action = {
  label: "Undo",
  menu: "Edit",
  group: "history",
  keys: ["Mod+Z"],
  icon: Undo2,
  applies: ({ past }) => past.length > 0,
  run: undo,
};
export const REDO: Action = {
  label: "Redo",
  menu: "Edit",
  group: "history",
  keys: ["Mod+Shift+Z", "Mod+Y"],
  icon: Redo2,
  applies: ({ future }) => future.length > 0,
  run: redo,
};

const onSelection = {
  menu: "Edit",
  workspace: CIRCUIT_WORKSPACE,
  inContextMenu: true,
  applies: hasPlacedSelection,
} as const;

const reorient = (label: string, how: Reorientation, keys: string[], icon: Action["icon"]): Action => ({
  ...onSelection,
  label,
  keys,
  icon,
  group: "orient",
  run: () => edit((design, circuit) => reorientItems(design, circuit, editorState().selection, how)),
});

export const REORIENT_ACTIONS = [
  reorient("Rotate clockwise", "clockwise", ["R"], RotateCw),
  reorient("Rotate anticlockwise", "anticlockwise", ["Shift+R"], RotateCcw),
  reorient("Mirror left to right", "horizontal", ["X", "Shift+H"], FlipVertical2),
  reorient("Mirror top to bottom", "vertical", ["Y", "Shift+V"], FlipHorizontal2),
];

export const DELETE: Action = {
  ...onSelection,
  label: "Delete",
  group: "clipboard",
  keys: ["Delete", "Backspace"],
  icon: Trash2,
  applies: ({ selection }) => selection.size > 0,
  run: deleteSelection,
};

const DIRECTIONS = { Left: OUTWARD.left, Right: OUTWARD.right, Up: OUTWARD.top, Down: OUTWARD.bottom };

const NUDGES = Object.entries(DIRECTIONS).flatMap(([name, { x, y }]) =>
  [1, 5].map((steps): Action => ({
    ...onSelection,
    label: steps === 1 ? "Nudge" : "Nudge further",
    group: "nudge",
    keys: [`${steps === 1 ? "" : "Shift+"}Arrow${name}`],
    keysOnly: true,
    run() {
      const { selection } = editorState();
      const by = { x: x * steps * GRID, y: y * steps * GRID };
      edit((design, circuit) => nudgeItems(design, circuit, selection, by), `nudge ${[...selection].join()}`);
    },
  })),
);

function cancel(): void {
  const { selection, trail } = editorState();
  if (selection.size > 0) select([]);
  else goTo(trail.slice(0, -1));
}

export const EDIT_ACTIONS: Action[] = [
  UNDO,
  REDO,
  {
    ...onSelection,
    label: "Cut",
    group: "clipboard",
    keys: ["Mod+X"],
    nativeKeys: true,
    icon: Scissors,
    run: () => copyFromMenu().then(deleteSelection),
  },
  {
    ...onSelection,
    label: "Copy",
    group: "clipboard",
    keys: ["Mod+C"],
    nativeKeys: true,
    icon: Copy,
    run: copyFromMenu,
  },
  {
    ...onSelection,
    label: "Paste",
    group: "clipboard",
    keys: ["Mod+V"],
    nativeKeys: true,
    icon: ClipboardPaste,
    applies: undefined,
    run: pasteFromMenu,
  },
  {
    ...onSelection,
    label: "Duplicate",
    group: "clipboard",
    keys: ["Mod+D"],
    icon: CopyPlus,
    run: duplicateSelection,
  },
  DELETE,
  ...REORIENT_ACTIONS,
  ...NUDGES,
  {
    label: "Select all",
    menu: "Edit",
    group: "select",
    keys: ["Mod+A"],
    workspace: CIRCUIT_WORKSPACE,
    run: () => select(view.flow?.getNodes().map(({ id }) => keyOf(id)) ?? []),
  },
  {
    label: "Deselect, or leave the subcircuit",
    menu: "Edit",
    group: "select",
    keys: ["Escape"],
    workspace: CIRCUIT_WORKSPACE,
    keysOnly: true,
    applies: ({ selection, trail }) => selection.size + trail.length > 0,
    run: cancel,
  },
];
