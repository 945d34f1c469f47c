import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readDesign } from "../../design/read.ts";
import { walk } from "../../layout/flatten.ts";
import { mainCell } from "../../layout/hierarchy.ts";
import { resolveLayout } from "../../layout/resolve.ts";
import { loadLibrary, storeLibrary } from "../../layout/stored.ts";
import { transformPort } from "../../layout/transform.ts";
import { inspectFile } from "../inspect.ts";
import { importNetlist } from "../netlist/index.ts";
import { openFile } from "../open.ts";
import { designOfLayout, readLayout, writeLayout } from "./index.ts";
import { differences } from "./libraries.fixture.ts";

const folder = new URL("../../../../shared/samples/", import.meta.url);
const present = existsSync(new URL("gds/expected.json", folder));
if (!present) console.warn("Skipped the layout samples: there is no ../shared/samples/gds.");
const load = (path) => ({
  name: path.split("/")[1],
  bytes: new Uint8Array(readFileSync(new URL(path, folder))),
});
const files = present ? JSON.parse(readFileSync(new URL("gds/expected.json", folder), "utf8")).files : {};

describe.skipIf(!present)("the sample layouts", () => {
  it.each(Object.entries(files))("%s has its cells, areas, boxes and ports", (name, expected) => {
    const opened = openFile(load(`gds/${name}`));
    const { json } = inspectFile(opened);
    for (const field of [
      "format",
      "dbu_um",
      "top_cells",
      "cell_count",
      "has_context_cell",
      "flattened_cell",
    ]) {
      expect(json[field], field).toEqual(expected[field]);
    }
    expect(Object.keys(json.layers)).toEqual(Object.keys(expected.layers));
    const tolerance = name === "made_path_ends.gds" ? 2e-3 : 1e-4;
    for (const [key, { area_um2, bbox_um, shapes, texts }] of Object.entries(expected.layers)) {
      const found = json.layers[key];
      expect([key, found.shapes, found.texts, !found.bbox_um]).toEqual([key, shapes, texts, !bbox_um]);
      expect(Math.abs(found.area_um2 - area_um2), key).toBeLessThanOrEqual(tolerance * area_um2);
      bbox_um?.forEach((edge, i) =>
        expect(Math.abs(found.bbox_um[i] - edge)).toBeLessThan(1.001 * json.dbu_um),
      );
    }
    if (expected.kfactory_ports) expect(json.ports).toMatchObject(expected.kfactory_ports);

    const pins = [];
    walk(mainCell(opened.reading.library), (cell, matrix) => {
      pins.push(...cell.ports.map((port) => transformPort(port, matrix)));
    });
    const turn = expected.pin_layer === "1/10" ? 360 : 180;
    if (!expected.pins) return;
    expect(pins).toHaveLength(expected.pins.length);
    for (const { name: pin, x_um, y_um, angle_deg, width_um } of expected.pins) {
      const here = pins.filter(({ x, y }) => Math.hypot(x - x_um, y - y_um) < 1e-3);
      expect(here.map((port) => [port.name, port.angle % turn, port.width])).toContainEqual([
        pin,
        angle_deg % turn,
        width_um,
      ]);
    }
  });

  it.each(Object.keys(files))("%s comes back from each format and from a design", (name) => {
    const opened = openFile(load(`gds/${name}`));
    const { library } = opened.reading;
    const copies = ["gds", "oasis"].map((format) => readLayout(writeLayout(library, format), name).library);
    for (const copy of [...copies, loadLibrary(storeLibrary(library))]) {
      expect([...copy.cells.keys()]).toEqual([...library.cells.keys()]);
      expect(mainCell(copy).ports).toEqual(mainCell(library).ports);
      expect(differences(library, copy)).toEqual([]);
    }
    const { design, problems } = readDesign(JSON.stringify(designOfLayout(opened)));
    expect(problems).toEqual([]);
    expect(resolveLayout(design, opened.cell).cell.box).toEqual(mainCell(library).box);
  });

  it("MZI_KLayout.gds gives the circuit of MZI.spi", () => {
    const drawn = openFile(load("gds/MZI_KLayout.gds")).circuit.design;
    const written = importNetlist(load("netlists/MZI.spi")).design;
    const wires = ({ connections }) =>
      Object.entries(connections)
        .map((ends) => ends.map(String).sort().join(" "))
        .sort();
    expect(drawn.instances).toEqual(written.instances);
    expect(wires(drawn)).toEqual(wires(written));
    expect(Object.entries(drawn.ports)).toEqual(Object.entries(written.ports));
  });

  it.each([
    ["mzi.OAS", 8, 8, 2],
    ["Test_structures_ring_resonators.OAS", 80, 80, 32],
  ])("%s joins every pin", (name, instances, connections, ports) => {
    const { circuit } = openFile(load(`gds/${name}`));
    expect([circuit.instance_count, circuit.connection_count, circuit.ports.length]).toEqual([
      instances,
      connections,
      ports,
    ]);
    expect(circuit.report.filter(({ severity }) => severity !== "note")).toEqual([]);
  });
});
