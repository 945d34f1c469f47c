import { type Box, type Outline, type Point, between, regionAt, turn } from "../geometry.ts";
import { cutIntoPieces, pointAlong } from "./curves.ts";
import { Refinement } from "./refinement.ts";
import { nextEdge } from "./triangulation.ts";

interface Edge {
  /** Its two points, rising. */
  ends: [number, number];
  /** One on the box, two elsewhere. */
  triangles: number[];
  /** On an arc, how far the edge's middle lies from the middle of its chord. */
  bulge?: Point;
}

export interface Triangle {
  /** Rising, so that neighbours agree on the direction of an edge. They may run either way round. */
  corners: number[];
  /** In the order of `EDGE_CORNERS`. */
  edges: number[];
  /** 0 for the background, or i + 1 for outline i. */
  region: number;
  centre: Point;
  curved: boolean;
}

export const EDGE_CORNERS = [
  [0, 1],
  [0, 2],
  [1, 2],
] as const;

/** Triangles that fill a box and follow every outline. */
export interface Mesh {
  box: Box;
  points: Point[];
  edges: Edge[];
  triangles: Triangle[];
}

export interface MeshRequest {
  box: Box;
  /** A later outline covers an earlier one. */
  outlines: readonly Outline[];
  /** Further outlines for edges to follow. They make no regions. */
  guides?: readonly Outline[];
  /** The longest edge wanted at a point. */
  size: (point: Point) => number;
  /** `MeshTooLarge` is thrown past this. */
  mostTriangles: number;
}

export function buildMesh({ box, outlines, guides = [], size, mostTriangles }: MeshRequest): Mesh {
  const pieces = cutIntoPieces([...outlines, ...guides], box);
  const { triangulation, segments } = new Refinement(box, pieces, size, mostTriangles);
  const { points, origin, twin } = triangulation;
  const edges: Edge[] = [];
  const edgeOf = new Int32Array(origin.length);
  origin.forEach((from, half) => {
    const to = origin[nextEdge(half)];
    if (twin[half] >= 0 && twin[half] < half) edgeOf[half] = edgeOf[twin[half]];
    else edgeOf[half] = edges.push({ ends: from < to ? [from, to] : [to, from], triangles: [] }) - 1;
    edges[edgeOf[half]].triangles.push(Math.floor(half / 3));
  });
  for (const { from, to, piece } of segments) {
    const half = piece.circle ? triangulation.findEdge(from, to) : -1;
    if (half < 0) continue;
    const onArc = pointAlong(points[from], points[to], 0.5, piece.circle);
    const onChord = between(points[from], points[to], 0.5);
    edges[edgeOf[half]].bulge = { x: onArc.x - onChord.x, y: onArc.y - onChord.y };
  }
  const triangles = triangulation.settled.map((_, t): Triangle => {
    const own = [edgeOf[3 * t], edgeOf[3 * t + 1], edgeOf[3 * t + 2]];
    own.sort((a, b) => edges[a].ends[0] - edges[b].ends[0] || edges[a].ends[1] - edges[b].ends[1]);
    const corners = [...edges[own[0]].ends, edges[own[1]].ends[1]];
    return {
      corners,
      edges: own,
      region: 0,
      centre: points[0],
      curved: own.some((edge) => edges[edge].bulge),
    };
  });
  const mesh = { box, points, edges, triangles };
  for (const triangle of triangles) {
    const { x, y } = mapPoint(mesh, triangle, 1 / 3, 1 / 3);
    triangle.centre = { x, y };
    triangle.region = regionAt(outlines, triangle.centre);
  }
  straightenFolds(mesh);
  return mesh;
}

/** Where a circle touches another outline, a bulge could fold a thin triangle over. */
function straightenFolds(mesh: Mesh): void {
  for (const triangle of mesh.triangles.filter(({ curved }) => curved)) {
    const [a, b, c] = triangle.corners.map((corner) => mesh.points[corner]);
    const isFolded = [0, 1, 2].some(
      (i) => mapPoint(mesh, triangle, Number(i === 1), Number(i === 2)).determinant / turn(a, b, c) < 0.1,
    );
    if (isFolded) for (const edge of triangle.edges) mesh.edges[edge].bulge = undefined;
  }
}

