// An operation of a routine is three numbers, shared with the kernel: the addresses of the values t, a and b of
// t += a b. One of these codes may stand in the place of b.

/** t = −1/t. */
export const INVERT = -1;
/** t = t a. */
export const SCALE = -2;
/** The same, and the new size of t counts as growth. */
export const SCALE_WATCHED = -3;
