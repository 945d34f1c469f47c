import { applyDevice } from "../components/device-link.ts";
import { applyCrossSection } from "../components/section-settings.ts";
import { type InstanceSettings, isPerMode } from "../components/settings.ts";
import { withSolvedModel } from "../components/solved-model.ts";
import type { Curve, SampledCurve, Scatter } from "../components/types.ts";
import { formatNumber } from "../design/format-number.ts";
import type { Band } from "../design/band.ts";
import { linspace } from "../design/grid.ts";
import { splitWave, waveName } from "../design/names.ts";
import { type Problem, fail, quote, warning } from "../design/problem.ts";
import * as C from "../numerics/complex.ts";
import type { Complex, ComplexArray } from "../numerics/complex.ts";
import { largestSingularValue } from "../numerics/dense.ts";
import { curveAt } from "./curves.ts";
import type { Part } from "./flatten.ts";

/** An S element of one part. A wave is `port × MODE_STRIDE + mode`, or −1 − k for the part's k-th inner wave. */
export interface Element {
  from: number;
  to: number;
  value: Complex;
  curve: Curve | undefined;
  twoWay: boolean;
}

export const MODE_STRIDE = 64;

export interface BandLimit {
  band: Band;
  instance: string[];
  setting?: string;
  /** What sets the limit, such as "its data". */
  source: string;
}

export interface PartModel {
  elements: Element[];
  innerWaves: number;
  limits: BandLimit[];
}

class Collector implements Scatter, PartModel {
  readonly elements: Element[] = [];
  readonly limits: BandLimit[] = [];
  mayAmplify = false;
  private inner?: Map<string, number>;

  /** Warnings are dropped when there is no list for them. */
  constructor(
    private readonly part: Part,
    private readonly settings: InstanceSettings,
    private readonly problems?: Problem[],
  ) {
    const modes = isPerMode(part.component) ? settings.modes : 1;
    for (settings.mode = 0; settings.mode < modes; settings.mode++) part.component.model(settings, this);
  }

  get innerWaves(): number {
    return this.inner?.size ?? 0;
  }

  private wave(name: string): number {
    const { ports } = this.part.component;
    for (let i = 0; i < ports.length; i++) {
      if (ports[i].name !== name) continue;
      const { mode } = this.settings;
      const { modes = Infinity } = ports[i];
      if (mode < (modes === "any" ? 1 : modes)) return i * MODE_STRIDE + mode;
      this.refuse(`has no wave ${quote(waveName(name, mode))}, which its model names.`);
    }
    const { port, mode } = splitWave(name);
    const index = ports.findIndex((candidate) => candidate.name === port);
    if (index >= 0) {
      const modes = ports[index].modes ?? this.settings.modes;
      if (modes !== "any" && mode < modes) return index * MODE_STRIDE + mode;
    }
    if (!name.startsWith("_")) this.refuse(`has no wave ${quote(name)}, which its model names.`);
    this.inner ??= new Map();
    const key = `${name}@${this.settings.mode}`;
    if (!this.inner.has(key)) this.inner.set(key, -1 - this.inner.size);
    return this.inner.get(key)!;
  }

  private add(from: string, to: string, value: Complex, curve: Curve | undefined, twoWay: boolean): void {
    const finite = curve?.kind !== "phase" || Number.isFinite(curve.c1 + curve.c2 + curve.c3);
    if (!finite || !C.isFiniteComplex(value)) {
      this.refuse(`has settings so large that its element ${from}->${to} is not a finite number.`);
    }
    this.elements.push({ from: this.wave(from), to: this.wave(to), value, curve, twoWay });
  }

  both(from: string, to: string, value: Complex, curve?: Curve): void {
    this.add(from, to, value, curve, true);
  }

  oneWay(from: string, to: string, value: Complex, curve?: Curve): void {
    this.add(from, to, value, curve, false);
  }

  limitBand(band: Band, source: string): void {
    this.limits.push({ band, source, instance: this.part.path });
  }

  checkGain(): void {
    this.mayAmplify = true;
  }

  warn(code: string, message: string, setting?: string): void {
    const problem = warning(code, `${quote(this.part.path.join("/"))} ${message}`, {
      instance: this.part.path,
      setting,
    });
    // A model runs once for each mode, and each run may say the same.
    const recent = this.problems?.slice(-MODE_STRIDE);
    if (!recent?.some((earlier) => earlier.message === problem.message)) this.problems?.push(problem);
  }

  refuse(message: string, setting?: string): never {
    return fail("model", `${quote(this.part.path.join("/"))} ${message}`, {
      instance: this.part.path,
      setting,
    });
  }
}

