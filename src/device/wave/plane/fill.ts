// Which media fill each cell. Where an edge cuts a cell, each medium's share is kept as exact integrals of
// polynomials, so that results change smoothly as the edge moves.
import { findInterval } from "../../../numerics/interpolate.ts";
import * as basis from "./basis.ts";
import { RULE, integralOf, legendre } from "./basis.ts";
import { type Regions, forEachEdge } from "./plane.ts";

// Where modules are not bundled, a hot loop would look an import up at every use.
const { MOMENTS } = basis;

export interface Part {
  medium: number;
  /** ∫ Lₘ(ξ) Lₙ(η) over the medium's share of the cell, at `m + MOMENTS * n`. */
  moments: Float64Array;
}

export interface CutCell {
  parts: Part[];
  /** The mean of n nᵀ over its edges: uu, uv and vv. */
  normal: number[];
}

/** Cell (i, j) is number `i + columns * j`. */
export interface Fill {
  /** For a cut cell, the medium that has the most of it. */
  media: Uint16Array;
  cuts: Map<number, CutCell>;
}

/** A smaller share is rounding. */
const NOTHING = 3e-7;

/** The shares of the way at which a segment crosses the lines. */
function addCrossings(lines: Float64Array, from: number, to: number, shares: number[]): void {
  const [low, high] = from < to ? [from, to] : [to, from];
  for (let i = findInterval(lines, low); i < lines.length && lines[i] < high; i++) {
    if (lines[i] > low) shares.push((lines[i] - from) / (to - from));
  }
}

/** Sums ∮ (∫Lₘ dξ) Lₙ dη along the edges, which by Green's theorem gives the moments. */
class Raster {
  private readonly columns: number;
  /** What each cell's edges add to every cell on its left, where only m = 0 is left. */
  private readonly cover: Float64Array;
  private readonly hasEdges: Uint8Array;
  private readonly own = new Map<number, Float64Array>();
  private readonly alongU = new Float64Array(MOMENTS + 1);
  private readonly alongV = new Float64Array(MOMENTS + 1);
  readonly normals = new Map<number, number[]>();

  constructor(
    private readonly u: Float64Array,
    private readonly v: Float64Array,
  ) {
    this.columns = u.length - 1;
    this.hasEdges = new Uint8Array(this.columns * (v.length - 1));
    this.cover = new Float64Array(this.hasEdges.length * MOMENTS);
  }

  addEdge(u0: number, v0: number, u1: number, v1: number): void {
    const { u, v } = this;
    const row = findInterval(v, v0);
    if (v0 === v1 && (v0 === v[row] || v0 === v[row + 1])) return;
    const shares = [0, 1];
    addCrossings(u, u0, u1, shares);
    addCrossings(v, v0, v1, shares);
    shares.sort((a, b) => a - b);
    const [du, dv] = [u1 - u0, v1 - v0];
    for (let k = 1; k < shares.length; k++) {
      const [start, width] = [shares[k - 1], shares[k] - shares[k - 1]];
      this.addPiece(u0 + start * du, v0 + start * dv, width * du, width * dv);
    }
  }

