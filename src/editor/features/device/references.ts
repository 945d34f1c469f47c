import type { CrossSection, MaterialDefinition } from "../../../design/device-schema.ts";
import { namesIn, substituteNames } from "../../../design/expression/parse.ts";
import { own } from "../../../design/names.ts";
import { fail, quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import type { Rewrite } from "../../edits/references.ts";

/** Fields whose text is a name or prose. All other text in a section or a material is an expression. */
const WORDS = new Set([
  "name",
  "type",
  "material",
  "background",
  "axis",
  "description",
  "citation",
  "region",
  "side",
  "dopant",
  "tied_to",
  "like",
  "kind",
  "model",
  "mobility",
  "core",
]);
const AXES = ["x", "y", "z"] as const;

/** Records and lists that hold only names. */
const LISTS_OF_WORDS = new Set(["boundaries", "between"]);

/** Names that a formula has for itself. They hide parameters of the same names. */
export const PLACE_VARIABLES = ["x", "y"];
export const HEAT_VARIABLES = ["T0", "T1"];
export const CARRIER_VARIABLES = ["n0", "n1", "p0", "p1", "V0", "V1"];

function variablesOf({ type }: Record<string, unknown>, field: string, owner: string): string[] {
  if (field === "density" || (type === "expression" && field === "concentration")) return PLACE_VARIABLES;
  if (!field.endsWith("flux")) return [];
  return owner === "heat"
    ? HEAT_VARIABLES
    : ["electrons", "holes", "potential"].includes(owner)
      ? CARRIER_VARIABLES
      : [];
}

function rewriteFormula(formula: string, variables: string[], rewrite: Rewrite): string {
  if (variables.length === 0) return rewrite(formula);
  return substituteNames(formula, (name) => {
    const rewritten = variables.includes(name) ? name : rewrite(name);
    if (rewritten === name) return undefined;
    const hidden = namesIn(rewritten).find((used) => variables.includes(used.name));
    if (hidden)
      fail("bad-name", `${quote(hidden.name)} has a meaning of its own in the formula ${quote(formula)}.`);
    return rewritten;
  });
}

function rewriteFields(holder: object, rewrite: Rewrite, owner = ""): void {
  const fields = holder as Record<string, unknown>;
  for (const [key, value] of Object.entries(fields)) {
    if (typeof value === "object" && value !== null) {
      // A table holds only numbers, and may be long. The keys of `properties` are the user's own names.
      const isPlain = fields.type === "table" || (LISTS_OF_WORDS.has(key) && owner !== "properties");
      if (!isPlain) rewriteFields(value, rewrite, key);
    } else if (
      typeof value === "string" &&
      !WORDS.has(key) &&
      !(fields.type === "anisotropic" && key !== "thermo_optic")
    ) {
      const rewritten = rewriteFormula(value, variablesOf(fields, key, owner), rewrite);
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
