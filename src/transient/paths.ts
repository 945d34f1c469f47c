import { curveAt } from "../circuit/curves.ts";
import { groupBy, spread } from "../circuit/graph.ts";
import type { Network } from "../circuit/network.ts";
import type { Curve, Modulation, PhaseCurve } from "../components/types.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";

/** An edge of the optical graph as one carrier sees it. A phase curve is taken about the carrier. */
export interface Path {
  from: number;
  to: number;
  value: Complex;
  curve?: Curve;
  /** It acts where the path ends. */
  modulation?: Modulation;
  /** The part that the curve or the modulation comes from. */
  part: number;
}

function about({ f0, c1, c2, c3 }: PhaseCurve, carrier: number): PhaseCurve {
  const d = carrier - f0;
  return { kind: "phase", f0: carrier, c1: c1 + d * (2 * c2 + 3 * c3 * d), c2: c2 + 3 * c3 * d, c3 };
}

/** The edges on some way from a source to a node that is wanted. */
function livePaths(network: Network, carrier: number, sources: number[], wanted: number[]): Path[] {
  const { edges, nodeCount, curves, modulations, partOfNode } = network;
  const lit = new Set(spread(sources, groupBy(edges.from, nodeCount), edges.to));
  const seen = new Set(spread(wanted, groupBy(edges.to, nodeCount), edges.from));
  const shifted = curves.map((curve) => (curve.kind === "phase" ? about(curve, carrier) : curve));
  return edges.from.flatMap((from, e) => {
    const [to, curve] = [edges.to[e], curves[edges.curve[e]] as Curve | undefined];
    if (!lit.has(from) || !seen.has(to)) return [];
    const value = C.mul(
      C.complex(edges.re[e], edges.im[e]),
      curve?.kind === "phase" ? curveAt(curve, carrier) : C.ONE,
    );
    return {
      from,
      to,
      value,
      curve: shifted[edges.curve[e]],
      modulation: modulations.get(e),
      part: partOfNode[to],
    };
  });
}

const isConstant = ({ curve, modulation }: Path): boolean => !curve && !modulation;

const canFollow = (first: Path, second: Path): boolean =>
  isConstant(first) ||
  isConstant(second) ||
  (!first.modulation && first.curve?.kind === "phase" && second.curve?.kind !== "sampled");

/** Makes `second` start where `first` does. */
function prepend(first: Path, second: Path): void {
  const [a, b] = [first.curve, second.curve];
  if (isConstant(second)) second.part = first.part;
  second.from = first.from;
  second.value = C.mul(first.value, second.value);
  second.modulation ??= first.modulation;
  second.curve =
    a?.kind === "phase" && b?.kind === "phase"
      ? { ...a, c1: a.c1 + b.c1, c2: a.c2 + b.c2, c3: a.c3 + b.c3 }
      : (a ?? b);
}

/**
 * The paths that matter, with every node taken out that has one way in. Guides in a row so become one
 * delay, which is cheaper, is interpolated once, and lets a loop of short parts take a longer step.
 */
export function findPaths(network: Network, carrier: number, sources: number[], wanted: number[]): Path[] {
  const paths = new Set(livePaths(network, carrier, sources, wanted));
  const [entering, leaving] = [0, 1].map(() =>
    Array.from({ length: network.nodeCount }, () => new Set<Path>()),
  );
  for (const path of paths) {
    entering[path.to].add(path);
    leaving[path.from].add(path);
  }
  const kept = new Set([...sources, ...wanted]);
  entering.forEach((ways, node) => {
    const [first] = ways;
    if (ways.size !== 1 || kept.has(node) || first.from === node) return;
    if (![...leaving[node]].every((second) => canFollow(first, second))) return;
    paths.delete(first);
    leaving[first.from].delete(first);
    for (const second of leaving[node]) {
      prepend(first, second);
      leaving[first.from].add(second);
    }
  });
  return [...paths];
}

function slopeOver(curve: Curve, carrier: number, nudge: number): number {
  const turn = C.mul(curveAt(curve, carrier + nudge), C.conj(curveAt(curve, carrier - nudge)));
  return C.arg(turn) / (4 * Math.PI * nudge);
}

/** Half the span in Hz over which a curve's slope is taken: wide for precision, unless its phase would wrap. */
export const nudgeFor = (curve: Curve, carrier: number): number =>
  Math.abs(slopeOver(curve, carrier, 1e3)) > 1e-7 ? 1e3 : 1e6;

/** The group delay at the carrier, in s. */
export const delayOf = (curve: Curve | undefined, carrier: number): number =>
  curve?.kind === "sampled"
    ? slopeOver(curve, carrier, nudgeFor(curve, carrier))
    : (curve?.c1 ?? 0) / (2 * Math.PI);
