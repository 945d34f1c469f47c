import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseDesign, runAnalysis } from "../../analyses/run.ts";
import type { SpectrumResult } from "../../analyses/spectrum.ts";
import { C0 } from "../../design/constants.ts";
import { DesignError } from "../../design/problem.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Design } from "../../design/schema.ts";
import type { InputFile } from "../file.ts";
import { eulerLength } from "./estimates.ts";
import { importNetlist, includedFiles, looksLikeNetlist, writeSaxNetlist } from "./index.ts";

const fileOf = (content: string | object, name = "test.txt"): InputFile => ({
  name,
  bytes: new TextEncoder().encode(typeof content === "string" ? content : JSON.stringify(content, null, 1)),
});
const read = (content: string | object, ...companions: InputFile[]) =>
  importNetlist(fileOf(content), companions);

async function solve(design: Design, start = 1.55, stop = start, points = 1) {
  const analyses = { at: { type: "spectrum", wavelength: { start, stop, points } } };
  return ((await runAnalysis(parseDesign({ ...design, analyses }))) as SpectrumResult).s;
}

async function power(design: Design, from: string, to: string, wavelength = 1.55) {
  const element = (await solve(design, wavelength))[`${from}@0->${to}@0`];
  return element ? element.re[0] ** 2 + element.im[0] ** 2 : 0;
}

const YAML = `default_settings:
  arm: {value: 20}
instances:
  split: &mmi {component: mmi1x2}
  join: *mmi
  long: {component: straight, settings: {length: {{ 2 * arm }} }}
placements:
  long: {x: "split,o2", y: "split,o2", dx: 30, dy: 40}
  join: {rotation: 180, x: 200, y: 0}
routes:
  up:
    links:
      split,o2: long,o1
nets:
  - {p1: "long,o2", p2: "join,o3"}
connections:
  split,o3: join,o2
ports:
  in: split,o1
  out: join,o1
`;

const SPICE = `* A guide between two gratings
.subckt link a b
 g1 a N$0 ebeam_gc_te1550 library="Design kits/ebeam" lay_x=1E-6
 w N$0 N$1 ebeam_wg_integral_1550 wg_length=120.5u
 + wg_width=0.500u points="[[0,0],[1, 2]]"
 g2 b N$1 ebeam_gc_te1550
.ends link
link a b link sch_x=-1
`;

const SET_UP = `.ona input_unit=wavelength
 + start=1500e-9
 + stop=1600e-9 number_of_points=11
 + input(1)=link,a
 + output=link,b
.INCLUDE "C:\\My files\\link.spi"
`;

const SAX = {
  top: {
    instances: { a: "stage", b: { component: "stage", settings: { pad: { loss: 10 } } } },
    connections: { "a,out0": "b,in0" },
    ports: { in0: "a,in0", out0: "b,out0" },
  },
  stage: {
    instances: { pad: { component: "attenuator", settings: { loss: 20 } } },
    ports: { in0: "pad,in0", out0: "pad,out0" },
  },
};

const alone = (component: string, ports: string[], settings = {}) => ({
  instances: { x: { component, settings } },
  ports: Object.fromEntries(ports.map((port) => [port, `x,${port}`])),
});

