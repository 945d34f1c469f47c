import { formatNumber } from "../../design/format-number.ts";
import { type Problem, fail, quote, warning } from "../../design/problem.ts";
import type { Design, Scalar } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import type { Steps } from "../../device/steps.ts";
import type { Mode, ModeOptions } from "../../device/modes/solve.ts";
import { type Section, resolveSection } from "../../device/section.ts";
import type { Progress, RunContext } from "../types.ts";
import type { Coupling, ModeFigures } from "./modes-result.ts";
import { MODES_DEFAULTS, type ModesSettings } from "./modes-settings.ts";

/** Two modes are those of a coupler if each has this share of its guided power in either core. */
const SHARED = 0.05;

/** Runs work that can pause, so that it reports progress and can be cancelled. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  context: RunContext,
  progress: () => Progress,
): Promise<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await context.checkpoint(progress);
  }
}

/** The section that an analysis names and what it asks of the solver, with their expressions worked out. */
export function readRequest(
  design: Design,
  settings: ModesSettings,
  analysis: string,
): { section: Section; options: ModeOptions } {
  const subject = `Analysis ${quote(analysis)}`;
  const name =
    settings.cross_section ??
    Object.keys(design.cross_sections ?? {}).at(0) ??
    fail("unknown-section", `${subject} needs a cross-section, and the design has none.`, { analysis });
  const scope = new Scope(design.parameters);
  const read = (setting: string, scalar: Scalar | undefined, unit: string): number | undefined =>
    scalar === undefined
      ? undefined
      : scope.number(scalar, unit, `${subject}, ${setting}`, { analysis, setting });
  const options = {
    wavelength: read("wavelength", settings.wavelength, "µm") ?? MODES_DEFAULTS.wavelength,
    count: read("count", settings.count, ""),
    target: read("target", settings.target, ""),
    bendRadius: read("bend_radius", settings.bend_radius, "µm"),
    polarization: settings.polarization,
    symmetry: settings.symmetry,
  };
  return { section: resolveSection(design, name, scope), options };
}

export function figuresOf({ shapes }: Section, modes: readonly Mode[]): ModeFigures[] {
  const counts = { te: 0, tm: 0 };
  return modes.map(({ nEff, polarization, shapePower, ...mode }) => ({
    name: `${polarization.toUpperCase()}${counts[polarization]++}`,
    polarization,
    radiates: mode.radiates,
    nEff: nEff.re,
    kEff: nEff.im,
    loss: mode.loss,
    nGroup: mode.nGroup,
    dispersion: mode.dispersion,
    thermoOptic: mode.thermoOptic,
    teFraction: mode.teFraction,
    confinement: mode.confinement,
    area: mode.area,
    meshError: mode.meshError,
    shapePower: Object.fromEntries(shapes.map(({ name }, i) => [name, shapePower[i]])),
  }));
}

export function couplingsOf(modes: readonly Mode[]): Coupling[] {
  const { cores, wavelength } = modes[0].field.domain.optics;
  const fillsBoth = ({ shapePower, confinement }: Mode): boolean =>
    cores.every(
      (core) => core.reduce((sum, region) => sum + shapePower[region - 1], 0) > SHARED * confinement,
    );
  return (["te", "tm"] as const).flatMap((polarization) => {
    const [even, odd] = [...modes.keys()].filter((i) => modes[i].polarization === polarization);
    if (cores.length !== 2 || odd === undefined || ![modes[even], modes[odd]].every(fillsBoth)) return [];
    const length = wavelength / (2 * (modes[even].nEff.re - modes[odd].nEff.re));
    return Number.isFinite(length) ? [{ polarization, even, odd, length }] : [];
  });
}

/** Rounding limits the difference in n_eff between the two modes of a mirrored mesh to about this. */
const LEAST_SPLITTING = 1e-10;

export function doubtsOfCouplings(modes: readonly Mode[], couplings: readonly Coupling[]): Problem[] {
  return couplings.flatMap(({ polarization, even, odd }) => {
    const [first, second] = [modes[even], modes[odd]];
    const { section, wavelength } = first.field.domain.optics;
    // Without a mirror between them, the cores' meshes differ, and that alone splits their modes.
    const least = first.field.walls === second.field.walls ? first.meshError : LEAST_SPLITTING;
    if (first.nEff.re - second.nEff.re > least) return [];
    const message = `Cross-section ${quote(section.name)}: its ${polarization.toUpperCase()} modes are too close to tell apart, so the coupling length is known only to be above ${formatNumber(wavelength / (2 * least), 1)} µm.`;
    return warning("weak-coupling", message, { crossSection: section.name });
  });
}
