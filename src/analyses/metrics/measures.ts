import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { type Sign, type Trace, turningPoints } from "./bumps.ts";
import { findFeatures, findPeriod } from "./features.ts";
import { type Meter, Unmeasurable } from "./meter.ts";
import { type Point, type Signal, findCrossings, findExtrema } from "./polish.ts";
import type { Metric } from "./read.ts";
import type { MeasureName } from "./schema.ts";
import { type Resonance, readNearest } from "./search.ts";
import { bracketLevel, findBase, polishBase, polishCentres, polishTips } from "./shape.ts";

/** What a measure finds, before it is put in the metric's unit. */
export interface Reading {
  /** A frequency or a width in Hz, a ratio of powers, or a plain number. */
  value: number | number[];
  /** The frequency at which a width is turned into wavelength. */
  centre?: number;
  /** What to draw on the plot of power. */
  points: Point[];
  span?: [Point, Point];
}

type Measure = (meter: Meter, metric: Metric) => Promise<Reading>;

/** No light at all reads as −300 dB, so that every ratio is a finite number. */
const DARK = 1e-30;
const ratioOf = (above: number, below: number): number => Math.max(above, DARK) / Math.max(below, DARK);
const nanometres = (frequency: number): string => `${formatNumber((1e3 * C0) / frequency, 7)} nm`;

const pointAt = async (signal: Signal, frequency: number): Promise<Point> => ({
  frequency,
  value: (await signal(Float64Array.of(frequency)))[0],
});

const upright = (top: Point, other: number): [Point, Point] => [top, { ...top, value: other }];

/** A measure of the resonance nearest `near`. */
const ofResonance =
  (
    read: (signal: Signal, resonance: Resonance, metric: Metric) => Promise<Reading>,
    inView?: (resonance: Resonance) => boolean,
  ): Measure =>
  (meter, metric) =>
    readNearest(meter, metric, (found) => read(meter.power(metric.element), found, metric), inView);

async function readWidth(signal: Signal, { features, k }: Resonance, metric: Metric): Promise<Reading> {
  const [tip] = await polishTips(signal, features, [k]);
  let level = tip.value * (metric.level ?? 0.5);
  if (features.sign < 0) {
    const shoulder = await polishBase(signal, features, k);
    level = metric.level === undefined ? (shoulder + tip.value) / 2 : shoulder * metric.level;
  }
  const brackets = bracketLevel(features, k, tip, level);
  if (!brackets) {
    const depth = `${formatNumber(-10 * Math.log10(metric.level ?? 0.5), 2)} dB`;
    const fault =
      features.sign > 0
        ? `does not fall by ${depth} on both sides`
        : tip.value >= level
          ? `is less than ${depth} deep`
          : "does not recover on both sides";
    throw new Unmeasurable(
      `the ${features.sign > 0 ? "peak" : "dip"} at ${nanometres(tip.frequency)} ${fault}`,
    );
  }
  const [low, high] = await findCrossings(
    signal,
    brackets.map((bracket) => ({ bracket, level })),
  );
  return {
    value: high - low,
    centre: Math.sqrt(low * high),
    points: [],
    span: [
      { frequency: high, value: level },
      { frequency: low, value: level },
    ],
  };
}

async function readSpacing(signal: Signal, { features, k }: Resonance): Promise<Reading> {
  const [below, above] = findPeriod(features, k) ?? [k - 1, k + 1];
  const which = [below, k, above].filter((n) => features.bumps[n]);
  const points = await polishCentres(signal, features, which);
  const middle = points[which.indexOf(k)];
  if (which.length === 1)
    throw new Unmeasurable(`the resonance at ${nanometres(middle.frequency)} has no neighbour`);
  const spacings = points.slice(1).map(({ frequency }, n) => frequency - points[n].frequency);
  if (Math.max(...spacings) > 1.5 * Math.min(...spacings))
    throw new Unmeasurable(`the resonances around ${nanometres(middle.frequency)} are not evenly spaced`);
  const neighbour = points[k > 0 ? 0 : 1];
  return {
    value: spacings.reduce((a, b) => a + b) / spacings.length,
    centre: middle.frequency,
    points: [middle, neighbour],
    span: [middle, { ...neighbour, value: middle.value }],
  };
}

/** The most turning points that are polished in a search for the highest or lowest. */
const RIVALS = 2000;

async function findExtreme(signal: Signal, trace: Omit<Trace, "logDeterminant">, sign: Sign): Promise<Point> {
  const y = (i: number): number => sign * trace.value[i];
  const rivals = turningPoints(trace.value)
    .filter((i, t, turns) => !(y(turns[t - 1]) > y(i) || y(turns[t + 1]) > y(i)))
    .sort((a, b) => y(b) - y(a))
    .slice(0, RIVALS);
  const points = await findExtrema(signal, trace, rivals, sign);
  return points.reduce((best, point) => (sign * point.value > sign * best.value ? point : best));
}

