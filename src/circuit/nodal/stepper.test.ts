import { describe, expect, it } from "vitest";
import { C0 } from "../../design/constants.ts";
import * as C from "../../numerics/complex.ts";
import { respond, scatteringOf, steppersOf } from "./netlist.fixture.ts";

const DT = 1e-12;
const SOURCE = ["v", "test_voltage", "a 0"];
const LOAD = ["load", "resistor", "b 0"];
const step = (n) => (n > 0 ? 1 : 0);

describe("the nodal stepper", () => {
  it.each([10, 1e-4])("charges an RC of %d steps without ringing", (steps) => {
    const [stepper] = steppersOf(
      [SOURCE, ["c", "capacitor", "a 0", { capacitance: (steps * DT) / 50 }]],
      DT,
      "a",
    );
    respond(stepper, 50, step)[0]
      .slice(1)
      .forEach((v, n) => {
        const exact = 1 - steps * (1 - Math.exp(-1 / steps)) * Math.exp(-n / steps);
        // The method's own error, for z = step/RC: z⁵/7200 when z is small, and 3/z² when it is large.
        expect(Math.abs(v - exact)).toBeLessThan(steps > 1 ? steps ** -5 / 7200 : 3 * steps ** 2);
      });
  });

  it.each([1e-7, 1e-3, 1, 1e6])("passes a step through a DC block of %d F", (capacitance) => {
    const rows = [SOURCE, ["c", "capacitor", "a b", { capacitance }], LOAD, ["pad", "capacitor", "b 0"]];
    const [v] = respond(steppersOf(rows, DT, "b")[0], 200, (n) => 3 + step(n));
    expect(v[0]).toBeCloseTo(0, 12);
    expect(Math.abs(v[199] - 0.5 * Math.exp((-200 * DT) / (100 * capacitance)))).toBeLessThan(
      1e-12 / capacitance + 1e-11,
    );
    const { s } = scatteringOf([["p", "rf_port", "a"], rows[1], ["q", "rf_port", "b"]]).at(1e10);
    expect(s[0][1].re).toBeCloseTo(1, 9);
  });

  it("divides by charge at DC behind large capacitors too", () => {
    const rows = [
      SOURCE,
      ["c1", "capacitor", "a m", { capacitance: 1e-3 }],
      ["c2", "capacitor", "m 0", { capacitance: 3e-3 }],
    ];
    for (const v of respond(steppersOf(rows, DT, "m")[0], 20, () => 2)[0]) expect(v).toBeCloseTo(0.5, 11);
  });

  it("starts at the operating point, and stays there", () => {
    const rows = [
      SOURCE,
      ["l1", "inductor", "a k"],
      ["l2", "inductor", "a k"],
      ["t", "transmission_line", "k b"],
      LOAD,
      ["c1", "capacitor", "b m"],
      ["c2", "capacitor", "m 0", { capacitance: 3e-13 }],
    ];
    const [b, m] = respond(steppersOf(rows, DT, "b m")[0], 100, () => 2);
    for (const v of b) expect(v).toBeCloseTo(1, 11);
    for (const v of m) expect(v).toBeCloseTo(0.25, 11);
  });

  it("bounces a step along a mismatched line", () => {
    const rows = [
      SOURCE,
      ["t", "transmission_line", "a b", { z0: 150, n_rf: 1, length: 10 * DT * C0 }],
      LOAD,
    ];
    const [v] = respond(steppersOf(rows, DT, "b")[0], 60, step);
    expect([10, 11, 30, 31, 51].map((n) => v[n])).toEqual(
      [0, 0.375, 0.375, 0.46875, 0.4921875].map((x) => expect.closeTo(x, 10)),
    );
  });

  const ladder = Array.from({ length: 120 }, (_, i) => [
    [
      `l${i}`,
      "inductor",
      `${i === 0 ? "a" : `n${i}`} ${i === 119 ? "b" : `n${i + 1}`}`,
      { inductance: 25e-12 },
    ],
    [`c${i}`, "capacitor", `${i === 0 ? "a" : `n${i}`} 0`, { capacitance: 1e-14 }],
  ]).flat();
  const filter = {
    domain: "electrical",
    poles: "-3e10+6e10j, -9e10, -3e10-6e10j",
    "P0->P1": "1e10+2e9j, 2e10, 1e10-2e9j, 0.1",
    "delay P0->P1": 7.3e-12,
    "P0->P0": "0, 1e10, 0, -0.2",
    z0: "40, 60",
  };

  it.each([
    [
      "a line of a fractional number of steps",
      [["t", "transmission_line", "a b", { z0: 80, length: 1234, rf_propagation_loss: 1e-3 }]],
    ],
    ["a line shorter than a step", [["t", "transmission_line", "a b", { z0: 200, length: 70 }]]],
    [
      "a line with skin effect",
      [
        [
          "t",
          "transmission_line",
          "a b",
          { length: 5000, rf_propagation_loss: "1e-4*sqrt(2j*frequency/1e9)" },
        ],
      ],
    ],
    ["coupled inductors", [["k", "mutual_inductance", "a 0 b 0", { coupling: 1 }]]],
    ["a long ladder", ladder],
    ["a pole-residue model", [["pr", "pole_residue", "a b", filter]]],
    [
      "an impedance given as an expression",
      [["z", "resistor", "a b", { resistance: "2j*pi*frequency*3e-10 + 1/(0.01 + 2j*pi*frequency*2e-13)" }]],
    ],
    [
      "a stamp",
      [
        [
          "y",
          "custom_stamp",
          "a b",
          { "E0,E0": "2j*pi*frequency*1e-13", "E1,E0": "0.04/(1 + 1j*frequency/2e10)" },
        ],
      ],
    ],
  ])("agrees with the S parameters of %s", (_, rows) => {
    const omega = 2 * Math.PI * 5e9;
    const s21 = scatteringOf([["p1", "rf_port", "a"], ["p2", "rf_port", "b"], ...rows]).at(5e9).s[0][1];
    const [v] = respond(
      steppersOf([SOURCE, LOAD, ...rows], DT, "b")[0],
      3000,
      (n) => 2 * Math.sin(omega * n * DT),
    );
    for (let n = 2800; n <= 3000; n += 10)
      expect(v[n]).toBeCloseTo(C.mul(s21, C.polar(1, omega * n * DT)).im, 3);
  });

  it("resumes from a saved state", () => {
    const [stepper] = steppersOf(
      [SOURCE, ["t", "transmission_line", "a b", { z0: 20 }], ["c", "capacitor", "b 0"]],
      DT,
      "b",
    );
    const onwards = () => Array.from({ length: 40 }, () => (stepper.step(), stepper.output[0]));
    respond(stepper, 13, step);
    const state = stepper.save();
    const first = onwards();
    stepper.restore(state);
    expect(onwards()).toEqual(first);
  });

  it("keeps apart networks that share only ground", () => {
    const steppers = steppersOf([SOURCE, ["i", "test_current", "b 0"], LOAD], DT, "a b 0");
    expect(steppers.map((stepper) => respond(stepper, 1, step)[0][1])).toEqual(
      [1, 50, 0].map((x) => expect.closeTo(x, 12)),
    );
  });

  it.each([
    [
      [SOURCE, ["z", "resistor", "a 0", { resistance: "50+10j" }]],
      /"z" cannot be run in time: it has a complex value/,
    ],
    [
      [
        SOURCE,
        ["z", "resistor", "a 0", { resistance: "50 - 2j*sqrt(frequency/1e8)*exp(2j*pi*frequency*1e-9)" }],
      ],
      /no stable, causal response/,
    ],
    [
      [SOURCE, ["z", "resistor", "a 0", { resistance: "50/(1 - 1j*frequency/1e10)" }]],
      /no stable, causal response/,
    ],
    [
      [
        ["v", "test_voltage", "a 0", { resistance: 0 }],
        ["r", "resistor", "a 0", { resistance: 0 }],
      ],
      /"v" is shorted/,
    ],
    [
      [
        ["i", "test_current", "a 0"],
        ["c", "capacitor", "a 0"],
      ],
      /"i" has no DC operating point/,
    ],
    [[["i", "test_current", "a 0"]], /"i,E0" is floating/],
  ])("refuses %j", (rows, message) =>
    expect(() => respond(steppersOf(rows, DT, "a")[0], 1, () => 1)).toThrow(message),
  );
});
