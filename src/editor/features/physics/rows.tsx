/** Rows of a form, each bound to one field of a record in the design. */
import type { ReactElement } from "react";
import { own } from "../../../design/names.ts";
import { messageOf } from "../../../design/problem.ts";
import type { Scalar } from "../../../design/schema.ts";
import { Entry } from "../../../device/physics/entry.ts";
import { Checkbox, type Option, Select } from "../../ui/choice.tsx";
import { Row } from "../../ui/layout.tsx";
import { ScalarField, useDesignScope } from "../../ui/scalar-field.tsx";
import { TextField, type Verdict } from "../../ui/text-field.tsx";
import { scalarOfText, sentence, textOfValue, unitBeside } from "../../ui/value-text.ts";

export type Fields = Record<string, unknown>;

/** A record in the design, and the way to change it. */
export interface Holder {
  values: Fields;
  change: (recipe: (draft: Fields) => void) => void;
  fault?: (field: string) => string | undefined;
}

export const setField = (holder: Holder, field: string, value: unknown): void =>
  holder.change((draft) => {
    if (value === undefined) delete draft[field];
    else draft[field] = value;
  });

/** A record inside another. It is made when it is first written, and goes when it is empty unless it `stays`. */
export const within = ({ values, change, fault }: Holder, field: string, stays = false): Holder => ({
  values: (own(values, field) ?? {}) as Fields,
  fault,
  change: (recipe) =>
    change((draft) => {
      if (!own(draft, field)) draft[field] = {};
      const inner = draft[field] as Fields;
      recipe(inner);
      if (!stays && Object.keys(inner).length === 0) delete draft[field];
    }),
});

export interface FieldSpec {
  field: string;
  label: string;
  unit: string;
  /** What it is when it is left empty. A field with none must be given. */
  placeholder?: string;
  help?: string;
  /** Names that its expression may use beside the design's parameters. */
  variables?: readonly string[];
}

/** `name` is for screen readers, where the label alone would not tell the field from another. */
type FieldProps = FieldSpec & { of: Holder; name?: string };

function FormulaField({ of, field, label, name = label, unit, variables = [] }: FieldProps): ReactElement {
  const scope = useDesignScope();
  function check(text: string): Verdict {
    try {
      if (text.trim() !== "")
        new Entry(scope, "", "", "").formula(scalarOfText(text), unit, field, variables);
      return { note: `In ${unit}. It may use ${variables.join(", ")}.` };
    } catch (caught) {
      return { error: sentence(messageOf(caught).replace(/^[^:]*: /, "")) };
    }
  }
  return (
    <TextField
      live
      label={name}
      value={textOfValue(of.values[field] as Scalar)}
      unitOf={unitBeside(unit)}
      check={check}
      onCommit={(text) => text.trim() !== "" && setField(of, field, scalarOfText(text))}
    />
  );
}

export function Field(props: FieldProps): ReactElement {
  const { of, field, label, name = label, unit, placeholder, variables } = props;
  if (variables) return <FormulaField {...props} />;
  return (
    <ScalarField
      optional
      label={name}
      value={of.values[field] as Scalar | undefined}
      unit={unit}
      placeholder={placeholder}
      error={of.fault?.(field)}
      onChange={(value) => (value ?? placeholder) !== undefined && setField(of, field, value)}
    />
  );
}

export const ScalarRow = (props: FieldProps): ReactElement => (
  <Row label={props.label} help={props.help}>
    <Field {...props} />
  </Row>
);

interface ChoiceProps {
  of: Holder;
  field: string;
  label: string;
  options: readonly Option<string>[];
  /** What it is called when it is left out. Without this it must be given. */
  unset?: string;
  help?: string;
  onChange?: (value: string | undefined) => void;
}

export function ChoiceRow({ of, field, label, options, unset, help, onChange }: ChoiceProps): ReactElement {
  return (
    <Row label={label} help={help}>
      <Select
        label={label}
        value={(of.values[field] as string | undefined) ?? ""}
        options={unset === undefined ? options : [{ value: "", label: unset }, ...options]}
        onChange={(value) =>
          onChange ? onChange(value || undefined) : setField(of, field, value || undefined)
        }
      />
    </Row>
  );
}

export function Flag({
  of,
  field,
  label,
  usual = false,
}: Pick<ChoiceProps, "of" | "field" | "label"> & { usual?: boolean }): ReactElement {
  return (
    <Checkbox
      checked={(of.values[field] as boolean | undefined) ?? usual}
      onChange={(checked) => setField(of, field, checked === usual ? undefined : checked)}
    >
      {label}
    </Checkbox>
  );
}

/** One `type` of a record: its own fields, and the first values of those that it needs. */
export interface Kind {
  label: string;
  fields: FieldSpec[];
  first?: Fields;
}

export type Kinds = Readonly<Record<string, Kind>>;

/** Changes a record's type. It keeps what both types have. */
export function retype(draft: Fields, kinds: Kinds, type: string): void {
  const kept = kinds[type].fields.map(({ field }) => field);
  for (const { field } of kinds[draft.type as string]?.fields ?? [])
    if (!kept.includes(field)) delete draft[field];
  for (const [field, value] of Object.entries(kinds[type].first ?? {})) draft[field] ??= value;
  draft.type = type;
}

export const optionsOf = (kinds: Kinds): Option<string>[] =>
  Object.entries(kinds).map(([value, { label }]) => ({ value, label }));

export function KindRows({ of, kinds, label }: { of: Holder; kinds: Kinds; label: string }): ReactElement {
  return (
    <>
      <ChoiceRow
        of={of}
        field="type"
        label={label}
        options={optionsOf(kinds)}
        onChange={(type) => of.change((draft) => retype(draft, kinds, type!))}
      />
      {kinds[of.values.type as string].fields.map((spec) => (
        <ScalarRow key={spec.field} of={of} {...spec} />
      ))}
    </>
  );
}

/** The four edges of a box, in two rows. */
export function EdgeRows({
  of,
  name,
  placeholders,
}: {
  of: Holder;
  name: string;
  placeholders: [string, string];
}): ReactElement[] {
  return Object.entries({ x: ["left", "right"], y: ["bottom", "top"] }).map(([axis, [low, high]]) => (
    <div key={axis} className="edge-row">
      <span className="hint">{axis}</span>
      <Field of={of} field={low} label={`${name} ${low}`} unit="µm" placeholder={placeholders[0]} />
      <span className="hint">to</span>
      <Field of={of} field={high} label={`${name} ${high}`} unit="µm" placeholder={placeholders[1]} />
    </div>
  ));
}
