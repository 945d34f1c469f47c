// Replays a plan over a chunk of frequencies, two at a time. A slot is a run of 32-byte groups, each of
// two real parts and then two imaginary parts. Frequencies never mix, so no result depends on the chunking.
import {
  CIRCLE_STEPS,
  INVERT,
  INVERT_PAIR,
  LOAD,
  MULTIPLY,
  MULTIPLY_ADD,
  MULTIPLY_ADD_TWO,
  MULTIPLY_TWO,
  PHASE,
  SCALE,
  SCALE_ADD,
  STORE,
} from "./opcodes";

let code: usize = 0;
let codeEnd: usize = 0;
let constants: usize = 0;
let phases: usize = 0;

/** The rows of the staging area, each of real parts and then imaginary parts. */
let staging: usize = 0;
let halfRow: usize = 0;

// Rows of one number for each frequency. The determinant's size is kept as a mantissa and a power of two.
let frequencies: usize = 0;
let growth: usize = 0;
let mantissas: usize = 0;
let exponents: usize = 0;

export function setPlan(codeAt: usize, codeEndAt: usize, constantsAt: usize, phasesAt: usize): void {
  code = codeAt;
  codeEnd = codeEndAt;
  constants = constantsAt;
  phases = phasesAt;
}

function productRe(a: usize, b: usize): v128 {
  return f64x2.sub(f64x2.mul(v128.load(a), v128.load(b)), f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
}

function productIm(a: usize, b: usize): v128 {
  return f64x2.add(f64x2.mul(v128.load(a), v128.load(b, 16)), f64x2.mul(v128.load(a, 16), v128.load(b)));
}

function put(d: usize, re: v128, im: v128, adds: bool): void {
  v128.store(d, adds ? f64x2.add(v128.load(d), re) : re);
  v128.store(d, adds ? f64x2.add(v128.load(d, 16), im) : im, 16);
}

function putProduct(d: usize, aRe: v128, aIm: v128, bRe: v128, bIm: v128, adds: bool): void {
  const re = f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
  inline.always(put(d, re, f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe)), adds));
}

function squaredSize(re: v128, im: v128): v128 {
  return f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
}

function multiply(d: usize, a: usize, b: usize, bytes: usize, adds: bool): void {
  const end = d + bytes;
  do {
    inline.always(put(d, inline.always(productRe(a, b)), inline.always(productIm(a, b)), adds));
    d += 32;
    a += 32;
    b += 32;
  } while (d < end);
}

function multiplyTwo(d: usize, a: usize, b: usize, p: usize, q: usize, bytes: usize, adds: bool): void {
  const end = d + bytes;
  do {
    const re = f64x2.add(inline.always(productRe(a, b)), inline.always(productRe(p, q)));
    const im = f64x2.add(inline.always(productIm(a, b)), inline.always(productIm(p, q)));
    inline.always(put(d, re, im, adds));
    d += 32;
    a += 32;
    b += 32;
    p += 32;
    q += 32;
  } while (d < end);
}

function scale(d: usize, a: usize, edge: usize, bytes: usize, adds: bool): void {
  const re = v128.load64_splat(constants + edge * 16);
  const im = v128.load64_splat(constants + edge * 16, 8);
  for (let i: usize = 0; i < bytes; i += 32) {
    inline.always(putProduct(d + i, v128.load(a + i), v128.load(a + i, 16), re, im, adds));
  }
}

