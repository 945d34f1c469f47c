import { monotoneCubic } from "../../numerics/interpolate.ts";
import { clamp } from "../../numerics/real.ts";

/** Runs of bins in nm: [from, to, width]. */
export const BINS = [
  [200, 1200, 20],
  [1200, 2000, 50],
  [2000, 4000, 200],
] as const;

/**
 * The photons in each bin, in 1e15 /cm²/s to three digits, and the irradiance of the whole spectrum in W/m².
 * They are sums over the tables of ASTM G173-03 (global tilt), as kept by pvlib-python, and of ASTM E490-00a,
 * as kept by pyspectral.
 */
export const SUNLIGHT = {
  "AM1.5G": {
    irradiance: 1000.4,
    photons: [
      0, 0, 0, 0, 0.000223, 0.241, 1.25, 1.78, 2.46, 2.72, 4.86, 5.17, 6.75, 7.43, 7.64, 7.78, 8.21, 8.46,
      8.58, 8.74, 9.0, 9.04, 9.1, 9.48, 8.86, 8.91, 8.36, 9.12, 7.35, 8.91, 8.15, 7.85, 8.35, 8.35, 7.68,
      6.27, 4.49, 3.32, 5.62, 7.27, 7.29, 7.12, 6.91, 6.61, 6.12, 3.95, 1.7, 2.59, 4.92, 5.17, 13.9, 13.1,
      7.91, 0.0143, 0.88, 4.23, 9.9, 10.0, 9.44, 8.91, 7.74, 4.96, 0.209, 0.0024, 0.137, 2.64, 16.3, 13.6,
      2.83, 0, 0.566, 1.55, 1.43, 3.62, 3.57, 3.06,
    ],
  },
  AM0: {
    irradiance: 1366.1,
    photons: [
      0.0509, 0.112, 0.17, 0.523, 1.18, 1.92, 2.94, 3.3, 4.06, 4.2, 7.05, 7.22, 8.98, 9.53, 9.58, 9.6, 10.0,
      10.3, 10.6, 10.7, 10.6, 10.6, 10.3, 10.3, 10.1, 9.85, 9.72, 9.55, 9.36, 9.24, 9.06, 8.87, 8.51, 8.47,
      8.45, 8.28, 8.09, 7.91, 7.74, 7.58, 7.37, 7.18, 6.98, 6.82, 6.68, 6.58, 6.46, 6.35, 6.22, 6.12, 14.8,
      14.1, 13.2, 12.4, 11.9, 11.4, 10.9, 10.3, 9.74, 9.15, 8.51, 7.93, 7.38, 6.88, 6.44, 6.05, 20.5, 16.1,
      12.9, 10.5, 8.68, 7.21, 6.04, 5.13, 4.36, 3.77,
    ],
  },
} as const;

/**
 * Silicon at 300 K, rounded from Green, Sol. Energy Mater. Sol. Cells 92, 1305 (2008): the wavelength in µm,
 * n, and log₁₀ of the absorption in 1/cm.
 */
const SILICON = [
  [0.25, 1.67, 6.27],
  [0.27, 2.07, 6.34],
  [0.29, 4.36, 6.36],
  [0.3, 4.98, 6.25],

  [0.31, 5.12, 6.16],
  [0.34, 5.3, 6.04],
  [0.36, 6.03, 6.02],
  [0.37, 6.89, 5.87],
  [0.38, 6.62, 5.5],
  [0.39, 6.04, 5.16],
  [0.4, 5.61, 4.97],
  [0.43, 4.95, 4.61],
  [0.47, 4.5, 4.22],
  [0.52, 4.19, 3.94],
  [0.6, 3.94, 3.62],
  [0.7, 3.77, 3.28],
  [0.8, 3.67, 2.93],
  [0.9, 3.61, 2.48],
  [0.96, 3.59, 2.13],
  [1, 3.57, 1.81],
  [1.04, 3.56, 1.35],
  [1.08, 3.55, 0.79],
  [1.12, 3.54, 0.3],
  [1.16, 3.53, -0.38],
  [1.18, 3.52, -1.19],
  [1.2, 3.52, -1.66],
  [1.24, 3.51, -2.62],
  [1.28, 3.51, -3.92],
  [1.32, 3.5, -4.8],
  [1.38, 3.49, -6.42],
  [1.45, 3.48, -7.92],
];

const [wavelengths, indices, logarithms] = [0, 1, 2].map((column) => SILICON.map((row) => row[column]));
const [indexAt, logarithmAt] = [indices, logarithms].map((column) => monotoneCubic(wavelengths, column));

/** Beyond the table it is clear. Short of it, all light is absorbed at the surface in any case. */
export function siliconAt(wavelength: number): { index: number; absorption: number } {
  const held = clamp(wavelength, 0.25, 1.45);
  return { index: indexAt(held), absorption: wavelength > held ? 0 : 10 ** logarithmAt(held) };
}
