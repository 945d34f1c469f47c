import type { FreeCarriers } from "../../design/physics-schema.ts";
import { clamp } from "../../numerics/real.ts";
import { SILICON_FREE_CARRIERS } from "./library.ts";
import type { Substance } from "./model.ts";

/** From densities in cm⁻³: the change of index, and the absorption in 1/cm. */
type CarrierOptics = (electrons: number, holes: number) => [index: number, absorption: number];

/** Where silicon's fits are taken to hold, in µm. */
export const FITTED = [1.25, 2.1] as const;

const opticsOf =
  ({ a, b, c, d, p, q, r, s }: FreeCarriers): CarrierOptics =>
  (electrons, holes) => [-(p * electrons ** q + r * holes ** s), a * electrons ** b + c * holes ** d];

/** Between silicon's fits each term is a power of the wavelength. Beyond them it goes as λ², as Drude's does. */
export function siliconFit(wavelength: number): FreeCarriers {
  const rows = SILICON_FREE_CARRIERS;
  const [[short, first], [long, second]] = wavelength <= rows[1][0] ? rows : rows.slice(1);
  const held = clamp(wavelength, short, long);
  const t = Math.log(held / short) / Math.log(long / short);
  const fit = { ...first };
  for (const key of ["a", "c", "p", "r"] as const)
    fit[key] *= (second[key] / first[key]) ** t * (wavelength / held) ** 2;
  for (const key of ["b", "d", "q", "s"] as const) fit[key] += t * (second[key] - first[key]);
  return fit;
}

export function carrierOptics(
  { like, freeCarriers }: Substance,
  wavelength: number,
): CarrierOptics | undefined {
  const fit = freeCarriers ?? (like === "Si" ? siliconFit(wavelength) : undefined);
  return fit && opticsOf(fit);
}
