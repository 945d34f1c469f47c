import { Unzlib } from "fflate";
import { LIMITS, formatMegabytes } from "../../design/limits.ts";
import { DesignError } from "../../design/problem.ts";
import type { InputFile } from "../file.ts";
import { refuse } from "./types.ts";

/** The numeric arrays of a level 5 MAT-file, as MathWorks' "MAT-File Format" lays it out. */

export interface MatArray {
  /** As MATLAB would address it, such as "scan(2).power". */
  path: string;
  dimensions: number[];
  /** In column-major order. They are converted only when asked for, as most arrays are not wanted. */
  read(): { re: Float64Array; im?: Float64Array };
}

interface Element {
  type: number;
  data: Uint8Array;
}

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED] = [14, 15];
const [CELL, STRUCT, OBJECT, DOUBLE, UINT64] = [1, 2, 3, 6, 15];
const [COMPLEX_FLAG, LOGICAL_FLAG] = [0x800, 0x200];
const MOST_UNPACKED_BYTES = 2 * LIMITS.fileBytes;
const MOST_ELEMENTS = 200_000;

type Getter = (view: DataView, at: number, little: boolean) => number;

const NUMBER_TYPES = new Map<number, [size: number, get: Getter]>([
  [1, [1, (view, at) => view.getInt8(at)]],
  [2, [1, (view, at) => view.getUint8(at)]],
  [3, [2, (view, at, little) => view.getInt16(at, little)]],
  [4, [2, (view, at, little) => view.getUint16(at, little)]],
  [5, [4, (view, at, little) => view.getInt32(at, little)]],
  [6, [4, (view, at, little) => view.getUint32(at, little)]],
  [7, [4, (view, at, little) => view.getFloat32(at, little)]],
  [9, [8, (view, at, little) => view.getFloat64(at, little)]],
  [12, [8, (view, at, little) => Number(view.getBigInt64(at, little))]],
  [13, [8, (view, at, little) => Number(view.getBigUint64(at, little))]],
]);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes.subarray(0, 256)).split("\0")[0];

/** Version 4 has no signature: it starts with a type code, two sizes, a flag and the length of a name. */
function isVersion4(bytes: Uint8Array): boolean {
  if (bytes.length < 22) return false;
  return [true, false].some((little) => {
    const [type, imaginary, nameLength] = [0, 12, 16].map((at) => viewOf(bytes).getUint32(at, little));
    return (
      type < 1053 &&
      type % 10 < 3 &&
      imaginary < 2 &&
      nameLength > 1 &&
      nameLength <= 64 &&
      bytes[19 + nameLength] === 0
    );
  });
}

export function matVersion(bytes: Uint8Array): "4" | "5" | "7.3" | undefined {
  const text = textOf(bytes.subarray(0, 20));
  if (text.startsWith("MATLAB 7.3")) return "7.3";
  const mark = [...bytes.subarray(HEADER_BYTES - 4, HEADER_BYTES)].join();
  if (text.startsWith("MATLAB 5.0") || mark === "0,1,73,77" || mark === "1,0,77,73") return "5";
  return isVersion4(bytes) ? "4" : undefined;
}

function adler32(bytes: Uint8Array): number {
  let [a, b] = [1, 0];
  for (let i = 0; i < bytes.length; i++) {
    a = (a + bytes[i]) % 65521;
    b = (b + a) % 65521;
  }
  return b * 65536 + a;
}

class MatReader {
  readonly arrays: MatArray[] = [];
  private unpacked = 0;
  private elementCount = 0;

  constructor(
    private readonly file: string,
    private readonly little: boolean,
  ) {}

  private damaged(cause: string): never {
    return refuse(this.file, `the MATLAB file is damaged or cut off: ${cause}.`);
  }

  private elements(bytes: Uint8Array): Element[] {
    const view = viewOf(bytes);
    const found: Element[] = [];
    for (let at = 0; at < bytes.length;) {
      if (at + 8 > bytes.length) this.damaged("it ends inside a tag");
      if (++this.elementCount > MOST_ELEMENTS)
        refuse(this.file, "it holds too many variables. Save the sweep alone.");
      // A small element packs its size and type into one word.
      const word = view.getUint32(at, this.little);
      const small = word >>> 16;
      const [type, start, size] = small
        ? [word & 0xffff, at + 4, small]
        : [word, at + 8, view.getUint32(at + 4, this.little)];
      if (small > 4 || start + size > bytes.length) this.damaged("a variable runs past its end");
      found.push({ type, data: bytes.subarray(start, start + size) });
      at = small ? at + 8 : start + (type === COMPRESSED ? size : Math.ceil(size / 8) * 8);
    }
    return found;
  }

