import { STRIP } from "../../components/propagation.ts";
import { C0 } from "../../design/constants.ts";
import { note, quote, warning } from "../../design/problem.ts";
import type { RawSettings, Scalar } from "../../design/schema.ts";
import { readGuideCoefficients, settingsOfGuide } from "../guide-coefficients.ts";
import type { DataFiles } from "./data-files.ts";
import { guideFile } from "./ebeam-models.ts";
import type { Kit } from "./model.ts";
import type { Report } from "./report.ts";
import { tidy } from "../../numerics/real.ts";
import { type Library, baseName } from "./source.ts";

type Indices = { n_eff: number; n_group: number; reference_frequency: number; dispersion?: string };

const USUAL_WIDTH = 0.5;
const STRIP_TM = { nEff: 1.77, nGroup: 3.73 };
const SAX_GUIDE = { nEff: 2.34, nGroup: 3.4 };

/** Gives guides their indices through design parameters, so that one change reaches them all. */
export class Guides implements Kit {
  readonly parameters: Record<string, Scalar> = {};
  /** The wavelengths that parts are made for. */
  readonly expected = new Set<number>();
  private readonly byWidth = new Map<number, RawSettings>();

  constructor(
    readonly library: Library,
    private readonly polarisation: string,
    private readonly files: DataFiles,
    private readonly report: Report,
  ) {}

  expect(wavelength: number): void {
    this.expected.add(wavelength);
  }

  guide(width = USUAL_WIDTH): RawSettings {
    if (!this.byWidth.has(width)) this.byWidth.set(width, this.define(width));
    return this.byWidth.get(width)!;
  }

  private fromFile(width: number): Indices | undefined {
    const file = this.library === "siepic" ? this.files.take(guideFile(width)) : undefined;
    if (!file) return undefined;
    const [row, name] = [readGuideCoefficients(file.bytes), quote(baseName(file.name))];
    const indices = row && settingsOfGuide(row, this.polarisation);
    this.report.add(
      indices
        ? note(
            "guide",
            `Guides ${tidy(width * 1e3)} nm wide take their ${this.polarisation} indices and dispersion from ${name}.`,
          )
        : warning(
            "bad-data",
            `${name} is not a row of 7 coefficients that starts with a wavelength in metres, so it is not used.`,
          ),
    );
    return indices;
  }

  private usual(): Indices {
    const sax = this.library === "sax" || this.library === "picbench";
    const { nEff, nGroup } = sax ? SAX_GUIDE : this.polarisation === "TM" ? STRIP_TM : STRIP;
    const origin = sax ? "SAX's defaults" : `a 500 × 220 nm silicon strip, ${this.polarisation}`;
    const message = `Guides that give no index have n_eff ${nEff} and n_group ${nGroup} at 1550 nm (${origin}). Both are design parameters.`;
    this.report.add(note("guide", message, { parameter: "n_eff" }));
    return { n_eff: nEff, n_group: nGroup, reference_frequency: C0 / 1.55 };
  }

  private define(width: number): RawSettings {
    const found = this.fromFile(width);
    if (!found && width !== USUAL_WIDTH) {
      this.report.add(
        warning(
          "guide-width",
          `Guides ${tidy(width * 1e3)} nm wide have the indices of 500 nm ones, for want of ${quote(guideFile(width))}.`,
        ),
      );
      return this.guide();
    }
    const { n_eff, n_group, reference_frequency, dispersion } = found ?? this.usual();
    const named = (name: string, value: Scalar): string => {
      const key = width === USUAL_WIDTH ? name : `${name}_${Math.round(width * 1e3)}`;
      this.parameters[key] = value;
      return key;
    };
    const settings = {
      n_eff: named("n_eff", n_eff),
      n_group: named("n_group", n_group),
      propagation_loss: "guide_loss",
      reference_frequency,
    };
    const loss = this.library === "sax" || this.library === "picbench" ? "0 dB/cm" : "3 dB/cm";
    this.parameters.guide_loss = loss;
    this.report.add(
      note("guide", `Guides that give no loss have ${loss}, the design parameter guide_loss.`, {
        parameter: "guide_loss",
      }),
    );
    return dispersion ? { ...settings, dispersion } : settings;
  }
}
