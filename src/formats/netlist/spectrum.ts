import { C0 } from "../../design/constants.ts";
import { type Band, describeBand } from "../../design/band.ts";
import { covers } from "../../design/grid.ts";
import { note, quote, warning } from "../../design/problem.ts";
import type { AnalysisEntry } from "../../design/schema.ts";
import { type Report, listed } from "./report.ts";
import { tidy } from "../../numerics/real.ts";
import type { Analyser } from "./source.ts";

type Range = NonNullable<Analyser["range"]>;

const POINTS = 5001;
const HALF_SPAN = 0.05;

/** 1500 to 1600 nm, unless every part that names a wavelength is made for another band. */
function usualRange(expected: ReadonlySet<number>): Range {
  const wavelengths = [...expected].filter((wavelength) => wavelength > 2 * HALF_SPAN);
  const elsewhere =
    wavelengths.length > 0 && wavelengths.every((wavelength) => Math.abs(wavelength - 1.55) > HALF_SPAN);
  const centre = elsewhere ? Math.round(wavelengths[0] * 100) / 100 : 1.55;
  return { quantity: "wavelength", start: tidy(centre - HALF_SPAN), stop: tidy(centre + HALF_SPAN) };
}

function bandOfRange({ quantity, start, stop }: Range): Band {
  const ends = [start, stop].map((value) => (quantity === "wavelength" ? C0 / value : value));
  return { low: Math.min(...ends), high: Math.max(...ends) };
}

function rangeOfBand({ low, high }: Band, quantity: Range["quantity"]): Range {
  const [start, stop] = (quantity === "wavelength" ? [C0 / high, C0 / low] : [low, high]).map((value) =>
    Number(value.toPrecision(7)),
  );
  return { quantity, start, stop };
}

function clipped(range: Range, bands: ReadonlyMap<string, Band>, report: Report): Range {
  const asked = bandOfRange(range);
  const short = [...bands].filter(([, band]) => !covers(band, asked.low) || !covers(band, asked.high));
  if (short.length === 0) return range;
  const common = (all: Band[]): Band => ({
    low: Math.max(...all.map(({ low }) => low)),
    high: Math.min(...all.map(({ high }) => high)),
  });
  const band = [common([asked, ...bands.values()]), common([...bands.values()])].find(
    ({ low, high }) => low > 0 && low <= high,
  );
  const covered = listed(short.map(([file, its]) => `${quote(file)} covers ${describeBand(its)}`));
  const outcome = band
    ? `so the range is ${describeBand(band)} in place of ${describeBand(asked)}`
    : "so there is no wavelength at which every part has a model";
  report.add(warning("range-clipped", `${covered}, ${outcome}.`, { analysis: "spectrum" }));
  return band ? rangeOfBand(band, range.quantity) : range;
}

/** The spectrum that a netlist's analyser asks for, or a usual one, within the bands of the data in use. */
export function spectrumFor(
  analyser: Analyser | undefined,
  expected: ReadonlySet<number>,
  bands: ReadonlyMap<string, Band>,
  report: Report,
): AnalysisEntry {
  const wanted = analyser?.range ?? usualRange(expected);
  if (!analyser?.range)
    report.add(
      note("range", `The netlist sets no range, so ${describeBand(bandOfRange(wanted))} is asked for.`, {
        analysis: "spectrum",
      }),
    );
  const { quantity, start, stop } = clipped(wanted, bands, report);
  return { type: "spectrum", [quantity]: { start, stop, points: analyser?.points ?? POINTS } };
}