  /** Inflates a little at a time, so that a small file cannot claim a vast amount of memory. */
  private inflate(packed: Uint8Array): Uint8Array {
    const chunks: Uint8Array[] = [];
    const before = this.unpacked;
    const stream = new Unzlib((chunk) => {
      chunks.push(chunk);
      if ((this.unpacked += chunk.length) <= MOST_UNPACKED_BYTES) return;
      refuse(this.file, `it unpacks to more than the limit of ${formatMegabytes(MOST_UNPACKED_BYTES)}.`);
    });
    try {
      for (let at = 0; at < packed.length; at += 16384) {
        stream.push(packed.subarray(at, at + 16384), at + 16384 >= packed.length);
      }
    } catch (caught) {
      if (caught instanceof DesignError) throw caught;
      this.damaged("a compressed variable cannot be unpacked");
    }
    const bytes = new Uint8Array(this.unpacked - before);
    chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
    if (packed.length < 6 || viewOf(packed).getUint32(packed.length - 4) !== adler32(bytes)) {
      this.damaged("a compressed variable fails its checksum");
    }
    return bytes;
  }

  private numbers(element: Element | undefined, fits: (count: number) => boolean): Float64Array {
    const [size, get] = NUMBER_TYPES.get(element?.type ?? 0) ?? [];
    if (!element || !size || !get || element.data.length % size !== 0 || !fits(element.data.length / size)) {
      this.damaged("an array does not have the size or type that it states");
    }
    const view = viewOf(element.data);
    return new Float64Array(element.data.length / size).map((_, i) => get(view, i * size, this.little));
  }

  readVariables(bytes: Uint8Array): void {
    for (const element of this.elements(bytes)) {
      const inner = element.type === COMPRESSED ? this.elements(this.inflate(element.data)) : [element];
      for (const variable of inner) this.readMatrix(variable, undefined, 0);
    }
  }

  private readMatrix({ type, data }: Element, outerPath: string | undefined, depth: number): void {
    if (type !== MATRIX) this.damaged("a variable is of no known type");
    if (depth > LIMITS.jsonDepth)
      refuse(this.file, `it is nested more than ${LIMITS.jsonDepth} levels deep.`);
    if (data.length === 0) return;
    const [flagsElement, sizes, name, ...body] = this.elements(data);
    const [flags] = this.numbers(flagsElement, (count) => count === 2);
    const kind = flags & 0xff;
    const isNumeric = kind >= DOUBLE && kind <= UINT64 && !(flags & LOGICAL_FLAG);
    // Text, sparse arrays, function handles and the like hold no sweep.
    if (!isNumeric && kind !== CELL && kind !== STRUCT && kind !== OBJECT) return;
    const dimensions = [...this.numbers(sizes, (count) => count >= 2 && count <= 32)];
    if (!name || dimensions.some((size) => !(size >= 0))) this.damaged("a variable has no name or size");
    const path = outerPath ?? textOf(name.data);
    const count = dimensions.reduce((a, b) => a * b);
    if (kind === CELL) body.forEach((cell, i) => this.readMatrix(cell, `${path}{${i + 1}}`, depth + 1));
    else if (!isNumeric) this.readFields(body.slice(kind === OBJECT ? 1 : 0), path, count, depth);
    else if (path !== "") {
      const part = (index: number): Float64Array => this.numbers(body[index], (found) => found === count);
      this.arrays.push({
        path,
        dimensions,
        read: () => ({ re: part(0), im: flags & COMPLEX_FLAG ? part(1) : undefined }),
      });
    }
  }

  private readFields(
    [widthElement, names, ...fields]: Element[],
    path: string,
    count: number,
    depth: number,
  ): void {
    const [width] = this.numbers(widthElement, (found) => found === 1);
    if (fields.length === 0) return;
    const fieldCount = names.data.length / width;
    if (!Number.isInteger(fieldCount) || fields.length !== count * fieldCount)
      this.damaged("a struct lacks some fields");
    fields.forEach((field, i) => {
      const at = (i % fieldCount) * width;
      const index = count > 1 ? `(${Math.floor(i / fieldCount) + 1})` : "";
      this.readMatrix(field, `${path}${index}.${textOf(names.data.subarray(at, at + width))}`, depth + 1);
    });
  }
}

export function readMatArrays({ name, bytes }: InputFile): MatArray[] {
  const version = matVersion(bytes);
  if (version !== "5") {
    refuse(
      name,
      `MATLAB version ${version} files cannot be read. Save it again with save(name, "-v7"), or as CSV.`,
    );
  }
  if (bytes.length < HEADER_BYTES) refuse(name, "the MATLAB file is cut off inside its header.");
  const reader = new MatReader(name, bytes[HEADER_BYTES - 2] === "I".charCodeAt(0));
  reader.readVariables(bytes.subarray(HEADER_BYTES));
  return reader.arrays;
}
