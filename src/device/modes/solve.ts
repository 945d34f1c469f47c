import { SIDES } from "../../design/device-schema.ts";
import { formatNumber } from "../../design/format-number.ts";
import { LIMITS } from "../../design/limits.ts";
import { type Problem, note, quote, warning } from "../../design/problem.ts";
import { SparseError } from "../../numerics/sparse/solver.ts";
import { type Section, failSection } from "../section.ts";
import { type Steps, finish } from "../steps.ts";
import { failTooLarge, findOverlaps } from "../survey.ts";
import { evenMargins, firstMargin, freeSides, isSealed, makeDomain, marginsFor } from "./domain.ts";
import { type Optics, studyOptics } from "./optics.ts";
import { type Mode, refine } from "./refine.ts";
import { type Candidate, searchBound, searchNear } from "./search.ts";
import { type Mirrors, type Symmetry, type Walls, familiesOf, findMirrors } from "./symmetry.ts";
import { type Wish, choose } from "./wish.ts";

export type { Mode };

export interface ModeOptions extends Omit<Wish, "cores"> {
  /** In µm. */
  wavelength: number;
  /** In µm, from the centre of the bend, which is on the left, to x = 0. */
  bendRadius?: number;
  symmetry?: Symmetry;
}

interface ModeSolution {
  /** Highest n_eff first. There is at least one. */
  modes: Mode[];
  problems: Problem[];
}

/** The modes of a section at one wavelength. Throws a `DesignError` when there is none, or the input is bad. */
export function solveModes(section: Section, options: ModeOptions): ModeSolution {
  return finish(solveModesInSteps(section, options));
}

/** `solveModes`, pausing between factorisations. */
export function* solveModesInSteps(section: Section, options: ModeOptions): Steps<ModeSolution> {
  checkOptions(section, options);
  const optics = studyOptics(section, options.wavelength, options.bendRadius ?? Infinity);
  if (optics.invariant === "x" && optics.radius < Infinity) {
    failSection(section, "bend-radius", "is a flat slab, which nothing confines in the plane of a bend.");
  }
  const mirrors = findMirrors(optics, options.symmetry ?? {});
  const task = {
    optics,
    mirrors,
    families: familiesOf(optics, mirrors, options.symmetry ?? {}),
    wish: { ...options, cores: optics.cores.length === 2 ? 2 : 1 },
  };
  const modes: Mode[] = [];
  try {
    const searches =
      options.target === undefined ? yield* findHighest(task) : [yield* findNear(task, options.target)];
    for (const candidates of searches) modes.push(...(yield* refine(candidates)));
  } catch (caught) {
    if (!(caught instanceof SparseError)) throw caught;
    if (caught.code === "memory") failTooLarge(section, caught.message);
    failSection(
      section,
      "singular",
      `cannot be solved: ${caught.message}. Look for very thin slivers between shapes.`,
    );
  }
  if (modes.length === 0) failUnguided(optics, options);
  modes.sort((a, b) => b.nEff.re - a.nEff.re);
  return { modes, problems: [...findOverlaps(section), ...doubts(optics, options, modes)] };
}

function checkOptions(section: Section, { wavelength, bendRadius, target, count = 1 }: ModeOptions): void {
  const refuse = (reason: string): never =>
    failSection(section, "mode-options", `cannot be solved: ${reason}.`);
  if (!(wavelength >= 0.01 && wavelength <= 1e5)) {
    refuse(`the wavelength must be from 0.01 to 100,000 µm, not ${formatNumber(wavelength)} µm`);
  }
  if (bendRadius !== undefined && !(bendRadius > 0)) refuse("the bend radius must be above zero");
  if (target !== undefined && !(target >= 0.05 && target <= 100))
    refuse("the target index must be from 0.05 to 100");
  if (!Number.isInteger(count) || count < 1 || count > LIMITS.modes) {
    refuse(
      `the number of modes must be a whole number from 1 to ${LIMITS.modes}, not ${formatNumber(count)}`,
    );
  }
}

