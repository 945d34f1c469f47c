import { kernelLoader, reserve } from "../wasm.ts";
import { WASM } from "./dissection.generated.ts";
import type { Pattern } from "./matrix.ts";

const newKernel = kernelLoader<{ dissect(count: number, ...addresses: number[]): void }>(WASM);

const REMOVED = 0x7fffffff;
/** The word at which the kernel expects the nodes' records. */
const RECORDS = 256;
/** The words of a node's record. */
const RECORD = 8;

/** The nodes in order of elimination. Front f eliminates those from `frontStart[f]` to `frontStart[f + 1]`. */
interface Ordering {
  nodes: Int32Array;
  frontStart: Int32Array;
}

/** Nested dissection. The fronts come in postorder. `weight` counts the unknowns at each node. */
export function dissect({ size, rowStart, columns }: Pattern, weight: Int32Array): Ordering {
  let used = RECORDS + RECORD * size;
  const take = (words: number): number => (used += words + 8) - words - 8;
  // The tally and the waiting parts have room for a chain. A mesh touches little of either.
  const sizes = [rowStart[size], size, size, 8 * size, Math.ceil(size / 4), 5 * size];
  const [links, nodes, queue, tally, fronts, waiting] = sizes.map(take);
  const kernel = newKernel();
  reserve(kernel.memory, 4 * used);
  const words = new Int32Array(kernel.memory.buffer);
  const startsFront = new Uint8Array(kernel.memory.buffer, 4 * fronts, size + 1);
  words.set(columns.subarray(0, rowStart[size]), links);
  // A node that touches much of the graph, such as a contact, would flatten every level structure.
  const crowded = Math.max(64, 10 * Math.sqrt(size));
  let count = 0;
  for (let node = 0, high = size, record = RECORDS; node < size; node++, record += RECORD) {
    const isCrowded = rowStart[node + 1] - rowStart[node] > crowded;
    words[nodes + (isCrowded ? --high : count++)] = 4 * record;
    words[record + 4] = isCrowded ? REMOVED : 0;
    words[record + 5] = weight[node];
    words[record + 6] = 4 * (links + rowStart[node]);
    words[record + 7] = 4 * (links + rowStart[node + 1]);
  }
  startsFront[count] = startsFront[size] = 1;
  kernel.dissect(count, ...[nodes, queue, tally, fronts, waiting].map((word) => 4 * word));
  const order = new Int32Array(size);
  for (let i = 0; i < size; i++) order[i] = (((words[nodes + i] >> 2) - RECORDS) / RECORD) | 0;
  const starts: number[] = [];
  for (let i = 0; i <= size; i++) if (startsFront[i]) starts.push(i);
  return { nodes: order, frontStart: Int32Array.from(starts) };
}
