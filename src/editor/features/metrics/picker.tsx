import { type ReactElement, useMemo } from "react";
import { MEASURES, MEASURE_NAMES, type MetricInfo } from "../../../analyses/metrics/schema.ts";
import { attempt, toast } from "../../state/messages.ts";
import { asOneStep, endGesture, useEditor } from "../../state/store.ts";
import { Select } from "../../ui/choice.tsx";
import { addMetric } from "./add.ts";
import { describeAll, spectrumOf } from "./model.ts";

/** The metrics of the named spectrum, or of the first. */
export function useMetrics(analysis: string | undefined): Record<string, MetricInfo> {
  const metrics = useEditor(({ design }) => spectrumOf(design, analysis)?.metrics);
  return useMemo(() => describeAll(metrics), [metrics]);
}

export const withUnit = (name: string, unit: string): string => (unit ? `${name} (${unit})` : name);

interface MetricPickerProps {
  label: string;
  /** A spectrum. Undefined stands for the first. */
  analysis: string | undefined;
  value: string;
  onChange: (metric: string) => void;
}

/** Marks the options that add a metric. No name can be typed with it. */
const NEW = "\n";

/** Picks one of a spectrum's metrics that is a single number, or adds a new one to the spectrum. */
export function MetricPicker({ label, analysis, value, onChange }: MetricPickerProps): ReactElement {
  const existing = Object.entries(useMetrics(analysis))
    .filter(([, { list }]) => !list)
    .map(([name, { unit }]) => ({ value: name, label: withUnit(name, unit) }));
  const fresh = MEASURE_NAMES.filter((measure) => measure !== "resonances").map((measure) => ({
    value: NEW + measure,
    label: `New: ${MEASURES[measure].label}`,
  }));
  function pick(choice: string): void {
    const measure = MEASURE_NAMES.find((name) => NEW + name === choice);
    if (!measure) return onChange(choice);
    asOneStep("new metric", () => onChange(addMetric(analysis, measure)));
    endGesture();
    toast("The metric was added to the spectrum. Its ports and wavelength are set there.");
  }
  return (
    <Select
      hasCommands
      label={label}
      value={value}
      options={[...existing, ...fresh]}
      onChange={(choice) => attempt(() => pick(choice))}
    />
  );
}
