import { produce } from "immer";
import { expect, test } from "vitest";
import { parseDesign } from "../../../analyses/run.ts";
import { combine, merge } from "../../../layout/boolean.ts";
import { flattenLayer } from "../../../layout/flatten.ts";
import { outlinesOf, polygonsOf, signedArea } from "../../../layout/polygons.ts";
import { resolveLayout } from "../../../layout/resolve.ts";
import { turnItems } from "./turning.ts";

const layer = "2/0";
const sections = [
  { type: "segment", to: [12, "w + 1"] },
  { type: "arc", radius: 3, angle: "10 * w" },
  { type: "s_bend", length: 6, shift: 1, offset: "0.2 * t" },
  { type: "curve", x: "4 * t", y: "t^2" },
];
const shapes = [
  { type: "rectangle", layer, from: [0, 0], to: ["w", "2 * w - 7"] },
  { type: "circle", layer, x: -3, radius: 1 },
  { type: "path", layer, width: 0.5, x: 8, y: 1, sections },
];
const references = [{ cell: "y_splitter", origin: [0, -9] }];
const design = parseDesign({
  version: 1,
  parameters: { w: 4 },
  layout_cells: { cell: { type: "drawn", shapes, references } },
});
const keys = ["shape:0", "shape:1", "shape:2", "reference:0"];
const turned = (...turns) =>
  produce(design, (draft) => turns.forEach((by) => turnItems(draft.layout_cells.cell, keys, by, [2, 3])));
const maskOf = (one) => merge(flattenLayer(resolveLayout(one, "cell").cell, layer));

test.each([
  [90, (x, y) => [5 - y, x + 1]],
  [-90, (x, y) => [y - 1, 5 - x]],
  ["across", (x, y) => [4 - x, y]],
  ["mirror", (x, y) => [x, 6 - y]],
])("a selection turned by %s draws its old mask, moved as one", (by, move) => {
  const moved = outlinesOf(maskOf(design)).map((outline) =>
    [...outline].flatMap((x, i) => (i % 2 ? [] : move(x, outline[i + 1]))),
  );
  const difference = combine("xor", merge(polygonsOf(moved)), maskOf(turned(by)));
  expect(outlinesOf(difference).reduce((sum, outline) => sum + signedArea(outline), 0)).toBeLessThan(0.01);
});

test("a full turn gives the expressions back", () => {
  for (const { layout_cells } of [turned(90, 90, 90, 90), turned("mirror", "mirror")]) {
    expect(layout_cells.cell.shapes).toMatchObject(shapes);
  }
});