describe("gdsfactory and SAX", () => {
  test("placeholders, aliases, nets and a route whose length follows from the placements", () => {
    const { design, instance_count, connection_count } = read(YAML);
    expect([instance_count, connection_count, design.instances.long.settings!.length]).toEqual([3, 3, 40]);
    // 30 along and 40 across, with two Euler bends that each take 16.637 µm for 20.
    expect(design.instances.up.settings!.length).toBeCloseTo(70 - 2 * (20 - 16.637), 2);
  });

  test("a route that goes by a cell's outline has no length, and the report points at it", () => {
    const { design, report } = read(YAML.replace('x: "split,o2"', 'xmin: "split,east"'));
    expect(design.instances.up.settings!.length).toBe(0);
    expect(report[0]).toMatchObject({
      severity: "warning",
      code: "route-length",
      place: { instance: ["up"], line: 13 },
    });
  });

  test("an Euler bend is as long as gdsfactory says, and an arc when it has no ramp", () => {
    expect(eulerLength(10)).toBeCloseTo(16.637, 3);
    expect(eulerLength(10, 90, 1e-9)).toBeCloseTo(5 * Math.PI, 4);
  });

  test("arrays and ranges", () => {
    const { design, instance_count } = read(`instances:
  a: {component: straight, array: {columns: 1, rows: 2, row_pitch: 1.25}}
  m: {component: mmi2x2}
placements: {m: {x: 100, y: 0.625}}
routes: {r: {links: {"a<0.0-1>,o2": "m,o1-2"}}}`);
    expect(instance_count).toBe(2);
    expect(design.connections).toMatchObject({
      "a<0.0>,P1": "r,P0",
      "r,P1": "m,P1",
      "a<0.1>,P1": "r_2,P0",
      "r_2,P1": "m,P0",
    });
    expect([design.instances.r.settings!.length, design.instances.r_2.settings!.length]).toEqual([80, 80]);
  });

  test.each([
    [["o1", "o2", "o3", "o4"], "o1", "o4"],
    [["in0", "in1", "out0", "out1"], "in0", "out0"],
    [["in1", "in2", "out1", "out2"], "in2", "out2"],
    [["I1", "I2", "O1", "O2"], "I1", "O1"],
    [["W0", "W1", "E0", "E1"], "W1", "E1"],
  ])("a coupler with ports %s leads %s straight on to %s", async (ports, from, to) => {
    expect(await power(read(alone("coupler", ports, { coupling: 0.1 })).design, from, to)).toBeCloseTo(
      0.9,
      12,
    );
  });

  test("SAX's guide and dispersive coupler follow its equations", async () => {
    const guide = read(alone("straight", ["in0", "out0"], { length: 25, neff: 2.4, ng: 4, loss_dB_cm: 400 }));
    const { re, im } = (await solve(guide.design, 1.52))["in0@0->out0@0"];
    const phase = (2 * Math.PI * (2.4 + (0.03 * 1.6) / 1.55) * 25) / 1.52;
    expect(
      Math.hypot(re[0] - 10 ** -0.05 * Math.cos(phase), im[0] - 10 ** -0.05 * Math.sin(phase)),
    ).toBeLessThan(1e-10);
    const coupler = read(alone("coupler", ["in0", "out1"], { length: 10 }));
    expect(await power(coupler.design, "in0", "out1")).toBeCloseTo(
      Math.sin(0.2 + (0.2 * Math.PI) / 1.55) ** 2,
      12,
    );
  });

  test("gdsfactory's MZI is dark where its two arms are half a wave apart", async () => {
    const { design } = read(
      "instances: {m: {component: mzi, settings: {delta_length: 15.563525}}}\nports: {a: 'm,o1', b: 'm,o2'}",
    );
    // 24.5 wavelengths at an index of 2.44.
    expect(await power(design, "a", "b")).toBeLessThan(1e-5);
    expect(await power(design, "a", "b", 1.568)).toBeGreaterThan(0.9);
  });

  test("a recursive netlist becomes subcircuits, with settings for the parts inside", async () => {
    const { design } = read(SAX);
    expect(Object.keys(design.subcircuits!)).toEqual(["stage", "stage_2"]);
    expect(await power(design, "in0", "out0")).toBeCloseTo(1e-3, 12);
  });

  test("a cell may come in a file of its own", async () => {
    const cell = fileOf(
      "instances: {p: {component: attenuator, settings: {loss: 10}}}\nports: {o1: 'p,o1', o2: 'p,o2'}",
      "ring.pic.yml",
    );
    expect(await power(read(alone("ring", ["o1", "o2"]), cell).design, "o1", "o2")).toBeCloseTo(0.1, 12);
  });

  test("an unknown part keeps its wiring and its settings, and metal is left out", () => {
    const { design, report } = read({
      instances: { a: { component: "awg", settings: { arms: 9 } }, h: "straight_heater_metal", p: "pad" },
      connections: { "a,E3": "h,o1", "h,l_e1": "p,e1" },
      ports: { in: "a,o1" },
    });
    expect(design.instances.a).toEqual({
      component: "placeholder",
      settings: { original: "awg", ports: "E3, o1", details: "arms = 9" },
    });
    expect(design.connections).toEqual({ "a,E3": "h,P0" });
    expect(report.map(({ code }) => code)).toEqual(expect.arrayContaining(["placeholder", "electrical"]));
  });
});

