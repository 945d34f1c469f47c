import { describe, expect, it } from "vitest";
import { C0 } from "../../design/constants.ts";
import { intensityOf } from "../../device/wave/maps.ts";
import * as C from "../../numerics/complex.ts";
import { runAnalysis } from "../run.ts";
import {
  FLAT,
  apart,
  constant,
  deviceOf,
  element,
  example,
  flat,
  power,
  slabIndex,
  solve,
} from "./devices.fixture.ts";

const K = (2 * Math.PI) / 1.55;

/** Airy's sums for a film in air, for the field's component normal to the plane. */
function airy(index, thickness, hasNormalH, angle = 0) {
  const eps = C.mul(index, index);
  const inside = C.sqrt(C.sub(eps, C.complex(Math.sin(angle) ** 2)));
  const [outer, inner] = [C.complex(Math.cos(angle)), hasNormalH ? C.div(inside, eps) : inside];
  const face = C.div(C.sub(outer, inner), C.add(outer, inner));
  const pass = C.exp(C.mul(inside, C.complex(0, K * thickness)));
  const [twice, square] = [C.mul(pass, pass), C.mul(face, face)];
  const loop = C.sub(C.ONE, C.mul(square, twice));
  return {
    r: C.div(C.mul(face, C.sub(C.ONE, twice)), loop),
    t: C.div(C.mul(pass, C.sub(C.ONE, square)), loop),
  };
}

const film = (top) => ({
  type: "drawn",
  background: "air",
  extrusions: [{ material: "film", bottom: 0, top }],
});

describe.each(["te", "tm"])("a film in %s", (polarization) => {
  const hasNormalH = polarization === "tm";
  const wall = hasNormalH ? "electric" : "magnetic";

  it.each([
    ["clear", [3.5, 0], 0.3, { x_min: "periodic" }],
    ["lossy", [2, 0.1], 0.7, { x_min: wall, x_max: wall }],
    ["of metal", [0.5, 10], 0.03, { x_min: "periodic" }],
  ])("that is %s has Fresnel's r and t", async (_, index, thickness, boundaries) => {
    const ports = { up: { type: "mode", facing: "+z", z: thickness }, down: { type: "mode", facing: "-z" } };
    const materials = { film: constant(`${index[0]} + ${index[1]}j`) };
    const result = await solve(
      film(thickness),
      { view: "side", polarization, boundaries, ports },
      { materials },
    );
    const { r, t } = airy(C.complex(...index), thickness, hasNormalH);
    expect(apart(element(result, "up", "up"), r)).toBeLessThan(1e-3);
    expect(apart(element(result, "up", "down"), t)).toBeLessThan(1e-3);
    expect(result.warnings).toEqual([]);
  });

  it("reflects a tilted beam as it does a plane wave", async () => {
    const beam = { type: "beam", z: 0.2, waist_radius: 8 };
    const ports = { right: { ...beam, angle: 30 }, left: { ...beam, angle: -30 } };
    const settings = { view: "side", polarization, ports, steps_per_wavelength: 7 };
    const result = await solve(film(0.2), settings, { materials: { film: constant(2) } });
    const { r } = airy(C.complex(2), 0.2, hasNormalH, Math.PI / 6);
    expect(apart(element(result, "right", "left"), r)).toBeLessThan(4e-3);
    expect(power(result, "right", "right")).toBeLessThan(1e-6);
  });
});

