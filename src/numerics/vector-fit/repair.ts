import * as C from "../complex.ts";
import { dot } from "../least-squares.ts";
import { Qr } from "../qr.ts";
import type { SingularTriple } from "../svd.ts";
import { Basis } from "./basis.ts";
import { errorBetween, finish, omegaOf, sampleModel } from "./model.ts";
import { PASSIVE_GAIN, findPeaks, gainsAt, passivityOf, triplesAt } from "./passivity.ts";
import { type HalfSpace, ShortestStep } from "./shortest-step.ts";
import type { FitData, MatrixPlaces, PassivityRepair, RationalModel } from "./types.ts";

const MOST_ROUNDS = 60;
/** Makes a change that the band cannot see cost a little, so that it stays bounded. */
const RIDGE = 1e-7;

/** Changes to a model's residues and constants, in coordinates whose length is the change at the data's frequencies. */
class Changes {
  readonly size: number;
  private readonly basis: Basis;
  private readonly factors: Qr;

  constructor(
    private readonly model: RationalModel,
    private readonly places: MatrixPlaces,
    frequency: Float64Array,
  ) {
    this.basis = new Basis(model.poles, model.real);
    const omega = frequency.map((f) => omegaOf(model, f));
    const columns = this.basis.columns(omega, undefined, this.basis.size);
    columns.forEach((column, j) => (column[2 * omega.length + j] = RIDGE * Math.sqrt(dot(column, column))));
    this.factors = new Qr(columns);
    this.size = this.factors.rank * model.elements.length;
  }

  /** Re(uᴴ S v) ≤ `limit`, which every model with a gain within the limit obeys, for any unit vectors u and v. */
  cut(frequency: number, { left, right, value }: SingularTriple, y: Float64Array, limit: number): HalfSpace {
    const omega = omegaOf(this.model, frequency);
    const functions = this.basis.columns(Float64Array.of(omega));
    const normal = new Float64Array(this.size);
    this.model.elements.forEach(({ delay }, k) => {
      const share = this.places[k]
        .map(({ row, column }) =>
          C.mul(C.complex(left.re[row], -left.im[row]), C.complex(right.re[column], right.im[column])),
        )
        .reduce(C.add, C.ZERO);
      const { re, im } = C.mul(share, C.polar(1, -omega * delay));
      const gradient = Float64Array.from(functions, (f) => re * f[0] - im * f[1]);
      normal.set(this.factors.solveTransposed(gradient), k * this.factors.rank);
    });
    const length = Math.sqrt(dot(normal, normal));
    return {
      normal: normal.map((entry) => entry / length),
      bound: (limit - value + dot(normal, y)) / length,
    };
  }

  applied(y: Float64Array): RationalModel {
    const { model, basis, factors } = this;
    const elements = model.elements.map((element, k) => {
      const x = factors.solveUpper(y.slice(k * factors.rank, (k + 1) * factors.rank));
      const residues = basis.residues(x).map((change, n) => C.add(element.residues[n], change));
      return { ...element, residues, constant: C.add(element.constant, basis.constant(x)) };
    });
    return { ...model, elements };
  }
}

const scaled = (model: RationalModel, factor: number): RationalModel => ({
  ...model,
  elements: model.elements.map((element) => ({
    ...element,
    residues: element.residues.map((residue) => C.scale(residue, factor)),
    constant: C.scale(element.constant, factor),
  })),
});

/** The model with idle poles beyond each edge of the band, with which a repair can bend the response there. */
function withGuards(model: RationalModel, frequency: Float64Array, count: number): RationalModel {
  const [low, high] = [frequency[0], frequency.at(-1)!].map((f) => omegaOf(model, f)).sort((a, b) => a - b);
  // A real system's band has a mirror image, and the two may meet at DC.
  const fromDc = model.real && low < high / 4;
  const guards = Array.from({ length: count }, (_, k) => 0.15 * 2.5 ** k * (fromDc ? high : (high - low) / 2))
    .flatMap((gap) => [C.complex(-gap, high + gap), C.complex(-gap, low - gap)])
    .filter(({ im }) => !model.real || im > high || (!fromDc && im > 0))
    .flatMap((pole) => (model.real ? [pole, C.conj(pole)] : [pole]));
  const idle = guards.map(() => C.ZERO);
  const elements = model.elements.map((element) => ({
    ...element,
    residues: [...element.residues, ...idle],
  }));
  return { ...model, poles: [...model.poles, ...guards], elements };
}

