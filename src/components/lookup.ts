import { subcircuitOf } from "../design/hierarchy.ts";
import { LIMITS } from "../design/limits.ts";
import { own, splitPortReference } from "../design/names.ts";
import type { Circuit, Design, Instance } from "../design/schema.ts";
import { ANY_UNIT } from "../design/scope.ts";
import { block, halvedBlock } from "./drawing.ts";
import { findComponent } from "./registry.ts";
import type { Component, Parameter, Port } from "./types.ts";

/** The library component of an instance, in the form that its settings give it. */
export function libraryComponentOf(design: Design, { component, settings }: Instance): Component | undefined {
  const found = findComponent(component);
  return found?.variant ? found.variant(settings ?? {}, design) : found;
}

const described = (name: string, summary: string): Omit<Component, "ports" | "symbol" | "parameters"> => ({
  name,
  title: name,
  category: "Other",
  summary,
  equation: "",
  prefix: name.replace(/[^\p{L}\p{Nd}_]+/gu, "_").replace(/\d$/, "$&_"),
  model: (_, scatter) => scatter.refuse("has no model of its own."),
});

/** A subcircuit's ports stand on the side, and in the order, in which they are drawn inside it. */
function portSides(circuit: Circuit): [string[], string[]] {
  const names = Object.keys(circuit.ports);
  const drawn = names.flatMap((name) => {
    const placement = own(circuit.schematic?.ports, name);
    return placement ? [{ name, ...placement }] : [];
  });
  if (drawn.length < names.length) {
    const inputs = names.filter((name) => /^in/i.test(name));
    const left = inputs.length > 0 ? inputs : names.slice(0, Math.ceil(names.length / 2));
    return [left, names.filter((name) => !left.includes(name))];
  }
  const xs = [...drawn, ...Object.values(circuit.schematic?.parts ?? {})].map(({ x }) => x);
  const middle =
    (xs.reduce((a, b) => Math.min(a, b), Infinity) + xs.reduce((a, b) => Math.max(a, b), -Infinity)) / 2;
  drawn.sort((a, b) => a.y - b.y || a.x - b.x);
  const side = (left: boolean): string[] =>
    drawn.filter(({ x }) => x <= middle === left).map(({ name }) => name);
  return [side(true), side(false)];
}

/** The kind of the part's port that an external port leads to, through any subcircuits. */
function kindOfPort(design: Design, outermost: Circuit, name: string): Port["kind"] {
  let [circuit, port] = [outermost, name];
  for (let depth = 0; depth <= LIMITS.hierarchyDepth; depth++) {
    const reference = splitPortReference(own(circuit.ports, port) ?? "");
    const instance = own(circuit.instances, reference.instance);
    if (!instance) break;
    const inner = subcircuitOf(design, instance);
    if (!inner) {
      const ports = libraryComponentOf(design, instance)?.ports;
      return ports?.find((candidate) => candidate.name === reference.port)?.kind ?? "optical";
    }
    [circuit, port] = [inner, reference.port];
  }
  return "optical";
}

const blocks = new WeakMap<Circuit, Component>();

/** How a subcircuit looks from outside: its ports, and its parameters as settings. */
export function subcircuitComponent(name: string, circuit: Circuit, design?: Design): Component {
  const kindOf = (port: string): Port["kind"] => (design ? kindOfPort(design, circuit, port) : "optical");
  const cached = blocks.get(circuit);
  // A deeper subcircuit can change the kind of a port while this one stays the same object.
  if (cached?.name === name && cached.ports.every((port) => port.kind === kindOf(port.name))) return cached;
  const [left, right] = portSides(circuit).map((side) =>
    side.map((port) => ({ name: port, kind: kindOf(port) })),
  );
  const parameters = Object.entries(circuit.parameters).map(([parameter, value]): Parameter => ({
    name: parameter,
    unit: ANY_UNIT,
    kind: "complex",
    default: value,
    shared: true,
    help: `Parameter of ${name}, for this instance.`,
  }));
  const summary = circuit.description ?? "A subcircuit of this design.";
  const component = { ...described(name, summary), parameters, ...block(left, right, name) };
  blocks.set(circuit, component);
  return component;
}

function unknownComponent(circuit: Circuit, name: string): Component {
  const references = [...Object.entries(circuit.connections).flat(), ...Object.values(circuit.ports)];
  const used = references.map(splitPortReference).filter(({ instance }) => instance === name);
  const ports = [...new Set(used.map(({ port }) => port))].sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  return {
    ...described(circuit.instances[name].component, "This version of Etalon has no such component."),
    parameters: [],
    ...halvedBlock(
      ports.map((port) => ({ name: port })),
      "?",
    ),
  };
}

/** What to draw and edit for an instance. An unknown component gets a box with the ports that its wires name. */
export function componentOf(design: Design, circuit: Circuit, name: string): Component {
  const instance = circuit.instances[name];
  const inner = subcircuitOf(design, instance);
  if (inner) return subcircuitComponent(instance.component, inner, design);
  return libraryComponentOf(design, instance) ?? unknownComponent(circuit, name);
}
