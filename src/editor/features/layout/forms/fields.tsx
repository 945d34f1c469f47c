import { Check, ListPlus, SlidersHorizontal } from "lucide-react";
import type { ReactElement } from "react";
import { LIMITS } from "../../../../design/limits.ts";
import { own } from "../../../../design/names.ts";
import { type Problem, fail } from "../../../../design/problem.ts";
import type { Scalar } from "../../../../design/schema.ts";
import type { Scope } from "../../../../design/scope.ts";
import { technologyDefinition } from "../../../../layout/technology.ts";
import { freeKey } from "../../../edits/records.ts";
import { SliderButton } from "../../../sliders/slider-button.tsx";
import { attempt } from "../../../state/messages.ts";
import { asOneStep, edit, endGesture, useEditor } from "../../../state/store.ts";
import { IconButton } from "../../../ui/button.tsx";
import { Checkbox, Select } from "../../../ui/choice.tsx";
import { Row } from "../../../ui/layout.tsx";
import { Menu, MenuItem } from "../../../ui/menu.tsx";
import { ScalarField, useDesignScope } from "../../../ui/scalar-field.tsx";
import { TextField } from "../../../ui/text-field.tsx";
import { isPlainNumber, scalarOfText, sentence, textOfValue, valueOfText } from "../../../ui/value-text.ts";
import { sliderAbout, stemOf } from "../../device/edits.ts";
import { driversOf } from "../../device/steer.ts";
import { MaterialSelect } from "../../materials/pickers.tsx";
import { useShown } from "../state.ts";
import type { Field } from "./tables.ts";

/** Sets a field of a draft, or with undefined takes it away. */
export function put(holder: object | undefined, key: string, value: unknown): void {
  if (!holder) return;
  if (value === undefined) delete (holder as Record<string, unknown>)[key];
  else Object.assign(holder, { [key]: value });
}

export const NoTool = (): ReactElement => <span className="no-tool" />;

interface FieldsProps {
  fields: readonly Field[];
  values: object | undefined;
  onChange: (key: string, value: unknown) => void;
  /** Goes before each field's name, for screen readers, where a form has several of a kind. */
  owner?: string;
  /** The start of the name of a parameter that is made from a field. */
  stem?: string;
  scope?: Scope;
  /** Offered beside the layers. */
  names?: string[];
  /** Those that name a field are shown under it. */
  errors?: Problem[];
}

type ControlProps = Omit<FieldsProps, "fields" | "values" | "onChange"> & {
  field: Field;
  label: string;
  value: unknown;
  onChange: (value: unknown) => void;
};

/** The technology's by name, and the others of the open cell by number. */
function useLayerNames(): string[] {
  const technology = useEditor(({ design }) => design.technology);
  const drawn = useShown(({ overview }) => overview?.layers) ?? [];
  const unnamed = drawn.filter(({ name }) => name === undefined).map(({ key }) => key);
  return [...Object.keys(technologyDefinition({ technology }).layers ?? {}), ...unnamed.slice(0, 200)];
}

function Choice({
  field,
  label,
  value,
  onChange,
  options,
}: ControlProps & { options: readonly string[] }): ReactElement {
  const { otherwise } = field;
  const given = typeof value === "string" ? value : undefined;
  const blank =
    otherwise === undefined || options.includes(otherwise) ? [] : [{ value: "", label: sentence(otherwise) }];
  const byNumber =
    field.kind === "layer" && given && /^\d/.test(given) && !options.includes(given) ? [given] : [];
  return (
    <Select
      label={label}
      value={given ?? (blank.length > 0 ? "" : (otherwise ?? ""))}
      options={[...blank, ...options, ...byNumber]}
      onChange={(chosen) => onChange(chosen || undefined)}
    />
  );
}

const LayerChoice = (props: ControlProps): ReactElement => (
  <Choice {...props} options={[...useLayerNames(), ...(props.field.choices ?? [])]} />
);

function SpecChoice(props: ControlProps): ReactElement {
  const technology = useEditor(({ design }) => design.technology);
  return <Choice {...props} options={Object.keys(technologyDefinition({ technology }).port_specs ?? {})} />;
}

function setNames({ field, onChange }: ControlProps, names: string[]): void {
  if (names.length === 0 && field.otherwise === undefined) fail("empty", "It needs at least one.");
  if (names.some((name) => name.length > LIMITS.nameLength || name === "__proto__"))
    fail("bad-name", "That is no layer.");
  onChange(names.length > 0 ? names : undefined);
}

function LayerMenu(props: ControlProps): ReactElement {
  const given = (props.value ?? []) as string[];
  return (
    <Menu align="end" trigger={<IconButton icon={ListPlus} label={`Choose ${props.label}`} />}>
      {[...(props.names ?? []), ...useLayerNames()].map((name) => (
        <MenuItem
          key={name}
          icon={given.includes(name) ? Check : undefined}
          onSelect={() =>
            setNames(props, given.includes(name) ? given.filter((other) => other !== name) : [...given, name])
          }
        >
          {name}
        </MenuItem>
      ))}
    </Menu>
  );
}

