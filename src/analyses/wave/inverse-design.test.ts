import { describe, expect, it } from "vitest";
import { shortfallOf } from "../../device/wave/features.ts";
import { resolveLayout } from "../../layout/resolve.ts";
import { runAnalysis } from "../run.ts";
import { FLAT, constant, deviceOf, example, flat } from "./devices.fixture.ts";

function inverse(cell, fields, parameters, settings, rest = {}) {
  const variables = Object.keys(parameters).map((parameter) => ({ parameter }));
  const analyses = { inverse: { type: "inverse_design", variables, ...settings } };
  return runAnalysis(
    deviceOf(cell, { steps_per_wavelength: 7, ...fields }, { parameters, analyses, ...rest }),
    "inverse",
  );
}

describe("the adjoint gradient is within 1% of finite differences", () => {
  const check = { steps: 0, check_gradient: true };
  function expectAgreement({ variables }) {
    for (const { parameter, gradient, difference } of variables) {
      expect(Math.abs(gradient / difference - 1), parameter).toBeLessThan(0.01);
    }
  }

  it.each(["te", "tm"])("for curves, ports and materials in %s", async (polarization) => {
    const cell = flat("y_splitter", {
      widths: [0.5, 0.6, "middle", 1.2],
      length: 1,
      arm_length: 1.2,
      arm_shift: "shift",
      shape: "cosine",
      width: "width",
    });
    const terms = [
      { element: "P0->P1", target: 0.3 },
      { element: "P0->P0", weight: -2 },
    ];
    const parameters = { middle: 0.93, shift: 0.41, width: 0.47, index: 2.8 };
    const fields = { polarization, steps_per_wavelength: 6, mirrors: ["y"], inputs: ["P0"] };
    expectAgreement(
      await inverse(
        cell,
        fields,
        parameters,
        { ...check, terms },
        { materials: { core: constant("index") } },
      ),
    );
  });

  it.each(["te", "tm"])("for teeth, films and a beam in %s", async (polarization) => {
    const cell = {
      type: "parametric",
      cell: "grating",
      settings: { teeth: 3, start: 0.5, period: "period" },
    };
    const ports = { fiber: { type: "beam", x: "position", z: 0.5, angle: "angle", waist_radius: 1 } };
    const technology = { base: "basic", parameters: { slab_thickness: "slab", sidewall_angle: 10 } };
    const parameters = { period: 0.7, position: 1.1, angle: 12, slab: 0.13 };
    const settings = { ...check, terms: [{ element: "fiber->P0" }] };
    expectAgreement(
      await inverse(cell, { view: "side", polarization, ports }, parameters, settings, { technology }),
    );
  });

  it("for a thickness seen from above, over a band", async () => {
    const cell = { type: "parametric", cell: "taper", settings: { length: 0.3, end_width: 1.3 } };
    const technology = { base: "basic", parameters: { core_thickness: "height" } };
    const settings = { ...check, terms: [{ element: "P0->P1" }], wavelengths: [1.5, 1.6] };
    const fields = { wavelength: { start: 1.5, stop: 1.6, points: 2 } };
    expectAgreement(await inverse(cell, fields, { height: 0.21 }, settings, { technology }));
  });
});

