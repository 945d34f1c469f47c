import { produce } from "immer";
import { expect, it } from "vitest";
import { parseDesign, runAnalysis } from "../../../analyses/run.ts";
import { openFile } from "../../../formats/open.ts";
import { storeSData } from "../../../formats/s-data/index.ts";
import { applyWaveMap, plainMap } from "../../../formats/s-data/wave-map.ts";
import { activateModels, guessPortMap, portsOfPart } from "../models/edits.ts";
import { fillPlaceholders, portsOfData, remapData, removeData, renameData } from "./edits.ts";
import { dataModel } from "./parts.ts";

const file = (name, text) => ({ name, bytes: Buffer.from(text) });

/** Lumerical blocks of constant magnitude: [to, from, mode, magnitude]. */
const blocks = (...all) =>
  all
    .map(
      ([to, from, mode, size]) =>
        `("port ${to}","${mode === 1 ? "TE" : "TM"}",${mode},"port ${from}",${mode},"transmission")\n(2,3)\n1.8e14 ${size} 0\n2.1e14 ${size} 0\n`,
    )
    .join("");
const SPLITTER = blocks([2, 1, 1, 0.8], [3, 1, 1, 0.5], [2, 1, 2, 0.1], [3, 1, 2, 0.2]);
const splitter = storeSData(openFile(file("y.sparam", SPLITTER)).reading);

const at = { type: "spectrum", wavelength: { start: 1.55, stop: 1.55, points: 1 } };
async function sizes(design) {
  const { s } = await runAnalysis(parseDesign({ ...design, analyses: { at } }));
  return Object.fromEntries(
    Object.entries(s).map(([name, { re, im }]) => [name, Number(Math.hypot(re[0], im[0]).toFixed(4))]),
  );
}

const part = { circuit: undefined, name: "y" };
const analytic = parseDesign({
  version: 1,
  instances: { y: { component: "y_splitter", settings: { insertion_loss: 0 } } },
  ports: { in: "y,P0", top: "y,P1", low: "y,P2" },
  probes: { tap: "y,P1" },
  data: { y: splitter },
});
const measured = produce(analytic, (draft) => {
  const ports = guessPortMap(portsOfPart(analytic, part), portsOfData(analytic, splitter));
  activateModels(draft, [{ part, model: dataModel("y"), ports }]);
});
const switchedBack = (design) =>
  produce(design, (draft) => {
    const [model] = design.instances.y.alternatives;
    activateModels(draft, [{ part, model, ports: model.ports, replaces: 0 }]);
  });

it("keeps wires and probes through a change of model, and back", async () => {
  expect(await sizes(measured)).toMatchObject({ "in@0->top@0": 0.8, "in@0->low@0": 0.5, "in@1->low@1": 0.2 });
  expect(measured.probes).toEqual({ tap: "y,port 2" });
  expect(switchedBack(measured)).toMatchObject(analytic);
});

it("pairs gdsfactory's clockwise ports with a coupler's by their places", () => {
  const ports = (names) =>
    names.map((name, i) => ({ name, kind: "optical", side: i < 2 ? "left" : "right" }));
  const [ours, clockwise] = [ports(["P0", "P1", "P2", "P3"]), ports(["o1", "o2", "o3", "o4"])];
  expect(guessPortMap(ours, clockwise)).toEqual({ P0: "o2", P1: "o1", P2: "o3", P3: "o4" });
  expect(guessPortMap(ports(["o1", "o3"]), ports(["port 1", "port 2", "port 3"]))).toEqual({
    o1: "port 1",
    o3: "port 3",
  });
});

it("follows renamed ports and renamed data, in wires and in the other models", async () => {
  const map = plainMap(splitter);
  for (const target of map.targets) target.port = { "port 2": "port 3", "port 3": "b" }[target.port] ?? "a";
  const changed = produce(measured, (draft) => {
    remapData(draft, "y", map);
    renameData(draft, "y", "foundry");
  });
  expect(changed.ports).toEqual({ in: "y,a", top: "y,port 3", low: "y,b" });
  expect(await sizes(changed)).toEqual(await sizes(measured));
  expect(switchedBack(changed).ports).toEqual(analytic.ports);
});

it("transposes, joins ports as modes, and refuses two waves in one place", () => {
  const oneWay = storeSData(openFile(file("a.sparam", blocks([2, 1, 1, 1], [4, 3, 1, 0.5]))).reading);
  const joined = (modeOf) =>
    plainMap(oneWay).targets.map(({ wave }) => {
      const number = Number(wave[5]);
      return { wave, port: number % 2 ? "in" : "out", mode: modeOf(number) };
    });
  const map = { ...plainMap(oneWay), targets: joined((number) => Number(number > 2)), transposed: true };
  expect(applyWaveMap(oneWay, map).elements.map(({ from, to }) => [from, to])).toEqual([
    ["out@0", "in@0"],
    ["out@1", "in@1"],
  ]);
  expect(() => applyWaveMap(oneWay, { ...map, targets: joined(() => 0) })).toThrow("are both mode 0");
});

it("leaves a placeholder with the same wires when data is removed, which the file fills again", async () => {
  const removed = produce(measured, (draft) => removeData(draft, "y"));
  expect([removed.instances.y.component, removed.ports, removed.data]).toEqual([
    "placeholder",
    measured.ports,
    undefined,
  ]);
  expect(
    produce(removed, (draft) => void fillPlaceholders(draft, "other.sparam", "y", splitter)).data,
  ).toBeUndefined();
  const filled = produce(removed, (draft) => void fillPlaceholders(draft, "Y (1).sparam", "y", splitter));
  expect(await sizes(filled)).toEqual(await sizes(measured));
});

it("does not guess unasked which port of the data takes which wire", () => {
  const settings = { original: "y", ports: "in0, out0, out1" };
  const design = parseDesign({ version: 1, instances: { a: { component: "placeholder", settings } } });
  expect(produce(design, (draft) => void fillPlaceholders(draft, "y.sparam", "y", splitter))).toBe(design);
});

it.each([1, 2])(
  "gives a netlist the same circuit whether its data comes with it or later (mode %i)",
  async (mode) => {
    const netlist = file(
      "top.spi",
      `.subckt top a b c\ny1 a c b ebeam_y_1550\n.ends\n.ona input_unit=wavelength input_parameter=start_and_stop\n+ orthogonal_identifier=${mode} start=1500e-9 stop=1600e-9 output=top,a\ntop a b c top\n`,
    );
    const kit = file("Ybranch_Thickness =220 width=500.sparam", SPLITTER);
    const later = produce(
      openFile(netlist).design,
      (draft) => void fillPlaceholders(draft, kit.name, "y", splitter),
    );
    expect(await sizes(later)).toEqual(await sizes(openFile(netlist, [kit]).design));
    expect((await sizes(later))["a@0->b@0"]).toBe(mode === 1 ? 0.5 : 0.2);
  },
);
