import { LAYOUT_LIMITS } from "../../design/layout-schema.ts";
import { formatMegabytes } from "../../design/limits.ts";
import type { CellBuilder } from "../../layout/builder.ts";
import { cutOff, damaged, inflateExactly } from "../../layout/bytes.ts";
import type { Cell, Label } from "../../layout/model.ts";
import { Draft } from "../layout/draft.ts";
import { PORT_NOTE } from "../layout/port-marks.ts";
import { Elements, type Name, type Names } from "./elements.ts";
import { FieldReader } from "./fields.ts";
import * as R from "./records.ts";

export const isOasis = (bytes: Uint8Array): boolean =>
  Array.from(R.MAGIC.trim()).every((letter, i) => bytes[i] === letter.charCodeAt(0));

const TABLES = {
  [R.CELLNAME]: "cell",
  [R.TEXTSTRING]: "text",
  [R.PROPNAME]: "property",
  [R.PROPSTRING]: "string",
};
type Table = keyof typeof TABLES;

/** The property in which KLayout keeps what gdsfactory knows of a cell. */
const CONTEXT = "KLAYOUT_CONTEXT";
const MOST_PROPERTY_VALUES = 2e6;

interface Property {
  name: Name;
  values: Name[];
}

export class OasisReader implements Names {
  readonly draft = new Draft();
  /** Where the record being read starts, or the compressed block that holds it. */
  at = 0;
  private readonly tables = new Map<number, Map<number, string>>();
  private readonly defined: [CellBuilder, Name][] = [];
  private readonly stubs = new Map<number, Cell>();
  private readonly labels: [Label, number][] = [];
  private readonly internals: [CellBuilder, Cell][] = [];
  private readonly properties: (Property & { owner: Name })[] = [];
  private property: Partial<Property> = {};
  private propertyValues = 0;
  /** The cell that a property would belong to. It is "" for the file, and undefined for anything else. */
  private owner: Name | undefined = "";
  private elements: Elements | undefined;
  private unpacked = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get cellName(): string {
    return this.elements?.builder.name ?? "";
  }

  cell(name: Name): Cell {
    if (typeof name === "string") return this.draft.stub(name);
    if (!this.stubs.has(name)) this.stubs.set(name, { ...this.draft.stub("") });
    return this.stubs.get(name)!;
  }

  label(label: Label, name: Name): Label {
    if (typeof name === "string") label.text = name;
    else this.labels.push([label, name]);
    return label;
  }

  internal(): [CellBuilder, Cell] {
    return this.internals[this.internals.push([this.draft.define(""), { ...this.draft.stub("") }]) - 1];
  }

  read(): Draft {
    const input = new FieldReader(this.bytes);
    if (!input.take(R.MAGIC.length).every((byte, i) => byte === R.MAGIC.charCodeAt(i))) {
      damaged("its line ends were changed, as happens when a binary file is sent as text.");
    }
    if (input.unsigned() !== R.START) damaged("it has no START record.");
    if (input.text() !== "1.0") damaged("it is not of version 1.0, the only one there is.");
    this.draft.setUnit(1 / input.real());
    const tablesAtEnd = input.unsigned() !== 0;
    for (let i = 0; i < R.TABLE_FIELDS && !tablesAtEnd; i++) input.unsigned();
    for (;;) {
      this.at = input.at;
      const type = input.unsigned();
      if (type === R.END) break;
      if (type === R.CBLOCK) this.readBlock(input);
      else this.readRecord(input, type);
    }
    for (let i = 0; i < R.TABLE_FIELDS && tablesAtEnd; i++) input.unsigned();
    input.skip(input.unsigned());
    if (input.unsigned() !== 0) input.skip(4);
    if (input.left > R.END_BYTES) damaged("it goes on after its END record, so it is damaged.");
    this.elements = undefined;
    this.fillInNames();
    return this.draft;
  }

  private readBlock(input: FieldReader): void {
    if (input.unsigned() !== 0) damaged("a block is compressed in an unknown way.");
    const size = input.unsigned();
    if ((this.unpacked += size) > LAYOUT_LIMITS.unpackedBytes) {
      damaged(
        `it unpacks to more than the limit of ${formatMegabytes(LAYOUT_LIMITS.unpackedBytes)}.`,
        "too-large",
      );
    }
    const packed = input.take(input.unsigned());
    if (input.left === 0) cutOff();
    const block = new FieldReader(inflateExactly(packed, size));
    while (block.left > 0) this.readRecord(block, block.unsigned());
  }

