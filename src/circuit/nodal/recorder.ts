import {
  type Across,
  type Coefficient,
  GROUND,
  type Stamp,
  type Unknown,
  complexOf,
} from "../../components/lumped/types.ts";
import { formatComplex } from "../../design/format-number.ts";
import type { Band } from "../../design/band.ts";
import { type Problem, fail, quote, warning } from "../../design/problem.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import type { BandLimit } from "../part-model.ts";

/** The difference of two unknowns, or of two equations. −1 is ground. */
export type Pair = readonly [number, number];

/** (constant + s·slope) · exp(−s·delay) × column, in the equation `row`. */
export interface Term {
  row: Pair;
  column: Pair;
  constant: Complex;
  slope: Complex;
  delay: number;
}

interface NamedPair {
  name: string;
  pair: Pair;
}

export const isZero = ({ re, im }: Complex): boolean => re === 0 && im === 0;

/** Keeps what one part stamps at one frequency. */
export class Recorder implements Stamp {
  readonly terms: Term[] = [];
  /** Each input adds to the right-hand side of its pair's first equation, and takes from the second's. */
  readonly sources: NamedPair[] = [];
  readonly senses: NamedPair[] = [];
  readonly ports: { pair: Pair; impedance: Complex }[] = [];
  /** Terms that hold only in S parameters. */
  readonly followers: ((frequency: number) => Term)[] = [];
  readonly grounds: number[] = [];
  readonly limits: BandLimit[] = [];
  readonly warnings: Problem[] = [];

  constructor(
    private readonly path: string[],
    private readonly numberOf: (unknown: Unknown) => number,
    /** Moves the part's settings to a frequency. */
    private readonly tune?: (frequency: number) => void,
  ) {}

  private pair(across: Across): Pair {
    const [a, b] = typeof across === "string" ? [across, GROUND] : across;
    return [a === GROUND ? -1 : this.numberOf(a), b === GROUND ? -1 : this.numberOf(b)];
  }

  private term(row: Across, column: Across, value: Coefficient, rate: Coefficient, delay: number): void {
    const [constant, slope] = [complexOf(value), complexOf(rate)];
    if (!C.isFiniteComplex(constant) || !C.isFiniteComplex(slope) || !Number.isFinite(delay))
      this.refuse("has settings so large or so small that its equations are not finite.");
    this.terms.push({ row: this.pair(row), column: this.pair(column), constant, slope, delay });
  }

  add(row: Across, column: Across, constant: Coefficient, slope: Coefficient = 0): void {
    this.term(row, column, constant, slope, 0);
  }

  delayed(row: Across, column: Across, gain: Coefficient, delay: number): void {
    this.term(row, column, gain, 0, delay);
  }

  admittance(a: Unknown, b: Unknown, conductance: Coefficient, capacitance?: Coefficient): void {
    this.add([a, b], [a, b], conductance, capacitance);
  }

  impedance(
    branch: Unknown,
    a: Unknown,
    b: Unknown,
    resistance: Coefficient,
    inductance: Coefficient = 0,
  ): void {
    this.add([a, b], branch, 1);
    this.add(branch, [a, b], 1);
    this.add(branch, [GROUND, branch], resistance, inductance);
  }

  ground(port: string): void {
    this.grounds.push(this.numberOf(port));
  }

  voltageSource(name: string, plus: Unknown, minus: Unknown, resistance: Coefficient): void {
    this.impedance(`_${name}`, plus, minus, resistance);
    this.sources.push({ name, pair: this.pair(`_${name}`) });
  }

  currentSource(name: string, from: Unknown, into: Unknown): void {
    this.sources.push({ name, pair: this.pair([into, from]) });
  }

  follow(source: string, across: Across, gain: (frequency: number) => Complex): void {
    const [plus, minus] = this.sources.find(({ name }) => name === source)!.pair;
    const [row, column] = [[minus, plus] as const, this.pair(across)];
    this.followers.push((frequency) => {
      this.tune?.(frequency);
      return { row, column, constant: gain(frequency), slope: C.ZERO, delay: 0 };
    });
  }

  sense(name: string, across: Across): void {
    this.senses.push({ name, pair: this.pair(across) });
  }

  port(signal: Unknown, reference: Unknown, given: Coefficient): void {
    const impedance = complexOf(given);
    if (!(impedance.re > 0))
      this.refuse(
        `needs an impedance with a real part above zero, not ${formatComplex(impedance)} Ω.`,
        "impedance",
      );
    this.ports.push({ pair: this.pair([signal, reference]), impedance });
    this.admittance(signal, reference, C.div(C.ONE, impedance));
  }

  limitBand(band: Band, source: string): void {
    this.limits.push({ band, source, instance: this.path });
  }

  warn(code: string, message: string, setting?: string): void {
    this.warnings.push(
      warning(code, `${quote(this.path.join("/"))} ${message}`, { instance: this.path, setting }),
    );
  }

  refuse(message: string, setting?: string): never {
    return fail("model", `${quote(this.path.join("/"))} ${message}`, { instance: this.path, setting });
  }
}
