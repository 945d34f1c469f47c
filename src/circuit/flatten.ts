import { libraryComponentOf } from "../components/lookup.ts";
import { componentNames } from "../components/registry.ts";
import type { Component } from "../components/types.ts";
import type { Value } from "../design/expression/evaluate.ts";
import { ExpressionError } from "../design/expression/parse.ts";
import { checkHierarchy, findInstance, splitTarget, subcircuitOf } from "../design/hierarchy.ts";
import { own, splitPortReference } from "../design/names.ts";
import { type Problem, error, isError, quote, warning } from "../design/problem.ts";
import type { Circuit, Design, Instance, RawSettings, SettingValue } from "../design/schema.ts";
import { ParameterError, Scope } from "../design/scope.ts";
import { suggest } from "../design/suggest.ts";
import { feedLengths } from "./routed/feed.ts";
import { isGuide } from "./routed/guides.ts";
import { type Nest, nestOf } from "./routed/nest.ts";
import { type Block, type Level, type Wires, terminalOf, wire } from "./wiring.ts";

/** An instance of a library component, at any depth. */
export interface Part {
  path: string[];
  component: Component;
  settings: RawSettings;
  scope: Scope;
  /** The whole design, which holds its cross-sections. */
  design: Design;
  /** Its ports are the terminals from this one on, in the component's order. */
  firstTerminal: number;
}

/** A design with its subcircuits expanded. A terminal is one port of one part. */
export interface FlatCircuit extends Wires {
  parts: Part[];
  /** For each terminal, the index of its part. */
  owner: number[];
  /** External optical ports, in the design's order. */
  ports: { name: string; terminal: number }[];
  electricalPorts: { name: string; terminal: number }[];
  /** The terminal that "outer/inner,port" names, or undefined. */
  findTerminal(reference: string): number | undefined;
}

/** A flat circuit, with the hierarchy that it came from. */
export interface Expansion {
  flat: FlatCircuit;
  top: Block;
  scopes: Map<Level, Scope>;
}

/** Overrides on their way down: the rest of the path, and the value. Outer ones come last, and win. */
type Overrides = { names: string[]; setting: string; value: SettingValue }[];

/** Sorts overrides by the instance that they enter next, and takes its name off their paths. */
function byInstance(overrides: Overrides): Map<string, Overrides> {
  const sorted = new Map<string, Overrides>();
  for (const {
    names: [name, ...names],
    setting,
    value,
  } of overrides) {
    if (!sorted.has(name)) sorted.set(name, []);
    sorted.get(name)!.push({ names, setting, value });
  }
  return sorted;
}

function overridden(settings: RawSettings, overrides: Overrides): RawSettings {
  const arrived = overrides.filter(({ names }) => names.length === 0);
  return { ...settings, ...Object.fromEntries(arrived.map(({ setting, value }) => [setting, value])) };
}

class Expander implements Wires {
  readonly parts: Part[] = [];
  readonly owner: number[] = [];
  readonly partner: number[] = [];
  readonly open: Wires["open"] = [];
  readonly electrical = new Set<number>();
  readonly links: Wires["links"] = [];
  readonly unwired: Wires["unwired"] = [];
  readonly scopes = new Map<Level, Scope>();
  readonly topScope: Scope;

  constructor(
    private readonly design: Design,
    private readonly problems: Problem[],
  ) {
    this.topScope = new Scope(design.parameters);
  }

  expand(circuit: Circuit, outer: string[], scope: Scope, overrides: Overrides): Block {
    for (const problem of scope.problems(outer.length > 0 ? outer : undefined)) this.problems.push(problem);
    const level: Level = new Map();
    this.scopes.set(level, scope);
    const overridesOf = byInstance(overrides);
    for (const name of Object.keys(circuit.instances)) {
      const path = outer.length === 0 ? [name] : [...outer, name];
      level.set(name, this.addInstance(circuit.instances[name], path, scope, overridesOf.get(name)));
    }
    return wire(circuit, outer, level, this, this.problems);
  }

  private addInstance(
    instance: Instance,
    path: string[],
    scope: Scope,
    outside?: Overrides,
  ): Block | undefined {
    const settings = outside ? overridden(instance.settings ?? {}, outside) : (instance.settings ?? {});
    const inner = subcircuitOf(this.design, instance);
    if (!inner) return this.addPart(instance, settings, path, scope);
    const innerScope = new Scope(inner.parameters, this.topScope, this.passIn(inner, settings, path, scope));
    const deeper = outside?.filter(({ names }) => names.length > 0) ?? [];
    return this.expand(inner, path, innerScope, [...this.ownOverrides(instance, inner, path), ...deeper]);
  }

