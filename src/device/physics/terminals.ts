import type { Contact } from "../../design/physics-schema.ts";
import { quote } from "../../design/problem.ts";
import { suggest } from "../../design/suggest.ts";
import { failSection } from "../section.ts";
import type { Grid } from "../volumes/grid.ts";
import { nodesIn } from "../volumes/sample.ts";
import type { Model } from "./model.ts";
import { readPatch } from "./zones.ts";

export const MOST_VOLTS = 1e4;

/** A contact, with those that are tied to it. */
export interface Terminal {
  name: string;
  contacts: Contact[];
  /** While it is not swept. */
  voltage: number;
}

/** Throws a `DesignError` unless there are two or more. */
export function readTerminals(model: Model): Terminal[] {
  const contacts = model.drawn.contacts ?? [];
  const names = contacts.map(({ name }) => name);
  for (const { name, tied_to: other, voltage } of contacts) {
    if (other === undefined) continue;
    const entry = model.entry("contacts", name);
    const target = contacts[names.indexOf(other)];
    if (!target)
      entry.fail("contact", `there is no contact ${quote(other)} to tie it to.${suggest(other, names)}`);
    if (target.tied_to !== undefined)
      entry.fail("contact", `it is tied to ${quote(other)}, which is itself tied. Tie both to one contact.`);
    if (voltage !== undefined)
      entry.fail("contact", `it takes the voltage of ${quote(other)}, so it cannot have its own.`);
  }
  const terminals = contacts
    .filter(({ tied_to }) => tied_to === undefined)
    .map(({ name, voltage = 0 }) => ({
      name,
      contacts: contacts.filter((contact) => (contact.tied_to ?? contact.name) === name),
      voltage: model.entry("contacts", name).number(voltage, "V", "voltage", -MOST_VOLTS, MOST_VOLTS),
    }));
  if (terminals.length >= 2) return terminals;
  const found = terminals.length === 0 ? "no contacts" : `only one terminal, ${quote(terminals[0].name)}`;
  return failSection(
    model.section,
    "no-contact",
    `has ${found}. A voltage needs two: add them under "contacts".`,
  );
}

/** The place among the terminals of the one that holds a contact. The default is the first. */
export function findTerminal(model: Model, terminals: readonly Terminal[], name: string | undefined): number {
  if (name === undefined) return 0;
  const index = terminals.findIndex(({ contacts }) => contacts.some((contact) => contact.name === name));
  const known = terminals.map((terminal) => terminal.name);
  return index >= 0
    ? index
    : failSection(model.section, "unknown-contact", `has no contact ${quote(name)}.${suggest(name, known)}`);
}

/** The nodes of each contact of each terminal. Terminals that touch are refused. */
export function placeTerminals(model: Model, grid: Grid, terminals: readonly Terminal[]): number[][][] {
  const owners = new Map<number, string>();
  return terminals.map(({ name, contacts }) =>
    contacts.map((contact) => {
      const entry = model.entry("contacts", contact.name);
      const nodes = nodesIn(grid, readPatch(model, contact, entry, grid.window));
      if (nodes.length === 0)
        entry.fail("contact", "it touches nothing that is solved. Check its place and its region.");
      for (const node of nodes) {
        const other = owners.get(node) ?? name;
        if (other !== name)
          entry.fail("contact", `it touches ${quote(other)}, which shorts them. Move it, or tie the two.`);
        owners.set(node, name);
      }
      return nodes;
    }),
  );
}