interface Task {
  optics: Optics;
  mirrors: Mirrors;
  families: Walls[];
  wish: Wish;
}

const hasFilm = ({ continuum, cladding }: Optics): boolean => continuum > cladding * (1 + 1e-6);
const filmOf = ({ continuum }: Optics): string =>
  `the slab beside the core, whose own mode has n_eff = ${formatNumber(Math.sqrt(continuum), 4)}`;

/** Bound modes first; then, if there are none or more are asked for, those that leak sideways into a film. */
function* findHighest(task: Task): Steps<Candidate[][]> {
  const { optics, mirrors, families, wish } = task;
  const { cladding, radiates, plain } = optics;
  if (optics.highest <= cladding && plain.flat().every((value) => value > 0)) return [];
  const isBent = optics.radius < Infinity;
  const search = (absorbs: boolean): Steps<Candidate[]> =>
    inWideningWindows(task, absorbs, !hasFilm(optics) && !radiates && !isBent, (margins) =>
      searchBound(makeDomain(optics, mirrors, margins, cladding, absorbs), families, wish, absorbs),
    );
  let bound = yield* search(radiates);
  // A gentle bend is solved without an absorber, which takes a fraction of the time.
  if (!radiates && !bound.every(({ space, level }) => isSealed(space.domain, level)))
    bound = yield* search(true);
  const isContent = choose(wish, bound).isComplete || (bound.length > 0 && wish.count === undefined);
  if (!hasFilm(optics) || isContent) return [bound];
  const leaky = yield* findLeaky(task, bound, 1.5);
  if (choose(wish, [...bound, ...leaky]).isComplete) return [bound, leaky];
  // A strong leak grows along the film, so that in a wide window it passes for a mode of the absorber.
  const strong = yield* findLeaky(task, bound, 0.5);
  return [bound, strong.length > leaky.length ? strong : leaky];
}

/** The wanted modes below the film's own. `alongFilm` scales the margins through which the film leaves. */
function* findLeaky(
  { optics, mirrors, families, wish }: Task,
  bound: Candidate[],
  alongFilm: number,
): Steps<Candidate[]> {
  const { cladding, continuum, escape } = optics;
  const margins = evenMargins(firstMargin(optics));
  for (const side of SIDES) margins[side] *= escape[side] > cladding ? alongFilm : 1.5;
  const domain = makeDomain(optics, mirrors, margins, cladding, true);
  const [middle, half] = [(continuum + cladding) / 2, (continuum - cladding) / 2];
  const near = yield* searchNear(domain, families, middle, true, (_, reach) => reach > 0.9 * half);
  const { chosen } = choose(wish, [...bound, ...near.filter(({ level }) => Math.abs(level - middle) < half)]);
  return chosen.filter((mode) => !bound.includes(mode));
}

function findNear(task: Task, target: number): Steps<Candidate[]> {
  const { optics, mirrors, families, wish } = task;
  const level = target ** 2;
  const absorbs = optics.radiates || optics.radius < Infinity || level < optics.continuum;
  const enough = (found: Candidate[], reach: number): boolean => {
    const { chosen, isComplete } = choose(wish, found);
    return isComplete && chosen.every((mode) => Math.abs(mode.level - level) < reach);
  };
  return inWideningWindows(task, absorbs, false, function* (margins) {
    const domain = makeDomain(optics, mirrors, margins, Math.min(optics.cladding, 0.98 * level), absorbs);
    return choose(wish, yield* searchNear(domain, families, level, absorbs, enough)).chosen;
  });
}

