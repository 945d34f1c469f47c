import * as C from "../../numerics/complex.ts";
import { body, box, guide, line, optical, solid } from "../drawing.ts";
import { GROUND } from "../lumped/types.ts";
import type { Parameter, Shape } from "../types.ts";
import { SOURCE_IMPEDANCE, electrical, noElements, shared, sourceScale } from "./common.ts";
import { filterResponse } from "./filter-poles.ts";
import type { ActiveComponent, Stage } from "./types.ts";

/** In J/K. */
const BOLTZMANN = 1.380649e-23;

const flag = (name: string, help: string): Parameter => ({
  name,
  unit: "",
  kind: "flag",
  default: true,
  help,
});

export const photodiode: ActiveComponent = {
  name: "photodiode",
  title: "Photodiode",
  category: "Receivers",
  summary: "Turns light into current, with bandwidth, dark current and noise. In a spectrum it is an output.",
  keywords: "detector pd pin receiver",
  equation:
    "I = R P + I_dark + noise, through a first-order low-pass\nThe noise's one-sided density is 2q(R P + I_dark) + 4kT/R_load.",
  prefix: "pd",
  caption: "responsivity",
  parameters: [
    {
      name: "responsivity",
      unit: "A/W",
      default: 1,
      min: 0,
      help: "Current per power R. It may depend on wavelength.",
    },
    ...shared([
      {
        name: "bandwidth",
        unit: "Hz",
        default: 5e10,
        min: 0,
        help: "Corner of the low-pass. 0 is no limit.",
      },
      { name: "dark_current", unit: "A", default: 0, min: 0, help: "Current with no light." },
      { name: "load", unit: "Ω", default: 50, above: 0, help: "Resistance R_load from E0 to ground." },
      flag("shot_noise", "Adds the noise of the current itself."),
      flag("thermal_noise", "Adds the noise of the load."),
      {
        name: "temperature",
        unit: "K",
        default: 293,
        min: 0,
        help: "Temperature T of the load.",
        advanced: true,
      },
    ]),
  ],
  ports: [optical("P0", "left", -30, 0, { modes: "any" }), electrical("E0", "right", 30, 0)],
  symbol: {
    width: 60,
    height: 40,
    shapes: [
      guide("M-30 0H-20"),
      body(box(40, 36)),
      solid("M0 6H14L7-5z"),
      line("M20 0H30M7-13V13M0-5H14M-15-4H-5M-8-6.5l3 2.5l-3 2.5M-15 4H-5M-8 1.5l3 2.5l-3 2.5"),
    ],
  },
  model: noElements,
  stamp(settings, stamp) {
    stamp.currentSource("current", GROUND, "E0");
    stamp.admittance("E0", GROUND, 1 / settings.real("load"));
  },
  activity: (settings) => ({
    kind: "detector",
    responsivity: (atCarrier) => atCarrier.real("responsivity"),
    darkCurrent: settings.real("dark_current"),
    bandwidth: settings.real("bandwidth"),
    shotNoise: settings.flag("shot_noise"),
    thermalNoise: settings.flag("thermal_noise")
      ? (4 * BOLTZMANN * settings.real("temperature")) / settings.real("load")
      : 0,
  }),
};

type StageParts = Pick<ActiveComponent, "category" | "parameters" | "ports" | "symbol" | "model" | "stamp">;

const stage = (parameters: Parameter[], ...shapes: Shape[]): StageParts => ({
  category: "Receivers",
  parameters: shared([
    ...parameters,
    {
      name: "input_impedance",
      unit: "Ω",
      default: 50,
      above: 0,
      help: "Resistance from E0 to ground.",
      advanced: true,
    },
    SOURCE_IMPEDANCE,
  ]),
  ports: [electrical("E0", "left", -30, 0, "input"), electrical("E1", "right", 30, 0, "output")],
  symbol: { width: 60, height: 40, shapes: [line("M-30 0H30"), ...shapes] },
  model: noElements,
  stamp(this: ActiveComponent, settings, stamp) {
    stamp.admittance("E0", GROUND, 1 / settings.real("input_impedance"));
    stamp.sense("input", "E0");
    stamp.voltageSource("drive", "E1", GROUND, settings.real("impedance"));
    const { gain, scale, filter } = this.activity(settings, (...fault) => stamp.refuse(...fault)) as Stage;
    const response = filter ? filterResponse(filter) : () => C.ONE;
    stamp.follow("drive", "E0", (frequency) => C.scale(response(frequency), gain * scale));
  },
});

