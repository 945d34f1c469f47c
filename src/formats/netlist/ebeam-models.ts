import { quote } from "../../design/problem.ts";
import { halfRing } from "./composite-models.ts";
import { GAP_ESTIMATE, couplerOfGap, toNanometre } from "./estimates.ts";
import { grating, ideal } from "./generic-models.ts";
import type { Given } from "./given.ts";
import type { Entry, Kit, Model } from "./model.ts";
import { CROSSING, IN_LINE, sides } from "./ports.ts";
import { tidy } from "../../numerics/real.ts";
import { refuse } from "./source.ts";

/** A length in µm. SPICE files give metres under lower-case keys, and gdsfactory's EBeam cells give µm. */
const size = (given: Given, key: string): number | undefined =>
  given.part.pins === undefined ? given.length(key) : given.length(key.toLowerCase(), 1e6);

const nanometres = (length: number): number => Math.round(length * 1e3);

/** Longer than any chip, so it was written in µm without its "u". */
const LONGEST_GUIDE = 1e6;

function guide(given: Given, kit: Kit, name: string): Model {
  const length =
    size(given, "wg_length") ??
    size(given, "length") ??
    refuse(`${quote(name)} needs a wg_length.`, given.part.line);
  if (length >= LONGEST_GUIDE)
    refuse(`wg_length is ${tidy(length / 1e6)} metres. Write µm with a u, as in 100u.`, given.part.line);
  given.value("radius");
  const settings = { length, ...kit.guide(size(given, "wg_width") ?? size(given, "width")) };
  return {
    component: "waveguide",
    settings,
    order: IN_LINE,
    assumes: name.includes("taper") ? "the taper is a plain guide." : undefined,
  };
}

const couplerSizes = (
  given: Given,
  usualLength: number,
  usualRadius: number,
): Record<"gap" | "radius" | "length" | "width", number> => ({
  gap: size(given, "gap") ?? 0.2,
  radius: size(given, "radius") ?? usualRadius,
  length: size(given, "Lc") ?? usualLength,
  width: size(given, "wg_width") ?? 0.5,
});

function directionalCoupler(given: Given, kit: Kit): Model {
  const { gap, radius, length } = couplerSizes(given, 10, 5);
  const { n_eff, n_group, reference_frequency } = kit.guide();
  // Its bends add 11 µm, by the group delay of the kit's data.
  const settings = {
    ...couplerOfGap(gap, length, radius / 2),
    propagation_length: length + 11,
    n_eff,
    n_group,
    reference_frequency,
  };
  return { component: "directional_coupler", settings, order: sides(2, 2), assumes: GAP_ESTIMATE };
}

function ringCoupler(given: Given): Model {
  const { gap, radius, length } = couplerSizes(given, 0, 10);
  const model = halfRing(
    couplerOfGap(gap, length, radius),
    toNanometre(Math.PI * radius + length),
    2 * radius + length,
    true,
  );
  return { ...model, order: { ...model.order, clockwise: ["P0", "P1", "P3", "P2"] } };
}

const polarisationIn = (name: string): string => (/tm_?\d/.test(name) ? "TM" : "TE");

/** The kit's name for the row of coefficients of a guide. */
export const guideFile = (width: number): string => `WaveGuideTETMStrip,w=${nanometres(width)},h=220.txt`;

/** The SiEPIC EBeam kit. Losses and bandwidths are read off its TE data at 1550 nm. */
export const EBEAM_MODELS: readonly Entry[] = [
  { names: /^ebeam_(wg_(integral|strip)|taper)\w*$/, model: guide },
  {
    names: /^ebeam_y_(1550|1310|adiabatic\w*)$/,
    model: ideal("y_splitter", sides(1, 2), "it splits evenly, with 0.17 dB of loss and no delay.", {
      insertion_loss: 0.17,
    }),
    dataFile: (_, name) =>
      name === "ebeam_y_1550" ? "Ybranch_Thickness =220 width=500.sparam" : `${name}.sparam`,
  },
  {
    names: /^(ebeam_gc_t[em]_?(1550|1310)\w*|gc_t[em]_?(1550|1310)\w*)$/,
    model: (_, kit, name) => grating(kit, name.includes("1310") ? 1.31 : 1.55, 0.064, 2.3),
    dataFile: (_, name) =>
      name.includes("1310") || name.includes("8deg")
        ? `GC_${polarisationIn(name)}_${name.includes("1310") ? 1310 : 1550}_8degOxide_BB.dat`
        : `GC_${polarisationIn(name)}1550_thickness=220 deltaw=0.txt`,
  },
  {
    names: /^ebeam_(bdc|adiabatic|splitter_\w+)_t[em]\d+$/,
    model: ideal("coupler", sides(2, 2), "it is an ideal 50:50 coupler."),
    dataFile: (_, name) =>
      name === "ebeam_bdc_te1550" ? "bdc_Thickness =220 width=500.sparam" : `${name}.sparam`,
  },
  {
    names: /^ebeam_dc_te1550$/,
    model: directionalCoupler,
    dataFile(given) {
      const { gap, length } = couplerSizes(given, 10, 5);
      return `dc_gap=${nanometres(gap)}nm_Lc=${length}um.sparam`;
    },
  },
  {
    names: /^ebeam_dc_halfring_(straight|te1550|straight_te1550)$/,
    model: ringCoupler,
    dataFile(given) {
      const { gap, radius, length, width } = couplerSizes(given, 0, 10);
      const polarisation = given.number("orthogonal_identifier") === 2 ? "tm" : "te";
      return `${polarisation}_ebeam_dc_halfring_straight_gap=${nanometres(gap)}nm_radius=${radius}um_width=${nanometres(width)}nm_thickness=220nm_CoupleLength=${length}um.dat`;
    },
  },
  {
    names: /^ebeam_terminator_t[em]\d+$/,
    model: ideal("terminator", sides(1, 0), "it reflects nothing."),
    dataFile: (_, name) => `nanotaper_w1=500,w2=60,L=10_${polarisationIn(name)}.sparam`,
  },
  {
    names: /^ebeam_crossing4$/,
    model: ideal(
      "crossing",
      CROSSING,
      "it has no loss and no crosstalk, and its pins are left, right, top and bottom.",
    ),
  },
];
