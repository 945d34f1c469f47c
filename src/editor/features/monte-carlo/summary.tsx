import { Download, ExternalLink } from "lucide-react";
import type { ReactElement } from "react";
import { describeLimits, formatPercent } from "../../../analyses/monte-carlo/report.ts";
import type { MonteCarloResult } from "../../../analyses/monte-carlo/result.ts";
import { formatMeasure, formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { downloadDesign } from "../../ui/download.ts";
import { Hint } from "../../ui/layout.tsx";
import { NumberField } from "../../ui/scalar-field.tsx";
import { worstSample } from "./picks.ts";
import type { OpenedSample } from "./sample.ts";

interface SummaryProps {
  result: MonteCarloResult;
  /** Shows a metric's histogram. */
  onMetric: (metric: string) => void;
}

/** The yield with its interval and each spec's share or, with no specs, each metric's spread. */
export function Summary({ result, onMetric }: SummaryProps): ReactElement {
  const { yield: found, distributions, samples, method } = result;
  const noun = method === "corners" ? "corners" : "samples";
  const unitOf = (metric: string): string => distributions.find(({ name }) => name === metric)!.unit;
  const facts =
    found?.specs.map(({ metric, min, max, passed }) => ({
      metric,
      text: formatPercent(passed / found.total),
      title: describeLimits(min, max, unitOf(metric)),
    })) ??
    distributions.map(({ name, unit, spread }) => ({
      metric: name,
      text: spread ? `σ ${formatMeasure(spread.std, unit, 3)}` : "no value",
      title: spread ? `Mean ${formatMeasure(spread.mean, unit, 7)}` : "",
    }));
  return (
    <div className="trial-facts scroll">
      {found ? (
        <div className="yield" role="group" aria-label="Yield">
          <p>
            <b>{formatPercent(found.passed / found.total)}</b> {method === "corners" ? "pass" : "yield"}
            <small>
              {formatCount(found.passed)}/{formatCount(found.total)}
            </small>
          </p>
          <small>
            {found.interval
              ? `${formatNumber(100 * found.confidence)}% interval: ${found.interval.map(formatPercent).join(" to ")}`
              : "Of corners, so it is not a yield."}
          </small>
        </div>
      ) : (
        <div className="yield">
          <p>
            <b>{formatCount(samples.number.length)}</b> {noun}
          </p>
          <small>Add a spec to get a yield.</small>
        </div>
      )}
      <ul>
        {facts.map(({ metric, text, title }, k) => (
          <li key={k}>
            <button type="button" title={`${metric}: ${title}`} onClick={() => onMetric(metric)}>
              <span>{metric}</span> <span>{text}</span>
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

interface PickerProps {
  result: MonteCarloResult;
  sample: OpenedSample | undefined;
  onPick: (number: number | undefined) => void;
}

/** Picks one sample, which opens in another tab so that the design and this run stay as they are. */
export function SamplePicker({ result, sample, onPick }: PickerProps): ReactElement {
  function pick(number: number | undefined): void {
    if (number !== undefined && (number < 1 || number > result.planned))
      throw new Error(`From 1 to ${formatCount(result.planned)}.`);
    onPick(number);
  }
  const worst = result.yield
    ? "The sample that misses a spec by the most"
    : "The sample furthest from the design";
  return (
    <div className="sample-picker">
      <div className="inline">
        <span className="hint">Sample</span>
        <NumberField integer label="Sample" value={sample?.number} placeholder="none" onChange={pick} />
        <Button title={worst} onClick={() => onPick(worstSample(result))}>
          Worst
        </Button>
      </div>
      {sample && (
        <div className="inline">
          <a
            className="button grow"
            href={sample.link}
            aria-disabled={!sample.link}
            target="_blank"
            rel="noreferrer"
          >
            <ExternalLink size={14} aria-hidden />
            Open in a new tab
          </a>
          <IconButton
            icon={Download}
            label="Save the sample as a file"
            disabled={!sample.design}
            onClick={() => downloadDesign(sample.design!)}
          />
        </div>
      )}
      {sample?.fault && <Hint>{sample.fault}</Hint>}
    </div>
  );
}
