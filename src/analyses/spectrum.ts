import { formatNumber } from "../design/format-number.ts";
import type { Grid } from "../design/grid.ts";
import { type Problem, quote, warning } from "../design/problem.ts";
import type { ComplexArray } from "../numerics/complex.ts";
import { reportProblems } from "./context.ts";
import type { Mark } from "./metrics/evaluate.ts";
import { describeMetrics, measureSpectrum } from "./metrics/measure.ts";
import { type SpectrumSettings, spectrumSchema } from "./metrics/schema.ts";
import { unitsOf } from "./trials/metric-name.ts";
import type { Analysis, AnalysisResult } from "./types.ts";

export interface SpectrumResult extends AnalysisResult, Grid {
  type: "spectrum";
  /** Keyed "in@0->out@0". An absent element is zero. */
  s: Record<string, ComplexArray>;
  /** Where each metric was read. */
  marks: Record<string, Mark>;
}

const SUMMARY_ROWS = 24;

/** Plain numbers that would be light's in nm or THz were most likely meant so. A typed unit is believed. */
function doubtGrid({ wavelength, frequency }: SpectrumSettings, analysis: string): Problem[] {
  const { start, stop } = wavelength ?? frequency!;
  const [unit, meant, least, most] = wavelength ? ["µm", "nm", 300, 12_000] : ["Hz", "THz", 25, 1000];
  if (![start, stop].every((end) => typeof end === "number" && end >= least && end <= most)) return [];
  const message = `Analysis ${quote(analysis)} runs from ${start} to ${stop} ${unit}, as a plain number is in ${unit}. For ${meant}, write "${start} ${meant}".`;
  return [warning("grid-unit", message, { analysis, setting: "start" })];
}

export const spectrum: Analysis<SpectrumSettings, SpectrumResult> = {
  type: "spectrum",
  title: "Spectrum",
  schema: spectrumSchema,
  async run(design, settings, context) {
    const named = { name: context.name, settings };
    const { grid, s, metrics, marks, problems } = await measureSpectrum(design, named, context, { s: true });
    const units = unitsOf(Object.entries(describeMetrics(named)).map(([name, { unit }]) => [name, unit]));
    const reported = reportProblems([...doubtGrid(settings, context.name), ...problems]);
    return { type: "spectrum", ...grid, s, metrics, units, marks, ...reported };
  },
  toJson: ({ wavelength, frequency, s }) => ({
    wavelength: [...wavelength],
    frequency: [...frequency],
    s: Object.fromEntries(
      Object.entries(s).map(([name, { re, im }]) => [name, { re: [...re], im: [...im] }]),
    ),
  }),
  summary({ wavelength, s }) {
    const elements = Object.entries(s);
    const rows = elements.slice(0, SUMMARY_ROWS).map(([name, { re, im }]) => {
      const power = re.map((value, i) => value ** 2 + im[i] ** 2);
      const peak = power.reduce((best, value, i) => (value > power[best] ? i : best), 0);
      const least = power.reduce((a, b) => Math.min(a, b));
      const decibels = (value: number): string => (value > 0 ? (10 * Math.log10(value)).toFixed(2) : "dark");
      return [name, decibels(least), decibels(power[peak]), formatNumber(1e3 * wavelength[peak], 7)];
    });
    if (elements.length > SUMMARY_ROWS)
      rows.push([`(${elements.length - SUMMARY_ROWS} more with --json)`, "", "", ""]);
    return [{ columns: ["element", "min (dB)", "max (dB)", "max at (nm)"], rows }];
  },
};
