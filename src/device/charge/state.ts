/**
 * The unknowns, each as the sum of two doubles. A small current through heavy doping tilts the quasi-Fermi
 * potential by less than one double can resolve beside the bias, and it is that tilt which gives the current.
 */
export class State {
  constructor(
    readonly high: Float64Array,
    readonly low: Float64Array = new Float64Array(high.length),
  ) {}

  copy(): State {
    return new State(this.high.slice(), this.low.slice());
  }

  /** Unknown a less unknown b. */
  difference(a: number, b: number): number {
    return this.high[a] - this.high[b] + (this.low[a] - this.low[b]);
  }

  /** Knuth's two-sum, which keeps what rounding would lose. */
  add(i: number, change: number): void {
    const { high, low } = this;
    const addend = change + low[i];
    const sum = high[i] + addend;
    const taken = sum - high[i];
    low[i] = high[i] - (sum - taken) + (addend - taken);
    high[i] = sum;
  }

  set(i: number, value: number): void {
    this.high[i] = value;
    this.low[i] = 0;
  }
}
