import { layOut, routedLibrary } from "../../circuit/routed/lay-out.ts";
import { own } from "../../design/names.ts";
import { type Problem, throwIfErrors, warning } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import type { Library } from "../../layout/model.ts";

/** A design that has cells and says nothing of its circuit's layout is written as its cells. */
function meansCircuit({ instances, layout, routing, layout_cells: cells = {} }: Design): boolean {
  const parts = Object.values(instances);
  if (parts.length === 0) return layout !== undefined;
  return Object.keys(cells).length === 0 || routing !== undefined || parts.some((part) => part.layout);
}

/**
 * The placed and routed circuit, or the subcircuit that `cell` names. Undefined if the design's own cells are
 * meant. Throws a `DesignError` for a layout with an error, and adds its doubts to `problems`.
 */
export function circuitLibrary(
  design: Design,
  cell: string | undefined,
  problems: Problem[],
): Library | undefined {
  if (
    cell === undefined
      ? !meansCircuit(design)
      : own(design.layout_cells, cell) || !own(design.subcircuits, cell)
  )
    return undefined;
  const layout = layOut(design, cell);
  throwIfErrors(layout.problems);
  // What a file lacks must be told, so notes are warnings here.
  problems.push(...layout.problems.map(({ code, message, place }) => warning(code, message, place)));
  if (
    !design.routing?.use_lengths &&
    layout.routes.some(({ metal, wanted, length }) => !metal && wanted === undefined && length > 0)
  ) {
    const message =
      "The layout's routes have lengths that the design does not simulate. Set the routing's use_lengths to do so.";
    problems.push(warning("layout-unused", message));
  }
  return routedLibrary(layout);
}
