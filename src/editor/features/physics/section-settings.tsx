import { type ReactElement, useState } from "react";
import type { CrossSection, Shape } from "../../../design/device-schema.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { own } from "../../../design/names.ts";
import {
  PHYSICS_DEFAULTS,
  PROPERTIES,
  PROPERTY_NAMES,
  type Property,
} from "../../../design/physics-schema.ts";
import {
  BOLTZMANN,
  ELEMENTARY_CHARGE,
  PHYSICAL,
  SILICON_FREE_CARRIERS,
  VACUUM_PERMITTIVITY,
  libraryNameOf,
} from "../../../device/physics/library.ts";
import { hasPhysics } from "../../edits/regions.ts";
import { attempt } from "../../state/messages.ts";
import { Button } from "../../ui/button.tsx";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Fold, Hint, Notice, Row, Section } from "../../ui/layout.tsx";
import { NumberField } from "../../ui/scalar-field.tsx";
import { sentence, textOfValue } from "../../ui/value-text.ts";
import { editSection } from "../device/commands.ts";
import type { SectionProps } from "../device/physics.ts";
import { shortMessage, useSectionProblems } from "../device/problems.ts";
import { materialsIn } from "../device/references.ts";
import { solveFor } from "./commands.ts";
import { ChoiceRow, EdgeRows, Flag, type Holder, ScalarRow, setField, within } from "./rows.tsx";
import { regionsOf } from "./items.ts";
import { ANALYSES, type PhysicsType } from "./settings.ts";

const KINDS = ["semiconductor", "insulator", "conductor"];
const OF_ANY: Property[] = ["permittivity", "thermal_conductivity", "heat_capacity", "conductivity"];
const MOBILITIES = [
  { value: "doping", label: "Falls with doping" },
  { value: "constant", label: "Constant" },
];
const AUGER = [
  { value: "", label: "Where it is given" },
  { value: "true", label: "On" },
  { value: "false", label: "Off" },
];
const UNIVERSAL = [
  { field: "elementary_charge", label: "Elementary charge", unit: "A·s", value: ELEMENTARY_CHARGE },
  { field: "boltzmann", label: "Boltzmann constant", unit: "W·s/K", value: BOLTZMANN },
  { field: "vacuum_permittivity", label: "Vacuum permittivity", unit: "F/cm", value: VACUUM_PERMITTIVITY },
];

const holderOf = (section: CrossSection): Holder => ({
  values: section,
  change: (recipe) => editSection((draft) => recipe(draft)),
});

/** The problems whose place is one of the section's settings. */
function Faults({ name, at }: { name: string; at: (setting: string) => boolean }): ReactElement[] {
  return useSectionProblems(name)
    .filter(
      ({ place, severity }) => severity !== "note" && place.shape === undefined && at(place.setting ?? ""),
    )
    .map((problem) => (
      <Notice key={problem.message} severity={problem.severity}>
        {shortMessage(problem)}
      </Notice>
    ));
}

function FreeCarrierRows({ of }: { of: Holder }): ReactElement {
  const fit = within(of, "free_carriers");
  const isOwn = of.values.free_carriers !== undefined;
  return (
    <>
      <Checkbox
        checked={isOwn}
        onChange={(on) => setField(of, "free_carriers", on ? { ...SILICON_FREE_CARRIERS[1][1] } : undefined)}
      >
        Own fit of the free-carrier effect
      </Checkbox>
      {isOwn && (
        <Hint>
          Δα = a N^b + c P^d in 1/cm, and Δn = −(p N^q + r P^s), for N electrons and P holes per cm³.
        </Hint>
      )}
      {Object.entries(fit.values).map(([letter, value]) => (
        <Row key={letter} label={letter}>
          <NumberField
            label={`Free-carrier fit ${letter}`}
            value={value as number}
            onChange={(number) => number !== undefined && setField(fit, letter, number)}
          />
        </Row>
      ))}
    </>
  );
}

/** The constants of a material or a shape. An empty field shows what it inherits. */
function ConstantRows({ section, owner }: { section: CrossSection; owner: string }): ReactElement {
  const of = within(within(holderOf(section), "properties"), owner);
  const material = section.shapes.find(({ name }) => name === owner)?.material ?? owner;
  const [given, inherited] = [
    own(section.properties, owner),
    material === owner ? undefined : own(section.properties, material),
  ];
  const usualLike = libraryNameOf(inherited?.like ?? material);
  const library = own(PHYSICAL, (given?.like && libraryNameOf(given.like)) ?? usualLike ?? "");
  const usualKind = inherited?.kind ?? library?.kind;
  const isSemiconductor = (given?.kind ?? usualKind ?? "semiconductor") === "semiconductor";
  const shown = PROPERTY_NAMES.filter(
    (name) => isSemiconductor || OF_ANY.includes(name) || given?.[name] !== undefined,
  );
  const placeholderOf = (name: Property): string =>
    textOfValue(inherited?.[name] ?? library?.[name]) ||
    (name.endsWith("trap_density") ? "intrinsic" : "none");
  return (
    <div className="constants">
      <ChoiceRow
        of={of}
        field="like"
        label="Like"
        help="The library material that gives the constants that are left empty."
        unset={usualLike ? `${usualLike} (usual)` : "Nothing"}
        options={[
          ...new Set([
            ...Object.keys(PHYSICAL),
            ...(given?.like && libraryNameOf(given.like) ? [given.like] : []),
          ]),
        ]}
      />
      <ChoiceRow
        of={of}
        field="kind"
        label="Kind"
        unset={usualKind ? sentence(usualKind) : "By its constants"}
        options={KINDS.filter((kind) => kind !== usualKind || kind === given?.kind).map((value) => ({
          value,
          label: sentence(value),
        }))}
      />
      {shown.map((name) => (
        <ScalarRow key={name} of={of} field={name} {...PROPERTIES[name]} placeholder={placeholderOf(name)} />
      ))}
      {isSemiconductor && <FreeCarrierRows of={of} />}
    </div>
  );
}

