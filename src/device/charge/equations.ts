import { CM_PER_UM } from "../physics/library.ts";
import { slopesOf } from "../volumes/interfaces.ts";
import { System } from "../volumes/system.ts";
import { type Device, POTENTIAL } from "./device.ts";
import type { State } from "./state.ts";

/** Of electrons and holes: a density goes as exp(sign × (ψ − φ)), and its charge is −sign. */
export const SIGN = [1, -1] as const;

const bernoulli = (x: number): number => (Math.abs(x) < 1e-8 ? 1 - x / 2 : x / Math.expm1(x));

/**
 * Poisson's equation and the two continuity equations, per cm along the guide and in elementary charges.
 * A carrier's balance is what leaves a cell, so at a contact it is what the contact supplies.
 */
export class Equations {
  readonly system: System;
  /** By carrier and site, in cm⁻³. */
  readonly density: Float64Array[];
  /** By carrier and link: the particles a second that pass from its first site to its second. */
  readonly flow: Float64Array[];
  /** By site: the pairs that recombine each second, and the heat of that and of crossing interfaces, in kT/s. */
  readonly recombination: Float64Array;
  readonly siteHeat: Float64Array;
  /** The charges a second that custom interfaces take away. */
  taken = 0;
  /** By site, in cm². */
  readonly area: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly diffusion: Float64Array[];

  /** In equilibrium the quasi-Fermi potentials are flat, and only Poisson's equation is left. */
  constructor(
    readonly device: Device,
    private readonly inEquilibrium = false,
  ) {
    const { grid, constants, semiconductor, total, terminalOf } = device;
    const { sites, links } = grid;
    const size = inEquilibrium ? device.potentials : device.size;
    this.system = new System(
      Uint8Array.from(terminalOf.subarray(0, size), (terminal) => Number(terminal >= 0)),
    );
    this.density = SIGN.map(() => new Float64Array(sites.count));
    this.flow = SIGN.map(() => new Float64Array(links.count));
    this.recombination = new Float64Array(sites.count);
    this.siteHeat = new Float64Array(sites.count);
    this.area = Float64Array.from(sites.area, (area) => area * CM_PER_UM ** 2);
    const shape = (link: number): number =>
      (constants.thermalVoltage * links.face[link]) / links.length[link];
    this.stiffness = Float64Array.from(
      links.from,
      (site, link) => (device.permittivity[site] * shape(link)) / constants.charge,
    );
    this.diffusion = (inEquilibrium ? [] : SIGN).map((_, carrier) => {
      const mobility = total.map((doping, site) => semiconductor[site]?.mobility[carrier](doping) ?? 0);
      return Float64Array.from(
        links.from,
        (site, link) => (2 * shape(link)) / (1 / mobility[site] + 1 / mobility[links.to[link]]),
      );
    });
  }

  /** `generation` is in pairs a second for each site, and is multiplied by `light`. */
  assemble(state: State, generation?: Float64Array, light = 0): void {
    const { system, device } = this;
    system.begin();
    this.taken = 0;
    this.addPoisson(state);
    if (!this.inEquilibrium) {
      this.addFlows(state, 0);
      this.addFlows(state, 1);
      this.recombination.fill(0);
      this.siteHeat.fill(0);
      for (let site = 0; site < this.area.length; site++) {
        if (!device.semiconductor[site]) continue;
        this.addRecombination(state, site, this.area[site], 0);
        for (let field = 1; generation && field < 3; field++)
          system.residual[device.unknown[field][site]] -= light * generation[site];
      }
      for (const { site, length, velocity } of device.surfaces)
        this.addRecombination(state, site, length * CM_PER_UM, velocity);
    }
    this.addJumps(state);
    system.end(() => this.reserveBlocks());
  }

  /** With electrons joined to the neighbours' holes too, a node's three unknowns are ordered as one. */
  private reserveBlocks(): void {
    const { grid, unknown } = this.device;
    for (let link = 0; !this.inEquilibrium && link < grid.links.count; link++) {
      const [a, b] = [grid.links.from[link], grid.links.to[link]];
      if (unknown[1][a] < 0) continue;
      this.system.add(unknown[1][a], unknown[2][b], 0);
      this.system.add(unknown[1][b], unknown[2][a], 0);
    }
  }

  private addPoisson(state: State): void {
    const { system, stiffness, area, inEquilibrium } = this;
    const { grid, semiconductor, net, offset, sheets } = this.device;
    const [potential, electrons, holes] = this.device.unknown;
    const [n, p] = this.density;
    const { from, to, count } = grid.links;
    const { high } = state;
    for (let link = 0; link < count; link++) {
      const a = potential[from[link]];
      const b = potential[to[link]];
      system.conduct(a, b, stiffness[link], state.difference(a, b));
    }
    for (let site = 0; site < area.length; site++) {
      const material = semiconductor[site];
      if (!material) continue;
      const row = potential[site];
      n[site] = material.intrinsic * Math.exp(high[row] - high[electrons[site]] + offset[site]);
      p[site] = material.intrinsic * Math.exp(high[holes[site]] - high[row] - offset[site]);
      system.residual[row] += area[site] * (n[site] - p[site] - net[site]);
      system.add(row, row, area[site] * (n[site] + p[site]));
      if (inEquilibrium) continue;
      system.add(row, electrons[site], -area[site] * n[site]);
      system.add(row, holes[site], -area[site] * p[site]);
    }
    for (const { site, length, density } of sheets)
      system.residual[potential[site]] -= density * length * CM_PER_UM;
  }

