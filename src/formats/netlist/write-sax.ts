import { applyDevice } from "../../components/device-link.ts";
import { applyCrossSection } from "../../components/section-settings.ts";
import { type Part, flatten } from "../../circuit/flatten.ts";
import { InstanceSettings, findParameter, isNumeric } from "../../components/settings.ts";
import { C0 } from "../../design/constants.ts";
import { formatComplex } from "../../design/format-number.ts";
import { bandOf, centreOf } from "../../design/band.ts";
import { type GridSettings, makeGrid, rangeSchema } from "../../design/grid.ts";
import { subcircuitOf } from "../../design/hierarchy.ts";
import { LIMITS } from "../../design/limits.ts";
import { own, portReference, splitPortReference } from "../../design/names.ts";
import { type Problem, fail, quote, throwIfErrors, warning } from "../../design/problem.ts";
import type { Circuit, Design, ModeValue, RawSettings, Scalar } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { nameGiver } from "./build.ts";
import { OWN_PREFIX } from "./model.ts";
import { listed } from "./report.ts";
import { SAX_MODELS, type SaxInstance, type SaxModel } from "./sax-models.ts";

interface SaxNetlist {
  instances: Record<string, SaxInstance>;
  connections: Record<string, string>;
  ports: Record<string, string>;
}

/** An instance as written, and its names for our ports. An electrical port has none. */
interface Written {
  instance: SaxInstance;
  port(name: string): string | undefined;
}

/** A parameter's definition with the parameters in it written out, or undefined for any other name. */
type Definitions = (name: string) => string | undefined;

/** SAX takes only Python identifiers as names. */
const identifier = (name: string): string => name.replace(/\W+/g, "_").replace(/^(?=\d|$|__)/, "n");

const SAX_NAMES =
  /^(straight|attenuator|isolator|circulator|grating_coupler|\w+_ideal|instances|netlist|models|version|analyses|top_level)$/;

/** The frequency at which indices hold where a part sets none: the centre of the first analysis with a grid. */
function centreFrequency(design: Design): number {
  for (const analysis of Object.values(design.analyses)) {
    const [wavelength, frequency] = [analysis.wavelength, analysis.frequency].map(
      (range) => rangeSchema.safeParse(range).data,
    );
    const grid: GridSettings = { wavelength, frequency };
    if (wavelength ?? frequency)
      return centreOf(bandOf(makeGrid(grid, new Scope(design.parameters)).frequency));
  }
  return C0 / 1.55;
}

function writtenOut(expression: Scalar, definitions: Definitions): string {
  const text = String(expression).replace(/(?<![\p{L}\p{Nd}_.])[\p{L}_][\p{L}\p{Nd}_]*/gu, (name) => {
    const definition = definitions(name);
    return definition === undefined ? name : `(${definition})`;
  });
  if (text.length <= LIMITS.expressionLength) return text;
  return fail("too-large", `${quote(String(expression))} is too long with its parameters written out.`);
}

/** A circuit's parameters. Those that an instance passes in are expressions of the circuit around it. */
function definitionsOf(
  circuit: Circuit,
  top?: Definitions,
  passed: RawSettings = {},
  around?: Definitions,
): Definitions {
  const known = new Map<string, string>();
  const definitions: Definitions = (name) => {
    const [definition, value] = [own(circuit.parameters, name), own(passed, name)];
    if (definition === undefined) return top?.(name);
    const isPassed = typeof value === "string" || typeof value === "number";
    if (!known.has(name))
      known.set(name, isPassed ? writtenOut(value, around!) : writtenOut(definition, definitions));
    return known.get(name);
  };
  return definitions;
}

