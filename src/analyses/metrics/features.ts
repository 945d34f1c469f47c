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
