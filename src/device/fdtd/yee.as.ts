// The leapfrog update of a Yee grid in float32, four cells along x at a time. A group of four cells is 48
// bytes: the x, the y and the z components. E, H and the rows of 1/ε are all laid out so.
import {
  E_GAIN,
  E_KEEP,
  E_SLOPE,
  GROUP,
  H_GAIN,
  H_KEEP,
  H_SLOPE,
  LINE,
  MEMORY,
  RECORD,
  RUN_HEADER,
  WIDTH,
} from "./offsets";

let electric: usize = 0;
let magnetic: usize = 0;
let rowBytes: usize = 0;
let planeBytes: usize = 0;
let rows: usize = 0;
let planes: usize = 0;
let records: usize = 0;
let linesX: usize = 0;
let linesY: usize = 0;
let linesZ: usize = 0;
/** The entries of `linesX` between these two lie outside the absorbing layers. */
let clearFrom: usize = 0;
let clearTo: usize = 0;

export function setFields(e: usize, h: usize, groups: usize, rowCount: usize, planeCount: usize): void {
  electric = e;
  magnetic = h;
  rows = rowCount;
  planes = planeCount;
  rowBytes = groups * GROUP;
  planeBytes = rowBytes * rows;
}

export function setTables(recordsAt: usize, x: usize, y: usize, z: usize, from: usize, to: usize): void {
  records = recordsAt;
  linesX = x;
  linesY = y;
  linesZ = z;
  clearFrom = x + from * LINE;
  clearTo = x + to * LINE;
}

// @inline
function slope(high: v128, low: v128, factor: v128): v128 {
  return f32x4.mul(f32x4.sub(high, low), factor);
}

/** A derivative in stretched coordinates, by recursive convolution (Roden and Gedney's CPML). */
// @inline
function stretched(derivative: v128, memory: usize, keep: usize, gain: usize): v128 {
  const past = f32x4.mul(v128.load(keep), v128.load(memory));
  const sum = f32x4.add(past, f32x4.mul(v128.load(gain), derivative));
  v128.store(memory, sum);
  return f32x4.add(derivative, sum);
}

// Below, `zy` is the derivative of the z component along y, times the time step.

function advanceMagnetic(start: usize, record: usize, y: usize, z: usize): void {
  const row = rowBytes;
  const plane = planeBytes;
  const from = clearFrom;
  const clear = clearTo - from;
  const alongY = v128.load(y, H_SLOPE);
  const alongZ = v128.load(z, H_SLOPE);
  let memoryX = load<usize>(record, 4);
  let memoryY = load<usize>(record, 8);
  let memoryZ = load<usize>(record, 12);
  let h = magnetic + start;
  let x = linesX;
  for (let e = electric + start, end = e + row; e < end; e += GROUP, h += GROUP, x += LINE) {
    const ex = v128.load(e);
    const ey = v128.load(e, 16);
    const ez = v128.load(e, 32);
    const alongX = v128.load(x, H_SLOPE);
    let yx = slope(v128.shuffle<f32>(ey, v128.load(e, GROUP + 16), 1, 2, 3, 4), ey, alongX);
    let zx = slope(v128.shuffle<f32>(ez, v128.load(e, GROUP + 32), 1, 2, 3, 4), ez, alongX);
    let xy = slope(v128.load(e + row), ex, alongY);
    let zy = slope(v128.load(e + row, 32), ez, alongY);
    let xz = slope(v128.load(e + plane), ex, alongZ);
    let yz = slope(v128.load(e + plane, 16), ey, alongZ);
    if (x - from >= clear) {
      yx = stretched(yx, memoryX, x + H_KEEP, x + H_GAIN);
      zx = stretched(zx, memoryX + 16, x + H_KEEP, x + H_GAIN);
      memoryX += MEMORY;
    }
    if (memoryY) {
      xy = stretched(xy, memoryY, y + H_KEEP, y + H_GAIN);
      zy = stretched(zy, memoryY + 16, y + H_KEEP, y + H_GAIN);
      memoryY += MEMORY;
    }
    if (memoryZ) {
      xz = stretched(xz, memoryZ, z + H_KEEP, z + H_GAIN);
      yz = stretched(yz, memoryZ + 16, z + H_KEEP, z + H_GAIN);
      memoryZ += MEMORY;
    }
    v128.store(h, f32x4.sub(v128.load(h), f32x4.sub(zy, yz)));
    v128.store(h, f32x4.sub(v128.load(h, 16), f32x4.sub(xz, zx)), 16);
    v128.store(h, f32x4.sub(v128.load(h, 32), f32x4.sub(yx, xy)), 32);
  }
}