/** A part's own settings with no parameter left in them. What varies with wavelength stays an expression. */
function resolvedSettings(
  { component, settings, scope }: Part,
  values: InstanceSettings,
  definitions: Definitions,
): Record<string, unknown> {
  const resolved = Object.entries(settings).map(([name, raw]): [string, unknown] => {
    const parameter = findParameter(component, name)!;
    const scalar = (value: Scalar): Scalar => {
      const quantity = scope.quantity(value, parameter.unit);
      if (typeof quantity === "function") return writtenOut(value, definitions);
      return quantity.im === 0 ? quantity.re : formatComplex(quantity, 17);
    };
    const ofMode = (value: ModeValue): ModeValue =>
      typeof value === "object" ? { ...value, value: value.value.map(scalar) } : scalar(value);
    if (!isNumeric(parameter) || raw === null || typeof raw === "boolean") return [name, raw];
    return [name, Array.isArray(raw) ? raw.map(ofMode) : ofMode(raw)];
  });
  if (findParameter(component, "reference_frequency") && !values.given("reference_frequency"))
    resolved.push(["reference_frequency", values.referenceFrequency]);
  return Object.fromEntries(resolved);
}

/** A model with what follows each of its outputs, as a circuit that has the model's port names. */
function withFollowers({ component, settings, ports, after = [] }: SaxModel): SaxNetlist {
  const netlist: SaxNetlist = { instances: { core: { component, settings } }, connections: {}, ports: {} };
  for (const port of ports) {
    let end = portReference("core", port);
    for (const follower of port.startsWith("out") ? after : []) {
      const name = `${follower.component}_${port}`;
      netlist.instances[name] = follower;
      netlist.connections[end] = portReference(name, "in0");
      end = portReference(name, "out0");
    }
    netlist.ports[port] = end;
  }
  return netlist;
}

class Writer {
  readonly netlists = new Map<string, SaxNetlist>();
  /** Our components for which SAX has no equal. */
  readonly unmatched = new Set<string>();
  /** SAX joins ports in pairs and has no nets of voltage, so only what carries light is written. */
  leftOutElectrical = false;
  readonly giveName = nameGiver((name) => SAX_NAMES.test(name));
  private readonly shared = new Map<string, string>();
  private readonly dataWritten = new Set<unknown>();
  private readonly parts: Map<string, Part>;
  private readonly centre: number;
  private readonly top: Definitions;

  constructor(private readonly design: Design) {
    const problems: Problem[] = [];
    this.parts = new Map(flatten(design, problems).parts.map((part) => [JSON.stringify(part.path), part]));
    throwIfErrors(problems);
    if (problems.some(({ code }) => code === "routed-wires")) {
      fail(
        "no-conversion",
        "A SAX netlist cannot hold the guides that routed wires add. Put a waveguide in each such wire, or turn the routing's use_lengths off.",
      );
    }
    this.centre = centreFrequency(design);
    this.top = definitionsOf(design);
  }

  /** Instances of a subcircuit share one netlist as long as their values come out the same. */
  private share(name: string, netlist: SaxNetlist): SaxInstance {
    const key = JSON.stringify([name, netlist]);
    if (!this.shared.has(key)) this.shared.set(key, this.giveName(identifier(name)));
    this.netlists.set(this.shared.get(key)!, netlist);
    return { component: this.shared.get(key)!, settings: {} };
  }

