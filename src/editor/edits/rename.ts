import { findComponent } from "../../components/registry.ts";
import { findInstance, splitTarget } from "../../design/hierarchy.ts";
import { IDENTIFIER, own, portReference, splitPortReference, splitWave } from "../../design/names.ts";
import { DesignError, fail, quote } from "../../design/problem.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Design, Pin } from "../../design/schema.ts";
import { FEATURES } from "../extensions.ts";
import { circuitNamed } from "../state/store.ts";
import { checkNewName, drawingOf, mapKeys, renameKey, snapshot, takenByParts } from "./records.ts";
import {
  type Model,
  allCircuits,
  allModels,
  modelsOf,
  followMove,
  mapPortReferences,
  renameInAnalyses,
  replacingName,
  rewriteSettings,
  rewriteValue,
} from "./references.ts";

/** Makes the same renaming in each pinned circuit that has the circuit and can take the new name. */
function followInPins(
  design: Design,
  circuitName: string | undefined,
  rename: (pinned: Design) => void,
): void {
  for (const [name, pin] of Object.entries(snapshot(design.pins) ?? {})) {
    if (circuitName !== undefined && !own(pin.subcircuits, circuitName)) continue;
    const pinned: Design = { ...emptyDesign(), ...structuredClone(pin) };
    try {
      rename(pinned);
    } catch (caught) {
      if (caught instanceof DesignError) continue;
      throw caught;
    }
    design.pins![name] = mapKeys<unknown>(pinned, (field) =>
      Object.hasOwn(pin, field) ? field : undefined,
    ) as Pin;
  }
}

export function renamePart(design: Design, circuitName: string | undefined, from: string, to: string): void {
  const circuit = circuitNamed(design, circuitName);
  checkNewName(to, ...takenByParts(circuit));
  if (to.includes("/"))
    fail("bad-name", "A part's name cannot hold a slash, which separates the levels of a hierarchy.");
  followInPins(design, circuitName, (pinned) => renamePart(pinned, circuitName, from, to));
  followMove(design, circuitName, ({ path: [first, ...rest], member }) => ({
    path: [first === from ? to : first, ...rest],
    member,
  }));
  mapPortReferences(circuit, (instance, port) => portReference(instance === from ? to : instance, port));
  const followed = (terminal: string): string => {
    const { instance, port } = splitPortReference(terminal);
    return instance === from ? portReference(to, port) : terminal;
  };
  const { terminal_routes = [], terminals = {} } = circuit.layout ?? {};
  for (const route of terminal_routes)
    Object.assign(route, { from: followed(route.from), to: followed(route.to) });
  for (const name of Object.keys(terminals)) terminals[name] = followed(terminals[name]);
  circuit.instances = renameKey(circuit.instances, from, to);
  drawingOf(circuit).parts = renameKey(drawingOf(circuit).parts, from, to);
}

export function checkPortName(name: string): void {
  if (/[,@]|->/.test(name)) fail("bad-name", "A port's name cannot hold a comma, @ or ->.");
}

/** Makes analyses and plots follow a renamed port of the results. */
function followResultPort(design: Design, from: string, to: string): void {
  const wave = (name: string): string =>
    splitWave(name).port === from ? to + name.slice(from.length) : name;
  renameInAnalyses(design, { wave });
  for (const options of Object.values(design.plots ?? {})) {
    for (const [key, value] of Object.entries(options)) {
      if (Array.isArray(value)) options[key] = value.map(wave);
      else if (typeof value === "string" && value.includes("@")) options[key] = wave(value);
    }
  }
}

/** Renames a subcircuit's port on all its instances, or with no new name unwires it there. */
export function followSubcircuitPort(
  design: Design,
  subcircuit: string,
  from: string,
  to: string | undefined,
): void {
  for (const [holder, circuit] of allCircuits(design)) {
    const instances = snapshot(circuit.instances);
    const users = new Set(Object.keys(instances).filter((name) => instances[name].component === subcircuit));
    if (users.size === 0) continue;
    followMove(design, holder, (address, kind) => {
      const { path, member } = address;
      if (kind !== "port" || path.length > 1 || !users.has(path[0]) || member !== from) return address;
      return to === undefined ? undefined : { path, member: to };
    });
    mapPortReferences(circuit, (instance, port) => {
      if (!users.has(instance) || port !== from) return portReference(instance, port);
      return to === undefined ? undefined : portReference(instance, to);
    });
    for (const name of users) {
      const { open } = instances[name];
      if (open?.includes(from))
        circuit.instances[name].open = open.flatMap((port) => (port === from ? (to ?? []) : port));
    }
  }
}

export function renamePort(design: Design, circuitName: string | undefined, from: string, to: string): void {
  const circuit = circuitNamed(design, circuitName);
  checkNewName(to, circuit.ports, circuit.schematic?.ports);
  checkPortName(to);
  followInPins(design, circuitName, (pinned) => renamePort(pinned, circuitName, from, to));
  if (circuitName === undefined) followResultPort(design, from, to);
  else followSubcircuitPort(design, circuitName, from, to);
  circuit.ports = renameKey(circuit.ports, from, to);
  drawingOf(circuit).ports = renameKey(drawingOf(circuit).ports, from, to);
}

