import { complexArray } from "../../numerics/complex.ts";
import { solveDense } from "../../numerics/dense.ts";
import type { BiasPoint, Line, ModeAtRest } from "./figures.ts";

/** What solves have found that a part can use. */
export interface Characteristics {
  mode?: ModeAtRest;
  /** A sweep of bias with the mode, and without heat. */
  sweep?: readonly BiasPoint[];
  rcTime?: number;
  powerForPi?: number | null;
  line?: Line;
}

/** The settings of parts that a section can give, in the units of their tables. */
export const COEFFICIENTS = [
  "n_eff",
  "n_group",
  "propagation_loss",
  "dn_dT",
  "p_pi",
  "v_piL",
  "k2",
  "k3",
  "dn_dv",
  "dn_dv2",
  "dloss_dv",
  "dloss_dv2",
  "tau_rc",
  "f_3dB",
  "z0",
  "n_rf",
] as const;

export type Coefficient = (typeof COEFFICIENTS)[number];

/** The coefficients of V, V², … of the least-squares polynomial through the origin. With few points the last are zero. */
export function fitPowers(volts: readonly number[], values: readonly number[], degree: number): number[] {
  const n = Math.min(degree, new Set(volts.filter(Boolean)).size);
  const scale = Math.max(...volts.map(Math.abs));
  const [normal, right] = [complexArray(n * n), complexArray(n)];
  volts.forEach((volt, point) => {
    for (let i = 0; i < n; i++) {
      right.re[i] += values[point] * (volt / scale) ** (i + 1);
      for (let j = 0; j < n; j++) normal.re[i * n + j] += (volt / scale) ** (i + j + 2);
    }
  });
  solveDense(normal, right, n, 1);
  return Array.from({ length: degree }, (_, i) => (i < n ? right.re[i] / scale ** (i + 1) : 0));
}

/** The most by which a parabola misses a sweep's changes of index, as a share of the largest. */
export function misfitOf(sweep: readonly BiasPoint[]): number {
  const [volts, changes] = [sweep.map(({ bias }) => bias), sweep.map(({ mode }) => mode!.deltaIndex)];
  const [linear, square] = fitPowers(volts, changes, 2);
  const misses = volts.map((volt, i) => Math.abs(volt * (linear + volt * square) - changes[i]));
  return Math.max(...misses) / Math.max(...changes.map(Math.abs), Number.MIN_VALUE);
}

export function coefficientsOf({
  mode,
  sweep,
  rcTime,
  powerForPi,
  line,
}: Characteristics): Partial<Record<Coefficient, number>> {
  const found: Partial<Record<Coefficient, number>> = {};
  if (mode)
    Object.assign(found, {
      n_eff: mode.nEff,
      n_group: mode.nGroup,
      propagation_loss: mode.loss,
      dn_dT: mode.thermoOptic,
    });
  if (powerForPi) found.p_pi = powerForPi;
  if (line) Object.assign(found, { z0: line.z0, n_rf: line.nRf });
  if (rcTime) Object.assign(found, { tau_rc: rcTime, f_3dB: 1 / (2 * Math.PI * rcTime) });
  if (!mode || !sweep?.some(({ bias }) => bias !== 0)) return found;
  const volts = sweep.map(({ bias }) => bias);
  const changes = sweep.map((point) => point.mode!.deltaIndex);
  const [linear, square, cube] = fitPowers(volts, changes, 3);
  const k = (2 * Math.PI) / mode.wavelength;
  Object.assign(found, { v_piL: linear === 0 ? 0 : Math.PI / (k * linear), k2: k * square, k3: k * cube });
  [found.dn_dv, found.dn_dv2] = fitPowers(volts, changes, 2);
  [found.dloss_dv, found.dloss_dv2] = fitPowers(
    volts,
    sweep.map((point) => point.mode!.loss - mode.loss),
    2,
  );
  return found;
}
