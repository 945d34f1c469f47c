import { type Box, type Point, TOLERANCE, cornersOf, distance, turn } from "../geometry.ts";

export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previousEdge = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);

/** A point this close to an edge, in µm, is on it. */
const ON_EDGE = 1e-10;

/**
 * The Delaunay triangulation of points in a box, kept by Lawson's flips. Triangle t has the half-edges
 * 3t, 3t + 1 and 3t + 2, anticlockwise.
 */
export class Triangulation {
  readonly points: Point[];
  /** The point at which each half-edge starts. */
  readonly origin = [0, 1, 2, 0, 2, 3];
  /** The same edge in the next triangle, or −1 on the box. */
  readonly twin = [-1, -1, 3, 2, -1, -1];
  /** A flag for the caller's use, cleared whenever a triangle changes. */
  readonly settled = [false, false];
  /** A half-edge that starts at each point. */
  private readonly leaving = [0, 1, 2, 5];

  constructor(box: Box) {
    this.points = cornersOf(box);
  }

  /** Adds a point and returns its index, or that of a point already there. The search starts at point `near`. */
  insert(point: Point, near: number): number {
    const { points, origin, twin } = this;
    const first = 3 * this.locate(point, near);
    const edges = [first, first + 1, first + 2];
    const same = edges.find((edge) => distance(points[origin[edge]], point) < TOLERANCE);
    if (same !== undefined) return origin[same];
    const index = points.push(point) - 1;
    // The triangles that hold the point give way to a fan around it.
    const split = edges.find((edge) => this.height(edge, point) < ON_EDGE);
    const opened = split === undefined ? [] : [split, twin[split]].filter((edge) => edge >= 0);
    const rim = split === undefined ? edges : opened.flatMap((edge) => [nextEdge(edge), previousEdge(edge)]);
    const sides = rim.map((edge) => [origin[edge], origin[nextEdge(edge)], twin[edge]]);
    const reused = split === undefined ? [first] : opened.map((edge) => edge - (edge % 3));
    const bases = sides.map((_, i) => reused[i] ?? origin.length + 3 * (i - reused.length));
    sides.forEach(([from, to, outer], i) => this.setTriangle(bases[i], from, to, index, outer));
    bases.forEach((base, i) => {
      if (i + 1 < bases.length || opened.length !== 1) this.link(base + 1, bases[(i + 1) % bases.length] + 2);
    });
    this.restoreDelaunay(bases);
    return index;
  }

  /** A half-edge that joins two points, in either direction, or −1. */
  findEdge(from: number, to: number): number {
    const { origin, twin } = this;
    const start = this.leaving[from];
    for (const anticlockwise of [true, false]) {
      let edge = start;
      do {
        if (origin[nextEdge(edge)] === to) return edge;
        if (origin[previousEdge(edge)] === to) return previousEdge(edge);
        edge = anticlockwise ? twin[previousEdge(edge)] : twin[edge] < 0 ? -1 : nextEdge(twin[edge]);
      } while (edge >= 0 && edge !== start);
    }
    return -1;
  }

  /** How far a point lies to the left of a half-edge. */
  private height(edge: number, point: Point): number {
    const a = this.points[this.origin[edge]];
    const b = this.points[this.origin[nextEdge(edge)]];
    return turn(a, b, point) / distance(a, b);
  }

  private locate(point: Point, near: number): number {
    let first = this.leaving[near] - (this.leaving[near] % 3);
    // Turning the order of the tests at each step keeps the walk from circling among ties.
    for (let step = 0; step < this.origin.length; step++) {
      let exit = -1;
      for (let i = 0; i < 3 && exit < 0; i++) {
        const edge = first + ((i + step) % 3);
        if (this.height(edge, point) < -ON_EDGE) exit = this.twin[edge];
      }
      if (exit < 0) break;
      first = exit - (exit % 3);
    }
    return first / 3;
  }

  private setTriangle(base: number, a: number, b: number, c: number, outer: number): void {
    [a, b, c].forEach((point, i) => {
      this.origin[base + i] = point;
      this.twin[base + i] = -1;
      this.leaving[point] = base + i;
    });
    this.settled[base / 3] = false;
    this.link(base, outer);
  }

  private link(edge: number, other: number): void {
    this.twin[edge] = other;
    if (other >= 0) this.twin[other] = edge;
  }

  /** Each entry is the first half-edge of a triangle whose third point is the new one. */
  private restoreDelaunay(pending: number[]): void {
    const { points, origin, twin } = this;
    for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
      const across = twin[edge];
      if (across < 0) continue;
      const [a, b, c, d] = [origin[edge], origin[edge + 1], origin[edge + 2], origin[previousEdge(across)]];
      if (!isInCircle(points[a], points[b], points[c], points[d])) continue;
      const [bc, ca, ad, db] = [edge + 1, edge + 2, nextEdge(across), previousEdge(across)].map(
        (e) => twin[e],
      );
      const other = across - (across % 3);
      this.setTriangle(edge, a, d, c, ad);
      this.setTriangle(other, d, b, c, db);
      this.link(edge + 2, ca);
      this.link(other + 1, bc);
      this.link(edge + 1, other + 2);
      pending.push(edge, other);
    }
  }
}

/** Whether d is inside the circle through a, b and c by more than rounding. Rectangles give many ties. */
function isInCircle(a: Point, b: Point, c: Point, d: Point): boolean {
  const lifted = (p: Point, q: Point, r: Point): number =>
    ((p.x - d.x) ** 2 + (p.y - d.y) ** 2) * turn(d, q, r);
  const [first, second, third] = [lifted(a, b, c), lifted(b, c, a), lifted(c, a, b)];
  const margin = 1e-9 * (Math.abs(first) + Math.abs(second) + Math.abs(third));
  return first + second + third > margin && turn(a, d, c) > 0 && turn(d, b, c) > 0;
}
