import type { ExtrusionDefinition, TechnologyDefinition, TechnologyName } from "../design/layout-schema.ts";

const etched = (name: string, layer: string, material: string, top: string): ExtrusionDefinition => ({
  name,
  layers: [layer],
  material,
  bottom: 0,
  top,
  sidewall_angle: "sidewall_angle",
  dilation: "dilation",
});

const WINDOW = { bottom: -1, top: "core_thickness + 1" };

const basic: TechnologyDefinition = {
  description: "220 nm silicon in oxide",
  parameters: { core_thickness: 0.22, slab_thickness: 0.07, sidewall_angle: 0, dilation: 0 },
  database_unit: 0.001,
  background: "SiO2",
  layers: {
    WG_CLAD: { layer: 1, datatype: 0, color: "#9db4c8", description: "Cladding around guides" },
    WG_CORE: { layer: 2, datatype: 0, color: "#3b74d9", description: "Silicon of full height" },
    SLAB: { layer: 3, datatype: 0, color: "#8c62c9", description: "Partly etched silicon" },
    TRENCH: { layer: 4, datatype: 0, color: "#6b7280", description: "Air through the whole stack" },
    METAL: { layer: 5, datatype: 0, color: "#d9962b", description: "Metal above the guides" },
  },
  port_specs: {
    Strip: {
      description: "Strip guide",
      profiles: [
        { layer: "WG_CORE", width: 0.5 },
        { layer: "WG_CLAD", width: 2.5 },
      ],
      width: 2.25,
      ...WINDOW,
      radius: 5,
    },
    Rib: {
      description: "Rib guide",
      profiles: [
        { layer: "WG_CORE", width: 0.4 },
        { layer: "SLAB", width: 2.4 },
        { layer: "WG_CLAD", width: 2.4 },
      ],
      width: 2.16,
      ...WINDOW,
      radius: 20,
    },
  },
  extrusions: [
    etched("core", "WG_CORE", "Si", "core_thickness"),
    etched("slab", "SLAB", "Si", "slab_thickness"),
    { name: "metal", layers: ["METAL"], material: "Cu", bottom: 1.72, top: 2.22 },
    { name: "trench", layers: ["TRENCH"], material: "air" },
  ],
};

const siepicEbeam: TechnologyDefinition = {
  description: "The layers of the SiEPIC EBeam kit, with a nominal stack",
  parameters: {
    core_thickness: 0.22,
    slab_thickness: 0.09,
    nitride_thickness: 0.4,
    sidewall_angle: 0,
    dilation: 0,
  },
  database_unit: 0.001,
  background: "SiO2",
  layers: {
    Si: { layer: 1, datatype: 0, color: "#3b74d9", description: "Silicon of full height" },
    PinRec: { layer: 1, datatype: 10, color: "#d9486b", description: "Optical pins" },
    PinRecM: { layer: 1, datatype: 11, color: "#b5651d", description: "Electrical pins" },
    Waveguide: { layer: 1, datatype: 99, color: "#7fa8c9", description: "Centre lines of guides" },
    Si_slab: { layer: 2, datatype: 0, color: "#8c62c9", description: "Partly etched silicon" },
    SiN: { layer: 4, datatype: 0, color: "#2a9d8f", description: "Silicon nitride" },
    Text: { layer: 10, datatype: 0, color: "#6b7280", description: "Labels" },
    M1_heater: { layer: 11, datatype: 0, color: "#e2703a", description: "Heater metal" },
    M2_router: { layer: 12, datatype: 0, color: "#d9b02b", description: "Routing metal" },
    M_Open: { layer: 13, datatype: 0, color: "#8a9a3b", description: "Openings over pads" },
    DevRec: { layer: 68, datatype: 0, color: "#9db4c8", description: "Outlines of components" },
    FbrTgt: { layer: 81, datatype: 0, color: "#4aa564", description: "Where a fibre is aimed" },
    FloorPlan: { layer: 99, datatype: 0, color: "#a39e93", description: "The area of the design" },
  },
  port_specs: {
    Strip: {
      description: "Strip guide for 1550 nm",
      profiles: [{ layer: "Si", width: 0.5 }],
      width: 2.25,
      ...WINDOW,
      radius: 5,
    },
    Strip_1310: {
      description: "Strip guide for 1310 nm",
      profiles: [{ layer: "Si", width: 0.35 }],
      width: 2,
      ...WINDOW,
      radius: 5,
    },
    Nitride: {
      description: "Nitride strip guide",
      profiles: [{ layer: "SiN", width: 0.75 }],
      width: 4,
      bottom: -1.5,
      top: "nitride_thickness + 1.5",
      radius: 50,
    },
  },
  extrusions: [
    etched("core", "Si", "Si", "core_thickness"),
    etched("slab", "Si_slab", "Si", "slab_thickness"),
    etched("nitride", "SiN", "Si3N4", "nitride_thickness"),
    { name: "heater", layers: ["M1_heater"], material: "W", bottom: 2.2, top: 2.4 },
    { name: "router", layers: ["M2_router"], material: "Al", bottom: 2.4, top: 2.9 },
  ],
};

export const TECHNOLOGIES: Readonly<Record<TechnologyName, TechnologyDefinition>> = {
  basic,
  siepic_ebeam: siepicEbeam,
};
