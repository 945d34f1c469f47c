import { C0 } from "../../design/constants.ts";
import type { RawSettings } from "../../design/schema.ts";
import { GAP_ESTIMATE, couplerOfGap, eulerLength, radiusOf, toNanometre } from "./estimates.ts";
import type { Given } from "./given.ts";
import { type Entry, type Kit, type Model, settingsOf } from "./model.ts";
import { CROSSING, GRATING, IN_LINE, type PortOrder, sides } from "./ports.ts";
import { tidy } from "../../numerics/real.ts";

/** SAX has no word for perfect isolation, so this many decibels stand for it. */
export const PERFECT_ISOLATION = 400;

/** The usual guide, with whatever SAX's names for a guide's settings change. */
function guideOf(given: Given, kit: Kit): RawSettings {
  const [centre, perCentimetre] = [given.length("wl0"), given.number("loss_dB_cm")];
  if (centre) kit.expect(centre);
  const own = settingsOf({
    n_eff: given.number("neff", "n_eff"),
    n_group: given.number("ng", "n_group"),
    propagation_loss: perCentimetre === undefined ? given.number("loss") : `${perCentimetre} dB/cm`,
    reference_frequency: centre ? C0 / centre : undefined,
  });
  return Object.keys(own).length === 4 ? own : { ...kit.guide(), ...own };
}

/** A length of guide. `usual` is the library's default, or what the part's other settings imply. */
const guide =
  (usual: (given: Given) => number, assumes?: string) =>
  (given: Given, kit: Kit): Model => {
    const fallback = toNanometre(usual(given));
    const stated = given.derived("length") ?? given.length("length");
    given.value("length");
    const settings = { length: stated ?? fallback, ...guideOf(given, kit) };
    const guessed =
      stated === undefined
        ? `the file gives no length, so it is ${fallback} µm, as the library would make it.`
        : undefined;
    return {
      component: "waveguide",
      settings,
      order: IN_LINE,
      assumes: [assumes, guessed].filter(Boolean).join(" Also, "),
    };
  };

const angleOf = (given: Given): number =>
  given.number("angle") ?? (given.part.component.includes("180") ? 180 : 90);

const eulerBend = (given: Given): number =>
  eulerLength(
    radiusOf(given),
    angleOf(given),
    given.number("p"),
    given.value("with_arc_floorplan") !== false,
  );

/** A smooth S is a little longer than its chord. */
function sBend(given: Given): number {
  const size = given.value("size");
  const [along, across] =
    Array.isArray(size) && size.length === 2 && size.every(Number.isFinite) ? (size as number[]) : [11, 1.8];
  return Math.hypot(along, across * 1.08);
}

function circularBend(given: Given, kit: Kit): Model {
  const settings = { radius: radiusOf(given), angle: angleOf(given), ...guideOf(given, kit) };
  const stated = given.has("radius") || given.derived("radius") !== undefined;
  return {
    component: "bend",
    settings,
    order: IN_LINE,
    assumes: stated ? undefined : `the file gives no radius, so it is ${settings.radius} µm.`,
  };
}

function heater(given: Given, kit: Kit, name: string): Model {
  const picbench = kit.library === "picbench";
  const degrees = given.number("phase_shift") ?? (picbench ? 90 : undefined);
  const volts = given.number("voltage");
  const phase =
    degrees !== undefined
      ? `${degrees} deg`
      : volts !== undefined
        ? `${volts} * pi`
        : given.number("phase", "phi");
  const length =
    given.length("length") ?? given.derived("length") ?? (picbench || name === "phase_shifter" ? 10 : 320);
  const settings = settingsOf({ length, phase, ...guideOf(given, kit) });
  // SAX's phase shifter has no group index of its own.
  if (name === "phase_shifter" && kit.library === "sax" && !given.has("ng"))
    settings.n_group = settings.n_eff;
  const assumes = `it is a heated guide ${length} µm long, with ${phase === undefined ? "no power" : `a phase of ${phase}`}.`;
  return { component: "thermal_phase_shifter", settings, order: IN_LINE, assumes };
}

