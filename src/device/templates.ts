import type { CrossSection, Shape } from "../design/device-schema.ts";

export interface Template {
  name: string;
  title: string;
  /** The design parameters that it uses, with their first values. Angles are in degrees, the rest in µm. */
  parameters: Readonly<Record<string, number>>;
  /** Its shapes. `named` gives the name that each parameter has in the design, where names may be taken. */
  section(named: (parameter: string) => string): CrossSection;
}

const core = (material: string, width: string, height: string): Shape => ({
  name: "core",
  type: "rectangle",
  material,
  width,
  height,
});

const pair = (width: string, height: string, gap: string): Shape[] =>
  [
    ["left", "-"],
    ["right", ""],
  ].map(([name, sign]) => ({
    name,
    type: "rectangle",
    material: "Si",
    x: `${sign}(${width} + ${gap}) / 2`,
    width,
    height,
  }));

const inOxide = (...shapes: Shape[]): CrossSection => ({ background: "SiO2", shapes });

export const TEMPLATES: readonly Template[] = [
  {
    name: "strip",
    title: "Silicon strip",
    parameters: { width: 0.5, height: 0.22 },
    section: (named) => inOxide(core("Si", named("width"), named("height"))),
  },
  {
    name: "rib",
    title: "Silicon rib",
    parameters: { width: 0.5, height: 0.22, slab: 0.09 },
    section: (named) =>
      inOxide(
        { name: "slab", type: "layer", material: "Si", from: 0, to: named("slab") },
        core("Si", named("width"), named("height")),
      ),
  },
  {
    name: "slot",
    title: "Silicon slot",
    parameters: { rail_width: 0.22, height: 0.22, slot_width: 0.1 },
    section: (named) => {
      const [height, width] = [named("height"), named("slot_width")];
      const slot: Shape = { name: "slot", type: "rectangle", material: "SiO2", width, height };
      return inOxide(...pair(named("rail_width"), height, width), slot);
    },
  },
  {
    name: "pair",
    title: "Coupled pair",
    parameters: { width: 0.5, height: 0.22, gap: 0.2 },
    section: (named) => inOxide(...pair(named("width"), named("height"), named("gap"))),
  },
  {
    name: "nitride",
    title: "Silicon nitride strip",
    parameters: { width: 1.2, height: 0.4 },
    section: (named) => inOxide(core("Si3N4", named("width"), named("height"))),
  },
  {
    name: "lithium_niobate",
    title: "Thin-film lithium niobate",
    parameters: { width: 1, height: 0.6, slab: 0.3, sidewall_angle: 25 },
    section: (named) => ({
      background: "air",
      shapes: [
        { name: "oxide", type: "layer", material: "SiO2", to: 0 },
        { name: "slab", type: "layer", material: "LiNbO3", from: 0, to: named("slab") },
        {
          name: "core",
          type: "trapezoid",
          material: "LiNbO3",
          y: named("slab"),
          width: named("width"),
          height: `${named("height")} - ${named("slab")}`,
          sidewall_angle: named("sidewall_angle"),
        },
      ],
    }),
  },
  {
    name: "slab",
    title: "Silicon slab (1D)",
    parameters: { height: 0.22 },
    section: (named) =>
      inOxide({ name: "core", type: "layer", material: "Si", from: 0, to: named("height") }),
  },
];
