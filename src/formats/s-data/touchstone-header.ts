import { PHASE_CONVENTIONS, type PhaseConvention, S_DATA_LIMITS } from "../../design/data-terms.ts";
import { LIMITS } from "../../design/limits.ts";
import { quote } from "../../design/problem.ts";
import {
  type Line,
  checkSize,
  fieldsOf,
  linesOf,
  numberAt,
  numbersOf,
  parseNumber,
  refuse,
} from "./reading.ts";

const UNITS = ["HZ", "KHZ", "MHZ", "GHZ", "THZ"];
const OPTION_WORD = /^(?:[KMGT]?HZ|MA|DB|RI|[SYZR])$/;

export interface Row {
  line: number;
  numbers: number[];
}

/** A Touchstone file sorted into its parts, before the numbers are given a meaning. */
export class TouchstoneFile {
  version = "1.0";
  /** Hz in one unit of the frequency column. */
  unit = 1e9;
  parameter = "S";
  format = "MA";
  matrix = "full";
  hasOptions = false;
  /** One for all ports, or one for each. */
  reference = [50];
  referenceLine?: number;
  referenceFrom = "option line";
  ports?: number;
  points?: number;
  twoPortOrder?: string;
  mixedModes?: string[];
  readonly rows: Row[] = [];
  noisePoints = 0;
  /** From comments. */
  readonly portNames = new Map<number, string>();
  readonly modeLabels: string[] = [];
  convention?: PhaseConvention;
  /** HFSS's own impedances at the first frequency, as real and imaginary parts. */
  impedances?: number[];

  private section: "data" | "reference" | "noise" | "information" | "end" = "data";
  private numberCount = 0;
  private impedancesEnd = 0;

  constructor(text: string) {
    for (const { number, text: whole } of linesOf(text)) {
      const bang = whole.indexOf("!");
      if (bang === 0) this.comment(whole.slice(1, 5000).trim(), number);
      const line = { number, text: bang < 0 ? whole : whole.slice(0, bang).trim() };
      if (/^[\s,;]*$/.test(line.text)) continue;
      if (this.section === "information") {
        if (/^\[end[ _]information\]/i.test(line.text)) this.section = "data";
      } else if (line.text[0] === "[") this.keyword(line);
      else if (line.text[0] === "#") this.options(line);
      else this.data(line);
      if (this.section === "end") break;
    }
  }

  private comment(text: string, line: number): void {
    const named = /^(port|mode) ?\[(\d{1,3})\] *= *(.+)$/i.exec(text);
    if (named?.[1].toLowerCase() === "port") this.portNames.set(Number(named[2]), named[3]);
    else if (named && Number(named[2]) < LIMITS.modes) this.modeLabels[Number(named[2])] = named[3];
    const stated = /^phase convention: *(\w+)/i.exec(text)?.[1].toLowerCase();
    this.convention ??= PHASE_CONVENTIONS.find((known) => known === stated);

    const starts = !this.impedances && /^port impedance/i.test(text);
    if (!starts && !(this.impedances && line === this.impedancesEnd + 1)) return;
    const numbers = fieldsOf(text.replace(/^port impedance/i, "")).map(parseNumber);
    if (numbers.length === 0 || !numbers.every(Number.isFinite)) return;
    (this.impedances ??= []).push(...numbers);
    this.impedancesEnd = line;
  }

