import { z } from "zod";
import { nameSchema, scalarSchema } from "./basic-schema.ts";

/** Input past these limits is refused before it is meshed. */
export const PHYSICS_LIMITS = { entries: 50, spectrumRows: 10_000 } as const;

const scalar = scalarSchema.optional();
const side = z.literal(["left", "right", "bottom", "top"], 'expected "left", "right", "bottom" or "top"');

const listOf = <Item extends z.ZodType>(item: Item, what: string): z.ZodOptional<z.ZodArray<Item>> =>
  z
    .array(item)
    .max(PHYSICS_LIMITS.entries, `at most ${PHYSICS_LIMITS.entries} ${what} are allowed`)
    .optional();

/** In µm. An edge that is left out is infinitely far, or for a window is chosen by the solver. */
const edges = { left: scalar, right: scalar, bottom: scalar, top: scalar };

/** What lies in the box and in `region`, which is the name of a shape, of a material, or "background". */
const zone = { region: nameSchema.optional(), ...edges };

/** With `side`, only that face of the region or, without a region, of the window. */
const patch = { name: nameSchema, ...zone, side: side.optional() };

const dopant = z.literal(["donor", "acceptor"], 'expected "donor" or "acceptor"');
const aboutDoping = { name: nameSchema, dopant, concentration: scalarSchema, ...zone };

/** Concentrations are in cm⁻³, and add up. Only semiconductors take them. */
const doping = z.discriminatedUnion(
  "type",
  [
    z.strictObject({ type: z.literal("uniform"), ...aboutDoping }),
    /** Full in the box, and exp(−d²/2σ²) of that at a distance d outside it. `sigma_y` defaults to `sigma`. */
    z.strictObject({ type: z.literal("gaussian"), ...aboutDoping, sigma: scalarSchema, sigma_y: scalar }),
    /** The concentration may use x and y, in µm. */
    z.strictObject({ type: z.literal("expression"), ...aboutDoping }),
  ],
  "a doping's type is uniform, gaussian or expression",
);

/** Ohmic where it touches a semiconductor, and a gate where it touches none. Its box may be a line. */
const contact = z.strictObject({
  ...patch,
  /** While another contact is swept. The default is 0 V. */
  voltage: scalar,
  /** Another contact, with which this one makes one terminal at one potential. */
  tied_to: nameSchema.optional(),
  /** In V, for its part on insulators. By default that is tied to its part on a semiconductor, or is mid-gap. */
  work_function: scalar,
});

const thermalBoundary = z.discriminatedUnion(
  "type",
  [
    /** The default is the ambient temperature. */
    z.strictObject({ type: z.literal("temperature"), ...patch, temperature: scalar }),
    /** In W/m², inwards. */
    z.strictObject({ type: z.literal("flux"), ...patch, side, flux: scalarSchema }),
    /** The coefficient is in W/m²/K. */
    z.strictObject({
      type: z.literal("convection"),
      ...patch,
      side,
      coefficient: scalarSchema,
      temperature: scalar,
    }),
  ],
  "a thermal boundary's type is temperature, flux or convection",
);

const heatSource = z.discriminatedUnion(
  "type",
  [
    /** In W over the section's whole length, spread evenly. */
    z.strictObject({ type: z.literal("power"), name: nameSchema, ...zone, power: scalarSchema }),
    /** In A, along the guide. */
    z.strictObject({ type: z.literal("current"), name: nameSchema, ...zone, current: scalarSchema }),
    /** In W/µm³. It may use x and y. */
    z.strictObject({ type: z.literal("density"), name: nameSchema, ...zone, density: scalarSchema }),
  ],
  "a heat source's type is power, current or density",
);

/** `flux` leaves the first region. It enters the second, unless `second_flux` does in its place. */
const conditions = [
  z.strictObject({ type: z.literal("continuous") }),
  z.strictObject({ type: z.literal("fluxterm"), flux: scalarSchema }),
  z.strictObject({ type: z.literal("hybrid"), flux: scalarSchema }),
  z.strictObject({ type: z.literal("custom"), flux: scalarSchema, second_flux: scalarSchema }),
] as const;

