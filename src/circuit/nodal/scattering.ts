import { formatMeasure } from "../../design/format-number.ts";
import type { Band } from "../../design/band.ts";
import { covers } from "../../design/grid.ts";
import { DesignError, type Problem, fail, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../numerics/complex.ts";
import { flatten } from "../flatten.ts";
import type { Elimination } from "./elimination.ts";
import { buildNodalNetwork } from "./network.ts";
import type { Pair, Recorder, Term } from "./recorder.ts";
import type { Refactor } from "./refactor.ts";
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
  /** The ports and the parts that depend on frequency, each with the index of its first term. */
  private readonly revisited: { part: StampedPart; first: number }[] = [];
  private readonly b: ComplexArray;
  private readonly x: ComplexArray;
  private refactor?: Refactor;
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
      if (part.varying.length + part.stamp.ports.length + part.stamp.followers.length > 0)
        this.revisited.push({ part, first: this.terms.length });
      for (const term of stampedAt(part, this.top).terms) this.terms.push(term);
    }
    this.system = new NodalSystem(this.network, this.terms, []);
    [this.b, this.x] = [C.complexArray(this.system.size), C.complexArray(this.system.size)];
    this.pairs = ports.map(({ pair }) => this.system.locate(pair));
  }

  private stampAt(part: StampedPart, frequency: number): Stamped {
    if (frequency > 0 || part.varying.length + part.stamp.followers.length === 0)
      return stampedAt(part, frequency);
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

  /** Returns the factors if the last pivots did not serve. At DC they never do, as it may be singular. */
  private factor(frequency: number): Elimination | undefined {
    const { system, terms } = this;
    const omega = 2 * Math.PI * frequency;
    const served = omega > 0 && this.refactor?.factor(terms, omega);
    this.misses = served ? 0 : this.misses + 1;
    if (served) return undefined;
    const factors = system.factor(terms, C.complex(0, omega));
    system.checkDetermined(factors, this.pairs, () => ` at ${hertz(frequency)}`);
    // One miss is most often a pivot that passes through zero, and serves again at the next point.
    if (!factors.singular && omega > 0 && (!this.refactor || this.misses > 1))
      this.refactor = system.refactorLike(factors, terms);
    return factors;
  }

  at(frequency: number): ScatteringPoint {
    const { system, pairs, b, x } = this;
    const impedances: Complex[] = [];
    for (const { part, first } of this.revisited) {
      const { terms, ports } = this.stampAt(part, frequency);
      terms.forEach((term, k) => (this.terms[first + k] = term));
      for (const { impedance } of ports) impedances.push(impedance);
    }
    const factors = this.factor(frequency);
    const when = (): string => ` at ${hertz(frequency)}`;
    const s = pairs.map((pair, from) => {
      // A unit wave is a current of 2√R/Z beside the port's own impedance Z.
      const current = C.div(C.complex(2 * Math.sqrt(impedances[from].re)), impedances[from]);
      inject(b.re.fill(0), pair, current.re);
      inject(b.im.fill(0), pair, current.im);
      const conflict = factors?.conflict(b) ?? -1;
      if (conflict >= 0) {
        const { text, place } = system.describeRow(conflict);
        fail("singular", `The network has no finite response${when()}: ${text} grows without bound.`, place);
      }
      (factors ?? this.refactor!).solve(b, x);
      return impedances.map((z, to) => {
        const voltage = C.complex(across(x.re, pairs[to]), across(x.im, pairs[to]));
        const wave = C.div(C.sub(C.scale(voltage, Math.sqrt(z.re)), to === from ? C.conj(z) : C.ZERO), z);
        if (C.isFiniteComplex(wave)) return wave;
        return fail("singular", `The network's values are too large or too small to solve${when()}.`);
      });
    });
    return { s, impedances };
  }
}
