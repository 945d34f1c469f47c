import { buildNetwork } from "../../circuit/network.ts";
import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { bandOf, centreOf } from "../../design/band.ts";
import { formatCount } from "../../design/limits.ts";
import { fail, quote, throwIfErrors, warning } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { extent } from "../../numerics/order.ts";
import { randomStream } from "../../numerics/random.ts";
import { withSolves } from "../device/with-solves.ts";
import type { Analysis, Progress, RunContext } from "../types.ts";
import { findInterference } from "./cycles.ts";
import { STATUS_WORDS, describeValue, formatFitted } from "./format.ts";
import { Model } from "./model.ts";
import type { Bench } from "./objective.ts";
import { measuredDelays } from "./periods.ts";
import { type Plan, planFit } from "./plan.ts";
import { type FitResult, resultOf } from "./result.ts";
import { type Sample, peakOf, toTrace } from "./sample.ts";
import { search } from "./search.ts";
import { type FitSettings, fitSchema } from "./settings.ts";
import type { Setup } from "./setup.ts";
import { spreadsOf } from "./statistics.ts";
import { findUnknowns, startPosition } from "./unknowns.ts";

/** Measured values times unknowns, which is the size of the Jacobian. */
const MOST_DERIVATIVES = 3e7;

/** The lowest level that a few points together reach, in dB. */
function lowestLevel(power: Float64Array): number {
  const known = power.filter((level) => !Number.isNaN(level));
  return extent(known.map((_, i) => Math.max(...known.subarray(i, i + 3)))).low;
}

/**
 * A floor lies under its channel's readings, and the detectors of one set-up have much the same one. Left free,
 * it would stand in for a shallow dip or for the envelope's tail.
 */
function highestFloors(pairs: Setup["pairs"]): number[] {
  const lows = pairs.map(({ power }) => lowestLevel(power));
  return lows.map((low) => 10 ** (Math.min(low + 3, Math.min(...lows) + 10) / 10));
}

function checkSize({ pairs }: Setup, varied: number, { envelope, degree }: Bench, analysis: string): void {
  const values = pairs.reduce(
    (sum, { power }) => sum + power.filter((level) => !Number.isNaN(level)).length,
    0,
  );
  const unknowns = varied + pairs.length * (envelope === "none" ? 1 : degree + 2);
  const size = `Analysis ${quote(analysis)} has ${formatCount(values)} measured values for ${unknowns} unknowns, counting the envelope's`;
  if (values <= unknowns) fail("window", `${size}, which is too few. Widen the window.`, { analysis });
  if (values * unknowns <= MOST_DERIVATIVES) return;
  fail(
    "too-large",
    `${size}, and their product may be at most ${formatCount(MOST_DERIVATIVES)}. Narrow the window, or match fewer channels.`,
    { analysis },
  );
}

/** The usual cause of a poor fit is a length so wrong that no index makes up for it. */
function compareFringes(model: Model, sample: Sample): string | undefined {
  const own = findInterference(model, startPosition(model.unknowns)).cycles.at(0)?.delay;
  const measured = own && measuredDelays(sample, own / 30, 30 * own, 1).at(0);
  if (!own || !measured || Math.abs(Math.log(measured / own)) < 0.3) return undefined;
  const spacing = (delay: number): string => formatNumber((1e3 * C0) / centreOf(model.band) ** 2 / delay, 3);
  return `The measured fringes are about ${spacing(measured)} nm apart and the circuit's ${spacing(own)} nm, so its path length looks ${formatNumber(measured > own ? measured / own : own / measured, 3)} times too ${measured > own ? "short" : "long"}. Correct it, or vary it in place of the group index.`;
}