interface Budget {
  /** The RMS change that is too small to care about, and the one at which to give up. */
  negligible: number;
  most: number;
}

/** Passivity is convex in the residues, so each peak of the gain gives a cutting plane that stays true. */
function* cutPeaks(
  model: RationalModel,
  places: MatrixPlaces,
  band: Float64Array,
  { negligible, most }: Budget,
): Generator<void, { model: RationalModel; cost: number }> {
  const original = sampleModel(model, band);
  const costOf = (changed: RationalModel): number => errorBetween(sampleModel(changed, band), original).rms;
  const changes = new Changes(model, places, band);
  const step = new ShortestStep(changes.size);
  let best = { model, cost: Infinity };
  for (let round = 0, current = model; ; round++) {
    const peaks = yield* findPeaks(current, places);
    // Scaling takes away whatever gain is left, so every round has a passive model to offer.
    const passive = scaled(current, 1 / Math.max(1, peaks[0].gain * PASSIVE_GAIN));
    const [cost, unavoidable] = [costOf(passive), costOf(current)];
    if (cost < best.cost) best = { model: passive, cost };
    if (round === MOST_ROUNDS || unavoidable > most || best.cost <= 1.1 * unavoidable + negligible)
      return best;
    const frequency = Float64Array.from(
      peaks.filter(({ gain }) => gain > 1),
      (peak) => peak.frequency,
    );
    // Aiming a little below 1 keeps the peaks that rise beside each cut from passing it.
    const limit = 1 - Math.min(0.03, 0.1 * unavoidable + negligible);
    const cuts = triplesAt(current, places, frequency).flatMap((triples, i) =>
      triples
        .filter(({ value }) => value > limit)
        .map((triple) => changes.cut(frequency[i], triple, step.y, limit)),
    );
    yield* step.solve(cuts);
    current = changes.applied(step.y);
  }
}

/** As `repairPassivity`, but yields after each short step. */
export function* repairSteps(
  model: RationalModel,
  places: MatrixPlaces,
  { frequency, responses }: FitData,
  mayAddPoles = true,
): Generator<void, PassivityRepair> {
  const original = sampleModel(model, frequency);
  const error = errorBetween(original, responses);
  const before = passivityOf(yield* findPeaks(model, places));
  if (before.passive) return { model, before, after: before, error, change: { rms: 0, max: 0 } };
  // No number of poles can undo the cost of gain inside the band.
  const inBand = gainsAt(
    model,
    places,
    frequency.filter((_, i) => i % Math.ceil(frequency.length / 200) === 0),
  );
  const excess = Math.sqrt(inBand.reduce((sum, gain) => sum + Math.max(gain - 1, 0) ** 2, 0) / inBand.length);
  const fair = Math.max(error.rms, 2 * excess, 1e-5);
  let best = { model, cost: Infinity };
  const guards = mayAddPoles ? [0, 2, 4] : [0];
  for (const count of guards) {
    const budget = { negligible: 0.2 * error.rms + 1e-8, most: count === guards.at(-1) ? Infinity : fair };
    const found = yield* cutPeaks(withGuards(model, frequency, count), places, frequency, budget);
    if (found.cost < 0.9 * best.cost) best = found;
    if (best.cost <= 1.5 * fair) break;
  }
  const repaired = sampleModel(best.model, frequency);
  return {
    model: best.model,
    before,
    after: passivityOf(yield* findPeaks(best.model, places)),
    error: errorBetween(repaired, responses),
    change: errorBetween(repaired, original),
  };
}

/**
 * A passive model that differs as little as it can at the data's frequencies. The poles and delays stay, and
 * a few poles are added outside the band if that makes the repair much cheaper.
 */
export const repairPassivity = (model: RationalModel, places: MatrixPlaces, data: FitData): PassivityRepair =>
  finish(repairSteps(model, places, data));