// 2π/CIRCLE_STEPS in three parts (Cody and Waite). The first two have 21 bits, so their products with a
// whole number of steps are exact up to 5e7 rad. Further out the error is that of rounding the phase itself.
const STEP_HIGH: f64 = 6.283184051513672 / CIRCLE_STEPS;
const STEP_MIDDLE: f64 = 1.2556647561723366e-06 / CIRCLE_STEPS;
const STEP_LOW: f64 = 1.1584295886487928e-12 / CIRCLE_STEPS;
/** Adding it rounds to a whole number, which is then in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

/** Leaves in each group the rest of the phase after whole steps, and the place of those in the table. */
function reducePhase(d: usize, curve: usize, bytes: usize): void {
  const f0 = v128.load64_splat(curve);
  const c1 = v128.load64_splat(curve, 8);
  const c2 = v128.load64_splat(curve, 16);
  const c3 = v128.load64_splat(curve, 24);
  const linear = load<f64>(curve, 16) === 0 && load<f64>(curve, 24) === 0;
  const perRadian = f64x2.splat(CIRCLE_STEPS / (2.0 * Math.PI));
  const rounder = f64x2.splat(ROUNDER);
  const high = f64x2.splat(STEP_HIGH);
  const middle = f64x2.splat(STEP_MIDDLE);
  const low = f64x2.splat(STEP_LOW);
  const end = d + bytes;
  for (let f = frequencies; d < end; d += 32, f += 16) {
    const offset = f64x2.sub(v128.load(f), f0);
    let slope = c1;
    if (!linear) slope = f64x2.add(c1, f64x2.mul(offset, f64x2.add(c2, f64x2.mul(offset, c3))));
    const angle = f64x2.mul(offset, slope);
    const rounded = f64x2.add(f64x2.mul(angle, perRadian), rounder);
    const steps = f64x2.sub(rounded, rounder);
    const rest = f64x2.sub(f64x2.sub(angle, f64x2.mul(steps, high)), f64x2.mul(steps, middle));
    v128.store(d, f64x2.sub(rest, f64x2.mul(steps, low)));
    v128.store(d, rounded, 16);
  }
}

/** exp(iφ) is a point of the table times the Taylor series of the rest, which is below π/CIRCLE_STEPS. */
function phase(d: usize, curve: usize, bytes: usize): void {
  reducePhase(d, curve, bytes);
  const most = f64x2.splat(2 * STEP_HIGH);
  const least = f64x2.neg(most);
  const one = f64x2.splat(1);
  const second = f64x2.splat(-1.0 / 2);
  const third = f64x2.splat(-1.0 / 6);
  const fourth = f64x2.splat(1.0 / 24);
  const fifth = f64x2.splat(1.0 / 120);
  for (const end = d + bytes; d < end; d += 32) {
    // The bounds act only past 1e14 rad, where they keep the magnitude at 1.
    const x = f64x2.pmax(f64x2.pmin(v128.load(d), most), least);
    const x2 = f64x2.mul(x, x);
    const cos = f64x2.add(one, f64x2.mul(x2, f64x2.add(second, f64x2.mul(x2, fourth))));
    const sin = f64x2.add(x, f64x2.mul(f64x2.mul(x, x2), f64x2.add(third, f64x2.mul(x2, fifth))));
    const p = v128.load((load<u32>(d, 16) & (CIRCLE_STEPS - 1)) << 4);
    const q = v128.load((load<u32>(d, 24) & (CIRCLE_STEPS - 1)) << 4);
    inline.always(putProduct(d, f64x2.shuffle(p, q, 0, 2), f64x2.shuffle(p, q, 1, 3), cos, sin, false));
  }
}

function addGrowth(lanes: usize, size: v128): void {
  v128.store(growth + lanes, f64x2.add(v128.load(growth + lanes), size));
}

function multiplyDeterminant(lanes: usize, factor: v128): void {
  const product = f64x2.mul(v128.load(mantissas + lanes), factor);
  const exponent = i64x2.sub(i64x2.shr_u(product, 52), i64x2.splat(1023));
  v128.store(mantissas + lanes, i64x2.sub(product, i64x2.shl(exponent, 52)));
  v128.store(exponents + lanes, i64x2.add(v128.load(exponents + lanes), exponent));
}

function invert(d: usize, bytes: usize, folded: bool): void {
  const one = f64x2.splat(1);
  for (let i: usize = 0; i < bytes; i += 32) {
    const re = f64x2.sub(one, v128.load(d + i));
    const im = v128.load(d + i, 16);
    const size = inline.always(squaredSize(re, im));
    const inverse = f64x2.div(one, size);
    inline.always(put(d + i, f64x2.mul(re, inverse), f64x2.mul(im, inverse), false));
    inline.always(addGrowth(i >> 1, inverse));
    inline.always(multiplyDeterminant(i >> 1, folded ? f64x2.mul(size, size) : size));
  }
}

/** Multiplies a group in place, and returns its new squared size. */
function rescale(d: usize, re: v128, im: v128): v128 {
  inline.always(putProduct(d, v128.load(d), v128.load(d, 16), re, im, false));
  return inline.always(squaredSize(v128.load(d), v128.load(d, 16)));
}

