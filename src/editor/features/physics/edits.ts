import type { CrossSection } from "../../../design/device-schema.ts";
import { LIMITS } from "../../../design/limits.ts";
import { freeName, own } from "../../../design/names.ts";
import { PHYSICS_LIMITS } from "../../../design/physics-schema.ts";
import { fail } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { checkNewName } from "../../edits/records.ts";
import { allCircuits } from "../../edits/references.ts";
import { DEVICE_SETTING, analysesOf } from "../device/state.ts";
import { type EntryOf, type Item, type ListName, TITLES, findItem, keyOf } from "./items.ts";

const entriesOf = (section: CrossSection, list: ListName): { name: string }[] => section[list] ?? [];

/** Adds an entry under a name that is free, and returns its key. */
export function addItem(section: CrossSection, item: Item): string {
  if (item.list === "light") {
    section.light ??= item.entry;
    return item.key;
  }
  const entries = entriesOf(section, item.list);
  if (entries.length >= PHYSICS_LIMITS.entries)
    fail("limit", `${TITLES[item.list]}: a cross-section has at most ${PHYSICS_LIMITS.entries}.`);
  const wanted = item.name.slice(0, LIMITS.nameLength - 8);
  const name = freeName(wanted, (tried) => entries.some((other) => other.name === tried));
  Object.assign(section, { [item.list]: [...entries, { ...item.entry, name }] });
  return keyOf(item.list, name);
}

export function removeItem(section: CrossSection, key: string): void {
  const item = findItem(section, key);
  if (!item) return;
  const rest =
    item.list === "light" ? [] : entriesOf(section, item.list).filter(({ name }) => name !== item.name);
  if (rest.length === 0) delete section[item.list];
  else Object.assign(section, { [item.list]: rest });
  if (item.list !== "contacts") return;
  for (const contact of section.contacts ?? []) if (contact.tied_to === item.name) delete contact.tied_to;
}

/** A contact's new name is followed in ties, in the section's analyses and in the parts that follow it. */
export function renameItem(design: Design, name: string, list: ListName, from: string, to: string): void {
  const section = design.cross_sections![name];
  const entries = entriesOf(section, list);
  checkNewName(to, Object.fromEntries(entries.map((entry) => [entry.name, true])));
  entries.find((entry) => entry.name === from)!.name = to;
  if (list !== "contacts") return;
  for (const contact of section.contacts!) if (contact.tied_to === from) contact.tied_to = to;
  for (const analysis of analysesOf(design, name))
    if (design.analyses[analysis].contact === from) design.analyses[analysis].contact = to;
  for (const [, { instances }] of allCircuits(design)) {
    const models = Object.values(instances).flatMap((part) => [part, ...(part.alternatives ?? [])]);
    for (const { settings } of models)
      if (own(settings, DEVICE_SETTING) === name && settings!.device_contact === from)
        settings!.device_contact = to;
  }
}

/** A tied contact has no voltage of its own, and ties go straight to the terminal's first contact. */
export function tieContact(contacts: EntryOf<"contacts">[], name: string, to: string | undefined): void {
  for (const contact of contacts) {
    if (to === undefined) {
      if (contact.name === name) delete contact.tied_to;
    } else if (contact.name === name || contact.tied_to === name) {
      contact.tied_to = to;
      delete contact.voltage;
    }
  }
}
