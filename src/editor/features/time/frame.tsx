import type { ReactElement, ReactNode } from "react";
import type { SteppedResult } from "../../../analyses/time/common.ts";
import { formatMeasure, formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import "./time.css";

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
  readings?: readonly (readonly [string, string])[];
  /** More lines, as a label and a value. */
  more?: readonly (readonly [string, string])[];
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
  const line = (label: string, value: string, title?: string): ReactElement => (
    <div key={label} title={title}>
      <dt>{label}</dt>
      <dd>{value}</dd>
    </div>
  );
  const fits = result.fits.toSorted((a, b) => b.error - a.error).slice(0, MOST_FITS);
  const measured = facts.filter(([, metric]) => metric in result.metrics);
  return (
    <div className="time-view">
      <div className="time-main">
        {tools && <div className="view-bar">{tools}</div>}
        {children}
      </div>
      <section className="time-side scroll" aria-label="Measures">
        {measured.length > 0 && (
          <dl>
            {measured.map(([label, metric, help]) =>
              line(label, valueOf(result, metric), help ? `${metric}: ${help}` : metric),
            )}
          </dl>
        )}
        {readings.length > 0 && <dl>{readings.map(([label, value]) => line(label, value))}</dl>}
        <dl className="time-run">
          {more.map(([label, value]) => line(label, value))}
          {line("Time step", formatMeasure(result.timeStep, "s", 3), `${formatCount(result.steps)} steps`)}
          {result.delayRemoved > 0 &&
            line(
              "Delay left out",
              formatMeasure(result.delayRemoved, "s", 3),
              "Signals behind long guides come this much early",
            )}
          {fits.map(({ part, error, taps, poles, band }) =>
            line(
              `Fit of ${part}`,
              error < 1e-6 ? "< 0.0001%" : `${formatNumber(100 * error, 2)}%`,
              `The largest error within ±${formatMeasure(band, "Hz", 3)}, with ${taps} taps and ${poles} poles`,
            ),
          )}
        </dl>
      </section>
    </div>
  );
}
