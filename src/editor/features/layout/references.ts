import { substituteNames } from "../../../design/expression/parse.ts";
import { fail, quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { TECHNOLOGIES } from "../../../layout/technologies.ts";
import { type Rewrite, allCircuits } from "../../edits/references.ts";

/** Fields whose text is a name or prose. All other text in a layout is an expression. */
const WORDS = new Set(
  `name type description background material reference base color layer layers without port_spec metal_layer shape operation of with corners text cell file kind detect_ports mode cross_section polarization`.split(
    /\s+/,
  ),
);
/** The same among the settings of a cell, where any other name may be a parameter of the user's. */
export const WORD_SETTINGS = new Set(["port_spec", "etch_layer", "shape"]);
/** Records whose keys the user chooses. */
const NAMED = new Set(["parameters", "settings", "port_specs", "ports", "wires", "extras"]);

/** Leaves alone the names that mean something else here, and refuses to make one of them. */
function outside(locals: string[], rewrite: Rewrite, where: string): Rewrite {
  return (expression) =>
    substituteNames(expression, (name) => {
      if (locals.includes(name)) return undefined;
      const rewritten = rewrite(name);
      if (locals.includes(rewritten))
        fail("bad-name", `${quote(rewritten)} has another meaning in ${where}.`);
      return rewritten;
    });
}

export function rewriteFields(holder: object | undefined, rewrite: Rewrite, named?: string): void {
  const fields = (holder ?? {}) as Record<string, unknown>;
  for (const [key, value] of Object.entries(fields)) {
    if (named === undefined ? WORDS.has(key) : named === "settings" && WORD_SETTINGS.has(key)) continue;
    if (typeof value === "object" && value !== null) {
      const inner = key === "sections" ? outside(["t"], rewrite, "a path") : rewrite;
      rewriteFields(value, inner, named === undefined && NAMED.has(key) ? key : undefined);
    } else if (typeof value === "string" && named !== "ports") {
      const rewritten = rewrite(value);
      if (rewritten !== value) fields[key] = rewritten;
    }
  }
}

function rewriteTechnology(design: Design, rewrite: Rewrite): void {
  const given = design.technology ?? "basic";
  const technology = typeof given === "string" ? { base: given } : given;
  rewriteFields(technology.parameters, rewrite, "parameters");
  // A design's parameter stands in for a built-in one of its name, and must go on doing so under another.
  const defaults = (technology.base && TECHNOLOGIES[technology.base].parameters) ?? {};
  const isUsed = design.technology ?? design.layout_cells ?? design.routing;
  for (const name of Object.keys(isUsed ? defaults : {})) {
    if (Object.hasOwn(technology.parameters ?? {}, name) || rewrite(name) === name) continue;
    technology.parameters = { ...technology.parameters, [name]: rewrite(name) };
    design.technology = technology;
  }
  const inside = outside(Object.keys(technology.parameters ?? {}), rewrite, "the technology");
  rewriteFields(technology.port_specs, inside, "port_specs");
  rewriteFields(technology.extrusions, inside);
  if (typeof technology.database_unit === "string")
    technology.database_unit = inside(technology.database_unit);
}

/** Rewrites, in a draft, every expression of the design's parameters in its technology, cells and placements. */
export function rewriteExpressions(design: Design, rewrite: Rewrite): void {
  rewriteTechnology(design, rewrite);
  for (const [name, cell] of Object.entries(design.layout_cells ?? {})) {
    const { extrusions, ...rest } = cell;
    const locals = Object.keys((cell.type === "drawn" && cell.parameters) || {});
    rewriteFields(extrusions, rewrite);
    rewriteFields(rest, outside(locals, rewrite, `cell ${quote(name)}`));
  }
  rewriteFields(design.routing, rewrite);
  for (const [name, { parameters, instances, layout }] of allCircuits(design)) {
    const inside = name === undefined ? rewrite : outside(Object.keys(parameters), rewrite, quote(name));
    for (const instance of Object.values(instances)) rewriteFields(instance.layout, inside);
    rewriteFields(layout?.extras, inside, "extras");
    for (const route of layout?.terminal_routes ?? []) {
      rewriteFields(route.waypoints, inside);
      if (typeof route.width === "string") route.width = inside(route.width);
    }
  }
}
