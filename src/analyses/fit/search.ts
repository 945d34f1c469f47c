import { addColumns, dot } from "../../numerics/least-squares.ts";
import type { Random } from "../../numerics/random.ts";
import { type View, alignFringes, isInBounds, move, scanEach } from "./align.ts";
import { type Cycle, type Interference, directionOf, findInterference } from "./cycles.ts";
import type { Model } from "./model.ts";
import { type Bench, type Candidate, type Guess, Objective } from "./objective.ts";
import { type Sample, brightestPart, spanOf, thin } from "./sample.ts";
import { costOfOneSigma, trustOf } from "./statistics.ts";
import { clampPosition, startPosition } from "./unknowns.ts";

export interface Outcome {
  objective: Objective;
  best: Candidate;
  /** The change of position, one for each cycle that has one, that turns a phase by 2π and changes nothing. */
  aliases: Float64Array[];
  /** A different position that fits as well. */
  rival?: Float64Array;
}

interface SearchOptions {
  bench: Bench;
  floors: number[];
  random: Random;
  /** Told of each stage as it begins, with the best fit so far once there is one. */
  onStage(fraction: number, message: string, sofar?: Pick<Outcome, "objective" | "best">): Promise<void>;
}

const SEARCH_POINTS = 20_000;
const RESTART_POINTS = 2000;
const FIRST_FRINGES = 12;
const BLURS_PER_FRINGE = 12;
const RESTARTS = 8;
const MOST_HOPS = 30;
/** Fits whose costs differ by less than three standard deviations are equally good. */
const TIE = 9;
/** A start on a bound, such as no loss at all, may give a spectrum with nothing in it to align. */
const OFF_BOUND = 0.003;

/** Positions closer than this `separation` are one solution. */
const DISTINCT = 0.02;

/** How far apart two positions are, by the ratios of their entries, as couplings and losses span decades. */
const separation = (a: Float64Array, b: Float64Array): number =>
  Math.hypot(...a.map((value, k) => (value - b[k]) / (value + b[k] + OFF_BOUND)));

const cheapest = (all: Candidate[]): Candidate => all.reduce((a, b) => (b.cost < a.cost ? b : a));

class Search {
  private readonly start: Float64Array;
  private readonly sample: Sample;
  private bench: Bench;

  constructor(
    private readonly model: Model,
    private readonly whole: Sample,
    private readonly options: SearchOptions,
  ) {
    this.start = startPosition(model.unknowns).map((value) =>
      value === 0 ? OFF_BOUND : value === 1 ? 1 - OFF_BOUND : value,
    );
    this.sample = thin(whole, SEARCH_POINTS);
    this.bench = options.bench;
  }

  private objective(sample: Sample, blur = 0): Objective {
    return new Objective(this.model, sample, this.bench, blur);
  }

  /** The span of frequencies to fit first, and a blur that is a small part of the finest fringe. */
  private scalesOf(cycles: Cycle[]): { span: number; blur: number } {
    const periods = cycles.map(({ delay }) => Math.min(1 / delay, spanOf(this.sample)));
    if (periods.length === 0) periods.push(spanOf(this.sample) / 2);
    return { span: FIRST_FRINGES * Math.max(...periods), blur: Math.min(...periods) / BLURS_PER_FRINGE };
  }

  /** Goes downhill with less and less blur. */
  private async sharpen(guess: Guess, sample: Sample, widest: number): Promise<Candidate> {
    let sofar = guess;
    for (let blur = widest; blur > (3 * spanOf(sample)) / sample.frequency.length; blur /= 4) {
      sofar = await this.objective(sample, blur).refine(sofar, 8, 1e-2);
    }
    return this.objective(sample).refine(sofar, 15);
  }

