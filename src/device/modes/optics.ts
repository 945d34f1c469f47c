import { SIDES, type Side } from "../../design/device-schema.ts";
import { formatNumber } from "../../design/format-number.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { clamp } from "../../numerics/real.ts";
import { AXES, type Axis, type Box, SIDES_OF, boundsOf, distance, extentOf, otherAxis } from "../geometry.ts";
import { type Material, checkRange } from "../materials/material.ts";
import { type Mesh, isOnSide } from "../mesh/mesh.ts";
import { type Section, failSection, materialsOf, outlinesOf } from "../section.ts";
import { boxAround, surveyMesh } from "../survey.ts";
import { type Film, highestWave } from "./stack.ts";

/** What is known of a section at one wavelength before any mode is. A "level" is a real n². */
export interface Optics {
  section: Section;
  wavelength: number;
  k: number;
  /** Infinity for a straight guide. The centre of the bend is at x = −radius. */
  radius: number;
  survey: Mesh;
  /** k²ε by region and axis; then its derivatives by k, by k twice, and by temperature. */
  weights: Complex[][][];
  /** By region: the largest real permittivity, which is negative in a metal. */
  levels: number[];
  /** A real ε by region and axis, with remote substrates taken away, so that guided modes are the highest. */
  plain: number[][];
  /** The axis along which a slab does not change. */
  invariant?: Axis;
  /** The regions that guide, and the box around them. */
  coreRegions: number[];
  core: Box;
  /** The core regions, in groups that do not touch. A coupler has two. */
  cores: number[][];
  /** The sides that a remote substrate fills. */
  remoteSides: Side[];
  /** By side, the highest level that really carries light away. */
  escape: Record<Side, number>;
  /** In the plain section: the levels of the cladding, of the highest wave along any film, and of any region. */
  cladding: number;
  continuum: number;
  highest: number;
  /** Whether even the modes above the continuum lose light, with or without a bend. */
  radiates: boolean;
  isLossless: boolean;
}

/** The window stops this far towards the centre of a bend. */
export const INNERMOST = 0.9;

export const isOpen = ({ optical }: Section, side: Side): boolean =>
  optical.boundaries[side] === "open" || optical.boundaries[side] === "absorbing";

export function studyOptics(section: Section, wavelength: number, radius: number): Optics {
  const k = (2 * Math.PI) / wavelength;
  const materials = materialsOf(section);
  for (const material of materials) checkRange(material, wavelength);
  const permittivity = materials.map((material) => material.permittivity(wavelength));
  const real = realStandIns(permittivity);
  const levels = real.map((axes) => Math.max(...axes));
  const invariant = invariantAxis(section);
  const survey = surveyMesh(section, surveyBox(section, wavelength));
  const openSides = SIDES.filter(
    (side) => isOpen(section, side) && !(invariant && SIDES_OF[invariant].some((own) => own === side)),
  );
  const profiles = openSides.map((side) => profileOf(survey, side));
  const bulk = new Set(profiles.flatMap((films) => [films[0].region, films[films.length - 1].region]));
  const standIn = real.map((_, region) => (bulk.has(region) ? barrierOf(survey, levels, region) : region));
  const plain = standIn.map((region) => real[region]);
  const waves = (values: number[][]): number[] =>
    profiles.map((profile, i) => highestWave(filmsOf(profile, openSides[i], values), k));
  const cladding = Math.max(0, ...[...bulk].flatMap((region) => plain[region].slice(0, 2)));
  const present = [...new Set(survey.triangles.map(({ region }) => region))];
  const coreRegions = findCore(section, present, levels, cladding, invariant);
  const core = coreBox(section, coreRegions, survey.box);
  if (core.left <= -INNERMOST * radius) {
    const least = formatNumber(-core.left / INNERMOST, 3);
    failSection(
      section,
      "bend-radius",
      `reaches the centre of the bend. The radius is measured to x = 0, and must be above ${least} µm.`,
    );
  }
  // A bend raises every index by 1 + x/R. The plain section holds that factor beyond the core.
  const bend = (1 + core.right / radius) ** 2;
  const escape = { left: 0, right: 0, bottom: 0, top: 0 };
  waves(real).forEach((level, i) => (escape[openSides[i]] = level));
  return {
    section,
    wavelength,
    k,
    radius,
    survey,
    weights: weightsOf(materials, k),
    levels,
    plain,
    invariant,
    coreRegions,
    core,
    cores: groupCores(survey, coreRegions),
    remoteSides: openSides.filter((_, i) => profiles[i].every(({ region }) => standIn[region] !== region)),
    escape,
    cladding: cladding * bend,
    continuum: Math.max(0, ...waves(plain)) * bend,
    highest: Math.max(...present.flatMap((region) => plain[region])) * bend,
    radiates:
      standIn.some((other, region) => other !== region) ||
      openSides.some((side) => section.optical.boundaries[side] === "absorbing"),
    isLossless: permittivity.flat().every(({ im }) => im === 0),
  };
}

/** The real parts, except that a medium that mostly absorbs keeps light out as a good metal does. */
function realStandIns(permittivity: Complex[][]): number[][] {
  const highest = Math.max(1, ...permittivity.flat().map(({ re, im }) => (re > Math.abs(im) ? re : 0)));
  return permittivity.map((axes) =>
    axes.map((value) =>
      Math.abs(value.re) > Math.abs(value.im) ? value.re : -Math.max(C.abs(value), 10 * highest),
    ),
  );
}

