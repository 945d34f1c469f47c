// Sub-pixel averaging. The permittivity that a component of E meets is a sum of the materials' own, with
// positive weights, so a mixed cell is as passive as they are and follows their dispersion.
import { clipToBox } from "../../layout/boolean.ts";
import { cornerCount } from "../../layout/polygons.ts";
import { fillCells } from "../wave/plane/fill.ts";
import { steppedPermittivity } from "./dispersion.ts";
import { cellsOf, dualLines, sizesOf } from "./lines.ts";
import type { Model } from "./model.ts";
import { type Slab, boxAround } from "./slabs.ts";

/** Below this permittivity a mean could pass through zero, and ring. */
const METALLIC = 0.1;

/**
 * Turns shares of a cell into weights. A field along an interface meets the arithmetic mean of ε, and one
 * across it the harmonic mean; `across` is the squared cosine to the normal, which blends the two
 * geometrically. The weights are the derivatives of that blend, so by Euler's theorem they sum to it.
 */
export function weigh(shares: number[], permittivities: number[], across: number): number[] {
  if (permittivities.some((value) => value < METALLIC)) {
    const votes = shares.map((share, i) => share + (permittivities[i] < METALLIC ? 1e-6 : 0));
    const winner = votes.indexOf(Math.max(...votes));
    return shares.map((_, i) => Number(i === winner));
  }
  const mean = shares.reduce((sum, share, i) => sum + share * permittivities[i], 0);
  const harmonic = 1 / shares.reduce((sum, share, i) => sum + share / permittivities[i], 0);
  const blend = harmonic ** across * mean ** (1 - across);
  return shares.map(
    (share, i) => blend * share * ((across * harmonic) / permittivities[i] ** 2 + (1 - across) / mean),
  );
}

/** Averages within each slab first, and then over the slabs that a cell spans. */
export class Averaging {
  /** For each component and material, in the middle of the band. */
  private readonly permittivities: number[][];
  /** For each component and plane of the grid. A sheet holds the weights of one slab, cell by cell. */
  private readonly stacks: { sheets: Float32Array[]; shares: number[] }[][];
  private readonly columns: number;

  constructor(private readonly model: Model) {
    const { domain, dispersions, timing, slabs } = model;
    const { lines } = domain.axes[2];
    this.columns = cellsOf(domain.axes[0]) + 1;
    this.permittivities = [0, 1, 2].map((component) =>
      dispersions.map((fits) => steppedPermittivity(fits[component], timing.centre, timing.step).re),
    );
    this.stacks = [0, 1, 2].map((component) => {
      const sheets = new Map<Slab, Float32Array>();
      const sides = component === 2 ? lines : dualLines(lines);
      return Array.from(sizesOf(sides), (size, k) => {
        const shareOf = ({ bottom, top }: Slab): number =>
          (Math.min(top, sides[k + 1]) - Math.max(bottom, sides[k])) / size;
        const met = slabs.filter((slab) => shareOf(slab) > 1e-6);
        for (const slab of met) if (!sheets.has(slab)) sheets.set(slab, this.sheetOf(slab, component));
        return { sheets: met.map((slab) => sheets.get(slab)!), shares: met.map(shareOf) };
      });
    });
  }

  /** Writes each material's weight at a component of E. */
  weightsAt(component: number, i: number, j: number, k: number, weights: Float64Array): void {
    const { sheets, shares } = this.stacks[component][k];
    const count = weights.length;
    const at = (i + this.columns * j) * count;
    let isPlain = true;
    for (let m = 0; m < count; m++) {
      weights[m] = sheets[0][at + m];
      for (let s = 1; s < sheets.length; s++) isPlain &&= sheets[s][at + m] === weights[m];
    }
    if (isPlain) return;
    const means = sheets.map((sheet) =>
      this.permittivities[component].reduce((sum, value, m) => sum + value * sheet[at + m], 0),
    );
    weights.fill(0);
    weigh(shares, means, component === 2 ? 1 : 0).forEach((factor, s) => {
      for (let m = 0; m < count; m++) weights[m] += factor * sheets[s][at + m];
    });
  }

  private sheetOf({ regions }: Slab, component: number): Float32Array {
    const [x, y] = [0, 1].map((axis) => {
      const own = this.model.domain.axes[axis].lines;
      const lines = axis === component ? own : dualLines(own);
      return { lines, sizes: sizesOf(lines) };
    });
    const box = boxAround([x.lines[0], x.lines.at(-1)!], [y.lines[0], y.lines.at(-1)!]);
    const media = regions.map((region) => ({
      region: cornerCount(region) > 0 ? clipToBox(region, box) : undefined,
    }));
    const fill = fillCells(...([media, [x, y]] as unknown as Parameters<typeof fillCells>));
    const sheet = new Float32Array(this.columns * y.sizes.length * regions.length);
    fill.media.forEach((medium, cell) => {
      const row = Math.floor(cell / x.sizes.length);
      const at = (cell + row * (this.columns - x.sizes.length)) * regions.length;
      const cut = fill.cuts.get(cell);
      if (!cut) {
        sheet[at + medium] = 1;
        return;
      }
      const weights = weigh(
        cut.parts.map(({ moments }) => moments[0]),
        cut.parts.map((part) => this.permittivities[component][part.medium]),
        component === 2 ? 0 : cut.normal[2 * component],
      );
      cut.parts.forEach((part, p) => (sheet[at + part.medium] = weights[p]));
    });
    return sheet;
  }
}