  /** Tries the neighbouring fringe orders, and of those that fit equally keeps the one nearest the start. */
  private async hop(first: Candidate, objective: Objective, blur: number): Promise<Candidate> {
    let best = first;
    const { cycles } = findInterference(this.model, best.position);
    for (const index of cycles.keys()) {
      const direction = directionOf(cycles, index, "phaseSlope");
      const distance = ({ position }: Guess): number =>
        Math.abs(dot(move(position, this.start, -1), direction));
      for (const turn of direction.some(Boolean) ? [2 * Math.PI, -2 * Math.PI] : []) {
        for (let hops = 0; hops < MOST_HOPS; hops++) {
          const guess = { ...best, position: move(best.position, direction, turn) };
          if (!isInBounds(guess.position)) break;
          const tie = TIE * (await costOfOneSigma(objective, best));
          let next = await objective.refine(guess, 0);
          if (next.cost > best.cost + tie) next = await this.sharpen(guess, objective.sample, blur);
          if (!(next.cost < best.cost + (distance(next) < distance(best) ? tie : -tie))) break;
          best = next;
        }
      }
    }
    return objective.refine(best, 2);
  }

  private blurAt(position: Float64Array): number {
    return this.scalesOf(findInterference(this.model, position).cycles).blur;
  }

  /** Goes downhill from each start. An earlier one is more promising, so a later one must beat it clearly. */
  private async bestFrom(starts: Float64Array[], sample: Sample, sofar?: Candidate): Promise<Candidate> {
    let best = sofar;
    for (const position of starts) {
      const found = await this.sharpen(
        { position, floors: this.options.floors },
        sample,
        this.blurAt(position),
      );
      if (!best || found.cost < 0.98 * best.cost) best = found;
    }
    return best!;
  }

  /** The harmonics of a strong resonator can hide a weak one, whose period then shows in what the fit leaves. */
  private async alignRest(best: Candidate, { movesFringes }: Interference, view: View): Promise<Candidate> {
    const { frequency, traces } = view.sample;
    const objective = this.objective(view.sample);
    const predictions = await objective.predict((await objective.refine(best, 0)).x);
    if (!predictions) return best;
    const rest = traces.map(({ level, weight }, c) => ({
      level: addColumns(level, [predictions[c].level], [-1]),
      weight,
    }));
    const start = best.position.map((value, k) => (movesFringes[k] ? value : this.start[k]));
    const starts = await alignFringes(
      this.model,
      start,
      findInterference(this.model, start),
      { frequency, traces: rest },
      view,
    );
    return this.bestFrom(starts, view.sample, best);
  }

  /** Fits a dozen fringes from each promising start, and then follows the best one out to the whole band. */
  private async findFringes(): Promise<Candidate> {
    const { model, start, sample, options } = this;
    const interference = findInterference(model, start);
    const first = this.scalesOf(interference.cycles);
    const part = brightestPart(sample, first.span);
    const view = { sample: thin(part, 3 * RESTART_POINTS), blur: first.blur };
    const hasFringesToMove = interference.movesFringes.includes(true);
    const starts = await (hasFringesToMove
      ? alignFringes(model, start, interference, sample, view)
      : scanEach(model, start, view));
    await options.onStage(0.15, "Fitting the brightest fringes");
    let best = await this.bestFrom(starts, view.sample);
    if (hasFringesToMove && interference.cycles.length > 1)
      best = await this.alignRest(best, interference, view);
    const blur = this.blurAt(best.position);
    best = await this.hop(best, this.objective(view.sample), blur);
    for (let span = spanOf(part); span < spanOf(sample); span *= 2.5) {
      await options.onStage(0.45, "Widening the fit to the whole window");
      best = await this.sharpen(best, brightestPart(sample, 2.5 * span), blur / 4);
    }
    return best;
  }

  private async weighByNoise(first: Candidate, sample: Sample): Promise<Candidate> {
    const period = this.scalesOf(findInterference(this.model, first.position).cycles).span / FIRST_FRINGES;
    let best = first;
    for (let round = 0; round < 3; round++) {
      const objective = this.objective(sample);
      best = await objective.refine(best, 8);
      this.bench = { ...this.bench, trust: await trustOf(objective, best, period) };
    }
    return best;
  }

  /** A floor can mimic a shallow dip, so one is kept only when the measurement calls for it. */
  private async dropIdleFloors(guess: Guess, sample: Sample): Promise<Candidate> {
    const objective = this.objective(sample);
    const floored = await objective.refine(guess, 25, 1e-4);
    if (!this.bench.fitFloors) return floored;
    const tie = TIE * (await costOfOneSigma(objective, floored));
    const bench = { ...this.bench, fitFloors: false };
    const bare = await new Objective(this.model, sample, bench).refine(
      { ...floored, floors: floored.floors.map(() => 0) },
      25,
      1e-4,
    );
    if (!(bare.cost < floored.cost + tie)) return floored;
    this.bench = bench;
    return bare;
  }

