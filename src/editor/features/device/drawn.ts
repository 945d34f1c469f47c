import type { Shape } from "../../../design/device-schema.ts";
import { type Problem, problemsOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import type { Outline } from "../../../device/geometry.ts";
import { resolveSection } from "../../../device/section.ts";

/** A shape with its outline, or with the reason why it has none. */
export interface DrawnShape {
  shape: Shape;
  outline?: Outline;
  fault?: Problem;
}

/** Works out one shape alone, so that a fault in another, or in its material, does not keep it from being drawn. */
export function drawShape(section: string, shape: Shape, scope: Scope): DrawnShape {
  const alone = { background: "air", shapes: [{ ...shape, material: "air" }] };
  try {
    const { shapes } = resolveSection(
      { parameters: {}, cross_sections: { [section]: alone } },
      section,
      scope,
    );
    return { shape, outline: shapes[0].outline };
  } catch (caught) {
    return { shape, fault: problemsOf(caught)[0] };
  }
}

export function drawShapes(section: string, shapes: Shape[], parameters: Design["parameters"]): DrawnShape[] {
  const scope = new Scope(parameters);
  return shapes.map((shape) => drawShape(section, shape, scope));
}

export const outlinesIn = (shapes: readonly DrawnShape[]): Outline[] =>
  shapes.flatMap(({ outline }) => outline ?? []);
