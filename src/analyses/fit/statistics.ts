import { dot, gramMatrix, symmetricSolver } from "../../numerics/least-squares.ts";
import { clamp } from "../../numerics/real.ts";
import type { Bench, Candidate, Objective } from "./objective.ts";
import { spanOf } from "./sample.ts";

/** No detector is quieter than this, in dB, so smaller differences between fits mean nothing. */
const LEAST_NOISE = 1e-3;
/** A variance that this much ridge halves was held finite only by rounding: other unknowns mimic its own. */
const PROBING_RIDGE = 1e-9;
/** No part of a sweep counts for less than this, beside the quietest. */
const LEAST_TRUST = 0.01;
const NOISE_SEGMENTS = 10;
const LEAST_CORRELATION = 0.9;

/** How many neighbouring residuals count as one: their autocorrelation, summed until it dies away. */
function correlationLength(residuals: Float64Array): number {
  const total = dot(residuals, residuals);
  let length = 1;
  for (let lag = 1, stride = 1; lag < residuals.length / 4; lag += stride, stride = Math.ceil(lag / 8)) {
    const correlation = dot(residuals.subarray(lag), residuals) / total;
    if (!(correlation > 0.05)) break;
    length += 2 * correlation * stride;
  }
  return length;
}

/**
 * The rise in cost that moving one standard deviation from the best fit brings. Real residuals are mostly
 * ripple and not noise, so it counts only as many points as are independent.
 */
export async function costOfOneSigma(objective: Objective, { x, cost }: Candidate): Promise<number> {
  const residuals = (await objective.residuals(x)) ?? new Float64Array(1);
  const points = residuals.reduce((count, value) => count + Number(value !== 0), 0);
  const freedom = Math.max(points - x.length, 1);
  return Math.max((cost / freedom) * correlationLength(residuals), LEAST_NOISE ** 2);
}

/**
 * Weights inverse to the local variance of the residuals, as noise and ripple grow where the gratings pass
 * little light. It is averaged over no less than a `period`, so that a resonance is not taken for noise.
 */
export async function trustOf(
  objective: Objective,
  { x }: Candidate,
  period: number,
): Promise<Bench["trust"]> {
  const { sample } = objective;
  const predictions = await objective.predict(x);
  if (!predictions) return undefined;
  const segments = Math.max(Math.min(Math.floor(spanOf(sample) / period), NOISE_SEGMENTS), 1);
  const placeOf = (frequency: number): number =>
    (segments * (sample.frequency[0] - frequency)) / spanOf(sample);
  const variances = sample.traces.map(({ level, weight }, c) =>
    Array.from({ length: segments + 1 }, (_, knot) => {
      let [sum, total] = [0, 0];
      sample.frequency.forEach((frequency, i) => {
        const share = weight[i] * Math.max(1 - Math.abs(placeOf(frequency) - knot), 1e-6);
        sum += share * (predictions[c].level[i] - level[i]) ** 2;
        total += share;
      });
      return (sum / total || 0) + LEAST_NOISE ** 2;
    }),
  );
  const quietest = Math.min(...variances.flat());
  return (channel, frequency) => {
    const place = clamp(placeOf(frequency), 0, segments);
    const knot = Math.min(Math.floor(place), segments - 1);
    const [before, after] = [variances[channel][knot], variances[channel][knot + 1]];
    return Math.max(quietest / (before + (after - before) * (place - knot)), LEAST_TRUST);
  };
}

export interface Spread {
  /** The standard deviation of its position. Undefined when the measurement does not determine it. */
  sigma: number | undefined;
  /** For one that is not determined: the other unknowns that can make up for it. */
  partners: number[];
}

/** From the covariance σ²(JᵀJ)⁻¹, in which the envelope and the floors are unknowns too. */
export async function spreadsOf(objective: Objective, candidate: Candidate): Promise<Spread[]> {
  const variance = await costOfOneSigma(objective, candidate);
  const gram = gramMatrix(await objective.jacobian(candidate.x, true));
  const [inverse, probed] = [symmetricSolver(gram), symmetricSolver(gram, () => PROBING_RIDGE)].map((solve) =>
    Array.from(candidate.position, (_, k) => solve(new Float64Array(gram.length).with(k, 1))),
  );
  const isLoose = inverse.map(
    (row, k) => gram[k][k] === 0 || row[k] > 2 * probed[k][k] || !(variance * row[k] < 0.25),
  );
  return inverse.map((row, k) => ({
    sigma: isLoose[k] ? undefined : Math.sqrt(variance * row[k]),
    partners: [...inverse.keys()].filter(
      (j) =>
        j !== k && isLoose[k] && Math.abs(row[j]) > LEAST_CORRELATION * Math.sqrt(row[k] * inverse[j][j]),
    ),
  }));
}
