import { describe, expect, it } from "vitest";
import { Scope } from "../../design/scope.ts";
import { Averaging } from "../../device/fdtd/averaging.ts";
import { nearestLine } from "../../device/fdtd/lines.ts";
import { buildModel } from "../../device/fdtd/model.ts";
import { solvePorts } from "../../device/fdtd/port-modes.ts";
import { findMaterial } from "../../device/materials/material.ts";
import { solveModes } from "../../device/modes/solve.ts";
import { resolveSection } from "../../device/section.ts";
import { finish } from "../../device/steps.ts";
import { FACES } from "../../device/wave/settings.ts";
import { portSection } from "../../layout/cut.ts";
import { resolveLayout } from "../../layout/resolve.ts";
import * as C from "../../numerics/complex.ts";
import { designOf, powersOf, solve, valuesOf } from "./devices.fixture.ts";

/** By finite elements, which share nothing with the grid. */
function trueIndex(design, wavelength) {
  const layout = resolveLayout(design, "device");
  const cross_sections = { port: portSection(layout, layout.cell.ports[0]) };
  const section = resolveSection({ ...design, cross_sections }, "port");
  return solveModes(section, { wavelength, count: 1 }).modes[0].nEff.re;
}

const distance = (a, b) => C.abs(C.sub(a, b));
const expectAlike = (found, wanted, tolerance, name?) =>
  found.forEach((value, i) => expect(distance(value, wanted[i]), name).toBeLessThan(tolerance));

describe("a straight strip", () => {
  it("transmits all, reflects nothing, and has the mode solver's phase and delay", async () => {
    const design = designOf(
      { cell: "straight", settings: { length: 1 } },
      {
        mirrors: ["y", "z"],
        inputs: ["P0"],
        monitors: { across: { normal: "x", at: 0.5 } },
        metrics: { delay: { element: "P0->P1", measure: "group_delay_fs", wavelength: 1.55 } },
      },
    );
    const result = await solve(design);
    expect(result.warnings).toEqual([]);
    for (const power of [...powersOf(result, "P0@0->P1@0"), ...result.monitors[0].power["P0@0"]]) {
      expect(Math.abs(power - 1)).toBeLessThan(5e-4);
    }
    for (const power of powersOf(result, "P0@0->P0@0")) expect(10 * Math.log10(power)).toBeLessThan(-60);
    const phases = [...result.wavelength].map((at) => (2 * Math.PI * trueIndex(design, at)) / at);
    const through = valuesOf(result, "P0@0->P1@0");
    expectAlike(
      through,
      phases.map((phase) => C.polar(1, phase)),
      0.003 * phases[1],
    );
    expect(distance(through[1], C.polar(1, (2 * Math.PI * result.indices["P0@0"]) / 1.55))).toBeLessThan(
      1e-3,
    );
    const delay = (phases[0] - phases[2]) / (2 * Math.PI * 0.299792458 * (1 / 1.5 - 1 / 1.6));
    expect(result.metrics.delay / delay).toBeCloseTo(1, 1.7);

    // The map across the guide holds 1 W, on both sides of the mirrors together.
    const { u, v, fields, permittivity } = result.maps[1];
    const { Ey, Ez, Hy, Hz } = fields[0].components;
    const flow = (e, h) => e.re.reduce((sum, re, i) => sum + (re * h.re[i] + e.im[i] * h.im[i]) / 2, 0);
    expect((flow(Ey, Hz) - flow(Ez, Hy)) * (u[1] - u[0]) * (v[1] - v[0])).toBeCloseTo(1, 1);
    expect([permittivity[0], permittivity[(v.length >> 1) * u.length + (u.length >> 1)]]).toEqual([
      expect.closeTo(2.085, 2),
      expect.closeTo(12.08, 2),
    ]);
    expect(Object.keys(result.maps[0].fields[0].components)).toEqual(["Ex", "Ey", "Hz"]);
  });

  it.each([
    ["sloping walls", {}, { sidewall_angle: 15 }],
    ["a rib", { port_spec: "Rib" }, {}],
    ["a width between the grid's lines", { width: 0.437 }, { core_thickness: 0.25 }],
  ])("has the mode solver's index with %s", (_, settings, parameters) => {
    const design = designOf(
      { cell: "straight", settings: { length: 0.2, ...settings } },
      { mirrors: ["x", "y"], wavelength: { start: 1.55, stop: 1.55, points: 1 } },
      { technology: { base: "basic", parameters } },
    );
    const model = buildModel(design, design.analyses.fields, "fields");
    const [{ profiles }] = finish(solvePorts(model, new Averaging(model), []));
    expect(Math.abs(profiles[1].beta.re / model.timing.centre - trueIndex(design, 1.55))).toBeLessThan(0.015);
  });
});

