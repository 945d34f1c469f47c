// Multifrontal factorisation A = L D Uᵀ, with U = L when A is symmetric (Duff and Reid, 1983).
// T is f64 for a real matrix and v128, holding (re, im), for a complex one. Matrices are stored by columns.
// `layout.ts` places the arrays, and describes each.

const BLOCK: i32 = 32;
/** The bytes of a column that one tile of a product covers. */
const STRIP: usize = 32;
/** The matrix is scaled so that its largest entries are near 1. */
const TINY_PIVOT: f64 = 1e-14;
const STAND_IN_PIVOT: f64 = 1e-8;

let fronts: i32, symmetric: bool, negativePivots: i32;
let frontStart: usize, children: usize, borderStart: usize, border: usize, inParent: usize;
let entryStart: usize, entryPlace: usize, values: usize, swaps: usize;
let front: usize, packedLeft: usize, packedRight: usize, work: usize, stack: usize, factors: usize;

// @inline
function at(array: usize, i: i32): i32 { return load<i32>(array + (<usize>i << 2)); }
// @inline
function item<T>(array: usize, i: i32): usize { return array + <usize>i * sizeof<T>(); }
// @inline
function isComplex<T>(): bool { return sizeof<T>() === 16; }
// @inline
function get<T>(p: usize): v128 { return isComplex<T>() ? v128.load(p) : v128.load64_zero(p); }
// @inline
function put<T>(p: usize, z: v128): void {
  if (isComplex<T>()) v128.store(p, z);
  else v128.store64_lane(p, z, 0);
}
// @inline
function timesI(z: v128): v128 { return v128.xor(v128.shuffle<f64>(z, z, 1, 0), i64x2(i64.MIN_VALUE, 0)); }
// @inline
function fma(sum: v128, a: v128, b: v128): v128 { return f64x2.add(sum, f64x2.mul(a, b)); }
// @inline
function times<T>(a: v128, b: v128): v128 {
  if (!isComplex<T>()) return f64x2.mul(a, b);
  return fma(f64x2.mul(a, v128.shuffle<f64>(b, b, 0, 0)), timesI(a), v128.shuffle<f64>(b, b, 1, 1));
}
// @inline
function sizeOf(z: v128): f64 { return abs(f64x2.extract_lane(z, 0)) + abs(f64x2.extract_lane(z, 1)); }
// @inline
function inverse(z: v128): v128 {
  const re = f64x2.extract_lane(z, 0), im = f64x2.extract_lane(z, 1);
  return f64x2.div(f64x2(re, -im), f64x2.splat(re * re + im * im));
}
// @inline
function subtract(p: usize, z: v128): void { v128.store(p, f64x2.sub(v128.load(p), z)); }
/** A sum of products, from the sums against the real and the imaginary parts of the factors. */
// @inline
function joined<T>(re: v128, im: v128): v128 { return isComplex<T>() ? f64x2.add(re, timesI(im)) : re; }

export function configure(header: usize, frontCount: i32, isSymmetric: bool): void {
  fronts = frontCount; symmetric = isSymmetric;
  frontStart = at(header, 0); children = at(header, 1); borderStart = at(header, 2); border = at(header, 3);
  inParent = at(header, 4); entryStart = at(header, 5); entryPlace = at(header, 6); values = at(header, 7);
  swaps = at(header, 8); front = at(header, 9); packedLeft = at(header, 10); packedRight = at(header, 11);
  work = at(header, 12); stack = at(header, 13); factors = at(header, 14);
}

