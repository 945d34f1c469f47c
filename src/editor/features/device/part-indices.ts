import { readModeNames } from "../../../components/cross-section.ts";
import { componentOf } from "../../../components/lookup.ts";
import { applyCrossSection } from "../../../components/section-settings.ts";
import { InstanceSettings, findParameter } from "../../../components/settings.ts";
import { C0 } from "../../../design/constants.ts";
import { type Problem, throwIfErrors } from "../../../design/problem.ts";
import type { Design, RawSettings, Scalar } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import { scopeAt } from "../../state/scope.ts";

export interface PartRequest {
  design: Design;
  /** The instances that hold the part, from the top circuit down. */
  trail: string[];
  component: string;
  settings: RawSettings;
  /** For a part with no reference frequency of its own. */
  wavelength: Scalar;
}

export interface PartIndices {
  /** In µm. */
  wavelength: number;
  /** The loss is in dB/µm, and the coupling length in µm. */
  modes: { name: string; nEff: number; nGroup: number; loss: number; couplingLength?: number }[];
}

const DB_PER_NEPER = 20 / Math.LN10;
const HALF_BAND = 1e-4;

/** What a part's model is given by its cross-section, at its reference frequency. */
export function indicesOfPart({ design, trail, wavelength, ...instance }: PartRequest): PartIndices {
  const component = componentOf(design, { ...design, instances: { part: instance } }, "part");
  const [path, problems] = [["part"], [] as Problem[]];
  const centre = C0 / new Scope(design.parameters).number(wavelength, "µm", "The wavelength");
  const settings = new InstanceSettings(
    component,
    instance.settings,
    scopeAt(design, trail),
    path,
    centre,
    problems,
  );
  throwIfErrors(problems);
  const frequency = (settings.frequency = settings.referenceFrequency);
  const band = { low: frequency * (1 - HALF_BAND), high: frequency * (1 + HALF_BAND) };
  applyCrossSection({ design, component, path }, settings, band, problems);
  const modes = readModeNames(settings.text("section_modes")).map(({ polarization, rank }, mode) => {
    settings.mode = mode;
    const { re, im } = settings.complex("n_eff");
    return {
      name: `${polarization.toUpperCase()}${rank}`,
      nEff: re,
      nGroup: settings.real("n_group"),
      loss: (DB_PER_NEPER * 2 * Math.PI * frequency * im) / C0,
      couplingLength: findParameter(component, "coupling_length") && settings.real("coupling_length"),
    };
  });
  return { wavelength: C0 / frequency, modes };
}
