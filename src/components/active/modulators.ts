import * as C from "../../numerics/complex.ts";
import { INSERTION_LOSS, insertionAmplitude, leakage } from "../common.ts";
import { body, box, guide, inLine, line } from "../drawing.ts";
import type { Parameter, Scatter, Settings } from "../types.ts";
import { DRIVE_IMPEDANCE, electrical, stampLoad } from "./common.ts";
import { ELECTRODE_PARAMETERS, electrodeActivity, stampElectrode, travellingArm } from "./electrode.ts";
import { type Arm, LUMPED_PARAMETERS, armParameters, joinByArm, lumpedArm } from "./modulation.ts";
import type { ActiveComponent } from "./types.ts";

const PHASE_EQUATION = "Δφ = πVℓ/VπL + (k2 V² + k3 V³) ℓ";

export const phaseModulator: ActiveComponent = {
  name: "phase_modulator",
  title: "Phase modulator",
  category: "Modulators",
  summary: "A guide whose phase and loss follow the voltage on a lumped electrode.",
  keywords: "electro-optic pn junction shifter eom",
  equation: `${PHASE_EQUATION}\nloss = max(0, Lₚ + dloss_dv V + dloss_dv2 V²) ℓ,  delay = n_group ℓ/c`,
  prefix: "pm",
  caption: "length",
  parameters: [...armParameters({ default: 0, initial: 4.18 }), ...LUMPED_PARAMETERS, DRIVE_IMPEDANCE],
  ports: [...inLine(80), electrical("E0", "bottom", 0, 20, "drive")],
  symbol: {
    width: 80,
    height: 40,
    shapes: [guide("M-40 0H40"), body("M-22-11h44v6h-44zM-22 5h44v6h-44z"), line("M0 11V20")],
  },
  stamp: stampLoad,
  activity: (settings) => ({ kind: "modulator", timeConstant: settings.real("tau_rc") }),
  model: (settings, scatter, bias) => joinByArm(scatter, "P0", "P1", lumpedArm(settings), bias),
};

const TRAVELLING = [...armParameters({ derived: "Re n_rf", initial: 4.18 }), ...ELECTRODE_PARAMETERS];

const OPTICAL_INPUT: Parameter = {
  name: "optical_input",
  unit: "",
  kind: "choice",
  choices: ["P0", "P1"],
  default: "P0",
  help: "Where the light enters that runs with the electrical wave. Light the other way is not modulated.",
  advanced: true,
};

const way = (settings: Settings): [string, string] =>
  settings.text("optical_input") === "P1" ? ["P1", "P0"] : ["P0", "P1"];

export const terminatedModulator: ActiveComponent = {
  name: "terminated_modulator",
  title: "Travelling-wave modulator",
  category: "Modulators",
  summary: "A phase modulator on a transmission line, with walk-off, RF loss and reflections at both ends.",
  keywords: "terminated traveling wave phase electrode tw",
  equation: `${PHASE_EQUATION}, then filtered by H\nH(f) = the mean over z of V(z) exp(−j2πf n_group (ℓ − z)/c), for an incident volt`,
  prefix: "tw",
  caption: "length",
  parameters: [...TRAVELLING, OPTICAL_INPUT],
  ports: [...inLine(120), electrical("E0", "bottom", -40, 20, "drive")],
  symbol: {
    width: 120,
    height: 40,
    shapes: [
      guide("M-60 0H60"),
      body("M-44-11h72v6h-72zM-44 5h72v6h-72z"),
      line("M-40 11V20M28 8h4l2-3l3 6l3-6l3 6l2-3h4v6M45 14h8M47 17h4"),
    ],
  },
  stamp: stampElectrode,
  activity: electrodeActivity,
  model: (settings, scatter, bias) =>
    joinByArm(scatter, ...way(settings), travellingArm(settings, scatter), bias),
};

const INTERFEROMETER: readonly Parameter[] = [
  {
    name: "electrode",
    unit: "",
    kind: "choice",
    choices: ["lumped", "travelling_wave"],
    default: "lumped",
    help: "Each arm is a phase_modulator, or a terminated_modulator with that part's settings.",
  },
  {
    name: "drive",
    unit: "",
    kind: "choice",
    choices: ["push_pull", "single_arm"],
    default: "push_pull",
    help: "The arms get V and −V, or V and nothing.",
  },
  {
    name: "phase_bias",
    unit: "°",
    default: 90,
    help: "Phase θ between the arms: 0 is bright, ±90 quadrature, 180 dark.",
  },
  {
    name: "extinction_ratio",
    unit: "dB",
    derived: "perfect balance",
    min: 0,
    help: "Brightest over darkest, from an uneven split.",
  },
  INSERTION_LOSS,
];

function interferometer(
  single: ActiveComponent,
  armOf: (settings: Settings, scatter: Scatter, share: number) => Arm,
): ActiveComponent {
  return {
    ...single,
    name: "mach_zehnder_modulator",
    title: "Mach-Zehnder modulator",
    summary: "Two phase modulators between splitters, lumped or travelling-wave, push-pull or on one arm.",
    keywords: "mzm intensity amplitude interferometer",
    equation:
      "t = ½[(1 + ε) t₁ exp(iθ/2) + (1 − ε) t₂ exp(−iθ/2)],  ε = 10^(−extinction_ratio/20)\nt₁ and t₂ are the arms' transmissions. Push-pull, Vπ = VπL/2ℓ.",
    prefix: "mzm",
    parameters: [...INTERFEROMETER, ...single.parameters],
    ports: [...inLine(120), electrical("E0", "bottom", 0, 30, "drive")],
    symbol: {
      width: 120,
      height: 60,
      shapes: [
        guide(
          "M-60 0H-48C-36 0-38-14-24-14H24C38-14 36 0 48 0H60M-48 0C-36 0-38 14-24 14H24C38 14 36 0 48 0",
        ),
        body(`${box(44, 8, 1)}M-22-24h44v5h-44zM-22 19h44v5h-44z`),
        line("M0 24V30"),
      ],
    },
    model(settings, scatter, bias) {
      const [amplitude, uneven] = [
        insertionAmplitude(settings, scatter),
        leakage(settings, "extinction_ratio"),
      ];
      const half = (settings.real("phase_bias") * Math.PI) / 360;
      for (const side of [1, -1]) {
        const one = armOf(settings, scatter, side < 0 && settings.text("drive") === "single_arm" ? 0 : side);
        const weight = C.polar((amplitude * (1 + side * uneven)) / 2, side * half);
        joinByArm(scatter, ...way(settings), { ...one, value: C.mul(one.value, weight) }, bias);
      }
    },
  };
}

const lumped = interferometer(phaseModulator, (settings, _, share) => lumpedArm(settings, share));
const travelling = interferometer(terminatedModulator, travellingArm);

export const machZehnderModulator: ActiveComponent = {
  ...lumped,
  variant: ({ electrode }) => (electrode === "travelling_wave" ? travelling : lumped),
};
