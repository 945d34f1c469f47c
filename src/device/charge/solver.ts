import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { clamp } from "../../numerics/real.ts";
import type { Steps } from "../steps.ts";
import { pointOf } from "../volumes/grid.ts";
import { largestOf, sumOf } from "../volumes/sample.ts";
import { reasonOf } from "../volumes/system.ts";
import { type Device, POTENTIAL, neutralPotential } from "./device.ts";
import { Equations } from "./equations.ts";
import { FloatingRegions } from "./floating.ts";
import { State } from "./state.ts";

/** Steps are in units of kT/q. */
const CONVERGED = 1e-8;
/** After a smaller step the last factorisation still serves. */
const STILL_FRESH = 3e-4;
const MOST_ITERATIONS = 25;
const EQUILIBRIUM_ITERATIONS = 200;
/** In V. */
const [FIRST_STRIDE, LEAST_STRIDE] = [0.5, 1e-4];
/** A sweep that fails this many steps on the way to one bias gives up. */
const MOST_FAILURES = 30;
/** Floating regions are freed once the step is this small with them held. */
const NEARLY = 1e-6;
/** Keeps rounding from setting the level of a region that begins to float within one step. */
const SHIFT = 1e-15;

/** Its message is a clause that says why. */
export class NoConvergence extends Error {
  override readonly name = "NoConvergence";
}

/** A density is an exponential of the unknowns, so a long step is shortened to its logarithm. */
const damped = (step: number): number =>
  Math.abs(step) <= 1 ? step : Math.sign(step) * (1 + Math.log(Math.abs(step)));

/** One step lowers a density by about this factor at most, as what would be left is unsure. */
const DEEPEST_FALL = 1e-2;

/**
 * The change of ln u that changes u by the share `step`. A carrier's balance is linear in u = exp(∓φ) (Slotboom,
 * 1973), where steps in φ itself would take an iteration for each factor of e that a density falls.
 */
const inLogarithm = (step: number): number =>
  step > DEEPEST_FALL - 1 ? Math.log1p(step) : Math.log((DEEPEST_FALL * (DEEPEST_FALL - 1)) / step);

/** Fully coupled Newton, with the stepping of bias and light. After each call it holds a solution. */
export class ChargeSolver {
  readonly equations: Equations;
  readonly floating: FloatingRegions;
  state: State;
  /** By terminal. */
  voltages: number[];
  factorisations = 0;
  private generation?: Float64Array;
  private light = 0;
  private stride = FIRST_STRIDE;
  private readonly firstHole: number;
  /** By unknown, that of the potential in the same place. */
  private readonly potentialOf: Int32Array;

  constructor(readonly device: Device) {
    this.equations = new Equations(device);
    this.floating = new FloatingRegions(device, this.equations.system);
    this.voltages = device.terminals.map(() => 0);
    this.firstHole = device.unknown[2].find((at) => at >= 0)!;
    this.potentialOf = new Int32Array(device.size);
    for (const own of device.unknown)
      own.forEach((at, site) => at >= 0 && (this.potentialOf[at] = device.unknown[POTENTIAL][site]));
    const start = device.atRest.slice();
    device.semiconductor.forEach((material, site) => {
      const at = device.unknown[POTENTIAL][site];
      if (material && device.terminalOf[at] < 0) start[at] = neutralPotential(device, site);
    });
    this.state = new State(start);
  }

  /** Equilibrium, and then each terminal's own voltage except that of `swept`. */
  *start(swept: number): Steps<void> {
    yield* this.iterate(new Equations(this.device, true), EQUILIBRIUM_ITERATIONS);
    this.equations.assemble(this.state);
    this.floating.anchor(this.equations.density);
    yield* this.iterate(this.equations, EQUILIBRIUM_ITERATIONS);
    for (const [terminal, { voltage }] of this.device.terminals.entries()) {
      if (terminal !== swept) yield* this.setVoltage(terminal, voltage);
    }
  }

