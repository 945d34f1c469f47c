// The fields of each kind of thing in a layout, and what a new one starts as.
import {
  type LayoutShape,
  type PathSectionDefinition,
  REFERENCE_PLANES,
  S_BEND_SHAPES,
} from "../../../../design/layout-schema.ts";
import type { CellParameter } from "../../../../layout/cells/index.ts";

export interface Field {
  key: string;
  kind:
    | "scalar"
    | "point"
    | "list"
    | "text"
    | "flag"
    | "choice"
    | "layer"
    | "layers"
    | "port_spec"
    | "material";
  label?: string;
  unit?: string;
  /** What is used when it is left empty. A field with none must be filled. */
  otherwise?: string;
  choices?: readonly string[];
  help?: string;
}

const scalar =
  (unit: string) =>
  (key: string, otherwise?: string, help?: string): Field => ({ key, kind: "scalar", unit, otherwise, help });
export const [length, angle, number] = ["µm", "°", ""].map(scalar);
export const point = (key: string, otherwise?: string, help?: string): Field => ({
  key,
  kind: "point",
  otherwise,
  help,
});
const choice = (key: string, choices: readonly string[], otherwise?: string, help?: string): Field => ({
  key,
  kind: "choice",
  choices,
  otherwise,
  help,
});

export function fieldOf({ name, kind, unit, default: given, choices, help }: CellParameter): Field {
  const otherwise = given === undefined ? "automatic" : [given].flat().join(", ");
  const common = { key: name, unit, otherwise, help };
  if (kind === "layer") return { ...common, kind, choices: ["none"] };
  return { ...common, choices, kind: kind === "number" || kind === "count" ? "scalar" : kind };
}

const LAYER: Field = {
  key: "layer",
  kind: "layer",
  otherwise: "none",
  help: "With none it is not drawn, but later shapes can use it by name.",
};
const POSITION = [length("x", "0"), length("y", "0")];
const OPERANDS: Field = { key: "of", kind: "layers", help: "Earlier shapes by name, or layers." };

export const SHAPE_FIELDS: Readonly<Record<LayoutShape["type"], Field[]>> = {
  rectangle: [LAYER, point("from", undefined, "One corner."), point("to", undefined, "The opposite corner.")],
  circle: [LAYER, length("radius"), length("inner_radius", "0", "Makes it a ring."), ...POSITION],
  polygon: [LAYER],
  path: [
    { key: "port_spec", kind: "port_spec", otherwise: "none", help: "Draws every layer of a kind of guide." },
    { ...LAYER, help: "In place of a port spec." },
    length("width", "the spec's"),
    length("offset", "0", "Positive is to the left."),
    ...POSITION,
    angle("angle", "0", "The heading at the start."),
  ],
  boolean: [
    LAYER,
    choice("operation", ["union", "intersection", "difference", "xor"]),
    OPERANDS,
    { ...OPERANDS, key: "with", otherwise: "nothing" },
  ],
  offset: [
    LAYER,
    OPERANDS,
    length("distance", undefined, "Positive is outward."),
    choice("corners", ["sharp", "round"], "sharp"),
  ],
  envelope: [
    LAYER,
    OPERANDS,
    length("distance", "0"),
    { key: "box", kind: "flag", help: "A box, in place of the convex outline." },
  ],
  text: [{ key: "layer", kind: "layer" }, { key: "text", kind: "text" }, ...POSITION],
};

const OF_T = "The value at the end, or an expression of t, which runs from 0 to 1.";
const PROFILE = [length("width", "unchanged", OF_T), length("offset", "unchanged", OF_T)];
const TURN = [length("radius"), angle("angle", undefined, "Positive turns left.")];

type SectionType = PathSectionDefinition["type"];

export const SECTIONS: Readonly<
  Record<SectionType, { title: string; fields: Field[]; first: PathSectionDefinition }>
> = {
  straight: {
    title: "Straight",
    fields: [length("length"), ...PROFILE],
    first: { type: "straight", length: 10 },
  },
  segment: {
    title: "To a point",
    fields: [point("to"), ...PROFILE],
    first: { type: "segment", to: [20, 10] },
  },
  arc: { title: "Arc", fields: [...TURN, ...PROFILE], first: { type: "arc", radius: 5, angle: 90 } },
  euler: {
    title: "Euler bend",
    fields: [...TURN, number("fraction", "1", "The share of the turn that is in the spirals."), ...PROFILE],
    first: { type: "euler", radius: 5, angle: 90 },
  },
  s_bend: {
    title: "S bend",
    fields: [
      length("length"),
      length("shift", undefined, "Positive is to the left."),
      choice("shape", S_BEND_SHAPES, "cosine"),
      ...PROFILE,
    ],
    first: { type: "s_bend", length: 15, shift: 4 },
  },
  curve: {
    title: "Curve",
    fields: [
      length("x", undefined, "Ahead, as an expression of t."),
      length("y", undefined, "To the left, as an expression of t."),
      ...PROFILE,
    ],
    first: { type: "curve", x: "10 * t", y: "2 * t^2" },
  },
};

export const PLACEMENT: Field[] = [
  point("origin", "0"),
  angle("rotation", "0", "Anticlockwise."),
  { key: "x_reflection", label: "mirrored", kind: "flag", help: "About x, before it is turned." },
];

export const ARRAY: Field[] = [
  number("columns", "1"),
  number("rows", "1"),
  point("spacing", "0", "From one column, and from one row, to the next."),
  number("magnification", "1"),
];

export const PORT: Field[] = [
  length("x"),
  length("y"),
  angle("angle", undefined, "It points out of the cell."),
  { key: "port_spec", kind: "port_spec", otherwise: "automatic" },
  { key: "layer", kind: "layer", otherwise: "the spec's" },
  length("width", "the spec's"),
  choice("kind", ["optical", "electrical"], "optical"),
];

export const EXTRUSION: Field[] = [
  { key: "name", kind: "text", otherwise: "none" },
  {
    key: "layers",
    kind: "layers",
    otherwise: "everywhere",
    help: 'Names, or layer/datatype. "1/*" takes every datatype.',
  },
  { key: "material", kind: "material" },
  length("bottom", "−∞"),
  length("top", "∞"),
  angle("sidewall_angle", "0", "From upright. Positive is wider at the base."),
  {
    ...choice(
      "reference",
      REFERENCE_PLANES,
      "top",
      "Where the solid has the size of its mask plus the dilation.",
    ),
    label: "reference plane",
  },
  length("dilation", "0", "Moves every edge outward."),
  { key: "without", kind: "layers", otherwise: "nothing", help: "Layers that are cut out of the mask." },
];

export const PORT_SPEC: Field[] = [
  { ...length("width", undefined, "Of the window in which its modes are solved."), label: "window width" },
  { ...length("bottom"), label: "window bottom" },
  { ...length("top"), label: "window top" },
  { ...length("radius", "5", "Where a bend gives none."), label: "bend radius" },
];

export const PROFILE_FIELDS: Field[] = [
  { key: "layer", kind: "layer" },
  length("width"),
  length("offset", "0", "Positive is to the left."),
];
