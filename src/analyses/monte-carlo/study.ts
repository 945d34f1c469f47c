import { z } from "zod";
import { centreOf } from "../../design/band.ts";
import { gridOfFrequencies } from "../../design/grid.ts";
import { formatCount } from "../../design/limits.ts";
import { type Problem, fail, quote } from "../../design/problem.ts";
import type { Design, Scalar } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { measureSpectrum } from "../metrics/measure.ts";
import { type Response, prepareResponse } from "../response.ts";
import { type MetricList, describeList, listMetrics, readInUnit, spectrumFor } from "../trials/sources.ts";
import { type Questions, answer, findElement } from "../trials/trial.ts";
import type { RunContext } from "../types.ts";
import { type Sampler, checkTableSize, createSampler } from "./sampler.ts";
import { DEFAULTS, MONTE_CARLO_LIMITS, type MonteCarloSettings, type SpecSettings } from "./schema.ts";
import { type Variable, resolveVariables } from "./variables.ts";

const numbers = z.array(z.number());
const numberOrNull = z.number().nullable();
const problem = z.looseObject({
  severity: z.literal(["warning", "note"]),
  code: z.string(),
  message: z.string(),
  place: z.looseObject({}),
}) as z.ZodType<Problem>;

/** All that is known before the first sample. Every shard carries it, so that merging needs no design. */
export const studySchema = z.object({
  analysis: z.string(),
  method: z.literal(["random", "corners"]),
  seed: z.number(),
  count: z.int().min(1).max(MONTE_CARLO_LIMITS.samples),
  complete: z.boolean(),
  confidence: z.number().gt(0).lt(1),
  percentiles: z.array(z.number().min(0).max(100)).max(21),
  variables: z.array(
    z.object({ target: z.string(), unit: z.string(), nominal: numberOrNull, distribution: z.string() }),
  ),
  metrics: z.array(
    z.object({ name: z.string(), label: z.string(), unit: z.string(), nominal: numberOrNull }),
  ),
  /** For each metric that is a resonance, how far its neighbours are in the design, in its own unit. */
  spacings: z.array(z.object({ metric: z.string(), spacing: z.number() })).optional(),
  specs: z.array(z.object({ metric: z.string(), min: numberOrNull, max: numberOrNull })),
  wavelength: numbers,
  frequency: numbers,
  elements: z.array(z.object({ name: z.string(), nominal: numbers })),
  problems: z.array(problem),
});

export type Study = z.infer<typeof studySchema>;

interface Plan extends MetricList {
  /** Of the design as it stands, if there is a spectrum. */
  response?: Response;
  variables: Variable[];
  sampler: Sampler;
}

export function planSamples(design: Design, settings: MonteCarloSettings, analysis: string): Plan {
  const named = [...(settings.specs ?? []).map(({ metric }) => metric), ...(settings.metrics ?? [])];
  const spectrum = spectrumFor(design, settings.spectrum, named, analysis);
  const response = spectrum && prepareResponse(design, spectrum.settings, spectrum.name);
  const metrics = listMetrics(spectrum, named);
  const variables = resolveVariables(
    design,
    settings.variables,
    response && centreOf(response.band),
    analysis,
  );
  const sampler = createSampler(variables, settings, analysis);
  return { spectrum, response, metrics, variables, sampler };
}

const DEFAULT_ELEMENTS = 4;

/** By default those that the metrics look at, or else the first of the first input. */
function chooseElements(
  { spectrum, response }: Plan,
  wanted: string[] | undefined,
  analysis: string,
): string[] {
  if (!spectrum || !response) {
    if (!wanted?.length) return [];
    const message = `Analysis ${quote(analysis)}: "elements" needs a spectrum analysis, and the design has none.`;
    fail("no-spectrum", message, { analysis, setting: "elements" });
  }
  const { network, names, solver } = response;
  const full = (list: string[]): string[] => [
    ...new Set(list.map((one) => findElement(network, one, analysis))),
  ];
  if (wanted) return full(wanted);
  const measured = Object.values(spectrum.settings.metrics ?? {}).map(({ from, to }) => `${from}->${to}`);
  const first = names.filter((_, k) => solver.elements[k].input === solver.elements[0].input);
  return full(measured.length > 0 ? measured : first).slice(0, DEFAULT_ELEMENTS);
}

