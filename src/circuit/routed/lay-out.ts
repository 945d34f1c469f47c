import { own } from "../../design/names.ts";
import { type Problem, fail, isError, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import { libraryOf } from "../../layout/hierarchy.ts";
import type { Library } from "../../layout/model.ts";
import type { Rules } from "../../layout/netlist/netlist.ts";
import { placedInstance, placedRoute } from "../../layout/netlist/place-and-route.ts";
import type { LayoutProblem, RoutedLayout } from "../../layout/netlist/placed.ts";
import { expand, expandSubcircuit } from "../flatten.ts";
import { isGuide } from "./guides.ts";
import { type LaidLevel, Levels, lengthOfPiece } from "./levels.ts";
import { type Nest, isNest, nestOf } from "./nest.ts";

/** The problems are the circuit's own errors, and then the layout's. */
export function layLevels(
  design: Design,
  subcircuit: string | undefined,
  draws: boolean,
): { nest: Nest; level: LaidLevel; rules: Rules; problems: LayoutProblem[] } {
  if (subcircuit !== undefined && !own(design.subcircuits, subcircuit)) {
    const hint = suggest(subcircuit, Object.keys(design.subcircuits ?? {}));
    fail("unknown-component", `The design has no subcircuit ${quote(subcircuit)}.${hint}`);
  }
  const faults: Problem[] = [];
  const nest =
    subcircuit === undefined
      ? nestOf(design, expand(design, faults))
      : expandSubcircuit(design, subcircuit, faults);
  const countParts = ({ inside }: Nest): number =>
    [...inside.values()].reduce((sum, item) => sum + (isNest(item) ? countParts(item) : 1), 0);
  const levels = new Levels(
    design,
    countParts(nest),
    (name) => expandSubcircuit(design, name, faults),
    draws,
  );
  const level = levels.lay(nest);
  return {
    nest,
    level,
    rules: levels.pieces.rules,
    problems: [...faults.filter(isError), ...level.problems],
  };
}

/**
 * Places and routes the top circuit, or a subcircuit with its default parameters. Throws a `DesignError` only
 * when nothing can be drawn.
 */
export function layOut(design: Design, subcircuit?: string): RoutedLayout {
  const { nest, level, rules, problems } = layLevels(design, subcircuit, true);
  const instances = [...level.floor.poses.keys()].map((member) => {
    const item = nest.inside.get(member.name);
    const length = item && !isNest(item) && isGuide(item.component) ? lengthOfPiece(member.piece) : undefined;
    return { ...placedInstance(level.floor, member), ...(length !== undefined && { length }) };
  });
  const { piece, courses, undrawn } = level;
  return {
    cell: piece.cell,
    technology: rules.technology,
    instances,
    routes: courses.map(placedRoute),
    undrawn,
    problems,
  };
}

export const routedLibrary = ({ cell, technology }: RoutedLayout): Library =>
  libraryOf([cell], technology.databaseUnit);
