import { fail, quote } from "../../design/problem.ts";
import { merge, simplePieces } from "../../layout/boolean.ts";
import { ByteWriter, encodeText, stepsPerMicron } from "../../layout/bytes.ts";
import { uniqueNames } from "../../layout/hierarchy.ts";
import {
  type Cell,
  type LayerKey,
  type LayerShapes,
  type Library,
  type Placement,
  type Reference,
  type Wire,
  layerNumbers,
} from "../../layout/model.ts";
import { type Outline, outlineAt, polygonCount, polygonsOf } from "../../layout/polygons.ts";
import { wiresOf } from "../../layout/wire.ts";
import { tidy } from "../../numerics/real.ts";
import { pinsOf, portNote } from "../layout/port-marks.ts";
import { Grid } from "../layout/snap.ts";
import * as R from "./records.ts";

const DATA = { none: 0, bits: 1, short: 2, long: 3, real: 5, text: 6 };
/** Some readers take a record's length as signed, which leaves room for this many points and a closing one. */
const MOST_CORNERS = 4094;
const LONGEST_TEXT = 65_530;
const MOST_IN_A_ROW = 32_767;
/** When it was changed and last opened. A fixed date makes the same layout the same file. */
const DATES = [2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0];

class GdsWriter extends ByteWriter {
  private readonly grid: Grid;
  private readonly names: Map<Cell, string>;
  /** The ports of the cell being written that no element carries yet. */
  private notes: string[] = [];

  constructor(private readonly library: Library) {
    super();
    this.grid = new Grid(stepsPerMicron(library.databaseUnit));
    this.names = uniqueNames(library.cells.values(), (name) => name.replaceAll("\0", "_") || "_");
  }

  /** Returns where the data goes. */
  private record(type: number, kind = DATA.none, size = 0): number {
    const at = this.reserve(4 + size);
    this.view.setUint16(at, 4 + size);
    this.view.setUint16(at + 2, (type << 8) | kind);
    return at + 4;
  }

  private shorts(type: number, values: number[], kind = DATA.short): void {
    const at = this.record(type, kind, 2 * values.length);
    values.forEach((value, i) => this.view.setUint16(at + 2 * i, value));
  }

  private longs(type: number, values: number[]): void {
    const at = this.record(type, DATA.long, 4 * values.length);
    for (let i = 0; i < values.length; i++) this.view.setInt32(at + 4 * i, values[i]);
  }

  private reals(type: number, values: number[]): void {
    const at = this.record(type, DATA.real, 8 * values.length);
    values.forEach((value, i) => R.writeReal(this.view, at + 8 * i, value));
  }

  private string(type: number, text: string): void {
    const bytes = encodeText(text);
    if (bytes.length > LONGEST_TEXT) fail("too-large", `The text ${quote(text)} is too long for GDSII.`);
    const size = bytes.length + (bytes.length % 2);
    this.at = this.record(type, DATA.text, size);
    this.put(bytes);
    if (size > bytes.length) this.byte(0);
  }

  private start(type: number, layer: LayerKey, typeRecord = R.DATATYPE): void {
    const numbers = layerNumbers(layer);
    if (Math.max(...numbers) > 0xffff) {
      fail("too-large", `Layer ${layer} is past 65535, the last that GDSII has. Write OASIS instead.`);
    }
    this.record(type);
    this.shorts(R.LAYER, [numbers[0]]);
    this.shorts(typeRecord, [numbers[1]]);
  }

  /** Cells have no properties in GDSII, and elements have little room for them, so each carries one port. */
  private finishElement(ports = 1, firstAttribute = 1): void {
    this.notes.splice(0, ports).forEach((note, i) => {
      this.shorts(R.PROPATTR, [firstAttribute + i]);
      this.string(R.PROPVALUE, note);
    });
    this.record(R.ENDEL);
  }

  private polygon(layer: LayerKey, outline: Outline): void {
    const { grid } = this;
    const pieces =
      outline.length > 2 * MOST_CORNERS
        ? simplePieces(merge(polygonsOf([outline]), grid.steps), MOST_CORNERS, grid.steps)
        : [outline];
    for (const piece of pieces) {
      const corners = grid.polygon(piece);
      if (corners.length === 0) continue;
      this.start(R.BOUNDARY, layer);
      this.longs(R.XY, [...corners, corners[0], corners[1]]);
      this.finishElement();
    }
  }

