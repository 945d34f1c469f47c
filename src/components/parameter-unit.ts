import { libraryComponentOf } from "./lookup.ts";
import { findParameter } from "./settings.ts";
import { own } from "../design/names.ts";
import type { Circuit, Design } from "../design/schema.ts";

/** The names that stand as whole terms of a sum, and so have its unit. A circle or half circle counts as its radius. */
function termsOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(termsOf);
  if (typeof value !== "string") return [];
  let flat = value.replaceAll(" ", "");
  flat = /^-?\(([^()]*)\)(?:\/2)?$/.exec(flat)?.[1] ?? flat;
  for (let depth = 0; depth < 8; depth++) flat = flat.replace(/\([^()]*\)/g, "#");
  return flat.split(/(?<![*/^])[-+]/).map((term) => term.replace(/^(2\*)?pi\*|\/2$/g, ""));
}

/** "x * 1 GHz" makes x a number of GHz. */
const IN_UNIT = /^([^*/#]+)\*1(?![eE](?:\d|$)|j$)([\p{L}°][^*#]*)$/u;

/** In a large circuit, the first parts tell as much as all of them. */
const MOST_PARTS = 300;
const FIELDS_BY_UNIT = {
  µm: `x y z width height radius from to left right bottom top length sigma wavelength waist_radius period gap gaps
    tooth_widths widths dilation shift separation core_thickness slab_thickness origin waypoints`,
  "°": "angle sidewall_angle rotation",
  "cm⁻³": "concentration",
  s: "electron_lifetime hole_lifetime",
  V: "voltage",
  W: "power",
  A: "current",
};
/** The units of the fields of cross-sections, layouts and analyses, which have no table of parameters. */
const FIELD_UNITS = new Map(
  Object.entries(FIELDS_BY_UNIT).flatMap(([unit, fields]) =>
    fields.split(/\s+/).map((field) => [field, unit]),
  ),
);

function visitFields(value: unknown, field: string, visit: (text: string, field: string) => void): void {
  if (typeof value === "string") visit(value, field);
  else if (Array.isArray(value)) for (const entry of value) visitFields(entry, field, visit);
  else if (typeof value === "object" && value !== null)
    for (const [key, entry] of Object.entries(value)) visitFields(entry, key, visit);
}

function unitsIn(design: Design, circuit: Circuit, within: readonly Circuit[]): Map<string, string> {
  const known = cache.get(circuit);
  if (known?.design === design) return known.units;
  const units = new Map<string, string>();
  const note = (value: unknown, unit: string | undefined): void => {
    for (const term of termsOf(value)) {
      const [, name = term, its = unit] = IN_UNIT.exec(term) ?? [];
      if (its !== undefined) units.set(name, (units.get(name) ?? its) === its ? its : "");
    }
  };
  for (const instance of Object.values(circuit.instances).slice(0, MOST_PARTS)) {
    const inner = own(design.subcircuits, instance.component);
    if (inner && within.includes(inner)) continue;
    const innerUnits = inner && unitsIn(design, inner, [...within, inner]);
    const component = inner ? undefined : libraryComponentOf(design, instance);
    for (const [setting, value] of Object.entries(instance.settings ?? {}))
      note(value, innerUnits?.get(setting) ?? (component && findParameter(component, setting)?.unit));
    for (const [name, unit] of innerUnits ?? [])
      if (own(inner!.parameters, name) === undefined) note(name, unit);
  }
  if (circuit === design) {
    const { cross_sections, technology, layout_cells, routing, analyses, instances } = design;
    const solved = Object.values(analyses).map(({ wavelength, ports }) => ({ wavelength, ports }));
    const placed = Object.values(instances).map(({ layout }) => layout);
    visitFields([cross_sections, technology, layout_cells, routing, solved, placed], "", (text, field) =>
      note(text, FIELD_UNITS.get(field)),
    );
  }
  for (const [name, value] of Object.entries(circuit.parameters).reverse()) note(value, units.get(name));
  cache.set(circuit, { design, units });
  return units;
}

const cache = new WeakMap<Circuit, { design: Design; units: Map<string, string> }>();

/** The unit that a parameter's plain number has, as the settings that use it tell. It is "" where they do not agree. */
export const unitOfParameter = (design: Design, name: string, circuit: Circuit = design): string =>
  unitsIn(design, circuit, [circuit]).get(name) ?? "";
