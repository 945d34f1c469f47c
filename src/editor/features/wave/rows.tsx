import type { ComponentProps, ReactElement, ReactNode } from "react";
import { splitElement } from "../../../design/names.ts";
import type { Scalar } from "../../../design/schema.ts";
import type { Axis, Face } from "../../../device/wave/settings.ts";
import { checkNewName, freeKey } from "../../edits/records.ts";
import type { FormProps } from "../../extensions.ts";
import { Select } from "../../ui/choice.tsx";
import { Row } from "../../ui/layout.tsx";
import { ScalarField } from "../../ui/scalar-field.tsx";
import { ScalarRow } from "../../ui/scalar-row.tsx";
import { NameField } from "../../ui/text-field.tsx";
import { withoutModeZero } from "../spectrum/waves.ts";
import { CardList, type Change, setter } from "../trials/cards.tsx";
import type { Inspection, Preview } from "./inspect.ts";
import type { SolveSettings } from "./model.ts";

/** What each section of a solve's form is given. */
export interface SolveForm extends FormProps<SolveSettings> {
  preview: Preview | undefined;
  cellPorts: string[];
  /** Such as "P0" and "P0@1". */
  waves: string[];
  axes: readonly Axis[];
}

/** For the rows that only one of the solvers has. */
export interface Edited<Settings> {
  settings: Settings;
  change: Change<Settings>;
}

/** The waves that a form can offer. While the solve has never been sound they are guessed from its ports. */
export function wavesOf(inspection: Inspection | undefined, settings: SolveSettings | undefined): string[] {
  const guessed = new Set([...(inspection?.cellPorts ?? []), ...Object.keys(settings?.ports ?? {})]);
  const ports = inspection?.preview?.ports ?? [];
  const all =
    inspection?.errors.length === 0
      ? ports
      : [...guessed].map((name) => ports.find((port) => port.name === name) ?? { name, modes: 1 });
  return all.flatMap(({ name, modes }) =>
    Array.from({ length: modes }, (_, mode) => (mode === 0 ? name : `${name}@${mode}`)),
  );
}

/** From the first wave to the next, or from a beam if there is one. */
export function usualElement(waves: string[], preview: Preview | undefined): string {
  const from = preview?.ports.find(({ kind }) => kind === "beam")?.name ?? waves.at(0) ?? "";
  const facing = (wave: string): unknown => preview?.ports.find(({ name }) => name === wave)?.facing;
  const others = waves.filter((wave) => wave !== from && !wave.includes("@"));
  return `${from}->${others.find((wave) => facing(wave) !== facing(from)) ?? others.at(0) ?? from}`;
}

/** Edits a list or a record that is left out of the settings while it is empty. */
export const within =
  <Settings, Field extends keyof Settings>(
    change: Change<Settings>,
    field: Field,
    empty: () => NonNullable<Settings[Field]>,
  ): Change<NonNullable<Settings[Field]>> =>
  (recipe) =>
    change((settings) => {
      const inner = (settings[field] ??= empty());
      recipe(inner);
      if (Object.keys(inner).length === 0) delete settings[field];
    });

type ScalarRowProps = Pick<
  ComponentProps<typeof ScalarField>,
  "label" | "value" | "shownIn" | "placeholder"
> & {
  unit?: string;
  help?: string;
  onChange: (value: Scalar | undefined) => void;
};

/** Nearly every setting of a solve may be left empty. */
export const OptionalRow = (props: ScalarRowProps): ReactElement => <ScalarRow optional unit="" {...props} />;

interface ElementPickerProps {
  label?: string;
  element: string;
  waves: string[];
  onChange: (element: string) => void;
}

export function ElementPicker({ label = "", element, waves, onChange }: ElementPickerProps): ReactElement {
  const ends = splitElement(element);
  const [from, to] = [ends?.from ?? "", ends?.to ?? ""].map(withoutModeZero);
  const named = (end: string): string => (label ? `${label} ${end.toLowerCase()}` : end);
  return (
    <div className="pair">
      <Select
        label={named("From")}
        value={from}
        options={waves}
        onChange={(wave) => onChange(`${wave}->${to}`)}
      />
      <span>→</span>
      <Select
        label={named("To")}
        value={to}
        options={waves}
        onChange={(wave) => onChange(`${from}->${wave}`)}
      />
    </div>
  );
}

export const facesOf = (axis: Axis): [Face, Face] => [`${axis}_min`, `${axis}_max`];

interface BoundsRowsProps {
  axes: readonly Axis[];
  bounds: Partial<Record<Face, Scalar>> | undefined;
  /** What holds where a field is empty. */
  chosen?: Partial<Record<Face, number>>;
  prefix?: string;
  change: Change<Partial<Record<Face, Scalar>>>;
}

export function BoundsRows({ axes, bounds, chosen, prefix = "", change }: BoundsRowsProps): ReactElement[] {
  const field = (face: Face): ReactElement => (
    <ScalarField
      optional
      label={prefix + face}
      unit="µm"
      value={bounds?.[face]}
      placeholder={chosen?.[face] === undefined ? "auto" : String(Number(chosen[face].toFixed(2)))}
      onChange={setter(change)(face)}
    />
  );
  return axes.map((axis) => (
    <div key={axis} className="wave-range">
      <span>{axis}</span>
      {field(facesOf(axis)[0])}
      {field(facesOf(axis)[1])}
    </div>
  ));
}

interface NamedCardsProps<T> {
  title: string;
  noun: string;
  hint: string;
  /** The start of a new one's name. */
  stem: string;
  items: Record<string, T>;
  change: Change<Record<string, T>>;
  create: () => T;
  describe: (item: T) => string;
  /** In place of a plain renaming, where other things must follow. It throws to refuse. */
  rename?: (from: string, to: string) => void;
  children: (item: T, change: Change<T>) => ReactNode;
}

/** Cards for a record. Entries that are not among `items` are left as they are. */
export function NamedCards<T>(props: NamedCardsProps<T>): ReactElement {
  const { noun, stem, items, change, create, describe, rename, children } = props;
  const changeEntries: Change<[string, T][]> = (recipe) =>
    change((record) => {
      const entries = Object.keys(items).map((name): [string, T] => [name, record[name]]);
      recipe(entries);
      for (const name of Object.keys(items)) delete record[name];
      for (const [name, item] of entries) record[freeKey(name, record)] = item;
    });
  return (
    <CardList<[string, T]>
      title={props.title}
      noun={noun}
      hint={props.hint}
      items={Object.entries(items)}
      change={changeEntries}
      create={() => [stem, create()]}
      describe={([name, item]) => [name, describe(item)]}
    >
      {([name, item], changeEntry) => {
        function onRename(to: string): void {
          checkNewName(to, items);
          if (rename) rename(name, to);
          else changeEntry((entry) => void (entry[0] = to));
        }
        return (
          <>
            <Row label="Name">
              <NameField label={`Name of the ${noun}`} name={name} onRename={onRename} />
            </Row>
            {children(item, (recipe) => change((record) => recipe(record[name])))}
          </>
        );
      }}
    </CardList>
  );
}
