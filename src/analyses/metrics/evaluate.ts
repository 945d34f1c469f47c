import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { covers } from "../../design/grid.ts";
import { type Problem, note, problemsOf, quote, warning } from "../../design/problem.ts";
import type { Scope } from "../../design/scope.ts";
import type { Response } from "../response.ts";
import type { AnalysisResult, RunContext } from "../types.ts";
import { MEASURE, type Reading } from "./measures.ts";
import { Meter, Unmeasurable } from "./meter.ts";
import type { Point } from "./polish.ts";
import { placeOfMetric, readMetric } from "./read.ts";
import { MEASURES, type MetricSettings, UNITS } from "./schema.ts";

export interface MarkPoint {
  /** In µm. */
  wavelength: number;
  /** As a share of the input's. */
  power: number;
}

/** Where a metric was read, to be drawn on a plot of power. */
export interface Mark {
  /** Such as "in@0->drop@0". */
  element: string;
  points: MarkPoint[];
  /** A width or a contrast. */
  span?: MarkPoint[];
}

export interface Evaluated {
  /** In the units that `describeMetric` gives. Numbers are finite. */
  metrics: AnalysisResult["metrics"];
  /** For each metric that is null, a sentence that says why. `problems` holds it too. */
  reasons: Record<string, string>;
  marks: Record<string, Mark>;
  problems: Problem[];
}

const PER_MICROMETRE: Readonly<Record<string, number>> = { µm: 1, nm: 1e3, pm: 1e6 };
const PER_HERTZ: Readonly<Record<string, number>> = { THz: 1e-12, GHz: 1e-9, MHz: 1e-6 };

function inUnit({ value, centre }: Reading, settings: MetricSettings): number | number[] {
  const unit = settings.unit ?? UNITS[MEASURES[settings.measure].gives][0];
  const convert = (x: number): number => {
    if (unit in PER_HERTZ) return x * PER_HERTZ[unit];
    if (unit in PER_MICROMETRE) return PER_MICROMETRE[unit] * (centre ? (C0 * x) / centre ** 2 : C0 / x);
    return unit === "dB" ? 10 * Math.log10(x) : x;
  };
  return Array.isArray(value) ? value.map(convert).sort((a, b) => a - b) : convert(value);
}

const markPoint = ({ frequency, value }: Point): MarkPoint => ({ wavelength: C0 / frequency, power: value });

/** Measures metrics on a prepared circuit. A fault in one's settings is an error in `problems`, and spares the rest. */
export async function evaluateMetrics(
  response: Response,
  scope: Scope,
  wanted: readonly (readonly [string, MetricSettings])[],
  context: RunContext,
): Promise<Evaluated> {
  const problems: Problem[] = [];
  const [values, reasons, marks] = [
    new Map<string, number | number[] | null>(wanted.map(([name]) => [name, null])),
    new Map<string, string>(),
    new Map<string, Mark>(),
  ];
  const giveUp = (name: string, problem: Problem): void => {
    reasons.set(name, problem.message);
    problems.push(problem);
  };
  const metrics = wanted.flatMap(([name, settings]) => {
    try {
      const site = { name, analysis: context.name, scope, network: response.network, problems };
      return [{ name, settings, metric: readMetric(settings, response.band, site) }];
    } catch (caught) {
      for (const problem of problemsOf(caught)) giveUp(name, problem);
      return [];
    }
  });
  const traced = metrics.flatMap(({ metric: { element, against, at } }) =>
    at ? [] : [element, against ?? element],
  );
  const meter = new Meter(response, traced, context);
  for (const { name, settings, metric } of metrics) {
    const place = placeOfMetric(context.name, name);
    try {
      const reading = await MEASURE[settings.measure](meter, metric);
      const { points, span } = reading;
      values.set(name, inUnit(reading, settings));
      marks.set(name, { element: metric.element, points: points.map(markPoint), span: span?.map(markPoint) });
      const outside = [...points, ...(span ?? [])].find(({ frequency }) => !covers(response.band, frequency));
      if (outside && !metric.band && !metric.at) {
        const where = `${formatNumber((1e3 * C0) / outside.frequency)} nm`;
        problems.push(
          note("metric-outside", `Metric ${quote(name)} was read at ${where}, outside the window.`, place),
        );
      }
    } catch (caught) {
      if (!(caught instanceof Unmeasurable)) throw caught;
      giveUp(name, warning("unmeasurable", `Metric ${quote(name)} has no value: ${caught.message}.`, place));
    }
  }
  return {
    metrics: Object.fromEntries(values),
    reasons: Object.fromEntries(reasons),
    marks: Object.fromEntries(marks),
    problems,
  };
}
