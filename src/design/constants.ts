/** The speed of light in µm/s. */
export const C0 = 299792458e6;
