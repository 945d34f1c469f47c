import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { resistor } from "../../components/lumped/passives.ts";
import { GROUND } from "../../components/lumped/types.ts";
import { addComponent } from "../../components/registry.ts";
import { C0 } from "../../design/constants.ts";
import * as C from "../../numerics/complex.ts";
import { scatteringOf } from "./netlist.fixture.ts";

const PORTS = [
  ["p1", "rf_port", "a"],
  ["p2", "rf_port", "b"],
];
const at = (rows, f, problems) => scatteringOf(rows, problems).at(f).s;
const near = (value, re, im = 0, tolerance = 1e-12) =>
  expect(C.abs(C.sub(value, C.complex(re, im)))).toBeLessThan(tolerance);
const R = (name, nets, resistance) => [name, "resistor", nets, { resistance }];
const L = (name, nets, inductance) => [name, "inductor", nets, { inductance }];
const Cap = (name, nets, capacitance) => [name, "capacitor", nets, { capacitance }];

describe("closed forms", () => {
  it.each([0, 7e9])("gives the ideal transformer's S at %d Hz", (f) => {
    const s = at([...PORTS, ["t", "ideal_transformer", "a 0 b 0", { turns_ratio: 3 }]], f);
    near(s[0][0], 0.8);
    near(s[0][1], 0.6);
    near(s[1][1], -0.8);
  });

  it("counts time as exp(+jωt)", () => {
    const { re, im } = C.div(C.ONE, C.complex(1, 2 * Math.PI * 1e10 * 25 * 1e-12));
    near(at([["p1", "rf_port", "a"], ["p2", "rf_port", "a"], Cap("c", "a 0", 1e-12)], 1e10)[0][1], re, im);
  });

  it("matches conjugate impedances fully, as power waves do", () => {
    const s = at(
      [
        ["p1", "rf_port", "a", { impedance: "20+30j" }],
        ["p2", "rf_port", "a", { impedance: "20-30j" }],
      ],
      1e9,
    );
    near(s[0][0], 0);
    expect(C.abs(s[0][1])).toBeCloseTo(1, 12);
  });

  it("matches through a quarter wave, and passes a half wave and DC unchanged", () => {
    const rows = [
      PORTS[0],
      ["p2", "rf_port", "b", { impedance: 200 }],
      ["tl", "transmission_line", "a b", { z0: 100, n_rf: 2, length: C0 / 8e10 }],
    ];
    near(at(rows, 1e10)[0][1], 0, -1);
    near(at(rows, 2e10)[0][1], -0.8);
    near(at(rows, 0)[0][0], 0.6);
  });

  it("inverts through a line with its far end crossed", () => {
    near(
      at(
        [
          ...PORTS,
          ["tl", "transmission_line", "a 0 0 b", { returns: true, length: 0, rf_propagation_loss: 1 }],
        ],
        1e9,
      )[0][1],
      -1,
    );
  });

  it("keeps the direction of a one-way stamp", () => {
    const gyrator = ["y", "custom_stamp", "a b", { "E0,E1": "1/(50 Ω)", "E1,E0": -0.02 }];
    const s = at([...PORTS, gyrator], 1e9);
    near(s[0][1], 1);
    near(s[1][0], -1);
  });

  it.each([0, 3e9])("takes a stamp with a branch current for the inductor that it is, at %d Hz", (f) => {
    const entries = { "E0,_i": 1, "E1,_i": -1, "_i,E0": 1, "_i,E1": -1, "_i,_i": "-2j*pi*frequency*2e-9" };
    const { re, im } = at([...PORTS, L("l", "a b", 2e-9)], f)[0][1];
    near(at([...PORTS, ["y", "custom_stamp", "a b", entries]], f)[0][1], re, im);
  });
});

describe("parts that drive their own sources in time", () => {
  it("show the gain that they follow", () => {
    addComponent({
      ...resistor,
      name: "test_stage",
      stamp(_, stamp) {
        stamp.voltageSource("drive", "E1", GROUND, 50);
        stamp.follow("drive", "E0", (f) => C.complex(3, f / 1e9));
      },
    });
    for (const f of [0, 2e9]) near(at([...PORTS, ["x", "test_stage", "a b"]], f)[0][1], 3, f / 1e9);
  });
});

