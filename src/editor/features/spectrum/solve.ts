import { powerOf, sample } from "../../../analyses/refine.ts";
import { type Response, prepareResponse } from "../../../analyses/response.ts";
import { withSolves } from "../../../analyses/device/with-solves.ts";
import { type Evaluated, evaluateMetrics } from "../../../analyses/metrics/evaluate.ts";
import { findSpectrum } from "../../../analyses/metrics/measure.ts";
import type { SpectrumSettings } from "../../../analyses/metrics/schema.ts";
import type { RunContext } from "../../../analyses/types.ts";
import { explainDark } from "../../../circuit/dark.ts";
import { buildNetwork } from "../../../circuit/network.ts";
import type { Band } from "../../../design/band.ts";
import { elementName, splitWave } from "../../../design/names.ts";
import { type Problem, problemsOf, quote, warning } from "../../../design/problem.ts";
import { emptyDesign } from "../../../design/empty.ts";
import type { Design, Pin } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import type { ComplexArray } from "../../../numerics/complex.ts";
import { type Effort, type Window, solvePoints } from "./points.ts";
import { DELAY_STEP, decibelsOf, delayOf, unwrapped, wrappedPhaseOf } from "./quantities.ts";
import type { Quantity } from "./view.ts";

export interface SpectrumRequest {
  design: Design;
  /** With none, the circuit is only checked. */
  analysis: string | undefined;
  /** Stands in for the external ports of a design that has none. */
  previewPorts?: Record<string, string>;
  /** The wave that is launched. When there is no such wave, the first. */
  input: string;
  /** The outputs that the user has switched on and off. The rest show if there are few enough. */
  shown: string[];
  hidden: string[];
  quantity: Quantity;
  unwrap: boolean;
  effort: Effort;
  zoom?: Window;
}

export interface Curve {
  output: string;
  /** The name of the pin, for a pinned curve. */
  pin?: string;
  /** In µm. Curves that share their points share this array. */
  wavelength: Float64Array;
  /** In dB, as a ratio, in radians or in picoseconds. */
  values: Float64Array;
}

export interface OutputChoice {
  wave: string;
  /** Whether any path leads to it from the input. */
  lit: boolean;
  shown: boolean;
  /** Why it is dark, when it is and the user asked for it all the same. */
  darkness?: Problem;
}

export interface SpectrumDrawing {
  quantity: Quantity;
  inputs: string[];
  input: string | undefined;
  outputs: OutputChoice[];
  curves: Curve[];
  band: Band;
  /** Those of the circuit. */
  problems: Problem[];
  /** Absent from a quick drawing that had no time for it, or for refining. A full one should then follow. */
  measured?: Measured;
}

/** The metrics, with their problems and those of refining. */
export interface Measured extends Evaluated {
  settings: NonNullable<SpectrumSettings["metrics"]>;
}

interface Curves {
  curves: Curve[];
  rough: boolean;
  problems: Problem[];
}

const SHOWN_AT_FIRST = 8;

const settingsOf = ({ design, analysis }: SpectrumRequest): SpectrumSettings =>
  findSpectrum(analysis === undefined ? emptyDesign() : design, analysis, analysis ?? "").settings;

async function curvesOf(
  response: Response,
  input: string,
  outputs: string[],
  request: SpectrumRequest,
  context: RunContext,
): Promise<Curves> {
  const wanted = outputs.filter((output) => response.names.includes(elementName(input, output)));
  if (wanted.length === 0) return { curves: [], rough: false, problems: [] };
  const names = wanted.map((output) => elementName(input, output));
  const { frequency, wavelength, values, ...outcome } = await solvePoints(response, names, request, context);
  const { quantity, unwrap } = request;
  const elements = names.map((name) => response.names.indexOf(name));
  async function solveAt(factor: number): Promise<ComplexArray[]> {
    const shifted = frequency.map((f) => f * factor);
    return (await sample(response, elements, shifted, context)).values;
  }
  const needsDelay = quantity === "delay" || (quantity === "phase" && unwrap);
  const [below, above] = needsDelay ? [await solveAt(1 - DELAY_STEP), await solveAt(1 + DELAY_STEP)] : [];
  function valuesOf(k: number): Float64Array {
    if (quantity === "dB" || quantity === "linear")
      return (quantity === "dB" ? decibelsOf : powerOf)(values[k]);
    const delay = below && above && delayOf(frequency, below[k], above[k]);
    if (quantity === "delay") return delay!.map((seconds) => seconds * 1e12);
    return delay ? unwrapped(wrappedPhaseOf(values[k]), frequency, delay) : wrappedPhaseOf(values[k]);
  }
  return { curves: wanted.map((output, k) => ({ output, wavelength, values: valuesOf(k) })), ...outcome };
}

