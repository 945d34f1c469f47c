import { describe, expect, it } from "vitest";
import { MIGRATIONS, migrate } from "./migrations.ts";
import { DesignError } from "./problem.ts";
import { readDesign, writeDesign } from "./read.ts";
import { FORMAT_VERSION, emptyDesign } from "./empty.ts";

const design = {
  ...emptyDesign("Two guides"),
  parameters: { dL: 10 },
  instances: { a: { component: "waveguide", settings: { length: "dL" } }, b: { component: "waveguide" } },
  connections: { "a,P1": "b,P0" },
  ports: { in: "a,P0", out: "b,P1" },
};
const text = writeDesign(design);

describe("reading a design", () => {
  it("takes text, text with a byte-order mark, or an object", () => {
    for (const input of [text, `\uFEFF${text}`, design]) {
      expect(readDesign(input)).toEqual({ design, problems: [] });
    }
  });

  it("sets aside what it cannot use, keeps the rest and leaves its input alone", () => {
    const faulty = { ...design, parameters: { dL: 10, "2x": 1 }, conections: { "x,P0": "y,P0" } };
    const before = structuredClone(faulty);
    const reading = readDesign(faulty);
    expect(reading.problems.map(({ message }) => message)).toEqual([
      "parameters.2x: a parameter's name is letters, digits and _, and does not start with a digit.",
      'conections: unknown field. Did you mean "connections"?',
    ]);
    expect(reading.design).toMatchObject(design);
    expect(reading.design.set_aside.map(({ value }) => value)).toEqual([1, faulty.conections]);
    expect(faulty).toEqual(before);
    expect(readDesign(writeDesign(reading.design))).toEqual({ design: reading.design, problems: [] });
  });

  it("sets aside a whole instance that names no component", () => {
    const reading = readDesign({ ...design, instances: { ...design.instances, c: { settings: { x: 1 } } } });
    expect(reading.problems).toMatchObject([{ message: "instances.c.component: this field is required." }]);
    expect(reading.design.set_aside).toMatchObject([{ path: "instances.c", value: { settings: { x: 1 } } }]);
  });

  it("sees a port that is a key twice, which JSON.parse would hide", () => {
    const reading = readDesign(text.replace('"a,P1": "b,P0"', '"a,P1": "b,P1", "a,P1": "b,P0"'));
    expect(reading.problems).toMatchObject([{ code: "port-used-twice" }]);
    expect(reading.design.set_aside).toMatchObject([{ value: "b,P1" }]);
  });

  it("names the line and column of bad JSON", () => {
    const { problems } = readDesign(text.replace('"dL": 10', '"dL": 10 "x": 1'));
    expect(problems[0].message).toMatch(/^Not valid JSON at line 5, column 14: comma expected/);
  });

  it("gives a problem or a clear error wherever the text is cut", () => {
    for (let length = 0; length < text.trimEnd().length; length++) {
      let problems;
      try {
        ({ problems } = readDesign(text.slice(0, length)));
      } catch (caught) {
        expect(caught).toBeInstanceOf(DesignError);
        ({ problems } = caught);
      }
      expect(problems[0].message).toMatch(/empty|cut off/);
    }
  });

  it("names a newer version, and keeps what it knows of it", () => {
    const reading = readDesign({ ...design, version: 7, holograms: [1] });
    expect(reading.problems).toMatchObject([{ code: "newer-version" }]);
    expect(reading.design).toMatchObject(design);
    expect(reading.design.set_aside.map(({ value }) => value)).toEqual([7, [1]]);
  });

  const cyclic = { version: 1 };
  cyclic.instances = cyclic;
  it.each([
    ["a list", "[]", /a design is a JSON object/],
    ["nothing", undefined, /a design is a JSON object/],
    ["other JSON", '{"instances": {}}', /no "version"/],
    ["a version in quotes", { version: "1" }, /whole number/],
    ["deep nesting", "[".repeat(1e5), /nested more than 40/],
    ["a cyclic object", cyclic, /nested more than 40/],
    ["a BigInt", { version: 1, parameters: { a: 1n } }, /BigInt/],
    ["the name __proto__", '{"version": 1, "parameters": {"__proto__": 1}}', /__proto__/],
    ["a huge file", " ".repeat(50e6 + 1), /limit of 50 MB/],
  ])("refuses %s", (_, input, message) => expect(() => readDesign(input)).toThrow(message));
});

describe("migrations", () => {
  it("run in order from the document's version", () => {
    const steps = { 1: (d) => ({ ...d, trail: "a" }), 2: (d) => ({ ...d, trail: `${d.trail}b` }) };
    expect(migrate({ version: 1 }, steps, 3)).toEqual({ version: 3, trail: "ab" });
    expect(migrate({ version: 2, trail: "" }, steps, 3)).toEqual({ version: 3, trail: "b" });
  });

  it("exist for every version before this one", () => {
    const older = Array.from({ length: FORMAT_VERSION - 1 }, (_, i) => String(i + 1));
    expect(Object.keys(MIGRATIONS)).toEqual(older);
  });
});
