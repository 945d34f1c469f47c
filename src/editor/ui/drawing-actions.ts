// The keys that every drawing to scale has. They are the schematic's, in its words.
import { CopyPlus, Trash2 } from "lucide-react";
import { useFocusRequest } from "../canvas/view.ts";
import type { Action } from "../extensions.ts";

/** How much one press of a zoom key or button magnifies. */
export const ZOOM_STEP = 1.4;

/** What a workspace does for each key. Distances are in steps of its grid, with y upwards. */
export interface DrawingKeys {
  workspace: string;
  /** Whether a drawing shows. */
  isOpen: () => boolean;
  hasSelection: () => boolean;
  /** Whether the selection can be duplicated, and deleted. By default, whenever there is one. */
  canDuplicate?: () => boolean;
  canDelete?: () => boolean;
  duplicate: () => void;
  remove: () => void;
  nudge: (across: number, up: number) => void;
  resize: (wider: number, taller: number) => void;
  selectAll: () => void;
  /** Stops what is being drawn, or else deselects. */
  cancel: () => void;
  fitAll: () => void;
  fitSelection: () => void;
  zoom: (factor: number) => void;
}

const ARROWS = Object.entries({ Left: [-1, 0], Right: [1, 0], Up: [0, 1], Down: [0, -1] });

/** `buttons` are those of `all` that belong beside the selection's title in the inspector. */
export function drawingActions(keys: DrawingKeys): { all: Action[]; buttons: Action[] } {
  const { workspace, hasSelection, canDuplicate = hasSelection, canDelete = hasSelection } = keys;
  const when = (test = (): boolean => true): Omit<Action, "label" | "run"> & { workspace: string } => ({
    workspace,
    menu: "Edit",
    group: "drawing",
    applies: (state) => state.workspace === workspace && keys.isOpen() && test(),
  });
  const arrows = (label: string, held: string, run: DrawingKeys["nudge"], steps: number): Action[] =>
    ARROWS.map(([name, [x, y]]) => ({
      ...when(hasSelection),
      label,
      keys: [`${held}Arrow${name}`],
      keysOnly: true,
      run: () => run(x * steps, y * steps),
    }));
  const buttons: Action[] = [
    { ...when(canDuplicate), label: "Duplicate", keys: ["Mod+D"], icon: CopyPlus, run: keys.duplicate },
    { ...when(canDelete), label: "Delete", keys: ["Delete", "Backspace"], icon: Trash2, run: keys.remove },
  ];
  const onView = { menu: "View", group: "zoom" } as const;
  const edit = (): void => useFocusRequest.setState({ field: "" });
  const all: Action[] = [
    ...buttons,
    { ...when(hasSelection), label: "Edit settings", keys: ["E"], run: edit },
    { ...when(), label: "Select all", keys: ["Mod+A"], run: keys.selectAll },
    ...arrows("Nudge", "", keys.nudge, 1),
    ...arrows("Nudge further", "Shift+", keys.nudge, 10),
    ...arrows("Resize", "Mod+", keys.resize, 1),
    ...arrows("Resize further", "Mod+Shift+", keys.resize, 10),
    { ...when(), label: "Stop drawing, or deselect", keys: ["Escape"], keysOnly: true, run: keys.cancel },
    { ...when(), ...onView, label: "Fit all", keys: ["Shift+1"], run: keys.fitAll },
    { ...when(hasSelection), ...onView, label: "Fit selection", keys: ["Shift+2"], run: keys.fitSelection },
    { ...when(), ...onView, label: "Zoom in", keys: ["Mod++", "Mod+="], run: () => keys.zoom(ZOOM_STEP) },
    { ...when(), ...onView, label: "Zoom out", keys: ["Mod+-"], run: () => keys.zoom(1 / ZOOM_STEP) },
  ];
  return { all, buttons };
}
