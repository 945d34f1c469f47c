import type { Given } from "./given.ts";
import { tidy } from "../../numerics/real.ts";

/** gdsfactory's usual bend radius, in µm. */
export const USUAL_RADIUS = 10;

export const toNanometre = (length: number): number => tidy(Math.round(length * 1000) / 1000);

/**
 * The length of a bend whose curvature ramps up and down over the share `p` of its angle. It ends where an
 * arc of `radius` would or, if `fitsArc` is false, is nowhere tighter than that.
 */
export function eulerLength(radius: number, degrees = 90, p = 0.5, fitsArc = true): number {
  const angle = (Math.abs(degrees) * Math.PI) / 180;
  if (angle === 0 || p <= 0) return radius * angle;
  // In units in which the curvature equals the distance along the ramp.
  const ramp = Math.sqrt(Math.min(p, 1) * angle);
  const arcAngle = angle - ramp ** 2;
  const length = 2 * ramp + arcAngle / ramp;
  if (!fitsArc) return length * radius * ramp;
  const steps = 200;
  let chord = (2 * Math.sin(arcAngle / 2)) / ramp;
  for (let i = 0.5; i < steps; i++)
    chord += ((2 * ramp) / steps) * Math.cos(angle / 2 - ((i * ramp) / steps) ** 2 / 2);
  return (length * 2 * radius * Math.sin(angle / 2)) / chord;
}

export const radiusOf = (given: Given): number =>
  given.length("radius") ?? given.derived("radius") ?? USUAL_RADIUS;

/** The length of a quarter turn in a part that takes its kind of bend as a setting. */
export function quarterTurn(given: Given): number {
  const radius = radiusOf(given);
  return toNanometre(
    given.componentName("bend")?.includes("circular") ? (Math.PI * radius) / 2 : eulerLength(radius),
  );
}

/** How fast the coupling of two 500 × 220 nm silicon strips falls with their gap, per µm. */
const DECAY = 8.7;

/**
 * A coupler's settings from its gap, for TE light at 1.55 µm. The crossover length is 15 µm at a gap of
 * 100 nm, and guides that part with a relative curvature 1/R add √(2πR/decay) to the straight length.
 */
export const couplerOfGap = (
  gap: number,
  straight: number,
  radius: number,
): { interaction_length: number; coupling_length: number } => ({
  interaction_length: toNanometre(straight + Math.sqrt((2 * Math.PI * radius) / DECAY)),
  coupling_length: toNanometre(15 * Math.exp(DECAY * (Math.min(gap, 3) - 0.1))),
});

export const GAP_ESTIMATE =
  "its coupling is estimated from its gap, for 500 × 220 nm silicon strips at 1550 nm.";