const condition = z.discriminatedUnion("type", conditions, "expected continuous, fluxterm, hybrid or custom");

const heatCondition = z.discriminatedUnion(
  "type",
  /** In m²·K/W. */
  [...conditions, z.strictObject({ type: z.literal("resistance"), resistance: scalarSchema })],
  "expected continuous, resistance, fluxterm, hybrid or custom",
);

/** Where two regions meet. What is left out is continuous. */
const regionInterface = z.strictObject({
  name: nameSchema,
  between: z.tuple([nameSchema, nameSchema]),
  /** In W/m², from T0 and T1. */
  heat: heatCondition.optional(),
  /** Conventional current in A/cm², from the densities n0, n1, p0, p1 and the potentials V0, V1. */
  electrons: condition.optional(),
  holes: condition.optional(),
  /** Displacement in C/cm², from the same. */
  potential: condition.optional(),
  /** In cm/s. */
  recombination_velocity: scalar,
  /** Fixed elementary charges per cm². */
  charge: scalar,
});

/** The constants of a material: the label and the unit of each. */
export const PROPERTIES = {
  permittivity: { label: "Static permittivity", unit: "" },
  thermal_conductivity: { label: "Thermal conductivity", unit: "W/m/K" },
  heat_capacity: { label: "Heat capacity by volume", unit: "W·s/m³/K" },
  conductivity: { label: "Electrical conductivity", unit: "S/m" },
  intrinsic_density: { label: "Intrinsic density", unit: "cm⁻³" },
  band_gap: { label: "Band gap", unit: "V" },
  affinity: { label: "Electron affinity", unit: "V" },
  electron_mobility: { label: "Electron mobility", unit: "cm²/V/s" },
  hole_mobility: { label: "Hole mobility", unit: "cm²/V/s" },
  electron_mobility_min: { label: "Least electron mobility", unit: "cm²/V/s" },
  hole_mobility_min: { label: "Least hole mobility", unit: "cm²/V/s" },
  electron_mobility_doping: { label: "Doping that halves the electron mobility", unit: "cm⁻³" },
  hole_mobility_doping: { label: "Doping that halves the hole mobility", unit: "cm⁻³" },
  electron_mobility_exponent: { label: "Exponent of the electron mobility", unit: "" },
  hole_mobility_exponent: { label: "Exponent of the hole mobility", unit: "" },
  electron_lifetime: { label: "Electron lifetime", unit: "s" },
  hole_lifetime: { label: "Hole lifetime", unit: "s" },
  electron_trap_density: { label: "SRH density n₁", unit: "cm⁻³" },
  hole_trap_density: { label: "SRH density p₁", unit: "cm⁻³" },
  electron_auger: { label: "Electron Auger coefficient", unit: "cm⁶/s" },
  hole_auger: { label: "Hole Auger coefficient", unit: "cm⁶/s" },
  radiative: { label: "Radiative coefficient", unit: "cm³/s" },
} as const;

export type Property = keyof typeof PROPERTIES;
export const PROPERTY_NAMES = Object.keys(PROPERTIES) as Property[];

/** Δn = −(p Nₑ^q + r Nₕ^s) and Δα = a Nₑ^b + c Nₕ^d in 1/cm, with densities in cm⁻³. */
const freeCarriers = z.strictObject({
  a: z.number(),
  b: z.number(),
  c: z.number(),
  d: z.number(),
  p: z.number(),
  q: z.number(),
  r: z.number(),
  s: z.number(),
});

const properties = z.strictObject({
  /** The library material that gives the constants that are left out. */
  like: nameSchema.optional(),
  kind: z
    .literal(["semiconductor", "insulator", "conductor"], "expected semiconductor, insulator or conductor")
    .optional(),
  ...(Object.fromEntries(PROPERTY_NAMES.map((name) => [name, scalar])) as Record<Property, typeof scalar>),
  free_carriers: freeCarriers.optional(),
});

