import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseDesign } from "../analyses/run.ts";
import { driven } from "../analyses/time/link.fixture.ts";
import { stepperOf } from "./stepper.ts";

describe("a stepper", () => {
  it.each(["ring-modulator", "mzm-pam4"])("resumes and resets %s, noise and all", (name) => {
    const stepper = stepperOf(
      parseDesign(readFileSync(new URL(`../../examples/${name}.etalon.json`, import.meta.url), "utf8")),
      {},
    );
    const whole = [...stepper.step(1000).pd.values];
    expect(stepper.time).toBe(1000 * stepper.timeStep);
    stepper.reset();
    expect([1, 0, 255, 1, 300, 443].flatMap((count) => [...stepper.step(count).pd.values])).toEqual(whole);
  });

  const make = () =>
    stepperOf(driven(["mach_zehnder_modulator", { v_piL: 4000 }], ["dc_source", { voltage: 0 }]), {
      inputs: ["source"],
      outputs: ["out"],
    });
  const milliwatts = ({ out }) => [...out.values].map((watts) => Number((1e3 * watts).toFixed(9)));

  it("takes samples or levels, and holds the last", () => {
    const stepper = make();
    expect(milliwatts(stepper.step(3, { source: [0, 0.5, -0.5] }))).toEqual([0.5, 0, 1]);
    expect(milliwatts(stepper.step())).toEqual([1]);
    expect(milliwatts(stepper.step(2, { source: 0 }))).toEqual([0.5, 0.5]);
    stepper.reset({ source: 0.5 });
    expect(milliwatts(stepper.step())).toEqual([0]);
  });

  it("refuses an imaginary part on a voltage, but takes one on light", () => {
    const stepper = make();
    const refusal = /"source" is a voltage, so it cannot have an imaginary part/;
    expect(() => stepper.step(1, { source: { re: 0, im: 0.5 } })).toThrow(refusal);
    expect(() => stepper.step(2, { source: { re: [0, 0], im: Float64Array.of(0, -1) } })).toThrow(refusal);
    expect(() => stepper.reset({ source: { re: 0, im: 0.5 } })).toThrow(refusal);
    expect(stepper.time).toBe(0);
    expect(milliwatts(stepper.step(1, { source: { re: 0.5, im: 0 } }))).toEqual([0]);

    const ring = parseDesign(
      readFileSync(new URL("../../examples/add-drop-ring.etalon.json", import.meta.url), "utf8"),
    );
    const lit = stepperOf(ring, { inputs: ["in"], outputs: ["drop"], timeStep: 1e-13 });
    const [real, imaginary] = [
      { re: 1, im: 0 },
      { re: 0, im: 1 },
    ].map((field) => {
      lit.reset({ in: field });
      return lit.step().drop.values[0];
    });
    expect(real).toBeGreaterThan(0);
    expect(imaginary / real).toBeCloseTo(1, 9);
  });

  it("refuses bad arguments, and stays where it was", () => {
    const stepper = make();
    expect(() => stepper.step(2, { source: [1] })).toThrow(/lists of 2/);
    expect(() => stepper.step(1, { source: NaN })).toThrow(/finite number/);
    expect(() => stepper.step(1, { sourse: 1 })).toThrow(/Did you mean "source"/);
    expect(() => stepper.step(1.5)).toThrow(/whole number/);
    expect(stepper.time).toBe(0);
    expect(() => stepperOf(driven(["ring", {}]), { timestep: 1 })).toThrow(/timestep/);
  });
});
