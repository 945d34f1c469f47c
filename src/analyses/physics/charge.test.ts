import { describe, expect, it, vi } from "vitest";
import { cutAlong, probe } from "../../device/physics/fields.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { charge } from "./charge.ts";
import { DIODE_2D, ENDS, JUNCTION, designOf, diode, dope, layer, resistor } from "./designs.fixture.ts";

vi.setConfig({ testTimeout: 60_000 });

const run = (section, bias, more = {}, options = {}) =>
  runAnalysis(parseDesign(designOf(section, { type: "charge", bias, ...more })), "run", options);
const expectNear = (found, wanted, share) =>
  expect(Math.abs(found / wanted - 1), `${found} beside ${wanted}`).toBeLessThan(share);
const [Q, VT, EPSILON] = [1.602176634e-19, 0.025851999, 8.8541878128e-14];
const bar = (doping, length = 10) => ({ shapes: [layer("bar", "Si", 0, length)], doping, contacts: ENDS });
const SINK = [{ type: "temperature", name: "sink", side: "bottom" }];

describe("currents", () => {
  it("sum to zero at the contacts, down to a microvolt", async () => {
    const { points } = await run(DIODE_2D, [1e-6, 2e-6, -1, 0.6]);
    for (const { currents } of points) expectNear(-currents.cathode, currents.anode, 1e-8);
    expectNear(points[1].current, 2 * points[0].current, 1e-4);
  });

  it.each([
    ["donor", 1e15, 4.58],
    ["donor", 1e18, 0.0225],
    ["acceptor", 1e16, 1.46],
  ])("give real silicon's resistivity with %ss at %d", async (dopant, density, resistivity) => {
    const { metrics } = await run(bar([dope("d", dopant, density)]), [0.01]);
    expectNear(0.01 / 1e-3 / metrics.J_A_per_cm2[0], resistivity, 0.03);
  });

  it("grow with Auger recombination as the diffusion length says", async () => {
    const doping = [dope("p", "acceptor", 1e19, { right: 50 }), dope("n", "donor", 1e19, { left: 50 })];
    const properties = {
      Si: { electron_mobility: 100, hole_mobility: 100, electron_lifetime: 1, hole_lifetime: 1 },
    };
    const { metrics } = await run({ ...bar(doping, 100), properties, charge: { auger: true } }, [0.7]);
    const saturation = Q * 10 * Math.sqrt(100 * VT) * 1e19 * (Math.sqrt(2.8e-31) + Math.sqrt(9.9e-32));
    expectNear(metrics.J_A_per_cm2[0], saturation * Math.exp(0.7 / VT), 0.01);
  });

  it("grow with a surface's recombination by q S n", async () => {
    const section = (velocity) => ({
      shapes: [layer("a", "Si", 0, 5), layer("b", "Si", 5, 7)],
      doping: [dope("p", "acceptor", 1e17, { right: 6 }), dope("n", "donor", 1e20, { left: 6 })],
      contacts: ENDS,
      interfaces: [{ name: "boundary", between: ["a", "b"], recombination_velocity: velocity }],
      properties: { Si: { electron_mobility: 1000, electron_lifetime: 1, hole_lifetime: 1 } },
    });
    const { metrics } = await run(section(1e5), [0.5]);
    const [diffusion, depleted] = [1000 * VT, Math.sqrt((2 * 11.7 * EPSILON * 0.48) / (Q * 1e17))];
    const path = (1e-4 - depleted) / diffusion + 1 / (1e5 + diffusion / 5e-4);
    expectNear(metrics.J_A_per_cm2[0], (Q * 1e3 * Math.exp(0.5 / VT)) / path, 0.015);
  });

  it("lose what a custom interface takes", async () => {
    const flux = "1e-18 * (n1 - n0)";
    const { points, warnings } = await run(
      resistor({ type: "custom", flux, second_flux: `0.6 * ${flux}` }),
      [1e-3],
    );
    expectNear(-points[0].currents.cathode, 0.6 * points[0].current, 1e-6);
    expect(warnings).toEqual([]);
  });

  it("pass an open base, and are odd in the bias when it is symmetric", async () => {
    const doping = [
      dope("n", "donor", 1e18, { right: 1 }),
      dope("p", "acceptor", 1e17, { left: 1, right: 2 }),
      dope("m", "donor", 1e18, { left: 2 }),
    ];
    const { points, warnings } = await run(bar(doping, 3), [1, -1]);
    expect(warnings).toEqual([]);
    // The grid is not quite symmetric.
    expectNear(-points[1].current, points[0].current, 2e-3);
    expectNear(-points[0].currents.cathode, points[0].current, 1e-7);
  });
});

