import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseDesign, runAnalysis } from "../../analyses/run.ts";
import { BUILT_IN } from "../../components/registry.ts";
import { C0 } from "../../design/constants.ts";
import { placeInstance, releaseInstance, setRoute } from "../../layout/netlist/edits.ts";
import { flattenLayer } from "../../layout/flatten.ts";
import { areaOf } from "../../layout/polygons.ts";
import { flatten } from "../flatten.ts";
import { layOut } from "./lay-out.ts";
import { routeLengths } from "./lengths.ts";

const EXAMPLES = new URL("../../../examples/", import.meta.url);
const example = (name) => parseDesign(readFileSync(new URL(`${name}.etalon.json`, EXAMPLES), "utf8"));
const spectrum = { type: "spectrum", wavelength: { start: 1.52, stop: 1.58, points: 7 } };
const designOf = (fields) =>
  parseDesign({ version: 1, analyses: { spectrum }, routing: { use_lengths: true }, ...fields });
const named = (list, name) => list.find((item) => (item.name ?? item.id) === name);
const faults = ({ problems }) => problems.filter(({ severity }) => severity !== "note");
const stub = (origin, rotation = 0, more = {}) => ({
  component: "waveguide",
  settings: { length: 10 },
  layout: { origin, rotation, ...more },
});

/** Checks that the only element is exp(i 2π opticalLength(λ)/λ). */
async function expectPhase(design, opticalLength, digits = 7) {
  const { s, wavelength } = await runAnalysis(design);
  wavelength.forEach((at, i) => {
    const phase = (2 * Math.PI * opticalLength(at)) / at;
    expect(s["in@0->out@0"].re[i]).toBeCloseTo(Math.cos(phase), digits);
    expect(s["in@0->out@0"].im[i]).toBeCloseTo(Math.sin(phase), digits);
  });
}

describe("a schematic's layout", () => {
  it("is drawn with no error for every example", () => {
    for (const file of readdirSync(EXAMPLES)) {
      const { problems } = layOut(example(file.replace(".etalon.json", "")));
      expect(
        faults({ problems }).filter(({ code }) => code !== "route-length"),
        file,
      ).toEqual([]);
    }
  });

  it("has a place, or a note, for every component", () => {
    const instances = Object.fromEntries(BUILT_IN.map(({ name }) => [name, { component: name }]));
    const layout = layOut(designOf({ instances }));
    expect(faults(layout)).toEqual([]);
    expect(layout.instances.length + layout.undrawn.length).toBe(BUILT_IN.length);
    expect(named(layout.instances, "isolator").kind).toBe("outline");
    expect(layout.problems.map(({ code }) => code)).toEqual(["outline", "not-drawn"]);
  });

  it.each(["mzi", "coupled-rings"])("keeps the lengths, and so the spectrum, of %s", async (name) => {
    const design = example(name);
    const layout = layOut(design);
    expect(faults(layout)).toEqual([]);
    for (const { length, wanted } of layout.routes) expect(length).toBeCloseTo(wanted, 6);
    const routeCores = layout.cell.layers.get("2/0").polygons;
    expect(areaOf(routeCores) / 0.5 / layout.routes.reduce((sum, { length }) => sum + length, 0)).toBeCloseTo(
      1,
      3,
    );
    expect((await runAnalysis({ ...design, routing: { use_lengths: true } })).s).toEqual(
      (await runAnalysis(design)).s,
    );
  });

  it("fans a splitter tree out with no crossing", () => {
    const [instances, connections] = [{}, {}];
    for (let i = 1; i < 32; i++) {
      instances[`n${i}`] = { component: i < 16 ? "y_splitter" : "grating_coupler" };
      if (i > 1) connections[`n${i >> 1},P${1 + (i % 2)}`] = `n${i},P${i < 16 ? 0 : 1}`;
    }
    expect(faults(layOut(designOf({ instances, connections })))).toEqual([]);
  });

  it("shares a subcircuit's cell between like instances, and gives each its own lengths", () => {
    const delay = {
      parameters: { gap: 20 },
      instances: { a: stub([0, 0]), guide: { component: "waveguide" }, b: stub(["10 + gap", 0]) },
      connections: { "a,P1": "guide,P0", "guide,P1": "b,P0" },
      ports: { in: "a,P0", out: "b,P1" },
    };
    const instances = {
      x: { component: "delay" },
      y: { component: "delay" },
      z: { component: "delay", settings: { gap: 70 } },
    };
    const design = designOf({
      subcircuits: { delay },
      instances,
      connections: { "x,out": "y,in", "y,out": "z,in" },
    });
    const [x, y, z] = layOut(design).instances;
    expect([x.cell === y.cell, x.cell === z.cell]).toEqual([true, false]);
    const guides = flatten(design, []).parts.filter(({ path }) => path[1] === "guide");
    expect(guides.map(({ settings }) => settings.length)).toEqual([20, 20, 70]);
    expect(named(layOut(design, "delay").routes, "guide").length).toBe(20);
  });

  it("moves one part and no other, re-routes, and undoes both", () => {
    const design = example("wdm-demultiplexer");
    const before = layOut(design);
    const moved = before.instances.at(-1);
    placeInstance(design, moved, { x: moved.x + 60, y: moved.y - 40 });
    const after = layOut(parseDesign(design));
    const poses = ({ instances }) => instances.map(({ x, y, rotation, mirror }) => [x, y, rotation, mirror]);
    expect(poses(after).slice(0, -1)).toEqual(poses(before).slice(0, -1));
    expect(after.instances.at(-1).y).toBeCloseTo(moved.y - 40, 3);
    setRoute(design, after.routes.at(-1), { radius: 8 });
    expect(layOut(parseDesign(design)).routes.at(-1).radius).toBe(8);
    releaseInstance(design, moved);
    setRoute(design, after.routes.at(-1), {});
    expect(poses(layOut(design))).toEqual(poses(before));
  });
});

