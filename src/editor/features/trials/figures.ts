import { splitElement } from "../../../design/names.ts";
import { type PlotLayout, axisTitle, seriesColour } from "../../plot/figure.ts";
import { waveLine } from "../spectrum/form.tsx";
import { useLive } from "../spectrum/live.ts";

/** A colour for each path: the one that it has in the spectrum, if that tells them all apart. */
export function pathColours(elements: string[]): string[] {
  const drawing = useLive.getState().drawn?.drawing;
  const known = drawing ? elements.map((element) => waveLine(splitElement(element)!.to, drawing).color) : [];
  return new Set(known).size === elements.length ? known : elements.map((_, k) => seriesColour(k));
}

/** A null can be hundreds of decibels deep, and would flatten all else. */
const SHOWN_DB = 70;

export const inDecibels = (power: Float64Array): Float64Array =>
  power.map((value) => 10 * Math.log10(Math.max(value, 1e-30)));

export const inNanometres = (wavelength: Float64Array): Float64Array =>
  wavelength.map((value) => 1e3 * value);

/** The axes of power against wavelength, for these curves of linear power. */
export function spectrumLayout(powers: Float64Array[], linear = false): PlotLayout {
  const peak = powers.reduce((top, power) => power.reduce((a, b) => Math.max(a, b), top), 1e-30);
  const top = 10 * Math.log10(peak);
  return {
    xaxis: { title: axisTitle("Wavelength", "nm"), hoverformat: ".8~r", exponentformat: "none" },
    yaxis: {
      title: axisTitle("Transmission", linear ? "W/W" : "dB"),
      uirevision: String(linear),
      hoverformat: ".4~g",
      autorangeoptions: linear
        ? { include: [0] }
        : { clipmin: top - SHOWN_DB, include: [top - 0.05, top + 0.05] },
    },
  };
}
