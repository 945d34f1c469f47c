import type { CellSettings } from "../../design/layout-schema.ts";
import { quote } from "../../design/problem.ts";
import type { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { Figures } from "../figures.ts";
import { type Cell, byName } from "../model.ts";
import type { Technology } from "../technology.ts";
import { grating, mmi, ySplitter } from "./devices.ts";
import { bend, coupler, ring, sBend, straight, taper } from "./guides.ts";
import { type CellGuide, Kit, type ParametricCell } from "./kit.ts";

export type { CellGuide, CellParameter, ParametricCell } from "./kit.ts";

export const PARAMETRIC_CELLS: ReadonlyMap<string, ParametricCell> = new Map(
  [straight, bend, taper, sBend, ring, coupler, mmi, grating, ySplitter].map((cell) => [cell.name, cell]),
);

/** Throws a `DesignError` that starts with `subject`. */
export function drawParametric(
  name: string,
  settings: CellSettings,
  technology: Technology,
  scope: Scope,
  subject: string,
): { cell: Cell; guides: CellGuide[] } {
  const figures = new Figures(scope, subject);
  const definition =
    PARAMETRIC_CELLS.get(name) ??
    figures.fail(
      `there is no parametric cell ${quote(name)}.${suggest(name, [...PARAMETRIC_CELLS.keys()])}`,
      undefined,
      "unknown-cell",
    );
  const kit = new Kit(definition, settings, technology, figures);
  definition.draw(kit);
  kit.builder.ports.sort(byName);
  return { cell: kit.builder.build(), guides: kit.guides };
}
