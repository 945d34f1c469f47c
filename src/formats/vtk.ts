import { type FieldMap, QUANTITIES, type QuantityName, quantitiesOf } from "../device/physics/fields.ts";

const ASCII: Readonly<Record<string, string>> = { µ: "u", "/": "_per_", "²": "2", "³": "3" };

/** Such as "field_V_per_um": the format has no place for a unit, and allows no space in a name. */
function nameOf(name: QuantityName): string {
  const unit = QUANTITIES[name].unit.replace("cm⁻³", "per_cm3").replace(/[µ/²³]/g, (sign) => ASCII[sign]);
  return `${name}_${unit}`;
}

function linesOf(values: Float64Array): string {
  return Array.from(values, (value, i) => `${Number.isFinite(value) ? value : 0}${i % 6 === 5 ? "\n" : " "}`)
    .join("")
    .trimEnd();
}

/**
 * A rectilinear grid in VTK's legacy text format, with lengths in µm. Not every reader takes NaN, so a quantity
 * is 0 where it has no value, and the array "semiconductor" is 1 where carriers and bands have one.
 */
export function writeVtk(map: FieldMap, title: string): string {
  const arrays = quantitiesOf(map).map((name): [string, Float64Array] => [nameOf(name), map.values[name]!]);
  const { electrons } = map.values;
  if (electrons) arrays.push(["semiconductor", electrons.map((value) => Number(!Number.isNaN(value)))]);
  const axes = Object.entries({ X: map.x, Y: map.y, Z: Float64Array.of(0) });
  return [
    "# vtk DataFile Version 3.0",
    `${title.replace(/[^ -~]/g, "_").slice(0, 200)} (lengths in um)`,
    "ASCII",
    "DATASET RECTILINEAR_GRID",
    `DIMENSIONS ${map.x.length} ${map.y.length} 1`,
    ...axes.flatMap(([axis, values]) => [`${axis}_COORDINATES ${values.length} double`, linesOf(values)]),
    `POINT_DATA ${map.x.length * map.y.length}`,
    ...arrays.flatMap(([name, values]) => [
      `SCALARS ${name} double 1`,
      "LOOKUP_TABLE default",
      linesOf(values),
    ]),
    "",
  ].join("\n");
}
