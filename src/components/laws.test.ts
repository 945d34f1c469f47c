import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { measure } from "../analyses/one-part.fixture.ts";
import { splitElement } from "../design/names.ts";
import * as C from "../numerics/complex.ts";
import { largestSingularValue } from "../numerics/dense.ts";
import { BUILT_IN } from "./registry.ts";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((k) => min + (k * (max - min)) / 1000);

/** Sensible values for the settings that shape a part without adding loss. */
const SHAPING = {
  length: between(1, 500),
  n_eff: between(1.5, 3),
  n_group: between(2, 5),
  dispersion: between(-1e-15, 1e-15),
  angle: between(-180, 180),
  power: between(0, 0.05),
  interaction_length: between(0, 80),
  coupling: between(0, 1),
  ratio: between(0, 1),
  imbalance: between(-3, 3),
  reflectivity: between(0, 1),
  kappa: between(0, 0.2),
  kappa1: between(0.01, 1),
  kappa2: between(0, 1),
  modes: fc.constantFrom(1, 2),
};
const LOSSES = {
  insertion_loss: between(0, 3),
  propagation_loss: between(0, 0.01),
  crosstalk: between(-40, -6.03),
  extinction: between(0, 40),
};

const ONE_WAY = ["isolator", "circulator"];
/** These absorb or radiate even at their best. */
const LOSSY = [
  ..."y_splitter mmi_1x2 grating_coupler attenuator isolator terminator polarization_splitter".split(" "),
  ..."cw_laser optical_pulse photodiode mach_zehnder_modulator".split(" "),
];

/** A part that needs data from a file, or a solver, is tested beside that. */
const ANALYTIC = BUILT_IN.filter(
  ({ parameters, ports }) =>
    ports.some(({ kind }) => kind === "optical") && !parameters.some(({ kind }) => kind === "text"),
);

/** Calls `check` with the S matrix at several wavelengths, for random values of the settings in `ranges`. */
function forRandomSettings({ name, parameters }, ranges, check) {
  const own = Object.entries(ranges).filter(([setting]) => parameters.some((row) => row.name === setting));
  const property = fc.asyncProperty(fc.record(Object.fromEntries(own)), async (settings) => {
    const { s, at, warnings } = await measure(name, { ...settings }, { start: 1.54, stop: 1.56, points: 3 });
    expect(warnings).toEqual([]);
    const waves = [...new Set(Object.keys(s).flatMap((element) => Object.values(splitElement(element))))];
    for (const point of [0, 1, 2]) check(waves.map((to) => waves.map((from) => at(`${from}->${to}`, point))));
  });
  return fc.assert(property, { seed: 1, numRuns: 8 });
}

describe.each(ANALYTIC)("$name", (component) => {
  const reciprocal = !ONE_WAY.includes(component.name);

  it(`is passive and ${reciprocal ? "reciprocal" : "one-way"}`, () =>
    forRandomSettings(component, { ...SHAPING, ...LOSSES }, (s) => {
      if (s.length === 0) return;
      const [re, im] = ["re", "im"].map((part) => Float64Array.from(s.flat(), (value) => value[part]));
      expect(largestSingularValue({ re, im }, s.length)).toBeLessThan(1 + 1e-9);
      const asymmetry = Math.max(
        ...s.flatMap((row, i) => row.map((value, j) => C.abs(C.sub(value, s[j][i])))),
      );
      expect(asymmetry < 1e-10).toBe(reciprocal);
    }));

  if (LOSSY.includes(component.name)) return;
  it("is unitary when it has no loss", () =>
    forRandomSettings(component, SHAPING, (s) => {
      expect(s.length).toBeGreaterThan(1);
      s.forEach((a, i) =>
        s.forEach((b, j) => {
          const product = a.reduce((sum, value, k) => C.add(sum, C.mul(value, C.conj(b[k]))), C.ZERO);
          expect(C.abs(C.sub(product, C.complex(i === j ? 1 : 0)))).toBeLessThan(1e-9);
        }),
      );
    }));
});

describe.each(BUILT_IN)("$name", ({ ports, parameters, symbol, caption }) => {
  it("has its ports on its edge and on the grid, and a table without repeats", () => {
    for (const { x, y, side } of ports) {
      const reach = { left: -x / symbol.width, right: x / symbol.width, top: -y / symbol.height };
      expect(reach[side] ?? y / symbol.height).toBe(0.5);
      expect(Math.abs(x % 10) + Math.abs(y % 10)).toBe(0);
    }
    const names = parameters.map(({ name }) => name);
    expect(new Set(names).size).toBe(names.length);
    if (caption) expect(names).toContain(caption);
  });
});
