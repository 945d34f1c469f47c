import type { FieldMap } from "../physics/fields.ts";
import { CM_PER_UM } from "../physics/library.ts";
import { atNodes, mapOf, vectorsAt } from "../volumes/sample.ts";
import { POTENTIAL } from "./device.ts";
import { SIGN } from "./equations.ts";
import type { ChargeSolver } from "./solver.ts";

/** Energies are measured from the Fermi level of a contact at 0 V. */
export function chargeMap({ device, equations, state }: ChargeSolver, generation?: Float64Array): FieldMap {
  const { grid, unknown, semiconductor, constants, offset } = device;
  const { links } = grid;
  const { density, flow, recombination, area } = equations;
  const volts = (field: number, site: number): number =>
    constants.thermalVoltage * state.high[unknown[field][site]];
  const field = vectorsAt(
    grid,
    (link) => (volts(POTENTIAL, links.from[link]) - volts(POTENTIAL, links.to[link])) / links.length[link],
  );
  const current = vectorsAt(
    grid,
    (link) => (constants.charge * (flow[1][link] - flow[0][link])) / (links.face[link] * CM_PER_UM),
  );
  const inside = (valueAt: (site: number) => number): Float64Array =>
    atNodes(grid, (site) => (semiconductor[site] ? valueAt(site) : NaN));
  const band = (sign: number): Float64Array =>
    inside(
      (site) =>
        (sign * semiconductor[site]!.gap) / 2 -
        volts(POTENTIAL, site) -
        constants.thermalVoltage * offset[site],
    );
  const perVolume = (amounts: Float64Array): Float64Array =>
    inside((site) => (area[site] > 0 ? amounts[site] / area[site] : 0));
  const values: FieldMap["values"] = {
    potential: atNodes(grid, (site) => volts(POTENTIAL, site)),
    field: atNodes(grid, (site) => Math.sqrt(field.x[site] ** 2 + field.y[site] ** 2)),
    electrons: inside((site) => density[0][site]),
    holes: inside((site) => density[1][site]),
    net_doping: inside((site) => device.net[site]),
    current: inside((site) => Math.sqrt(current.x[site] ** 2 + current.y[site] ** 2)),
    conduction_band: band(1),
    valence_band: band(-1),
    electron_fermi: inside((site) => -volts(1, site)),
    hole_fermi: inside((site) => -volts(2, site)),
    recombination: perVolume(recombination),
  };
  for (const axis of (["x", "y"] as const).filter((one) => one !== grid.uniformAlong)) {
    values[`field_${axis}`] = atNodes(grid, (site) => field[axis][site]);
    values[`current_${axis}`] = inside((site) => current[axis][site]);
  }
  if (generation) values.generation = perVolume(generation);
  return mapOf(grid, values);
}

/**
 * The heat given off in each site, in W/µm: each flow times the fall of its quasi-Fermi potential, and the
 * energy of the pairs that recombine. It sums to the electrical power.
 */
export function jouleHeat({ device, equations, state }: ChargeSolver): Float64Array {
  const { grid, unknown, constants } = device;
  const { from, to, count } = grid.links;
  const heat = equations.siteHeat.slice();
  SIGN.forEach((sign, carrier) => {
    const own = unknown[carrier + 1];
    for (let link = 0; link < count; link++) {
      if (own[from[link]] < 0) continue;
      const half =
        (sign * equations.flow[carrier][link] * state.difference(own[to[link]], own[from[link]])) / 2;
      heat[from[link]] += half;
      heat[to[link]] += half;
    }
  });
  return heat.map((value) => value * constants.charge * constants.thermalVoltage * CM_PER_UM);
}
