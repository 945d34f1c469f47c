import { afterEach, describe, expect, it } from "vitest";
import { createContext } from "../context.ts";
import { withSolves } from "./with-solves.ts";
import { prepareResponse } from "../response.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { C0 } from "../../design/constants.ts";
import { forgetFamilies } from "../../device/indices/family.ts";
import { forgetSolves, provideSolveStore } from "../../device/indices/solves.ts";
import { solveModes } from "../../device/modes/solve.ts";
import { resolveSection } from "../../device/section.ts";
import { TEMPLATES } from "../../device/templates.ts";

const template = (name) => TEMPLATES.find((one) => one.name === name).section((parameter) => parameter);
const BAND = { start: 1.52, stop: 1.58, points: 3 };

function designOf(component, settings, parameters = {}, wavelength = BAND) {
  const far = component === "directional_coupler" ? "P3" : "P1";
  return parseDesign({
    version: 1,
    parameters: { width: 0.5, height: 0.22, gap: 0.2, ...parameters },
    cross_sections: Object.fromEntries(["strip", "pair", "slab"].map((name) => [name, template(name)])),
    instances: { part: { component, settings: { cross_section: "strip", ...settings } } },
    ports: { in: "part,P0", out: `part,${far}` },
    analyses: { spectrum: { type: "spectrum", wavelength } },
  });
}

const direct = (design, name, options) => solveModes(resolveSection(design, name), options).modes;

/** How far the index that a guide's phase implies is from that of a mode. */
function indexError({ re, im }, i, wavelength, length, mode) {
  const perIndex = (2 * Math.PI * length) / wavelength;
  const turn = Math.atan2(im[i], re[i]) - perIndex * mode.nEff.re;
  return Math.abs(Math.atan2(Math.sin(turn), Math.cos(turn))) / perIndex;
}

function forget() {
  forgetSolves();
  forgetFamilies();
}

afterEach(() => provideSolveStore(undefined));