function advanceElectric(start: usize, record: usize, y: usize, z: usize): void {
  const row = rowBytes;
  const plane = planeBytes;
  const from = clearFrom;
  const clear = clearTo - from;
  const alongY = v128.load(y, E_SLOPE);
  const alongZ = v128.load(z, E_SLOPE);
  let inverse = load<usize>(record);
  let memoryX = load<usize>(record, 4);
  let memoryY = load<usize>(record, 8);
  let memoryZ = load<usize>(record, 12);
  let e = electric + start;
  let x = linesX;
  let lastY = f32x4.splat(0);
  let lastZ = lastY;
  for (let h = magnetic + start, end = h + row; h < end; h += GROUP, e += GROUP, x += LINE) {
    const hx = v128.load(h);
    const hy = v128.load(h, 16);
    const hz = v128.load(h, 32);
    const alongX = v128.load(x, E_SLOPE);
    let yx = slope(hy, v128.shuffle<f32>(lastY, hy, 3, 4, 5, 6), alongX);
    let zx = slope(hz, v128.shuffle<f32>(lastZ, hz, 3, 4, 5, 6), alongX);
    let xy = slope(hx, v128.load(h - row), alongY);
    let zy = slope(hz, v128.load(h - row, 32), alongY);
    let xz = slope(hx, v128.load(h - plane), alongZ);
    let yz = slope(hy, v128.load(h - plane, 16), alongZ);
    lastY = hy;
    lastZ = hz;
    if (x - from >= clear) {
      yx = stretched(yx, memoryX + 32, x + E_KEEP, x + E_GAIN);
      zx = stretched(zx, memoryX + 48, x + E_KEEP, x + E_GAIN);
      memoryX += MEMORY;
    }
    if (memoryY) {
      xy = stretched(xy, memoryY + 32, y + E_KEEP, y + E_GAIN);
      zy = stretched(zy, memoryY + 48, y + E_KEEP, y + E_GAIN);
      memoryY += MEMORY;
    }
    if (memoryZ) {
      xz = stretched(xz, memoryZ + 32, z + E_KEEP, z + E_GAIN);
      yz = stretched(yz, memoryZ + 48, z + E_KEEP, z + E_GAIN);
      memoryZ += MEMORY;
    }
    v128.store(e, f32x4.add(v128.load(e), slope(zy, yz, v128.load(inverse))));
    v128.store(e, f32x4.add(v128.load(e, 16), slope(xz, zx, v128.load(inverse, 16))), 16);
    v128.store(e, f32x4.add(v128.load(e, 32), slope(yx, xy, v128.load(inverse, 32))), 32);
    inverse += GROUP;
  }
}

/** Every pole must see the old field, so all the currents are advanced before any acts on it. */
function advancePoles(first: usize, end: usize): void {
  for (let run = first; run < end; run = load<usize>(run, 8)) {
    const keep = v128.load32_splat(run, 12);
    const drive = v128.load32_splat(run, 16);
    const restore = v128.load32_splat(run, 20);
    let e = load<usize>(run);
    for (let at = run + RUN_HEADER, last = load<usize>(run, 8); at < last; at += GROUP, e += GROUP) {
      const polarisation = v128.load(at, 32);
      const pushed = f32x4.mul(f32x4.mul(drive, v128.load(at)), v128.load(e));
      const force = f32x4.sub(pushed, f32x4.mul(restore, polarisation));
      const current = f32x4.add(f32x4.mul(keep, v128.load(at, 16)), force);
      v128.store(at, current, 16);
      v128.store(at, f32x4.add(polarisation, current), 32);
    }
  }
  for (let run = first; run < end; run = load<usize>(run, 8)) {
    let e = load<usize>(run);
    let inverse = load<usize>(run, 4);
    for (let at = run + RUN_HEADER, last = load<usize>(run, 8); at < last; at += GROUP, e += GROUP) {
      v128.store(e, f32x4.sub(v128.load(e), f32x4.mul(v128.load(inverse), v128.load(at, 16))));
      inverse += GROUP;
    }
  }
}

/** A row of H needs only later rows of E, and a row of E only earlier rows of H, so one sweep does both. */
export function step(): void {
  let start: usize = 0;
  let record = records;
  for (let k: usize = 0; k < planes; k++) {
    for (let j: usize = 0; j < rows; j++, start += rowBytes, record += RECORD) {
      advanceMagnetic(start, record, linesY + j * LINE, linesZ + k * LINE);
      const first = load<usize>(record, 16);
      const end = load<usize>(record, 20);
      if (first < end) advancePoles(first, end);
      advanceElectric(start, record, linesY + j * LINE, linesZ + k * LINE);
    }
  }
}

/** ∫ ε E² + H² dV. */
export function energy(): f64 {
  // Where 1/ε is zero, so is the field.
  const least = f32x4.splat(1e-9);
  let total: f64 = 0;
  let at: usize = 0;
  let record = records;
  for (let k: usize = 0; k < planes; k++) {
    for (let j: usize = 0; j < rows; j++, record += RECORD) {
      let sum = f32x4.splat(0);
      let inverse = load<usize>(record);
      for (let x = linesX, end = at + rowBytes; at < end; x += LINE) {
        let density = f32x4.splat(0);
        for (let part = 0; part < 3; part++, at += 16, inverse += 16) {
          const e = v128.load(electric + at);
          const h = v128.load(magnetic + at);
          const stored = f32x4.div(f32x4.mul(e, e), f32x4.add(v128.load(inverse), least));
          density = f32x4.add(density, f32x4.add(stored, f32x4.mul(h, h)));
        }
        sum = f32x4.add(sum, f32x4.mul(density, v128.load(x, WIDTH)));
      }
      const pairs = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
      const area = load<f32>(linesY + j * LINE, WIDTH) * load<f32>(linesZ + k * LINE, WIDTH);
      total += f64(area * (f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1)));
    }
  }
  return total;
}
