import type { NodalStepper } from "../circuit/nodal/types.ts";
import type { Curve } from "../components/types.ts";
import * as C from "../numerics/complex.ts";
import type { LitCarrier } from "./carriers.ts";
import type { TimedPath } from "./optics.ts";

/** A delay of more than this many steps is worth leaving out. */
const LONG = 2 ** 16;
/** This much of it stays, so that dispersion has room to bring a sideband forward. */
const KEPT = 2 ** 13;

/** Gives each vertex the number of long delays before it, or nothing if two ways to one vertex differ in that. */
function countDelays<Vertex>(
  starts: Vertex[],
  next: (vertex: Vertex) => [Vertex, number][],
): Map<Vertex, number> | undefined {
  const counts = new Map(starts.map((vertex) => [vertex, 0]));
  for (const [vertex, count] of counts) {
    for (const [other, more] of next(vertex)) {
      if ((counts.get(other) ?? count + more) !== count + more) return undefined;
      counts.set(other, count + more);
    }
  }
  return counts;
}

/** Whether the same time can be taken off every long path with no change but that signals behind them come early. */
function canShorten(
  carriers: LitCarrier[],
  networks: NodalStepper[],
  isLong: (path: TimedPath) => boolean,
): boolean {
  // Vertices are the waves of each carrier, and the electrical side of each part.
  const links = new Map<string, [string, number][]>();
  const link = (from: string, to: string, count = 0): void =>
    void (links.get(from) ?? links.set(from, []).get(from)!).push([to, count]);
  const starts: string[] = [];
  carriers.forEach(({ paths, lasers, entries, network }, k) => {
    starts.push(...[...lasers, ...entries].map(({ node }) => `${k} ${node}`));
    for (const path of paths) {
      link(`${k} ${path.from}`, `${k} ${path.to}`, Number(isLong(path)));
      if (path.modulation) link(`part ${path.part}`, `${k} ${path.to}`);
      const receiver = network.partOfNode[network.opposite[path.to]];
      if (network.circuit.parts[receiver]?.component.name === "photodiode")
        link(`${k} ${path.to}`, `part ${receiver}`);
    }
  });
  networks.forEach(({ inputs, outputs }, k) => {
    for (const { part, name } of inputs) {
      link(`part ${part}`, `net ${k}`);
      if (name !== "echo" && carriers[0].network.circuit.parts[part].component.category === "Sources")
        starts.push(`part ${part}`);
    }
    for (const { part } of outputs) if (part >= 0) link(`net ${k}`, `part ${part}`);
  });
  return countDelays(starts, (vertex) => links.get(vertex) ?? []) !== undefined;
}

function shortened(curve: Curve, carrier: number, by: number): Curve {
  if (curve.kind === "phase") return { ...curve, c1: curve.c1 - 2 * Math.PI * by };
  return {
    kind: "sampled",
    fill(frequency, out) {
      curve.fill(frequency, out);
      frequency.forEach((f, k) => {
        ({ re: out.re[k], im: out.im[k] } = C.mul(
          C.complex(out.re[k], out.im[k]),
          C.polar(1, -2 * Math.PI * (f - carrier) * by),
        ));
      });
    },
  };
}

/**
 * Takes the wait out of long guides, as a kilometre of fibre is millions of steps in which nothing arrives.
 * Loss, phase, dispersion and the walk-off between carriers stay. Returns the time taken off the longest, in s.
 */
export function retard(carriers: LitCarrier[], networks: NodalStepper[], timeStep: number): number {
  const isLong = ({ delay }: TimedPath): boolean => delay > LONG * timeStep;
  let removed = 0;
  for (let round = 0; round < 16; round++) {
    const least = carriers
      .flatMap(({ paths }) => paths.filter(isLong))
      .reduce((a, { delay }) => Math.min(a, delay), Infinity);
    if (least === Infinity || !canShorten(carriers, networks, isLong)) break;
    const by = (Math.floor(least / timeStep) - KEPT) * timeStep;
    for (const { paths, frequency } of carriers) {
      const curves = new Map<Curve, Curve>();
      for (const path of paths.filter(isLong)) {
        if (!curves.has(path.curve!)) curves.set(path.curve!, shortened(path.curve!, frequency, by));
        path.curve = curves.get(path.curve!);
        path.delay -= by;
      }
    }
    removed += by;
  }
  return removed;
}
