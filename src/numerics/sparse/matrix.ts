/** Where the entries of a square matrix lie, row by row. A row's columns may come in any order, once each. */
export interface Pattern {
  size: number;
  rowStart: Int32Array;
  columns: Int32Array;
}

/** A vector, or a matrix's entries in the order of its pattern. It is real when it has no `im`. */
export interface Values {
  re: Float64Array;
  im?: Float64Array;
}

export const zeros = (length: number, isComplex: boolean): Values =>
  isComplex
    ? { re: new Float64Array(length), im: new Float64Array(length) }
    : { re: new Float64Array(length) };

/** The same matrix with its exact zeros left out, for one that is multiplied many times. */
export function withoutZeros(
  { size, rowStart, columns }: Pattern,
  { re, im }: Values,
): { pattern: Pattern; values: Values } {
  const isKept = (e: number): boolean => re[e] !== 0 || (im !== undefined && im[e] !== 0);
  let count = 0;
  for (let e = 0; e < re.length; e++) if (isKept(e)) count++;
  const pattern = { size, rowStart: new Int32Array(size + 1), columns: new Int32Array(count) };
  const values = zeros(count, im !== undefined);
  for (let row = 0, to = 0; row < size; row++) {
    for (let e = rowStart[row], end = rowStart[row + 1]; e < end; e++) {
      if (!isKept(e)) continue;
      if (im && values.im) values.im[to] = im[e];
      values.re[to] = re[e];
      pattern.columns[to++] = columns[e];
    }
    pattern.rowStart[row + 1] = to;
  }
  return { pattern, values };
}

/** A x. */
export function multiply(pattern: Pattern, a: Values, x: Values): Values {
  const y = zeros(pattern.size, Boolean(a.im ?? x.im));
  if (a.im && x.im && y.im) {
    complexProduct(pattern, a.re, a.im, x.re, x.im, y.re, y.im);
    return y;
  }
  addProduct(pattern, a.re, x.re, y.re);
  if (a.im && y.im) addProduct(pattern, a.im, x.re, y.im);
  if (x.im && y.im) addProduct(pattern, a.re, x.im, y.im);
  return y;
}

function complexProduct({ size, rowStart, columns }: Pattern, ...parts: Float64Array[]): void {
  const [aRe, aIm, xRe, xIm, yRe, yIm] = parts;
  for (let row = 0; row < size; row++) {
    let re = 0;
    let im = 0;
    for (let e = rowStart[row], end = rowStart[row + 1]; e < end; e++) {
      const column = columns[e];
      re += aRe[e] * xRe[column] - aIm[e] * xIm[column];
      im += aRe[e] * xIm[column] + aIm[e] * xRe[column];
    }
    yRe[row] = re;
    yIm[row] = im;
  }
}

function addProduct(
  { size, rowStart, columns }: Pattern,
  a: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let e = rowStart[row], end = rowStart[row + 1]; e < end; e++) sum += a[e] * x[columns[e]];
    y[row] += sum;
  }
}

/**
 * The pattern of a matrix that is a sum of dense blocks, as finite elements and finite volumes give.
 * `unknowns` lists `width` unknowns for each block. Entry (i, j) of block b adds to the value at
 * `slots[(b * width + i) * width + j]`.
 */
export function blockPattern(
  size: number,
  unknowns: Int32Array,
  width: number,
): { pattern: Pattern; slots: Int32Array } {
  const { start, items } = groupBy(unknowns, size);
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(unknowns.length * width);
  const slots = new Int32Array(unknowns.length * width);
  const slotOf = new Int32Array(size).fill(-1);
  let count = 0;
  for (let row = 0; row < size; row++) {
    for (let at = start[row]; at < start[row + 1]; at++) {
      const use = items[at];
      const block = use - (use % width);
      for (let j = 0; j < width; j++) {
        const column = unknowns[block + j];
        if (slotOf[column] < rowStart[row]) {
          slotOf[column] = count;
          columns[count++] = column;
        }
        slots[use * width + j] = slotOf[column];
      }
    }
    rowStart[row + 1] = count;
  }
  return { pattern: { size, rowStart, columns: columns.slice(0, count) }, slots };
}

/** A counting sort: the positions that hold key k are `items[start[k]]` up to `items[start[k + 1]]`. */
export function groupBy(keys: Int32Array, groups: number): { start: Int32Array; items: Int32Array } {
  const start = new Int32Array(groups + 1);
  for (let i = 0; i < keys.length; i++) start[keys[i] + 1]++;
  for (let k = 0; k < groups; k++) start[k + 1] += start[k];
  const next = start.slice(0, groups);
  const items = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) items[next[keys[i]]++] = i;
  return { start, items };
}
