import { bandOf } from "../../design/band.ts";
import { freeName, portReference } from "../../design/names.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Design } from "../../design/schema.ts";
import { DEFAULT_IMPEDANCE } from "./settings.ts";
import type { VectorFitResult } from "./vector-fit.ts";

/** A design of the fitted part, between ports like those of its source, with an analysis over its band. */
export function designOfFit({ part, ports, resistances, frequency }: VectorFitResult, name: string): Design {
  const { low, high } = bandOf(frequency);
  const type = resistances ? "rf" : "spectrum";
  const design: Design = {
    ...emptyDesign(name),
    instances: { model: part },
    analyses: { [type]: { type, frequency: { start: low, stop: high, points: frequency.length } } },
  };
  const ends = ports.map((port) => [port, portReference("model", port)] as const);
  if (!resistances || resistances.every((ohms) => ohms === DEFAULT_IMPEDANCE))
    return { ...design, ports: Object.fromEntries(ends) };
  ends.forEach(([port, end], k) => {
    const terminal = freeName(port.replaceAll("/", "."), (taken) => Object.hasOwn(design.instances, taken));
    design.instances[terminal] = { component: "rf_port", settings: { impedance: resistances[k] } };
    design.connections[portReference(terminal, "E0")] = end;
  });
  return design;
}
