import { fail, note, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { proposeFit } from "./propose.ts";
import type { FitSettings } from "./settings.ts";
import { type Setup, setUp } from "./setup.ts";

export interface Plan extends Setup {
  vary: NonNullable<FitSettings["vary"]>;
  envelope: NonNullable<FitSettings["envelope"]>;
  degree: number;
}

/** A window of more µm than this takes in the gratings' tails, which a quartic cannot follow. */
const WITH_TAILS = 0.07;

/** A fit's settings, with what they leave open proposed from the design and the measurement. */
export function planFit(design: Design, settings: FitSettings, analysis: string): Plan {
  const setup = setUp(design, settings, analysis);
  const { wavelength } = setup;
  const degree =
    settings.envelope_degree ?? (wavelength[wavelength.length - 1] - wavelength[0] > WITH_TAILS ? 6 : 4);
  if (settings.vary)
    return { ...setup, degree, vary: settings.vary, envelope: settings.envelope ?? "common_peak" };
  const { targets, envelope = "common_peak" } = proposeFit(design, setup);
  if (targets.length === 0) {
    fail("variable", `Analysis ${quote(analysis)}: name the parameters or settings to vary.`, {
      analysis,
      setting: "vary",
    });
  }
  setup.problems.push(
    note("proposed-fit", `Nothing was named to vary, so these were: ${targets.join(", ")}.`, { analysis }),
  );
  return {
    ...setup,
    degree,
    vary: Object.fromEntries(targets.map((target) => [target, {}])),
    envelope: settings.envelope ?? envelope,
  };
}
