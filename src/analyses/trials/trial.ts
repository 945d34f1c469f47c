import type { Network } from "../../circuit/network.ts";
import { bandOf, centreOf } from "../../design/band.ts";
import { covers, makeGrid } from "../../design/grid.ts";
import { elementName, splitElement } from "../../design/names.ts";
import { type Problem, fail, problemsOf, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { withSolves } from "../device/with-solves.ts";
import type { NamedSpectrum } from "../metrics/measure.ts";
import type { Job } from "../pool/job.ts";
import { prepareResponse, solveInBatches } from "../response.ts";
import type { RunContext } from "../types.ts";
import { type Knob, turnKnobs } from "./knob.ts";
import { type Measures, type MetricList, measureList } from "./sources.ts";

/** What to find out about a design. */
export interface Questions extends MetricList {
  /** The S elements whose power is wanted, in full: "in@0->out@0". */
  elements: string[];
  /** Where it is wanted, in order. It is the same for every trial, even if a knob moves the spectrum's grid. */
  frequency: Float64Array;
}

export interface Answers extends Measures {
  /** For each element, at each frequency. */
  power: Float64Array[];
}

/** The design with its knobs at these values. */
export interface Trial {
  values: number[];
  withoutPower?: boolean;
}

/** A trial whose design cannot be solved is an outcome like any other, and does not end the run. */
export type Outcome = Answers | { failure: Problem };

/** The full name of an element such as "in->out". Throws if the design has no such ports. */
export function findElement({ inputs, outputs }: Network, element: string, analysis: string): string {
  const refuse = (fault: string): never =>
    fail("unknown-element", `Analysis ${quote(analysis)}: the element ${quote(element)} ${fault}`, {
      analysis,
    });
  const { from, to } = splitElement(element) ?? refuse('needs the form "in->out" or "in@0->out@1".');
  for (const [wave, waves] of [
    [from, inputs],
    [to, outputs],
  ] as const) {
    const names = waves.map(({ name }) => name);
    if (!names.includes(wave))
      refuse(`names ${quote(wave)}, which the design does not have.${suggest(wave, names)}`);
  }
  return elementName(from, to);
}

async function solvePower(
  design: Design,
  spectrum: NamedSpectrum,
  { elements, frequency }: Questions,
  context: RunContext,
): Promise<Pick<Answers, "power" | "problems">> {
  const own = bandOf(
    makeGrid(spectrum.settings, new Scope(design.parameters), { analysis: spectrum.name }).frequency,
  );
  const { low, high } = bandOf(frequency);
  const grid = covers(own, low) && covers(own, high) ? own : { low, high };
  const response = await withSolves(context, () =>
    prepareResponse(design, { frequency: { start: grid.low, stop: grid.high, points: 2 } }, spectrum.name, {
      inputs: elements.map((element) => splitElement(element)!.from),
      centre: centreOf(own),
    }),
  );
  const values = await solveInBatches(response, frequency, context);
  const power = elements.map((element) => {
    const s = values[response.names.indexOf(element)];
    return s ? s.re.map((re, i) => re * re + s.im[i] * s.im[i]) : new Float64Array(frequency.length);
  });
  return { power, problems: response.problems };
}

/** Throws a `DesignError` when the design cannot be solved. */
export async function answer(design: Design, questions: Questions, context: RunContext): Promise<Answers> {
  const { spectrum, elements } = questions;
  const solved =
    spectrum && elements.length > 0 ? await solvePower(design, spectrum, questions, context) : undefined;
  const measured = await measureList(design, questions, context);
  const problems = [...measured.problems, ...(solved?.problems ?? [])];
  return {
    ...measured,
    power: solved?.power ?? [],
    problems: [...new Map(problems.map((problem) => [problem.message, problem])).values()],
  };
}

interface TrialSetup {
  design: Design;
  knobs: Knob[];
  questions: Questions;
}

const REPORT_MS = 500;

/** A context that reports now and then which field solve a trial is at, as these hold up the first trials. */
function reportingSolves(context: RunContext, report?: (news: unknown) => void): RunContext {
  let due = 0;
  return {
    ...context,
    checkpoint(progress) {
      if (performance.now() >= due) {
        due = performance.now() + REPORT_MS;
        const { message } = progress();
        if (message.startsWith("Solving ")) report?.(1 + Number(/: (\d+) done$/.exec(message)?.[1] ?? 0));
      }
      return context.checkpoint(progress);
    },
  };
}

export const trialJob: Job<TrialSetup, Trial[], Outcome[]> = {
  name: "trials",
  prepare({ design, knobs, questions }, outer, report) {
    const context = reportingSolves(outer, report);
    return async (trials) => {
      const outcomes: Outcome[] = [];
      for (const { values, withoutPower } of trials) {
        try {
          const asked = withoutPower ? { ...questions, elements: [] } : questions;
          const answers = await answer(turnKnobs(design, knobs, values), asked, context);
          // Notes, such as one for each open port, are the same in every trial.
          outcomes.push({
            ...answers,
            problems: answers.problems.filter(({ severity }) => severity !== "note"),
          });
        } catch (caught) {
          outcomes.push({ failure: problemsOf(caught)[0] });
        }
        await context.checkpoint(() => ({ fraction: outcomes.length / trials.length, message: "Solving" }));
      }
      return outcomes;
    };
  },
};