describe("DC", () => {
  const buffer = ["e", "vcvs", "m 0 b 0"];

  it("passes loops of inductors, shorts and lines", () => {
    const line = (name) => [name, "transmission_line", "a b"];
    near(
      at(
        [
          ...PORTS,
          L("l1", "a b", 1e-9),
          L("l2", "a b", 3e-9),
          R("r1", "a b", 0),
          R("r2", "a b", 0),
          line("t1"),
          line("t2"),
        ],
        0,
      )[0][1],
      1,
    );
  });

  it("divides by charge at a node that only capacitors reach", () => {
    near(at([...PORTS, Cap("c1", "a m", 1e-12), Cap("c2", "m 0", 3e-12), buffer], 0)[0][1], 0.5);
  });

  it("finds that limit behind resistors, and in a stamp", () => {
    const stamp = ["y", "custom_stamp", "m", { terminals: "E0", "E0,E0": "2j*pi*frequency*3e-12" }];
    near(
      at(
        [...PORTS, Cap("c1", "a k", 1e-12), R("r1", "k j", 0.3), R("r2", "j m", 7e3), stamp, buffer],
        0,
      )[0][1],
      0.5,
      0,
      1e-9,
    );
  });

  it("divides by flux in a loop of inductors", () => {
    near(at([...PORTS, L("l1", "a 0", 1e-9), L("l2", "a k", 3e-9), ["h", "ccvs", "k 0 b 0"]], 0)[0][1], 0.5);
  });

  it("takes the limit of a setting that has no value there", () => {
    near(at([...PORTS, R("z", "a b", "1/(2j*pi*frequency*1e-12)")], 0)[0][0], 1, 0, 1e-6);
  });

  it("refuses a response that grows without bound", () => {
    expect(() => at([...PORTS, ["g", "vccs", "a 0 m 0"], Cap("c", "m 0", 1e-12), buffer], 0)).toThrow(
      /no finite response at 0 Hz/,
    );
  });
});

describe("extreme ratios", () => {
  const buffer = ["e", "vcvs", "m 0 b 0"];

  it("keep a divider of femtofarads around milliohms, up and down a sweep", () => {
    const rows = [
      Cap("c1", "a k", 1e-15),
      R("r1", "k j", 3e-3),
      R("r2", "j m", 7e-3),
      Cap("c2", "m 0", 3e-15),
    ];
    const network = scatteringOf([...PORTS, ...rows, buffer]);
    for (const f of [1e9, 1.5e9, 0, 1e-3, 1.5e-3, 1, 1.5, 1e3, 1.01e3, 1e6, 1.01e6, 1e9]) {
      const { re, im } = C.div(C.complex(0.5), C.complex(1, 2 * Math.PI * f * 50.01 * 0.75e-15));
      near(network.at(f).s[0][1], re, im, 1e-10);
    }
  });

  it("are not passed by a rounding that cancels at one frequency", () => {
    const rows = [
      ["p1", "rf_port", "a"],
      ["p2", "differential_port", "k m"],
      Cap("c1", "k 0", 1.6e-14),
      Cap("c2", "k m", 2.5e-10),
      ["e", "vcvs", "k 0 b 0"],
      ["p3", "rf_port", "b"],
    ];
    // No current can leave the port's loop, so the node k stays at ground.
    for (let low = 1; low < 1.2; low += 0.01) {
      const network = scatteringOf(rows);
      for (const f of [low, 1.5]) near(network.at(f).s[1][2], 0, 0, 1e-9);
    }
  });

  it.each([0, 1e9])("keep a divider of teraohms around milliohms at %d Hz", (f) => {
    const rows = [R("r1", "a k", 1e13), R("r2", "k j", 3e-3), R("r3", "j m", 7e-3), R("r4", "m 0", 3e13)];
    near(at([...PORTS, ...rows, buffer], f)[0][1], 1.5, 0, 1e-10);
  });

  it.each([0, 1e9])("are not read into the rounding of gains that were meant to cancel, at %d Hz", (f) => {
    const loop = [
      ["e1", "vcvs", "m 0 b 0", { gain: 10 }],
      ["e2", "vcvs", "b 0 m 0", { gain: 0.1 }],
    ];
    expect(() => at([...PORTS, ...loop], f)).toThrow(/leave .* open/);
  });
});

