import { own, splitElement, splitWave } from "../../../design/names.ts";
import { quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { freeKey, renameKey } from "../../edits/records.ts";
import { type Model, allCircuits, modelsOf } from "../../edits/references.ts";
import type { Renaming } from "../../extensions.ts";
import { toast } from "../../state/messages.ts";
import { renameScalars } from "../trials/renames.ts";
import { type SolveSettings, solveNamed, storedOf, usesSolve } from "./model.ts";

type Fields = Record<string, unknown>;

/** A solve's ports are its cell's and not the circuit's, so only its expressions follow. */
export function renameInSolve(settings: SolveSettings, renaming: Renaming): void {
  const follow = (record: object | undefined, fields?: string): void =>
    record && renameScalars(record as Fields, fields?.split(" ") ?? Object.keys(record), renaming);
  follow(
    settings,
    "modes steps_per_wavelength field_wavelength interpolation_tolerance decay run_time courant",
  );
  follow(settings.wavelength);
  follow(settings.bounds);
  if (settings.type === "wave_2d") follow(settings.cut, "at");
  for (const port of Object.values(settings.ports ?? {}))
    follow(port, "modes x y z width angle waist_radius");
  for (const symmetry of settings.symmetries ?? []) follow(symmetry, "factor");
  for (const metric of Object.values(settings.metrics ?? {})) follow(metric, "wavelength");
  for (const monitor of Object.values(settings.monitors ?? {})) {
    follow(monitor, "at");
    follow(monitor.bounds);
  }
}

/** Those of pinned circuits too, which take their data and their solves from the design. */
export function everyModel(design: Design): Model[] {
  const pinned = Object.values(design.pins ?? {}).flatMap((pin) => [
    pin,
    ...Object.values(pin.subcircuits ?? {}),
  ]);
  return [...allCircuits(design).map(([, circuit]) => circuit), ...pinned].flatMap(({ instances }) =>
    Object.values(instances).flatMap(modelsOf),
  );
}

export const isInUse = (design: Design, name: string): boolean =>
  everyModel(design).some((model) => usesSolve(model, name));

function moveData(design: Design, from: string, to: string): void {
  for (const { component, settings } of everyModel(design))
    if (component === "s_data" && settings?.data === from) settings.data = to;
  design.data = renameKey(design.data!, from, to);
}

/** A solve's result is kept under the solve's name, so other data of that name steps aside. */
export function vacate(design: Design, name: string): void {
  if (own(design.data, name)) moveData(design, name, freeKey(name, design.data, design.analyses));
}

/** The parts of a solve that goes keep its stored result, and so their wires. */
function release(design: Design, name: string): void {
  const stored = storedOf(design, name);
  if (!stored) return;
  const users = everyModel(design).filter(
    (model) => usesSolve(model, name) || (model.component === "s_data" && model.settings?.data === name),
  );
  for (const model of users.filter((one) => usesSolve(one, name)))
    Object.assign(model, { component: "s_data", settings: { data: name } });
  if (users.length > 0) {
    delete stored.solved_key;
    toast(`The parts that used ${quote(name)} keep its last stored result, as plain S data.`);
  } else if (Object.keys(design.data!).length > 1) delete design.data![name];
  else delete design.data;
}

export function followSolve(design: Design, from: string, to: string | undefined): void {
  if (!solveNamed(design, from)) return;
  if (to === undefined) return release(design, from);
  for (const model of everyModel(design)) if (usesSolve(model, from)) model.settings!.analysis = to;
  if (!storedOf(design, from)) return;
  vacate(design, to);
  moveData(design, from, to);
}

/** Renames a port in the settings of one solve, and in the objectives that are about it. */
export function followPortInSolve(design: Design, name: string, from: string, to: string): void {
  const settings = solveNamed(design, name)!;
  const wave = (one: string): string => (splitWave(one).port === from ? to + one.slice(from.length) : one);
  const element = (one: string): string => {
    const ends = splitElement(one);
    return ends && [ends.from, ends.to].some((end) => wave(end) !== end)
      ? one
          .split("->")
          .map((end) => wave(end.trim()))
          .join("->")
      : one;
  };
  if (settings.ports) settings.ports = renameKey(settings.ports, from, to);
  if (settings.inputs) settings.inputs = settings.inputs.map(wave);
  for (const metric of Object.values(settings.metrics ?? {})) metric.element = element(metric.element);
  for (const symmetry of settings.symmetries ?? []) {
    if ("ports" in symmetry) {
      symmetry.ports = Object.fromEntries(Object.entries(symmetry.ports).map(([a, b]) => [wave(a), wave(b)]));
      if (symmetry.negate) symmetry.negate = symmetry.negate.map(wave);
    } else Object.assign(symmetry, { element: element(symmetry.element), equals: element(symmetry.equals) });
  }
  const first = Object.keys(design.analyses).find((other) => design.analyses[other].type === "wave_2d");
  for (const { type, solve = first, terms } of Object.values(design.analyses)) {
    if (type !== "inverse_design" || solve !== name || !Array.isArray(terms)) continue;
    for (const term of terms as { element: string }[]) term.element = element(term.element);
  }
}
