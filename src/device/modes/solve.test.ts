import { describe, expect, it } from "vitest";
import { C0 } from "../../design/constants.ts";
import { Scope } from "../../design/scope.ts";
import * as C from "../../numerics/complex.ts";
import { findMaterial } from "../materials/material.ts";
import { overlap } from "./measure.ts";
import { solveModes } from "./solve.ts";
import { block, layer, rod, sectionOf } from "./test-sections.ts";

const solve = (section, options = {}) => solveModes(section, { wavelength: 1.55, ...options }).modes;
const permittivity = (name) => findMaterial({}, name, new Scope({}), "").permittivity(1.55);
const K = (2 * Math.PI) / 1.55;

describe("against closed forms", () => {
  it("a surface plasmon on gold", () => {
    const [[metal], [glass]] = [permittivity("Au"), permittivity("SiO2")];
    const exact = C.sqrt(C.div(C.mul(metal, glass), C.add(metal, glass)));
    const [{ nEff, polarization }] = solve(sectionOf("SiO2", [layer("Au", undefined, 0)]), { count: 1 });
    expect(polarization).toBe("tm");
    expect(nEff.re).toBeCloseTo(exact.re, 4);
    expect(nEff.im / exact.im).toBeCloseTo(1, 2);
  });

  it("a uniaxial film, whose TE and TM modes see different indices", () => {
    const [[x, y, z], cladding] = [permittivity("LiNbO3").map(({ re }) => re), 1.444 ** 2];
    const [te, tm] = solve(sectionOf(1.444, [layer("LiNbO3", 0, 0.4)])).map(({ nEff }) => nEff.re ** 2);
    const [inTE, inTM] = [Math.sqrt(x - te), Math.sqrt((z / y) * (y - tm))];
    expect(inTE * Math.tan(0.2 * K * inTE)).toBeCloseTo(Math.sqrt(te - cladding), 3);
    expect((inTM / z) * Math.tan(0.2 * K * inTM)).toBeCloseTo(Math.sqrt(tm - cladding) / cladding, 3);
  });

  it("a slab's confinement, and the loss that its core adds", () => {
    const [mode] = solve(sectionOf(1.444, [layer("3.476+1e-4j", 0, 0.22)]), { polarization: "te" });
    const [n, half] = [mode.nEff.re, 0.11];
    const [inside, decay] = [K * Math.sqrt(3.476 ** 2 - n * n), K * Math.sqrt(n * n - 1.444 ** 2)];
    const core = half + Math.sin(2 * inside * half) / (2 * inside);
    const confinement = core / (core + Math.cos(inside * half) ** 2 / decay);
    expect(mode.confinement).toBeCloseTo(confinement, 4);
    expect(mode.nEff.im / ((1e-4 * confinement * 3.476) / n)).toBeCloseTo(1, 3);
  });

  it("the area of a metal pipe's first mode", () => {
    const window = { left: 0, right: 2, bottom: 0, top: 1 };
    const boundaries = Object.fromEntries(Object.keys(window).map((side) => [side, "electric"]));
    const [mode] = solve(sectionOf(1, [], { window, boundaries, refinement: 2 }), { count: 1 });
    expect(mode.nEff.re).toBeCloseTo(Math.sqrt(1 - (1.55 / 4) ** 2), 4);
    expect(mode.area).toBeCloseTo(4 / 3, 2);
  });
});

it("gives the group index and dispersion that its own indices imply, with dispersive materials", () => {
  const slab = sectionOf("SiO2", [layer("Si", 0, 0.22)], { order: 4 });
  const [below, at, above] = [1.54, 1.55, 1.56].map((wavelength) => solve(slab, { wavelength })[1]);
  expect(at.nGroup).toBeCloseTo(at.nEff.re - (1.55 * (above.nEff.re - below.nEff.re)) / 0.02, 3);
  expect(at.dispersion / ((above.nGroup - below.nGroup) / (0.02 * C0))).toBeCloseTo(1, 2);
});

it("finds the same modes with and without symmetry, and they are orthogonal", () => {
  const strip = sectionOf(1.444, [block(3.476, 0.5, 0.22)]);
  const [quarter, whole] = [solve(strip), solve(strip, { symmetry: { x: "none", y: "none" } })];
  for (const i of [0, 1]) {
    expect(whole[i].nEff.re).toBeCloseTo(quarter[i].nEff.re, 4);
    expect(overlap(whole[i].field, quarter[i].field)).toBeCloseTo(1, 3);
    expect(overlap(whole[i].field, quarter[1 - i].field)).toBeCloseTo(0, 5);
  }
  expect(solve(strip, { symmetry: { x: "magnetic" }, count: 1 })[0].polarization).toBe("tm");
});

it("tells a rib's leaky TM mode from those of its slab and its absorber", () => {
  const rib = sectionOf(1.444, [layer(3.476, 0, 0.15), block(3.476, 1.2, 0.22)]);
  const [mode] = solve(rib, { polarization: "tm", symmetry: { x: "magnetic" } });
  // Between the TM modes of the two slabs, and below the thinner one's TE mode, into which it leaks.
  expect(mode.nEff.re).toBeGreaterThan(1.9);
  expect(mode.nEff.re).toBeLessThan(2.0533);
  expect(mode.nEff.im).toBeGreaterThan(1e-4);
});

it("finds a rib's strongly leaking TM mode, whatever the window, and says that it is not bound", () => {
  const shapes = [layer(3.476, 0, 0.09), block(3.476, 0.5, 0.22)];
  const options = { wavelength: 1.55, symmetry: { x: "magnetic" } };
  const { modes, problems } = solveModes(sectionOf(1.444, shapes), { ...options, polarization: "tm" });
  const [other] = solve(sectionOf(1.444, shapes, { window: { left: -1.4, right: 1.4 } }), {
    ...options,
    target: 1.8,
  });
  expect(modes[0].nEff).toEqual({
    re: expect.closeTo(other.nEff.re, 3),
    im: expect.closeTo(other.nEff.im, 3),
  });
  expect(problems).toContainEqual(
    expect.objectContaining({ severity: "warning", message: expect.stringContaining("is not bound") }),
  );
});

describe("says what is wrong", () => {
  it.each([
    [[block(1.4, 1, 1)], {}, "No shape has a higher index than its surroundings"],
    [[block(3.476, 0.02, 0.02)], {}, "has no guided mode at 1.55 µm"],
    [[block("Si", 0.5, 0.22)], { wavelength: 1 }, '"Si" is valid from 1.2 to 14 µm'],
    [[block(3.476, 500, 220)], {}, "too large for memory"],
    [[], {}, "has no shapes"],
    [[block(3.476, 0.5, 0.22)], { bendRadius: 0.2 }, "reaches the centre of the bend"],
    [[block(3.476, 0.5, 0.22), rod(2, 0.1, 1)], { symmetry: { x: "electric" } }, "not symmetric in x"],
  ])("in case %#", (shapes, options, message) => {
    expect(() => solve(sectionOf(1.444, shapes), options)).toThrow(message);
  });
});
