import { warnOfDarkPorts } from "../circuit/dark.ts";
import { type Network, type NetworkOptions, buildNetwork } from "../circuit/network.ts";
import { type Solver, createSolver } from "../circuit/solver.ts";
import { type Band, bandOf, describeBand } from "../design/band.ts";
import { type Grid, type GridSettings, covers, makeGrid } from "../design/grid.ts";
import { LIMITS, formatCount } from "../design/limits.ts";
import { elementName } from "../design/names.ts";
import { DesignError, type Problem, error, fail, isError, quote, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import { type ComplexArray, complexArray } from "../numerics/complex.ts";
import type { RunContext } from "./types.ts";

/** A circuit that is ready to be solved at any frequency in its band. */
export interface Response {
  network: Network;
  solver: Solver;
  /** The name of each of the solver's elements, such as "in@0->out@0". */
  names: string[];
  grid: Grid;
  band: Band;
  /** Warnings and notes. */
  problems: Problem[];
}

interface ResponseOptions extends NetworkOptions {
  /** Leaves out the points at which some part has no data, with a warning, where otherwise they are an error. */
  trim?: boolean;
}

function keepCovered(network: Network, grid: Grid, trim: boolean, problems: Problem[]): Grid {
  const asked = bandOf(grid.frequency);
  const short = network.limits.filter(({ band }) => !covers(band, asked.low) || !covers(band, asked.high));
  if (short.length === 0) return grid;
  const isCovered = (_: number, i: number): boolean =>
    short.every(({ band }) => covers(band, grid.frequency[i]));
  const kept = { frequency: grid.frequency.filter(isCovered), wavelength: grid.wavelength.filter(isCovered) };
  const [report, outcome] =
    trim && kept.frequency.length > 0
      ? [warning, "Nothing is drawn outside it."]
      : [
          error,
          kept.frequency.length > 0 ? "Narrow the range." : "Move the range to where every part has data.",
        ];
  for (const { band, instance, setting, source } of short) {
    const message = `${quote(instance.join("/"))} has no model for all of ${describeBand(asked)}: ${source} covers ${describeBand(band)}. ${outcome}`;
    problems.push(report("out-of-band", message, { instance, setting }));
  }
  return kept;
}

/** Throws a `DesignError` that holds every error found. `analysis` names the grid's owner in messages. */
export function prepareResponse(
  design: Design,
  settings: GridSettings,
  analysis: string,
  options: ResponseOptions = {},
): Response {
  const asked = makeGrid(settings, new Scope(design.parameters), { analysis });
  const { network, problems } = buildNetwork(design, bandOf(asked.frequency), options);
  const grid = network ? keepCovered(network, asked, options.trim ?? false, problems) : asked;
  if (!network || problems.some(isError)) throw new DesignError(problems.filter(isError));
  if (network.outputs.length === 0) {
    problems.push(warning("no-ports", "The design has no external port, so there is nothing to measure."));
  }
  const solver = createSolver(network);
  if (!options.inputs) problems.push(...warnOfDarkPorts(network, solver.elements));
  const names = solver.elements.map(({ input, output }) =>
    elementName(network.inputs[input].name, network.outputs[output].name),
  );
  return { network, solver, names, grid, band: bandOf(grid.frequency), problems };
}

/** About 20 ms of work. */
const BATCH_COST = 2e7;

/** Solves in batches, between which the run reports progress and can be cancelled. */
export async function solveInBatches(
  { solver, network }: Response,
  frequency: Float64Array,
  context: RunContext,
): Promise<ComplexArray[]> {
  const [points, count] = [frequency.length, solver.elements.length];
  if (points * count > LIMITS.resultValues) {
    const message = `${formatCount(points)} points of ${formatCount(count)} S elements pass the limit of ${formatCount(LIMITS.resultValues)} values. Use fewer points or ports.`;
    fail("too-large", message, { analysis: context.name, setting: "points" });
  }
  const slowCurves = network.curves.filter(({ kind }) => kind === "sampled").length;
  const batch = Math.max(16, Math.floor(BATCH_COST / (solver.cost + 500 * slowCurves + 1)));
  if (points <= batch) return solver.solve(frequency).values;
  const values = solver.elements.map(() => complexArray(points));
  for (let start = 0; start < points; start += batch) {
    await context.checkpoint(() => ({
      fraction: start / points,
      message: `Point ${formatCount(start)} of ${formatCount(points)}`,
    }));
    solver.solveInto(frequency.subarray(start, start + batch), { values }, start);
  }
  return values;
}
