import {
  type LeastSquaresProblem,
  addColumns,
  levenbergMarquardt,
  linearFitter,
} from "../../numerics/least-squares.ts";
import type { Model } from "./model.ts";
import { type Sample, type Weigher, envelopeBasis, times, weigherOf } from "./sample.ts";
import type { FitSettings } from "./settings.ts";
import { clampPosition } from "./unknowns.ts";

/** What lies between the circuit and the reading: measured = 10 log₁₀(10^((circuit + envelope)/10) + floor). */
export interface Bench {
  envelope: NonNullable<FitSettings["envelope"]>;
  degree: number;
  /** The frequency at which envelopes with a common peak meet. */
  peak: number;
  /** Whether the floors are fitted, as opposed to held. */
  fitFloors: boolean;
  /** The most that each may be, as a linear power. */
  highestFloors: number[];
  /** How much each point counts, from 0 to 1. All count alike when it is absent. */
  trust?: (channel: number, frequency: number) => number;
}

export interface Guess {
  position: Float64Array;
  /** For each channel, as a linear power. */
  floors: number[];
}

export interface Candidate extends Guess {
  /** All that was solved for: the position, the envelopes' coefficients, then any floors. */
  x: Float64Array;
  cost: number;
  converged: boolean;
}

interface Prediction {
  /** In dB, as the detector would read it. */
  level: Float64Array;
  envelope: Float64Array;
  /** The part of the reading that is light and not floor. */
  share: Float64Array;
}

const PER_DECIBEL = Math.LN10 / 10;
/** Small enough for the index of a resonator a centimetre long, and still far above rounding. */
const STEP = 2e-9;

function slopeOf(below: Float64Array, above: Float64Array, width: number, share: Float64Array): Float64Array {
  const slope = new Float64Array(share.length);
  for (let i = 0; i < slope.length; i++) slope[i] = (share[i] * (above[i] - below[i])) / width;
  return slope;
}

/** The change of a reading, in dB, as the floor rises by `unit`. */
function floorSlope(level: Float64Array, unit: number): Float64Array {
  const slope = new Float64Array(level.length);
  for (let i = 0; i < slope.length; i++) slope[i] = (unit * Math.exp(-PER_DECIBEL * level[i])) / PER_DECIBEL;
  return slope;
}