async function fitPlan(
  design: Design,
  setup: Plan,
  settings: FitSettings,
  context: RunContext,
): Promise<FitResult> {
  const { pairs, centre, vary, envelope, degree } = setup;
  const unknowns = findUnknowns(design, vary, centre, context.name);
  const { noise_floor: floor = "auto" } = settings;
  const sample = {
    frequency: setup.wavelength.map((wavelength) => C0 / wavelength),
    traces: pairs.map(({ power }) => toTrace(power)),
  };
  const bench = {
    envelope,
    degree,
    peak: peakOf(sample),
    fitFloors: floor === "auto",
    highestFloors: highestFloors(pairs),
  };
  checkSize(setup, unknowns.length, bench, context.name);

  const band = bandOf(sample.frequency);
  let progress: Progress = { fraction: 0, message: "" };
  const report = (): Progress => {
    const told = progress;
    // A partial result is large, so it is sent once.
    progress = { fraction: told.fraction, message: told.message };
    return told;
  };
  const model = new Model(design, unknowns, pairs, band, centre, () => context.checkpoint(report));
  throwIfErrors(buildNetwork(model.designAt(startPosition(unknowns)), band, { centre }).problems);

  const outcome = await search(model, sample, {
    bench,
    floors: bench.highestFloors.map((most) =>
      floor === "auto" ? most / 20 : floor === "none" ? 0 : 10 ** (floor / 10),
    ),
    random: randomStream(settings.seed ?? 0, "fit"),
    async onStage(fraction, message, sofar) {
      const isWanted = sofar && sofar.best.cost < Infinity && context.options.onProgress;
      progress = {
        fraction,
        message,
        partial: isWanted ? await resultOf(setup, unknowns, sofar) : undefined,
      };
    },
  });
  if (!(outcome.best.cost < Infinity)) {
    fail(
      "fit",
      `Analysis ${quote(context.name)}: the circuit has no solution at the values tried. Narrow the bounds.`,
      { analysis: context.name },
    );
  }
  const spreads = await spreadsOf(outcome.objective, outcome.best);
  const ofCircuit = buildNetwork(model.designAt(outcome.best.position), band, { centre }).problems;
  return resultOf(setup, unknowns, outcome, {
    outcome,
    spreads,
    advice: compareFringes(model, sample),
    problems: [...setup.problems, ...ofCircuit],
  });
}

/** Another pairing of channels must leave less than this part of the residual to be preferred. */
const CLEARLY_BETTER = 0.9;

async function run(design: Design, settings: FitSettings, context: RunContext): Promise<FitResult> {
  const plan = await withSolves(context, () => planFit(design, settings, context.name));
  if (!plan.otherPairing) return fitPlan(design, plan, settings, context);
  const half = (done: number): RunContext => ({
    ...context,
    checkpoint: (report) =>
      context.checkpoint(() => {
        const progress = report();
        return { ...progress, fraction: done + progress.fraction / 2 };
      }),
  });
  const guessed = await fitPlan(design, plan, settings, half(0));
  const swapped = planFit(design, { ...settings, channels: plan.otherPairing }, context.name);
  const listed = swapped.pairs.map(({ channel, element }) => `${channel} with ${element}`).join(", ");
  swapped.problems.push(warning("paired", `The channels fit better paired the other way: ${listed}.`));
  const other = await fitPlan(design, swapped, settings, half(0.5));
  const residualOf = ({ metrics }: FitResult): number => metrics.residual_rms_db as number;
  return residualOf(other) < CLEARLY_BETTER * residualOf(guessed) ? other : guessed;
}

export const fit: Analysis<FitSettings, FitResult> = {
  type: "fit",
  title: "Fit to a measurement",
  schema: fitSchema,
  run,
  toJson: ({ measurement, wavelength, values, channels }) => ({
    measurement,
    values: Object.fromEntries(
      values.map(({ target, settings, ...fields }) => [
        target,
        { ...fields, settings: Object.fromEntries(settings) },
      ]),
    ),
    wavelength: [...wavelength],
    channels: Object.fromEntries(
      channels.map(({ channel, element, measured, fitted, envelope, noiseFloor, rms }) => [
        channel,
        {
          element,
          residual_rms_db: rms,
          noise_floor_db: noiseFloor,
          measured_db: Array.from(measured, (level) => (Number.isNaN(level) ? null : level)),
          fitted_db: [...fitted],
          envelope_db: [...envelope],
        },
      ]),
    ),
  }),
  summary: ({ measurement, values, channels }) => [
    {
      title: `Fit to ${measurement}`,
      columns: ["target", "start", "fitted ± 1σ", ""],
      rows: values.map((one) => [
        one.target,
        formatFitted(one.start, one.unit),
        describeValue(one),
        STATUS_WORDS[one.status],
      ]),
    },
    {
      columns: ["channel", "element", "residual (dB rms)", "noise floor (dB)"],
      rows: channels.map(({ channel, element, rms, noiseFloor }) => [
        channel,
        element,
        formatNumber(rms, 3),
        noiseFloor?.toFixed(1) ?? "none",
      ]),
    },
  ],
};
