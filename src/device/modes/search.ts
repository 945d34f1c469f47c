import * as C from "../../numerics/complex.ts";
import type { RitzPair } from "../../numerics/eigen/arnoldi.ts";
import type { Values } from "../../numerics/sparse/matrix.ts";
import { addScaled, dot } from "../../numerics/sparse/vector.ts";
import type { Steps } from "../steps.ts";
import { assemble } from "./assemble.ts";
import type { Domain } from "./domain.ts";
import { ModeField } from "./field.ts";
import { type Measures, measure } from "./measure.ts";
import { plainMedium, trueMedium, withoutDerivatives } from "./medium.ts";
import { type Eigenpair, Pencil } from "./pencil.ts";
import { type Space, makeSpace } from "./space.ts";
import type { Walls } from "./symmetry.ts";
import { type Wish, choose } from "./wish.ts";

/** A mode found with elements one order below the section's. */
export interface Candidate extends Eigenpair, Measures {
  space: Space;
  walls: Walls;
  level: number;
  /** Whether it was found in the section as it is, and not in the plain one. */
  isTrue: boolean;
  /** The level that the absorber is tuned to, if the mode needs one. */
  absorberLevel?: number;
}

const CONVERGED = 1e-6;
const MOST_SHIFTS = 24;
/** With less than this, a closed section's modes are too near cut-off for β² to tell from zero. */
const LOWEST_LEVEL = 1e-3;

/** Modes of the absorber and of the box keep much of their field in the frame, or spread across the window. */
export function isGuided({ optics, frame }: Domain, level: number, { inFrame, nearCore }: Measures): boolean {
  if (Object.values(frame).every((thickness) => thickness === 0)) return level > LOWEST_LEVEL;
  return inFrame < 0.15 && nearCore > (level > optics.continuum ? 0.01 : 0.6);
}

function describe(
  space: Space,
  walls: Walls,
  pair: Eigenpair,
  isTrue: boolean,
  absorberLevel?: number,
): Candidate {
  const level = pair.value.re / space.domain.optics.k ** 2;
  return {
    ...pair,
    ...measure(new ModeField(space, walls, pair)),
    space,
    walls,
    level,
    isTrue,
    absorberLevel,
  };
}

/** The eigenpairs of one pencil that are known so far. */
class Known {
  readonly pairs: (Eigenpair & { weighted: Values })[] = [];

  constructor(private readonly pencil: Pencil) {}

  /** Adds what is new in a converged pair. Modes are orthogonal through B, even when they share a value. */
  add(ritz: RitzPair): Eigenpair | undefined {
    const vector = ritz.vector();
    const before = C.abs(dot(vector, this.pencil.timesB(vector)));
    for (const known of this.pairs) {
      const part = C.div(dot(vector, known.weighted), dot(known.vector, known.weighted));
      addScaled(vector, C.scale(part, -1), known.vector);
    }
    const weighted = this.pencil.timesB(vector);
    if (C.abs(dot(vector, weighted)) < 1e-2 * before) return undefined;
    const pair = this.pencil.pairOf(vector);
    this.pairs.push({ ...pair, weighted });
    return pair;
  }

  countAbove(value: number): number {
    return this.pairs.filter((pair) => pair.value.re > value).length;
  }
}

/** The highest modes of the plain section. None above the continuum is missed: they are counted first. */
export function* searchBound(
  domain: Domain,
  families: Walls[],
  wish: Wish,
  absorbs: boolean,
): Steps<Candidate[]> {
  const { optics } = domain;
  const space = makeSpace(domain, optics.section.optical.order - 1);
  const matrices = assemble(space, plainMedium(domain));
  const found: Candidate[] = [];
  const floor = (): number => {
    const { chosen, isComplete } = choose(wish, found);
    const least = Math.max(optics.continuum * (1 + 1e-7), LOWEST_LEVEL);
    return optics.k ** 2 * Math.max(least, isComplete ? chosen[chosen.length - 1].level * (1 - 1e-6) : 0);
  };
  for (const walls of families) {
    yield* searchFamily(new Pencil(space, matrices, walls), floor, (pair) => {
      const isTrue = optics.isLossless && !absorbs && optics.radius === Infinity;
      const mode = describe(space, walls, pair, isTrue);
      if (isGuided(domain, mode.level, mode)) found.push(mode);
    });
  }
  const absorberLevel = absorbs ? Math.max(...found.map(({ level }) => level)) : undefined;
  return choose(wish, found).chosen.map((mode) => ({ ...mode, absorberLevel }));
}

