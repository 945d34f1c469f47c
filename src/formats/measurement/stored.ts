import { linspace } from "../../design/grid.ts";
import { LIMITS, formatCount } from "../../design/limits.ts";
import { MEASUREMENT_LIMITS, type StoredMeasurement } from "../../design/measurement-schema.ts";
import { freeName, own } from "../../design/names.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import { extent } from "../../numerics/order.ts";
import type { Channel, Measurement } from "./types.ts";

/** Packed values are whole numbers of these steps: 1 fm, and 0.0001 dB. */
const STEPS_PER_MICROMETRE = 1e9;
const STEPS_PER_DECIBEL = 1e4;

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const MISSING = ".";

/** Each value's step from the one before, as a base 64 VLQ: five bits a digit, lowest first, the sign in bit 0. */
function pack(values: Float64Array, steps: number): string {
  let previous = 0;
  return Array.from(values, (value) => {
    if (Number.isNaN(value)) return MISSING;
    const change = Math.round(value * steps) - previous;
    previous += change;
    let digits = "";
    let rest = 2 * Math.abs(change) + Number(change < 0);
    for (; rest >= 32; rest = Math.floor(rest / 32)) digits += DIGITS[32 + (rest % 32)];
    return digits + DIGITS[rest];
  }).join("");
}

function unpack(packed: string | (number | null)[], steps: number): Float64Array {
  if (typeof packed !== "string") return Float64Array.from(packed, (value) => value ?? NaN);
  const values: number[] = [];
  let [total, code, weight] = [0, 0, 1];
  for (let i = 0; i < packed.length && values.length <= LIMITS.points; i++) {
    const digit = DIGITS.indexOf(packed[i]);
    if (digit < 0) values.push(NaN);
    else code += (digit % 32) * weight;
    weight *= 32;
    if (digit >= 32) continue;
    if (digit >= 0) values.push((total += code % 2 ? (1 - code) / 2 : code / 2) / steps);
    [code, weight] = [0, 1];
  }
  return Float64Array.from(values);
}

function inRisingOrder({ wavelength, channels }: Measurement): Measurement {
  if (wavelength.every((value, i) => i === 0 || value >= wavelength[i - 1])) return { wavelength, channels };
  const order = Array.from(wavelength.keys()).sort((a, b) => wavelength[a] - wavelength[b]);
  const sorted = (values: Float64Array): Float64Array => Float64Array.from(order, (i) => values[i]);
  return {
    wavelength: sorted(wavelength),
    channels: channels.map(({ name, power }) => ({ name, power: sorted(power) })),
  };
}

/** A channel whose peak is this far under the strongest one's, in dB, is taken for stray light. */
const STRAY_LIGHT = 12;

export function litChannels(channels: Channel[]): Channel[] {
  const peaks = channels.map(({ power }) => extent(power).high);
  const brightest = Math.max(...peaks);
  return channels.filter((_, k) => peaks[k] > brightest - STRAY_LIGHT);
}

/** The form in which a measurement travels in a design. `source` is the name of its file. */
export function storeMeasurement(measurement: Measurement, source?: string): StoredMeasurement {
  const { wavelength, channels } = inRisingOrder(measurement);
  const points = wavelength.length;
  const [start, stop] = [wavelength[0], wavelength[points - 1]].map(
    (value) => Math.round(value * STEPS_PER_MICROMETRE) / STEPS_PER_MICROMETRE,
  );
  const isEven = linspace(start, stop, points).every(
    (value, i) => Math.abs(value - wavelength[i]) * STEPS_PER_MICROMETRE < 1,
  );
  return {
    ...(source === undefined ? {} : { source }),
    wavelength: isEven ? { start, stop, points } : pack(wavelength, STEPS_PER_MICROMETRE),
    channels: channels.map(({ name, power }) => ({ name, power_db: pack(power, STEPS_PER_DECIBEL) })),
  };
}

/** A file's name without its folder and extension, numbered if the design has a measurement of that name. */
export function measurementNameFor(design: Design, fileName: string): string {
  const stem = fileName
    .replace(/^.*[\\/]/s, "")
    .replace(/\.\w{1,4}$/, "")
    .slice(0, LIMITS.nameLength - 10);
  return freeName(
    stem || "measurement",
    (name) => name === "__proto__" || own(design.measurements, name) !== undefined,
  );
}

/** A design's measurement, in order of rising wavelength. Throws a `DesignError` when it is absent or damaged. */
export function loadMeasurement({ measurements }: Pick<Design, "measurements">, name: string): Measurement {
  const stored = own(measurements, name);
  if (!stored) {
    fail(
      "no-measurement",
      `The design has no measurement ${quote(name)}.${suggest(name, Object.keys(measurements ?? {}))}`,
    );
  }
  const damaged = (cause: string): never => fail("bad-measurement", `Measurement ${quote(name)} ${cause}.`);
  const grid = stored.wavelength;
  const wavelength =
    typeof grid === "string" || Array.isArray(grid)
      ? unpack(grid, STEPS_PER_MICROMETRE)
      : linspace(grid.start, grid.stop, grid.points);
  if (wavelength.length < 2 || !wavelength.every((value) => value > 0 && value < Infinity)) {
    damaged("needs two or more wavelengths, all above zero");
  }
  if (
    wavelength.length > LIMITS.points ||
    wavelength.length * stored.channels.length > MEASUREMENT_LIMITS.values
  ) {
    damaged(
      `passes the limit of ${formatCount(LIMITS.points)} points or ${formatCount(MEASUREMENT_LIMITS.values)} values`,
    );
  }
  const channels = stored.channels.map((channel) => {
    const power = unpack(channel.power_db, STEPS_PER_DECIBEL);
    if (power.length !== wavelength.length) {
      damaged(
        `has ${formatCount(wavelength.length)} wavelengths, but ${formatCount(power.length)} values in ${quote(channel.name)}`,
      );
    }
    if (power.some((value) => Math.abs(value) > MEASUREMENT_LIMITS.decibels)) {
      damaged(`has a value in ${quote(channel.name)} that is not a level in dB`);
    }
    return { name: channel.name, power };
  });
  return inRisingOrder({ wavelength, channels });
}
