import type { Side } from "../../design/device-schema.ts";
import { type Light, PHYSICS_DEFAULTS } from "../../design/physics-schema.ts";
import type { Entry } from "../physics/entry.ts";
import { PLANCK_TIMES_C } from "../physics/library.ts";
import type { Model } from "../physics/model.ts";
import { BINS, SUNLIGHT } from "./data.ts";

/** The wavelengths that light may have, in µm. */
const LIGHT_RANGE = [0.01, 1e4] as const;
const CM2_PER_M2 = 1e4;
/** A table is gathered into bins that are this share of their wavelength wide. */
const BIN = 0.01;

interface SpectralLine {
  wavelength: number;
  /** In 1/cm²/s. */
  photons: number;
}

export interface Sunlight {
  side: Side;
  lines: SpectralLine[];
  /** In W/m². */
  irradiance: number;
  /** In 1/cm, for every semiconductor in place of its own. */
  absorption?: number;
  reflectance: number;
  /** In µm. It is set for the transfer matrix. */
  coherenceLength?: number;
}

const photonsOf = (irradiance: number, wavelength: number): number =>
  (irradiance * wavelength) / (PLANCK_TIMES_C * CM2_PER_M2);

/** Two Gauss points a bin. */
function standardLines(name: keyof typeof SUNLIGHT): SpectralLine[] {
  const bins = BINS.flatMap(([from, to, width]) =>
    Array.from({ length: (to - from) / width }, (_, i) => [from + (i + 0.5) * width, width]),
  );
  return bins.flatMap(([centre, width], i) =>
    [-1, 1].map((sign) => ({
      wavelength: (centre + (sign * width) / Math.sqrt(12)) / 1e3,
      photons: SUNLIGHT[name].photons[i] * 5e14,
    })),
  );
}

function readTable(
  { wavelength, irradiance }: Extract<Light, { type: "table" }>,
  entry: Entry,
): Pick<Sunlight, "lines" | "irradiance"> {
  if (wavelength.length !== irradiance.length || wavelength.length < 2)
    entry.fail("light", "a table needs two or more wavelengths, and an irradiance for each.");
  const rows = wavelength.map((at, i) => [
    entry.number(at, "µm", "wavelength", ...LIGHT_RANGE),
    entry.number(irradiance[i], "", "irradiance", 0, 1e12),
  ]);
  rows.sort((a, b) => a[0] - b[0]);
  const bins = new Map<number, { photons: number; moment: number }>();
  let total = 0;
  rows.slice(1).forEach(([to, last], i) => {
    const [from, first] = rows[i];
    const pieces = Math.ceil((4 * Math.log(to / from)) / BIN);
    for (let k = 0; k < pieces; k++) {
      const [a, b] = [k, k + 1].map((step) => from * (to / from) ** (step / pieces));
      const at = (a + b) / 2;
      const power = (first + ((last - first) * (at - from)) / (to - from)) * (b - a) * 1e3;
      const [key, photons] = [Math.floor(Math.log(at) / BIN), photonsOf(power, at)];
      const bin = bins.get(key) ?? { photons: 0, moment: 0 };
      bins.set(key, { photons: bin.photons + photons, moment: bin.moment + photons * at });
      total += power;
    }
  });
  if (total === 0) entry.fail("light", "its table holds no light.");
  return {
    lines: [...bins.values()].map(({ photons, moment }) => ({ wavelength: moment / photons, photons })),
    irradiance: total,
  };
}

function readSource(light: Light, entry: Entry): Pick<Sunlight, "lines" | "irradiance" | "absorption"> {
  if (light.type === "table") return readTable(light, entry);
  if (light.type !== "monochromatic")
    return { lines: standardLines(light.type), irradiance: SUNLIGHT[light.type].irradiance };
  const wavelength = entry.number(light.wavelength, "µm", "wavelength", ...LIGHT_RANGE);
  if ((light.irradiance === undefined) === (light.photon_flux === undefined))
    entry.fail("light", "give either its irradiance or its photon_flux.");
  const photons =
    light.photon_flux === undefined
      ? photonsOf(entry.positive(light.irradiance!, "W/m²", "irradiance", 1e12), wavelength)
      : entry.positive(light.photon_flux, "1/cm²/s", "photon_flux", 1e27);
  return {
    lines: [{ wavelength, photons }],
    irradiance: photons / photonsOf(1, wavelength),
    absorption:
      light.absorption === undefined
        ? undefined
        : entry.number(light.absorption, "1/cm", "absorption", 0, 1e8),
  };
}

export function readLight(model: Model, light: Light = model.drawn.light ?? { type: "AM1.5G" }): Sunlight {
  const entry = model.settings("light");
  const { lines, irradiance, absorption } = readSource(light, entry);
  const suns = entry.positive(light.suns ?? 1, "", "suns", 1e6);
  const isCoherent = light.model === "transfer_matrix";
  const idle = isCoherent ? "reflectance" : "coherence_length";
  if (light[idle] !== undefined)
    model.problems.push(
      entry.warning(
        "no-effect",
        `its ${idle} does nothing ${isCoherent ? "with" : "without"} the transfer matrix.`,
      ),
    );
  const isAlongX =
    model.outlines.length > 0 &&
    model.outlines.every((outline) => outline.kind === "layer" && outline.axis === "x");
  return {
    side: light.side ?? (isAlongX ? "left" : "top"),
    lines: lines
      .filter(({ photons }) => photons > 0)
      .map(({ wavelength, photons }) => ({ wavelength, photons: photons * suns })),
    irradiance: irradiance * suns,
    absorption,
    reflectance: entry.number(light.reflectance ?? 0, "", "reflectance", 0, 1),
    coherenceLength: isCoherent
      ? entry.positive(light.coherence_length ?? PHYSICS_DEFAULTS.coherenceLength, "µm", "coherence_length")
      : undefined,
  };
}