/** SAX's coupler: the angle κ₀(λ) + π Δn(λ) ℓ/λ, each a parabola about wl0. */
function dispersiveCoupler(given: Given): Model {
  const offset = `(wavelength - ${given.length("wl0") ?? 1.55})`;
  const parabola = (terms: Record<string, number>): string => {
    const [a, b, c] = Object.entries(terms).map(([key, usual]) => given.number(key) ?? usual);
    return `(${a} + ${b} * ${offset} + ${c / 2} * ${offset}^2)`;
  };
  const split = parabola({ dn: 0.02, dn1: 0.1169, dn2: 0.4821 });
  const angle = `${parabola({ coupling0: 0.2, dk1: 1.2435, dk2: 5.3022 })} + pi * ${split} * ${given.length("length") ?? 0} / wavelength`;
  const [bar, cross] = [`cos(${angle})`, `-1j * sin(${angle})`];
  const settings = {
    ports: "P0, P1, P2, P3",
    "P0->P2": bar,
    "P1->P3": bar,
    "P0->P3": cross,
    "P1->P2": cross,
  };
  return {
    component: "custom",
    settings,
    order: sides(2, 2),
    assumes: "it follows SAX's dispersive coupler.",
  };
}

function coupler(given: Given, kit: Kit, name: string): Model {
  const drawn = given.has("gap") || kit.library === "gdsfactory";
  if (
    given.has("coupling") ||
    name.endsWith("ideal") ||
    (!drawn && !given.has("length", "coupling0", "dn"))
  ) {
    const assumes =
      given.has("coupling") || name.endsWith("ideal") ? undefined : "it is an ideal 50:50 coupler.";
    return {
      component: "coupler",
      settings: { coupling: given.number("coupling") ?? 0.5 },
      order: sides(2, 2),
      assumes,
    };
  }
  if (!drawn) return dispersiveCoupler(given);
  const [length, bends] = [given.length("length") ?? 20, name === "coupler" ? (given.length("dx") ?? 10) : 0];
  const { n_eff, n_group, reference_frequency } = kit.guide();
  const settings = {
    ...couplerOfGap(given.length("gap") ?? 0.236, length, bends / 2),
    propagation_length: length + 2 * bends,
    n_eff,
    n_group,
    reference_frequency,
  };
  return { component: "directional_coupler", settings, order: sides(2, 2), assumes: GAP_ESTIMATE };
}

/** SAX's `mmi2x2`, unlike its other couplers, leads o1 straight on to o3. */
const SAX_MMI: PortOrder = { ...sides(2, 2), clockwise: ["P0", "P1", "P2", "P3"], outputs: ["P3", "P2"] };

function mmi(given: Given, kit: Kit, name: string): Model {
  const [twoWay, ideal] = [name.includes("2x2"), name.endsWith("ideal")];
  const saxModel = kit.library === "sax" && !ideal;
  const loss = given.number("loss_dB") ?? (saxModel ? 0.3 : undefined);
  return {
    component: twoWay ? "mmi_2x2" : "mmi_1x2",
    settings: settingsOf({ insertion_loss: loss }),
    order: !twoWay ? sides(1, 2) : saxModel ? SAX_MMI : sides(2, 2),
    assumes: ideal
      ? undefined
      : `it splits evenly at all wavelengths, with ${loss ? `${loss} dB of` : "no"} loss and no delay.`,
  };
}

function splitter(given: Given): Model {
  const crossed = given.number("coupling");
  const settings = settingsOf({ ratio: crossed === undefined ? undefined : tidy(1 - crossed) });
  return {
    component: "y_splitter",
    settings,
    order: sides(1, 2),
    assumes: crossed === undefined ? "it splits evenly, with no loss." : undefined,
  };
}

