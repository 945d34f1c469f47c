import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mergedArea } from "./area.ts";
import { combine, envelope, merge, offset, simplePieces } from "./boolean.ts";
import { CellBuilder } from "./builder.ts";
import { flattenLayer } from "./flatten.ts";
import { layerSummaries, libraryOf } from "./hierarchy.ts";
import { centreLine, pathOutline } from "./path-outline.ts";
import { Path } from "./path.ts";
import { areaOf, boxOf, outlinesOf, polygonCount, polygonsOf, rectangle, signedArea } from "./polygons.ts";
import { boxesMeet } from "./transform.ts";

const box = (left, bottom, right, top) => rectangle({ left, bottom, right, top });
const path = (start) => new Path({ width: 0.5, ...start });
const close = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

describe("booleans", () => {
  const [a, b] = [polygonsOf([box(0, 0, 2, 2)]), polygonsOf([box(1, 1, 4, 3)])];

  it("combine, grow and wrap", () => {
    const areas = ["union", "intersection", "difference", "xor"].map((operation) =>
      areaOf(combine(operation, a, b)),
    );
    expect(areas).toEqual([9, 1, 3, 8]);
    expect([0.5, -0.5, -1.5].map((distance) => areaOf(offset(a, distance)))).toEqual([9, 1, 0]);
    expect(areaOf(offset(a, 1, "round"))).toBeCloseTo(12 + Math.PI, 2);
    expect([areaOf(envelope(combine("union", a, b))), areaOf(envelope(b, 1, true))]).toEqual([10.5, 20]);
  });

  it("cut a region with holes into plain polygons", () => {
    const holes = polygonsOf([1, 3, 5].flatMap((x) => [box(x, 1, x + 1, 2), box(x, 3, x + 1, 4)]));
    const pieces = simplePieces(combine("difference", polygonsOf([box(0, 0, 7, 5)]), holes));
    expect(pieces.every((piece) => signedArea(piece) > 0)).toBe(true);
    expect([areaOf(polygonsOf(pieces)), areaOf(merge(polygonsOf(pieces)))]).toEqual([29, 29]);
  });
});

describe("paths", () => {
  it.each([90, -90, 30, 180, -145])(
    "an Euler bend of %d° ends where the arc does, with no jump in curvature",
    (angle) => {
      const { x, y } = path().arc(5, angle).end;
      for (const fraction of [0.3, 1]) {
        const bend = path().euler(5, angle, fraction);
        const { at } = bend.sections[0];
        expect([bend.end.x, bend.end.y, at(0).curvature, at(1).curvature]).toEqual(close([x, y, 0, 0]));
        for (const t of [0.1, 0.4, 0.5, 0.8]) {
          const [before, here, after] = [at(t - 1e-6), at(t), at(t + 1e-6)];
          const [dx, dy, turn] = [
            after.x - before.x,
            after.y - before.y,
            ((after.angle - before.angle) * Math.PI) / 180,
          ];
          const measured = [
            Math.hypot(dx, dy) / 2e-6,
            (Math.atan2(dy, dx) * 180) / Math.PI,
            turn / Math.hypot(dx, dy),
          ];
          expect(measured).toEqual(close([here.speed, here.angle, here.curvature], 5));
        }
      }
    },
  );

  it("has the length of its centre line", () => {
    expect(path({ offset: 1 }).arc(5, 90).length()).toBeCloseTo(2 * Math.PI, 10);
    expect(path().straight(3, { offset: 4 }).length()).toBe(5);
    expect(path({ offset: 1 }).segment([5, 0]).segment([5, 5]).length()).toBeCloseTo(8, 12);
    // The Fresnel integrals give a quarter turn a least radius of 1/1.870096 of its reach.
    expect(path().euler(1.870096, 90).length()).toBeCloseTo(Math.PI, 5);
    expect(path().sBend(2, 0.4, "arcs").length()).toBeCloseTo(2 * 2.6 * Math.asin(1 / 2.6), 10);
    expect(
      path()
        .curve((t) => [t, t * t])
        .length(),
    ).toBeCloseTo(Math.sqrt(5) / 2 + Math.asinh(2) / 4, 9);
  });

  it.each(["cosine", "arcs", "sine"])("covers its width times its length, with a %s S bend", (shape) => {
    const guide = path({ x: 1, y: 2, angle: 20 })
      .straight(2)
      .arc(4, -70)
      .sBend(6, -2, shape)
      .euler(3, 120, 0.5)
      .segment([30, 20]);
    expect(areaOf(merge(polygonsOf([pathOutline(guide)]))) / (0.5 * guide.length())).toBeCloseTo(1, 3);
    expect(centreLine(guide).slice(-2)).toEqual(close([30, 20]));
  });

  it("follows a width that varies, however regularly", () => {
    const ribbed = path().straight(10, { width: (t) => 0.5 + 0.1 * Math.sin(16 * Math.PI * t) ** 2 });
    expect(signedArea(pathOutline(ribbed))).toBeCloseTo(5.5, 6);
  });

  it("keeps its heading after a curve that nearly levels out, and turns with one that does not", () => {
    expect(path().curve((t) => [16 * t, 2 * Math.tanh(6 * t - 3)]).end.angle).toBe(0);
    expect(path().curve((t) => [t, (t * t) / 2]).end.angle).toBeCloseTo(45, 8);
  });
});

