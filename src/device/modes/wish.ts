import { LIMITS } from "../../design/limits.ts";

export type Polarization = "te" | "tm";

/** Which modes are wanted. */
export interface Wish {
  /** By default, all down to the first TE and the first TM mode; with a polarisation or a target, one. */
  count?: number;
  polarization?: Polarization;
  /** The n_eff to look near. By default the highest modes are found. */
  target?: number;
  /** With two cores, each default takes in the second mode of its kind as well. */
  cores?: number;
}

interface Rated {
  /** The real part of n_eff². */
  level: number;
  teFraction: number;
}

export const polarizationOf = ({ teFraction }: { teFraction: number }): Polarization =>
  teFraction >= 0.5 ? "te" : "tm";

/** The wanted modes among those found, best first, and whether they are all that was asked for. */
export function choose<Found extends Rated>(
  { count, polarization, target, cores = 1 }: Wish,
  found: readonly Found[],
): { chosen: Found[]; isComplete: boolean } {
  const cost = ({ level }: Found): number =>
    target === undefined ? -level : Math.abs(Math.sqrt(level) - target);
  const ranked = found.filter((mode) => !polarization || polarizationOf(mode) === polarization);
  ranked.sort((a, b) => cost(a) - cost(b));
  const reach = (kind: Polarization): number =>
    ([...ranked.keys()].filter((i) => polarizationOf(ranked[i]) === kind).at(cores - 1) ?? Infinity) + 1;
  const byDefault = polarization || target !== undefined ? cores : Math.max(reach("te"), reach("tm"));
  const wanted = count ?? byDefault;
  const chosen = ranked.slice(0, wanted);
  // In a very wide core, the modes just above the first of the other polarisation make room for it.
  const excess = chosen.length - LIMITS.modes;
  if (excess > 0) chosen.splice(wanted === Infinity ? LIMITS.modes : LIMITS.modes - cores, excess);
  return { chosen, isComplete: ranked.length >= wanted };
}
