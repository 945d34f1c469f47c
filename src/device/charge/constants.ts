import { PHYSICS_DEFAULTS } from "../../design/physics-schema.ts";
import { BOLTZMANN, ELEMENTARY_CHARGE, VACUUM_PERMITTIVITY } from "../physics/library.ts";
import type { Model, Substance } from "../physics/model.ts";

/** A metal that is no contact floats, as a dielectric of this permittivity nearly does. */
const FLOATING_METAL = 1e6;
/** Lattice scattering, in powers of T/300 K. */
const MOBILITY_POWER = { electron: -2.4, hole: -2.2 } as const;

export interface Constants {
  /** In C, F/cm and K. */
  charge: number;
  vacuum: number;
  temperature: number;
  /** kT/q, in V. */
  thermalVoltage: number;
}

/** Pairs are for electrons and holes. Lengths are in cm. */
export interface Semiconductor {
  intrinsic: number;
  /** In V: the gap, and the depth of its middle, which is taken for the intrinsic level, below the vacuum. */
  gap: number;
  middle: number;
  /** By the sum of donors and acceptors. */
  mobility: ((doping: number) => number)[];
  lifetime: number[];
  trap: number[];
  auger: number[];
  radiative: number;
}

export function readConstants(model: Model): Constants {
  const [drawn = {}, entry] = [model.drawn.charge, model.settings("charge")];
  const near = (
    field: "elementary_charge" | "boltzmann" | "vacuum_permittivity",
    unit: string,
    value: number,
  ): number => entry.number(drawn[field] ?? value, unit, field, value / 2, value * 2);
  const charge = near("elementary_charge", "A·s", ELEMENTARY_CHARGE);
  const temperature = entry.number(
    drawn.temperature ?? PHYSICS_DEFAULTS.temperature,
    "K",
    "temperature",
    100,
    1000,
  );
  return {
    charge,
    vacuum: near("vacuum_permittivity", "F/cm", VACUUM_PERMITTIVITY),
    temperature,
    thermalVoltage: (near("boltzmann", "W·s/K", BOLTZMANN) * temperature) / charge,
  };
}

export const permittivityOf = (substance: Substance): number =>
  substance.kind() === "conductor" ? FLOATING_METAL : substance.need("permittivity");

/** The library's figures are moved from 300 K to the section's temperature. Those that the design gives are not. */
export function readSemiconductor(
  model: Model,
  substance: Substance,
  { temperature, thermalVoltage }: Constants,
): Semiconductor {
  const { values, given } = substance;
  const { mobility: law, auger } = model.drawn.charge ?? {};
  const warmth = temperature / 300;
  const gap = substance.need("band_gap");
  // The gap narrows by about 0.27 mV/K, so nᵢ has the activation energy of a gap that is 0.08 V wider.
  const intrinsic =
    given.intrinsic_density ??
    substance.need("intrinsic_density") *
      warmth ** 1.5 *
      Math.exp(((gap + 0.08) * (warmth - 1)) / (2 * thermalVoltage));
  const carriers = ["electron", "hole"] as const;
  const mobility = carriers.map((carrier) => {
    const name = `${carrier}_mobility` as const;
    const pure = given[name] ?? substance.need(name) * warmth ** MOBILITY_POWER[carrier];
    const halving = values[`${name}_doping`];
    const isSet = given[name] !== undefined && given[`${name}_doping`] === undefined;
    if (law === "constant" || (law === undefined && (isSet || halving === undefined))) return () => pure;
    // Caughey and Thomas's form.
    const [least, exponent] = [Math.min(values[`${name}_min`] ?? 0, pure), values[`${name}_exponent`] ?? 0.7];
    const middle = substance.need(`${name}_doping`);
    return (doping: number) => least + (pure - least) / (1 + (doping / middle) ** exponent);
  });
  return {
    intrinsic,
    gap,
    middle: substance.need("affinity") + gap / 2,
    mobility,
    lifetime: carriers.map((carrier) => substance.need(`${carrier}_lifetime`)),
    trap: carriers.map((carrier) => values[`${carrier}_trap_density`] ?? intrinsic),
    auger: carriers.map((carrier) => {
      const name = `${carrier}_auger` as const;
      return auger === undefined ? (given[name] ?? 0) : auger ? substance.need(name) : 0;
    }),
    radiative: values.radiative ?? 0,
  };
}