describe("random networks", () => {
  const net = fc.constantFrom("0", "a", "b", "c", "d", "e");
  const part = fc.tuple(fc.nat(4), net, net, net, net, fc.integer({ min: 1, max: 100 }));
  const rowsOf = (parts, lossy) => [
    ["p1", "rf_port", "a", { impedance: "30+20j" }],
    ["p2", "differential_port", "b c"],
    ...parts.map(
      ([kind, p, q, u, v, size], i) =>
        [
          L(`x${i}`, `${p} ${q}`, size * 1e-10),
          Cap(`x${i}`, `${p} ${q}`, size * 1e-14),
          [`x${i}`, "transmission_line", `${p} ${q}`, { z0: size, length: 37 * size }],
          [`x${i}`, "mutual_inductance", `${p} ${q} ${u} ${v}`, { coupling: size / 101 }],
          lossy
            ? R(`x${i}`, `${p} ${q}`, size)
            : [`x${i}`, "ideal_transformer", `${p} ${q} ${u} ${v}`, { turns_ratio: size / 33 }],
        ][kind],
    ),
  ];
  const check = (lossy, holds) =>
    fc.assert(
      fc.property(fc.array(part, { maxLength: 9 }), (parts) =>
        holds(scatteringOf(rowsOf(parts, lossy)), () => scatteringOf(rowsOf(parts, lossy))),
      ),
      { seed: 5, numRuns: 100 },
    );

  it("are reciprocal, and keep all power without resistors", () =>
    check(false, (network) => {
      for (const f of [0, 3.3e9, 41e9]) {
        const { s } = network.at(f);
        near(s[0][1], s[1][0].re, s[1][0].im, 1e-8);
        for (const from of s) expect(C.abs(from[0]) ** 2 + C.abs(from[1]) ** 2).toBeCloseTo(1, 8);
      }
    }));

  it("give the same answer with the pivots of other frequencies as with their own", () =>
    check(true, (network, fresh) => {
      for (const f of [1e5, 2e9, 17e9]) network.at(f);
      const [reused, own] = [network, fresh()].map((one) => one.at(48e9).s.flat());
      reused.forEach((value, k) => near(value, own[k].re, own[k].im, 1e-9));
    }));

  it("reach DC smoothly", () =>
    check(true, (network) => {
      const [dc, low] = [0, 1e3].map((f) => network.at(f).s.flat());
      dc.forEach((value, k) => near(value, low[k].re, low[k].im, 1e-4));
    }));
});

describe("faults", () => {
  it("names a node with no wire, and an island, and still solves", () => {
    const problems = [];
    near(at([PORTS[0], R("stub", "a x", 10), R("r1", "m n", 5), R("r2", "m n", 5)], 1e9, problems)[0][0], 1);
    expect(problems).toMatchObject([
      { severity: "warning", code: "floating-node", place: { instance: ["stub"], port: "E1" } },
      { severity: "warning", message: expect.stringContaining('"r1,E0" is floating') },
    ]);
  });

  it("accepts a differential port on the far side of a transformer", () => {
    const problems = [];
    const rows = [
      PORTS[0],
      ["p2", "differential_port", "m n"],
      ["t", "ideal_transformer", "a 0 m n", { turns_ratio: "sqrt(0.5)" }],
    ];
    near(at(rows, 0, problems)[0][1], 1);
    expect(problems.map(({ severity }) => severity)).toEqual(["note"]);
  });

  it.each([
    [[["e", "vcvs", "m 0 b 0"]], /"e,in_p" is floating: its voltage is read/],
    [[["g", "vccs", "a 0 m 0"]], /"g,out_p" is floating: a current is driven/],
    [
      [
        ["e1", "vcvs", "a 0 b 0"],
        ["e2", "vcvs", "a 0 b 0", { gain: 2 }],
        ["e3", "vcvs", "b 0 a 0", { gain: 0.5 }],
        R("r", "m 0", 1),
        ["f", "cccs", "b b m 0"],
        ["p3", "rf_port", "m"],
      ],
      /leave .* open|floating/,
    ],
    [[["p3", "rf_port", "a", { impedance: "50j" }]], /"p3" needs an impedance with a real part above zero/],
    [[["y", "custom_stamp", "a b", { "E0,E2": 1 }]], /no terminal "E2"/],
    [[["y", "custom_stamp", "a b", { "E0,_i": 1 }]], /row of the branch "_i"/],
  ])("refuses %j", (rows, message) => expect(() => at([...PORTS, ...rows], 1e9)).toThrow(message));
});