describe("SiEPIC", () => {
  const [circuit, setUp] = [fileOf(SPICE, "link.spi"), fileOf(SET_UP, "link_main.spi")];

  test("either file finds the other, and the analyser's output is the first port", () => {
    const { design } = importNetlist(circuit, [setUp]);
    expect(importNetlist(setUp, [circuit]).design).toEqual(design);
    expect(Object.keys(design.ports)).toEqual(["b", "a"]);
    expect(design.analyses.spectrum.wavelength).toEqual({ start: 1.5, stop: 1.6, points: 11 });
    expect(design.instances.w.settings!.length).toBe(120.5);
    expect(includedFiles(setUp)).toEqual(["link.spi"]);
  });

  test("data is found by the kit's name, and the range is clipped to its band", async () => {
    const rows = [1.52, 1.55, 1.58].map((wavelength) => `${C0 / wavelength} 0 0 0.5 0 0.25 0 0 0`);
    const data = fileOf(rows.join("\n"), "gc_te1550_thickness_220_deltaw_0 (1).txt");
    const { design, report, wanted } = importNetlist(setUp, [circuit, data]);
    expect(wanted).toContain("GC_TE1550_thickness=220 deltaw=0.txt");
    expect(design.analyses.spectrum.wavelength).toMatchObject({ start: 1.52, stop: 1.58 });
    expect(report[0].code).toBe("range-clipped");
    expect(await power(design, "a", "b")).toBeCloseTo((0.5 * 0.25) ** 2 * 10 ** (-3e-5 * 120.5), 6);
  });

  test("a TM analyser takes the guide's TM coefficients", () => {
    const row = fileOf("1.55e-06 2.4 1.7 4.1 3.7 0.0003 -0.019", "WaveGuideTETMStrip,w=500,h=220.txt");
    const { design } = read(SET_UP.replace("input_unit=wavelength", "orthogonal_identifier=2"), circuit, row);
    expect(design.parameters).toMatchObject({ n_eff: 1.7, n_group: 3.7 });
    expect(design.instances.w.settings!.dispersion).toBe("-19000 ps/(nm·km)");
  });
});

