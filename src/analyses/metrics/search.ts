import { C0 } from "../../design/constants.ts";
import { type Band, centreOf, describeBand } from "../../design/band.ts";
import { DesignError } from "../../design/problem.ts";
import { overBudget } from "../refine.ts";
import { type Features, findFeatures } from "./features.ts";
import { type Meter, Unmeasurable } from "./meter.ts";
import type { Metric } from "./read.ts";
import { findBase } from "./shape.ts";

/** One resonance among its neighbours. */
export interface Resonance {
  features: Features;
  k: number;
}

const NARROWING = 8;
const WIDENING = 4;
/** The search never goes further from the window's centre than this share of its frequency. */
const FURTHEST = 0.75;
/** With more resonances than this in view, a wider view would show nothing new. */
const PLENTY = 50;

const clip = ({ low, high }: Band, limits: Band): Band => ({
  low: Math.max(low, limits.low),
  high: Math.min(high, limits.high),
});

const around = (centre: number, width: number): Band => ({
  low: centre - width / 2,
  high: centre + width / 2,
});

function describeAbsence({ trace, sign }: Features, metric: Metric, band: Band): string {
  if (trace.value.every((power) => power === 0)) return `no light takes the path ${metric.element}`;
  const kind = metric.sign === undefined ? "peak or dip" : sign > 0 ? "peak" : "dip";
  return `the power of ${metric.element} has no ${kind} from ${describeBand(band)}`;
}

/** The feature nearest in wavelength, and whether the band is wide enough to be sure of it and of its base. */
function findNearest(features: Features, near: number, band: Band): { k: number; sure: boolean } {
  const distance = (frequency: number): number => Math.abs(C0 / frequency - C0 / near);
  const distances = features.bumps.map(({ edges }) => distance((edges[0] + edges[1]) / 2));
  const k = distances.reduce((best, value, i) => (value < distances[best] ? i : best), 0);
  const { sign, bumps, trace } = features;
  const { index, cut } = findBase(features, k);
  const clear = !cut || (sign > 0 && trace.value[index] < trace.value[bumps[k].tip] / 10);
  return { k, sure: clear && distances[k] <= Math.min(distance(band.low), distance(band.high)) };
}

/** The widest band about `near` that the budget can resolve. */
async function narrowToBudget(meter: Meter, metric: Metric, band: Band, near: number): Promise<Band> {
  let narrowed = band;
  for (let width = band.high - band.low; !(await meter.tryTrace(metric.element, narrowed));) {
    width /= NARROWING;
    if (width < 1e-9 * near) throw new Unmeasurable(overBudget(narrowed, meter.budget));
    narrowed = clip(around(near, width), band);
  }
  if (narrowed !== band)
    metric.warn(`${overBudget(band, meter.budget)}, so only ${describeBand(narrowed)} was searched`);
  return narrowed;
}

/** Beyond the window a part may refuse its settings, which ends the search and is no fault of the design. */
async function tryFeatures(meter: Meter, metric: Metric, band: Band): Promise<Features | undefined> {
  try {
    const trace = await meter.tryTrace(metric.element, band);
    return trace && findFeatures(trace, metric);
  } catch (caught) {
    if (caught instanceof DesignError) return undefined;
    throw caught;
  }
}

/**
 * Reads something from the resonance nearest the metric's `near`. Unless the metric has a band of its own, the
 * search widens past the window while the resonance or what `read` needs of it may lie outside.
 * `inView` says whether it has all that it would like; if it never has, the first reading stands.
 */
export async function readNearest<T>(
  meter: Meter,
  metric: Metric,
  read: (resonance: Resonance) => Promise<T>,
  inView: (resonance: Resonance) => boolean = () => true,
): Promise<T> {
  const window = metric.band ?? meter.response.band;
  const near = metric.near ?? 2 / (1 / window.low + 1 / window.high);
  meter.requireModels(near);
  const centre = centreOf(window);
  const furthest = metric.band ?? clip(around(centre, 2 * FURTHEST * centre), meter.limits);
  const inWindow = near >= window.low && near <= window.high && window.low < window.high;
  const first = inWindow
    ? window
    : clip(around(near, Math.max(window.high - window.low, near / 1e3)), metric.band ?? meter.limits);
  let band = await narrowToBudget(meter, metric, first, near);
  let features: Features | undefined = findFeatures(await meter.trace(metric.element, band), metric);
  let [fallback, failure]: [{ value: T }?, Unmeasurable?] = [];
  let absence = "";
  while (features) {
    absence = describeAbsence(features, metric, band);
    if (features.bumps.length > 0) {
      const { k, sure } = findNearest(features, near, band);
      try {
        const value = await read({ features, k });
        if (sure && inView({ features, k })) return value;
        fallback ??= { value };
      } catch (caught) {
        if (!(caught instanceof Unmeasurable)) throw caught;
        failure ??= caught;
      }
      if (features.bumps.length > PLENTY && sure) break;
    }
    const wider = clip(around(centreOf(band), WIDENING * (band.high - band.low)), furthest);
    if (wider.low > band.low || wider.high < band.high || wider.high - wider.low <= band.high - band.low)
      break;
    band = wider;
    features = await tryFeatures(meter, metric, band);
  }
  if (fallback) return fallback.value;
  throw failure ?? new Unmeasurable(absence);
}
