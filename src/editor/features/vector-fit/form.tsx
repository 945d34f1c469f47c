import type { ReactElement } from "react";
import type { VectorFitSettings } from "../../../analyses/rf/settings.ts";
import type { VectorFitResult } from "../../../analyses/rf/vector-fit.ts";
import { useRuns } from "../../engine/runs.ts";
import type { FormProps } from "../../extensions.ts";
import { useEditor } from "../../state/store.ts";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Row, Section } from "../../ui/layout.tsx";
import { OptionalRow } from "../rf/optional-row.tsx";

const PASSIVITY = [
  { value: "undefined", label: "Repair unless active" },
  { value: "true", label: "Always repair" },
  { value: "false", label: "Check only" },
];

export function VectorFitForm(form: FormProps<VectorFitSettings>): ReactElement {
  const { name, settings, change } = form;
  const analyses = useEditor(({ design }) => design.analyses);
  const data = useEditor(({ design }) => design.data);
  const result = useRuns(({ runs }) => runs.get(name)?.shown?.result) as VectorFitResult | undefined;
  const sources = [
    ...Object.keys(analyses)
      .filter((other) => ["spectrum", "rf"].includes(analyses[other].type))
      .map((other) => ({ value: `analysis ${other}`, label: `Circuit: ${other}` })),
    ...Object.keys(data ?? {}).map((entry) => ({ value: `data ${entry}`, label: `Data: ${entry}` })),
  ];
  const kind = settings.data === undefined ? "analysis" : "data";
  const source = settings[kind] === undefined ? (sources[0]?.value ?? "") : `${kind} ${settings[kind]}`;
  const setSource = (chosen: string): void =>
    change((draft) => {
      for (const field of ["analysis", "data", "impedance"] as const) delete draft[field];
      draft[chosen.startsWith("data ") ? "data" : "analysis"] = chosen.slice(chosen.indexOf(" ") + 1);
    });
  const setPassive = (chosen: string): void =>
    change((draft) => {
      if (chosen === "undefined") delete draft.passive;
      else draft.passive = chosen === "true";
    });
  return (
    <Section title="Fit">
      <Row label="Source" help="The circuit over the range of one of its analyses, or imported S data.">
        <Select label="Source" value={source} options={sources} onChange={setSource} />
      </Row>
      {(settings.impedance !== undefined || (kind === "data" && result?.domain === "electrical")) && (
        <OptionalRow
          form={form}
          field="impedance"
          label="Reference"
          unit="Ω"
          placeholder="50"
          help="The resistance against which the data was taken."
        />
      )}
      <OptionalRow
        form={form}
        field="tolerance"
        label="Tolerance"
        unit=""
        placeholder="0.0001"
        help="The RMS error to reach, over all elements and points."
      />
      {(settings.max_order === undefined || settings.order !== undefined) && (
        <OptionalRow
          form={form}
          field="order"
          label="Poles"
          unit=""
          placeholder="automatic"
          help="Left empty, the fewest that reach the tolerance."
        />
      )}
      {(settings.order === undefined || settings.max_order !== undefined) && (
        <OptionalRow
          form={form}
          field="max_order"
          label="At most"
          unit=""
          placeholder="60"
          help="The most poles that are tried."
        />
      )}
      <Row
        label="Passivity"
        help="A repair moves the residues as little as it can, until the gain is at most 1 at every frequency."
      >
        <Select
          label="Passivity"
          value={String(settings.passive)}
          options={PASSIVITY}
          onChange={setPassive}
        />
      </Row>
      <Checkbox
        checked={settings.delays ?? true}
        onChange={(on) => change((draft) => void (draft.delays = on))}
      >
        Take delays out first
      </Checkbox>
    </Section>
  );
}