describe("a film between walls has Airy's S", () => {
  it.each([
    ["Si", 0.3137],
    ["dark", 0.4],
    ["Au", 0.035],
  ])("of %s", async (material, thickness) => {
    const materials = { dark: { type: "constant", index: "2 + 0.1j" } };
    const design = designOf(
      {
        type: "drawn",
        background: "air",
        extrusions: [{ layers: ["WG_CORE"], material }],
        shapes: [{ type: "rectangle", layer: "WG_CORE", from: [0, -1], to: [thickness, 1] }],
      },
      {
        ports: {
          a: { type: "mode", facing: "-x", x: -0.1 },
          b: { type: "mode", facing: "+x", x: thickness + 0.1 },
        },
        inputs: ["a"],
        // A metal's faces fall on the nearest samples, so these bounds put them half way between two.
        bounds: { x_min: -0.2025, x_max: thickness + 0.2025, y_min: 0, y_max: 0.01, z_min: 0, z_max: 0.01 },
        boundaries: { y_min: "electric", y_max: "electric", z_min: "magnetic", z_max: "magnetic" },
        steps_per_wavelength: 75,
      },
      { materials },
    );
    const result = await solve(design);
    const film = findMaterial(materials, material, new Scope({}), "Test");
    const wanted = [...result.wavelength].map((wavelength) => {
      const n = C.sqrt(film.permittivity(wavelength)[0]);
      const pass = C.exp(C.mul(n, C.complex(0, (2 * Math.PI * thickness) / wavelength)));
      // It is the reflection of Hz.
      const r = C.div(C.sub(n, C.ONE), C.add(n, C.ONE));
      const echo = C.mul(C.mul(r, r), C.mul(pass, pass));
      const common = C.div(C.polar(1, (2 * Math.PI * 0.2) / wavelength), C.sub(C.ONE, echo));
      return [C.mul(C.sub(C.ONE, C.mul(r, r)), pass), C.mul(r, C.sub(C.ONE, C.mul(pass, pass)))].map(
        (value) => C.mul(value, common),
      );
    });
    expect(result.warnings).toEqual([]);
    expectAlike(
      valuesOf(result, "a@0->b@0"),
      wanted.map(([t]) => t),
      4e-3,
    );
    expectAlike(
      valuesOf(result, "a@0->a@0"),
      wanted.map(([, r]) => r),
      4e-3,
    );
  });
});

const COARSE = { steps_per_wavelength: 5, decay: 1e-6, field_points: 30 };

it("gives the same S, maps and fluxes with three mirrors as with none, for odd and TM modes too", async () => {
  const guide = (y, ports) => ({
    type: "path",
    y,
    port_spec: "Strip",
    width: 0.8,
    sections: [{ type: "straight", length: 0.8 }],
    ports,
  });
  const points = [
    [0.05, -0.7],
    [0.75, -0.7],
    [0.6, 0],
    [0.75, 0.7],
    [0.05, 0.7],
    [0.2, 0],
  ];
  const bridge = { type: "polygon", layer: "WG_CORE", points };
  const cell = { type: "drawn", shapes: [guide(-0.85, ["P0", "P2"]), guide(0.85, ["P1", "P3"]), bridge] };
  const settings = {
    ...COARSE,
    modes: 3,
    bounds: { y_min: -1.8, y_max: 1.8, z_min: -0.6, z_max: 0.82 },
    inputs: ["P0@1", "P0@2"],
    monitors: { m: { normal: "y", at: -0.1 } },
  };
  const whole = await solve(designOf(cell, settings));
  const folded = await solve(designOf(cell, { ...settings, mirrors: ["x", "y", "z"] }));
  expect([whole.decays.length, folded.decays.length, folded.estimate.solves]).toEqual([2, 8, 8]);
  // A wrong sign in any of these would be an error of over twice the tolerance.
  for (const name of ["P0@1->P3@0", "P0@1->P2@1", "P0@2->P2@2"])
    expect(C.abs(valuesOf(whole, name)[1])).toBeGreaterThan(2e-3);
  for (const name of Object.keys(whole.s))
    expectAlike(valuesOf(folded, name), valuesOf(whole, name), 2e-3, name);
  // P0 lies behind both mirrors, so its maps hold the sign of each.
  whole.maps[0].fields.forEach(({ input, components }, i) => {
    const name = i === 0 ? "Hz" : "Ez";
    const [wanted, found] = [components[name].re, folded.maps[0].fields[i].components[name].re];
    const worst = Math.max(...wanted.map((value, at) => Math.abs(value - found[at])));
    expect(worst / Math.max(...wanted)).toBeLessThan(0.01);
    expect(folded.monitors[0].power[input][1]).toBeCloseTo(whole.monitors[0].power[input][1], 2.5);
  });
});

