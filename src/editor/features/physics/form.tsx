import { PencilRuler, Plus } from "lucide-react";
import type { ReactElement } from "react";
import { ANALYSIS_DEFAULTS, type BiasSettings, MOST_POINTS } from "../../../analyses/physics/settings.ts";
import { own } from "../../../design/names.ts";
import { useRuns } from "../../engine/runs.ts";
import type { FormProps } from "../../extensions.ts";
import { edit, editorState, useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Fold, Row } from "../../ui/layout.tsx";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { TextField } from "../../ui/text-field.tsx";
import { scalarOfText, textOfValue } from "../../ui/value-text.ts";
import { addSection } from "../device/edits.ts";
import { faultOf } from "../device/problems.ts";
import { showSection } from "../device/state.ts";
import { usualWavelength } from "../modes/settings.ts";
import { LightRows } from "./light-rows.tsx";
import { ChoiceRow, Field, Flag, type Holder, ScalarRow, setField, within } from "./rows.tsx";
import { ANALYSES, type PhysicsSettings, type PhysicsType, firstSettings } from "./settings.ts";
import { PHYSICS_TEMPLATES } from "./templates.ts";
import "./physics.css";

const HEATINGS = [
  { value: "joule", label: "Local Joule heat" },
  { value: "uniform", label: "Spread evenly" },
];
const MODES = [
  { value: "", label: "None" },
  { value: "te", label: "TE" },
  { value: "tm", label: "TM" },
];
const FIRST_RANGE = { start: 0, stop: 0.7, points: 15 };

function BiasRows({ of }: { of: Holder }): ReactElement {
  const bias = of.values.bias as BiasSettings;
  const range = within(of, "bias");
  function readList(text: string): void {
    const values = text.split(";").filter((value) => value.trim() !== "");
    if (values.length === 0) throw new Error("Give at least one bias.");
    if (values.length > MOST_POINTS) throw new Error(`The limit is ${MOST_POINTS} biases.`);
    setField(of, "bias", values.map(scalarOfText));
  }
  if (Array.isArray(bias)) {
    return (
      <Row label="Biases (V)" help="Separated by semicolons.">
        <TextField
          label="Biases"
          value={bias.map((value) => textOfValue(value)).join("; ")}
          onCommit={readList}
        />
      </Row>
    );
  }
  return (
    <>
      <div className="pair">
        <Field of={range} field="start" label="First bias" unit="V" />
        <span>to</span>
        <Field of={range} field="stop" label="Last bias" unit="V" />
      </div>
      <ScalarRow of={range} field="points" label="Points" unit="" />
    </>
  );
}

function ListOfBiases({ of }: { of: Holder }): ReactElement {
  const bias = of.values.bias as BiasSettings;
  const other = Array.isArray(bias)
    ? { start: bias[0], stop: bias.at(-1), points: Math.max(bias.length, 2) }
    : [bias.start, bias.stop];
  return (
    <Checkbox checked={Array.isArray(bias)} onChange={() => setField(of, "bias", other)}>
      A list of biases
    </Checkbox>
  );
}

function ModeRows({ of }: { of: Holder }): ReactElement {
  const mode = within(of, "mode", true);
  const chosen = of.values.mode ? ((mode.values.polarization as string | undefined) ?? "te") : "";
  function choose(polarization: string): void {
    const wavelength = chosen === "" ? { wavelength: usualWavelength(editorState().design) } : mode.values;
    setField(of, "mode", polarization === "" ? undefined : { ...wavelength, polarization });
  }
  return (
    <>
      <Row label="Mode" help="The optical mode whose phase and loss are followed.">
        <Select label="Mode" value={chosen} options={MODES} onChange={choose} />
      </Row>
      {chosen !== "" && (
        <ScalarRow
          of={mode}
          field="wavelength"
          label="Wavelength"
          unit="µm"
          placeholder={String(ANALYSIS_DEFAULTS.wavelength)}
        />
      )}
    </>
  );
}

const RiseTime = ({ of }: { of: Holder }): ReactElement => (
  <Flag of={of} field="transient" label="Find the rise time" />
);

const firstOf = ([first]: string[]): string => (first ? `First: ${first}` : "No contacts");

interface RowsProps {
  of: Holder;
  contacts: string[];
}

