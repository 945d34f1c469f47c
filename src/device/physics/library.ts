import { own } from "../../design/names.ts";
import type { FreeCarriers, Properties, Property } from "../../design/physics-schema.ts";

export type Kind = NonNullable<Properties["kind"]>;

/** Constants at 300 K, in the units of `PROPERTIES`. */
type Constants = Partial<Record<Property, number>> & { kind: Kind };

const insulator = (permittivity: number, thermal_conductivity: number, heat_capacity: number): Constants => ({
  kind: "insulator",
  permittivity,
  thermal_conductivity,
  heat_capacity,
});

const metal = (conductivity: number, thermal_conductivity: number, heat_capacity: number): Constants => ({
  kind: "conductor",
  conductivity,
  thermal_conductivity,
  heat_capacity,
});

/** Typical handbook values for bulk material. Thin films conduct less. */
export const PHYSICAL: Readonly<Record<string, Constants>> = {
  Si: {
    kind: "semiconductor",
    permittivity: 11.7,
    thermal_conductivity: 148,
    heat_capacity: 1.66e6,
    intrinsic_density: 1e10,
    band_gap: 1.124,
    affinity: 4.05,
    electron_mobility: 1414,
    electron_mobility_min: 68.5,
    electron_mobility_doping: 9.2e16,
    electron_mobility_exponent: 0.711,
    hole_mobility: 470.5,
    hole_mobility_min: 44.9,
    hole_mobility_doping: 2.23e17,
    hole_mobility_exponent: 0.719,
    electron_lifetime: 1e-5,
    hole_lifetime: 1e-5,
    electron_auger: 2.8e-31,
    hole_auger: 9.9e-32,
  },
  Ge: {
    kind: "semiconductor",
    permittivity: 16,
    thermal_conductivity: 60,
    heat_capacity: 1.7e6,
    intrinsic_density: 2e13,
    band_gap: 0.66,
    affinity: 4,
    electron_mobility: 3900,
    hole_mobility: 1900,
    electron_lifetime: 1e-6,
    hole_lifetime: 1e-6,
    electron_auger: 1e-31,
    hole_auger: 1e-31,
  },
  SiO2: insulator(3.9, 1.38, 1.64e6),
  Si3N4: insulator(7.5, 30, 2.2e6),
  /** The geometric mean of the clamped permittivities, 28 and 44, which is what a coplanar line sees. */
  LiNbO3: insulator(35.1, 4.6, 2.9e6),
  air: insulator(1, 0.026, 1.2e3),
  TiN: metal(2.3e6, 28, 3.2e6),
  Au: metal(4.4e7, 317, 2.49e6),
  Ag: metal(6.1e7, 429, 2.47e6),
  Al: metal(3.7e7, 237, 2.42e6),
  Cu: metal(5.8e7, 401, 3.45e6),
  Ti: metal(2.3e6, 21.9, 2.36e6),
  W: metal(1.8e7, 174, 2.55e6),
};

const ALIASES: Readonly<Record<string, string>> = {
  Si_Salzberg: "Si",
  silicon: "Si",
  germanium: "Ge",
  oxide: "SiO2",
  silica: "SiO2",
  nitride: "Si3N4",
  LiNbO3_z_cut: "LiNbO3",
  LiNbO3_o: "LiNbO3",
  LiNbO3_e: "LiNbO3",
};

/** The entry of `PHYSICAL` that a material takes unless it is told otherwise. */
export const libraryNameOf = (material: string): string | undefined =>
  own(PHYSICAL, material) ? material : own(ALIASES, material);

/** Silicon, by wavelength in µm: Nedeljkovic, Soref and Mashanovich, IEEE Photonics J. 3, 1171 (2011). */
export const SILICON_FREE_CARRIERS: readonly (readonly [number, FreeCarriers])[] = [
  [1.31, { a: 3.48e-22, b: 1.229, c: 1.02e-19, d: 1.089, p: 2.98e-22, q: 1.016, r: 1.25e-18, s: 0.835 }],
  [1.55, { a: 8.88e-21, b: 1.167, c: 5.84e-20, d: 1.109, p: 5.4e-22, q: 1.011, r: 1.53e-18, s: 0.838 }],
  [2, { a: 3.22e-20, b: 1.149, c: 6.21e-20, d: 1.119, p: 1.91e-21, q: 0.992, r: 2.28e-18, s: 0.841 }],
];

/** In C, J/K, F/cm and J·µm. */
export const ELEMENTARY_CHARGE = 1.602176634e-19;
export const BOLTZMANN = 1.380649e-23;
export const VACUUM_PERMITTIVITY = 8.8541878128e-14;
export const PLANCK_TIMES_C = 6.62607015e-34 * 299792458e6;
export const CM_PER_UM = 1e-4;
