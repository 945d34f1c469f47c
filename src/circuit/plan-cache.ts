import { nodesOf } from "./graph.ts";
import type { Network } from "./network.ts";
import { type Plan, makePlan } from "./plan.ts";

const MOST_PLANS = 8;
/** The newest plan is kept whatever its size. */
const MOST_BYTES = 64e6;

/** The most recently used comes first. */
let cache: { topology: Int32Array; plan: Plan }[] = [];

/** All that a plan depends on. */
function topologyOf({ edges, curves, inputs, outputs, opposite, reciprocal }: Network): Int32Array {
  const lists = [
    [Number(reciprocal), opposite.length, edges.from.length, inputs.length, outputs.length],
    opposite,
    edges.from,
    edges.to,
    edges.curve,
    nodesOf(inputs),
    nodesOf(outputs),
    curves.map(({ kind }) => Number(kind === "phase")),
  ];
  const topology = new Int32Array(lists.reduce((sum, list) => sum + list.length, 0));
  let at = 0;
  for (const list of lists) {
    topology.set(list, at);
    at += list.length;
  }
  return topology;
}

function equal(a: Int32Array, b: Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** The network's plan. One that differs from a recent network in values alone gets that network's. */
export function planFor(network: Network): Plan {
  const topology = topologyOf(network);
  const used = cache.find((entry) => equal(entry.topology, topology)) ?? {
    topology,
    plan: makePlan(network),
  };
  let bytes = 0;
  const older = cache.filter(
    (entry) => entry !== used && (bytes += entry.plan.code.byteLength) <= MOST_BYTES,
  );
  cache = [used, ...older].slice(0, MOST_PLANS);
  return used.plan;
}

/** For measuring the time that a new design takes. */
export function forgetPlans(): void {
  cache = [];
}
