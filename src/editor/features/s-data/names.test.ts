import { expect, it } from "vitest";
import { dataNameFor } from "./names.ts";

const ring = (gap, radius) => `te_dc_halfring_straight_gap=${gap}nm_radius=${radius}um_width=500nm.dat`;

it("leads with the words that tell a file from its likes", () => {
  const files = [ring(100, 3), ring(100, 10), "y_branch.s3p"];
  expect(files.map((file) => dataNameFor(file, files))).toEqual([
    "radius=3um te_dc_halfring_straight_gap=100nm_width=500nm",
    "radius=10um te_dc_halfring_straight_gap=100nm_width=500nm",
    "y_branch",
  ]);
  expect(dataNameFor(ring(80, 3), files)).toBe("gap=80nm radius=3um te_dc_halfring_straight_width=500nm");
  expect(
    dataNameFor("Ybranch_Thickness =220 width=480.sparam", ["Ybranch_Thickness =220 width=500.sparam"]),
  ).toBe("width=480 Ybranch_Thickness =220");
});

it("leaves a name that has no like, or that differs early", () => {
  expect(dataNameFor(ring(100, 3), [ring(100, 3)])).toBe(ring(100, 3).slice(0, -4));
  expect(dataNameFor("dc_gap=200nm.dat", ["dc_gap=300nm.dat"])).toBe("dc_gap=200nm");
});
