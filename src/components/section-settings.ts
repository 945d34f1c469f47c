import { C0 } from "../design/constants.ts";
import type { Quantity } from "../design/expression/evaluate.ts";
import { type Band, centreOf } from "../design/band.ts";
import { linspace } from "../design/grid.ts";
import { DesignError, type Problem, problemsOf, quote, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { Family } from "../device/indices/family.ts";
import { DRAWN_AS_PAIR, type Guide } from "../device/indices/figures.ts";
import { type IndexCurve, type Indices, indicesOver } from "../device/indices/indices.ts";
import { lookUp } from "../device/indices/solves.ts";
import * as C from "../numerics/complex.ts";
import { SECTION_ONLY, SECTION_OVERRIDES, readModeNames } from "./cross-section.ts";
import { type InstanceSettings, findParameter } from "./settings.ts";
import type { Component } from "./types.ts";

type Supplied = Record<string, Quantity>;

/** A cubic stands for β while it is this close in n_eff, and the loss is this even. */
const [INDEX_TOLERANCE, LOSS_TOLERANCE] = [3e-5, 0.01];
/** In 1/µm. It is 0.001 dB/cm. */
const NO_LOSS = 1e-8;

const wavenumberOf = (frequency: number): number => (2 * Math.PI * frequency) / C0;

/** The cubic through β at the Chebyshev points of the band, as its coefficients in powers of k − k₀. */
function cubicAbout({ band, at }: IndexCurve, f0: number): number[] {
  const points = [1, 3, 5, 7].map(
    (i) => centreOf(band) + ((band.high - band.low) / 2) * Math.cos((i * Math.PI) / 8),
  );
  const x = points.map((f) => wavenumberOf(f - f0));
  const c = points.map((f) => at(f).beta);
  for (let j = 1; j < 4; j++) for (let i = 3; i >= j; i--) c[i] = (c[i] - c[i - 1]) / (x[i] - x[i - j]);
  for (let j = 2; j >= 0; j--) for (let i = j; i < 3; i++) c[i] -= x[j] * c[i + 1];
  return c;
}

/** Settings that do not depend on wavelength, which the solvers are quickest with, if any fit the curve. */
function asConstants(curve: IndexCurve, f0: number): Supplied | undefined {
  const { low, high } = curve.band;
  const [c0, c1, c2, c3] = cubicAbout(curve, f0);
  const { attenuation, thermoOptic } = curve.at(centreOf(curve.band));
  const fits = linspace(low, high, 25).every((f) => {
    const [x, exact] = [wavenumberOf(f - f0), curve.at(f)];
    return (
      Math.abs(c0 + x * (c1 + x * (c2 + x * c3)) - exact.beta) < INDEX_TOLERANCE * wavenumberOf(f) &&
      Math.abs(exact.attenuation - attenuation) < NO_LOSS + LOSS_TOLERANCE * Math.abs(attenuation)
    );
  });
  if (!fits) return undefined;
  // β₂ = −(λ₀/ω₀) D and β₃ = (λ₀/ω₀)² (S + 2D/λ₀), with ω = ck.
  const [k0, wavelength] = [wavenumberOf(f0), C0 / f0];
  const dispersion = (-2 * c2 * k0) / (wavelength * C0);
  return {
    n_eff: C.complex(c0 / k0, attenuation / k0),
    n_group: C.complex(c1),
    dispersion: C.complex(dispersion),
    dispersion_slope: C.complex((6 * c3 * (k0 / wavelength) ** 2) / C0 - (2 * dispersion) / wavelength),
    dn_dT: C.complex((thermoOptic * centreOf(curve.band)) / f0),
  };
}

/** At each frequency, the indices at f₀ of the line that touches β there: both phase and delay are then right. */
function asTangents(curve: IndexCurve, f0: number): Supplied {
  const k0 = wavenumberOf(f0);
  let last: { frequency: number; indices: Indices } | undefined;
  const of =
    (figure: (indices: Indices, frequency: number) => C.Complex): Quantity =>
    (frequency) => {
      if (last?.frequency !== frequency) last = { frequency, indices: curve.at(frequency) };
      return figure(last.indices, frequency);
    };
  return {
    n_eff: of(({ beta, nGroup, attenuation }, f) =>
      C.complex((beta - nGroup * wavenumberOf(f - f0)) / k0, attenuation / k0),
    ),
    n_group: of(({ nGroup }) => C.complex(nGroup)),
    dispersion: C.ZERO,
    dispersion_slope: C.ZERO,
    coupling_length: of(({ splitting }) => C.complex(Math.PI / splitting)),
    dn_dT: of(({ thermoOptic }, f) => C.complex((thermoOptic * f) / f0)),
  };
}

/** What the parts of one circuit share, so that like guides are looked up, and warned of, once. */
class Sections {
  private readonly families = new Map<string, Family>();
  private readonly curves = new Map<string, IndexCurve>();

  constructor(private readonly problems: Problem[]) {}

  curveOf(design: Design, name: string, guide: Guide, band: Band, path: string[]): IndexCurve {
    const key = JSON.stringify([name, guide, band]);
    const known = this.curves.get(key);
    if (known) return known;
    const placed = (problem: Problem): Problem => ({
      ...problem,
      message: `${quote(path.join("/"))} takes its indices from ${quote(name)}. ${problem.message}`,
      place: { ...problem.place, instance: path, setting: "cross_section" },
    });
    try {
      const family = this.families.get(name) ?? new Family(design, name, C0 / centreOf(band));
      this.families.set(name, family);
      const curve = lookUp(indicesOver(family, guide, band));
      this.curves.set(key, curve);
      this.problems.push(...curve.problems.filter(({ severity }) => severity === "warning").map(placed));
      return curve;
    } catch (caught) {
      throw new DesignError(problemsOf(caught).map(placed));
    }
  }
}

/** A circuit is known by the list that gathers its problems. */
const circuits = new WeakMap<Problem[], Sections>();

function bendRadiusOf(component: Component, settings: InstanceSettings): number | undefined {
  if (findParameter(component, "radius")) return settings.real("radius");
  if (!findParameter(component, "bend_radius")) return undefined;
  return settings.given("bend_radius")
    ? settings.real("bend_radius")
    : settings.real("length") / (2 * Math.PI);
}

/**
 * Gives a part's settings the indices of its cross-section over a band, and warns of settings that then do
 * nothing. Returns the band in which they hold. Throws a `DesignError` if the section has no such mode.
 */
export function applyCrossSection(
  { design, component, path }: { design: Design; component: Component; path: string[] },
  settings: InstanceSettings,
  band: Band,
  problems: Problem[],
): Band | undefined {
  if (!findParameter(component, "cross_section")) return undefined;
  const warn = (setting: string, reason: string): void => {
    const message = `Setting ${quote(setting)} of ${quote(path.join("/"))} does nothing, as ${reason}.`;
    if (settings.given(setting)) problems.push(warning("no-effect", message, { instance: path, setting }));
  };
  const name = settings.text("cross_section");
  if (name === "") {
    for (const setting of SECTION_ONLY) warn(setting, "the part has no cross_section");
    return undefined;
  }
  for (const setting of SECTION_OVERRIDES)
    warn(setting, `the cross-section ${quote(name)} gives it. Clear it`);
  const sections = circuits.get(problems) ?? new Sections(problems);
  circuits.set(problems, sections);
  const gap = findParameter(component, "gap") && settings.real("gap");
  const curves: IndexCurve[] = [];
  const modes = readModeNames(settings.text("section_modes")).map((mode, i) => {
    settings.mode = i;
    const guide = { ...mode, gap, bendRadius: bendRadiusOf(component, settings) };
    const [curve, f0] = [sections.curveOf(design, name, guide, band, path), settings.referenceFrequency];
    curves.push(curve);
    return (findParameter(component, "dispersion_slope") && asConstants(curve, f0)) ?? asTangents(curve, f0);
  });
  settings.mode = 0;
  if (curves[0].problems.some(({ code }) => code === DRAWN_AS_PAIR)) {
    warn("gap", `the cross-section ${quote(name)} is drawn as a pair, with a gap of its own`);
  }
  for (const setting of settings.given("dn_dT") ? SECTION_OVERRIDES : [...SECTION_OVERRIDES, "dn_dT"]) {
    if (!findParameter(component, setting)) continue;
    settings.supply(
      setting,
      modes.map((supplied) => supplied[setting]),
    );
  }
  const [lows, highs] = (["low", "high"] as const).map((end) => curves.map((curve) => curve.band[end]));
  return { low: Math.max(...lows), high: Math.min(...highs) };
}
