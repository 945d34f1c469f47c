import { describe, expect, it } from "vitest";
import { emptyDesign } from "../design/empty.ts";
import { findTarget, withValues } from "./target.ts";

const arm = {
  parameters: { extra: 5 },
  instances: { guide: { component: "waveguide", settings: { length: "extra" } } },
  connections: {},
  ports: {},
};
const design = {
  ...emptyDesign(),
  parameters: { dL: "1 mm" },
  subcircuits: { arm },
  instances: { "r1.5": { component: "ring" }, a: { component: "arm" }, b: { component: "arm" } },
};

describe("targets", () => {
  it("are parameters, settings, and a subcircuit's parameters", () => {
    expect(findTarget(design, "dL")).toMatchObject({ path: [], value: "1 mm" });
    expect(findTarget(design, "r1.5.length")).toMatchObject({ path: ["r1.5"], unit: "µm", value: undefined });
    expect(findTarget(design, "a.extra").parameter.default).toBe(5);
    expect(findTarget(design, "a/guide.length")).toMatchObject({ path: ["a", "guide"], value: "extra" });
  });

  it("are set in a copy, and inside a subcircuit for one instance alone", () => {
    const before = structuredClone(design);
    const values = { dL: 2, "r1.5.n_eff": [2.4, 1.8], "a/guide.length": 7, "b.extra": 9 };
    const changed = withValues(design, Object.entries(values));
    for (const [target, value] of Object.entries(values))
      expect(findTarget(changed, target).value).toEqual(value);
    expect(findTarget(changed, "b/guide.length").value).toBe("extra");
    expect(design).toEqual(before);
  });

  it.each([
    ["dl", /no parameter "dl"/],
    ["toString", /no parameter "toString"/],
    ["c.length", /no instance "c"/],
    ["a/guide.lenght", /no setting "lenght"\. Did you mean "length"/],
  ])("do not include %s", (target, message) => expect(() => findTarget(design, target)).toThrow(message));

  it("that are parameters take no list", () => {
    expect(() => withValues(design, [["dL", [1, 2]]])).toThrow(/takes a number or an expression/);
  });
});
