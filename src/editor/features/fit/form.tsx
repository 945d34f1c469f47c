import { type ReactElement, useCallback } from "react";
import type { Outline } from "../../../analyses/fit/outline.ts";
import type { FitSettings } from "../../../analyses/fit/settings.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { elementName, own, splitElement } from "../../../design/names.ts";
import type { Scalar } from "../../../design/schema.ts";
import { ActionButton } from "../../actions/action-button.tsx";
import type { FormProps } from "../../extensions.ts";
import { useSolvedDesign, withoutDrawing } from "../../state/solved-design.ts";
import { Select } from "../../ui/choice.tsx";
import { Hint, Notice, Row, Section } from "../../ui/layout.tsx";
import { NumberField, ScalarField } from "../../ui/scalar-field.tsx";
import { useAsync } from "../../ui/use-async.ts";
import { ADD_MEASUREMENT } from "../measurements/add.ts";
import { checkedDegree } from "../measurements/edits.ts";
import { measurementsWorker } from "../measurements/worker.ts";
import { elementLabel } from "../trials/fields.tsx";
import { Varied } from "./varied.tsx";

type Props = FormProps<FitSettings> & { outline: Outline };

const ENVELOPE_OPTIONS = [
  { value: "common_peak", label: "Same peak level" },
  { value: "separate", label: "Each its own" },
  { value: "none", label: "None" },
] as const;

function Channels({ settings, change, outline, names }: Props & { names: string[] }): ReactElement {
  const paired = settings.channels ?? outline.channels;
  const options = [
    { value: "", label: "Not fitted" },
    ...outline.elements.map((value) => ({ value, label: elementLabel(value) })),
  ];
  function pair(channel: string, element: string): void {
    const entries = Object.entries({ ...paired, [channel]: element }).filter(([, shown]) => shown !== "");
    change((draft) => void (draft.channels = Object.fromEntries(entries)));
  }
  return (
    <>
      {[...new Set([...names, ...Object.keys(paired)])].map((channel) => {
        const written = own(paired, channel) ?? "";
        const path = splitElement(written);
        return (
          <Row key={channel} label={channel}>
            <Select
              label={`Path of ${channel}`}
              value={path ? elementName(path.from, path.to) : written}
              options={options}
              onChange={(element) => pair(channel, element)}
            />
          </Row>
        );
      })}
    </>
  );
}

function Window({ settings, change, outline }: Props): ReactElement {
  const field = (end: "start" | "stop", k: number): ReactElement => (
    <ScalarField
      optional
      label={`Window ${end}`}
      value={settings.window?.[end]}
      unit="µm"
      shownIn="nm"
      placeholder={outline.band && formatNumber(1e3 * outline.band[k])}
      onChange={(value: Scalar | undefined) =>
        change((draft) => void (draft.window = { ...draft.window, [end]: value }))
      }
    />
  );
  return (
    <Section title="Window">
      <div className="pair">
        {field("start", 0)}
        <span>to</span>
        {field("stop", 1)}
      </div>
    </Section>
  );
}

function SetUp({ settings, change, outline }: Props): ReactElement {
  const { envelope = outline.envelope, noise_floor: floor = "auto" } = settings;
  const floors = [
    { value: "auto", label: "Fitted" },
    { value: "none", label: "None" },
    { value: "level", label: "A given level" },
  ] as const;
  return (
    <Section title="Test set-up">
      <Row label="Envelope" help="The grating couplers' passband, which is fitted along with the circuit.">
        <Select
          label="Envelope"
          value={envelope}
          options={ENVELOPE_OPTIONS}
          onChange={(kind) => change((draft) => void (draft.envelope = kind))}
        />
      </Row>
      {envelope !== "none" && (
        <Row label="Degree" help="Of the envelope's polynomial.">
          <NumberField
            integer
            label="Envelope degree"
            value={settings.envelope_degree}
            placeholder={outline.degree?.toString()}
            onChange={(degree) => change((draft) => void (draft.envelope_degree = checkedDegree(degree)))}
          />
        </Row>
      )}
      <Row label="Noise floor">
        <Select
          label="Noise floor"
          value={typeof floor === "number" ? "level" : floor}
          options={floors}
          onChange={(kind) => change((draft) => void (draft.noise_floor = kind === "level" ? -70 : kind))}
        />
        {typeof floor === "number" && (
          <NumberField
            label="Level of the noise floor"
            value={floor}
            unit="dB"
            onChange={(level) => change((draft) => void (draft.noise_floor = level))}
          />
        )}
      </Row>
    </Section>
  );
}

export function FitForm(props: FormProps<FitSettings>): ReactElement {
  const { name, settings, change } = props;
  const design = useSolvedDesign();
  const { value: outline, failure } = useAsync(
    useCallback(
      () => measurementsWorker.call((api) => api.outlineFit(withoutDrawing(design), name)),
      [design, name],
    ),
  );
  const names = Object.keys(design.measurements ?? {});
  if (names.length === 0) {
    return (
      <Section title="Measurement">
        <Hint>Drop a CSV or MATLAB sweep on the canvas, or choose one.</Hint>
        <ActionButton action={ADD_MEASUREMENT} text={ADD_MEASUREMENT.label} />
      </Section>
    );
  }
  const chosen = settings.measurement ?? (names.length === 1 ? names[0] : "");
  const channels = own(design.measurements, chosen)?.channels.map((channel) => channel.name) ?? [];
  const fault = failure ?? outline?.fault;
  return (
    <>
      <Section title="Measurement">
        <Select
          label="Measurement"
          value={chosen}
          options={names}
          onChange={(measurement) =>
            change((draft) => void Object.assign(draft, { measurement, channels: undefined }))
          }
        />
        {outline && <Channels {...props} outline={outline} names={channels} />}
        {fault && <Notice severity="error">{fault.replace(/^Analysis ".*?": /, "")}</Notice>}
      </Section>
      {outline && (
        <>
          <Varied {...props} outline={outline} />
          <Window {...props} outline={outline} />
          <SetUp {...props} outline={outline} />
        </>
      )}
    </>
  );
}
