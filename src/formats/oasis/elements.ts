import type { CellBuilder } from "../../layout/builder.ts";
import { damaged } from "../../layout/bytes.ts";
import { circleOutline } from "../../layout/drawn.ts";
import { type Cell, type Label, type Lattice, type Point, layerKey } from "../../layout/model.ts";
import { normalAngle } from "../../layout/transform.ts";
import { CORNERS_OF_A_TEXT, type Draft, checkPlacement } from "../layout/draft.ts";
import { type FieldReader, type Repetition, standardSize, standardTrapezoid, trapezoid } from "./fields.ts";
import * as R from "./records.ts";

/** A name, or its number in a table that may come later in the file. */
export type Name = string | number;

/** What a record takes from earlier ones when it leaves a field out. */
interface Modal {
  repetition: Repetition;
  cell: Name;
  text: Name;
  layer: number;
  datatype: number;
  "text layer": number;
  "text type": number;
  width: number;
  height: number;
  polygon: number[];
  path: number[];
  "half-width": number;
  "start extension": number;
  "end extension": number;
  "trapezoid type": number;
  radius: number;
}

/** What a cell's elements need of the file around them. */
export interface Names {
  cell(name: Name): Cell;
  /** Fills in the label's text, now or once the table is known. */
  label(label: Label, name: Name): Label;
  /** A cell of no name in the file, for a shape that is repeated too often to be copied out. */
  internal(): [CellBuilder, Cell];
}

/** A repeated shape is copied out if it comes to few corners, and while the file as a whole does. */
const COPIED = { corners: 100_000, inAll: 4_000_000, always: 16 };
/** How far a circle's chords may lie from it, in steps of the grid. */
const CIRCLE_ERROR = 0.1;

/** Reads the shapes, texts and placements of one cell. */
export class Elements {
  relative = false;
  private readonly modal: Partial<Modal> = {};
  private readonly positions = { shape: [0, 0], text: [0, 0], placement: [0, 0] };

  constructor(
    readonly builder: CellBuilder,
    private readonly draft: Draft,
    private readonly names: Names,
  ) {}

  /** The value given, or else the last one. */
  private field<Key extends keyof Modal>(key: Key, given: Modal[Key] | undefined): Modal[Key] {
    if (given !== undefined) this.modal[key] = given;
    return this.modal[key] ?? damaged(`a record leaves out its ${key}, and no earlier one gives it.`);
  }

  /** `bits` ends in the flags for x, y and a repetition. */
  private where(
    input: FieldReader,
    kind: keyof Elements["positions"],
    bits: number,
  ): [number, number, Repetition?] {
    const position = this.positions[kind];
    if (bits & 4) position[0] = input.signed() + (this.relative ? position[0] : 0);
    if (bits & 2) position[1] = input.signed() + (this.relative ? position[1] : 0);
    return [position[0], position[1], bits & 1 ? this.field("repetition", input.repetition()) : undefined];
  }

  private inMicrons({ columnStep, rowStep, ...counts }: Lattice): Lattice {
    const scaled = ([x, y]: Point): Point => [x / this.draft.steps, y / this.draft.steps];
    return { ...counts, columnStep: scaled(columnStep), rowStep: scaled(rowStep) };
  }

  /** Calls `draw` for each copy of something with this many corners, at its place in steps of the grid. */
  private repeat(
    [x, y, repetition = [0, 0]]: [number, number, Repetition?],
    corners: number,
    draw: (builder: CellBuilder, x: number, y: number) => void,
  ): void {
    const { draft, builder } = this;
    if (Array.isArray(repetition)) {
      draft.spend("points", (corners * repetition.length) / 2);
      for (let i = 0; i < repetition.length; i += 2) draw(builder, x + repetition[i], y + repetition[i + 1]);
      return;
    }
    const { columns, rows, columnStep, rowStep } = repetition;
    const total = columns * rows * corners;
    if (columns * rows > COPIED.always && (total > COPIED.corners || draft.spent.points > COPIED.inAll)) {
      const [inner, cell] = this.names.internal();
      draft.spend("points", corners);
      draw(inner, x, y);
      builder.place(cell, { array: this.inMicrons(repetition) });
      return;
    }
    draft.spend("points", total);
    for (let i = 0; i < columns; i++) {
      for (let j = 0; j < rows; j++) {
        draw(builder, x + i * columnStep[0] + j * rowStep[0], y + i * columnStep[1] + j * rowStep[1]);
      }
    }
  }

  private moved(points: number[], x: number, y: number): number[] {
    const { steps } = this.draft;
    return points.map((value, i) => (value + (i % 2 === 0 ? x : y)) / steps);
  }