  /** In A/cm, into each terminal, for the balances or for a small change of them. */
  currents(balances: Float64Array = this.equations.system.residual): number[] {
    const { terminalOf, potentials, size, constants, terminals } = this.device;
    const { firstHole } = this;
    const currents = terminals.map(() => 0);
    for (let i = potentials; i < size; i++) {
      if (terminalOf[i] >= 0)
        currents[terminalOf[i]] += constants.charge * (i < firstHole ? -balances[i] : balances[i]);
    }
    return currents;
  }

  /** What the currents fail to sum to zero by, beside the largest of them or the photocurrent. */
  imbalance(): number {
    const [currents, { charge }] = [this.currents(), this.device.constants];
    const scale = Math.max(
      ...currents.map(Math.abs),
      this.generation ? charge * this.light * sumOf(this.generation) : 0,
    );
    return scale > 0 ? Math.abs(sumOf(currents) - charge * this.equations.taken) / scale : 0;
  }

  /** The small change of the unknowns that cancels an imbalance, at the solution. */
  cancel(imbalance: Float64Array): Float64Array {
    const change = this.equations.system.cancel({ re: imbalance }).re;
    return this.floating.count === 0
      ? change
      : this.floating.release(imbalance, change).map((value, i) => value + change[i]);
  }

  /** The change of each unknown for a volt more on a terminal. */
  tangent(terminal: number): Float64Array {
    const { system } = this.equations;
    const push = this.push(terminal);
    return this.cancel(system.times({ re: push }).re).map((change, i) => change + push[i]);
  }

  /** The same, for the fixed unknowns alone. */
  push(terminal: number): Float64Array {
    const { terminalOf, constants } = this.device;
    const push = new Float64Array(terminalOf.length);
    for (let i = 0; i < push.length; i++)
      if (terminalOf[i] === terminal) push[i] = 1 / constants.thermalVoltage;
    return push;
  }

  /** Steps to a voltage, in strides that grow while Newton is quick. Throws `NoConvergence`. */
  *setVoltage(terminal: number, voltage: number): Steps<void> {
    const { terminalOf, atRest, constants } = this.device;
    let [tangent, failures]: [Float64Array | undefined, number] = [undefined, 0];
    while (this.voltages[terminal] !== voltage) {
      const [before, from] = [this.state, this.voltages[terminal]];
      const strides = Math.ceil(Math.abs(voltage - from) / this.stride - 1e-9);
      const to = strides <= 1 ? voltage : from + (voltage - from) / strides;
      if (!tangent) {
        tangent = this.tangent(terminal);
        this.floating.anchor(this.equations.density);
      }
      this.state = before.copy();
      for (let i = 0; i < tangent.length; i++) {
        if (terminalOf[i] === terminal) this.state.set(i, atRest[i] + to / constants.thermalVoltage);
        else this.state.add(i, tangent[i] * (to - from));
      }
      try {
        const iterations = yield* this.iterate(this.equations, MOST_ITERATIONS);
        if (iterations <= 10)
          this.stride = Math.max(this.stride, Math.abs(to - from) * (iterations <= 6 ? 2 : 1.4));
        [this.voltages[terminal], tangent] = [to, undefined];
      } catch (caught) {
        if (!(caught instanceof NoConvergence)) throw caught;
        [this.state, this.stride] = [before, Math.abs(to - from) / 3];
        if (this.stride >= LEAST_STRIDE && ++failures < MOST_FAILURES) continue;
        this.stride = FIRST_STRIDE;
        this.refresh();
        const step = formatMeasure(Math.abs(to - from), "V", 2);
        throw new NoConvergence(
          `in a step of ${step} from ${formatMeasure(from, "V", 4)}, ${caught.message}`,
        );
      }
    }
    // A floating region's answer to a small signal is too delicate for factors from an iteration ago.
    if (this.floating.count > 0) this.refresh();
  }

  /** Switches the light on: at once if Newton allows, and otherwise from a dimmer one. Throws `NoConvergence`. */
  *illuminate(generation: Float64Array): Steps<void> {
    this.generation = generation;
    for (let [reached, level, failures] = [0, 1, 0]; reached < 1;) {
      const before = this.state.copy();
      this.light = level;
      try {
        yield* this.iterate(this.equations, MOST_ITERATIONS);
        [reached, level] = [level, Math.min(1, level * (reached > 0 ? (level / reached) ** 1.5 : 10))];
      } catch (caught) {
        if (!(caught instanceof NoConvergence)) throw caught;
        this.state = before;
        if (++failures >= MOST_FAILURES)
          throw new NoConvergence(`at ${formatNumber(level, 3)} of the light, ${caught.message}`);
        level = reached > 0 ? Math.sqrt(reached * level) : level / 1000;
      }
    }
  }

