import { unpackSData } from "../../components/s-data-table.ts";
import { C0 } from "../../design/constants.ts";
import type { StoredSData } from "../../design/data-schema.ts";
import { bandOf } from "../../design/band.ts";
import { BAND_TOLERANCE } from "../../design/grid.ts";
import { portReference } from "../../design/names.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { AnalysisEntry, Design } from "../../design/schema.ts";
import { isOptical } from "./properties.ts";

/** A file's name without its folders and extension, short enough to be a name in a design. */
export const stemOf = (fileName: string): string =>
  fileName
    .replace(/^.*[/\\]/, "")
    .replace(/\.[a-z]\w{0,6}$/i, "")
    .replace(/^_+/, "")
    .slice(0, 150) || "data";

/** A spectrum over the data's band, in whole nanometres where the band is wide enough. */
export function spectrumOver(stored: StoredSData): AnalysisEntry {
  const { frequency } = unpackSData(stored);
  const band = bandOf(frequency);
  const points = frequency.length === 1 ? 1 : Math.max(1001, frequency.length);
  const slack = 1 + BAND_TOLERANCE / 2;
  const [start, stop] = [
    Math.ceil((1e3 * C0) / (band.high * slack)),
    Math.floor((1e3 * C0 * slack) / band.low),
  ];
  if (isOptical(band) && stop - start >= 20) {
    return { type: "spectrum", wavelength: { start: start / 1e3, stop: stop / 1e3, points } };
  }
  return {
    type: "spectrum",
    frequency: { start: band.low || (frequency.at(1) ?? 0), stop: band.high, points },
  };
}

/** A design of one part, with each of its ports made external. */
export function designOfSData(stored: StoredSData, name = stemOf(stored.source ?? "")): Design {
  return {
    ...emptyDesign(name),
    instances: { s1: { component: "s_data", settings: { data: name } } },
    ports: Object.fromEntries(stored.ports.map((port) => [port.name, portReference("s1", port.name)])),
    analyses: { spectrum: spectrumOver(stored) },
    data: { [name]: stored },
  };
}