function join(parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** A curve of which some multiple is part of one channel's envelope, or with no channel of every one's. */
interface Term {
  curve: Float64Array;
  channel?: number;
}

const appliesTo = ({ channel }: Term, c: number): boolean => (channel ?? c) === c;

/** Gratings on one chip differ mostly in their centre, which tilts an envelope but to first order leaves its peak. */
function envelopeTerms({ frequency, traces }: Sample, { envelope, degree, peak }: Bench): Term[] {
  if (envelope === "none") return [];
  const basis = envelopeBasis(frequency, degree);
  const inEach = (curves: Float64Array[]): Term[] =>
    traces.flatMap((_, channel) => curves.map((curve) => ({ curve, channel })));
  if (envelope === "separate") return inEach(basis);
  const at = Math.max(
    frequency.findLastIndex((value) => value >= peak),
    0,
  );
  return [
    { curve: basis[0] },
    ...inEach(basis.slice(1).map((curve) => curve.map((value) => value - curve[at]))),
  ];
}

/** The misfit of a model to a sample. */
export class Objective implements LeastSquaresProblem {
  readonly lower: number[];
  readonly upper: number[];
  private readonly count: number;
  private readonly terms: Term[];
  private readonly weighers: Weigher[];
  private readonly blanks: Float64Array[];
  private heldFloors: number[] = [];
  private last?: { x: Float64Array; circuit: Float64Array[]; predictions: Prediction[] };

  constructor(
    private readonly model: Model,
    readonly sample: Sample,
    readonly bench: Bench,
    blur = 0,
  ) {
    const { frequency, traces } = sample;
    this.count = model.unknowns.length;
    this.terms = envelopeTerms(sample, bench);
    this.weighers = traces.map(({ weight }, c) => {
      const { trust } = bench;
      return weigherOf(
        frequency,
        trust ? weight.map((count, i) => count * trust(c, frequency[i])) : weight,
        blur,
      );
    });
    this.blanks = this.weighers.map((weigh) => weigh(new Float64Array(frequency.length)));
    const bounds = (position: number, coefficient: number, floor: number): number[] => [
      ...model.unknowns.map(() => position),
      ...this.terms.map(() => coefficient),
      ...(bench.fitFloors ? traces.map(() => floor) : []),
    ];
    [this.lower, this.upper] = [bounds(0, -Infinity, 0), bounds(1, Infinity, Infinity)];
  }

  /** Floors are solved for as multiples of this power, so that they are numbers of ordinary size. */
  private get floorUnit(): number {
    return Math.max(...this.heldFloors) || 1e-9;
  }

  private floorsOf(x: Float64Array): number[] {
    if (!this.bench.fitFloors) return this.heldFloors;
    return Array.from(x.subarray(-this.heldFloors.length), (floor) => floor * this.floorUnit);
  }

  /** One column over all channels, from its values in each. Undefined stands for zeros. */
  private column(inChannel: (channel: number) => Float64Array | undefined): Float64Array {
    return join(
      this.weighers.map((weigh, c) => {
        const values = inChannel(c);
        return values ? weigh(values) : this.blanks[c];
      }),
    );
  }

  private envelopeColumns(shares: Float64Array[]): Float64Array[] {
    return this.terms.map((term) =>
      this.column((c) => (appliesTo(term, c) ? times(term.curve, shares[c]) : undefined)),
    );
  }

  async predict(x: Float64Array): Promise<Prediction[] | undefined> {
    const position = x.subarray(0, this.count);
    const known = this.last && position.every((value, k) => value === this.last!.x[k]);
    const circuit = known ? this.last!.circuit : await this.model.levels(position, this.sample.frequency);
    if (!circuit) return undefined;
    const floors = this.floorsOf(x);
    const predictions = circuit.map((own, c) => {
      const terms = this.terms.filter((term) => appliesTo(term, c));
      const coefficients = terms.map((term) => x[this.count + this.terms.indexOf(term)]);
      const envelope = addColumns(
        new Float64Array(own.length),
        terms.map(({ curve }) => curve),
        coefficients,
      );
      const level = addColumns(own, [envelope], [1]);
      const share = new Float64Array(own.length).fill(1);
      for (let i = 0; floors[c] > 0 && i < own.length; i++) {
        const light = Math.exp(PER_DECIBEL * level[i]);
        share[i] = light / (light + floors[c]);
        level[i] = Math.log(light + floors[c]) / PER_DECIBEL;
      }
      return { level, envelope, share };
    });
    this.last = { x, circuit, predictions };
    return predictions;
  }

  async residuals(x: Float64Array): Promise<Float64Array | undefined> {
    const predictions = await this.predict(x);
    return (
      predictions && this.column((c) => addColumns(predictions[c].level, [this.sample.traces[c].level], [-1]))
    );
  }

  /** Central differences cost twice as much, and are exact enough to show which unknowns depend on each other. */
  async jacobian(x: Float64Array, central = false): Promise<Float64Array[]> {
    if (this.last?.x !== x) await this.predict(x);
    const { circuit, predictions } = this.last!;
    const shares = predictions.map(({ share }) => share);
    const columns: Float64Array[] = [];
    for (let k = 0; k < this.count; k++) {
      const moved = async (step: number): Promise<{ at: number; levels: Float64Array[] }> => {
        const at = clampPosition(x[k] + step);
        const levels =
          at === x[k]
            ? undefined
            : await this.model.levels(x.slice(0, this.count).with(k, at), this.sample.frequency);
        return levels ? { at, levels } : { at: x[k], levels: circuit };
      };
      const step = central ? 20 * STEP : STEP;
      const above = await moved(step);
      const below = await moved(central || above.at === x[k] ? -step : 0);
      const width = above.at - below.at || 1;
      columns.push(this.column((c) => slopeOf(below.levels[c], above.levels[c], width, shares[c])));
    }
    const { floorUnit } = this;
    const floorColumns = (this.bench.fitFloors ? predictions : []).map(({ level }, owner) =>
      this.column((c) => (c === owner ? floorSlope(level, floorUnit) : undefined)),
    );
    return [...columns, ...this.envelopeColumns(shares), ...floorColumns];
  }

  /** The whole vector of unknowns for a guess, with the envelope that suits the readings above the floor. */
  private async complete({ position, floors }: Guess): Promise<Float64Array | undefined> {
    const circuit = await this.model.levels(position, this.sample.frequency);
    if (!circuit) return undefined;
    this.heldFloors = floors;
    const { fitFloors, highestFloors } = this.bench;
    if (fitFloors)
      this.upper.splice(-floors.length, floors.length, ...highestFloors.map((most) => most / this.floorUnit));
    const { traces } = this.sample;
    const shares = traces.map(({ level }, c) =>
      level.map((value) => Math.max(1 - floors[c] * Math.exp(-PER_DECIBEL * value), 0.05)),
    );
    const excess = this.column((c) =>
      shares[c].map(
        (share, i) => share * (traces[c].level[i] + Math.log(share) / PER_DECIBEL - circuit[c][i]),
      ),
    );
    const coefficients = linearFitter(this.envelopeColumns(shares))(excess);
    const x = Float64Array.of(
      ...position,
      ...coefficients,
      ...(this.bench.fitFloors ? floors.map((floor) => floor / this.floorUnit) : []),
    );
    this.last = { x: x.slice(), circuit, predictions: [] };
    return x;
  }

  /** Goes downhill from a guess. With no iterations it only gives the guess its envelope and cost. */
  async refine(guess: Guess, iterations: number, tolerance = 1e-3): Promise<Candidate> {
    const start = await this.complete(guess);
    if (!start) return { ...guess, x: guess.position, cost: Infinity, converged: false };
    const solution = await levenbergMarquardt(this, start, { iterations, tolerance });
    return { ...solution, position: solution.x.slice(0, this.count), floors: this.floorsOf(solution.x) };
  }
}
