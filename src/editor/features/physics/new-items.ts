/** First values of new items, placed where they are most likely wanted. */
import type { CrossSection } from "../../../design/device-schema.ts";
import type { Problem } from "../../../design/problem.ts";
import { extentOf } from "../../../device/geometry.ts";
import type { Model } from "../../../device/physics/model.ts";
import { tidy } from "../device/viewport.ts";
import { type Item, itemOf } from "./items.ts";
import { regionsOfKind } from "./marks.ts";

interface Surroundings {
  section: CrossSection;
  model?: Model;
  /** The shape that is selected. */
  shape?: string;
}

const shapesOfKind = ({ section, model }: Surroundings, kind: "semiconductor" | "conductor"): string[] =>
  (model ? regionsOfKind(model, kind) : []).flatMap((region) => section.shapes[region - 1]?.name ?? []);

/** The first acceptors take the left half and the first donors the right, which makes a junction. */
function doping(around: Surroundings, dopant: "acceptor" | "donor"): Item {
  const { model, shape } = around;
  const outlines = model
    ? regionsOfKind(model, "semiconductor").flatMap((one) => model.outlines[one - 1] ?? [])
    : [];
  const { left, right, bottom, top } = extentOf(outlines);
  const isP = dopant === "acceptor";
  const half =
    right > left
      ? { [isP ? "right" : "left"]: tidy((left + right) / 2) }
      : { [isP ? "top" : "bottom"]: tidy((bottom + top) / 2) };
  const zone = shape === undefined ? half : { region: shape };
  return itemOf("doping", { name: isP ? "p" : "n", type: "uniform", dopant, concentration: 1e18, ...zone });
}

/** Contacts on what is still free: metals first, then the far ends of the semiconductor. */
function freeContacts(around: Surroundings): Item[] {
  const { section, model, shape } = around;
  const isWanted = (name: string): boolean => shape === undefined || name === shape;
  const heated = section.heat_sources?.map(({ region }) => region) ?? [];
  const metals = shapesOfKind(around, "conductor").filter((name) => name === shape || !heated.includes(name));
  const bodies = (shape === undefined ? shapesOfKind(around, "semiconductor") : [shape]).map((region) => ({
    region,
    ...extentOf(model ? [model.outlines[section.shapes.findIndex(({ name }) => name === region)]] : []),
  }));
  const sides = bodies.some(({ left, right }) => right > left)
    ? (["left", "right"] as const)
    : (["bottom", "top"] as const);
  const faces = sides.map((side, end) => ({
    name: end === 0 ? "anode" : "cathode",
    ...(bodies.length > 0 && {
      region: bodies.toSorted((a, b) => (end === 0 ? a[side] - b[side] : b[side] - a[side]))[0].region,
    }),
    side,
  }));
  return [...metals.filter(isWanted).map((region) => ({ name: region, region, side: undefined })), ...faces]
    .filter(
      ({ region, side }) =>
        !section.contacts?.some((other) => other.region === region && other.side === side),
    )
    .map(({ side, ...contact }) => itemOf("contacts", side ? { ...contact, side } : contact));
}

const sink = (): Item =>
  itemOf("thermal_boundaries", { name: "substrate", type: "temperature", side: "bottom" });

export const NEW_ITEMS: readonly { label: string; detail: string; make: (around: Surroundings) => Item }[] = [
  {
    label: "p doping",
    detail: "Acceptors: uniform, Gaussian or a formula",
    make: (around) => doping(around, "acceptor"),
  },
  {
    label: "n doping",
    detail: "Donors: uniform, Gaussian or a formula",
    make: (around) => doping(around, "donor"),
  },
  {
    label: "Contact",
    detail: "A face, a metal or a line at a voltage",
    make: (around) => freeContacts(around).at(0) ?? itemOf("contacts", { name: "contact", side: "top" }),
  },
  {
    label: "Heat source",
    detail: "A power, a current or a density",
    make(around) {
      const region =
        around.shape ?? shapesOfKind(around, "conductor").at(0) ?? around.section.shapes.at(-1)?.name;
      return itemOf("heat_sources", {
        name: "heater",
        type: "power",
        ...(region && { region }),
        power: "10 mW",
      });
    },
  },
  {
    label: "Thermal boundary",
    detail: "A fixed temperature, a flux or convection",
    make: ({ section }) =>
      section.thermal_boundaries?.some(({ side }) => side === "bottom")
        ? itemOf("thermal_boundaries", { name: "air", type: "convection", side: "top", coefficient: 10 })
        : sink(),
  },
  {
    label: "Interface",
    detail: "What crosses between two regions",
    make({ section: { shapes }, shape = shapes.at(0)?.name ?? "background" }) {
      const next = shapes.every(({ type }) => type === "layer") && shapes.find(({ name }) => name !== shape);
      return itemOf("interfaces", { name: "interface", between: [shape, next ? next.name : "background"] });
    },
  },
  {
    label: "Light",
    detail: "Sunlight, one wavelength or your spectrum",
    make: () => ({ key: "light", name: "light", list: "light", entry: { type: "AM1.5G" } }),
  },
];

interface Remedy {
  problem: Problem;
  label: string;
  item: Item;
}

/** What a section lacks, as the items that would supply it. */
export function remediesFor(problems: readonly Problem[], around: Surroundings): Remedy[] {
  const [noContact, noSink] = ["no-contact", "no-sink"].map((code) =>
    problems.find((one) => one.code === code),
  );
  const terminals = around.section.contacts?.filter(({ tied_to }) => tied_to === undefined).length ?? 0;
  const contacts = noContact ? freeContacts(around).slice(0, Math.max(2 - terminals, 0)) : [];
  return [
    ...contacts.map((item) => ({ problem: noContact!, label: "Add a contact", item })),
    ...(noSink ? [{ problem: noSink, label: "Add a heat sink", item: sink() }] : []),
  ];
}
