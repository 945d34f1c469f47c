import { type Bump, SIDES, type Sign, type Trace, findBumps } from "./bumps.ts";

export interface FeatureOptions {
  /** Left out, it is told from the trace. */
  sign?: Sign;
  /** Keeps every bump with at least this share of the tallest one's height, in place of the rules below. */
  threshold?: number;
}

/** The peaks or dips of a trace that count as resonances, in order of frequency. */
export interface Features {
  trace: Trace;
  sign: Sign;
  bumps: Bump[];
}

/** Under half of the ln √2 that a resonance gives, and over what weak stray reflections give. */
const RESONANT = 0.15;
/** The first sidelobes of a uniform grating are at most 0.57 times as wide as its main lobe. */
const SIDELOBE_WIDTH = 0.7;
const SIDELOBE_HEIGHT = 0.01;
/** The widest gap between sidelobes, in their own widths. */
const SIDELOBE_GAP = 3;
/** The least contrast, as a share of the best, of a bump that stands alone and of one that is crowded. */
const [LONE_CONTRAST, CROWDED_CONTRAST] = [0.01, 0.25];

const isResonant = ({ resonant }: Bump): boolean => resonant > RESONANT;
const areaOf = ({ height, width }: Bump): number => height * width;
const most = (bumps: Bump[], of: (bump: Bump) => number): number =>
  bumps.reduce((best, bump) => Math.max(best, of(bump)), 0);

/** Sidelobes follow a main lobe closely, one after another, and are lower than it and narrower or far lower. */
function withoutSidelobes(bumps: Bump[]): Bump[] {
  const sidelobes = new Set<Bump>();
  for (const start of [...bumps.keys()].sort((a, b) => areaOf(bumps[b]) - areaOf(bumps[a]))) {
    const main = bumps[start];
    if (sidelobes.has(main)) continue;
    SIDES.forEach((side, s) => {
      for (let k = start + side; bumps[k] && !sidelobes.has(bumps[k]); k += side) {
        const lobe = bumps[k];
        const gap = Math.abs(lobe.edges[1 - s] - bumps[k - side].edges[s]);
        const lesser =
          lobe.height < (lobe.width < SIDELOBE_WIDTH * main.width ? 1 : SIDELOBE_HEIGHT) * main.height;
        if (!lesser || gap > SIDELOBE_GAP * lobe.width || isResonant(lobe)) break;
        sidelobes.add(lobe);
      }
    });
  }
  return bumps.filter((bump) => !sidelobes.has(bump));
}

/** Contrast is relative, so resonances under the envelope of a grating coupler all count alike. */
function withoutRipples(bumps: Bump[]): Bump[] {
  const best = most(bumps, ({ contrast }) => contrast);
  const anyResonant = bumps.some(isResonant);
  return bumps.filter((bump) => {
    if (isResonant(bump)) return true;
    // It is what the skirt of a resonance has left of a ripple.
    if (anyResonant && bump.resonant < -RESONANT) return false;
    return bump.crowded
      ? !anyResonant && bump.contrast >= CROWDED_CONTRAST * best
      : bump.contrast >= LONE_CONTRAST * best;
  });
}

interface Candidates {
  all: Bump[];
  kept: Bump[];
  /** Its lobes are mostly sidelobes, as those of a grating are. */
  lobed: boolean;
}

/** Several metrics read each trace. */
const known = { "1": new WeakMap<Trace, Candidates>(), "-1": new WeakMap<Trace, Candidates>() };

function findCandidates(trace: Trace, sign: Sign): Candidates {
  if (!known[sign].has(trace)) {
    const all = findBumps(trace, sign);
    const main = withoutSidelobes(all);
    const kept = withoutRipples(main);
    known[sign].set(trace, {
      all,
      kept,
      lobed: kept.length > 0 && all.length - main.length >= 2 * kept.length,
    });
  }
  return known[sign].get(trace)!;
}

/** Whether the peaks or the dips are what the circuit does, and the others merely the gaps between them. */
function chooseSign(peaks: Candidates, dips: Candidates): Sign {
  const both = (of: (bump: Bump) => number): number[] => [most(peaks.kept, of), most(dips.kept, of)];
  const [peakResonance, dipResonance] = both(({ resonant }) => resonant);
  if (Math.max(peakResonance, dipResonance) > RESONANT) return dipResonance > peakResonance ? -1 : 1;
  const [peakHeight, dipHeight] = both(({ height }) => height);
  if (Math.min(peakHeight, dipHeight) <= Math.max(peakHeight, dipHeight) / 4)
    return dipHeight > peakHeight ? -1 : 1;
  const [peakArea, dipArea] = both(areaOf);
  if (peakArea > dipArea ? peaks.lobed : dips.lobed) return peakArea > dipArea ? 1 : -1;
  // The narrower kind. A sinusoid has none, and is read by its peaks.
  return dipArea / dipHeight < (0.8 * peakArea) / peakHeight ? -1 : 1;
}

export function findFeatures(trace: Trace, options: FeatureOptions): Features {
  const sign = options.sign ?? chooseSign(findCandidates(trace, 1), findCandidates(trace, -1));
  const { all, kept } = findCandidates(trace, sign);
  if (options.threshold === undefined) return { trace, sign, bumps: kept };
  const least = options.threshold * most(all, ({ height }) => height);
  return { trace, sign, bumps: all.filter(({ height }) => height >= least) };
}

/** How many features on each side are tried as the same resonance one order away. */
const PERIOD_REACH = 32;
const ALIKE_WIDTH = 1.6;
/** How far two spacings may differ: loosely, for dispersion, where the next features are alike, or else tightly. */
const [LOOSE_SPACING, TIGHT_SPACING] = [0.1, 0.02];

/**
 * The features one period below and above feature k: the nearest pair that are like it and equally far from it.
 * This passes over the other half of a split resonance, and over the resonances of another ring.
 */
export function findPeriod({ bumps }: Features, k: number): [number, number] | undefined {
  const distance = (n: number): number =>
    Math.abs(bumps[n].edges[0] + bumps[n].edges[1] - bumps[k].edges[0] - bumps[k].edges[1]);
  const [below, above] = SIDES.map((side) =>
    Array.from({ length: PERIOD_REACH }, (_, n) => k + side * (n + 1)).filter(
      (n) => bumps[n] && Math.abs(Math.log(bumps[n].width / bumps[k].width)) < Math.log(ALIKE_WIDTH),
    ),
  );
  const mismatch = (low: number, high: number): number => Math.abs(Math.log(distance(low) / distance(high)));
  const alike = below[0] === k - 1 && above[0] === k + 1;
  if (bumps[k - 1] && bumps[k + 1] && mismatch(k - 1, k + 1) < (alike ? LOOSE_SPACING : TIGHT_SPACING))
    return [k - 1, k + 1];
  const pairs = below.flatMap((low) =>
    above.filter((high) => mismatch(low, high) < TIGHT_SPACING).map((high): [number, number] => [low, high]),
  );
  return pairs
    .filter(([low]) => distance(low) < 1.25 * distance(pairs[0][0]))
    .sort((a, b) => mismatch(...a) - mismatch(...b))
    .at(0);
}
