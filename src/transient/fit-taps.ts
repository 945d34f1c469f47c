import * as C from "../numerics/complex.ts";
import type { Complex, ComplexArray } from "../numerics/complex.ts";
import { fft, inverseFft, transformAt } from "../numerics/fft.ts";
import { clamp } from "../numerics/real.ts";

/** A response against the offset from the carrier, in cycles a step. A delay of d steps is exp(+2πi·offset·d). */
export interface Target {
  at(offsets: Float64Array): ComplexArray;
  /** The offsets between which it is known. They hold 0. */
  known: readonly [number, number];
  /** Half the span over which its group delay is taken. */
  nudge?: number;
  /** What errors are measured against, when that is not its own peak. */
  scale?: number;
}

/** The band in which a fit must hold, either side of the carrier, in cycles a step. */
export const FIT_BAND = 1 / 8;
/** The largest error in the band at which a fit stops, as a share of the response's peak. */
const TOLERANCE = 5e-4;

export const valueOf = ({ re, im }: ComplexArray, k: number): Complex => C.complex(re[k], im[k]);
export const bandOf = ({ known }: Target): [number, number] => [
  Math.max(known[0], -FIT_BAND),
  Math.min(known[1], FIT_BAND),
];

/** Uneven, so that no echo can hide between them. */
function spotsOf(target: Target): Float64Array {
  const [low, high] = bandOf(target);
  return Float64Array.from({ length: 48 }, (_, k) =>
    k < 2 ? [low, high][k] : low + (high - low) * ((k * k * Math.SQRT2) % 1),
  );
}

/** The group delay in steps over some offsets, weighted by power. */
function meanDelay(target: Target, offsets: Float64Array): number {
  const { nudge = 1e-8 } = target;
  const [below, above] = [-nudge, nudge].map((shift) => target.at(offsets.map((offset) => offset + shift)));
  const turn = offsets.reduce<Complex>(
    (sum, _, k) => C.add(sum, C.mul(valueOf(above, k), C.conj(valueOf(below, k)))),
    C.ZERO,
  );
  return C.arg(turn) / (4 * Math.PI * nudge);
}

/** How well a plain delay, exact at the carrier, would do. `close` says whether that is well enough. */
export function fitDelay(target: Target, steps: number): { value: Complex; error: number; close: boolean } {
  const [value, spots] = [valueOf(target.at(Float64Array.of(0)), 0), spotsOf(target)];
  const wanted = target.at(spots);
  const miss = spots.reduce(
    (most, offset, k) =>
      Math.max(
        most,
        C.abs(C.sub(valueOf(wanted, k), C.mul(value, C.polar(1, 2 * Math.PI * offset * steps)))),
      ),
    0,
  );
  const error = miss === 0 ? 0 : miss / C.abs(value);
  return { value, error, close: error <= TOLERANCE };
}

export interface TapFit {
  lag: number;
  taps: ComplexArray;
  /** The largest in the band, as a share of the response's peak there. */
  error: number;
  /** The most by which its gain passes 1 or the response's own peak, at any frequency, as a factor. */
  excess: number;
  /** More taps would not do better. */
  isFinal?: boolean;
}

export interface TapLimits {
  most: number;
  leastLag: number;
  /** In a loop, gain outside the band would grow. */
  looped: boolean;
}

/** The target on an even grid in the FFT's order, less a delay of `shift` steps, and faded out beyond the band. */
interface Samples {
  size: number;
  values: Float64Array;
  inBand: Uint8Array;
  peak: number;
}

function sample(target: Target, size: number, shift: number): Samples {
  const [low, high] = bandOf(target);
  const offsets = Float64Array.from({ length: size }, (_, k) => (k < size / 2 ? k : k - size) / size);
  const held = offsets.map((offset) => clamp(offset, target.known[0], target.known[1]));
  const raw = target.at(held);
  const values = new Float64Array(2 * size);
  let peak = 0;
  offsets.forEach((offset, k) => {
    const fade = Math.cos((Math.PI / 2) * clamp(4 * Math.abs(offset) - 1, 0, 1)) ** 2;
    const { re, im } = C.mul(valueOf(raw, k), C.polar(fade, -2 * Math.PI * held[k] * shift));
    values[2 * k] = re;
    values[2 * k + 1] = im;
    peak = Math.max(peak, Math.sqrt(re * re + im * im));
  });
  // One point beyond each edge counts too, so that the grid covers the whole band.
  const inBand = Uint8Array.from(offsets, (offset) =>
    Number(offset > low - 1 / size && offset < high + 1 / size),
  );
  return { size, values, inBand, peak };
}