/** Searches again in a wider window while a mode's tail does not fit, or a weak mode may have been shut out. */
function* inWideningWindows(
  { optics, wish }: Task,
  absorbs: boolean,
  seeksWeakModes: boolean,
  search: (margins: ReturnType<typeof evenMargins>) => Steps<Candidate[]>,
): Steps<Candidate[]> {
  const margins = evenMargins(firstMargin(optics));
  for (let attempt = 0; ; attempt++) {
    const found = yield* search({ ...margins });
    const levels = found.map(({ level }) => level).filter((level) => level > optics.continuum);
    const needed = marginsFor(optics, Math.min(...levels), absorbs);
    const isShort = seeksWeakModes ? !choose(wish, found).isComplete : found.length === 0 && !wish.target;
    let hasGrown = false;
    for (const side of freeSides(optics)) {
      const wider =
        isShort && attempt === 0 ? (absorbs || optics.radius < Infinity ? 3 : 8) * margins[side] : 0;
      if (needed[side] <= margins[side] && wider === 0) continue;
      [margins[side], hasGrown] = [Math.max(1.25 * needed[side], wider), true];
    }
    if (!hasGrown || attempt === 2) return found;
  }
}

function failUnguided(optics: Optics, options: ModeOptions): never {
  const { section, wavelength, highest, cladding, radius } = optics;
  const kind = options.polarization ? `${options.polarization.toUpperCase()} mode` : "mode";
  const where = options.target === undefined ? "" : ` near n_eff = ${formatNumber(options.target, 4)}`;
  const leaky = "For a leaky mode, give a target index.";
  const advice =
    options.target !== undefined
      ? "Change the target, or leave it out to find the highest modes."
      : highest <= cladding
        ? `No shape has a higher index than its surroundings. ${leaky}`
        : hasFilm(optics) && radius === Infinity
          ? `Any such mode leaks into ${filmOf(optics)}. Make the slab thinner or the core larger.`
          : `Make the core larger${radius < Infinity ? ", the bend wider" : ""} or the wavelength shorter. ${leaky}`;
  return failSection(
    section,
    "no-mode",
    `has no guided ${kind}${where} at ${formatNumber(wavelength)} µm. ${advice}`,
  );
}

/** In dB/µm. It is 10 dB/cm. */
const STRONG_LEAK = 1e-3;

function doubts(optics: Optics, { count, polarization, target }: ModeOptions, modes: Mode[]): Problem[] {
  const { section, wavelength, continuum, radius } = optics;
  const canLeak = hasFilm(optics) && radius === Infinity;
  const subject = `Cross-section ${quote(section.name)}`;
  const place = { crossSection: section.name };
  const problems: Problem[] = [];
  if (count !== undefined && modes.length < count) {
    const message = `${subject} guides only ${modes.length} of the ${count} modes asked for at ${formatNumber(wavelength)} µm.`;
    problems.push(note("few-modes", message, place));
  }
  const seeksBoth = [count, polarization, target].every((option) => option === undefined);
  if (canLeak && seeksBoth && modes.every((mode) => mode.polarization === "te")) {
    const message = `${subject} binds no TM mode: any leaks into ${filmOf(optics)}. Set the polarization to TM to look for a leaky one.`;
    problems.push(note("leaky", message, place));
  }
  for (const { nEff, loss, meshError, outside, radiates } of modes) {
    const mode = `${subject}: the mode at n_eff = ${formatNumber(nEff.re, 5)}`;
    if (canLeak && nEff.re ** 2 < continuum) {
      const message = `${mode} is not bound. It leaks into ${filmOf(optics)}, and loses ${formatNumber(1e4 * loss, 3)} dB/cm.`;
      problems.push((loss > STRONG_LEAK ? warning : note)("leaky", message, place));
    }
    if (meshError > 1e-3) {
      const message = `${mode} may be off by ${formatNumber(meshError, 1)}. Raise the order or the refinement.`;
      problems.push(warning("mesh-error", message, place));
    }
    if (outside > 2e-3 && !radiates) {
      const message = `${mode} has ${formatNumber(100 * outside, 2)}% of its field outside the window. Widen the window.`;
      problems.push(warning("window", message, place));
    }
  }
  return problems;
}
