import type { CrossSection } from "../../../design/device-schema.ts";
import { own } from "../../../design/names.ts";
import { renameKey } from "../../edits/records.ts";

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
