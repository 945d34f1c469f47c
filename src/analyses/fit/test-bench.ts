import { C0 } from "../../design/constants.ts";
import { linspace } from "../../design/grid.ts";
import type { Design, RawSettings } from "../../design/schema.ts";
import { storeMeasurement } from "../../formats/measurement/stored.ts";
import { randomStream } from "../../numerics/random.ts";
import { createContext } from "../context.ts";
import type { RunOptions } from "../types.ts";
import { fit } from "./fit.ts";
import type { FitResult } from "./result.ts";
import { fitSchema } from "./settings.ts";

/** For tests: designs, and measurements made from textbook formulas that owe nothing to the solver. */

const CENTRE = 1.55;
const base = { version: 1 as const, name: "Test", parameters: {}, connections: {}, analyses: {} };
const reference = { reference_frequency: C0 / CENTRE };

export function ringDesign(settings: RawSettings): Design {
  const ports = { in: "ring,P0", through: "ring,P1", ...("kappa2" in settings ? { drop: "ring,P2" } : {}) };
  return {
    ...base,
    instances: { ring: { component: "ring", settings: { ...reference, ...settings } } },
    ports,
  };
}

/** The parameters are dL, neff, ng, loss, D and split. */
export function mziDesign(parameters: Record<string, number>): Design {
  const guide = { ...reference, n_eff: "neff", n_group: "ng", propagation_loss: "loss", dispersion: "D" };
  return {
    ...base,
    parameters: { neff: 2.44, ng: 4.18, loss: 0, D: 0, split: 0.5, ...parameters },
    instances: {
      a: { component: "coupler", settings: { coupling: "split" } },
      long: { component: "waveguide", settings: { ...guide, length: "200 + dL" } },
      short: { component: "waveguide", settings: { ...guide, length: 200 } },
      b: { component: "coupler", settings: { coupling: "split" } },
    },
    connections: { "a,P2": "long,P0", "a,P3": "short,P0", "long,P1": "b,P0", "short,P1": "b,P1" },
    ports: { in: "a,P0", bar: "b,P2", cross: "b,P3" },
  };
}

interface Guide {
  length: number;
  n_eff: number;
  n_group: number;
  /** In dB/µm. */
  loss: number;
  /** In s/µm². */
  dispersion?: number;
}

type Spectrum = (wavelength: number) => number;

/** With n(λ) to second order: n′ = (n_eff − n_group)/λ₀ and n″ = −cD/λ₀. */
function phaseOf({ length, n_eff, n_group, dispersion = 0 }: Guide, wavelength: number): number {
  const offset = wavelength - CENTRE;
  const index =
    n_eff + ((n_eff - n_group) * offset) / CENTRE - (C0 * dispersion * offset ** 2) / (2 * CENTRE);
  return (2 * Math.PI * index * length) / wavelength;
}

export function ringPowers(guide: Guide, kappa1: number, kappa2 = 0): { through: Spectrum; drop: Spectrum } {
  const a = 10 ** ((-guide.loss * guide.length) / 20);
  const [r1, r2] = [Math.sqrt(1 - kappa1 ** 2), Math.sqrt(1 - kappa2 ** 2)];
  const beat = (wavelength: number): number => 2 * r1 * r2 * a * Math.cos(phaseOf(guide, wavelength));
  const denominator = (wavelength: number): number => 1 + (r1 * r2 * a) ** 2 - beat(wavelength);
  return {
    through: (wavelength) => (r1 ** 2 + (r2 * a) ** 2 - beat(wavelength)) / denominator(wavelength),
    drop: (wavelength) => ((kappa1 * kappa2) ** 2 * a) / denominator(wavelength),
  };
}

/** `guide` is the length by which the arms differ. */
export function mziPowers(guide: Guide, split: number): { bar: Spectrum; cross: Spectrum } {
  const a = 10 ** ((-guide.loss * guide.length) / 20);
  const beat = (wavelength: number): number =>
    2 * a * split * (1 - split) * Math.cos(phaseOf(guide, wavelength));
  return {
    bar: (wavelength) => (a * (1 - split)) ** 2 + split ** 2 - beat(wavelength),
    cross: (wavelength) => split * (1 - split) * (1 + a * a) + beat(wavelength),
  };
}

/** Levels are in dB. */
interface Sweep {
  start?: number;
  stop?: number;
  points?: number;
  noise?: number;
  ripple?: number;
  floor?: number;
  seed?: number;
}

export const gratingEnvelope = (wavelength: number): number => -14 - 12 * ((wavelength - 1.547) / 0.045) ** 2;

export function withSweep(design: Design, spectra: Record<string, Spectrum>, sweep: Sweep = {}): Design {
  const {
    start = 1.52,
    stop = 1.58,
    points = 1501,
    noise = 0.05,
    ripple = 0,
    floor = -Infinity,
    seed = 1,
  } = sweep;
  const random = randomStream(seed, "sweep");
  const wavelength = linspace(start, stop, points);
  const channels = Object.entries(spectra).map(([name, spectrum]) => ({
    name,
    power: wavelength.map((at) => {
      const light = spectrum(at) * 10 ** ((gratingEnvelope(at) + ripple * Math.sin(at * 9000)) / 10);
      return 10 * Math.log10(light + 10 ** (floor / 10)) + random.normal(0, noise);
    }),
  }));
  return { ...design, measurements: { sweep: storeMeasurement({ wavelength, channels }) } };
}

export function runFit(
  design: Design,
  targets?: string[],
  settings: object = {},
  options?: RunOptions,
): Promise<FitResult> {
  const vary = targets && Object.fromEntries(targets.map((target) => [target, {}]));
  return fit.run(design, fitSchema.parse({ type: "fit", vary, ...settings }), createContext("fit", options));
}
