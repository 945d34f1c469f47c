import type { ReactElement } from "react";
import {
  MEASURES,
  MEASURE_NAMES,
  type MetricSettings,
  type OptionalField,
  UNITS,
} from "../../../analyses/metrics/schema.ts";
import { C0 } from "../../../design/constants.ts";
import { splitWave, waveName } from "../../../design/names.ts";
import type { Scalar } from "../../../design/schema.ts";
import { attempt } from "../../state/messages.ts";
import { Checkbox, Segmented, Select } from "../../ui/choice.tsx";
import { Fold, Row } from "../../ui/layout.tsx";
import { ScalarField } from "../../ui/scalar-field.tsx";
import { ScalarRow } from "../../ui/scalar-row.tsx";
import { useLive } from "../spectrum/live.ts";
import { useWaves, withoutModeZero } from "../spectrum/waves.ts";
import { likelyPaths } from "./add.ts";
import { metricLike } from "./model.ts";

interface FieldsProps {
  metric: MetricSettings;
  onChange: (metric: MetricSettings) => void;
}

function WavelengthField(props: {
  label: string;
  value: Scalar | undefined;
  placeholder?: string;
  onChange: (value: Scalar | undefined) => void;
}): ReactElement {
  return <ScalarField optional unit="µm" shownIn="nm" {...props} />;
}

/** What is in view, rounded, as the start of a band. */
function bandInView(): MetricSettings["band"] {
  const { drawn } = useLive.getState();
  const [start, stop] = drawn
    ? (drawn.request.zoom ?? [C0 / drawn.drawing.band.high, C0 / drawn.drawing.band.low])
    : [1.5, 1.6];
  const digits = Math.min(Math.max(Math.ceil(2 - Math.log10(stop - start)), 3), 12);
  return { start: Number(start.toFixed(digits)), stop: Number(stop.toFixed(digits)) };
}

const FEATURES = [
  { value: "either", label: "Auto" },
  { value: "peak", label: "Peak" },
  { value: "dip", label: "Dip" },
] as const;

/** The fields that the metric's measure reads, and no others. */
export function MetricFields({ metric, onChange }: FieldsProps): ReactElement {
  const waves = useWaves();
  const { fields, required, gives } = MEASURES[metric.measure];
  const set = (changes: Partial<MetricSettings>): void =>
    onChange(
      Object.fromEntries(
        Object.entries({ ...metric, ...changes }).filter(([, value]) => value !== undefined),
      ) as MetricSettings,
    );
  // One wavelength leaves nothing to search for.
  const has = (field: OptionalField): boolean =>
    fields.includes(field) && (metric.at === undefined || field === "at" || field === "against");
  const setAt = (at: Scalar | undefined): void =>
    at === undefined && required === "at"
      ? undefined
      : set({ at, near: undefined, band: undefined, threshold: undefined });

  const port = (field: "from" | "to" | "against", label: string, help: string): ReactElement => {
    const { port: name, mode } = splitWave(metric[field] ?? "");
    return (
      <Row label={label} help={help}>
        <Select
          label={label}
          value={name && withoutModeZero(waveName(name, mode))}
          options={field === "from" ? waves.inputs : waves.outputs}
          onChange={(wave) => set({ [field]: wave })}
        />
      </Row>
    );
  };
  const decibels = (
    field: "level" | "threshold",
    label: string,
    placeholder: string,
    help: string,
  ): ReactElement => (
    <ScalarRow
      help={help}
      optional
      label={label}
      unit="dB"
      value={metric[field]}
      placeholder={placeholder}
      onChange={(value) => set({ [field]: value })}
    />
  );
  const { band } = metric;
  const bandEnd = (end: "start" | "stop"): ReactElement => (
    <WavelengthField
      label={`Band ${end}`}
      value={band?.[end]}
      onChange={(value) => value !== undefined && set({ band: { ...band!, [end]: value } })}
    />
  );
  return (
    <>
      <Row label="Measure" help={MEASURES[metric.measure].help}>
        <Select
          label="Measure"
          value={metric.measure}
          options={MEASURE_NAMES.map((value) => ({ value, label: MEASURES[value].label }))}
          onChange={(measure) => attempt(() => onChange(metricLike(measure, metric, likelyPaths())))}
        />
      </Row>
      {port("from", "From", "The port at which light enters")}
      {port("to", "To", "The port at which it is measured")}
      {has("against") && port("against", "Unwanted", "The port that the light should not reach")}
      {has("near") && (
        <Row label="Near" help="Picks the resonance nearest this wavelength">
          <WavelengthField
            label="Near"
            value={metric.near}
            placeholder={
              { insertion_loss: "best in band", crosstalk: "worst in band" }[metric.measure as string] ??
              "the middle"
            }
            onChange={(near) => set({ near })}
          />
        </Row>
      )}
      {has("at") && (
        <Row label="At" help="Reads the power at exactly this wavelength">
          <WavelengthField label="At" value={metric.at} onChange={setAt} />
        </Row>
      )}
      {has("feature") && (
        <Row label="Look for">
          <Segmented
            label="Look for"
            value={metric.feature ?? "either"}
            options={FEATURES}
            onChange={(feature) => set({ feature: feature === "either" ? undefined : feature })}
          />
        </Row>
      )}
      {has("level") && decibels("level", "Level", "half height", "Takes the width this far below the peak")}
      {gives !== "number" && (
        <Row label="Unit">
          <Select
            label="Unit"
            value={metric.unit ?? UNITS[gives][0]}
            options={UNITS[gives]}
            onChange={(unit) => set({ unit })}
          />
        </Row>
      )}
      {has("band") && (
        <Checkbox
          checked={band !== undefined}
          onChange={(on) => set({ band: on ? bandInView() : undefined })}
        >
          Only within a band
        </Checkbox>
      )}
      {has("band") && band && (
        <div className="pair">
          {bandEnd("start")}
          <span>to</span>
          {bandEnd("stop")}
        </div>
      )}
      {has("threshold") && (
        <Fold title="More" open={metric.threshold !== undefined}>
          {decibels(
            "threshold",
            "Threshold",
            "automatic",
            "Counts every peak or dip within this much of the tallest",
          )}
        </Fold>
      )}
    </>
  );
}
