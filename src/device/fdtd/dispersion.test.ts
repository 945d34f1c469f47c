import { describe, expect, it } from "vitest";
import { Scope } from "../../design/scope.ts";
import * as C from "../../numerics/complex.ts";
import { MATERIALS } from "../materials/library.ts";
import { findMaterial } from "../materials/material.ts";
import { fitDispersion, longestStep, steppedPermittivity } from "./dispersion.ts";

const kOf = (wavelength) => (2 * Math.PI) / wavelength;
const libraryAt = (name) => {
  const material = findMaterial({}, name, new Scope({}), "Test");
  return (k) => material.permittivity(kOf(k))[0];
};

describe.each([
  [1.5, 1.6],
  [1.36, 1.9],
])("from %d to %d µm", (shortest, longest) => {
  it.each(Object.keys(MATERIALS))("%s has a passive fit that follows it", (name) => {
    const permittivity = libraryAt(name);
    const fit = fitDispersion(permittivity, kOf(longest), kOf(shortest));
    expect(fit.misfit).toBeLessThan(3);
    expect(fit.instant).toBeGreaterThanOrEqual(1 - 1e-9);
    for (const { strength } of fit.poles) expect(strength).toBeGreaterThan(0);
    const [found, wanted] = [steppedPermittivity(fit, kOf(1.53), 1e-4), permittivity(kOf(1.53))];
    expect(C.abs(C.sub(found, wanted)) / C.abs(wanted)).toBeLessThan(wanted.im > 0 ? 0.03 : 2e-3);
  });
});

it("gives silicon one pole and silica none", () => {
  const poles = (name) => fitDispersion(libraryAt(name), kOf(1.6), kOf(1.5)).poles.length;
  expect([poles("Si"), poles("SiO2")]).toEqual([1, 0]);
});

it("keeps a loss that is far too small to show in the index", () => {
  const fit = fitDispersion(() => C.complex(4, 1e-5), kOf(1.6), kOf(1.5));
  expect(steppedPermittivity(fit, kOf(1.55), 1e-3).im / 1e-5).toBeCloseTo(1, 1);
});

it("owns up to a material that no passive one resembles", () => {
  expect(fitDispersion((k) => C.complex(10 - k), kOf(1.6), kOf(1.5)).misfit).toBeGreaterThan(3);
});

it("has Courant's step in a plain medium, and a shorter one in a plasma", () => {
  expect(longestStep({ instant: 4, poles: [] }, 300)).toBeCloseTo(2 / Math.sqrt(300), 9);
  const plasma = { instant: 1, poles: [{ strength: 400, resonance: 0, damping: 0 }] };
  expect(longestStep(plasma, 300)).toBeCloseTo(1 / Math.sqrt(300 + 400 / 4), 9);
});
