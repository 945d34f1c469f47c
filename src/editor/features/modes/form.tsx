import { PencilRuler, Plus } from "lucide-react";
import type { ReactElement } from "react";
import { MODES_DEFAULTS, type ModesSettings } from "../../../analyses/device/modes-settings.ts";
import type { AxisSettings } from "../../../analyses/sweep-axes.ts";
import { own } from "../../../design/names.ts";
import { problemsOf } from "../../../design/problem.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { ANY_UNIT, Scope } from "../../../design/scope.ts";
import { useRuns } from "../../engine/runs.ts";
import type { FormProps } from "../../extensions.ts";
import { unitOfParameter } from "../../../components/parameter-unit.ts";
import { useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Segmented, Select } from "../../ui/choice.tsx";
import { Fold, Row } from "../../ui/layout.tsx";
import { Menu } from "../../ui/menu.tsx";
import { NumberField, ScalarField } from "../../ui/scalar-field.tsx";
import { ScalarRow } from "../../ui/scalar-row.tsx";
import { TextField } from "../../ui/text-field.tsx";
import { scalarOfText, textOfValue } from "../../ui/value-text.ts";
import { openNew } from "../device/commands.ts";
import { addSection } from "../device/edits.ts";
import { faultOf } from "../device/problems.ts";
import { showSection } from "../device/state.ts";
import { TemplateItems } from "../device/templates.tsx";
import "./modes.css";

const POLARIZATIONS = [
  { value: "any", label: "Any" },
  { value: "te", label: "TE" },
  { value: "tm", label: "TM" },
] as const;

const MIRRORS = [
  { value: "auto", label: "Automatic" },
  { value: "none", label: "Not used" },
  { value: "electric", label: "Electric wall" },
  { value: "magnetic", label: "Magnetic wall" },
] as const;

const NOTHING = { value: "", label: "Nothing" };
const OWN_TARGETS = ["wavelength", "bend_radius"];

/** A range about the present value: the slider's, where there is one. */
function firstAxis({ parameters, sliders }: Design, settings: ModesSettings, target: string): AxisSettings {
  const slider = own(sliders, target);
  if (slider && !slider.unit && target !== "wavelength")
    return { target, start: slider.min, stop: slider.max, points: 11 };
  const [given, shares] =
    target === "wavelength"
      ? [settings.wavelength ?? MODES_DEFAULTS.wavelength, [0.97, 1.03]]
      : target === "bend_radius"
        ? [settings.bend_radius ?? 4, [0.5, 2]]
        : [target, [0.8, 1.2]];
  let value = 1;
  try {
    value = new Scope(parameters).number(given, ANY_UNIT, target) || 1;
  } catch (caught) {
    problemsOf(caught);
  }
  const [start, stop] = shares.map((share) => Number((share * value).toPrecision(3)));
  return { target, start, stop, points: 11 };
}

function SweepRows({ settings, change }: FormProps<ModesSettings>): ReactElement {
  const design = useEditor((state) => state.design);
  const { vary } = settings;
  const targets = [...new Set([...OWN_TARGETS, ...Object.keys(design.parameters)])];
  const set = (fields: Partial<AxisSettings>): void =>
    change((draft) => void Object.assign(draft.vary ?? {}, fields));
  const choose = (target: string): void =>
    change((draft) => {
      if (target === "") delete draft.vary;
      else draft.vary = firstAxis(design, settings, target);
    });
  const unit = vary && (OWN_TARGETS.includes(vary.target) ? "µm" : unitOfParameter(design, vary.target));
  return (
    <>
      <Row label="Sweep" help="Follows each mode by its field, through crossings.">
        <Select label="Sweep" value={vary?.target ?? ""} options={[NOTHING, ...targets]} onChange={choose} />
      </Row>
      {Array.isArray(vary?.values) && (
        <Row label="Values">
          <TextField
            label="Values of the sweep"
            value={vary.values.map((value) => textOfValue(value)).join("; ")}
            onCommit={(text) => set({ values: text.split(";").map(scalarOfText) })}
          />
        </Row>
      )}
      {vary && !vary.values && (
        <>
          <div className="pair">
            <ScalarField
              label="Start of the sweep"
              value={vary.start}
              unit={unit || ANY_UNIT}
              onChange={(start) => set({ start })}
            />
            <span>to</span>
            <ScalarField
              label="Stop of the sweep"
              value={vary.stop}
              unit={unit || ANY_UNIT}
              onChange={(stop) => set({ stop })}
            />
          </div>
          <Row label="Points">
            <div className="inline">
              <ScalarField
                label="Points of the sweep"
                value={vary.points}
                unit=""
                onChange={(points) => set({ points })}
              />
              <Segmented
                label="Spacing"
                value={vary.spacing ?? "linear"}
                options={["linear", "log"]}
                onChange={(spacing) => set({ spacing })}
              />
            </div>
          </Row>
        </>
      )}
    </>
  );
}

