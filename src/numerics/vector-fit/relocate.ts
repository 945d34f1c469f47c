import * as C from "../complex.ts";
import type { Complex } from "../complex.ts";
import { eigenvalues } from "../eigenvalues.ts";
import { dot } from "../least-squares.ts";
import { Qr, addScaled } from "../qr.ts";
import { Basis, type Samples } from "./basis.ts";

/** Responses at s = iω, with ω scaled to at most 1. They are multiplied by the weights already. */
export interface Scaled {
  omega: Float64Array;
  weights: Float64Array;
  responses: Samples[];
  real: boolean;
  proportional: boolean;
}

const MOST_MIXTURES = 12;

/** A few mixtures of the responses that span them all to within `floor`. They have the same poles. */
export function mixtures(responses: readonly Samples[], floor: number): Samples[] {
  const rest = responses.map((response) => response.slice());
  const chosen: Samples[] = [];
  while (rest.length > 0 && chosen.length < MOST_MIXTURES) {
    const squares = rest.map((response) => dot(response, response));
    const largest = squares.reduce((a, b) => Math.max(a, b));
    if (largest === 0 || (chosen.length > 0 && largest < floor ** 2)) break;
    const [next] = rest.splice(squares.indexOf(largest), 1);
    for (const other of rest) addScaled(other, next, -dot(other, next) / largest);
    chosen.push(next);
  }
  return chosen;
}

function times(a: Samples, b: Samples): Samples {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i += 2) {
    product[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
    product[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
  return product;
}

/**
 * One step of relaxed vector fitting (Gustavsen, 2006): finds σ(s) with the given poles such that σ·H has
 * them too, and returns the zeros of σ. The residues of σ·H are projected out response by response.
 */
export function relocate(poles: readonly Complex[], data: Scaled): Complex[] {
  const { omega, weights, responses, real } = data;
  const numerator = new Qr(new Basis(poles, real, data.proportional).columns(omega, weights));
  const basis = new Basis(poles, real);
  const functions = basis.columns(omega).slice(0, basis.fractions + 1);
  const blocks = responses.map(
    (response) => new Qr(functions.map((f) => numerator.rotate(times(f, response)).subarray(numerator.rank))),
  );
  // The last row asks for a mean of 1 in Re σ, which rules out σ = 0.
  const size = Math.sqrt(responses.reduce((sum, response) => sum + dot(response, response), 0));
  const columns = functions.map((f, j) => {
    let mean = 0;
    for (let i = 0; i < f.length; i += 2) mean += f[i] / omega.length;
    return Float64Array.from([...blocks.flatMap((block) => [...block.upper(j)]), size * mean]);
  });
  const wanted = new Float64Array(columns[0].length).fill(size, -1);
  let x = new Qr(columns.map((column) => column.slice())).solve(wanted);
  let constant = x[basis.fractions];
  if (!(Math.abs(constant) > 1e-8)) {
    const plain = columns.map((column) => column.subarray(0, -1));
    [x, constant] = [new Qr(plain.slice(0, -1)).solve(plain.at(-1)!), -1];
  }
  const [n, residues] = [poles.length, basis.residues(x)];
  const matrix = C.complexArray(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      matrix.re[i * n + j] = (i === j ? poles[i].re : 0) - residues[j].re / constant;
      matrix.im[i * n + j] = (i === j ? poles[i].im : 0) - residues[j].im / constant;
    }
  }
  if (!matrix.re.every(Number.isFinite) || !matrix.im.every(Number.isFinite)) return [...poles];
  const zeros = eigenvalues(matrix, n);
  return (real ? paired(zeros) : zeros).map(stable);
}

const [LEAST_DAMPING, FURTHEST] = [1e-12, 1e5];

function stable(pole: Complex): Complex {
  const { re, im } = C.scale(pole, Math.min(1, FURTHEST / C.abs(pole)));
  return C.complex(-Math.max(Math.abs(re), LEAST_DAMPING), im);
}

/** Makes exact the symmetry that the eigenvalues of a real system have to rounding. */
function paired(values: Complex[]): Complex[] {
  const rest = [...values].sort((a, b) => Math.abs(a.im) - Math.abs(b.im));
  const poles: Complex[] = [];
  for (let pole = rest.pop(); pole; pole = rest.pop()) {
    const mirror = C.conj(pole);
    const distances = rest.map((other) => C.abs(C.sub(other, mirror)));
    const nearest = Math.min(...distances);
    if (nearest < Math.abs(pole.im)) {
      rest.splice(distances.indexOf(nearest), 1);
      poles.push(C.complex(pole.re, Math.abs(pole.im)), C.complex(pole.re, -Math.abs(pole.im)));
    } else poles.push(C.complex(pole.re));
  }
  return poles;
}
