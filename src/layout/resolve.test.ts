import { describe, expect, it } from "vitest";
import { crossSectionSchema } from "../design/device-schema.ts";
import { readDesign } from "../design/read.ts";
import { resolveSection } from "../device/section.ts";
import { merge } from "./boolean.ts";
import { PARAMETRIC_CELLS } from "./cells/index.ts";
import { cutSection, cutSolids, portSection } from "./cut.ts";
import { flattenLayer } from "./flatten.ts";
import { areaOf, boxOf, polygonCount, signedArea } from "./polygons.ts";
import { detectPorts } from "./ports.ts";
import { resolveLayout } from "./resolve.ts";
import { extrude, sliceAt } from "./solids.ts";

function layoutOf(cell, fields = {}) {
  const { design, problems } = readDesign({
    version: 1,
    ...fields,
    layout_cells: { ...fields.layout_cells, main: cell },
  });
  expect(problems).toEqual([]);
  return resolveLayout(design, "main");
}
const parametric = (cell, settings, fields) => layoutOf({ type: "parametric", cell, settings }, fields);
const drawn = (shapes, rest, fields) => layoutOf({ type: "drawn", shapes, ...rest }, fields);
const area = ({ cell }, layer = "2/0") => areaOf(merge(flattenLayer(cell, layer)));
const places = (ports) =>
  ports.map(({ x, y, angle }) => [x, y, angle].map((value) => Number(value.toFixed(6)) + 0));
const sloping = (angle) => ({ technology: { base: "basic", parameters: { sidewall_angle: angle } } });

describe("parametric cells", () => {
  it.each([...PARAMETRIC_CELLS.keys()])("%s has its ports at the ends of its guides", (name) => {
    const { cell, technology } = parametric(name, name === "taper" ? { end_width: 0.5 } : {});
    const found = places(detectPorts(cell, technology.portSpecs.get("Strip")));
    expect(found).toEqual(expect.arrayContaining(places(cell.ports)));
    expect(cell.ports.map((port) => port.name)).toEqual(cell.ports.map((_, i) => `P${i}`));
    if (name !== "grating") expect(found).toHaveLength(cell.ports.length);
  });

  it("have the areas of their figures", () => {
    expect(area(parametric("taper", { length: "8000 nm", end_width: 2 }))).toBe(10);
    expect(area(parametric("straight", { port_spec: "Rib", width: 1 }), "3/0")).toBe(30);
    const ring = parametric("ring", { radius: 10, coupling_length: 3, buses: 2, bus_length: 30 });
    expect(area(ring) / (0.5 * (20 * Math.PI + 6 + 60))).toBeCloseTo(1, 4);
    expect(places(ring.cell.ports)[2]).toEqual([0, 21.4, 180]);
    expect(area(parametric("mmi"))).toBe(5.5 * 2.5 + 3 * 7.5);
  });

  it("y_splitter has the published outline", () => {
    const splitter = parametric("y_splitter");
    const body = (2 / 12) * (0.25 + 0.5 + 0.6 + 0.7 + 0.9 + 1.26 + 4 * 1.4 + 1.31 + 1.2 + 0.6);
    expect(area(splitter)).toBeCloseTo(body + 2 * 0.5 * 5.2 * Math.asin(1 / 2.6), 3);
    expect(places(splitter.cell.ports)).toEqual([
      [0, 0, 180],
      [4, -0.75, 0],
      [4, 0.75, 0],
    ]);
  });

  it("stay small where a cladding is wider than its bend", () => {
    const { cell } = parametric("y_splitter", { arm_length: 1.2, arm_shift: 0.41 });
    expect(cell.layers.get("1/0").polygons.points.length).toBeLessThan(5000);
  });

  it("are smooth enough to differentiate by small steps", () => {
    const at = (gap) => areaOf(sliceAt(extrude(parametric("coupler", { gap }, sloping(10))), 0.1)[0].region);
    const slopes = [1e-2, 1e-4].map((step) => (at(0.2 + step) - at(0.2 - step)) / (2 * step));
    expect(slopes[1] / slopes[0]).toBeCloseTo(1, 2);
  });
});

