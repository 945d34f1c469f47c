import { entriesOf } from "./entries.ts";
import type { Symbolic } from "./symbolic.ts";

export interface MatrixKind {
  complex: boolean;
  /** A = Aᵀ, with nothing conjugated. Both triangles are still given. */
  symmetric: boolean;
}

/** The columns that the kernel eliminates at once. */
const BLOCK = 32;
export const VECTORS_AT_ONCE = 8;
export const HEADER = 1024;

export function indexArrays(symbolic: Symbolic, symmetric: boolean): Int32Array[] {
  const { frontStart, children, borderStart, border, inParent } = symbolic;
  const { start, place } = entriesOf(symbolic, symmetric);
  return [frontStart, children, borderStart, border, inParent, start, place];
}

export interface Layout {
  /** The address of each array, in the order in which the kernel reads them from the header. */
  addresses: number[];
  values: number;
  vectors: number;
  bytes: number;
}

/** Places the kernel's arrays in its memory. */
export function layOut(symbolic: Symbolic, { complex, symmetric }: MatrixKind): Layout {
  const { frontStart, borderStart, children, order } = symbolic;
  const indices = indexArrays(symbolic, symmetric);
  const item = complex ? 16 : 8;
  let [factors, widest, stack, deepest] = [0, 0, 0, 0];
  const updates: number[] = [];
  for (let f = 0; f < children.length; f++) {
    const pivots = frontStart[f + 1] - frontStart[f];
    const outer = borderStart[f + 1] - borderStart[f];
    factors += (symmetric ? 1 : 2) * pivots * (pivots + outer) * item;
    widest = Math.max(widest, pivots + outer);
    for (let taken = 0; taken < children[f]; taken++) stack -= updates.pop() ?? 0;
    if (outer === 0) continue;
    updates.push((symmetric ? (outer * (outer + 1)) / 2 : outer * outer) * item + 16);
    stack += updates[updates.length - 1];
    deepest = Math.max(deepest, stack);
  }
  // Tiles at the edge of a front reach up to three rows and columns past it.
  const padded = widest + 4;
  const sizes = {
    values: entriesOf(symbolic, symmetric).source.length * item,
    swaps: 4 * order.length,
    front: padded * padded * item,
    packedLeft: padded * BLOCK * item,
    packedRight: padded * BLOCK * item,
    work: (padded + 3 * BLOCK) * item,
    stack: deepest,
    factors,
    vectors: VECTORS_AT_ONCE * order.length * 16,
  };
  let bytes = 2 * HEADER;
  const addresses = [...indices.map(({ byteLength }) => byteLength), ...Object.values(sizes)].map((size) => {
    const address = bytes;
    bytes += 64 * Math.ceil(size / 64 + 1);
    return address;
  });
  return {
    addresses,
    values: addresses[indices.length],
    vectors: addresses[addresses.length - 1],
    bytes,
  };
}