  private wire(layer: LayerKey, { points, width, extensions, round }: Wire): void {
    const { flush, square, custom } = R.PATH_ENDS;
    const both = (length: number): boolean => extensions.every((extension) => extension === length);
    const type = round ? R.PATH_ENDS.round : both(0) ? flush : both(width / 2) ? square : custom;
    this.start(R.PATH, layer);
    this.shorts(R.PATHTYPE, [type]);
    this.longs(R.WIDTH, [this.grid.snap(width)]);
    if (type === custom) {
      this.longs(R.BGNEXTN, [this.grid.snap(extensions[0])]);
      this.longs(R.ENDEXTN, [this.grid.snap(extensions[1])]);
    }
    const line = this.grid.line(points);
    this.longs(R.XY, line.length > 2 ? line : [...line, ...line]);
    this.finishElement();
  }

  private orientation({ mirror = false, magnification = 1, rotation = 0 }: Partial<Placement>): void {
    if (!mirror && magnification === 1 && rotation === 0) return;
    this.shorts(R.STRANS, [mirror ? R.MIRRORED : 0], DATA.bits);
    if (magnification !== 1) this.reals(R.MAG, [magnification]);
    if (rotation !== 0) this.reals(R.ANGLE, [rotation]);
  }

  private layer(layer: LayerKey, shapes: LayerShapes): void {
    const [{ polygons, labels }, wires] = [shapes, wiresOf(shapes)];
    const plain = polygonCount(polygons) - wires.length;
    for (let i = 0; i < polygonCount(polygons); i++) {
      const wire = i < plain ? undefined : wires[i - plain];
      if (wire && wire.points.length <= 2 * MOST_CORNERS) this.wire(layer, wire);
      else this.polygon(layer, outlineAt(polygons, i));
    }
    for (const label of labels) {
      this.start(R.TEXT, layer, R.TEXTTYPE);
      this.orientation(label);
      this.longs(R.XY, this.grid.line([label.x, label.y]));
      this.string(R.STRING, label.text);
      this.finishElement();
    }
  }

  private reference(reference: Reference): void {
    const { x, y, array } = reference;
    this.record(array ? R.AREF : R.SREF);
    this.string(R.SNAME, this.names.get(reference.cell)!);
    this.orientation(reference);
    const points = [x, y];
    if (array) {
      const { columns, rows, columnStep, rowStep } = array;
      this.shorts(R.COLROW, [columns, rows]);
      points.push(
        x + columns * columnStep[0],
        y + columns * columnStep[1],
        x + rows * rowStep[0],
        y + rows * rowStep[1],
      );
    }
    // The far corners of an array may lie out of range though its origin does not.
    for (const value of points) this.grid.snap(value / this.grid.steps);
    this.longs(R.XY, points);
    this.finishElement();
  }

  private cell(cell: Cell): void {
    this.grid.cell = cell.name;
    this.shorts(R.BGNSTR, DATES);
    this.string(R.STRNAME, this.names.get(cell)!);
    this.notes = pinsOf(cell).length > 0 ? [] : cell.ports.map((port) => portNote(port, this.grid.steps));
    const start = this.at;
    for (const [layer, shapes] of cell.layers) this.layer(layer, shapes);
    for (const reference of this.grid.placements(cell, MOST_IN_A_ROW)) this.reference(reference);
    if (this.notes.length > 0 && this.at > start) {
      // With more ports than elements, the last element is opened again for the rest.
      this.at -= 4;
      this.finishElement(this.notes.length, 2);
    }
    this.record(R.ENDSTR);
  }

  write(): Uint8Array {
    const { name, databaseUnit, cells } = this.library;
    this.shorts(R.HEADER, [600]);
    this.shorts(R.BGNLIB, DATES);
    this.string(R.LIBNAME, name);
    this.reals(R.UNITS, [databaseUnit, tidy(databaseUnit / 1e6)]);
    for (const cell of cells.values()) this.cell(cell);
    this.record(R.ENDLIB);
    return this.finish();
  }
}

export const writeGds = (library: Library): Uint8Array => new GdsWriter(library).write();
