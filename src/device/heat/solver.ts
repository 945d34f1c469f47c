import type { FieldMap } from "../physics/fields.ts";
import type { HeatCrossing, Warming } from "../physics/figures.ts";
import { failSection } from "../section.ts";
import { slopesOf } from "../volumes/interfaces.ts";
import { atNodes, largestOf, mapOf, sumOf, vectorsAt } from "../volumes/sample.ts";
import { System, reasonOf } from "../volumes/system.ts";
import { type HeatProblem, M_PER_UM } from "./problem.ts";

const MOST_ITERATIONS = 60;

/** An implicit step in time: each unknown also loses `rate` × its capacity × (its rise − `from`). */
interface Storage {
  rate: number;
  from: Float64Array;
}

/** Solves for rises, by unknown. Sources are by site, in W/µm. */
export class HeatSolver {
  readonly isLinear: boolean;
  private readonly system: System;
  /** By site, in W/µm/K. */
  private readonly conductivity: Float64Array;
  private capacities?: Float64Array;
  private factorisedRate = NaN;

  constructor(readonly problem: HeatProblem) {
    const { model, grid, boundaryOf, joints } = problem;
    this.isLinear = joints.every(({ law }) => !law);
    this.system = new System(Uint8Array.from(boundaryOf, (boundary) => Number(boundary >= 0)));
    this.conductivity = Float64Array.from(
      grid.sites.region,
      (region) => model.substances[region].need("thermal_conductivity") * M_PER_UM,
    );
  }

  /** By unknown, in J/µm/K. */
  get capacity(): Float64Array {
    if (this.capacities) return this.capacities;
    const { model, grid, unknown, fixedRise } = this.problem;
    const capacities = new Float64Array(fixedRise.length);
    grid.sites.region.forEach((region, site) => {
      capacities[unknown[site]] +=
        model.substances[region].need("heat_capacity") * M_PER_UM ** 3 * grid.sites.area[site];
    });
    return (this.capacities = capacities);
  }

  private assemble(rise: Float64Array, sources: Float64Array, storage?: Storage): void {
    const { system, conductivity } = this;
    const { grid, unknown, exchanges, joints, ambient } = this.problem;
    const { from, to, face, length, count } = grid.links;
    system.begin();
    for (let link = 0; link < count; link++) {
      const a = unknown[from[link]];
      const b = unknown[to[link]];
      system.conduct(a, b, (conductivity[from[link]] * face[link]) / length[link], rise[a] - rise[b]);
    }
    for (let site = 0; site < sources.length; site++) system.residual[unknown[site]] -= sources[site];
    for (const { unknown: at, conductance, supply } of exchanges) {
      system.residual[at] += conductance * rise[at] - supply;
      system.add(at, at, conductance);
    }
    const capacity = storage && this.capacity;
    for (let i = 0; i < rise.length; i++) {
      const conductance = capacity ? storage.rate * capacity[i] : 0;
      if (storage) system.residual[i] += conductance * (rise[i] - storage.from[i]);
      system.add(i, i, conductance);
    }
    for (const { facets, law, conductance } of joints) {
      for (const facet of facets) {
        const [rows, size] = [facet.sites.map((site) => unknown[site]), facet.length * M_PER_UM ** 2];
        if (conductance) system.conduct(rows[0], rows[1], conductance * size, rise[rows[0]] - rise[rows[1]]);
        law?.forEach((formula, end) => {
          const [scale, temperatures] = [end === 0 ? size : -size, rows.map((row) => ambient + rise[row])];
          system.residual[rows[end]] += scale * formula(temperatures);
          slopesOf(formula, temperatures, () => 1).forEach((slope, k) =>
            system.add(rows[end], rows[k], scale * slope),
          );
        });
      }
    }
    system.end();
  }

