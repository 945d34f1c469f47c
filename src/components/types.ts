import type { Band } from "../design/band.ts";
import type { Design, RawSettings, SettingValue } from "../design/schema.ts";
import type { Complex, ComplexArray } from "../numerics/complex.ts";

/** One row of a component's parameter table, which feeds validation, the inspector, sliders and the docs. */
export interface Parameter {
  name: string;
  /** Written as in an expression, such as "dB/µm". Empty for a plain number. */
  unit: string;
  help: string;
  /** "real" when absent. */
  kind?: "real" | "complex" | "integer" | "choice" | "text" | "flag";
  default?: number | string | boolean;
  /** For a setting with no fixed default: what stands in for it, in words. */
  derived?: string;
  /** Bounds on the value, or on the magnitude of a complex one. `above` excludes its bound. */
  min?: number;
  max?: number;
  above?: number;
  choices?: readonly string[];
  /** The inspector folds it away until it is set. */
  advanced?: boolean;
  /** What the editor writes when the part is placed. */
  initial?: SettingValue;
  /** One value for all modes and wavelengths. */
  shared?: boolean;
  /** It is read at electrical frequencies, so a table for it does not limit the optical band. */
  electrical?: boolean;
}

export type Side = "left" | "right" | "top" | "bottom";

export interface Port {
  name: string;
  kind: "optical" | "electrical";
  /** Where the wire meets the symbol, in pixels from its centre. */
  x: number;
  y: number;
  side: Side;
  /** What the port is for, such as "drop". */
  role?: string;
  /** A fixed number of modes, or "any" for a port that absorbs all. When absent the settings decide. */
  modes?: number | "any";
}

export interface Shape {
  /** SVG path data. */
  d: string;
  /** guide: a waveguide core. line: a thin stroke. body: a filled outline. solid: filled with ink. core: filled as a guide. */
  style: "guide" | "line" | "body" | "heater" | "solid" | "core";
}

/** Centred on (0, 0). Sizes are multiples of 20 pixels, so that ports stay on the grid in every orientation. */
export interface SymbolDrawing {
  width: number;
  height: number;
  shapes: Shape[];
  /** Drawn upright at the centre. */
  text?: string;
}

/** exp(i(c1 Δ + c2 Δ² + c3 Δ³)) with Δ = f − f0, in Hz. Solvers have a fast path for it. */
export interface PhaseCurve {
  kind: "phase";
  f0: number;
  c1: number;
  c2: number;
  c3: number;
}

/** Any other function of frequency. `fill` gets frequencies in any order, and writes one value for each. */
export interface SampledCurve {
  kind: "sampled";
  fill(frequency: Float64Array, out: ComplexArray): void;
}

export type Curve = PhaseCurve | SampledCurve;

/** An instance's settings, for one mode and one wavelength. Values are checked and in the table's units. */
export interface Settings {
  readonly mode: number;
  /** The setting `reference_frequency`, or else the centre of the grid, in Hz. */
  readonly referenceFrequency: number;
  /** Whether the instance sets it, as opposed to leaving it at its default. */
  given(name: string): boolean;
  dependsOnWavelength(name: string): boolean;
  real(name: string): number;
  complex(name: string): Complex;
  text(name: string): string;
  flag(name: string): boolean;
}

/** How an element follows the voltage V on its part's electrical port. */
export interface Modulation {
  /** The phase that it gains is phase[0] V + phase[1] V² + phase[2] V³. */
  phase: readonly [number, number, number];
  /** The loss in dB that it gains is loss[0] V + loss[1] V², but no less than `least`. */
  loss?: readonly [number, number];
  least?: number;
  /** Where there is no `least`: the loss in dB with no drive. A drive that takes more away gives gain. */
  restingLoss?: number;
  /** Beside a travelling-wave electrode: the light's time on its way, in s. The reciprocal is not modulated. */
  transit?: number;
}

/** The DC voltage on a modulator. A travelling-wave electrode scales the phase that it causes by `gain`. */
export interface Bias {
  voltage: number;
  gain: number;
}

/**
 * Receives a model's S elements, each `value` times `curve`. Elements given twice add up.
 *
 * A wave is "P0", in the mode being evaluated, or "P0@1". A name that starts with "_" is a wave inside the
 * part, which lets a resonator show the solver its loop.
 */
export interface Scatter {
  /** The element and its reciprocal. */
  both(from: string, to: string, value: Complex, curve?: Curve, modulation?: Modulation): void;
  oneWay(from: string, to: string, value: Complex, curve?: Curve): void;
  /** The model holds only in this band. `source` names what sets it, such as "its data". */
  limitBand(band: Band, source: string): void;
  /** Asks for a warning if the elements amplify. Models that are passive by construction need not ask. */
  checkGain(): void;
  /** `message` continues a sentence that starts with the part's name. */
  warn(code: string, message: string, setting?: string): void;
  /** Stops with an error, worded as for `warn`. */
  refuse(message: string, setting?: string): never;
}

type Category =
  | "Guides"
  | "Couplers"
  | "Resonators and gratings"
  | "Polarisation"
  | "Sources"
  | "Modulators"
  | "Receivers"
  | "Electrical"
  | "Other";

export interface Component {
  /** Its name in design files. */
  name: string;
  title: string;
  category: Category;
  /** One sentence for the palette and the docs. */
  summary: string;
  keywords?: string;
  /** The model in plain text, one equation a line. */
  equation: string;
  /** The stem of new instances' names. */
  prefix: string;
  parameters: readonly Parameter[];
  /** The setting that is shown under the symbol. */
  caption?: string;
  ports: readonly Port[];
  symbol: SymbolDrawing;
  /** Left out of the palette, for parts that only an import makes. */
  hidden?: boolean;
  /** Called once for each mode, or once in all when every port has a fixed number of modes. */
  model(settings: Settings, scatter: Scatter, bias?: Bias): void;
  /**
   * For a component whose ports or table depend on its settings: the form that these settings give it.
   * It must not throw, as the editor draws parts whatever their settings; its `model` reports faults.
   */
  variant?(settings: RawSettings, design: Design): Component;
}
