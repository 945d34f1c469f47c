import { type Path, writePoleResidue } from "../../components/lumped/pole-residue-settings.ts";
import { type SData, peakGain, wavesOf } from "../../components/s-data-table.ts";
import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { bandOf, centreOf } from "../../design/band.ts";
import { elementName } from "../../design/names.ts";
import { type Problem, fail, warning } from "../../design/problem.ts";
import type { RawSettings } from "../../design/schema.ts";
import type { ComplexArray } from "../../numerics/complex.ts";
import {
  DEFAULT_MAX_ORDER,
  DEFAULT_TOLERANCE,
  largestOrder,
  vectorFitSteps,
} from "../../numerics/vector-fit/fit.ts";
import { errorBetween, sampleModel } from "../../numerics/vector-fit/model.ts";
import { isCostly, passiveFitSteps } from "../../numerics/vector-fit/passive-fit.ts";
import { findPeaks, passivityOf } from "../../numerics/vector-fit/passivity.ts";
import type { FitData, MatrixPlaces, RationalFit } from "../../numerics/vector-fit/types.ts";
import { reportProblems } from "../context.ts";
import type { Analysis, AnalysisResult, Progress, RunContext } from "../types.ts";
import { fitSource } from "./fit-source.ts";
import { SettingReader } from "./reader.ts";
import { plainElements } from "./rf.ts";
import { MOST_FIT_ORDER, type VectorFitSettings, vectorFitSchema } from "./settings.ts";

export interface VectorFitResult extends AnalysisResult {
  type: "vector_fit";
  domain: "optical" | "electrical";
  frequency: Float64Array;
  /** What was fitted, and the model. Of a reciprocal pair only one element is listed. */
  data: Record<string, ComplexArray>;
  s: Record<string, ComplexArray>;
  /** The model, as an instance for a design. */
  part: { component: "pole_residue"; settings: RawSettings };
  ports: string[];
  /** Of an electrical model: the reference resistance of each port. */
  resistances?: number[];
  passive: boolean;
  metrics: Record<
    "order" | "rms_error" | "max_error" | "gain" | "gain_before_repair" | "repair_rms" | "repair_max",
    number
  >;
}

const MOST_WAVES = 16;
/** Data with more gain than this is of an amplifier, and not of a passive part with errors. */
const ACTIVE_GAIN = 1.2;

/** The elements that are not zero, with each reciprocal pair as one. */
function pathsOf({ elements }: SData): Path[] {
  const byName = new Map(elements.map(({ from, to, values }) => [elementName(from, to), values]));
  const paths = new Map<string, Path>();
  for (const { from, to, values } of elements) {
    if (values.re.every((re, i) => Math.abs(re) + Math.abs(values.im[i]) < 1e-14)) continue;
    const back = paths.get(elementName(to, from));
    if (back && errorBetween([values], [byName.get(elementName(to, from))!]).max < 1e-9) back.both = true;
    else paths.set(elementName(from, to), { from, to, both: from === to });
  }
  return [...paths.values()];
}

function responsesOf({ elements }: SData, paths: Path[]): ComplexArray[] {
  const byName = new Map(elements.map(({ from, to, values }) => [elementName(from, to), values]));
  return paths.map(({ from, to }) => byName.get(elementName(from, to))!);
}

async function drive<S, T>(
  steps: Generator<S, T>,
  context: RunContext,
  progress: (step: S) => Progress,
): Promise<T> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await context.checkpoint(() => progress(step.value));
  }
}

function* checkOnly(fit: RationalFit, places: MatrixPlaces): ReturnType<typeof passiveFitSteps> {
  const { model, error } = fit;
  const found = passivityOf(yield* findPeaks(model, places));
  return { fit, repair: { model, error, before: found, after: found, change: { rms: 0, max: 0 } } };
}

const brief = (value: number): string => formatNumber(value, 2);