  private readRecord(input: FieldReader, type: number): void {
    if (type === R.PAD) return;
    if (type === R.PROPERTY || type === R.SAME_PROPERTY) return this.readProperty(input, type);
    this.owner = undefined;
    if (type >= R.CELLNAME && type < R.LAYERNAME) return this.readName(input, type);
    if (type === R.LAYERNAME || type === R.LAYERNAME + 1) {
      input.text();
      input.skipInterval();
      return input.skipInterval();
    }
    if (type >= R.XNAME && type <= R.XELEMENT) {
      input.unsigned();
      input.skip(input.unsigned());
      if (type === R.XNAME + 1) input.unsigned();
      return;
    }
    if (type === R.CELL_BY_NAME || type === R.CELL_BY_NUMBER) {
      const name = (this.owner = type === R.CELL_BY_NAME ? input.text() : input.unsigned());
      const builder = this.draft.define(
        typeof name === "string" ? name : (this.table(R.CELLNAME).get(name) ?? ""),
      );
      this.defined.push([builder, name]);
      this.elements = new Elements(builder, this.draft, this);
      return;
    }
    if (type < R.XYABSOLUTE || type > R.XGEOMETRY)
      damaged("this is no record of OASIS, so the file is damaged.");
    const elements = this.elements ?? damaged("a shape lies outside any cell, so the file is damaged.");
    if (type <= R.XYRELATIVE) elements.relative = type === R.XYRELATIVE;
    else if (type <= R.SCALED_PLACEMENT) elements.placement(input, type);
    else if (type === R.TEXT) elements.text(input);
    else elements.shape(input, type);
  }

  private table(type: number): Map<number, string> {
    if (!this.tables.has(type)) this.tables.set(type, new Map());
    return this.tables.get(type)!;
  }

  private readName(input: FieldReader, type: number): void {
    const numbered = type % 2 === 0;
    const [table, name] = [this.table(numbered ? type - 1 : type), input.text()];
    table.set(numbered ? input.unsigned() : table.size, name);
    if (table.size > LAYOUT_LIMITS.references) damaged("it has more names than the limit.", "too-large");
    if (type <= R.CELLNAME + 1) this.owner = name;
  }

  private readProperty(input: FieldReader, type: number): void {
    const bits = type === R.PROPERTY ? input.byte() : 0x08;
    if (bits & 4) this.property.name = bits & 2 ? input.unsigned() : input.text();
    if (!(bits & 8)) {
      const values = (this.property.values = [] as Name[]);
      for (let left = bits >> 4 === 15 ? input.count() : bits >> 4; left > 0; left--) {
        const value = input.value();
        if (value !== undefined && values.length < MOST_PROPERTY_VALUES) values.push(value);
      }
    }
    const { name, values = [] } = this.property;
    if (this.owner === undefined || name === undefined || values.length === 0) return;
    if ((this.propertyValues += values.length) > MOST_PROPERTY_VALUES) return;
    this.properties.push({ name, values, owner: this.owner });
  }

  private fillInNames(): void {
    const { draft } = this;
    const lookUp = (table: Table, name: Name): string =>
      typeof name === "string"
        ? name
        : (this.table(table).get(name) ??
          damaged(`${TABLES[table]} ${name} is used, but has no name in the file.`));
    const builders = new Map<string, CellBuilder>();
    for (const [builder, name] of this.defined)
      builders.set((builder.name = lookUp(R.CELLNAME, name)), builder);
    for (const [number, stub] of this.stubs) stub.name = lookUp(R.CELLNAME, number);
    for (const [label, number] of this.labels) label.text = lookUp(R.TEXTSTRING, number);
    let serial = 0;
    for (const [builder, stub] of this.internals) {
      do builder.name = stub.name = `$repeated${++serial}`;
      while (builders.has(stub.name));
      draft.internal.add(builder);
    }
    for (const { owner, name, values } of this.properties) {
      const [cell, isContext] = [lookUp(R.CELLNAME, owner), lookUp(R.PROPNAME, name) === CONTEXT];
      for (const text of values.map((value) => lookUp(R.PROPSTRING, value))) {
        if (isContext) draft.note(draft.context, cell, text);
        else if (text.startsWith(PORT_NOTE) && builders.has(cell))
          draft.note(draft.notes, builders.get(cell)!, text);
      }
    }
  }
}
