import { describe, expect, it } from "vitest";
import { parseDesign, runAnalysis } from "../../analyses/run.ts";
import { componentOf } from "../../components/lookup.ts";

const RF = { type: "rf", frequency: { start: 0, stop: 1e9, points: 2 } };
const SPECTRUM = { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 3 } };
const designOf = (fields) => parseDesign({ version: 1, analyses: { rf: RF, spectrum: SPECTRUM }, ...fields });

const subcircuits = {
  load: {
    instances: { r: { component: "resistor", settings: { resistance: 150 } }, g: { component: "ground" } },
    connections: { "r,E1": "g,E0" },
    ports: { top: "r,E0", tap: "r,E0" },
  },
  pair: {
    instances: { a: { component: "load" }, b: { component: "load" } },
    connections: { "a,tap": "b,top" },
    ports: { pin: "a,top" },
  },
};
const guide = { component: "waveguide" };
const mixed = {
  subcircuits,
  instances: { x: { component: "pair" }, y: { component: "load" }, guide },
  connections: { "y,top": "x,pin" },
  ports: { feed: "x,pin", in: "guide,P0", out: "guide,P1" },
};

describe("electrical nets", () => {
  it("join any number of ports, through subcircuits", async () => {
    const { s, problems } = await runAnalysis(designOf(mixed), "rf");
    expect(Object.keys(s)).toEqual(["feed@0->feed@0"]);
    expect(s["feed@0->feed@0"].re[1]).toBeCloseTo(0, 14);
    expect(problems).toEqual([]);
  });

  it("leave a spectrum as it is without them", async () => {
    const alone = designOf({ instances: { guide }, ports: { in: "guide,P0", out: "guide,P1" } });
    const loose = { ...mixed, instances: { ...mixed.instances, c: { component: "capacitor" } } };
    expect(await runAnalysis(designOf(loose), "spectrum")).toEqual(await runAnalysis(alone, "spectrum"));
  });

  it("give a subcircuit's ports their kind", () => {
    const design = designOf(mixed);
    expect(componentOf(design, design, "x").ports).toMatchObject([{ name: "pin", kind: "electrical" }]);
  });

  it.each([{ "x,pin": "guide,P0" }, { "guide,P0": "x,pin" }])("refuse the wire %j", (connections) =>
    expect(runAnalysis(designOf({ ...mixed, connections, ports: {} }), "spectrum")).rejects.toThrow(
      'joins the optical port "guide,P0" to the electrical port "x,pin"',
    ),
  );
});
