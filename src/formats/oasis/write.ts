import { deflateSync } from "fflate";
import { ByteWriter, encodeText, stepsPerMicron } from "../../layout/bytes.ts";
import { uniqueNames } from "../../layout/hierarchy.ts";
import {
  type Cell,
  type Lattice,
  type LayerShapes,
  type Library,
  type Reference,
  layerNumbers,
} from "../../layout/model.ts";
import { outlineAt, polygonCount } from "../../layout/polygons.ts";
import { wiresOf } from "../../layout/wire.ts";
import { PORT_NOTE, portNote } from "../layout/port-marks.ts";
import { Grid } from "../layout/snap.ts";
import * as R from "./records.ts";

const REAL_AS_DOUBLE = 7;
const ASCII_VALUE = 10;

/** The records of one cell. Every field is written out, and compression takes back what that wastes. */
class CellWriter extends ByteWriter {
  private position = [0, 0];

  constructor(
    private readonly grid: Grid,
    private readonly names: Map<Cell, string>,
  ) {
    super();
  }

  private delta(dx: number, dy: number): this {
    return this.unsigned(4 * Math.abs(dx) + (dx < 0 ? 3 : 1)).signed(dy);
  }

  /** The steps from each corner to the next, and then the first corner from that of the last shape. */
  private corners(points: number[]): void {
    this.unsigned(4).unsigned(points.length / 2 - 1);
    for (let i = 2; i < points.length; i += 2)
      this.delta(points[i] - points[i - 2], points[i + 1] - points[i - 1]);
    this.signed(points[0] - this.position[0]).signed(points[1] - this.position[1]);
    this.position = points;
  }

  private repetition({ columns, rows, columnStep, rowStep }: Lattice): void {
    if (columns > 1 && rows > 1)
      this.unsigned(8)
        .unsigned(columns - 2)
        .unsigned(rows - 2);
    else this.unsigned(9).unsigned(columns * rows - 2);
    if (columns > 1) this.delta(...columnStep);
    if (rows > 1) this.delta(...rowStep);
  }

  private shapes([layer, datatype]: [number, number], shapes: LayerShapes): void {
    const [{ polygons }, wires] = [shapes, wiresOf(shapes)];
    const { grid } = this;
    const plain = polygonCount(polygons) - wires.length;
    for (let i = 0; i < polygonCount(polygons); i++) {
      const wire = i < plain ? undefined : wires[i - plain];
      const line = wire ? grid.line(wire.points) : [];
      // A path of OASIS has square ends, and a half-width that is on the grid.
      if (wire && !wire.round && line.length > 2 && grid.snap(wire.width) % 2 === 0) {
        this.byte(R.PATH)
          .byte(0xfb)
          .unsigned(layer)
          .unsigned(datatype)
          .unsigned(grid.snap(wire.width) / 2);
        this.unsigned(0x0f).signed(grid.snap(wire.extensions[0])).signed(grid.snap(wire.extensions[1]));
        this.corners(line);
        continue;
      }
      const outline = grid.polygon(outlineAt(polygons, i));
      if (outline.length > 0)
        this.byte(R.POLYGON).byte(0x3b).unsigned(layer).unsigned(datatype).corners(outline);
    }
  }

  private placement({ cell, x, y, rotation, mirror, magnification, array }: Reference): void {
    const bits = 0xb0 | (array ? 8 : 0) | Number(mirror);
    if (magnification === 1 && rotation % 90 === 0) {
      this.byte(R.PLACEMENT)
        .byte(bits | ((rotation / 45) & 6))
        .text(this.names.get(cell)!);
    } else {
      this.byte(R.SCALED_PLACEMENT)
        .byte(bits | 6)
        .text(this.names.get(cell)!);
      this.unsigned(REAL_AS_DOUBLE).double(magnification).unsigned(REAL_AS_DOUBLE).double(rotation);
    }
    this.signed(x).signed(y);
    if (array) this.repetition(array);
  }

  write(cell: Cell): Uint8Array {
    const { grid } = this;
    grid.cell = cell.name;
    if (cell.ports.length > 0) {
      this.byte(R.PROPERTY).byte(0xf4).text(PORT_NOTE.trim()).unsigned(cell.ports.length);
      for (const port of cell.ports) this.unsigned(ASCII_VALUE).text(portNote(port, grid.steps));
    }
    for (const reference of grid.placements(cell, 2 ** 31 - 1)) this.placement(reference);
    for (const [key, { labels }] of cell.layers) {
      const [layer, type] = layerNumbers(key);
      for (const { text, x, y } of labels) {
        this.byte(R.TEXT)
          .byte(0x5b)
          .text(text)
          .unsigned(layer)
          .unsigned(type)
          .signed(grid.snap(x))
          .signed(grid.snap(y));
      }
    }
    this.byte(R.XYRELATIVE);
    for (const [key, shapes] of cell.layers) this.shapes(layerNumbers(key), shapes);
    return this.finish();
  }
}

export function writeOasis({ databaseUnit, cells }: Library): Uint8Array {
  const grid = new Grid(stepsPerMicron(databaseUnit));
  // A name in OASIS is printable ASCII with no spaces.
  const names = uniqueNames(cells.values(), (name) => name.replace(/[^!-~]/gu, "_") || "_");
  const file = new ByteWriter().put(encodeText(R.MAGIC)).byte(R.START).text("1.0");
  if (Number.isInteger(grid.steps)) file.unsigned(0).unsigned(grid.steps);
  else file.unsigned(REAL_AS_DOUBLE).double(grid.steps);
  file.put(new Uint8Array(1 + R.TABLE_FIELDS));
  for (const cell of cells.values()) {
    file.byte(R.CELL_BY_NAME).text(names.get(cell)!);
    const records = new CellWriter(grid, names).write(cell);
    const packed = records.length > 200 ? deflateSync(records) : records;
    if (packed.length >= records.length) file.put(records);
    else file.byte(R.CBLOCK).unsigned(0).unsigned(records.length).unsigned(packed.length).put(packed);
  }
  // Its type, the two bytes of the padding's length, and the mark for no checksum take four.
  const padding = R.END_BYTES - 4;
  return file.byte(R.END).unsigned(padding).put(new Uint8Array(padding)).unsigned(0).finish();
}