  solve(sources: Float64Array, storage?: Storage): Float64Array {
    const { system, isLinear } = this;
    const { model, fixedRise, ambient } = this.problem;
    const rise = (storage?.from ?? fixedRise).slice();
    let reason = `Newton's method did not settle in ${MOST_ITERATIONS} iterations`;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.assemble(rise, sources, storage);
      try {
        if (!isLinear || this.factorisedRate !== (storage?.rate ?? 0)) system.factorise(isLinear);
        this.factorisedRate = storage?.rate ?? 0;
      } catch (caught) {
        reason = reasonOf(model.section, caught);
        break;
      }
      const step = system.cancel().re;
      const size = largestOf(step);
      if (!Number.isFinite(size)) {
        reason = "a flux or a temperature was not a finite number";
        break;
      }
      // A law such as T⁴ is far from linear over more than the temperature itself.
      const share = isLinear ? 1 : Math.min(1, (ambient + largestOf(rise)) / size);
      for (let i = 0; i < rise.length; i++) rise[i] += share * step[i];
      if (!(isLinear && storage) && size > 1e-8 * largestOf(rise) + (isLinear ? 0 : 1e-11)) continue;
      if (rise.every((value) => value > -ambient)) return rise;
      reason = "the temperature falls below 0 K";
      break;
    }
    const advice = isLinear
      ? "Check its sources and sinks."
      : "Check the interfaces' fluxes, and that heat can reach a sink.";
    return failSection(model.section, "no-convergence", `has no solution for heat: ${reason}. ${advice}`);
  }

  bySite(rise: Float64Array): Float64Array {
    return Float64Array.from(this.problem.unknown, (at) => rise[at]);
  }

  measure(rise: Float64Array, sources: Float64Array): Warming {
    const { boundaries, boundaryOf, exchanges, joints, unknown, ambient, core } = this.problem;
    this.assemble(rise, sources);
    const leaving = boundaries.map(() => 0);
    boundaryOf.forEach((boundary, i) => boundary >= 0 && (leaving[boundary] -= this.system.residual[i]));
    for (const { unknown: at, boundary, conductance, supply } of exchanges)
      leaving[boundary] += conductance * rise[at] - supply;
    let taken = 0;
    const crossings = joints.flatMap(({ name, facets, law, conductance }): HeatCrossing[] => {
      if (!law && !conductance) return [];
      const total = sumOf(facets.map(({ length }) => length));
      const crossing: HeatCrossing = { name, temperatures: [0, 0], fluxes: [0, 0] };
      for (const { sites, length } of facets) {
        const sides = sites.map((site) => ambient + rise[unknown[site]]);
        for (const end of [0, 1]) {
          crossing.temperatures[end] += (sides[end] * length) / total;
          crossing.fluxes[end] +=
            ((law ? law[end](sides) : conductance! * (sides[0] - sides[1])) * length) / total;
        }
      }
      taken += (crossing.fluxes[0] - crossing.fluxes[1]) * total * M_PER_UM ** 2;
      return [crossing];
    });
    return {
      coreRise: core ? sumOf(core, this.bySite(rise)) : null,
      peakRise: rise.reduce((a, b) => Math.max(a, b)),
      balance: {
        sources: sumOf(sources),
        boundaries: Object.fromEntries(boundaries.map((name, i) => [name, leaving[i]])),
        interfaces: taken,
      },
      crossings,
    };
  }

  map(rise: Float64Array, sources: Float64Array): FieldMap {
    const { grid, unknown, ambient } = this.problem;
    const { from, to, length } = grid.links;
    const { x, y } = vectorsAt(
      grid,
      (link) =>
        (this.conductivity[from[link]] * (rise[unknown[from[link]]] - rise[unknown[to[link]]])) /
        length[link],
    );
    return mapOf(grid, {
      temperature: atNodes(grid, (site) => ambient + rise[unknown[site]]),
      heat_source: atNodes(grid, (site) => sources[site] / (grid.sites.area[site] || 1)),
      heat_flux: atNodes(grid, (site) => Math.sqrt(x[site] ** 2 + y[site] ** 2) / M_PER_UM ** 2),
    });
  }
}
