import { formatNumber } from "../../design/format-number.ts";
import type { Instance, RawSettings } from "../../design/schema.ts";
import { type Characteristics, type Coefficient, coefficientsOf } from "../../device/physics/coefficients.ts";
import type { PhysicsResult } from "./results.ts";

const GUIDE = ["n_eff", "n_group", "propagation_loss"] as const;
const ARM = ["v_piL", "k2", "k3", ...GUIDE, "dloss_dv", "dloss_dv2", "tau_rc"] as const;

/** What each part takes from a result. It is on offer when the result has the first of them. */
const TAKES = {
  thermal_phase_shifter: ["p_pi", ...GUIDE, "dn_dT"],
  mach_zehnder_modulator: ARM,
  ring: ["dn_dv", "dn_dv2", ...GUIDE, "dn_dT", "dloss_dv", "dloss_dv2", "f_3dB"],
  phase_modulator: ARM,
  terminated_modulator: ["v_piL", "k2", "k3", ...GUIDE, "z0", "n_rf"],
} as const satisfies Record<string, readonly Coefficient[]>;

export type PartKind = keyof typeof TAKES;

function characteristicsOf(result: PhysicsResult): Characteristics {
  if (result.type === "solar_cell") return {};
  if (result.type === "electrodes") return { mode: result.mode, line: result.line };
  const milliwatts = result.metrics.P_pi_mW;
  if (result.type === "heat" || result.heating)
    return { mode: result.mode, powerForPi: typeof milliwatts === "number" ? milliwatts / 1e3 : null };
  return { mode: result.mode, sweep: result.points, rcTime: result.rcTime };
}

/** The components that a result can become, the most fitting first. Most need the analysis to follow a mode. */
export function partsFor(result: PhysicsResult): PartKind[] {
  if (result.type === "electrodes") return ["terminated_modulator"];
  const found = coefficientsOf(characteristicsOf(result));
  return (Object.keys(TAKES) as PartKind[]).filter((kind) => found[TAKES[kind][0]] !== undefined);
}

/** A part with the result's figures as its settings, or, when `linked`, one that follows the cross-section. */
export function instanceFrom(
  result: PhysicsResult,
  kind: PartKind,
  { linked }: { linked: boolean },
): Instance {
  const characteristics = characteristicsOf(result);
  const { mode } = characteristics;
  const settings: RawSettings = { length: result.length };
  // Push-pull would drive one of the two junctions forward.
  if (kind === "mach_zehnder_modulator") settings.drive = "single_arm";
  if (mode) settings.reference_frequency = `${formatNumber(mode.wavelength * 1e3, 10)} nm`;
  if (linked) {
    settings.device = result.crossSection;
    if (mode?.polarization === "tm") settings.device_mode = "TM";
    if ("contact" in result) settings.device_contact = result.contact;
    const biases = result.type === "charge" ? result.points.map(({ bias }) => bias) : undefined;
    if (biases)
      Object.assign(settings, {
        device_bias_min: Math.min(0, ...biases),
        device_bias_max: Math.max(0, ...biases),
      });
    // Electrodes alone say nothing of how the guide answers to them.
    if (result.type === "electrodes" && result.line.junctionCapacitance === 0) settings.v_piL = "2 V·cm";
    return { component: kind, settings };
  }
  const found = coefficientsOf(characteristics);
  for (const name of TAKES[kind]) {
    const value = found[name];
    if (value !== undefined) settings[name] = Number(value.toPrecision(7));
  }
  return { component: kind, settings };
}
