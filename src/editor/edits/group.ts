import { componentOf } from "../../components/lookup.ts";
import { findComponent } from "../../components/registry.ts";
import { namesIn, substituteNames } from "../../design/expression/parse.ts";
import { findInstance, splitTarget } from "../../design/hierarchy.ts";
import { freeName, own, portReference, splitPortReference } from "../../design/names.ts";
import { fail, quote, throwIfErrors } from "../../design/problem.ts";
import type { Circuit, Design, Instance, Scalar } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import type { Point } from "../../schematic/geometry.ts";
import { itemKey, namesOfKind, splitItemKey } from "../state/items.ts";
import { circuitNamed } from "../state/store.ts";
import { copyItems, mentionedNames, mergeParts, renamedIn } from "./fragment.ts";
import { boundsOf, exposePort, onGrid, setSetting } from "./parts.ts";
import { drawingOf, freeKey, snapshot, takenByParts } from "./records.ts";
import {
  type Rewrite,
  allModels,
  modelsOf,
  followMove,
  mapPortReferences,
  rewriteSettings,
} from "./references.ts";
import { instanceAt } from "./rename.ts";
import { markOpen, openPorts, tidyReference, wiresOf } from "./wires.ts";

/** An expression with a circuit's parameters written out in it. `given` takes the place of their definitions. */
function inlining(definitions: Record<string, Scalar>, given: Record<string, unknown> = {}): Rewrite {
  throwIfErrors(new Scope(definitions).problems().filter(({ code }) => code === "cyclic-expression"));
  const valueOf = (name: string): string | undefined => {
    const [definition, passed] = [own(definitions, name), own(given, name)];
    if (definition === undefined) return undefined;
    return typeof passed === "number" || typeof passed === "string"
      ? String(passed)
      : rewrite(String(definition));
  };
  const rewrite: Rewrite = (expression) =>
    valueOf(expression.trim()) ??
    substituteNames(expression, (name) => {
      const value = valueOf(name);
      return value === undefined || /^[\p{L}\d_.]+$/u.test(value) ? value : `(${value})`;
    });
  return rewrite;
}

const asScalar = (text: string): Scalar => (/^-?[\d.]+(e[-+]?\d+)?$/.test(text) ? Number(text) : text);

/** Gives a new subcircuit a port wherever the outside was, or could be, wired. Returns the name of each. */
function exposeBoundary(design: Design, name: string, outside: Circuit): Map<string, string> {
  const inner = circuitNamed(design, name);
  const isInside = (reference: string): boolean => own(inner.instances, instanceAt(reference)) !== undefined;
  const crossing = wiresOf(outside).filter((ends) => !ends.every(isInside));
  const cut = [...crossing.flat(), ...Object.values(outside.ports).map(tidyReference)].filter(isInside);
  const boundary = [...new Set([...openPorts(design, name), ...cut])];
  const heightOf = (reference: string): number => drawingOf(inner).parts[instanceAt(reference)].y;
  boundary.sort((a, b) => heightOf(a) - heightOf(b));
  return new Map(
    boundary.map((reference) => [reference, splitItemKey(exposePort(design, name, reference)).name]),
  );
}

/** Replaces the selected parts by an instance of a new subcircuit that holds them. Returns its item key. */
export function groupItems(
  design: Design,
  circuitName: string | undefined,
  keys: ReadonlySet<string>,
): string {
  const before = snapshot(design);
  const [outside, circuit] = [circuitNamed(before, circuitName), circuitNamed(design, circuitName)];
  const parts = new Set(namesOfKind(keys, "part"));
  const contents = new Set([...keys].filter((key) => ["part", "note"].includes(splitItemKey(key).kind)));
  const { instances, connections, schematic } = structuredClone(copyItems(before, circuitName, contents));

  // The parameters that the parts use become the subcircuit's own, and the instance passes them in.
  const used = [...mentionedNames(before, Object.values(instances))].filter(
    (name) => own(outside.parameters, name) !== undefined,
  );
  const inline = inlining(outside.parameters);
  const parameters = Object.fromEntries(used.map((name) => [name, asScalar(inline(name))]));
  const name = freeName("block1", (taken) => !!(own(before.subcircuits, taken) ?? findComponent(taken)));
  const instanceName = freeKey("sub1", ...takenByParts(outside));

  followMove(design, circuitName, ({ path, member }) => ({
    path: parts.has(path[0]) ? [instanceName, ...path] : path,
    member,
  }));
  (design.subcircuits ??= {})[name] = { parameters, instances, connections, ports: {}, schematic };
  const portNames = exposeBoundary(design, name, outside);

  for (const from of Object.keys(connections)) delete circuit.connections[from];
  mapPortReferences(circuit, (instance, port) => {
    const exposed = portNames.get(portReference(instance, port));
    return exposed === undefined ? portReference(instance, port) : portReference(instanceName, exposed);
  });
  const drawing = drawingOf(circuit);
  for (const part of parts) {
    delete circuit.instances[part];
    delete drawing.parts[part];
  }
  for (const note of namesOfKind(keys, "note")) delete drawing.notes[note];
  circuit.instances[instanceName] = {
    component: name,
    settings: Object.fromEntries(used.map((key) => [key, key])),
  };
  drawing.parts[instanceName] = boundsOf(Object.values(schematic!.parts)).centre;
  return itemKey("part", instanceName);
}

