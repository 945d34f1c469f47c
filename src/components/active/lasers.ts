import { C0 } from "../../design/constants.ts";
import { LIMITS } from "../../design/limits.ts";
import { body, box, guide, line, optical, solid } from "../drawing.ts";
import type { Parameter, Scatter, Settings, Shape } from "../types.ts";
import { noElements, shared } from "./common.ts";
import type { ActiveComponent, Light } from "./types.ts";

const CARRIER: Parameter[] = [
  { name: "wavelength", unit: "µm", default: 1.55, above: 0, max: 1000, help: "Wavelength λ in vacuum." },
  { name: "detuning", unit: "Hz", default: 0, help: "Offset Δf of the frequency from c/λ." },
  { name: "linewidth", unit: "Hz", default: 0, min: 0, help: "Full width of the Lorentzian line." },
  {
    name: "rin",
    unit: "dB/Hz",
    derived: "no intensity noise",
    max: -80,
    help: "Relative intensity noise, such as -150.",
  },
  { name: "phase", unit: "rad", default: 0, help: "Phase φ at the start.", advanced: true },
  {
    name: "mode",
    unit: "",
    kind: "integer",
    default: 0,
    min: 0,
    max: LIMITS.modes - 1,
    help: "The mode that it lights.",
    advanced: true,
  },
];

function light(settings: Settings, refuse: Scatter["refuse"]): Light {
  const [nominal, detuning] = [C0 / settings.real("wavelength"), settings.real("detuning")];
  if (Math.abs(detuning) > nominal / 2) {
    refuse("has a detuning of more than half its frequency. Give it in Hz, such as 10 GHz.", "detuning");
  }
  return {
    kind: "light",
    frequency: nominal + detuning,
    detuning,
    mode: settings.real("mode"),
    power: settings.real("power"),
    phase: settings.real("phase"),
    linewidth: settings.real("linewidth"),
    rin: settings.given("rin") ? 10 ** (settings.real("rin") / 10) : 0,
  };
}

const emitter = (...marks: Shape[]): Pick<ActiveComponent, "category" | "ports" | "symbol" | "model"> => ({
  category: "Sources",
  ports: [optical("P0", "right", 30, 0, { modes: "any" })],
  symbol: { width: 60, height: 40, shapes: [guide("M20 0H30"), body(box(40, 36)), ...marks] },
  model: noElements,
});

export const cwLaser: ActiveComponent = {
  name: "cw_laser",
  title: "CW laser",
  summary: "Steady light, with linewidth and intensity noise. In a spectrum it is an input.",
  keywords: "light source continuous wave carrier",
  equation:
    "a = √(P (1 + n)) exp(iφ) at f = c/λ + Δf\nφ diffuses by 2π·linewidth rad² a second; n has the density RIN",
  prefix: "laser",
  caption: "wavelength",
  parameters: shared([
    { name: "power", unit: "W", default: 1e-3, min: 0, max: 1e6, help: "Power P, such as 1 mW." },
    ...CARRIER,
  ]),
  ...emitter(
    solid("M-13-6H1L-6 5z"),
    line("M-6-13V13M-13 5H1M5-4H15M12-6.5l3 2.5l-3 2.5M5 4H15M12 1.5l3 2.5l-3 2.5"),
  ),
  activity: light,
};

export const opticalPulse: ActiveComponent = {
  name: "optical_pulse",
  title: "Optical pulse",
  summary: "One pulse of light, or a train. In a spectrum it is an input.",
  keywords: "light source gaussian sech mode-locked laser",
  equation:
    "gaussian: |a|² = P 2^(−4u²),  sech: |a|² = P sech²(1.763 u),  square: |a|² = P for |u| < ½\nu = (t − delay)/width,  phase = φ − 2 ln2 · chirp · u²",
  prefix: "pulse",
  caption: "width",
  parameters: shared([
    { name: "power", unit: "W", default: 1e-3, min: 0, max: 1e6, help: "Peak power P." },
    { name: "width", unit: "s", default: 1e-11, above: 0, help: "Full width at half the peak power." },
    {
      name: "shape",
      unit: "",
      kind: "choice",
      choices: ["gaussian", "sech", "square"],
      default: "gaussian",
      help: "Shape of the envelope.",
    },
    { name: "delay", unit: "s", derived: "4 widths", min: 0, help: "Time of the first pulse's middle." },
    { name: "period", unit: "s", derived: "one pulse only", above: 0, help: "Time from pulse to pulse." },
    { name: "chirp", unit: "", default: 0, help: "Above 0, the frequency rises through the pulse." },
    ...CARRIER,
  ]),
  ...emitter(line("M-15 9C-4 9-5-11 0-11S4 9 15 9")),
  activity(settings, refuse) {
    const width = settings.real("width");
    const period = settings.given("period") ? settings.real("period") : 0;
    if (period > 0 && period < width) refuse("has a period that is shorter than its width.", "period");
    const delay = settings.given("delay") ? settings.real("delay") : 4 * width;
    const pulse = { shape: settings.text("shape"), width, delay, period, chirp: settings.real("chirp") };
    return { ...light(settings, refuse), pulse };
  },
};
