// Adjoint gradients. With A u = b for the input and A v = c for the output, cᵀA⁻¹b equals cᵀu + vᵀb − vᵀAu, and
// that form is stationary in u and v. So its change with u and v held gives the derivative of S for any
// change in the geometry, the materials, the ports or the grid, with no further solve.
import * as C from "../../../numerics/complex.ts";
import { type Complex, type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import * as basis from "./basis.ts";
import { cellMatrix } from "./element.ts";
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

/** How much S changes, to first order, from one model to another that are both near the one that was solved. */
export function changeOfS(
  solution: Solution,
  models: readonly [Model, Model],
  pairs: readonly Pair[],
): Complex[] {
  const { fields, equation } = solution;
  const [before, after] = models.map((model) =>
    model === solution.model ? solution : setUp(model, equation.wavelength),
  );
  const [old, change, nodes] = [complexArray(AREA * AREA), complexArray(AREA * AREA), new Int32Array(AREA)];
  const width = nodesOf(solution.model.axes[0]);
  const energies = pairs.map(() => C.ZERO);
  forEachChangedCell(before, after, (i, j) => {
    cellMatrix(before.model, before.equation, i, j, old);
    cellMatrix(after.model, after.equation, i, j, change);
    for (let n = 0; n < AREA * AREA; n++) {
      change.re[n] -= old.re[n];
      change.im[n] -= old.im[n];
    }
    for (let n = 0; n < AREA; n++) nodes[n] = i * ORDER + (n % SIDE) + width * (j * ORDER + ((n / SIDE) | 0));
    pairs.forEach(([from, to], n) => {
      energies[n] = C.add(energies[n], bilinear(change, fields.get(from)!, fields.get(to)!, nodes));
    });
  });
  return pairs.map(([from, to], n) => {
    const reading = ({ terminals }: Setup): Complex => {
      const loads = C.add(
        readLoad(terminals[to].load, fields.get(from)!),
        readLoad(terminals[from].load, fields.get(to)!),
      );
      return C.sub(C.mul(SHEET, loads), directReading(terminals[from], terminals[to]));
    };
    return C.sub(C.sub(reading(after), reading(before)), C.mul(SHEET, energies[n]));
  });
}
