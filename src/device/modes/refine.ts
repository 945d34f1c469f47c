import { C0 } from "../../design/constants.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { type Values, zeros } from "../../numerics/sparse/matrix.ts";
import { addScaled, dot } from "../../numerics/sparse/vector.ts";
import type { Steps } from "../steps.ts";
import { type Matrices, assemble } from "./assemble.ts";
import { ModeField } from "./field.ts";
import { measure } from "./measure.ts";
import { trueMedium, withoutDerivatives } from "./medium.ts";
import { type Eigenpair, Pencil } from "./pencil.ts";
import { type Candidate, isGuided } from "./search.ts";
import { type Space, makeSpace } from "./space.ts";
import type { Walls } from "./symmetry.ts";
import { type Polarization, polarizationOf } from "./wish.ts";

export interface Mode {
  /** In a bend, the field goes as exp(i k n_eff R θ). A positive imaginary part is loss. */
  nEff: Complex;
  /** An estimate, on the safe side, of the error in n_eff. */
  meshError: number;
  /** In dB/µm. */
  loss: number;
  /** The derivative by k of the imaginary part of β. */
  attenuationSlope: number;
  nGroup: number;
  /** D, in s/µm². */
  dispersion: number;
  /** dn_eff/dT with all materials warmed alike, in 1/K. */
  thermoOptic: number;
  teFraction: number;
  polarization: Polarization;
  /** The share of the power in the core, and in each shape in the section's order. */
  confinement: number;
  shapePower: number[];
  /** In µm²; for a slab, a thickness in µm. */
  area: number;
  /** The share of the field that lies outside the window. */
  outside: number;
  /** Whether an absorber was in use. */
  radiates: boolean;
  /** Normalised to 1 W; for a slab, to 1 W/µm. */
  field: ModeField;
}

/** Solves again for the candidates of one search: in the section as it is, and then at the full order. */
export function* refine(candidates: readonly Candidate[]): Steps<Mode[]> {
  if (candidates.length === 0) return [];
  const [{ space, isTrue, absorberLevel }] = candidates;
  const { domain } = space;
  const medium = trueMedium(domain, absorberLevel);
  const coarse = isTrue
    ? candidates
    : yield* followAll(space, assemble(space, withoutDerivatives(medium)), candidates);
  yield;
  const fineSpace = makeSpace(domain, space.element.order + 1);
  const matrices = assemble(fineSpace, medium);
  const modes: Mode[] = [];
  for (const { walls, before, ...pair } of yield* followAll(fineSpace, matrices, coarse)) {
    yield;
    const mode = complete(
      new Pencil(fineSpace, matrices, walls),
      walls,
      pair,
      before,
      absorberLevel !== undefined,
    );
    if (mode) modes.push(mode);
  }
  return modes;
}

type Followed = Eigenpair & { walls: Walls };

function* followAll(
  space: Space,
  matrices: Matrices,
  starts: readonly Followed[],
): Steps<(Followed & { before: Complex })[]> {
  const results: (Followed & { before: Complex })[] = [];
  for (const { walls, value, vector } of starts) {
    yield;
    const taken = results.filter((other) => other.walls === walls).map((other) => other.vector);
    const padded = addScaled(zeros(space.pattern.size, false), C.ONE, vector);
    const pair = follow(new Pencil(space, matrices, walls), { value, vector: padded }, taken);
    if (pair) results.push({ ...pair, walls, before: value });
  }
  return results;
}