/** Solves the Hermitian Toeplitz system Σ r[m − n] h[n] = b[m] by Levinson's recursion, and yields h at each power of two. */
function* levinson(r: Float64Array, b: (m: number) => Complex, most: number): Generator<ComplexArray> {
  const [a, h] = [C.complexArray(most), C.complexArray(most)];
  a.re[0] = 1;
  let energy = r[0];
  for (let m = 0; m < most; m++) {
    let [dx, dy, ex, ey] = [0, 0, 0, 0];
    for (let n = 0, at = 2 * m; n < m; n++, at -= 2) {
      dx += r[at] * a.re[n] - r[at + 1] * a.im[n];
      dy += r[at] * a.im[n] + r[at + 1] * a.re[n];
      ex += r[at] * h.re[n] - r[at + 1] * h.im[n];
      ey += r[at] * h.im[n] + r[at + 1] * h.re[n];
    }
    const [kx, ky] = [-dx / energy, -dy / energy];
    for (let i = 0, j = m; i <= j && m > 0; i++, j--) {
      const px = a.re[i];
      const py = a.im[i];
      const qx = a.re[j];
      const qy = a.im[j];
      a.re[i] = px + kx * qx + ky * qy;
      a.im[i] = py + ky * qx - kx * qy;
      a.re[j] = qx + kx * px + ky * py;
      a.im[j] = qy + ky * px - kx * py;
    }
    energy *= 1 - kx * kx - ky * ky;
    const [gx, gy] = [(b(m).re - ex) / energy, (b(m).im - ey) / energy];
    for (let n = 0; n <= m; n++) {
      h.re[n] += gx * a.re[m - n] + gy * a.im[m - n];
      h.im[n] += gy * a.re[m - n] - gx * a.im[m - n];
    }
    if ((m & (m + 1)) === 0 || m + 1 === most) yield { re: h.re.slice(0, m + 1), im: h.im.slice(0, m + 1) };
  }
}

export const delayedAt = (taps: ComplexArray, lag: number, offset: number): Complex =>
  C.mul(transformAt(taps, 2 * Math.PI * offset), C.polar(1, 2 * Math.PI * offset * lag));

/** Fits by least squares on one grid. Beyond the band the error counts only by `slack`. */
class GridFit {
  private readonly samples: Samples;
  private readonly spots: Float64Array;
  private readonly atSpots: ComplexArray;
  private readonly atCarrier: Complex;
  private readonly lag: number;

  constructor(
    private readonly target: Target,
    size: number,
    private readonly shift: number,
    private readonly limits: TapLimits,
  ) {
    this.samples = sample(target, size, shift);
    this.spots = spotsOf(target);
    this.atSpots = target.at(this.spots);
    this.atCarrier = valueOf(target.at(Float64Array.of(0)), 0);
    this.lag = Math.max(limits.leastLag, shift + this.firstArrival());
  }

  /** Where the response of the band alone starts, in steps from `shift`. */
  private firstArrival(): number {
    const { size, values } = this.samples;
    const narrowed = values.map(
      (value, at) => value * Math.exp(-((Math.min(at >> 1, size - (at >> 1)) / size / 0.14) ** 2)),
    );
    const response = fft(narrowed);
    const sizeAt = (n: number): number =>
      Math.hypot(response[2 * (n & (size - 1))], response[2 * (n & (size - 1)) + 1]);
    let largest = 0;
    for (let n = 0; n < size; n++) largest = Math.max(largest, sizeAt(n));
    let first = Math.max(-size / 2, -this.shift);
    while (first < size / 2 && sizeAt(first) < 1e-4 * largest) first++;
    return first;
  }

