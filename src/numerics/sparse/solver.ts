import { ONE, complex } from "../complex.ts";
import { kernelLoader, reserve } from "../wasm.ts";
import { entriesOf } from "./entries.ts";
import { WASM } from "./frontal.generated.ts";
import { HEADER, type Layout, type MatrixKind, VECTORS_AT_ONCE, indexArrays, layOut } from "./layout.ts";
import { type Values, multiply, zeros } from "./matrix.ts";
import type { Symbolic } from "./symbolic.ts";
import { addScaled, combine } from "./vector.ts";

interface Kernel {
  configure(header: number, fronts: number, symmetric: boolean): void;
  factoriseReal(): number;
  factoriseComplex(): number;
  solveReal(vectors: number, count: number): void;
  solveComplex(vectors: number, count: number): void;
}

const newKernel = kernelLoader<Kernel>(WASM);

/** Browsers give one WebAssembly memory 2 GB or more. */
const MEMORY_LIMIT = 2e9;
const BACKWARD_ERROR = 1e-12;
const REFINEMENTS = 10;

/** Its message is a clause, for the caller to put into a sentence about the user's problem. */
export class SparseError extends Error {
  override readonly name = "SparseError";

  constructor(
    readonly code: "memory" | "singular",
    message: string,
  ) {
    super(message);
  }
}

/** The bytes that a factorisation will take. */
export const memoryNeeded = (symbolic: Symbolic, kind: MatrixKind): number => layOut(symbolic, kind).bytes;

/**
 * A multifrontal direct solver for matrices of one pattern. It holds one factorisation at a time.
 * Symmetric matrices are factorised as LDLᵀ without pivoting, and others as LU with pivoting inside each
 * front. `solve` checks every residual and refines; if that fails for LDLᵀ, it turns to LU.
 */
export class SparseSolver {
  /** For a real symmetric matrix, the number of its negative eigenvalues (Sylvester's law of inertia). */
  negativePivots = 0;
  private readonly kernel = newKernel();
  private readonly rowScale: Float64Array;
  private readonly columnScale: Float64Array;
  private current?: { matrix: Values; kind: MatrixKind; layout: Layout };

  constructor(
    readonly symbolic: Symbolic,
    private readonly memoryLimit = MEMORY_LIMIT,
  ) {
    this.rowScale = new Float64Array(symbolic.pattern.size);
    this.columnScale = new Float64Array(symbolic.pattern.size);
  }

  /** The matrix is kept for checking residuals, so it must not change while its factors are in use. */
  factorise(matrix: Values, { symmetric }: { symmetric: boolean }): void {
    const kind = { complex: matrix.im !== undefined, symmetric };
    const last = this.current;
    const isPrepared = last?.kind.complex === kind.complex && last.kind.symmetric === symmetric;
    this.current = undefined;
    const layout = isPrepared ? last.layout : this.prepare(kind);
    this.equilibrate(matrix, symmetric);
    this.loadValues(matrix, layout, symmetric);
    this.negativePivots = kind.complex ? this.kernel.factoriseComplex() : this.kernel.factoriseReal();
    this.current = { matrix, kind, layout };
  }

  solve(b: Values): Values {
    return this.solveMany([b])[0];
  }

  solveMany(rightSides: readonly Values[]): Values[] {
    const solutions = this.substitute(rightSides);
    if (solutions.every((x, i) => this.refine(x, rightSides[i]))) return solutions;
    const { matrix, kind } = this.factorised();
    if (!kind.symmetric) throw new SparseError("singular", "its equations are singular, or nearly so");
    const { negativePivots } = this;
    this.factorise(matrix, { symmetric: false });
    this.negativePivots = negativePivots;
    return this.solveMany(rightSides);
  }

  /** Substitution alone, for iterations that check their own result. */
  substitute(rightSides: readonly Values[]): Values[] {
    const solutions: Values[] = [];
    for (let first = 0; first < rightSides.length; first += VECTORS_AT_ONCE) {
      solutions.push(...this.substituteBatch(rightSides.slice(first, first + VECTORS_AT_ONCE)));
    }
    return solutions;
  }

  private factorised(): NonNullable<SparseSolver["current"]> {
    if (!this.current) throw new Error("There is no factorisation to solve with.");
    return this.current;
  }