it("is reciprocal round a bend that turns TE into TM, and accounts for all the power", async () => {
  const design = designOf(
    { cell: "bend", settings: { radius: 0.9, euler_fraction: 0, width: 0.45 } },
    { ...COARSE, modes: 2, field_points: 0 },
    { technology: { base: "basic", parameters: { sidewall_angle: 20, core_thickness: 0.32 } } },
  );
  // Monitors lie on grid lines, so only a box of such lines is closed.
  const { axes } = buildModel(design, design.analyses.fields, "fields").domain;
  const faces = [-0.05, 1.8, -0.9, 0.95, -0.7, 0.9].map((at, i) => {
    const { lines } = axes[i >> 1];
    return [FACES[i], lines[nearestLine(lines, at)]];
  });
  const bounds = Object.fromEntries(faces);
  design.analyses.fields.monitors = Object.fromEntries(
    faces.map(([face, at]) => [face, { normal: face[0], at, bounds }]),
  );
  const result = await solve(design);
  expect(powersOf(result, "P0@0->P1@1")[1]).toBeGreaterThan(1e-3);
  for (const name of Object.keys(result.s)) {
    expectAlike(valuesOf(result, name), valuesOf(result, name.split("->").reverse().join("->")), 2e-3, name);
  }
  // A bend is +exp(iβL), but for the shift of its index.
  const straight = C.polar(1, (Math.PI ** 2 * 0.9 * result.indices["P0@0"]) / 1.55);
  expect(distance(valuesOf(result, "P0@0->P1@0")[1], straight)).toBeLessThan(0.6);
  const leaving = result.monitors.map(
    ({ name, power }) => (name.endsWith("max") ? 1 : -1) * power["P0@0"][1],
  );
  expect(leaving[0]).toBeLessThan(-0.95);
  expect(Math.abs(leaving.reduce((a, b) => a + b))).toBeLessThan(2e-3);
});

it("follows oblique walls to second order: a coarse grid has a fine one's S", async () => {
  const points = [
    [0.3, 0],
    [0.8, -0.5],
    [1.3, 0],
    [0.8, 0.5],
  ];
  const shapes = [
    { type: "path", port_spec: "Strip", sections: [{ type: "straight", length: 1.6 }], ports: ["P0", "P1"] },
    { type: "polygon", layer: "WG_CORE", points },
  ];
  // Between these walls nothing depends on z, so a fine grid costs little.
  const cell = { type: "drawn", shapes, extrusions: [{ layers: ["WG_CORE"], material: "Si" }] };
  const flat = { bounds: { z_min: 0, z_max: 0.02 }, boundaries: { z_min: "magnetic", z_max: "magnetic" } };
  const settings = { ...flat, mirrors: ["y"], inputs: ["P0"], field_points: 0 };
  const [coarse, fine] = [
    await solve(designOf(cell, { ...settings, steps_per_wavelength: 15 })),
    await solve(designOf(cell, { ...settings, steps_per_wavelength: 30 })),
  ].map((result) => powersOf(result, "P0@0->P1@0"));
  coarse.forEach((power, i) => expect(Math.abs(power - fine[i])).toBeLessThan(0.005));
});

it("leads a slanting port on by a bend, and takes that bend's phase off again", async () => {
  const cell = { cell: "bend", settings: { radius: 10, angle: 10, euler_fraction: 0 } };
  const result = await solve(
    designOf(cell, { ...COARSE, steps_per_wavelength: 8, mirrors: ["z"], inputs: ["P0"] }),
  );
  const phase = ((2 * Math.PI) / 1.55) * result.indices["P0@0"] * (Math.PI / 1.8);
  const [, through] = valuesOf(result, "P0@0->P1@0");
  expect(C.abs(through)).toBeGreaterThan(0.99);
  expect(distance(through, C.polar(1, phase))).toBeLessThan(0.2);
  expect(result.problems.map(({ code }) => code)).toEqual(["turned-port"]);
});
