import { type Problem, problemsOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import { findMaterial } from "../../../device/materials/material.ts";
import { resolveSection } from "../../../device/section.ts";
import { findOverlaps } from "../../../device/survey.ts";
import { checkPhysics } from "../physics/check.ts";
import { drawShapes } from "./drawn.ts";

export type Devices = Pick<Design, "parameters" | "cross_sections" | "materials"> &
  Partial<Pick<Design, "analyses">>;

function tried(check: () => Problem[]): Problem[] {
  try {
    return check();
  } catch (caught) {
    return problemsOf(caught);
  }
}

/** All that can be found wrong with sections and materials short of solving. It meshes, so it runs in a worker. */
export function checkDevices(design: Devices): Problem[] {
  const { parameters, cross_sections: sections = {}, materials = {} } = design;
  const scope = new Scope(parameters);
  return [
    ...Object.keys(materials).flatMap((name) =>
      tried(() => (findMaterial(materials, name, scope, name), [])),
    ),
    ...Object.entries(sections).flatMap(([name, { shapes }]) => [
      ...drawShapes(name, shapes, parameters).flatMap(({ fault }) => fault ?? []),
      ...tried(() => findOverlaps(resolveSection(design, name, scope))),
      ...checkPhysics(design, name),
    ]),
  ];
}