/** The eigenpair that is most like a guess, and is not taken already. */
function follow(pencil: Pencil, guess: Eigenpair, taken: Values[]): Eigenpair | undefined {
  const arnoldi = pencil.arnoldi(C.scale(guess.value, 1 + 1e-7), guess.vector);
  let [best, most]: [Values | undefined, number] = [undefined, 0.2];
  for (const steps of [2, 4, 8, 16, 30, 50]) {
    arnoldi.extendTo(steps);
    for (const ritz of arnoldi.ritzPairs()) {
      // The step of inverse iteration that ends the solve removes what is left.
      if (ritz.residual > 1e-4) break;
      const vector = ritz.vector();
      const likeness = pencil.likeness(vector, guess.vector);
      if (likeness <= most || taken.some((other) => pencil.likeness(vector, other) > 0.5)) continue;
      [best, most] = [vector, likeness];
      if (most > 0.5) return pencil.pairOf(best);
    }
  }
  return best && pencil.pairOf(best);
}

/**
 * From the change in n_eff that the last order made. Where the field is smooth, each order gains a factor of
 * ten or more. Corners and curved edges leave a small error that falls far more slowly.
 */
const meshErrorOf = (change: number): number => Math.max(change / 10, Math.min(5 * change, 2e-5));

function complete(
  pencil: Pencil,
  walls: Walls,
  rough: Eigenpair,
  before: Complex,
  radiates: boolean,
): Mode | undefined {
  const { domain, solver } = pencil.space;
  const { k, wavelength, coreRegions, weights } = domain.optics;
  // One step of inverse iteration, whose residual is checked, ends the solve.
  pencil.factorise(C.scale(rough.value, 1 + 1e-8));
  const pair = pencil.pairOf(solver.solve(pencil.timesB(rough.vector)));
  const field = new ModeField(pencil.space, walls, pair);
  const measures = measure(field);
  if (!isGuided(domain, pair.value.re / k ** 2, measures)) return undefined;
  field.scale(measures.normaliser);
  const beta = C.sqrt(pair.value);
  const [slope, curvature, warming] = derivatives(pencil, pair).map((change) =>
    C.div(change, C.scale(beta, 2)),
  );
  // What an absorber takes from a bound mode's tail has either sign, and no meaning.
  const hasGain = weights[0].flat().some(({ im }) => im < 0);
  const attenuation = hasGain || beta.im > 1e-13 * k ? beta.im : 0;
  return {
    nEff: C.complex(beta.re / k, attenuation / k),
    meshError: meshErrorOf(C.abs(C.sub(beta, C.sqrt(before))) / k),
    loss: 20 * Math.LOG10E * attenuation,
    attenuationSlope: attenuation === 0 ? 0 : slope.im,
    nGroup: slope.re,
    dispersion: (-k / (wavelength * C0)) * C.sub(curvature, C.div(C.mul(slope, slope), beta)).re,
    thermoOptic: warming.re / k,
    teFraction: measures.teFraction,
    polarization: polarizationOf(measures),
    confinement: coreRegions.reduce((sum, region) => sum + measures.powerShares[region], 0),
    shapePower: measures.powerShares.slice(1),
    area: measures.area,
    outside: measures.inFrame,
    radiates,
    field,
  };
}

/**
 * dλ/dk, d²λ/dk² and dλ/dT by perturbation theory, with the pencil factorised at λ. With F = A + λB,
 *   λ′ = −xᵀF′x / xᵀBx,   r = (F′ + λ′B) x,   λ″ = −(xᵀF″x + 2λ′ xᵀB′x − 2 rᵀF⁻¹r) / xᵀBx.
 */
function derivatives(pencil: Pencil, pair: Eigenpair): Complex[] {
  const x = pair.vector;
  const weighted = pencil.timesB(x);
  const normalised = (sum: Complex): Complex => C.div(sum, C.scale(dot(x, weighted), -1));
  const [byK, byKTwice, byT] = [1, 2, 3].map((variation) => pencil.timesPencil(pair, variation));
  const slope = normalised(dot(x, byK));
  const r = addScaled(byK, slope, weighted);
  const mixed = C.sub(C.mul(slope, dot(x, pencil.timesB(x, 1))), dot(r, pencil.space.solver.solve(r)));
  return [slope, normalised(C.add(dot(x, byKTwice), C.scale(mixed, 2))), normalised(dot(x, byT))];
}
