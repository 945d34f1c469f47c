import {
  type Cut,
  type FieldMap,
  QUANTITIES,
  type QuantityName,
  quantitiesOf,
} from "../device/physics/fields.ts";
import { type Cell, writeCsv, writeCsvColumns } from "./csv.ts";

const titleOf = (name: QuantityName): string => `${name} (${QUANTITIES[name].unit})`;

/** One row for each node that has a value. A cell is empty where its quantity has none. */
export function writeFieldCsv(map: FieldMap): string {
  const names = quantitiesOf(map);
  const axes = (["x", "y"] as const).filter((axis) => axis !== map.uniformAlong);
  function* rows(): Generator<Cell[]> {
    yield [...axes.map((axis) => `${axis} (µm)`), ...names.map(titleOf)];
    for (let node = 0; node < map.x.length * map.y.length; node++) {
      const point = { x: map.x[node % map.x.length], y: map.y[Math.floor(node / map.x.length)] };
      const values = names.map((name) => map.values[name]![node]);
      if (!values.every(Number.isNaN)) yield [...axes.map((axis) => point[axis]), ...values];
    }
  }
  return writeCsv(rows());
}

export const writeCutCsv = ({ distance, x, y, values }: Cut): string =>
  writeCsvColumns([
    { title: "distance (µm)", values: distance },
    { title: "x (µm)", values: x },
    { title: "y (µm)", values: y },
    ...Object.entries(values).map(([name, column]) => ({
      title: titleOf(name as QuantityName),
      values: column,
    })),
  ]);
