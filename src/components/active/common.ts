import { GROUND, type Stamp } from "../lumped/types.ts";
import type { Parameter, Port, Settings, Side } from "../types.ts";

export const electrical = (name: string, side: Side, x: number, y: number, role?: string): Port => ({
  name,
  kind: "electrical",
  side,
  x,
  y,
  role,
  modes: 1,
});

/** Settings of sources and receivers have one value, whatever the mode or the wavelength. */
export const shared = (parameters: readonly Parameter[]): Parameter[] =>
  parameters.map((parameter) => ({ ...parameter, shared: true }));

export const noElements = (): void => undefined;

export const DRIVE_IMPEDANCE: Parameter = {
  name: "z0",
  unit: "Ω",
  default: 50,
  above: 0,
  shared: true,
  help: "Resistance from E0 to ground. Make it large to put your own network in front.",
};

export function stampLoad(settings: Settings, stamp: Stamp): void {
  stamp.admittance("E0", GROUND, 1 / settings.real("z0"));
  stamp.sense("drive", "E0");
}

export const SOURCE_IMPEDANCE: Parameter = {
  name: "impedance",
  unit: "Ω",
  default: 50,
  min: 0,
  help: "Output resistance. Levels are those across a matched load; with 0, across any load.",
  advanced: true,
};

/** A matched load takes half of the source's voltage. */
export const sourceScale = (settings: Settings): number => (settings.real("impedance") > 0 ? 2 : 1);
