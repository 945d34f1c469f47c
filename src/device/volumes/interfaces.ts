import type { Condition, RegionInterface } from "../../design/physics-schema.ts";
import { quote } from "../../design/problem.ts";
import type { Entry, Formula } from "../physics/entry.ts";
import { type Model, regionsNamed } from "../physics/model.ts";
import type { Facet, Grid } from "./grid.ts";

/** An interface on a grid. Its facets are turned so that their first side is in its first region. */
export interface Seam {
  drawn: RegionInterface;
  entry: Entry;
  facets: Facet[];
}

/** The interfaces that `matters` picks. One that is nowhere on the grid is refused. */
export function findSeams(model: Model, grid: Grid, matters: (drawn: RegionInterface) => boolean): Seam[] {
  return (model.drawn.interfaces ?? []).filter(matters).map((drawn) => {
    const entry = model.entry("interfaces", drawn.name);
    const [first, second] = drawn.between.map((name) => regionsNamed(model, name, entry));
    const facets = grid.facets.flatMap((facet): Facet[] => {
      const [[a, b], [inner, outer]] = [facet.regions, facet.sites];
      if (a === b) return [];
      if (first.includes(a) && second.includes(b)) return [facet];
      return first.includes(b) && second.includes(a)
        ? [{ ...facet, regions: [b, a], sites: [outer, inner] }]
        : [];
    });
    if (facets.length === 0)
      entry.fail("interface", `${drawn.between.map(quote).join(" and ")} do not meet in what is solved.`);
    return { drawn, entry, facets };
  });
}

/** What leaves the first side, and what enters the second. */
export type FluxLaw = [Formula, Formula];

/** A hybrid interface sums two of a fluxterm's equations, which changes no solution, so both are built alike. */
export function readFluxLaw(
  condition: Condition | undefined,
  entry: Entry,
  field: string,
  unit: string,
  variables: readonly string[],
): FluxLaw | undefined {
  if (!condition || condition.type === "continuous") return undefined;
  const first = entry.formula(condition.flux, unit, `${field} flux`, variables);
  if (condition.type !== "custom") return [first, first];
  return [first, entry.formula(condition.second_flux, unit, `${field} second_flux`, variables)];
}

/** The slope of a formula in each variable, by central differences. `least` bounds the steps from below. */
export function slopesOf(formula: Formula, values: number[], least: (index: number) => number): number[] {
  return values.map((value, i) => {
    const step = 1e-6 * Math.max(Math.abs(value), least(i));
    const [above, below] = [value + step, value - step];
    return step > 0 ? (formula(values.with(i, above)) - formula(values.with(i, below))) / (above - below) : 0;
  });
}

/** Sets of items that can be joined. */
export class Groups {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = Int32Array.from({ length: count }, (_, i) => i);
  }

  of(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  join(a: number, b: number): void {
    this.parent[this.of(a)] = this.of(b);
  }
}

/**
 * Numbers the unknowns of one field from `first`. Sites that meet share one, which sums their balances and
 * makes the field continuous, unless they meet at one of `split`. A site that `has` no such field gets −1.
 */
export function numberUnknowns(
  { sites, facets }: Grid,
  split: readonly Facet[],
  has: (site: number) => boolean = () => true,
  first = 0,
): { of: Int32Array; end: number } {
  const groups = new Groups(sites.count);
  const apart = new Map<number, [number, number][]>();
  for (const facet of split) apart.set(facet.node, [...(apart.get(facet.node) ?? []), facet.sites]);
  for (const facet of facets) {
    if (!facet.sites.every((site) => site >= 0 && has(site))) continue;
    const [a, b] = facet.sites.map((site) => groups.of(site));
    // Where an interface ends on a third region, that region must not short it.
    const wouldShort = apart
      .get(facet.node)
      ?.some((pair) => [a, b].every((group) => pair.some((site) => groups.of(site) === group)));
    if (!wouldShort) groups.join(a, b);
  }
  const of = new Int32Array(sites.count).fill(-1);
  let end = first;
  for (let site = 0; site < sites.count; site++) {
    if (!has(site)) continue;
    const group = groups.of(site);
    if (of[group] < 0) of[group] = end++;
    of[site] = of[group];
  }
  return { of, end };
}
