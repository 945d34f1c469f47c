import { Pieces, pairPorts } from "../../../../circuit/routed/pieces.ts";
import { own } from "../../../../design/names.ts";
import { problemsOf } from "../../../../design/problem.ts";
import type { InstanceLayout } from "../../../../design/route-schema.ts";
import type { Design } from "../../../../design/schema.ts";
import { Scope } from "../../../../design/scope.ts";
import { Figures } from "../../../../layout/figures.ts";
import type { Port } from "../../../../layout/model.ts";

type Named = Pick<Port, "name" | "kind">;

/** The ports of the cell that a part has been given, and which of them stands for each of the part's. */
export function portPairs(
  design: Design,
  subcircuit: string | undefined,
  { cell: name = "", settings = {}, ports: given }: InstanceLayout,
  ports: Named[],
): { offered: Named[]; pairs: Record<string, string> } {
  const inner = own(design.subcircuits, subcircuit ?? "")?.parameters ?? {};
  const figures = new Figures(new Scope(inner, new Scope(design.parameters)), "The part");
  const { cell } = new Pieces(design).extra(name, settings, figures);
  try {
    return { offered: cell.ports, pairs: pairPorts(ports, cell, given, figures) };
  } catch (caught) {
    // The layout's own problems say why they do not pair.
    problemsOf(caught);
    return { offered: cell.ports, pairs: given ?? {} };
  }
}
