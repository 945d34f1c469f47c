import { kernelLoader, reserve } from "../wasm.ts";
import { WASM } from "./fronts.generated.ts";
import type { Pattern } from "./matrix.ts";

interface Kernel {
  configure(header: number, unknowns: number, fronts: number): void;
  describe(): number;
}

const newKernel = kernelLoader<Kernel>(WASM);
/** The word at which the kernel finds the addresses of its arrays. */
const HEADER = 256;

/** Where a matrix's entries go. Front f takes the slots from `start[f]` to `start[f + 1]`. */
export interface Entries {
  start: Int32Array;
  /** The entry of the matrix in each slot, and its row. */
  source: Int32Array;
  row: Int32Array;
  /** Its place in the front, counted column by column. */
  place: Int32Array;
}

export interface Fronts {
  /** The place of each unknown in the order of elimination. */
  position: Int32Array;
  children: Int32Array;
  /** The later positions that each front touches, rising, from `borderStart[f]` on. */
  borderStart: Int32Array;
  border: Int32Array;
  /** Where each border position lies in the parent's front. */
  inParent: Int32Array;
  /** A symmetric front needs its lower triangle alone, and each pivot's column is the same as its row. */
  lower: Entries;
}

/** The fronts of a symmetric pattern. The arrays are views of the kernel's memory. */
export function describeFronts(graph: Pattern, order: Int32Array, frontStart: Int32Array): Fronts {
  const { size, rowStart, columns } = graph;
  const [fronts, links] = [frontStart.length - 1, rowStart[size]];
  const given = [rowStart, columns.subarray(0, links), order, frontStart];
  const lengths = {
    position: size,
    children: fronts,
    borderStart: fronts + 1,
    start: fronts + 1,
    source: links,
    row: links,
    place: links,
    marks: size,
    lowestOrphan: size,
    orphans: fronts,
    border: 0,
  };
  let used = 2 * HEADER;
  const starts = [...given.map(({ length }) => length), ...Object.values(lengths)].map(
    (length) => (used += length + 1) - length - 1,
  );
  const kernel = newKernel();
  reserve(kernel.memory, 4 * used);
  const words = new Int32Array(kernel.memory.buffer);
  starts.forEach((word, i) => (words[HEADER + i] = 4 * word));
  given.forEach((array, i) => words.set(array, starts[i]));
  kernel.configure(4 * HEADER, size, fronts);
  const count = kernel.describe();
  const view = (name: keyof typeof lengths, length = lengths[name]): Int32Array =>
    new Int32Array(
      kernel.memory.buffer,
      4 * starts[given.length + Object.keys(lengths).indexOf(name)],
      length,
    );
  const [start, borders] = [view("start"), view("border", 2 * count)];
  const slots = start[fronts];
  return {
    position: view("position"),
    children: view("children"),
    borderStart: view("borderStart"),
    border: borders.subarray(0, count),
    inParent: borders.subarray(count),
    lower: { start, source: view("source", slots), row: view("row", slots), place: view("place", slots) },
  };
}
