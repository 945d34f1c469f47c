import { componentOf } from "../../components/lookup.ts";
import { findComponent } from "../../components/registry.ts";
import { LIMITS } from "../../design/limits.ts";
import { type PortReference, portReference } from "../../design/names.ts";
import { note, quote, warning } from "../../design/problem.ts";
import type { Circuit, Design, Instance } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import { type Context, type Converted, convertPart } from "./parts.ts";
import { isElectrical, portReader } from "./ports.ts";
import { listed } from "./report.ts";
import { routeMeasurer } from "./routes.ts";
import {
  type SourceCircuit,
  type SourceLink,
  type SourcePart,
  Table,
  checkCount,
  inFile,
  refuse,
} from "./source.ts";

/** Parts that carry no light. */
const METAL = /^(pad|via_stack|wire_(corner|straight)|ebeam_bondpad|dc ?source)/i;
const MOST_PORTS_ADDED = 64;

/** Gives out "name", "name_2", "name_3"… without searching from the start each time. */
export function nameGiver(isTaken: (name: string) => boolean): (wanted: string) => string {
  const [counts, given] = [new Map<string, number>(), new Set<string>()];
  return (wanted) => {
    const stem = wanted.slice(0, LIMITS.nameLength - 10);
    for (let n = counts.get(stem) ?? 1; ; n++) {
      const name = n === 1 ? stem : `${stem}_${n}`;
      if (given.has(name) || isTaken(name)) continue;
      counts.set(stem, n + 1);
      given.add(name);
      return name;
    }
  };
}

function checkName(name: string, line?: number): void {
  if (name === "" || name === "__proto__" || name.length > LIMITS.nameLength)
    refuse(
      `${quote(name)} cannot be a name. A name has 1 to ${LIMITS.nameLength} characters, and is not __proto__.`,
      line,
    );
}

function usedPorts({ parts, links, ports }: SourceCircuit): Map<string, Set<string>> {
  const used = new Map([...parts.keys()].map((name) => [name, new Set<string>()]));
  const add = ({ instance, port }: PortReference, line?: number): void => {
    checkName(port, line);
    if (!used.get(instance)?.add(port))
      refuse(`there is no instance ${quote(instance)}.${suggest(instance, [...parts.keys()])}`, line);
  };
  for (const { from, to, line } of links) [from, to].forEach((end) => add(end, line));
  for (const { at, line } of ports) add(at, line);
  return used;
}

function withChanges(part: SourcePart, changes: unknown): SourcePart {
  return changes instanceof Table ? { ...part, settings: new Table([...part.settings, ...changes]) } : part;
}

function convertParts(
  source: SourceCircuit,
  changes: Table,
  path: string[],
  context: Context,
): Map<string, Converted> {
  const used = usedPorts(source);
  const readPort = portReader(source, context.source.library);
  const converted = new Map<string, Converted>();
  for (const [name, part] of source.parts) {
    checkName(name, part.line);
    const place = { instance: [...path, name], line: part.line };
    if (METAL.test(part.component))
      context.report.add(note("electrical", "it carries no light, so it is left out.", place));
    else
      converted.set(
        name,
        convertPart(
          {
            part: withChanges(part, changes.get(name)),
            used: [...used.get(name)!],
            readPort,
            quiet: source.file === "",
            place,
          },
          context,
        ),
      );
  }
  return converted;
}

function routeGuide(
  link: SourceLink,
  length: number | undefined,
  instance: string[],
  { guides, report }: Context,
): Instance {
  const place = { instance, setting: "length", line: link.line };
  const ends = [link.from, link.to]
    .map(({ instance: name, port }) => quote(portReference(name, port)))
    .join(" to ");
  report.add(
    length === undefined
      ? warning(
          "route-length",
          `the file does not settle the length of the route from ${ends}, so it is 0 µm. Set its length.`,
          place,
        )
      : note(
          "route-length",
          `the route from ${ends} is about ${length} µm long, by the placements. The router may go another way.`,
          place,
        ),
  );
  return { component: "waveguide", settings: { length: length ?? 0, ...guides.guide() } };
}

