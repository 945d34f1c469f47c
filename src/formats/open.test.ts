import { existsSync, readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { convertFile } from "./convert.ts";
import { inspectFile } from "./inspect.ts";
import { openFile, openFiles } from "./open.ts";

const file = (name, text) => ({ name, bytes: Buffer.from(text) });

const isolator = file("one_way.s2p", "# THz S MA\n180 0 0 1 0 0 0 0 0\n210 0 0 1 90 0 0 0 0\n");
const sweep = file("sweep", "wavelength (nm),power (dBm)\n1550,-3\n1551,-4\n1552,-5\n");
const netlist = file("netlist", "instances:\n  a:\n    component: one_way\n  b:\n    component: straight\n");
const design = file(
  "design",
  JSON.stringify({
    version: 1,
    instances: { a: { component: "isolator" } },
    ports: { in: "a,P0", out: "a,P1" },
  }),
);
const guide = file("guide", "1.55e-06 2.4 1.8 4.2 3.7 0.0003 -0.02\n");

it.each([
  [isolator, { kind: "s-data", points: 2, f_first_hz: 180e12, f_last_hz: 210e12, reciprocal: false }],
  [sweep, { kind: "measurement", points: 3, wl_first_nm: 1550, wl_last_nm: 1552 }],
  [netlist, { kind: "netlist", instance_count: 2, connection_count: 0 }],
  [design, { kind: "design", instance_count: 1, ports: ["in", "out"] }],
  [guide, { kind: "guide", ng_te: 4.2 }],
])("tells a file's kind by its content, and summarises it (%#)", ({ bytes }, expected) => {
  expect(inspectFile(openFile({ name: "misleading.csv", bytes })).json).toMatchObject(expected);
});

it("says what it reads when given something else", () => {
  expect(() => openFile(file("notes.txt", "Dear diary"))).toThrow(
    '"notes.txt" is not a file that Etalon reads',
  );
  expect(() => openFile(file("blank", " \n"))).toThrow('"blank" is empty');
});

it("gives a netlist the data that came with it, and keeps broken files apart", () => {
  const { opened, broken } = openFiles([isolator, file("bad", "# GHz S RI\n1 x 0\n"), netlist, sweep]);
  expect(opened.map(({ kind }) => kind)).toEqual(["netlist", "measurement"]);
  expect(opened[0].design.instances.a.component).toBe("s_data");
  expect(broken).toMatchObject([{ name: "bad", problems: [{ place: { line: 2 } }] }]);
});

it("says so when a design is not UTF-8, and names the line", () => {
  const text = '{"version": 1,\n"name": "Résonateur"}';
  const { design: read, problems } = openFile({ name: "a.json", bytes: Buffer.from(text, "latin1") });
  expect(read.name).toBe("Résonateur");
  expect(problems).toMatchObject([{ severity: "warning", code: "encoding", place: { line: 2 } }]);
  expect(openFile(file("a.json", text)).problems).toEqual([]);
  expect(openFile({ name: "a.json", bytes: Buffer.from(`\uFEFF${text}`, "utf16le") }).problems).toEqual([]);
});

it("takes the unit that a file leaves unclear from the user, or from a row of units", () => {
  const table = (units) => file("a.csv", `f,s21m,s21a\n${units}193,1,90\n194,1,90\n`);
  expect(openFiles([table("")]).broken[0].problems[0].code).toBe("unclear-frequency");
  expect(openFile({ ...table(""), axisUnit: "THz" }).reading.frequency[0]).toBe(193e12);
  const { frequency, elements } = openFile(table("GHz,-,deg\n")).reading;
  expect([frequency[0], elements[0].values.im[0]]).toEqual([193e9, 1]);
});

it("refuses a two-port table that has lost a column, and does not take it for a measurement", () => {
  const cut = file("gc.txt", "1.9e14 0 1 0.5 -1 0.5 -1 0\n2e14 0 1 0.5 1 0.5 1 0\n");
  expect(() => openFile(cut)).toThrow("line 1: expected 9 numbers");
});

it("reads a JSON netlist under a comment", () => {
  expect(
    openFile(file("a.json", '// MZI\n{"instances": {"a": " straight "}}')).design.instances.a.component,
  ).toBe("waveguide");
});

describe("convert", () => {
  const values = { re: Float64Array.of(1, 0), im: Float64Array.of(0, 1) };
  const solve = async () => ({ frequency: Float64Array.of(190e12, 191e12), s: { "in@0->out@0": values } });
  const convert = async (input, name) => (await convertFile(openFile(input), name, solve)).text;

  it.each([
    [isolator, "a.sparam", "s-data"],
    [isolator, "a.TS", "s-data"],
    [isolator, "a.csv", "s-data"],
    [isolator, "a.etalon.json", "design"],
    [design, "a.s2p", "s-data"],
    [design, "a.json", "netlist"],
    [netlist, "a.json", "design"],
    [netlist, "a.sax.json", "netlist"],
    [sweep, "a.csv", "measurement"],
  ])("writes what the extension asks for (%#)", async (input, name, kind) => {
    expect(openFile(file(name, await convert(input, name))).kind).toBe(kind);
  });

  it("leaves what is electrical out of a SAX netlist, and says so", async () => {
    const mixed = {
      version: 1,
      instances: {
        a: { component: "isolator" },
        r1: { component: "resistor" },
        r2: { component: "resistor" },
      },
      connections: { "r1,E1": "r2,E0" },
      ports: { in: "a,P0", out: "a,P1" },
    };
    const { text, problems } = await convertFile(
      openFile(file("a", JSON.stringify(mixed))),
      "a.sax.json",
      solve,
    );
    const { instances, connections } = JSON.parse(text);
    expect([Object.keys(instances), connections]).toEqual([["a"], {}]);
    expect(problems).toMatchObject([{ code: "electrical" }]);
  });

  it("draws a schematic", async () => {
    expect(await convert(design, "a.svg")).toContain("<svg");
  });

  it("refuses what it cannot write", async () => {
    await expect(convert(design, "a.s3p")).rejects.toThrow("End its name in .s2p");
    await expect(convert(design, "a.pdf")).rejects.toThrow("must end in");
    await expect(convert(sweep, "a.s2p")).rejects.toThrow("only to .csv");
  });
});

const samples = new URL("../../../shared/samples/", import.meta.url);

describe.skipIf(!existsSync(samples))("sample files (skipped without the shared folder)", () => {
  const FIELDS = ["points", "instance_count", "connection_count", "wl_first_nm", "wl_last_nm", "neff_te"];
  const filesIn = (folder) =>
    readdirSync(new URL(folder, samples)).map((name) => ({
      name,
      bytes: readFileSync(new URL(`${folder}/${encodeURIComponent(name)}`, samples)),
    }));

  it.each(["touchstone", "sparam", "netlists", "measured"])(
    "inspects all of %s",
    { timeout: 60_000 },
    (folder) => {
      const files = filesIn(folder);
      const answers = JSON.parse(files.find(({ name }) => name === "expected.json").bytes).files;
      for (const [name, expected] of Object.entries(answers)) {
        const { json } = inspectFile(
          openFile(
            files.find((one) => one.name === name),
            files,
          ),
        );
        for (const field of FIELDS)
          if (field in expected) expect(json[field], name).toBeCloseTo(expected[field], 6);
      }
    },
  );

  it("opens a SiEPIC netlist, its set-up and its data as one design", () => {
    const wanted = /^(?:MZI(?:_main)?\.spi|WaveGuide|Ybranch|GC_TE1550)/;
    const { opened } = openFiles(
      [...filesIn("netlists"), ...filesIn("sparam")].filter(({ name }) => wanted.test(name)),
    );
    expect(opened.map(({ kind }) => kind)).toEqual(["netlist"]);
  });
});
