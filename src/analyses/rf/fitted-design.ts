import { bandOf } from "../../design/grid.ts";
import { portReference } from "../../design/names.ts";
import { type Design, emptyDesign } from "../../design/schema.ts";
import type { VectorFitResult } from "./vector-fit.ts";

/** A design of the fitted part alone, with its ports external and an analysis over its band. */
export function designOfFit({ part, ports, domain, frequency }: VectorFitResult, name: string): Design {
  const { low, high } = bandOf(frequency);
  const type = domain === "optical" ? "spectrum" : "rf";
  return {
    ...emptyDesign(name),
    instances: { pr1: part },
    ports: Object.fromEntries(ports.map((port) => [port, portReference("pr1", port)])),
    analyses: { [type]: { type, frequency: { start: low, stop: high, points: frequency.length } } },
  };
}