describe("hierarchy", () => {
  const leaf = new CellBuilder("leaf")
    .polygon("1/0", [0, 0, 0, 1, 3, 0])
    .polygon("1/0", box(0, 0, 1, 2))
    .build();
  const step = fc
    .tuple(fc.integer({ min: -8, max: 8 }), fc.integer({ min: -8, max: 8 }))
    .map(([x, y]) => [x / 2, y / 2]);
  const count = fc.integer({ min: 1, max: 7 });
  const placement = fc.record({
    x: fc.integer({ min: -9, max: 9 }),
    rotation: fc.constantFrom(0, 90, 180, 30),
    mirror: fc.boolean(),
    magnification: fc.constantFrom(1, 0.5),
    array: fc.record({ columns: count, rows: count, columnStep: step, rowStep: step }),
  });

  it("gives the boxes, areas and windows that flattening does", () => {
    const property = fc.property(placement, placement, step, (first, second, [x, y]) => {
      const middle = new CellBuilder("middle").place(leaf, first).build();
      const top = new CellBuilder("top")
        .place(middle, { ...second, array: undefined })
        .place(leaf, { ...second, y: 40 })
        .build();
      const flat = flattenLayer(top, "1/*");
      const { shapes, box: bounds } = layerSummaries(top).get("1/0");
      expect([shapes, ...Object.values(bounds)]).toEqual(
        close([polygonCount(flat), ...Object.values(boxOf(flat.points))]),
      );
      expect(mergedArea(top, "1/0") / areaOf(merge(flat))).toBeCloseTo(1, 4);
      const window = { left: x, bottom: y, right: x + 2, top: y + 3 };
      const inside = (polygons) => areaOf(combine("intersection", polygons, polygonsOf([rectangle(window)])));
      expect(inside(flattenLayer(top, "1/0", window))).toBeCloseTo(inside(flat), 6);
    });
    fc.assert(property, { seed: 8, numRuns: 60 });
  });

  it("looks into a huge array, and measures it under a bar, without flattening it", () => {
    const dot = new CellBuilder("dot").polygon("1/0", box(0, 0, 1, 1)).build();
    const array = { columns: 30_000, rows: 30_000, columnStep: [2, 0], rowStep: [0, 2] };
    const top = new CellBuilder("top")
      .place(dot, { array })
      .polygon("1/0", box(0, 0, 100, 2))
      .build();
    const window = { left: 5000.5, bottom: 7000.5, right: 5004.5, top: 7002.5 };
    const seen = outlinesOf(flattenLayer(top, "1/0", window));
    expect(seen.filter((outline) => boxesMeet(boxOf(outline), window))).toHaveLength(6);
    expect(mergedArea(top, "1/0")).toBeCloseTo(9e8 + 150, 3);
    expect(() => flattenLayer(top, "1/0")).toThrow("more than 20,000,000 corners");
  });

  it("measures a crowd of overlapping paths as counting squares does", () => {
    const places = fc.sample(fc.tuple(fc.nat(), fc.nat()), { seed: 8, numRuns: 3000, unbiased: true });
    const [crowd, squares] = [new CellBuilder("crowd"), new Set()];
    for (const [x, y] of places.map((pair) => pair.map((value) => value % 500))) {
      const points = [x, y, x + 20, y, x + 20, y + 15].map((value) => value / 10);
      crowd.wire("1/0", { points, width: 0.2, extensions: [0, 0], round: false });
      for (const side of [-1, 0]) {
        for (let i = 0; i <= 20; i++) squares.add(`${x + i} ${y + side}`);
        for (let j = 0; j < 15; j++) squares.add(`${x + 20 + side} ${y + j}`);
      }
    }
    expect(mergedArea(crowd.build(), "1/0")).toBeCloseTo(squares.size / 100, 7);
  });

  it("gives cells of one name their own", () => {
    const [a, b] = [1, 2].map((size) => new CellBuilder("part").polygon("1/0", box(0, 0, size, 1)).build());
    const { cells } = libraryOf([new CellBuilder("part").place(a).place(b).build()], 0.001);
    expect([...cells.keys()]).toEqual(["part$1", "part$2", "part"]);
  });
});
