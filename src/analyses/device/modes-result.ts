import type { Axis, Box } from "../../device/geometry.ts";
import type { SampleGrid, SampledField } from "../../device/modes/sample.ts";
import type { Polarization } from "../../device/modes/wish.ts";
import type { SweepAxis } from "../sweep-axes.ts";
import type { AnalysisResult } from "../types.ts";

/** The figures of a mode: the name that each has in metrics and JSON, its label and its unit. */
export const FIGURES = {
  nEff: { key: "n_eff", label: "Effective index", unit: "" },
  kEff: { key: "k_eff", label: "Imaginary part of the index", unit: "" },
  loss: { key: "loss", label: "Loss", unit: "dB/µm" },
  nGroup: { key: "n_group", label: "Group index", unit: "" },
  dispersion: { key: "dispersion", label: "Dispersion", unit: "s/µm²" },
  thermoOptic: { key: "dn_dT", label: "Thermo-optic coefficient", unit: "1/K" },
  teFraction: { key: "te_fraction", label: "TE fraction", unit: "" },
  confinement: { key: "confinement", label: "Confinement", unit: "" },
  /** For a slab it is a thickness in µm. */
  area: { key: "area", label: "Mode area", unit: "µm²" },
  meshError: { key: "mesh_error", label: "Mesh error in the index", unit: "" },
} as const;

export type Figure = keyof typeof FIGURES;
export const FIGURE_NAMES = Object.keys(FIGURES) as Figure[];

export interface ModeFigures extends Record<Figure, number> {
  /** "TE0", "TE1", "TM0": its polarisation, and its rank among the listed modes that share it. */
  name: string;
  polarization: Polarization;
  /** Whether it was solved with an absorber, as it leaks or is bent tightly. */
  radiates: boolean;
  /** The share of the power in each shape, by name. */
  shapePower: Record<string, number>;
}

export interface FieldMaps extends SampleGrid {
  /** The cells of the grid fill this box. */
  view: Box;
  /** One for each mode, carrying 1 W: E in V/µm and H in A/µm. */
  modes: SampledField[];
}

/** A closed path: its last point repeats its first. */
export interface ShapeOutline {
  name: string;
  material: string;
  x: number[];
  y: number[];
}

/** The two highest modes of one polarisation in a section with two cores. */
export interface Coupling {
  polarization: Polarization;
  /** Places in the list of modes. */
  even: number;
  odd: number;
  /** The length of a full transfer, in µm. */
  length: number;
}

export interface Overlaps {
  crossSection: string;
  modes: ModeFigures[];
  /** `power[i][j]` is the share that passes from mode i of the analysis's section into mode j of this one. */
  power: number[][];
}

/** One mode, followed by its field from point to point. A figure is null where it was not found. */
export interface ModeTrack extends Record<Figure, (number | null)[]> {
  /** Its name where it first appears. */
  name: string;
}

export interface ModeSweep {
  axis: SweepAxis;
  tracks: ModeTrack[];
  /** For a section with two cores, in µm. */
  couplingLength?: (number | null)[];
  /** How many points are finished. */
  done: number;
}

export interface ModesResult extends AnalysisResult {
  type: "modes";
  crossSection: string;
  /** In µm. */
  wavelength: number;
  bendRadius?: number;
  /** For a slab, the axis along which nothing changes. */
  uniformAlong?: Axis;
  /** Highest n_eff first. There is at least one. */
  modes: ModeFigures[];
  fields?: FieldMaps;
  exportFields: boolean;
  outline: ShapeOutline[];
  /** Where the fields were solved, and with what. */
  mesh: { window: Box; triangles: number; order: number };
  /** TE first. Empty unless the section has two cores. */
  couplings: Coupling[];
  overlaps?: Overlaps;
  sweep?: ModeSweep;
}
