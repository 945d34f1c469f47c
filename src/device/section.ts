import { type Boundary, type CrossSection, SIDES, type Shape, type Side } from "../design/device-schema.ts";
import { formatNumber } from "../design/format-number.ts";
import { formatCount } from "../design/limits.ts";
import { own } from "../design/names.ts";
import { type Place, fail, quote } from "../design/problem.ts";
import type { Design, Scalar } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import { suggest } from "../design/suggest.ts";
import { type Box, type Outline, type Point, SIDES_OF, distance, edgesOf, turn } from "./geometry.ts";
import { type Material, findMaterial } from "./materials/material.ts";
import { crossing } from "./mesh/curves.ts";

interface SectionShape {
  name: string;
  material: Material;
  outline: Outline;
}

/** A cross-section with its expressions worked out. Lengths are in µm. */
export interface Section {
  name: string;
  background: Material;
  shapes: SectionShape[];
  optical: { window: Partial<Box>; boundaries: Record<Side, Boundary>; order: number; refinement: number };
}

/** In µm. Anything thinner is taken for a mistake. */
const THINNEST = 1e-4;
const FARTHEST = 1e4;
/** Edges of all polygons together; a circle counts as 24. */
const MOST_EDGES = 3000;
const DEFAULT_ORDER = 3;

/** The material of each region: the background, then the shapes. */
export const materialsOf = ({ background, shapes }: Section): Material[] => [
  background,
  ...shapes.map(({ material }) => material),
];

export const outlinesOf = ({ shapes }: Section): Outline[] => shapes.map(({ outline }) => outline);

/** Throws an error about a section as a whole. */
export function failSection({ name }: Pick<Section, "name">, code: string, reason: string): never {
  return fail(code, `Cross-section ${quote(name)} ${reason}`, { crossSection: name });
}

/** Evaluates a cross-section of a design, or throws a `DesignError` that names the shape at fault. */
export function resolveSection(
  design: Pick<Design, "parameters" | "cross_sections" | "materials">,
  name: string,
  scope = new Scope(design.parameters),
): Section {
  const drawn = own(design.cross_sections, name);
  if (!drawn) {
    const hint = suggest(name, Object.keys(design.cross_sections ?? {}));
    fail("unknown-section", `The design has no cross-section ${quote(name)}.${hint}`);
  }
  const edges = drawn.shapes.reduce(
    (sum, shape) => sum + (shape.type === "polygon" ? shape.points.length : shape.type === "circle" ? 24 : 4),
    0,
  );
  if (edges > MOST_EDGES) {
    failSection(
      { name },
      "limit",
      `has ${formatCount(edges)} edges; the limit is ${formatCount(MOST_EDGES)}.`,
    );
  }
  const subject = `Cross-section ${quote(name)}`;
  const shapes = drawn.shapes.map((shape, i): SectionShape => {
    const reader = new Reader(scope, `${subject}, shape ${quote(shape.name)}`, {
      crossSection: name,
      shape: shape.name,
    });
    if (drawn.shapes.findIndex((other) => other.name === shape.name) < i) {
      reader.fail("shape-name", "another shape has the same name.");
    }
    const material = findMaterial(design.materials, shape.material, scope, reader.subject, reader.place);
    return { name: shape.name, material, outline: outlineOf(shape, reader) };
  });
  const reader = new Reader(scope, subject, { crossSection: name });
  const background = findMaterial(
    design.materials,
    drawn.background,
    scope,
    `${subject}, background`,
    reader.place,
  );
  return { name, background, shapes, optical: readOptical(drawn.optical, reader) };
}

/** Reads the numbers of one part of a section, and words its errors. */
class Reader {
  constructor(
    private readonly scope: Scope,
    readonly subject: string,
    readonly place: Place,
  ) {}

  number(scalar: Scalar, unit: string, field: string): number {
    return this.scope.number(scalar, unit, `${this.subject}, ${field}`, { ...this.place, setting: field });
  }

  length(scalar: Scalar, field: string): number {
    const value = this.number(scalar, "µm", field);
    if (Math.abs(value) <= FARTHEST) return value;
    return this.fail(
      "limit",
      `its ${field} is ${formatNumber(value)} µm; the limit is ${formatCount(FARTHEST)} µm.`,
      field,
    );
  }