  /** Scharfetter and Gummel's flux, written with expm1 so that drift and diffusion never cancel. */
  private addFlows(state: State, carrier: number): void {
    const { system, device } = this;
    const [sign, density, diffusion, flows] = [
      SIGN[carrier],
      this.density[carrier],
      this.diffusion[carrier],
      this.flow[carrier],
    ];
    const [potential, own] = [device.unknown[POTENTIAL], device.unknown[carrier + 1]];
    const { from, to, count } = device.grid.links;
    for (let link = 0; link < count; link++) {
      const a = own[from[link]];
      if (a < 0) continue;
      const b = own[to[link]];
      const potentialA = potential[from[link]];
      const potentialB = potential[to[link]];
      const rise = sign * state.difference(potentialB, potentialA);
      const tilt = sign * state.difference(b, a);
      const small = bernoulli(Math.abs(rise));
      const backWeight = rise > 0 ? small : small - rise;
      const forth = diffusion[link] * density[from[link]] * (rise > 0 ? small + rise : small);
      const back = diffusion[link] * density[to[link]] * backWeight;
      const flow = tilt > 0 ? -forth * Math.expm1(-tilt) : back * Math.expm1(tilt);
      const share = Math.abs(rise) < 1e-4 ? 0.5 - rise / 12 : (1 - backWeight) / rise;
      flows[link] = flow;
      for (let side = 1; side >= -1; side -= 2) {
        const row = side > 0 ? a : b;
        const factor = side * sign;
        system.residual[row] += side * flow;
        system.add(row, a, -factor * forth);
        system.add(row, b, factor * back);
        system.add(row, potentialA, factor * flow * (1 - share));
        system.add(row, potentialB, factor * flow * share);
      }
    }
  }

  /** (np − nᵢ²) times the sum of the SRH, Auger and radiative factors. With a `velocity` it is a surface's. */
  private addRecombination(state: State, site: number, size: number, velocity: number): void {
    const { system } = this;
    const { unknown, semiconductor } = this.device;
    const { intrinsic, lifetime, trap, auger, radiative } = semiconductor[site]!;
    const n = this.density[0][site];
    const p = this.density[1][site];
    const electrons = unknown[1][site];
    const holes = unknown[2][site];
    const bulk = velocity > 0 ? 0 : 1;
    const tauN = bulk ? lifetime[0] : 1 / velocity;
    const tauP = bulk ? lifetime[1] : 1 / velocity;
    const split = state.difference(holes, electrons);
    const excess = size * intrinsic * intrinsic * Math.expm1(split);
    const srh = 1 / (tauP * (n + trap[0]) + tauN * (p + trap[1]));
    const factor = srh + bulk * (auger[0] * n + auger[1] * p + radiative);
    const byN = excess * n * (bulk * auger[0] - tauP * srh * srh);
    const byP = excess * p * (bulk * auger[1] - tauN * srh * srh);
    const bySplit = size * n * p * factor;
    this.recombination[site] += excess * factor;
    this.siteHeat[site] += excess * factor * split;
    for (let field = 1; field < 3; field++) {
      const row = unknown[field][site];
      system.residual[row] += excess * factor;
      system.add(row, unknown[POTENTIAL][site], byN - byP);
      system.add(row, electrons, -bySplit - byN);
      system.add(row, holes, bySplit + byP);
    }
  }

  private addJumps(state: State): void {
    const { system, density, inEquilibrium } = this;
    const { unknown, jumps, constants } = this.device;
    const volt = constants.thermalVoltage;
    for (const { field, law, facets } of jumps) {
      if (inEquilibrium && field !== POTENTIAL) continue;
      const polarity = field === 1 ? -1 : 1;
      for (const { sites, length } of facets) {
        const values = [
          ...sites.map((site) => volt * state.high[unknown[POTENTIAL][site]]),
          ...density.flatMap((own) => sites.map((site) => own[site])),
        ];
        const rows = sites.map((site) => unknown[field][site]);
        law.forEach((formula, end) => {
          const scale = ((end === 0 ? 1 : -1) * polarity * length * CM_PER_UM) / constants.charge;
          const [leaving, slopes] = [
            scale * formula(values),
            slopesOf(formula, values, (i) => (i < 2 ? 1 : 0)),
          ];
          system.residual[rows[end]] += leaving;
          if (field !== POTENTIAL) {
            this.taken += polarity * leaving;
            this.siteHeat[sites[end]] +=
              (polarity * leaving * state.difference(rows[end], rows[1 - end])) / 2;
          }
          sites.forEach((site, k) => {
            const [byN, byP] = [2, 4].map((first) => scale * slopes[first + k] * values[first + k]);
            system.add(rows[end], unknown[POTENTIAL][site], scale * volt * slopes[k] + byN - byP);
            if (inEquilibrium || unknown[1][site] < 0) return;
            system.add(rows[end], unknown[1][site], -byN);
            system.add(rows[end], unknown[2][site], byP);
          });
        });
      }
    }
  }
}
