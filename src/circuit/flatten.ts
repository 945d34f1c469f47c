import { libraryComponentOf } from "../components/lookup.ts";
import { componentNames } from "../components/registry.ts";
import type { Component } from "../components/types.ts";
import type { Value } from "../design/expression/evaluate.ts";
import { ExpressionError } from "../design/expression/parse.ts";
import { checkHierarchy, findInstance, splitTarget, subcircuitOf } from "../design/hierarchy.ts";
import { own, splitPortReference } from "../design/names.ts";
import { type Place, type Problem, error, quote } from "../design/problem.ts";
import type { Circuit, Design, Instance, RawSettings } from "../design/schema.ts";
import { ParameterError, Scope } from "../design/scope.ts";
import { suggest } from "../design/suggest.ts";

/** An instance of a library component, at any depth. */
export interface Part {
  path: string[];
  component: Component;
  settings: RawSettings;
  scope: Scope;
  /** Its ports are the terminals from this one on, in the component's order. */
  firstTerminal: number;
}

/** A design with its subcircuits expanded. A terminal is one port of one part. */
export interface FlatCircuit {
  parts: Part[];
  /** For each terminal, the index of its part. */
  owner: number[];
  /** For each terminal, the terminal at the other end of its wire, or −1. */
  partner: number[];
  /** External ports, in the design's order. */
  ports: { name: string; terminal: number }[];
  /** Ports that have no wire and are not marked as open, at the level where a wire could be drawn. */
  open: { instance: string[]; port: string }[];
  /** The terminal that "outer/inner,port" names, or undefined. */
  findTerminal(reference: string): number | undefined;
}

/** An instance as its neighbours see it. A port is −1 when a fault inside it has been reported. */
interface Block {
  ports: readonly { name: string }[];
  terminals: number[] | number;
  inside?: Level;
}

/** An instance of an unknown component has no block. */
type Level = Map<string, Block | undefined>;

/** Overrides on their way down: the rest of the path, and the value. Outer ones come last, and win. */
type Overrides = { names: string[]; settings: RawSettings }[];

const terminalOf = ({ terminals }: Block, index: number): number =>
  typeof terminals === "number" ? terminals + index : terminals[index];

export const describePort = (instance: readonly string[], port: string): string =>
  quote(`${instance.join("/")},${port}`);

