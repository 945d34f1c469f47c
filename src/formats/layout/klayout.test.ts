import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { readDesign } from "../../design/read.ts";
import { CellBuilder } from "../../layout/builder.ts";
import { PARAMETRIC_CELLS } from "../../layout/cells/index.ts";
import { circleOutline } from "../../layout/drawn.ts";
import { libraryOf, mainCell } from "../../layout/hierarchy.ts";
import { designLibrary } from "../../layout/resolve.ts";
import { readLayout, writeLayout } from "./index.ts";
import { inspectLayers } from "./inspect.ts";
import { endOasis, hasKlayout, randomLibrary, runKlayout, startOasis } from "./libraries.fixture.ts";

if (!hasKlayout) console.warn("Skipped the checks against KLayout: it is not installed.");

// It measures every file, and writes each GDSII file again as tightly packed OASIS.
const SCRIPT = `
import glob, json, pya
found = {}
for name in sorted(glob.glob("*.gds") + glob.glob("*.oas")):
    layout = pya.Layout()
    layout.read(name)
    unit = round(layout.dbu, 12)
    layers = found[name] = {}
    for index in layout.layer_indexes():
        region = pya.Region()
        shapes = layout.top_cell().begin_shapes_rec(index)
        while not shapes.at_end():
            if not shapes.shape().is_text():
                region.insert(shapes.shape().polygon.transformed(shapes.trans()))
            shapes.next()
        box, info = region.bbox().to_dtype(unit), layout.get_info(index)
        if not region.is_empty():
            area = region.merged().area() * unit ** 2
            layers["%d/%d" % (info.layer, info.datatype)] = [area, box.left, box.bottom, box.right, box.top]
    if name.endswith(".gds"):
        options = pya.SaveLayoutOptions()
        options.format = "OASIS"
        options.oasis_compression_level = 10
        options.oasis_strict_mode = options.oasis_write_cblocks = len(found) % 4 == 1
        layout.write(name + ".again", options)
print(json.dumps(found))
`;

/** The records that KLayout never writes but others do, each kind on a layer of its own. */
function rareRecords() {
  const file = startOasis();
  const put = (...numbers) => numbers.forEach((number) => file.unsigned(number));
  put(13, 0, 16);
  let layer = 0;
  const shape = (record, bits, ...fields) => {
    file.byte(record).byte(bits | 3);
    put(++layer, 0, ...fields);
  };
  // Each is joined by a triangle over one corner, so that a mirrored shape has another area.
  const witness = () => file.byte(21).byte(0x20) && put(4, 2, 16 * 900, 4 * 900 + 3, 2 * 350);
  for (let type = 0; type < 26; type++) {
    const size =
      type < 8 || type === 24
        ? [0x60, 1000, 300]
        : type < 16
          ? [0x60, 300, 1000]
          : [type === 20 || type === 21 ? 0x20 : 0x40, 400];
    shape(26, 0x80 | size[0], type, ...size.slice(1));
    witness();
  }
  for (const upright of [0, 0x80]) {
    for (const [record, ...leans] of [
      [23, 200, 301],
      [23, 201, 300],
      [24, 200],
      [25, 301],
    ]) {
      shape(record, upright | 0x60, 700, 800, ...leans);
      witness();
    }
  }
  const lists = [
    [0, 4, 800, 400, 401, 600],
    [1, 2, 800, 400],
    [2, 3, 4 * 500, 4 * 300 + 1, 4 * 500 + 2],
    [3, 2, 8 * 500, 8 * 300 + 5],
    [5, 3, 16 * 500, 4 * 400 + 3, 600, 4 * 600 + 3, 1],
  ];
  for (const list of lists) shape(21, 0x38, ...list, 21, 30);
  const repetitions = [
    [1, 1, 0, 150, 700],
    [0],
    [2, 1, 90],
    [3, 2, 300],
    [4, 1, 50, 400],
    [5, 1, 7, 50, 11],
    [6, 0, 500],
    [7, 1, 3, 50, 100],
    [8, 0, 1, 16 * 300, 4 * 70 + 3, 500],
    [9, 2, 16 * 60 + 10],
    [10, 1, 16 * 300 + 6, 4 * 70 + 1, 91],
    [11, 0, 5, 16 * 30 + 14],
  ];
  for (const repetition of repetitions) shape(20, 0xc4, 120, ...repetition);
  for (const scheme of [[5], [10], [15, 60, 41], [3, 80]])
    shape(22, 0xe0, 50, ...scheme, 0, 3, 2000, 1000, 1201);
  shape(22, 0xe0, 50, 5, 4, 2, 16 * 1000, 4 * 900 + 3, 400);
  file.byte(11).text("names").byte(4).byte(1).byte(2).byte(0).byte(3).text("top");
  return endOasis(file);
}

