import { DEFAULT_TOLERANCE, vectorFitSteps } from "./fit.ts";
import { repairSteps } from "./repair.ts";
import type { FitData, FitOptions, MatrixPlaces, PassivityRepair, RationalFit } from "./types.ts";

/** Whether a repair has raised the error by enough to matter. */
export const isCostly = (fit: RationalFit, repair: PassivityRepair, tolerance = DEFAULT_TOLERANCE): boolean =>
  repair.error.rms > 3 * Math.max(tolerance, fit.error.rms);

/** The delay that is given back, in units of one over the bandwidth. */
const GIVEN_BACK = 2;

/**
 * Repairs a fit. Inside a band, poles can mimic a response from which too much delay was taken, but only with
 * great gain outside it. So after a costly repair the data is fitted again with less delay out, and the better wins.
 */
export function* passiveFitSteps(
  fit: RationalFit,
  places: MatrixPlaces,
  data: FitData,
  options: FitOptions,
): Generator<unknown, { fit: RationalFit; repair: PassivityRepair }> {
  const { order, tolerance, delayStep } = options;
  const repair = yield* repairSteps(fit.model, places, data, order === undefined);
  const { elements } = fit.model;
  if (!isCostly(fit, repair, tolerance) || elements.every(({ delay }) => delay === 0)) return { fit, repair };
  const wanted = GIVEN_BACK / Math.abs(data.frequency.at(-1)! - data.frequency[0]);
  const back = delayStep ? delayStep * Math.ceil(wanted / delayStep) : wanted;
  const refit = yield* vectorFitSteps(data, {
    ...options,
    delays: elements.map(({ delay }) => Math.max(delay - back, 0)),
  });
  const second = yield* repairSteps(refit.model, places, data, order === undefined);
  return second.error.rms < 0.7 * repair.error.rms ? { fit: refit, repair: second } : { fit, repair };
}
