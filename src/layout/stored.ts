// A file's cells as a design holds them: steps of the grid from corner to corner, deflated, in base64.
import { deflateSync } from "fflate";
import { LAYOUT_LIMITS, type StoredLayout } from "../design/layout-schema.ts";
import { fail, quote } from "../design/problem.ts";
import { fromBase64, toBase64 } from "../numerics/base64.ts";
import { CellBuilder } from "./builder.ts";
import { ByteReader, ByteWriter, DataError, damaged, inflateExactly, stepsPerMicron } from "./bytes.ts";
import { type Cell, type Library, type Point, layerKey, layerNumbers } from "./model.ts";
import { type Outline, outlineAt, polygonCount } from "./polygons.ts";
import { wiresOf } from "./wire.ts";

const ENCODING = 1;

class Packer extends ByteWriter {
  private last = [0, 0];

  constructor(private readonly steps: number) {
    super();
  }

  points(points: Outline): this {
    this.unsigned(points.length / 2);
    for (let i = 0; i < points.length; i++) {
      const value = Math.round(points[i] * this.steps);
      this.signed(value - this.last[i % 2]);
      this.last[i % 2] = value;
    }
    return this;
  }

  doubles(...values: number[]): this {
    for (const value of values) this.double(value);
    return this;
  }

  list<T>(items: readonly T[], write: (item: T) => unknown): this {
    this.unsigned(items.length);
    for (const item of items) write(item);
    return this;
  }

  cell({ name, internal, layers, references, ports }: Cell, indices: Map<Cell, number>): void {
    this.text(name).byte(internal ? 1 : 0);
    this.list([...layers], ([key, shapes]) => {
      const [{ polygons, labels }, wires] = [shapes, wiresOf(shapes)];
      const plain = polygonCount(polygons) - wires.length;
      this.unsigned(layerNumbers(key)[0]).unsigned(layerNumbers(key)[1]).unsigned(plain);
      for (let i = 0; i < plain; i++) this.points(outlineAt(polygons, i));
      this.list(wires, ({ points, width, extensions, round }) =>
        this.points(points)
          .doubles(width, ...extensions)
          .byte(Number(round)),
      );
      this.list(labels, ({ text, x, y, rotation = 0, magnification = 1, mirror = false }) =>
        this.text(text).points([x, y]).doubles(rotation, magnification).byte(Number(mirror)),
      );
    });
    this.list(references, ({ cell, x, y, rotation, magnification, mirror, array }) => {
      this.unsigned(indices.get(cell)!).points([x, y]).doubles(rotation, magnification).byte(Number(mirror));
      this.unsigned(array?.columns ?? 0);
      if (array) this.unsigned(array.rows).doubles(...array.columnStep, ...array.rowStep);
    });
    this.list(ports, (port) => {
      this.text(port.name).doubles(port.x, port.y, port.angle, port.width);
      this.byte(Number(port.kind === "electrical"))
        .text(port.layer ?? "")
        .text(port.spec ?? "");
    });
  }
}

class Unpacker extends ByteReader {
  steps = 1;
  private last = [0, 0];
  private corners = 0;
  private readonly cells: { cell: Cell; depth: number }[] = [];

  number(): number {
    const value = this.double();
    return Math.abs(value) < 1e15 ? value : damaged("a number is out of range.");
  }

  positive(): number {
    const value = this.number();
    return value > 0 ? value : damaged("a scale is not positive.");
  }

  private pair(): Point {
    return [this.number(), this.number()];
  }

  private points(): Float64Array {
    const count = this.count();
    if (count === 0 || (this.corners += count) > 2 * LAYOUT_LIMITS.points)
      damaged("its corners are miscounted.");
    const points = new Float64Array(2 * count);
    for (let i = 0; i < points.length; i++) points[i] = (this.last[i % 2] += this.signed()) / this.steps;
    return points;
  }

  each(read: () => unknown): void {
    for (let left = this.count(); left > 0; left--) read();
  }

