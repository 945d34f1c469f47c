import type { ReactElement } from "react";
import type { IndexModel, MaterialDefinition } from "../../../design/device-schema.ts";
import { fail } from "../../../design/problem.ts";
import type { Scalar } from "../../../design/schema.ts";
import { AXES } from "../../../device/geometry.ts";
import { materialNames } from "../../../device/materials/material.ts";
import { edit, useEditor } from "../../state/store.ts";
import { Select } from "../../ui/choice.tsx";
import { Hint, Row } from "../../ui/layout.tsx";
import { ScalarField, useDesignScope } from "../../ui/scalar-field.tsx";
import { NameField, TextField } from "../../ui/text-field.tsx";
import { scalarOfText, textOfValue } from "../../ui/value-text.ts";
import { FIRST_MODELS, KINDS, definitionOf, renameMaterial } from "./edits.ts";
import { ModelForm } from "./model-form.tsx";

const XYZ = [...AXES, "z"] as const;

interface AxisProps {
  axis: string;
  value: string | IndexModel;
  onChange: (value: string | IndexModel) => void;
}

/** An axis is another material, or has a model of its own. */
function AxisForm({ axis, value, onChange }: AxisProps): ReactElement {
  const materials = useEditor(({ design }) => design.materials);
  const kinds = Object.keys(FIRST_MODELS) as IndexModel["type"][];
  const options = [
    ...kinds.map((kind) => ({ value: `model ${kind}`, label: KINDS[kind].title })),
    ...materialNames(materials)
      .filter((name) => definitionOf(materials, name)?.type !== "anisotropic")
      .map((name) => ({ value: `as ${name}`, label: `As ${name}` })),
  ];
  const choose = (choice: string): void =>
    onChange(
      choice.startsWith("as ") ? choice.slice(3) : FIRST_MODELS[kinds.find((kind) => choice.endsWith(kind))!],
    );
  return (
    <>
      <Row label={<b>Along {axis}</b>}>
        <Select
          label={`Along ${axis}`}
          value={typeof value === "string" ? `as ${value}` : `model ${value.type}`}
          options={options}
          onChange={choose}
        />
      </Row>
      {typeof value !== "string" && (
        <ModelForm
          model={value}
          prefix={`${axis} `}
          onChange={(fields) => onChange({ ...value, ...fields } as IndexModel)}
        />
      )}
    </>
  );
}

interface OwnFormProps {
  name: string;
  material: MaterialDefinition;
  /** What it comes to along each axis. Setting one axis keeps the others at these. */
  thermoOptic?: number[];
  onRenamed: (name: string) => void;
}

/** Edits one of the design's own materials. */
export function OwnForm({ name, material, thermoOptic, onRenamed }: OwnFormProps): ReactElement {
  const scope = useDesignScope();
  const set = (fields: Partial<MaterialDefinition>): void =>
    edit(({ materials }) => {
      if (!materials || !Object.hasOwn(materials, name)) return;
      const entries = Object.entries({ ...materials[name], ...fields }).filter(
        ([, value]) => value !== undefined,
      );
      materials[name] = Object.fromEntries(entries) as MaterialDefinition;
    });
  function rename(to: string): void {
    edit((design) => renameMaterial(design, name, to));
    onRenamed(to);
  }
  function setRange(text: string): void {
    if (text.trim() === "") return set({ range: undefined });
    const ends = text
      .split(/\s+to\s+|\s*[–,;]\s*/)
      .map((end) => scope.number(scalarOfText(end), "µm", "The range"));
    if (ends.length !== 2 || !(ends[0] > 0 && ends[1] > ends[0])) {
      fail("material", "Give two wavelengths, the shorter first, such as 1.2 to 1.7.");
    }
    set({ range: [ends[0], ends[1]] });
  }
  const thermal = material.thermo_optic;
  const byAxis = Array.isArray(thermal) ? thermal : material.type === "anisotropic" && XYZ.map(() => thermal);
  function setThermal(axis: number, value: Scalar | undefined): void {
    const all = byAxis ? byAxis.with(axis, value) : [];
    const [x, y, z] = XYZ.map((_, i) => all[i] ?? thermoOptic?.[i] ?? 0);
    set({ thermo_optic: !byAxis ? value : all.every((one) => one === undefined) ? undefined : [x, y, z] });
  }
  return (
    <>
      <Row label="Name">
        <NameField label="Material name" name={name} onRename={rename} />
      </Row>
      <Hint>{KINDS[material.type].formula}</Hint>
      {material.type === "anisotropic" ? (
        XYZ.map((axis) => (
          <AxisForm
            key={axis}
            axis={axis}
            value={material[axis]}
            onChange={(value) => set({ [axis]: value })}
          />
        ))
      ) : (
        <ModelForm model={material} onChange={set} />
      )}
      {(byAxis || [thermal as Scalar | undefined]).map((value, i) => {
        const label = byAxis ? `dn/dT along ${XYZ[i]}` : "dn/dT";
        return (
          <Row key={i} label={label} help="The thermo-optic coefficient.">
            <ScalarField
              optional
              label={label}
              value={value}
              unit="1/K"
              placeholder={material.type === "anisotropic" ? "as the axis" : "0"}
              onChange={(next) => setThermal(i, next)}
            />
          </Row>
        );
      })}
      <Row label="Valid range" help="A wavelength outside it is refused.">
        <TextField
          label="Valid range"
          value={material.range?.map((end) => textOfValue(end)).join(" to ") ?? ""}
          placeholder="any, or such as 1.2 to 1.7"
          unitOf={() => "µm"}
          onCommit={setRange}
        />
      </Row>
      <Row label="Description">
        <TextField
          label="Description"
          value={material.description ?? ""}
          onCommit={(text) => set({ description: text || undefined })}
        />
      </Row>
      <Row label="Source">
        <TextField
          label="Source"
          value={material.citation ?? ""}
          onCommit={(text) => set({ citation: text || undefined })}
        />
      </Row>
    </>
  );
}