describe("a fault is told with its place", () => {
  it("for routes that cross", () => {
    const held = { wires: { P1: { type: "s_bend" } } };
    const instances = {
      a: stub([0, 0], 0, held),
      b: stub([90, 0]),
      c: stub([50, -50], 90, held),
      d: stub([50, 40], 90),
    };
    const { problems } = layOut(designOf({ instances, connections: { "a,P1": "b,P0", "c,P1": "d,P0" } }));
    expect(problems).toMatchObject([
      {
        code: "route-crossing",
        at: [50, 0],
        routes: ["c,P1 → d,P0", "a,P1 → b,P0"],
        message: /at \(50, 0\) µm/,
      },
    ]);
  });

  it("for a route that cannot fit, which stops an analysis", async () => {
    const instances = { a: stub([0, 0]), b: stub([12, 2]) };
    const design = designOf({ instances, connections: { "a,P1": "b,P0" }, ports: { in: "a,P0" } });
    setRoute(design, layOut(design).routes[0], { type: "s_bend" });
    expect(layOut(design).problems).toMatchObject([
      { code: "route-no-fit", at: [11, 1], place: { instance: ["a"], port: "P1" } },
    ]);
    await expect(runAnalysis(design)).rejects.toThrow(/"a,P1 → b,P0" cannot fit: at \(11, 1\) µm/);
  });

  it("for a Manhattan route that is boxed in", () => {
    const instances = {
      a: { component: "mmi_2x2", layout: { origin: [0, 0] } },
      b: { component: "mmi_2x2", layout: { origin: [37, 1] } },
    };
    expect(layOut(designOf({ instances, connections: { "a,P2": "b,P0" } })).problems).toMatchObject([
      { code: "route-no-fit" },
    ]);
  });

  it("for a loop of connections that does not close", () => {
    const ring = (lastRadius) => {
      const bend = (radius) => ({
        component: "bend",
        settings: { radius },
        layout: { wires: { P0: { type: "connection" } } },
      });
      const instances = { a: bend(10), b: bend(10), c: bend(10), d: bend(lastRadius) };
      return layOut(
        designOf({
          instances,
          connections: { "b,P0": "a,P1", "c,P0": "b,P1", "d,P0": "c,P1", "a,P0": "d,P1" },
        }),
      );
    };
    expect(ring(10).problems).toEqual([]);
    expect(areaOf(flattenLayer(ring(10).cell, "2/0"))).toBeCloseTo(10 * Math.PI, 2);
    expect(ring(11).problems).toMatchObject([
      { code: "connection-open", message: /1.414 µm apart/, place: { instance: ["a"], port: "P0" } },
    ]);
  });

  it("for parts that overlap, and a placed guide whose layout is not used", () => {
    const instances = { a: stub([0, 0]), b: { component: "waveguide", layout: { origin: [5, 0] } } };
    expect(layOut(designOf({ instances })).problems).toMatchObject([{ code: "overlap" }]);
    const problems = [];
    flatten(designOf({ instances, routing: undefined }), problems);
    expect(problems).toMatchObject([{ code: "layout-unused", place: { instance: ["b"] } }]);
  });
});

