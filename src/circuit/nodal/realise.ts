import { type Equations, addStates } from "../../components/lumped/states.ts";
import { type Coefficient, complexOf } from "../../components/lumped/types.ts";
import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { type Problem, fail, note, quote, warning } from "../../design/problem.ts";
import * as C from "../../numerics/complex.ts";
import { vectorFit } from "../../numerics/vector-fit/fit.ts";
import type { Pair, Term } from "./recorder.ts";
import type { NodalNetwork, StampedPart } from "./stamped.ts";

/** A delay of fewer steps cannot be interpolated from past samples alone. */
const SHORTEST_DELAY = 2;
const MOST_DELAY_STEPS = 1e7;
/** Relative RMS errors of a fitted term. */
const [GOOD_FIT, FAIR_FIT, WORST_FIT] = [1e-5, 1e-3, 2e-2];

/** Five decades in even ratios, then even steps up to `top`. */
const fitGrid = (top: number): Float64Array =>
  Float64Array.from({ length: 160 }, (_, i) => top * (i < 60 ? 10 ** (i / 15 - 6) : (i - 59) / 100));

/** Writes one part's stamp with real coefficients and with delays that a stepper can take. */
class Realiser implements Equations<Pair> {
  readonly terms: Term[] = [];

  constructor(
    private readonly network: NodalNetwork,
    private readonly part: StampedPart,
    private readonly timeStep: number,
  ) {}

  private refuse(reason: string): never {
    const { path, varying } = this.part;
    const place = { instance: path, setting: varying.at(0) };
    return fail("not-in-time", `${quote(path.join("/"))} cannot be run in time: ${reason}`, place);
  }

  newUnknown(): Pair {
    return [this.network.newUnknown(this.part.path, "_state"), -1];
  }

  add(row: Pair, column: Pair, constant: Coefficient, slope: Coefficient = 0, delay = 0): void {
    const term = { row, column, constant: complexOf(constant), slope: complexOf(slope), delay };
    if ([term.constant, term.slope].some(({ re, im }) => Math.abs(im) > 1e-12 * Math.abs(re))) {
      this.refuse(
        "it has a complex value that is the same at every frequency, which no real circuit has. Write the reactance as an inductor, a capacitor or a function of frequency.",
      );
    }
    this.terms.push(term);
  }

  delayed(row: Pair, column: Pair, gain: Coefficient, delay: number): void {
    const steps = delay / this.timeStep;
    if (steps < 0) this.refuse("it has a delay below zero.");
    if (steps > MOST_DELAY_STEPS)
      this.refuse(`its delay is more than ${formatNumber(MOST_DELAY_STEPS)} time steps.`);
    if (steps === 0 || steps >= SHORTEST_DELAY) return this.add(row, column, gain, 0, delay);
    // The all-pass Padé form of order 3, 2(1 + x²/10)/(1 + x/2 + x²/10 + x³/120) − 1, with q[k] = xᵏ q[0] and x = s·delay.
    const q = [this.newUnknown(), this.newUnknown(), this.newUnknown()];
    for (const k of [0, 1]) {
      this.add(q[k], q[k], 0, delay);
      this.add(q[k], q[k + 1], -1);
    }
    this.add(q[2], q[0], 1);
    this.add(q[2], q[1], 1 / 2);
    this.add(q[2], q[2], 1 / 10, delay / 120);
    this.add(q[2], column, -1);
    this.add(row, q[0], C.scale(complexOf(gain), 2));
    this.add(row, q[2], C.scale(complexOf(gain), 2 / 10));
    this.add(row, column, C.scale(complexOf(gain), -1));
  }

  copy({ row, column, constant, slope, delay }: Term): void {
    if (delay === 0) this.add(row, column, constant, slope);
    else this.delayed(row, column, constant, delay);
  }

  /** Replaces each term that depends on frequency by poles and residues, fitted up to a quarter of the sample rate. */
  fit(problems: Problem[]): void {
    const { part } = this;
    const table = part.stamp.limits.find(
      ({ setting }) => setting !== undefined && part.varying.includes(setting),
    );
    if (table) this.refuse(`${table.source} does not cover every frequency. Write it as an expression.`);
    const frequency = fitGrid(0.25 / this.timeStep);
    const stamps = Array.from(frequency, (f) => part.at(f).terms);
    let worst = 0;
    part.stamp.terms.forEach((term, k) => {
      const samples = stamps.map((terms) => terms[k]);
      const same = (other: Term): boolean =>
        other.delay === term.delay &&
        C.abs(C.sub(other.constant, term.constant)) + C.abs(C.sub(other.slope, term.slope)) === 0;
      if (samples.every(same)) this.copy(term);
      else worst = Math.max(worst, this.fitTerm(samples, frequency));
    });
    const [settings, band] = [
      part.varying.map(quote).join(", "),
      `up to ${formatMeasure(frequency.at(-1)!, "Hz", 3)}`,
    ];
    const size = `${formatNumber(100 * worst, 2)}%`;
    if (!(worst <= WORST_FIT)) {
      this.refuse(
        `no stable, causal response follows ${settings} ${band}; the nearest is off by ${size}. A loss that changes with frequency needs the phase that goes with it.`,
      );
    }
    const message = `In time, ${quote(part.path.join("/"))} follows ${settings} by a fit ${band}, with an RMS error of ${size}.`;
    problems.push((worst > FAIR_FIT ? warning : note)("fitted", message, { instance: part.path }));
  }

  private fitTerm(samples: Term[], frequency: Float64Array): number {
    const [{ row, column }] = samples;
    const shortest = Math.min(...samples.map(({ delay }) => delay));
    const values = samples.map(({ constant, slope, delay }, i) => {
      const omega = 2 * Math.PI * frequency[i];
      return C.mul(
        C.add(constant, C.mul(slope, C.complex(0, omega))),
        C.polar(1, omega * (shortest - delay)),
      );
    });
    const sizes = Float64Array.from(values, C.abs);
    const typical = sizes.slice().sort()[sizes.length >> 1] || Math.max(...sizes) || 1;
    // A wave's gain matters beside 1. An admittance or an impedance matters beside itself, at any size.
    const weights = sizes.map(
      (size) => 1 / (shortest > 0 ? Math.max(...sizes) : Math.max(size, 1e-3 * typical)),
    );
    const response = {
      re: Float64Array.from(values, ({ re }) => re),
      im: Float64Array.from(values, ({ im }) => im),
    };
    const { model, error } = vectorFit(
      { frequency, responses: [response], sign: 1 },
      { tolerance: GOOD_FIT, maxOrder: 24, proportional: shortest === 0, delays: "none", weights },
    );
    model.elements[0].delay = shortest;
    addStates(this, model, column, [{ row, element: 0, gain: 1 }]);
    return error.rms;
  }
}

/** The terms of a part for a time stepper. Throws a `DesignError` that says why when there can be none. */
export function realise(
  network: NodalNetwork,
  part: StampedPart,
  timeStep: number,
  problems: Problem[],
): Term[] {
  const realiser = new Realiser(network, part, timeStep);
  if (part.varying.length > 0) realiser.fit(problems);
  else for (const term of part.stamp.terms) realiser.copy(term);
  return realiser.terms;
}
