import { readFileSync } from "node:fs";
import type { CrossSection, Shape } from "../../design/device-schema.ts";
import { emptyDesign } from "../../design/empty.ts";
import type {
  Condition,
  Contact,
  Doping,
  HeatCondition,
  Physics,
  Properties,
  Zone,
} from "../../design/physics-schema.ts";
import type { AnalysisEntry, Design } from "../../design/schema.ts";

export type Drawn = Partial<CrossSection> & Physics;

export const layer = (name: string, material: string, from: number, to: number): Shape => ({
  type: "layer",
  axis: "x",
  name,
  material,
  from,
  to,
});

export const dope = (
  name: string,
  dopant: Doping["dopant"],
  concentration: number,
  zone: Zone = {},
): Doping => ({ type: "uniform", name, dopant, concentration, ...zone });

export const ENDS: Contact[] = [
  { name: "anode", side: "left" },
  { name: "cathode", side: "right" },
];

export const designOf = (section: Drawn, analysis: AnalysisEntry): Design => ({
  ...emptyDesign(),
  cross_sections: { device: { background: "SiO2", shapes: [], ...section } },
  analyses: { run: analysis },
});

/** An example with some parameters changed, and with some fields of its section replaced. */
export function example(name: string, parameters: Design["parameters"] = {}, section: Drawn = {}): Design {
  const design: Design = JSON.parse(
    readFileSync(new URL(`../../../examples/${name}.etalon.json`, import.meta.url), "utf8"),
  );
  Object.assign(design.parameters, parameters);
  Object.assign(Object.values(design.cross_sections ?? {})[0] ?? {}, section);
  return { ...emptyDesign(), ...design };
}

/** The constants of DEVSIM's examples. */
const DEVSIM = { elementary_charge: 1.6e-19, boltzmann: 1.3806503e-23, vacuum_permittivity: 8.85e-14 };

const devsimSilicon = (lifetime: number): Properties => ({
  permittivity: 11.1,
  electron_mobility: 400,
  hole_mobility: 200,
  electron_lifetime: lifetime,
  hole_lifetime: lifetime,
});

export const diode = (lifetime: number): Drawn => ({
  shapes: [layer("bar", "Si", 0, 0.1)],
  doping: [dope("p", "acceptor", 1e18, { right: 0.05 }), dope("n", "donor", 1e18, { left: 0.05 })],
  contacts: ENDS,
  properties: { Si: devsimSilicon(lifetime) },
  charge: DEVSIM,
});

export const DIODE_2D: Drawn = {
  ...diode(1e-5),
  contacts: [{ ...ENDS[0], bottom: 0.08 }, ENDS[1]],
  charge: { ...DEVSIM, window: { bottom: 0, top: 0.1 } },
};

export const resistor = (electrons: Condition): Drawn => ({
  shapes: [layer("a", "Si", 0, 5000), layer("b", "Si", 5000, 10000)],
  doping: [dope("n", "donor", 1e16)],
  contacts: ENDS,
  interfaces: [{ name: "middle", between: ["a", "b"], electrons }],
  properties: { Si: { ...devsimSilicon(1e-5), intrinsic_density: 1e10 } },
  charge: { ...DEVSIM, temperature: (0.0259 * 1.6e-19) / 1.3806503e-23 },
});

export const wall = (heat: HeatCondition): Drawn => ({
  shapes: [layer("a", "Si", 0, 2), layer("b", "SiO2", 2, 2.05)],
  thermal_boundaries: [
    { type: "temperature", name: "hot", side: "left", temperature: 400 },
    { type: "temperature", name: "cold", side: "right", temperature: 300 },
  ],
  interfaces: [{ name: "joint", between: ["a", "b"], heat }],
});

export const JUNCTION: Drawn = {
  shapes: [layer("bar", "Si", -0.25, 0.25)],
  doping: [dope("p", "acceptor", 1e18, { right: 0 }), dope("n", "donor", 1e18, { left: 0 })],
  contacts: ENDS,
  properties: { Si: { permittivity: 11.68 } },
};
