import type { Light } from "../../design/physics-schema.ts";
import type { Design } from "../../design/schema.ts";
import type { AnalysisResult } from "../types.ts";
import {
  DIODE_2D,
  type Drawn,
  JUNCTION,
  designOf,
  diode,
  example,
  resistor,
  wall,
} from "./designs.fixture.ts";

/** A metric's right value, and how far it may be from that: a share of it, or an amount. */
type Expected = [value: number | number[], tolerance: number, kind?: "absolute"];

interface ReferenceCase {
  name: string;
  /** Its first analysis is run. */
  design: Design;
  expected: Record<string, Expected>;
}

const sweep = (section: Drawn, bias: number[]): Design => designOf(section, { type: "charge", bias });
const warmed = (section: Drawn): Design => designOf(section, { type: "heat" });
const lit = (light: Light): Design => ({
  ...example("solar-cell"),
  analyses: { run: { type: "solar_cell", light } },
});

const wallFigures = (
  out: number,
  into: number,
  first: number,
  second: number,
): ReferenceCase["expected"] => ({
  flux_out_of_0_W_per_m2: [out, 1e-6],
  flux_into_1_W_per_m2: [into, 1e-6],
  T_side0_K: [first, 1e-4, "absolute"],
  T_side1_K: [second, 1e-4, "absolute"],
});

const cellFigures = (
  current: number,
  volts: number,
  power: number,
  fill: number,
): ReferenceCase["expected"] => ({
  Jsc_mA_per_cm2: [current, 0.01],
  Voc_V: [volts, 0.002, "absolute"],
  Pmax_mW_per_cm2: [power, 0.015],
  fill_factor: [fill, 0.005, "absolute"],
});

const FLUX = "(T0 - T1) / 2e-8";
const RESISTED = wallFigures(1433786360, 1433786360, 380.624509, 351.948781);

