import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../components/registry.ts";
import { packSData } from "../../components/s-data-table.ts";
import { C0 } from "../../design/constants.ts";
import { splitElement } from "../../design/names.ts";
import { sDataOfSpectrum } from "../../formats/s-data/from-spectrum.ts";
import { stepperOf } from "../../library/stepper.ts";
import * as C from "../../numerics/complex.ts";
import { spectrumCentre } from "../../transient/carriers.ts";
import { readCircuit } from "../../transient/simulation.ts";
import { parseDesign } from "../run.ts";
import { analyse, circuit } from "./link.fixture.ts";

const at = ({ re, im }, k) => C.complex(re[k], im[k]);

/** The spectrum at one frequency, in a grid whose centre is that of the design's own. */
async function spectrumAt(design, frequency) {
  const centre = spectrumCentre(design) ?? C0 / 1.55;
  const { s } = await analyse(design, {
    type: "spectrum",
    frequency: { start: frequency, stop: 2 * centre - frequency, points: 2 },
  });
  return s;
}

/** The worst gap between the spectrum and a tone that is switched on at `input`, `offset` from the carrier. */
async function worstGap(
  design,
  { input = "in@0", offset = 0, duration = 3e-10, wavelength = 1.55, timeStep } = {},
) {
  const s = await spectrumAt(design, C0 / wavelength + offset);
  const elements = Object.keys(s).filter((name) => splitElement(name).from === input);
  const outputs = elements.map((name) => splitElement(name).to);
  const stepper = stepperOf(design, { inputs: [input], outputs, wavelength, timeStep });
  const steps = Math.ceil(duration / stepper.timeStep);
  const angles = Float64Array.from({ length: steps }, (_, n) => -2 * Math.PI * offset * n * stepper.timeStep);
  const ramp = (value, n) => value * Math.sin((Math.PI / 2) * Math.min(1, n / 50)) ** 2;
  const waves = stepper.step(steps, {
    [input]: { re: angles.map(Math.cos).map(ramp), im: angles.map(Math.sin).map(ramp) },
  });
  expect(stepper.warnings).toEqual([]);
  expect(elements.length).toBeGreaterThan(0);
  const gaps = elements.map((name, k) =>
    C.abs(
      C.sub(at(waves[outputs[k]].waves[0], steps - 1), C.mul(at(s[name], 0), C.polar(1, angles[steps - 1]))),
    ),
  );
  return Math.max(...gaps);
}

const folder = new URL("../../../examples/", import.meta.url);
const examples = readdirSync(folder)
  .filter((file) => file.endsWith(".etalon.json"))
  .map((file) => [file, JSON.parse(readFileSync(new URL(file, folder), "utf8"))])
  .filter(([, json]) => json.instances)
  .map(([file, json]) => [file, parseDesign(json)]);

describe("the CW steady state equals the spectrum", () => {
  const hasLaser = ({ instances }) =>
    Object.values(instances).some(({ component }) => component === "cw_laser");

  it.each(examples.filter(([, design]) => !hasLaser(design) && readCircuit(design).circuit.ports.length > 0))(
    "%s",
    async (_, design) => {
      const input = `${readCircuit(design).circuit.ports[0].name}@0`;
      const wavelength = C0 / (spectrumCentre(design) ?? C0 / 1.55) + 1e-4;
      expect(await worstGap(design, { input, wavelength, duration: 4e-9 })).toBeLessThan(1e-6);
    },
  );

  it.each(examples.filter(([, design]) => hasLaser(design)))("%s, at its bias", async (_, design) => {
    const still = structuredClone(design);
    for (const { component, settings } of Object.values(still.instances)) {
      if (component === "prbs_source") settings.swing = 0;
      if (component === "sine_source") settings.amplitude = 0;
    }
    const laser = [...readCircuit(still).active.values()].find(({ activity }) => activity.kind === "light");
    const s = await spectrumAt(still, laser.activity.frequency);
    const end = still.ports.out ? "out" : "pd";
    const expected = laser.activity.power * C.abs(at(s[`${laser.name}@0->${end}@0`], 0)) ** 2;
    for (const start of ["dark", "steady"]) {
      const signals = [end === "pd" ? "pd,P0" : end];
      const result = await analyse(still, {
        type: "transient",
        start,
        noise: false,
        duration: "1 ns",
        signals,
      });
      const { power } = result.signals[signals[0]];
      expect(power.at(-1) / expected).toBeCloseTo(1, 8);
      if (start === "steady") expect(power[0] / expected).toBeCloseTo(1, 8);
    }
  });
});

const GUIDE = { n_eff: 2.44, n_group: 4.18, reference_frequency: "1550 nm" };

