/** Samples a symbol, and rows of the picture. */
export const PHASES = 64;
export const ROWS = 160;

/** Sums of one quantity, about a value near its mean so that a small spread is not lost to rounding. */
export class Moments {
  count = 0;
  least = Infinity;
  most = -Infinity;
  private origin = 0;
  private sum = 0;
  private squares = 0;

  add(value: number): void {
    if (this.count++ === 0) this.origin = value;
    this.sum += value - this.origin;
    this.squares += (value - this.origin) * (value - this.origin);
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
  }

  get mean(): number {
    return this.origin + this.sum / this.count;
  }

  get sigma(): number {
    return Math.sqrt(Math.max(0, this.squares - this.sum ** 2 / this.count) / Math.max(1, this.count - 1));
  }
}

/** Turns samples at the time step into `PHASES` a symbol, by straight lines, and hands over each full symbol. */
export class Resampler {
  private readonly symbol = new Float64Array(PHASES);
  private filled = 0;
  private before = 0;
  /** The number of the next sample out, counted from time 0. */
  private next: number;

  /** `spacing` is the time between the samples out, in steps. */
  constructor(
    private readonly spacing: number,
    firstSymbol: number,
    private readonly hand: (symbol: Float64Array) => void,
  ) {
    this.next = firstSymbol * PHASES;
  }

  /** `samples[from]` is that of the step `first`. */
  take(samples: Float64Array, from: number, to: number, first: number): void {
    const { symbol, spacing } = this;
    const last = first + to - from - 1;
    for (let time = this.next * spacing; time <= last; time = ++this.next * spacing) {
      const step = Math.ceil(time);
      const at = from + step - first;
      symbol[this.filled++] =
        samples[at] + (time - step) * (samples[at] - (at > from ? samples[at - 1] : this.before));
      if (this.filled < PHASES) continue;
      this.filled = 0;
      this.hand(symbol);
    }
    this.before = samples[to - 1];
  }
}

/** How a signal's symbols are cut out and told apart. */
export interface Alignment {
  /** The sample of a nominal symbol at which a received one starts. */
  offset: number;
  /** Gives the level of each received symbol in turn. */
  levelOf: (symbol: Float64Array) => number;
  levels: number;
  /** Half way between the outer levels. */
  threshold: number;
  /** The span of the picture. */
  low: number;
  high: number;
}

/** Folds symbols onto each other. Its size does not depend on how many there are. */
export class Eye {
  /** Row by row from the lowest, with `PHASES` columns. The eye is open in the middle. */
  readonly density = new Float64Array(ROWS * PHASES);
  /** By level, then by phase. */
  readonly moments: Moments[][];
  /** When the edges between mirrored levels cross the threshold, in symbols. */
  readonly crossings = new Moments();
  symbols = 0;
  /** The symbol before, and the one in hand. */
  private readonly pair = new Float64Array(2 * PHASES);
  private readonly current = this.pair.subarray(PHASES);
  private levelBefore = -1;
  private started = false;

  constructor(readonly alignment: Alignment) {
    this.moments = Array.from({ length: alignment.levels }, () =>
      Array.from({ length: PHASES }, () => new Moments()),
    );
  }

  /** Takes a nominal symbol, which ends one received symbol and starts the next. */
  take(nominal: Float64Array): void {
    const { current } = this;
    const { offset } = this.alignment;
    if (this.started) {
      for (let k = 0; k < offset; k++) current[PHASES - offset + k] = nominal[k];
      this.add();
      this.pair.copyWithin(0, PHASES);
    }
    this.started = true;
    for (let k = offset; k < PHASES; k++) current[k - offset] = nominal[k];
  }

  private add(): void {
    const { current, alignment } = this;
    const level = alignment.levelOf(current);
    const moments = this.moments[level];
    for (let k = 0; k < PHASES; k++) moments[k].add(current[k]);
    if (this.symbols++ > 0) this.draw();
    if (this.levelBefore + level === alignment.levels - 1) this.findCrossing();
    this.levelBefore = level;
  }

  /** Each sample is spread along the line from the one before, so that a steep edge leaves no gaps. */
  private draw(): void {
    const { pair, density } = this;
    const { low, high } = this.alignment;
    const scale = ROWS / (high - low);
    let before = Math.floor((pair[PHASES - 1] - low) * scale);
    for (let k = 0; k < PHASES; k++) {
      const row = Math.floor((pair[PHASES + k] - low) * scale);
      const first = row > before ? before + 1 : row;
      const last = row < before ? before - 1 : row;
      const weight = 1 / (last - first + 1);
      for (let r = Math.max(first, 0); r <= last && r < ROWS; r++) density[r * PHASES + k] += weight;
      before = row;
    }
  }

  /** Noise may make one edge cross several times, and then their mean counts. */
  private findCrossing(): void {
    const { pair } = this;
    const { threshold } = this.alignment;
    let [sum, count] = [0, 0];
    for (let k = PHASES / 2; k < 1.5 * PHASES; k++) {
      if (pair[k] < threshold === pair[k + 1] < threshold) continue;
      sum += k + (threshold - pair[k]) / (pair[k + 1] - pair[k]);
      count++;
    }
    if (count > 0) this.crossings.add(sum / count / PHASES);
  }
}
