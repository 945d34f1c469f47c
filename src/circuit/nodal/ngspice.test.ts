import { describe, expect, it } from "vitest";
import { C0 } from "../../design/constants.ts";
import { respond, scatteringOf, steppersOf } from "./netlist.fixture.ts";
import { hasNgspice, ngspice } from "./ngspice.fixture.ts";

/** Each circuit lies between the nets a and b, in our parts and in SPICE's. */
const CIRCUITS = {
  "a pad, a junction and a stub": [
    [["l1", "inductor", "a m", { inductance: 2e-10 }], "L1 a m 200p"],
    [["c1", "capacitor", "m 0", { capacitance: 6e-14 }], "C1 m 0 60f"],
    [
      ["t1", "transmission_line", "m k", { z0: 35, n_rf: 1, length: 13.37e-12 * C0 }],
      "T1 m 0 k 0 Z0=35 TD=13.37p",
    ],
    [
      ["t2", "transmission_line", "k o", { z0: 90, n_rf: 1, length: 4.1e-12 * C0 }],
      "T2 k 0 o 0 Z0=90 TD=4.1p",
    ],
    [["c3", "capacitor", "o 0", { capacitance: 1e-14 }], "C3 o 0 10f"],
    [["r1", "resistor", "k b", { resistance: 12 }], "R1 k b 12"],
    [["c2", "capacitor", "b 0", { capacitance: 9e-14 }], "C2 b 0 90f"],
  ],
  "a T-coil and a transformer": [
    [
      ["k1", "mutual_inductance", "a m m k", { inductance1: 3e-10, inductance2: 5e-10, coupling: 0.4 }],
      "L1 a m 300p\nL2 m k 500p\nK1 L1 L2 0.4",
    ],
    [["c1", "capacitor", "m 0", { capacitance: 2e-13 }], "C1 m 0 200f"],
    [["c2", "capacitor", "a k", { capacitance: 3e-14 }], "C2 a k 30f"],
    [
      ["t1", "ideal_transformer", "k 0 0 b", { turns_ratio: 1.7 }],
      "E1 k x 0 b 1.7\nV1 x 0 0\nF1 0 b V1 -1.7",
    ],
  ],
  "the four controlled sources, with feedback": [
    [["g1", "vccs", "a b m 0", { gain: 0.03 }], "G1 m 0 a b 0.03"],
    [["r1", "resistor", "m k", { resistance: 40 }], "R1 m k 40"],
    [["c1", "capacitor", "m 0", { capacitance: 1e-13 }], "C1 m 0 100f"],
    [["f1", "cccs", "k 0 n 0", { gain: 1.5 }], "V1 k 0 0\nF1 n 0 V1 1.5"],
    [["h1", "ccvs", "n 0 p 0", { gain: 30 }], "V2 n 0 0\nH1 p 0 V2 30"],
    [["e1", "vcvs", "p 0 q 0", { gain: 0.8 }], "E1 q 0 p 0 0.8"],
    [["l1", "inductor", "q b", { inductance: 4e-10 }], "L1 q b 400p"],
    [["r2", "resistor", "a b", { resistance: 300 }], "R2 a b 300"],
  ],
};

const installed = hasNgspice();
if (!installed) console.warn("Skipped the comparison with ngspice, which is not installed.");

describe.skipIf(!installed).each(Object.entries(CIRCUITS))("ngspice, on %s,", (_, parts) => {
  const rows = parts.map(([row]) => row);
  const spice = (drive) => [`Vs s 0 ${drive}`, "Rs s a 50", "Rl b 0 50", ...parts.map(([, line]) => line)];

  it("gives the same S parameters", () => {
    const network = scatteringOf([["p1", "rf_port", "a"], ["p2", "rf_port", "b"], ...rows]);
    const points = ngspice(spice("AC 2"), ["ac lin 41 0 60G"], "v(a) v(b)");
    expect(points).toHaveLength(41);
    for (const [f, ...voltages] of points) {
      const [s11, s21] = network.at(f).s[0];
      expect([1 + s11.re, s11.im, s21.re, s21.im]).toEqual(voltages.map((v) => expect.closeTo(v, 10)));
    }
  });

  it("gives the same pulse, from the same operating point", () => {
    const netlist = [...spice("PWL(0 0.3 10p 0.3 20p 1.3 70p 1.3 80p 0.3)"), ".options reltol=1e-6"];
    const points = ngspice(netlist, ["tran 0.1p 200p 0 0.02p", "linearize"], "v(b)");
    const ramp = (n) => Math.min(Math.max(n / 100, 0), 1);
    const [stepper] = steppersOf(
      [["v", "test_voltage", "a 0"], ["load", "resistor", "b 0"], ...rows],
      1e-13,
      "b",
    );
    const [ours] = respond(stepper, 2000, (n) => 0.3 + ramp(n - 100) - ramp(n - 700));
    expect(points).toHaveLength(2001);
    expect(Math.max(...points.map(([, v], n) => Math.abs(v - ours[n])))).toBeLessThan(1e-4);
  });
});