export const vectorFitAnalysis: Analysis<VectorFitSettings, VectorFitResult> = {
  type: "vector_fit",
  title: "Vector fit",
  schema: vectorFitSchema,
  async run(design, settings, context) {
    const problems: Problem[] = [];
    const doubt = (code: string, message: string): number =>
      problems.push(warning(code, message, { analysis: context.name }));
    const read = new SettingReader(design, context.name);
    const tolerance = read.number("tolerance", settings.tolerance ?? DEFAULT_TOLERANCE, "", "above zero");
    const maxOrder = read.count("max_order", settings.max_order ?? DEFAULT_MAX_ORDER, 0, MOST_FIT_ORDER);
    if (settings.order !== undefined && settings.max_order !== undefined)
      read.refuse("max_order", 'give "order" or "max_order", not both.');
    const { data, resistances, solve } = await fitSource(design, settings, read, context, problems);
    const { frequency, convention: domain } = data;
    const [band, waves, paths] = [bandOf(frequency), wavesOf(data.ports), pathsOf(data)];
    const mostOrder = Math.min(MOST_FIT_ORDER, largestOrder(frequency.length, domain === "electrical"));
    const order =
      settings.order === undefined ? undefined : read.count("order", settings.order, 0, mostOrder);
    const place = { analysis: context.name };
    if (waves.length > MOST_WAVES)
      fail(
        "too-large",
        `A fit takes at most ${MOST_WAVES} ports and modes, and there are ${waves.length}.`,
        place,
      );
    if (paths.length === 0 || band.low === band.high)
      fail(
        "nothing-to-fit",
        "There is nothing to fit: every S element is zero, or the range has no width.",
        place,
      );

    const responses = responsesOf(data, paths);
    const samples: FitData =
      domain === "optical"
        ? { frequency, responses, sign: -1, centre: centreOf(band) }
        : { frequency, responses, sign: 1 };
    const options = {
      order,
      maxOrder,
      tolerance,
      delays: settings.delays === false ? "none" : "auto",
    } as const;
    const first = await drive(vectorFitSteps(samples, options), context, (poles) => ({
      fraction: (0.7 * poles) / (order ?? maxOrder),
      message: `Trying ${poles} poles`,
    }));

    const places = paths.map(({ from, to, both }) => {
      const [row, column] = [waves.indexOf(to), waves.indexOf(from)];
      return both && row !== column
        ? [
            { row, column },
            { row: column, column: row },
          ]
        : [{ row, column }];
    });
    const amplifies = settings.passive === undefined && peakGain(data, 1e8).gain > ACTIVE_GAIN;
    const steps =
      (settings.passive ?? !amplifies)
        ? passiveFitSteps(first, places, samples, options)
        : checkOnly(first, places);
    const { fit, repair } = await drive(steps, context, () => ({
      fraction: 0.85,
      message: "Checking passivity",
    }));
    const { model, before, after, error, change } = repair;
    if (!fit.converged && (order === undefined || settings.tolerance !== undefined))
      doubt(
        "fit-error",
        `The fit reached an RMS error of ${brief(fit.error.rms)}, above the tolerance of ${brief(tolerance)}. Allow more poles or narrow the range, or raise the tolerance if the data is noisy.`,
      );
    if (!after.passive) {
      const outcome = amplifies
        ? "The data amplifies too, so it was not repaired."
        : "It may oscillate in a loop.";
      doubt("gain", `The model is not passive: its gain reaches ${formatNumber(after.gain, 5)}. ${outcome}`);
    } else if (isCostly(fit, repair, tolerance))
      doubt(
        "repair",
        `Making the model passive raised its RMS error from ${brief(fit.error.rms)} to ${brief(error.rms)}.`,
      );
    if (solve) {
      const between = frequency.slice(1).map((f, i) => (f + frequency[i]) / 2);
      const missed = errorBetween(sampleModel(model, between), responsesOf(await solve(between), paths));
      if (missed.rms > 3 * Math.max(error.rms, tolerance))
        doubt(
          "coarse-grid",
          `Between the grid's points the RMS error is ${brief(missed.rms)}. Give the range more points.`,
        );
    }

    const ports = data.ports.map(({ name }) => name);
    const limits = { ...(band.low > 0 && { min_frequency: band.low }), max_frequency: band.high };
    const z0 = resistances && {
      z0: (new Set(resistances).size > 1 ? resistances : [resistances[0]]).join(", "),
    };
    const named = (values: ComplexArray[]): Record<string, ComplexArray> =>
      Object.fromEntries(paths.map(({ from, to }, k) => [elementName(from, to), values[k]]));
    return {
      type: "vector_fit",
      domain,
      frequency,
      data: named(responses),
      s: named(sampleModel(model, frequency)),
      part: {
        component: "pole_residue",
        settings: { ...writePoleResidue({ model, paths }, ports), ...z0, ...limits },
      },
      ports,
      resistances,
      passive: after.passive,
      metrics: {
        order: model.poles.length,
        rms_error: error.rms,
        max_error: error.max,
        gain: after.gain,
        gain_before_repair: before.gain,
        repair_rms: change.rms,
        repair_max: change.max,
      },
      ...reportProblems(problems),
    };
  },
  toJson: ({ frequency, s, part, passive }) => ({
    frequency: [...frequency],
    s: plainElements(s),
    part,
    passive,
  }),
  summary({ data, s, frequency }) {
    const rows = Object.entries(s).map(([name, values]) => {
      const { rms, max } = errorBetween([values], [data[name]]);
      return { rms, cells: [name, brief(rms), brief(max)] };
    });
    const { low, high } = bandOf(frequency);
    const title = `Largest errors, ${formatMeasure(low, "Hz")} to ${formatMeasure(high, "Hz")}`;
    const worst = rows.sort((a, b) => b.rms - a.rms).slice(0, 10);
    return [{ title, columns: ["element", "RMS", "max"], rows: worst.map(({ cells }) => cells) }];
  },
};
