import { describe, expect, test } from "vitest";
import { CellBuilder } from "../../../../layout/builder.ts";
import { flattenLayer } from "../../../../layout/flatten.ts";
import type { Cell } from "../../../../layout/model.ts";
import { outlinesOf, polygonsOf, rectangle, signedArea } from "../../../../layout/polygons.ts";
import { resolveTechnology } from "../../../../layout/technology.ts";
import { apply } from "../../../../layout/transform.ts";
import { nearestEdge, slicesWithin } from "./probe.ts";
import { onScreen, screenMatrix } from "./screen.ts";
import { traceLayer } from "./trace.ts";

const SIDE = 300;
const WINDOW = { left: 0, bottom: 0, right: SIDE, top: SIDE };
const box = (left: number, bottom: number, width: number, height = width) =>
  rectangle({ left, bottom, right: left + width, top: bottom + height });
const square = new CellBuilder("square").polygon("2/0", box(0, 0, 1)).build();

const arrayOf = (cell: Cell, count: number, pitch: number, rotation = 0) => {
  const array = { columns: count, rows: count, columnStep: [pitch, 0], rowStep: [0, pitch] } as const;
  return new CellBuilder("top")
    .place(new CellBuilder("array").place(cell, { array }).build(), { rotation })
    .build();
};

function trace(cell: Cell, scale: number, x: number, y: number) {
  const matrix = screenMatrix({ centre: { x, y }, scale, width: SIDE, height: SIDE });
  const [blocks, polygons] = [[] as number[][], [] as (readonly number[])[]];
  const isWhole = traceLayer(cell, "2/0", matrix, WINDOW, {
    block: (...sides) => void blocks.push(sides),
    polygon: (points) => void polygons.push(points),
  });
  return { blocks, polygons, isWhole, matrix };
}

describe("tracing a layer", () => {
  test("gives just the copies of a billion that are in view, where they belong", () => {
    const { polygons, blocks } = trace(arrayOf(square, 32_767, 2), 30, 40_000.5, 20_000.5);
    expect([polygons.length, blocks.length]).toEqual([25, 0]);
    for (const points of polygons) expect(Math.abs(signedArea(points))).toBeCloseTo(900, 5);
    expect(polygons.some(([x, y]) => x === 135 && y === 165)).toBe(true);
  });

  test("joins them into one block from afar", () => {
    const { blocks } = trace(arrayOf(square, 32_767, 2), 200 / 65_533, 32_766.5, 32_766.5);
    expect(blocks.map((sides) => sides.map(Math.round))).toEqual([[50, 50, 250, 250]]);
  });

  test.each([0, 30])("does work in proportion to the pixels at every zoom, turned by %d°", (rotation) => {
    const nested = arrayOf(arrayOf(square, 1000, 2), 1000, 2500, rotation);
    for (let scale = 1e-4; scale < 100; scale *= 3) {
      const { blocks, polygons, isWhole } = trace(nested, scale, 100, 1000);
      expect(isWhole).toBe(true);
      expect(blocks.length + polygons.length).toBeGreaterThan(0);
      expect(blocks.length + polygons.length).toBeLessThan(5 * SIDE * SIDE);
    }
  });

  test("puts a repeated cell's shapes where flattening does, when turned and mirrored", () => {
    const motif = new CellBuilder("motif").polygon("2/0", [0, 0, 9, 0, 0, 6]);
    for (let i = 0; i < 10; i++) motif.polygon("2/0", box(2 * i, 8 + (i % 3), 0.4));
    const [cell, top] = [motif.build(), new CellBuilder("top")];
    for (let i = 0; i < 12; i++)
      top.place(cell, { x: 35 * (i % 4), y: 35 * Math.floor(i / 4), rotation: 30 * (i % 2), mirror: i > 7 });
    const whole = top.build();
    const { blocks, polygons, matrix } = trace(whole, 2, 60, 35);
    const flat = outlinesOf(flattenLayer(whole, "2/0"));
    expect([polygons.length, blocks.length >= 120]).toEqual([12, true]);
    for (const outline of flat) {
      const [x, y] = apply(matrix, outline[0], outline[1]);
      const isCorner = (points: readonly number[]) =>
        points.some((value, i) => i % 2 === 0 && Math.hypot(value - x, points[i + 1] - y) < 1e-9);
      const isNear = ([left, low, right, high]: number[]) =>
        x > left - 1 && x < right + 1 && y > low - 1 && y < high + 1;
      expect(outline.length === 6 ? polygons.some(isCorner) : blocks.some(isNear)).toBe(true);
    }
  });

  test("gives up, and says so, on a billion large shapes that overlap", () => {
    const heap = arrayOf(
      arrayOf(new CellBuilder("large").polygon("2/0", box(0, 0, 400)).build(), 200, 1),
      200,
      1,
    );
    const sink = { block: () => undefined, polygon: () => undefined };
    expect(traceLayer(heap, "2/0", [1, 0, 0, 1, -300, -300], WINDOW, sink)).toBe(false);
  });

  test("keeps a slanted edge in place when its ends are far off the screen", () => {
    const points = onScreen(polygonsOf([[-1e4, -1e4, 1e4, -1e4, 1e4, 1e4]]), 0, [1e5, 0, 0, 1e5, 0, 0]);
    expect(Math.max(...points.map(Math.abs))).toBeCloseTo(1e5, 3);
    expect(signedArea(points) / 2e10).toBeCloseTo(1, 9);
  });
});

describe("probing", () => {
  const technology = resolveTechnology({ parameters: {} });

  test("the ruler takes a corner before an edge, and nothing on a hidden layer", () => {
    const layout = { cell: square, technology };
    expect(nearestEdge(layout, [0.5, 1.04], 0.1, [])).toEqual([0.5, 1]);
    expect(nearestEdge(layout, [0.95, 1.01], 0.1, [])).toEqual([1, 1]);
    expect(nearestEdge(layout, [0.5, 0.5], 0.1, [])).toBeUndefined();
    expect(nearestEdge(layout, [1, 1], 0.1, ["2/0"])).toBeUndefined();
  });

  test("a huge array is sliced close up, and refused from afar", () => {
    const layout = { cell: arrayOf(square, 30_000, 2), technology };
    const [core] = slicesWithin(layout, { left: 99.5, bottom: 99.5, right: 103.5, top: 103.5 }, 0.1);
    expect([core.material, outlinesOf(core.region!).length]).toEqual(["Si", 4]);
    expect(() => slicesWithin(layout, layout.cell.box!, 0.1)).toThrow(/zoom in/);
  });
});
