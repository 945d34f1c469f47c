import { CopyPlus, Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import { type CrossSection, SIDES } from "../../../design/device-schema.ts";
import type { Contact, RegionInterface } from "../../../design/physics-schema.ts";
import { attempt } from "../../state/messages.ts";
import { IconButton } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { Hint, Notice, Row, Section } from "../../ui/layout.tsx";
import { NameField } from "../../ui/text-field.tsx";
import { sentence } from "../../ui/value-text.ts";
import { editSection } from "../device/commands.ts";
import type { SectionProps } from "../device/physics.ts";
import { shortMessage, useSectionProblems } from "../device/problems.ts";
import { selectItem } from "../device/state.ts";
import { deleteItem, duplicateItem } from "./commands.ts";
import { renameItem, tieContact } from "./edits.ts";
import { type Item, TITLES, findItem, keyOf, regionsOf } from "./items.ts";
import { BOUNDARIES, CROSSINGS, DOPINGS, SOURCES } from "./kinds.ts";
import { LightRows } from "./light-rows.tsx";
import {
  ChoiceRow,
  EdgeRows,
  type Holder,
  KindRows,
  ScalarRow,
  optionsOf,
  retype,
  setField,
  within,
} from "./rows.tsx";

const DOPANTS = [
  { value: "acceptor", label: "Acceptors (p)" },
  { value: "donor", label: "Donors (n)" },
];

interface RowsProps<Entry> {
  of: Holder;
  entry: Entry;
  section: CrossSection;
}

function ContactRows({ of, entry, section }: RowsProps<Contact>): ReactElement {
  const terminals = section.contacts!.filter(
    ({ name, tied_to }) => name !== entry.name && tied_to === undefined,
  );
  return (
    <>
      <ChoiceRow
        of={of}
        field="tied_to"
        label="Tied to"
        help="Tied contacts make one terminal, at one potential."
        unset="Nothing"
        options={terminals.map(({ name }) => name)}
        onChange={(to) => editSection(({ contacts = [] }) => tieContact(contacts, entry.name, to))}
      />
      {(entry.tied_to === undefined || entry.voltage !== undefined) && (
        <ScalarRow
          of={of}
          field="voltage"
          label="Voltage"
          unit="V"
          placeholder="0"
          help="While another contact is swept."
        />
      )}
      <ScalarRow
        of={of}
        field="work_function"
        label="Work function"
        unit="V"
        placeholder="automatic"
        help="Of its part on insulators."
      />
    </>
  );
}

function CrossingRows({ of, field }: { of: Holder; field: string }): ReactElement {
  const [kinds, condition] = [CROSSINGS[field], within(of, field)];
  const type = (condition.values.type as string | undefined) ?? "continuous";
  const choose = (chosen: string): void =>
    chosen === "continuous"
      ? setField(of, field, undefined)
      : condition.change((draft) => retype(draft, kinds, chosen));
  return (
    <>
      <Row label={sentence(field)}>
        <Select label={sentence(field)} value={type} options={optionsOf(kinds)} onChange={choose} />
      </Row>
      {kinds[type].fields.map((spec) => (
        <ScalarRow
          key={spec.field}
          of={condition}
          {...spec}
          name={`${sentence(field)}: ${spec.label.toLowerCase()}`}
        />
      ))}
    </>
  );
}

function InterfaceRows({ of, entry, section }: RowsProps<RegionInterface>): ReactElement {
  return (
    <>
      {["First region (0)", "Second region (1)"].map((label, i) => (
        <Row key={label} label={label}>
          <Select
            label={label}
            value={entry.between[i]}
            options={regionsOf(section)}
            onChange={(region) => setField(of, "between", entry.between.with(i, region))}
          />
        </Row>
      ))}
      {Object.keys(CROSSINGS).map((field) => (
        <CrossingRows key={field} of={of} field={field} />
      ))}
      <ScalarRow
        of={of}
        field="recombination_velocity"
        label="Recombination velocity"
        unit="cm/s"
        placeholder="0"
      />
      <ScalarRow
        of={of}
        field="charge"
        label="Fixed charge"
        unit="cm⁻²"
        placeholder="0"
        help="In elementary charges."
      />
    </>
  );
}

function OwnRows({ of, entry: item, section }: RowsProps<Item>): ReactElement {
  if (item.list === "light") return <LightRows of={of} />;
  if (item.list === "contacts") return <ContactRows of={of} entry={item.entry} section={section} />;
  if (item.list === "interfaces") return <InterfaceRows of={of} entry={item.entry} section={section} />;
  if (item.list === "heat_sources") return <KindRows of={of} kinds={SOURCES} label="Given as" />;
  if (item.list === "thermal_boundaries") return <KindRows of={of} kinds={BOUNDARIES} label="Kind" />;
  return (
    <>
      <ChoiceRow of={of} field="dopant" label="Dopant" options={DOPANTS} />
      <KindRows of={of} kinds={DOPINGS} label="Profile" />
    </>
  );
}

function PlaceRows({ of, entry: item, section }: RowsProps<Item>): ReactElement | null {
  if (item.list === "light" || item.list === "interfaces") return null;
  const hasSide = item.list === "contacts" || item.list === "thermal_boundaries";
  const needsSide = item.list === "thermal_boundaries" && item.entry.type !== "temperature";
  return (
    <Section title="Place">
      <ChoiceRow
        of={of}
        field="region"
        label="Region"
        help="A shape, or all of a material."
        unset="Anywhere"
        options={regionsOf(section)}
      />
      {hasSide && (
        <ChoiceRow
          of={of}
          field="side"
          label="Face"
          unset={needsSide ? undefined : "All of it"}
          options={SIDES.map((value) => ({
            value,
            label: `${sentence(value)} of the ${item.entry.region === undefined ? "window" : "region"}`,
          }))}
        />
      )}
      <EdgeRows of={of} name="Edge" placeholders={["−∞", "∞"]} />
      <Hint>
        {item.list === "doping"
          ? "Only semiconductors take doping, and dopings that overlap add up."
          : "It is what lies both in the region and in the box."}
      </Hint>
    </Section>
  );
}

export function ItemInspector({ name, section, item: key }: SectionProps & { item: string }): ReactElement {
  const problems = useSectionProblems(name).filter(({ place }) => place.setting === key);
  const item = findItem(section, key)!;
  const of: Holder = {
    values: item.entry,
    // It is looked up when the edit is made, as a field may commit after its item has gone.
    change: (recipe) =>
      editSection((draft) => {
        const found = findItem(draft, key);
        if (found) recipe(found.entry);
      }),
  };
  const { list } = item;
  function rename(to: string): void {
    if (list === "light") return;
    editSection((_, design) => renameItem(design, name, list, item.name, to));
    selectItem(keyOf(list, to));
  }
  const tools = (
    <>
      {list !== "light" && (
        <IconButton icon={CopyPlus} label="Duplicate" onClick={() => attempt(duplicateItem)} />
      )}
      <IconButton icon={Trash2} label="Delete" onClick={deleteItem} />
    </>
  );
  return (
    <>
      <Section title={TITLES[list]} tools={tools}>
        {list !== "light" && (
          <Row label="Name">
            <NameField
              label={`${TITLES[list]} name`}
              className="name-field"
              name={item.name}
              onRename={rename}
            />
          </Row>
        )}
        <OwnRows of={of} entry={item} section={section} />
        {problems.map((problem) => (
          <Notice key={problem.message} severity={problem.severity}>
            {shortMessage(problem)}
          </Notice>
        ))}
      </Section>
      <PlaceRows of={of} entry={item} section={section} />
    </>
  );
}