  private options({ text, number }: Line): void {
    const words = fieldsOf(text.slice(1, 5000).toUpperCase());
    // The specification has later option lines ignored. A title that starts with # is no option line.
    const known = words.filter((word) => OPTION_WORD.test(word) || /^\d/.test(word));
    const isTitle =
      known.length < words.length &&
      (known.length <= words.length / 2 || !words.some((word) => OPTION_WORD.test(word)));
    if (this.hasOptions || isTitle) return;
    if (this.rows.length > 0) refuse("the option line must come before the data.", number);
    this.hasOptions = true;
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      if (UNITS.includes(word)) this.unit = 1000 ** UNITS.indexOf(word);
      else if (/^[SYZ]$/.test(word)) this.parameter = word;
      else if (/^[GH]$/.test(word))
        refuse(`${word} parameters are not read. Export S, Y or Z parameters.`, number);
      else if (/^(?:MA|DB|RI)$/.test(word)) this.format = word;
      else if (/^R(?:$|=?\d)/.test(word)) {
        const values = word === "R" ? [] : [word.replace(/^R=?/, "")];
        while (/^[\d.(+-]/.test(words[i + 1] ?? "")) values.push(words[++i]);
        // scikit-rf writes a real impedance as (50+0j).
        const ohms = values.map((value) =>
          numberAt(value.replace(/^\(?(.+?)[+-]0(?:\.0)?J\)?$/, "$1"), number),
        );
        if (ohms.length > 0 && this.referenceFrom === "option line")
          [this.reference, this.referenceLine] = [ohms, number];
      } else if (!/^OHMS?$/.test(word)) {
        refuse(
          `the option line has ${quote(word)}. It takes a unit (Hz to THz), S, Y or Z, MA, DB or RI, and R.`,
          number,
        );
      }
    }
  }

  private keyword({ text, number }: Line): void {
    const close = text.indexOf("]");
    if (close < 0) refuse(`the bracket in ${quote(text)} is not closed.`, number);
    const name = text
      .slice(1, close)
      .trim()
      .toLowerCase()
      .replace(/[\s_-]+/g, " ");
    const value = text
      .slice(close + 1)
      .trim()
      .toLowerCase();
    const expect = (pattern: RegExp, what: string): string =>
      pattern.test(value)
        ? value
        : refuse(`${quote(text.slice(0, close + 1))} takes ${what}, not ${quote(value)}.`, number);
    const count = (): number => Number(expect(/^0*[1-9]\d{0,14}$/, "a whole number above zero"));
    this.section = "data";
    switch (name) {
      case "version":
        this.version = expect(/^[12](?:[.,]\d)?$/, "2.0 or 2.1").replace(",", ".");
        break;
      case "number of ports":
        checkSize((this.ports = count()), 0, number);
        break;
      case "number of frequencies":
        this.points = count();
        break;
      case "two port data order":
        this.twoPortOrder = expect(/^(?:12_21|21_12)$/, "12_21 or 21_12");
        break;
      case "matrix format":
        this.matrix = expect(/^(?:full|lower|upper)$/, "Full, Lower or Upper");
        break;
      case "mixed mode order":
        this.mixedModes = value.toUpperCase().split(/\s+/);
        break;
      case "reference":
        [this.reference, this.referenceLine, this.referenceFrom] = [[], number, "[Reference]"];
        this.section = "reference";
        this.data({ text: value, number });
        break;
      case "begin information":
        this.section = "information";
        break;
      case "noise data":
        this.section = "noise";
        break;
      case "end":
        this.section = "end";
        break;
      case "network data":
      case "number of noise frequencies":
        break;
      default:
        refuse(`the keyword ${quote(text.slice(0, close + 1))} is not one that Etalon reads.`, number);
    }
  }

  private data(line: Line): void {
    const isTitle =
      !this.hasOptions && this.rows.length === 0 && fieldsOf(line.text).map(parseNumber).some(Number.isNaN);
    if (isTitle && this.section === "data") return;
    const numbers = numbersOf(line);
    if (this.section === "noise") this.noisePoints++;
    else if (this.section === "reference") {
      checkSize(this.reference.length + numbers.length, 0, line.number);
      if (this.reference.push(...numbers) >= (this.ports ?? Infinity)) this.section = "data";
    } else {
      this.numberCount += numbers.length;
      if (this.numberCount > 3 * S_DATA_LIMITS.values)
        checkSize(0, Math.ceil(this.numberCount / 3), line.number);
      this.rows.push({ line: line.number, numbers });
    }
  }
}
