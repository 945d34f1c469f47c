import type { ModesSettings } from "../../../analyses/device/modes-settings.ts";
import { own } from "../../../design/names.ts";
import type { Design, Scalar } from "../../../design/schema.ts";

/** The design's `wavelength` parameter, or else the middle of its first spectrum. */
export function usualWavelength({ parameters, analyses }: Design): Scalar {
  if (own(parameters, "wavelength") !== undefined) return "wavelength";
  const range = Object.values(analyses).find(({ type }) => type === "spectrum")?.wavelength;
  const { start, stop } = (range ?? {}) as Record<string, unknown>;
  return typeof start === "number" && typeof stop === "number"
    ? Number(((start + stop) / 2).toPrecision(4))
    : 1.55;
}

export const modesOf = (design: Design, section: string | undefined): ModesSettings => ({
  type: "modes",
  ...(section !== undefined && { cross_section: section }),
  wavelength: usualWavelength(design),
});
