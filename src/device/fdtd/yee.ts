// A Yee grid in the kernel's memory. Component c of E lies half a cell along axis c from node (i, j, k), and
// component c of H half a cell along both the other axes. Past its ends the grid holds zeros, and its end
// nodes have half cells: that alone makes a magnetic wall, and 1/ε = 0 on it makes an electric one.
import { kernelLoader, reserve } from "../../numerics/wasm.ts";
import type { Steps } from "../steps.ts";
import type { Averaging } from "./averaging.ts";
import type { Pole } from "./dispersion.ts";
import { type GridAxis, type Parity, cellsOf, clearLines, dualLines, isElectric, sizesOf } from "./lines.ts";
import type { Model } from "./model.ts";
import * as AT from "./offsets.ts";
import { WASM } from "./yee.generated.ts";

interface Kernel {
  setFields(e: number, h: number, groups: number, rows: number, planes: number): void;
  setTables(records: number, x: number, y: number, z: number, clearFrom: number, clearTo: number): void;
  step(): void;
  energy(): number;
}

const newKernel = kernelLoader<Kernel>(WASM);

const GROUP = AT.GROUP / 4;
/** The absorption rises as the cube of the depth, and a wave in the background returns e to this power a cell. */
const ABSORPTION = -1;
/** The pole of the stretch, as a share of the frequency. It lets slow fields leave the layer. */
const SHIFT = 0.05;
/** The fields start as noise of this size. Zeros would fill with subnormal numbers, which are very slow. */
const NOISE = 1e-12;

/** For each line, the numbers that `offsets.ts` lists. */
function lineTable(axis: GridAxis, { timing, dispersions }: Model): number[][] {
  const { lines, layers } = axis;
  const [sizes, duals, clear] = [sizesOf(lines), sizesOf(dualLines(lines)), clearLines(axis)];
  const index = Math.sqrt(dispersions[0][0].instant);
  const convolution = (at: number): number[] => {
    const end = at < clear[0] ? 0 : 1;
    const depth = Math.max(clear[0] - at, at - clear[1]) / layers[end];
    if (!(depth > 0 && depth <= 1)) return [0, 0];
    const rate = (-2 * ABSORPTION * depth ** 3) / (index * sizes.at(-end)!);
    const total = rate + SHIFT * timing.centre * (1 - depth);
    const keep = Math.exp(-total * timing.step);
    return [keep, (rate / total) * (keep - 1)];
  };
  return Array.from(duals, (dual, i) => [
    i < sizes.length ? timing.step / sizes[i] : 0,
    timing.step / dual,
    ...convolution(i + 0.5),
    ...convolution(i),
    dual,
  ]);
}

export class YeeGrid {
  /** All of the memory. `offset` finds a field in it. */
  values = new Float32Array(0);
  parity: Parity = [0, 0, 0];
  private words = new Uint32Array(0);
  private readonly kernel = newKernel();
  private used = 0;
  private readonly counts: number[];
  private readonly rowLength: number;
  private readonly starts = [0, 0];
  private records = 0;

  constructor(
    readonly model: Model,
    readonly averaging: Averaging,
  ) {
    this.counts = model.domain.axes.map((axis) => cellsOf(axis) + 1);
    this.rowLength = Math.ceil(this.counts[0] / 4) * GROUP;
  }

  /** Where a component starts: 0 to 2 are those of E, and 3 to 5 those of H. */
  start(component: number): number {
    return this.starts[component < 3 ? 0 : 1] + 4 * (component % 3);
  }

  /** What a node's index along one axis adds to that. */
  shift(axis: number, index: number): number {
    if (axis === 0) return (index >> 2) * GROUP + (index & 3);
    return index * this.rowLength * (axis === 1 ? 1 : this.counts[1]);
  }

  offset(component: number, [i, j, k]: readonly number[]): number {
    return this.start(component) + this.shift(0, i) + this.shift(1, j) + this.shift(2, k);
  }

  /** 1/ε at infinite frequency, or zero on an electric wall. */
  inverseAt(component: number, [i, j, k]: readonly number[]): number {
    return this.values[this.words[this.recordOf(j, k)] / 4 + this.shift(0, i) + 4 * component];
  }

  step(): void {
    this.kernel.step();
  }

  energy(): number {
    return this.kernel.energy();
  }

  /** Makes a dark grid with the walls of a parity. */
  *reset(parity: Parity): Steps<void> {
    const [columns, rows, planes] = this.counts;
    const { axes } = this.model.domain;
    const [groups, plane] = [this.rowLength / GROUP, this.rowLength * rows];
    this.parity = parity;
    this.used = 256;
    // One empty plane follows E and comes before H.
    this.starts[0] = this.take(plane * (2 * planes + 1) + GROUP);
    this.starts[1] = this.starts[0] + plane * (planes + 1) + GROUP;
    this.records = this.take((rows * planes * AT.RECORD) / 4);
    const [x, y, z] = axes.map((axis, a) => this.writeLines(lineTable(axis, this.model), a === 0));
    const [first, last] = clearLines(axes[0]);
    const from = Math.ceil(first / 4);
    const to = Math.max(from, last + 1 < columns ? last >> 2 : groups);
    this.kernel.setFields(4 * this.starts[0], 4 * this.starts[1], groups, rows, planes);
    this.kernel.setTables(4 * this.records, 4 * x, 4 * y, 4 * z, from, to);
    const absorbs = (axis: number, index: number): boolean => {
      const [low, high] = clearLines(axes[axis]);
      return index < low || (index >= high && axes[axis].layers[1] > 0);
    };
    const weights = this.model.materials.map(() => new Float32Array(this.rowLength));
    let inverse = 0;
    for (let k = 0; k < planes; k++) {
      for (let j = 0; j < rows; j++) {
        const lengths = [groups - to + from, absorbs(1, j) ? groups : 0, absorbs(2, k) ? groups : 0];
        const memories = lengths.map((length) => length && this.take((length * AT.MEMORY) / 4));
        const row = this.fillRow(j, k, weights);
        // Most rows are like the one before, and sharing them saves memory traffic.
        if (!inverse || !this.holds(inverse, row)) {
          inverse = this.take(row.length);
          this.values.set(row, inverse);
        }
        const runs = this.used;
        this.addPoles(weights, this.offset(0, [0, j, k]), inverse);
        const addresses = [inverse, ...memories, runs, this.used].map((word) => 4 * word);
        this.words.set(addresses, this.recordOf(j, k));
      }
      yield;
    }
  }

