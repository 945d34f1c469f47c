// The instructions of a plan, shared with the kernel. Each is its code and then its operands, of which
// d, a, b, p and q are slots. A slot holds one complex value for each frequency of a chunk.

/** d a b: d = a b. */
export const MULTIPLY = 0;
/** d a b: d += a b. */
export const MULTIPLY_ADD = 1;
/** d a b p q: d = a b + p q. */
export const MULTIPLY_TWO = 2;
/** d a b p q: d += a b + p q. */
export const MULTIPLY_ADD_TWO = 3;
/** d a edge: d = a × the edge's constant. */
export const SCALE = 4;
/** d a edge: d += a × the edge's constant. */
export const SCALE_ADD = 5;
/** d k: d = the k-th phase curve. */
export const PHASE = 6;
/** d row: d = a row of the staging area. */
export const LOAD = 7;
/** a row: a row of the staging area = a. */
export const STORE = 8;
/** d: d = 1/(1 − d). */
export const INVERT = 9;
/** d a b: (d, a, b) = (1 − d, a, b)/((1 − d)² − a b). */
export const INVERT_PAIR = 10;

/** The slot that holds 1. */
export const ONE = 0;

// The kernel's memory starts with a table of cosines and sines at equal steps around the circle.
export const CIRCLE_STEPS = 512;
