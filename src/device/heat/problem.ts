import { PHYSICS_DEFAULTS } from "../../design/physics-schema.ts";
import { distanceToBox } from "../geometry.ts";
import { type Model, regionsNamed } from "../physics/model.ts";
import { SNAP, holds, readPatch } from "../physics/zones.ts";
import { failSection } from "../section.ts";
import type { Facet, Grid } from "../volumes/grid.ts";
import { type FluxLaw, findSeams, numberUnknowns, readFluxLaw } from "../volumes/interfaces.ts";
import { meanOver, nodesIn, sumOf } from "../volumes/sample.ts";
import { heatGrid } from "./grid.ts";

/** The solver works in W, µm and K. */
export const M_PER_UM = 1e-6;
const HOTTEST = 1e4;

/** A patch of the window that takes in `supply` − `conductance` × rise, in W/µm. */
interface Exchange {
  unknown: number;
  boundary: number;
  conductance: number;
  supply: number;
}

interface Joint {
  name: string;
  facets: Facet[];
  /** In W/m²/K, for a resistance. With neither this nor a law it is continuous. */
  conductance?: number;
  law?: FluxLaw;
}

/** A section made ready for heat. The unknowns are rises above `ambient`. */
export interface HeatProblem {
  model: Model;
  grid: Grid;
  ambient: number;
  /** By site. */
  unknown: Int32Array;
  /** By unknown: the boundary that fixes it, or −1, and its rise there. */
  boundaryOf: Int32Array;
  fixedRise: Float64Array;
  boundaries: string[];
  exchanges: Exchange[];
  joints: Joint[];
  /** By site, in W/µm: the section's own sources. */
  sources: Float64Array;
  /** By site: the weights of the mean over the core. */
  core?: Float64Array;
}

/** Catches a section from which heat cannot leave, before anything is meshed. */
export function checkSink(model: Model): void {
  const hasSink = model.drawn.thermal_boundaries?.some(
    (boundary) =>
      boundary.type === "temperature" ||
      (boundary.type === "convection" &&
        model
          .entry("thermal_boundaries", boundary.name)
          .number(boundary.coefficient, "W/m²/K", "coefficient", 0) > 0),
  );
  if (hasSink) return;
  const advice =
    'Add a fixed temperature or convection under "thermal_boundaries", such as one on the bottom.';
  failSection(model.section, "no-sink", `has no heat sink, so it has no steady temperature. ${advice}`);
}

function readBoundaries(problem: HeatProblem): void {
  const { model, grid, ambient, unknown } = problem;
  model.drawn.thermal_boundaries?.forEach((drawn, boundary) => {
    const entry = model.entry("thermal_boundaries", drawn.name);
    const area = readPatch(model, drawn, entry, grid.window);
    const rise =
      drawn.type === "flux"
        ? 0
        : entry.positive(drawn.temperature ?? ambient, "K", "temperature", HOTTEST) - ambient;
    if (drawn.type === "temperature") {
      const nodes = nodesIn(grid, area);
      if (nodes.length === 0) entry.fail("boundary", "it touches nothing. Check its place and its region.");
      for (const site of nodes.flatMap((node) => grid.sitesAt[node])) {
        problem.boundaryOf[unknown[site]] = boundary;
        problem.fixedRise[unknown[site]] = rise;
      }
      return;
    }
    const flux = drawn.type === "flux" ? entry.number(drawn.flux, "W/m²", "flux") : 0;
    const coefficient =
      drawn.type === "convection" ? entry.number(drawn.coefficient, "W/m²/K", "coefficient", 0) : 0;
    const facets = grid.facets.filter(
      ({ side, middle, regions }) => side === drawn.side && holds(area, middle, regions[0]),
    );
    if (facets.length === 0)
      entry.fail("boundary", `it must lie on the ${drawn.side} of the window, and does not.`);
    for (const { sites, length } of facets) {
      const size = length * M_PER_UM ** 2;
      problem.exchanges.push({
        unknown: unknown[sites[0]],
        boundary,
        conductance: coefficient * size,
        supply: (flux + coefficient * rise) * size,
      });
    }
  });
}

