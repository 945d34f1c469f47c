import type { CrossSection } from "../../design/device-schema.ts";
import { own } from "../../design/names.ts";
import { libraryNameOf } from "../../device/physics/library.ts";
import { renameKey } from "./records.ts";

export const hasPhysics = (section: CrossSection): boolean =>
  [
    section.doping,
    section.contacts,
    section.heat_sources,
    section.thermal_boundaries,
    section.interfaces,
  ].some((list) => list?.length) || section.light !== undefined;

/**
 * Follows the new name of a shape or a material, wherever a section names a region. Constants that a shape and a
 * material of one name have shared `stay` under the old name too.
 */
export function followRegion(section: CrossSection, from: string, to: string, stay = false): void {
  const {
    doping = [],
    contacts = [],
    thermal_boundaries: boundaries = [],
    heat_sources: sources = [],
  } = section;
  for (const zone of [...doping, ...contacts, ...boundaries, ...sources])
    if (zone.region === from) zone.region = to;
  for (const { between } of section.interfaces ?? [])
    for (const i of [0, 1]) if (between[i] === from) between[i] = to;
  // The shape named "core" is the core unless another is chosen.
  const isHeated = boundaries.length > 0 && section.shapes.some(({ name }) => name === "core");
  if ((section.thermal?.core ?? (isHeated && "core")) === from)
    section.thermal = { ...section.thermal, core: to };
  if (own(section.properties, from) && !stay) section.properties = renameKey(section.properties!, from, to);
}

/** Follows a material's new name through a section. */
export function followSectionMaterial(section: CrossSection, from: string, to: string): void {
  const { shapes } = section;
  if (section.background !== from && !shapes.some(({ material }) => material === from)) return;
  if (!shapes.some(({ name }) => name === from)) followRegion(section, from, to);
  // A name such as "silicon" is what gave it the library's constants for charge and heat.
  const like = libraryNameOf(from);
  if (like && like !== libraryNameOf(to) && hasPhysics(section))
    section.properties = { ...section.properties, [to]: { like, ...own(section.properties, to) } };
  if (section.background === from) section.background = to;
  for (const shape of shapes) if (shape.material === from) shape.material = to;
}
