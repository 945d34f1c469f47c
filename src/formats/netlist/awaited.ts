import type { Alternative } from "../../design/schema.ts";
import { stemOf } from "./source.ts";

// How data files find their parts by name, whether they come with a netlist or later.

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

/** Stands by in a part that has an estimate for its model, until the kit's file is given. `pins` are the part's ports in the kit's order. */
export function awaitedModel(file: string, pins: readonly string[], polarisation: string): Alternative {
  const ports = Object.fromEntries(pins.map((port, i) => [port, `pin${i + 1}`]));
  const details = `polarisation = ${polarisation}`;
  return {
    component: "placeholder",
    settings: { original: file, ports: Object.values(ports).join(", "), details },
    ports,
  };
}

/** The polarisation that the circuit around a placeholder carries, if the netlist told it. */
export const awaitedPolarisation = ({ settings }: Alternative): string | undefined =>
  /^polarisation = (\w+)$/.exec(typeof settings?.details === "string" ? settings.details : "")?.[1];

/** Whether a model is a placeholder for this file, by its own name or by that of its part. */
export function awaits({ component, settings }: Alternative, part: string, file: string): boolean {
  if (component !== "placeholder") return false;
  const original = typeof settings?.original === "string" ? settings.original : "";
  const wanted = [original, `${original}.x`, `${part}.x`].map(plainName);
  return namesOfFile(file).some((name) => name !== "" && wanted.includes(name));
}
