import { describe, expect, it } from "vitest";
import { parseDesign } from "../../analyses/run.ts";
import { withSliders, zoomedSlider } from "./model.ts";

function zoomed(component, setting, value, ...factors) {
  const target = `a.${setting}`;
  const instances = { a: { component, settings: { [setting]: value } } };
  let design = withSliders(parseDesign({ version: 1, instances }), [target]);
  for (const factor of factors)
    design = { ...design, sliders: { [target]: zoomedSlider(design, target, factor) } };
  return design.sliders![target];
}

describe("a slider made finer or coarser", () => {
  it("scales its range and step about the value", () => {
    expect(zoomed("waveguide", "length", 100, 0.1, 0.1)).toEqual({ min: 99, max: 101, step: 0.001 });
    expect(zoomed("waveguide", "length", 100, 0.1, 10)).toEqual(zoomed("waveguide", "length", 100));
    expect(zoomed("waveguide", "length", "2 mm", 0.1)).toEqual({
      min: 1.8,
      max: 2.2,
      step: 1e-4,
      unit: "mm",
    });
  });

  it("stays within the setting's limits", () => {
    expect(zoomed("coupler", "coupling", 0.5, 10, 10)).toMatchObject({ min: 0, max: 1 });
    expect(zoomed("coupler", "coupling", 0.5, 10, 10, 10, 10, 10).step).toBeLessThanOrEqual(0.01);
    expect(zoomed("directional_coupler", "coupling_length", 20, 10).min).toBeGreaterThan(0);
    expect(zoomed("coupler", "modes", 2, 0.1).step).toBe(1);
  });

  it("stops where a step would no longer change the value", () => {
    const { min, max, step } = zoomed("waveguide", "length", 100, ...Array(20).fill(0.1));
    expect(Number((100 + step!).toPrecision(12))).toBeGreaterThan(100);
    expect(min).toBeLessThan(100);
    expect(max).toBeGreaterThan(100);
  });
});
