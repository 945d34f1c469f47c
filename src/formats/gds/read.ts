import { CellBuilder, type LayerDraft } from "../../layout/builder.ts";
import { cutOff, damaged, decodeName } from "../../layout/bytes.ts";
import { type Cell, type Reference, layerKey } from "../../layout/model.ts";
import { normalAngle } from "../../layout/transform.ts";
import { CONTEXT_CELL, CORNERS_OF_A_TEXT, Draft, checkPlacement } from "../layout/draft.ts";
import { PORT_NOTE } from "../layout/port-marks.ts";
import * as R from "./records.ts";

export const isGds = (bytes: Uint8Array): boolean =>
  [0, 6, R.HEADER, 2].every((byte, i) => bytes[i] === byte);

const NONE = -1;
const FLUSH = [0, 0] as const;
const ELEMENTS = new Set([R.BOUNDARY, R.PATH, R.SREF, R.AREF, R.TEXT, R.BOX, R.NODE, R.TEXTNODE]);

export class GdsReader {
  readonly draft = new Draft();
  /** Where the record being read starts. */
  at = 0;
  private readonly view: DataView;
  private type = NONE;
  private end = 0;
  private builder = new CellBuilder("");
  private layers = new Map<number, LayerDraft>();
  /** Cells that references have named, by a hash of the name, and where in the file that name is. */
  private readonly names = new Map<number, { start: number; length: number; cell: Cell }>();

  // The fields of the element being read.
  private points = new Float64Array(2 ** 14);
  private numbers = 0;
  private layer = NONE;
  private datatype = 0;
  private width = 0;
  private pathType = 0;
  private startExtension = 0;
  private endExtension = 0;
  private flags = 0;
  private magnification = 1;
  private rotation = 0;
  private columns = 0;
  private rows = 0;
  private target: Cell | undefined;
  private string: string | undefined;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The cell being read, for messages. */
  get cellName(): string {
    return this.builder.name;
  }

  private next(): number {
    const { bytes } = this;
    const at = (this.at = this.end);
    if (at + 4 > bytes.length) cutOff();
    const length = (bytes[at] << 8) | bytes[at + 1];
    if (length < 4 || bytes[at + 2] > R.LAST_TYPE)
      damaged("this is no record of GDSII, so the file is damaged.");
    if ((this.end = at + length) > bytes.length) cutOff();
    return (this.type = bytes[at + 2]);
  }

  /** Where the record's data starts, which must have this many bytes. */
  private data(size: number): number {
    return this.at + 4 + size <= this.end ? this.at + 4 : damaged("a record is too short for its type.");
  }

  private text(): string {
    let { end } = this;
    while (end > this.at + 4 && this.bytes[end - 1] === 0) end--;
    return decodeName(this.bytes.subarray(this.at + 4, end));
  }

  private misplaced(): never {
    return damaged(`a record of type ${this.type} is out of place, so the file is damaged.`);
  }

  read(): Draft {
    const { draft } = this;
    let hasUnits = false;
    while (this.next() !== R.ENDLIB) {
      if (this.type === R.LIBNAME) draft.name = this.text();
      else if (this.type === R.UNITS && !hasUnits) {
        // The first figure is in the writer's own unit, which can be anything. The second is in metres.
        draft.setUnit(1e6 * R.readReal(this.view, this.data(16) + 8));
        hasUnits = true;
      } else if (this.type === R.BGNSTR) {
        if (!hasUnits) damaged("it has no UNITS record before its first cell.");
        this.readCell();
      } else if (ELEMENTS.has(this.type) || this.type === R.ENDSTR || this.type === R.STRNAME)
        this.misplaced();
    }
    return draft;
  }

  private readCell(): void {
    if (this.next() !== R.STRNAME) damaged("a cell has no name.");
    const name = this.text();
    this.draft.hasContext ||= name === CONTEXT_CELL;
    this.builder = name === CONTEXT_CELL ? new CellBuilder(name) : this.draft.define(name);
    this.layers = new Map();
    while (this.next() !== R.ENDSTR) {
      const { type } = this;
      if (type === R.BOUNDARY || ELEMENTS.has(type)) {
        this.readFields();
        if (name !== CONTEXT_CELL) this.addElement(type);
      } else if (type <= R.ENDEL) this.misplaced();
    }
    this.builder = new CellBuilder("");
  }

  private readFields(): void {
    const { view } = this;
    this.numbers = this.datatype = this.width = this.pathType = this.startExtension = this.endExtension = 0;
    this.flags = this.rotation = this.columns = this.rows = 0;
    this.layer = NONE;
    this.magnification = 1;
    this.target = this.string = undefined;
    for (;;) {
      switch (this.next()) {
        case R.ENDEL:
          return;
        case R.LAYER:
          this.layer = view.getUint16(this.data(2));
          break;
        case R.DATATYPE:
        case R.TEXTTYPE:
        case R.BOXTYPE:
          this.datatype = view.getUint16(this.data(2));
          break;
        case R.XY:
          this.readPoints();
          break;
        case R.SNAME:
          this.target = this.readTarget();
          break;
        default:
          this.readRareField();
      }
    }
  }

