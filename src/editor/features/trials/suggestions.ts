import { canRepeat } from "../../../analyses/trials/metric-name.ts";
import { findTarget } from "../../../components/target.ts";
import { namesIn } from "../../../design/expression/parse.ts";
import { splitTarget } from "../../../design/hierarchy.ts";
import type { Design } from "../../../design/schema.ts";
import { ANY_UNIT } from "../../../design/scope.ts";
import { allCircuits } from "../../edits/references.ts";
import { tryReadTarget } from "../../sliders/model.ts";
import { unitOfParameter } from "../../../components/parameter-unit.ts";
import { editorState } from "../../state/store.ts";
import { listTargets } from "../../ui/pickers.tsx";
import { firstSpectrum } from "../metrics/model.ts";

/** The value of a target that is one number, in its own unit. */
export function valueOfTarget(design: Design, target: string): number | undefined {
  const reading = tryReadTarget(design, target);
  return "fault" in reading ? undefined : reading.value.re;
}

/** The unit in which a target's bounds and spreads are read. */
export function unitOfTarget(design: Design, target: string): string {
  try {
    const { path, unit } = findTarget(design, target);
    return (path.length === 0 && unitOfParameter(design, target)) || unit;
  } catch {
    return ANY_UNIT;
  }
}

/** A result whose variables that are plain parameters have the units that their use implies. */
export function withImpliedUnits<Result extends { variables: { target: string; unit: string }[] }>(
  design: Design,
  result: Result,
): Result {
  const variables = result.variables.map((variable) =>
    variable.unit === "" && Object.hasOwn(design.parameters, variable.target)
      ? { ...variable, unit: unitOfParameter(design, variable.target) }
      : variable,
  );
  return { ...result, variables };
}

/** What a user would vary first: the sliders, then parameters and settings that follow no parameter. */
export function likelyTargets(design: Design): string[] {
  return [...new Set([...Object.keys(design.sliders ?? {}), ...listTargets(design).slice(0, 100)])].filter(
    (target) => {
      if (valueOfTarget(design, target) === undefined) return false;
      const { value, parameter } = findTarget(design, target);
      return !followsParameters(design, value) && parameter?.kind !== "integer";
    },
  );
}

function mentions(expression: string, parameters: string[]): boolean {
  try {
    return namesIn(expression).some(({ name }) => parameters.includes(name));
  } catch {
    return false;
  }
}

export const followsParameters = ({ parameters }: Pick<Design, "parameters">, value: unknown): boolean =>
  typeof value === "string" && mentions(value, Object.keys(parameters));

/** Whether a parameter is a size in a cross-section that a part uses. */
export function shapesGuides(design: Design, target: string): boolean {
  if (!design.cross_sections || !Object.hasOwn(design.parameters, target)) return false;
  const used = allCircuits(design).flatMap(([, { instances }]) =>
    Object.values(instances).map(({ settings }) => settings?.cross_section),
  );
  return Object.entries(design.cross_sections).some(
    ([name, { shapes }]) =>
      used.includes(name) &&
      shapes.flatMap(Object.values).some((value) => typeof value === "string" && mentions(value, [target])),
  );
}

const PHASE_SETTING = /^(n_eff|n_group|length|radius|period|center_wavelength|wavelength|temperature)$/;

/** Whether a change of a percent in it could move a fringe by a whole period. */
export function setsPhase(design: Design, target: string): boolean {
  if (PHASE_SETTING.test(splitTarget(target)?.setting ?? target)) return true;
  return allCircuits(design).some(([, { instances }]) =>
    Object.values(instances).some(({ settings }) =>
      Object.entries(settings ?? {}).some(
        ([name, value]) => PHASE_SETTING.test(name) && typeof value === "string" && mentions(value, [target]),
      ),
    ),
  );
}

/** The analyses, apart from its own spectrum, whose metrics an analysis of type `owner` can use. */
export function otherSources(design: Design, owner: string, spectrum: string | undefined): string[] {
  const repeated = spectrum ?? firstSpectrum(design);
  return Object.keys(design.analyses).filter(
    (name) => name !== repeated && canRepeat(owner, design.analyses[name].type),
  );
}

export const hasSpectrum = (design: Design): boolean =>
  firstSpectrum(design) !== undefined && Object.keys(design.ports).length > 0;

/** What a new analysis is about, if not the spectrum: the one that is showing, or the first when there is no other. */
export function likelySource(design: Design, owner: string): string | undefined {
  const others = otherSources(design, owner, undefined).filter(
    (name) => !["spectrum", "fit", "monte_carlo", "optimize"].includes(design.analyses[name].type),
  );
  return (
    others.find((name) => name === editorState().analysis) ?? (hasSpectrum(design) ? undefined : others.at(0))
  );
}

/** Rounds to the third digit of `scale`. */
export const roundTo = (value: number, scale: number): number =>
  scale > 0 && value !== 0
    ? Number(value.toPrecision(Math.min(Math.max(Math.ceil(Math.log10(Math.abs(value) / scale)) + 2, 2), 15)))
    : value;
