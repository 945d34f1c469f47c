import { own } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";

/** After an analysis's name, it stands for each of its metrics that is one number. */
export const ALL_METRICS = ".*";

/** The ways to read a name as "analysis.metric". Either part may hold dots of its own. */
export function* readingsOf(name: string): Generator<{ analysis: string; metric: string }> {
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1))
    yield { analysis: name.slice(0, dot), metric: name.slice(dot + 1) };
}

/**
 * Where a metric such as "eye.q_factor" comes from. Undefined for a name that stands for one of `declared`, the
 * metrics of the spectrum that is being repeated.
 */
export function sourceOf(
  design: Design,
  declared: Record<string, unknown> | undefined,
  name: string,
): { analysis: string; metric: string } | undefined {
  if (own(declared, name)) return undefined;
  return [...readingsOf(name)].findLast(({ analysis }) => own(design.analyses, analysis));
}

/**
 * Whether an analysis of one type may repeat one of another. A yield can be optimised, but no other analysis that
 * repeats a design can be repeated itself, so there are no cycles.
 */
export const canRepeat = (owner: string, source: string): boolean =>
  source === "monte_carlo" ? owner === "optimize" : source !== "optimize" && source !== "sweep";

const UNIT_OF_ENDING: readonly [RegExp, string][] = Object.entries({
  db_per_cm: "dB/cm",
  db_cm: "dB/cm",
  v_cm: "V·cm",
  um2: "µm²",
  um: "µm",
  nm: "nm",
  pm: "pm",
  db: "dB",
  thz: "THz",
  ghz: "GHz",
  mhz: "MHz",
  hz: "Hz",
  ps: "ps",
  ns: "ns",
  mw: "mW",
  mv: "mV",
  ma: "mA",
  ohm: "Ω",
}).map(([ending, unit]) => [new RegExp(`(?<!_per)_${ending}$`, "i"), unit]);

/** The `units` of a result, from pairs of a name and a unit. */
export const unitsOf = (pairs: string[][]): Record<string, string> =>
  Object.fromEntries(pairs.filter(([, unit]) => unit !== ""));

/** The unit that a result gives for its metric or, failing that, the one that ends the name, as in "jitter_ps". */
export const unitOfMetric = (result: object, metric: string): string =>
  own((result as { units?: Record<string, string> }).units, metric) ??
  UNIT_OF_ENDING.find(([ending]) => ending.test(metric))?.[1] ??
  "";
