import * as C from "../complex.ts";
import { Qr, dot } from "../qr.ts";
import type { SingularTriple } from "../svd.ts";
import { Basis } from "./basis.ts";
import { errorBetween, finish, omegaOf, sampleModel } from "./model.ts";
import { PASSIVE_GAIN, findPeaks, passivityOf, triplesAt } from "./passivity.ts";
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

/** As `repairPassivity`, but yields after each short step. */
export function* repairSteps(
  model: RationalModel,
  places: MatrixPlaces,
  data: FitData,
): Generator<void, PassivityRepair> {
  const original = sampleModel(model, data.frequency);
  const fitError = errorBetween(original, data.responses).rms;
  let peaks = yield* findPeaks(model, places);
  const before = passivityOf(peaks);
  if (before.passive) {
    return {
      model,
      before,
      after: before,
      error: errorBetween(original, data.responses),
      change: { rms: 0, max: 0 },
    };
  }
  const changes = new Changes(model, places, data.frequency);
  const step = new ShortestStep(changes.size);
  let best: { model: RationalModel; cost: number } | undefined;
  for (let round = 0, current = model; ; round++) {
    // Scaling takes away whatever gain is left, so every round has a passive model to offer.
    const passive = scaled(current, 1 / Math.max(1, peaks[0].gain * PASSIVE_GAIN));
    const cost = errorBetween(sampleModel(passive, data.frequency), original).rms;
    if (!best || cost < best.cost) best = { model: passive, cost };
    const unavoidable = errorBetween(sampleModel(current, data.frequency), original).rms;
    if (round === MOST_ROUNDS || best.cost <= 1.1 * unavoidable + 0.1 * fitError + 1e-8) break;
    const frequency = Float64Array.from(
      peaks.filter(({ gain }) => gain > 1),
      (peak) => peak.frequency,
    );
    // Aiming a little below 1 keeps the peaks that rise beside each cut from passing it.
    const limit = 1 - 0.03 * Math.min(1, unavoidable + fitError);
    triplesAt(current, places, frequency).forEach((triples, i) => {
      for (const triple of triples)
        if (triple.value > limit) step.add(changes.cut(frequency[i], triple, step.y, limit));
    });
    yield* step.solve();
    current = changes.applied(step.y);
    peaks = yield* findPeaks(current, places);
  }
  const repaired = sampleModel(best.model, data.frequency);
  return {
    model: best.model,
    before,
    after: passivityOf(yield* findPeaks(best.model, places)),
    error: errorBetween(repaired, data.responses),
    change: errorBetween(repaired, original),
  };
}

/**
 * The passive model with the same poles and delays that differs least at the data's frequencies. Passivity is
 * convex in the residues, so each peak of the gain gives a cutting plane that stays true in later rounds.
 */
export const repairPassivity = (model: RationalModel, places: MatrixPlaces, data: FitData): PassivityRepair =>
  finish(repairSteps(model, places, data));
