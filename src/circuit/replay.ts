import type { PhaseCurve, SampledCurve } from "../components/types.ts";
import { type ComplexArray, complexArray } from "../numerics/complex.ts";
import { kernelLoader, reserve } from "../numerics/wasm.ts";
import type { Network } from "./network.ts";
import { CIRCLE_STEPS } from "./opcodes.ts";
import type { Plan } from "./plan.ts";
import { WASM } from "./replay.generated.ts";

interface Kernel {
  memory: WebAssembly.Memory;
  setPlan(code: number, codeEnd: number, constants: number, phases: number): void;
  replay(slots: number, width: number, lanes: number, rowBytes: number, folded: boolean): void;
}

/** The slots of one chunk should fit in the processor's second-level cache. */
const SLOT_BYTES = 800e3;
const [NARROWEST, WIDEST] = [8, 64];
const STAGING_BYTES = 4e6;
/** A memory cannot shrink, so one that grew past this is dropped when a smaller plan comes. */
const KEPT_BYTES = 64e6;
/** Rounding errors grow with the inverse of a pivot. This bounds the sum of their squares. */
const MOST_GROWTH = 1e12;

const CODE_AT = 16 * CIRCLE_STEPS;
/** Frequency, growth, mantissa and exponent. */
const LANE_ROWS = 4;

const loadKernel = kernelLoader<Kernel>(WASM);
const roundUp = (value: number, step: number): number => step * Math.ceil(value / step);
const evenBelow = (value: number): number => Math.max(2, 2 * Math.floor(value / 2));

/** All solvers take turns in one kernel. It holds the plan and the values that were used last. */
let shared: { kernel: Kernel; plan?: Plan; values?: Float64Array } | undefined;

function startKernel(): Kernel {
  const kernel = loadKernel();
  reserve(kernel.memory, CODE_AT);
  const circle = new Float64Array(kernel.memory.buffer, 0, 2 * CIRCLE_STEPS);
  const quarter = CIRCLE_STEPS / 4;
  for (let step = 0; step < quarter; step++) {
    let [re, im] = [Math.cos, Math.sin].map((part) => part((2 * Math.PI * step) / CIRCLE_STEPS));
    // Quarter turns are exact, where the angles themselves would be rounded.
    for (let at = step; at < CIRCLE_STEPS; at += quarter, [re, im] = [-im, re]) circle.set([re, im], 2 * at);
  }
  return kernel;
}

/** The constant 0, the constants of the edges, and then the coefficients of the phase curves. */
function packValues({ edges: { re, im }, curves }: Network, { phaseCurves }: Plan): Float64Array {
  const values = new Float64Array(2 + 2 * re.length + 4 * phaseCurves.length);
  let at = 2;
  for (let e = 0; e < re.length; e++) {
    values[at++] = re[e];
    values[at++] = im[e];
  }
  for (const index of phaseCurves) {
    const { f0, c1, c2, c3 } = curves[index] as PhaseCurve;
    values[at++] = f0;
    values[at++] = c1;
    values[at++] = c2;
    values[at++] = c3;
  }
  return values;
}

export interface Solution {
  /** One array for each of the solver's `elements`, with one value for each frequency. */
  values: ComplexArray[];
  /** ln|det(1 − A)| up to a constant, if it was asked for. It dips at every resonance, however narrow. */
  logDeterminant?: Float64Array;
}

/** Runs a plan with the values of one network. */
export class Replay {
  private readonly values: Float64Array;
  /** Frequencies in one pass over the plan, and in one filling of the staging area. */
  private readonly chunk: number;
  private readonly block: number;
  private readonly valuesAt: number;
  private readonly slotsAt: number;
  private readonly lanesAt: number;

