// A result as it is kept in a design's data, and the way back from there.
import { curveThrough } from "../../components/s-data-curve.ts";
import { unpackSData } from "../../components/s-data-table.ts";
import { C0 } from "../../design/constants.ts";
import type { StoredSData } from "../../design/data-schema.ts";
import { linspace } from "../../design/grid.ts";
import { elementName, own } from "../../design/names.ts";
import { fail, messageOf, note, quote, warning } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import type { Model } from "../../device/fdtd/model.ts";
import type { FdtdSettings } from "../../device/fdtd/settings.ts";
import type { Estimate } from "../../device/wave/estimate.ts";
import { keyOf } from "../../device/wave/key.ts";
import type { DeviceRequest } from "../../device/wave/request.ts";
import { WAVE_DEFAULTS } from "../../device/wave/settings.ts";
import { type ComplexArray, complexArray } from "../../numerics/complex.ts";
import { deviceResult, frequenciesOf } from "../wave/device-result.ts";
import type { FdtdResult } from "./result.ts";

/** It ends the `source` of data from a run that was stopped early, so that the doubt travels with it. */
const CUT_SHORT = ", stopped before the field had decayed";

/** A pulse gives every frequency for nothing, so what is kept is dense enough for a circuit whatever the grid. */
export function denseRequest(request: DeviceRequest): DeviceRequest {
  const { grid, band } = request;
  const { points } = WAVE_DEFAULTS.wavelength;
  if (grid.wavelength.length >= points || band.shortest === band.longest) return { ...request, metrics: [] };
  const wavelength = linspace(band.shortest, band.longest, points);
  return {
    ...request,
    metrics: [],
    grid: { ...grid, wavelength, frequency: wavelength.map((at) => C0 / at) },
  };
}

export const markCutShort = (data: StoredSData): StoredSData => ({
  ...data,
  source: `${data.source}${CUT_SHORT}`,
});

/** A result with no S, fields or decays. */
export function blankResult(
  { request, timing }: Model,
  settings: FdtdSettings,
  estimate: Estimate,
): FdtdResult {
  const zeros = complexArray(request.waves.count ** 2);
  const solution = { matrixAt: () => zeros, indices: {}, maps: [], monitors: [], estimate, problems: [] };
  const own = { decays: [], threshold: timing.threshold, timeStep: timing.step / C0 };
  return { ...deviceResult(request, settings, solution), ...own, type: "fdtd", s: {}, metrics: {} };
}

/** There is none if the data is stale, or too sparse for what is asked. */
export function readStored(
  design: Design,
  model: Model,
  settings: FdtdSettings,
  estimate: Estimate,
): FdtdResult | undefined {
  const { request } = model;
  const { analysis, waves, plan } = request;
  const data = own(design.data, analysis);
  if (data?.solved_key === undefined || data.solved_key !== keyOf(request, settings)) return undefined;
  let table;
  try {
    table = unpackSData(data);
  } catch (caught) {
    const message = `Analysis ${quote(analysis)}: its stored result is damaged, as ${messageOf(caught)}. Set "rerun" to solve it again.`;
    return fail("bad-data", message, { analysis });
  }
  const wanted = Float64Array.from(frequenciesOf(request));
  if (table.frequency.length < (table.frequency.length > 1 ? request.grid.frequency : wanted).length)
    return undefined;
  const elements = new Map(table.elements.map((element) => [elementName(element.from, element.to), element]));
  const matrices = new Map(Array.from(wanted, (frequency) => [frequency, complexArray(waves.count ** 2)]));
  const values = complexArray(wanted.length);
  for (const element of plan.known.filter((known) => elements.has(waves.nameOf(known)))) {
    curveThrough(table.frequency, elements.get(waves.nameOf(element))!).fill(wanted, values);
    [...matrices.values()].forEach(
      ({ re, im }, f) => ([re[element], im[element]] = [values.re[f], values.im[f]]),
    );
  }
  const subject = `Analysis ${quote(analysis)}: this is the result stored in the design`;
  const problems = [
    ...model.problems,
    data.source?.endsWith(CUT_SHORT)
      ? warning("not-decayed", `${subject}, which was${CUT_SHORT.slice(1)}. Raise run_time.`, { analysis })
      : note("stored", `${subject}, so it has no fields.`, { analysis }),
  ];
  const matrixAt = (frequency: number): ComplexArray => matrices.get(frequency)!;
  const result = deviceResult(request, settings, {
    matrixAt,
    indices: {},
    maps: [],
    monitors: [],
    estimate,
    problems,
  });
  return { ...blankResult(model, settings, estimate), ...result, type: "fdtd", data, stored: true };
}