function buildCircuit(source: SourceCircuit, changes: Table, path: string[], context: Context): Circuit {
  const converted = convertParts(source, changes, path, context);
  const circuit: Circuit = { parameters: {}, instances: {}, connections: {}, ports: {} };
  converted.forEach(({ instance }, name) => (circuit.instances[name] = instance));
  const ours = ({ instance, port }: PortReference): string | undefined => {
    const name = converted.get(instance)?.ports.get(port);
    return name && portReference(instance, name);
  };
  const partners = new Map<string, string>();
  const [measure, routeName] = [
    routeMeasurer(source),
    nameGiver((name) => source.parts.has(name) || name === "__proto__"),
  ];
  for (const link of source.links) {
    const [from, to] = [ours(link.from), ours(link.to)];
    if (!from || !to) {
      const cause = [link.from, link.to].some(({ port }) => isElectrical(port))
        ? "Electrical wires"
        : "Wires to parts and ports that carry no light";
      context.report.add(note("electrical", `${cause} are left out.`, { line: link.line }));
      continue;
    }
    if (partners.get(from) === to) continue;
    const taken = from === to || partners.has(from) ? link.from : partners.has(to) ? link.to : undefined;
    if (taken)
      refuse(
        `port ${quote(portReference(taken.instance, taken.port))} is used twice. An optical port takes one wire.`,
        link.line,
        "port-used-twice",
      );
    partners.set(from, to).set(to, from);
    if (!link.route) {
      circuit.connections[from] = to;
      continue;
    }
    const name = routeName(link.route.name || "route");
    circuit.instances[name] = routeGuide(link, measure(link), [...path, name], context);
    circuit.connections[from] = portReference(name, "P0");
    circuit.connections[portReference(name, "P1")] = to;
  }
  for (const { name, at, line } of source.ports) {
    checkName(name, line);
    const reference = ours(at);
    if (!reference) context.report.add(note("electrical", "Electrical ports are left out.", { line }));
    else if (partners.has(reference))
      context.report.add(
        warning(
          "port-used-twice",
          `External port ${quote(name)} of ${quote(source.name)} is left out, as ${quote(portReference(at.instance, at.port))} is already in use.`,
          { line },
        ),
      );
    else partners.set((circuit.ports[name] = reference), name);
  }
  return circuit;
}

/** The top circuit, and the subcircuits that it uses. Those that come out alike are shared. */
export function buildCircuits(shared: Omit<Context, "addCircuit">): {
  top: Circuit;
  subcircuits: Record<string, Circuit>;
} {
  const subcircuits: Record<string, Circuit> = {};
  const added = new Map<unknown, Map<string, { name: string; ports: string[] }>>();
  // A subcircuit would hide the library's component of the same name.
  const giveName = nameGiver((name) => findComponent(name) !== undefined || name === "__proto__");
  const trail = [shared.source.top];
  let parts = 0;

  function addCircuit(
    source: SourceCircuit,
    changes: Table,
    path: string[],
  ): { name: string; ports: string[] } {
    const identity =
      source.file === "" ? JSON.stringify([source.name, [...source.parts], source.ports]) : source;
    const variants = added.get(identity) ?? new Map<string, { name: string; ports: string[] }>();
    const key = JSON.stringify(changes);
    if (variants.has(key)) return variants.get(key)!;
    const line = trail.at(-1)!.parts.get(path.at(-1)!)?.line;
    if (trail.includes(source))
      refuse(
        `${quote(source.name)} contains itself: ${[...trail.slice(trail.indexOf(source)), source].map(({ name }) => name).join(" → ")}.`,
        line,
        "recursion",
      );
    if (trail.length > LIMITS.hierarchyDepth)
      refuse(`circuits are nested more than ${LIMITS.hierarchyDepth} deep.`, line, "too-deep");
    checkCount((parts += source.parts.size), "parts", line);
    trail.push(source);
    const circuit = inFile(source.file || shared.source.top.file, () =>
      buildCircuit(source, changes, path, context),
    );
    trail.pop();
    const entry = { name: giveName(source.name || "circuit"), ports: Object.keys(circuit.ports) };
    subcircuits[entry.name] = circuit;
    added.set(identity, variants.set(key, entry));
    return entry;
  }

  const context = { ...shared, addCircuit };
  const { top } = shared.source;
  return { top: inFile(top.file, () => buildCircuit(top, new Table(), [], context)), subcircuits };
}

/** Makes an external port of every unwired port, for a netlist that names none. */
export function exposeOpenPorts(design: Design, { report }: Pick<Context, "report">): void {
  const wired = new Set(Object.entries(design.connections).flat());
  const open = Object.keys(design.instances)
    .flatMap((instance) =>
      componentOf(design, design, instance).ports.flatMap(({ name: port, kind }) =>
        kind === "optical" ? { instance, port } : [],
      ),
    )
    .filter(({ instance, port }) => !wired.has(portReference(instance, port)));
  const giveName = nameGiver(() => false);
  for (const { instance, port } of open.slice(0, MOST_PORTS_ADDED))
    design.ports[giveName(`${instance}_${port}`)] = portReference(instance, port);
  if (open.length === 0) return;
  const which = open.length > MOST_PORTS_ADDED ? `the first ${MOST_PORTS_ADDED} of its` : "its";
  report.add(
    note(
      "ports-added",
      `The netlist names no ports, so ${which} unwired ones were made external: ${listed(Object.keys(design.ports).map(quote))}.`,
    ),
  );
}
