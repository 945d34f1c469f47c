import {
  MAX_METRICS,
  MEASURES,
  type MeasureName,
  type MetricInfo,
  type MetricSettings,
  type SpectrumSettings,
  UNITS,
  describeMetric,
} from "../../../analyses/metrics/schema.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import { own } from "../../../design/names.ts";
import { fail } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { freeKey } from "../../edits/records.ts";

export const firstSpectrum = ({ analyses }: Pick<Design, "analyses">): string | undefined =>
  Object.keys(analyses).find((name) => analyses[name].type === "spectrum");

/** The named spectrum, or the first. Its settings have not been checked. */
export function spectrumOf(design: Design, analysis: string | undefined): SpectrumSettings | undefined {
  const entry = own(design.analyses, analysis ?? firstSpectrum(design) ?? "");
  return entry?.type === "spectrum" ? (entry as SpectrumSettings) : undefined;
}

/** Whether a metric from a file is whole enough to be shown in a form. */
export const isReadable = (metric: MetricSettings | undefined): boolean =>
  own(MEASURES, metric?.measure ?? "") !== undefined &&
  [metric!.from, metric!.to, metric!.against ?? "", metric!.unit ?? ""].every((x) => typeof x === "string");

export const describeAll = (metrics: SpectrumSettings["metrics"]): Record<string, MetricInfo> =>
  Object.fromEntries(
    Object.entries(metrics ?? {}).flatMap(([name, metric]) =>
      isReadable(metric) ? [[name, describeMetric(metric)]] : [],
    ),
  );

/** What a new metric can be pointed at. Waves are "port" or "port@mode". */
export interface Paths {
  from: string;
  /** The likeliest first. */
  outputs: string[];
  /** In µm. */
  wavelength: number;
}

/** A metric that reads the same path and resonance as `like`, as far as its measure can. */
export function metricLike(
  measure: MeasureName,
  like: Partial<MetricSettings>,
  paths: Paths,
): MetricSettings {
  const { fields, required, gives } = MEASURES[measure];
  const metric: MetricSettings = { measure, from: like.from ?? paths.from, to: like.to ?? paths.outputs[0] };
  for (const field of fields)
    if (like[field] !== undefined && field !== "at") Object.assign(metric, { [field]: like[field] });
  if (required === "at") metric.at = like.at ?? like.near ?? paths.wavelength;
  if (required === "against")
    metric.against ??= paths.outputs.find((wave) => wave !== metric.to) ?? metric.to;
  if (UNITS[gives].some((unit) => unit === like.unit)) metric.unit = like.unit;
  return metric;
}

/** Adds a metric to a draft of a spectrum, and returns its name. */
export function addMetricTo(spectrum: SpectrumSettings, measure: MeasureName, paths: Paths): string {
  const metrics = (spectrum.metrics ??= {});
  if (Object.keys(metrics).length >= MAX_METRICS)
    fail("too-large", `A spectrum has at most ${MAX_METRICS} metrics.`);
  const { from, to, near, feature } = Object.values(metrics).findLast(isReadable) ?? {};
  const name = freeKey(measure, metrics);
  metrics[name] = metricLike(measure, { from, to, near, feature }, paths);
  return name;
}

/** With as many digits as are worth reading: a resonance needs more than a loss. */
export function formatMetric(value: number | number[], { measure, ...rest }: MetricSettings): string {
  if (Array.isArray(value)) return `${value.length} found`;
  const { gives } = MEASURES[measure];
  const { unit } = describeMetric({ measure, ...rest });
  if (unit === "dB") return `${Number(value.toFixed(Math.abs(value) < 1 ? 3 : 2))} dB`;
  if (gives === "number" && value >= 1e3 && value < 1e7) return Math.round(value).toLocaleString("en");
  return formatMeasure(value, unit, gives === "wavelength" ? 7 : 4);
}
