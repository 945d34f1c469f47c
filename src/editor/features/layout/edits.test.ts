import { produce } from "immer";
import { describe, expect, test } from "vitest";
import { layOut } from "../../../circuit/routed/lay-out.ts";
import { type Design, designSchema } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import { PARAMETRIC_CELLS } from "../../../layout/cells/index.ts";
import { flattenLayer } from "../../../layout/flatten.ts";
import { layerSummaries } from "../../../layout/hierarchy.ts";
import { resolveLayout } from "../../../layout/resolve.ts";
import { resolveTechnology } from "../../../layout/technology.ts";
import { renameKey } from "../../edits/records.ts";
import { replacingName } from "../../edits/references.ts";
import * as edits from "./edits.ts";
import { checkCells, survey } from "./geometry/overview.ts";
import { pick } from "./pick.ts";
import { legAt, movePart, steeredWaypoints, turnPart } from "./placing.ts";
import { WORD_SETTINGS, rewriteExpressions } from "./references.ts";
import { editTechnology, extrusionsForCell, removeEntry, renameEntry } from "./technology-edits.ts";

const designOf = (fields: object): Design => designSchema.parse({ version: 1, ...fields });
/** Every edit must leave a design that can be saved and read again. */
const changed = (design: Design, recipe: (draft: Design) => unknown): Design =>
  designSchema.parse(produce(design, (draft) => void recipe(draft)));
const drawn = (design: Design, name = "top") => design.layout_cells![name] as edits.DrawnCell;

function geometryOf(design: Design, name = "top") {
  const { cell, technology } = resolveLayout(design, name);
  const layers = [...layerSummaries(cell).keys()].map((key) => [key, [...flattenLayer(cell, key).points]]);
  return { layers, ports: cell.ports.map(({ x, y, angle }) => [x, y, angle]), stack: technology.extrusions };
}

const CELLS = designOf({
  parameters: { w: 0.6, Strip: 3, core_thickness: 0.3, sine: 4 },
  layout_cells: {
    bar: {
      type: "drawn",
      parameters: { w: 2, name: "sine" },
      shapes: [{ type: "rectangle", layer: "SLAB", from: [0, 0], to: ["w", "name"] }],
      ports: { in: { x: 0, y: 0, angle: 180 } },
    },
    top: {
      type: "drawn",
      references: [
        { name: "a", cell: "bar", settings: { w: "5 * w", name: "sine + 1" }, origin: ["Strip", 10] },
        {
          name: "b",
          cell: "s_bend",
          settings: { shape: "sine", port_spec: "Strip", shift: "sine" },
          origin: [0, -20],
        },
      ],
      shapes: [
        { type: "circle", name: "w", radius: "w", x: 30 },
        { type: "offset", layer: "WG_CORE", of: ["w"], distance: "w" },
        {
          type: "path",
          port_spec: "Strip",
          ports: ["P0", "P1"],
          sections: [{ type: "segment", to: ["10 * w", 0], width: "w + t * w" }],
        },
      ],
      ports: { layer: "a,in", text: { x: "w", y: 0, angle: 90 } },
    },
  },
});

const renameParameter = (design: Design, from: string, to: string) =>
  changed(design, (draft) => {
    rewriteExpressions(draft, replacingName(from, to));
    draft.parameters = renameKey(draft.parameters, from, to);
  });

