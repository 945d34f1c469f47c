// The layout of the kernel's memory, in bytes. Both the kernel and its host read this file.

/** Four cells of one field, or of a pole's weight, current and polarisation. */
export const GROUP = 48;

/** Four cells of an absorbing layer's convolutions: two for H, then two for E. */
export const MEMORY = 64;

/** A row's addresses: of its 1/ε, its convolutions along x, y and z, and the start and end of its poles' runs. */
export const RECORD = 24;

/** A run of one pole along a row starts with the addresses of its E, its 1/ε and its end, and three factors. */
export const RUN_HEADER = 32;

// What the update needs of a grid line, as four numbers each. Along y and z the four are the same.
export const H_SLOPE = 0;
export const E_SLOPE = 16;
export const H_KEEP = 32;
export const H_GAIN = 48;
export const E_KEEP = 64;
export const E_GAIN = 80;
export const WIDTH = 96;
export const LINE = 112;
