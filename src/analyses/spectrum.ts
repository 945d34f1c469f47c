import { z } from "zod";
import { formatNumber } from "../design/format-number.ts";
import { type Grid, rangeSchema } from "../design/grid.ts";
import type { ComplexArray } from "../numerics/complex.ts";
import { reportProblems } from "./context.ts";
import { prepareResponse, solveInBatches } from "./response.ts";
import type { Analysis, AnalysisResult } from "./types.ts";

const schema = z.strictObject({
  type: z.literal("spectrum"),
  wavelength: rangeSchema.optional(),
  frequency: rangeSchema.optional(),
});

export type SpectrumSettings = z.infer<typeof schema>;

export interface SpectrumResult extends AnalysisResult, Grid {
  type: "spectrum";
  /** Keyed "in@0->out@0". An absent element is zero. */
  s: Record<string, ComplexArray>;
}

const SUMMARY_ROWS = 24;

export const spectrum: Analysis<SpectrumSettings, SpectrumResult> = {
  type: "spectrum",
  title: "Spectrum",
  schema,
  async run(design, settings, context) {
    const response = prepareResponse(design, settings, context.name);
    const values = await solveInBatches(response, response.grid.frequency, context);
    const s = Object.fromEntries(response.names.map((name, k) => [name, values[k]]));
    return { type: "spectrum", ...response.grid, s, metrics: {}, ...reportProblems(response.problems) };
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
