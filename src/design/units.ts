/** Powers of length, time, voltage, current, temperature, decibels and angle. */
export type Dimensions = readonly number[];

interface Unit {
  /** The size of the unit in µm, s, V, A, K, dB and rad, as mantissa × 10^exponent to keep decimals exact. */
  mantissa: number;
  exponent: number;
  dimensions: Dimensions;
}

const BASE_NAMES = ["µm", "s", "V", "A", "K", "dB", "rad"];

const dimensionsOf = (powers: Record<string, number>): Dimensions =>
  BASE_NAMES.map((name) => powers[name] ?? 0);

export const DIMENSIONLESS = dimensionsOf({});
export const LENGTH = dimensionsOf({ µm: 1 });
export const ANGLE = dimensionsOf({ rad: 1 });

export const PREFIXES: Readonly<Record<string, number>> = {
  f: -15,
  p: -12,
  n: -9,
  u: -6,
  µ: -6,
  μ: -6,
  m: -3,
  k: 3,
  M: 6,
  G: 9,
  T: 12,
};

const UNITS = new Map<string, Unit>();

function define(names: string[], powers: Record<string, number>, exponent = 0, mantissa = 1): void {
  for (const name of names) UNITS.set(name, { mantissa, exponent, dimensions: dimensionsOf(powers) });
}

function defineWithPrefixes(names: string[], powers: Record<string, number>, exponent = 0): void {
  define(names, powers, exponent);
  for (const [prefix, power] of Object.entries(PREFIXES)) {
    define(
      names.map((name) => prefix + name),
      powers,
      exponent + power,
    );
  }
}

defineWithPrefixes(["m"], { µm: 1 }, 6);
defineWithPrefixes(["s"], { s: 1 });
defineWithPrefixes(["Hz"], { s: -1 });
defineWithPrefixes(["V"], { V: 1 });
defineWithPrefixes(["A"], { A: 1 });
defineWithPrefixes(["W"], { V: 1, A: 1 });
defineWithPrefixes(["\u03A9", "\u2126", "ohm", "Ohm"], { V: 1, A: -1 });
defineWithPrefixes(["S"], { A: 1, V: -1 });
defineWithPrefixes(["F"], { A: 1, s: 1, V: -1 });
defineWithPrefixes(["H"], { V: 1, s: 1, A: -1 });
define(["cm"], { µm: 1 }, 4);
define(["K", "°C", "degC"], { K: 1 });
define(["mK"], { K: 1 }, -3);
define(["dB"], { dB: 1 });
define(["rad"], { rad: 1 });
define(["mrad"], { rad: 1 }, -3);
define(["deg", "°"], { rad: 1 }, 0, Math.PI / 180);
define(["%"], {}, -2);
define(["ppm"], {}, -6);

export const findUnit = (name: string): Unit | undefined => UNITS.get(name);
export const unitNames = (): string[] => [...UNITS.keys()];
export const isCelsius = (name: string): boolean => name === "°C" || name === "degC";
export const ZERO_CELSIUS = 273.15;

/** Division by an exact power of ten makes "1550 nm" the same double as 1.55. */
export const timesPowerOfTen = (value: number, exponent: number): number =>
  exponent < 0 ? value / 10 ** -exponent : value * 10 ** exponent;

export const sameDimensions = (a: Dimensions, b: Dimensions): boolean =>
  a.every((power, i) => Math.abs(power - b[i]) < 1e-9);

export const combineDimensions = (a: Dimensions, b: Dimensions, powerOfB: number): Dimensions =>
  a.map((power, i) => power + b[i] * powerOfB);

export function describeDimensions(dimensions: Dimensions): string {
  if (sameDimensions(dimensions, dimensionsOf({ s: -1 }))) return "Hz";
  const side = (sign: number): string[] =>
    BASE_NAMES.flatMap((name, i) => {
      const power = dimensions[i] * sign;
      return power <= 0 ? [] : [power === 1 ? name : `${name}^${power}`];
    });
  const [above, below] = [side(1), side(-1)];
  if (above.length + below.length === 0) return "a plain number";
  return [above.join("·") || "1", ...below].join("/");
}
