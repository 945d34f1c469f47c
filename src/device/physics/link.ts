import { ExpressionError, namesIn } from "../../design/expression/parse.ts";
import { formatNumber } from "../../design/format-number.ts";
import { linspace } from "../../design/grid.ts";
import { own } from "../../design/names.ts";
import { DesignError, quote, warning } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { BiasStudy } from "../charge/study.ts";
import { studyLine } from "../electrodes/line.ts";
import { studyHeat } from "../heat/study.ts";
import type { Solve, Solved } from "../indices/solves.ts";
import { failSection } from "../section.ts";
import type { Steps } from "../steps.ts";
import { COEFFICIENTS, type Characteristics, coefficientsOf, misfitOf } from "./coefficients.ts";
import { Coupling, type ModeRequest } from "./coupling.ts";
import { type Model, resolveModel } from "./model.ts";

/** Raise it with any change to the solvers that moves their results, so that stored solves are not used. */
const SOLVER_VERSION = 3;
const FIT_POINTS = 5;
const POOR_FIT = 0.05;

/** What a part asks of a section. `range` is that of the bias, in V. */
export type Wanted = { contact?: string; range: [number, number] } & (
  | { kind: "line" }
  | { kind: "heater" | "modulator"; mode: ModeRequest }
);

function* sweep(model: Model, request: Omit<BiasStudy["request"], "fields">): Steps<BiasStudy> {
  const study = new BiasStudy(model, { ...request, fields: false });
  yield* study.run();
  // A fit to part of the range would be silently wrong over the rest.
  if (study.stopped)
    throw new DesignError(
      model.problems
        .filter(({ code }) => code === "no-convergence")
        .map((problem) => ({ ...problem, severity: "error" })),
    );
  return study;
}

function* characterise(model: Model, wanted: Wanted): Steps<Characteristics> {
  const {
    contact,
    range: [low, high],
  } = wanted;
  const { doping = [], heat_sources: sources = [], contacts = [] } = model.drawn;
  const [middle, far] = [(low + high) / 2, -low > high ? low : high];
  if (wanted.kind === "line")
    return {
      line: (yield* studyLine(model, { contact, junctionBias: doping.length > 0 ? middle : undefined })).line,
    };
  const { mode } = wanted;
  if (wanted.kind === "modulator") {
    if (doping.length === 0) return { mode: (yield* Coupling.solve(model, mode)).atRest };
    const biases = Array.from(linspace(low + high - far, far, FIT_POINTS));
    const study = yield* sweep(model, { contact, biases, reportAt: biases[(FIT_POINTS - 1) / 2], mode });
    const misfit = misfitOf(study.points);
    if (misfit > POOR_FIT) {
      const message = `Its polynomials miss the solved change of index by up to ${formatNumber(100 * misfit, 2)}%, as they do when a junction conducts. Bring device_bias_min and device_bias_max closer.`;
      model.problems.push(warning("fit", message, { crossSection: model.section.name }));
    }
    return { mode: study.mode, sweep: study.points, rcTime: study.rcTime };
  }
  if (sources.length === 0 && contacts.length === 0)
    failSection(
      model.section,
      "no-source",
      'has no heater. Add one under "heat_sources", or doping and contacts.',
    );
  if (sources.length > 0 && contact === undefined) {
    const study = yield* studyHeat(model, { points: 1, mode, fields: false });
    return { mode: study.mode, powerForPi: study.efficiency.powerForPi };
  }
  const study = yield* sweep(model, { contact, biases: [far], heating: "joule", mode });
  return { mode: study.mode, powerForPi: study.efficiency?.joule.powerForPi };
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** All that a section's solves depend on. Parameters that it does not mention are left out, so they cost no solve. */
export function inputsOf(design: Design, name: string): string {
  const drawn = [own(design.cross_sections, name), design.materials];
  const scope = new Scope(design.parameters);
  const names = new Set(textsIn(drawn).flatMap((text) => namesIn(text).map((found) => found.name)));
  const values = [...names].map((one) => {
    try {
      const value = scope.lookUp(one);
      return typeof value?.quantity === "function" ? design.parameters : value;
    } catch (caught) {
      if (!(caught instanceof ExpressionError)) throw caught;
      return caught.message;
    }
  });
  return JSON.stringify([SOLVER_VERSION, name, drawn, values]);
}

/** Its figures follow `COEFFICIENTS`, with NaN for one that it does not give. */
export function deviceSolve(design: Design, name: string, inputs: string, wanted: Wanted): Solve {
  return {
    key: `device ${JSON.stringify(wanted)} ${inputs}`,
    subject: quote(name),
    *run(): Steps<Solved> {
      const model = resolveModel(design, name);
      const found = coefficientsOf(yield* characterise(model, wanted));
      return { figures: COEFFICIENTS.map((one) => found[one] ?? NaN), problems: model.problems };
    },
  };
}
