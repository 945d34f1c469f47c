import { describe, expect, it } from "vitest";
import { C0 } from "../design/constants.ts";
import { BAND, circuitOf, designOf, part } from "./test-circuits.ts";
import { wavePowers } from "./wave-powers.ts";

const request = { input: "in@0", frequency: C0 / 1.55, band: BAND };

describe("wavePowers", () => {
  const cavity = circuitOf({
    instances: {
      front: part("mirror", { reflectivity: 0.9 }),
      gap: part("waveguide", { length: 15.5, n_eff: 2, reference_frequency: C0 / 1.55 }),
      back: part("mirror", { reflectivity: 0.9 }),
    },
    connections: { "front,P1": "gap,P0", "gap,P1": "back,P0" },
    ports: { a: "front,P0", b: "back,P1" },
  });
  const design = designOf({
    subcircuits: { cavity },
    instances: { c: part("cavity") },
    ports: { in: "c,a" },
  });

  it("gives the build-up 1/(1 − R) inside a resonant cavity", () => {
    const { forward, backward } = wavePowers(design, {
      ...request,
      ports: ["c,a", "c/gap,P1", "c,b", "c,a"],
    });
    expect([...forward]).toEqual([0, 10, 1, 0].map((power) => expect.closeTo(power, 9)));
    expect([...backward]).toEqual([1, 9, 0, 1].map((power) => expect.closeTo(power, 9)));
  });

  it("sums the modes on thousands of wires", () => {
    const names = Array.from({ length: 2000 }, (_, k) => `r${k}`);
    const chain = designOf({
      instances: Object.fromEntries(
        names.map((name) => [name, part("polarization_rotator", { angle: 10, insertion_loss: 0.01 })]),
      ),
      connections: Object.fromEntries(names.slice(1).map((name, k) => [`${names[k]},P1`, `${name},P0`])),
      ports: { in: "r0,P0" },
    });
    const { forward, backward } = wavePowers(chain, { ...request, ports: names.map((name) => `${name},P1`) });
    expect(Math.max(...forward.map((power, k) => Math.abs(power - 10 ** (-0.001 * (k + 1)))))).toBeLessThan(
      1e-11,
    );
    expect(Math.max(...backward)).toBe(0);
  });

  it("names an unknown input or port", () => {
    expect(() => wavePowers(design, { ...request, input: "in@1", ports: [] })).toThrow(
      'no input wave "in@1"',
    );
    expect(() => wavePowers(design, { ...request, ports: ["c,z"] })).toThrow(
      '"c,z", and there is no such port',
    );
  });

  it("does not extrapolate a table", () => {
    const attenuation = { wavelength: [1.5, 1.52], value: [1, 2] };
    const short = designOf({ instances: { a: part("attenuator", { attenuation }) }, ports: { in: "a,P0" } });
    expect(() => wavePowers(short, { ...request, ports: ["a,P1"] })).toThrow("covers 1500 to 1520 nm");
  });
});