describe("a part with a cross-section", () => {
  it("has the phase of a direct solve, between the solved widths and wavelengths", async () => {
    const design = designOf("waveguide", { length: 10 }, { width: "507 nm" });
    const { s, wavelength, warnings } = await runAnalysis(design);
    expect(warnings).toEqual([]);
    for (const i of [0, 2]) {
      const [mode] = direct(design, "strip", { wavelength: wavelength[i], polarization: "te" });
      expect(indexError(s["in@0->out@0"], i, wavelength[i], 10, mode)).toBeLessThan(4e-5);
    }
  });

  it("carries each mode that it names, over a band too wide for a cubic", async () => {
    const settings = {
      length: 10,
      cross_section: "slab",
      section_modes: "TM0, TE0",
      reference_frequency: "1550 nm",
    };
    const design = designOf("waveguide", settings, {}, { start: 1.23, stop: 2.07, points: 5 });
    const { s, wavelength, warnings } = await runAnalysis(design);
    expect(warnings).toEqual([]);
    wavelength.forEach((at, i) => {
      const [te, tm] = direct(design, "slab", { wavelength: at });
      expect(indexError(s["in@0->out@0"], i, at, 10, tm)).toBeLessThan(4e-5);
      expect(indexError(s["in@1->out@1"], i, at, 10, te)).toBeLessThan(4e-5);
    });
  });

  it("warms by the mode's own coefficient, unless it is given one", async () => {
    const phase = async (settings) => {
      const { re, im } = (
        await runAnalysis(designOf("waveguide", { length: 10, reference_frequency: "1550 nm", ...settings }))
      ).s["in@0->out@0"];
      return (Math.atan2(im[1], re[1]) * 1.55) / (20 * Math.PI);
    };
    const cold = await phase({});
    expect((await phase({ temperature: 294 })) - cold).toBeCloseTo(1.9e-4, 4);
    expect((await phase({ temperature: 294, dn_dT: 1e-3 })) - cold).toBeCloseTo(1e-3, 9);
  });

  it("loses in a tight bend what the bent mode radiates", async () => {
    const design = designOf("bend", { radius: 1, angle: 90 }, {}, { start: 1.55, stop: 1.55, points: 1 });
    const { re, im } = (await runAnalysis(design)).s["in@0->out@0"];
    const [mode] = direct(design, "strip", { wavelength: 1.55, bendRadius: 1, polarization: "te" });
    expect((-20 * Math.log10(Math.hypot(re[0], im[0]))) / ((mode.loss * Math.PI) / 2)).toBeCloseTo(1, 1);
  });

  it("couples by its gap as the drawn pair does", async () => {
    const design = designOf("directional_coupler", { gap: 0.25, interaction_length: 12 }, { gap: 0.25 });
    const { re, im } = (await runAnalysis(design)).s["in@0->out@0"];
    const [even, odd] = direct(design, "pair", { wavelength: 1.58, polarization: "te" });
    const expected = Math.sin((Math.PI * 12 * (even.nEff.re - odd.nEff.re)) / 1.58);
    expect(Math.hypot(re[2], im[2]) / expected).toBeCloseTo(1, 2);
  });

  it.each([
    ["waveguide", { n_eff: 2 }, '"n_eff" of "part" does nothing, as the cross-section "strip" gives it'],
    ["waveguide", { cross_section: null, section_modes: "TM0" }, "the part has no cross_section"],
    ["directional_coupler", { cross_section: null, gap: 0.3 }, "the part has no cross_section"],
    ["directional_coupler", { gap: 0.25, coupling_length: 9 }, '"coupling_length" of "part" does nothing'],
  ])("warns of a setting of a %s that does nothing: %o", async (component, settings, message) => {
    expect((await runAnalysis(designOf(component, settings))).warnings).toEqual([
      expect.stringContaining(message),
    ]);
  });

  it.each([
    [{ cross_section: "strop" }, {}, 'no cross-section "strop". Did you mean "strip"?'],
    [{ section_modes: "TX" }, {}, "expected a mode from TE0"],
    [{ propagation_loss: [0, 0] }, {}, "it gives 2 modes, but cross_section gives 1"],
    [{ cross_section: "slab", section_modes: "TE3" }, {}, "no guided TE3 mode"],
    [{}, { width: 0 }, "it is empty"],
  ])("refuses %o with %o", async (settings, parameters, message) => {
    await expect(runAnalysis(designOf("waveguide", settings, parameters))).rejects.toThrow(message);
  });

  it("refuses a band outside a material's range", async () => {
    const design = designOf(
      "waveguide",
      { cross_section: "slab" },
      {},
      { start: 1.15, stop: 1.3, points: 2 },
    );
    await expect(runAnalysis(design)).rejects.toThrow(
      '"Si" is valid from 1.2 to 14 µm, but the wavelength is 1.15',
    );
  });
});

describe("solves", () => {
  const slab = (height) => designOf("waveguide", { cross_section: "slab" }, { height });
  const respond = (design, options) =>
    withSolves(createContext("spectrum", options), () =>
      prepareResponse(design, { wavelength: BAND }, "spectrum"),
    );
  const valueOf = async (design) =>
    (await respond(design)).solver.solve(Float64Array.of(C0 / 1.55)).values[0];

  function countingStore() {
    const kept = new Map();
    const store = { kept, writes: 0, get: async (key) => kept.get(key) };
    provideSolveStore(
      Object.assign(store, { set: (key, solved) => void (store.writes++, kept.set(key, solved)) }),
    );
    return store;
  }

  it("are far fewer than samples, and give the same whatever is cached", async () => {
    forget();
    const first = await valueOf(slab(0.2231));
    forget();
    const store = countingStore();
    for (let i = 0; i < 100; i++) await respond(slab(0.21 + i * 2e-4));
    expect(store.writes).toBeLessThan(20);
    expect(await valueOf(slab(0.2231))).toEqual(first);
    forget();
    store.writes = 0;
    expect(await valueOf(slab(0.2231))).toEqual(first);
    expect(store.writes).toBe(0);
  });

  it("report progress, and can be cancelled", async () => {
    forget();
    const controller = new AbortController();
    const messages = [];
    const onProgress = ({ message }) => (messages.push(message), controller.abort());
    const design = designOf("waveguide", {}, { width: 0.431, height: 0.213 });
    await expect(respond(design, { signal: controller.signal, onProgress })).rejects.toThrow("aborted");
    expect(messages).toEqual([expect.stringContaining('Solving cross-section "strip"')]);
  });
});
