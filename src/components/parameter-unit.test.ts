import { expect, it } from "vitest";
import { parseDesign } from "../analyses/run.ts";
import { unitOfParameter } from "./parameter-unit.ts";

it("gives a parameter the unit of the settings in which it is a whole term", () => {
  const guide = (settings) => ({ component: "waveguide", settings });
  const design = parseDesign({
    version: 1,
    parameters: { dL: 1, radius: 1, scale: 1, both: 1, heat: 1, inner: 1 },
    subcircuits: {
      arm: { parameters: { t: 293 }, instances: { a: guide({ temperature: "t", length: "inner" }) } },
    },
    instances: {
      a: guide({ length: "50 + dL + 2 * pi * radius + scale * (3 + scale)", voltage: "both" }),
      b: guide({ length: "both" }),
      c: { component: "arm", settings: { t: "293 + heat" } },
    },
  });
  const units = Object.keys(design.parameters).map((name) => unitOfParameter(design, name));
  expect(units).toEqual(["µm", "µm", "", "", "K", "µm"]);
});

it.each([
  ["x * 1 nm", "nm"],
  ["5 + x * 1 mm", "mm"],
  ["pi * x", "µm"],
  ["x * 1e3", ""],
  ["x * 1e-3", ""],
  ["x * 10 nm", ""],
])("gives x in a length of %s the unit '%s'", (length, unit) => {
  const instances = { a: { component: "waveguide", settings: { length } } };
  expect(unitOfParameter(parseDesign({ version: 1, parameters: { x: 1 }, instances }), "x")).toBe(unit);
});