function invertPair(d: usize, a: usize, b: usize, bytes: usize): void {
  const one = f64x2.splat(1);
  for (let i: usize = 0; i < bytes; i += 32, d += 32, a += 32, b += 32) {
    inline.always(put(d, f64x2.sub(one, v128.load(d)), f64x2.neg(v128.load(d, 16)), false));
    const re = f64x2.sub(inline.always(productRe(d, d)), inline.always(productRe(a, b)));
    const minusIm = f64x2.sub(inline.always(productIm(a, b)), inline.always(productIm(d, d)));
    const size = inline.always(squaredSize(re, minusIm));
    const inverse = f64x2.div(one, size);
    const byRe = f64x2.mul(re, inverse);
    const byIm = f64x2.mul(minusIm, inverse);
    const reflected = f64x2.add(inline.always(rescale(a, byRe, byIm)), inline.always(rescale(b, byRe, byIm)));
    inline.always(addGrowth(i >> 1, f64x2.add(inline.always(rescale(d, byRe, byIm)), reflected)));
    inline.always(multiplyDeterminant(i >> 1, size));
  }
}

function loadRow(d: usize, row: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 32, row += 16) {
    inline.always(put(d + i, v128.load(row), v128.load(row + halfRow), false));
  }
}

function storeRow(a: usize, row: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 32, row += 16) {
    const re = v128.load(a + i);
    const im = v128.load(a + i, 16);
    v128.store(row, re);
    v128.store(row + halfRow, im);
    // This is 0 for a finite result and NaN for any other.
    inline.always(addGrowth(i >> 1, f64x2.add(f64x2.sub(re, re), f64x2.sub(im, im))));
  }
}

/**
 * Solves at `width` frequencies, an even number. `lanes` points at the first of them, in the first of the four
 * rows of single numbers, which the staging area follows. Each of those rows takes `rowBytes`.
 */
export function replay(slots: usize, width: usize, lanes: usize, rowBytes: usize, folded: bool): void {
  frequencies = lanes;
  growth = lanes + rowBytes;
  mantissas = lanes + 2 * rowBytes;
  exponents = lanes + 3 * rowBytes;
  staging = lanes + 4 * rowBytes;
  halfRow = rowBytes;
  const bytes = width * 16;
  for (let i: usize = 0; i < bytes; i += 32) {
    put(slots + i, f64x2.splat(1), f64x2.splat(0), false);
    v128.store(growth + (i >> 1), f64x2.splat(0));
    v128.store(mantissas + (i >> 1), f64x2.splat(1));
    v128.store(exponents + (i >> 1), i64x2.splat(0));
  }
  run(slots, bytes, folded);
}

function run(slots: usize, bytes: usize, folded: bool): void {
  const end = codeEnd;
  for (let at = code; at < end; ) {
    const d = slots + bytes * load<u32>(at, 4);
    const second = load<u32>(at, 8);
    const third = load<u32>(at, 12);
    const a = slots + bytes * second;
    const b = slots + bytes * third;
    switch (load<i32>(at)) {
      case MULTIPLY:
        inline.always(multiply(d, a, b, bytes, false));
        at += 16;
        break;
      case MULTIPLY_ADD:
        inline.always(multiply(d, a, b, bytes, true));
        at += 16;
        break;
      case MULTIPLY_TWO:
        inline.always(
          multiplyTwo(d, a, b, slots + bytes * load<u32>(at, 16), slots + bytes * load<u32>(at, 20), bytes, false),
        );
        at += 24;
        break;
      case MULTIPLY_ADD_TWO:
        inline.always(
          multiplyTwo(d, a, b, slots + bytes * load<u32>(at, 16), slots + bytes * load<u32>(at, 20), bytes, true),
        );
        at += 24;
        break;
      case SCALE:
        inline.always(scale(d, a, third, bytes, false));
        at += 16;
        break;
      case SCALE_ADD:
        inline.always(scale(d, a, third, bytes, true));
        at += 16;
        break;
      case PHASE:
        phase(d, phases + 32 * second, bytes);
        at += 12;
        break;
      case LOAD:
        loadRow(d, staging + 2 * halfRow * second, bytes);
        at += 12;
        break;
      case STORE:
        storeRow(d, staging + 2 * halfRow * second, bytes);
        at += 12;
        break;
      case INVERT:
        invert(d, bytes, folded);
        at += 8;
        break;
      case INVERT_PAIR:
        invertPair(d, a, b, bytes);
        at += 16;
        break;
      default:
        unreachable();
    }
  }
}