  constructor(
    private readonly network: Network,
    private readonly plan: Plan,
  ) {
    this.values = packValues(network, plan);
    const fitting = (bytes: number): number => evenBelow(bytes / (16 * plan.slotCount));
    this.chunk = Math.min(Math.max(fitting(SLOT_BYTES), NARROWEST), WIDEST, fitting(KEPT_BYTES));
    const staged = Math.min(STAGING_BYTES / (16 * plan.rowCount), 1024);
    this.block = roundUp(staged, this.chunk);
    this.valuesAt = roundUp(CODE_AT + plan.code.byteLength, 64);
    this.slotsAt = roundUp(this.valuesAt + this.values.byteLength, 64);
    this.lanesAt = roundUp(this.slotsAt + 16 * this.chunk * plan.slotCount, 64);
  }

  /** Writes to `solution` from `offset` on. Returns the indices of the frequencies where it cannot be trusted. */
  run(frequency: Float64Array, solution: Solution, offset: number): number[] {
    const doubtful: number[] = [];
    for (let start = 0; start < frequency.length; start += this.block) {
      const block = frequency.subarray(start, start + this.block);
      const stride = roundUp(block.length, 2);
      const rows = this.solveBlock(block, stride);
      this.copyOut(rows, stride, block.length, solution, offset + start);
      for (let i = 0; i < block.length; i++) if (!(rows[stride + i] < MOST_GROWTH)) doubtful.push(start + i);
    }
    return doubtful;
  }

  /** Returns a view of the kernel's rows, each `stride` long. */
  private solveBlock(frequency: Float64Array, stride: number): Float64Array {
    const { plan, chunk, lanesAt } = this;
    // A curve may itself solve a circuit, so all are sampled before the kernel is claimed.
    const samples = plan.sampledCurves.map((index) => {
      const out = complexArray(frequency.length);
      (this.network.curves[index] as SampledCurve).fill(frequency, out);
      return out;
    });
    const size = stride * (LANE_ROWS + 2 * plan.rowCount);
    const kernel = this.claimKernel(lanesAt + 8 * size);
    const rows = new Float64Array(kernel.memory.buffer, lanesAt, size);
    rows[stride - 1] = frequency[0];
    rows.set(frequency);
    samples.forEach(({ re, im }, row) => {
      rows.set(re, stride * (LANE_ROWS + 2 * row));
      rows.set(im, stride * (LANE_ROWS + 2 * row + 1));
    });
    for (let at = 0; at < stride; at += chunk) {
      kernel.replay(this.slotsAt, Math.min(chunk, stride - at), lanesAt + 8 * at, 8 * stride, plan.folded);
    }
    return rows;
  }

  private claimKernel(bytes: number): Kernel {
    const { plan, values, valuesAt } = this;
    if (!shared || shared.kernel.memory.buffer.byteLength > Math.max(KEPT_BYTES, 4 * bytes)) {
      shared = { kernel: startKernel() };
    }
    const { kernel } = shared;
    reserve(kernel.memory, bytes);
    if (shared.plan !== plan) new Int32Array(kernel.memory.buffer, CODE_AT, plan.code.length).set(plan.code);
    if (shared.values !== values) new Float64Array(kernel.memory.buffer, valuesAt, values.length).set(values);
    shared = { kernel, plan, values };
    const constantsAt = valuesAt + 16;
    const phasesAt = constantsAt + 16 * this.network.edges.re.length;
    kernel.setPlan(CODE_AT, CODE_AT + plan.code.byteLength, constantsAt, phasesAt);
    return kernel;
  }

  private copyOut(
    rows: Float64Array,
    stride: number,
    count: number,
    solution: Solution,
    offset: number,
  ): void {
    const { values, logDeterminant } = solution;
    this.plan.rows.forEach((row, k) => {
      const at = stride * (LANE_ROWS + 2 * row);
      values[k].re.set(rows.subarray(at, at + count), offset);
      values[k].im.set(rows.subarray(at + stride, at + stride + count), offset);
    });
    if (!logDeterminant) return;
    const exponents = new Int32Array(rows.buffer, rows.byteOffset + 8 * 3 * stride, 2 * count);
    for (let i = 0; i < count; i++) {
      logDeterminant[offset + i] = (Math.log(rows[2 * stride + i]) + Math.LN2 * exponents[2 * i]) / 2;
    }
  }
}
