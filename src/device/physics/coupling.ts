import { formatNumber } from "../../design/format-number.ts";
import type { Problem } from "../../design/problem.ts";
import * as C from "../../numerics/complex.ts";
import { checkRange } from "../materials/material.ts";
import { weightsOf } from "../modes/optics.ts";
import { type Mode, solveModesInSteps } from "../modes/solve.ts";
import type { Polarization } from "../modes/wish.ts";
import { materialsOf } from "../section.ts";
import type { Steps } from "../steps.ts";
import type { Grid } from "../volumes/grid.ts";
import { meanOver, sumOf } from "../volumes/sample.ts";
import type { ModeAtRest } from "./figures.ts";
import { FITTED, carrierOptics } from "./free-carriers.ts";
import { CM_PER_UM } from "./library.ts";
import type { Model } from "./model.ts";
import { spanOf } from "./zones.ts";

/** The impedance of free space, in Ω. */
const Z0 = 376.730313668;
const DB_PER_NEPER = 10 * Math.LOG10E;
/** Beyond this change of n_eff, the mode's shape changes too. */
const FIRST_ORDER = 0.05;

export interface ModeRequest {
  wavelength: number;
  polarization: Polarization;
}

/** What carriers do to a mode: the change of n_eff, and the loss in dB/µm. */
export type CarrierEffect = (electrons: Float64Array, holes: Float64Array) => { index: number; loss: number };

/** Doping, contacts and heaters do not enter the mode, so an edit of those finds it here. */
let last: { key: string; mode: Mode; warnings: Problem[] } | undefined;

export const forgetMode = (): void => (last = undefined);

/** A mode's answer to small changes of index, to first order: δn_eff = ∫ δε |E|² / 4Z₀ for a mode of 1 W. */
export class Coupling {
  readonly atRest: ModeAtRest;

  private constructor(
    private readonly model: Model,
    private readonly mode: Mode,
    request: ModeRequest,
  ) {
    const { nEff, nGroup, loss, thermoOptic } = mode;
    this.atRest = { ...request, nEff: nEff.re, nGroup, loss, thermoOptic };
  }

  static *solve(model: Model, request: ModeRequest): Steps<Coupling> {
    const { section } = model;
    const materials = materialsOf(section);
    for (const material of materials) checkRange(material, request.wavelength);
    const weights = weightsOf(materials, (2 * Math.PI) / request.wavelength);
    const key = JSON.stringify([request, section, weights]);
    if (last?.key !== key) {
      const { modes, problems } = yield* solveModesInSteps(section, { ...request, count: 1 });
      last = { key, mode: modes[0], warnings: problems.filter(({ severity }) => severity === "warning") };
    }
    model.problems.push(...last.warnings);
    return new Coupling(model, last.mode, request);
  }

  /** By site, δn_eff for a change of the index along each axis by `change` of its region. */
  private weights(grid: Grid, change: (region: number) => number[]): Float64Array {
    const { field } = this.mode;
    const { window, optics } = field.domain;
    const factors = materialsOf(this.model.section).map((material, region) =>
      material
        .permittivity(optics.wavelength)
        .map((value, axis) => (C.sqrt(value).re * change(region)[axis]) / (2 * Z0)),
    );
    const isIdle = factors.map((axes) => axes.every((factor) => factor === 0));
    const means = meanOver(
      grid,
      (point, region) => {
        if (isIdle[region]) return 0;
        const [e, factor] = [field.evaluate(point), factors[region]];
        return (
          factor[0] * (e[0] ** 2 + e[1] ** 2) +
          factor[1] * (e[2] ** 2 + e[3] ** 2) +
          factor[2] * (e[4] ** 2 + e[5] ** 2)
        );
      },
      { spacing: optics.wavelength / 30, within: optics.invariant ? undefined : window },
    );
    // A slab's mode carries its watt in each µm of width.
    const width = optics.invariant ? spanOf(grid.window, optics.invariant) : 1;
    return means.map((mean, site) => (mean * grid.sites.area[site]) / width);
  }

  /** By site, δn_eff for a rise of 1 K. */
  thermalWeights(grid: Grid): Float64Array {
    const materials = materialsOf(this.model.section);
    const weights = this.weights(grid, (region) => materials[region].thermoOptic);
    const [entry, { thermoOptic }] = [this.model.settings("thermal"), this.atRest];
    if (thermoOptic === 0) {
      this.model.problems.push(
        entry.warning(
          "no-effect",
          "heat does not move the mode, as no material has a thermo_optic coefficient.",
        ),
      );
    } else if (sumOf(weights) / thermoOptic < 0.98) {
      this.model.problems.push(
        entry.warning(
          "window",
          "part of the mode lies outside the window, and is not warmed. Widen the window.",
        ),
      );
    }
    return weights;
  }

  /** `carries` says which sites hold carriers. */
  carrierEffect(grid: Grid, carries: (site: number) => boolean): CarrierEffect {
    const { model } = this;
    const { wavelength } = this.atRest;
    const { region } = grid.sites;
    const regions = new Set(region.filter((_, site) => carries(site)));
    const optics = model.substances.map((substance, i) =>
      regions.has(i) ? carrierOptics(substance, wavelength) : undefined,
    );
    const materials = materialsOf(model.section);
    const doubts = new Map<string, string>();
    for (const i of regions) {
      if (!optics[i])
        doubts.set(materials[i].name, "it has no free_carriers fit, so its carriers do not change the mode.");
      else if (!model.substances[i].freeCarriers && (wavelength < FITTED[0] || wavelength > FITTED[1])) {
        const reason = `its free-carrier fits are for 1.31 to 2 µm, and are scaled as λ² to ${formatNumber(wavelength)} µm. Give free_carriers.`;
        doubts.set(materials[i].name, reason);
      }
    }
    doubts.forEach((reason, name) =>
      model.problems.push(model.entry("properties", name).warning("free-carriers", reason)),
    );
    const weights = this.weights(grid, (i) => (optics[i] ? [1, 1, 1] : [0, 0, 0]));
    return (electrons, holes) => {
      let [index, absorption] = [0, 0];
      weights.forEach((weight, site) => {
        if (weight === 0 || !carries(site)) return;
        const local = optics[region[site]]!(electrons[site], holes[site]);
        index += weight * local[0];
        absorption += weight * local[1];
      });
      return { index, loss: DB_PER_NEPER * absorption * CM_PER_UM };
    };
  }

  /** In radians, over the section's length. */
  phaseOf(deltaIndex: number): number {
    return (2 * Math.PI * deltaIndex * this.model.length) / this.atRest.wavelength;
  }

  /** Warns when the largest change is too large for first order. */
  check(changes: readonly number[]): void {
    const largest = Math.max(0, ...changes.map(Math.abs));
    if (largest <= FIRST_ORDER) return;
    const reason = `n_eff changes by up to ${formatNumber(largest, 2)}. The mode is followed to first order, which is rough beyond ${FIRST_ORDER}.`;
    this.model.problems.push(
      this.model.settings(this.model.drawn.doping ? "charge" : "thermal").warning("large-change", reason),
    );
  }
}
