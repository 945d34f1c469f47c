import { throwIfErrors, type Problem } from "../../design/problem.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Design, RawSettings } from "../../design/schema.ts";
import { twoTerminals } from "../../components/lumped/drawing.ts";
import { resistor } from "../../components/lumped/passives.ts";
import type { ElectricalComponent } from "../../components/lumped/types.ts";
import { addComponent } from "../../components/registry.ts";
import { libraryComponentOf } from "../../components/lookup.ts";
import { flatten } from "../flatten.ts";
import { Scattering } from "./scattering.ts";
import { createNodalSteppers } from "./steppers.ts";
import type { NodalStepper } from "./types.ts";

/** A part's name, its component, the nets of its ports in order with "0" for ground, and its settings. */
export type Row = [string, string, string, RawSettings?];

const source = (name: string, stamp: ElectricalComponent["stamp"]): ElectricalComponent => ({
  ...resistor,
  name,
  ports: twoTerminals(60),
  stamp,
});
addComponent(
  source("test_voltage", (settings, stamp) =>
    stamp.voltageSource("drive", "E0", "E1", settings.real("resistance")),
  ),
);
addComponent(source("test_current", (_, stamp) => stamp.currentSource("drive", "E1", "E0")));

/** The design, and a port on each net. */
export function wired(rows: Row[]): { design: Design; nets: Map<string, string> } {
  const design = emptyDesign();
  const nets = new Map<string, string>();
  for (const [name, component, names, settings] of [["gnd", "ground", "0"], ...rows] as Row[]) {
    design.instances[name] = { component, settings };
    names.split(" ").forEach((net, i) => {
      const port = `${name},${libraryComponentOf(design, design.instances[name])!.ports[i].name}`;
      if (nets.has(net)) design.connections[port] = nets.get(net)!;
      else nets.set(net, port);
    });
  }
  return { design, nets };
}

export const scatteringOf = (rows: Row[], problems: Problem[] = [], high = 50e9): Scattering =>
  new Scattering(wired(rows).design, { low: 0, high }, 50, problems);

/** The steppers of some parts, with the named nets as outputs. */
export function steppersOf(
  rows: Row[],
  timeStep: number,
  watched: string,
  problems: Problem[] = [],
): NodalStepper[] {
  const { design, nets } = wired(rows);
  const circuit = flatten(design, problems);
  throwIfErrors(problems);
  const watch = watched
    .split(" ")
    .map((name) => ({ name, terminal: circuit.findTerminal(nets.get(name)!)! }));
  return createNodalSteppers(circuit, { timeStep, watch }, problems);
}

/** Each output at steps 0 to `count`, from the operating point of the drive at step 0. */
export function respond(
  stepper: NodalStepper,
  count: number,
  drive: (step: number) => number,
): Float64Array[] {
  const input = Float64Array.from({ length: count + 1 }, (_, n) => drive(n));
  stepper.input.fill(input[0]);
  stepper.settle();
  const outputs = Array.from(stepper.output, (first) => new Float64Array(count + 1).fill(first));
  stepper.run(
    stepper.inputs.map(() => input),
    outputs,
    count,
    1,
  );
  return outputs;
}