describe("renaming", () => {
  test.each(Object.keys(CELLS.parameters))("the parameter %s changes no geometry", (name) => {
    expect(geometryOf(renameParameter(CELLS, name, "other"))).toEqual(geometryOf(CELLS));
  });

  test("a parameter cannot take a name that a cell or a path hides", () => {
    expect(() => renameParameter(CELLS, "sine", "name")).toThrow('another meaning in cell "bar"');
    expect(() => renameParameter(CELLS, "w", "t")).toThrow("another meaning in a path");
  });

  test("the settings of parametric cells that are words are known as such", () => {
    for (const { name, kind } of [...PARAMETRIC_CELLS.values()].flatMap(({ parameters }) => parameters))
      expect([name, WORD_SETTINGS.has(name)]).toEqual([name, !["number", "count", "list"].includes(kind)]);
  });

  test.each<[string, (draft: Design) => unknown]>([
    ["a cell", (draft) => edits.renameCell(draft, "bar", "rod")],
    ["a shape", (draft) => edits.renameShape(drawn(draft), 0, "disc")],
    ["a reference", (draft) => edits.renameReference(drawn(draft), 0, "first")],
    ["a port", (draft) => edits.renameCellPort(draft, "bar", "in", "feed")],
    ["a cell's parameter", (draft) => edits.renameCellParameter(draft, "bar", "w", "size")],
    ["a built-in layer", (draft) => renameEntry(draft, "layers", "WG_CORE", "core")],
    ["a built-in port spec", (draft) => renameEntry(draft, "port_specs", "Strip", "Wire")],
  ])("%s is followed", (_, rename) => {
    const after = changed(CELLS, rename);
    expect(after).not.toEqual(CELLS);
    expect(geometryOf(after)).toEqual(geometryOf(CELLS));
  });
});

describe("cells", () => {
  test("one that is in use stays, and a file goes with its last cell", () => {
    expect(() => changed(CELLS, (draft) => edits.removeCell(draft, "bar"))).toThrow('used by "top"');
    const cell = { type: "imported", file: "f" };
    const two = designOf({ layout_cells: { a: cell, b: cell }, layout_files: { f: { data: "" } } });
    const one = changed(two, (draft) => edits.removeCell(draft, "a"));
    expect(one.layout_files).toEqual(two.layout_files);
    expect(changed(one, (draft) => edits.removeCell(draft, "b"))).toEqual(designOf({}));
  });

  test("no name hides a built-in cell, and no cell is offered to itself", () => {
    expect(() => changed(CELLS, (draft) => edits.renameCell(draft, "bar", "ring"))).toThrow("built-in");
    expect([edits.contains(CELLS, "top", "bar"), edits.contains(CELLS, "bar", "top")]).toEqual([true, false]);
  });

  test("a move shifts every corner, and a move back restores the expressions", () => {
    const keys = ["shape:0", "shape:2", "reference:0", "reference:1", "port:text"];
    const there = changed(CELLS, (draft) => edits.moveItems(drawn(draft), keys, [1.5, -2]));
    const [before, after] = [CELLS, there].map((design) => resolveLayout(design, "top").cell);
    for (const [key, { box }] of layerSummaries(before)) {
      expect(layerSummaries(after).get(key)!.box!.right).toBeCloseTo(box!.right + 1.5, 7);
      expect(layerSummaries(after).get(key)!.box!.top).toBeCloseTo(box!.top - 2, 7);
    }
    const back = changed(there, (draft) => edits.moveItems(drawn(draft), keys, [-1.5, 2]));
    expect(drawn(back).references).toEqual(drawn(CELLS).references);
  });

  test("copies get names of their own, and a removed reference takes its ports", () => {
    const copied = changed(CELLS, (draft) =>
      edits.duplicateItems(drawn(draft), ["shape:0", "shape:2", "reference:0"], [0, 5]),
    );
    expect(checkCells(copied)).toEqual([]);
    expect(resolveLayout(copied, "top").cell.ports).toHaveLength(6);
    const less = changed(CELLS, (draft) => edits.removeItems(drawn(draft), ["reference:0", "port:P1"]));
    expect(
      resolveLayout(less, "top")
        .cell.ports.map(({ name }) => name)
        .sort(),
    ).toEqual(["P0", "text"]);
  });

  test("the pointer picks ports before shapes, and faults name their cell", () => {
    const { overview } = survey(CELLS, { cell: "top" });
    const at = (x: number, y: number) => pick(overview, [x, y], 50);
    expect([at(6, 0), at(3, 0), at(30, 0), at(4, 12), at(20, 20)]).toEqual([
      "port:P1",
      "shape:2",
      "shape:0",
      "reference:0",
      undefined,
    ]);
    const broken = changed(CELLS, (draft) => (draft.parameters.w = -1));
    expect(checkCells(broken).map(({ place }) => place.cell)).toEqual(["top"]);
  });
});