  private recordOf(j: number, k: number): number {
    return this.records + ((j + this.counts[1] * k) * AT.RECORD) / 4;
  }

  private holds(start: number, row: Float32Array): boolean {
    for (let i = 0; i < row.length; i++) if (this.values[start + i] !== row[i]) return false;
    return true;
  }

  /** Gives the start of so many zeros, on a boundary of 16 bytes. */
  private take(length: number): number {
    const start = this.used;
    this.used += 4 * Math.ceil(length / 4);
    if (this.used > this.values.length) {
      const { memory } = this.kernel;
      try {
        reserve(memory, 4 * this.used + 2 ** 22);
      } catch (caught) {
        if (!(caught instanceof RangeError)) throw caught;
        const advice = "Set tighter bounds, or use fewer steps per wavelength or fewer workers.";
        this.model.request.figures.fail(
          `the memory for its grid is not free. ${advice}`,
          undefined,
          "too-large",
        );
      }
      [this.values, this.words] = [new Float32Array(memory.buffer), new Uint32Array(memory.buffer)];
    }
    this.values.fill(0, start, this.used);
    return start;
  }

  private writeLines(table: number[][], isPacked: boolean): number {
    const start = this.take(((isPacked ? Math.ceil(table.length / 4) : table.length) * AT.LINE) / 4);
    table.forEach((numbers, i) =>
      numbers.forEach((value, slot) => {
        const at = start + ((isPacked ? i >> 2 : i) * AT.LINE) / 4 + 4 * slot;
        if (isPacked) this.values[at + (i & 3)] = value;
        else this.values.fill(value, at, at + 4);
      }),
    );
    return start;
  }

  /** The first and last index along an axis at which a component of E is free. */
  private freeSpan(component: number, axis: number): number[] {
    const grid = this.model.domain.axes[axis];
    if (component === axis) return [0, cellsOf(grid) - 1];
    const [low, high] = [0, 1].map((end) => Number(isElectric(grid, end, this.parity[axis])));
    return [low, cellsOf(grid) - high];
  }

  /** Gives a row's 1/ε, and writes its materials' weights and its noise. */
  private fillRow(j: number, k: number, weights: Float32Array[]): Float32Array {
    const row = new Float32Array(this.rowLength);
    const here = new Float64Array(weights.length);
    const field = this.offset(0, [0, j, k]);
    for (const list of weights) list.fill(0);
    for (let component = 0; component < 3; component++) {
      const [x, y, z] = [0, 1, 2].map((axis) => this.freeSpan(component, axis));
      if (j < y[0] || j > y[1] || k < z[0] || k > z[1]) continue;
      const instants = this.model.dispersions.map((fits) => fits[component].instant);
      for (let i = x[0]; i <= x[1]; i++) {
        const at = this.shift(0, i) + 4 * component;
        this.averaging.weightsAt(component, i, j, k, here);
        let instant = 0;
        for (let m = 0; m < here.length; m++) instant += instants[m] * (weights[m][at] = here[m]);
        row[at] = 1 / instant;
        this.values[field + at] =
          (NOISE * Math.imul(field + at, Math.imul(field + at, 0x9e3779b1))) / 2 ** 31;
      }
    }
    return row;
  }

  private addPoles(weights: Float32Array[], field: number, inverse: number): void {
    this.model.dispersions.forEach((fits, m) =>
      fits.forEach(({ poles }, component) => {
        if (poles.length === 0) return;
        const own = weights[m];
        let [first, last] = [Infinity, -1];
        for (let at = 4 * component; at < own.length; at += GROUP) {
          if (own[at] + own[at + 1] + own[at + 2] + own[at + 3] === 0) continue;
          first = Math.min(first, at);
          last = at;
        }
        if (last < 0) return;
        for (const pole of poles)
          this.addRun(pole, own.subarray(first, last + 4), field + first, inverse + first);
      }),
    );
  }

  /** Central differences of P″ + damping P′ + resonance² P = strength E, where the current is P's change in a step. */
  private addRun(pole: Pole, weights: Float32Array, field: number, inverse: number): void {
    const { step } = this.model.timing;
    const header = AT.RUN_HEADER / 4;
    const run = this.take(header + Math.ceil(weights.length / GROUP) * GROUP);
    const friction = (pole.damping * step) / 2;
    const factors = [1 - friction, pole.strength * step ** 2, (pole.resonance * step) ** 2];
    this.words.set([4 * field, 4 * inverse, 4 * this.used], run);
    this.values.set(
      factors.map((factor) => factor / (1 + friction)),
      run + 3,
    );
    for (let at = 0; at < weights.length; at += GROUP) {
      for (let lane = 0; lane < 4; lane++) this.values[run + header + at + lane] = weights[at + lane];
    }
  }
}
