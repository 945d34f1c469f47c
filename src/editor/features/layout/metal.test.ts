import { readFileSync } from "node:fs";
import { produce } from "immer";
import { expect, test } from "vitest";
import { parseDesign } from "../../../analyses/run.ts";
import { layOut } from "../../../circuit/routed/lay-out.ts";
import { merge } from "../../../layout/boolean.ts";
import { flattenLayer } from "../../../layout/flatten.ts";
import { outlinesOf, signedArea } from "../../../layout/polygons.ts";
import { portPairs } from "./geometry/pairs.ts";
import { addPads, bringOut, duplicateExtras, removeMetal, renameExtra, unpadded } from "./metal.ts";

const example = (name) =>
  parseDesign(readFileSync(new URL(`../../../../examples/${name}.etalon.json`, import.meta.url), "utf8"));
const changed = (design, recipe) => parseDesign(produce(design, (draft) => void recipe(draft)));
const faults = ({ problems }) =>
  problems
    .filter(({ severity, code }) => severity !== "note" && code !== "route-length")
    .map(({ message }) => message);
const padded = (design, laid = layOut(design)) =>
  changed(design, (draft) => addPads(draft, laid, laid.cell.box));

test.each(["heater-tuned-mzi", "flat-top-filter"])(
  "%s gets a pad at each terminal, with no short",
  (name) => {
    const before = layOut(example(name));
    const after = layOut(padded(example(name), before));
    const terminals = unpadded(before).length;
    expect(terminals).toBeGreaterThan(1);
    expect(unpadded(after)).toEqual([]);
    expect(faults(after)).toEqual([]);
    // Each heater and its two pads are one island of metal.
    const islands = outlinesOf(merge(flattenLayer(after.cell, "5/0"))).filter(
      (outline) => signedArea(outline) > 0,
    );
    expect(islands).toHaveLength(terminals / 2);
    expect(flattenLayer(after.cell, "2/0")).toEqual(flattenLayer(before.cell, "2/0"));
  },
);

test("the heaters of a subcircuit are wired by the circuit around it", () => {
  const mesh = example("mesh-4x4");
  const inner = unpadded(layOut(mesh, "mzi_cell"));
  const laid = layOut(padded(changed(mesh, (draft) => bringOut(draft.subcircuits.mzi_cell, inner))));
  expect(laid.routes.filter(({ metal }) => metal)).toHaveLength(6 * inner.length);
  expect(faults(laid)).toEqual([]);
});

test("metal follows a pad that is renamed, and goes with one that is deleted", () => {
  const original = example("heater-tuned-mzi");
  let design = changed(padded(original), (draft) => renameExtra(draft, "pad", "ground"));
  expect(design.layout.terminal_routes[0].to).toBe("ground,T0");
  const laid = layOut(design);
  design = changed(design, (draft) => duplicateExtras(draft, laid, ["extra:ground"]));
  const keys = Object.keys(design.layout.extras).map((name) => `extra:${name}`);
  expect(keys).toHaveLength(laid.routes.filter(({ metal }) => metal).length + 1);
  expect(changed(design, (draft) => removeMetal(draft, keys))).toEqual(original);
});

test("a part's ports pair with its cell's by name, or as given", () => {
  const ports = ["P0", "P1"].map((name) => ({ name, kind: "optical" }));
  const pairsOf = (layout) => portPairs(parseDesign({ version: 1 }), undefined, layout, ports);
  expect(pairsOf({ cell: "coupler" })).toMatchObject({
    offered: { length: 4 },
    pairs: { P0: "P0", P1: "P1" },
  });
  expect(pairsOf({ cell: "coupler", ports: { P1: "P2" } }).pairs).toEqual({ P0: "P0", P1: "P2" });
  expect(pairsOf({ cell: "grating" }).pairs).toEqual({});
});

test("a solved device is drawn as the cell that was solved", () => {
  const design = example("mzi-from-fields");
  const devices = layOut(design).instances.filter(
    ({ name }) => design.instances[name].component === "solved_device",
  );
  expect(devices.length).toBeGreaterThan(0);
  for (const { kind, cell } of devices)
    expect([kind, cell.name in design.layout_cells]).toEqual(["cell", true]);
});
