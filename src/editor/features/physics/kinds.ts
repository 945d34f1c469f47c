/** The types of each kind of item, with their fields. */
import { CARRIER_VARIABLES, HEAT_VARIABLES, PLACE_VARIABLES } from "../device/references.ts";
import type { FieldSpec, Kinds } from "./rows.tsx";

const concentration: FieldSpec = { field: "concentration", label: "Concentration", unit: "cm⁻³" };

export const DOPINGS: Kinds = {
  uniform: { label: "Uniform", fields: [concentration] },
  gaussian: {
    label: "Gaussian",
    first: { sigma: 0.05 },
    fields: [
      { ...concentration, help: "The peak, which fills the box." },
      { field: "sigma", label: "Spread σ", unit: "µm", help: "Of the tail outside the box." },
      { field: "sigma_y", label: "Spread along y", unit: "µm", placeholder: "the same" },
    ],
  },
  expression: { label: "Expression", fields: [{ ...concentration, variables: PLACE_VARIABLES }] },
};

const temperature: FieldSpec = {
  field: "temperature",
  label: "Temperature",
  unit: "K",
  placeholder: "ambient",
};

export const BOUNDARIES: Kinds = {
  temperature: { label: "Fixed temperature", fields: [temperature] },
  flux: {
    label: "Flux",
    first: { flux: 0, side: "top" },
    fields: [{ field: "flux", label: "Flux inwards", unit: "W/m²" }],
  },
  convection: {
    label: "Convection",
    first: { coefficient: 10, side: "top" },
    fields: [{ field: "coefficient", label: "Coefficient", unit: "W/m²/K" }, temperature],
  },
};

export const SOURCES: Kinds = {
  power: {
    label: "Power",
    first: { power: "10 mW" },
    fields: [{ field: "power", label: "Total power", unit: "W", help: "Over the section's whole length." }],
  },
  current: {
    label: "Current",
    first: { current: "5 mA" },
    fields: [{ field: "current", label: "Current", unit: "A", help: "Along the guide." }],
  },
  density: {
    label: "Power density",
    first: { density: 1e-4 },
    fields: [{ field: "density", label: "Density", unit: "W/µm³", variables: PLACE_VARIABLES }],
  },
};

function conditions(unit: string, variables: readonly string[], law: string): Kinds {
  const flux = {
    field: "flux",
    label: "Flux",
    unit,
    variables,
    help: "From the first region into the second.",
  };
  return {
    continuous: { label: "Continuous", fields: [] },
    fluxterm: { label: "Flux term", first: { flux: law }, fields: [flux] },
    hybrid: { label: "Hybrid", first: { flux: law }, fields: [flux] },
    custom: {
      label: "Custom",
      first: { flux: law, second_flux: law },
      fields: [
        { ...flux, label: "Out of the first", help: undefined },
        { field: "second_flux", label: "Into the second", unit, variables },
      ],
    },
  };
}

/** By field of an interface. The first laws for carriers are those of a velocity of 10⁷ cm/s. */
export const CROSSINGS: Readonly<Record<string, Kinds>> = {
  heat: {
    ...conditions("W/m²", HEAT_VARIABLES, "1e8 * (T0 - T1)"),
    resistance: {
      label: "Resistance",
      first: { resistance: 1e-8 },
      fields: [{ field: "resistance", label: "Resistance", unit: "m²·K/W" }],
    },
  },
  electrons: conditions("A/cm²", CARRIER_VARIABLES, "1.6e-12 * (n1 - n0)"),
  holes: conditions("A/cm²", CARRIER_VARIABLES, "1.6e-12 * (p0 - p1)"),
  potential: conditions("C/cm²", CARRIER_VARIABLES, "1e-5 * (V0 - V1)"),
};

export const LIGHTS: Kinds = {
  "AM1.5G": { label: "AM1.5G sunlight", fields: [] },
  AM0: { label: "AM0 sunlight", fields: [] },
  monochromatic: {
    label: "One wavelength",
    first: { wavelength: 0.8, irradiance: 1000 },
    fields: [
      { field: "wavelength", label: "Wavelength", unit: "µm" },
      { field: "irradiance", label: "Irradiance", unit: "W/m²", placeholder: "by the flux" },
      { field: "photon_flux", label: "Photon flux", unit: "1/cm²/s", placeholder: "by irradiance" },
      { field: "absorption", label: "Absorption", unit: "1/cm", placeholder: "the material's" },
    ],
  },
  table: { label: "From a file…", fields: [] },
};
