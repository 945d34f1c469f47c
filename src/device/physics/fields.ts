import { findInterval } from "../../numerics/interpolate.ts";
import { clamp } from "../../numerics/real.ts";
import { type Axis, type Box, type Point, between, distance, distanceToBox } from "../geometry.ts";

/** The quantities that are mapped. Those with `log` span many decades. */
export const QUANTITIES = {
  potential: { label: "Potential", unit: "V", log: false },
  field: { label: "Electric field", unit: "V/µm", log: false },
  field_x: { label: "Electric field along x", unit: "V/µm", log: false },
  field_y: { label: "Electric field along y", unit: "V/µm", log: false },
  electrons: { label: "Electrons", unit: "cm⁻³", log: true },
  holes: { label: "Holes", unit: "cm⁻³", log: true },
  net_doping: { label: "Donors less acceptors", unit: "cm⁻³", log: false },
  current: { label: "Current density", unit: "A/cm²", log: true },
  current_x: { label: "Current density along x", unit: "A/cm²", log: false },
  current_y: { label: "Current density along y", unit: "A/cm²", log: false },
  conduction_band: { label: "Conduction band", unit: "eV", log: false },
  valence_band: { label: "Valence band", unit: "eV", log: false },
  electron_fermi: { label: "Electron quasi-Fermi level", unit: "eV", log: false },
  hole_fermi: { label: "Hole quasi-Fermi level", unit: "eV", log: false },
  generation: { label: "Generation", unit: "cm⁻³/s", log: true },
  recombination: { label: "Net recombination", unit: "cm⁻³/s", log: false },
  temperature: { label: "Temperature", unit: "K", log: false },
  heat_source: { label: "Heat source", unit: "W/µm³", log: false },
  heat_flux: { label: "Heat flux", unit: "W/m²", log: true },
} as const;

export type QuantityName = keyof typeof QUANTITIES;
export const BANDS = ["conduction_band", "valence_band", "electron_fermi", "hole_fermi"] as const;

/** Quantities at the nodes of a graded grid, in µm. */
export interface FieldMap {
  x: Float64Array;
  y: Float64Array;
  window: Box;
  /** In a 1D problem, the axis along which nothing changes. It has one node. */
  uniformAlong?: Axis;
  /** The value at (x[i], y[j]) is at `j * x.length + i`. It is NaN where there is none, as for holes in oxide. */
  values: Partial<Record<QuantityName, Float64Array>>;
}

export const quantitiesOf = ({ values }: FieldMap): QuantityName[] =>
  (Object.keys(QUANTITIES) as QuantityName[]).filter((name) => values[name]);

/** The two nodes around a coordinate, each with its weight. */
function around(nodes: Float64Array, at: number): [number, number][] {
  if (nodes.length === 1) return [[0, 1]];
  const i = findInterval(nodes, at);
  const t = clamp((at - nodes[i]) / (nodes[i + 1] - nodes[i]), 0, 1);
  return [
    [i, 1 - t],
    [i + 1, t],
  ];
}

/** A quantity at any point, or null where it has no value. Densities are interpolated in their logarithm. */
export function probe(map: FieldMap, name: QuantityName, point: Point): number | null {
  const values = map.values[name];
  const inside = map.uniformAlong ? { ...point, [map.uniformAlong]: map[map.uniformAlong][0] } : point;
  if (!values || distanceToBox(map.window, inside) > 1e-9) return null;
  const corners = around(map.y, point.y)
    .flatMap(([j, v]) => around(map.x, point.x).map(([i, u]) => [values[j * map.x.length + i], u * v]))
    .filter(([, weight]) => weight > 1e-9);
  const isLog = QUANTITIES[name].log && corners.every(([value]) => value > 0);
  const mean = corners.reduce((sum, [value, weight]) => sum + weight * (isLog ? Math.log(value) : value), 0);
  return Number.isNaN(mean) ? null : isLog ? Math.exp(mean) : mean;
}

export interface Cut {
  /** From the start of the line, in µm. */
  distance: number[];
  x: number[];
  y: number[];
  values: Partial<Record<QuantityName, (number | null)[]>>;
}

/** Every quantity along a line, sampled wherever it crosses the grid, so that a thin junction is not missed. */
export function cutAlong(map: FieldMap, from: Point, to: Point): Cut {
  const crossings = (["x", "y"] as const).flatMap((axis) =>
    Array.from(map[axis], (node) => (node - from[axis]) / (to[axis] - from[axis])),
  );
  const shares = [...new Set([0, 1, ...crossings.filter((t) => t > 1e-12 && t < 1 - 1e-12)])];
  const points = shares.sort((a, b) => a - b).map((t) => between(from, to, t));
  return {
    distance: points.map((point) => distance(from, point)),
    x: points.map(({ x }) => x),
    y: points.map(({ y }) => y),
    values: Object.fromEntries(
      quantitiesOf(map).map((name) => [name, points.map((point) => probe(map, name, point))]),
    ),
  };
}