const instancesOf = (design: Design, subcircuit: string): Model[] =>
  allModels(design).filter(({ component }) => component === subcircuit);

/** Rewrites every expression in which `from` means the parameter of `owner`. */
function followParameter(design: Design, owner: string | undefined, from: string, to: string): void {
  const before = snapshot(design);
  const rewrite = replacingName(from, to);
  const sees = (name: string | undefined): boolean =>
    name === owner || (owner === undefined && own(circuitNamed(before, name).parameters, from) === undefined);
  for (const [name, { parameters, instances }] of allCircuits(before)) {
    const circuit = circuitNamed(design, name);
    if (sees(name)) {
      for (const [key, value] of Object.entries(parameters)) {
        if (typeof value === "string") circuit.parameters[key] = rewrite(value);
      }
    }
    for (const [key, { component, overrides }] of Object.entries(instances)) {
      for (const model of sees(name) ? modelsOf(circuit.instances[key]) : []) {
        if (model.settings)
          model.settings = rewriteSettings(before, model.component, snapshot(model.settings), rewrite);
      }
      const inner = own(before.subcircuits, component);
      for (const [target, value] of Object.entries(inner ? (overrides ?? {}) : {})) {
        // An override is read where its part stands.
        const found = findInstance(before, splitTarget(target)?.path ?? "", inner);
        if (found && sees(found.instances.at(-2)?.component ?? component)) {
          circuit.instances[key].overrides![target] = rewriteValue(value, rewrite);
        }
      }
    }
  }
}

function checkParameterName(design: Design, circuitName: string | undefined, name: string): void {
  checkNewName(name, circuitNamed(design, circuitName).parameters);
  if (!IDENTIFIER.test(name)) fail("bad-name", "Use letters, digits and _, and do not start with a digit.");
  if (["wavelength", "frequency", "pi", "j"].includes(name))
    fail("bad-name", `${quote(name)} has a meaning already.`);
}

export function renameParameter(
  design: Design,
  circuitName: string | undefined,
  from: string,
  to: string,
): void {
  checkParameterName(design, circuitName, to);
  followInPins(design, circuitName, (pinned) => renameParameter(pinned, circuitName, from, to));
  followParameter(design, circuitName, from, to);
  if (circuitName === undefined) {
    const rewrite = replacingName(from, to);
    for (const feature of FEATURES) feature.rewriteExpressions?.(design, rewrite);
    renameInAnalyses(design, {
      target: (target) => (target === from ? to : target),
      scalar: (value) => (typeof value === "string" ? rewrite(value) : value),
    });
    if (design.sliders) design.sliders = renameKey(design.sliders, from, to);
  } else {
    for (const [holder, { instances }] of allCircuits(snapshot(design))) {
      followMove(design, holder, ({ path, member }, kind) => {
        const renamed =
          kind === "setting" &&
          member === from &&
          path.length === 1 &&
          instances[path[0]].component === circuitName;
        return { path, member: renamed ? to : member };
      });
    }
    for (const instance of instancesOf(design, circuitName)) {
      if (instance.settings) instance.settings = renameKey(instance.settings, from, to);
    }
  }
  const circuit = circuitNamed(design, circuitName);
  circuit.parameters = renameKey(circuit.parameters, from, to);
}

export function removeParameter(design: Design, circuitName: string | undefined, name: string): void {
  delete circuitNamed(design, circuitName).parameters[name];
  if (circuitName === undefined) delete design.sliders?.[name];
  else for (const instance of instancesOf(design, circuitName)) delete instance.settings?.[name];
}

export function renameSubcircuit(design: Design, from: string, to: string): void {
  checkNewName(to, design.subcircuits);
  if (findComponent(to)) fail("bad-name", `${quote(to)} is the name of a component of the library.`);
  followInPins(design, from, (pinned) => renameSubcircuit(pinned, from, to));
  renameInAnalyses(design, { component: (name) => (name === from ? to : name) });
  for (const instance of instancesOf(design, from)) instance.component = to;
  design.subcircuits = renameKey(design.subcircuits!, from, to);
}

export function renameAnalysis(design: Design, from: string, to: string): void {
  checkNewName(to, design.analyses);
  for (const feature of FEATURES) feature.followAnalysis?.(design, from, to);
  renameInAnalyses(design, { analysis: (name) => (name === from ? to : name) });
  design.analyses = renameKey(design.analyses, from, to);
  if (design.plots) design.plots = renameKey(design.plots, from, to);
}

export function renameProbe(design: Design, from: string, to: string): void {
  checkNewName(to, design.probes);
  checkPortName(to);
  for (const way of ["forward", "backward"]) followResultPort(design, `${from}.${way}`, `${to}.${way}`);
  design.probes = renameKey(design.probes!, from, to);
}

/** The instance that a port reference names. */
export const instanceAt = (reference: string): string => splitPortReference(reference).instance;