  private prepare(kind: MatrixKind): Layout {
    const { symbolic, kernel } = this;
    const layout = layOut(symbolic, kind);
    const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6).toLocaleString("en-US")} MB`;
    const need = `its ${symbolic.order.length.toLocaleString("en-US")} unknowns need ${megabytes(layout.bytes)} of memory`;
    if (layout.bytes > this.memoryLimit) {
      throw new SparseError("memory", `${need}, and the limit is ${megabytes(this.memoryLimit)}`);
    }
    try {
      reserve(kernel.memory, layout.bytes);
    } catch (caught) {
      throw caught instanceof RangeError ? new SparseError("memory", `${need}, which is not free`) : caught;
    }
    const words = new Int32Array(kernel.memory.buffer);
    words.set(layout.addresses, HEADER / 4);
    indexArrays(symbolic, kind.symmetric).forEach((array, i) => words.set(array, layout.addresses[i] / 4));
    kernel.configure(HEADER, symbolic.children.length, kind.symmetric);
    return layout;
  }

  /** Scales rows and columns so that their largest entries are near 1, which makes pivots comparable. */
  private equilibrate({ re, im }: Values, symmetric: boolean): void {
    const { size, rowStart, columns } = this.symbolic.pattern;
    const { rowScale, columnScale } = this;
    columnScale.fill(0);
    for (let row = 0; row < size; row++) {
      const end = rowStart[row + 1];
      let largest = 0;
      let total = 0;
      for (let e = rowStart[row]; e < end; e++) {
        const magnitude = sizeAt(re, im, e);
        total += magnitude;
        if (magnitude > largest) largest = magnitude;
      }
      if (!(total > 0 && total < Infinity)) {
        throw new SparseError("singular", `equation ${row + 1} is ${total === 0 ? "empty" : "not finite"}`);
      }
      rowScale[row] = 1 / (symmetric ? Math.sqrt(largest) : largest);
      for (let e = rowStart[row]; !symmetric && e < end; e++) {
        columnScale[columns[e]] = Math.max(columnScale[columns[e]], sizeAt(re, im, e) / largest);
      }
    }
    for (let i = 0; i < size; i++) columnScale[i] = symmetric ? rowScale[i] : 1 / (columnScale[i] || 1);
  }

  private loadValues({ re, im }: Values, layout: Layout, symmetric: boolean): void {
    const { columns } = this.symbolic.pattern;
    const { source, row } = entriesOf(this.symbolic, symmetric);
    const { rowScale, columnScale } = this;
    const values = new Float64Array(this.kernel.memory.buffer, layout.values);
    for (let slot = 0; slot < source.length; slot++) {
      const e = source[slot];
      const factor = rowScale[row[slot]] * columnScale[columns[e]];
      if (im) {
        values[2 * slot] = re[e] * factor;
        values[2 * slot + 1] = im[e] * factor;
      } else values[slot] = re[e] * factor;
    }
  }

  /** A real matrix takes the two parts of a complex vector as two vectors. */
  private substituteBatch(rightSides: readonly Values[]): Values[] {
    const { kind, layout } = this.factorised();
    const { order } = this.symbolic;
    const { rowScale, columnScale } = this;
    const size = order.length;
    const memory = new Float64Array(this.kernel.memory.buffer, layout.vectors);
    const [step, toImaginary] = kind.complex ? [2, 1] : [1, size];
    const solutions = rightSides.map(({ im }) => zeros(size, kind.complex || im !== undefined));
    const write = (part: Float64Array | undefined, start: number): void => {
      for (let p = 0; p < size; p++)
        memory[start + step * p] = part ? part[order[p]] * rowScale[order[p]] : 0;
    };
    const read = (part: Float64Array, start: number): void => {
      for (let p = 0; p < size; p++) part[order[p]] = memory[start + step * p] * columnScale[order[p]];
    };
    let used = 0;
    const starts = rightSides.map(({ re, im }, i) => {
      const start = used;
      write(re, start);
      if (solutions[i].im) write(im, start + toImaginary);
      used += solutions[i].im ? 2 * size : size;
      return start;
    });
    if (kind.complex) this.kernel.solveComplex(layout.vectors, rightSides.length);
    else this.kernel.solveReal(layout.vectors, used / size);
    solutions.forEach(({ re, im }, i) => {
      read(re, starts[i]);
      if (im) read(im, starts[i] + toImaginary);
    });
    return solutions;
  }

  /** Improves x in place until ‖b − Ax‖ is rounding beside ‖x‖ + ‖b‖, all in the scaled system. */
  private refine(x: Values, b: Values): boolean {
    const { matrix } = this.factorised();
    const largest = ({ re, im }: Values, scale: Float64Array, divide = false): number => {
      let most = 0;
      for (let i = 0; i < re.length; i++) {
        most = Math.max(most, divide ? sizeAt(re, im, i) / scale[i] : sizeAt(re, im, i) * scale[i]);
      }
      return most;
    };
    for (let step = 0, before = Infinity; step < REFINEMENTS; step++) {
      const residual = combine(b, complex(-1), multiply(this.symbolic.pattern, matrix, x));
      const error = largest(residual, this.rowScale);
      if (error <= BACKWARD_ERROR * (largest(x, this.columnScale, true) + largest(b, this.rowScale))) {
        return Number.isFinite(error);
      }
      if (!(error < before / 2)) return false;
      before = error;
      addScaled(x, ONE, this.substitute([residual])[0]);
    }
    return false;
  }
}

const sizeAt = (re: Float64Array, im: Float64Array | undefined, i: number): number =>
  im ? Math.abs(re[i]) + Math.abs(im[i]) : Math.abs(re[i]);