function readSources(model: Model, grid: Grid): Float64Array {
  const { area, region } = grid.sites;
  const sources = new Float64Array(area.length);
  for (const drawn of model.drawn.heat_sources ?? []) {
    const entry = model.entry("heat_sources", drawn.name);
    const zone = readPatch(model, drawn, entry, grid.window);
    const profile =
      drawn.type === "density" ? entry.profile(drawn.density, "W/µm³", "density", -1e6, 1e6) : () => 1;
    let isFound = false;
    const weights = meanOver(grid, (point, own) => {
      if (distanceToBox(zone.box, point) > SNAP / 10 || (zone.regions && !zone.regions.includes(own)))
        return 0;
      isFound = true;
      return profile(point.x, point.y);
    }).map((mean, site) => mean * area[site]);
    if (!isFound) entry.fail("source", "it covers no area. Check its place and its region.");
    let scale = 1;
    if (drawn.type === "power")
      scale = entry.number(drawn.power, "W", "power", -1e6, 1e6) / model.length / sumOf(weights);
    if (drawn.type === "current") {
      // One field runs along the guide, so each part takes a share of I²R in proportion to its conductance.
      weights.forEach(
        (weight, site) =>
          weight > 0 && (weights[site] *= model.substances[region[site]].need("conductivity") * M_PER_UM),
      );
      scale = (entry.number(drawn.current, "A", "current", -1e3, 1e3) / sumOf(weights)) ** 2;
    }
    weights.forEach((weight, site) => (sources[site] += scale * weight));
  }
  return sources;
}

function readCore(model: Model, { sites }: Grid): Float64Array | undefined {
  const entry = model.settings("thermal");
  const name = model.drawn.thermal?.core ?? model.section.shapes.find((shape) => shape.name === "core")?.name;
  if (name === undefined) return undefined;
  const regions = regionsNamed(model, name, entry);
  const areas = Float64Array.from(sites.area, (area, site) =>
    regions.includes(sites.region[site]) ? area : 0,
  );
  const total = sumOf(areas);
  return total > 0
    ? areas.map((area) => area / total)
    : entry.fail("zone", "the core is hidden, or outside the window.");
}

/** Throws a `DesignError` for whatever would stop a solve. */
export function buildHeatProblem(model: Model, heated?: Grid): HeatProblem {
  checkSink(model);
  const grid = heatGrid(model, heated);
  const joints = findSeams(model, grid, ({ heat }) => heat !== undefined).map(
    ({ drawn: { name, heat }, entry, facets }): Joint => {
      const inner = facets.filter(({ side }) => !side);
      if (inner.length === 0)
        entry.fail("interface", "it lies on the edge of the window. Use a thermal boundary there.");
      if (heat?.type !== "resistance")
        return { name, facets: inner, law: readFluxLaw(heat, entry, "heat", "W/m²", ["T0", "T1"]) };
      const resistance = entry.number(heat.resistance, "m²·K/W", "resistance", 0, 1e3);
      // Below this it is lost in rounding beside the bulk.
      return { name, facets: inner, conductance: resistance > 1e-18 ? 1 / resistance : undefined };
    },
  );
  const { of, end } = numberUnknowns(
    grid,
    joints.flatMap(({ facets, law, conductance }) => ((law ?? conductance) ? facets : [])),
  );
  const problem: HeatProblem = {
    model,
    grid,
    ambient: model
      .settings("thermal")
      .positive(model.drawn.thermal?.ambient ?? PHYSICS_DEFAULTS.temperature, "K", "ambient", HOTTEST),
    unknown: of,
    boundaryOf: new Int32Array(end).fill(-1),
    fixedRise: new Float64Array(end),
    boundaries: (model.drawn.thermal_boundaries ?? []).map(({ name }) => name),
    exchanges: [],
    joints,
    sources: readSources(model, grid),
    core: readCore(model, grid),
  };
  readBoundaries(problem);
  return problem;
}
