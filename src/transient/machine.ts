import { formatCount } from "../design/limits.ts";
import { fail } from "../design/problem.ts";
import { BLOCK, type Memory, type Program, type Row, type Signal, isRow, readsOf } from "./program.ts";
import { findRest } from "./rest.ts";
import { KnotRunner, RowRunner, type Runner, StepwiseRunner, SumRunner } from "./rows.ts";
import {
  type LoopReports,
  type Schedule,
  type Stage,
  latenciesOf,
  schedule,
  signalsOf,
  stagesOf,
} from "./schedule.ts";

export interface Reports extends LoopReports {
  restless(signals: Signal[]): void;
  unbounded(signal: Signal, step: number): never;
}

/** About 250 MB. */
const MOST_SIGNALS = 60_000;
/** A dying field is cut off here, as arithmetic near the smallest numbers is very slow. */
const TINY = 1e-120;
const HUGE = 1e30;

function runnerOf({ units, looped }: Stage, memory: Memory): Runner {
  if (!looped) return isRow(units[0]) ? new SumRunner(units[0], memory) : units[0];
  const members: (Runner | Row[])[] = [];
  for (const { units: set, looped: knotted } of stagesOf(units, 1)) {
    const [unit, last] = [set[0], members.at(-1)];
    if (knotted) members.push(new KnotRunner(set as Row[], memory));
    else if (isRow(unit) && Array.isArray(last)) last.push(unit);
    else members.push(isRow(unit) ? [unit] : unit);
  }
  const runners = members.map((member) => (Array.isArray(member) ? new RowRunner(member, memory) : member));
  return runners.length === 1 && units.every(isRow) ? runners[0] : new StepwiseRunner(runners);
}

/** Runs a program. Its samples do not depend on how a run is cut into calls. */
export class Machine {
  readonly memory: Memory;
  /** For each signal, about how many steps a change at a source takes to reach it. */
  readonly latencies: Float64Array;
  /** The next sample of the block. */
  private cursor = 0;
  private readonly schedule: Schedule;
  private readonly runners: Runner[];
  private readonly signals: Int32Array;
  private readonly history: Int32Array;

  constructor(
    program: Program,
    watched: readonly Signal[],
    private readonly reports: Reports,
  ) {
    this.schedule = schedule(program, watched, reports);
    this.latencies = latenciesOf(program, this.schedule);
    const units = this.schedule.running.flatMap((stage) => stage.units);
    const reads = units.flatMap(readsOf);
    this.signals = Int32Array.from(
      new Set([...signalsOf(units), ...reads.map(({ signal }) => signal), ...watched]),
    );
    if (this.signals.length > MOST_SIGNALS) {
      fail(
        "too-large",
        `In time the circuit has more than ${formatCount(MOST_SIGNALS)} waves, which is the limit. Use fewer parts, modes or lasers.`,
      );
    }
    this.history = new Int32Array(program.owners.length);
    for (const { signal, lag } of reads) this.history[signal] = Math.max(this.history[signal], lag);
    const base = new Int32Array(program.owners.length);
    let size = 0;
    for (const signal of this.signals) size = (base[signal] = size + this.history[signal]) + BLOCK;
    this.memory = { re: new Float64Array(size), im: new Float64Array(size), base, origin: 0 };
    this.runners = this.schedule.running.map((stage) => runnerOf(stage, this.memory));
  }

  /** The number of steps taken. */
  get steps(): number {
    return this.memory.origin + this.cursor;
  }

  /** Goes back to step 0, with everything at rest. */
  reset(): void {
    const { memory, reports } = this;
    memory.re.fill(0);
    memory.im.fill(0);
    memory.origin = this.cursor = 0;
    const restless = findRest(memory, this.schedule.resting, (signals) => reports.singular(signals));
    if (restless.length > 0) reports.restless(restless);
    for (const signal of this.signals) {
      const at = memory.base[signal];
      for (const part of [memory.re, memory.im]) part.fill(part[at], at - this.history[signal], at);
    }
  }

  /** Takes `count` steps. `take` gets each stretch of the block that is new, and the steps of this call before it. */
  advance(count: number, take: (from: number, to: number, done: number) => void): void {
    const { memory, runners } = this;
    for (let done = 0; done < count;) {
      if (this.cursor === BLOCK) this.nextBlock();
      const from = this.cursor;
      const to = Math.min(BLOCK, from + count - done);
      for (let k = 0; k < runners.length; k++) runners[k].run(memory, from, to);
      this.cursor = to;
      this.checkBounds();
      take(from, to, done);
      done += to - from;
    }
  }

  private checkBounds(): void {
    const { signals, memory } = this;
    for (let k = 0; k < signals.length; k++) {
      const at = memory.base[signals[k]] + this.cursor - 1;
      if (!(Math.abs(memory.re[at]) + Math.abs(memory.im[at]) < HUGE))
        this.reports.unbounded(signals[k], this.steps);
    }
  }

  private nextBlock(): void {
    const { signals, history, memory } = this;
    const { re, im, base } = memory;
    for (let k = 0; k < signals.length; k++) {
      const end = base[signals[k]];
      for (let at = end - history[signals[k]]; at < end; at++) {
        const alive = Math.abs(re[at + BLOCK]) + Math.abs(im[at + BLOCK]) > TINY;
        re[at] = alive ? re[at + BLOCK] : 0;
        im[at] = alive ? im[at + BLOCK] : 0;
      }
    }
    memory.origin += BLOCK;
    this.cursor = 0;
  }
}
