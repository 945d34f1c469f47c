import type {
  ChargeSettings,
  ElectrodesSettings,
  HeatSettings,
  ModeSettings,
  SolarSettings,
} from "../../../analyses/physics/settings.ts";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import type { Renaming } from "../../extensions.ts";
import { usualWavelength } from "../modes/settings.ts";

export type PhysicsSettings = ChargeSettings | HeatSettings | SolarSettings | ElectrodesSettings;
export type PhysicsType = PhysicsSettings["type"];

export const ANALYSES: Readonly<Record<PhysicsType, { title: string; summary: string }>> = {
  charge: { title: "Charge", summary: "I-V, C-V, carriers, and a mode's phase and loss against bias." },
  heat: { title: "Heat", summary: "Temperature, Pπ and rise time of a heated cross-section." },
  solar_cell: { title: "Solar cell", summary: "Light I-V, efficiency and quantum efficiency." },
  electrodes: { title: "Electrodes", summary: "Impedance and microwave index of a section's contacts." },
};

/** A first analysis that suits what the section holds. */
export function firstSettings(type: PhysicsType, design: Design, name: string | undefined): PhysicsSettings {
  const section = own(design.cross_sections, name ?? "");
  const about = name === undefined ? {} : { cross_section: name };
  const isJunction = new Set(section?.doping?.map(({ dopant }) => dopant)).size > 1;
  if (type === "solar_cell") return { type, ...about };
  if (type === "electrodes") return { type, ...about, ...(isJunction && { junction_bias: 0 }) };
  const isGuide = section?.shapes.some((shape) => shape.type !== "layer");
  const optics: { mode?: ModeSettings } = isGuide ? { mode: { wavelength: usualWavelength(design) } } : {};
  if (type === "heat") return { type, ...about, transient: true, ...optics };
  if (isJunction) {
    const bias = isGuide ? { start: 0, stop: -4, points: 5 } : { start: 0, stop: 0.7, points: 15 };
    return { type, ...about, bias, ...optics };
  }
  const heating = section?.thermal_boundaries?.length ? ({ heating: "joule" } as const) : {};
  return { type, ...about, bias: { start: 0, stop: 2, points: 6 }, ...heating, ...optics };
}

const WORDS = new Set(["type", "cross_section", "contact", "heating", "polarization", "side", "model"]);

/** Follows a parameter's new name through all the text of an analysis that is an expression. */
export function renameIn(settings: object, renaming: Renaming): void {
  for (const [key, value] of Object.entries(settings) as [string, unknown][]) {
    if (typeof value === "object" && value !== null) renameIn(value, renaming);
    else if (typeof value === "string" && !WORDS.has(key))
      Object.assign(settings, { [key]: renaming.scalar(value) });
  }
}