  /** Assembles and factorises at the solution, after the factors have been used for something else. */
  refresh(): void {
    this.equations.assemble(this.state, this.generation, this.light);
    this.equations.system.factorise(false, undefined, SHIFT);
    this.studyFloating();
  }

  private studyFloating(): void {
    this.floating.study(this.state, (state) => this.equations.assemble(state, this.generation, this.light));
  }

  /** Returns the number of factorisations that it took. */
  private *iterate(equations: Equations, usual: number): Steps<number> {
    const { system } = equations;
    const { state, device } = this;
    const isCoupled = equations === this.equations;
    const floats = isCoupled && this.floating.count > 0;
    const most = floats ? 2 * usual : usual;
    let [size, count, polished] = [Infinity, 0, 0];
    let step: Float64Array = system.residual;
    for (let iteration = 0; iteration < most + polished; iteration++) {
      yield;
      equations.assemble(state, this.generation, this.light);
      // The last steps are far too small to show in a potential, but they set the smallest currents.
      if (size < CONVERGED && (!isCoupled || this.imbalance() < 1e-9 || ++polished > 4)) return count;
      if (!Number.isFinite(sumOf(system.residual)))
        throw new NoConvergence("a density or an interface's flux was no longer a finite number");
      if (size > STILL_FRESH || (size > CONVERGED && iteration > count + 2)) {
        try {
          system.factorise(!isCoupled && device.jumps.length === 0, undefined, SHIFT);
        } catch (caught) {
          throw new NoConvergence(reasonOf(device.model.section, caught));
        }
        count++;
        this.factorisations++;
      }
      step = system.cancel().re;
      size = largestOf(step);
      const isFreed = floats && size < NEARLY;
      if (isFreed) {
        this.studyFloating();
        const further = this.floating.release(system.residual, step);
        const reach = largestOf(further);
        // The regions move as a whole, so their step is shortened as a whole.
        step = step.map((value, i) => value + further[i] * (reach > 1 ? 1 / reach : 1));
        further.forEach((value, i) => reach > 1 && state.add(i, (value * (damped(reach) - 1)) / reach));
        size = Math.max(size, reach);
      }
      if (!Number.isFinite(size)) throw new NoConvergence("the equations became singular");
      if (isCoupled && !isFreed) this.advance(step);
      else for (let i = 0; i < step.length; i++) state.add(i, damped(step[i]));
    }
    throw new NoConvergence(
      `Newton's method still moved ${this.describeLargest(step)} after ${most} iterations`,
    );
  }

  /** Takes a step of all three fields. */
  private advance(step: Float64Array): void {
    const { state, potentialOf } = this;
    const { potentials } = this.device;
    for (let i = 0; i < potentials; i++) state.add(i, damped(step[i]));
    for (let i = potentials; i < step.length; i++) {
      const sign = i < this.firstHole ? -1 : 1;
      // As far as φ only follows ψ, the density does not change.
      const potential = step[potentialOf[i]];
      const following = clamp(step[i], Math.min(potential, 0), Math.max(potential, 0));
      state.add(i, damped(following) + sign * inLogarithm(sign * (step[i] - following)));
    }
  }

  private describeLargest(step: Float64Array): string {
    const { unknown, grid } = this.device;
    const largest = largestOf(step);
    const at = step.findIndex((value) => Math.abs(value) === largest);
    const field = unknown.findIndex((of) => of.includes(at));
    if (field < 0) return "the solution";
    const { x, y } = pointOf(grid, grid.sites.node[unknown[field].indexOf(at)]);
    return `the ${["potential", "electrons", "holes"][field]} near (${formatNumber(x, 4)}, ${formatNumber(y, 4)}) µm`;
  }
}