describe("real lengths", () => {
  const ports = { in: "a,P0", out: "b,P1" };
  const JOG = 40 + 30 - (4 - Math.PI) * 5;

  it.each([
    [40, 5],
    [97.3, 8],
  ])("set the FSR of mzi-layout at height %d and radius %d", async (height, radius) => {
    const design = { ...example("mzi-layout"), parameters: { height, radius } };
    const { s, frequency, problems } = await runAnalysis(design);
    const power = [...s["in@0->out@0"].re].map((re, i) => re ** 2 + s["in@0->out@0"].im[i] ** 2);
    const nulls = [...frequency].filter((_, i) => power[i] < power[i - 1] && power[i] < power[i + 1]);
    const difference = 2 * (height - 0.75) - (8 - 2 * Math.PI) * radius;
    expect(((nulls[0] - nulls.at(-1)) / (nulls.length - 1)) * ((4.18 * difference) / C0)).toBeCloseTo(1, 2);
    expect(problems.map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/"top" takes its length, .* from its route/),
    );
  });

  it("add a guide for a routed wire, and none for a virtual one or when they are off", async () => {
    const fields = (type, use_lengths = true) => ({
      instances: { a: stub([0, 0], 0, { wires: { P1: { type } } }), b: stub([50, 30]) },
      connections: { "a,P1": "b,P0" },
      ports,
      routing: { use_lengths, guide: { n_eff: 2 } },
    });
    await expectPhase(designOf(fields("manhattan")), () => 20 * 2.44 + 2 * JOG);
    await expectPhase(designOf(fields("virtual")), () => 20 * 2.44);
    await expectPhase(designOf(fields("manhattan", false)), () => 20 * 2.44);
  });

  it("are a cell's path, or else the distance between its ports", async () => {
    const layout_cells = {
      arc: {
        type: "drawn",
        shapes: [
          {
            type: "path",
            port_spec: "Strip",
            sections: [{ type: "arc", radius: 20, angle: 90 }],
            ports: ["o1", "o2"],
          },
        ],
      },
      box: { type: "drawn", ports: { P0: { x: 0, y: 0, angle: 180 }, P1: { x: 30, y: 40, angle: 0 } } },
    };
    for (const [cell, length] of [
      ["arc", 10 * Math.PI],
      ["box", 50],
    ]) {
      const instances = { a: { component: "waveguide", layout: { cell } } };
      await expectPhase(
        designOf({ instances, layout_cells, ports: { in: "a,P0", out: "a,P1" } }),
        () => 2.44 * length,
      );
    }
  });

  it.each(["waveguide", "phase_modulator", "terminated_modulator"])(
    "with an index table feed a routed %s",
    async (component) => {
      const index = {
        type: "table",
        wavelength: [1.5, 1.6],
        curvature: [0, 0.2],
        n_eff: [2.5, 2.51, 2.4, 2.41],
      };
      const design = designOf({
        instances: { a: stub([0, 0]), guide: { component, layout: { route: {} } }, b: stub([50, 30]) },
        connections: { "a,P1": "guide,P0", "guide,P1": "b,P0" },
        ports,
        routing: { use_lengths: true, index },
      });
      const effective = (wavelength, length) => (4 - wavelength) * length + 0.01 * 5 * Math.PI;
      await expectPhase(design, (wavelength) => effective(wavelength, JOG + 20), 5);
      expect(named(routeLengths(design, 1.53).routes, "guide").effectiveLength).toBeCloseTo(
        effective(1.53, JOG),
        9,
      );
      expect(() => routeLengths(design, 1.31)).toThrow(/covers 1.5 to 1.6 µm/);
    },
  );

  it("from mode solves agree with Simpson's rule over solves along a taper, and in a bend", async () => {
    const instances = {
      taper: { component: "waveguide", layout: { cell: "taper", settings: { length: 10, end_width: 0.55 } } },
      arc: { component: "bend", settings: { radius: 5 } },
    };
    const { routes } = routeLengths(
      designOf({ instances, routing: { index: { type: "modes", wavelength: [1.549, 1.551] } } }),
    );
    const solve = async (width, more) => {
      const shapes = [{ name: "core", type: "rectangle", material: "Si", width, height: 0.22 }];
      const analyses = { modes: { type: "modes", wavelength: 1.55, count: 1, ...more } };
      const { metrics } = await runAnalysis(
        designOf({ cross_sections: { strip: { background: "SiO2", shapes } }, analyses }),
      );
      return [metrics.n_eff].flat()[0];
    };
    const [narrow, middle, wide, bent] = [
      await solve(0.5),
      await solve(0.525),
      await solve(0.55),
      await solve(0.5, { bend_radius: 5 }),
    ];
    expect(named(routes, "taper").effectiveLength / 10).toBeCloseTo((narrow + 4 * middle + wide) / 6, 4);
    expect(named(routes, "arc").effectiveLength / (2.5 * Math.PI)).toBeCloseTo(bent, 4);
    expect(bent - narrow).toBeGreaterThan(1e-4);
  }, 120_000);
});