/**
 * A + σB gains one negative pivot for each mode above σ (Sylvester's law of inertia), so one factorisation
 * tells how many modes Arnoldi's method must find.
 */
function* searchFamily(pencil: Pencil, floor: () => number, report: (pair: Eigenpair) => void): Steps<void> {
  const { k, highest, plain } = pencil.space.domain.optics;
  const negatives = (shift: number): number => pencil.factorise(C.complex(shift));
  let top = 1.001 * k * k * highest;
  let baseline = pencil.freeScalars;
  if (plain.flat().some((value) => value < 0)) {
    // A plasmon's index can be above that of any material.
    baseline = negatives(64 * top);
    for (let step = 0; step < 6 && negatives(top) > baseline; step++) top *= 2;
  }
  const known = new Known(pencil);
  for (let pass = 0, shift = top; pass < MOST_SHIFTS; pass++) {
    yield;
    const lowest = floor();
    const total = negatives(lowest) - baseline;
    if (known.countAbove(lowest) >= total) return;
    const arnoldi = pencil.arnoldi(C.complex(shift), pencil.noise(pass));
    const taken: number[] = [];
    let pending: number | undefined;
    for (const steps of [10, 16, 24, 36]) {
      arnoldi.extendTo(steps);
      pending = undefined;
      let rank = 0;
      for (const ritz of arnoldi.ritzPairs()) {
        if (++rank > total + 4 || (shift === top && ritz.value.re < lowest)) break;
        if (ritz.value.re < lowest || ritz.value.re > top) continue;
        if (ritz.residual > CONVERGED) pending = Math.max(pending ?? 0, ritz.value.re);
        else if (ritz.value.im === 0 && !taken.some((value) => Math.abs(value / ritz.value.re - 1) < 1e-10)) {
          taken.push(ritz.value.re);
          const pair = known.add(ritz);
          if (pair) report(pair);
        }
      }
      if (known.countAbove(lowest) >= total) return;
      if (floor() > lowest) break;
    }
    shift =
      pass % 6 === 5 ? top : pending === undefined ? lowest + (shift - lowest) / 8 : pending * (1 + 1e-4);
  }
}

/** The guided modes near a level in the section as it is. The search widens until `enough` says so. */
export function* searchNear(
  domain: Domain,
  families: Walls[],
  level: number,
  absorbs: boolean,
  enough: (found: Candidate[], reach: number) => boolean,
): Steps<Candidate[]> {
  const { k, section } = domain.optics;
  const space = makeSpace(domain, section.optical.order - 1);
  const absorberLevel = absorbs ? level : undefined;
  const matrices = assemble(space, withoutDerivatives(trueMedium(domain, absorberLevel)));
  const found: Candidate[] = [];
  for (const walls of families) {
    const pencil = new Pencil(space, matrices, walls);
    const known = new Known(pencil);
    const arnoldi = pencil.arnoldi(C.complex(k * k * level * (1 + 1e-6)), pencil.noise(0));
    for (const steps of [16, 28, 44, 70]) {
      yield;
      arnoldi.extendTo(steps);
      let [rank, reach] = [0, 0];
      for (const ritz of arnoldi.ritzPairs()) {
        // Every mode nearer than the first unsettled value is known.
        reach = C.abs(C.sub(ritz.value, C.complex(k * k * level))) / k ** 2 / (1 + ritz.residual);
        if (ritz.residual > 10 * CONVERGED) break;
        const pair = rank++ < known.pairs.length ? undefined : known.add(ritz);
        const mode = pair && pair.value.re > 0 && describe(space, walls, pair, true, absorberLevel);
        if (mode && isGuided(domain, mode.level, mode)) found.push(mode);
      }
      if (enough(found, reach)) break;
    }
  }
  return found;
}