const traceOf = (meter: Meter, metric: Metric, element = metric.element): Promise<Trace> =>
  meter.trace(element, metric.band ?? meter.response.band);

const extremeOf = async (meter: Meter, metric: Metric, sign: Sign): Promise<Point> =>
  findExtreme(meter.power(metric.element), await traceOf(meter, metric), sign);

const powerReading = (point: Point): Reading => ({ value: ratioOf(point.value, 1), points: [point] });

/** The top, or the middle, of the peak nearest `near`. */
const readPeak = (meter: Meter, metric: Metric, polish: typeof polishTips): Promise<Point> =>
  readNearest(
    meter,
    { ...metric, sign: 1 },
    async ({ features, k }) => (await polish(meter.power(metric.element), features, [k]))[0],
  );

/** Where the unwanted path is strongest beside the wanted one. */
async function findWorstCrosstalk(meter: Meter, metric: Metric, against: string): Promise<number> {
  const divide = (above: Float64Array, below: Float64Array): Float64Array =>
    above.map((power, i) => ratioOf(power, below[i]));
  const [wanted, unwanted] = [await traceOf(meter, metric), await traceOf(meter, metric, against)];
  // The reciprocal is smooth where the wanted path has a null.
  const signal: Signal = async (frequency) =>
    divide(await meter.power(metric.element)(frequency), await meter.power(against)(frequency));
  const trace = { frequency: wanted.frequency, value: divide(wanted.value, unwanted.value) };
  return (await findExtreme(signal, trace, -1)).frequency;
}

export const MEASURE: Readonly<Record<MeasureName, Measure>> = {
  async resonances(meter, metric) {
    const features = findFeatures(await traceOf(meter, metric), metric);
    const points = await polishCentres(meter.power(metric.element), features, [...features.bumps.keys()]);
    points.reverse();
    return { value: points.map(({ frequency }) => frequency), points };
  },

  resonance: ofResonance(async (signal, { features, k }) => {
    const points = await polishCentres(signal, features, [k]);
    return { value: points[0].frequency, points };
  }),

  fsr: ofResonance(readSpacing, ({ features, k }) => findPeriod(features, k) !== undefined),

  q_loaded: ofResonance(async (signal, resonance, metric) => {
    const width = await readWidth(signal, resonance, metric);
    const [high, low] = width.span!.map(({ frequency }) => frequency);
    return { ...width, value: (high + low) / 2 / (high - low) };
  }),

  bandwidth: ofResonance(readWidth),

  extinction: ofResonance(
    async (signal, { features, k }) => {
      const [[tip], base] = [await polishTips(signal, features, [k]), await polishBase(signal, features, k)];
      return {
        value: ratioOf(tip.value, base) ** features.sign,
        points: [],
        span: upright(tip, base),
      };
    },
    ({ features, k }) => !findBase(features, k).cut,
  ),

  async insertion_loss(meter, metric) {
    const top =
      metric.near === undefined
        ? await extremeOf(meter, metric, 1)
        : await readPeak(meter, metric, polishTips);
    return { value: ratioOf(1, top.value), points: [top] };
  },

  async crosstalk(meter, metric) {
    const against = metric.against!;
    const frequency =
      metric.at ??
      (metric.near === undefined
        ? await findWorstCrosstalk(meter, metric, against)
        : (await readPeak(meter, metric, polishCentres)).frequency);
    meter.requireModels(frequency);
    const wanted = await pointAt(meter.power(metric.element), frequency);
    const unwanted = await pointAt(meter.power(against), frequency);
    if (wanted.value === 0) throw new Unmeasurable(`no light takes the path ${metric.element}`);
    return { value: ratioOf(unwanted.value, wanted.value), points: [], span: [wanted, unwanted] };
  },

  async power(meter, metric) {
    meter.requireModels(metric.at!);
    return powerReading(await pointAt(meter.power(metric.element), metric.at!));
  },

  min_power: async (meter, metric) => powerReading(await extremeOf(meter, metric, -1)),
  max_power: async (meter, metric) => powerReading(await extremeOf(meter, metric, 1)),

  async ripple(meter, metric) {
    const [top, bottom] = [await extremeOf(meter, metric, 1), await extremeOf(meter, metric, -1)];
    return {
      value: ratioOf(top.value, bottom.value),
      points: [top, bottom],
      span: upright(top, bottom.value),
    };
  },
};
