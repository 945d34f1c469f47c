import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { DesignError, layOut, parseNetlist, runAnalysis } from "../../index.ts";
import { flattenLayer } from "../../layout/flatten.ts";
import { mainCell } from "../../layout/hierarchy.ts";
import { areaOf } from "../../layout/polygons.ts";
import { readLayout } from "../layout/index.ts";
import { readGeometryNetlist } from "./index.ts";

const fileOf = (text) => ({ name: "net.json", bytes: new TextEncoder().encode(text) });
const lengthOf = ({ routes }, name) => routes.find((route) => route.name === name).length;

const CHAIN = {
  name: "chain",
  instances: {
    lead: { component: "straight", settings: { length: 10 }, origin: [5, 5], rotation: 90 },
    turn: { component: "bend", settings: { radius: 10, euler_fraction: 0 }, x_reflection: true },
    step: { component: "straight", origin: [45, 29] },
    far: { component: "straight", origin: [95, 59] },
    away: { component: "straight", origin: [0, -100] },
  },
  instance_models: [
    ["away", "attenuator"],
    ["away", { component: "attenuator", settings: { attenuation: 20 } }],
  ],
  connections: [
    [
      ["turn", "P0"],
      ["lead", "P1"],
    ],
  ],
  routes: [
    [["turn", "P1"], ["step", "P0"], "s_bend"],
    ["step,P1", "far,P0", { radius: 10 }],
  ],
  "virtual connections": [["far,P1", "away,P0"]],
  ports: [
    ["lead", "P0", "in"],
    ["away", "P1"],
  ],
  routing: { guide: { n_eff: 2 } },
};

const DRIVEN = {
  instances: [
    { component: "phase_modulator", settings: { length: 200 } },
    { component: "thermal_phase_shifter", origin: [300, 0] },
    { component: "pad", name: "pad", settings: { size: 20 }, origin: [350, 60] },
  ],
  routes: [
    [
      [0, "P1"],
      [1, "P0"],
    ],
  ],
  "terminal routes": [[[1, "T0"], ["pad", "T0"], { width: 2 }]],
  ports: [
    [0, "P0", "in"],
    [1, "P1", "out"],
  ],
  terminals: [
    [0, ["E0", "signal"], "drive"],
    [0, ["E0", "ground"], "ground"],
    ["pad", "T0"],
  ],
};

