import * as C from "../../numerics/complex.ts";
import { REFERENCE_FREQUENCY, MODES, amplitudeOfLoss } from "../common.ts";
import { SECTION_PARAMETERS } from "../cross-section.ts";
import { DEVICE_PARAMETERS } from "../device-parameters.ts";
import { N_EFF, type Propagation, delayLine } from "../propagation.ts";
import type { Bias, Modulation, Parameter, Scatter, Settings } from "../types.ts";

const advanced = (name: string, unit: string, help: string): Parameter => ({
  name,
  unit,
  default: 0,
  help,
  advanced: true,
});

/** The settings of a guide whose phase follows a voltage. */
export const armParameters = (nGroup: Partial<Parameter>): Parameter[] => [
  { name: "length", unit: "µm", default: 2000, initial: 2000, min: 0, shared: true, help: "Length ℓ." },
  {
    name: "v_piL",
    unit: "V·µm",
    default: 2e4,
    help: "Voltage times length for a phase of π, such as 2 V·cm. 0 is no linear effect.",
  },
  N_EFF,
  { name: "n_group", unit: "", min: 0, help: "Group index, which sets the delay.", ...nGroup },
  ...SECTION_PARAMETERS,
  ...DEVICE_PARAMETERS,
  { name: "propagation_loss", unit: "dB/µm", default: 0, min: 0, help: "Loss per length Lₚ." },
  advanced("k2", "rad/µm/V²", "Phase per length with V²."),
  advanced("k3", "rad/µm/V³", "Phase per length with V³."),
  REFERENCE_FREQUENCY,
  MODES,
];

export const LUMPED_PARAMETERS: readonly Parameter[] = [
  advanced("dloss_dv", "dB/µm/V", "Change of the propagation loss with V."),
  advanced("dloss_dv2", "dB/µm/V²", "Change of the propagation loss with V²."),
  {
    name: "tau_rc",
    unit: "s",
    default: 0,
    min: 0,
    shared: true,
    help: "Time constant of a low-pass on the drive.",
  },
];

/** A guide at no voltage, and what a voltage does to it. */
export interface Arm extends Propagation {
  modulation: Modulation;
}

/** The arm gets `share` times the part's drive. */
export function arm(settings: Settings, nGroup: number, share: number): Arm {
  const [length, vPiL] = [settings.real("length"), settings.real("v_piL")];
  const { value, curve } = delayLine(settings.complex("n_eff"), nGroup, length, settings.referenceFrequency);
  const phase = [
    vPiL === 0 ? 0 : (Math.PI * length * share) / vPiL,
    settings.real("k2") * length * share ** 2,
    settings.real("k3") * length * share ** 3,
  ] as const;
  const loss = settings.real("propagation_loss") * length;
  return { value: C.scale(value, amplitudeOfLoss(loss)), curve, modulation: { phase, least: -loss } };
}

export function lumpedArm(settings: Settings, share = 1): Arm {
  const { modulation, ...guide } = arm(settings, settings.real("n_group"), share);
  const length = settings.real("length");
  const loss = [
    settings.real("dloss_dv") * length * share,
    settings.real("dloss_dv2") * length * share ** 2,
  ] as const;
  return { ...guide, modulation: { ...modulation, loss } };
}

/** Adds an arm from one port to another, at its bias. */
export function joinByArm(
  scatter: Scatter,
  from: string,
  to: string,
  { value, curve, modulation }: Arm,
  bias?: Bias,
): void {
  const { phase, loss = [0, 0], least = -Infinity, transit } = modulation;
  const { voltage: v = 0, gain = 1 } = bias ?? {};
  const size = amplitudeOfLoss(Math.max(least, v * (loss[0] + v * loss[1])));
  const biased = C.mul(value, C.polar(size, gain * v * (phase[0] + v * (phase[1] + v * phase[2]))));
  if (value.re ** 2 + value.im ** 2 > 1 + 1e-9) scatter.checkGain();
  if (transit === undefined || v === 0) return scatter.both(from, to, biased, curve, bias && modulation);
  scatter.oneWay(from, to, biased, curve);
  scatter.oneWay(to, from, value, curve);
}
