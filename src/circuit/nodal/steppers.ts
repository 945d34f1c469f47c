import { type Problem, throwIfErrors, problemsOf } from "../../design/problem.ts";
import type { FlatCircuit } from "../flatten.ts";
import { buildNodalNetwork } from "./network.ts";
import { realise } from "./realise.ts";
import { type Pair, isZero } from "./recorder.ts";
import { Sets } from "./sets.ts";
import { type Group, Stepper } from "./stepper.ts";
import type { NodalStepper, StepperOptions } from "./types.ts";

/** One stepper for each group of coupled nets that has an input or an output. Throws a `DesignError`. */
export function createNodalSteppers(
  circuit: FlatCircuit,
  { timeStep, watch = [], portImpedance }: StepperOptions,
  problems: Problem[],
): NodalStepper[] {
  const network = buildNodalNetwork(circuit, 0.01 / timeStep, portImpedance, problems);
  const terms = network.parts
    .flatMap((part) => {
      try {
        return realise(network, part, timeStep, problems);
      } catch (caught) {
        problems.push(...problemsOf(caught));
        return [];
      }
    })
    .filter(({ constant, slope }) => !isZero(constant) || !isZero(slope));
  throwIfErrors(problems);
  const signals = (kind: "sources" | "senses"): Group["inputs"] =>
    network.parts.flatMap(({ index, stamp }) => stamp[kind].map((signal) => ({ ...signal, part: index })));
  const inputs = signals("sources");
  const outputs = signals("senses").concat(
    watch.map(({ name, terminal }) => ({ part: -1, name, pair: [terminal, -1] })),
  );

  const coupled = new Sets();
  /** Joins the unknowns, and returns one of them, or −1 if all are on ground. */
  const couple = (...pairs: Pair[]): number => {
    const unknowns = pairs
      .flat()
      .map((unknown) => network.nets.find(unknown))
      .filter((unknown) => unknown >= 0);
    for (const unknown of unknowns) coupled.join(unknowns[0], unknown);
    return unknowns[0] ?? -1;
  };
  const ofTerm = terms.map(({ row, column }) => couple(row, column));
  const [ofInput, ofOutput] = [inputs, outputs].map((list) => list.map(({ pair }) => couple(pair)));
  const groups = new Map<number, Group>();
  const groupOf = (unknown: number): Group => {
    const root = coupled.find(unknown);
    if (!groups.has(root)) groups.set(root, { terms: [], inputs: [], outputs: [] });
    return groups.get(root)!;
  };
  inputs.forEach((input, k) => groupOf(ofInput[k]).inputs.push(input));
  outputs.forEach((output, k) => groupOf(ofOutput[k]).outputs.push(output));
  terms.forEach((term, k) => groups.get(coupled.find(ofTerm[k]))?.terms.push(term));
  return [...groups.values()].map((group) => new Stepper(network, group, timeStep));
}
