import { portsFromTop, solvedDevice, solvedInstance } from "../../../components/solved-device.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import { IDENTIFIER, own } from "../../../design/names.ts";
import type { Design, Instance } from "../../../design/schema.ts";
import type { FdtdSettings } from "../../../device/fdtd/settings.ts";
import type { Axis, Wave2dSettings } from "../../../device/wave/settings.ts";
import type { Model } from "../../edits/references.ts";

export type SolveSettings = Wave2dSettings | FdtdSettings;
export type SolveKind = "top" | "side" | "3d";

export const SOLVE_KINDS: Readonly<Record<SolveKind, { title: string; summary: string }>> = {
  top: { title: "2D top view", summary: "Splitters, bends and couplers. Fast but approximate." },
  side: { title: "2D side view", summary: "Gratings, with a fibre's beam. Fast but approximate." },
  "3d": { title: "3D", summary: "FDTD, for figures to rely on. It is slower." },
};

export const kindOf = (settings: SolveSettings): SolveKind =>
  settings.type === "fdtd" ? "3d" : (settings.view ?? "top");

/** The axes along which the field is solved. */
export function axesOf(settings: SolveSettings, solved?: readonly Axis[]): readonly Axis[] {
  if (settings.type === "fdtd") return ["x", "y", "z"];
  if (settings.view !== "side") return ["x", "y"];
  return [settings.cut?.along ?? solved?.[0] ?? "x", "z"];
}

export function solveNamed({ analyses }: Pick<Design, "analyses">, name: string): SolveSettings | undefined {
  const settings = own(analyses, name);
  return settings?.type === "wave_2d" || settings?.type === "fdtd" ? (settings as SolveSettings) : undefined;
}

export const solvesOf = (design: Pick<Design, "analyses">): string[] =>
  Object.keys(design.analyses).filter((name) => solveNamed(design, name));

export const cellOf = (design: Design, settings: { cell?: string } | undefined): string | undefined =>
  settings?.cell ?? Object.keys(design.layout_cells ?? {}).at(0);

/** What the name of a part that stands for a solve starts with: that of its cell, if that is short and plain. */
export function stemOf(design: Design, name: string): string {
  const cell = cellOf(design, solveNamed(design, name)) ?? "";
  return IDENTIFIER.test(cell) && cell.length <= 24 ? cell.replace(/\d$/, "$&_") : "device";
}

/** The result that the design keeps for a solve. Imported data may have the same name, and is not that. */
export function storedOf({ data }: Pick<Design, "data">, name: string): StoredSData | undefined {
  const stored = own(data, name);
  return stored?.solved_key === undefined ? undefined : stored;
}

export const SOLVED_DEVICE = solvedDevice.name;

/** The solves that have a stored result, each with the part that stands for it. */
export const solvedParts = (design: Pick<Design, "analyses" | "data">): [string, Instance][] =>
  solvesOf(design).flatMap((name) => {
    const stored = storedOf(design, name);
    return stored ? [[name, solvedInstance(name, portsFromTop(stored))]] : [];
  });

export const usesSolve = ({ component, settings }: Model, name: string): boolean =>
  component === SOLVED_DEVICE && settings?.analysis === name;

const GEOMETRY = ["parameters", "technology", "layout_cells", "layout_files", "materials"] as const;

/** Whether a solve reads the very same things in two designs. Edits keep the identity of what they leave alone. */
export const readsTheSame = (a: Design, b: Design, name: string): boolean =>
  GEOMETRY.every((field) => a[field] === b[field]) && own(a.analyses, name) === own(b.analyses, name);