/** y −= A w, where A has `rows` × `columns` entries and its columns lie `stride` bytes apart. */
function subtractProduct<T>(y: usize, a: usize, stride: usize, w: usize, rows: i32, columns: i32): void {
  const bytes = <usize>rows * sizeof<T>(), wEnd = item<T>(w, columns), zero = f64x2.splat(0);
  let i: usize = 0;
  for (; i + 64 <= bytes; i += 64) {
    let r0 = zero, r1 = zero, r2 = zero, r3 = zero, i0 = zero, i1 = zero, i2 = zero, i3 = zero;
    for (let p = a + i, q = w; q < wEnd; p += stride, q += sizeof<T>()) {
      const a0 = v128.load(p), a1 = v128.load(p, 16), a2 = v128.load(p, 32), a3 = v128.load(p, 48);
      let s = v128.load64_splat(q);
      r0 = fma(r0, a0, s); r1 = fma(r1, a1, s); r2 = fma(r2, a2, s); r3 = fma(r3, a3, s);
      if (!isComplex<T>()) continue;
      s = v128.load64_splat(q, 8);
      i0 = fma(i0, a0, s); i1 = fma(i1, a1, s); i2 = fma(i2, a2, s); i3 = fma(i3, a3, s);
    }
    subtract(y + i, joined<T>(r0, i0)); subtract(y + i + 16, joined<T>(r1, i1));
    subtract(y + i + 32, joined<T>(r2, i2)); subtract(y + i + 48, joined<T>(r3, i3));
  }
  for (; i < bytes; i += sizeof<T>()) {
    let re = zero, im = zero;
    for (let p = a + i, q = w; q < wEnd; p += stride, q += sizeof<T>()) {
      re = fma(re, get<T>(p), v128.load64_splat(q));
      if (isComplex<T>()) im = fma(im, get<T>(p), v128.load64_splat(q, 8));
    }
    put<T>(y + i, f64x2.sub(get<T>(y + i), joined<T>(re, im)));
  }
}

function dot<T>(a: usize, b: usize, count: i32): v128 {
  const bytes = <usize>count * sizeof<T>();
  let straight = f64x2.splat(0), crossed = straight, i: usize = 0;
  for (; i + 16 <= bytes; i += 16) {
    const x = v128.load(a + i), y = v128.load(b + i);
    straight = fma(straight, x, y);
    if (isComplex<T>()) crossed = fma(crossed, x, v128.shuffle<f64>(y, y, 1, 0));
  }
  if (i < bytes) straight = fma(straight, get<T>(a + i), get<T>(b + i));
  const low = f64x2.extract_lane(straight, 0), high = f64x2.extract_lane(straight, 1);
  if (!isComplex<T>()) return f64x2(low + high, 0);
  return f64x2(low - high, f64x2.extract_lane(crossed, 0) + f64x2.extract_lane(crossed, 1));
}

/** Copies `count` × `depth` entries, which lie `step` and `stride` bytes apart, into strips padded with zeros. */
function pack<T>(to: usize, from: usize, step: usize, stride: usize, count: i32, depth: i32): void {
  const width = <i32>(STRIP / sizeof<T>());
  for (let i = 0; i < count; i += width, from += step * <usize>width) {
    const filled = min(width, count - i);
    for (let p = 0, source = from; p < depth; p++, source += stride, to += STRIP) {
      if (filled < width) { v128.store(to, f64x2.splat(0)); v128.store(to, f64x2.splat(0), 16); }
      else if (step === sizeof<T>()) {
        v128.store(to, v128.load(source)); v128.store(to, v128.load(source, 16), 16);
        continue;
      }
      for (let r = 0; r < filled; r++) put<T>(item<T>(to, r), get<T>(source + step * <usize>r));
    }
  }
}

/**
 * C −= left · rightᵀ over `count` × `count` entries, from the packed strips. A tile at the edge reaches
 * past C, where it subtracts the padding's zeros.
 */
function subtractTiles<T>(c: usize, stride: usize, count: i32, depth: i32): void {
  const width = <i32>(STRIP / sizeof<T>()), strips = (count + width - 1) / width;
  const stripBytes = <usize>depth * STRIP, zero = f64x2.splat(0);
  // A band of strips on the left stays in the cache while the right ones pass.
  for (let band = 0; band < strips; band += 128) {
    const bandEnd = min(strips, band + 128);
    for (let j = 0, last = symmetric ? bandEnd : strips; j < last; j++) {
      const right = packedRight + <usize>j * stripBytes, rightEnd = right + stripBytes;
      for (let i = symmetric ? max(j, band) : band; i < bandEnd; i++) {
        let c00 = zero, c10 = zero, c01 = zero, c11 = zero, c02 = zero, c12 = zero, c03 = zero, c13 = zero;
        let p = packedLeft + <usize>i * stripBytes, q = right;
        do {
          const a0 = v128.load(p), a1 = v128.load(p, 16);
          let s = v128.load64_splat(q); c00 = fma(c00, a0, s); c10 = fma(c10, a1, s);
          s = v128.load64_splat(q, 8); c01 = fma(c01, a0, s); c11 = fma(c11, a1, s);
          s = v128.load64_splat(q, 16); c02 = fma(c02, a0, s); c12 = fma(c12, a1, s);
          s = v128.load64_splat(q, 24); c03 = fma(c03, a0, s); c13 = fma(c13, a1, s);
          p += STRIP; q += STRIP;
        } while (q < rightEnd);
        let tile = c + <usize>(j * width) * stride + <usize>i * STRIP;
        subtract(tile, joined<T>(c00, c01)); subtract(tile + 16, joined<T>(c10, c11));
        if (!isComplex<T>()) { tile += stride; subtract(tile, c01); subtract(tile + 16, c11); }
        tile += stride;
        subtract(tile, joined<T>(c02, c03)); subtract(tile + 16, joined<T>(c12, c13));
        if (!isComplex<T>()) { tile += stride; subtract(tile, c03); subtract(tile + 16, c13); }
      }
    }
  }
}

