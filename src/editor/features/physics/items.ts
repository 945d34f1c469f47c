/** What a cross-section holds for charge, heat and light, as one list of things that can be selected. */
import type { CrossSection, Side } from "../../../design/device-schema.ts";
import type { Light, Zone } from "../../../design/physics-schema.ts";

const LISTS = ["doping", "contacts", "heat_sources", "thermal_boundaries", "interfaces"] as const;
export type ListName = (typeof LISTS)[number];
export type EntryOf<List extends ListName> = NonNullable<CrossSection[List]>[number];

/** `key` is the same as the `setting` in the place of its problems. */
export type Item = { key: string; name: string } & (
  | { [List in ListName]: { list: List; entry: EntryOf<List> } }[ListName]
  | { list: "light"; entry: Light }
);

export const TITLES: Readonly<Record<Item["list"], string>> = {
  doping: "Doping",
  contacts: "Contact",
  heat_sources: "Heat source",
  thermal_boundaries: "Thermal boundary",
  interfaces: "Interface",
  light: "Light",
};

export const keyOf = (list: ListName, name: string): string => `${list}.${name}`;

export const itemOf = <List extends ListName>(list: List, entry: EntryOf<List>): Item =>
  ({ key: keyOf(list, entry.name), name: entry.name, list, entry }) as Item;

export function itemsOf(section: CrossSection): Item[] {
  const listed = LISTS.flatMap((list) => (section[list] ?? []).map((entry) => itemOf(list, entry)));
  const { light } = section;
  return light ? [...listed, { key: "light", name: "light", list: "light", entry: light }] : listed;
}

export const findItem = (section: CrossSection, key: string | undefined): Item | undefined =>
  itemsOf(section).find((item) => item.key === key);

/** Interfaces and the light have no zone. */
export const zoneOf = (item: Item): (Zone & { side?: Side }) | undefined =>
  item.list === "light" || item.list === "interfaces" ? undefined : item.entry;

/** The class that gives an item its colour. */
export const toneOf = (item: Item): string =>
  `tone-${item.list === "doping" ? item.entry.dopant : item.list}`;

/** Every name that may stand for a region. */
export const regionsOf = ({ shapes, background }: CrossSection): string[] => [
  ...new Set([
    ...shapes.map(({ name }) => name),
    ...shapes.map(({ material }) => material),
    background,
    "background",
  ]),
];
