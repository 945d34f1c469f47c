// All that a 3D solve decides before it takes a step. It is quick to make, and each thread makes its own.
import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { type Problem, quote, warning } from "../../design/problem.ts";
import type { Layout } from "../../layout/resolve.ts";
import type { Complex } from "../../numerics/complex.ts";
import { findBlockedLeads } from "../wave/plane/leads.ts";
import { permittivityAlong } from "../wave/plane/plane.ts";
import { type DeviceDesign, type DeviceRequest, readDevice } from "../wave/request.ts";
import { AXES } from "../wave/settings.ts";
import { type Dispersion, fitDispersion, longestStep } from "./dispersion.ts";
import { type Domain, chooseDomain } from "./domain.ts";
import { sizesOf } from "./lines.ts";
import { type Site, placePorts, squareUp } from "./ports.ts";
import { FDTD_DEFAULTS, type FdtdSettings } from "./settings.ts";
import { type Slab, boxAround, checkMirrors, slabsOf, solidsIn } from "./slabs.ts";

/** A Gaussian pulse. Times are in µm of light travel, and frequencies in rad/µm. */
export interface Timing {
  centre: number;
  halfBand: number;
  /** The standard deviation of its envelope. */
  width: number;
  /** It peaks at half of this. */
  duration: number;
  step: number;
  /** The steps from one reading of the fields to the next. */
  stride: number;
  /** When a device that does not ring will have fallen dark. */
  expected: number;
  limit: number;
  threshold: number;
}

export interface Model {
  request: DeviceRequest;
  /** With the bends that lead its slanting ports on. */
  layout: Layout;
  domain: Domain;
  /** The background is first. */
  materials: string[];
  /** For each material, along x, y and z. */
  dispersions: Dispersion[][];
  slabs: Slab[];
  sites: Site[];
  timing: Timing;
  problems: Problem[];
}

/** The least share of the frequency, to either side, over which materials are fitted. It keeps their slope. */
const FITTED = 0.03;
/** A shorter pulse would hold much light that is not wanted, and that may linger. */
const LEAST_SPREAD = 0.08;
const WIDTHS = 9;
const CROSSINGS = 30;
const MOST_STEPS = 1e7;
/** The group index of a guide, as a multiple of the index of its core. */
const SLOWNESS = 1.25;

export const frequencyOf = (wavelength: number): number => (2 * Math.PI) / wavelength;

function fitMaterial(name: string, request: DeviceRequest, problems: Problem[]): Dispersion[] {
  const { band, figures, analysis } = request;
  const material = request.material(name);
  const middle = (band.shortest + band.longest) / 2;
  const shortest = Math.max(material.range[0], Math.min(band.shortest, middle * (1 - FITTED)));
  const longest = Math.min(material.range[1], Math.max(band.longest, middle * (1 + FITTED)));
  const along = (axis: number, k: number): Complex => {
    const value = permittivityAlong(material, AXES, (2 * Math.PI) / k)[axis];
    if (value.im < -1e-9)
      figures.fail(`material ${quote(name)} has gain, which the 3D solver cannot follow.`);
    return value;
  };
  const [low, high] = [frequencyOf(longest), frequencyOf(shortest)];
  const known = new Map<string, Dispersion>();
  const fits = AXES.map((_, axis) => {
    const key = JSON.stringify([low, (low + high) / 2, high].map((k) => along(axis, k)));
    if (!known.has(key))
      known.set(
        key,
        fitDispersion((k) => along(axis, k), low, high),
      );
    return known.get(key)!;
  });
  if (fits.some(({ misfit }) => misfit > 3)) {
    const message = `Analysis ${quote(analysis)}: no passive model follows material ${quote(name)} closely from ${formatNumber(shortest, 4)} to ${formatNumber(longest, 4)} µm, so its index is only approximate. Narrow the band.`;
    problems.push(warning("material-fit", message, { analysis, material: name }));
  }
  return fits;
}

function chooseTiming(
  settings: FdtdSettings,
  request: DeviceRequest,
  domain: Domain,
  fits: Dispersion[],
): Timing {
  const { band, figures } = request;
  const [low, high] = [frequencyOf(band.longest), frequencyOf(band.shortest)];
  const [centre, halfBand] = [(low + high) / 2, (high - low) / 2];
  const spread = Math.max(LEAST_SPREAD * centre, halfBand / 1.5);
  const curl = domain.axes.reduce(
    (sum, { lines }) => sum + sizesOf(lines).reduce((a, b) => Math.min(a, b)) ** -2,
    0,
  );
  const courant = figures.number(settings.courant ?? FDTD_DEFAULTS.courant, "", "courant", 0.01, 1);
  const step = courant * Math.min(...fits.map((fit) => longestStep(fit, curl)));
  const duration = 2 * step * Math.ceil(WIDTHS / spread / step / 2);
  const [length, breadth] = domain.spans.map(([from, to]) => to - from);
  const crossing = SLOWNESS * domain.highestIndex * Math.hypot(length, breadth);
  const threshold = figures.number(settings.decay ?? FDTD_DEFAULTS.decay, "", "decay", 0, 0.1);
  let limit = duration + CROSSINGS * crossing;
  if (settings.run_time !== undefined) {
    limit = C0 * figures.number(settings.run_time, "s", "run_time");
    const inPs = (time: number): string => `${formatNumber((1e12 * time) / C0, 3)} ps`;
    if (limit < duration || limit > MOST_STEPS * step) {
      const range = `from ${inPs(duration)}, the length of the pulse, to ${inPs(MOST_STEPS * step)}`;
      figures.fail(`run_time is ${inPs(limit)}, and must be ${range}.`, "run_time", "out-of-range");
    }
  }
  return {
    centre,
    halfBand,
    width: 1 / spread,
    duration,
    step,
    // Nothing that the pulse holds may alias into the band.
    stride: Math.max(1, Math.floor((2 * Math.PI) / (high + centre + 6 * spread) / step)),
    expected: threshold > 0 ? Math.min(limit, duration + crossing) : limit,
    limit,
    threshold,
  };
}

export function buildModel(
  design: DeviceDesign,
  settings: FdtdSettings,
  analysis: string,
  layOut = chooseDomain,
): Model {
  const request = readDevice(design, settings, analysis);
  if (request.band.longest > 2 * request.band.shortest) {
    request.figures.fail("one pulse covers at most an octave. Narrow the band.", "wavelength");
  }
  const { squared, added, problems } = squareUp(request);
  const domain = layOut(squared);
  const sites = placePorts(squared, domain, added);
  const solids = solidsIn(domain, squared);
  const { layout } = squared;
  problems.push(...findBlockedLeads(layout, boxAround(domain.spans[0], domain.spans[1]), request));
  const materials = [...new Set([request.layout.technology.background, ...solids.map((s) => s.material)])];
  const dispersions = materials.map((name) => fitMaterial(name, request, problems));
  const slabs = slabsOf(solids, materials, domain);
  checkMirrors(slabs, materials, domain, request);
  const timing = chooseTiming(settings, request, domain, dispersions.flat());
  return { request, layout, domain, materials, dispersions, slabs, sites, timing, problems };
}
