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

/** Materials are left out, so that a fault in one does not keep its shapes from being drawn. */
function drawTogether(section: string, shapes: Shape[], scope: Scope): DrawnShape[] {
  const plain = { background: "air", shapes: shapes.map((shape) => ({ ...shape, material: "air" })) };
  try {
    const resolved = resolveSection({ parameters: {}, cross_sections: { [section]: plain } }, section, scope);
    return shapes.map((shape, i) => ({ shape, outline: resolved.shapes[i].outline }));
  } catch (caught) {
    const [fault] = problemsOf(caught);
    // One shape's fault spares the rest, but a section that is too large as a whole is not drawn.
    return shapes.length > 1 && fault.place.shape !== undefined
      ? shapes.map((shape) => drawShape(section, shape, scope))
      : shapes.map((shape) => ({ shape, fault }));
  }
}

export const drawShape = (section: string, shape: Shape, scope: Scope): DrawnShape =>
  drawTogether(section, [shape], scope)[0];

const drawings = new WeakMap<Shape[], { section: string; parameters: object; drawn: DrawnShape[] }>();

/** Keeps its result's identity while the shapes and the parameters keep theirs. */
export function drawShapes(section: string, shapes: Shape[], parameters: Design["parameters"]): DrawnShape[] {
  const known = drawings.get(shapes);
  if (known?.section === section && known.parameters === parameters) return known.drawn;
  const drawn = drawTogether(section, shapes, new Scope(parameters));
  drawings.set(shapes, { section, parameters, drawn });
  return drawn;
}

export const outlinesIn = (shapes: readonly DrawnShape[]): Outline[] =>
  shapes.flatMap(({ outline }) => outline ?? []);
