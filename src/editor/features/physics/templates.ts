import type { CrossSection, Shape } from "../../../design/device-schema.ts";
import type { Contact, Doping, Zone } from "../../../design/physics-schema.ts";
import type { Template } from "../../../device/templates.ts";
import type { PhysicsType } from "./settings.ts";

export interface DeviceTemplate extends Template {
  /** The analysis that it comes with, in place of one of its modes. */
  analysis?: PhysicsType;
}

const doped = (
  name: string,
  dopant: Doping["dopant"],
  concentration: string | number,
  zone: Zone,
): Doping => ({
  name,
  type: "uniform",
  dopant,
  concentration,
  ...zone,
});

const rib = (width: string): Shape[] => [
  { name: "slab", type: "rectangle", material: "Si", width: 3, height: 0.09 },
  { name: "core", type: "rectangle", material: "Si", y: 0.09, width, height: 0.13 },
];

const ends = (region: string, left: string, right: string): Contact[] => [
  { name: left, region, side: "left" },
  { name: right, region, side: "right" },
];

const substrate = (): CrossSection["thermal_boundaries"] => [
  { name: "substrate", type: "temperature", side: "bottom" },
];

const wafer = (to: string): Shape => ({
  name: "wafer",
  type: "layer",
  axis: "x",
  material: "Si",
  from: 0,
  to,
});

export const PHYSICS_TEMPLATES: readonly DeviceTemplate[] = [
  {
    name: "junction",
    title: "PN modulator",
    analysis: "charge",
    parameters: { NA: 1e18, ND: 1e18, offset: 0, width: 0.5 },
    section: (named) => ({
      background: "SiO2",
      shapes: rib(named("width")),
      length: 2000,
      doping: [
        doped("p", "acceptor", named("NA"), { right: named("offset") }),
        doped("n", "donor", named("ND"), { left: named("offset") }),
        doped("p++", "acceptor", 5e19, { right: -1 }),
        doped("n++", "donor", 5e19, { left: 1 }),
      ],
      contacts: ends("slab", "anode", "cathode"),
    }),
  },
  {
    name: "doped_heater",
    title: "Doped heater",
    analysis: "charge",
    parameters: { NA: 5e17, width: 0.5 },
    section: (named) => ({
      background: "SiO2",
      shapes: rib(named("width")),
      length: 100,
      doping: [
        doped("p", "acceptor", named("NA"), {}),
        doped("left p++", "acceptor", 5e19, { right: -1 }),
        doped("right p++", "acceptor", 5e19, { left: 1 }),
      ],
      contacts: ends("slab", "drive", "ground"),
      thermal_boundaries: substrate(),
      charge: { insulators: false },
    }),
  },
  {
    name: "metal_heater",
    title: "Metal heater",
    analysis: "heat",
    parameters: { heater_width: 2, gap: 1.5, width: 0.5 },
    section: (named) => ({
      background: "SiO2",
      shapes: [
        { name: "core", type: "rectangle", material: "Si", width: named("width"), height: 0.22 },
        {
          name: "heater",
          type: "rectangle",
          material: "W",
          y: `0.22 + ${named("gap")}`,
          width: named("heater_width"),
          height: 0.14,
        },
      ],
      length: 200,
      heat_sources: [{ name: "heater", type: "power", region: "heater", power: "20 mW" }],
      thermal_boundaries: substrate(),
    }),
  },
  {
    name: "diode",
    title: "Diode",
    analysis: "charge",
    parameters: { NA: 1e17, ND: 1e17, depth: 1, thickness: 2 },
    section: (named) => ({
      background: "air",
      shapes: [wafer(named("thickness"))],
      doping: [
        doped("p", "acceptor", named("NA"), { right: named("depth") }),
        doped("n", "donor", named("ND"), { left: named("depth") }),
      ],
      contacts: ends("wafer", "anode", "cathode"),
    }),
  },
  {
    name: "solar_cell",
    title: "Solar cell",
    analysis: "solar_cell",
    parameters: { thickness: 100, base_doping: 1e16, coating: 0.075 },
    section: (named) => ({
      background: "air",
      shapes: [
        { name: "coating", type: "layer", axis: "x", material: "Si3N4", from: `-${named("coating")}`, to: 0 },
        wafer(named("thickness")),
      ],
      doping: [
        { name: "emitter", type: "gaussian", dopant: "donor", concentration: 1e19, right: 0, sigma: 0.1 },
        doped("base", "acceptor", named("base_doping"), {}),
      ],
      contacts: ends("wafer", "front", "back").reverse(),
      charge: { insulators: false },
      light: { type: "AM1.5G", model: "transfer_matrix" },
    }),
  },
];
