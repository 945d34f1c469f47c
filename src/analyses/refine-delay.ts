import type { Network } from "../circuit/network.ts";
import type { ElementIndex } from "../circuit/solver.ts";
import type { Curve } from "../components/types.ts";
import type { Band } from "../design/band.ts";
import { linspace } from "../design/grid.ts";
import { complexArray } from "../numerics/complex.ts";
import { clamp } from "../numerics/real.ts";

/** The least and the most delay, in seconds. */
type Delays = [number, number];

const PROBES = 9;
/** Phase differences over this step are unambiguous for delays up to 5 µs. */
const PROBE_STEP = 1e5;

function delaysOf(curve: Curve, band: Band, probes: Float64Array): Delays {
  if (curve.kind === "phase") {
    const { f0, c1, c2, c3 } = curve;
    const [low, high] = [band.low - f0, band.high - f0];
    const vertex = c3 === 0 ? low : clamp(-c2 / (3 * c3), low, high);
    const delays = [low, vertex, high].map((x) => (c1 + x * (2 * c2 + 3 * c3 * x)) / (2 * Math.PI));
    return [Math.min(...delays), Math.max(...delays)];
  }
  const { re, im } = complexArray(probes.length);
  curve.fill(probes, { re, im });
  const delays = Float64Array.from({ length: PROBES }, (_, k) => {
    const [a, b] = [2 * k, 2 * k + 1];
    const turn = Math.atan2(im[b] * re[a] - re[b] * im[a], re[b] * re[a] + im[b] * im[a]);
    return Math.abs(turn) / (2 * Math.PI * PROBE_STEP);
  });
  // The median is blind to a probe that lands on a null. A grating's echoes span twice their mean delay.
  return [0, 2 * delays.sort()[PROBES >> 1]];
}

/** The nodes in groups that all reach each other, ordered so that edges between groups lead onwards (Kosaraju). */
function findLoops({ nodeCount, edges }: Network, leaving: number[][]): number[][] {
  const finished: number[] = [];
  const visited = new Int32Array(nodeCount).fill(-1);
  for (let root = 0; root < nodeCount; root++) {
    if (visited[root] >= 0) continue;
    visited[root] = 0;
    for (const path = [root]; path.length > 0;) {
      const node = path[path.length - 1];
      if (visited[node] === leaving[node].length) finished.push(path.pop()!);
      else {
        const next = edges.to[leaving[node][visited[node]++]];
        if (visited[next] >= 0) continue;
        visited[next] = 0;
        path.push(next);
      }
    }
  }
  const sources = leaving.map((): number[] => []);
  edges.to.forEach((to, e) => sources[to].push(edges.from[e]));
  const placed = new Uint8Array(nodeCount);
  return finished.reverse().flatMap((root) => {
    if (placed[root]) return [];
    placed[root] = 1;
    const group = [root];
    for (const node of group) {
      for (const source of sources[node]) {
        if (!placed[source]) group.push(source);
        placed[source] = 1;
      }
    }
    return [group];
  });
}

/**
 * A bound on the difference in delay between any two paths of an element, going once round each loop, in
 * seconds. Power has no fringes finer than its reciprocal, apart from the resonances that loops sharpen.
 */
export function delaySpread(network: Network, elements: readonly ElementIndex[], band: Band): number {
  const { nodeCount, edges, inputs, outputs } = network;
  const probes = Float64Array.from(
    [...linspace(band.low, band.high - PROBE_STEP, PROBES)].flatMap((f) => [f, f + PROBE_STEP]),
  );
  const delays = network.curves.map((curve) => delaysOf(curve, band, probes));
  const delayOf = (edge: number, which: 0 | 1): number =>
    edges.curve[edge] < 0 ? 0 : delays[edges.curve[edge]][which];
  const leaving = Array.from({ length: nodeCount }, (): number[] => []);
  edges.from.forEach((from, e) => leaving[from].push(e));

  const groups = findLoops(network, leaving);
  const groupOf = new Int32Array(nodeCount);
  groups.forEach((nodes, g) => nodes.forEach((node) => (groupOf[node] = g)));
  // No loop or set of separate loops leaves a node twice.
  const roundTrip = new Float64Array(groups.length);
  leaving.forEach((list, node) => {
    const inner = list.filter((e) => groupOf[edges.to[e]] === groupOf[node]);
    roundTrip[groupOf[node]] += inner.reduce((most, e) => Math.max(most, -delayOf(e, 0), delayOf(e, 1)), 0);
  });

  let spread = roundTrip.reduce((a, b) => Math.max(a, b), 0);
  for (const input of new Set(elements.map((element) => element.input))) {
    const [earliest, latest] = [Infinity, -Infinity].map((never) => roundTrip.map(() => never));
    const start = groupOf[inputs[input].node];
    earliest[start] = latest[start] = 0;
    for (let g = start; g < groups.length; g++) {
      latest[g] += roundTrip[g];
      for (const node of groups[g]) {
        for (const e of leaving[node]) {
          const next = groupOf[edges.to[e]];
          if (next === g) continue;
          earliest[next] = Math.min(earliest[next], earliest[g] + delayOf(e, 0));
          latest[next] = Math.max(latest[next], latest[g] + delayOf(e, 1));
        }
      }
    }
    for (const element of elements) {
      const end = groupOf[outputs[element.output].node];
      if (element.input === input) spread = Math.max(spread, latest[end] - earliest[end]);
    }
  }
  return spread;
}