export function PointField({
  label,
  value,
  scope,
  placeholder,
  onChange,
}: {
  label: string;
  value: readonly [Scalar, Scalar] | undefined;
  scope?: Scope;
  placeholder?: string;
  onChange: (point: [Scalar, Scalar]) => void;
}): ReactElement {
  const [x = 0, y = 0] = value ?? [];
  const common = { unit: "µm", scope, placeholder };
  return (
    <div className="layout-pair">
      <ScalarField
        {...common}
        label={`${label} x`}
        value={value?.[0]}
        onChange={(next: Scalar) => onChange([next, y])}
      />
      <ScalarField
        {...common}
        label={`${label} y`}
        value={value?.[1]}
        onChange={(next: Scalar) => onChange([x, next])}
      />
    </div>
  );
}

function listOf(text: string): Scalar[] | undefined {
  if (text.trim() === "") return undefined;
  const list = [valueOfText(`[${text.replace(/^\s*\[|\]\s*$/g, "")}]`)].flat();
  return list.map((entry) =>
    typeof entry === "number" || typeof entry === "string"
      ? entry
      : fail("bad-list", "Give values, with commas between them."),
  );
}

function Control(props: ControlProps): ReactElement {
  const { field, label, value, scope, errors, onChange } = props;
  const { otherwise: placeholder, unit = "" } = field;
  const fault = errors?.find(({ place }) => place.setting === field.key)?.message;
  const error = fault && sentence(fault.replace(/^.*?: /s, ""));
  const text = { label, placeholder, check: () => ({ error }) };
  switch (field.kind) {
    case "scalar": {
      const commit = (next: Scalar | undefined): unknown =>
        (next ?? placeholder) !== undefined && onChange(next);
      return (
        <ScalarField
          optional
          {...{ label, unit, scope, placeholder, error }}
          value={value as Scalar | undefined}
          onChange={commit}
        />
      );
    }
    case "point":
      return (
        <PointField
          {...{ label, scope, placeholder, onChange }}
          value={value as [Scalar, Scalar] | undefined}
        />
      );
    case "list": {
      const entries = [value ?? []].flat() as Scalar[];
      return (
        <TextField
          {...text}
          value={entries.map((entry) => textOfValue(entry)).join(", ")}
          unitOf={() => unit}
          onCommit={(typed) => onChange(listOf(typed))}
        />
      );
    }
    case "layers": {
      const commit = (typed: string): void =>
        setNames(
          props,
          typed.split(",").flatMap((name) => name.trim() || []),
        );
      return <TextField {...text} value={((value ?? []) as string[]).join(", ")} onCommit={commit} />;
    }
    case "text": {
      const commit = (typed: string): void =>
        onChange(typed.slice(0, LIMITS.nameLength) || (placeholder ? undefined : ""));
      return <TextField {...text} value={(value ?? "") as string} onCommit={commit} />;
    }
    case "flag":
      return (
        <Checkbox label={label} checked={value === true} onChange={(isOn) => onChange(isOn || undefined)} />
      );
    case "material":
      return <MaterialSelect label={label} value={(value ?? placeholder) as string} onChange={onChange} />;
    case "layer":
      return <LayerChoice {...props} />;
    case "port_spec":
      return <SpecChoice {...props} />;
    case "choice":
      return <Choice {...props} options={field.choices!} />;
  }
}

/** The slider of the parameter behind a field or, for a plain number, a button that makes one. */
function SliderTool({ field, label, value, stem, onChange }: ControlProps): ReactElement {
  const parameters = useEditor(({ design }) => design.parameters);
  const scope = useDesignScope();
  const scalar = (value ??
    (isPlainNumber(field.otherwise ?? "") ? scalarOfText(field.otherwise!) : undefined)) as
    | Scalar
    | undefined;
  const driver = driversOf(parameters, scalar).at(0);
  if (driver !== undefined) return <SliderButton target={driver} />;
  if (stem === undefined) return <NoTool />;
  function promote(): void {
    const amount = scope.number(scalar!, field.unit ?? "", label);
    const name = freeKey(stemOf(`${stem}_${field.key}`).replace(/^(?=\p{Nd})/u, "_"), parameters);
    const isCount = field.unit === "" && Number.isInteger(amount) && !/fraction|scale|magnif/.test(field.key);
    const around = isCount ? { min: 1, max: Math.max(2 * amount, 8), step: 1 } : sliderAbout(amount);
    const slider = field.unit === "°" && amount === 0 ? { min: 0, max: 45, step: 0.5 } : around;
    asOneStep(`promote ${name}`, () => {
      edit((design) => {
        design.parameters[name] = amount;
        design.sliders = { ...design.sliders, [name]: slider };
      });
      onChange(name);
    });
    endGesture();
  }
  return (
    <IconButton
      icon={SlidersHorizontal}
      label={`Make ${label} a parameter with a slider`}
      disabled={scalar === undefined || (typeof scalar === "string" && !/^[-+\d. ]+\p{L}*$/u.test(scalar))}
      onClick={() => attempt(promote)}
    />
  );
}

/** A row for each field of a table. */
export function Fields({ fields, values, onChange, ...rest }: FieldsProps): ReactElement[] {
  return fields.map((field) => {
    const { key, kind, help, label: title = key.replaceAll("_", " ") } = field;
    const props: ControlProps = {
      ...rest,
      field,
      label: rest.owner ? `${rest.owner} ${title}` : title,
      value: own(values as Record<string, unknown> | undefined, key),
      onChange: (value) => onChange(key, value),
    };
    const tool =
      kind === "scalar" ? (
        <SliderTool {...props} />
      ) : kind === "layers" ? (
        <LayerMenu {...props} />
      ) : (
        <NoTool />
      );
    return (
      <Row key={key} label={title} help={help} tools={tool}>
        <Control {...props} />
      </Row>
    );
  });
}