export function weightsOf(materials: Material[], k: number): Complex[][][] {
  const step = 2e-4 * k;
  const byRegion = materials.map((material) => {
    const [below, at, above] = [k - step, k, k + step].map((near) =>
      material.permittivity((2 * Math.PI) / near).map((value) => C.scale(value, near ** 2)),
    );
    return [
      at,
      at.map((_, i) => C.scale(C.sub(above[i], below[i]), 0.5 / step)),
      at.map((value, i) => C.scale(C.sub(C.add(above[i], below[i]), C.scale(value, 2)), step ** -2)),
      at.map((value, i) => C.scale(C.sqrt(value), 2 * k * material.thermoOptic[i])),
    ];
  });
  return byRegion[0].map((_, variation) => byRegion.map((weights) => weights[variation]));
}

function invariantAxis({ shapes, optical }: Section): Axis | undefined {
  return AXES.find(
    (axis) =>
      shapes.length > 0 &&
      shapes.every(({ outline }) => outline.kind === "layer" && outline.axis !== axis) &&
      SIDES_OF[axis].every(
        (side) => optical.window[side] === undefined && optical.boundaries[side] === "open",
      ),
  );
}

function surveyBox(section: Section, wavelength: number): Box {
  const { window } = section.optical;
  if (section.shapes.length === 0 && SIDES.some((side) => window[side] === undefined)) {
    failSection(section, "empty-section", "has no shapes. Add a core.");
  }
  const box = { ...boxAround(outlinesOf(section), wavelength), ...window };
  const extent = extentOf(outlinesOf(section));
  const misses = AXES.some((axis) => {
    const [low, high] = SIDES_OF[axis];
    const isSet = window[low] !== undefined && window[high] !== undefined;
    return !isSet && (box[low] >= extent[high] + wavelength / 2 || box[high] <= extent[low] - wavelength / 2);
  });
  if (misses) failSection(section, "window", "has a window that misses all of its shapes.");
  return box;
}

interface Stretch {
  region: number;
  thickness: number;
}

/** The regions along one side, in order. */
function profileOf(mesh: Mesh, side: Side): Stretch[] {
  const along = side === "left" || side === "right" ? "y" : "x";
  return mesh.edges
    .filter((edge) => isOnSide(mesh, edge, side))
    .map(({ ends, triangles }) => {
      const [a, b] = ends.map((end) => mesh.points[end]);
      return {
        region: mesh.triangles[triangles[0]].region,
        thickness: distance(a, b),
        place: a[along] + b[along],
      };
    })
    .sort((a, b) => a.place - b.place);
}

function filmsOf(profile: Stretch[], side: Side, values: number[][]): Film[] {
  const along = side === "left" || side === "right" ? 0 : 1;
  return profile.map(({ region, thickness }) => {
    const axes = values[region];
    return { thickness, along: axes[along], across: axes[1 - along], axial: axes[2] };
  });
}

/**
 * An unbounded region with a higher index than all that it touches is a remote substrate: light reaches it
 * only by leaking through a barrier. Gives that barrier, or else the region itself.
 */
function barrierOf(mesh: Mesh, levels: number[], region: number): number {
  const neighbours = mesh.edges.flatMap(({ triangles }) => {
    const regions = triangles.map((t) => mesh.triangles[t].region);
    return regions.includes(region) ? regions.filter((other) => other !== region) : [];
  });
  const highest = neighbours.reduce((a, b) => (levels[b] > levels[a] ? b : a), neighbours[0] ?? region);
  return levels[highest] > 0 && levels[highest] < levels[region] ? highest : region;
}

function findCore(
  section: Section,
  present: number[],
  levels: number[],
  cladding: number,
  invariant?: Axis,
): number[] {
  const bounded = present.filter((region) => {
    const bounds = region > 0 && boundsOf(section.shapes[region - 1].outline);
    const axes = invariant ? [otherAxis(invariant)] : AXES;
    return bounds && axes.every((axis) => SIDES_OF[axis].every((side) => Number.isFinite(bounds[side])));
  });
  const guiding = bounded.filter((region) => levels[region] > Math.max(cladding, levels[0]));
  return guiding.length > 0 ? guiding : bounded;
}

/** Regions that touch make one core. */
function groupCores({ edges, triangles }: Mesh, regions: number[]): number[][] {
  let groups = [...regions];
  for (const edge of edges) {
    const [a, b] = edge.triangles.map((t) => groups[regions.indexOf(triangles[t].region)]);
    if (a !== undefined && b !== undefined && a !== b)
      groups = groups.map((group) => (group === b ? a : group));
  }
  return [...new Set(groups)].map((group) => regions.filter((_, i) => groups[i] === group));
}

function coreBox(section: Section, regions: number[], within: Box): Box {
  const outlines = outlinesOf(section);
  if (outlines.length === 0) return within;
  const core = extentOf(regions.length > 0 ? regions.map((region) => outlines[region - 1]) : outlines);
  for (const [low, high] of Object.values(SIDES_OF)) {
    for (const side of [low, high]) core[side] = clamp(core[side], within[low], within[high]);
  }
  return core;
}