/** A fold whose many rows are made only once it is open. */
function LateFold({ title, children }: { title: string; children: () => ReactElement }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <details className="fold" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && children()}
    </details>
  );
}

function MaterialConstants({ section }: { section: CrossSection }): ReactElement {
  const owners = [
    ...new Set([...materialsIn(section).toReversed(), ...Object.keys(section.properties ?? {})]),
  ];
  const [chosen, choose] = useState(Object.keys(section.properties ?? {}).at(0));
  const owner = owners.find((one) => one === chosen) ?? owners[0];
  const clear = (): void => setField(within(holderOf(section), "properties"), owner, undefined);
  return (
    <div className="constants">
      <div className="inline">
        <Select label="Constants of" value={owner} options={owners} onChange={choose} />
        <Button disabled={!own(section.properties, owner)} onClick={clear}>
          Reset
        </Button>
      </div>
      <ConstantRows key={owner} section={section} owner={owner} />
    </div>
  );
}

const MeshRows = ({ of, name }: { of: Holder; name: string }): ReactElement => (
  <>
    <ScalarRow
      of={of}
      field="refinement"
      label="Refinement"
      name={`${name} refinement`}
      unit=""
      placeholder="1"
      help="Divides the size of every cell."
    />
    <Hint>Window</Hint>
    <EdgeRows of={within(of, "window")} name={`${name} window`} placeholders={["auto", "auto"]} />
  </>
);

function ChargeRows({ of }: { of: Holder }): ReactElement {
  const auger = of.values.auger as boolean | undefined;
  return (
    <>
      <ScalarRow
        of={of}
        field="temperature"
        label="Temperature"
        unit="K"
        placeholder={String(PHYSICS_DEFAULTS.temperature)}
      />
      <ChoiceRow
        of={of}
        field="mobility"
        label="Mobility"
        help="Left automatic, it falls with doping unless you give it."
        unset="Automatic"
        options={MOBILITIES}
      />
      <Row label="Auger">
        <Select
          label="Auger recombination"
          value={String(auger ?? "")}
          options={AUGER}
          onChange={(value) => setField(of, "auger", value === "" ? undefined : value === "true")}
        />
      </Row>
      <Flag of={of} field="insulators" label="Solve for the field in insulators" usual />
      {UNIVERSAL.map(({ value, ...spec }) => (
        <ScalarRow key={spec.field} of={of} {...spec} placeholder={formatNumber(value)} />
      ))}
      <MeshRows of={of} name="Charge" />
    </>
  );
}

export function PhysicsSettings({ name, section }: SectionProps): ReactElement | null {
  if (!hasPhysics(section) && !section.properties) return null;
  const of = holderOf(section);
  const thermal = within(of, "thermal");
  return (
    <Section title="Charge and heat">
      <div className="solve-buttons" role="group" aria-label="Solve for">
        {(Object.keys(ANALYSES) as PhysicsType[]).map((type) => (
          <Button key={type} title={ANALYSES[type].summary} onClick={() => attempt(() => solveFor(type))}>
            {ANALYSES[type].title}
          </Button>
        ))}
      </div>
      <ScalarRow
        of={of}
        field="length"
        label="Length"
        unit="µm"
        placeholder={String(PHYSICS_DEFAULTS.length)}
        help="Along the guide. It turns figures per length into totals."
      />
      <Faults
        name={name}
        at={(setting) => /^(?:length|charge|thermal|electrodes|properties\..*)$/s.test(setting)}
      />
      <LateFold title="Material constants">{() => <MaterialConstants section={section} />}</LateFold>
      <Fold title="Charge: models and mesh">
        <ChargeRows of={within(of, "charge")} />
      </Fold>
      <Fold title="Heat: ambient and mesh">
        <ScalarRow
          of={thermal}
          field="ambient"
          label="Ambient"
          unit="K"
          placeholder={String(PHYSICS_DEFAULTS.temperature)}
        />
        <ChoiceRow
          of={thermal}
          field="core"
          label="Core"
          help="The region whose mean rise is reported."
          unset='The shape "core"'
          options={regionsOf(section)}
        />
        <MeshRows of={thermal} name="Heat" />
      </Fold>
      <Fold title="Electrodes: mesh">
        <MeshRows of={within(of, "electrodes")} name="Electrode" />
      </Fold>
    </Section>
  );
}

export function ShapeConstants({
  name,
  section,
  shape,
}: SectionProps & { shape: Shape }): ReactElement | null {
  if (!hasPhysics(section)) return null;
  return (
    <section className="section" aria-label="Constants of the shape">
      <Faults name={name} at={(setting) => setting === `properties.${shape.name}`} />
      <LateFold title="Its own constants for charge and heat">
        {() => <ConstantRows section={section} owner={shape.name} />}
      </LateFold>
    </section>
  );
}