  /** Starts again from other couplings and losses, which may hide a better fit or an equal one. */
  private async restart(first: Candidate, objective: Objective): Promise<Candidate[]> {
    const { random } = this.options;
    const { movesFringes, cycles } = findInterference(this.model, first.position);
    const found = [first];
    for (let k = 0; k < RESTARTS && movesFringes.includes(false); k++) {
      const best = cheapest(found);
      await this.options.onStage(
        0.55 + (0.35 * k) / RESTARTS,
        `Trying other shapes, ${k + 1} of ${RESTARTS}`,
        { objective, best },
      );
      const draw = (value: number, i: number): number => {
        if (k === 0) return this.start[i];
        return k % 2
          ? random.uniform() ** 2
          : clampPosition(Math.max(value, OFF_BOUND / 10) * Math.exp(random.normal(0, 1.2)));
      };
      const position = best.position.map((value, i) => (movesFringes[i] ? value : draw(value, i)));
      const trial = await objective.refine({ ...best, position }, cycles.length > 0 ? 12 : 25);
      found.push(trial.cost < 2 * best.cost ? await objective.refine(trial, 25, 1e-4) : trial);
    }
    return found;
  }

  private async aliasesAt(objective: Objective, best: Candidate, tie: number): Promise<Float64Array[]> {
    const { cycles } = findInterference(this.model, best.position);
    const aliases: Float64Array[] = [];
    for (const index of cycles.keys()) {
      const turn = directionOf(cycles, index, "phaseSlope").map((value) => 2 * Math.PI * value);
      const position = [1, -1].map((sign) => move(best.position, turn, sign)).find(isInBounds);
      if (!position || !turn.some(Boolean)) continue;
      if ((await objective.refine({ ...best, position }, 2)).cost < best.cost + tie) aliases.push(turn);
    }
    return aliases;
  }

  /** The distinct fits that are as good as the best, the one nearest the start first. */
  private async equalsOf(
    least: Candidate,
    shapes: Candidate[],
    objective: Objective,
    tie: number,
  ): Promise<Candidate[]> {
    const equals = [least];
    const isNew = (one: Candidate): boolean =>
      equals.every(({ position }) => separation(position, one.position) > DISTINCT);
    for (const shape of shapes) {
      if (!(shape.cost < least.cost + 3 * tie) || !isNew(shape)) continue;
      const settled = await objective.refine({ ...shape, floors: least.floors }, 25, 1e-4);
      if (settled.cost < least.cost + tie && isNew(settled)) equals.push(settled);
    }
    return equals.sort((a, b) => separation(a.position, this.start) - separation(b.position, this.start));
  }

  async run(): Promise<Outcome> {
    await this.options.onStage(0, "Matching the period and the phase");
    const aligned = await this.findFringes();
    const few = thin(
      this.sample,
      Math.max(RESTART_POINTS, (2 * spanOf(this.sample)) / this.blurAt(aligned.position)),
    );
    const weighed = await this.weighByNoise(aligned, few);
    const rough = this.objective(few);
    const shapes = await this.restart(await rough.refine(weighed, 25, 1e-4), rough);
    const least = await this.dropIdleFloors(cheapest(shapes), few);

    const objective = this.objective(few);
    const tie = TIE * (await costOfOneSigma(objective, await objective.refine(least, 0)));
    const equals = await this.equalsOf(least, shapes, objective, tie);
    const chosen = await this.hop(await objective.refine(equals[0], 0), objective, 0);
    const aliases = await this.aliasesAt(objective, chosen, tie);

    await this.options.onStage(0.92, "Refining on every point", { objective, best: chosen });
    const final = this.objective(this.whole);
    return {
      objective: final,
      best: await final.refine(chosen, 60, 1e-6),
      aliases,
      rival: equals[1]?.position,
    };
  }
}

/** Finds the best fit among the many local ones that fringes give. */
export const search = (model: Model, sample: Sample, options: SearchOptions): Promise<Outcome> =>
  new Search(model, sample, options).run();
