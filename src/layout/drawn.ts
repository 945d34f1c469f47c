import {
  type CellSettings,
  LAYOUT_LIMITS,
  type LayoutCell,
  type LayoutShape,
  type PortDefinition,
  type ReferenceDefinition,
} from "../design/layout-schema.ts";
import { splitPortReference } from "../design/names.ts";
import { quote } from "../design/problem.ts";
import { suggest } from "../design/suggest.ts";
import { clamp } from "../numerics/real.ts";
import { CHORD_ERROR, combine, envelope, merge, offset, weld } from "./boolean.ts";
import { CellBuilder } from "./builder.ts";
import { drawnPath } from "./drawn-path.ts";
import type { Figures } from "./figures.ts";
import { flattenLayer } from "./flatten.ts";
import { drawGuide, guidePorts } from "./guide.ts";
import { type Cell, type Polygons, type Port, type Region, byName } from "./model.ts";
import { pathOutline } from "./path-outline.ts";
import { NO_POLYGONS, PolygonList, cornerCount, joinPolygons, polygonsOf, rectangle } from "./polygons.ts";
import { type Technology, findLayer, findPortSpec } from "./technology.ts";
import { matrixOf, normalAngle, transformPort } from "./transform.ts";

type Shape<Type> = Extract<LayoutShape, { type: Type }>;

/** What a drawn cell needs of the design around it. */
interface Surroundings {
  technology: Technology;
  place(name: string, settings: CellSettings, figures: Figures): Cell;
  /** Counts corners against the limit for the whole layout. */
  spend(corners: number, figures: Figures): void;
}

/** The most that GDSII can hold. */
const MOST_IN_A_ROW = 32_767;

export function resolvePort(
  name: string,
  given: PortDefinition,
  technology: Technology,
  owner: Figures,
): Port {
  const figures = owner.of(`port ${quote(name)}`);
  const spec =
    given.port_spec !== undefined || given.layer === undefined
      ? findPortSpec(technology, given.port_spec, figures.subject)
      : undefined;
  const width =
    given.width ?? spec?.profiles[0].width ?? figures.fail("give it a width, or a port spec.", "width");
  return {
    name,
    x: figures.length(given.x, "x"),
    y: figures.length(given.y, "y"),
    angle: normalAngle(figures.angle(given.angle, "angle")),
    width: figures.size(width, "width"),
    kind: given.kind ?? "optical",
    layer:
      given.layer === undefined
        ? spec?.profiles[0].layer
        : findLayer(technology, given.layer, figures.subject),
    ...(spec && { spec: spec.name }),
  };
}

/** With a power of two of chords, as for paths. */
export function circleOutline(x: number, y: number, radius: number, error = CHORD_ERROR): number[] {
  const chords = 2 ** clamp(Math.ceil(Math.log2(Math.PI * Math.sqrt(radius / (2 * error)))), 4, 14);
  return Array.from({ length: chords }, (_, i) => (2 * Math.PI * i) / chords).flatMap((angle) => [
    x + radius * Math.cos(angle),
    y + radius * Math.sin(angle),
  ]);
}

function anticlockwise(outline: number[]): Polygons {
  const list = new PolygonList();
  list.addAnticlockwise(outline);
  return list.finish();
}

class Drawing {
  readonly builder: CellBuilder;
  private readonly named = new Map<string, Polygons>();

  constructor(
    name: string,
    private readonly around: Surroundings,
  ) {
    this.builder = new CellBuilder(name);
  }

  addReference(given: ReferenceDefinition, figures: Figures): void {
    const { name, spacing } = given;
    if (name !== undefined && this.builder.references.some((other) => other.name === name)) {
      figures.fail("another reference has the same name.");
    }
    const [x, y] = figures.point(given.origin ?? [0, 0], "origin");
    const columns = figures.count(given.columns ?? 1, "columns", 1, MOST_IN_A_ROW);
    const rows = figures.count(given.rows ?? 1, "rows", 1, MOST_IN_A_ROW);
    if (columns * rows > 1 && !spacing) figures.fail("an array needs its spacing.", "spacing");
    const [dx, dy] = figures.point(spacing ?? [0, 0], "spacing");
    this.builder.place(this.around.place(given.cell, given.settings ?? {}, figures), {
      ...(name !== undefined && { name }),
      x,
      y,
      rotation: normalAngle(figures.angle(given.rotation ?? 0, "rotation")),
      mirror: given.x_reflection ?? false,
      magnification: figures.number(given.magnification ?? 1, "", "magnification", 1e-6, 1e6),
      ...(columns * rows > 1 && { array: { columns, rows, columnStep: [dx, 0], rowStep: [0, dy] } }),
    });
  }

  addPort(port: Port, figures: Figures): void {
    if (this.builder.ports.some(({ name }) => name === port.name)) {
      figures.fail(`there is already a port ${quote(port.name)}.`);
    }
    this.builder.port(port);
  }

  /** The port of a named reference, or of the first copy in its array. */
  innerPort(text: string, figures: Figures): Port {
    const { instance, port } = splitPortReference(text);
    const { references } = this.builder;
    const names = references.flatMap(({ name }) => name ?? []);
    const reference =
      references.find(({ name }) => name === instance) ??
      figures.fail(
        `${quote(text)} must be "reference,port", with a reference's name.${suggest(instance, names)}`,
      );
    const { ports } = reference.cell;
    const known = ports.map(({ name }) => name);
    const found =
      ports.find(({ name }) => name === port) ??
      figures.fail(`${quote(instance)} has no port ${quote(port)}.${suggest(port, known)}`);
    return transformPort(found, matrixOf(reference));
  }

