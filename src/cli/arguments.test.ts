import { describe, expect, it } from "vitest";
import { findTarget } from "../components/target.ts";
import { emptyDesign } from "../design/empty.ts";
import { Arguments } from "./command.ts";
import { run } from "./commands/run.ts";
import { applySettings } from "./set-option.ts";

describe("arguments", () => {
  it("come in any order, with or without =", () => {
    const args = new Arguments(run, ["--set=a=-1", "--json", "--set", "b=2", "--", "--odd.json"]);
    expect([args.operands, args.all("set"), args.has("json")]).toEqual([
      ["--odd.json"],
      ["a=-1", "b=2"],
      true,
    ]);
  });

  it.each([
    ["--json", /FILE is missing/],
    ["a --analysis", /needs a value/],
    ["a --analysis --json", /needs a value/],
    ["a --analysis x --analysis y", /given twice/],
    ["a --json=no", /takes no value/],
    ["a --workers 1.5", /whole number from 1 to 4/],
  ])("%s is refused", (line, message) => {
    expect(() => new Arguments(run, line.split(" ")).integer("workers", 1, 4)).toThrow(message);
  });
});

describe("--set", () => {
  const instances = { wg: { component: "waveguide" }, u: { component: "custom" } };
  const design = { ...emptyDesign(), parameters: { dL: 1 }, instances };

  it.each([
    ["dL", "-2.5e1", -25],
    ["dL", "2 * pi * 5 µm", "2 * pi * 5 µm"],
    ["wg.n_eff", "[2.44+1e-5j, max(1, dL), 2]", ["2.44+1e-5j", "max(1, dL)", 2]],
    ["wg.length", '["1 mm", 2]', ["1 mm", 2]],
    ["wg.n_eff", '{"wavelength": [1, 2], "value": [3, 2]}', { wavelength: [1, 2], value: [3, 2] }],
    ["wg.n_group", "null", undefined],
    ["u.reciprocal", "false", false],
    ["u.ports", "1", "1"],
  ])("%s=%s", (target, text, value) => {
    expect(findTarget(applySettings(design, [`${target}=${text}`]), target).value).toEqual(value);
  });

  it.each([
    ["dL", /takes NAME=VALUE/],
    ["dL=[1, 2]", /takes a number or an expression/],
    ["wg.n_eff=[[1]]", /wg\.settings\.n_eff/],
  ])("%s is refused", (text, message) => expect(() => applySettings(design, [text])).toThrow(message));
});

describe("--set of an analysis", () => {
  const variables = [{ target: "dL", distribution: "normal", sigma: 1 }];
  const analyses = { wg: { type: "monte_carlo", samples: 9, variables } };
  const design = { ...emptyDesign(), instances: { wg: { component: "waveguide" } }, analyses };

  it("changes fields at any depth, and leaves a setting to the instance of the same name", () => {
    const changed = applySettings(design, ["wg.samples=null", "wg.variables.0.sigma=2 nm", "wg.length=3"]);
    expect(changed.analyses.wg).toEqual({
      type: "monte_carlo",
      variables: [{ ...variables[0], sigma: "2 nm" }],
    });
    expect([changed.instances.wg.settings, analyses.wg.samples]).toEqual([{ length: 3 }, 9]);
  });

  it.each([
    ["wg.sampels=3", /Did you mean "samples"/],
    ["wg.variables.1.sigma=3", /list of 1, counted from 0/],
    ["wg.__proto__.samples=3", /__proto__/],
    ["new.type=wave2d", /Did you mean "wave_2d"/],
    ["new.samples=3", /no instance "new"/],
  ])("%s is refused", (text, message) => expect(() => applySettings(design, [text])).toThrow(message));
});
