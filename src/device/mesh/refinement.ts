import { type Box, type Circle, type Point, distance, distanceToBox, projection, turn } from "../geometry.ts";
import { type Piece, pointAlong } from "./curves.ts";
import { Triangulation, nextEdge, previousEdge } from "./triangulation.ts";

/** Circumradius over shortest side. This bound keeps angles above 20°, except in thin films and wedges. */
const WORST_SHAPE = 1.45;
/** No shorter edge is split, in µm. */
const SHORTEST = 5e-5;

export class MeshTooLarge extends Error {
  override readonly name = "MeshTooLarge";
}

/** A stretch of a piece, between two points of the triangulation. */
interface Segment {
  from: number;
  to: number;
  piece: Piece;
}

const isInDiametralCircle = (a: Point, b: Point, p: Point): boolean =>
  (a.x - p.x) * (b.x - p.x) + (a.y - p.y) * (b.y - p.y) < -1e-9 * ((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/**
 * Ruppert's Delaunay refinement (1995). Segments are split until they are edges of the triangulation, and
 * triangles until they are small and well shaped. The two faces of a thin film are split opposite each
 * other, so that it fills with long right triangles and not with a great many small ones.
 */
export class Refinement {
  readonly triangulation: Triangulation;
  readonly segments: Segment[] = [];
  /** The piece that each point lies on, if any. */
  private readonly pieceAt: (Piece | undefined)[] = [];
  private readonly sizeAt: number[] = [];
  /** Points before this index are the ends of pieces. */
  private readonly junctions: number;

  constructor(
    private readonly box: Box,
    pieces: readonly Piece[],
    private readonly size: (point: Point) => number,
    private readonly mostTriangles: number,
  ) {
    this.triangulation = new Triangulation(box);
    const seen = new Set<string>();
    let last = 0;
    for (const piece of pieces) {
      const from = this.add(piece.from, last, piece);
      last = this.add(piece.to, from, piece);
      const key = `${Math.min(from, last)} ${Math.max(from, last)}`;
      if (from !== last && !seen.has(key)) this.segments.push({ from, to: last, piece });
      seen.add(key);
    }
    this.junctions = this.triangulation.points.length;
    for (let count = 0; count < this.triangulation.points.length;) {
      count = this.triangulation.points.length;
      this.recoverSegments();
      this.splitTriangles();
    }
  }

  private add(point: Point, near: number, piece?: Piece): number {
    if (this.triangulation.settled.length > this.mostTriangles) throw new MeshTooLarge();
    const index = this.triangulation.insert(point, near);
    this.pieceAt[index] ??= piece;
    return index;
  }

  private recoverSegments(): void {
    for (let changed = true; changed;) {
      changed = false;
      for (const segment of this.segments) while (this.recover(segment)) changed = true;
    }
  }

  /** Splits a segment that is missing, or that a point crowds. */
  private recover(segment: Segment): boolean {
    const { points, origin, twin } = this.triangulation;
    const edge = this.triangulation.findEdge(segment.from, segment.to);
    if (edge < 0) return this.split(segment);
    const [a, b] = [points[segment.from], points[segment.to]];
    for (const side of [edge, twin[edge]]) {
      const apex = side < 0 ? -1 : origin[previousEdge(side)];
      if (apex < 0 || !isInDiametralCircle(a, b, points[apex])) continue;
      return this.split(segment, this.placeOpposite(segment, apex));
    }
    return false;
  }

  /** The place on a segment that is opposite a point of a parallel piece, unless that is close to an end. */
  private placeOpposite({ from, to, piece }: Segment, apex: number): number | undefined {
    const { points } = this.triangulation;
    const [a, b, other] = [points[from], points[to], this.pieceAt[apex]];
    if (!other || other.circle || piece.circle) return undefined;
    const length = distance(a, b);
    const slant = (turn(a, b, other.from) - turn(a, b, other.to)) / (length * distance(other.from, other.to));
    if (apex >= this.junctions && Math.abs(slant) > 1e-9) return undefined;
    const t = projection(a, b, points[apex]);
    const gap = Math.abs(turn(a, b, points[apex])) / length;
    return Math.min(t, 1 - t) * length > Math.max(SHORTEST, Math.min(gap, length / 2) / 2) ? t : undefined;
  }

  private split(segment: Segment, place?: number): boolean {
    const { from, to, piece } = segment;
    const [a, b] = [this.triangulation.points[from], this.triangulation.points[to]];
    const length = distance(a, b);
    if (length < SHORTEST) return false;
    // Pieces that meet at a sharp angle stop crowding each other once they are cut at the same distances.
    const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
    const [startsPiece, endsPiece] = [from < this.junctions, to < this.junctions];
    const t = place ?? (startsPiece === endsPiece ? 0.5 : startsPiece ? shell : 1 - shell);
    const middle = this.add(pointAlong(a, b, t, piece.circle), from, piece);
    if (middle === from || middle === to) return false;
    segment.to = middle;
    this.segments.push({ from: middle, to, piece });
    return true;
  }

  private splitTriangles(): void {
    const { points, origin, settled } = this.triangulation;
    for (let t = 0, count = settled.length; t < count; t++) {
      if (settled[t]) continue;
      settled[t] = true;
      const circle = circumcircle(
        points[origin[3 * t]],
        points[origin[3 * t + 1]],
        points[origin[3 * t + 2]],
      );
      if (!this.needsSplitting(t, circle.radius)) continue;
      const crowded = this.segments.filter(({ from, to }) =>
        isInDiametralCircle(points[from], points[to], circle),
      );
      if (crowded.length > 0) {
        if (!crowded.map((segment) => this.split(segment)).includes(true)) continue;
        settled[t] = false;
        // A crowded segment may hide the next circumcentre from its triangle, so none is left waiting.
        for (const segment of [...crowded, ...this.segments.slice(-crowded.length)]) this.recover(segment);
      } else if (distanceToBox(this.box, circle) === 0) this.add({ x: circle.x, y: circle.y }, origin[3 * t]);
    }
  }

  private needsSplitting(triangle: number, radius: number): boolean {
    const { points, origin } = this.triangulation;
    const centroid = { x: 0, y: 0 };
    let [shortest, longest, allowed, shortEdge] = [Infinity, 0, Infinity, 0];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const point = points[origin[edge]];
      const length = distance(point, points[origin[nextEdge(edge)]]);
      if (length < shortest) [shortest, shortEdge] = [length, edge];
      longest = Math.max(longest, length);
      allowed = Math.min(allowed, (this.sizeAt[origin[edge]] ??= this.size(point)));
      centroid.x += point.x / 3;
      centroid.y += point.y / 3;
    }
    if (longest < SHORTEST) return false;
    if (longest > allowed || longest > this.size(centroid)) return true;
    const [first, second] = [this.pieceAt[origin[shortEdge]], this.pieceAt[origin[nextEdge(shortEdge)]]];
    const spansGap = first !== undefined && second !== undefined && first !== second;
    return radius > WORST_SHAPE * shortest && shortest > SHORTEST && !spansGap;
  }
}

function circumcircle(a: Point, b: Point, c: Point): Circle {
  const [toB, toC, area] = [distance(a, b) ** 2, distance(a, c) ** 2, 2 * turn(a, b, c)];
  const x = ((c.y - a.y) * toB - (b.y - a.y) * toC) / area;
  const y = ((b.x - a.x) * toC - (c.x - a.x) * toB) / area;
  return { kind: "circle", x: a.x + x, y: a.y + y, radius: Math.sqrt(x * x + y * y) };
}
