import { type Problem, error, note, warning } from "../../design/problem.ts";
import { type Pair, isZero } from "./recorder.ts";
import { Sets } from "./sets.ts";
import type { NodalNetwork } from "./stamped.ts";

const MOST_REPORTS = 20;

/**
 * Finds the nodes that nothing ties to ground at any frequency. An island that only its own parts see, such as
 * the far side of a transformer, has one node put at 0 V, which changes no result. Any other is an error.
 */
export function groundFloatingNodes(network: NodalNetwork, problems: Problem[]): void {
  const { nets, circuit, parts } = network;
  const resolve = ([a, b]: Pair): Pair => [nets.find(a), nets.find(b)];
  // Equations see only differences of voltage within a set of the one, and currents stay within a set of the other.
  const [voltages, currents] = [new Sets(), new Sets()];
  const unknowns = new Set([...circuit.electrical].map((terminal) => nets.find(terminal)));
  for (const { stamp, varying } of parts) {
    for (const term of stamp.terms) {
      const [row, column] = [resolve(term.row), resolve(term.column)];
      for (const unknown of [...row, ...column]) unknowns.add(unknown);
      if (varying.length === 0 && isZero(term.constant) && isZero(term.slope)) continue;
      if (row[0] === row[1] || column[0] === column[1]) continue;
      currents.join(...row);
      voltages.join(...column);
    }
  }

  /** For each island, by the node that stands for it, why its voltage matters. */
  const faults = new Map<number, string>();
  const blame = (sets: Sets, pair: Pair, fault: string): void => {
    const [a, b] = pair.map((node) => sets.find(node));
    for (const island of a === b ? [] : [a, b])
      if (island >= 0 && !faults.has(island)) faults.set(island, fault);
  };
  const [READ, DRIVEN] = [
    "its voltage is read, but nothing sets it",
    "a current is driven into it, with no way back",
  ];
  const nodes = [...unknowns].filter((unknown) => unknown >= 0 && network.describe(unknown).node);
  for (const node of nodes) {
    const [byVoltage, byCurrent] = [voltages.find(node), currents.find(node)];
    if (byVoltage !== byCurrent)
      faults.set(Math.max(byVoltage, byCurrent), byVoltage > byCurrent ? DRIVEN : READ);
  }
  const unwired = new Set(circuit.unwired.map(({ terminal }) => terminal));
  const wired = new Set(circuit.links.flat());
  const withPort = new Set<number>();
  for (const { stamp } of parts) {
    for (const { pair } of stamp.sources) blame(currents, resolve(pair), DRIVEN);
    for (const { pair } of stamp.senses) if (wired.has(pair[0])) blame(voltages, resolve(pair), READ);
    for (const { pair } of stamp.ports) withPort.add(voltages.find(nets.find(pair[0])));
  }

  const reports: Problem[] = [];
  const report = (make: typeof error, node: number, reason: string): void => {
    const { text, place } = network.describe(node);
    reports.push(make("floating-node", `Node ${text} is floating: ${reason}`, place));
  };
  for (const [node, fault] of faults) report(error, node, `${fault}. Give it a path to ground.`);
  const isLumped = (terminal: number): boolean =>
    circuit.parts[circuit.owner[terminal]]?.component.category === "Electrical";
  for (const terminal of unwired) {
    if (
      isLumped(terminal) &&
      nets.find(terminal) >= 0 &&
      voltages.find(terminal) < 0 &&
      !faults.has(terminal)
    )
      report(warning, terminal, "it has no wire, so no current flows through it.");
  }
  for (const node of nodes) {
    if (voltages.find(node) !== node || faults.has(node)) continue;
    nets.join(node, -1);
    if (wired.has(node) || isLumped(node))
      report(
        withPort.has(node) ? note : warning,
        node,
        "nothing joins it to ground, so it is taken to be at 0 V.",
      );
  }
  problems.push(...reports.slice(0, MOST_REPORTS));
}
