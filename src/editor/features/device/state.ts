import { create } from "zustand";
import type { Component } from "../../../components/types.ts";
import type { Shape } from "../../../design/device-schema.ts";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { editorState, showAnalysis, showWorkspace, useEditor } from "../../state/store.ts";

export const DEVICE_WORKSPACE = "device";

export type Tool = "select" | Shape["type"];

interface DeviceState {
  /** The cross-section that was last chosen. An undo may since have taken it away. */
  chosen: string | undefined;
  /** Names of shapes. */
  selected: readonly string[];
  /** The key of a selected thing that is no shape, such as a contact. */
  item: string | undefined;
  tool: Tool;
}

export const FRESH: DeviceState = { chosen: undefined, selected: [], item: undefined, tool: "select" };
export const useDevice = create<DeviceState>(() => FRESH);

/** What commands may ask of the drawing, while it shows. */
export interface DrawingControls {
  /** They come with the drawing, so that they stay out of the first script and still run in the order of the keys. */
  commands: typeof import("./commands.ts");
  fit(): void;
  fitSelection(): void;
  zoom(factor: number): void;
  /** The step of snapping, in µm. */
  step(): number;
  /** Abandons a drag or a polygon, and says whether there was one. */
  cancel(): boolean;
  focus(): void;
}

export const drawing: { controls?: DrawingControls } = {};

const existing = ({ cross_sections: sections }: Design, name: string | undefined): string | undefined =>
  name !== undefined && own(sections, name) ? name : Object.keys(sections ?? {}).at(0);

export const openSectionName = (): string | undefined =>
  existing(editorState().design, useDevice.getState().chosen);

export function useOpenSectionName(): string | undefined {
  const chosen = useDevice((state) => state.chosen);
  return useEditor(({ design }) => existing(design, chosen));
}

/** The selected shapes that exist, lowest first. */
export function selectedShapes(): Shape[] {
  const section = own(editorState().design.cross_sections, openSectionName() ?? "");
  return section?.shapes.filter(({ name }) => useDevice.getState().selected.includes(name)) ?? [];
}

export const selectShapes = (selected: readonly string[]): void =>
  useDevice.setState({ selected, item: undefined });
export const selectItem = (item: string): void => useDevice.setState({ selected: [], item, tool: "select" });

export function toggleShape(name: string): void {
  const { selected } = useDevice.getState();
  selectShapes(selected.includes(name) ? selected.filter((other) => other !== name) : [...selected, name]);
}

const OF_SECTIONS = ["modes", "charge", "heat", "solar_cell", "electrodes"];

/** The cross-section that an analysis solves, if it solves one. */
export function sectionSolvedBy(design: Design, analysis: string | undefined): string | undefined {
  const { type, cross_section: named } = own(design.analyses, analysis ?? "") ?? { type: "" };
  return typeof named === "string"
    ? named
    : OF_SECTIONS.includes(type)
      ? existing(design, undefined)
      : undefined;
}

export const analysesOf = (design: Design, section: string): string[] =>
  Object.keys(design.analyses).filter((name) => sectionSolvedBy(design, name) === section);

/** The setting by which a part names its cross-section. */
export const SECTION_SETTING = "cross_section";
/** The setting by which a part names the cross-section whose charge and heat it follows. */
export const DEVICE_SETTING = "device";

export const takesSection = ({ parameters }: Component): boolean =>
  parameters.some(({ name }) => name === SECTION_SETTING);

/** Opens a cross-section. Results that show another section turn to this one. */
export function showSection(name: string, selected: readonly string[] = [], item?: string): void {
  const { design, analysis } = editorState();
  useDevice.setState({ chosen: name, selected, item, tool: "select" });
  showWorkspace(DEVICE_WORKSPACE);
  const showing = sectionSolvedBy(design, analysis);
  const its = analysesOf(design, name).at(0);
  if (its !== undefined && showing !== undefined && showing !== name) showAnalysis(its);
}
