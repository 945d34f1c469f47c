import { expect, it } from "vitest";
import { cutAlong } from "../device/physics/fields.ts";
import { writeCutCsv, writeFieldCsv } from "./field-csv.ts";
import { writeVtk } from "./vtk.ts";

const map = {
  x: Float64Array.of(0, 2),
  y: Float64Array.of(0, 1),
  window: { left: 0, right: 2, bottom: 0, top: 1 },
  values: { potential: Float64Array.of(1, 2, 3, 4), electrons: Float64Array.of(10, 20, NaN, NaN) },
};

it("writes a row for each node, with x changing fastest", () => {
  expect(writeFieldCsv(map)).toBe(
    "x (µm),y (µm),potential (V),electrons (cm⁻³)\n0,0,1,10\n2,0,2,20\n0,1,3,\n2,1,4,\n",
  );
});

it("writes a cut", () => {
  expect(
    writeCutCsv(cutAlong(map, { x: 1, y: 0.5 }, { x: 1, y: 2 }))
      .split("\n")
      .slice(1, 4),
  ).toEqual(["0,1,0.5,2.5,", "0.5,1,1,3.5,", "1.5,1,2,,"]);
});

it("writes VTK with a one-line title, and a mask in place of NaN", () => {
  const text = writeVtk(map, "a\nb");
  expect(text).toMatch(
    /^# vtk DataFile Version 3.0\na_b .*\nASCII\nDATASET RECTILINEAR_GRID\nDIMENSIONS 2 2 1\n/,
  );
  expect(text).toContain("SCALARS electrons_per_cm3 double 1\nLOOKUP_TABLE default\n10 20 0 0\n");
  expect(text).toContain("SCALARS semiconductor double 1\nLOOKUP_TABLE default\n1 1 0 0\n");
});