describe("a netlist with geometry", () => {
  it("moves the first instance of a connection, and nothing for a route or a virtual connection", async () => {
    const layout = await layOut(parseNetlist(CHAIN));
    expect(layout.problems).toEqual([]);
    expect(layout.instances).toMatchObject({
      lead: { origin: [5, 5], rotation: 90 },
      turn: { origin: [5, 15], rotation: 90, x_reflection: true },
      away: { origin: [0, -100] },
    });
    expect(layout.ports).toEqual({ in: { x: 5, y: 5, angle: 270 }, P1: { x: 10, y: -100, angle: 0 } });
    expect(lengthOf(layout, "step,P1 → far,P0")).toBeCloseTo(70 - (4 - Math.PI) * 10, 9);
  });

  it("is simulated with its drawn lengths and its last models, and written with the same cores", async () => {
    const design = parseNetlist(CHAIN);
    expect(design.instances.away.alternatives).toEqual([{ component: "attenuator" }]);
    const layout = await layOut(design);
    const [wires, cells] = [lengthOf(layout, "turn,P1 → step,P0") + 30 + 10 * Math.PI, 30 + 5 * Math.PI];
    const { re, im } = (await runAnalysis(design)).s["in@0->P1@0"];
    const phase = (2 * Math.PI * 2 * (wires + cells)) / 1.5;
    expect([re[0], im[0]]).toEqual([
      expect.closeTo(0.1 * Math.cos(phase), 8),
      expect.closeTo(0.1 * Math.sin(phase), 8),
    ]);
    for (const format of ["gds", "oasis"]) {
      const cell = mainCell(readLayout(layout.write(format), "chain").library);
      expect(areaOf(flattenLayer(cell, "2/0")) / (0.5 * (wires + cells + 10))).toBeCloseTo(1, 3);
    }
  });

  it("takes a list of instances, routes metal, and exports terminals that lie within a port", async () => {
    const design = parseNetlist(DRIVEN);
    expect(design.ports).toEqual({ in: "0,P0", out: "1,P1", drive: "0,E0" });
    const layout = await layOut(design);
    expect(layout.problems).toEqual([]);
    expect(layout.ports).toMatchObject({ drive: { y: -8 }, ground: { y: 8 }, T0: { x: 350, y: 50 } });
    expect(lengthOf(layout, "1,T0 → pad,T0")).toBeCloseTo(48 + 44, 9);
    const metal = mainCell(readLayout(layout.write("gds"), "driven").library).layers.get("5/0");
    expect(areaOf(metal.polygons)).toBeCloseTo(2 * 92, 6);
  });

  it("is simulated by the last of its own models, and still drawn", async () => {
    const pad = { component: "attenuator", settings: { attenuation: 40 } };
    for (const [models, size] of [
      [["circuit", pad], 0.01],
      [[pad, "circuit"], 0.1],
    ]) {
      const design = parseNetlist({ ...CHAIN, models });
      const { re, im } = (await runAnalysis(design)).s["in@0->P1@0"];
      expect(Math.hypot(re[0], im[0])).toBeCloseTo(size, 10);
      expect((await layOut(design)).ports.P1).toEqual({ x: 10, y: -100, angle: 0 });
    }
  });

  it("is known by its content, as JSON or YAML, and other files are left alone", () => {
    const { design } = readGeometryNetlist(fileOf(JSON.stringify(CHAIN)));
    expect(readGeometryNetlist(fileOf(stringify(CHAIN))).design).toEqual(design);
    const sax = { instances: { a: "straight" }, connections: {}, ports: { in: "a,in0" } };
    for (const other of [design, sax, { ...sax, placements: { a: { rotation: 90 } } }]) {
      expect(readGeometryNetlist(fileOf(JSON.stringify(other)))).toBeUndefined();
    }
  });

  it.each([
    [{ routs: [] }, /routs.*Did you mean "routes"/],
    [
      { connections: [["turn,P0", "led,P1"]] },
      /connections\[0\]: there is no instance "led". Did you mean "lead"/,
    ],
    [{ ports: [["lead", "P7"]] }, /ports\[0\]: "lead" has no port "P7". Its ports are P0, P1/],
    [{ ports: [["lead", "P1"]] }, /already used by connections\[0\]/],
    [{ instance_models: [["away", "atenuator"]] }, /Did you mean "attenuator"/],
    [{ routes: [["step,P1", "far,P0", "spiral"]] }, /routes\[0\]\.type/],
    [{ "terminal routes": [["step,P1", "far,P0"]], routes: [] }, /an optical port, not a terminal/],
  ])("names the fault in %j", (change, message) => {
    expect(() => parseNetlist({ ...CHAIN, ...change })).toThrow(message);
  });

  it("meets any garbled field with a layout or a DesignError", async () => {
    const pathsIn = (value) =>
      typeof value === "object"
        ? Object.entries(value).flatMap(([key, inner]) => [
            [key],
            ...pathsIn(inner).map((path) => [key, ...path]),
          ])
        : [];
    const places = [CHAIN, DRIVEN].flatMap((netlist) => pathsIn(netlist).map((path) => ({ netlist, path })));
    const junk = fc.constantFrom(
      null,
      0,
      -1,
      1e9,
      0.001,
      "",
      "constructor",
      "__proto__",
      "P0",
      "ring",
      [],
      [[]],
      {},
      true,
    );
    const garble = async ({ netlist, path }, value) => {
      const copy = structuredClone(netlist);
      path.slice(0, -1).reduce((holder, key) => holder[key], copy)[path.at(-1)] = value;
      try {
        const { routes } = await layOut(parseNetlist(copy));
        expect(routes.every(({ length }) => length >= 0)).toBe(true);
      } catch (caught) {
        if (!(caught instanceof DesignError)) throw caught;
      }
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(...places), junk, garble), { seed: 8, numRuns: 200 });
  }, 60_000);
});
