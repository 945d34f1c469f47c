import { type Response, prepareResponse, solveInBatches } from "../../../analyses/response.ts";
import { findAnalysis } from "../../../analyses/run.ts";
import type { SpectrumSettings } from "../../../analyses/metrics/schema.ts";
import type { RunContext } from "../../../analyses/types.ts";
import { explainDark } from "../../../circuit/dark.ts";
import { buildNetwork } from "../../../circuit/network.ts";
import type { Band } from "../../../design/grid.ts";
import { elementName, splitWave } from "../../../design/names.ts";
import { type Problem, problemsOf, quote, warning } from "../../../design/problem.ts";
import { type Design, type Pin, emptyDesign } from "../../../design/schema.ts";
import {
  DELAY_STEP,
  type Quantity,
  decibelsOf,
  delayOf,
  powerOf,
  unwrapped,
  wrappedPhaseOf,
} from "./quantities.ts";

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
  problems: Problem[];
}

const SHOWN_AT_FIRST = 8;

export function settingsOf({
  design,
  analysis,
}: Pick<SpectrumRequest, "design" | "analysis">): SpectrumSettings {
  return findAnalysis(analysis === undefined ? emptyDesign() : design, analysis).settings as SpectrumSettings;
}

async function curvesOf(
  response: Response,
  input: string,
  outputs: string[],
  request: SpectrumRequest,
  context: RunContext,
): Promise<Curve[]> {
  const { frequency, wavelength } = response.grid;
  const wanted = outputs
    .map((output) => ({ output, k: response.names.indexOf(elementName(input, output)) }))
    .filter(({ k }) => k >= 0);
  if (wanted.length === 0) return [];
  const { quantity, unwrap } = request;
  const solveAt = (factor: number): ReturnType<typeof solveInBatches> =>
    solveInBatches(
      response,
      frequency.map((f) => f * factor),
      context,
    );
  const values = quantity === "delay" ? [] : await solveAt(1);
  const needsDelay = quantity === "delay" || (quantity === "phase" && unwrap);
  const [below, above] = needsDelay ? [await solveAt(1 - DELAY_STEP), await solveAt(1 + DELAY_STEP)] : [];
  function valuesOf(k: number): Float64Array {
    if (quantity === "dB" || quantity === "linear")
      return (quantity === "dB" ? decibelsOf : powerOf)(values[k]);
    const delay = below && above && delayOf(frequency, below[k], above[k]);
    if (quantity === "delay") return delay!.map((seconds) => seconds * 1e12);
    return delay ? unwrapped(wrappedPhaseOf(values[k]), frequency, delay) : wrappedPhaseOf(values[k]);
  }
  return wanted.map(({ output, k }) => ({ output, wavelength, values: valuesOf(k) }));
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
let pinned = new Map<string, Curve[]>();

async function pinnedCurves(
  request: SpectrumRequest,
  drawing: SpectrumDrawing,
  context: RunContext,
): Promise<Curve[]> {
  const { design, quantity, unwrap } = request;
  const settings = settingsOf(request);
  const outputs = drawing.outputs.filter(({ shown }) => shown).map(({ wave }) => wave);
  const fresh = new Map<string, Curve[]>();
  async function solvePin(name: string, pin: Pin): Promise<Curve[]> {
    const old = {
      ...design,
      subcircuits: undefined,
      ...pin,
      parameters: { ...design.parameters, ...pin.parameters },
    };
    const respond = (probes: Design["probes"]): Response =>
      prepareResponse(old, settings, context.name, { trim: true, probes: probes ?? {} });
    let response: Response;
    try {
      response = respond(design.probes);
    } catch {
      // A probe may be on a part that is newer than the pin.
      response = respond({});
    }
    return (await curvesOf(response, drawing.input!, outputs, request, context)).map((curve) => ({
      ...curve,
      pin: name,
    }));
  }
  for (const [name, pin] of Object.entries(design.pins ?? {})) {
    const key = JSON.stringify([name, pin, settings, drawing.band, drawing.input, outputs, quantity, unwrap]);
    try {
      fresh.set(key, pinned.get(key) ?? (await solvePin(name, pin)));
    } catch (caught) {
      drawing.problems.push(
        warning("pin", `The pinned curve ${quote(name)} cannot be drawn. ${problemsOf(caught)[0].message}`),
      );
    }
  }
  pinned = fresh;
  return [...fresh.values()].flat();
}

/** What the spectrum's plot shows. Throws a `DesignError` when the circuit cannot be solved. */
export async function drawSpectrum(request: SpectrumRequest, context: RunContext): Promise<SpectrumDrawing> {
  const { design, previewPorts, quantity } = request;
  const solved = previewPorts ? { ...design, ports: previewPorts } : design;
  const response = prepareResponse(solved, settingsOf(request), context.name, { trim: true });
  const { band } = response;
  const problems = previewPorts ? buildNetwork(design, band).problems : response.problems;
  const inputs = response.network.inputs.map(({ name }) => name);
  const input = inputs.includes(request.input) ? request.input : inputs.at(0);
  const drawing: SpectrumDrawing = { quantity, inputs, input, outputs: [], curves: [], band, problems };
  if (input === undefined || request.analysis === undefined) return drawing;
  drawing.outputs = chooseOutputs(response, input, request);
  const outputs = drawing.outputs.filter(({ shown }) => shown).map(({ wave }) => wave);
  drawing.curves = [
    ...(await curvesOf(response, input, outputs, request, context)),
    ...(await pinnedCurves(request, drawing, context)),
  ];
  return drawing;
}
