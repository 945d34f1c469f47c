import { SIDES, turningPoints } from "./bumps.ts";
import type { Features } from "./features.ts";
import { type Bracket, type Point, type Signal, findCrossings, findExtrema } from "./polish.ts";

/** The sample up to which a side of feature k reaches: the next feature's tip, or the end of the trace. */
const reachOf = ({ trace, bumps }: Features, k: number, side: number): number =>
  bumps[k + side]?.tip ?? (side < 0 ? 0 : trace.value.length - 1);

/**
 * The sample that gives the level beside feature k: the floor between peaks, or the shoulder of a dip. Of the
 * two sides it is the one nearer in power to the tip. It is `cut` if the trace ends before either side does.
 */
export function findBase(features: Features, k: number): { index: number; cut: boolean } {
  const { trace, sign, bumps } = features;
  const y = (i: number): number => sign * trace.value[i];
  const sides = SIDES.map((side, s) => {
    const { tip, plateaus } = bumps[k];
    if (sign < 0 && plateaus[s] >= 0) return plateaus[s];
    const end = reachOf(features, k, side);
    let lowest = end;
    for (let i = tip; i !== end; i += side) if (y(i) < y(lowest)) lowest = i;
    return lowest;
  }).sort((a, b) => y(b) - y(a));
  const whole = sides.find((i) => i > 0 && i < trace.value.length - 1);
  return { index: whole ?? sides[1], cut: whole === undefined };
}

/** The power beside feature k. */
export async function polishBase(signal: Signal, features: Features, k: number): Promise<number> {
  const { trace, sign, bumps } = features;
  const [base] = await findExtrema(signal, trace, [findBase(features, k).index], -sign);
  if (sign > 0) return base.value;
  // On a slope a dip has one shoulder, which is lower than the slope at the dip itself. The mean of two points
  // further out is not, as long as nothing else is near.
  const centre = trace.frequency[bumps[k].tip];
  const reach = Math.abs(base.frequency - centre);
  const near = turningPoints(trace.value).filter((i) => Math.abs(trace.frequency[i] - centre) < 4 * reach);
  const atEnd = near[0] === 0 || near.at(-1) === trace.value.length - 1;
  if (near.length > 2 || atEnd) return base.value;
  const [below, above] = await signal(Float64Array.of(centre - 2 * reach, centre + 2 * reach));
  // At the shoulder the slope m cancels that of the dip's 1/x² tail, so at twice that reach the tail is m·reach/8.
  return Math.max(base.value, (below + above) / 2 + Math.abs(above - below) / 32);
}

/** The tips of some features. A rippled one has several, of which the samples may not show the highest. */
export async function polishTips(signal: Signal, features: Features, which: number[]): Promise<Point[]> {
  const { trace, sign, bumps } = features;
  const y = (i: number): number => sign * trace.value[i];
  const candidates = which.flatMap((k, n) => {
    const { tip, inside, height } = bumps[k];
    const tips = [{ n, i: tip }];
    for (let i = inside[0]; i <= inside[1]; i++) {
      const rivals = y(i) > y(i - 1) && y(i) >= y(i + 1) && y(i) > y(tip) - height / 10;
      if (rivals && i !== tip) tips.push({ n, i });
    }
    return tips;
  });
  const indices = candidates.map(({ i }) => i);
  const best: Point[] = [];
  (await findExtrema(signal, trace, indices, sign)).forEach((point, c) => {
    const { n } = candidates[c];
    if (!best[n] || sign * point.value > sign * best[n].value) best[n] = point;
  });
  return best;
}

/**
 * Brackets for the two places where feature k passes a power: the outermost within its half height, so that
 * ripples do not count, or else the first beyond. Nothing if it meets a neighbour or the trace's end first.
 */
export function bracketLevel(
  features: Features,
  k: number,
  tip: Point,
  level: number,
): Bracket[] | undefined {
  const { trace, sign, bumps } = features;
  const { frequency, value } = trace;
  const within = (i: number): boolean => sign * value[i] > sign * level;
  if (sign * tip.value <= sign * level) return undefined;
  const brackets = SIDES.flatMap((side, s): Bracket[] => {
    const end = reachOf(features, k, side);
    const beyondTip = (i: number): boolean => side * (frequency[i] - tip.frequency) > 0;
    let i = bumps[k].inside[s];
    while (!within(i) && beyondTip(i)) i -= side;
    while (i !== end && within(i + side)) i += side;
    if (i === end) return [];
    // The tip itself serves as the inner end where no sample lies between it and the level.
    const [inner, outer] = [within(i) ? frequency[i] : tip.frequency, frequency[i + side]];
    return [side < 0 ? [outer, inner] : [inner, outer]];
  });
  return brackets.length === 2 ? brackets : undefined;
}

/** Its width at 90% of its height over that at 50%: 0.33 for a Lorentzian, 0.41 for a sinusoid, 0.58 for two flat rings. */
const FLAT_TOP = 0.5;

/** Where some features lie: at the tip, or for a flat or rippled top, midway between the half-height points. */
export async function polishCentres(signal: Signal, features: Features, which: number[]): Promise<Point[]> {
  const { trace, sign, bumps } = features;
  const tips = await polishTips(signal, features, which);
  const crossings = which.map((k, n) => {
    const height = bumps[k].height + sign * (tips[n].value - trace.value[bumps[k].tip]);
    return [0.1, 0.5].flatMap((share) => {
      const level = tips[n].value - sign * share * height;
      return bracketLevel(features, k, tips[n], level)?.map((bracket) => ({ bracket, level })) ?? [];
    });
  });
  const roots = await findCrossings(signal, crossings.flat());
  let next = 0;
  return tips.map((tip, n) => {
    const [topLow, topHigh, low, high] = roots.slice(next, (next += crossings[n].length));
    const flat = crossings[n].length === 4 && topHigh - topLow > FLAT_TOP * (high - low);
    return flat ? { frequency: (low + high) / 2, value: tip.value } : tip;
  });
}
