import { create } from "zustand";
import { own } from "../../../design/names.ts";
import type { Place, Problem } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import type { Box, LayerKey } from "../../../layout/model.ts";
import { editorState, select, showWorkspace, useEditor } from "../../state/store.ts";
import type { Line, Overview } from "./geometry/overview.ts";

export const LAYOUT_WORKSPACE = "layout";
/** Stands for the open circuit where a cell's name is expected. No cell can have it. */
export const CIRCUIT = "";

export type Tool = "select" | "ruler" | "cut" | "rectangle" | "circle" | "polygon" | "path" | "port";

interface LayoutState {
  /** The cell that was last chosen. An undo may since have taken it away. */
  chosen: string | undefined;
  /** A cell further down its tree, which is only looked at. */
  inner: number | undefined;
  /** But for those of a circuit that the schematic has too. */
  selected: readonly string[];
  tool: Tool;
  /** Where new shapes go. */
  layer: string | undefined;
  hidden: readonly LayerKey[];
  /** The height of the slice that shows in place of the masks. */
  slice: number | undefined;
  cut: Line | undefined;
  ruler: Line | undefined;
  showsTechnology: boolean;
}

const NEW_CELL = {
  inner: undefined,
  selected: [],
  tool: "select",
  cut: undefined,
  ruler: undefined,
  showsTechnology: false,
} as const;

export const FRESH: LayoutState = {
  ...NEW_CELL,
  chosen: undefined,
  layer: undefined,
  hidden: [],
  slice: undefined,
};
export const useLayout = create<LayoutState>(() => FRESH);

/** What the worker last made of the open cell. A faulty edit leaves the last good overview in place. */
export const useShown = create<{ overview?: Overview; errors: Problem[]; busy: boolean }>(() => ({
  errors: [],
  busy: false,
}));

/** What commands may ask of the drawing, while it shows. */
export interface DrawingControls {
  /** They come with the drawing, so that they stay out of the first script. */
  commands: typeof import("./commands.ts");
  /** With no box, everything. */
  fit(box?: Box): void;
  zoom(factor: number): void;
  /** The step of snapping, in µm. */
  step(): number;
  /** Abandons a drag or a polygon, and says whether there was one. */
  cancel(): boolean;
  focus(): void;
  /** Goes to a problem of the circuit's layout, and says whether it is one. */
  showPlace(place: Place): boolean;
}

/** `wantsFocus` is for a drawing that is still to come. */
export const drawing: { controls?: DrawingControls; wantsFocus?: boolean } = {};

export const hasCircuit = ({ instances }: Design): boolean => Object.keys(instances).length > 0;

function existing(design: Design, name: string | undefined): string | undefined {
  if (name !== undefined && own(design.layout_cells, name)) return name;
  return hasCircuit(design) ? CIRCUIT : Object.keys(design.layout_cells ?? {}).at(0);
}

export const openCellName = (): string | undefined =>
  existing(editorState().design, useLayout.getState().chosen);

export function useOpenCellName(): string | undefined {
  const chosen = useLayout((state) => state.chosen);
  return useEditor(({ design }) => existing(design, chosen));
}

export function showCell(name: string, inner?: number): void {
  useLayout.setState({ ...NEW_CELL, chosen: name, inner });
  showWorkspace(LAYOUT_WORKSPACE);
}

/** Shows a cell that has just been made, with the keyboard on its drawing. */
export function workIn(name: string): void {
  drawing.wantsFocus = true;
  showCell(name);
}

export function showTechnology(): void {
  useLayout.setState({ showsTechnology: true });
  showWorkspace(LAYOUT_WORKSPACE);
}

export const selectedKeys = (): string[] => [
  ...(openCellName() === CIRCUIT ? editorState().selection : []),
  ...useLayout.getState().selected,
];

export function useSelectedKeys(): string[] {
  const onSchematic = useEditor(({ selection }) => selection);
  const selected = useLayout((state) => state.selected);
  return [...(useOpenCellName() === CIRCUIT ? onSchematic : []), ...selected];
}

export function selectKeys(keys: readonly string[]): void {
  const isCircuit = openCellName() === CIRCUIT;
  const shared = keys.filter((key) => isCircuit && /^(part|wire|port):/.test(key));
  if (isCircuit) select(shared);
  useLayout.setState({ selected: keys.filter((key) => !shared.includes(key)), showsTechnology: false });
}

/** For a list that the selection's own form replaces: the keyboard goes to the drawing, where the keys act. */
export function chooseKeys(keys: readonly string[]): void {
  selectKeys(keys);
  drawing.controls?.focus();
}

export function toggleKey(key: string): void {
  const keys = selectedKeys();
  selectKeys(keys.includes(key) ? keys.filter((other) => other !== key) : [...keys, key]);
}