  private readRareField(): void {
    const { view, type, draft } = this;
    if (type === R.WIDTH) this.width = Math.abs(view.getInt32(this.data(4))) / draft.steps;
    else if (type === R.PATHTYPE) this.pathType = view.getUint16(this.data(2));
    else if (type === R.BGNEXTN) this.startExtension = view.getInt32(this.data(4)) / draft.steps;
    else if (type === R.ENDEXTN) this.endExtension = view.getInt32(this.data(4)) / draft.steps;
    else if (type === R.STRANS) this.flags = view.getUint16(this.data(2));
    else if (type === R.MAG) this.magnification = R.readReal(view, this.data(8));
    else if (type === R.ANGLE) this.rotation = R.readReal(view, this.data(8));
    else if (type === R.STRING) this.string = this.text();
    else if (type === R.COLROW) {
      this.columns = view.getUint16(this.data(4));
      this.rows = view.getUint16(this.at + 6);
    } else if (type === R.PROPVALUE) {
      const text = this.text();
      if (this.builder.name === CONTEXT_CELL) draft.note(draft.context, this.target?.name ?? "", text);
      else if (text.startsWith(PORT_NOTE)) draft.note(draft.notes, this.builder, text);
    } else if (type <= R.TEXT || ELEMENTS.has(type)) this.misplaced();
  }

  /** A long outline may go on in further records. */
  private readPoints(): void {
    const { view, end } = this;
    const { steps } = this.draft;
    const size = end - this.at - 4;
    if (size % 8 !== 0) damaged("a list of points has half a point.");
    if (this.numbers + size / 4 > this.points.length) {
      const larger = new Float64Array(2 * this.points.length);
      larger.set(this.points);
      this.points = larger;
    }
    const { points } = this;
    let { numbers } = this;
    for (let at = this.at + 4; at < end; at += 4) points[numbers++] = view.getInt32(at) / steps;
    this.numbers = numbers;
  }

  /** Many references name few cells, and comparing bytes is quicker than decoding them. */
  private readTarget(): Cell {
    const { bytes, names } = this;
    const start = this.at + 4;
    const length = this.end - start;
    let hash = 0;
    for (let i = 0; i < length; i++) hash = (Math.imul(hash, 31) + bytes[start + i]) & 0x3fff_ffff;
    const known = names.get(hash);
    if (known?.length === length) {
      let same = 0;
      while (same < length && bytes[start + same] === bytes[known.start + same]) same++;
      if (same === length) return known.cell;
    }
    const cell = this.draft.stub(this.text());
    names.set(hash, { start, length, cell });
    return cell;
  }

  private shapes(): LayerDraft {
    if (this.layer === NONE) damaged("a shape has no layer.");
    const key = (this.layer << 16) | this.datatype;
    let shapes = this.layers.get(key);
    if (!shapes)
      this.layers.set(key, (shapes = this.draft.layer(this.builder, layerKey(this.layer, this.datatype))));
    return shapes;
  }

  private addElement(type: number): void {
    const { points, draft } = this;
    let { numbers } = this;
    if (type === R.NODE || type === R.TEXTNODE) return;
    if (numbers === 0 && type !== R.BOUNDARY && type !== R.PATH) damaged("an element has no position.");
    if (type === R.SREF || type === R.AREF) return this.addReference(type);
    if (type === R.PATH) return this.addWire();
    draft.spend("points", type === R.TEXT ? CORNERS_OF_A_TEXT : numbers / 2);
    if (type === R.BOUNDARY || type === R.BOX) {
      if (points[0] === points[numbers - 2] && points[1] === points[numbers - 1]) numbers -= 2;
      if (numbers >= 6) this.shapes().polygons.addAnticlockwise(points, numbers);
      else draft.doubt("a polygon of fewer than three corners was left out");
    } else {
      const text = this.string ?? damaged("a text has no string.");
      const [rotation, mirror] = [normalAngle(this.rotation), (this.flags & R.MIRRORED) !== 0];
      // Some writers give a text no size.
      const magnification = this.magnification > 0 ? this.magnification : 1;
      checkPlacement(this.rotation, magnification);
      this.shapes().labels.push({ text, x: points[0], y: points[1], rotation, mirror, magnification });
    }
  }

  private addWire(): void {
    const { width, pathType, draft } = this;
    if (this.numbers === 0) return draft.doubt("a path with no points was left out");
    const round = pathType === R.PATH_ENDS.round;
    const custom = pathType === R.PATH_ENDS.custom;
    const usual = round || pathType === R.PATH_ENDS.square ? width / 2 : 0;
    if (pathType > R.PATH_ENDS.square && !custom)
      draft.doubt("a path of an unknown type was given flush ends");
    const extensions = custom
      ? ([this.startExtension, this.endExtension] as const)
      : usual === 0
        ? FLUSH
        : ([usual, usual] as const);
    draft.spend(
      "points",
      this.shapes().wires.add({ points: this.points, width, extensions, round }, this.numbers),
    );
  }

  private addReference(type: number): void {
    const { points, magnification, columns, rows, draft } = this;
    checkPlacement(this.rotation, magnification);
    draft.spend("references", 1);
    if (this.flags & R.ABSOLUTE) draft.doubt("an absolute magnification or angle was taken as relative");
    const [x, y] = [points[0], points[1]];
    const reference: Reference = {
      cell: this.target ?? damaged("a reference names no cell."),
      x,
      y,
      rotation: this.rotation === 0 ? 0 : normalAngle(this.rotation),
      mirror: (this.flags & R.MIRRORED) !== 0,
      magnification,
    };
    if (type === R.AREF) {
      if (this.numbers < 6 || columns * rows === 0) damaged("an array has no columns, rows or steps.");
      reference.array = {
        columns,
        rows,
        columnStep: [(points[2] - x) / columns, (points[3] - y) / columns],
        rowStep: [(points[4] - x) / rows, (points[5] - y) / rows],
      };
    }
    this.builder.references.push(reference);
  }
}