  /** Refuses a size that leaves the shape empty. */
  size(value: number, what: string, field = what): number {
    if (value >= THINNEST * (1 - 1e-9)) return value;
    const reason = `it is empty: its ${what} is ${formatNumber(value)} µm, and must be at least ${THINNEST} µm.`;
    return this.fail("empty-shape", reason, field);
  }

  fail(code: string, reason: string, setting?: string): never {
    return fail(code, `${this.subject}: ${reason}`, { ...this.place, setting });
  }
}

function outlineOf(shape: Shape, reader: Reader): Outline {
  if (shape.type === "layer") {
    const from = shape.from === undefined ? -Infinity : reader.length(shape.from, "from");
    const to = shape.to === undefined ? Infinity : reader.length(shape.to, "to");
    if (from === -Infinity && to === Infinity) reader.fail("shape", 'a layer needs "from", "to" or both.');
    reader.size(to - from, "thickness", "to");
    return { kind: "layer", axis: shape.axis ?? "y", from, to };
  }
  const [x, y] = [reader.length(shape.x ?? 0, "x"), reader.length(shape.y ?? 0, "y")];
  const size = (scalar: Scalar, field: string): number => reader.size(reader.length(scalar, field), field);
  if (shape.type === "circle") return { kind: "circle", x, y, radius: size(shape.radius, "radius") };
  if (shape.type === "polygon") {
    const points = shape.points.map(([across, up], i) => ({
      x: x + reader.length(across, `point ${i + 1}`),
      y: y + reader.length(up, `point ${i + 1}`),
    }));
    return polygon(points, reader);
  }
  const [top, height] = [size(shape.width, "width"), size(shape.height, "height")];
  const angle = shape.type === "trapezoid" ? reader.number(shape.sidewall_angle, "°", "sidewall_angle") : 0;
  if (Math.abs(angle) > 89)
    reader.fail("shape", "its sidewall angle must be from −89° to 89°.", "sidewall_angle");
  const base = reader.size(top + 2 * height * Math.tan((angle * Math.PI) / 180), "base", "sidewall_angle");
  const points = [
    { x: x - base / 2, y },
    { x: x + base / 2, y },
    { x: x + top / 2, y: y + height },
    { x: x - top / 2, y: y + height },
  ];
  return { kind: "polygon", points };
}

function polygon(given: Point[], reader: Reader): Outline {
  const edges = edgesOf(given).filter(([a, b]) => distance(a, b) > THINNEST / 10);
  if (edges.length < 3)
    reader.fail("empty-shape", "it is empty: a polygon needs three different points.", "points");
  edges.forEach((edge, i) => {
    for (let j = 0; j < i; j++) {
      const point = crossing(edge, edges[j]);
      if (!point) continue;
      const where = `(${formatNumber(point.x, 4)}, ${formatNumber(point.y, 4)})`;
      reader.fail(
        "shape",
        `its outline crosses itself at ${where}. List the points in order round it.`,
        "points",
      );
    }
  });
  const area = Math.abs(edges.reduce((sum, [a, b]) => sum + turn(given[0], a, b), 0)) / 2;
  if (area < THINNEST ** 2) reader.fail("empty-shape", "it is empty: its points enclose no area.", "points");
  return { kind: "polygon", points: edges.map(([from]) => from) };
}

function readOptical(optical: CrossSection["optical"], reader: Reader): Section["optical"] {
  const window: Partial<Box> = {};
  const boundaries: Record<Side, Boundary> = { left: "open", right: "open", bottom: "open", top: "open" };
  for (const side of SIDES) {
    const edge = optical?.window?.[side];
    if (edge !== undefined) window[side] = reader.length(edge, `window ${side}`);
    boundaries[side] = optical?.boundaries?.[side] ?? "open";
  }
  for (const [low, high] of Object.values(SIDES_OF)) {
    if ((window[high] ?? Infinity) - (window[low] ?? -Infinity) >= 10 * THINNEST) continue;
    reader.fail("window", `its window is empty: ${high} must be greater than ${low}.`, "window");
  }
  const refinement = reader.number(optical?.refinement ?? 1, "", "refinement");
  if (refinement < 0.25 || refinement > 100) {
    reader.fail(
      "refinement",
      `its refinement must be from 0.25 to 100, not ${formatNumber(refinement)}.`,
      "refinement",
    );
  }
  return { window, boundaries, order: optical?.order ?? DEFAULT_ORDER, refinement };
}
