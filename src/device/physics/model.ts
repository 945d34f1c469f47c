import type { CrossSection } from "../../design/device-schema.ts";
import { own } from "../../design/names.ts";
import {
  type FreeCarriers,
  PHYSICS_DEFAULTS,
  PROPERTIES,
  PROPERTY_NAMES,
  type Physics,
  type Property,
} from "../../design/physics-schema.ts";
import { type Problem, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { type Outline, boundsOf, pathOf } from "../geometry.ts";
import { type Section, materialsOf, resolveSection } from "../section.ts";
import { Entry } from "./entry.ts";
import { type Kind, PHYSICAL, libraryNameOf } from "./library.ts";

const LISTS = {
  doping: "doping",
  contacts: "contact",
  thermal_boundaries: "thermal boundary",
  heat_sources: "heat source",
  interfaces: "interface",
  properties: "properties of",
} as const;

type List = keyof typeof LISTS;

/** What a region is made of, to charge and heat. */
export interface Substance {
  /** The library's entry that it starts from. */
  like?: string;
  /** Throws a `DesignError` if it is not known. So does `need`. */
  kind(): Kind;
  need(property: Property): number;
  values: Partial<Record<Property, number>>;
  /** Those of `values` that the design gives. */
  given: Partial<Record<Property, number>>;
  freeCarriers?: FreeCarriers;
}

/** A cross-section with what it holds for charge, heat and light. Region 0 is the background, and i + 1 is shape i. */
export interface Model {
  section: Section;
  drawn: CrossSection & Physics;
  /** Circles are polygons here. */
  outlines: Outline[];
  substances: Substance[];
  length: number;
  /** Warnings and notes gather here. */
  problems: Problem[];
  entry(list: List, name: string): Entry;
  settings(group: "length" | "charge" | "thermal" | "electrodes" | "light"): Entry;
}

const MAY_BE_ZERO = /_min$|_auger$|_trap_density$|^radiative$|^affinity$/;

function readSubstance(model: Model, material: string, shape?: string): Substance {
  const given: Substance["given"] = {};
  let like = libraryNameOf(material);
  let [kind, freeCarriers]: [Kind?, FreeCarriers?] = [];
  for (const name of shape === undefined ? [material] : [material, shape]) {
    const drawn = own(model.drawn.properties, name);
    if (!drawn) continue;
    const entry = model.entry("properties", name);
    if (drawn.like !== undefined) {
      const known = Object.keys(PHYSICAL);
      const hint = suggest(drawn.like, known) || ` It has ${known.join(", ")}.`;
      like =
        libraryNameOf(drawn.like) ??
        entry.fail("unknown-material", `the library has no ${quote(drawn.like)}.${hint}`);
    }
    [kind, freeCarriers] = [drawn.kind ?? kind, drawn.free_carriers ?? freeCarriers];
    for (const property of PROPERTY_NAMES) {
      const [scalar, { unit }] = [drawn[property], PROPERTIES[property]];
      if (scalar === undefined) continue;
      given[property] = MAY_BE_ZERO.test(property)
        ? entry.number(scalar, unit, property, 0, 1e30)
        : entry.positive(scalar, unit, property, 1e30);
    }
  }
  const { kind: usual, ...library } = like === undefined ? { kind: undefined } : PHYSICAL[like];
  const values: Substance["values"] = { ...library, ...given };
  const implied = given.intrinsic_density ? "semiconductor" : given.permittivity ? "insulator" : undefined;
  const lacks = (what: string): never =>
    model
      .entry("properties", material)
      .fail(
        "missing-property",
        `its ${what} is not known. Give it, or name a library material under "like", such as "Si" or "SiO2".`,
      );
  return {
    like,
    kind: () => kind ?? usual ?? implied ?? lacks("kind (semiconductor, insulator or conductor)"),
    need: (property) => values[property] ?? lacks(property),
    values,
    given,
    freeCarriers,
  };
}

function checkNames(model: Model): void {
  const { drawn } = model;
  for (const list of ["doping", "contacts", "thermal_boundaries", "heat_sources", "interfaces"] as const) {
    const names = (drawn[list] ?? []).map(({ name }) => name);
    const twice = names.find((name, i) => names.indexOf(name) < i);
    if (twice !== undefined) model.entry(list, twice).fail("entry-name", "another has the same name.");
  }
  const known = [drawn.background, ...drawn.shapes.flatMap(({ name, material }) => [name, material])];
  for (const name of Object.keys(drawn.properties ?? {}).filter((other) => !known.includes(other))) {
    const reason = `they do nothing, as the section has no such shape or material.${suggest(name, known)}`;
    model.problems.push(model.entry("properties", name).warning("no-effect", reason));
  }
}

/** Throws a `DesignError` that names the entry at fault. */
export function resolveModel(
  design: Pick<Design, "parameters" | "cross_sections" | "materials">,
  name: string,
): Model {
  const scope = new Scope(design.parameters);
  const section = resolveSection(design, name, scope);
  const model: Model = {
    section,
    drawn: own(design.cross_sections, name)!,
    outlines: section.shapes.map(({ outline }) =>
      outline.kind === "circle" ? { kind: "polygon", points: pathOf(outline, boundsOf(outline)) } : outline,
    ),
    substances: [],
    length: 0,
    problems: [],
    entry: (list, item) => new Entry(scope, name, `${list}.${item}`, `${LISTS[list]} ${quote(item)}`),
    settings: (group) => new Entry(scope, name, group, group === "light" ? group : `${group} settings`),
  };
  checkNames(model);
  model.length = model
    .settings("length")
    .positive(model.drawn.length ?? PHYSICS_DEFAULTS.length, "µm", "length", 1e9);
  model.substances = materialsOf(section).map((material, region) =>
    readSubstance(model, material.name, region > 0 ? section.shapes[region - 1].name : undefined),
  );
  return model;
}

/** The regions that a name stands for: a shape, or else all of a material, or the background. */
export function regionsNamed({ section }: Model, name: string, entry: Entry): number[] {
  const shape = section.shapes.findIndex((other) => other.name === name);
  if (shape >= 0) return [shape + 1];
  if (name === "background") return [0];
  const materials = materialsOf(section).map((material) => material.name);
  const regions = [...materials.keys()].filter((region) => materials[region] === name);
  if (regions.length > 0) return regions;
  const hint = suggest(name, [
    ...new Set([...section.shapes.map((other) => other.name), ...materials, "background"]),
  ]);
  return entry.fail("unknown-region", `the section has no shape or material ${quote(name)}.${hint}`);
}

export const describeRegion = ({ section }: Model, region: number): string =>
  region === 0 ? "the background" : `shape ${quote(section.shapes[region - 1].name)}`;
