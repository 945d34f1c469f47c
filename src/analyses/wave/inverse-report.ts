import { formatNumber } from "../../design/format-number.ts";
import type { Table } from "../types.ts";
import type { InverseResult, InverseVariable } from "./result.ts";
import { wave2d } from "./wave-2d.ts";

export function inverseJson({
  variables,
  state,
  before,
  after,
  ended,
}: InverseResult): Record<string, unknown> {
  const each = (field: keyof InverseVariable): Record<string, unknown> | undefined =>
    variables[0][field] === undefined
      ? undefined
      : Object.fromEntries(variables.map((variable) => [variable.parameter, variable[field]]));
  return {
    parameters: each("best"),
    gradient: each("gradient"),
    finite_difference: each("difference"),
    history: state.history.map(({ objective }) => objective),
    ended,
    before: wave2d.toJson(before),
    after: after && wave2d.toJson(after),
    state,
  };
}

export function inverseSummary({ variables }: InverseResult): Table[] {
  const isChecked = variables[0].difference !== undefined;
  const rows = variables.map(({ parameter, start, best, gradient, difference }) => [
    parameter,
    ...[start, best, ...(isChecked ? [gradient!, difference!] : [])].map((value) => formatNumber(value, 5)),
  ]);
  return [
    { columns: ["parameter", "start", "best", ...(isChecked ? ["adjoint", "finite difference"] : [])], rows },
  ];
}