/** With settings that depend on wavelength, the model runs at each frequency. Its elements share those runs. */
function sampleModel(part: Part, settings: InstanceSettings, shape: Element[]): Element[] {
  let sampledAt = new Float64Array(0);
  let samples: ComplexArray[] = [];
  function sample(frequency: Float64Array): void {
    if (frequency.length === sampledAt.length && frequency.every((f, i) => f === sampledAt[i])) return;
    const fresh = shape.map(() => C.complexArray(frequency.length));
    frequency.forEach((f, i) => {
      settings.frequency = f;
      const collector = new Collector(part, settings);
      if (collector.elements.length !== shape.length)
        collector.refuse("gives different elements at each wavelength.");
      collector.elements.forEach(({ value, curve }, k) => {
        ({ re: fresh[k].re[i], im: fresh[k].im[i] } = C.mul(value, curveAt(curve, f)));
      });
    });
    [sampledAt, samples] = [frequency.slice(), fresh];
  }
  return shape.map((element, k) => {
    const fill: SampledCurve["fill"] = (frequency, out) => {
      sample(frequency);
      out.re.set(samples[k].re);
      out.im.set(samples[k].im);
    };
    return { ...element, value: C.ONE, curve: { kind: "sampled", fill } };
  });
}

/** Gain below this is taken for rounding in the user's figures. */
const PASSIVE_GAIN = 1 + 1e-6;

/** Whether g² − AᴴA has Cholesky factors, so that A's gain is below g. It is far quicker than finding the gain. */
function isPassive(a: ComplexArray, n: number): boolean {
  const { re, im } = C.complexArray(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sumRe = i === j ? PASSIVE_GAIN ** 2 : 0;
      let sumIm = 0;
      for (let row = 0; row < n * n; row += n) {
        sumRe -= a.re[row + i] * a.re[row + j] + a.im[row + i] * a.im[row + j];
        sumIm -= a.re[row + i] * a.im[row + j] - a.im[row + i] * a.re[row + j];
      }
      for (let k = 0; k < j; k++) {
        sumRe -= re[i * n + k] * re[j * n + k] + im[i * n + k] * im[j * n + k];
        sumIm -= im[i * n + k] * re[j * n + k] - re[i * n + k] * im[j * n + k];
      }
      if (i === j && !(sumRe > 0)) return false;
      re[i * n + j] = i === j ? Math.sqrt(sumRe) : sumRe / re[j * n + j];
      im[i * n + j] = i === j ? 0 : sumIm / re[j * n + j];
    }
  }
  return true;
}

/** The most that the elements multiply a field by, at a few frequencies across the band, or 0 if they are passive. */
function largestGain(elements: Element[], { low, high }: Band): number {
  const index = new Map<number, number>();
  for (const { from, to } of elements)
    for (const wave of [from, to]) index.set(wave, index.get(wave) ?? index.size);
  const n = index.size;
  const sampled = elements.some(({ curve }) => curve?.kind === "sampled");
  const varies = elements.some(({ curve }) => curve !== elements[0].curve);
  let largest = 0;
  for (const frequency of linspace(low, high, sampled ? 33 : varies ? 3 : 1)) {
    const matrix = C.complexArray(n * n);
    for (const { from, to, value, curve, twoWay } of elements) {
      const [i, j, { re, im }] = [index.get(to)!, index.get(from)!, C.mul(value, curveAt(curve, frequency))];
      for (const at of twoWay && i !== j ? [i * n + j, j * n + i] : [i * n + j]) {
        matrix.re[at] += re;
        matrix.im[at] += im;
      }
    }
    if (!isPassive(matrix, n)) largest = Math.max(largest, largestSingularValue(matrix, n));
  }
  return largest;
}

/** Runs a part's model. Throws a `DesignError` when the model refuses its settings. */
export function modelPart(
  part: Part,
  settings: InstanceSettings,
  band: Band,
  problems: Problem[],
): PartModel {
  applyDevice(part, settings, problems, true);
  const solved = applyCrossSection(part, settings, band, problems);
  const collector = new Collector(withSolvedModel(part, settings), settings, problems);
  const { limits, innerWaves } = collector;
  for (const { setting, band: covered } of settings.tableBands) {
    limits.push({ band: covered, instance: part.path, setting, source: `the table for ${setting}` });
  }
  if (solved) collector.limitBand(solved, "the solve of its cross-section");
  const elements = settings.dispersive ? sampleModel(part, settings, collector.elements) : collector.elements;

  if ((collector.mayAmplify || settings.dispersive) && innerWaves === 0 && elements.length > 0) {
    const low = limits.reduce((edge, limit) => Math.max(edge, limit.band.low), band.low);
    const high = limits.reduce((edge, limit) => Math.min(edge, limit.band.high), band.high);
    const gain = low <= high ? largestGain(elements, { low, high }) : 0;
    if (gain > PASSIVE_GAIN) {
      const decibels = formatNumber(20 * Math.log10(gain), 3);
      collector.warn(
        "gain",
        `can give out up to ${decibels} dB more power than it takes in, which no passive part does.`,
      );
    }
  }
  return { elements, innerWaves, limits };
}
