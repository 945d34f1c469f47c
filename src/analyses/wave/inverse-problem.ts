// An inverse design's settings, worked out and checked.
import { formatNumber } from "../../design/format-number.ts";
import { own } from "../../design/names.ts";
import { quote } from "../../design/problem.ts";
import type { Design, Scalar } from "../../design/schema.ts";
import { ANY_UNIT, Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { LENGTH, sameDimensions } from "../../design/units.ts";
import type { FeatureLimits } from "../../device/wave/features.ts";
import { keyOf } from "../../device/wave/key.ts";
import { type Frame, readFrame } from "../../device/wave/plane/frame.ts";
import type { Pair } from "../../device/wave/plane/gradient.ts";
import { Waves } from "../../device/wave/ports.ts";
import { analysisFigures } from "../../device/wave/request.ts";
import type { Wave2dSettings } from "../../device/wave/settings.ts";
import { findSolve } from "../../device/wave/stored.ts";
import type { Figures } from "../../layout/figures.ts";
import { INVERSE_DEFAULTS, INVERSE_LIMITS, type InverseSettings } from "./inverse-settings.ts";
import type { InverseVariable } from "./result.ts";

export interface Term {
  pair: Pair;
  weight: number;
  target?: number;
}

/** It is plain data, so that workers can be sent it. */
export interface InverseProblem {
  design: Design;
  solve: string;
  settings: Wave2dSettings;
  variables: Omit<InverseVariable, "best">[];
  terms: Term[];
  elements: string[];
  wavelengths: number[];
  /** It is absent for the mean. */
  tau?: number;
  limits: FeatureLimits;
  steps: number;
  rate: number;
  key: string;
}

export function designAt({ design, variables }: InverseProblem, x: readonly number[]): Design {
  const moved = Object.fromEntries(variables.map(({ parameter }, i) => [parameter, x[i]]));
  return { ...design, parameters: { ...design.parameters, ...moved } };
}

export const frameAt = (problem: InverseProblem, x: readonly number[], settings = problem.settings): Frame =>
  readFrame(designAt(problem, x), settings, problem.solve);

function readVariables(
  design: Design,
  { variables }: InverseSettings,
  figures: Figures,
): InverseProblem["variables"] {
  return variables.map(({ parameter, ...bounds }, i) => {
    const reader = figures.of(`variable ${quote(parameter)}`);
    const hint = suggest(parameter, Object.keys(design.parameters));
    const definition =
      own(design.parameters, parameter) ??
      reader.fail(`the design has no such parameter.${hint}`, "variables");
    if (variables.findIndex((other) => other.parameter === parameter) < i)
      reader.fail("it is listed twice.", "variables");
    const read = (scalar: Scalar, field: string): number => {
      const value = reader.number(scalar, ANY_UNIT, field);
      const { dimensions } = figures.scope.value(scalar);
      if (!dimensions || sameDimensions(dimensions, LENGTH)) return value;
      return reader.fail(`its ${field} must be a length or a plain number.`, "variables");
    };
    const start = read(definition, "value");
    const min = bounds.min === undefined ? -Infinity : read(bounds.min, "min");
    const max = bounds.max === undefined ? Infinity : read(bounds.max, "max");
    if (min >= max) reader.fail("its min must be below its max.", "variables");
    if (start < min || start > max)
      reader.fail(`it starts at ${formatNumber(start)}, outside its min and max.`, "variables");
    return { parameter, min, max, start };
  });
}

export function readProblem(design: Design, given: InverseSettings, name: string): InverseProblem {
  const figures = analysisFigures(new Scope(design.parameters), name);
  const solve =
    given.solve ??
    Object.keys(design.analyses).find((other) => design.analyses[other].type === "wave_2d") ??
    figures.fail("it needs a wave_2d analysis to solve. Add one.", "solve");
  const { request, settings } = findSolve(design, solve, figures.subject, { types: ["wave_2d"] }).frame!;
  const { shortest, longest } = request.band;
  const waves = new Waves(request.ports, figures);
  const elements = given.terms.map(({ element }) => waves.findElement(element, "terms"));
  const isMean = (given.combine ?? INVERSE_DEFAULTS.combine) === "mean";
  if (isMean && given.tau !== undefined) figures.fail('only "smooth_min" uses tau.', "tau");
  const problem = {
    variables: readVariables(design, given, figures),
    terms: given.terms.map(({ weight = 1, target }, i): Term => ({
      pair: [Math.floor(elements[i] / waves.count), elements[i] % waves.count],
      weight: figures.number(weight, "", "weight", -1e6, 1e6),
      target: target === undefined ? target : figures.number(target, "", "target", 0, 1),
    })),
    wavelengths: (given.wavelengths ?? [(shortest + longest) / 2]).map((at) =>
      figures.number(
        at,
        "µm",
        `a wavelength in the band of ${quote(solve)}`,
        shortest * (1 - 1e-9),
        longest * (1 + 1e-9),
      ),
    ),
    tau: isMean ? undefined : figures.number(given.tau ?? INVERSE_DEFAULTS.tau, "", "tau", 1e-6, 1e3),
    limits: {
      line: figures.number(given.min_line ?? 0, "µm", "min_line", 0, 100),
      gap: figures.number(given.min_gap ?? 0, "µm", "min_gap", 0, 100),
    },
    rate: figures.number(given.rate ?? INVERSE_DEFAULTS.rate, ANY_UNIT, "rate", 1e-9, 1e3),
  };
  const inverse = { ...problem, method: given.method ?? INVERSE_DEFAULTS.method };
  const key = keyOf(request, { ...settings, ...{ inverse } });
  const { resume } = given;
  const vectors = resume && [
    resume.next,
    resume.best.x,
    resume.first_gradient ?? resume.next,
    ...resume.memory.vectors,
    ...Object.values(resume.memory.accepted ?? {}).filter(Array.isArray),
  ];
  const isWhole =
    !resume ||
    (resume.best.step < resume.history.length &&
      resume.memory.vectors.length % 2 === 0 &&
      vectors!.every(({ length }) => length === problem.variables.length));
  if (resume && (resume.key !== key || !isWhole)) {
    figures.fail(
      'the design has changed since the run that it would resume. Start afresh, without "resume".',
      "resume",
    );
  }
  return {
    ...problem,
    design,
    solve,
    settings,
    key,
    elements: elements.map((element) => waves.nameOf(element)),
    steps: figures.count(given.steps ?? INVERSE_DEFAULTS.steps, "steps", 0, INVERSE_LIMITS.steps),
  };
}
