import type { Value } from "../../design/expression/evaluate.ts";
import { DesignError, problemsOf } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import * as C from "../../numerics/complex.ts";
import { checkRange } from "../materials/material.ts";
import { type Section, materialsOf, outlinesOf, resolveSection } from "../section.ts";
import { type Guide, solveOf, tidy, tolerancesAt } from "./figures.ts";
import { interpolateOnLattice } from "./lattice.ts";
import { BoundedMap, type Lookup, type Solved } from "./solves.ts";

/** A step of the lattice moves no edge by more than this, in µm, and changes no index by more. */
const LARGEST_MOVE = 0.022;
const GAP_STEP = 0.05;
/** Bend radii are spaced evenly in their logarithm. */
const DECADES_PER_STEP = 0.1;
/** Where the figures do not settle on the first lattice, one this much finer is tried. */
const FINER = 4;
/** With more parameters between nodes than this, one solve is cheaper than the nodes would ever be. */
const MOST_AXES = 6;

/** Notes which parameters a section reads. */
class Recorder extends Scope {
  readonly read = new Map<string, Value>();

  override lookUp(name: string): Value | undefined {
    const value = super.lookUp(name);
    if (value) this.read.set(name, value);
    return value;
  }
}

/** All that a parameter may change in a section, on a scale on which like changes matter alike. */
function coordinatesOf(section: Section, wavelength: number): number[] {
  const lengths = outlinesOf(section).flatMap((outline) => {
    if (outline.kind === "polygon") return outline.points.flatMap(({ x, y }) => [x, y]);
    return outline.kind === "circle" ? [outline.x, outline.y, outline.radius] : [outline.from, outline.to];
  });
  const indices = materialsOf(section).flatMap((material) => material.permittivity(wavelength).map(C.sqrt));
  return [
    ...lengths.filter(Number.isFinite),
    ...indices.flatMap(({ re, im }) => [re, Math.asinh(im / 1e-7) / 25]),
  ];
}

/** The largest of 1, 2 and 5 times a power of ten that is no more than `most`. */
function roundStep(most: number): number {
  const decade = 10 ** Math.floor(Math.log10(most));
  return decade * ([5, 2].find((factor) => factor * decade <= most) ?? 1);
}

const families = new BoundedMap<BoundedMap<Solved>>(100);

export const forgetFamilies = (): void => families.clear();

/**
 * The sections that a cross-section becomes as its parameters change. Solves are made only on a fixed
 * lattice of round values, so they serve every design nearby, and a result never depends on what is cached.
 */
export class Family {
  private readonly scope: Scope;
  private readonly section: Section;
  private readonly read: Map<string, Value>;
  private readonly axes: { name: string; value: number; step: number }[] = [];
  /** Saves working out the section at each node again. */
  private readonly nodes: BoundedMap<Solved>;

  /** `wavelength` is one at which the materials are compared. Throws a `DesignError` for a faulty section. */
  constructor(
    private readonly design: Design,
    private readonly name: string,
    wavelength: number,
  ) {
    this.scope = new Scope(design.parameters);
    const recorder = new Recorder({}, this.scope);
    this.section = resolveSection(design, name, recorder);
    for (const material of materialsOf(this.section)) checkRange(material, wavelength);
    const coordinates = coordinatesOf(this.section, wavelength);
    this.read = recorder.read;
    const fixed = [...this.read].map(([parameter, { quantity, ...unit }]) => {
      if (typeof quantity === "function") return design.parameters;
      const step = quantity.im === 0 && this.stepOf(parameter, quantity.re, coordinates, wavelength);
      if (step) this.axes.push({ name: parameter, value: quantity.re, step });
      return [parameter, unit, step ? null : quantity];
    });
    const key = JSON.stringify([name, design.cross_sections?.[name], design.materials, fixed]);
    this.nodes = families.get(key) ?? new BoundedMap(5000);
    families.set(key, this.nodes);
  }

  private sectionWith(values: [string, number][]): Section {
    const given = new Map(
      values.map(([name, value]) => [name, { ...this.read.get(name), quantity: C.complex(value) }]),
    );
    return resolveSection(this.design, this.name, new Scope(Object.fromEntries(values), this.scope, given));
  }

  /** Nothing for a parameter that does not move the section smoothly. */
  private stepOf(name: string, value: number, before: number[], wavelength: number): number | undefined {
    const change = 1e-6 * Math.max(Math.abs(value), 1e-3);
    try {
      const after = coordinatesOf(this.sectionWith([[name, value + change]]), wavelength);
      const move = after.reduce((most, now, i) => Math.max(most, Math.abs(now - before[i])), 0);
      return move > 1e-14 && move < 1e-3 ? roundStep((LARGEST_MOVE * change) / move) : undefined;
    } catch (caught) {
      problemsOf(caught);
      return undefined;
    }
  }

  /** The figures of a guide at one wavelength: interpolated where that passes its check, and else solved. */
  *figuresAt(guide: Guide, wavelength: number): Lookup<Required<Solved>> {
    const solved =
      (yield* this.interpolate(guide, wavelength, 1)) ??
      (yield* this.interpolate(guide, wavelength, FINER)) ??
      (yield solveOf(this.section, guide, wavelength));
    if (!solved.figures) throw new DesignError(solved.problems);
    return { figures: solved.figures, problems: solved.problems };
  }

  private *interpolate(guide: Guide, wavelength: number, fineness: number): Lookup<Solved | undefined> {
    const { axes } = this;
    const { gap, bendRadius } = guide;
    const point = [
      (gap ?? 0) / GAP_STEP,
      Math.log10(bendRadius ?? 1) / DECADES_PER_STEP,
      ...axes.map(({ value, step }) => value / step),
    ].map((steps) => steps * fineness);
    if (point.filter((steps) => !Number.isInteger(tidy(steps))).length > MOST_AXES) return undefined;
    let nearest: Solved | undefined;
    const solveAt = (node: number[]): Lookup<Solved> => {
      const [gapSteps, radiusSteps, ...rest] = node.map((steps) => steps / fineness);
      const there = {
        ...guide,
        gap: gap && tidy(gapSteps * GAP_STEP),
        bendRadius: bendRadius && tidy(10 ** (radiusSteps * DECADES_PER_STEP)),
      };
      const values = rest.map((steps, i) => Number((steps * axes[i].step).toPrecision(12)));
      return this.solveNode(values, there, wavelength);
    };
    const figures = yield* interpolateOnLattice(
      point,
      tolerancesAt((2 * Math.PI) / wavelength),
      function* (node) {
        const solved = gap !== undefined && node[0] <= 0 ? undefined : yield* solveAt(node);
        nearest ??= solved;
        return solved?.figures;
      },
    );
    return figures && { figures, problems: nearest?.problems ?? [] };
  }

  private *solveNode(values: number[], guide: Guide, wavelength: number): Lookup<Solved> {
    const key = [wavelength, guide.polarization, guide.rank, guide.gap, guide.bendRadius, ...values].join();
    let solved = this.nodes.get(key);
    if (solved) return solved;
    try {
      solved = yield solveOf(
        this.sectionWith(values.map((value, i) => [this.axes[i].name, value])),
        guide,
        wavelength,
      );
    } catch (caught) {
      solved = { problems: problemsOf(caught) };
    }
    this.nodes.set(key, solved);
    return solved;
  }
}
