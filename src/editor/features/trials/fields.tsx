import { type ReactElement, useEffect } from "react";
import { sourceOf, unitOfMetric } from "../../../analyses/trials/metric-name.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import { elementName, own, splitElement } from "../../../design/names.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { ANY_UNIT, isFieldUnit } from "../../../design/scope.ts";
import { startRun, useRuns } from "../../engine/runs.ts";
import { solveAlike, useSolvedDesign } from "../../state/solved-design.ts";
import { Select } from "../../ui/choice.tsx";
import { Hint, Notice, Row } from "../../ui/layout.tsx";
import { NumberField } from "../../ui/scalar-field.tsx";
import { ScalarRow } from "../../ui/scalar-row.tsx";
import { splitMeasure, textOfValue } from "../../ui/value-text.ts";
import { withoutModeZero } from "../spectrum/waves.ts";
import { firstSpectrum, spectrumOf } from "../metrics/model.ts";
import { MetricPicker, useMetrics, withUnit } from "../metrics/picker.tsx";
import { useLive } from "../spectrum/live.ts";
import { otherSources } from "./suggestions.ts";

interface MetricChoice {
  /** Undefined for a metric of the spectrum that is repeated. */
  other?: string;
  metric: string;
  /** The other analysis's metrics, once it has run. */
  offered: { value: string; label: string }[];
  /** In which limits on it are typed. */
  unit: string;
  /** Its value in the design as it stands. */
  now?: number;
  /** What to say of that value. */
  status: string;
}

const withOnly = (design: Design, analysis: string): Record<string, unknown> => ({
  ...design,
  analyses: own(design.analyses, analysis),
});

/** Learns about a metric by running its analysis, as only a result tells which metrics there are. */
export function useMetricChoice(name: string, spectrum: string | undefined): MetricChoice {
  const design = useSolvedDesign();
  const declared = useMetrics(spectrum);
  const source = sourceOf(design, spectrumOf(design, spectrum)?.metrics, name);
  const analysis = source?.analysis ?? spectrum ?? firstSpectrum(design) ?? "";
  const run = useRuns(({ runs }) => runs.get(analysis));
  useEffect(() => {
    const asked = useRuns.getState().runs.get(analysis)?.asked;
    const isCurrent = asked && solveAlike(withOnly(asked, analysis), withOnly(design, analysis));
    if (!isCurrent && own(design.analyses, analysis)) startRun(analysis);
  }, [design, analysis]);

  const result = run?.shown?.result;
  const metric = source?.metric ?? name;
  const unitOf = (one: string): string =>
    source ? unitOfMetric(result ?? {}, one) : (own(declared, one)?.unit ?? "");
  const value = run?.status === "done" ? own(result?.metrics, metric) : undefined;
  const now = typeof value === "number" ? value : undefined;
  const offered = Object.entries(result?.metrics ?? {}).flatMap(([one, given]) =>
    Array.isArray(given) ? [] : { value: one, label: withUnit(one, unitOf(one)) },
  );
  const unit = unitOf(metric);
  const otherwise = run?.status === "running" ? `Running ${analysis}…` : run?.errors[0]?.message;
  const status =
    now === undefined
      ? (otherwise ?? (value === null ? "It has no value now." : ""))
      : `Now ${formatMeasure(now, unit, 7)}`;
  return { other: source?.analysis, metric, offered, unit: isFieldUnit(unit) ? unit : "", now, status };
}

interface MetricRowsProps {
  /** The type of the analysis that uses the metric. */
  owner: string;
  spectrum: string | undefined;
  choice: MetricChoice;
  onChange: (name: string) => void;
}

/** Picks a metric of the spectrum, or of any other analysis that can be repeated. */
export function MetricRows({ owner, spectrum, choice, onChange }: MetricRowsProps): ReactElement {
  const design = useSolvedDesign();
  const { other, metric, offered, status } = choice;
  const repeated = spectrum ?? firstSpectrum(design);
  const others = otherSources(design, owner, spectrum);
  return (
    <>
      {(others.length > 0 || other !== undefined) && (
        <Row label="Analysis">
          <Select
            label="Analysis of the metric"
            value={other ?? repeated ?? ""}
            options={repeated === undefined ? others : [repeated, ...others]}
            onChange={(name) => onChange(name === repeated ? "" : `${name}.`)}
          />
        </Row>
      )}
      <Row label="Metric">
        {other === undefined ? (
          <MetricPicker label="Metric" analysis={spectrum} value={metric} onChange={onChange} />
        ) : (
          <Select
            label="Metric"
            value={metric}
            options={offered.length > 0 || metric === "" ? offered : [metric]}
            onChange={(one) => onChange(`${other}.${one}`)}
          />
        )}
        {status && <Hint>{status}</Hint>}
      </Row>
    </>
  );
}