describe("the technology", () => {
  test("only what differs from the built-in one is stored", () => {
    const set = (design: Design, layer: number) =>
      changed(design, (draft) => editTechnology(draft, (whole) => (whole.layers!.SLAB.layer = layer)));
    const moved = set(CELLS, 7);
    expect(moved.technology).toEqual({
      base: "basic",
      layers: { SLAB: expect.objectContaining({ layer: 7 }) },
    });
    expect(set(moved, 3).technology).toBe("basic");
  });

  test("a layer in use stays, and one that is not can go", () => {
    expect(() => changed(CELLS, (draft) => removeEntry(draft, "layers", "SLAB"))).toThrow(
      '"Rib", "slab", "bar"',
    );
    const after = changed(CELLS, (draft) => removeEntry(draft, "port_specs", "Rib"));
    expect([...resolveTechnology(after).portSpecs.keys()]).toEqual(["Strip"]);
    expect(geometryOf(after)).toEqual(geometryOf(CELLS));
  });

  test("a cell's own extrusions start as the technology's", () => {
    const design = {
      ...CELLS,
      technology: { base: "basic", parameters: { slab_thickness: "core_thickness / 2" } },
    } as const;
    const after = changed(design, (draft) => (drawn(draft).extrusions = extrusionsForCell(design)));
    expect(geometryOf(after)).toEqual(geometryOf(design));
  });
});

describe("a circuit's layout", () => {
  const CIRCUIT = designOf({
    parameters: { height: 40, x: 100 },
    instances: {
      a: { component: "y_splitter", layout: { origin: [0, 0] } },
      guide: {
        component: "waveguide",
        layout: {
          route: {
            waypoints: [
              [30, "height"],
              [70, "height"],
            ],
          },
        },
      },
      b: { component: "y_splitter", layout: { origin: ["x", 0], rotation: 180 } },
      free: { component: "y_splitter" },
    },
    connections: { "a,P2": "guide,P0", "guide,P1": "b,P1" },
  });
  const partOf = (design: Design, name: string) =>
    layOut(design).instances.find((part) => part.name === name)!;
  const middleOf = (design: Design, name: string) => {
    const { left, right, bottom, top } = partOf(design, name).box;
    return [(left + right) / 2, (bottom + top) / 2];
  };

  test.each(["a", "b", "free"])("%s moves as far as asked, and turns about its middle", (name) => {
    const [placed, [x, y]] = [partOf(CIRCUIT, name), middleOf(CIRCUIT, name)];
    const moved = changed(CIRCUIT, (draft) => movePart(draft, placed, [3, -4]));
    expect(middleOf(moved, name)).toEqual([expect.closeTo(x + 3, 2), expect.closeTo(y - 4, 2)]);
    const turned = changed(CIRCUIT, (draft) => turnPart(draft, placed, 90));
    expect(middleOf(turned, name)).toEqual([expect.closeTo(x, 2), expect.closeTo(y, 2)]);
    expect(partOf(turned, name).rotation).toBe((placed.rotation + 90) % 360);
    if (name === "b") expect(turned.instances.b.layout!.origin![0]).toMatch(/^x/);
  });

  test("a dragged leg keeps its expressions, and lengthens the route by twice the drag", () => {
    const [route] = layOut(CIRCUIT).routes;
    const given = CIRCUIT.instances.guide.layout!.route!.waypoints;
    const waypoints = steeredWaypoints(
      route,
      given,
      new Scope(CIRCUIT.parameters),
      legAt(route, [50, 40], 1)!,
      [2, 5],
    );
    expect(waypoints).toEqual([
      [30, "height + 5"],
      [70, "height + 5"],
    ]);
    const after = changed(CIRCUIT, (draft) => (draft.instances.guide.layout!.route = { waypoints }));
    expect(layOut(after).routes[0].length).toBeCloseTo(route.length + 10, 6);
  });

  test("renamed parameters are followed in placements and waypoints", () => {
    const after = renameParameter(renameParameter(CIRCUIT, "height", "rise"), "x", "span");
    expect(layOut(after).routes).toEqual(layOut(CIRCUIT).routes);
  });
});