  private placement(): { x: number; y: number; rotation: number; magnification: number; mirror: boolean } {
    const [x, y] = this.points();
    return { x, y, rotation: this.number(), magnification: this.positive(), mirror: this.byte() === 1 };
  }

  cell(): Cell {
    const [builder, internal] = [new CellBuilder(this.text()), this.byte() === 1];
    let depth = 0;
    this.each(() => {
      const layer = layerKey(this.unsigned(), this.unsigned());
      this.each(() => builder.polygon(layer, this.points()));
      this.each(() => {
        const [points, width] = [this.points(), this.number()];
        builder.wire(layer, { points, width, extensions: [...this.pair()], round: this.byte() === 1 });
      });
      this.each(() => builder.label(layer, { text: this.text(), ...this.placement() }));
    });
    this.each(() => {
      const inner = this.cells[this.unsigned()] ?? damaged("a cell is missing.");
      depth = Math.max(depth, inner.depth + 1);
      const [where, columns] = [this.placement(), this.unsigned()];
      const array = columns && {
        columns,
        rows: this.unsigned(),
        columnStep: this.pair(),
        rowStep: this.pair(),
      };
      builder.place(inner.cell, array ? { ...where, array } : where);
    });
    this.each(() => {
      const [name, [x, y], [angle, width]] = [this.text(), this.pair(), this.pair()];
      const [kind, layer, spec] = [
        this.byte() === 1 ? ("electrical" as const) : ("optical" as const),
        this.text(),
        this.text(),
      ];
      builder.port({ name, x, y, angle, width, kind, ...(layer && { layer }), ...(spec && { spec }) });
    });
    if (depth > LAYOUT_LIMITS.hierarchyDepth || this.cells.length >= 2 * LAYOUT_LIMITS.cells) {
      damaged("it is past the limits.");
    }
    const cell = { ...builder.build(), ...(internal && { internal }) };
    this.cells.push({ cell, depth });
    return cell;
  }
}

/** Corners are snapped to the library's grid. */
export function storeLibrary({ name, databaseUnit, cells }: Library, source?: string): StoredLayout {
  const indices = new Map([...cells.values()].map((cell, i) => [cell, i]));
  const packer = new Packer(stepsPerMicron(databaseUnit)).text(name).double(databaseUnit);
  const body = packer.list([...cells.values()], (cell) => packer.cell(cell, indices)).finish();
  const bytes = new ByteWriter().byte(ENCODING).unsigned(body.length).put(deflateSync(body)).finish();
  return { ...(source !== undefined && { source }), data: toBase64(bytes) };
}

function unpack(data: string): Library {
  const header = new ByteReader(fromBase64(data) ?? damaged("it is not base64."));
  if (header.byte() !== ENCODING) damaged("it is from a newer Etalon, or damaged.");
  const size = header.unsigned();
  if (size > LAYOUT_LIMITS.unpackedBytes) damaged("it is past the limits.");
  const unpacker = new Unpacker(inflateExactly(header.take(header.left), size));
  const library: Library = { name: unpacker.text(), databaseUnit: unpacker.positive(), cells: new Map() };
  unpacker.steps = stepsPerMicron(library.databaseUnit);
  unpacker.each(() => {
    const cell = unpacker.cell();
    library.cells.set(cell.name, cell);
  });
  return library;
}

/** A slider redraws the design many times a second, and its files do not change. */
const recent: { data: string; library: Library }[] = [];
const REMEMBERED = 4;

export function loadLibrary({ data, source }: StoredLayout): Library {
  const known = recent.find((entry) => entry.data === data);
  if (known) return known.library;
  try {
    recent.unshift({ data, library: unpack(data) });
  } catch (caught) {
    if (!(caught instanceof DataError)) throw caught;
    const which = source === undefined ? "a layout file" : quote(source);
    fail(
      "bad-data",
      `The design's copy of ${which} cannot be read: ${caught.message} Import the file again.`,
    );
  }
  recent.splice(REMEMBERED);
  return recent[0].library;
}
