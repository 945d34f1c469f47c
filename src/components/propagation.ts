import { C0 } from "../design/constants.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import { MODES, REFERENCE_FREQUENCY, amplitudeOfLoss } from "./common.ts";
import { SECTION_PARAMETERS } from "./cross-section.ts";
import type { Parameter, PhaseCurve, Scatter, Settings } from "./types.ts";

/** The TE mode of a 500 × 220 nm silicon strip in oxide at 1.55 µm. */
export const STRIP = { nEff: 2.44, nGroup: 4.18 } as const;

export const N_EFF: Parameter = {
  name: "n_eff",
  unit: "",
  kind: "complex",
  default: STRIP.nEff,
  help: "Effective index at the reference frequency. A positive imaginary part is loss.",
};

export const N_GROUP: Parameter = {
  name: "n_group",
  unit: "",
  derived: "Re n_eff",
  initial: STRIP.nGroup,
  help: "Group index.",
};

const advanced = (name: string, unit: string, value: number, help: string, min?: number): Parameter => ({
  name,
  unit,
  default: value,
  min,
  help,
  advanced: true,
});

/** The settings of every part that is a length of guide. */
export const GUIDE_PARAMETERS: readonly Parameter[] = [
  N_EFF,
  N_GROUP,
  ...SECTION_PARAMETERS,
  { name: "propagation_loss", unit: "dB/µm", default: 0, help: "Loss per length, such as 2 dB/cm." },
  advanced("dispersion", "s/µm²", 0, "Dispersion D, such as 500 ps/(nm·km)."),
  advanced("dispersion_slope", "s/µm³", 0, "Slope of D with wavelength."),
  REFERENCE_FREQUENCY,
  advanced("temperature", "K", 293, "Temperature of the guide.", 0),
  advanced("reference_temperature", "K", 293, "Temperature at which the index and loss hold.", 0),
  advanced("dn_dT", "1/K", 0, "Change of n_eff with temperature; about 1.86e-4 in silicon."),
  advanced("dL_dT", "dB/µm/K", 0, "Change of the propagation loss with temperature."),
  MODES,
];

export const BETA_EQUATION =
  "β = ω₀ n_eff/c + n_group Δω/c + β₂ Δω²/2 + β₃ Δω³/6\nβ₂ = −(λ₀/ω₀) D,  β₃ = (λ₀/ω₀)² (S + 2D/λ₀)";

/** A transmission: its value at the reference frequency, and the phase that it gains away from there. */
export interface Propagation {
  value: Complex;
  curve?: PhaseCurve;
}

export function groupIndex(settings: Settings, scatter: Scatter): number {
  if (!settings.given("n_group")) return settings.complex("n_eff").re;
  if (settings.dependsOnWavelength("n_eff") && settings.text("cross_section") === "") {
    const message =
      "has an n_eff that varies with wavelength, so n_group counts that slope twice. Clear n_group.";
    scatter.warn("dispersion-twice", message, "n_group");
  }
  return settings.real("n_group");
}

/** exp(i 2π ℓ [n_eff f₀ + n_group (f − f₀)]/c). */
export function delayLine(nEff: Complex, nGroup: number, length: number, f0: number): Propagation {
  const perIndex = (2 * Math.PI * f0 * length) / C0;
  const c1 = (2 * Math.PI * nGroup * length) / C0;
  return {
    value: C.polar(Math.exp(-perIndex * nEff.im), perIndex * nEff.re),
    curve: c1 === 0 ? undefined : { kind: "phase", f0, c1, c2: 0, c3: 0 },
  };
}

/** What a part adds to the guide that `GUIDE_PARAMETERS` describe. */
interface GuideChanges {
  index?: number;
  /** In dB/µm. */
  lossPerLength?: number;
  /** In dB. */
  loss?: number;
  /** In radians. */
  phase?: number;
}

export function propagate(
  settings: Settings,
  scatter: Scatter,
  length: number,
  { index = 0, lossPerLength = 0, loss = 0, phase = 0 }: GuideChanges = {},
): Propagation {
  const f0 = settings.referenceFrequency;
  const warming = settings.real("temperature") - settings.real("reference_temperature");
  const nEff = settings.complex("n_eff");
  const shifted = C.complex(nEff.re + index + settings.real("dn_dT") * warming, nEff.im);
  const line = delayLine(shifted, groupIndex(settings, scatter), length, f0);
  const perLength = settings.real("propagation_loss") + lossPerLength + settings.real("dL_dT") * warming;
  const value = C.mul(line.value, C.polar(amplitudeOfLoss(loss + perLength * length), phase));

  const [dispersion, slope] = [settings.real("dispersion"), settings.real("dispersion_slope")];
  if (dispersion === 0 && slope === 0) return { value, curve: line.curve };
  // β₂ Δω²/2 and β₃ Δω³/6, with Δω = 2πΔf and λ₀/ω₀ = λ₀/(2π f₀).
  const wavelength = C0 / f0;
  const ratio = wavelength / f0;
  const c2 = -Math.PI * ratio * dispersion * length;
  const c3 = (Math.PI / 3) * ratio ** 2 * (slope + (2 * dispersion) / wavelength) * length;
  return { value, curve: { kind: "phase", f0, c1: line.curve?.c1 ?? 0, c2, c3 } };
}

export const amplifies = ({ re, im }: Complex): boolean => re * re + im * im > 1 + 1e-9;

/** Joins P0 and P1 by a length of guide. */
export function joinByGuide(
  settings: Settings,
  scatter: Scatter,
  length: number,
  changes?: GuideChanges,
): void {
  const { value, curve } = propagate(settings, scatter, length, changes);
  if (amplifies(value)) scatter.checkGain();
  scatter.both("P0", "P1", value, curve);
}
