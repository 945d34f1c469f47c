import { simplePieces } from "./boolean.ts";
import type { Box, Cell, Label, LayerKey, LayerShapes, Port, Reference, Region, Wire } from "./model.ts";
import { type Outline, PolygonList, boxOf } from "./polygons.ts";
import { IN_PLACE, joinBoxes, matrixOf, spreadBox, transformBox } from "./transform.ts";
import { WireList } from "./wire.ts";

export interface LayerDraft {
  polygons: PolygonList;
  wires: WireList;
  labels: Label[];
}

/** The box around every copy that a reference places, given the box of what its cell holds. */
export const referenceBox = (reference: Reference, inner = reference.cell.box): Box | undefined =>
  inner && spreadBox(transformBox(inner, matrixOf(reference)), reference.array);

export function cellOf(parts: Omit<Cell, "box">): Cell {
  let box: Box | undefined;
  for (const shapes of parts.layers.values()) box = joinBoxes(box, shapes.box);
  for (const reference of parts.references) box = joinBoxes(box, referenceBox(reference));
  return { ...parts, box };
}

/** Gathers what a cell holds. */
export class CellBuilder {
  readonly references: Reference[] = [];
  readonly ports: Port[] = [];
  private readonly layers = new Map<LayerKey, LayerDraft>();

  constructor(public name: string) {}

  has(layer: LayerKey): boolean {
    return this.layers.has(layer);
  }

  on(layer: LayerKey): LayerDraft {
    let draft = this.layers.get(layer);
    if (!draft)
      this.layers.set(layer, (draft = { polygons: new PolygonList(), wires: new WireList(), labels: [] }));
    return draft;
  }

  /** It may run either way round. */
  polygon(layer: LayerKey, outline: Outline): this {
    this.on(layer).polygons.addAnticlockwise(outline);
    return this;
  }

  /** Files know no holes, so a region that has some is cut through them. */
  region(layer: LayerKey, region: Region): this {
    for (const outline of simplePieces(region)) this.polygon(layer, outline);
    return this;
  }

  wire(layer: LayerKey, wire: Wire): this {
    this.on(layer).wires.add(wire);
    return this;
  }

  label(layer: LayerKey, label: Label): this {
    this.on(layer).labels.push(label);
    return this;
  }

  place(cell: Cell, where: Partial<Omit<Reference, "cell">> = {}): this {
    this.references.push({ ...IN_PLACE, ...where, cell });
    return this;
  }

  port(port: Port): this {
    this.ports.push(port);
    return this;
  }

  /** What the cell holds so far. The builder can go on after it. */
  build(): Cell {
    const layers = new Map<LayerKey, LayerShapes>();
    for (const [key, draft] of this.layers) {
      const polygons = draft.polygons.finish(draft.wires.outlines);
      const box = boxOf(polygons.points);
      layers.set(key, { polygons, wires: draft.wires.finish(), labels: [...draft.labels], box });
    }
    return cellOf({ name: this.name, layers, references: [...this.references], ports: [...this.ports] });
  }
}
