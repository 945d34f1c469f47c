import { formatNumber } from "../../design/format-number.ts";
import { fail } from "../../design/problem.ts";
import { INDEX_AXES, type IndexTable } from "../../design/route-schema.ts";
import { findInterval } from "../../numerics/interpolate.ts";
import { clamp } from "../../numerics/real.ts";
import type { Sample } from "./samples.ts";

/** n_eff along a guide. */
export interface GuideIndex {
  /** Rising. There are none if it does not depend on wavelength. */
  wavelengths: number[];
  /** One value for each wavelength, or just one. Throws a `DesignError` whose message follows a guide's name. */
  at(sample: Sample): number[];
}

const UNITS = { width: " µm", offset: " µm", curvature: " /µm", angle: "°" };
/** A figure this far outside its axis is rounding. */
const LEEWAY = 1e-7;

function checkTable(table: IndexTable): void {
  const axes = INDEX_AXES.flatMap((name) => (table[name] ? [{ name, values: table[name] }] : []));
  for (const { name, values } of axes) {
    if (values.some((value, i) => i > 0 && value <= values[i - 1]))
      fail("index-table", `The routing's index table: its ${name} values must rise.`);
  }
  if (table.wavelength && (table.wavelength.length < 2 || table.wavelength[0] <= 0))
    fail("index-table", "The routing's index table: give two or more wavelengths above zero, or none.");
  const size = axes.reduce((product, { values }) => product * values.length, 1);
  if (size === table.n_eff.length) return;
  const shape = axes.map(({ name, values }) => `${values.length} of ${name}`).join(" × ") || "no axis";
  fail(
    "index-table",
    `The routing's index table has ${table.n_eff.length} values of n_eff, and needs ${size}, for ${shape}.`,
  );
}

/** A table may leave out what symmetry gives: right turns, or headings that are the reverse of others. */
function placeOn(name: keyof typeof UNITS, values: number[], figure: number): number {
  const [first, last] = [values[0], values[values.length - 1]];
  const wrapped = (period: number): number =>
    figure - period * Math.floor((figure - first + LEEWAY) / period);
  const choices =
    name === "angle"
      ? [wrapped(360), wrapped(180)]
      : [name === "curvature" && first >= 0 ? Math.abs(figure) : figure];
  const found = choices.find((choice) => choice >= first - LEEWAY && choice <= last + LEEWAY);
  if (found !== undefined) return clamp(found, first, last);
  const range = `${formatNumber(first)} to ${formatNumber(last)}${UNITS[name]}`;
  return fail(
    "index-range",
    `reaches ${name} ${formatNumber(choices[0], 4)}${UNITS[name]}, and the index table covers only ${range}.`,
  );
}

/** Linear along each axis, and never beyond it. */
export function tableIndex(table: IndexTable): GuideIndex {
  checkTable(table);
  const wavelengths = table.wavelength ?? [];
  const count = wavelengths.length || 1;
  const stride = table.n_eff.length / count;
  return {
    wavelengths,
    at(sample) {
      let corners = [{ place: 0, share: 1 }];
      for (const name of INDEX_AXES) {
        const values = table[name];
        if (!values || name === "wavelength") continue;
        const figure = placeOn(name, values, sample[name]);
        if (values.length === 1) continue;
        const i = findInterval(values, figure);
        const beyond = (figure - values[i]) / (values[i + 1] - values[i]);
        corners = corners.flatMap(({ place, share }) => [
          { place: place * values.length + i, share: share * (1 - beyond) },
          { place: place * values.length + i + 1, share: share * beyond },
        ]);
      }
      return Array.from({ length: count }, (_, k) =>
        corners.reduce((sum, { place, share }) => sum + share * table.n_eff[k * stride + place], 0),
      );
    },
  };
}

/** ∫ n_eff ds / ∫ ds at each of the index's wavelengths. Undefined for a guide of no length. */
export function meanIndex(samples: Sample[], index: GuideIndex): number[] | undefined {
  const length = samples.reduce((sum, { weight }) => sum + weight, 0);
  if (length === 0) return undefined;
  const sums: number[] = [];
  for (const sample of samples) {
    index.at(sample).forEach((value, k) => (sums[k] = (sums[k] ?? 0) + value * sample.weight));
  }
  return sums.map((sum) => sum / length);
}
