import type { MaterialDefinition } from "../../design/device-schema.ts";
import { formatComplex } from "../../design/format-number.ts";
import { complex } from "../../numerics/complex.ts";

const sellmeier = (b: number[], c: number[]): { type: "sellmeier"; terms: { b: number; c: number }[] } => ({
  type: "sellmeier",
  terms: b.map((strength, i) => ({ b: strength, c: c[i] })),
});

const squares = (values: number[]): number[] => values.map((value) => value ** 2);

const RADIANS_PER_SECOND_PER_EV = 1.519267447e15;

/** ε = 1 + Σ f ωp²/(ω₀² − ω² − iωΓ), from rows of [f, Γ, ω₀] with energies in eV. */
function metal(
  description: string,
  range: [number, number],
  plasma: number,
  oscillators: number[][],
): MaterialDefinition {
  const text = (re: number, im: number): string =>
    formatComplex(complex(re * RADIANS_PER_SECOND_PER_EV, im * RADIANS_PER_SECOND_PER_EV), 12);
  const poles = oscillators.flatMap(([f, damping, centre]) => {
    const split = Math.sqrt(Math.abs(centre ** 2 - damping ** 2 / 4));
    const residue = (f * plasma ** 2) / (2 * split);
    if (centre > damping / 2) return [{ pole: text(-damping / 2, split), residue: text(0, -residue) }];
    // A real pole is its own conjugate, so it is counted twice.
    return [1, -1].map((sign) => ({
      pole: text(sign * split - damping / 2, 0),
      residue: text((sign * residue) / 2, 0),
    }));
  });
  const citation = "Rakić et al., Appl. Opt. 37, 5271 (1998), Lorentz-Drude fit";
  return { type: "pole_residue", poles, description, range, citation };
}

const ZELMON = {
  range: [0.4, 5] as [number, number],
  citation: "Zelmon, Small and Jundt, JOSA B 14, 3319 (1997); congruent, undoped, 21 °C",
};

/** Thermo-optic coefficients are typical values near 1.55 µm and 300 K. */
export const MATERIALS: Readonly<Record<string, MaterialDefinition>> = {
  Si: {
    type: "constant",
    index: "sqrt(11.6517 + 1.03 / wavelength^2)",
    thermo_optic: 1.86e-4,
    range: [1.2, 14],
    description: "Crystalline silicon",
    citation: "Li, J. Phys. Chem. Ref. Data 9, 561 (1980); a fit to the table at 293 K",
  },
  Si_Salzberg: {
    ...sellmeier([10.6684293, 0.0030434748, 1.54133408], squares([0.301516485, 1.13475115, 1104])),
    thermo_optic: 1.86e-4,
    range: [1.357, 11.04],
    description: "Crystalline silicon, 0.002 higher at 1.55 µm",
    citation: "Salzberg and Villa, JOSA 47, 244 (1957); fit by Tatian, Appl. Opt. 23, 4477 (1984)",
  },
  SiO2: {
    ...sellmeier([0.6961663, 0.4079426, 0.8974794], squares([0.0684043, 0.1162414, 9.896161])),
    thermo_optic: 1e-5,
    range: [0.21, 3.71],
    description: "Fused silica",
    citation: "Malitson, JOSA 55, 1205 (1965)",
  },
  Si3N4: {
    ...sellmeier([3.0249, 40314], squares([0.1353406, 1239.842])),
    thermo_optic: 2.45e-5,
    range: [0.31, 5.504],
    description: "Silicon nitride",
    citation: "Luke et al., Opt. Lett. 40, 4823 (2015)",
  },
  LiNbO3: {
    type: "anisotropic",
    x: "LiNbO3_e",
    y: "LiNbO3_o",
    z: "LiNbO3_o",
    ...ZELMON,
    description: "Lithium niobate, x-cut: the optic axis lies along the width",
  },
  LiNbO3_z_cut: {
    type: "anisotropic",
    x: "LiNbO3_o",
    y: "LiNbO3_e",
    z: "LiNbO3_o",
    ...ZELMON,
    description: "Lithium niobate, z-cut: the optic axis lies along the height",
  },
  LiNbO3_o: {
    ...sellmeier([2.6734, 1.229, 12.614], [0.01764, 0.05914, 474.6]),
    ...ZELMON,
    thermo_optic: 0,
    description: "Lithium niobate, ordinary index",
  },
  LiNbO3_e: {
    ...sellmeier([2.9804, 0.5981, 8.9543], [0.02047, 0.0666, 416.08]),
    ...ZELMON,
    thermo_optic: 3.3e-5,
    description: "Lithium niobate, extraordinary index",
  },
  air: { type: "constant", index: 1, description: "Air, taken as a vacuum" },
  Au: metal("Gold", [0.248, 6.199], 9.03, [
    [0.76, 0.053, 0],
    [0.024, 0.241, 0.415],
    [0.01, 0.345, 0.83],
    [0.071, 0.87, 2.969],
    [0.601, 2.494, 4.304],
    [4.384, 2.214, 13.32],
  ]),
  Ag: metal("Silver", [0.248, 12.398], 9.01, [
    [0.845, 0.048, 0],
    [0.065, 3.886, 0.816],
    [0.124, 0.452, 4.481],
    [0.011, 0.065, 8.185],
    [0.84, 0.916, 9.083],
    [5.646, 2.419, 20.29],
  ]),
  Al: metal("Aluminium", [0.207, 12.398], 14.98, [
    [0.523, 0.047, 0],
    [0.227, 0.333, 0.162],
    [0.05, 0.312, 1.544],
    [0.166, 1.351, 1.808],
    [0.03, 3.382, 3.473],
  ]),
  Cu: metal("Copper", [0.207, 12.398], 10.83, [
    [0.575, 0.03, 0],
    [0.061, 0.378, 0.291],
    [0.104, 1.056, 2.957],
    [0.723, 3.213, 5.3],
    [0.638, 4.305, 11.18],
  ]),
  Ti: metal("Titanium", [0.248, 12.398], 7.29, [
    [0.148, 0.082, 0],
    [0.899, 2.276, 0.777],
    [0.393, 2.518, 1.545],
    [0.187, 1.663, 2.509],
    [0.001, 1.762, 19.43],
  ]),
  W: metal("Tungsten", [0.248, 12.398], 13.22, [
    [0.206, 0.064, 0],
    [0.054, 0.53, 1.004],
    [0.166, 1.281, 1.917],
    [0.706, 3.332, 3.58],
    [2.59, 5.836, 7.498],
  ]),
};
