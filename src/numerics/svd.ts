import { type ComplexArray, complexArray } from "./complex.ts";

/** A · right = value · left, for two unit vectors. */
export interface SingularTriple {
  value: number;
  left: ComplexArray;
  right: ComplexArray;
}

const MOST_SWEEPS = 30;

/** The singular values of a row-major n × n matrix, largest first, by one-sided Jacobi rotations. */
export function singularTriples(matrix: ComplexArray, n: number): SingularTriple[] {
  // Each column of A has the same column of V below it, as both take the same rotations.
  const columns = Array.from({ length: n }, (_, j) => {
    const column = complexArray(2 * n);
    for (let i = 0; i < n; i++) {
      column.re[i] = matrix.re[i * n + j];
      column.im[i] = matrix.im[i * n + j];
    }
    column.re[n + j] = 1;
    return column;
  });
  for (let sweep = 0, turned = true; turned && sweep < MOST_SWEEPS; sweep++) {
    turned = false;
    for (let p = 0; p < n; p++)
      for (let q = 0; q < p; q++) if (turn(columns[p], columns[q], n)) turned = true;
  }
  const triples = columns.map(({ re, im }) => {
    let square = 0;
    for (let i = 0; i < n; i++) square += re[i] ** 2 + im[i] ** 2;
    const value = Math.sqrt(square);
    for (let i = 0; i < n && value > 0; i++) {
      re[i] /= value;
      im[i] /= value;
    }
    const [left, right] = [0, n].map((at) => ({ re: re.subarray(at, at + n), im: im.subarray(at, at + n) }));
    return { value, left, right };
  });
  return triples.sort((a, b) => b.value - a.value);
}

/** Makes the first n entries of two columns orthogonal. Returns false if they were already. */
function turn(a: ComplexArray, b: ComplexArray, n: number): boolean {
  let [aa, bb, re, im] = [0, 0, 0, 0];
  for (let i = 0; i < n; i++) {
    aa += a.re[i] ** 2 + a.im[i] ** 2;
    bb += b.re[i] ** 2 + b.im[i] ** 2;
    re += a.re[i] * b.re[i] + a.im[i] * b.im[i];
    im += a.re[i] * b.im[i] - a.im[i] * b.re[i];
  }
  const overlap = Math.sqrt(re * re + im * im);
  if (!(overlap > 1e-14 * (aa + bb))) return false;
  const zeta = (bb - aa) / (2 * overlap);
  const tangent = (zeta < 0 ? -1 : 1) / (Math.abs(zeta) + Math.sqrt(1 + zeta * zeta));
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  for (let i = 0; i < 2 * n; i++) {
    const bRe = (b.re[i] * re + b.im[i] * im) / overlap;
    const bIm = (b.im[i] * re - b.re[i] * im) / overlap;
    b.re[i] = cosine * (bRe + tangent * a.re[i]);
    b.im[i] = cosine * (bIm + tangent * a.im[i]);
    a.re[i] = cosine * (a.re[i] - tangent * bRe);
    a.im[i] = cosine * (a.im[i] - tangent * bIm);
  }
  return true;
}