/** Expands the hierarchy and joins the wires. Faults go to `problems`, and the rest is still flattened. */
export function flatten(design: Design, problems: Problem[]): FlatCircuit {
  checkHierarchy(design);
  const flat: Omit<FlatCircuit, "findTerminal"> = { parts: [], owner: [], partner: [], ports: [], open: [] };
  const topScope = new Scope(design.parameters);

  function addPart(
    instance: Instance,
    settings: RawSettings,
    path: string[],
    scope: Scope,
  ): Block | undefined {
    const component = libraryComponentOf(design, { component: instance.component, settings });
    if (!component || instance.overrides) {
      const known = [...Object.keys(design.subcircuits ?? {}), ...componentNames()];
      const [code, fault] = component
        ? ["overrides", "has overrides, which only a subcircuit's instance takes."]
        : [
            "unknown-component",
            `is of an unknown component, ${quote(instance.component)}.${suggest(instance.component, known)}`,
          ];
      problems.push(error(code, `Instance ${quote(path.join("/"))} ${fault}`, { instance: path }));
    }
    if (!component) return undefined;
    const firstTerminal = flat.owner.length;
    for (let i = 0; i < component.ports.length; i++) {
      flat.owner.push(flat.parts.length);
      flat.partner.push(-1);
    }
    flat.parts.push({ path, component, settings, scope, firstTerminal });
    return { ports: component.ports, terminals: firstTerminal };
  }

  function passIn(inner: Circuit, settings: RawSettings, path: string[], scope: Scope): Map<string, Value> {
    const given = new Map<string, Value>();
    for (const [setting, raw] of Object.entries(settings)) {
      try {
        if (own(inner.parameters, setting) === undefined) {
          const hint = suggest(setting, Object.keys(inner.parameters));
          throw new ExpressionError(`the subcircuit has no such parameter.${hint}`, "unknown-setting");
        }
        if (typeof raw === "number" || typeof raw === "string") given.set(setting, scope.value(raw));
        else if (raw !== null)
          throw new ExpressionError("a subcircuit's parameter takes one number or expression.");
      } catch (caught) {
        if (!(caught instanceof ExpressionError)) throw caught;
        if (caught instanceof ParameterError) continue;
        const message = `Setting ${quote(setting)} of ${quote(path.join("/"))}: ${caught.message}`;
        problems.push(error(caught.code, message, { instance: path, setting }));
      }
    }
    return given;
  }

  function ownOverrides(instance: Instance, inner: Circuit, path: string[]): Overrides {
    return Object.entries(instance.overrides ?? {}).flatMap(([key, value]) => {
      const target = splitTarget(key);
      const found = target && findInstance(design, target.path, inner);
      if (found) return [{ names: found.names, settings: { [target.setting]: value } }];
      const message = `Override ${quote(key)} of ${quote(path.join("/"))} names no "instance.setting" in ${quote(instance.component)}.`;
      problems.push(error("overrides", message, { instance: path, setting: key }));
      return [];
    });
  }

  function expand(
    circuit: Circuit,
    outer: string[],
    scope: Scope,
    overrides: Overrides,
  ): Block & { inside: Level } {
    problems.push(...scope.problems(outer.length > 0 ? outer : undefined));
    const level: Level = new Map();
    for (const name in circuit.instances) {
      const instance = circuit.instances[name];
      const path = [...outer, name];
      let settings = instance.settings ?? {};
      const deeper: Overrides = [];
      for (const override of overrides) {
        if (override.names[0] !== name) continue;
        if (override.names.length === 1) settings = { ...settings, ...override.settings };
        else deeper.push({ ...override, names: override.names.slice(1) });
      }
      const inner = subcircuitOf(design, instance);
      if (inner) {
        const innerScope = new Scope(inner.parameters, topScope, passIn(inner, settings, path, scope));
        level.set(name, expand(inner, path, innerScope, [...ownOverrides(instance, inner, path), ...deeper]));
      } else level.set(name, addPart(instance, settings, path, scope));
    }
    return { ...wire(circuit, outer, level), inside: level };
  }

  function wire(circuit: Circuit, outer: string[], level: Level): Block {
    const users = new Map<number, string>();
    const within = outer.length > 0 ? ` in ${quote(outer.join("/"))}` : "";

    const describeUser = (key: string): string => {
      const to = own(circuit.connections, key);
      return to === undefined ? `external port ${quote(key)}` : `the wire ${quote(key)} to ${quote(to)}`;
    };

    /** `key` is that of the connection or external port that asks for the terminal. */
    function claim(reference: string, key: string, external: boolean): number {
      const { instance: name, port } = splitPortReference(reference);
      const block = level.get(name);
      const index = block?.ports.findIndex((candidate) => candidate.name === port) ?? -1;
      const terminal = block && index >= 0 ? terminalOf(block, index) : -1;
      if (terminal >= 0 && !users.has(terminal)) {
        users.set(terminal, key);
        return terminal;
      }
      const user = `${external ? "External port" : "The wire from"} ${quote(key)}${within}`;
      const place: Place = { instance: [...outer, name], port };
      if (!level.has(name)) {
        const message = `${user} leads to an unknown instance, ${quote(name)}.${suggest(name, [...level.keys()])}`;
        problems.push(error("unknown-instance", message, external && !within ? { externalPort: key } : {}));
      } else if (block && index < 0) {
        const names = block.ports.map((candidate) => candidate.name);
        const message = `${user} leads to port ${quote(port)}, which ${quote(name)} does not have. Its ports are ${names.join(", ") || "none"}.`;
        problems.push(error("unknown-port", message, place));
      } else if (terminal >= 0) {
        const message = `Port ${describePort([...outer, name], port)} is used twice: by ${describeUser(users.get(terminal)!)} and by ${describeUser(key)}. An optical port takes one wire.`;
        problems.push(error("port-used-twice", message, place));
      }
      return -1;
    }

    for (const from in circuit.connections) {
      const to = circuit.connections[from];
      const [a, b] = [claim(from, from, false), claim(to, from, false)];
      if (a >= 0 && b >= 0) [flat.partner[a], flat.partner[b]] = [b, a];
    }
    const ports = Object.keys(circuit.ports).map((name) => ({ name }));
    const terminals = ports.map(({ name }) => claim(circuit.ports[name], name, true));
    level.forEach((block, name) => {
      block?.ports.forEach(({ name: port }, index) => {
        const terminal = terminalOf(block, index);
        if (terminal < 0 || users.has(terminal) || circuit.instances[name].open?.includes(port)) return;
        flat.open.push({ instance: [...outer, name], port });
      });
    });
    return { ports, terminals };
  }

  const top = expand(design, [], topScope, []);
  flat.ports = top.ports
    .map(({ name }, i) => ({ name, terminal: terminalOf(top, i) }))
    .filter((p) => p.terminal >= 0);

  function findTerminal(reference: string): number | undefined {
    const { instance, port } = splitPortReference(reference);
    const names = findInstance(design, instance)?.names;
    const block = names?.reduce<Block | undefined>((holder, name) => holder?.inside?.get(name), top);
    const index = block?.ports.findIndex(({ name }) => name === port) ?? -1;
    return block && index >= 0 && terminalOf(block, index) >= 0 ? terminalOf(block, index) : undefined;
  }
  return { ...flat, findTerminal };
}