const aboutLight = {
  /** Where it comes from. The default is the top, or the left of a stack along x. */
  side: side.optional(),
  /** Multiplies the light. */
  suns: scalar,
  /** Beer-Lambert, the default, is one pass with no reflection but `reflectance`. */
  model: z
    .literal(["beer_lambert", "transfer_matrix"], 'expected "beer_lambert" or "transfer_matrix"')
    .optional(),
  reflectance: scalar,
  /** For the transfer matrix: a thicker layer shows no fringes. */
  coherence_length: scalar,
};

const column = z.array(z.number()).max(PHYSICS_LIMITS.spectrumRows, "at most 10,000 rows are allowed");

export const lightSchema = z.discriminatedUnion(
  "type",
  [
    z.strictObject({ type: z.literal("AM1.5G"), ...aboutLight }),
    z.strictObject({ type: z.literal("AM0"), ...aboutLight }),
    /** `irradiance` in W/m², or `photon_flux` in 1/cm²/s. `absorption`, in 1/cm, replaces the semiconductors'. */
    z.strictObject({
      type: z.literal("monochromatic"),
      ...aboutLight,
      wavelength: scalarSchema,
      irradiance: scalar,
      photon_flux: scalar,
      absorption: scalar,
    }),
    /** Wavelengths in µm, and irradiance in W/m²/nm. */
    z.strictObject({ type: z.literal("table"), ...aboutLight, wavelength: column, irradiance: column }),
  ],
  "a light's type is AM1.5G, AM0, monochromatic or table",
);

/** `refinement` divides the size of every cell. */
const meshing = { window: z.strictObject(edges).optional(), refinement: scalar };

/** What a cross-section holds for charge, heat and sunlight. */
export const physicsFields = {
  /** Along the guide, in µm. It turns figures per length into totals. */
  length: scalar,
  doping: listOf(doping, "dopings"),
  contacts: listOf(contact, "contacts"),
  thermal_boundaries: listOf(thermalBoundary, "thermal boundaries"),
  heat_sources: listOf(heatSource, "heat sources"),
  interfaces: listOf(regionInterface, "interfaces"),
  /** By the name of a material, or of a shape, which wins. */
  properties: z.record(nameSchema, properties).optional(),
  light: lightSchema.optional(),
  charge: z
    .strictObject({
      ...meshing,
      temperature: scalar,
      /** With false, no field leaves the semiconductors. */
      insulators: z.boolean().optional(),
      /** By default it follows the doping, except for a mobility that is given under `properties`. */
      mobility: z.literal(["doping", "constant"], 'expected "doping" or "constant"').optional(),
      auger: z.boolean().optional(),
      /** In C, J/K and F/cm, for matching another solver. */
      elementary_charge: scalar,
      boltzmann: scalar,
      vacuum_permittivity: scalar,
    })
    .optional(),
  thermal: z
    .strictObject({
      ...meshing,
      ambient: scalar,
      /** The region whose mean rise is reported. The default is the shape named "core". */
      core: nameSchema.optional(),
    })
    .optional(),
  electrodes: z.strictObject(meshing).optional(),
};

export const PHYSICS_DEFAULTS = { length: 100, temperature: 300, coherenceLength: 2 } as const;

export type Physics = z.infer<z.ZodObject<typeof physicsFields>>;
export type Zone = z.infer<z.ZodObject<typeof zone>>;
export type Patch = z.infer<z.ZodObject<typeof patch>>;
export type Meshing = z.infer<z.ZodObject<typeof meshing>>;
export type Doping = z.infer<typeof doping>;
export type Contact = z.infer<typeof contact>;
export type Condition = z.infer<typeof condition>;
export type HeatCondition = z.infer<typeof heatCondition>;
export type RegionInterface = z.infer<typeof regionInterface>;
export type Properties = z.infer<typeof properties>;
export type FreeCarriers = z.infer<typeof freeCarriers>;
export type Light = z.infer<typeof lightSchema>;
