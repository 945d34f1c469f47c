import { LAYOUT_LIMITS } from "../../design/layout-schema.ts";
import { formatCount } from "../../design/limits.ts";
import { quote } from "../../design/problem.ts";
import { CellBuilder, type LayerDraft } from "../../layout/builder.ts";
import { damaged, stepsPerMicron } from "../../layout/bytes.ts";
import type { Cell, LayerKey, Library } from "../../layout/model.ts";
import { tidy } from "../../numerics/real.ts";
import { kfactoryPorts, notedPorts, pinsOf } from "./port-marks.ts";

/** KLayout's bookkeeping, which refers to real cells but is none itself. */
export const CONTEXT_CELL = "$$$CONTEXT_INFO$$$";

/** A text takes about as much memory as this many corners, and counts as them. */
export const CORNERS_OF_A_TEXT = 10;

const WORDS = {
  cells: "cells",
  points: "corners",
  references: "references",
  layers: "layers",
  usedLayers: "layers over all its cells",
};
/** In µm. Only magnifications that multiply up reach it. */
const FARTHEST = 1e12;

/** A library as a reader gathers it. Cells may be used before they are defined. */
export class Draft {
  name = "LIB";
  databaseUnit = 0.001;
  /** Steps of the grid in one µm. */
  steps = 1000;
  hasContext = false;
  /** What KLayout noted of each cell, and under "" of the whole library. */
  readonly context = new Map<string, string[]>();
  /** The texts of each cell's properties. */
  readonly notes = new Map<CellBuilder, string[]>();
  /** What was passed over or read in one of several ways, and how often. */
  readonly doubts = new Map<string, number>();
  readonly internal = new Set<CellBuilder>();
  readonly spent = { cells: 0, points: 0, references: 0, layers: 0, usedLayers: 0 };
  private readonly builders: CellBuilder[] = [];
  private readonly layers = new Set<LayerKey>();
  private readonly stubs = new Map<string, Cell>();

  setUnit(databaseUnit: number): void {
    if (!(databaseUnit >= 1e-9 && databaseUnit <= 1e6)) damaged("its database unit is out of range.");
    this.databaseUnit = tidy(databaseUnit);
    this.steps = stepsPerMicron(this.databaseUnit);
  }

  spend(what: keyof typeof WORDS, count: number): void {
    if ((this.spent[what] += count) <= LAYOUT_LIMITS[what]) return;
    damaged(
      `it holds more than ${formatCount(LAYOUT_LIMITS[what])} ${WORDS[what]}, which is the limit.`,
      "too-large",
    );
  }

  doubt(message: string): void {
    this.doubts.set(message, (this.doubts.get(message) ?? 0) + 1);
  }

  note<Key>(lists: Map<Key, string[]>, key: Key, text: string): void {
    if (!lists.get(key)?.push(text)) lists.set(key, [text]);
  }

  /** A layer of a cell, counted against the limits. */
  layer(builder: CellBuilder, key: LayerKey): LayerDraft {
    if (!builder.has(key)) {
      this.spend("usedLayers", 1);
      if (!this.layers.has(key)) this.spend("layers", 1);
      this.layers.add(key);
    }
    return builder.on(key);
  }

  define(name: string): CellBuilder {
    this.spend("cells", 1);
    return this.builders[this.builders.push(new CellBuilder(name)) - 1];
  }

  /** Stands for a cell in references until the library is finished. */
  stub(name: string): Cell {
    let stub = this.stubs.get(name);
    if (!stub) this.stubs.set(name, (stub = { name, layers: new Map(), references: [], ports: [] }));
    return stub;
  }

  private build(builder: CellBuilder, kfactory: ReturnType<typeof kfactoryPorts>): Cell {
    const cell = builder.build();
    if (cell.box && !Object.values(cell.box).every((edge) => Math.abs(edge) < FARTHEST)) {
      damaged(`cell ${quote(cell.name)} is impossibly large.`, "too-large");
    }
    const sources = [
      pinsOf(cell),
      notedPorts(this.notes.get(builder)),
      kfactory(this.context.get(cell.name)),
    ];
    cell.ports = sources.find(({ length }) => length > 0) ?? [];
    if (this.internal.has(builder)) cell.internal = true;
    return cell;
  }

  /** Joins references to their cells. Refuses those that lead nowhere, in a circle or too deep. */
  finish(): Library {
    const byName = new Map<string, CellBuilder>();
    for (const builder of this.builders) {
      if (byName.has(builder.name)) damaged(`cell ${quote(builder.name)} is defined twice.`);
      byName.set(builder.name, builder);
    }
    const kfactory = kfactoryPorts(this.context.get(""), this.steps);
    const [cells, depths] = [new Map<string, Cell>(), new Map<Cell, number>()];
    const pending: string[] = [];
    const tooDeep = (): never =>
      damaged(
        `its cells are nested more than ${LAYOUT_LIMITS.hierarchyDepth} deep, which is the limit.`,
        "too-deep",
      );
    const link = (name: string): Cell => {
      const builder =
        byName.get(name) ??
        damaged(
          `cell ${quote(pending.at(-1)!)} refers to ${quote(name)}, which is not in the file.`,
          "missing-cell",
        );
      if (pending.includes(name)) {
        const cycle = [...pending.slice(pending.indexOf(name)), name].map(quote).join(" → ");
        damaged(`its references form a cycle, so a cell contains itself: ${cycle}.`, "cyclic-cell");
      }
      if (pending.push(name) > LAYOUT_LIMITS.hierarchyDepth + 1) tooDeep();
      let depth = 0;
      for (const reference of builder.references) {
        reference.cell = cells.get(reference.cell.name) ?? link(reference.cell.name);
        depth = Math.max(depth, (depths.get(reference.cell) ?? 0) + 1);
      }
      if (depth > LAYOUT_LIMITS.hierarchyDepth) tooDeep();
      pending.pop();
      const cell = this.build(builder, kfactory);
      cells.set(name, cell);
      depths.set(cell, depth);
      return cell;
    };
    for (const name of byName.keys()) if (!cells.has(name)) link(name);
    return { name: this.name, databaseUnit: this.databaseUnit, cells };
  }
}

export function checkPlacement(rotation: number, magnification: number): void {
  if (!(magnification >= 1e-9 && magnification <= 1e9)) damaged("a magnification is out of range.");
  if (!(Math.abs(rotation) <= 1e9)) damaged("an angle is out of range.");
}