describe("a coating", () => {
  const cell = {
    type: "drawn",
    background: "air",
    extrusions: [
      { material: "glass", top: 0 },
      { material: "film", bottom: 0, top: "thickness" },
    ],
  };
  const fields = {
    view: "side",
    boundaries: { x_min: "periodic" },
    ports: { up: { type: "mode", facing: "+z" } },
  };
  const materials = { glass: constant(3.24), film: constant("index") };
  const run = (settings) =>
    inverse(
      cell,
      fields,
      { thickness: 0.15, index: 1.6 },
      { terms: [{ element: "up->up", weight: -1 }], rate: 0.02, ...settings },
      { materials },
    );

  it.each([
    ["lbfgs", 30],
    ["adam", 100],
  ])("becomes a quarter wave of the mean index by %s", async (method, steps) => {
    const { variables, metrics } = await run({ method, steps });
    expect(variables.map(({ best }) => best)).toEqual([
      expect.closeTo(1.55 / 4 / 1.8, 2),
      expect.closeTo(1.8, 2),
    ]);
    expect(metrics.objective).toBeGreaterThan(-1e-5);
  });

  it.each(["lbfgs", "adam"])("resumes under %s as if it had not paused", async (method) => {
    const resume = JSON.parse(JSON.stringify((await run({ method, steps: 2 })).state));
    expect((await run({ method, steps: 5, resume })).state).toEqual((await run({ method, steps: 5 })).state);
    await expect(run({ method, steps: 5, resume, rate: 0.03 })).rejects.toThrow(/has changed since/);
  });

  it("keeps to a bound", async () => {
    const { variables, ended } = await run({ variables: [{ parameter: "thickness", max: "180 nm" }] });
    expect([variables[0].best, ended]).toEqual([0.18, "converged"]);
  });

  it.each([
    [{ variables: [{ parameter: "thicknes" }] }, /no such parameter.*"thickness"/],
    [{ variables: [{ parameter: "index", min: 2 }] }, /starts at 1.6, outside/],
    [{ terms: [{ element: "up->down" }] }, /Analysis "inverse": terms names "down@0"/],
    [{ wavelengths: [1.3] }, /in the band of "fields"/],
    [{ solve: "inverse" }, /no wave_2d analysis "inverse"/],
  ])("refuses %j", (settings, message) => expect(run(settings)).rejects.toThrow(message));
});

describe("lines and gaps", () => {
  const cut = (gap, tooth) =>
    flat("grating", { start: 0.3, gaps: [gap, gap], tooth_widths: [tooth, 0.5], etch_layer: "none" });

  it("are measured on the masks", () => {
    const layout = resolveLayout(deviceOf(cut(0.12, 0.17)), "device");
    const worst = (line, gap) => shortfallOf(layout, { line, gap }).worst;
    expect([worst(0.2, 0), worst(0, 0.2), worst(0.16, 0.11)]).toEqual(
      [0.03, 0.08, 0].map((value) => expect.closeTo(value, 6)),
    );
  });

  it("hold a gap open that the objective would close", async () => {
    const settings = { terms: [{ element: "P0->P0", weight: -1 }], min_gap: 0.08, steps: 10 };
    const fields = { polarization: "tm", mirrors: ["y"], steps_per_wavelength: 6 };
    const references = [0, "0.5 + gap"].map((x, i) => ({
      name: `g${i}`,
      cell: "straight",
      settings: { length: 0.5 },
      origin: [x, 0],
    }));
    const drawn = { type: "drawn", ...FLAT, references, ports: { P0: "g0,P0", P1: "g1,P1" } };
    const { variables, warnings } = await inverse(drawn, fields, { gap: 0.12 }, settings);
    expect(variables[0].best).toBeGreaterThanOrEqual(0.08 - 1e-6);
    expect(variables[0].best).toBeLessThan(0.085);
    expect(warnings).toEqual([]);
  });
});

it("the grating's first step is the published one", async () => {
  const design = example("grating-inverse-design");
  Object.assign(design.analyses.inverse_design, { method: "adam", steps: 1 });
  Object.assign(design.analyses.fields, {
    wavelength: { start: 1.545, stop: 1.555, points: 3 },
    field_points: 0,
    steps_per_wavelength: 7,
  });
  const { state, variables } = await runAnalysis(design);
  expect(Math.abs(state.history[0].objective - 0.245)).toBeLessThan(0.01);
  expect(state.history[0].gradient_norm).toBeCloseTo(4.02, 1);
  expect(variables.every(({ gradient }) => gradient < 0)).toBe(true);
  expect(Math.abs(state.history[1].objective - 0.179)).toBeLessThan(0.01);
});
