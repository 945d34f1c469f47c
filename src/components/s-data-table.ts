import { type PhaseConvention, S_DATA_LIMITS } from "../design/data-terms.ts";
import type { DataPort, StoredSData } from "../design/data-schema.ts";
import { formatCount } from "../design/limits.ts";
import { elementName, waveName } from "../design/names.ts";
import { fail, quote } from "../design/problem.ts";
import { fromBase64, toBase64 } from "../numerics/base64.ts";
import { type ComplexArray, complexArray } from "../numerics/complex.ts";
import { largestSingularValue } from "../numerics/dense.ts";

export interface SElement {
  /** A wave, "port@mode". */
  from: string;
  to: string;
  values: ComplexArray;
  /** dφ/dω in s, where the source tells more than the complex values can. */
  delay?: number;
}

/** S parameters at a list of frequencies. An absent element is zero. */
export interface SData {
  ports: DataPort[];
  /** By mode number. Empty text where the source gives none. */
  modeLabels: string[];
  /** In Hz. */
  frequency: Float64Array;
  elements: SElement[];
  /** Of the values as they stand here. */
  convention: PhaseConvention;
}

/** Port by port, and within a port mode by mode. */
export const wavesOf = (ports: readonly DataPort[]): string[] =>
  ports.flatMap(({ name, modes }) => Array.from({ length: modes }, (_, mode) => waveName(name, mode)));

/** The names of the ports on the left of the symbol: those that say so, or else the first half. */
export function leftPorts(ports: readonly DataPort[]): string[] {
  const left = ports.every(({ side }) => side)
    ? ports.filter(({ side }) => side === "left" || side === "top")
    : ports.slice(0, Math.max(1, Math.floor(ports.length / 2)));
  return left.map(({ name }) => name);
}

function encodeFloats(parts: Float64Array[], size: 4 | 8): string {
  const bytes = new Uint8Array(size * parts.reduce((sum, { length }) => sum + length, 0));
  const view = new DataView(bytes.buffer);
  let at = 0;
  for (const part of parts) {
    for (const value of part) {
      // Adding zero drops the sign of −0, so that equal values have equal text.
      if (size === 4) view.setFloat32(at, Math.fround(value) + 0, true);
      else view.setFloat64(at, value, true);
      at += size;
    }
  }
  return toBase64(bytes.subarray(0, at));
}

const damaged = (reason: string): never => fail("bad-data", reason);

function decodeFloats(text: string, size: 4 | 8, what: string): Float64Array {
  const bytes = fromBase64(text) ?? damaged(`${what} are not base64`);
  if (bytes.length % size !== 0) damaged(`${what} are cut short`);
  const view = new DataView(bytes.buffer);
  const values = new Float64Array(bytes.length / size);
  for (let i = 0; i < values.length; i++) {
    values[i] = size === 4 ? view.getFloat32(4 * i, true) : view.getFloat64(8 * i, true);
    if (!Number.isFinite(values[i])) damaged(`${what} are not all finite numbers`);
  }
  return values;
}

const isZero = ({ re, im }: ComplexArray): boolean => re.every((x, i) => x === 0 && im[i] === 0);

/** The form in which data travels in a design. Its frequencies must rise. */
export function packSData(data: SData, source?: string): StoredSData {
  const packed = new Map<string, StoredSData["elements"][number]>();
  for (const { from, to, values, delay } of data.elements) {
    if (isZero(values)) continue;
    const text = encodeFloats([values.re, values.im], 4);
    const reverse = packed.get(elementName(to, from));
    if (reverse?.values === text && reverse.delay === delay) reverse.both = true;
    else packed.set(elementName(from, to), { from, to, ...(delay ? { delay } : {}), values: text });
  }
  return {
    ...(source === undefined ? {} : { source }),
    ports: data.ports,
    ...(data.modeLabels.some(Boolean) ? { mode_labels: data.modeLabels } : {}),
    convention: data.convention,
    frequency: encodeFloats([data.frequency], 8),
    elements: [...packed.values()],
  };
}

