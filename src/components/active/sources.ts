import { body, circle, line } from "../drawing.ts";
import { GROUND } from "../lumped/types.ts";
import type { Parameter, Scatter, Settings } from "../types.ts";
import { SOURCE_IMPEDANCE, electrical, noElements, shared, sourceScale } from "./common.ts";
import { meanOfPoints, readPoints } from "./points.ts";
import type { ActiveComponent, VoltageSource } from "./types.ts";

type Described = Pick<
  ActiveComponent,
  "name" | "title" | "summary" | "keywords" | "equation" | "prefix" | "caption" | "parameters"
>;
type Levels = (settings: Settings, refuse: Scatter["refuse"]) => Pick<VoltageSource, "bias" | "waveform">;

const source = (described: Described, mark: string, levels: Levels): ActiveComponent => ({
  ...described,
  category: "Sources",
  parameters: shared([...described.parameters, SOURCE_IMPEDANCE]),
  ports: [electrical("E0", "right", 30, 0)],
  symbol: { width: 60, height: 40, shapes: [line("M18 0H30"), body(circle(0, 0, 18)), line(mark)] },
  model: noElements,
  stamp: (settings, stamp) => stamp.voltageSource("drive", "E0", GROUND, settings.real("impedance")),
  activity: (settings, refuse) => ({
    kind: "voltage",
    scale: sourceScale(settings),
    ...levels(settings, refuse),
  }),
});

const volts = (name: string, value: number, help: string): Parameter => ({
  name,
  unit: "V",
  default: value,
  min: -1e6,
  max: 1e6,
  help,
});

export const dcSource = source(
  {
    name: "dc_source",
    title: "DC source",
    summary: "A steady voltage.",
    keywords: "bias supply voltage constant",
    equation: "V = voltage",
    prefix: "dc",
    caption: "voltage",
    parameters: [volts("voltage", 1, "Voltage V.")],
  },
  "M-10-3H10M-10 3h4M-2 3h4M6 3h4",
  (settings) => ({ bias: settings.real("voltage") }),
);

export const sineSource = source(
  {
    name: "sine_source",
    title: "Sine source",
    summary: "A sine wave about a bias.",
    keywords: "rf tone oscillator generator voltage ac",
    equation: "V = bias + amplitude · sin(2π f t + phase)",
    prefix: "sine",
    caption: "frequency",
    parameters: [
      { name: "frequency", unit: "Hz", default: 1e10, above: 0, help: "Frequency f." },
      volts("amplitude", 1, "Peak voltage."),
      volts("bias", 0, "Mean voltage."),
      { name: "phase", unit: "rad", default: 0, help: "Phase at the start." },
    ],
  },
  "M-11 0Q-5.5-16 0 0T11 0",
  (settings) => ({
    bias: settings.real("bias"),
    waveform: {
      shape: "sine",
      amplitude: settings.real("amplitude"),
      frequency: settings.real("frequency"),
      phase: settings.real("phase"),
    },
  }),
);

export const stepSource = source(
  {
    name: "step_source",
    title: "Step source",
    summary: "One smooth edge, from a bias to another level.",
    keywords: "edge voltage generator heaviside",
    equation: "V = bias + amplitude · (3u² − 2u³),  u = 0.608 (t − delay)/rise_time, from 0 to 1",
    prefix: "step",
    caption: "amplitude",
    parameters: [
      volts("amplitude", 1, "Height of the step."),
      volts("bias", 0, "Voltage before the step."),
      { name: "delay", unit: "s", default: 2e-11, min: 0, help: "Time at which the edge starts." },
      { name: "rise_time", unit: "s", default: 5e-12, min: 0, help: "From 10% to 90%." },
    ],
  },
  "M-11 7H-2L2-7H11",
  (settings) => ({
    bias: settings.real("bias"),
    waveform: {
      shape: "step",
      amplitude: settings.real("amplitude"),
      delay: settings.real("delay"),
      riseTime: settings.real("rise_time"),
    },
  }),
);

