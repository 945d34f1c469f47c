import type { NamedWave, Network } from "../../circuit/network.ts";
import { C0 } from "../../design/constants.ts";
import { ExpressionError } from "../../design/expression/parse.ts";
import { formatNumber } from "../../design/format-number.ts";
import { type Band, describeBand } from "../../design/band.ts";
import { covers } from "../../design/grid.ts";
import { elementName, splitWave, waveName } from "../../design/names.ts";
import { type Place, type Problem, fail, quote, warning } from "../../design/problem.ts";
import type { Scalar } from "../../design/schema.ts";
import type { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { findUnit, sameDimensions } from "../../design/units.ts";
import { clamp } from "../../numerics/real.ts";
import type { FeatureOptions } from "./features.ts";
import type { MetricSettings } from "./schema.ts";

/** A metric's settings as numbers: frequencies in Hz, and ratios of power in place of decibels. */
export interface Metric extends FeatureOptions {
  element: string;
  /** The unwanted path, for crosstalk. */
  against?: string;
  near?: number;
  at?: number;
  band?: Band;
  /** Where a bandwidth is taken, as a share of the peak or of the dip's shoulder. */
  level?: number;
  /** Adds a warning. The text ends a sentence. */
  warn(text: string): void;
}

interface MetricSite {
  name: string;
  analysis: string;
  scope: Scope;
  network: Network;
  problems: Problem[];
}

export const placeOfMetric = (analysis: string, name: string): Place => ({
  analysis,
  setting: `metrics.${name}`,
});

/** Further than this factor from the window, a wavelength was surely typed in the wrong unit. */
const PLAUSIBLE = 10;

/** The full name of the wave "port" or "port@mode". Throws a `DesignError` that starts with `subject`. */
export function findWave(text: string, waves: readonly NamedWave[], subject: string, place: Place): string {
  const { port, mode } = splitWave(text);
  if (waves.some(({ name }) => name === waveName(port, mode))) return waveName(port, mode);
  const ports = [...new Set(waves.map(({ name }) => splitWave(name).port))];
  const fault = ports.includes(port)
    ? `port ${quote(port)} has no mode ${mode}.`
    : `the design has no external port ${quote(port)}.${suggest(port, ports)}`;
  return fail("unknown-port", `${subject}: ${fault}`, place);
}

function isFrequency(scope: Scope, scalar: Scalar): boolean {
  try {
    const { dimensions } = scope.value(scalar);
    return dimensions !== undefined && sameDimensions(dimensions, findUnit("Hz")!.dimensions);
  } catch (caught) {
    // The fault is reported when the value is read as a wavelength.
    if (caught instanceof ExpressionError) return false;
    throw caught;
  }
}

/** Throws a `DesignError` that names the field at fault. */
export function readMetric(settings: MetricSettings, window: Band, site: MetricSite): Metric {
  const { name, scope, network } = site;
  const place = placeOfMetric(site.analysis, name);
  const subject = (field: string): string => `Metric ${quote(name)}, ${field}`;
  const refuse = (field: string, text: string): never => fail("metric", `${subject(field)}: ${text}`, place);

  const wave = (field: string, text: string, waves: NamedWave[]): string =>
    findWave(text, waves, subject(field), place);

  function frequency(field: string, scalar: Scalar): number {
    const inHertz = isFrequency(scope, scalar);
    const value = scope.number(scalar, inHertz ? "Hz" : "µm", subject(field), place);
    if (!(value > 0)) refuse(field, "it must be above zero.");
    const hertz = inHertz ? value : C0 / value;
    if (hertz > window.low / PLAUSIBLE && hertz < window.high * PLAUSIBLE) return hertz;
    const text = `${formatNumber(C0 / hertz)} µm is far from the window, ${describeBand(window)}.`;
    return refuse(field, `${text} A plain number is in µm; a unit can be typed, as in "1550 nm".`);
  }

  function share(field: string, scalar: Scalar): number {
    const decibels = scope.number(scalar, "dB", subject(field), place);
    if (!(decibels > 0 && decibels <= 300)) refuse(field, "it must be above 0 dB and at most 300 dB.");
    return 10 ** (-decibels / 10);
  }

  const optional = (field: "near" | "at" | "level" | "threshold", read: typeof share): number | undefined =>
    settings[field] === undefined ? undefined : read(field, settings[field]);

  const from = wave("from", settings.from, network.inputs);
  const ends = settings.band && [
    frequency("band start", settings.band.start),
    frequency("band stop", settings.band.stop),
  ];
  const band = ends && { low: Math.min(...ends), high: Math.max(...ends) };
  if (band && band.low === band.high) refuse("band", "its start and stop are the same.");
  const near = optional("near", frequency);
  if (band && near && !covers(band, near)) refuse("near", `it lies outside the band, ${describeBand(band)}.`);
  return {
    element: elementName(from, wave("to", settings.to, network.outputs)),
    against: settings.against && elementName(from, wave("against", settings.against, network.outputs)),
    near: band && near ? clamp(near, band.low, band.high) : near,
    band,
    at: optional("at", frequency),
    level: optional("level", share),
    threshold: optional("threshold", share),
    sign: settings.feature && (settings.feature === "peak" ? 1 : -1),
    warn: (text) => site.problems.push(warning("metric", `Metric ${quote(name)}: ${text}.`, place)),
  };
}
