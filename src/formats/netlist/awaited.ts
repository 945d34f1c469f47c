import type { Alternative } from "../../design/schema.ts";
import { stemOf } from "./source.ts";

// How data files find their parts by name, whether they come with a netlist or later.

type Model = Pick<Alternative, "component" | "settings">;

/** Downloads and mail programs change a name's case, spaces and signs, and number its copies. */
export const plainName = (name: string): string =>
  stemOf(name)
    .toLowerCase()
    .replace(/ \(\d+\)$/, "")
    .replace(/[^\p{L}\p{Nd}.]+/gu, "");

/** What tools add to a cell's name: a hash of its settings, or a word for the content. */
const SUFFIX = /_([0-9a-f]{8}|s_?param\w*)$/i;

/** A file's plain name as it stands, and without what a tool added. */
export const namesOfFile = (name: string): [string, string] => [
  plainName(name),
  plainName(`${stemOf(name).replace(SUFFIX, "")}.x`),
];

/** The design kit's file for a part, and the polarisation that the circuit around that part carries. */
interface Awaited {
  file: string;
  polarisation: string;
}

/**
 * Stands by in a part that has an estimate for its model, until the kit's file is given. `pins` are the
 * part's ports in the kit's order.
 */
export function awaitedModel(
  original: string,
  pins: readonly string[],
  { file, polarisation }: Awaited,
): Alternative {
  const ports = Object.fromEntries(pins.map((port, i) => [port, `pin${i + 1}`]));
  const details = `polarisation = ${polarisation}, file = ${file}`;
  return {
    component: "placeholder",
    settings: { original, ports: Object.values(ports).join(", "), details },
    ports,
  };
}

const textOf = (value: unknown): string => (typeof value === "string" ? value : "");

export const originalOf = ({ settings }: Model): string => textOf(settings?.original);

export function awaitedBy({ settings }: Model): Awaited | undefined {
  const [, polarisation, file] = /^polarisation = (\w+), file = (.+)$/.exec(textOf(settings?.details)) ?? [];
  return file ? { file, polarisation } : undefined;
}

/** Whether a model is a placeholder for this file: by the kit's name for it, its component's, or its part's. */
export function awaits(model: Model, part: string, file: string): boolean {
  if (model.component !== "placeholder") return false;
  const wanted = [awaitedBy(model)?.file ?? "", `${originalOf(model)}.x`, `${part}.x`].map(plainName);
  return namesOfFile(file).some((name) => name !== "" && wanted.includes(name));
}
