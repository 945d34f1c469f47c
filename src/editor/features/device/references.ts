import type { CrossSection, MaterialDefinition } from "../../../design/device-schema.ts";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import type { Rewrite } from "../../edits/references.ts";

/** Fields whose text is a name or prose. All other text in a section or a material is an expression. */
const WORDS = new Set([
  "name",
  "type",
  "material",
  "background",
  "axis",
  "boundaries",
  "description",
  "citation",
]);
const AXES = ["x", "y", "z"] as const;

function rewriteFields(holder: object, rewrite: Rewrite): void {
  const fields = holder as Record<string, unknown>;
  for (const [key, value] of Object.entries(fields)) {
    if (WORDS.has(key)) continue;
    // A table holds only numbers, and may be long.
    if (fields.type === "table" && key !== "thermo_optic") continue;
    if (typeof value === "object" && value !== null) rewriteFields(value, rewrite);
    else if (typeof value === "string" && !(fields.type === "anisotropic" && key !== "thermo_optic")) {
      const rewritten = rewrite(value);
      if (rewritten !== value) fields[key] = rewritten;
    }
  }
}

/** Rewrites, in a draft, every expression of the design's cross-sections and materials. */
export function rewriteExpressions(
  design: Pick<Design, "cross_sections" | "materials">,
  rewrite: Rewrite,
): void {
  for (const record of [design.cross_sections, design.materials]) {
    for (const entry of Object.values<object>(record ?? {})) rewriteFields(entry, rewrite);
  }
}

export const materialsIn = ({ background, shapes }: CrossSection): string[] => [
  ...new Set([background, ...shapes.map(({ material }) => material)]),
];

export const materialsOnAxes = (material: MaterialDefinition | undefined): string[] =>
  material?.type === "anisotropic"
    ? AXES.map((axis) => material[axis]).filter((axis) => typeof axis === "string")
    : [];

/** The materials that a section names, and those that they name in turn. */
export function materialsUsedBy({ materials }: Pick<Design, "materials">, section: CrossSection): string[] {
  const named = materialsIn(section);
  return [...new Set([...named, ...named.flatMap((name) => materialsOnAxes(own(materials, name)))])];
}
