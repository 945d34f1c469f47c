import { readFileSync } from "node:fs";
import { gzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { DesignError } from "../../design/problem.ts";
import { readDesign } from "../../design/read.ts";
import { emptyDesign } from "../../design/empty.ts";
import { CellBuilder } from "../../layout/builder.ts";
import { cutSection } from "../../layout/cut.ts";
import { flattenLayer } from "../../layout/flatten.ts";
import { libraryOf, mainCell } from "../../layout/hierarchy.ts";
import { designLibrary, resolveLayout } from "../../layout/resolve.ts";
import { loadLibrary, storeLibrary } from "../../layout/stored.ts";
import { convertToLayout } from "../convert.ts";
import { inspectFile } from "../inspect.ts";
import { openFile } from "../open.ts";
import { circuitOfLayout, importLayout, readLayout, writeLayout } from "./index.ts";
import { inspectLayout } from "./inspect.ts";
import { dice, differences, endOasis, randomLibrary, startOasis } from "./libraries.fixture.ts";

const square = (name = "square") => new CellBuilder(name).polygon("1/0", [0, 0, 1, 0, 1, 1, 0, 1]).build();
const holding = (name, cell, where) => new CellBuilder(name).place(cell, where).build();
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** The file with the first or last of one name changed to another of the same length. */
function renamed(bytes, from, to, last = false) {
  const copy = Buffer.from(bytes);
  copy.write(to, last ? copy.lastIndexOf(from) : copy.indexOf(from));
  return copy;
}

describe.each(["gds", "oasis"])("%s", (format) => {
  const write = (...cells) => writeLayout(libraryOf(cells, 0.001), format);
  const read = (bytes) => readLayout(bytes, "chip");

  it("gives back what was written", () => {
    for (const seed of seeds(40)) {
      const library = randomLibrary(seed);
      const copy = read(writeLayout(library, format)).library;
      expect([seed, copy.databaseUnit, ...differences(library, copy)]).toEqual([seed, library.databaseUnit]);
      for (const [name, { ports, layers }] of library.cells) {
        expect(copy.cells.get(name).ports).toEqual(ports);
        for (const [key, { polygons }] of layers)
          expect(copy.cells.get(name).layers.get(key).polygons).toEqual(polygons);
      }
    }
  });

  it("refuses a file that is cut off anywhere", () => {
    const bytes = writeLayout(randomLibrary(3), format);
    for (let length = 13; length < bytes.length; length += length < 60 ? 1 : 7) {
      expect(() => read(bytes.subarray(0, length)), `${length}`).toThrow(/"chip", at byte .*cut off/);
    }
  });

  it("reads a garbled file or says why not", () => {
    let refused = 0;
    for (const seed of seeds(250)) {
      const roll = dice(seed);
      const bytes = writeLayout(randomLibrary(seed % 10), format);
      for (let hits = roll(1, 3); hits > 0; hits--) bytes[roll(12, bytes.length - 1)] = roll(0, 255);
      try {
        const { library } = read(bytes);
        expect(Object.values(mainCell(library).box ?? {}).every(Number.isFinite)).toBe(true);
        if (seed % 8 === 0) expect(JSON.stringify(inspectLayout(read(bytes)))).not.toContain("[null");
        for (const other of ["gds", "oasis"]) writeLayout(library, other);
      } catch (caught) {
        if (!(caught instanceof DesignError)) throw caught;
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(50);
  });

  it("names a missing cell, a cycle and a cell that is defined twice", () => {
    const bytes = write(holding("outer", square("inner")));
    expect(() => read(renamed(bytes, "inner", "other", true))).toThrow(
      '"outer" refers to "other", which is not in',
    );
    expect(() => read(renamed(bytes, "inner", "outer", true))).toThrow('contains itself: "outer" → "outer"');
    expect(() => read(renamed(bytes, "inner", "outer"))).toThrow('"outer" is defined twice');
  });

  it("refuses nesting past the limit", () => {
    const nested = (depth) => seeds(depth).reduce((cell, i) => holding(`level${i}`, cell), square());
    expect(read(write(nested(100))).library.cells.size).toBe(101);
    expect(() => read(write(nested(101)))).toThrow("nested more than 100 deep");
  });

  it("keeps an array of a million million squares as an array", () => {
    const array = (count, step) => ({
      array: { columns: count, rows: count, columnStep: [step, 0], rowStep: [0, step] },
    });
    const bytes = write(holding("top", holding("block", square(), array(1000, 2)), array(1000, 2000)));
    expect(bytes.length).toBeLessThan(1000);
    const { layers, cell_count } = inspectLayout(read(bytes));
    expect(cell_count).toBe(3);
    expect(layers["1/0"]).toEqual({
      area_um2: 1e12,
      bbox_um: [0, 0, 1999999, 1999999],
      shapes: 1e12,
      texts: 0,
    });
  });

  it("does not let an array whose step is off the grid drift", () => {
    const array = { columns: 500, rows: 1, columnStep: [1.6303, 0], rowStep: [0, 0] };
    const { points } = flattenLayer(
      mainCell(read(write(holding("top", square(), { array }))).library),
      "1/0",
    );
    expect(Math.max(...seeds(500).map((i) => Math.abs(points[8 * i] - 1.6303 * i)))).toBeLessThan(1e-3);
  });

  it("refuses what the grid cannot reach", () => {
    expect(() => write(holding("far", square(), { x: 3e6 }))).toThrow(/"far" reaches 3000000 µm/);
  });

  it("opens gzipped, under any name", () => {
    const packed = gzipSync(write(square()));
    expect(inspectFile(openFile({ name: "chip.txt", bytes: packed })).json.top_cells).toEqual(["square"]);
  });
});

it("keeps a shape that OASIS repeats very often as an array, and counts no cell for it", () => {
  const file = startOasis();
  file.byte(14).text("top").byte(20).byte(0xc7);
  for (const field of [1, 0, 1000, 1, 99_998, 99_998, 2000, 500]) file.unsigned(field);
  const reading = readLayout(endOasis(file), "dots.oas");
  const expected = { area_um2: 1e5 * 50_000.5, bbox_um: [0, 0, 199_999, 50_000.5], shapes: 1e10, texts: 0 };
  expect(inspectLayout(reading)).toMatchObject({ cell_count: 1, layers: { "1/0": expected } });
  const blocks = readLayout(writeLayout(reading.library, "gds"), "dots.gds").library;
  expect(differences(reading.library, blocks)).toEqual([]);
});

it("reads a circle of OASIS", () => {
  const file = startOasis();
  file.byte(14).text("top").byte(27).byte(0x33).byte(1).byte(0).unsigned(5000).signed(-1000);
  const { layers } = inspectLayout(readLayout(endOasis(file), "disc.oas"));
  expect(layers["1/0"]).toMatchObject({ area_um2: expect.closeTo(25 * Math.PI, 2), bbox_um: [-6, -5, 4, 5] });
});

it("a design's copy of a file is exact, and a damaged one is refused", () => {
  for (const seed of seeds(60)) {
    const library = randomLibrary(seed);
    const { data } = storeLibrary(library);
    expect(differences(library, loadLibrary({ data }))).toEqual([]);
    expect(() => loadLibrary({ data: data.slice(0, 4 * dice(seed)(0, 30)), source: "a.gds" })).toThrow(
      /copy of "a.gds"/,
    );
  }
});

describe("the example gds-coupler", () => {
  const bytes = readFileSync(new URL("../../../examples/gds-coupler.etalon.json", import.meta.url));
  const { design } = readDesign(bytes.toString());
  const file = openFile({
    name: "coupler.gds",
    bytes: convertToLayout(openFile({ name: "example", bytes }), "gds", "coupler"),
  });

  it("holds the file that its drawn cell writes", () => {
    expect(differences(file.reading.library, loadLibrary(design.layout_files.coupler))).toEqual([]);
    expect(resolveLayout(design, "coupler_from_gds").cell.ports).toMatchObject(
      mainCell(file.reading.library).ports,
    );
  });

  it("has two guides of the right length", () => {
    const rise = (t) => (((8 - 0.55) / 2) * Math.tanh(6 * t - 3)) / (2 * Math.tanh(3));
    const bend = seeds(1e4).reduce(
      (sum, i) => sum + Math.hypot(16e-4, rise((i + 1) / 1e4) - rise(i / 1e4)),
      0,
    );
    const { layers } = inspectFile(file).json;
    expect(Object.keys(layers)).toEqual(["1/0", "1/1"]);
    expect(layers["1/0"].bbox_um).toEqual([0, 0.05, 42, 4.225]);
    for (const { area_um2 } of Object.values(layers))
      expect(area_um2 / (0.45 * (2 * bend + 10))).toBeCloseTo(1, 3);
  });

  it("has the same sloping walls when it is read back", () => {
    const top = 0.45 + 2 * 0.02 - 2 * 0.22 * Math.tan(Math.PI / 6);
    for (const cell of ["coupler", "coupler_from_gds"]) {
      const { shapes } = cutSection(resolveLayout(design, cell), [21, -2], [21, 2]);
      const wall = { type: "trapezoid", width: expect.closeTo(top, 4), height: 0.22, sidewall_angle: 30 };
      expect(shapes).toMatchObject([-0.275, 0.275].map((x) => ({ ...wall, x })));
    }
  });

  it("is given silicon on both datatypes, and its ports can be found by their width", () => {
    const technology = {
      base: "basic",
      port_specs: { Narrow: { profiles: [{ layer: "WG_CORE", width: 0.45 }], width: 2, bottom: -1, top: 1 } },
    };
    const { design: imported, name } = importLayout(
      { ...emptyDesign(), technology },
      file.reading,
      "coupler.gds",
    );
    expect(imported.layout_cells[name].extrusions[0].layers.sort()).toEqual(["1/0", "1/1"]);
    Object.assign(imported.layout_cells[name], { ports: {}, detect_ports: ["Narrow"] });
    const found = resolveLayout(imported, name).cell.ports.map(({ x, y, angle }) => [x, y, angle]);
    expect(found).toEqual([
      [0, -4, 180],
      [0, 4, 180],
      [42, -4, 0],
      [42, 4, 0],
    ]);
    Object.assign(imported.layout_cells[name], { layers: { "1/1": "WG_CORE" }, extrusions: undefined });
    expect([...mainCell(designLibrary(imported)).layers.keys()]).toEqual(["2/0"]);
    expect(resolveLayout(imported, name).cell.ports.map(({ y }) => y)).toEqual([-4, -4]);
  });
});

describe("a SiEPIC layout", () => {
  function component(model, settings, ...pins) {
    const builder = new CellBuilder(model).label("68/0", { text: `Component=${model}`, x: 0, y: 0 });
    builder.label("68/0", { text: `Spice_param:${settings}`, x: 0, y: 0 });
    pins.forEach(([x, outward], i) => {
      const points = Float64Array.of(x - 0.05 * outward, 0, x + 0.05 * outward, 0);
      builder.wire("1/10", { points, width: 0.5, extensions: [0, 0], round: false });
      builder.label("1/10", { text: `opt${i + 1}`, x, y: 0 });
    });
    return builder.build();
  }
  const grating = component("ebeam_gc_te1550", "", [0, 1]);
  const guide = component("ebeam_wg_integral_1550", "wg_length=30u wg_width=0.5u", [0, -1], [30, 1]);
  const open = (top) =>
    openFile({ name: "link.gds", bytes: writeLayout(libraryOf([top.build()], 0.001), "gds") });
  const link = (x) =>
    new CellBuilder("link")
      .place(grating)
      .place(guide, { array: { columns: 2, rows: 1, columnStep: [30, 0], rowStep: [0, 0] } })
      .place(grating, { x, rotation: 180 });

  it("is joined where its pins meet, and lit at its label", () => {
    const { design } = open(
      link(60).label("10/0", { text: "opt_in_TE_1550_device_link", x: 60, y: 0 }),
    ).circuit;
    expect(Object.keys(design.connections)).toHaveLength(3);
    expect(design.instances.ebeam_wg_integral_1550_2.settings.length).toBe(30);
    expect(Object.entries(design.ports)[0]).toEqual(["ebeam_gc_te1550_laser", "ebeam_gc_te1550_3,P0"]);
  });

  it("says where a pin is left open", () => {
    expect(open(link(60.01)).circuit.report[0].message).toMatch(
      /_2" at \(60, 0\) and .*_3" at \(60.01, 0\) µm/,
    );
  });

  it("joins two pins by a guide that has none", () => {
    const top = link(72).polygon("1/0", [60, -0.25, 72, -0.25, 72, 0.25, 60, 0.25]);
    expect(open(top).circuit.design.instances.ebeam_wg_integral_1550_4.settings.length).toBe(12);
  });

  it("has no circuit without components", () => {
    expect(() => circuitOfLayout(open(new CellBuilder("bare").place(square())))).toThrow(
      "a layout with no circuit",
    );
  });
});
