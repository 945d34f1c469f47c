import { libraryComponentOf } from "./lookup.ts";
import { findParameter } from "./settings.ts";
import type { CrossSection } from "../design/device-schema.ts";
import { own } from "../design/names.ts";
import type { Circuit, Design } from "../design/schema.ts";

/** The names that stand as whole terms of a sum, and so have its unit. A circumference counts as its radius. */
function termsOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(termsOf);
  if (typeof value !== "string") return [];
  let flat = value.replaceAll(" ", "");
  flat = /^-?\(([^()]*)\)(?:\/2)?$/.exec(flat)?.[1] ?? flat;
  for (let depth = 0; depth < 8; depth++) flat = flat.replace(/\([^()]*\)/g, "#");
  return flat.split(/(?<![*/^])[-+]/).map((term) => term.replace(/^2\*pi\*|\/2$/g, ""));
}

/** In a large circuit, the first parts tell as much as all of them. */
const MOST_PARTS = 300;
const LENGTHS = "x y z waist_radius width height radius from to left right bottom top length sigma".split(
  " ",
);
const FIELD_UNITS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(LENGTHS.map((field) => [field, "µm"])),
  angle: "°",
  sidewall_angle: "°",
  concentration: "cm⁻³",
  voltage: "V",
  power: "W",
  current: "A",
};

function recordsOf(section: CrossSection): object[] {
  const { shapes, doping = [], contacts = [], heat_sources = [], thermal_boundaries = [], length } = section;
  const windows = [section.charge, section.thermal, section.electrodes].map((solve) => solve?.window ?? {});
  return [...shapes, ...doping, ...contacts, ...heat_sources, ...thermal_boundaries, ...windows, { length }];
}

function unitsIn(design: Design, circuit: Circuit, within: readonly Circuit[]): Map<string, string> {
  const known = cache.get(circuit);
  if (known?.design === design) return known.units;
  const units = new Map<string, string>();
  const note = (value: unknown, unit: string | undefined): void => {
    for (const name of unit === undefined ? [] : termsOf(value))
      units.set(name, (units.get(name) ?? unit) === unit ? unit! : "");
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
    const wavePorts = Object.values(design.analyses).flatMap(({ ports }): unknown[] =>
      Object.values(ports ?? {}),
    );
    for (const record of [...Object.values(design.cross_sections ?? {}).flatMap(recordsOf), ...wavePorts])
      for (const [field, value] of Object.entries(record ?? {})) note(value, own(FIELD_UNITS, field));
    for (const { wavelength } of Object.values(design.analyses)) note(wavelength, "µm");
  }
  for (const [name, value] of Object.entries(circuit.parameters).reverse()) note(value, units.get(name));
  cache.set(circuit, { design, units });
  return units;
}

const cache = new WeakMap<Circuit, { design: Design; units: Map<string, string> }>();

/** The unit that a parameter's plain number has, as the settings that use it tell. It is "" where they do not agree. */
export const unitOfParameter = (design: Design, name: string, circuit: Circuit = design): string =>
  unitsIn(design, circuit, [circuit]).get(name) ?? "";