function chooseOutputs(
  { network, names }: Response,
  input: string,
  { shown, hidden }: SpectrumRequest,
): OutputChoice[] {
  const present = new Set(names);
  const ports = new Set(network.inputs.map(({ name }) => splitWave(name).port));
  let count = 0;
  return network.outputs.map(({ name: wave }) => {
    const lit = present.has(elementName(input, wave));
    const isProbe = !ports.has(splitWave(wave).port);
    const byDefault = lit && (isProbe || count++ < SHOWN_AT_FIRST);
    if (!lit && shown.includes(wave))
      return { wave, lit, shown: true, darkness: explainDark(network, input, wave) };
    return { wave, lit, shown: shown.includes(wave) || (byDefault && !hidden.includes(wave)) };
  });
}

/** A pin's curves change only with the plot, so a slider does not solve them again. */
let pinned = new Map<string, Curves>();

async function pinnedCurves(
  request: SpectrumRequest,
  settings: SpectrumSettings,
  drawing: SpectrumDrawing,
  context: RunContext,
): Promise<Curves[]> {
  const { design, quantity, unwrap, effort, zoom } = request;
  const outputs = drawing.outputs.filter(({ shown }) => shown).map(({ wave }) => wave);
  const fresh = new Map<string, Curves>();
  async function solvePin(name: string, pin: Pin): Promise<Curves> {
    const old = {
      ...design,
      subcircuits: undefined,
      ...pin,
      parameters: { ...design.parameters, ...pin.parameters },
    };
    const respond = (probes: Design["probes"]): Promise<Response> =>
      withSolves(context, () =>
        prepareResponse(old, settings, context.name, { trim: true, probes: probes ?? {} }),
      );
    let response: Response;
    try {
      response = await respond(design.probes);
    } catch {
      // A probe may be on a part that is newer than the pin.
      response = await respond({});
    }
    const solved = await curvesOf(response, drawing.input!, outputs, request, context);
    return { ...solved, curves: solved.curves.map((curve) => ({ ...curve, pin: name })) };
  }
  const view = [settings, drawing.band, drawing.input, outputs, quantity, unwrap, zoom, effort === "grid"];
  for (const [name, pin] of Object.entries(design.pins ?? {})) {
    const key = JSON.stringify([name, pin, view, design.probes]);
    const known = pinned.get(key);
    try {
      fresh.set(key, known && !(known.rough && effort === "full") ? known : await solvePin(name, pin));
    } catch (caught) {
      context.options.signal?.throwIfAborted();
      drawing.problems.push(
        warning("pin", `The pinned curve ${quote(name)} cannot be drawn. ${problemsOf(caught)[0].message}`),
      );
    }
  }
  pinned = fresh;
  return [...fresh.values()];
}

/** Metrics keep up with a slider while they take less than this. */
const QUICK_METRICS_MS = 25;
/** Smoothed, so that one slow run does not count. */
let metricsMs = 0;

async function measure(
  response: Response,
  { parameters }: Design,
  { metrics: settings = {} }: SpectrumSettings,
  context: RunContext,
): Promise<Measured> {
  const started = performance.now();
  try {
    return {
      ...(await evaluateMetrics(response, new Scope(parameters), Object.entries(settings), context)),
      settings,
    };
  } finally {
    metricsMs = (metricsMs + Math.min(performance.now() - started, 1.8 * QUICK_METRICS_MS)) / 2;
  }
}

/** What the spectrum's plot shows. Throws a `DesignError` when the circuit cannot be solved. */
export async function drawSpectrum(request: SpectrumRequest, context: RunContext): Promise<SpectrumDrawing> {
  const { design, previewPorts, quantity } = request;
  const solved = previewPorts ? { ...design, ports: previewPorts } : design;
  const settings = settingsOf(request);
  const response = await withSolves(context, () =>
    prepareResponse(solved, settings, context.name, { trim: true }),
  );
  const { band } = response;
  const problems = previewPorts
    ? [
        ...buildNetwork(design, band).problems,
        ...response.problems.filter(({ code }) => code === "out-of-band"),
      ]
    : response.problems;
  const inputs = response.network.inputs.map(({ name }) => name);
  const input = inputs.includes(request.input) ? request.input : inputs.at(0);
  const drawing: SpectrumDrawing = { quantity, inputs, input, outputs: [], curves: [], band, problems };
  if (input === undefined) return drawing;
  drawing.outputs = chooseOutputs(response, input, request);
  if (request.analysis === undefined) return drawing;
  const outputs = drawing.outputs.filter(({ shown }) => shown).map(({ wave }) => wave);
  const live = await curvesOf(response, input, outputs, request, context);
  const all = [live, ...(await pinnedCurves(request, settings, drawing, context))];
  drawing.curves = all.flatMap(({ curves }) => curves);
  const hasTime = metricsMs < QUICK_METRICS_MS && !all.some(({ rough }) => rough);
  if (request.effort === "full" || (request.effort === "quick" && hasTime)) {
    drawing.measured = await measure(response, design, settings, context);
    drawing.measured.problems.push(...live.problems);
  }
  return drawing;
}
