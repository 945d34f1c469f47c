import type { ReactElement, ReactNode } from "react";
import type { SteppedResult } from "../../../analyses/time/common.ts";
import { formatMeasure, formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { FigureList, type FigureRow, WithFigures } from "../../ui/figures.tsx";

const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];

/** The prefixed unit in which values up to `largest` read well, and the factor that takes them there. */
export function scaleFor(largest: number, unit: string): { unit: string; factor: number } {
  const step = largest > 0 ? Math.min(Math.max(Math.floor(Math.log10(largest) / 3 - 1e-9), -5), 4) : 0;
  return { unit: PREFIXES[step + 5] + unit, factor: 1000 ** -step };
}

/** A label, the metric's name, and what it means. */
export type Fact = readonly [label: string, metric: string, help?: string];

function valueOf({ metrics, units = {} }: SteppedResult, metric: string): string {
  const [value, unit] = [metrics[metric], units[metric] ?? ""];
  if (typeof value !== "number") return "—";
  if (metric === "ber") return value < 1e-99 ? "< 1e-99" : value.toExponential(1);
  if (!unit.includes("/") || unit.startsWith("rad")) return formatMeasure(value, unit, 3);
  const scale = scaleFor(Math.abs(value), unit);
  return `${formatNumber(value * scale.factor, 3)} ${scale.unit}`;
}

const MOST_FITS = 20;

interface FrameProps {
  result: SteppedResult;
  facts?: readonly Fact[];
  /** Lines that are no metrics, in their place. */
  readings?: readonly FigureRow[];
  /** More lines, as a label and a value. */
  more?: readonly FigureRow[];
  /** Choices of how to draw, which stand above the plot. */
  tools?: ReactNode;
  children: ReactNode;
}

/** A plot, with its metrics and the facts of its run beside it. */
export function Frame({
  result,
  facts = [],
  readings = [],
  more = [],
  tools,
  children,
}: FrameProps): ReactElement {
  const measured = facts
    .filter(([, metric]) => metric in result.metrics)
    .map(([label, metric, help]): FigureRow => [
      label,
      valueOf(result, metric),
      help ? `${help} (${metric})` : metric,
    ]);
  const fits = result.fits
    .toSorted((a, b) => b.error - a.error)
    .slice(0, MOST_FITS)
    .map(({ part, error, taps, poles, band }): FigureRow => [
      `Fit of ${part}`,
      error < 1e-6 ? "< 0.0001%" : `${formatNumber(100 * error, 2)}%`,
      `the largest error within ±${formatMeasure(band, "Hz", 3)}, with ${taps} taps and ${poles} poles`,
    ]);
  const run: FigureRow[] = [
    ...more,
    ["Time step", formatMeasure(result.timeStep, "s", 3), `${formatCount(result.steps)} steps`],
  ];
  if (result.delayRemoved > 0)
    run.push([
      "Delay left out",
      formatMeasure(result.delayRemoved, "s", 3),
      "signals behind long guides come this much early",
    ]);
  const figures = (
    <>
      <FigureList rows={[...measured, ...readings]} />
      <FigureList rows={[...run, ...fits]} isQuiet />
    </>
  );
  return (
    <WithFigures bar={tools} figures={figures}>
      {children}
    </WithFigures>
  );
}