describe("drawn cells", () => {
  const pad = {
    type: "drawn",
    parameters: { side: 1 },
    shapes: [{ type: "rectangle", layer: "METAL", from: [0, 0], to: ["side", "w"] }],
  };

  it("pass settings to their parts, and take ports from them", () => {
    const references = [
      { cell: "pad", settings: { side: "2 * w" }, columns: 3, rows: "w", spacing: [10, 10] },
      { name: "turn", cell: "bend", origin: [1, 2], rotation: 90, x_reflection: true },
    ];
    const layout = drawn(
      [],
      { references, ports: { out: "turn,P1" } },
      { parameters: { w: 2 }, layout_cells: { pad } },
    );
    expect(area(layout, "5/0")).toBe(48);
    expect(places(layout.cell.ports)).toEqual([[6, 7, 0]]);
  });

  it("combine shapes and layers", () => {
    const layout = drawn([
      { type: "circle", layer: "WG_CORE", radius: 3, inner_radius: 2 },
      { type: "envelope", name: "frame", of: ["WG_CORE"], distance: 1, box: true },
      { type: "offset", name: "near", of: ["2/*"], distance: 0.5 },
      { type: "boolean", layer: "TRENCH", operation: "difference", of: ["frame"], with: ["near"] },
    ]);
    expect(area(layout)).toBeCloseTo(5 * Math.PI, 2);
    expect(area(layout, "4/0")).toBeCloseTo(64 - Math.PI * (3.5 ** 2 - 1.5 ** 2), 2);
  });

  const guide = (section) => [{ type: "path", port_spec: "Strip", sections: [section] }];
  it.each([
    [() => parametric("bend", { radius: 0.1 }), 'Cell "main": radius must be more than half the width.'],
    [() => parametric("straight", { lenght: 1 }), 'no setting "lenght". Did you mean "length"?'],
    [() => parametric("grating", { teeth: 3, gaps: [0.3] }), "gaps has 1 entries for 3 teeth"],
    [() => parametric("straight", { length: "2 V" }), 'Cell "main", length: expected a value in µm'],
    [
      () => drawn([{ type: "circle", layer: "WG_COR", radius: 1 }]),
      'shape 1: the technology has no layer "WG_COR". Did',
    ],
    [
      () => drawn(guide({ type: "straight", length: 1, width: "0.5 - t" })),
      "section 1, at t = 1: width is -0.5 µm",
    ],
    [() => drawn(guide({ type: "curve", x: "t", y: "1 / t" })), "at t = 0, y:"],
    [() => drawn([], { references: [{ cell: "main" }] }), "contains itself: main → main"],
    [
      () => drawn([], { references: [{ cell: "rng" }] }),
      'reference 1: there is no cell "rng". Did you mean "ring"?',
    ],
    [
      () => drawn([], { extrusions: [{ material: "Si", bottom: 1, top: 0 }] }),
      "extrusion 1: top is 0 µm, and must be at least 1",
    ],
    [() => layoutOf({ type: "imported", file: "chip" }), 'no layout file "chip"'],
  ])("name a fault and its place: %#", (resolve, message) => expect(resolve).toThrow(message));
});

