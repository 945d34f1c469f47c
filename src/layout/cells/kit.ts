import {
  type CellSettings,
  LAYOUT_LIMITS,
  S_BEND_SHAPES,
  type SBendShape,
} from "../../design/layout-schema.ts";
import { own } from "../../design/names.ts";
import { quote } from "../../design/problem.ts";
import type { Scalar } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import { CellBuilder } from "../builder.ts";
import { type Figures, SMALLEST } from "../figures.ts";
import { drawGuide, guidePorts } from "../guide.ts";
import type { LayerKey } from "../model.ts";
import { Path, type PathEnd } from "../path.ts";
import { type PortSpec, type Technology, findLayer, findPortSpec } from "../technology.ts";

export interface CellParameter {
  name: string;
  kind: "number" | "count" | "list" | "choice" | "port_spec" | "layer";
  unit: string;
  /** Where there is none, `help` says what is used. */
  default?: number | string | number[];
  min?: number;
  max?: number;
  choices?: readonly string[];
  /** It does nothing once all of these are given. */
  replacedBy?: readonly string[];
  help: string;
}

export interface ParametricCell {
  name: string;
  help: string;
  parameters: CellParameter[];
  draw(kit: Kit): void;
}

/** A guide that joins two of a cell's ports. */
export interface CellGuide {
  from: string;
  to: string;
  path: Path;
}

export const length = (
  name: string,
  value: number | undefined,
  help: string,
  min = SMALLEST,
): CellParameter => ({
  name,
  kind: "number",
  unit: "µm",
  default: value,
  min,
  help,
});

export const count = (name: string, value: number, max: number, help: string): CellParameter => ({
  name,
  kind: "count",
  unit: "",
  default: value,
  min: 1,
  max,
  help,
});

export const ANY_LENGTH = -LAYOUT_LIMITS.coordinate;

export const bendShape = (value: SBendShape): CellParameter => ({
  name: "shape",
  kind: "choice",
  unit: "",
  default: value,
  choices: S_BEND_SHAPES,
  help: "A raised cosine, two circular arcs, or a sine whose ends have no curvature",
});

export const GUIDE_PARAMETERS: CellParameter[] = [
  {
    name: "port_spec",
    kind: "port_spec",
    unit: "",
    help: "The kind of guide; by default the technology's first",
  },
  length("width", undefined, "Of the core; by default the port spec's"),
];

/** What a parametric cell draws with: its settings, checked against its table, and the cell so far. */
export class Kit {
  readonly builder: CellBuilder;
  readonly guides: CellGuide[] = [];
  readonly spec: PortSpec;
  readonly width: number;

  constructor(
    private readonly definition: ParametricCell,
    private readonly settings: CellSettings,
    readonly technology: Technology,
    readonly figures: Figures,
  ) {
    const names = definition.parameters.map(({ name }) => name);
    for (const name of Object.keys(settings)) {
      if (names.includes(name)) continue;
      const reason = `${definition.name} has no setting ${quote(name)}.${suggest(name, names)}`;
      figures.fail(reason, name, "unknown-setting");
    }
    this.builder = new CellBuilder(definition.name);
    const spec = this.has("port_spec") ? String(this.single("port_spec")) : undefined;
    this.spec = findPortSpec(technology, spec, figures.subject);
    this.width = this.number("width", this.spec.profiles[0].width);
  }

  has(name: string): boolean {
    return own(this.settings, name) !== undefined;
  }

  private parameter(name: string): CellParameter {
    return this.definition.parameters.find((parameter) => parameter.name === name)!;
  }

  private single(name: string, fallback?: number): Scalar {
    const value = own(this.settings, name) ?? this.parameter(name).default ?? fallback!;
    return Array.isArray(value) ? this.figures.fail(`${name} takes one value, not a list.`, name) : value;
  }

  private evaluate(scalar: Scalar, { name, kind, unit, min, max }: CellParameter, field = name): number {
    if (kind === "count") return this.figures.count(scalar, field, min!, max!);
    return this.figures.number(scalar, unit, field, min, max ?? LAYOUT_LIMITS.coordinate);
  }

  number(name: string, fallback?: number): number {
    return this.evaluate(this.single(name, fallback), this.parameter(name));
  }

  list(name: string): number[] | undefined {
    const parameter = this.parameter(name);
    const value = own(this.settings, name) ?? parameter.default;
    if (value === undefined) return undefined;
    if (!Array.isArray(value)) return this.figures.fail(`${name} takes a list.`, name);
    return value.map((scalar, i) => this.evaluate(scalar, parameter, `entry ${i + 1} of ${name}`));
  }

  shape(): SBendShape {
    const value = String(this.single("shape"));
    const shape = S_BEND_SHAPES.find((choice) => choice === value);
    return (
      shape ??
      this.figures.fail(`there is no shape ${quote(value)}.${suggest(value, S_BEND_SHAPES)}`, "shape")
    );
  }

  /** Undefined for "none". */
  layer(name: string): LayerKey | undefined {
    const value = String(this.single(name));
    return value === "none"
      ? undefined
      : findLayer(this.technology, value, `${this.figures.subject}, ${name}`);
  }

  /** A radius that leaves the inner edge of the core a curve. */
  radius(): number {
    const radius = this.number("radius", this.spec.radius);
    return radius > this.width / 2
      ? radius
      : this.figures.fail("radius must be more than half the width.", "radius");
  }

  path(start: Partial<PathEnd> = {}): Path {
    return new Path({ width: this.width, ...start });
  }

  /** Draws a guide, with a port at each end that is named. */
  guide(path: Path, from?: string, to?: string): void {
    drawGuide(this.builder, path, this.spec);
    for (const port of guidePorts(path, this.spec, [from ?? "", to ?? ""]))
      if (port.name) this.builder.port(port);
    if (from && to) this.guides.push({ from, to, path });
  }
}