function resolveSpec(
  spec: SpecSettings,
  scope: Scope,
  unit: string,
  analysis: string,
): Study["specs"][number] {
  const subject = `Analysis ${quote(analysis)}, the spec on ${quote(spec.metric)}`;
  const read = (limit: Scalar | undefined): number | null =>
    limit === undefined ? null : readInUnit(scope, limit, unit, subject, analysis);
  const [min, max] = [read(spec.min), read(spec.max)];
  if (min !== null && max !== null && min > max)
    fail("spec", `${subject}: its min is above its max.`, { analysis });
  return { metric: spec.metric, min, max };
}

/** The FSR at each resonance that the spectrum's metrics read. */
async function findSpacings(
  design: Design,
  { spectrum }: Plan,
  context: RunContext,
): Promise<Study["spacings"]> {
  const resonances = Object.entries(spectrum?.settings.metrics ?? {}).filter(
    ([, { measure }]) => measure === "resonance",
  );
  if (!spectrum || resonances.length === 0) return undefined;
  const metrics = Object.fromEntries(
    resonances.map(([name, metric]) => [
      name,
      { ...metric, measure: "fsr" as const, unit: metric.unit === "THz" ? "GHz" : metric.unit },
    ]),
  );
  const measured = await measureSpectrum(
    design,
    { ...spectrum, settings: { ...spectrum.settings, metrics } },
    context,
  );
  return resonances.flatMap(([metric, { unit }]) => {
    const fsr = measured.metrics[metric];
    return typeof fsr === "number" ? { metric, spacing: unit === "THz" ? fsr / 1e3 : fsr } : [];
  });
}

/** Checks the rest of the settings, and solves the design as it stands. */
export async function prepareStudy(
  design: Design,
  settings: MonteCarloSettings,
  plan: Plan,
  context: RunContext,
): Promise<{ study: Study; questions: Questions }> {
  const { spectrum, response, variables, sampler } = plan;
  const { name: analysis } = context;
  const scope = new Scope(design.parameters);
  const described = await describeList(design, plan, context);
  const metrics = [...described.keys()];
  checkTableSize(sampler.count, variables.length + metrics.length, analysis);
  const specs = (settings.specs ?? []).map((spec) =>
    resolveSpec(spec, scope, described.get(spec.metric)!.unit, analysis),
  );
  const elements = chooseElements(plan, settings.elements, analysis);
  if (elements.length + metrics.length === 0) {
    const message = `Analysis ${quote(analysis)} has nothing to measure. Give the design external ports, or name a metric.`;
    fail("nothing-measured", message, { analysis });
  }
  const { wavelength, frequency } = response?.grid ?? gridOfFrequencies(new Float64Array(0));
  if (elements.length * frequency.length > MONTE_CARLO_LIMITS.bandPoints) {
    const message = `Analysis ${quote(analysis)}: elements times points pass the limit of ${formatCount(MONTE_CARLO_LIMITS.bandPoints)} for bands. Use fewer points, or name fewer "elements".`;
    fail("too-large", message, { analysis, setting: "elements" });
  }
  const questions = { spectrum, metrics, elements, frequency };
  const nominal = await answer(design, questions, context);
  const study: Study = {
    analysis,
    method: settings.method ?? "random",
    seed: settings.seed ?? DEFAULTS.seed,
    count: sampler.count,
    complete: sampler.complete,
    confidence: settings.confidence ?? DEFAULTS.confidence,
    percentiles: [...new Set(settings.percentiles ?? DEFAULTS.percentiles)].sort((a, b) => a - b),
    variables: variables.map(({ knob: { target, unit, nominal: value }, description }) => ({
      target,
      unit,
      nominal: value ?? null,
      distribution: description,
    })),
    metrics: Array.from(described, ([name, { label, unit }], k) => ({
      name,
      label,
      unit,
      nominal: nominal.metrics[k],
    })),
    spacings: await findSpacings(design, plan, context),
    specs,
    wavelength: [...wavelength],
    frequency: [...frequency],
    elements: elements.map((name, k) => ({ name, nominal: [...nominal.power[k]] })),
    problems: nominal.problems,
  };
  // A single run then starts from exactly what a merge does, which has no undefined fields and no −0.
  return { study: JSON.parse(JSON.stringify(study)) as Study, questions };
}
