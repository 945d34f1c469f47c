import type { LucideIcon } from "lucide-react";
import type { ComponentType } from "react";
import type { AnalysisResult } from "../analyses/types.ts";
import type { Component } from "../components/types.ts";
import type { Place } from "../design/problem.ts";
import type { AnalysisEntry, Design, Instance } from "../design/schema.ts";
import type { PlotLayer } from "./plot/figure.ts";
import type { EditorState } from "./state/store.ts";

export type MenuName = "File" | "Edit" | "Circuit" | "View" | "Help";

/** A command. This one table feeds the keys, the menus, the command palette and the help. */
export interface Action {
  label: string;
  menu: MenuName;
  /** Actions of one group stand together in a menu. */
  group: string;
  /** Such as "Mod+Shift+Z". Mod is Ctrl, or Cmd on a Mac. */
  keys?: string[];
  icon?: LucideIcon;
  /** The browser's own event for these keys does the work, so the keys are only listed. */
  nativeKeys?: boolean;
  /** Its keys also work while typing in a field. */
  whileTyping?: boolean;
  /** The id of the workspace that it acts on. Keys, menus and help know of it only while that one shows. */
  workspace?: string;
  /** More words that the command palette finds it by. */
  keywords?: string;
  /** For a switch: whether it is on. */
  isOn?: (state: EditorState) => boolean;
  /** Offered on a right click, whenever it applies. */
  inContextMenu?: boolean;
  /** Left out of menus, but not out of the help. */
  keysOnly?: boolean;
  applies?: (state: EditorState) => boolean;
  run: () => void | Promise<void>;
}

/** How names change in one edit. Each function returns its argument when that is not affected. */
export interface Renaming {
  /** A parameter, or "outer/inner.setting". */
  target: (target: string) => string;
  /** An external port, with or without "@mode". */
  wave: (wave: string) => string;
  /** "from->to". */
  element: (element: string) => string;
  /** A number or an expression of design parameters. */
  scalar: <T extends string | number>(value: T) => T | string;
  analysis: (name: string) => string;
  /** A subcircuit. */
  component: (name: string) => string;
  /** A metric of the named analysis, or with no name of the first spectrum. */
  metric: (name: string, analysis: string | undefined) => string;
}

export interface FormProps<Settings> {
  /** The analysis's name in the design. */
  name: string;
  settings: Settings;
  /** Edits the settings in place, as one undo step. */
  change: (recipe: (settings: Settings) => void) => void;
}

export interface ViewProps<Settings, Result> {
  name: string;
  /** The design and the settings that gave the result, which may be older than those in the editor. */
  design: Design;
  settings: Settings;
  result: Result;
  /** The run is still going, or was stopped early. */
  partial: boolean;
}

/** The editor's side of a type of analysis. */
export interface AnalysisUi<Settings = AnalysisEntry, Result = AnalysisResult> {
  type: string;
  title: string;
  /** One line for the menu of new analyses. */
  summary: string;
  /** Settings that make sense for this design and, where possible, run at once. */
  create: (design: Design) => Settings;
  Form: ComponentType<FormProps<Settings>>;
  /** Draws a result. The frame around it runs the analysis, and shows progress and errors. */
  View?: ComponentType<ViewProps<Settings, Result>>;
  /** In place of `View`, for an analysis that runs itself. */
  Panel?: ComponentType<{ name: string }>;
  /** Runs again after every edit, without being asked. */
  live?: boolean | ((design: Design, settings: Settings) => boolean);
  /** The fields of the design that its result depends on, beside its own settings. By default, all. */
  reads?: (keyof Design)[];
  /** Follows a renaming, in place. */
  rename?: (settings: Settings, renaming: Renaming) => void;
}

/** Forgets an analysis's own types, which the frame does not need. */
export const analysisUi = <Settings, Result>(ui: AnalysisUi<Settings, Result>): AnalysisUi =>
  ui as unknown as AnalysisUi;