  placement(input: FieldReader, type: number): void {
    const bits = input.byte();
    const name = this.field(
      "cell",
      bits & 0x80 ? (bits & 0x40 ? input.unsigned() : input.text()) : undefined,
    );
    const scaled = type === R.SCALED_PLACEMENT;
    const magnification = scaled && bits & 4 ? input.real() : 1;
    const angle = scaled ? (bits & 2 ? input.real() : 0) : 45 * (bits & 6);
    checkPlacement(angle, magnification);
    const [x, y, repetition = [0, 0]] = this.where(input, "placement", bits >> 3);
    const [shifts, array] = Array.isArray(repetition) ? [repetition] : [[0, 0], this.inMicrons(repetition)];
    const [cell, rotation, mirror] = [this.names.cell(name), normalAngle(angle), (bits & 1) !== 0];
    const { steps } = this.draft;
    this.draft.spend("references", shifts.length / 2);
    for (let i = 0; i < shifts.length; i += 2) {
      const at = { x: (x + shifts[i]) / steps, y: (y + shifts[i + 1]) / steps };
      this.builder.references.push({ cell, ...at, rotation, mirror, magnification, ...(array && { array }) });
    }
  }

  text(input: FieldReader): void {
    const bits = input.byte();
    const name = this.field(
      "text",
      bits & 0x40 ? (bits & 0x20 ? input.unsigned() : input.text()) : undefined,
    );
    const layer = layerKey(
      this.field("text layer", bits & 1 ? input.unsigned() : undefined),
      this.field("text type", bits & 2 ? input.unsigned() : undefined),
    );
    const { steps } = this.draft;
    this.repeat(this.where(input, "text", bits >> 2), CORNERS_OF_A_TEXT, (builder, x, y) =>
      this.draft
        .layer(builder, layer)
        .labels.push(this.names.label({ text: "", x: x / steps, y: y / steps }, name)),
    );
  }

  shape(input: FieldReader, type: number): void {
    const bits = input.byte();
    if (type === R.XGEOMETRY) input.unsigned();
    const layer = layerKey(
      this.field("layer", bits & 1 ? input.unsigned() : undefined),
      this.field("datatype", bits & 2 ? input.unsigned() : undefined),
    );
    if (type === R.PATH) return this.path(input, bits, layer);
    const outline = this.outline(input, type, bits);
    const where = this.where(input, "shape", bits >> 2);
    if (type === R.XGEOMETRY) this.draft.doubt("a shape of a vendor's own kind was left out");
    else if (outline.length < 6) this.draft.doubt("a polygon of fewer than three corners was left out");
    else
      this.repeat(where, outline.length / 2, (builder, x, y) =>
        this.draft.layer(builder, layer).polygons.addAnticlockwise(this.moved(outline, x, y)),
      );
  }

  private outline(input: FieldReader, type: number, bits: number): number[] {
    if (type === R.POLYGON) return this.field("polygon", bits & 0x20 ? input.pointList(true) : undefined);
    if (type === R.CIRCLE) {
      const radius = this.field("radius", bits & 0x20 ? input.unsigned() : undefined);
      return circleOutline(0, 0, radius, CIRCLE_ERROR).map(Math.round);
    }
    if (type === R.XGEOMETRY) {
      input.skip(input.unsigned());
      return [];
    }
    const flag = (bits & 0x80) !== 0;
    const standard =
      type === R.CTRAPEZOID ? this.field("trapezoid type", flag ? input.unsigned() : undefined) : -1;
    const given = [bits & 0x40 ? input.unsigned() : undefined, bits & 0x20 ? input.unsigned() : undefined];
    const [width, height] = [
      (): number => this.field("width", given[0]),
      (): number => this.field("height", given[1]),
    ];
    const isSquare = type === R.RECTANGLE && flag;
    const [w, h] = isSquare ? [width(), width()] : standardSize(standard, width, height);
    [this.modal.width, this.modal.height] = [w, h];
    if (type === R.CTRAPEZOID) return standardTrapezoid(standard, w, h);
    const a = type === R.TRAPEZOID || type === R.TRAPEZOID_A ? input.signed() : 0;
    const b = type === R.TRAPEZOID || type === R.TRAPEZOID_B ? input.signed() : 0;
    return trapezoid(w, h, a, b, flag);
  }

  private path(input: FieldReader, bits: number, layer: string): void {
    const { steps } = this.draft;
    const half = this.field("half-width", bits & 0x40 ? input.unsigned() : undefined);
    const scheme = bits & 0x80 ? input.unsigned() : 0;
    const extension = (key: "start extension" | "end extension", code: number): number =>
      this.field(key, code === 3 ? input.signed() : [undefined, 0, half][code]) / steps;
    const extensions: [number, number] = [
      extension("start extension", (scheme >> 2) & 3),
      extension("end extension", scheme & 3),
    ];
    const line = this.field("path", bits & 0x20 ? input.pointList(false) : undefined);
    this.repeat(this.where(input, "shape", bits >> 2), 1.5 * line.length + 2, (builder, x, y) => {
      const points = this.moved(line, x, y);
      this.draft
        .layer(builder, layer)
        .wires.add({ points, width: (2 * half) / steps, extensions, round: false });
    });
  }
}