export const amplifier: ActiveComponent = {
  name: "amplifier",
  title: "Amplifier",
  summary: "A one-way electrical amplifier, with bandwidth, noise and saturation.",
  keywords: "tia driver gain rf transimpedance",
  equation:
    "V_out = V_sat tanh(10^(gain/20) V/V_sat)\nV is the input and its noise, through a second-order Butterworth low-pass.",
  prefix: "amp",
  caption: "gain",
  ...stage(
    [
      { name: "gain", unit: "dB", default: 20, min: -200, max: 200, help: "Voltage gain." },
      {
        name: "bandwidth",
        unit: "Hz",
        default: 0,
        min: 0,
        help: "Where the gain is 3 dB down. 0 is no limit.",
      },
      {
        name: "noise_figure",
        unit: "dB",
        default: 0,
        min: 0,
        max: 100,
        help: "Adds (F − 1) k · 290 K · input_impedance, in V²/Hz, at the input.",
      },
      {
        name: "saturation",
        unit: "V",
        derived: "no limit",
        above: 0,
        help: "Output level V_sat that it cannot pass.",
      },
      { ...flag("inverting", "Turns the output's sign."), default: false },
    ],
    body("M-17-17L19 0L-17 17z"),
  ),
  activity(settings) {
    const cutoff = settings.real("bandwidth");
    const excess = 10 ** (settings.real("noise_figure") / 10) - 1;
    return {
      kind: "stage",
      gain: (settings.flag("inverting") ? -1 : 1) * 10 ** (settings.real("gain") / 20),
      scale: sourceScale(settings),
      saturation: settings.given("saturation") ? settings.real("saturation") : Infinity,
      noise: excess * BOLTZMANN * 290 * settings.real("input_impedance"),
      filter: cutoff > 0 ? { family: "butterworth", order: 2, highPass: false, cutoff } : undefined,
    };
  },
};

const choice = (name: string, choices: string[], help: string): Parameter => ({
  name,
  unit: "",
  kind: "choice",
  choices,
  default: choices[0],
  help,
});

const wave = (y: number): string => `M-11 ${y}q5.5-6 11 0t11 0`;

const filterStruck = (strike: number): ActiveComponent => ({
  name: "electrical_filter",
  title: "Electrical filter",
  summary: "A one-way Bessel, Butterworth or RC filter, low-pass or high-pass.",
  keywords: "lowpass highpass bessel thomson butterworth reference receiver dc block",
  equation: "|H(cutoff)| = 1/√2 for every family and order.\nrc is equal first-order stages in a row.",
  prefix: "filter",
  caption: "cutoff",
  ...stage(
    [
      { name: "cutoff", unit: "Hz", default: 2e10, above: 0, help: "Where the response is 3 dB down." },
      choice("response", ["low_pass", "high_pass"], "Which side passes."),
      choice("family", ["bessel", "butterworth", "rc"], "Bessel keeps edges clean; Butterworth is flattest."),
      { name: "order", unit: "", kind: "integer", default: 4, min: 1, max: 8, help: "Number of poles." },
    ],
    body(box(40, 36)),
    line(`${wave(-6)}${wave(6)}M-3 ${strike + 4}l6-8`),
  ),
  activity: (settings) => ({
    kind: "stage",
    gain: 1,
    scale: sourceScale(settings),
    saturation: Infinity,
    noise: 0,
    filter: {
      family: settings.text("family"),
      order: settings.real("order"),
      highPass: settings.text("response") === "high_pass",
      cutoff: settings.real("cutoff"),
    },
  }),
});

const [lowPass, highPass] = [filterStruck(-6), filterStruck(6)];

export const electricalFilter: ActiveComponent = {
  ...lowPass,
  variant: ({ response }) => (response === "high_pass" ? highPass : lowPass),
};
