import type { Parameter } from "./types.ts";

const text = (name: string, derived: string, help: string): Parameter => ({
  name,
  unit: "",
  kind: "text",
  derived,
  help,
  advanced: true,
});

const bias = (name: string, value: number, help: string): Parameter => ({
  name,
  unit: "V",
  default: value,
  min: -1e4,
  max: 1e4,
  help,
  advanced: true,
  shared: true,
});

/** A part that lists these can take its tuning from a cross-section with doping, contacts or a heater. */
export const DEVICE_PARAMETERS: readonly Parameter[] = [
  text(
    "device",
    "none",
    "Cross-section whose charge and heat give the settings that are not set here. Its loss is added.",
  ),
  text("device_contact", "the first", "The contact of the device that is driven."),
  {
    name: "device_mode",
    unit: "",
    kind: "choice",
    choices: ["TE", "TM"],
    default: "TE",
    help: "The mode of the device that the part carries.",
    advanced: true,
  },
  bias("device_bias_min", -4, "Lowest bias at which the device is solved. The fit holds only from here."),
  bias("device_bias_max", 0, "Highest bias at which the device is solved. The fit holds only up to here."),
];
