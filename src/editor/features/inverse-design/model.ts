import type { InverseSettings } from "../../../analyses/wave/inverse-settings.ts";
import { namesIn } from "../../../design/expression/parse.ts";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import type { Renaming } from "../../extensions.ts";
import { editorState } from "../../state/store.ts";
import { renameScalars } from "../trials/renames.ts";
import { cellOf, solveNamed } from "../wave/model.ts";

export type Variable = InverseSettings["variables"][number];
export type Term = InverseSettings["terms"][number];

export const planeSolvesOf = ({ analyses }: Pick<Design, "analyses">): string[] =>
  Object.keys(analyses).filter((name) => analyses[name].type === "wave_2d");

export const solveOf = (
  design: Pick<Design, "analyses">,
  { solve }: Pick<InverseSettings, "solve">,
): string => solve ?? planeSolvesOf(design).at(0) ?? "";

/** Fields of a cell that hold names, or that are about its films and not its mask. */
const NOT_SHAPE = /^(type|cell|name|layer|description|background|extrusions|ports|port_spec|file|text)$/;

function namesWithin(value: unknown): string[] {
  if (typeof value === "object" && value !== null)
    return Object.entries(value).flatMap(([field, inner]) =>
      NOT_SHAPE.test(field) ? [] : namesWithin(inner),
    );
  try {
    return typeof value === "string" ? namesIn(value).map(({ name }) => name) : [];
  } catch {
    return [];
  }
}

/** The design's parameters that shape a cell's mask, through its references and other parameters too. */
export function shapingParameters(design: Design, cell: string | undefined): string[] {
  const [cells, names] = [new Set([cell ?? ""]), new Set<string>()];
  for (const one of cells) {
    const definition = own(design.layout_cells, one);
    const hidden = definition?.type === "drawn" ? definition.parameters : undefined;
    for (const name of namesWithin(definition)) if (own(hidden, name) === undefined) names.add(name);
    if (definition?.type === "drawn")
      for (const placed of definition.references ?? []) cells.add(placed.cell);
  }
  const isFree = (name: string): boolean => {
    const inner = namesWithin(own(design.parameters, name)).filter((one) =>
      Object.hasOwn(design.parameters, one),
    );
    for (const one of inner) names.add(one);
    return Object.hasOwn(design.parameters, name) && inner.length === 0;
  };
  const free: string[] = [];
  for (const name of names) if (isFree(name)) free.push(name);
  return free;
}

/** Within its slider's range, if it has one. */
export function variableFor({ sliders }: Design, parameter: string): Variable {
  const slider = own(sliders, parameter);
  return slider && slider.unit === undefined
    ? { parameter, min: slider.min, max: slider.max }
    : { parameter };
}

/** About the solve whose tab is open, or the first. */
export function createInverse(design: Design): InverseSettings {
  const solves = planeSolvesOf(design);
  const solve = solves.find((name) => name === editorState().analysis) ?? solves.at(0);
  const settings = solveNamed(design, solve ?? "");
  const beam = Object.entries(settings?.ports ?? {}).find(([, { type }]) => type === "beam")?.[0];
  const element = Object.values(settings?.metrics ?? {}).at(0)?.element ?? (beam ? `${beam}->P0` : "P0->P1");
  const parameters = settings ? shapingParameters(design, cellOf(design, settings)) : [];
  return {
    type: "inverse_design",
    ...(solve !== undefined && { solve }),
    variables: parameters.map((parameter) => variableFor(design, parameter)),
    terms: [{ element }],
  };
}

/** Its elements are between a cell's ports, so they do not follow the circuit's. */
export function renameInInverse(settings: InverseSettings, renaming: Renaming): void {
  if (settings.solve !== undefined) settings.solve = renaming.analysis(settings.solve);
  renameScalars(settings, ["tau", "steps", "rate", "min_line", "min_gap"], renaming);
  if (settings.wavelengths) settings.wavelengths = settings.wavelengths.map(renaming.scalar);
  for (const term of settings.terms) renameScalars(term, ["weight", "target"], renaming);
  for (const variable of settings.variables) {
    variable.parameter = renaming.target(variable.parameter);
    renameScalars(variable, ["min", "max"], renaming);
  }
}