describe("solids", () => {
  it.each([
    ["bottom", 0],
    ["middle", 0.5],
    ["top", 1],
  ])("have their mask's size at the %s", (reference, z) => {
    const extrusions = [
      { layers: ["7/0"], material: "Si", bottom: 0, top: 1, sidewall_angle: 45, dilation: 0.25, reference },
    ];
    const solids = extrude(
      drawn([{ type: "rectangle", layer: "7", from: [0, 0], to: [4, 4] }], { extrusions }),
    );
    for (const height of [0, 0.3, 1])
      expect(areaOf(sliceAt(solids, height)[0].region)).toBeCloseTo((4.5 + 2 * (z - height)) ** 2, 6);
    expect(sliceAt(solids, 1.1)).toEqual([]);
  });

  it("do not part where guides abut, and run on past their ports", () => {
    const references = [0, 1].map((i) => ({
      name: `s${i}`,
      cell: "straight",
      rotation: 37,
      origin: [`${10 * i} * cos(37 deg)`, `${10 * i} * sin(37 deg)`],
    }));
    const layout = drawn([], { references, ports: { a: "s0,P0", b: "s1,P1" } }, sloping(-20));
    const [{ region }] = sliceAt(extrude(layout, { extendPorts: 2 }), 0);
    const inset = 2 * 0.22 * Math.tan(Math.PI / 9);
    expect([polygonCount(region), areaOf(region)]).toEqual([
      1,
      expect.closeTo((24 - inset) * (0.5 - inset), 5),
    ]);
  });

  it("keep a bend's wall round as they grow", () => {
    const bend = parametric("bend", { radius: 0.9, width: 0.45 }, sloping(20));
    const { points } = sliceAt(extrude(bend, { extendPorts: 1 }), 0)[0].region;
    const half = 0.225 + 0.22 * Math.tan(Math.PI / 9);
    const corners = Array.from({ length: points.length / 2 }, (_, i) => [
      points[2 * i],
      0.9 - points[2 * i + 1],
    ]);
    const round = corners.filter(([x, y]) => x > -0.5 && y > -0.5);
    expect(round.length).toBeGreaterThan(50);
    for (const [x, y] of round) expect(Math.abs(Math.abs(Math.hypot(x, y) - 0.9) - half)).toBeLessThan(1e-3);
  });

  it("take the design's parameters before the base's defaults", () => {
    const { technology } = parametric("straight", {}, { parameters: { core_thickness: "300 nm" } });
    expect(technology.extrusions[0].top).toBe(0.3);
  });
});

describe("cuts", () => {
  it("give the mode solver a rib", () => {
    const layout = parametric("straight", { port_spec: "Rib" }, sloping(8));
    const section = portSection(layout, layout.cell.ports[0]);
    expect(section.shapes).toEqual([
      {
        name: "core",
        material: "Si",
        type: "trapezoid",
        x: 0,
        y: 0,
        width: 0.4,
        height: 0.22,
        sidewall_angle: 8,
      },
      { name: "slab", material: "Si", type: "layer", from: 0, to: 0.07 },
    ]);
  });

  it("follow walls that join part of the way down", () => {
    const layout = parametric("coupler", { gap: 0.1 }, sloping(30));
    const pieces = cutSolids(layout, [15, -2], [15, 2]);
    const slope = Math.tan(Math.PI / 6);
    const expected = (1.1 + 0.22 * slope) * 0.22 - 0.05 ** 2 / slope;
    expect(pieces.reduce((sum, { points }) => sum + signedArea(points.flat()), 0)).toBeCloseTo(expected, 4);
    const section = crossSectionSchema.parse(cutSection(layout, [15, -2], [15, 2]));
    expect(
      resolveSection({ parameters: {}, cross_sections: { section } }, "section").shapes.length,
    ).toBeLessThan(8);
  });

  it("show a grating from the side, and a guide aslant", () => {
    const technology = { base: "basic", parameters: { slab_thickness: 0.15 } };
    const pieces = cutSolids(parametric("grating", { period: 0.63 }, { technology }), [-1, 0], [25, 0], {
      extendPorts: 2,
    });
    const boxes = pieces.map(({ points }) =>
      Object.values(boxOf(points.flat())).map((value) => Number(value.toFixed(6))),
    );
    expect([boxes.length, boxes[0], boxes[1], boxes[26]]).toEqual([
      27,
      [0, 0, 6, 0.22],
      [6.315, 0, 6.63, 0.22],
      [1, 0, 21.75, 0.15],
    ]);
    expect(cutSection(parametric("straight"), [4, -1], [6, 1]).shapes[0].width).toBeCloseTo(
      0.5 * Math.SQRT2,
      4,
    );
  });
});