/** DEVSIM's published diodes and resistor, closed forms, and independent solves of femwell's and Tidy3D's examples. */
export const REFERENCE_CASES: ReferenceCase[] = [
  {
    name: "diode, I-V",
    design: sweep(diode(1e-8), [0.3, 0.4, 0.5]),
    expected: { J_A_per_cm2: [[1.5931461e-5, 4.4875293e-4, 0.018155155], 0.005] },
  },
  {
    name: "diode, low bias",
    design: sweep(diode(1e-8), [0.1, 0.2]),
    expected: { J_A_per_cm2: [[1.20584e-7, 1.14093e-6], 0.01] },
  },
  {
    name: "diode, C-V",
    design: sweep(diode(1e-5), [0, 0.1, 0.2, 0.3, 0.4, 0.5]),
    expected: {
      C_F_per_cm2: [
        [2.0872714e-7, 2.2135866e-7, 2.3660133e-7, 2.5549968e-7, 2.7979625e-7, 3.1267969e-7],
        0.005,
      ],
    },
  },
  {
    name: "diode, 2D",
    design: sweep(DIODE_2D, [0.2, 0.3, 0.4, 0.5]),
    expected: { current_A_per_um: [[1.0745e-16, 4.864e-15, 2.2124e-13, 1.0055e-11], 0.02] },
  },
  {
    name: "interface, res3",
    design: sweep(resistor({ type: "fluxterm", flux: "1e-7 * (n1 - n0)" }), [0.01, 0.05, 0.1]),
    expected: { J_A_per_cm2: [[0.0064, 0.032, 0.064], 1e-5] },
  },
  {
    name: "interface, resistive",
    design: sweep(resistor({ type: "hybrid", flux: "1e-18 * (n1 - n0)" }), [0.001]),
    expected: { J_A_per_cm2: [[2.40819e-4], 0.001] },
  },
  {
    name: "interface, resistance",
    design: warmed(wall({ type: "resistance", resistance: 2e-8 })),
    expected: RESISTED,
  },
  { name: "interface, fluxterm", design: warmed(wall({ type: "fluxterm", flux: FLUX })), expected: RESISTED },
  { name: "interface, hybrid", design: warmed(wall({ type: "hybrid", flux: FLUX })), expected: RESISTED },
  {
    name: "interface, unequal",
    design: warmed(wall({ type: "custom", flux: FLUX, second_flux: `0.6 * ${FLUX}` })),
    expected: wallFigures(1809868140, 1085920880, 375.542322, 339.34496),
  },
  {
    name: "doped heater",
    design: example("doped-heater"),
    expected: {
      current_A_per_um: [
        [1.7277e-5, 3.4553e-5, 5.183e-5, 6.9106e-5, 8.6383e-5, 1.0366e-4, 1.2094e-4, 1.3821e-4, 1.5549e-4],
        0.015,
      ],
      // The published figure at 0.5 V, times (2 V / 0.5 V)².
      uniform_source_mW_per_um3: [16 * 0.011998211, 0.015],
      core_rise_uniform_K_per_mW_per_um: [159.4, 0.01],
      core_rise_joule_K_per_mW_per_um: [163.9, 0.01],
      n_eff: [2.4731, 0.005, "absolute"],
      dneff_dT_per_K: [1.806e-4, 0.01],
      loss_dB_per_cm: [11.69, 0.03],
      P_pi_uniform_mW: [34.78, 0.02],
      P_pi_joule_mW: [33.76, 0.02],
      V_pi_uniform_V: [3.173, 0.015],
      V_pi_joule_V: [3.126, 0.015],
      core_rise_joule_over_uniform: [1.028, 0.005, "absolute"],
    },
  },
  {
    name: "metal heater",
    design: example("metal-heater"),
    expected: {
      power_mW: [27.20994, 1e-4],
      core_rise_K: [14.656, 0.01],
      peak_rise_K: [39.27, 0.01],
      n_eff: [2.4472, 0.005, "absolute"],
      dneff_dT_per_K: [2.0084e-4, 0.01],
      phase_rad: [3.819, 0.02],
      P_pi_mW: [22.38, 0.02],
    },
  },
  {
    name: "metal heater, wide",
    design: example("metal-heater", { w_heater: 7.5 }),
    expected: { P_pi_mW: [29.61, 0.02] },
  },
  {
    name: "pn, 1D",
    design: sweep(JUNCTION, [0, -1, -2, -3, -4]),
    expected: { C_F_per_cm2: [[2.1445e-7, 1.4763e-7, 1.195e-7, 1.0305e-7, 9.1937e-8], 0.01] },
  },
  {
    name: "pn, silicon only",
    design: example("pn-modulator", {}, { charge: { insulators: false } }),
    expected: {
      n_eff_0V: [2.5401, 0.005, "absolute"],
      delta_n_eff: [[0, 7.348e-5, 1.283e-4, 1.737e-4, 2.13e-4], 0.03],
      loss_dB_per_cm: [[27.33, 25.64, 24.38, 23.34, 22.44], 0.02],
      VpiL_at_minus2V_V_cm: [1.208, 0.03],
      C_fF_per_um: [[0.4718, 0.3248, 0.2629, 0.2267, 0.2023], 0.02],
    },
  },
  {
    name: "pn, with oxide",
    design: example("pn-modulator"),
    expected: {
      n_eff_0V: [2.5401, 0.005, "absolute"],
      delta_n_eff: [[0, 7.858e-5, 1.38e-4, 1.878e-4, 2.312e-4], 0.03],
      loss_dB_per_cm: [[27.17, 25.35, 23.97, 22.82, 21.81], 0.02],
      VpiL_at_minus2V_V_cm: [1.123, 0.03],
      C_fF_per_um: [[0.5601, 0.4044, 0.3385, 0.299, 0.272], 0.03],
    },
  },
  { name: "solar cell", design: example("solar-cell"), expected: cellFigures(35.369, 0.5831, 16.96, 0.8222) },
  {
    name: "solar cell, short wavelength",
    design: example("solar-cell", { alpha_per_cm: 1e4 }),
    expected: cellFigures(34.374, 0.5824, 16.46, 0.8224),
  },
  {
    name: "solar cell, flux × 10",
    design: example("solar-cell", { photon_flux_per_cm2_s: 2.5e18 }),
    expected: cellFigures(356.69, 0.641, 190.2, 0.8319),
  },
  {
    name: "solar cell, flux × 100",
    design: example("solar-cell", { photon_flux_per_cm2_s: 2.5e19 }),
    expected: cellFigures(3772, 0.6904, 2128, 0.817),
  },
  {
    name: "solar cell, AM1.5G",
    design: lit({ type: "AM1.5G" }),
    expected: { ...cellFigures(30.232, 0.5791, 14.38, 0.8215), J_absorbed_mA_per_cm2: [37.99, 0.005] },
  },
  {
    name: "solar cell, AM0",
    design: lit({ type: "AM0" }),
    expected: { J_absorbed_mA_per_cm2: [46.74, 0.005] },
  },
];

interface Comparison {
  metric: string;
  found: number;
  reference: number;
  /** Both are shares of the reference, unless `isAbsolute`. */
  error: number;
  tolerance: number;
  isAbsolute: boolean;
}

export function compare({ expected }: ReferenceCase, { metrics }: AnalysisResult): Comparison[] {
  return Object.entries(expected).flatMap(([name, [value, tolerance, kind]]) =>
    [value].flat().map((reference, i) => {
      const found = [metrics[name]].flat()[i] ?? NaN;
      const isAbsolute = kind === "absolute" || reference === 0;
      const metric = Array.isArray(value) ? `${name}[${i}]` : name;
      return {
        metric,
        found,
        reference,
        error: (found - reference) / (isAbsolute ? 1 : reference),
        tolerance,
        isAbsolute,
      };
    }),
  );
}
