import { formatNumber } from "../design/format-number.ts";
import type { Grid } from "../design/grid.ts";
import type { ComplexArray } from "../numerics/complex.ts";
import { reportProblems } from "./context.ts";
import type { Mark } from "./metrics/evaluate.ts";
import { measureSpectrum } from "./metrics/measure.ts";
import { type SpectrumSettings, spectrumSchema } from "./metrics/schema.ts";
import type { Analysis, AnalysisResult } from "./types.ts";

export interface SpectrumResult extends AnalysisResult, Grid {
  type: "spectrum";
  /** Keyed "in@0->out@0". An absent element is zero. */
  s: Record<string, ComplexArray>;
  /** Where each metric was read. */
  marks: Record<string, Mark>;
}

const SUMMARY_ROWS = 24;

export const spectrum: Analysis<SpectrumSettings, SpectrumResult> = {
  type: "spectrum",
  title: "Spectrum",
  schema: spectrumSchema,
  async run(design, settings, context) {
    const named = { name: context.name, settings };
    const { grid, s, metrics, marks, problems } = await measureSpectrum(design, named, context, { s: true });
    return { type: "spectrum", ...grid, s, metrics, marks, ...reportProblems(problems) };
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
