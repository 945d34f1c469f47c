/** Figures of a parametric cell that can be turned into parameters of the design, for an optimiser to move. */
import { INVERSE_LIMITS } from "../../../analyses/wave/inverse-settings.ts";
import type { CellSettings } from "../../../design/layout-schema.ts";
import { own } from "../../../design/names.ts";
import { fail } from "../../../design/problem.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import { PARAMETRIC_CELLS } from "../../../layout/cells/index.ts";
import { freeKey } from "../../edits/records.ts";
import type { Variable } from "./model.ts";

export interface Freedom {
  title: string;
  /** Changes a draft so that the cell keeps its shape, and gives the new variables. */
  free: (design: Design) => Variable[];
}

const tidy = (value: number): number => Number(value.toPrecision(10));

/** It may shrink to half or grow to double. */
function addVariable(design: Design, wanted: string, value: number, most = Infinity): Variable {
  const parameter = freeKey(wanted, design.parameters);
  design.parameters[parameter] = tidy(value);
  const [min, max] = [value / 2, Math.min(2 * value, most)].map(tidy).sort((a, b) => a - b);
  return value === 0 ? { parameter } : { parameter, min, max };
}

export function freedomsOf(design: Design, cell: string | undefined): Freedom[] {
  const definition = own(design.layout_cells, cell ?? "");
  const kind = definition?.type === "parametric" ? PARAMETRIC_CELLS.get(definition.cell) : undefined;
  if (definition?.type !== "parametric" || !kind) return [];
  const scope = new Scope(design.parameters);
  const parameterOf = (name: string): (typeof kind.parameters)[number] =>
    kind.parameters.find((parameter) => parameter.name === name)!;
  const given = (name: string): Scalar | Scalar[] | undefined =>
    own(definition.settings, name) ?? parameterOf(name).default;
  const read = (name: string): number[] =>
    [given(name) ?? []].flat().map((scalar) => scope.number(scalar, parameterOf(name).unit, name));
  const isFree = (name: string): boolean =>
    [given(name) ?? []]
      .flat()
      .some((one) => typeof one === "string" && Object.hasOwn(design.parameters, one));
  const settingsIn = (draft: Design): CellSettings =>
    ((draft.layout_cells![cell!] as typeof definition).settings ??= {});

  /** The first `kept` entries stay as they are. */
  function freeList(draft: Design, name: string, stem: string, values: number[], kept = 0): Variable[] {
    if (values.length > INVERSE_LIMITS.variables / 2)
      fail("too-large", `That would make more than ${INVERSE_LIMITS.variables} variables.`);
    const variables = values
      .slice(kept)
      .map((value, i) => addVariable(draft, `${stem}${kept + i + 1}`, value));
    settingsIn(draft)[name] = [...values.slice(0, kept), ...variables.map(({ parameter }) => parameter)];
    return variables;
  }

  function freeTeeth(draft: Design): Variable[] {
    const [[period], [fill], gaps, teeth] = ["period", "fill_factor", "gaps", "tooth_widths"].map(read);
    const length = gaps.length || teeth.length || read("teeth")[0];
    const filled = (list: number[], usual: number): number[] =>
      Array.from({ length }, (_, i) => list.at(i) ?? usual);
    const variables = [
      ...freeList(draft, "gaps", "gap", filled(gaps, (1 - fill) * period)),
      ...freeList(draft, "tooth_widths", "tooth", filled(teeth, fill * period)),
    ];
    for (const unused of ["period", "fill_factor"]) delete settingsIn(draft)[unused];
    return variables;
  }

  const lists: Freedom[] = [];
  if (kind.name === "grating" && !isFree("gaps") && !isFree("tooth_widths"))
    lists.push({ title: "Every gap and tooth", free: freeTeeth });
  // The first width is the port's.
  if (kind.name === "y_splitter" && !isFree("widths"))
    lists.push({
      title: "Every width of the body",
      free: (draft) => freeList(draft, "widths", "width", read("widths"), 1),
    });
  const isOverridden = (name: string): boolean =>
    kind.name === "grating" && /period|fill_factor/.test(name) && given("gaps") !== undefined;
  const numbers = kind.parameters.filter(
    ({ name, kind: sort }) =>
      sort === "number" && given(name) !== undefined && !isFree(name) && !isOverridden(name),
  );
  return [
    ...lists,
    ...numbers.map(({ name, max }) => ({
      title: `The cell's ${name}`,
      free(draft: Design) {
        const variable = addVariable(draft, name, read(name)[0], max);
        settingsIn(draft)[name] = variable.parameter;
        return [variable];
      },
    })),
  ];
}