describe("capacitance", () => {
  const mos = {
    shapes: [layer("oxide", "SiO2", -0.01, 0), layer("bulk", "Si", 0, 1)],
    doping: [dope("p", "acceptor", 1e17)],
    contacts: ENDS,
  };
  const oxide = (3.9 * EPSILON) / 1e-6;
  const atFlatBands = 1 / (1 / oxide + Math.sqrt(VT / (Q * 1e17 * 11.7 * EPSILON)));

  it("of a gate has its flat bands where the work function and the fixed charge put them", async () => {
    const flat = 4.1 - (4.05 + 0.562 + VT * Math.log(1e7)) - (Q * 1e12) / oxide;
    const contacts = [{ ...ENDS[0], work_function: 4.1 }, ENDS[1]];
    const { metrics } = await run(
      { ...mos, contacts, interfaces: [{ name: "face", between: ["oxide", "bulk"], charge: 1e12 }] },
      [flat],
    );
    expectNear(metrics.C_F_per_cm2[0], atFlatBands, 0.003);
  });

  it("of an inversion layer is seen only by a slow signal", async () => {
    const [slow, quick] = [await run(mos, [3]), await run(mos, [3], { frequency: "1 MHz" })];
    expectNear(slow.metrics.C_F_per_cm2[0], oxide, 0.03);
    expect(quick.metrics.C_F_per_cm2[0]).toBeLessThan(0.25 * oxide);
  });

  it("of a linearly graded junction goes as the cube root", async () => {
    const graded = (name, dopant, concentration, zone) => ({
      type: "expression",
      name,
      dopant,
      concentration,
      ...zone,
    });
    const doping = [
      graded("p", "acceptor", "1e18 * (2 - x)", { right: 2 }),
      graded("n", "donor", "1e18 * (x - 2)", { left: 2 }),
    ];
    const [a, b] = (await run(bar(doping, 4), [-5, -10])).metrics.C_F_per_cm2;
    expectNear((b ** -3 - a ** -3) / 5, 12 / (Q * 1e22 * (11.7 * EPSILON) ** 2), 0.01);
  });
});

describe("maps", () => {
  it("show the built-in potential, flat Fermi levels and the mass-action law", async () => {
    const { fields } = (await run(JUNCTION, [0])).points[0];
    const { values } = cutAlong(fields, { x: -0.25, y: 7 }, { x: 0.25, y: 7 });
    expectNear(values.potential.at(-1) - values.potential[0], 0.952423, 1e-5);
    values.electrons.forEach((n, i) => expectNear(n * values.holes[i], 1e20, 1e-9));
    expect(values.electron_fermi.every((level) => level === 0)).toBe(true);
    expect(values.conduction_band[3] - values.valence_band[3]).toBeCloseTo(1.124, 9);
    expect(probe(fields, "holes", { x: 1, y: 0 })).toBeNull();
  });

  it("follow a Gaussian to its junction", async () => {
    const implant = {
      type: "gaussian",
      name: "n",
      dopant: "donor",
      concentration: 1e19,
      right: 0,
      sigma: 0.1,
    };
    const { fields } = (await run(bar([implant, dope("p", "acceptor", 1e16)], 2), [0])).points[0];
    const depth = 0.1 * Math.sqrt(2 * Math.log(1e3));
    expect(Math.abs(probe(fields, "net_doping", { x: depth, y: 0 }))).toBeLessThan(1e14);
  });

  it("show the step between two materials' bands", async () => {
    const section = {
      ...JUNCTION,
      shapes: [layer("a", "Si", -0.25, 0), layer("b", "Si", 0, 0.25)],
      properties: { a: { affinity: 4.25 } },
    };
    const { potential } = (await run(section, [0])).points[0].fields.values;
    expectNear(potential.at(-1) - potential[0], 0.952423 + 0.2, 1e-5);
  });

  it("put a tied contact on the oxide at the silicon's potential", async () => {
    const shapes = [{ type: "rectangle", name: "bar", material: "Si", width: 1, height: 0.2 }];
    const contacts = [
      { name: "a", region: "bar", side: "left" },
      { name: "plate", left: -0.5, right: -0.2, bottom: 0.4, top: 0.4, tied_to: "a" },
      { name: "b", region: "bar", side: "right" },
    ];
    const { fields, currents } = (
      await run({ shapes, contacts, doping: [dope("n", "donor", 1e17)], charge: { refinement: 0.3 } }, [0.2])
    ).points[0];
    expect(probe(fields, "potential", { x: -0.3, y: 0.4 })).toBeCloseTo(0.2 + VT * Math.log(1e7), 6);
    expect(Object.keys(currents)).toEqual(["a", "b"]);
  });
});

