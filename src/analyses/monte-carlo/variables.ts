import { formatNumber } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Design, Scalar } from "../../design/schema.ts";
import type { Random } from "../../numerics/random.ts";
import { coverageFactor } from "../../numerics/statistics.ts";
import { type Knob, KnobFinder, type KnobReader } from "../trials/knob.ts";
import { expandPattern } from "./pattern.ts";
import { DEFAULTS, MONTE_CARLO_LIMITS, type VariableSettings } from "./schema.ts";

/** One number that is drawn. A pattern gives one for each instance. */
export interface Variable {
  knob: Knob;
  /** Its distribution in words, such as "normal, 2.44 ± 0.001". */
  description: string;
  draw(random: Random): number;
  /** Its distinct values in a run over corners. There is just one if it does not vary. */
  corners: number[];
}

const PERCENTAGE = /^\s*([\d.]+(?:e[-+]?\d+)?)\s*%\s*$/i;

function distribute(
  settings: VariableSettings,
  knob: Knob,
  read: KnobReader,
  analysis: string,
): Omit<Variable, "knob"> {
  const refuse = (fault: string): never =>
    fail("variable", `Analysis ${quote(analysis)}: ${quote(knob.target)} ${fault}`, { analysis });
  const centre = (field: "mean" | "value"): number => {
    const given = settings[field];
    if (given !== undefined) return read(given, field);
    return knob.nominal ?? refuse(`has no value of its own. Set it, or give the variable a ${quote(field)}.`);
  };
  const spread = (scalar: Scalar, field: string, mean: number): number => {
    const percent = Number(PERCENTAGE.exec(String(scalar))?.[1]);
    const size = Number.isFinite(percent) ? Math.abs((mean * percent) / 100) : read(scalar, field, "spread");
    return size >= 0 ? size : refuse(`has a ${field} below zero.`);
  };
  const { distribution } = settings;
  if (knob.integer && (distribution === "normal" || distribution === "uniform"))
    refuse("is a whole number, so its distribution must be discrete or fixed.");

  if (distribution === "normal") {
    const mean = centre("mean");
    const sigma = spread(settings.sigma!, "sigma", mean);
    const reach = sigma * coverageFactor(settings.coverage ?? DEFAULTS.coverage);
    return {
      description: `normal, ${formatNumber(mean)} ± ${formatNumber(sigma)}`,
      draw: (random) => random.normal(mean, sigma),
      corners: [mean - reach, mean + reach],
    };
  }
  if (distribution === "uniform") {
    const around = (mean: number): number[] =>
      [-1, 1].map((side) => mean + side * spread(settings.half_width!, "half_width", mean));
    const [min, max] =
      settings.min === undefined
        ? around(centre("mean"))
        : [read(settings.min, "min"), read(settings.max!, "max")];
    if (min > max) refuse("has a min above its max.");
    return {
      description: `uniform, ${formatNumber(min)} to ${formatNumber(max)}`,
      draw: (random) => random.uniform(min, max),
      corners: [min, max],
    };
  }
  const values = settings.values?.map((value) => read(value, "values")) ?? [centre("value")];
  const listed =
    values.length > 6 ? `${values.length} values` : values.map((x) => formatNumber(x)).join(", ");
  return {
    description: `${distribution}, ${listed}`,
    draw: pickFrom(values, settings.weights),
    corners: values,
  };
}

function pickFrom(values: number[], weights = values.map(() => 1)): Variable["draw"] {
  const largest = Math.max(...weights);
  let total = 0;
  const ends = weights.map((weight) => (total += weight / largest));
  return (random) => {
    const at = random.uniform(0, total);
    return values.at(ends.findIndex((end) => at < end))!;
  };
}

/** Each target with its variable. One that is named by itself is taken out of any pattern that matches it. */
function assignTargets(
  design: Design,
  list: VariableSettings[],
  analysis: string,
): Map<string, VariableSettings> {
  const refuse = (fault: string): never =>
    fail("variable", `Analysis ${quote(analysis)}: ${fault}`, { analysis });
  const named = new Set(list.map(({ target }) => target));
  const assigned = new Map<string, VariableSettings>();
  for (const settings of list) {
    const { target, each, component } = settings;
    const targets =
      each === undefined
        ? [target!]
        : expandPattern(design, each, component, analysis).filter((t) => !named.has(t));
    if (targets.length === 0)
      refuse(`all that the pattern ${quote(each!)} matches has a variable of its own.`);
    for (const one of targets) {
      if (assigned.has(one)) refuse(`${quote(one)} has two variables. Keep one of them.`);
      assigned.set(one, settings);
    }
    if (assigned.size > MONTE_CARLO_LIMITS.variables)
      refuse(
        `its variables pass the limit of ${formatCount(MONTE_CARLO_LIMITS.variables)}, with each match counted.`,
      );
  }
  return assigned;
}

/** `centre` is the centre of the band, in Hz. */
export function resolveVariables(
  design: Design,
  list: VariableSettings[],
  centre: number | undefined,
  analysis: string,
): Variable[] {
  const finder = new KnobFinder(design, centre, analysis);
  return Array.from(assignTargets(design, list, analysis), ([target, settings]) => {
    const relative = (settings.mean ?? settings.min ?? settings.values ?? settings.value) === undefined;
    const { knob, read } = finder.find(target, relative);
    const { corners, ...rest } = distribute(settings, knob, read, analysis);
    return { knob, ...rest, corners: [...new Set(corners)] };
  });
}
