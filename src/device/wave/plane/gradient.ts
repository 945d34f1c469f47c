// Adjoint gradients. With A u = b for the input and A v = c for the output, cᵀA⁻¹b equals cᵀu + vᵀb − vᵀAu, and
// that form is stationary in u and v. So its change with u and v held gives the derivative of S for any
// change in the geometry, the materials, the ports or the grid, with no further solve.
import * as C from "../../../numerics/complex.ts";
import { type Complex, type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import { dot } from "../../../numerics/sparse/vector.ts";
import * as basis from "./basis.ts";
import { type Expansion, cellMatrix, termsOf, writeFactors } from "./element.ts";
import type { CutCell } from "./fill.ts";
import type { Frame } from "./frame.ts";
import { type GridAxis, nodesOf } from "./grid.ts";
import { type Model, buildModel, draftModel, modelOnGrid } from "./model.ts";
import { type Setup, type Solution, setUp } from "./solve.ts";
import { SHEET, directReading, readLoad } from "./terminal.ts";

// Where modules are not bundled, a hot loop would look an import up at every use.
const { AREA, ORDER, SIDE } = basis;

/** In µm. A line that moves further has been placed anew, and has not followed an edge. */
const FURTHEST = 5e-3;

/** A slightly changed device. Its grid follows the edges as a solve's would, unless that changes its shape. */
export function nearbyModel(changed: Frame, base: Model): Model {
  const draft = draftModel(changed, 1);
  const follows = ({ lines }: GridAxis, direction: number): boolean => {
    const before = base.axes[direction].lines;
    return lines.length === before.length && lines.every((at, i) => Math.abs(at - before[i]) < FURTHEST);
  };
  return draft.axes?.every(follows) ? buildModel(changed, draft) : modelOnGrid(changed, base);
}

const ROUNDING = 1e-12;
const isNear = (a: Complex, b: Complex): boolean => Math.abs(a.re - b.re) + Math.abs(a.im - b.im) < ROUNDING;

function forEachChangedCell(base: Setup, other: Setup, visit: (i: number, j: number) => void): void {
  const isSame = base.equation.permittivity.map((first) =>
    other.equation.permittivity.map((second) => first.every((eps, axis) => isNear(eps, second[axis]))),
  );
  const sameCut = (a?: CutCell, b?: CutCell): boolean =>
    a?.parts.length === b?.parts.length &&
    a!.parts.every(({ medium, moments }, n) => {
      const part = b!.parts[n];
      return (
        isSame[medium][part.medium] &&
        moments.every((value, m) => Math.abs(value - part.moments[m]) < ROUNDING)
      );
    });
  const [columns, rows] = base.model.axes.map(({ sizes }, direction) =>
    sizes.map((size, n) => isNear(size, other.model.axes[direction].sizes[n])),
  );
  const [before, after] = [base.model.fill, other.model.fill];
  const isCut = new Uint8Array(before.media.length);
  for (const { cuts } of [before, after]) for (const cell of cuts.keys()) isCut[cell] = 1;
  for (let j = 0, cell = 0; j < rows.length; j++) {
    for (let i = 0; i < columns.length; i++, cell++) {
      const isKept =
        rows[j] &&
        columns[i] &&
        (isCut[cell]
          ? sameCut(before.cuts.get(cell), after.cuts.get(cell))
          : isSame[before.media[cell]][after.media[cell]]);
      if (!isKept) visit(i, j);
    }
  }
}

export type Pair = readonly [from: number, to: number];

function bilinear(matrix: ComplexArray, u: ComplexArray, v: ComplexArray, nodes: Int32Array): Complex {
  let re = 0;
  let im = 0;
  for (let a = 0; a < AREA; a++) {
    let rowRe = 0;
    let rowIm = 0;
    for (let b = 0, at = a * AREA; b < AREA; b++, at++) {
      rowRe += matrix.re[at] * u.re[nodes[b]] - matrix.im[at] * u.im[nodes[b]];
      rowIm += matrix.re[at] * u.im[nodes[b]] + matrix.im[at] * u.re[nodes[b]];
    }
    re += rowRe * v.re[nodes[a]] - rowIm * v.im[nodes[a]];
    im += rowRe * v.im[nodes[a]] + rowIm * v.re[nodes[a]];
  }
  return C.complex(re, im);
}

/** Writes the Legendre terms of a field's values or slopes on a cell. */
function expand(
  { start, index, factor }: Expansion,
  field: ComplexArray,
  nodes: Int32Array,
  out: ComplexArray,
): void {
  for (let n = 0; n < AREA; n++) out.re[n] = out.im[n] = 0;
  for (let n = 0; n < AREA; n++) {
    const re = field.re[nodes[n]];
    const im = field.im[nodes[n]];
    for (let term = start[n]; term < start[n + 1]; term++) {
      out.re[index[term]] += factor[term] * re;
      out.im[index[term]] += factor[term] * im;
    }
  }
}

/** How elements of S follow the model, near one that was solved. */
export class Sensitivity {
  /** For each cell, pair and term, vᵀ(the term)u. A cell's are found when it first changes, and serve every variable. */
  private readonly forms: Float64Array;
  private readonly isKnown: Uint8Array;
  private readonly ends: ComplexArray[][];
  private readonly nodes = new Int32Array(AREA);
  private readonly expanded = [complexArray(AREA), complexArray(AREA)];
  private readonly matrix = complexArray(AREA * AREA);
  private readonly factors = new Float64Array(6);

  constructor(
    private readonly solution: Solution,
    private readonly pairs: readonly Pair[],
  ) {
    this.isKnown = new Uint8Array(solution.model.fill.media.length);
    this.forms = new Float64Array(6 * pairs.length * this.isKnown.length);
    this.ends = pairs.map((pair) => pair.map((wave) => solution.fields.get(wave)!));
  }

  /** How much each element changes, to first order, from one model to the other. */
  change(models: readonly [Model, Model]): Complex[] {
    const { solution, pairs, ends } = this;
    const [before, after] = models.map((model) =>
      model === solution.model ? solution : setUp(model, solution.equation.wavelength),
    );
    const energies = complexArray(pairs.length);
    forEachChangedCell(before, after, (i, j) => {
      this.addEnergies(after, i, j, 1, energies);
      this.addEnergies(before, i, j, -1, energies);
    });
    return pairs.map(([from, to], n) => {
      const reading = ({ terminals }: Setup): Complex => {
        const loads = C.add(
          readLoad(terminals[to].load, ends[n][0]),
          readLoad(terminals[from].load, ends[n][1]),
        );
        return C.sub(C.mul(SHEET, loads), directReading(terminals[from], terminals[to]));
      };
      const energy = C.complex(energies.re[n], energies.im[n]);
      return C.sub(C.sub(reading(after), reading(before)), C.mul(SHEET, energy));
    });
  }

  private nodesOfCell(i: number, j: number): Int32Array {
    const width = nodesOf(this.solution.model.axes[0]);
    for (let n = 0; n < AREA; n++)
      this.nodes[n] = i * ORDER + (n % SIDE) + width * (j * ORDER + ((n / SIDE) | 0));
    return this.nodes;
  }

  private findForms(i: number, j: number, at: number): void {
    const { forms, expanded } = this;
    const nodes = this.nodesOfCell(i, j);
    for (const fields of this.ends) {
      for (const term of termsOf(this.solution.model, i, j)) {
        for (let end = 0; end < 2; end++) expand(term, fields[end], nodes, expanded[end]);
        ({ re: forms[at++], im: forms[at++] } = dot(expanded[0], expanded[1]));
      }
    }
  }

  /** Adds a cell's share of vᵀAu. */
  private addEnergies(
    { model, equation }: Setup,
    i: number,
    j: number,
    sign: number,
    sums: ComplexArray,
  ): void {
    const { forms, factors, ends } = this;
    const cell = i + model.axes[0].sizes.length * j;
    if (model.fill.cuts.has(cell)) {
      cellMatrix(model, equation, i, j, this.matrix);
      const nodes = this.nodesOfCell(i, j);
      for (let n = 0; n < ends.length; n++) {
        const { re, im } = bilinear(this.matrix, ends[n][0], ends[n][1], nodes);
        sums.re[n] += sign * re;
        sums.im[n] += sign * im;
      }
      return;
    }
    let at = 6 * ends.length * cell;
    if (!this.isKnown[cell]) this.findForms(i, j, at);
    this.isKnown[cell] = 1;
    writeFactors(model, equation.k, equation.media[model.fill.media[cell]], i, j, factors);
    for (let n = 0; n < ends.length; n++) {
      for (let term = 0; term < 6; term += 2, at += 2) {
        sums.re[n] += sign * (factors[term] * forms[at] - factors[term + 1] * forms[at + 1]);
        sums.im[n] += sign * (factors[term] * forms[at + 1] + factors[term + 1] * forms[at]);
      }
    }
  }
}
