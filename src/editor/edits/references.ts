import { substituteNames } from "../../design/expression/parse.ts";
import { findInstance, splitTarget } from "../../design/hierarchy.ts";
import { elementName, own, portReference, splitElement, splitPortReference } from "../../design/names.ts";
import type { Circuit, Design, Instance, ModeValue, RawSettings, SettingValue } from "../../design/schema.ts";
import { findParameter, isNumeric } from "../../components/settings.ts";
import { libraryComponentOf } from "../../components/lookup.ts";
import { type Renaming, findAnalysisUi } from "../extensions.ts";
import { connectionsOf } from "./nets.ts";
import { mapKeys, snapshot } from "./records.ts";
import { followSectionMaterial } from "./regions.ts";

export const allCircuits = (design: Design): [string | undefined, Circuit][] => [
  [undefined, design],
  ...Object.entries(design.subcircuits ?? {}),
];

export type Model = Pick<Instance, "component" | "settings">;

/** An instance's active model, and those that it keeps aside. */
export const modelsOf = (instance: Instance): Model[] => [instance, ...(instance.alternatives ?? [])];

export const allModels = (design: Design): Model[] =>
  allCircuits(design).flatMap(([, { instances }]) => Object.values(instances).flatMap(modelsOf));

const same = <T>(value: T): T => value;

/** Lets each analysis follow a renaming. One whose settings are malformed is left for its own check to report. */
export function renameInAnalyses(design: Design, changes: Partial<Omit<Renaming, "element">>): void {
  const wave = changes.wave ?? same;
  const element = (name: string): string => {
    const [waves, arrow] = [splitElement(name), name.indexOf("->")];
    if (!waves || (wave(waves.from) === waves.from && wave(waves.to) === waves.to)) return name;
    return elementName(wave(name.slice(0, arrow).trim()), wave(name.slice(arrow + 2).trim()));
  };
  const renaming: Renaming = {
    target: same,
    scalar: same,
    analysis: same,
    metric: same,
    component: same,
    ...changes,
    wave,
    element,
  };
  for (const settings of Object.values(design.analyses)) {
    try {
      findAnalysisUi(settings.type)?.rename?.(settings, renaming);
    } catch (caught) {
      if (!(caught instanceof TypeError)) throw caught;
    }
  }
}

/** Where a setting or port is: the instances from one circuit down, and its own name. */
interface Address {
  path: string[];
  member: string;
}

type Move = (address: Address, kind: "setting" | "port") => Address | undefined;

/**
 * Makes sliders, probes, overrides and analyses follow things that are about to move within one circuit.
 * Call it before the move. Where `move` gives undefined the thing is going, and so does what points at it;
 * an analysis keeps its reference, so that it can say what is missing.
 */
export function followMove(design: Design, moved: string | undefined, move: Move): void {
  const before = snapshot(design);
  function follow(
    start: string | undefined,
    path: string,
    member: string,
    kind: "setting" | "port",
  ): Address | undefined {
    const found = findInstance(before, path, start === undefined ? before : own(before.subcircuits, start));
    const depth = found
      ? [start, ...found.instances.slice(0, -1).map(({ component }) => component)].indexOf(moved)
      : -1;
    if (!found || depth < 0) return { path: [path], member };
    const after = move({ path: found.names.slice(depth), member }, kind);
    return after && { ...after, path: [...found.names.slice(0, depth), ...after.path] };
  }
  const followTarget = (target: string, start?: string): string | undefined => {
    const parts = splitTarget(target);
    const after = parts && follow(start, parts.path, parts.setting, "setting");
    return parts ? after && `${after.path.join("/")}.${after.member}` : target;
  };

  if (design.sliders) design.sliders = mapKeys(design.sliders, (target) => followTarget(target));
  for (const [name, reference] of Object.entries(before.probes ?? {})) {
    const { instance, port } = splitPortReference(reference);
    const after = follow(undefined, instance, port, "port");
    if (after) design.probes![name] = portReference(after.path.join("/"), after.member);
    else delete design.probes![name];
  }
  for (const [holder, { instances }] of allCircuits(before)) {
    for (const [name, { component, overrides }] of Object.entries(instances)) {
      if (!overrides || !own(before.subcircuits, component)) continue;
      const circuit = holder === undefined ? design : design.subcircuits![holder];
      circuit.instances[name].overrides = mapKeys(overrides, (key) => followTarget(key, component));
    }
  }
  renameInAnalyses(design, { target: (target) => followTarget(target) ?? target });
}

/** Rewrites both ends of every wire, and every external port's end, in one circuit. */
export function mapPortReferences(
  circuit: Circuit,
  change: (instance: string, port: string) => string | undefined,
): void {
  const map = (reference: string): string | undefined => {
    const { instance, port } = splitPortReference(reference);
    return change(instance, port);
  };
  const kept = (entries: (string | undefined)[][]): [string, string][] =>
    entries.filter((entry): entry is [string, string] => !entry.includes(undefined));
  circuit.connections = connectionsOf(
    kept(Object.entries(snapshot(circuit.connections)).map((ends) => ends.map(map))),
  );
  circuit.ports = Object.fromEntries(
    kept(Object.entries(snapshot(circuit.ports)).map(([name, reference]) => [name, map(reference)])),
  );
}

export type Rewrite = (expression: string) => string;

/** A setting's value with each expression in it rewritten. */
export function rewriteValue(value: SettingValue, rewrite: Rewrite): SettingValue {
  const ofMode = (entry: ModeValue): ModeValue => {
    if (typeof entry === "object")
      return { ...entry, value: entry.value.map((x) => (typeof x === "string" ? rewrite(x) : x)) };
    return typeof entry === "string" ? rewrite(entry) : entry;
  };
  if (value === null || typeof value === "boolean") return value;
  return Array.isArray(value) ? value.map(ofMode) : ofMode(value);
}

/** An instance's settings with their expressions rewritten. Settings that are text are left alone. */
export function rewriteSettings(
  design: Design,
  component: string,
  settings: RawSettings,
  rewrite: Rewrite,
): RawSettings {
  const table = own(design.subcircuits, component)
    ? undefined
    : libraryComponentOf(design, { component, settings });
  return Object.fromEntries(
    Object.entries(settings).map(([name, value]) => {
      const parameter = table && findParameter(table, name);
      return [name, parameter && !isNumeric(parameter) ? value : rewriteValue(value, rewrite)];
    }),
  );
}

export const replacingName =
  (from: string, to: string): Rewrite =>
  (expression) =>
    substituteNames(expression, (name) => (name === from ? to : undefined));

interface Stack {
  background?: string;
  extrusions?: { material: string }[];
}

/** The layer stacks that a design defines itself, each with the name of its owner. */
export const stacksOf = ({
  technology,
  layout_cells: cells = {},
}: Pick<Design, "technology" | "layout_cells">): [string, Stack][] => [
  ...Object.entries<Stack>(typeof technology === "object" ? { technology } : {}),
  ...Object.entries(cells),
];

export function followMaterial(design: Design, from: string, to: string): void {
  const { cross_sections = {}, materials = {} } = design;
  for (const section of Object.values(cross_sections)) followSectionMaterial(section, from, to);
  for (const [, stack] of stacksOf(design)) {
    if (stack.background === from) stack.background = to;
    for (const extrusion of stack.extrusions ?? []) if (extrusion.material === from) extrusion.material = to;
  }
  for (const material of Object.values(materials)) {
    if (material.type !== "anisotropic") continue;
    for (const axis of ["x", "y", "z"] as const) if (material[axis] === from) material[axis] = to;
  }
}
