// Sub-pixel averaging. A field along an interface meets the arithmetic mean of ε, and one across it the harmonic
// mean (Kottke, Farjadpour and Johnson, 2008), which makes 1/ε a tensor. Each diagonal entry is kept as a sum
// of the materials' own ε with positive weights, so a mixed cell is as passive as they are and follows their
// dispersion. The entry that couples x and y at an oblique wall is a constant.
import { clipToBox } from "../../layout/boolean.ts";
import { cornerCount } from "../../layout/polygons.ts";
import { type CutCell, fillCells } from "../wave/plane/fill.ts";
import { staticPermittivity, steppedPermittivity } from "./dispersion.ts";
import { cellsOf, dualLines, sizesOf } from "./lines.ts";
import type { Model } from "./model.ts";
import { type Slab, boxAround } from "./slabs.ts";

/** Below this permittivity a mean could pass through zero, and ring. */
const METALLIC = 0.1;
/** The coupling stays this far within what keeps the field's energy positive, and so the steps stable. */
const SAFE = 0.9;

const sumOf = (shares: ArrayLike<number>, values: readonly number[]): number =>
  values.reduce((sum, value, i) => (shares[i] > 0 ? sum + shares[i] * value : sum), 0);

const meansOf = (shares: number[], values: number[]): [mean: number, harmonic: number] => [
  sumOf(shares, values),
  1 /
    sumOf(
      shares,
      values.map((value) => 1 / value),
    ),
];

/**
 * Turns shares of a cell into weights. `across` is the squared cosine between the field and the normal. The
 * weights are the derivatives of the mean ε, so by Euler's theorem they sum to it. Where the tensor cannot
 * have its coupling, a geometric blend of the two means errs less than its diagonal does.
 */
function weigh(shares: number[], values: number[], across: number, isCoupled = true): number[] {
  if (values.some((value) => value < METALLIC)) {
    const votes = shares.map((share, i) => share + (values[i] < METALLIC ? 1e-6 : 0));
    const winner = votes.indexOf(Math.max(...votes));
    return shares.map((_, i) => Number(i === winner));
  }
  const [mean, harmonic] = meansOf(shares, values);
  const blend = isCoupled
    ? 1 / (across / harmonic + (1 - across) / mean)
    : harmonic ** across * mean ** (1 - across);
  const normal = isCoupled ? (blend * across) / harmonic : across;
  return shares.map(
    (share, i) => blend * share * ((normal * harmonic) / values[i] ** 2 + (1 - normal) / mean),
  );
}

/** One slab, on the cells around one component of E. */
interface Sheet {
  /** Cell by cell, for each material. */
  weights: Float32Array;
  cuts: Map<number, CutCell>;
}

/** Averages within each slab first, and then over the slabs that a cell spans. */
export class Averaging {
  /** For each component and material: in the middle of the band, and the most from there down to rest. */
  private readonly permittivities: number[][];
  private readonly ceilings: number[][];
  private readonly sheets = [0, 1, 2].map(() => new Map<Slab, Sheet>());
  /** For each component and plane of the grid, the slabs that its cells span. */
  private readonly stacks: { slabs: Slab[]; weights: Float32Array[]; shares: number[] }[][];
  private readonly columns: number;

  constructor(private readonly model: Model) {
    const { domain, dispersions, timing } = model;
    const { lines } = domain.axes[2];
    this.columns = cellsOf(domain.axes[0]) + 1;
    this.permittivities = [0, 1, 2].map((component) =>
      dispersions.map((fits) => steppedPermittivity(fits[component], timing.centre, timing.step).re),
    );
    this.ceilings = this.permittivities.map((values, component) =>
      values.map((value, m) => Math.max(value, staticPermittivity(dispersions[m][component]))),
    );
    this.stacks = [0, 1, 2].map((component) => {
      const sides = component === 2 ? lines : dualLines(lines);
      return Array.from(sizesOf(sides), (size, k) => {
        const shareOf = ({ bottom, top }: Slab): number =>
          (Math.min(top, sides[k + 1]) - Math.max(bottom, sides[k])) / size;
        const slabs = model.slabs.filter((slab) => shareOf(slab) > 1e-6);
        const weights = slabs.map((slab) => this.sheetOf(slab, component).weights);
        return { slabs, weights, shares: slabs.map(shareOf) };
      });
    });
  }

  /** Writes each material's weight at a component of E. */
  weightsAt(component: number, i: number, j: number, k: number, found: Float64Array): void {
    const { weights, shares } = this.stacks[component][k];
    const count = found.length;
    const at = (i + this.columns * j) * count;
    let isPlain = true;
    for (let m = 0; m < count; m++) {
      found[m] = weights[0][at + m];
      for (let s = 1; s < weights.length; s++) isPlain &&= weights[s][at + m] === found[m];
    }
    if (isPlain) return;
    const means = weights.map((sheet) => sumOf(sheet.subarray(at), this.permittivities[component]));
    found.fill(0);
    weigh(shares, means, component === 2 ? 1 : 0).forEach((factor, s) => {
      for (let m = 0; m < count; m++) found[m] += factor * weights[s][at + m];
    });
  }

