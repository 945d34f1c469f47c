import { describe, expect, it } from "vitest";
import * as library from "./index.ts";

const { DesignError, parseDesign, registerComponent, runAnalysis } = library;

const designOf = (component, settings = {}, [first, second] = ["in", "out"], points = 5) => ({
  version: 1,
  instances: { part: { component, settings } },
  ports: { a: `part,${first}`, b: `part,${second}` },
  analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points } } },
});
const pad = (settings, points) => designOf("attenuator", settings, ["P0", "P1"], points);

describe("the library", () => {
  it("exports seven things", () => {
    expect(Object.keys(library).sort()).toEqual([
      "DesignError",
      "createStepper",
      "layOut",
      "parseDesign",
      "parseNetlist",
      "registerComponent",
      "runAnalysis",
    ]);
  });

  it("runs a parsed design, a plain object, text or bytes alike", async () => {
    const design = pad({ attenuation: 20 });
    for (const given of [
      parseDesign(design),
      design,
      JSON.stringify(design),
      Buffer.from(JSON.stringify(design)),
    ]) {
      expect((await runAnalysis(given)).s["a@0->b@0"].re).toEqual(new Float64Array(5).fill(0.1));
    }
  });

  it("says so when it is given a file's name or a promise", async () => {
    expect(() => parseDesign("designs/ring.etalon.json")).toThrow(/content of a design file, not its name/);
    await expect(runAnalysis(Promise.resolve(pad()))).rejects.toThrow(/"await"/);
  });

  it("follows changes to a parsed design, and names one that breaks it", async () => {
    const design = parseDesign(pad({ attenuation: 20 }));
    await runAnalysis(design);
    design.instances.part.settings.attenuation = 40;
    expect((await runAnalysis(design)).s["a@0->b@0"].re[0]).toBe(0.01);
    design.ports.a = 5;
    await expect(runAnalysis(design)).rejects.toThrow(/ports\.a: expected text/);
  });

  const wired = (connections) => ({ ...pad(), ports: {}, connections });
  it.each([
    ["newer-version", { ...pad(), version: 2 }],
    ["unknown-component", designOf("atenuator")],
    ["unknown-setting", pad({ atenuation: 1 })],
    ["cyclic-expression", { ...pad({ attenuation: "a" }), parameters: { a: "b", b: "a" } }],
    ["port-used-twice", { ...pad(), ports: { a: "part,P0", b: "part,P0" } }],
    ["port-used-twice", wired({ "part,P0": "part,P0" })],
    ["unknown-port", wired({ "part,P0": "part,P7" })],
    ["unknown-instance", wired({ "part,P0": "gone,P0" })],
    ["points", pad({}, 1e9)],
    ["no-analysis", { version: 1 }],
    ["not-a-design", null],
  ])("rejects with one problem, %s", async (code, design) => {
    const caught = await runAnalysis(design).catch((reason) => reason);
    expect(caught).toBeInstanceOf(DesignError);
    expect(caught.problems).toMatchObject([{ code }]);
  });

  it("refuses options that it would otherwise ignore", async () => {
    await expect(runAnalysis(pad(), { workers: 2 })).rejects.toThrow(/Options come third/);
    await expect(runAnalysis(pad(), undefined, { onprogress() {} })).rejects.toThrow(
      /Did you mean "onProgress"/,
    );
  });

  it("reports progress and can be cancelled", async () => {
    const controller = new AbortController();
    const seen = [];
    const onProgress = ({ fraction }) => (seen.push(fraction), controller.abort());
    const slow = pad({ attenuation: "sin(wavelength)^2" }, 1e6);
    const run = runAnalysis(slow, "spectrum", { signal: controller.signal, onProgress });
    await expect(run).rejects.toMatchObject({ name: "AbortError" });
    expect(seen).toHaveLength(1);
    expect(seen[0]).toBeLessThan(1);
  });
});

describe("registerComponent", () => {
  const define = (model, more = {}) =>
    registerComponent({ name: "mine", ports: ["in", "out"], model, ...more });

  it("makes a model work like a built-in one, with units and expressions", async () => {
    const model = ({ wavelength }, { length, n }) => {
      const phase = (2 * Math.PI * n * length) / wavelength;
      return { "in->out": { re: Math.cos(phase), im: Math.sin(phase) } };
    };
    define(model, { parameters: { length: { default: 1, unit: "µm", min: 0 }, n: 2.44 } });
    for (const n of [2.1, "4 - wavelength"]) {
      const { s } = await runAnalysis(designOf("mine", { length: "0.05 mm", n }));
      const guide = await runAnalysis(designOf("waveguide", { length: 50, n_eff: n }, ["P0", "P1"]));
      for (const element of ["a@0->b@0", "b@0->a@0"]) {
        expect([...s[element].im]).toEqual([...guide.s[element].im].map((im) => expect.closeTo(im, 10)));
      }
    }
    await expect(runAnalysis(designOf("mine", { length: -1 }))).rejects.toThrow(/at least 0 µm/);
  });

  it("keeps a one-way element's direction and modes, and warns of gain", async () => {
    define(() => ({ "in@1->out": 2 }), { modes: 2, reciprocal: false });
    const { s, warnings } = await runAnalysis(designOf("mine"));
    expect(Object.keys(s)).toEqual(["a@1->b@0"]);
    expect(warnings).toEqual([expect.stringMatching(/6.02 dB more power/)]);
  });

  it.each([
    [() => JSON.parse("{"), /"part" has a model, "mine", that at .* nm threw an error/],
    [
      ({ wavelength }) => ({ "in->out": wavelength < 1.59 ? 1 : NaN }),
      /at 1600 nm gave "in->out" a value that/,
    ],
    [() => ({ "in->out": [1, 0] }), /not a finite number or \{ re, im \}/],
    [async () => ({}), /did not return a plain object/],
    [({ wavelength }) => (wavelength < 1.59 ? { "in->out": 1 } : { "in->in": 1 }), /other elements/],
    [() => ({ "in->ouy": 1 }), /Did you mean "out"/],
    [() => ({ "in@1->out": 1 }), /modes: 1/],
    [() => ({ s21: 1 }), /named like "in->out"/],
  ])("names a model's fault %#", (model, message) => {
    define(model);
    return expect(runAnalysis(designOf("mine"))).rejects.toThrow(message);
  });

  it.each([
    [{ name: "ring" }, /built-in/],
    [{ ports: ["a", "a"] }, /named twice/],
    [{ model: undefined }, /component\.model/],
    [{ parameters: { x: { default: 1, unit: "furlong" } } }, /expected a unit/],
    [{ parameters: { x: { default: 1, min: 2 } } }, /between min and max/],
  ])("refuses the definition %j", (more, message) => expect(() => define(() => ({}), more)).toThrow(message));
});
