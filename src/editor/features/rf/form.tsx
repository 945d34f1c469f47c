import { type ReactElement, useEffect } from "react";
import type { RfResult } from "../../../analyses/rf/rf.ts";
import type { RfSettings } from "../../../analyses/rf/settings.ts";
import type { Range } from "../../../design/grid.ts";
import { useRuns } from "../../engine/runs.ts";
import type { FormProps } from "../../extensions.ts";
import { reportProblems } from "../../state/problems.ts";
import { useEditor } from "../../state/store.ts";
import { Segmented, Select } from "../../ui/choice.tsx";
import { Row, Section } from "../../ui/layout.tsx";
import { ScalarField } from "../../ui/scalar-field.tsx";
import { OptionalRow, useFieldErrors } from "./optional-row.tsx";

const SPACINGS = [
  { value: "linear", label: "Lin" },
  { value: "log", label: "Log" },
] as const;

/** Marks the parts at fault on the canvas, for as long as the analysis shows and so stays up to date. */
function useMarks(name: string): void {
  const errors = useRuns(({ runs }) => runs.get(name)?.errors);
  const problems = useRuns(({ runs }) =>
    runs.get(name)?.status === "running" ? null : runs.get(name)?.shown?.result.problems,
  );
  useEffect(() => {
    if (problems !== null) reportProblems(errors?.length ? errors : (problems ?? []), "rf");
  }, [errors, problems]);
  useEffect(() => () => reportProblems([], "rf"), []);
}

export function RfForm(form: FormProps<RfSettings>): ReactElement {
  const { name, settings, change } = form;
  const errorOf = useFieldErrors(name);
  const result = useRuns(({ runs }) => runs.get(name)?.shown?.result) as RfResult | undefined;
  const hasExternal = useEditor(({ design }) =>
    result?.ports.some((port) => Object.hasOwn(design.ports, port.name)),
  );
  useMarks(name);

  const rangeField = (field: keyof Range, label: string): ReactElement => (
    <ScalarField
      label={label}
      value={settings.frequency?.[field]}
      {...(field === "points" ? { unit: "" } : { unit: "Hz", shownIn: "GHz" })}
      error={errorOf(field)}
      onChange={(value) => change((draft) => void (draft.frequency = { ...draft.frequency, [field]: value }))}
    />
  );
  const setSpacing = (spacing: "linear" | "log"): void =>
    change((draft) => {
      draft.spacing = spacing;
      if (spacing === "log" && draft.frequency.start === 0)
        draft.frequency.start = (result?.frequency.at(-1) || 1e10) / 1000;
    });
  const portChoice = (field: "from" | "to", label: string): ReactElement => (
    <Select
      label={label}
      value={settings[field] ?? result?.reading?.[field] ?? ""}
      options={result?.ports.map((port) => port.name) ?? []}
      onChange={(port) => change((draft) => void (draft[field] = port))}
    />
  );
  return (
    <>
      <Section
        title="Frequency"
        tools={
          <Segmented
            label="Spacing"
            value={settings.spacing ?? "linear"}
            options={SPACINGS}
            onChange={setSpacing}
          />
        }
      >
        <div className="pair">
          {rangeField("start", "Start")}
          <span>to</span>
          {rangeField("stop", "Stop")}
        </div>
        <Row label="Points">{rangeField("points", "Points")}</Row>
        {(hasExternal || settings.impedance !== undefined) && (
          <OptionalRow
            form={form}
            field="impedance"
            label="Impedance"
            unit="Ω"
            placeholder="50"
            help="Of the external electrical ports."
          />
        )}
      </Section>
      <Section title="Path">
        <div className="pair">
          {portChoice("from", "From port")}
          <span>→</span>
          {portChoice("to", "To port")}
        </div>
        <OptionalRow
          form={form}
          field="at"
          label="Marker"
          unit="Hz"
          shownIn="GHz"
          placeholder="middle"
          help="Where loss and delay are read. A click on the plot moves it."
        />
        <OptionalRow
          form={form}
          field="level"
          label="Level"
          unit="dB"
          placeholder="3.01"
          help="How far below the peak the bandwidth is taken."
        />
      </Section>
    </>
  );
}