describe("a straight guide", () => {
  it.each(["te", "tm"])("has the phase of each %s slab mode, and mixes none", async (polarization) => {
    const result = await solve(flat("straight", { length: 3, width: 0.6 }), { polarization, modes: 2 });
    for (const order of [0, 1]) {
      const n = slabIndex({
        core: 2.85,
        cladding: 1.444,
        width: 0.6,
        wavelength: 1.55,
        hasNormalH: polarization === "te",
        order,
      });
      expect(result.indices[`P0@${order}`]).toBeCloseTo(n, 3);
      expect(apart(element(result, `P0@${order}`, `P1@${order}`), C.polar(1, 3 * K * n))).toBeLessThan(5e-3);
      expect(power(result, `P0@${order}`, `P0@${order}`)).toBeLessThan(1e-6);
    }
    expect(power(result, "P0@0", "P1@1")).toBeLessThan(1e-12);
  });

  it.each([90, 20])("is the same when turned by %d°", async (angle) => {
    const cell = {
      type: "drawn",
      ...FLAT,
      references: [{ name: "a", cell: "straight", settings: { length: 2 }, rotation: angle }],
      ports: { P0: "a,P0", P1: "a,P1" },
    };
    const result = await solve(cell, { inputs: ["P0"] });
    const n = slabIndex({ core: 2.85, cladding: 1.444, width: 0.5, wavelength: 1.55, hasNormalH: true });
    expect(power(result, "P0", "P1")).toBeGreaterThan(0.999);
    expect(apart(element(result, "P0", "P1"), C.polar(1, 2 * K * n))).toBeLessThan(
      angle === 90 ? 5e-3 : 0.03,
    );
  });

  it("loses what a lossy medium takes, and its field carries 1 W", async () => {
    const materials = { core: constant("sqrt(8 + 0.05j)"), cladding: constant("sqrt(2 + 0.05j)") };
    const settings = { polarization: "tm", field_points: 200, inputs: ["P0"] };
    const result = await solve(flat("straight", { length: 2 }), settings, { materials });
    const n = slabIndex({ core: Math.sqrt(8), cladding: Math.SQRT2, width: 0.5, wavelength: 1.55 });
    expect(power(result, "P0", "P1")).toBeCloseTo(Math.exp(-4 * K * C.sqrt(C.complex(n * n, 0.05)).im), 3);
    const [{ u, v, fields }] = result.maps;
    const { Ez, Hy } = fields[0].components;
    const column = u.findIndex((x) => x >= 0);
    const flux = v.reduce((sum, _, j) => {
      const i = j * u.length + column;
      return sum - ((Ez.re[i] * Hy.re[i] + Ez.im[i] * Hy.im[i]) * (v[1] - v[0])) / 2;
    }, 0);
    expect(flux).toBeCloseTo(1, 2);
    expect(Math.max(...intensityOf(fields[0]).subarray(0, u.length))).toBeLessThan(1e-2);
  });

  it("between two metals carries the gap plasmon", async () => {
    const cell = { ...flat("straight", { length: 1, width: 0.1 }), background: "metal" };
    const materials = { metal: constant("0.5 + 10j"), core: constant(1.5) };
    const result = await solve(cell, { bounds: { y_min: -0.3, y_max: 0.3 } }, { materials });
    // tanh(κ w / 2) = −(κₘ ε) / (κ εₘ), by fixed-point iteration on κ².
    const [eps, metal] = [C.complex(2.25), C.pow(C.complex(0.5, 10), C.complex(2))];
    let square = C.ONE;
    for (let step = 0; step < 50; step++) {
      const [inner, outer] = [C.sqrt(square), C.sqrt(C.sub(C.add(square, eps), metal))];
      square = C.div(
        C.mul(C.mul(inner, outer), C.scale(eps, -1)),
        C.mul(metal, C.tanh(C.scale(inner, 0.05 * K))),
      );
    }
    const n = C.sqrt(C.add(square, eps));
    expect(apart(element(result, "P0", "P1"), C.exp(C.mul(n, C.complex(0, K))))).toBeLessThan(2e-3);
  });

  it.each([
    ["te", 2.4],
    ["tm", 2.2],
  ])("of a crystal meets the axis along its %s field", async (polarization, core) => {
    const materials = { core: { type: "anisotropic", x: constant(2.4), y: constant(2.2), z: constant(2.4) } };
    const { indices } = await solve(flat("straight", { length: 0.2 }), { polarization }, { materials });
    const guide = { core, cladding: 1.444, width: 0.5, wavelength: 1.55, hasNormalH: polarization === "te" };
    expect(indices["P0@0"]).toBeCloseTo(slabIndex(guide), 3);
  });

  describe("in the basic technology", () => {
    const strip = { type: "parametric", cell: "straight", settings: { length: 2 } };
    const settings = {
      wavelength: { start: 1.54, stop: 1.56, points: 3 },
      metrics: { delay: { element: "P0->P1", measure: "group_delay_fs", wavelength: 1.55 } },
    };
    const groupIndex = ({ metrics }) => (metrics.delay * 1e-15 * C0) / 2;
    const shapes = [{ name: "core", type: "rectangle", material: "Si", width: 0.5, height: 0.22 }];
    const rest = {
      cross_sections: { strip: { background: "SiO2", shapes } },
      analyses: { modes: { type: "modes", polarization: "te", field_points: 0 } },
    };

    it("has nearly the mode solver's group index, and exactly with a corrected core", async () => {
      const [{ nEff, nGroup }] = (await runAnalysis(deviceOf(strip, {}, rest), "modes")).modes;
      expect(Math.abs(groupIndex(await solve(strip, settings)) / nGroup - 1)).toBeLessThan(0.05);
      const corrected = await solve(strip, { ...settings, effective_index: "guide" });
      expect(groupIndex(corrected)).toBeCloseTo(nGroup, 2);
      expect(apart(element(corrected, "P0", "P1", 1), C.polar(1, 2 * K * (nEff.re ?? nEff)))).toBeLessThan(
        2e-3,
      );
    });

    it.each(["te", "tm"])(
      "is a %s slab from the side, and that slab's guide from above",
      async (polarization) => {
        const materials = { Si: constant(3.476), SiO2: constant(1.444) };
        const guide = { cladding: 1.444, wavelength: 1.55 };
        const slab = slabIndex({ ...guide, core: 3.476, width: 0.22, hasNormalH: polarization === "tm" });
        const side = await solve(strip, { view: "side", polarization }, { materials });
        expect(apart(element(side, "P0", "P1"), C.polar(1, 2 * K * slab))).toBeLessThan(2e-3);
        const top = await solve(strip, { polarization }, { materials });
        expect(top.indices["P0@0"]).toBeCloseTo(
          slabIndex({ ...guide, core: slab, width: 0.5, hasNormalH: polarization === "te" }),
          3,
        );
      },
    );
  });
});