function ChargeRows({ of, contacts }: RowsProps): ReactElement {
  const setHeating = (heating: string | undefined): void =>
    of.change((draft) => {
      if (heating) draft.heating = heating;
      else for (const field of ["heating", "transient"]) delete draft[field];
    });
  return (
    <>
      <ChoiceRow
        of={of}
        field="contact"
        label="Sweep"
        help="The contact whose voltage is swept."
        unset={firstOf(contacts)}
        options={contacts}
      />
      <BiasRows of={of} />
      <ChoiceRow
        of={of}
        field="heating"
        label="Heating"
        unset="None"
        options={HEATINGS}
        onChange={setHeating}
      />
      {(of.values.heating ?? of.values.transient) !== undefined && <RiseTime of={of} />}
      <ModeRows of={of} />
      <Fold title="More" open={(of.values.report_at ?? of.values.frequency) !== undefined || undefined}>
        <ScalarRow
          of={of}
          field="report_at"
          label="Report at"
          unit="V"
          placeholder="farthest from 0"
          help="The bias of the single figures."
        />
        <ScalarRow
          of={of}
          field="frequency"
          label="Frequency"
          unit="Hz"
          placeholder="quasi-static"
          help="Of the small signal that gives the capacitance."
        />
        <ListOfBiases of={of} />
      </Fold>
    </>
  );
}

const HeatRows = ({ of }: RowsProps): ReactElement => (
  <>
    <ScalarRow
      of={of}
      field="points"
      label="Points"
      unit=""
      placeholder={String(ANALYSIS_DEFAULTS.heatPoints)}
      help="From no power up to that of the section's sources."
    />
    <RiseTime of={of} />
    <ModeRows of={of} />
  </>
);

const SolarRows = ({ of, contacts }: RowsProps): ReactElement => (
  <>
    <ChoiceRow of={of} field="contact" label="Contact" unset="The one on p" options={contacts} />
    <LightRows of={within(of, "light")} unset="The section's" />
    <Checkbox
      checked={of.values.bias === undefined}
      onChange={(on) => setField(of, "bias", on ? undefined : FIRST_RANGE)}
    >
      From short to open circuit
    </Checkbox>
    {of.values.bias !== undefined && <BiasRows of={of} />}
    {of.values.bias !== undefined && <ListOfBiases of={of} />}
  </>
);

const ElectrodeRows = ({ of, contacts }: RowsProps): ReactElement => (
  <>
    <ChoiceRow
      of={of}
      field="contact"
      label="Signal"
      help="The other contacts are ground."
      unset={firstOf(contacts)}
      options={contacts}
    />
    <ScalarRow
      of={of}
      field="junction_bias"
      label="Junction bias"
      unit="V"
      placeholder="no junction"
      help="Loads the line with the junction's capacitance at this bias."
    />
    <ModeRows of={of} />
  </>
);

const ROWS: Readonly<Record<PhysicsType, (props: RowsProps) => ReactElement>> = {
  charge: ChargeRows,
  heat: HeatRows,
  solar_cell: SolarRows,
  electrodes: ElectrodeRows,
};

function FirstSection({ name, type }: { name: string; type: PhysicsType }): ReactElement {
  const suited = PHYSICS_TEMPLATES.filter(
    ({ analysis }) => analysis === (type === "electrodes" ? "charge" : type),
  );
  function start(template: (typeof suited)[number]): void {
    let made = "";
    edit((design) => {
      made = addSection(design, template);
      design.analyses[name] = firstSettings(type, design, made);
    });
    showSection(made);
  }
  return (
    <Menu
      trigger={
        <Button tone="primary" icon={Plus}>
          Add a cross-section
        </Button>
      }
    >
      {suited.map((template) => (
        <MenuItem key={template.name} onSelect={() => start(template)}>
          {template.title}
        </MenuItem>
      ))}
    </Menu>
  );
}

export default function PhysicsForm({ name, settings, change }: FormProps<PhysicsSettings>): ReactElement {
  const sections = useEditor(({ design }) => design.cross_sections);
  const errors =
    useRuns(({ runs }) => runs.get(name)?.errors)?.filter(({ place }) => place.analysis === name) ?? [];
  const names = Object.keys(sections ?? {});
  const chosen = settings.cross_section ?? names.at(0) ?? "";
  const section = own(sections, chosen);
  const of: Holder = { values: settings, change, fault: (field) => faultOf(errors, field) };
  const choose = (next: string): void =>
    of.change((draft) => {
      draft.cross_section = next;
      delete draft.contact;
    });
  const Rows = ROWS[settings.type];
  return (
    <section className="section physics-form" aria-label={ANALYSES[settings.type].title}>
      {names.length === 0 ? (
        <FirstSection name={name} type={settings.type} />
      ) : (
        <Row
          label="Section"
          tools={
            <IconButton
              icon={PencilRuler}
              label="Open the cross-section"
              disabled={!section}
              onClick={() => showSection(chosen)}
            />
          }
        >
          <Select label="Section" value={chosen} options={names} onChange={choose} />
        </Row>
      )}
      <Rows of={of} contacts={section?.contacts?.map((contact) => contact.name) ?? []} />
    </section>
  );
}
