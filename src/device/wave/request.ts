import { C0 } from "../../design/constants.ts";
import { type Grid, makeGrid } from "../../design/grid.ts";
import { formatCount } from "../../design/limits.ts";
import { type Place, fail, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { Figures } from "../../layout/figures.ts";
import type { Port } from "../../layout/model.ts";
import { type Layout, type LayoutDesign, resolveLayout } from "../../layout/resolve.ts";
import type { Complex } from "../../numerics/complex.ts";
import { type Material, checkRange, findMaterial } from "../materials/material.ts";
import { type WavePort, Waves, readPorts } from "./ports.ts";
import {
  AXES,
  type Axis,
  type BoundaryKind,
  type DeviceSettings,
  FACES,
  type Face,
  type Measure,
  WAVE_DEFAULTS,
  WAVE_LIMITS,
} from "./settings.ts";
import { type SolvePlan, planSolves } from "./symmetry.ts";

export type DeviceDesign = LayoutDesign & Pick<Design, "materials">;
export type Bounds = Partial<Record<Face, number>>;

export interface Monitor {
  name: string;
  normal: Axis;
  at: number;
  bounds: Bounds;
}

export interface WantedMetric {
  name: string;
  element: number;
  measure: Measure;
  /** In Hz. Without it the metric is a list over the grid. */
  frequency?: number;
}

/** What an analysis asks of either solver, with its expressions worked out and checked. */
export interface DeviceRequest {
  analysis: string;
  /** Evaluates further settings, and words errors with the analysis's name and place. */
  figures: Figures;
  layout: Layout;
  /** Those with no modes included. */
  ports: WavePort[];
  waves: Waves;
  plan: SolvePlan;
  grid: Grid;
  /** In µm. */
  band: { shortest: number; longest: number };
  fieldWavelength: number;
  /** Only those that the user gave. */
  bounds: Bounds;
  boundaries: Record<Face, BoundaryKind>;
  mirrors: Axis[];
  stepsPerWavelength?: number;
  monitors: Monitor[];
  metrics: WantedMetric[];
  /** The design's own. */
  materials: Design["materials"];
  /** It refuses a material that does not cover the band. */
  material(name: string): Material;
}

class AnalysisFigures extends Figures {
  constructor(
    scope: Scope,
    subject: string,
    private readonly place: Place,
  ) {
    super(scope, subject);
  }

  override of(part: string): Figures {
    return new AnalysisFigures(this.scope, `${this.subject}, ${part}`, this.place);
  }

  override fail(reason: string, setting?: string, code = "wave"): never {
    return fail(code, `${this.subject}: ${reason}`, { ...this.place, setting });
  }
}

export const analysisFigures = (scope: Scope, analysis: string): Figures =>
  new AnalysisFigures(scope, `Analysis ${quote(analysis)}`, { analysis });

function readBounds(given: DeviceSettings["bounds"] = {}, figures: Figures): Bounds {
  const bounds: Bounds = {};
  for (const face of FACES) if (given[face] !== undefined) bounds[face] = figures.length(given[face], face);
  for (const axis of AXES) {
    if ((bounds[`${axis}_min`] ?? -Infinity) + 1e-3 <= (bounds[`${axis}_max`] ?? Infinity)) continue;
    figures.fail(`${axis}_min must be below ${axis}_max.`, "bounds");
  }
  return bounds;
}

function readBoundaries({ boundaries = {} }: DeviceSettings, figures: Figures): Record<Face, BoundaryKind> {
  const all = {} as Record<Face, BoundaryKind>;
  for (const axis of AXES) {
    const ends = [`${axis}_min`, `${axis}_max`] as const;
    const isPeriodic = ends.some((face) => boundaries[face] === "periodic");
    for (const face of ends) {
      all[face] = boundaries[face] ?? (isPeriodic ? "periodic" : "absorbing");
      if (isPeriodic && all[face] !== "periodic") {
        figures.fail(`${face} must be periodic, as the side opposite is.`, "boundaries");
      }
    }
  }
  return all;
}

/** A grid asks for the same few wavelengths many times, and each answer may take an expression. */
function remembering(material: Material): Material {
  const known = new Map<number, Complex[]>();
  return {
    ...material,
    permittivity(wavelength) {
      if (!known.has(wavelength)) known.set(wavelength, material.permittivity(wavelength));
      return known.get(wavelength)!;
    },
  };
}

interface ReadOptions {
  scope?: Scope;
  /** Picks among the cell's ports. It is called once, with the layout. */
  keeps?: (layout: Layout, figures: Figures) => (port: Port) => boolean;
}

export function readDevice(
  design: DeviceDesign,
  settings: DeviceSettings,
  analysis: string,
  { scope = new Scope(design.parameters), keeps = () => () => true }: ReadOptions = {},
): DeviceRequest {
  const figures = analysisFigures(scope, analysis);
  const cell =
    settings.cell ??
    Object.keys(design.layout_cells ?? {}).at(0) ??
    figures.fail("the design has no layout cell to solve. Draw or import one.", "cell");
  const grid = makeGrid({ wavelength: settings.wavelength ?? WAVE_DEFAULTS.wavelength }, scope, { analysis });
  if (grid.wavelength.length > WAVE_LIMITS.points) {
    figures.fail(`its grid can have at most ${formatCount(WAVE_LIMITS.points)} points.`, "points");
  }
  const [shortest, longest] = [grid.wavelength[0], grid.wavelength.at(-1)!].sort((a, b) => a - b);
  if (shortest === longest && grid.wavelength.length > 1) {
    figures.fail("its grid starts and stops at one wavelength, so it can have only one point.", "points");
  }
  const inBand = (scalar: number | string, field: string, reader = figures): number =>
    reader.number(scalar, "µm", field, shortest * (1 - 1e-9), longest * (1 + 1e-9));
  const layout = resolveLayout(design, cell, scope);
  const ports = readPorts(layout.cell, settings, figures, keeps(layout, figures));
  const waves = new Waves(ports, figures);
  const plan = planSolves(settings, waves, figures);
  const materials = new Map<string, Material>();
  const { steps_per_wavelength: steps } = settings;
  return {
    analysis,
    figures,
    layout,
    ports,
    waves,
    plan,
    grid,
    band: { shortest, longest },
    fieldWavelength: inBand(settings.field_wavelength ?? (shortest + longest) / 2, "field_wavelength"),
    bounds: readBounds(settings.bounds, figures),
    boundaries: readBoundaries(settings, figures),
    mirrors: [...new Set(settings.mirrors)],
    stepsPerWavelength:
      steps === undefined ? steps : figures.number(steps, "", "steps_per_wavelength", 4, 200),
    monitors: Object.entries(settings.monitors ?? {}).map(([name, { normal, at, bounds }]) => {
      const reader = figures.of(`monitor ${quote(name)}`);
      return { name, normal, at: reader.length(at, "at"), bounds: readBounds(bounds, reader) };
    }),
    metrics: Object.entries(settings.metrics ?? {}).map(([name, metric]) => {
      const reader = figures.of(`metric ${quote(name)}`);
      const element = waves.findElement(metric.element, "metrics");
      if (!plan.known.includes(element)) {
        reader.fail(`${quote(metric.element)} is not solved. Add one of its ends to the inputs.`, "metrics");
      }
      const at =
        metric.wavelength === undefined ? undefined : inBand(metric.wavelength, "wavelength", reader);
      return { name, element, measure: metric.measure ?? "power", frequency: at && C0 / at };
    }),
    materials: design.materials,
    material(name) {
      if (!materials.has(name)) {
        const found = findMaterial(design.materials, name, scope, `Cell ${quote(cell)}`, { analysis });
        for (const wavelength of [shortest, longest]) checkRange(found, wavelength);
        materials.set(name, remembering(found));
      }
      return materials.get(name)!;
    },
  };
}
