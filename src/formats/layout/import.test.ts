import { expect, test } from "vitest";
import { emptyDesign } from "../../design/empty.ts";
import { CellBuilder } from "../../layout/builder.ts";
import { libraryOf } from "../../layout/hierarchy.ts";
import { rectangle } from "../../layout/polygons.ts";
import { resolveLayout } from "../../layout/resolve.ts";
import { importLayout } from "./import.ts";

function imported(layer, boxes, core) {
  const builder = new CellBuilder("top");
  for (const [left, bottom, right, top] of boxes)
    builder.polygon(layer, rectangle({ left, bottom, right, top }));
  const { design, name } = importLayout(
    emptyDesign(),
    { library: libraryOf([builder.build()], 0.001) },
    "a.gds",
    undefined,
    core,
  );
  const { cell, technology } = resolveLayout(design, name);
  return { ports: cell.ports.map(({ x, y, angle, width }) => [x, y, angle, width]), ...technology };
}

/** A body, with guides of three widths on three sides. */
const TEE = [
  [0, -2, 10, 2],
  [-5, -0.4, 0, 0.4],
  [10, 0.5, 15, 1.6],
  [4, 2, 4.5, 8],
];

test.each(["2/0", "4/0", "5/0", "37/4"])(
  "a file with only layer %s is silicon, with a port at each guide's end",
  (layer) => {
    const { ports, extrusions } = imported(layer, TEE);
    expect(extrusions[0]).toMatchObject({ layers: [layer], material: "Si", top: 0.22 });
    expect(ports).toEqual([
      [-5, 0, 180, 0.8],
      [4.25, 8, 90, 0.5],
      [15, 1.05, 0, 1.1],
    ]);
  },
);

test("the guides are of the material that is chosen, or as the technology has them", () => {
  const nitride = { layers: ["4/0"], material: "Si3N4", thickness: 0.4 };
  expect(imported("4/0", TEE, nitride).extrusions).toMatchObject([{ material: "Si3N4", top: 0.4 }]);
  expect(imported("4/0", TEE, null).extrusions.at(-1)).toMatchObject({ layers: ["4/0"], material: "air" });
});

test("neither the teeth of a grating nor the sides of a guide are ports", () => {
  const teeth = Array.from({ length: 20 }, (_, i) => [10 + 0.6 * i, -5, 10.3 + 0.6 * i, 5]);
  expect(imported("1/0", [[0, -0.25, 9, 0.25], ...teeth]).ports).toEqual([[0, 0, 180, 0.5]]);
  expect(imported("1/0", [[0, -0.25, 3, 0.25]]).ports).toHaveLength(2);
});
