import type { FittedBias } from "../components/fitted-bias.ts";
import type { Problem } from "../design/problem.ts";
import { type Memory, type Op, type Read, type Signal, placeOf } from "./program.ts";

/** Passes a drive on, and keeps one warning in `problems` of how far it has left the solves of a device. */
export class BiasWatch implements Op {
  readonly reads: Read[];
  readonly writes: Signal[];
  private least = Infinity;
  private most = -Infinity;
  private warned?: Problem;

  constructor(
    voltage: Signal,
    out: Signal,
    private readonly fitted: FittedBias,
    private readonly problems: Problem[],
  ) {
    [this.reads, this.writes] = [[{ signal: voltage, lag: 0 }], [out]];
  }

  start({ re, base }: Memory): void {
    re[base[this.writes[0]]] = re[base[this.reads[0].signal]];
  }

  run(memory: Memory, from: number, to: number): void {
    const { re, base } = memory;
    const [source, out] = [placeOf(memory, this.reads[0]), base[this.writes[0]]];
    let { least, most } = this;
    for (let n = from; n < to; n++) {
      const level = (re[out + n] = re[source + n]);
      if (level < least) least = level;
      if (level > most) most = level;
    }
    if (least === this.least && most === this.most) return;
    [this.least, this.most] = [least, most];
    const problem = this.fitted.check(least, most);
    if (!problem) return;
    this.problems[this.warned ? this.problems.indexOf(this.warned) : this.problems.length] = problem;
    this.warned = problem;
  }
}