export default function ModesForm(props: FormProps<ModesSettings>): ReactElement {
  const { name, settings, change } = props;
  const sections = Object.keys(useEditor(({ design }) => design.cross_sections) ?? {});
  const errors =
    useRuns(({ runs }) => runs.get(name)?.errors)?.filter(({ place }) => place.analysis === name) ?? [];
  const section = settings.cross_section ?? sections.at(0) ?? "";
  const set = <Key extends keyof ModesSettings>(key: Key, value: ModesSettings[Key] | undefined): void =>
    change((draft) => {
      if (value === undefined) delete draft[key];
      else draft[key] = value;
    });
  const scalarRow = (
    key: "wavelength" | "count" | "target" | "bend_radius",
    label: string,
    unit: string,
    placeholder: string,
    help: string,
  ): ReactElement => (
    <ScalarRow
      optional
      help={help}
      label={label}
      value={settings[key]}
      unit={unit}
      placeholder={placeholder}
      error={faultOf(errors, key)}
      onChange={(value: Scalar | undefined) => set(key, value)}
    />
  );
  const hasMore =
    (settings.target ?? settings.symmetry ?? settings.overlap_with ?? settings.field_points) !== undefined;

  return (
    <section className="section modes-form" aria-label="Modes">
      {sections.length === 0 ? (
        <Menu
          trigger={
            <Button tone="primary" icon={Plus}>
              Add a cross-section
            </Button>
          }
        >
          <TemplateItems onChoose={(template) => openNew((design) => addSection(design, template))} />
        </Menu>
      ) : (
        <Row
          label="Section"
          tools={
            <IconButton
              icon={PencilRuler}
              label="Edit the cross-section"
              disabled={!sections.includes(section)}
              onClick={() => showSection(section)}
            />
          }
        >
          <Select
            label="Section"
            value={section}
            options={sections}
            onChange={(chosen) => set("cross_section", chosen)}
          />
        </Row>
      )}
      {scalarRow("wavelength", "Wavelength", "µm", String(MODES_DEFAULTS.wavelength), "In vacuum.")}
      {scalarRow(
        "count",
        "Modes",
        "",
        "automatic",
        "How many modes to find. By default, all down to the first TE and the first TM mode.",
      )}
      <Row label="Polarisation">
        <Segmented
          label="Polarisation"
          value={settings.polarization ?? "any"}
          options={POLARIZATIONS}
          onChange={(kind) => set("polarization", kind === "any" ? undefined : kind)}
        />
      </Row>
      {scalarRow(
        "bend_radius",
        "Bend radius",
        "µm",
        "straight",
        "From the centre of the bend, on the left, to x = 0.",
      )}
      <SweepRows {...props} />
      <Fold title="Target, symmetry and overlap" open={hasMore || undefined}>
        {scalarRow(
          "target",
          "Near n_eff",
          "",
          "the highest",
          "The effective index to look near, as for a leaky mode.",
        )}
        {(["x", "y"] as const).map((axis) => (
          <Row
            key={axis}
            label={`Mirror in ${axis}`}
            help={`The mirror that reverses ${axis}. A wall keeps only the modes that see it.`}
          >
            <Select
              label={`Mirror in ${axis}`}
              value={settings.symmetry?.[axis] ?? "auto"}
              options={MIRRORS}
              onChange={(mirror) => set("symmetry", { ...settings.symmetry, [axis]: mirror })}
            />
          </Row>
        ))}
        <Row
          label="Overlap with"
          help="The power that passes into the modes of another section, butted to this one."
        >
          <Select
            label="Overlap with"
            value={settings.overlap_with ?? ""}
            options={[NOTHING, ...sections]}
            onChange={(other) => set("overlap_with", other || undefined)}
          />
        </Row>
        <Row label="Map points" help="Samples along the longer side of the field maps.">
          <NumberField
            integer
            label="Map points"
            value={settings.field_points}
            placeholder={String(MODES_DEFAULTS.fieldPoints)}
            onChange={(points) => set("field_points", points)}
          />
        </Row>
      </Fold>
    </section>
  );
}
