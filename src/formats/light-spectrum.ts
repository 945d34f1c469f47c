import { formatCount } from "../design/limits.ts";
import { type Light, PHYSICS_LIMITS } from "../design/physics-schema.ts";
import { fail, quote } from "../design/problem.ts";
import { tidy } from "../numerics/real.ts";
import {
  findDecimalMark,
  findDelimiter,
  isComment,
  isNumeral,
  readNumber,
  splitCells,
  withoutCommentMark,
} from "./cells.ts";

const MOST_CHARACTERS = 5e6;
const MICRONS = /(?<![a-z])(?:[uµμ]m|microns?|micromet(?:er|re)s?)(?![a-z])/i;
const NANOMETRES = /(?<![a-z])(?:nm|nanomet(?:er|re)s?)(?![a-z])/i;
/** Units of power and area that the reader does not convert. */
const FOREIGN = /(?<![a-z])(?:[mkuµμ]W|cm|eV|photons?)(?![a-z])/i;

/**
 * Reads delimited text whose first column is the wavelength and whose second is the spectral irradiance. Of
 * several irradiances it takes the one titled "global". Titles may say nm or µm. Without a unit, wavelengths
 * from 10 to beyond 100 are in nm, and the irradiance is in W/m² per unit of the wavelength.
 */
export function readLightSpectrum(text: string, file: string): Light {
  const refuse = (reason: string, line?: number): never =>
    fail("light-spectrum", `${quote(file)}${line ? `, line ${line}` : ""}: ${reason}`, { line });
  if (text.length > MOST_CHARACTERS) refuse("it is too large for a spectrum; the limit is 5 MB.");
  const lines = text
    .replace(/^\uFEFF/, "")
    .replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC"))
    .split(/\r\n?|\n/);
  const delimiter =
    findDelimiter(lines) ?? refuse("expected two columns of numbers: wavelength, and irradiance in W/m²/nm.");
  const all = lines
    .map((line, i) => ({
      line: i + 1,
      isNote: isComment(line),
      cells: splitCells(withoutCommentMark(line), delimiter),
    }))
    .filter(({ cells }) => cells.some(Boolean));
  let first = all.findIndex(({ isNote, cells }) => !isNote && cells.filter(isNumeral).length >= 2);
  if (first < 0) refuse("it has no rows of numbers.");
  const isData = (i: number): boolean =>
    !all[i].isNote && all[i].cells.length >= all[first].cells.length && all[i].cells.some(isNumeral);
  // A first row with one bad cell is data too, and must not pass for the titles.
  while (first > 0 && isData(first - 1)) first--;
  const rows = all.slice(first).filter(({ isNote }) => !isNote);
  if (rows.length < 2 || rows.length > PHYSICS_LIMITS.spectrumRows)
    refuse(
      `a spectrum has from 2 to ${formatCount(PHYSICS_LIMITS.spectrumRows)} rows, and this has ${formatCount(rows.length)}.`,
    );
  const columns = [...rows[0].cells.keys()].filter((i) => rows.some(({ cells }) => cells[i]));
  const titles = all[first - 1]?.cells.length >= columns.length ? all[first - 1].cells : [];
  const titled = (pattern: RegExp, among: number[]): number | undefined =>
    among.find((i) => pattern.test(titles[i] ?? ""));
  const along = titled(/wavelength|lambda|wvl|λ/i, columns) ?? columns[0];
  const rest = columns.filter((i) => i !== along && titles[i] !== "");
  const named = rest.filter((i) => /irradiance|global/i.test(titles[i] ?? ""));
  const others = named.length > 0 ? named : rest;
  const chosen =
    others.length === 1
      ? others[0]
      : (titled(/global/i, others) ??
        refuse(`it has ${others.length} columns beside the wavelength. Keep one, or title it "global".`));
  const foreign = titled(FOREIGN, [along, chosen]);
  if (foreign !== undefined)
    refuse(`the column ${quote(titles[foreign])} must be in nm or µm, or in W/m² per nm or µm.`);
  const mark = findDecimalMark(rows);
  const [wavelength, irradiance] = [along, chosen].map((column) =>
    rows.map(({ line, cells }) => {
      const value = readNumber(cells[column] ?? "", mark);
      const isSound = value !== undefined && (column === along ? value > 0 : value >= 0);
      const wanted = column === along ? "a wavelength above zero" : "an irradiance of zero or more";
      return isSound ? value : refuse(`expected ${wanted}, not ${quote(cells[column] ?? "")}.`, line);
    }),
  );
  const isInNm = (column: number, otherwise: boolean): boolean =>
    NANOMETRES.test(titles[column] ?? "") || (!MICRONS.test(titles[column] ?? "") && otherwise);
  const inNm = isInNm(
    along,
    wavelength.some((value) => value >= 100) && wavelength.every((value) => value >= 10),
  );
  const thousandth = (value: number): number => tidy(value / 1e3);
  return {
    type: "table",
    wavelength: inNm ? wavelength.map(thousandth) : wavelength,
    irradiance: isInNm(chosen, inNm) ? irradiance : irradiance.map(thousandth),
  };
}
