import { buildNetwork } from "../../circuit/network.ts";
import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { bandOf, centreOf } from "../../design/grid.ts";
import { formatCount } from "../../design/limits.ts";
import { fail, quote, throwIfErrors } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { extent } from "../../numerics/order.ts";
import { randomStream } from "../../numerics/random.ts";
import type { Analysis, Progress, RunContext } from "../types.ts";
import { findInterference } from "./cycles.ts";
import { describeFitted } from "./format.ts";
import { Model } from "./model.ts";
import type { Bench } from "./objective.ts";
import { measuredDelays } from "./periods.ts";
import { planFit } from "./plan.ts";
import { type FitResult, resultOf } from "./result.ts";
import { type Sample, peakOf, toTrace } from "./sample.ts";
import { search } from "./search.ts";
import { DEFAULT_ENVELOPE_DEGREE, type FitSettings, fitSchema } from "./settings.ts";
import type { Setup } from "./setup.ts";
import { spreadsOf } from "./statistics.ts";
import { findUnknowns, startPosition } from "./unknowns.ts";

/** Measured values times unknowns, which is the size of the Jacobian. */
const MOST_DERIVATIVES = 3e7;

/** A first guess at a floor, as a linear power: somewhat under the lowest that a few points together reach. */
function guessFloor(power: Float64Array): number {
  const known = power.filter((level) => !Number.isNaN(level));
  const raised = known.map((_, i) => Math.max(...known.subarray(i, i + 3)));
  return 10 ** ((extent(raised).low - 10) / 10);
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

async function run(design: Design, settings: FitSettings, context: RunContext): Promise<FitResult> {
  const setup = planFit(design, settings, context.name);
  const { pairs, centre, vary, envelope } = setup;
  const unknowns = findUnknowns(design, vary, centre, context.name);
  const { envelope_degree: degree = DEFAULT_ENVELOPE_DEGREE, noise_floor: floor = "auto" } = settings;
  const sample = {
    frequency: setup.wavelength.map((wavelength) => C0 / wavelength),
    traces: pairs.map(({ power }) => toTrace(power)),
  };
  const bench = { envelope, degree, peak: peakOf(sample), fitFloors: floor === "auto" };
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
    floors: pairs.map(({ power }) =>
      floor === "auto" ? guessFloor(power) : floor === "none" ? 0 : 10 ** (floor / 10),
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
      columns: ["target", "start", "fitted", "uncertainty (1σ)", ""],
      rows: values.map(describeFitted),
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