describe.each(["te", "tm"])("a lopsided scatterer in %s", (polarization) => {
  const cell = {
    type: "drawn",
    ...FLAT,
    references: [{ name: "a", cell: "taper", settings: { length: 1.5, end_width: 0.8 } }],
    shapes: [{ type: "circle", layer: "WG_CORE", x: 0.7, y: "y", radius: 0.3 }],
    ports: { P0: "a,P0", P1: "a,P1" },
  };

  it("is reciprocal, and what enters a box around it leaves", async () => {
    const side = (normal, place) => ({
      normal,
      at: place,
      bounds: normal === "x" ? { y_min: -1.2, y_max: 1.5 } : { x_min: -0.3, x_max: 1.8 },
    });
    const monitors = {
      left: side("x", -0.3),
      right: side("x", 1.8),
      bottom: side("y", -1.2),
      top: side("y", 1.5),
    };
    const result = await solve(
      cell,
      { polarization, monitors, ports: { P1: { modes: 2 } }, check_symmetries: true },
      { parameters: { y: 0.45 } },
    );
    expect(apart(element(result, "P0", "P1@1"), element(result, "P1@1", "P0"))).toBeLessThan(1e-9);
    expect(power(result, "P0", "P1@1")).toBeGreaterThan(0.01);
    const [left, right, bottom, top] = result.monitors.map((monitor) => monitor.power["P0@0"][0]);
    expect(top - bottom).toBeGreaterThan(0.01);
    expect(Math.abs(right + top - bottom - left)).toBeLessThan(3e-3);
    expect(left).toBeLessThan(1.002 - power(result, "P0", "P0"));
  });

  it("changes smoothly as the disc moves", async () => {
    const powers = [];
    for (let step = 0; step < 6; step++) {
      const settings = { polarization, inputs: ["P0"], steps_per_wavelength: 8 };
      powers.push(power(await solve(cell, settings, { parameters: { y: 0.5 + 0.005 * step } }), "P0", "P1"));
    }
    const differences = (values) => values.slice(1).map((value, i) => value - values[i]);
    expect(Math.abs(powers.at(-1) - powers[0])).toBeGreaterThan(5e-4);
    for (const third of differences(differences(differences(powers))))
      expect(Math.abs(third)).toBeLessThan(1e-4);
  });
});

it("a lossless periodic grating's S is unitary over its orders", async () => {
  const cell = {
    type: "drawn",
    ...FLAT,
    shapes: [
      {
        type: "polygon",
        layer: "WG_CORE",
        points: [
          [0, 0.1],
          [0.5, 0.4],
          [0.1, 0.9],
        ],
      },
    ],
  };
  const ports = { a: { type: "mode", facing: "-x", modes: 3 }, b: { type: "mode", facing: "+x", modes: 3 } };
  const result = await solve(cell, {
    ports,
    bounds: { y_min: 0, y_max: 1.4, x_min: -2, x_max: 2.5 },
    boundaries: { y_min: "periodic" },
  });
  const waves = Object.keys(result.indices);
  expect(result.indices["a@2"]).toBeCloseTo(Math.sqrt(1.444 ** 2 - (1.55 / 1.4) ** 2), 3);
  for (const from of waves)
    expect(waves.reduce((sum, to) => sum + power(result, from, to), 0)).toBeCloseTo(1, 2);
});

describe("the references", () => {
  const near = (values, tolerance) => (got) =>
    values.forEach((value, i) => expect(Math.abs(got[i] - value)).toBeLessThan(tolerance));

  it("y-splitter", async () => {
    const { metrics } = await runAnalysis(example("y-splitter"));
    near([0.44502, 0.44828, 0.44965], 0.004)(metrics.transmission);
    near([0.000695, 0.000803, 0.000926], 0.0005)(metrics.reflection);
  });

  it("grating-coupler", async () => {
    const design = example("grating-coupler");
    design.analyses.fields.wavelength.points = 3;
    near([0.033, 0.2706, 0.1342], 0.01)((await runAnalysis(design)).metrics.efficiency);
  });
});
