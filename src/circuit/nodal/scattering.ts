import { formatMeasure } from "../../design/format-number.ts";
import type { Band } from "../../design/band.ts";
import { covers } from "../../design/grid.ts";
import { DesignError, type Problem, fail, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { flatten } from "../flatten.ts";
import type { Elimination } from "./elimination.ts";
import { buildNodalNetwork } from "./network.ts";
import type { Pair, Recorder, Term } from "./recorder.ts";
import { Refactor } from "./refactor.ts";
import type { NodalNetwork, StampedPart } from "./stamped.ts";
import { NodalSystem, across, inject } from "./system.ts";

interface ScatteringPoint {
  /** s[from][to]. */
  s: Complex[][];
  impedances: Complex[];
}

const MOST_PORTS = 64;
/** A setting with no value at DC, such as 1/frequency, is read at this share of the band's top. */
const NEAR_DC = 1e-8;

/** Plain doubles serve in an octave where they come this near to the careful solve. */
const AGREEMENT = 1e-10;
/** The check adds a few roundings to each entry, as at one frequency the true ones may cancel by luck. */
const NOISE = 1e-15;

const hertz = (frequency: number): string => formatMeasure(frequency, "Hz");

type Stamped = Pick<Recorder, "terms" | "ports">;

function stampedAt(part: StampedPart, frequency: number): Stamped {
  const { terms, ports, followers } = part.varying.length > 0 ? part.at(frequency) : part.stamp;
  return { ports, terms: terms.concat(followers.map((termAt) => termAt(frequency))) };
}

/** The S parameters of a design's electrical network, between power waves (Kurokawa, 1965). */
export class Scattering {
  /** The external electrical ports, then the port parts by their paths. */
  readonly names: string[];
  private readonly network: NodalNetwork;
  private readonly system: NodalSystem;
  private readonly pairs: Pair[];
  private readonly top: number;
  private readonly terms: Term[] = [];
  private readonly impedances: Complex[] = [];
  /** The parts that depend on frequency, each with the index of its first term and of its first port. */
  private readonly revisited: { part: StampedPart; first: number; firstPort: number }[] = [];
  /** The indices of those parts' terms. */
  private readonly varying = new Set<number>();
  private refactor?: Refactor;
  /** By octave, whether `refactor` is accurate there. */
  private readonly isAccurate = new Map<number, boolean>();
  private misses = 0;

  /** `impedance` is that of the external ports. Throws a `DesignError`, and adds warnings to `problems`. */
  constructor(design: Design, band: Band, impedance: number, problems: Problem[]) {
    this.top = band.high || 1e9;
    this.network = buildNodalNetwork(flatten(design, problems), this.top, impedance, problems);
    const { parts } = this.network;
    for (const { band: held, instance, setting, source } of parts.flatMap(({ stamp }) => stamp.limits)) {
      if (covers(held, band.low) && covers(held, band.high)) continue;
      const message = `${quote(instance.join("/"))} has no model for all of ${hertz(band.low)} to ${hertz(band.high)}: ${source} covers ${hertz(held.low)} to ${hertz(held.high)}. Narrow the range.`;
      fail("out-of-band", message, { instance, setting });
    }
    const ports = parts.flatMap(({ path, stamp }) => stamp.ports.map(({ pair }) => ({ path, pair })));
    this.names = ports.map(({ path }) => path.join("/"));
    if (ports.length > MOST_PORTS)
      fail("too-large", `The design has ${ports.length} RF ports, and the limit is ${MOST_PORTS}.`);
    const twice = this.names.findIndex((name, i) => this.names.indexOf(name) < i);
    if (twice >= 0)
      fail("port-name", `Two RF ports are named ${quote(this.names[twice])}. Rename one.`, {
        instance: ports[twice].path,
      });
    for (const part of parts) {
      const [first, firstPort] = [this.terms.length, this.impedances.length];
      const stamped = stampedAt(part, this.top);
      for (const term of stamped.terms) this.terms.push(term);
      for (const port of stamped.ports) this.impedances.push(port.impedance);
      if (part.varying.length + part.stamp.followers.length === 0) continue;
      this.revisited.push({ part, first, firstPort });
      stamped.terms.forEach((_, k) => this.varying.add(first + k));
    }
    this.system = new NodalSystem(this.network, this.terms, []);
    this.pairs = ports.map(({ pair }) => this.system.locate(pair));
  }

  private stampAt(part: StampedPart, frequency: number): Stamped {
    if (frequency > 0) return stampedAt(part, frequency);
    const near = stampedAt(part, NEAR_DC * this.top);
    try {
      const { terms, ports } = stampedAt(part, 0);
      // The limit at DC may need the slope that a setting such as 2j·π·frequency·C hides.
      const perS = C.complex(0, 2 * Math.PI * NEAR_DC * this.top);
      const hidden = (k: number): Complex => C.div(C.sub(near.terms[k].constant, terms[k].constant), perS);
      return { ports, terms: terms.map((term, k) => ({ ...term, slope: C.add(term.slope, hidden(k)) })) };
    } catch (caught) {
      if (caught instanceof DesignError) return near;
      throw caught;
    }
  }

  /** The waves that leave, from the voltages across the ports for one ampere into port `from`. */
  private waves(from: number, voltages: Complex[]): Complex[] {
    const own = this.impedances[from];
    // A unit wave is a current of 2√R/Z beside the port's own impedance Z.
    const current = C.div(C.complex(2 * Math.sqrt(own.re)), own);
    return this.impedances.map((z, to) => {
      const sent = C.scale(C.mul(voltages[to], current), Math.sqrt(z.re));
      return C.div(to === from ? C.sub(sent, C.conj(z)) : sent, z);
    });
  }

  /** With the pivots of another frequency, if they suit this one. At DC they never do, as it may be singular. */
  private solveQuickly(omega: number, noise = 0): Complex[][] | undefined {
    if (omega === 0) return undefined;
    const s = this.refactor?.voltages(omega, noise)?.map((voltages, from) => this.waves(from, voltages));
    return s?.every((waves) => waves.every(C.isFiniteComplex)) ? s : undefined;
  }

  private solveCarefully(factors: Elimination, frequency: number): Complex[][] {
    const { system, pairs } = this;
    const when = (): string => ` at ${hertz(frequency)}`;
    system.checkDetermined(factors, pairs, when);
    return pairs.map((pair, from) => {
      const b = new Float64Array(system.size);
      inject(b, pair, 1);
      const conflict = factors.conflict(b);
      if (conflict >= 0) {
        const { text, place } = system.describeRow(conflict);
        fail("singular", `The network has no finite response${when()}: ${text} grows without bound.`, place);
      }
      const x = factors.solve(b);
      const waves = this.waves(
        from,
        pairs.map((other) => across(x, other)),
      );
      if (waves.every(C.isFiniteComplex)) return waves;
      return fail("singular", `The network's values are too large or too small to solve${when()}.`);
    });
  }

  /** The ratios of admittances, which decide what rounding costs, change little in an octave. One check serves each. */
  private solve(frequency: number): Complex[][] {
    const { system, terms, isAccurate } = this;
    const [omega, octave] = [2 * Math.PI * frequency, Math.floor(Math.log2(frequency))];
    const verdict = isAccurate.get(octave);
    const quick = verdict && this.solveQuickly(omega);
    if (quick) {
      this.misses = 0;
      return quick;
    }
    const factors = system.factor(terms, C.complex(0, omega));
    const careful = this.solveCarefully(factors, frequency);
    // One miss is most often a pivot that passes through zero, and serves again at the next point.
    if (factors.singular || omega === 0 || verdict === false || (verdict && this.misses++ === 0))
      return careful;
    const serves = (): boolean => agree(this.solveQuickly(omega, NOISE), careful);
    if (!serves()) {
      this.refactor = new Refactor(system.pattern, factors.pivotRow, terms, this.varying, this.pairs);
      isAccurate.clear();
    }
    isAccurate.set(octave, serves());
    return careful;
  }

  at(frequency: number): ScatteringPoint {
    for (const { part, first, firstPort } of this.revisited) {
      const { terms, ports } = this.stampAt(part, frequency);
      terms.forEach((term, k) => (this.terms[first + k] = term));
      ports.forEach(({ impedance }, k) => (this.impedances[firstPort + k] = impedance));
    }
    return { s: this.solve(frequency), impedances: this.impedances.slice() };
  }
}

const agree = (quick: Complex[][] | undefined, careful: Complex[][]): boolean =>
  quick !== undefined &&
  careful.every((waves, from) =>
    waves.every((wave, to) => C.abs(C.sub(wave, quick[from][to])) <= AGREEMENT * Math.max(1, C.abs(wave))),
  );