/** The subcircuit's parts as this instance has them: overrides applied, and parameters written out. */
function partsOfInstance(
  design: Design,
  inner: Circuit,
  { settings, overrides }: Instance,
): Record<string, Instance> {
  const instances = structuredClone(inner.instances);
  for (const [key, value] of Object.entries(overrides ?? {})) {
    const target = splitTarget(key);
    const [first, ...rest] = (target && findInstance(design, target.path, inner)?.names) ?? [];
    if (!target || first === undefined)
      fail("overrides", `The override ${quote(key)} names nothing. Remove it first.`);
    if (rest.length === 0) setSetting(instances[first], target.setting, value);
    else
      instances[first].overrides = {
        ...instances[first].overrides,
        [`${rest.join("/")}.${target.setting}`]: value,
      };
  }
  const inline = inlining(inner.parameters, settings);
  for (const instance of Object.values(instances).flatMap(modelsOf)) {
    if (!instance.settings) continue;
    const rewritten = Object.entries(rewriteSettings(design, instance.component, instance.settings, inline));
    instance.settings = Object.fromEntries(
      rewritten.map(([key, value]) => [
        key,
        typeof value === "string" && value !== instance.settings![key] ? asScalar(value) : value,
      ]),
    );
  }
  return instances;
}

/** Inside a subcircuit, a design parameter may be hidden by one of the same name. */
function checkNoneHidden(design: Design, holder: Circuit, inner: Circuit): void {
  const defaults = Object.values(inner.parameters).flatMap((value) =>
    namesIn(String(value)).map(({ name }) => name),
  );
  const hidden = [...mentionedNames(design, Object.values(inner.instances)), ...defaults].find(
    (name) => own(inner.parameters, name) === undefined && own(holder.parameters, name) !== undefined,
  );
  if (hidden)
    fail(
      "ungroup",
      `Its parts use the design's ${quote(hidden)}, which means another parameter here. Rename one first.`,
    );
}

/** Pushes everything away from a point, to make room for a drawing that is `extra` larger. */
function makeRoom(circuit: Circuit, centre: Point, extra: Point, size: Point): void {
  const { parts, ports, notes } = drawingOf(circuit);
  for (const at of [parts, ports, notes].flatMap((record) => Object.values<Point>(record))) {
    for (const axis of ["x", "y"] as const) {
      const distance = at[axis] - centre[axis];
      if (Math.abs(distance) > size[axis] / 2) at[axis] += Math.sign(distance) * extra[axis];
    }
  }
}

/** Replaces an instance of a subcircuit by its parts. The definition goes when nothing else uses it. */
export function ungroupPart(design: Design, circuitName: string | undefined, name: string): string[] {
  const before = snapshot(design);
  const [outside, circuit] = [circuitNamed(before, circuitName), circuitNamed(design, circuitName)];
  const instance = outside.instances[name];
  const inner = before.subcircuits![instance.component];
  if (circuitName !== undefined) checkNoneHidden(before, outside, inner);
  const instances = partsOfInstance(before, inner, instance);

  const at = drawingOf(circuit).parts[name];
  const { low, high, centre } = boundsOf(Object.values(inner.schematic?.parts ?? {}));
  const { width, height } = componentOf(before, outside, name).symbol;
  const spare = (needed: number, had: number): number => Math.max(0, needed - had) / 2;
  const crowded = Object.entries(outside.schematic?.parts ?? {}).some(
    ([other, { x, y }]) =>
      other !== name &&
      Math.abs(x - at.x) < (high.x - low.x) / 2 + 100 &&
      Math.abs(y - at.y) < (high.y - low.y) / 2 + 60,
  );
  const extra = onGrid({ x: spare(high.x - low.x + 100, width), y: spare(high.y - low.y + 60, height) });
  if (crowded) makeRoom(circuit, { ...at }, extra, { x: width, y: height });
  const { names, keys } = mergeParts(
    circuit,
    { ...inner, instances },
    { x: at.x - centre.x, y: at.y - centre.y },
  );

  const innerPort = (port: string): string | undefined =>
    own(inner.ports, port) === undefined ? undefined : renamedIn(names, tidyReference(inner.ports[port]));
  followMove(design, circuitName, (address, kind) => {
    const [first, second, ...rest] = address.path;
    if (first !== name) return address;
    if (second !== undefined) return { ...address, path: [names.get(second)!, ...rest] };
    const reference = kind === "port" ? innerPort(address.member) : undefined;
    return reference === undefined
      ? undefined
      : { path: [splitPortReference(reference).instance], member: splitPortReference(reference).port };
  });
  mapPortReferences(circuit, (part, port) => (part === name ? innerPort(port) : portReference(part, port)));
  for (const reference of (instance.open ?? []).flatMap((port) => innerPort(port) ?? []))
    markOpen(circuit, reference, true);
  delete circuit.instances[name];
  delete drawingOf(circuit).parts[name];
  if (!isUsed(snapshot(design), instance.component)) delete design.subcircuits![instance.component];
  return [...keys.values()];
}

export const isUsed = (design: Design, subcircuit: string): boolean =>
  allModels(design).some(({ component }) => component === subcircuit);
