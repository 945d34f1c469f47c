import type { ReactElement } from "react";
import type { SteppedResult } from "../../../analyses/time/common.ts";
import type { SteppingSettings } from "../../../analyses/time/schema.ts";
import type { TransientResult } from "../../../analyses/time/transient.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { useRuns } from "../../engine/runs.ts";
import type { FormProps } from "../../extensions.ts";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Fold, Row, Section } from "../../ui/layout.tsx";
import { OptionalRow } from "../rf/optional-row.tsx";
import { setter } from "../trials/cards.tsx";
import { type Choice, useChoices } from "./choices.ts";

type Shown = SteppedResult &
  Partial<
    Pick<TransientResult, "duration" | "signals"> & { signal: string; source: string; resolution: number }
  >;

/** What the last run chose shows in the fields that are left empty. */
export const useShown = (name: string): Shown | undefined =>
  useRuns(({ runs }) => runs.get(name)?.shown?.result as Shown | undefined);
export const automatic = (value: number | undefined, unit: number): string =>
  value === undefined ? "automatic" : formatNumber(value / unit, 3);

interface PickProps {
  label: string;
  help: string;
  value: string | undefined;
  /** What stands for no choice. */
  blank: string;
  options: readonly (Choice | string)[];
  onChange: (value: string | undefined) => void;
}

export function PickRow({ label, help, value = "", blank, options, onChange }: PickProps): ReactElement {
  const known =
    value === "" ||
    options.some(
      (option) =>
        (typeof option === "string" ? option : option.value) ===
        value.replace(/(\.(for|back)ward)?(@\d+)?$/, ""),
    );
  const extra = known && /(ward|@\d+)$/.test(value) ? [value] : [];
  return (
    <Row label={label} help={help}>
      <Select
        label={label}
        value={value}
        options={[{ value: "", label: blank }, ...options, ...extra]}
        onChange={(chosen) => onChange(chosen || undefined)}
      />
    </Row>
  );
}

export const chosenFor = (given: string | undefined, found: string | undefined): string =>
  given === undefined && found ? `Automatic: ${found}` : "Automatic";

export function SignalRow<Settings extends { signal?: string }>({
  form,
  opticalOnly,
}: {
  form: FormProps<Settings>;
  opticalOnly?: boolean;
}): ReactElement {
  const { signal } = form.settings;
  return (
    <PickRow
      label="Signal"
      help="A photodiode's current, or the light or voltage at a probe or a port."
      value={signal}
      blank={chosenFor(signal, useShown(form.name)?.signal)}
      options={useChoices().signals.filter(({ optical }) => optical || !opticalOnly)}
      onChange={setter<{ signal?: string }>(form.change)("signal")}
    />
  );
}

export function Stepping<Settings extends SteppingSettings>({
  form,
  quiet,
}: {
  form: FormProps<Settings>;
  quiet?: boolean;
}): ReactElement {
  const noise = form.settings.noise ?? true;
  const placeholder = automatic(useShown(form.name)?.timeStep, 1e-12);
  return (
    <Section title="Stepping">
      <OptionalRow
        form={form}
        field="time_step"
        label="Time step"
        unit="s"
        shownIn="ps"
        placeholder={placeholder}
        help="Left empty, it is chosen from the sources and the loops."
      />
      {!quiet && (
        <Checkbox
          checked={noise}
          onChange={(on) => setter<SteppingSettings>(form.change)("noise")(on && undefined)}
        >
          Noise and jitter
        </Checkbox>
      )}
      <Fold title="More">
        {!quiet && (
          <OptionalRow
            form={form}
            field="seed"
            label="Seed"
            unit=""
            placeholder="1"
            help="The same seed gives the same noise."
          />
        )}
        <OptionalRow
          form={form}
          field="max_beat"
          label="Beats to"
          unit="Hz"
          shownIn="GHz"
          placeholder="250"
          help="Lasers that are further apart add in power."
        />
      </Fold>
    </Section>
  );
}