  /** Whether the grid is fine enough to tell the response between its points. */
  resolves(): boolean {
    const { size, values, peak } = this.samples;
    const response = fft(values);
    const part = (k: number): Float64Array =>
      Float64Array.from({ length: size }, (_, n) => response[2 * ((n + size / 2) % size) + k] / size);
    const taps = { re: part(0), im: part(1) };
    const missAt = (offset: number, k: number): number =>
      C.abs(C.sub(delayedAt(taps, this.shift - size / 2, offset), valueOf(this.atSpots, k)));
    return this.spots.every((offset, k) => missAt(offset, k) < 10 * TOLERANCE * peak);
  }

  *fits(slack: number): Generator<TapFit> {
    const { size, values, inBand } = this.samples;
    const weightAt = (at: number): number => (inBand[at >> 1] ? 1 : slack);
    const r = fft(values.map((_, at) => (at % 2 === 0 ? weightAt(at) : 0)));
    const b = fft(values.map((value, at) => value * weightAt(at)));
    const known = (m: number): Complex => {
      const at = 2 * ((m + this.lag - this.shift) & (size - 1));
      return C.complex(b[at], b[at + 1]);
    };
    for (const taps of levinson(r, known, Math.min(this.limits.most, size / 4))) yield this.judge(taps);
  }

  private judge(taps: ComplexArray): TapFit {
    const { size, values, inBand, peak } = this.samples;
    const { length } = taps.re;
    const responseAt = (offset: number): Complex => delayedAt(taps, this.lag, offset);
    // What is missing at the carrier is spread over the taps, so that a steady state is exact.
    const missing = C.scale(C.sub(this.atCarrier, responseAt(0)), 1 / length);
    const padded = new Float64Array(2 * size);
    for (let n = 0; n < length; n++) {
      const at = 2 * ((n + this.lag - this.shift) & (size - 1));
      padded[at] = size * (taps.re[n] += missing.re);
      padded[at + 1] = size * (taps.im[n] += missing.im);
    }
    const fitted = inverseFft(padded);
    let [miss, gain, scale] = [0, 0, this.target.scale ?? 0];
    for (let at = 0; at < 2 * size; at += 2) {
      gain = Math.max(gain, fitted[at] ** 2 + fitted[at + 1] ** 2);
      if (!inBand[at >> 1]) continue;
      miss = Math.max(
        miss,
        Math.sqrt((fitted[at] - values[at]) ** 2 + (fitted[at + 1] - values[at + 1]) ** 2),
      );
      scale = Math.max(scale, Math.sqrt(values[at] ** 2 + values[at + 1] ** 2));
    }
    this.spots.forEach(
      (offset, k) => (miss = Math.max(miss, C.abs(C.sub(responseAt(offset), valueOf(this.atSpots, k))))),
    );
    return {
      lag: this.lag,
      taps,
      error: miss === 0 ? 0 : miss / scale,
      excess: Math.sqrt(gain) / Math.max(1, peak),
    };
  }
}

const SLACKS = [1e-7, 1e-5, 1e-3, 1];

/** The shortest causal FIR filter that follows a response over the band, or the best within the limits. */
export function fitTaps(target: Target, limits: TapLimits): TapFit {
  const shift = Math.max(0, Math.round(meanDelay(target, spotsOf(target))));
  const allowed = limits.looped ? 1 + TOLERANCE : 2;
  // Gain beyond what is allowed counts as error, and a longer filter must be clearly better.
  const cost = ({ error, excess }: TapFit): number => error + 10 * Math.max(0, excess - allowed);
  let best: TapFit | undefined;
  for (let size = 256, resolved = false; ; size *= 4) {
    const grid = new GridFit(target, size, shift, limits);
    const before = best ? cost(best) : Infinity;
    for (const slack of SLACKS) {
      let tame = true;
      for (const fit of grid.fits(slack)) {
        if (cost(fit) <= TOLERANCE) return fit;
        if (!best || cost(fit) < 0.9 * cost(best)) best = fit;
        tame = fit.excess <= allowed;
      }
      if (tame) break;
    }
    // An error that more taps do not lessen, though they hold the whole response, comes of its not being causal.
    if (resolved && cost(best!) > 0.7 * before) return { ...best!, isFinal: true };
    if (size / 4 >= limits.most || (before < 0.02 && cost(best!) > 0.7 * before)) return best!;
    resolved = grid.resolves();
  }
}