  addShape(shape: LayoutShape, figures: Figures): void {
    const { technology } = this.around;
    const layer = shape.layer === undefined ? undefined : findLayer(technology, shape.layer, figures.subject);
    if (shape.type === "text") {
      const [x, y] = figures.point([shape.x ?? 0, shape.y ?? 0], "position");
      this.builder.label(layer!, { text: shape.text, x, y });
      return;
    }
    if (shape.name !== undefined && this.named.has(shape.name))
      figures.fail("another shape has the same name.");
    const hasSpec = shape.type === "path" && shape.port_spec !== undefined;
    if (layer === undefined && shape.name === undefined && !hasSpec)
      figures.fail("it needs a layer.", "layer");
    const polygons = shape.type === "path" ? this.path(shape, layer, figures) : this.region(shape, figures);
    this.around.spend(cornerCount(polygons), figures);
    if (shape.name !== undefined) this.named.set(shape.name, polygons);
    if (layer !== undefined && shape.type !== "path") this.builder.region(layer, polygons);
  }

  /** Draws it, and returns its core. */
  private path(shape: Shape<"path">, layer: string | undefined, figures: Figures): Polygons {
    const { port_spec: specName } = shape;
    if (specName !== undefined && layer !== undefined)
      figures.fail("give it a layer or a port spec, not both.");
    const spec =
      specName === undefined ? undefined : findPortSpec(this.around.technology, specName, figures.subject);
    const given = shape.width ?? spec?.profiles[0].width ?? figures.fail("it needs a width.", "width");
    const width = figures.length(given, "width", 0);
    const path = drawnPath(shape, width, figures);
    const core = polygonsOf([pathOutline(path, 0, spec?.profiles[0].offset)]);
    if (spec) drawGuide(this.builder, path, spec);
    else if (layer !== undefined) this.builder.polygon(layer, core.points);
    if (!shape.ports) return core;
    const guide = spec ?? {
      profiles: [{ layer: layer ?? figures.fail("its ports need a layer."), width, offset: 0 }],
    };
    const ports = guidePorts(path, guide, [shape.ports[0] ?? "", shape.ports[1] ?? ""]);
    for (const port of ports) if (port.name) this.addPort(port, figures);
    return core;
  }

  private operands(names: string[], figures: Figures): Polygons {
    const { technology } = this.around;
    const parts = names.map((name) => {
      const shape = this.named.get(name);
      if (shape) return shape;
      if (!technology.layers.has(name) && !/^\d/.test(name)) {
        const hint = suggest(name, [...this.named.keys(), ...technology.layers.keys()]);
        figures.fail(`${quote(name)} is neither an earlier shape nor a layer.${hint}`);
      }
      const layer = findLayer(technology, name, figures.subject, true);
      return flattenLayer(this.builder.build(), layer, undefined, LAYOUT_LIMITS.mergedPoints);
    });
    for (const part of parts) this.around.spend(cornerCount(part), figures);
    return joinPolygons(parts);
  }

  private region(shape: Exclude<LayoutShape, { type: "path" | "text" }>, figures: Figures): Region {
    switch (shape.type) {
      case "polygon":
        if (shape.points.length < 3) figures.fail("a polygon needs three points or more.", "points");
        return anticlockwise(shape.points.flatMap((point, i) => figures.point(point, `point ${i + 1}`)));
      case "rectangle": {
        const [[left, bottom], [right, top]] = [
          figures.point(shape.from, "from"),
          figures.point(shape.to, "to"),
        ];
        return anticlockwise(rectangle({ left, bottom, right, top }));
      }
      case "circle": {
        const [x, y] = figures.point([shape.x ?? 0, shape.y ?? 0], "centre");
        const radius = figures.size(shape.radius, "radius");
        const inner = figures.number(shape.inner_radius ?? 0, "µm", "inner_radius", 0, radius);
        const disc = (size: number): Polygons => polygonsOf([circleOutline(x, y, size)]);
        return inner > 0 ? combine("difference", disc(radius), disc(inner)) : disc(radius);
      }
      case "boolean": {
        if (!shape.with && shape.operation !== "union")
          figures.fail(`${shape.operation} needs "with".`, "with");
        const other = shape.with ? this.operands(shape.with, figures) : NO_POLYGONS;
        return combine(shape.operation, this.operands(shape.of, figures), other);
      }
      case "offset": {
        const distance = figures.length(shape.distance, "distance");
        return offset(
          (distance < 0 ? weld : merge)(this.operands(shape.of, figures)),
          distance,
          shape.corners,
        );
      }
      case "envelope":
        return envelope(
          this.operands(shape.of, figures),
          figures.length(shape.distance ?? 0, "distance"),
          shape.box,
        );
    }
  }
}

export function drawCell(
  name: string,
  { references = [], shapes = [], ports = {} }: Extract<LayoutCell, { type: "drawn" }>,
  around: Surroundings,
  figures: Figures,
): Cell {
  const drawing = new Drawing(name, around);
  const which = (item: object, i: number): string =>
    "name" in item && typeof item.name === "string" ? quote(item.name) : String(i + 1);
  references.forEach((given, i) => drawing.addReference(given, figures.of(`reference ${which(given, i)}`)));
  shapes.forEach((shape, i) => drawing.addShape(shape, figures.of(`shape ${which(shape, i)}`)));
  for (const [port, given] of Object.entries(ports)) {
    const resolved =
      typeof given === "string"
        ? { ...drawing.innerPort(given, figures.of(`port ${quote(port)}`)), name: port }
        : resolvePort(port, given, around.technology, figures);
    drawing.addPort(resolved, figures);
  }
  drawing.builder.ports.sort(byName);
  return drawing.builder.build();
}