function libraries() {
  const references = [...PARAMETRIC_CELLS.keys()].map((cell, i) => ({
    cell,
    origin: [0, 30 * i],
    rotation: 10 * i,
  }));
  const plate = { type: "rectangle", name: "plate", from: [0, 0], to: [9, 9] };
  const holes = [2, 4.5, 7].map((x) => ({ type: "circle", name: `hole ${x}`, x, y: 4, radius: 1 }));
  const pierced = {
    type: "boolean",
    layer: "METAL",
    operation: "difference",
    of: ["plate"],
    with: holes.map(({ name }) => name),
  };
  const drawn = {
    parameters: {},
    layout_cells: { all: { type: "drawn", references, shapes: [plate, ...holes, pierced] } },
  };
  const example = readFileSync(new URL("../../../examples/gds-coupler.etalon.json", import.meta.url), "utf8");
  const long = new CellBuilder("long").polygon("1/0", circleOutline(0, 0, 5000)).build();
  return [
    designLibrary(drawn),
    designLibrary(readDesign(example).design, ["coupler"]),
    libraryOf([long], 0.001),
    ...[1, 2, 3, 4, 5, 6, 7, 8].map(randomLibrary),
  ];
}

function expectSame(library, measured, name) {
  const layers = Object.entries(inspectLayers(mainCell(library), library.databaseUnit)).filter(
    ([, one]) => one.bbox_um,
  );
  expect(layers.map(([key]) => key).sort(), name).toEqual(Object.keys(measured).sort());
  for (const [key, { area_um2, bbox_um }] of layers) {
    const [area, ...box] = measured[key];
    // KLayout rounds every corner to the grid.
    expect(Math.abs(area_um2 / area - 1), `${name} ${key}`).toBeLessThan(2e-3);
    box.forEach((edge, i) =>
      expect(Math.abs(bbox_um[i] - edge), `${name} ${key}`).toBeLessThan(
        1e-4 * Math.abs(edge) + 3.01 * library.databaseUnit,
      ),
    );
  }
}

describe.skipIf(!hasKlayout)("KLayout", () => {
  let all, files, measured;
  beforeAll(() => {
    all = libraries();
    const written = all.flatMap((library, i) => [
      [`${i}.gds`, writeLayout(library, "gds")],
      [`${i}.oas`, writeLayout(library, "oasis")],
    ]);
    const run = runKlayout(SCRIPT, { ...Object.fromEntries(written), "rare.oas": rareRecords() });
    // A warning would be printed first, and spoil the JSON.
    [files, measured] = [run.files, JSON.parse(run.output)];
  }, 120_000);

  it("finds the geometry that was written, in both formats", () => {
    all.forEach((library, i) => {
      expectSame(library, measured[`${i}.gds`], `${i}.gds`);
      // GDSII takes the long polygon only in pieces.
      if (i === 2) expectSame(library, measured["2.oas"], "2.oas");
      else expect(measured[`${i}.oas`]).toEqual(measured[`${i}.gds`]);
    });
  });

  it("writes OASIS that is read with the same geometry", () => {
    all.forEach((_, i) =>
      expectSame(readLayout(files[`${i}.gds.again`], "again").library, measured[`${i}.gds`], `${i}`),
    );
  });

  it("agrees on trapezoids, path ends, point lists and every kind of repetition", () => {
    expectSame(readLayout(files["rare.oas"], "rare").library, measured["rare.oas"], "rare");
  });
});