interface Limits {
  min?: Scalar;
  max?: Scalar;
}

export function describeLimits({ min, max }: Limits): string {
  if (min === undefined) return max === undefined ? "no limits" : `≤ ${textOfValue(max)}`;
  if (max === undefined) return `≥ ${textOfValue(min)}`;
  const [low, high] = [min, max].map((limit) => textOfValue(limit));
  const [first, second] = [low, high].map(splitMeasure);
  return `${first && first.rest === second?.rest ? first.digits : low} to ${high}`;
}

/** A card's line, with the unit after it where it ends in the plain number `last`. */
export const withPlainUnit = (text: string, last: Scalar | undefined, unit: string): string =>
  typeof last === "number" && unit !== ANY_UNIT && unit !== "Hz" ? `${text} ${unit}`.trim() : text;

interface LimitRowsProps {
  limits: Limits;
  unit: string;
  set: (field: keyof Limits) => (value: Scalar | undefined) => void;
}

/** A lower limit, an upper one or both. */
export function LimitRows({ limits: { min, max }, unit, set }: LimitRowsProps): ReactElement {
  return (
    <>
      <ScalarRow optional label="At least" value={min} unit={unit} placeholder="any" onChange={set("min")} />
      <ScalarRow optional label="At most" value={max} unit={unit} placeholder="any" onChange={set("max")} />
      {(min ?? max) === undefined && <Notice severity="note">Give one limit, or both.</Notice>}
    </>
  );
}

/** "in@0->out@0" as "in → out". */
export function elementLabel(element: string): string {
  const waves = splitElement(element);
  return waves ? `${withoutModeZero(waves.from)} → ${withoutModeZero(waves.to)}` : element;
}

interface ElementRowsProps {
  element: string;
  onChange: (element: string) => void;
}

/** The two ends of a path through the circuit. */
export function ElementRows({ element, onChange }: ElementRowsProps): ReactElement {
  const { ports } = useSolvedDesign();
  const drawing = useLive(({ drawn }) => drawn?.drawing);
  const waves = splitElement(element);
  const [from, to] = [waves?.from ?? "", waves?.to ?? ""].map(withoutModeZero);
  const inputs = drawing?.inputs.map(withoutModeZero) ?? Object.keys(ports);
  const outputs = drawing?.outputs.map(({ wave }) => withoutModeZero(wave)) ?? inputs;
  return (
    <div className="pair">
      <Select
        label="From"
        value={from}
        options={inputs}
        onChange={(wave) => onChange(elementName(wave, to))}
      />
      <span>→</span>
      <Select
        label="To"
        value={to}
        options={outputs}
        onChange={(wave) => onChange(elementName(from, wave))}
      />
    </div>
  );
}

interface NumberRowProps {
  label: string;
  help: string;
  value: number | undefined;
  /** What holds when the field is empty. */
  usual: number | string;
  onChange: (value: number | undefined) => void;
}

/** A whole number, from 1 to `most` if that is given. */
export function CountRow({
  label,
  help,
  value,
  usual,
  most,
  onChange,
}: NumberRowProps & { most?: number }): ReactElement {
  function commit(count: number | undefined): void {
    if (count !== undefined && most !== undefined && (count < 1 || count > most))
      throw new Error(`It must be from 1 to ${most.toLocaleString("en")}.`);
    onChange(count);
  }
  return (
    <Row label={label} help={help}>
      <NumberField integer label={label} value={value} placeholder={String(usual)} onChange={commit} />
    </Row>
  );
}

/** A number above zero, and below `below`. */
export function PositiveRow({
  label,
  help,
  value,
  usual,
  below = Infinity,
  onChange,
}: NumberRowProps & { below?: number }): ReactElement {
  function commit(number: number | undefined): void {
    if (number !== undefined && !(number > 0 && number < below))
      throw new Error(below < Infinity ? `It must be between 0 and ${below}.` : "It must be above zero.");
    onChange(number);
  }
  return (
    <Row label={label} help={help}>
      <NumberField label={label} value={value} placeholder={String(usual)} onChange={commit} />
    </Row>
  );
}

/** Shown only when there is a choice of spectra, or when the chosen one has gone. */
export function SpectrumRow({
  value,
  onChange,
}: {
  value?: string;
  onChange: (name: string) => void;
}): ReactElement | null {
  const { analyses } = useSolvedDesign();
  const names = Object.keys(analyses).filter((name) => analyses[name].type === "spectrum");
  if (names.length < 2 && (value === undefined || names.includes(value))) return null;
  return (
    <Row label="Spectrum" help="The analysis that gives the grid and the metrics.">
      <Select label="Spectrum" value={value ?? names[0]} options={names} onChange={onChange} />
    </Row>
  );
}
