import { expect, it } from "vitest";
import { runAnalysis } from "../../../analyses/run.ts";
import { emptyDesign } from "../../../design/empty.ts";
import { edgesWithin } from "../../plot/section-map.ts";
import { fieldFigure } from "./field-figure.ts";

const solve = (shape) =>
  runAnalysis({
    ...emptyDesign(),
    cross_sections: { s: { background: "SiO2", shapes: [{ name: "core", material: "Si", ...shape }] } },
    analyses: { modes: { type: "modes", polarization: "te" } },
  });

it("maps a flow of power that adds up to 1 W, centred on the core", async () => {
  const result = await solve({ type: "rectangle", x: 2, y: -1, width: 0.5, height: 0.22 });
  const [{ x, y, z }] = fieldFigure(result, { mode: 0, quantity: "flux", part: "re" }, false).data;
  const sum = (weight) =>
    z.flatMap((row, j) => row.map((value, i) => value * weight(x[i], y[j]))).reduce((a, b) => a + b);
  const total = sum(() => 1);
  expect(Math.abs(total * (x[1] - x[0]) * (y[1] - y[0]) - 1)).toBeLessThan(0.02);
  expect(sum((across) => across) / total).toBeCloseTo(2, 3);
  expect(sum((_, up) => up) / total).toBeCloseTo(-0.89, 3);
});

it.each(["x", "y"])("draws a slab across %s as a curve that peaks in its middle", async (axis) => {
  const result = await solve({ type: "layer", axis, from: 1, to: 1.22 });
  const { data, layout } = fieldFigure(result, { mode: 0, quantity: "intensity", part: "re" }, false);
  const [{ x, y }] = data;
  expect(Math.abs(x[y.indexOf(Math.max(...y))] - 1.11)).toBeLessThan(x[1] - x[0]);
  expect(layout.shapes.map(({ x0 }) => x0)).toEqual([1, 1.22]);
});

it("cuts outlines off at the edge of the map", () => {
  const film = [
    [-5, 0],
    [5, 0],
    [5, 1],
    [-5, 1],
  ].map(([x, y]) => ({ x, y }));
  const edges = edgesWithin(film, { left: -1, right: 1, bottom: -1, top: 1 });
  expect(edges).toEqual([
    [
      { x: expect.closeTo(-1, 4), y: 0 },
      { x: expect.closeTo(1, 4), y: 0 },
    ],
  ]);
});
