import { quote } from "../../design/problem.ts";
import { type Column, readColumns } from "./columns.ts";
import { type RawReading, checkValue, refuse } from "./reading.ts";
import { zipEntries } from "./zip.ts";

const latin = (bytes: Uint8Array): string => new TextDecoder("latin1").decode(bytes);

/** A zip archive whose first entry is a NumPy array. */
export function looksLikeNpz(bytes: Uint8Array): boolean {
  return latin(bytes.subarray(0, 4)) === "PK\u0003\u0004" && latin(bytes.subarray(30, 600)).includes(".npy");
}

type Getter = (view: DataView, at: number, little: boolean) => number;

const GETTERS = new Map<string, Getter>([
  ["f8", (view, at, little) => view.getFloat64(at, little)],
  ["f4", (view, at, little) => view.getFloat32(at, little)],
  ["i8", (view, at, little) => Number(view.getBigInt64(at, little))],
  ["i4", (view, at, little) => view.getInt32(at, little)],
]);

/** Reads NumPy's .npy format, for a list of real or complex numbers. */
function readArray(bytes: Uint8Array, title: string): ReturnType<Column["read"]> {
  const fault = (reason: string): never => refuse(`the array ${quote(title)} ${reason}.`);
  if (bytes.length < 12 || latin(bytes.subarray(1, 6)) !== "NUMPY") fault("is not a NumPy array");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = latin(bytes.subarray(10, Math.min(start, 1000)));
  const [, order, kind, width] = /'descr': *'([<>=|])([a-z])(\d+)'/.exec(header) ?? [];
  const parts = kind === "c" ? 2 : 1;
  const size = Number(width) / parts;
  const get =
    GETTERS.get(`${kind === "c" ? "f" : kind}${size}`) ?? fault("does not hold real or complex numbers");
  const shape = /'shape': *\(([\d, L]*)\)/.exec(header)?.[1] ?? fault("has no shape");
  const lengths = (shape.match(/\d+/g) ?? []).map(Number).filter((length) => length !== 1);
  if (lengths.length > 1) fault(`has the shape (${shape}), but must have one value for each wavelength`);
  const count = lengths.at(0) ?? 1;
  if (start + count * parts * size > bytes.length) fault("is cut short");
  const part = (offset: number): Float64Array =>
    Float64Array.from({ length: count }, (_, i) => {
      const value = get(view, start + (i * parts + offset) * size, order !== ">");
      return Number.isFinite(value) ? checkValue(value) : fault(`has ${value} at index ${i}`);
    });
  return { re: part(0), im: parts === 2 ? part(1) : undefined };
}

/** Reads gdsfactory's npz: `wavelengths`, and a complex array for each "output@mode,input@mode". */
export function readNpz(bytes: Uint8Array, axisUnit?: string): RawReading {
  const columns = zipEntries(bytes).map((entry): Column => {
    const title = entry.name.replace(/\.npy$/, "");
    return { title, read: () => readArray(entry.read(), title) };
  });
  return {
    format: "npz",
    ...readColumns(columns, undefined, axisUnit),
    details: { dialect: "gdsfactory-npz" },
    notes: [],
  };
}