export const prbsSource = source(
  {
    name: "prbs_source",
    title: "PRBS source",
    summary: "A pseudo-random bit sequence as NRZ or PAM4, with rise time and jitter.",
    keywords: "pattern generator driver data bits nrz pam4 ook voltage",
    equation:
      "PRBS7: x⁷ + x⁶ + 1,  PRBS15: x¹⁵ + x¹⁴ + 1,  PRBS31: x³¹ + x²⁸ + 1\nLevels lie evenly from bias − swing/2 to bias + swing/2. PAM4 is Gray-coded.",
    prefix: "prbs",
    caption: "symbol_rate",
    parameters: [
      { name: "symbol_rate", unit: "Hz", default: 25e9, above: 0, help: "Symbols a second, such as 50 GHz." },
      {
        name: "format",
        unit: "",
        kind: "choice",
        choices: ["nrz", "pam4"],
        default: "nrz",
        help: "Two levels or four.",
      },
      volts("swing", 2, "From the lowest level to the highest. A negative swing inverts the pattern."),
      volts("bias", 0, "Mean voltage."),
      { name: "order", unit: "", kind: "integer", default: 15, help: "7, 15 or 31." },
      { name: "rise_time", unit: "s", derived: "0.3 symbols", min: 0, help: "From 10% to 90%." },
      {
        name: "jitter",
        unit: "s",
        default: 0,
        min: 0,
        help: "RMS of the Gaussian error in each edge's time.",
      },
      {
        name: "seed",
        unit: "",
        kind: "integer",
        derived: "from the part's name",
        help: "Where the sequence starts. Sources with one seed send the same bits.",
        advanced: true,
      },
    ],
  },
  "M-12 6H-8V-6H-3V6H1V-6H9V6H12",
  (settings, refuse) => {
    const [symbolRate, order, jitter] = ["symbol_rate", "order", "jitter"].map((name) => settings.real(name));
    const riseTime = settings.given("rise_time") ? settings.real("rise_time") : 0.3 / symbolRate;
    if (![7, 15, 31].includes(order)) refuse(`has the order ${order}, which must be 7, 15 or 31.`, "order");
    if (riseTime * symbolRate > 4) refuse("has a rise time of more than four symbols.", "rise_time");
    if (jitter * symbolRate > 0.5) refuse("has a jitter of more than half a symbol.", "jitter");
    const levels = settings.text("format") === "pam4" ? 4 : 2;
    const seed = settings.given("seed") ? settings.real("seed") : undefined;
    const swing = settings.real("swing");
    return {
      bias: settings.real("bias"),
      waveform: { shape: "pattern", symbolRate, order, levels, swing, riseTime, jitter, seed },
    };
  },
);

export const waveformSource = source(
  {
    name: "waveform_source",
    title: "Waveform source",
    summary: "A voltage from a CSV file, or from points that you type.",
    keywords: "csv arbitrary awg pwl file oscilloscope piecewise",
    equation:
      "V = bias + gain × the straight lines between the points\nBefore the first point and after the last, V holds.",
    prefix: "wave",
    parameters: [
      {
        name: "points",
        unit: "",
        kind: "text",
        default: "0 0; 2e-11 0; 3e-11 1; 7e-11 1; 8e-11 0; 1e-10 0",
        help: 'Times in s with voltages, as "time value; time value".',
        advanced: true,
      },
      { name: "gain", unit: "", default: 1, help: "Factor on the points' voltages." },
      volts("bias", 0, "Voltage that is added."),
      { name: "repeat", unit: "", kind: "flag", default: false, help: "Starts again after the last point." },
    ],
  },
  "M-12 3L-7-7L-2 6L3-3L7 2L12-4",
  (settings, refuse) => {
    const points = readPoints(settings.text("points"), (fault) => refuse(fault, "points"));
    const [gain, mean] = [settings.real("gain"), meanOfPoints(points)];
    const value = points.value.map((v) => gain * (v - mean));
    return {
      bias: settings.real("bias") + gain * mean,
      waveform: { shape: "points", time: points.time, value, repeat: settings.flag("repeat") },
    };
  },
);
