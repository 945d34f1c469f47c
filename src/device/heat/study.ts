import { clamp } from "../../numerics/real.ts";
import { Coupling, type ModeRequest } from "../physics/coupling.ts";
import type { FieldMap } from "../physics/fields.ts";
import type { ModeAtRest, PowerPoint, StepResponse, Warming } from "../physics/figures.ts";
import type { Model } from "../physics/model.ts";
import type { Steps } from "../steps.ts";
import type { Grid } from "../volumes/grid.ts";
import { sumOf } from "../volumes/sample.ts";
import { type HeatProblem, buildHeatProblem } from "./problem.ts";
import { HeatSolver } from "./solver.ts";
import { stepResponse } from "./transient.ts";

/** Of silicon, in K. */
const MELTING = 1687;

/** What a power does, for each W/µm. */
export interface Efficiency {
  /** In K. */
  coreRise: number | null;
  /** In W over the whole length. It does not depend on the length. */
  powerForPi: number | null;
}

/** The heat of a section and what it does to a mode, on top of the `standing` sources. */
export class Heater {
  readonly solver: HeatSolver;
  private readonly weights?: Float64Array;
  private readonly before: Float64Array;

  constructor(
    readonly problem: HeatProblem,
    private readonly standing: Float64Array,
    private readonly coupling?: Coupling,
  ) {
    this.solver = new HeatSolver(problem);
    this.weights = coupling?.thermalWeights(problem.grid);
    this.before = this.solver.solve(standing);
  }

  private with(added: Float64Array): Float64Array {
    return added.map((value, site) => value + this.standing[site]);
  }

  warm(
    added: Float64Array,
    mapped: boolean,
  ): { warming: Warming; deltaIndex: number; heatFields?: FieldMap } {
    const { solver, weights } = this;
    const sources = this.with(added);
    const rise = solver.solve(sources);
    const warming = solver.measure(rise, sources);
    this.checkMelting(warming);
    return {
      warming,
      deltaIndex: weights ? sumOf(weights, solver.bySite(rise)) : 0,
      heatFields: mapped ? solver.map(rise, sources) : undefined,
    };
  }

  private checkMelting({ peakRise }: Warming): void {
    const { model, ambient } = this.problem;
    if (ambient + peakRise < MELTING || model.problems.some(({ code }) => code === "melting")) return;
    const reason = `the temperature passes ${MELTING} K, at which silicon melts. The materials keep their constants here, and a real device would not.`;
    model.problems.push(model.settings("thermal").warning("melting", reason));
  }

  efficiency(added: Float64Array): Efficiency {
    const { solver, weights, coupling, before } = this;
    const power = sumOf(added);
    if (power === 0) return { coreRise: null, powerForPi: null };
    const change = solver.bySite(solver.solve(this.with(added)).map((rise, i) => (rise - before[i]) / power));
    const slope = weights ? Math.abs(sumOf(weights, change)) : 0;
    return {
      coreRise: this.problem.core ? sumOf(this.problem.core, change) : null,
      powerForPi: coupling && slope > 0 ? coupling.atRest.wavelength / (2 * slope) : null,
    };
  }

  *respond(added: Float64Array): Steps<StepResponse | undefined> {
    const { solver, weights, before } = this;
    const { core, model } = this.problem;
    const sources = this.with(added);
    const watch = weights?.some(Boolean)
      ? { of: "phase" as const, weights }
      : core && { of: "core" as const, weights: core };
    const response = yield* stepResponse(solver, { before, after: solver.solve(sources), sources, watch });
    const reason = "there is no rise time, as no power is switched on, or the temperature does not settle.";
    if (!response) model.problems.push(model.settings("thermal").warning("no-rise-time", reason));
    return response;
  }
}

/** A sweep keeps fields for this many of its points, and for fewer on a large grid. */
export function keepsFields(index: number, count: number, { sitesAt }: Grid): boolean {
  const most = clamp(Math.floor(5e5 / sitesAt.length), 1, 50);
  return (count - 1 - index) % Math.ceil(count / most) === 0;
}

interface HeatRequest {
  points: number;
  mode?: ModeRequest;
  transient?: boolean;
  fields: boolean;
}

export interface HeatStudy {
  grid: Grid;
  points: PowerPoint[];
  efficiency: Efficiency;
  mode?: ModeAtRest;
  step?: StepResponse;
}

/** Raises the section's sources evenly from nothing to their full power. `onSteady` gets all but the step response, which takes longest. */
export function* studyHeat(
  model: Model,
  request: HeatRequest,
  onSteady?: (steady: HeatStudy) => void,
): Steps<HeatStudy> {
  const problem = buildHeatProblem(model);
  const { grid, sources } = problem;
  const coupling = request.mode && (yield* Coupling.solve(model, request.mode));
  yield;
  const heater = new Heater(problem, new Float64Array(sources.length), coupling);
  const count = sources.some(Boolean) ? request.points : 1;
  const points: PowerPoint[] = [];
  for (let i = 0; i < count; i++) {
    yield;
    const added = sources.map((value) => (count > 1 ? (value * i) / (count - 1) : value));
    const { deltaIndex, ...heat } = heater.warm(added, request.fields && keepsFields(i, count, grid));
    const mode = coupling && { deltaIndex, phase: coupling.phaseOf(deltaIndex), loss: coupling.atRest.loss };
    points.push({ power: sumOf(added), ...heat, mode });
  }
  coupling?.check(points.map(({ mode }) => mode!.deltaIndex));
  const steady = { grid, points, efficiency: heater.efficiency(sources), mode: coupling?.atRest };
  if (!request.transient) return steady;
  onSteady?.(steady);
  return { ...steady, step: yield* heater.respond(sources) };
}