export interface PaletteEntry {
  /** Unique among all entries. */
  id: string;
  title: string;
  category: string;
  summary: string;
  keywords?: string;
  symbol: Component["symbol"];
  /** Adds it to the circuit that is open, in a draft of the design. Returns the key of the new item. */
  insert: (design: Design, circuit: string | undefined, at: { x: number; y: number }) => string;
  /** Takes it out of the palette. */
  remove?: () => void;
}

export interface PartSectionProps {
  name: string;
  instance: Instance;
  component: Component;
}

/** What the spectrum's plot shows, for layers that draw over it. */
export interface SpectrumAxes {
  analysis: string;
  quantity: "dB" | "linear" | "phase" | "delay";
  /** The x coordinate of a wavelength in µm. */
  xOf: (wavelength: number) => number;
  /** The range of x that shows, while the plot is zoomed. */
  zoom?: [number, number];
  /** The input wave, such as "in@0". */
  input: string | undefined;
}

export type Tips = [what: string, how: string[]][];

/** Another way to see the design. The results and the sliders stay beside it. */
export interface Workspace {
  id: string;
  title: string;
  icon: LucideIcon;
  /** Takes the place of the palette and the canvas. */
  View: ComponentType;
  Inspector: ComponentType;
  /** Fills the results, in place of a spectrum, while the design has no circuit. It leads to the next step. */
  NextStep?: ComponentType;
  /** What the mouse does there, for the help. */
  tips?: Tips;
}

/** What a folder of `features` adds to the editor. Its `feature.ts` or `feature.tsx` exports one as `feature`. */
export interface Feature {
  actions?: Action[];
  analyses?: AnalysisUi[];
  /** Its analyses stand in the menu in this order, lowest first. */
  order?: number;
  workspaces?: Workspace[];
  /** A hook that gives more entries for the palette. */
  usePaletteEntries?: () => PaletteEntry[];
  /** Shown in the inspector, under a part's settings. */
  PartSection?: ComponentType<PartSectionProps>;
  /** Settings that `PartSection` edits itself. The list of settings leaves them out, and comes after it. */
  ownSettings?: string[];
  /** Shown in the inspector when several things are selected. */
  SelectionSection?: ComponentType;
  /** Rewrites, in a draft, the expressions of design parameters that the feature's own records hold. */
  rewriteExpressions?: (design: Design, rewrite: (expression: string) => string) => void;
  /** Follows, in a draft, an analysis that is about to be renamed or, with no new name, removed. */
  followAnalysis?: (design: Design, from: string, to: string | undefined) => void;
  /** Deletes what the feature keeps in the browser for a design that is deleted. Gives the way to undo that. */
  forgetDesign?: (id: string) => Promise<() => Promise<void>>;
  /** Shown in the inspector when nothing is selected. */
  DesignSection?: ComponentType;
  /** Shown under the settings of a spectrum. */
  SpectrumSection?: ComponentType<{ analysis: string }>;
  /** A hook that gives what to draw over the spectrum. Its result must keep its identity between renders. */
  useSpectrumLayer?: (axes: SpectrumAxes) => PlotLayer | undefined;
  /** Draws an example that has no circuit, for the gallery. */
  Thumbnail?: ComponentType<{ design: Design }>;
  /** Shows the place of a problem, if that is one of the feature's own, and says whether it was. */
  showPlace?: (place: Place) => boolean;
  /** More `<MenuItem>`s for the export menu of a spectrum's plot. */
  SpectrumExports?: ComponentType<{ analysis: string }>;
  /** Mounted once, for listeners and overlays. */
  Host?: ComponentType;
}

/** Filled once, before any panel renders. */
export const FEATURES: Feature[] = [];

export const allActions = (): Action[] => FEATURES.flatMap(({ actions }) => actions ?? []);
export const allWorkspaces = (): Workspace[] => FEATURES.flatMap(({ workspaces }) => workspaces ?? []);
export const allAnalysisUis = (): AnalysisUi[] => FEATURES.flatMap(({ analyses }) => analyses ?? []);
export const findAnalysisUi = (type: string): AnalysisUi | undefined =>
  allAnalysisUis().find((ui) => ui.type === type);
