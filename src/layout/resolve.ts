import { type CellSettings, LAYOUT_LIMITS, type LayoutCell } from "../design/layout-schema.ts";
import { formatCount } from "../design/limits.ts";
import { own } from "../design/names.ts";
import { fail, quote } from "../design/problem.ts";
import type { Design, Scalar } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import { suggest } from "../design/suggest.ts";
import { PARAMETRIC_CELLS, drawParametric } from "./cells/index.ts";
import { drawCell } from "./drawn.ts";
import { Figures } from "./figures.ts";
import { libraryOf } from "./hierarchy.ts";
import { importCell } from "./imported.ts";
import type { Cell, Library } from "./model.ts";
import { cornerCount } from "./polygons.ts";
import { loadLibrary } from "./stored.ts";
import { type Technology, resolveExtrusions, resolveTechnology, valuesOf } from "./technology.ts";

export type LayoutDesign = Pick<Design, "parameters" | "technology" | "layout_cells" | "layout_files">;

/** A cell, and the technology that gives it height and materials. */
export interface Layout {
  cell: Cell;
  technology: Technology;
}

/** Drawing is slower than reading, so a design may draw less than a file may hold. */
const MOST_DRAWN = { cells: 20_000, corners: 5_000_000 };

/** Draws a design's cells. Each is drawn once for each set of settings. */
export class CellResolver {
  readonly technology: Technology;
  private readonly drawn = new Map<string, Cell>();
  private readonly pending: string[] = [];
  private corners = 0;

  constructor(
    private readonly design: LayoutDesign,
    private readonly scope = new Scope(design.parameters),
  ) {
    this.technology = resolveTechnology(design, scope);
  }

  /** A cell of the design, or else a parametric one. Errors start with `subject`. */
  cell(name: string, settings: CellSettings = {}, subject = "The layout", scope = this.scope): Cell {
    return this.place(name, settings, new Figures(scope, subject));
  }

  /** The technology, with the cell's own background and extrusions if it has any. */
  technologyOf(name: string): Technology {
    const { background = this.technology.background, extrusions } = own(this.design.layout_cells, name) ?? {};
    const figures = new Figures(this.scope, `Cell ${quote(name)}`);
    const stack = extrusions && resolveExtrusions(extrusions, this.technology, figures);
    return { ...this.technology, background, extrusions: stack ?? this.technology.extrusions };
  }

  /** Settings that come to the same values share a cell, however they are written. */
  private keyOf(name: string, settings: CellSettings, { scope }: Figures): string {
    const valueOf = (scalar: Scalar): unknown => {
      try {
        const { quantity, dimensions } = scope.value(scalar);
        return [quantity, dimensions];
      } catch {
        return scalar;
      }
    };
    const words = PARAMETRIC_CELLS.get(name)?.parameters.filter(({ kind }) =>
      /choice|port_spec|layer/.test(kind),
    );
    const entries = Object.entries(settings).map(([key, value]) =>
      words?.some((word) => word.name === key)
        ? [key, value]
        : [key, Array.isArray(value), [value].flat().map(valueOf)],
    );
    return JSON.stringify([name, entries]);
  }

  private place(name: string, settings: CellSettings, figures: Figures): Cell {
    const key = this.keyOf(name, settings, figures);
    const known = this.drawn.get(key);
    if (known) return known;
    if (this.drawn.size >= MOST_DRAWN.cells) {
      figures.fail(
        `that makes more than ${formatCount(MOST_DRAWN.cells)} different cells.`,
        undefined,
        "too-large",
      );
    }
    const definition = own(this.design.layout_cells, name);
    if (!definition && !PARAMETRIC_CELLS.has(name)) {
      const hint = suggest(name, [
        ...Object.keys(this.design.layout_cells ?? {}),
        ...PARAMETRIC_CELLS.keys(),
      ]);
      figures.fail(`there is no cell ${quote(name)}.${hint}`, undefined, "unknown-cell");
    }
    const cell = definition
      ? this.named(name, definition, settings, figures)
      : this.parametric(name, settings, figures);
    this.drawn.set(key, cell);
    return cell;
  }

  private spend(corners: number, figures: Figures): void {
    this.corners += corners;
    if (this.corners <= MOST_DRAWN.corners) return;
    figures.fail(
      `that draws more than ${formatCount(MOST_DRAWN.corners)} corners in all.`,
      undefined,
      "too-large",
    );
  }

  private parametric(name: string, settings: CellSettings, figures: Figures): Cell {
    const { cell } = drawParametric(name, settings, this.technology, figures.scope, figures.subject);
    for (const { polygons } of cell.layers.values()) this.spend(cornerCount(polygons), figures);
    return cell;
  }

  private named(name: string, definition: LayoutCell, settings: CellSettings, caller: Figures): Cell {
    const subject = `Cell ${quote(name)}`;
    const figures = new Figures(this.scope, subject);
    const parameters = (definition.type === "drawn" && definition.parameters) || {};
    const passed: Record<string, Scalar> = {};
    for (const [key, value] of Object.entries(settings)) {
      if (!Object.hasOwn(parameters, key)) {
        const hint = suggest(key, Object.keys(parameters));
        caller.fail(`cell ${quote(name)} has no parameter ${quote(key)}.${hint}`, key, "unknown-setting");
      }
      passed[key] = Array.isArray(value) ? caller.fail(`${key} takes one value, not a list.`, key) : value;
    }
    if (definition.type === "parametric") {
      return { ...this.parametric(definition.cell, definition.settings ?? {}, figures), name };
    }
    if (definition.type === "imported") {
      const hint = suggest(definition.file, Object.keys(this.design.layout_files ?? {}));
      const file =
        own(this.design.layout_files, definition.file) ??
        figures.fail(`the design has no layout file ${quote(definition.file)}.${hint}`, "file");
      return { ...importCell(definition, file, this.technologyOf(name), figures), name };
    }
    if (this.pending.includes(name)) {
      const cycle = [...this.pending.slice(this.pending.indexOf(name)), name].join(" → ");
      fail("cyclic-cell", `${subject} contains itself: ${cycle}.`);
    }
    if (this.pending.length >= LAYOUT_LIMITS.hierarchyDepth) {
      fail(
        "too-deep",
        `${subject} lies more than ${LAYOUT_LIMITS.hierarchyDepth} cells deep, which is the limit.`,
      );
    }
    const scope = new Scope(parameters, this.scope, valuesOf(passed, caller));
    const around = {
      technology: this.technology,
      place: this.place.bind(this),
      spend: this.spend.bind(this),
    };
    this.pending.push(name);
    try {
      return drawCell(name, definition, around, new Figures(scope, subject));
    } finally {
      this.pending.pop();
    }
  }
}

/** Throws a `DesignError` that names the cell and the figure at fault. */
export function resolveLayout(design: LayoutDesign, name: string, scope?: Scope): Layout {
  const resolver = new CellResolver(design, scope);
  return { cell: resolver.cell(name), technology: resolver.technologyOf(name) };
}

/** The cells named, by default all, ready to be written. The grid is fine enough for the files that they use. */
export function designLibrary(design: LayoutDesign, names = Object.keys(design.layout_cells ?? {})): Library {
  const resolver = new CellResolver(design);
  const cells = names.map((name) => resolver.cell(name));
  const units = Object.values(design.layout_files ?? {}).map((file) => loadLibrary(file).databaseUnit);
  return libraryOf(cells, Math.min(resolver.technology.databaseUnit, ...units));
}
