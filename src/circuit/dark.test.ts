import { describe, expect, it } from "vitest";
import { prepareResponse } from "../analyses/response.ts";
import { explainDark } from "./dark.ts";
import { designOf, networkOf, part } from "./test-circuits.ts";

const GRID = { wavelength: { start: 1.5, stop: 1.6, points: 3 } };
const darkWarnings = (fields) =>
  prepareResponse(designOf(fields), GRID, "spectrum").problems.filter(({ code }) => code === "dark");

/** in, a guide, the middle part, a guide, out. */
const through = (middle, [entry, exit] = ["P0", "P1"], guide = part("waveguide")) => ({
  instances: { a: guide, x: middle, b: guide },
  connections: { "a,P1": `x,${entry}`, [`x,${exit}`]: "b,P0" },
  ports: { in: "a,P0", out: "b,P1" },
});

describe("a dark port", () => {
  it.each([
    [
      "an isolator the wrong way round",
      through(part("isolator"), ["P1", "P0"]),
      'isolator "x" faces the other way, and passes no light from P1 to P0.',
    ],
    [
      "a placeholder",
      through(part("placeholder", { ports: "P0, P1" })),
      'placeholder "x" absorbs all the light that reaches it.',
    ],
    [
      "a zero coupling",
      through(part("coupler", { coupling: 0 }), ["P0", "P3"]),
      'the settings of ideal coupler "x" make its coupling from P0 to P3 zero.',
    ],
    [
      "an uncoupled ring",
      through(part("ring", { kappa1: 0, kappa2: 0.3 }), ["P0", "P2"]),
      'the settings of ring resonator "x" make its coupling from P0 zero.',
    ],
    ["two ports on one side", through(part("coupler")), 'ideal coupler "x" passes no light from P0 to P1.'],
  ])("is traced to %s", (_, fields, reason) => {
    const { message, place, severity } = darkWarnings(fields).at(-1);
    expect(message).toBe(`No light reaches port "out" from another port: ${reason}`);
    expect([severity, place.instance, place.externalPort]).toEqual(["warning", ["x"], "out"]);
  });

  it("is traced to the open ends of a missing wire", () => {
    const problems = darkWarnings({ ...through(part("waveguide")), connections: { "a,P1": "x,P0" } });
    expect(problems.map(({ place }) => place)).toEqual([
      { externalPort: "in", instance: ["x"], port: "P1" },
      { externalPort: "out", instance: ["b"], port: "P0" },
    ]);
    expect(problems[1].message).toContain('no wires join it to one. Its path stops at the open port "b,P0".');
  });

  it("is traced to a terminator", () => {
    const instances = { a: part("waveguide"), end: part("terminator") };
    const [{ message }] = darkWarnings({
      instances,
      connections: { "a,P1": "end,P0" },
      ports: { in: "a,P0" },
    });
    expect(message).toContain(
      'only external port, and nothing reflects. Its path stops at terminator "end".',
    );
  });

  it("is not reported for an isolator's input, or for a lone port that sees a reflection", () => {
    expect(darkWarnings(through(part("isolator")))).toEqual([]);
    expect(darkWarnings({ instances: { m: part("mirror") }, ports: { in: "m,P0" } })).toEqual([]);
  });

  it("is counted, and not explained, past the first few", () => {
    const names = Array.from({ length: 30 }, (_, k) => `w${k}`);
    const problems = darkWarnings({
      instances: Object.fromEntries(names.map((name) => [name, part("waveguide")])),
      ports: Object.fromEntries(names.map((name) => [name, `${name},P0`])),
    });
    expect(problems).toHaveLength(9);
    expect(problems[8].message).toContain("30 are dark");
  });
});

describe("explainDark", () => {
  const twoModes = part("waveguide", { modes: 2 });
  const narrow = networkOf(through(part("waveguide"), undefined, twoModes));

  it.each([
    ["in@1", "out@1", 'mode 1 is lost at "x,P0", which has no such mode.'],
    ["in@0", "out@1", 'waveguide "b" passes no light from P0 (mode 0) to P1 (mode 1).'],
    ["in", "in", 'waveguide "a" passes no light from P0 back to P0.'],
    ["in@0", "out@0", "only loss or interference can make it dark."],
    ["in@2", "out@0", 'The design has no wave "in@2".'],
  ])("explains %s to %s", (from, to, ending) => {
    expect(explainDark(narrow, from, to).message).toContain(ending);
  });

  it("tells two islands apart", () => {
    const islands = networkOf({
      instances: { a: twoModes, b: twoModes },
      ports: { in: "a,P0", out: "a,P1", other: "b,P0" },
    });
    expect(explainDark(islands, "in@0", "other@0")).toMatchObject({
      message: 'No light goes from "in@0" to "other@0": no wires join them.',
      place: { externalPort: "other" },
    });
  });

  it("follows the way to a probe", () => {
    const network = networkOf({ ...through(part("isolator")), probes: { tap: "a,P1" } });
    expect(explainDark(network, "out@0", "tap.backward@0").place).toEqual({ instance: ["x"], port: "P1" });
  });
});
