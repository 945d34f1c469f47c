// A layout in memory. It is plain data, so it can be sent to and from a worker. Lengths are in µm and
// angles in degrees, anticlockwise from +x.

export type Point = readonly [x: number, y: number];

export interface Box {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

/** Polygon i has the corners from `starts[i]` up to `starts[i + 1]`; corner k is `points[2k]`, `points[2k + 1]`. */
export interface Polygons {
  points: Float64Array;
  starts: Uint32Array;
}

/** Polygons that do not overlap: outlines run anticlockwise, and holes clockwise. */
export type Region = Polygons;

/** "layer/datatype", such as "1/0". */
export type LayerKey = string;

/** A path of constant width, as files have them. */
export interface Wire {
  points: ArrayLike<number>;
  width: number;
  /** How far it runs past its first and its last point. */
  extensions: readonly [number, number];
  round: boolean;
}

/** Wires, packed. `wiresOf` unpacks them. */
export interface Wires {
  length: number;
  lines: Polygons;
  /** Four numbers for each: its width, its two extensions, and 1 if its ends are round. */
  styles: Float64Array;
}

export interface Label {
  text: string;
  x: number;
  y: number;
  rotation?: number;
  mirror?: boolean;
  magnification?: number;
}

export interface LayerShapes {
  /** All run anticlockwise, and they may overlap. The last `wires.length` of them are the wires' outlines. */
  polygons: Polygons;
  wires: Wires;
  labels: Label[];
  /** Of the polygons. */
  box?: Box;
}

/** Mirrors about x, magnifies, turns and then moves. */
export interface Placement {
  x: number;
  y: number;
  rotation: number;
  mirror: boolean;
  magnification: number;
}

/** The steps are in the parent's axes. */
export interface Lattice {
  columns: number;
  rows: number;
  columnStep: Point;
  rowStep: Point;
}

export interface Reference extends Placement {
  cell: Cell;
  name?: string;
  array?: Lattice;
}

export interface Port {
  name: string;
  x: number;
  y: number;
  /** It points out of the cell, from 0 up to 360. */
  angle: number;
  /** Of the core. */
  width: number;
  kind: "optical" | "electrical";
  /** The layer of the core, where it is known. */
  layer?: LayerKey;
  /** The name of one of the technology's port specs. */
  spec?: string;
}

/** A cell is never changed once it is built. */
export interface Cell {
  name: string;
  layers: Map<LayerKey, LayerShapes>;
  references: Reference[];
  ports: Port[];
  /** Holds every polygon, those of references too. It is absent when there is none. */
  box?: Box;
  /** It is no cell of the user's: it only holds a shape that a file repeats many times. */
  internal?: boolean;
}

export interface Library {
  name: string;
  /** The grid of the file, in µm. */
  databaseUnit: number;
  /** Every cell comes after those that it refers to. */
  cells: Map<string, Cell>;
}

export const layerKey = (layer: number, datatype: number): LayerKey => `${layer}/${datatype}`;

export function layerNumbers(key: LayerKey): [layer: number, datatype: number] {
  const [layer, datatype] = key.split("/");
  return [Number(layer), Number(datatype)];
}

export function compareLayers(a: LayerKey, b: LayerKey): number {
  const [first, second] = [layerNumbers(a), layerNumbers(b)];
  return first[0] - second[0] || first[1] - second[1];
}

/** Whether a key is the layer given, which may be a pattern such as "1/*". */
export const matchesLayer = (key: LayerKey, pattern: string): boolean =>
  pattern.endsWith("/*") ? key.startsWith(pattern.slice(0, -1)) : key === pattern;

export const copiesOf = ({ array }: Reference): number => (array ? array.columns * array.rows : 1);

const NATURAL = new Intl.Collator("en", { numeric: true });

/** P2 comes before P10. */
export const byName = (a: Port, b: Port): number => NATURAL.compare(a.name, b.name);