  /** The xy entry of 1/ε at the inner nodes of a plane that have one. */
  *couplingsIn(k: number): Generator<{ node: number[]; coupling: number }> {
    const { slabs, shares } = this.stacks[0][k];
    // The cells around Ez are those around the nodes.
    const sheets = slabs.map((slab) => this.sheetOf(slab, 2));
    const values = this.permittivities[0].map((value, m) => (value + this.permittivities[1][m]) / 2);
    const found = new Float64Array(values.length);
    const rows = cellsOf(this.model.domain.axes[1]);
    for (const cell of new Set(sheets.flatMap(({ cuts }) => [...cuts.keys()]))) {
      const [i, j] = [cell % this.columns, Math.floor(cell / this.columns)];
      if (i === 0 || j === 0 || i === this.columns - 1 || j === rows) continue;
      // Slabs lie side by side for these fields, so it is ε that adds: to first order in the coupling.
      let [alongX, alongY, sum] = [0, 0, 0];
      sheets.forEach(({ cuts, weights }, s) => {
        const cut = cuts.get(cell);
        const plain = sumOf(weights.subarray(cell * values.length), values);
        const [xx, xy, yy] = cut && this.isCoupled(cut) ? inverseOf(cut, values) : [1 / plain, 0, 1 / plain];
        alongX += shares[s] / xx;
        alongY += shares[s] / yy;
        sum += (shares[s] * xy) / (xx * yy);
      });
      const coupling = sum / (alongX * alongY);
      if (!(Math.abs(coupling) > 1e-5)) continue;
      const [x, y] = [0, 1].map((component) =>
        [0, 1].reduce((mean, back) => {
          this.weightsAt(component, i - back * (1 - component), j - back * component, k, found);
          return mean + sumOf(found, this.ceilings[component]) / 2;
        }, 0),
      );
      const size = Math.min(Math.abs(coupling), SAFE / Math.sqrt(x * y));
      if (size > 0) yield { node: [i, j, k], coupling: Math.sign(coupling) * size };
    }
  }

  /** A conductor's 1/ε vanishes at rest, and a constant coupling beside that would give out energy. */
  private isCoupled({ parts }: CutCell): boolean {
    return parts.every(({ medium }) =>
      [0, 1].every((c) => this.ceilings[c][medium] < 2 * this.permittivities[c][medium]),
    );
  }

  private sheetOf(slab: Slab, component: number): Sheet {
    const known = this.sheets[component].get(slab);
    if (known) return known;
    const [x, y] = [0, 1].map((axis) => {
      const own = this.model.domain.axes[axis].lines;
      const lines = axis === component ? own : dualLines(own);
      return { lines, sizes: sizesOf(lines) };
    });
    const box = boxAround([x.lines[0], x.lines.at(-1)!], [y.lines[0], y.lines.at(-1)!]);
    const media = slab.regions.map((region) =>
      cornerCount(region) > 0 ? { region: clipToBox(region, box) } : {},
    );
    const fill = fillCells(media, [x, y]);
    const weights = new Float32Array(this.columns * y.sizes.length * media.length);
    fill.media.forEach((medium, cell) => {
      const row = Math.floor(cell / x.sizes.length);
      const at = (cell + row * (this.columns - x.sizes.length)) * media.length;
      const cut = fill.cuts.get(cell);
      if (!cut) {
        weights[at + medium] = 1;
        return;
      }
      const values = cut.parts.map((part) => this.permittivities[component][part.medium]);
      const across = component === 2 ? 0 : cut.normal[2 * component];
      weigh(sharesOf(cut), values, across, this.isCoupled(cut)).forEach(
        (weight, p) => (weights[at + cut.parts[p].medium] = weight),
      );
    });
    const sheet = { weights, cuts: fill.cuts };
    this.sheets[component].set(slab, sheet);
    return sheet;
  }
}

const sharesOf = ({ parts }: CutCell): number[] => parts.map(({ moments }) => moments[0]);

/** The xx, xy and yy entries of 1/ε. */
function inverseOf(cut: CutCell, permittivities: number[]): number[] {
  const [mean, harmonic] = meansOf(
    sharesOf(cut),
    cut.parts.map(({ medium }) => permittivities[medium]),
  );
  return cut.normal.map((part, i) => part * (1 / harmonic - 1 / mean) + (i === 1 ? 0 : 1 / mean));
}