  private addPiece(u0: number, v0: number, du: number, dv: number): void {
    const { u, v, alongU, alongV, cover } = this;
    const length = Math.hypot(du, dv);
    if (length === 0) return;
    const [i, j] = [findInterval(u, u0 + du / 2), findInterval(v, v0 + dv / 2)];
    const [width, height, cell] = [u[i + 1] - u[i], v[j + 1] - v[j], i + this.columns * j];
    this.hasEdges[cell] = 1;
    if (du === 0 && u0 === u[i]) {
      // Most grids follow their edges, and an edge on a cell's left side only covers the cells before it.
      this.addCover(cell, (v0 + dv - v[j]) / height, 1);
      this.addCover(cell, (v0 - v[j]) / height, -1);
      return;
    }
    if (!this.own.has(cell)) this.own.set(cell, new Float64Array(MOMENTS * MOMENTS));
    const own = this.own.get(cell)!;
    let presence = 0;
    for (const { node, weight } of RULE) {
      const xi = (u0 + node * du - u[i]) / width;
      const eta = (v0 + node * dv - v[j]) / height;
      // An edge counts for less near the cell's sides, so that its entry changes nothing abruptly.
      presence += weight * Math.max(0, xi * (1 - xi)) * Math.max(0, eta * (1 - eta));
      if (dv === 0) continue;
      legendre(xi, alongU);
      legendre(eta, alongV);
      const rise = (weight * dv) / height;
      for (let n = 0; n < MOMENTS; n++) cover[cell * MOMENTS + n] += rise * alongV[n];
      for (let m = 0; m < MOMENTS; m++) {
        const factor = rise * integralOf(m, xi, alongU);
        for (let n = 0; n < MOMENTS; n++) own[m + MOMENTS * n] += factor * alongV[n];
      }
    }
    const [uu, uv, vv] = this.normals.get(cell) ?? [0, 0, 0];
    const share = presence / length;
    this.normals.set(cell, [uu + share * dv * dv, uv - share * du * dv, vv + share * du * du]);
  }

  private addCover(cell: number, eta: number, sign: number): void {
    legendre(eta, this.alongV);
    for (let n = 0; n < MOMENTS; n++)
      this.cover[cell * MOMENTS + n] += sign * integralOf(n, eta, this.alongV);
  }

  /** Writes the region whose edges were added into the fill, and clears them. */
  finish(medium: number, { media, cuts }: Fill): void {
    const { columns, cover, own, hasEdges } = this;
    const passed = new Float64Array(MOMENTS);
    for (let row = 0; row < media.length; row += columns) {
      passed.fill(0);
      for (let cell = row + columns - 1; cell >= row; cell--) {
        const edges = hasEdges[cell] ? own.get(cell) : undefined;
        const share = passed[0] + (edges ? edges[0] : 0);
        if (share > 1 - NOTHING) media[cell] = medium;
        else if (share > NOTHING) {
          const moments = edges ?? new Float64Array(MOMENTS * MOMENTS);
          for (let n = 0; n < MOMENTS; n++) moments[MOMENTS * n] += passed[n];
          if (!cuts.has(cell)) cuts.set(cell, { parts: [], normal: [0.5, 0, 0.5] });
          cuts.get(cell)!.parts.push({ medium, moments });
        }
        if (!hasEdges[cell]) continue;
        hasEdges[cell] = 0;
        for (let n = 0; n < MOMENTS; n++) passed[n] += cover[cell * MOMENTS + n];
        cover.fill(0, cell * MOMENTS, (cell + 1) * MOMENTS);
      }
    }
    own.clear();
  }
}

/** The regions must not reach past the grid. */
export function fillCells(media: Regions, [u, v]: readonly { lines: Float64Array }[]): Fill {
  const fill: Fill = { media: new Uint16Array((u.lines.length - 1) * (v.lines.length - 1)), cuts: new Map() };
  const raster = new Raster(u.lines, v.lines);
  media.forEach(({ region }, medium) => {
    if (!region) return;
    forEachEdge(region, (u0, v0, u1, v1) => raster.addEdge(u0, v0, u1, v1));
    raster.finish(medium, fill);
  });
  for (const [cell, cut] of fill.cuts) {
    const rest = new Float64Array(MOMENTS * MOMENTS);
    rest[0] = 1;
    for (const { moments } of cut.parts) for (let i = 0; i < rest.length; i++) rest[i] -= moments[i];
    if (rest[0] > NOTHING) cut.parts.push({ medium: 0, moments: rest });
    fill.media[cell] = cut.parts.reduce((a, b) => (b.moments[0] > a.moments[0] ? b : a)).medium;
    const [uu, uv, vv] = raster.normals.get(cell) ?? [0, 0, 0];
    if (uu + vv > 0) cut.normal = [uu, uv, vv].map((value) => value / (uu + vv));
  }
  return fill;
}
