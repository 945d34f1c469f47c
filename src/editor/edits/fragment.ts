import { produce } from "immer";
import { namesIn } from "../../design/expression/parse.ts";
import { checkHierarchy } from "../../design/hierarchy.ts";
import { own, portReference, splitPortReference } from "../../design/names.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Circuit, Design, Instance, Scalar, SettingValue } from "../../design/schema.ts";
import type { Point } from "../../schematic/geometry.ts";
import { FEATURES } from "../extensions.ts";
import { itemKey, namesOfKind } from "../state/items.ts";
import { circuitNamed } from "../state/store.ts";
import { boundsOf, onGrid } from "./parts.ts";
import { drawingOf, freeKey, mapKeys, snapshot, takenByParts } from "./records.ts";
import { allModels, followMaterial, modelsOf, rewriteSettings, rewriteValue } from "./references.ts";
import { instanceAt } from "./rename.ts";

/** Records of the design whose entries a part names in a setting, so that a copy of the part needs them too. */
const RESOURCES = [
  { record: "data", setting: "data" },
  { record: "cross_sections", setting: "cross_section" },
  { record: "cross_sections", setting: "device" },
] as const;

type Resource = (typeof RESOURCES)[number]["record"] | "materials";
type Resources = Partial<Record<Resource, Record<string, unknown>>>;

const pick = <T>(record: Record<string, T> | undefined, names: Iterable<string>): Record<string, T> =>
  Object.fromEntries(
    [...names].flatMap((name) => (own(record, name) === undefined ? [] : [[name, record![name]]])),
  );

/** The names that these instances' settings mention, and those in any further values. */
export function mentionedNames(
  design: Design,
  instances: Instance[],
  values: SettingValue[] = [],
): Set<string> {
  const names = new Set<string>();
  const collect = (expression: string): string => {
    for (const { name } of namesIn(expression)) names.add(name);
    return expression;
  };
  for (const { component, settings } of instances.flatMap(modelsOf))
    rewriteSettings(design, component, settings ?? {}, collect);
  for (const value of values) rewriteValue(value, collect);
  return names;
}

/** The definitions of the names, and of all the names that those use in turn. */
function withDependencies(definitions: Record<string, Scalar>, names: Set<string>): Record<string, Scalar> {
  for (const name of names) {
    const definition = own(definitions, name);
    if (typeof definition === "string") for (const used of namesIn(definition)) names.add(used.name);
  }
  return mapKeys(definitions, (name) => (names.has(name) ? name : undefined));
}

/** The selected items as a design of their own, with the wires between them and all that they need. */
export function copyItems(
  design: Design,
  circuitName: string | undefined,
  keys: ReadonlySet<string>,
): Design {
  const { instances, connections, ports, schematic, parameters } = circuitNamed(design, circuitName);
  const parts = new Set(namesOfKind(keys, "part"));
  const flags = namesOfKind(keys, "port");
  const inside = (reference: string): boolean => parts.has(instanceAt(reference));
  const fragment: Design = {
    ...emptyDesign("Copied parts"),
    instances: pick(instances, parts),
    connections: Object.fromEntries(Object.entries(connections).filter((ends) => ends.every(inside))),
    ports: Object.fromEntries(
      Object.entries(pick(ports, flags)).filter(([, reference]) => inside(reference)),
    ),
    schematic: {
      parts: pick(schematic?.parts, parts),
      ports: pick(schematic?.ports, flags),
      notes: pick(schematic?.notes, namesOfKind(keys, "note")),
    },
  };

  const used = new Set<Instance>(Object.values(fragment.instances));
  const values: SettingValue[] = [];
  for (const { component, overrides, alternatives } of used) {
    const inner = own(design.subcircuits, component);
    if (inner) fragment.subcircuits = { ...fragment.subcircuits, [component]: inner };
    for (const instance of Object.values(inner?.instances ?? {})) used.add(instance);
    for (const { component: other, settings } of alternatives ?? []) used.add({ component: other, settings });
    values.push(...Object.values({ ...inner?.parameters, ...overrides }));
  }
  for (const { record, setting } of RESOURCES) {
    const wanted = [...used]
      .map(({ settings }) => settings?.[setting])
      .filter((name) => typeof name === "string");
    const kept: Resources = fragment;
    if (wanted.length > 0) kept[record] = { ...kept[record], ...pick<unknown>(design[record], wanted) };
  }
  if (fragment.cross_sections && design.materials) fragment.materials = design.materials;
  const collect = (expression: string): string => {
    values.push(expression);
    return expression;
  };
  produce({ ...fragment }, (draft) =>
    FEATURES.forEach(({ rewriteExpressions }) => rewriteExpressions?.(draft, collect)),
  );
  const mentioned = mentionedNames(design, [...used], values);
  fragment.parameters = withDependencies({ ...design.parameters, ...parameters }, mentioned);
  return fragment;
}

const alike = (a: unknown, b: unknown): boolean => JSON.stringify(snapshot(a)) === JSON.stringify(b);