/** A point of a triangle, with the derivatives of x and y by the triangle's own coordinates u and v. */
export interface MappedPoint extends Point {
  xu: number;
  xv: number;
  yu: number;
  yv: number;
  determinant: number;
}

/** The corners are at (u, v) = (0, 0), (1, 0) and (0, 1). A curved edge is a parabola. */
export function mapPoint(mesh: Mesh, triangle: Triangle, u: number, v: number): MappedPoint {
  const a = mesh.points[triangle.corners[0]];
  const b = mesh.points[triangle.corners[1]];
  const c = mesh.points[triangle.corners[2]];
  const at = { x: 0, y: 0, xu: b.x - a.x, xv: c.x - a.x, yu: b.y - a.y, yv: c.y - a.y, determinant: 0 };
  at.x = a.x + u * at.xu + v * at.xv;
  at.y = a.y + u * at.yu + v * at.yv;
  for (let i = 0; triangle.curved && i < 3; i++) {
    const { bulge } = mesh.edges[triangle.edges[i]];
    if (!bulge) continue;
    const w = 1 - u - v;
    const [value, byU, byV] = i === 0 ? [w * u, w - u, -u] : i === 1 ? [w * v, -v, w - v] : [u * v, v, u];
    at.x += 4 * bulge.x * value;
    at.y += 4 * bulge.y * value;
    at.xu += 4 * bulge.x * byU;
    at.xv += 4 * bulge.x * byV;
    at.yu += 4 * bulge.y * byU;
    at.yv += 4 * bulge.y * byV;
  }
  at.determinant = at.xu * at.yv - at.xv * at.yu;
  return at;
}

interface Location {
  triangle: number;
  u: number;
  v: number;
}

/** The triangle that holds a point of the box, found by walking from triangle `start`. */
export function locate(mesh: Mesh, point: Point, start: number): Location {
  let here = coordinatesIn(mesh, start, point, 0);
  // The walk follows chords, which always leads to the point; only then do the bulges count.
  for (let step = 0; step < mesh.triangles.length; step++) {
    const next = nextTowards(mesh, here);
    if (next < 0) break;
    here = coordinatesIn(mesh, next, point, 0);
  }
  if (!mesh.triangles[here.triangle].curved) return here;
  here = coordinatesIn(mesh, here.triangle, point, 3);
  const next = nextTowards(mesh, here);
  return next < 0 ? here : coordinatesIn(mesh, next, point, 3);
}

function nextTowards(mesh: Mesh, { triangle, u, v }: Location): number {
  const least = Math.min(v, u, 1 - u - v);
  if (least > -1e-9) return -1;
  const { triangles } = mesh.edges[mesh.triangles[triangle].edges[least === v ? 0 : least === u ? 1 : 2]];
  return triangles.length === 1 ? -1 : triangles[0] + triangles[1] - triangle;
}

function coordinatesIn(mesh: Mesh, triangle: number, point: Point, newtonSteps: number): Location {
  const { corners } = mesh.triangles[triangle];
  const a = mesh.points[corners[0]];
  const b = mesh.points[corners[1]];
  const c = mesh.points[corners[2]];
  let u = turn(a, point, c) / turn(a, b, c);
  let v = turn(a, b, point) / turn(a, b, c);
  for (let step = 0; step < newtonSteps; step++) {
    const at = mapPoint(mesh, mesh.triangles[triangle], u, v);
    u += (at.yv * (point.x - at.x) - at.xv * (point.y - at.y)) / at.determinant;
    v += (at.xu * (point.y - at.y) - at.yu * (point.x - at.x)) / at.determinant;
  }
  return { triangle, u, v };
}

/** Whether an edge lies along one side of the box. */
export function isOnSide({ box, points }: Mesh, { ends }: Edge, side: keyof Box): boolean {
  const axis = side === "left" || side === "right" ? "x" : "y";
  return ends.every((end) => Math.abs(points[end][axis] - box[side]) < 1e-9);
}