/**
 * Divides the rest of a column by its pivot, and returns the pivot's inverse. A pivot near zero is replaced,
 * and refinement makes up for it.
 */
function eliminate<T>(diagonal: usize, below: i32): v128 {
  if (sizeOf(get<T>(diagonal)) < TINY_PIVOT) put<T>(diagonal, f64x2(STAND_IN_PIVOT, 0));
  if (load<f64>(diagonal) < 0) negativePivots++;
  const factor = inverse(get<T>(diagonal));
  for (let i = 1; i <= below; i++) put<T>(item<T>(diagonal, i), times<T>(get<T>(item<T>(diagonal, i)), factor));
  return factor;
}

/** y ← L⁻¹ y for a unit lower triangle. */
function solveTriangle<T>(y: usize, l: usize, stride: usize, count: i32): void {
  for (let j = 0; j < count; j += 4, y = item<T>(y, 4), l = item<T>(l + 4 * stride, 4)) {
    const width = min(4, count - j);
    for (let p = 0; p < width; p++) {
      const known = get<T>(item<T>(y, p)), column = l + <usize>p * stride;
      for (let i = p + 1; i < width; i++) {
        put<T>(item<T>(y, i), f64x2.sub(get<T>(item<T>(y, i)), times<T>(get<T>(item<T>(column, i)), known)));
      }
    }
    if (j + 4 < count) subtractProduct<T>(item<T>(y, 4), item<T>(l, 4), stride, y, count - j - 4, 4);
  }
}

// @inline
function exchange<T>(a: usize, b: usize): void {
  const kept = get<T>(a);
  put<T>(a, get<T>(b)); put<T>(b, kept);
}

/**
 * Finds L for the `count` rows below a factorised block, and packs L to the left and L D to the right.
 * What a strip covers past the last row is masked: it is left as it is, and packed as zeros.
 */
function solveBelow<T>(below: usize, block: usize, stride: usize, count: i32, depth: i32, inverses: usize): void {
  const zero = f64x2.splat(0), toLeft = packedLeft - packedRight;
  for (let left = count * <i32>sizeof<T>(), strip = packedRight; left > 0; left -= <i32>STRIP, below += STRIP) {
    const keep0 = i32x4.gt_s(i32x4.splat(left), i32x4(0, 0, 8, 8)), keep1 = i32x4.gt_s(i32x4.splat(left), i32x4(16, 16, 24, 24));
    let to = strip;
    for (let j = 0, column = below; j < depth; j++, column += stride, to += STRIP) {
      let r0 = zero, r1 = zero, i0 = zero, i1 = zero;
      for (let p = strip, q = item<T>(block, j); p < to; p += STRIP, q += stride) {
        const a0 = v128.load(p), a1 = v128.load(p, 16);
        let s = v128.load64_splat(q);
        r0 = fma(r0, a0, s); r1 = fma(r1, a1, s);
        if (!isComplex<T>()) continue;
        s = v128.load64_splat(q, 8);
        i0 = fma(i0, a0, s); i1 = fma(i1, a1, s);
      }
      const a0 = v128.load(column), a1 = v128.load(column, 16);
      const z0 = v128.and(f64x2.sub(a0, joined<T>(r0, i0)), keep0), z1 = v128.and(f64x2.sub(a1, joined<T>(r1, i1)), keep1);
      const factor = isComplex<T>() ? v128.load(item<T>(inverses, j)) : v128.load64_splat(item<T>(inverses, j));
      const l0 = times<T>(z0, factor), l1 = times<T>(z1, factor);
      v128.store(to, z0); v128.store(to, z1, 16);
      v128.store(to + toLeft, l0); v128.store(to + toLeft, l1, 16);
      v128.store(column, v128.bitselect(l0, a0, keep0)); v128.store(column, v128.bitselect(l1, a1, keep1), 16);
    }
    strip = to;
  }
}