it("turns all of a diode's power into heat, which all leaves", async () => {
  const { points } = await run({ ...diode(1e-12), thermal_boundaries: SINK }, [0.8], { heating: "joule" });
  const { power, warming } = points[0];
  expectNear(warming.balance.sources, power, 1e-7);
  expectNear(warming.balance.boundaries.sink, power, 1e-7);
});

it("keeps the points before a thyristor's breakover, and says where it stopped", async () => {
  const doping = [1e19, 1e18, 1e18, 1e19].map((density, i) =>
    dope(`d${i}`, i % 2 ? "donor" : "acceptor", density, { left: i, right: i + 1 }),
  );
  const result = await run({ ...bar(doping, 4), charge: { refinement: 0.25 } }, [0.1, 0.3, 2]);
  expect(result.points.map(({ bias }) => bias)).toEqual([0.1, 0.3]);
  expect(result.warnings.join()).toMatch(
    /did not converge at 2 V: in a step of .* from 0\.[3-9].* V, .* The 2 points before it are kept/,
  );
  expect(result.warnings.join()).toMatch(/several regions float/);
  expect(charge.toJson(result).stopped.bias_V).toBe(2);
  expect(charge.summary(result)[0].rows).toHaveLength(2);
});

it("streams its points, and can be cancelled", async () => {
  const control = new AbortController();
  const onProgress = ({ partial }) => partial?.points.length > 0 && control.abort();
  await expect(
    run(DIODE_2D, { start: 0, stop: -4, points: 200 }, {}, { signal: control.signal, onProgress }),
  ).rejects.toThrow(/abort/i);
});

it.each([
  [{ contacts: [] }, {}, /has no contacts/],
  [{ contacts: [ENDS[0]] }, {}, /only one terminal, "anode"/],
  [{ contacts: [ENDS[0], { name: "b", side: "left" }] }, {}, /contact "b": it touches "anode"/],
  [{ contacts: [ENDS[0], { name: "b", left: 5 }] }, {}, /contact "b": it lies outside the window/],
  [{ contacts: [ENDS[0], { name: "b", region: "bat" }] }, {}, /no shape or material "bat".*"bar"/],
  [{ contacts: [...ENDS, { name: "c", side: "left", tied_to: "c" }] }, {}, /itself tied/],
  [{ shapes: [layer("bar", "Si3N4", 0, 1)] }, {}, /has no semiconductor/],
  [{ doping: [dope("p", "acceptor", -1)] }, {}, /doping "p": its concentration must be at least 0/],
  [
    { doping: [{ ...dope("p", "donor", "1e17 * x"), type: "expression" }] },
    {},
    /doping "p": its concentration is -.* at \(-0.2/,
  ],
  [
    { doping: [{ ...dope("p", "donor", "z * x"), type: "expression" }] },
    {},
    /doping "p", concentration: there is no parameter "z"/,
  ],
  [{ properties: { Si: { like: "Sj" } } }, {}, /the library has no "Sj"/],
  [{ interfaces: [{ name: "i", between: ["bar", "bar"], charge: 1 }] }, {}, /interface "i": .* do not meet/],
  [{}, { heating: "joule" }, /has no heat sink/],
  [{}, { contact: "anod" }, /no contact "anod".*"anode"/],
  [{}, { transient: true }, /needs "heating"/],
  [{}, { bias: { start: 0, stop: 1, points: 1e6 } }, /points: it must be from 1 to 1000/],
  [{ ...DIODE_2D, charge: { ...DIODE_2D.charge, refinement: 100 } }, {}, /nodes, and the limit is/],
])("refuses bad input %#", async (section, settings, message) => {
  await expect(run({ ...JUNCTION, ...section }, [0.1], settings)).rejects.toThrow(message);
});
