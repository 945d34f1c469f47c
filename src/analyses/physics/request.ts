import { linspace } from "../../design/grid.ts";
import { formatNumber } from "../../design/format-number.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Design, Scalar } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { pathOf } from "../../device/geometry.ts";
import type { ModeRequest } from "../../device/physics/coupling.ts";
import { type Model, resolveModel } from "../../device/physics/model.ts";
import { MOST_VOLTS } from "../../device/physics/terminals.ts";
import { spanOf, unite } from "../../device/physics/zones.ts";
import type { Grid } from "../../device/volumes/grid.ts";
import { reportProblems } from "../context.ts";
import type { SectionResult } from "./results.ts";
import { ANALYSIS_DEFAULTS, type BiasSettings, MOST_POINTS, type ModeSettings } from "./settings.ts";

/** Reads the settings that the analyses of a cross-section share. Each method throws a `DesignError`. */
export class Request {
  readonly model: Model;
  private readonly scope: Scope;

  constructor(
    design: Design,
    private readonly settings: { cross_section?: string; export_fields?: boolean },
    private readonly analysis: string,
  ) {
    const name = settings.cross_section ?? Object.keys(design.cross_sections ?? {}).at(0);
    if (name === undefined)
      fail("unknown-section", `Analysis ${quote(analysis)} needs a cross-section, and the design has none.`, {
        analysis,
      });
    this.scope = new Scope(design.parameters);
    this.model = resolveModel(design, name);
  }

  refuse(setting: string, reason: string): never {
    return fail("analysis", `Analysis ${quote(this.analysis)}, ${setting}: ${reason}`, {
      analysis: this.analysis,
      setting,
    });
  }

  number(scalar: Scalar, unit: string, setting: string, least: number, most: number): number {
    const { analysis } = this;
    const value = this.scope.number(scalar, unit, `Analysis ${quote(analysis)}, ${setting}`, {
      analysis,
      setting,
    });
    if (value >= least && value <= most) return value;
    return this.refuse(
      setting,
      `it must be from ${formatNumber(least)} to ${`${formatNumber(most)} ${unit}`.trim()}, not ${formatNumber(value)}.`,
    );
  }

  voltage(scalar: Scalar, setting: string): number {
    return this.number(scalar, "V", setting, -MOST_VOLTS, MOST_VOLTS);
  }

  count(scalar: Scalar): number {
    const count = this.number(scalar, "", "points", 1, MOST_POINTS);
    return Number.isInteger(count) ? count : this.refuse("points", "it must be a whole number.");
  }

  biases(bias: BiasSettings): number[] {
    if (Array.isArray(bias)) return bias.map((scalar) => this.voltage(scalar, "bias"));
    const even = linspace(
      this.voltage(bias.start, "start"),
      this.voltage(bias.stop, "stop"),
      this.count(bias.points),
    );
    return Array.from(even, (value) => Number(value.toFixed(12)));
  }

  mode(mode: ModeSettings | undefined): ModeRequest | undefined {
    if (!mode) return undefined;
    const wavelength = this.number(
      mode.wavelength ?? ANALYSIS_DEFAULTS.wavelength,
      "µm",
      "wavelength",
      0.01,
      1e5,
    );
    return { wavelength, polarization: mode.polarization ?? "te" };
  }

  /** The fields that every result has. Outlines are drawn out to the windows of `grid` and of `others`. */
  describe(grid: Grid, ...others: Grid[]): Omit<SectionResult, "type" | "metrics"> {
    const { section, length, problems } = this.model;
    const view = unite([grid, ...others].map(({ window }) => window));
    const axis = grid.uniformAlong;
    return {
      crossSection: section.name,
      length,
      uniform: axis && { axis, width: spanOf(grid.window, axis) },
      outline: section.shapes.map(({ name, material, outline }) => {
        const path = pathOf(outline, view);
        const closed = [...path, path[0]];
        return { name, material: material.name, x: closed.map(({ x }) => x), y: closed.map(({ y }) => y) };
      }),
      nodes: grid.sitesAt.filter(({ length: sites }) => sites > 0).length,
      exportFields: this.settings.export_fields ?? false,
      ...reportProblems([...problems]),
    };
  }
}