export function grating(kit: Kit, centre: number, bandwidth: number, loss: number): Model {
  kit.expect(centre);
  const assumes = `its passband is a Gaussian ${tidy(bandwidth * 1e3)} nm wide at ${tidy(centre * 1e3)} nm, with ${loss} dB of loss.`;
  return {
    component: "grating_coupler",
    settings: { center_wavelength: centre, bandwidth, insertion_loss: loss },
    order: GRATING,
    assumes,
  };
}

function genericGrating(given: Given, kit: Kit): Model {
  const centre = given.length("wl0") ?? given.length("wavelength") ?? given.derived("wavelength") ?? 1.55;
  const drawn = kit.library === "gdsfactory";
  return grating(
    kit,
    centre,
    given.length("bandwidth") ?? (drawn ? 0.06 : 0.04),
    given.number("loss") ?? (drawn ? 3 : 0),
  );
}

function oneWay(given: Given, _: Kit, name: string): Model {
  const isolation = given.number("isolation_dB") ?? 40;
  const settings = settingsOf({
    insertion_loss: given.number("insertion_loss_dB"),
    isolation: isolation < PERFECT_ISOLATION ? isolation : undefined,
  });
  const assumes = given.has("isolation_dB") ? undefined : "its isolation is SAX's usual 40 dB.";
  return { component: name, settings, order: name === "isolator" ? IN_LINE : sides(1, 2), assumes };
}

const mirror = (given: Given, _: Kit, name: string): Model => ({
  component: "mirror",
  settings: settingsOf({
    reflectivity: given.number("reflection") ?? (name === "mirror" ? 1 : 0.5),
    insertion_loss: given.number("loss_dB"),
  }),
  order: IN_LINE,
  assumes: "the light that passes it is a quarter turn ahead of SAX's, which keeps it passive.",
});

export const ideal =
  (component: string, order: PortOrder, assumes?: string, settings: RawSettings = {}) =>
  (): Model => ({ component, settings, order, assumes });

/** gdsfactory's generic cells and SAX's models. A design kit's suffix for a cross-section is taken off first. */
export const GENERIC_MODELS: readonly Entry[] = [
  { names: /^(straight|waveguide|wg)(_all_angle)?$/, model: guide(() => 10) },
  {
    names: /^taper(_cross_section\w*|_strip_to_ridge|_sc_nc)?$/,
    model: guide(() => 10, "the taper is a plain guide."),
  },
  { names: /^bend_euler(180)?(_all_angle)?$/, model: guide(eulerBend) },
  { names: /^bend$/, only: "gdsfactory", model: guide(eulerBend) },
  { names: /^bend$/, model: guide(() => 10) },
  { names: /^(bend_s|bezier)$/, model: guide(sBend) },
  { names: /^bend_circular(180)?(_all_angle)?$/, model: circularBend },
  { names: /^(straight_heat(er)?_\w+|straight_pi?n\w*|phase_?shifter|heater)$/, model: heater },
  { names: /^(coupler(_ideal|_straight)?|directional_coupler|dc)$/, model: coupler },
  { names: /^mmi_?[12]x2(_ideal|_with_sbend)?$/, model: mmi },
  { names: /^(splitter(_ideal)?|y_?(branch|splitter|junction))$/, model: splitter },
  { names: /^(grating_coupler(?!_array|_loss|_tree|_dual)\w*|gc(_te|_tm)?)$/, model: genericGrating },
  {
    names: /^crossing(_ideal|_etched|45)?$/,
    model: ideal("crossing", CROSSING, "it has no loss and no crosstalk."),
  },
  { names: /^terminator(_ideal)?$/, model: ideal("terminator", sides(1, 0)) },
  {
    names: /^attenuator$/,
    model: (given) => ({
      component: "attenuator",
      settings: { attenuation: given.number("loss") ?? 0 },
      order: IN_LINE,
    }),
  },
  { names: /^(isolator|circulator)$/, model: oneWay },
  { names: /^(mirror|reflector)$/, model: mirror },
];

/** Spirals and delay lines, which are guides only when the file states their length. */
export const LONG_GUIDE: Entry = { names: /^(spiral|delay_snake)\w*$/, model: guide(() => 0) };
