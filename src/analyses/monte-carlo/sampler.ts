import { formatNumber } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import { fail, quote } from "../../design/problem.ts";
import { randomStream } from "../../numerics/random.ts";
import { DEFAULTS, MONTE_CARLO_LIMITS, type MonteCarloSettings } from "./schema.ts";
import type { Variable } from "./variables.ts";

export interface Sampler {
  count: number;
  /** The samples are all the corners. */
  complete: boolean;
  /** Each variable's value in a sample, counted from 0. Samples may be asked for in any order. */
  values(index: number): number[];
}

/** The first variable changes most slowly. */
function cornerAt(variables: Variable[], index: number): number[] {
  return variables
    .toReversed()
    .map(({ corners }) => {
      const value = corners[index % corners.length];
      index = Math.floor(index / corners.length);
      return value;
    })
    .reverse();
}

/** Distinct corners, each as likely as any other. There may be more corners than a number can count. */
function someCorners(variables: Variable[], count: number, seed: number): Sampler["values"] {
  const random = randomStream(seed, "corners");
  const chosen = new Set<string>();
  while (chosen.size < count) {
    chosen.add(String.fromCharCode(...variables.map(({ corners }) => random.integer(corners.length))));
  }
  const codes = [...chosen];
  return (index) => variables.map(({ corners }, k) => corners[codes[index].charCodeAt(k)]);
}

/** `columns` counts the variables and the metrics that each sample keeps. */
export function checkTableSize(count: number, columns: number, analysis: string): void {
  if (count * columns <= MONTE_CARLO_LIMITS.tableValues) return;
  const message = `Analysis ${quote(analysis)}: ${formatCount(count)} samples of ${formatCount(columns)} variables and metrics pass the limit of ${formatCount(MONTE_CARLO_LIMITS.tableValues)} values. Use fewer samples.`;
  fail("too-large", message, { analysis, setting: "samples" });
}

export function createSampler(
  variables: Variable[],
  { method, samples, seed = DEFAULTS.seed }: MonteCarloSettings,
  analysis: string,
): Sampler {
  const refuse = (fault: string): never =>
    fail("too-large", `Analysis ${quote(analysis)}: ${fault}`, { analysis, setting: "samples" });
  const corners = variables.reduce((product, variable) => product * variable.corners.length, 1);
  const count = method === "corners" ? Math.min(samples ?? corners, corners) : (samples ?? DEFAULTS.samples);
  if (count > MONTE_CARLO_LIMITS.samples) {
    const amount = corners < 1e300 ? formatNumber(corners, 7) : "over 1e300";
    refuse(
      `there are ${amount} corners, and the limit is ${formatCount(MONTE_CARLO_LIMITS.samples)}. Give "samples" to run a random subset.`,
    );
  }
  checkTableSize(count, variables.length, analysis);
  if (method !== "corners") {
    // A stream for each target, so that adding or reordering variables leaves the others' draws as they were.
    const values: Sampler["values"] = (index) =>
      variables.map((variable) => variable.draw(randomStream(seed, variable.knob.target, index)));
    return { count, complete: false, values };
  }
  const complete = count === corners;
  return {
    count,
    complete,
    values: complete ? (index) => cornerAt(variables, index) : someCorners(variables, count, seed),
  };
}