function factoriseSymmetricFront<T>(rows: i32, pivots: i32): void {
  const stride = <usize>rows * sizeof<T>(), diagonal = item<T>(work, BLOCK), inverses = item<T>(work, 2 * BLOCK);
  for (let first = 0; first < pivots; first += BLOCK) {
    const depth = min(BLOCK, pivots - first), end = first + depth, panel = front + <usize>first * stride;
    for (let j = first; j < end; j++) {
      const row = item<T>(panel, j), pivot = item<T>(front + <usize>j * stride, j);
      for (let p = 0; p < j - first; p++) {
        put<T>(item<T>(work, p), times<T>(get<T>(row + <usize>p * stride), get<T>(item<T>(diagonal, p))));
      }
      if (j > first) subtractProduct<T>(pivot, row, stride, work, end - j, j - first);
      put<T>(item<T>(inverses, j - first), eliminate<T>(pivot, end - j - 1));
      put<T>(item<T>(diagonal, j - first), get<T>(pivot));
    }
    solveBelow<T>(item<T>(panel, end), item<T>(panel, first), stride, rows - end, depth, inverses);
    subtractTiles<T>(item<T>(front + <usize>end * stride, end), stride, rows - end, depth);
  }
}

/** Partial pivoting, among the rows that this front eliminates. */
function factoriseGeneralFront<T>(rows: i32, pivots: i32, swapped: usize): void {
  const stride = <usize>rows * sizeof<T>();
  for (let first = 0; first < pivots; first += BLOCK) {
    const depth = min(BLOCK, pivots - first), end = first + depth, panel = front + <usize>first * stride;
    for (let j = first; j < rows; j++) {
      const column = front + <usize>j * stride;
      solveTriangle<T>(item<T>(column, first), item<T>(panel, first), stride, min(j, end) - first);
      if (j >= end) continue;
      subtractProduct<T>(item<T>(column, j), item<T>(panel, j), stride, item<T>(column, first), rows - j, j - first);
      let best = j, largest = 2 * sizeOf(get<T>(item<T>(column, j)));
      for (let i = j + 1; i < pivots; i++) {
        const size = sizeOf(get<T>(item<T>(column, i)));
        if (size > largest) { best = i; largest = size; }
      }
      store<i32>(item<i32>(swapped, j), best);
      for (let p = 0, other = front; best !== j && p < rows; p++, other += stride) {
        exchange<T>(item<T>(other, j), item<T>(other, best));
      }
      eliminate<T>(item<T>(column, j), rows - j - 1);
    }
    const rest = front + <usize>end * stride;
    pack<T>(packedLeft, item<T>(panel, end), sizeof<T>(), stride, rows - end, depth);
    pack<T>(packedRight, item<T>(rest, first), stride, sizeof<T>(), rows - end, depth);
    subtractTiles<T>(item<T>(rest, end), stride, rows - end, depth);
  }
}

/** Adds the update on top of the stack to the front, and returns the stack's new top. */
function takeUpdate<T>(top: usize, stride: usize): usize {
  const child = load<i32>(top - 16), places = item<i32>(inParent, at(borderStart, child));
  const count = at(borderStart, child + 1) - at(borderStart, child);
  const start = top - 16 - <usize>(symmetric ? (count * (count + 1)) >> 1 : count * count) * sizeof<T>();
  for (let j = 0, p = start; j < count; j++) {
    const column = front + <usize>at(places, j) * stride;
    for (let i = symmetric ? j : 0; i < count; i++, p += sizeof<T>()) {
      const target = item<T>(column, at(places, i));
      put<T>(target, f64x2.add(get<T>(target), get<T>(p)));
    }
  }
  return start;
}

/** Copies in pairs of vectors, so it may write 24 bytes more; what follows is written later, or is padding. */
// @inline
function copy<T>(to: usize, from: usize, count: i32): usize {
  const end = item<T>(to, count);
  for (; to < end; to += 32, from += 32) { v128.store(to, v128.load(from)); v128.store(to, v128.load(from, 16), 16); }
  return end;
}

// @inline
function zeroRun(from: usize, to: usize): void {
  const zero = f64x2.splat(0);
  for (; from < to; from += 64) {
    v128.store(from, zero); v128.store(from, zero, 16); v128.store(from, zero, 32); v128.store(from, zero, 48);
  }
}

