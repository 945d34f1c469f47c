import type { Network } from "../../circuit/network.ts";
import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { bandOf, centreOf } from "../../design/band.ts";
import { type GridSettings, makeGrid, rangeSchema } from "../../design/grid.ts";
import { splitElement } from "../../design/names.ts";
import { type Problem, fail, note, problemsOf, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import type { Measurement } from "../../formats/measurement/index.ts";
import { litChannels, loadMeasurement } from "../../formats/measurement/stored.ts";
import { extent } from "../../numerics/order.ts";
import { type Response, prepareResponse } from "../response.ts";
import type { Path } from "./model.ts";
import { featuresOf, toTrace } from "./sample.ts";
import { type FitSettings, MOST_MATCHED } from "./settings.ts";

interface Pair extends Path {
  channel: string;
  element: string;
  power: Float64Array;
}

/** What a fit compares, with every name in its settings checked. */
export interface Setup {
  measurement: string;
  wavelength: Float64Array;
  pairs: Pair[];
  /** Another pairing of channels, when the one guessed is no likelier, as for the outputs of an MZI. */
  otherPairing?: Record<string, string>;
  /** The circuit as it is given, and the S elements that it has. */
  network: Network;
  elements: string[];
  /** The reference frequency of parts that set none. */
  centre: number;
  problems: Problem[];
}

const PROBED_POINTS = 257;

function measurementName(
  { measurements = {} }: Design,
  settings: Pick<FitSettings, "measurement">,
  analysis: string,
): string {
  const names = Object.keys(measurements);
  if (settings.measurement !== undefined || names.length === 1) return settings.measurement ?? names[0];
  const remedy =
    names.length === 0
      ? "Add a measured spectrum to the design."
      : `Set "measurement" to one of: ${names.join(", ")}.`;
  return fail("no-measurement", `Analysis ${quote(analysis)} needs a measurement to fit to. ${remedy}`, {
    analysis,
  });
}

function inWindow(
  design: Design,
  { wavelength, channels }: Measurement,
  window: FitSettings["window"],
  analysis: string,
): Measurement {
  const place = { analysis, setting: "window" };
  const scope = new Scope(design.parameters);
  const read = (end: "start" | "stop", otherwise: number): number =>
    window?.[end] === undefined
      ? otherwise
      : scope.number(window[end], "µm", `Analysis ${quote(analysis)}, window ${end}`, place);
  const { low, high } = extent([read("start", 0), read("stop", Infinity)]);
  const first = wavelength.findIndex((value) => value >= low - 1e-12);
  const last = wavelength.findLastIndex((value) => value <= high + 1e-12);
  if (first < 0 || !(wavelength[last] > wavelength[first])) {
    const measured = [wavelength[0], wavelength[wavelength.length - 1]]
      .map((value) => formatNumber(value))
      .join(" to ");
    fail(
      "window",
      `Analysis ${quote(analysis)}: the window holds none of the measurement, which covers ${measured} µm.`,
      place,
    );
  }
  const cut = (values: Float64Array): Float64Array => values.slice(first, last + 1);
  return {
    wavelength: cut(wavelength),
    channels: channels.map(({ name, power }) => ({ name, power: cut(power) })),
  };
}

/** The centre of the design's own spectrum, so that fitted indices mean the same there. */
function centreOfSpectrum(design: Design): number | undefined {
  const entry = Object.values(design.analyses).find(({ type }) => type === "spectrum");
  const [wavelength, frequency] = [entry?.wavelength, entry?.frequency].map(
    (range) => rangeSchema.safeParse(range).data,
  );
  try {
    return centreOf(bandOf(makeGrid({ wavelength, frequency }, new Scope(design.parameters)).frequency));
  } catch (caught) {
    problemsOf(caught);
    return undefined;
  }
}

const mean = (values: Float64Array): number => {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.reduce((a, b) => a + b, 0) / known.length;
};

/** Whether what stands out from a trace's trend are peaks, as at a drop port, and not dips. */
function hasPeaks(wavelength: Float64Array, levels: Float64Array): boolean {
  const [features] = featuresOf({
    frequency: wavelength.map((value) => C0 / value),
    traces: [toTrace(levels)],
  });
  return features.reduce((sum, value) => sum + value ** 3, 0) > 0;
}

/**
 * Pairs the channels that hold light with the first input's transmissions, the brightest with the brightest.
 * A channel by itself has no other to be brighter than, so its shape decides.
 */
function pairByPower(
  { wavelength, channels }: Measurement,
  { solver, network, names, grid }: Response,
): { guess: Record<string, string>; other?: Record<string, string> } {
  const { values } = solver.solve(grid.frequency);
  const input = solver.elements[0]?.input;
  const elements = names
    .map((name, k) => {
      const powers = values[k].re.map((re, i) => re ** 2 + values[k].im[i] ** 2);
      return { name, ...solver.elements[k], powers, power: mean(powers) };
    })
    .filter(
      (one) =>
        one.input === input &&
        one.power > 0 &&
        network.outputs[one.output].name !== network.inputs[input].name,
    )
    .sort((a, b) => b.power - a.power);
  const lit = litChannels(channels)
    .map(({ name, power }) => ({
      name,
      levels: power,
      power: mean(power.map((level) => 10 ** (level / 10))),
    }))
    .sort((a, b) => b.power - a.power);
  if (lit.length === 1 && hasPeaks(wavelength, lit[0].levels)) {
    const peaked = elements.find(({ powers }) =>
      hasPeaks(
        grid.wavelength,
        powers.map((power) => 10 * Math.log10(power + 1e-15)),
      ),
    );
    if (peaked) return { guess: { [lit[0].name]: peaked.name } };
  }
  const pairWith = (order: typeof elements): Record<string, string> =>
    Object.fromEntries(
      lit.slice(0, Math.min(order.length, MOST_MATCHED)).map(({ name }, k) => [name, order[k].name]),
    );
  const [first, second, ...rest] = elements;
  const isClose = elements.length > 1 && 2 * second.power > first.power;
  return { guess: pairWith(elements), other: isClose ? pairWith([second, first, ...rest]) : undefined };
}

export function setUp(
  design: Design,
  settings: Pick<FitSettings, "measurement" | "channels" | "window">,
  analysis: string,
): Setup {
  const name = measurementName(design, settings, analysis);
  const measurement = inWindow(design, loadMeasurement(design, name), settings.window, analysis);
  const { wavelength } = measurement;
  const [start, stop] = [wavelength[0], wavelength[wavelength.length - 1]];
  const centre = centreOfSpectrum(design) ?? (C0 / start + C0 / stop) / 2;
  const grid: GridSettings = { wavelength: { start, stop, points: PROBED_POINTS } };
  const response = prepareResponse(design, grid, analysis, { centre });
  const refuse = (fault: string): never =>
    fail("channels", `Analysis ${quote(analysis)}: ${fault}`, { analysis, setting: "channels" });

  const { guess, other } = settings.channels
    ? { guess: settings.channels }
    : pairByPower(measurement, response);
  const pairs = Object.entries(guess).map(([channel, written]) => {
    const { power } =
      measurement.channels.find((one) => one.name === channel) ??
      refuse(
        `${quote(name)} has no channel ${quote(channel)}.${suggest(
          channel,
          measurement.channels.map((one) => one.name),
        )}`,
      );
    if (power.every(Number.isNaN)) refuse(`channel ${quote(channel)} has no value in the window.`);
    const path = splitElement(written) ?? refuse(`${quote(written)} is not an S element, such as "in->out".`);
    const element = `${path.from}->${path.to}`;
    if (!response.names.includes(element))
      refuse(`no light takes the path ${quote(element)}.${suggest(element, response.names)}`);
    return { channel, element, power, ...path };
  });
  if (pairs.length === 0)
    refuse("no light passes from one external port to another, so there is nothing to fit.");
  const guessed = `Channels were paired by their power: ${pairs.map(({ channel, element }) => `${channel} with ${element}`).join(", ")}.`;
  return {
    measurement: name,
    wavelength,
    pairs,
    otherPairing: other,
    network: response.network,
    elements: response.names,
    centre,
    problems: settings.channels ? [] : [note("paired", guessed, { analysis })],
  };
}