describe("files as they come", () => {
  test.each([YAML, SPICE, JSON.stringify(SAX, null, 1)])("UTF-16 with CRLF reads alike: %#", (text) => {
    const bytes = Buffer.from(`\uFEFF\r\n${text.replaceAll("\n", " \r\n")}`, "utf16le");
    expect(importNetlist({ name: "test.txt", bytes }).design).toEqual(read(text).design);
  });

  test("designs, data and prose are not netlists", () => {
    const others = [
      emptyDesign(),
      { instances: {}, ports: { a: "x,P0" } },
      "# GHz S MA\n1 0 0",
      "the instances: none",
      "",
    ];
    expect(others.map((content) => looksLikeNetlist(fileOf(content)))).not.toContain(true);
  });

  const bomb = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(9)}]`).join(
    "\n",
  );
  const nested = (count: number, uses: string[]) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, i) => [
        `c${i}`,
        { instances: Object.fromEntries(uses.map((name) => [name, `c${i + 1}`])) },
      ]),
    );

  test.each([
    [YAML.replace("long,o1", "lung,o1"), /line 13: there is no instance "lung".*"long"/],
    [YAML.replace("join,o2", "join,o3"), /line 15: port "join,o3" is used twice/],
    [YAML.replace("2 * arm", "amr"), /line 6: the placeholder "amr"/],
    [YAML.replace("{{ 2 * arm }}", "far"), /line 6: "length" must be a number/],
    [YAML.replace("  join: *mmi", "  split: *mmi"), /line 5: "split" is given twice/],
    [YAML.replace("  out:", "\tout:"), /line 20: this is not valid YAML/],
    [`${YAML}{% for i in range(3) %}`, /line 21: \{% %\} statements/],
    ['{"instances": {\n"a": "straight"\n"b": "straight"}}', /line 3/],
    [SPICE.slice(0, 200), /line \d/],
    [SPICE.replace(".ends link", ""), /line 2: .* no \.ends/],
    [SPICE.replace("b N$1", "b N$0"), /line 6: net "N\$0" joins 3 pins/],
    [SPICE.replace("120.5u", "120.5"), /line 4: wg_length is 120.5 metres/],
    [SET_UP, /line 6: it includes "link.spi"/],
    [`instances: {a: straight}\na0: &a0 x\n${bomb}`, /expands to more than/],
    [`instances: ${"[".repeat(1e5)}`, /nested more than/],
    [`instances:\n${"- ".repeat(1e5)}x`, /nested more than/],
    [`{"instances": ${"[".repeat(1e5)}`, /nested more than/],
    [
      "instances: {a: {component: straight, array: {columns: 1000000, rows: 1000000}}}",
      /the limit is 100,000/,
    ],
    [
      "instances: {a: x}\nroutes: {r: {links: {'a,o1-999999999': 'a,o1-999999999'}}}",
      /line 2: .*the limit is/,
    ],
    [{ a: { instances: { x: "b" } }, b: { instances: { y: "a" } } }, /contains itself: a → b → a/],
    [nested(200, ["x"]), /nested more than 32 deep/],
    [nested(30, ["x", "y"]), /the limit is 100,000/],
    ["instances: {__proto__: straight}", /cannot be a name/],
  ])("a fault is named: %#", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  test("cut or garbled input gives a design or a DesignError", () => {
    const scrap = fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.constantFrom("\n", "null", "[]", "{}", "-1", "1e999", "*mmi", ", ", ": ", "constructor"),
    );
    const texts = fc.constantFrom(YAML, SPICE, SET_UP.replace(/\.INC.*/, SPICE), JSON.stringify(SAX));
    fc.assert(
      fc.property(
        texts,
        fc.array(fc.tuple(fc.nat(999), fc.constantFrom(0, 1, 2, 5, 12, 999), scrap), {
          minLength: 1,
          maxLength: 2,
        }),
        (whole, edits) => {
          const text = edits.reduce(
            (all, [at, cut, put]) =>
              all.slice(0, at % whole.length) + put + all.slice((at % whole.length) + cut),
            whole,
          );
          let design: Design;
          try {
            design = read(text).design;
          } catch (caught) {
            expect(caught).toBeInstanceOf(DesignError);
            return;
          }
          expect(parseDesign(JSON.stringify(design)).instances).toEqual(design.instances);
        },
      ),
      { seed: 4, numRuns: 300 },
    );
  });
});

describe("export to SAX", () => {
  const reference_frequency = "1550 nm";
  const designOf = (length: number, coupling: number, loss: number) =>
    parseDesign({
      ...emptyDesign("My circuit"),
      parameters: { L: `${length} um`, tilt: "L / 1000 * wavelength" },
      subcircuits: {
        arm: {
          parameters: { extra: 0 },
          instances: {
            w: {
              component: "waveguide",
              settings: { length: "L + extra", n_eff: "2.4+1e-4j", n_group: 4.2, extra_loss: loss },
            },
            h: { component: "thermal_phase_shifter", settings: { power: "3 mW", reference_frequency } },
            u: { component: "custom", settings: { "P0->P1": "exp(1j * (tilt + extra))" } },
          },
          connections: { "w,P1": "h,P0", "h,P1": "u,P0" },
          ports: { "left end": "w,P0", right: "u,P1" },
        },
      },
      instances: {
        "one way": { component: "isolator", settings: { insertion_loss: loss } },
        y: { component: "y_splitter", settings: { ratio: coupling, insertion_loss: loss } },
        a: { component: "arm", overrides: { "h.phase": 1 } },
        b: { component: "arm", settings: { extra: "L / 2" } },
        d: {
          component: "directional_coupler",
          settings: { interaction_length: 40 * coupling, n_eff: 2.3, insertion_loss: loss },
        },
        r: {
          component: "ring",
          settings: { kappa1: coupling, length: "2 * L", propagation_loss: "3 dB/cm" },
        },
        g: { component: "grating_coupler" },
      },
      connections: {
        "one way,P1": "y,P0",
        "y,P1": "a,left end",
        "y,P2": "b,left end",
        "a,right": "d,P0",
        "b,right": "d,P1",
        "d,P2": "r,P0",
        "d,P3": "g,P1",
      },
      ports: { in: "one way,P0", bar: "r,P1", cross: "g,P0" },
    });

  test("a design comes back with the same S, one way included", async () => {
    const share = fc.integer({ min: 1, max: 99 }).map((n) => n / 100);
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 300 }),
        share,
        fc.constantFrom(0, 0.4),
        async (...values) => {
          const design = designOf(...values);
          const [before, after] = await Promise.all(
            [design, read(writeSaxNetlist(design)).design].map((each) => solve(each, 1.5, 1.6, 5)),
          );
          expect(Object.keys(after).sort()).toEqual(["in@0->bar@0", "in@0->cross@0"]);
          for (const [name, { re, im }] of Object.entries(before))
            re.forEach((value, i) =>
              expect(Math.hypot(value - after[name].re[i], im[i] - after[name].im[i])).toBeLessThan(1e-9),
            );
        },
      ),
      { seed: 5, numRuns: 6 },
    );
  });

  test("it uses SAX's own models and names, and says which it lacks", () => {
    const problems: DesignError["problems"] = [];
    const written = JSON.parse(writeSaxNetlist(designOf(10, 0.25, 0), problems));
    expect(Object.keys(written)[0]).toBe("My_circuit");
    expect(written.My_circuit.connections["one_way,o2"]).toBe("y,in0");
    expect(written.arm_2.instances.w).toMatchObject({
      component: "straight",
      settings: { length: 15, neff: 2.4, ng: 4.2 },
    });
    expect(problems[0].message).toContain("etalon_custom and etalon_ring");
  });
});