/** Brings in the entries of one record. One that differs from its namesake gets a new name, which `follow` is told. */
function adoptRecord(
  design: Design,
  fragment: Design,
  record: Resource,
  follow: (from: string, to: string) => void,
): void {
  for (const [name, entry] of Object.entries<unknown>(fragment[record] ?? {})) {
    const ours = ((design as Resources)[record] ??= {});
    if (alike(own(ours, name), entry)) continue;
    const free = freeKey(name, ours, own(ours, name) === undefined ? undefined : fragment[record]);
    ours[free] = entry;
    follow(name, free);
  }
}

/** Brings in the data and subcircuits of a fragment. One that differs from its namesake gets a new name. */
function adoptDefinitions(design: Design, fragment: Design): void {
  const models = allModels(fragment);
  adoptRecord(design, fragment, "materials", (from, to) => followMaterial(fragment, from, to));
  for (const record of new Set(RESOURCES.map((resource) => resource.record))) {
    adoptRecord(design, fragment, record, (from, to) => {
      for (const { setting } of RESOURCES.filter((resource) => resource.record === record))
        for (const { settings } of models) if (settings?.[setting] === from) settings[setting] = to;
    });
  }
  const seen = new Set<string>();
  const adopt = (name: string): void => {
    const inner = own(fragment.subcircuits, name);
    if (!inner || seen.has(name)) return;
    seen.add(name);
    for (const { component } of Object.values(inner.instances)) adopt(component);
    const ours = (design.subcircuits ??= {});
    if (alike(own(ours, name), inner)) return;
    const free = freeKey(name, ours, own(ours, name) === undefined ? undefined : fragment.subcircuits);
    for (const model of models) if (model.component === name) model.component = free;
    ours[free] = inner;
  };
  Object.keys(fragment.subcircuits ?? {}).forEach(adopt);
}

/** Adds one circuit's parts, wires and notes to another, moved by `offset`. Returns the new name of each part, and the new key of each item. */
export function mergeParts(
  into: Circuit,
  from: Circuit,
  offset: Point,
): { names: Map<string, string>; keys: Map<string, string> } {
  const [drawing, names, keys] = [drawingOf(into), new Map<string, string>(), new Map<string, string>()];
  const moved = <T extends Point>(at: T): T => ({ ...at, x: at.x + offset.x, y: at.y + offset.y });
  for (const [name, instance] of Object.entries(from.instances)) {
    const free = freeKey(name, ...takenByParts(into));
    names.set(name, free);
    into.instances[free] = instance;
    drawing.parts[free] = moved(own(from.schematic?.parts, name) ?? { x: 0, y: 0 });
    keys.set(itemKey("part", name), itemKey("part", free));
  }
  for (const [a, b] of Object.entries(from.connections))
    into.connections[renamedIn(names, a)] = renamedIn(names, b);
  for (const [name, note] of Object.entries(from.schematic?.notes ?? {})) {
    const free = freeKey(name, drawing.notes);
    drawing.notes[free] = moved(note);
    keys.set(itemKey("note", name), itemKey("note", free));
  }
  return { names, keys };
}

export function renamedIn(names: ReadonlyMap<string, string>, reference: string): string {
  const { instance, port } = splitPortReference(reference);
  return portReference(names.get(instance) ?? instance, port);
}

export const centreOfDrawing = ({ schematic }: Circuit): Point =>
  boundsOf(
    [schematic?.parts, schematic?.ports, schematic?.notes].flatMap((record) =>
      Object.values<Point>(record ?? {}),
    ),
  ).centre;

/** Adds a fragment, centred at `at`. Parameters that the design has already keep their values. Returns the new key of each item. */
export function pasteItems(
  design: Design,
  circuitName: string | undefined,
  source: Design,
  at: Point,
): Map<string, string> {
  const fragment = structuredClone(source);
  // A copy that kept its place in the layout would lie on the original.
  for (const { layout } of Object.values(fragment.instances)) delete layout?.origin;
  adoptDefinitions(design, fragment);
  const circuit = circuitNamed(design, circuitName);
  for (const [name, value] of Object.entries(fragment.parameters)) {
    if ((own(circuit.parameters, name) ?? own(design.parameters, name)) === undefined)
      design.parameters[name] = value;
  }
  const centre = centreOfDrawing(fragment);
  const offset = onGrid({ x: at.x - centre.x, y: at.y - centre.y });
  const { names, keys } = mergeParts(circuit, fragment, offset);
  const drawing = drawingOf(circuit);
  for (const [name, placement] of Object.entries(fragment.schematic?.ports ?? {})) {
    const [free, reference] = [freeKey(name, circuit.ports, drawing.ports), own(fragment.ports, name)];
    drawing.ports[free] = { ...placement, x: placement.x + offset.x, y: placement.y + offset.y };
    if (reference !== undefined) circuit.ports[free] = renamedIn(names, reference);
    keys.set(itemKey("port", name), itemKey("port", free));
  }
  checkHierarchy(snapshot(design));
  return keys;
}
