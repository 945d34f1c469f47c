import { formatNumber } from "../../design/format-number.ts";
import type { Grid } from "../../design/grid.ts";
import { formatCount } from "../../design/limits.ts";
import type { SettingValue } from "../../design/schema.ts";
import { describeLimits } from "../monte-carlo/report.ts";
import type { AnalysisResult, Table } from "../types.ts";
import type { Goal } from "./objective.ts";
import type { Segment } from "./segment.ts";

export interface OptimizeResult extends AnalysisResult, Grid {
  type: "optimize";
  /** Every goal that has a value is met, and so is the mask. */
  met: boolean;
  evaluations: number;
  /** Evaluations whose design could not be solved. */
  failed: number;
  /** `setting` is what to write in the design for `best`. */
  variables: {
    target: string;
    unit: string;
    min: number;
    max: number;
    start: number | null;
    best: number;
    setting: SettingValue;
  }[];
  goals: (Goal & { before: number | null; after: number | null; met: boolean })[];
  /** The margins are the least distance inside the limits in dB, negative outside them. */
  mask: (Segment & { margin_before: number; margin_after: number })[];
  /** Each time the best design changed. */
  history: { evaluation: number[]; cost: number[] };
  /** Power as a ratio, of the design as it stands and of the best one. */
  spectra: { element: string; before: Float64Array; after: Float64Array }[];
}

export function toJson(result: OptimizeResult): Record<string, unknown> {
  const { met, evaluations, failed, variables, goals, mask, history, wavelength, frequency, spectra } =
    result;
  return {
    met,
    evaluations,
    failed,
    variables,
    goals,
    mask,
    history,
    wavelength: [...wavelength],
    frequency: [...frequency],
    spectra: spectra.map(({ element, before, after }) => ({
      element,
      before: [...before],
      after: [...after],
    })),
  };
}

export function describeGoal({ goal, value, unit }: Goal): string {
  if (value === null) return goal === "minimize" ? "minimise" : "maximise";
  return `${goal.replace("_", " ").replace("equal", "equal to")} ${formatNumber(value, 8)} ${unit}`.trim();
}

export const describeSegment = ({ start, stop, min, max }: Segment): string =>
  `${describeLimits(min, max, "dB")}, ${describeLimits(1e3 * start, 1e3 * stop, "nm")}`;

export function summary({ met, evaluations, variables, goals, mask }: OptimizeResult): Table[] {
  const figure = (value: number | null, digits = 7): string => formatNumber(value ?? NaN, digits);
  const word = (isMet: boolean): string => (isMet ? "yes" : "no");
  const tables: Table[] = [
    {
      title: `Best of ${formatCount(evaluations)} designs${met ? "" : ", which misses its goals"}`,
      columns: ["variable", "unit", "min", "max", "start", "best"],
      rows: variables.map((v) => [
        v.target,
        v.unit,
        figure(v.min),
        figure(v.max),
        figure(v.start),
        figure(v.best, 12),
      ]),
    },
    {
      columns: ["metric", "goal", "before", "after", "met"],
      rows: goals.map((g) => [
        g.metric,
        describeGoal(g),
        figure(g.before),
        figure(g.after),
        g.value === null ? "" : word(g.met),
      ]),
    },
    {
      columns: ["element", "mask", "margin before (dB)", "after (dB)", "met"],
      rows: mask.map((s) => [
        s.element,
        describeSegment(s),
        figure(s.margin_before, 3),
        figure(s.margin_after, 3),
        word(s.margin_after >= 0),
      ]),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}
