import { describe, expect, it } from "vitest";
import { solveModes } from "./solve.ts";
import { block, layer, rod, sectionOf } from "./test-sections.ts";

const [SI, OXIDE] = [3.476, 1.444];
const solve = (section, options = {}) => solveModes(section, { wavelength: 1.55, ...options }).modes;
const within = (value, expected, tolerance) => expect(Math.abs(value - expected)).toBeLessThan(tolerance);

/** Checks each mode's n_eff and group index, and that its estimate of the mesh error is no smaller than the error. */
function check(modes, expected, [inIndex, inGroup] = [1e-3, 5e-3]) {
  expected.forEach(([nEff, nGroup], i) => {
    within(modes[i].nEff.re, nEff, inIndex);
    within(modes[i].nEff.re, nEff, modes[i].meshError + 1e-6);
    if (nGroup) within(modes[i].nGroup, nGroup, inGroup);
  });
}

describe("closed forms", () => {
  it.each([
    [OXIDE, [2.8477822434, 3.5767575], [2.0533196788, 3.8599209]],
    [1, [2.8308824381, 3.5937865], [1.8908180079, 3.9811608]],
  ])("slab under an index of %d", (cover, te, tm) => {
    const modes = solve(sectionOf(cover, [layer(OXIDE, undefined, 0), layer(SI, 0, 0.22)]));
    check(modes, [te, tm], [1e-4, 1e-3]);
    expect(modes.map(({ polarization }) => polarization)).toEqual(["te", "tm"]);
  });

  it("step-index rod, whose first mode is a pair", () => {
    const pair = [2.4315604743, 4.4522013];
    check(solve(sectionOf(OXIDE, [rod(SI, 0.2)])), [pair, pair]);
  });

  it("bent slab", () => {
    const section = sectionOf(1.6, [layer(1.7, -0.5, 0.5, "x")]);
    const [mode] = solve(section, { wavelength: 1.3, bendRadius: 50, polarization: "te" });
    within(mode.nEff.re, 1.6630348106, 1e-4);
    within(mode.nEff.im, 3.309326e-4, 7e-6);
  });
});

describe("converged finite elements of order 4 to 6, from another code", () => {
  it("strip", () => {
    check(solve(sectionOf(OXIDE, [block(SI, 0.5, 0.22)])), [
      [2.445379, 4.05353],
      [1.77026, 3.64711],
    ]);
  });

  it("rib", () => {
    check(solve(sectionOf(OXIDE, [layer(SI, 0, 0.09), block(SI, 0.5, 0.22)])), [[2.567357, 3.7635]]);
  });

  const walls = { left: "electric", right: "electric", bottom: "electric", top: "electric" };
  const boxed = { window: { left: -2.88, right: 2.88, bottom: -1, top: 1.22 }, boundaries: walls };
  it.each([
    ["in the open", SI, undefined, 2.456771, 2.4363, 37.86],
    ["between electric walls", 3.4750056, boxed, 2.455738, 2.435218, 37.7679],
  ])("coupled strips %s", (_, index, optical, even, odd, length) => {
    const strips = [-0.35, 0.35].map((x) => block(index, 0.5, 0.22, x));
    const modes = solve(sectionOf(OXIDE, strips, optical), { polarization: "te" });
    check(modes, [[even], [odd]]);
    within(1.55 / (2 * (modes[0].nEff.re - modes[1].nEff.re)), length, 0.38);
  });

  it("bent strip", () => {
    const [mode] = solve(sectionOf(OXIDE, [block(SI, 0.5, 0.22)]), { bendRadius: 1, polarization: "te" });
    within(mode.nEff.re, 2.483905, 1e-3);
    within(mode.nEff.im, 0.0012108, 6e-5);
  });
});

describe("Hadley, J. Lightwave Technol. 20, 1219 (2002)", () => {
  it.each([
    [2.25, 1, ["left", "right"], 1.27627404],
    [8, 1, ["left", "right"], 2.65679692],
    [1, 2.25, ["left", "top"], 1.387926425],
    [1, 8, ["left", "top"], 2.76146532],
  ])("corner of permittivity %d in %d", (box, rest, electric, nEff) => {
    const window = { left: 0, right: 1, bottom: 0, top: 1 };
    const boundaries = Object.fromEntries(
      Object.keys(window).map((side) => [side, electric.includes(side) ? "electric" : "magnetic"]),
    );
    const section = sectionOf(Math.sqrt(rest), [block(Math.sqrt(box), 0.5, 0.5, 0.25)], {
      window,
      boundaries,
    });
    within(solve(section, { wavelength: 1.5, count: 1 })[0].nEff.re, nEff, 1e-4);
  });

  it.each([
    [0, 3.412022],
    [0.3, 3.412492],
    [0.7, 3.4141],
  ])("rib on a slab of %d µm", (slab, nEff) => {
    const films = slab > 0 ? [layer(3.44, 0, slab)] : [];
    const section = sectionOf(1, [layer(3.4, undefined, 0), ...films, block(3.44, 3, 1)]);
    within(solve(section, { wavelength: 1.15, polarization: "te" })[0].nEff.re, nEff, 3e-5);
  });
});

it("Bienstman's wire, which leaks into its substrate (Opt. Quantum Electron. 38, 731, 2006)", () => {
  const section = sectionOf(1, [layer(3.5, undefined, -1), layer(1.45, -1, 0), block(3.5, 0.5, 0.22)]);
  const [mode] = solve(section, { polarization: "te" });
  within(mode.nEff.re, 2.412372, 1e-3);
  within(mode.nEff.im, 2.9135e-8, 1.5e-9);
});
