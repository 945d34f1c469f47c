import { componentOf } from "../components/lookup.ts";
import { findParameter } from "../components/settings.ts";
import { own } from "../design/names.ts";
import type { Design } from "../design/schema.ts";
import { ANY_UNIT } from "../design/scope.ts";

const SHAPE_UNITS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(["x", "y", "width", "height", "radius", "from", "to"].map((field) => [field, "µm"])),
  sidewall_angle: "°",
};

/**
 * The unit of a design parameter that is a plain number: that of the settings and shapes which take it as it
 * is. Empty if there are none, or if they disagree.
 */
export function impliedUnit(design: Design, name: string): string {
  const units = new Set<string | undefined>();
  const takesIt = (value: unknown): boolean => typeof value === "string" && value.trim() === name;
  for (const circuit of [design, ...Object.values(design.subcircuits ?? {})]) {
    if (circuit !== design && own(circuit.parameters, name) !== undefined) continue;
    for (const [instance, { settings = {} }] of Object.entries(circuit.instances))
      for (const [setting, value] of Object.entries(settings))
        if (takesIt(value)) units.add(findParameter(componentOf(design, circuit, instance), setting)?.unit);
  }
  for (const { shapes } of Object.values(design.cross_sections ?? {}))
    for (const [field, value] of shapes.flatMap((shape) => Object.entries(shape)))
      if (takesIt(value)) units.add(own(SHAPE_UNITS, field));
  const known = [...units].filter((unit) => unit !== undefined && unit !== ANY_UNIT);
  return known.length === 1 ? known[0]! : "";
}