  private addPart(
    instance: Instance,
    settings: RawSettings,
    path: string[],
    scope: Scope,
  ): Block | undefined {
    const component = libraryComponentOf(this.design, { component: instance.component, settings });
    if (!component) {
      const hint = suggest(instance.component, [
        ...Object.keys(this.design.subcircuits ?? {}),
        ...componentNames(),
      ]);
      this.report(
        "unknown-component",
        path,
        `is of an unknown component, ${quote(instance.component)}.${hint}`,
      );
      return undefined;
    }
    if (instance.overrides && Object.keys(instance.overrides).length > 0) {
      this.report("overrides", path, "has overrides, which only a subcircuit's instance takes.");
    }
    if (instance.layout && isGuide(component)) this.checkLengthSource(settings, path);
    const firstTerminal = this.owner.length;
    for (let i = 0; i < component.ports.length; i++) {
      if (component.ports[i].kind === "electrical") this.electrical.add(firstTerminal + i);
      this.owner.push(this.parts.length);
      this.partner.push(-1);
    }
    this.parts.push({ path, component, settings, scope, design: this.design, firstTerminal });
    return { ports: component.ports, terminals: firstTerminal };
  }

  private checkLengthSource({ length = null }: RawSettings, instance: string[]): void {
    if (length !== null || this.design.routing?.use_lengths !== undefined) return;
    const message = `${quote(instance.join("/"))} has a layout and no length, yet takes the default length. Set the routing's use_lengths to simulate it as it is drawn.`;
    this.problems.push(warning("layout-unused", message, { instance, setting: "length" }));
  }

  private report(code: string, instance: string[], fault: string): void {
    this.problems.push(error(code, `Instance ${quote(instance.join("/"))} ${fault}`, { instance }));
  }

  /** The values that an instance gives to its subcircuit's parameters. */
  private passIn(inner: Circuit, settings: RawSettings, path: string[], scope: Scope): Map<string, Value> {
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
        this.problems.push(error(caught.code, message, { instance: path, setting }));
      }
    }
    return given;
  }

  private ownOverrides(instance: Instance, inner: Circuit, path: string[]): Overrides {
    return Object.entries(instance.overrides ?? {}).flatMap(([key, value]) => {
      const target = splitTarget(key);
      const found = target && findInstance(this.design, target.path, inner);
      if (found) return [{ names: found.names, setting: target.setting, value }];
      const message = `Override ${quote(key)} of ${quote(path.join("/"))} names no "instance.setting" in ${quote(instance.component)}.`;
      this.problems.push(error("overrides", message, { instance: path, setting: key }));
      return [];
    });
  }
}

function findTerminal(design: Design, top: Block, reference: string): number | undefined {
  const { instance, port } = splitPortReference(reference);
  const names = findInstance(design, instance)?.names;
  const block = names?.reduce<Block | undefined>((holder, name) => holder?.inside?.get(name), top);
  const index = block?.ports.findIndex(({ name }) => name === port) ?? -1;
  return block && index >= 0 && terminalOf(block, index) >= 0 ? terminalOf(block, index) : undefined;
}

/** Expands the hierarchy and joins the wires. Faults go to `problems`, and the rest is still flattened. */
export function expand(design: Design, problems: Problem[]): Expansion {
  checkHierarchy(design);
  const expander = new Expander(design, problems);
  const top = expander.expand(design, [], expander.topScope, []);
  const { parts, owner, partner, open, electrical, links, unwired } = expander;
  const ports = top.ports
    .map(({ name }, i) => ({ name, terminal: terminalOf(top, i) }))
    .filter(({ terminal }) => terminal >= 0);
  const flat: FlatCircuit = {
    parts,
    owner,
    partner,
    ports: ports.filter(({ terminal }) => !electrical.has(terminal)),
    electricalPorts: ports.filter(({ terminal }) => electrical.has(terminal)),
    open,
    electrical,
    links,
    unwired,
    findTerminal: (reference) => findTerminal(design, top, reference),
  };
  return { flat, top, scopes: expander.scopes };
}

/** A subcircuit by itself, with its default parameters. */
export function expandSubcircuit(design: Design, name: string, problems: Problem[]): Nest {
  const alone = { ...design, instances: { [name]: { component: name } }, connections: {}, ports: {} };
  return nestOf(alone, expand(alone, problems)).inside.get(name) as Nest;
}

/** The circuit that every analysis solves: expanded, and with the lengths of its layout if it asks for them. */
export function flatten(design: Design, problems: Problem[]): FlatCircuit {
  const expansion = expand(design, problems);
  if (design.routing?.use_lengths && !problems.some(isError)) {
    feedLengths(design, expansion, (name) => expandSubcircuit(design, name, problems), problems);
  }
  return expansion.flat;
}
