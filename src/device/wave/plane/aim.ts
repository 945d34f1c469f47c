// Where a grating sends its light. By reciprocity, that is where a fibre couples best into it.
import { DEGREE } from "../../../layout/transform.ts";
import type { FieldMap } from "../maps.ts";
import type { BeamPort } from "../ports.ts";
import { IMPEDANCE, mapsOf } from "./fields.ts";
import type { Model } from "./model.ts";
import { solveWaves } from "./solve.ts";
import { System } from "./system.ts";

export interface Aim {
  /** In µm along the cut, and in degrees. */
  at: number;
  tilt: number;
  /** An estimate of the share of the guide's power that the beam takes. */
  coupling: number;
}

const STEEPEST = 60;
/** Samples to a wavelength in vacuum, and places that are tried to a waist radius. */
const [SAMPLES, PLACES] = [8, 16];
/** In radii: where the beam's field has fallen to 0.2%. */
const REACH = 2.5;

/** The greatest |∫ f g*|² / ∫ |g|² for Gaussian beams g, as a power, where f is the field along a line. */
function bestBeam({ u, permittivity, wavelength, fields }: FieldMap, waistRadius: number): Aim {
  const { Ex, Ey, Hx, Hy } = fields[0].components;
  const [electric, step] = [Ex ?? Ey, u[1] - u[0]];
  const index = Math.sqrt(permittivity[u.length >> 1]);
  // The component normal to the plane is E where H lies in it, which then has a part along z.
  const isTe = fields[0].components.Hz !== undefined;
  const { re, im } = (isTe ? electric : (Hx ?? Hy))!;
  const admittance = isTe ? index / IMPEDANCE : IMPEDANCE / index;
  const stride = Math.max(1, Math.floor(waistRadius / PLACES / step));
  let best: Aim = { at: u[0], tilt: 0, coupling: 0 };
  for (let tilt = -STEEPEST; tilt <= STEEPEST; tilt += 0.5) {
    const [k, cos] = [(2 * Math.PI * index * Math.sin(tilt * DEGREE)) / wavelength, Math.cos(tilt * DEGREE)];
    const radius = waistRadius / cos;
    const half = Math.ceil((REACH * radius) / step);
    const gaussian = Array.from({ length: half + 1 }, (_, n) => Math.exp(-(((n * step) / radius) ** 2)));
    const real = u.map((x, i) => re[i] * Math.cos(k * x) + im[i] * Math.sin(k * x));
    const imaginary = u.map((x, i) => im[i] * Math.cos(k * x) - re[i] * Math.sin(k * x));
    const scale = (admittance * cos * step ** 2) / (2 * radius * Math.sqrt(Math.PI / 2));
    for (let centre = 0; centre < u.length; centre += stride) {
      let [sumRe, sumIm] = [0, 0];
      for (let i = Math.max(0, centre - half); i <= Math.min(u.length - 1, centre + half); i++) {
        sumRe += gaussian[Math.abs(i - centre)] * real[i];
        sumIm += gaussian[Math.abs(i - centre)] * imaginary[i];
      }
      const coupling = scale * (sumRe ** 2 + sumIm ** 2);
      if (coupling > best.coupling) best = { at: u[centre], tilt, coupling };
    }
  }
  return best;
}

/** From one solve of a side view, with light in its first wave. Its only monitor lies at the height of the beam's waist. */
export function aimBeam(model: Model, { waistRadius }: Pick<BeamPort, "waistRadius">): Aim {
  const { request, plans } = model.frame;
  const solution = solveWaves(new System(), model, request.fieldWavelength, [0]);
  const points = Math.ceil((SAMPLES * (plans[0].span[1] - plans[0].span[0])) / request.fieldWavelength);
  return bestBeam(mapsOf(model, solution.equation, points, solution)[1], waistRadius);
}