/**
 * The two elements of a reciprocal pair share one `values`. Damaged data throws a `DesignError` whose
 * message is a clause, for the caller to put in a sentence that names the entry.
 */
export function unpackSData(stored: StoredSData): SData {
  const { ports, convention } = stored;
  const frequency = decodeFloats(stored.frequency, 8, "the frequencies");
  const points = frequency.length;
  if (points === 0 || frequency.some((f, i) => (i === 0 ? f < 0 : f <= frequency[i - 1]))) {
    damaged("the frequencies must rise, from zero or above");
  }
  const waves = new Set(wavesOf(ports));
  if (new Set(ports.map(({ name }) => name)).size < ports.length) damaged("two ports have the same name");
  if (waves.size > S_DATA_LIMITS.waves) damaged(`it has more than ${S_DATA_LIMITS.waves} waves`);
  if (points * stored.elements.length > S_DATA_LIMITS.values) {
    damaged(`it has more than ${formatCount(S_DATA_LIMITS.values)} values`);
  }
  const elements = new Map<string, SElement>();
  const add = (element: SElement): void => {
    const name = elementName(element.from, element.to);
    if (elements.has(name)) damaged(`${quote(name)} is given twice`);
    elements.set(name, element);
  };
  for (const { from, to, both, delay, values: text } of stored.elements) {
    for (const wave of [from, to]) if (!waves.has(wave)) damaged(`its ports have no wave ${quote(wave)}`);
    const what = `the values of ${quote(elementName(from, to))}`;
    const floats = decodeFloats(text, 4, what);
    if (floats.length !== 2 * points) damaged(`${what} are not one for each frequency`);
    if (Math.abs(delay ?? 0) > 1) damaged(`the delay of ${quote(elementName(from, to))} is over a second`);
    const values = { re: floats.subarray(0, points), im: floats.subarray(points) };
    add({ from, to, values, delay });
    if (both && from !== to) add({ from: to, to: from, values, delay });
  }
  return {
    ports,
    modeLabels: stored.mode_labels ?? [],
    frequency,
    elements: [...elements.values()],
    convention,
  };
}

/**
 * The largest field gain for any input, which is the top singular value. Only the points where Gershgorin's
 * bound on SᴴS leaves room for a new maximum are decomposed, and no more than `budget` operations allow.
 */
export function peakGain(
  { ports, frequency, elements }: SData,
  budget: number,
): { gain: number; frequency: number } {
  const index = new Map(wavesOf(ports).map((wave, i) => [wave, i]));
  const n = index.size;
  const cells = elements.map(({ from, to }) => index.get(to)! * n + index.get(from)!);
  const matrix = complexArray(n * n);
  const load = (point: number): ComplexArray => {
    elements.forEach(({ values }, k) => {
      matrix.re[cells[k]] = values.re[point];
      matrix.im[cells[k]] = values.im[point];
    });
    return matrix;
  };
  const stride = Math.ceil((frequency.length * n ** 3) / budget);
  const candidates = Array.from({ length: Math.ceil(frequency.length / stride) }, (_, i) => ({
    point: i * stride,
    bound: gainBound(load(i * stride), n),
  })).sort((a, b) => b.bound - a.bound);
  let peak = { gain: 0, frequency: frequency[0] };
  for (const { point, bound } of candidates.slice(0, Math.ceil(budget / (36 * n ** 3)))) {
    if (bound <= peak.gain * (1 + 1e-9)) break;
    const gain = largestSingularValue(load(point), n);
    if (gain > peak.gain) peak = { gain, frequency: frequency[point] };
  }
  return peak;
}

function gainBound({ re, im }: ComplexArray, n: number): number {
  let largest = 0;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) {
      let [x, y] = [0, 0];
      for (let k = 0; k < n * n; k += n) {
        x += re[k + i] * re[k + j] + im[k + i] * im[k + j];
        y += re[k + i] * im[k + j] - im[k + i] * re[k + j];
      }
      sum += Math.sqrt(x * x + y * y);
    }
    largest = Math.max(largest, sum);
  }
  return Math.sqrt(largest);
}