  private part(part: Part, definitions: Definitions): Written | undefined {
    const { component, path } = part;
    const electrical = component.ports.filter(({ kind }) => kind === "electrical").map(({ name }) => name);
    if (electrical.length > 0 && electrical.length === component.ports.length) {
      this.leftOutElectrical = true;
      return undefined;
    }
    const problems: Problem[] = [];
    const values = new InstanceSettings(component, part.settings, part.scope, path, this.centre, problems);
    throwIfErrors(problems);
    const followed = applyDevice(part, values, problems);
    const solved = applyCrossSection(part, values, { low: this.centre, high: this.centre }, problems);
    const model =
      values.modes === 1 && !values.dispersive ? own(SAX_MODELS, component.name)?.(values) : undefined;
    if (model) {
      const instance = model.after?.length
        ? this.share(component.name, withFollowers(model))
        : { component: model.component, settings: model.settings };
      return {
        instance,
        port: (name) => model.ports[component.ports.findIndex((port) => port.name === name)],
      };
    }
    if (solved || followed) {
      const message = `${quote(path.join("/"))} takes its indices from a cross-section, which a SAX netlist cannot hold. Give it plain indices, or export the S parameters.`;
      fail("no-conversion", message, { instance: path, setting: solved ? "cross_section" : "device" });
    }
    this.unmatched.add(OWN_PREFIX + component.name);
    const settings = resolvedSettings(part, values, definitions);
    const table = component.name === "s_data" ? own(this.design.data, values.text("data")) : undefined;
    if (table && !this.dataWritten.has(table)) this.dataWritten.add((settings.table = table));
    return {
      instance: { component: OWN_PREFIX + component.name, settings },
      port: (name) => (electrical.includes(name) ? undefined : name),
    };
  }

  circuit(
    circuit: Circuit,
    path: string[] = [],
    definitions = this.top,
  ): { netlist: SaxNetlist; portNames: Map<string, string> } {
    const netlist: SaxNetlist = { instances: {}, connections: {}, ports: {} };
    const [instanceName, portName] = [nameGiver(() => false), nameGiver(() => false)];
    const written = new Map<string, Written & { name: string }>();
    for (const [name, instance] of Object.entries(circuit.instances)) {
      const inner = subcircuitOf(this.design, instance);
      const inside =
        inner &&
        this.circuit(inner, [...path, name], definitionsOf(inner, this.top, instance.settings, definitions));
      if (inside && Object.keys(inside.netlist.instances).length === 0) continue;
      const entry = inside
        ? {
            instance: this.share(instance.component, inside.netlist),
            port: (port: string) => inside.portNames.get(port),
          }
        : this.part(this.parts.get(JSON.stringify([...path, name]))!, definitions);
      if (!entry) continue;
      written.set(name, { ...entry, name: instanceName(identifier(name)) });
      netlist.instances[written.get(name)!.name] = entry.instance;
    }
    const theirs = (reference: string): string | undefined => {
      const { instance, port } = splitPortReference(reference);
      const entry = written.get(instance);
      const name = entry?.port(port);
      if (!name) this.leftOutElectrical = true;
      return entry && name && portReference(entry.name, name);
    };
    for (const ends of Object.entries(circuit.connections)) {
      const [from, to] = ends.map(theirs);
      if (from && to) netlist.connections[from] = to;
    }
    const kept = Object.keys(circuit.ports).filter((name) => theirs(circuit.ports[name]));
    const portNames = new Map(kept.map((name) => [name, portName(identifier(name))]));
    portNames.forEach((name, ours) => (netlist.ports[name] = theirs(circuit.ports[ours])!));
    return { netlist, portNames };
  }
}

/**
 * A design as a SAX netlist in JSON: flat, or recursive with the top circuit first. Parts that have no equal
 * among SAX's models are named in a warning, which is added to `problems`.
 */
export function writeSaxNetlist(design: Design, problems: Problem[] = []): string {
  const writer = new Writer(design);
  const name = writer.giveName(identifier(design.name));
  const { netlist } = writer.circuit(design);
  if (writer.leftOutElectrical)
    problems.push(
      warning("electrical", "Electrical parts, ports and wires are left out of the SAX netlist."),
    );
  if (writer.unmatched.size > 0) {
    const message = `SAX has no equal of some parts, so it needs your own model for ${listed([...writer.unmatched], 20)}. Etalon reads them back as they were.`;
    problems.push(warning("no-sax-model", message));
  }
  return `${JSON.stringify(writer.netlists.size > 0 ? { [name]: netlist, ...Object.fromEntries(writer.netlists) } : netlist, null, 2)}\n`;
}
