import { C0 } from "../design/constants.ts";
import { emptyDesign } from "../design/empty.ts";
import type { Design } from "../design/schema.ts";
import { decodeText } from "./file.ts";
import { tidy } from "../numerics/real.ts";
import { fieldsOf, linesOf, parseNumber } from "./s-data/reading.ts";

/** The SiEPIC kit's model of a waveguide. Dispersion is in s/m². */
export interface GuideCoefficients {
  wavelength_m: number;
  neff_te: number;
  neff_tm: number;
  ng_te: number;
  ng_tm: number;
  dispersion_te: number;
  dispersion_tm: number;
}

const LARGEST_FILE = 4096;

/** Undefined unless the file's only row of numbers has seven, and starts with a wavelength in metres. */
export function readGuideCoefficients(bytes: Uint8Array): GuideCoefficients | undefined {
  if (bytes.length > LARGEST_FILE) return undefined;
  const rows = Array.from(linesOf(decodeText(bytes)), ({ text }) => fieldsOf(text).map(parseNumber)).filter(
    (numbers) => numbers.length > 0 && numbers.every(Number.isFinite),
  );
  if (rows.length !== 1 || rows[0].length !== 7) return undefined;
  const [wavelength_m, neff_te, neff_tm, ng_te, ng_tm, dispersion_te, dispersion_tm] = rows[0];
  if (!(wavelength_m > 1e-7 && wavelength_m < 1e-4)) return undefined;
  return { wavelength_m, neff_te, neff_tm, ng_te, ng_tm, dispersion_te, dispersion_tm };
}

/** A waveguide's settings for one polarisation. */
export function settingsOfGuide(
  guide: GuideCoefficients,
  polarisation: string,
): { n_eff: number; n_group: number; dispersion: string; reference_frequency: number } {
  const mode = polarisation === "TM" ? "tm" : "te";
  return {
    n_eff: guide[`neff_${mode}`],
    n_group: guide[`ng_${mode}`],
    dispersion: `${tidy(1e6 * guide[`dispersion_${mode}`])} ps/(nm·km)`,
    reference_frequency: C0 / tidy(1e6 * guide.wavelength_m),
  };
}

/** One guide with these coefficients, with TE as mode 0 and TM as mode 1. */
export function designOfGuide(guide: GuideCoefficients): Design {
  const settings = {
    length: 100,
    n_eff: [guide.neff_te, guide.neff_tm],
    n_group: [guide.ng_te, guide.ng_tm],
    dispersion: [guide.dispersion_te / 1e12, guide.dispersion_tm / 1e12],
    reference_frequency: C0 / (1e6 * guide.wavelength_m),
  };
  return {
    ...emptyDesign("Waveguide"),
    instances: { wg1: { component: "waveguide", settings } },
    ports: { in: "wg1,P0", out: "wg1,P1" },
  };
}