describe("passive parts in time", () => {
  const passive = BUILT_IN.filter(
    ({ ports, hidden, name }) =>
      ports.length > 1 && ports[1].kind === "optical" && !hidden && name !== "pole_residue",
  );

  it.each(passive)(
    "$name follows its S elements away from the carrier",
    async ({ name, parameters, ports }) => {
      const settings = Object.fromEntries(
        parameters.flatMap((row) => (row.initial === undefined ? [] : [[row.name, row.initial]])),
      );
      const wires = ports
        .filter(({ kind }) => kind === "optical")
        .map((port, k) => `part,${port.name} ${k === 0 ? "in" : port.name}`);
      const design = circuit({ part: [name, settings] }, wires, {
        analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.55, stop: 1.55, points: 1 } } },
      });
      expect(await worstGap(design, { offset: 2e10, timeStep: 5e-13, duration: 6e-10 })).toBeLessThan(2e-3);
    },
  );

  it("solves a loop with no delay, and a cavity between gratings", async () => {
    const cavity = (mirror, length) =>
      circuit({ a: mirror, b: mirror, guide: ["waveguide", { ...GUIDE, length }] }, [
        "a,P0 in",
        "a,P1 guide,P0",
        "guide,P1 b,P0",
        "b,P1 out",
      ]);
    expect(await worstGap(cavity(["mirror", { reflectivity: 0.8 }], 0), { offset: 3e10 })).toBeLessThan(
      1e-12,
    );
    expect(await worstGap(cavity(["mirror", { reflectivity: 0.8 }], 1.3), { offset: 3e10 })).toBeLessThan(
      1e-3,
    );
    expect(
      await worstGap(cavity(["bragg_grating", { ...GUIDE, periods: 150 }], 400), {
        offset: 1e10,
        duration: 2e-9,
      }),
    ).toBeLessThan(5e-3);
  });

  it("keeps modes apart through a subcircuit, and stops light at an isolator", async () => {
    const cell = circuit(
      {
        turn: ["polarization_rotator", { angle: 30 }],
        ring: [
          "ring",
          { ...GUIDE, n_eff: [2.44, 1.8], n_group: [4.18, 3.7], kappa1: 0.5, propagation_loss: 0.01 },
        ],
      },
      ["turn,P0 a", "turn,P1 ring,P0", "ring,P1 b"],
    );
    const { instances, connections, ports } = cell;
    const design = circuit(
      { cell: ["cell"], one: ["isolator", { modes: 2 }] },
      ["cell,a in", "cell,b one,P0", "one,P1 out"],
      { subcircuits: { cell: { instances, connections, ports } } },
    );
    expect(await worstGap(design, { offset: -1e10, duration: 1e-9 })).toBeLessThan(1e-4);
    expect(stepperOf(design, { inputs: ["out"], outputs: ["in"] }).step(50, { out: 1 }).in.values[49]).toBe(
      0,
    );
  });

  it("rings down with the photon lifetime", async () => {
    const [length, kappa1, loss] = [100, 0.2, 5e-4];
    const roundTrip = (4.18 * length) / C0;
    const lifetime = -roundTrip / Math.log((1 - kappa1 ** 2) * 10 ** ((-loss * length) / 10));
    const design = circuit(
      { ring: ["ring", { ...GUIDE, n_eff: 157 * 0.0155, length, kappa1, propagation_loss: loss }] },
      ["ring,P0 in", "ring,P1 out"],
    );
    for (const timeStep of [undefined, 3.3e-13]) {
      const stepper = stepperOf(design, { inputs: ["in"], outputs: ["out"], wavelength: 1.55, timeStep });
      stepper.reset({ in: 1 });
      const fall = Float64Array.from(
        { length: 2000 },
        (_, n) => (1 + Math.cos(Math.PI * Math.min(1, n / 40))) / 2,
      );
      const { values } = stepper.step(2000, { in: fall }).out;
      const [early, late] = [3, 8].map((count) => Math.round((count * lifetime) / stepper.timeStep));
      expect(
        ((late - early) * stepper.timeStep) / Math.log(values[early] / values[late]) / lifetime,
      ).toBeCloseTo(1, 2);
    }
  });

  it.each([0, 1, -1])("disperses a Gaussian pulse of chirp %d as the closed form says", async (chirp) => {
    const [width, length, dispersion] = [1e-11, 1e5, 8e-13];
    const design = circuit(
      { pulse: ["optical_pulse", { width, chirp }], guide: ["waveguide", { ...GUIDE, length, dispersion }] },
      ["pulse,P0 guide,P0", "guide,P1 out"],
    );
    const { signals, time, fits, warnings } = await analyse(design, {
      type: "transient",
      duration: "1.6 ns",
    });
    // β₂ℓ over T₀², with |a|² = exp(−t²/T₀²).
    const spread = (-(1.55 ** 2 / (2 * Math.PI * C0)) * dispersion * length) / (width ** 2 / (4 * Math.LN2));
    const { power } = signals.out;
    expect(Math.abs(spread)).toBeGreaterThan(1);
    expect(Math.max(...power) * Math.hypot(1 + chirp * spread, spread)).toBeCloseTo(1e-3, 5);
    expect(time[power.indexOf(Math.max(...power))] / (4 * width + (4.18 * length) / C0)).toBeCloseTo(1, 2);
    expect([fits[0].part, fits[0].error < 1e-3, warnings]).toEqual(["guide", true, []]);
  });

  it("leaves out the wait in 10 km of fibre, whose dispersion still fades a tone", async () => {
    const fibre = [
      "waveguide",
      {
        length: "10 km",
        n_eff: 1.445,
        n_group: 1.468,
        dispersion: "17 ps/(nm*km)",
        reference_frequency: "1550 nm",
      },
    ];
    const parts = { laser: ["cw_laser"], tone: ["sine_source"], mzm: ["mach_zehnder_modulator"], fibre };
    const wires = ["laser,P0 mzm,P0", "tone,E0 mzm,E0", "mzm,P1 fibre,P0", "fibre,P1 out"];
    const { frequency, response, delayRemoved, warnings } = await analyse(circuit(parts, wires), {
      type: "eo_response",
      stop: 3e10,
      points: 31,
    });
    frequency.forEach((f, k) => {
      const fading = Math.cos((Math.PI * 17e-18 * 1e10 * 1.55 ** 2 * f ** 2) / C0);
      expect(C.abs(at(response, k)) / C.abs(at(response, 0))).toBeCloseTo(Math.abs(fading), 2);
    });
    expect([delayRemoved / ((1.468 * 1e10) / C0), warnings]).toEqual([expect.closeTo(1, 3), []]);
    // In an interferometer the wait is part of the result.
    const around = circuit({ laser: ["cw_laser"], a: ["y_splitter"], b: ["y_splitter"], fibre }, [
      "laser,P0 a,P0",
      "a,P1 b,P1",
      "a,P2 fibre,P0",
      "fibre,P1 b,P2",
      "b,P0 out",
    ]);
    await expect(analyse(around, { type: "transient" })).rejects.toThrow(
      /With "fibre", the delays come to more than/,
    );
  });

  it("fits S data that rings for thousands of steps", async () => {
    const ring = [
      "ring",
      { ...GUIDE, n_eff: 157 * 0.0155, length: 100, kappa1: 0.03, propagation_loss: 1e-5 },
    ];
    const spectrum = await analyse(circuit({ ring }, ["ring,P0 a", "ring,P1 b"]), {
      type: "spectrum",
      frequency: { start: C0 / 1.55 - 4e10, stop: C0 / 1.55 + 4e10, points: 16001 },
    });
    const data = { ring: packSData(sDataOfSpectrum(spectrum, ["a", "b"])) };
    const design = circuit({ part: ["s_data", { data: "ring" }] }, ["part,a in", "part,b out"], { data });
    const settings = {
      type: "transient",
      input: "in",
      wavelength: 1.55,
      signals: ["out"],
      duration: "10 ns",
      time_step: (4.18 * 100) / C0,
    };
    const [fitted, exact] = await Promise.all(
      [design, circuit({ ring }, ["ring,P0 in", "ring,P1 out"])].map((one) => analyse(one, settings)),
    );
    for (let n = 200; n < 7000; n += 200)
      expect(1e3 * fitted.signals.out.power[n]).toBeCloseTo(1e3 * exact.signals.out.power[n], 2);
    expect(fitted.fits).toEqual([
      expect.objectContaining({ part: "part", poles: 1, error: expect.closeTo(0, 2) }),
    ]);
  });

  it("says how well a response that is not causal was fitted", async () => {
    const design = circuit(
      { laser: ["cw_laser"], part: ["custom", { "P0->P1": "exp(-2j * pi * frequency * 2e-11)" }] },
      ["laser,P0 part,P0", "part,P1 out"],
    );
    const { warnings, fits } = await analyse(design, { type: "transient" });
    expect(fits[0].error).toBeGreaterThan(0.1);
    expect(warnings).toEqual([expect.stringMatching(/"part" is followed in time only within .* not causal/)]);
  });

  it("names a loop that amplifies", async () => {
    const design = circuit({ laser: ["cw_laser"], ring: ["ring", { propagation_loss: -0.1 }] }, [
      "laser,P0 ring,P0",
      "ring,P1 out",
    ]);
    await expect(analyse(design, { type: "transient", start: "dark", duration: "2 ns" })).rejects.toThrow(
      /"ring" has grown without bound/,
    );
  });
});
