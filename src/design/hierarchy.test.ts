import { describe, expect, it } from "vitest";
import { checkHierarchy, findInstance } from "./hierarchy.ts";

const holding = (component, count = 1) => ({
  instances: Object.fromEntries(Array.from({ length: count }, (_, i) => [`x${i}`, { component }])),
});
const tower = (levels, width) => ({
  ...holding("s0"),
  subcircuits: Object.fromEntries(
    Array.from({ length: levels }, (_, i) => [`s${i}`, holding(`s${i + 1}`, width)]),
  ),
});

describe("a hierarchy", () => {
  it("names a cycle, even among subcircuits that nothing uses", () => {
    const subcircuits = { a: holding("b"), b: holding("a") };
    expect(() => checkHierarchy({ ...holding("a"), subcircuits })).toThrow("a → b → a");
    expect(() => checkHierarchy({ instances: {}, subcircuits })).toThrow("a → b → a");
  });

  it("is held to its depth, and to its size without being expanded", () => {
    expect(() => checkHierarchy(tower(32, 1))).not.toThrow();
    expect(() => checkHierarchy(tower(33, 1))).toThrow(/more than 32 deep/);
    expect(() => checkHierarchy(tower(12, 10))).toThrow(/1,111,111,111,111 parts, and the limit is 100,000/);
  });

  it("finds instances whose names hold slashes", () => {
    const design = { instances: { a: { component: "s" }, "a/b": { component: "s" } } };
    design.subcircuits = { s: holding("waveguide") };
    expect(findInstance(design, "a/x0").names).toEqual(["a", "x0"]);
    expect(findInstance(design, "a/b/x0").names).toEqual(["a/b", "x0"]);
    expect(findInstance(design, "a/constructor")).toBeUndefined();
  });
});