/** A symmetric front uses its lower triangle, and the tiles that straddle its diagonal. A small one is quicker in one run. */
function clear<T>(rows: i32): void {
  if (!symmetric || rows <= BLOCK) { zeroRun(front, item<T>(front, rows * rows)); return; }
  for (let j = 0; j < rows; j++) zeroRun(item<T>(front, j * rows + max(j - 3, 0)), item<T>(front, (j + 1) * rows));
}

function factorise<T>(): i32 {
  negativePivots = 0;
  let top = stack, next = factors;
  for (let f = 0; f < fronts; f++) {
    const pivots = at(frontStart, f + 1) - at(frontStart, f);
    const rows = pivots + at(borderStart, f + 1) - at(borderStart, f), stride = <usize>rows * sizeof<T>();
    clear<T>(rows);
    for (let e = at(entryStart, f), end = at(entryStart, f + 1); e < end; e++) {
      put<T>(item<T>(front, at(entryPlace, e)), get<T>(item<T>(values, e)));
    }
    for (let taken = 0; taken < at(children, f); taken++) top = takeUpdate<T>(top, stride);
    if (symmetric) factoriseSymmetricFront<T>(rows, pivots);
    else factoriseGeneralFront<T>(rows, pivots, item<i32>(swaps, at(frontStart, f)));
    // The pivots are kept inverted, on the diagonal of L. U follows L, divided by its pivots.
    const lower = next;
    next = copy<T>(next, front, rows * pivots);
    for (let j = 0; j < pivots; j++) {
      const pivot = item<T>(lower + <usize>j * stride, j), factor = inverse(get<T>(pivot));
      put<T>(pivot, factor);
      if (symmetric) continue;
      for (let i = j + 1; i < rows; i++) {
        put<T>(item<T>(next, i), times<T>(get<T>(item<T>(front + <usize>i * stride, j)), factor));
      }
      next += stride;
    }
    if (rows === pivots) continue;
    for (let j = pivots; j < rows; j++) {
      const first = symmetric ? j : pivots;
      top = copy<T>(top, item<T>(front + <usize>j * stride, first), rows - first);
    }
    store<i32>(top, f);
    top += 16;
  }
  return negativePivots;
}

/** Solves in place for `count` vectors. Each front's factor is read once for all of them. */
function solve<T>(vectors: usize, count: i32): void {
  const length = at(frontStart, fronts), end = item<T>(vectors, count * length);
  let lower = factors;
  for (let step = 0; step < 2 * fronts; step++) {
    const forward = step < fronts, f = forward ? step : 2 * fronts - 1 - step;
    const first = at(frontStart, f), pivots = at(frontStart, f + 1) - first;
    const outer = at(borderStart, f + 1) - at(borderStart, f), later = item<i32>(border, at(borderStart, f));
    const stride = <usize>(pivots + outer) * sizeof<T>(), panel = <usize>pivots * stride;
    const rest = item<T>(work, pivots), both = symmetric ? panel : 2 * panel;
    if (!forward) lower -= both;
    for (let x = vectors; x < end; x = item<T>(x, length)) {
      const own = item<T>(x, first);
      for (let i = 0; i < outer; i++) put<T>(item<T>(rest, i), get<T>(item<T>(x, at(later, i))));
      if (forward) {
        for (let j = 0; !symmetric && j < pivots; j++) exchange<T>(item<T>(own, j), item<T>(own, at(swaps, first + j)));
        solveTriangle<T>(own, lower, stride, pivots);
        subtractProduct<T>(rest, item<T>(lower, pivots), stride, own, outer, pivots);
        for (let i = 0; i < outer; i++) put<T>(item<T>(x, at(later, i)), get<T>(item<T>(rest, i)));
        continue;
      }
      for (let j = pivots - 1; j >= 0; j--) {
        const pivot = item<T>(lower + <usize>j * stride, j), upper = item<T>(pivot + both - panel, 1);
        const known = dot<T>(upper, item<T>(work, j + 1), pivots + outer - j - 1);
        const value = f64x2.sub(times<T>(get<T>(item<T>(own, j)), get<T>(pivot)), known);
        put<T>(item<T>(work, j), value); put<T>(item<T>(own, j), value);
      }
    }
    if (forward) lower += both;
  }
}

/** Both return the number of pivots with a negative real part. */
export function factoriseReal(): i32 { return factorise<f64>(); }
export function factoriseComplex(): i32 { return factorise<v128>(); }
export function solveReal(vectors: usize, count: i32): void { solve<f64>(vectors, count); }
export function solveComplex(vectors: usize, count: i32): void { solve<v128>(vectors, count); }
