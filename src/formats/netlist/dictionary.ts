import { type PortReference, splitPortReference } from "../../design/names.ts";
import { note, quote } from "../../design/problem.ts";
import { type InputFile, afterComments, checkFileSize, decodeText } from "../file.ts";
import { listed } from "./report.ts";
import {
  type Library,
  type Source,
  type SourceCircuit,
  type SourceLink,
  type SourcePart,
  Table,
  checkCount,
  inFile,
  refuse,
  stemOf,
} from "./source.ts";
import { fillTemplate } from "./template.ts";
import { parseJson, parseYaml } from "./tree.ts";

// gdsfactory and SAX write one and the same dictionary, as YAML or as JSON.

/** A Python dictionary as printed, with single quotes, is YAML but not JSON. */
export const isJson = (text: string): boolean => /^\{\s*(?:["}/]|$)/.test(afterComments(text));

/** The mapping under a key, which may be absent or empty. */
function tableAt(parent: Table, key: string): Table {
  const value = parent.get(key) ?? [];
  if (value instanceof Table) return value;
  if (Array.isArray(value) && value.length === 0) return new Table();
  return refuse(`${quote(key)} must be a mapping of names to values.`, parent.lines.get(key));
}

function portAt(value: unknown, line: number | undefined): PortReference {
  const { instance, port } = splitPortReference(typeof value === "string" ? value : "");
  if (!instance.trim() || !port)
    refuse(
      `expected "instance,port", not ${quote(typeof value === "string" ? value : JSON.stringify(value ?? null))}.`,
      line,
    );
  return { instance: instance.trim(), port };
}

function partOf(instances: Table, name: string): SourcePart {
  const [entry, line] = [instances.get(name), instances.lines.get(name)];
  if (typeof entry === "string" && entry.trim())
    return { component: entry.trim(), settings: new Table(), line };
  const component = entry instanceof Table ? entry.get("component") : undefined;
  if (!(entry instanceof Table) || typeof component !== "string" || !component.trim())
    return refuse(`instance ${quote(name)} names no component.`, line);
  return {
    component: component.trim(),
    settings: tableAt(entry, "settings"),
    info: entry.has("info") ? tableAt(entry, "info") : undefined,
    line,
  };
}

/** An array's members, named "name<column.row>", with their distances from the first. */
function membersOf(
  name: string,
  entry: unknown,
  already: number,
  line?: number,
): Map<string, [number, number]> | undefined {
  if (!(entry instanceof Table)) return undefined;
  const array = entry.get("array") instanceof Table ? tableAt(entry, "array") : entry;
  const first = (...keys: string[]): unknown =>
    keys.map((key) => array.get(key)).find((value) => (value ?? null) !== null);
  const [columns, rows] = [first("columns", "num_a", "na") ?? 1, first("rows", "num_b", "nb") ?? 1].map(
    (count) =>
      Number.isInteger(count) && Number(count) >= 1
        ? Number(count)
        : refuse(`the array ${quote(name)} needs whole numbers of columns and rows.`, line),
  );
  if (columns * rows === 1) return undefined;
  checkCount(already + columns * rows, "parts", line);
  const [a, b] = [
    first("pitch_a") ?? [first("column_pitch", "dax") ?? 0, first("day") ?? 0],
    first("pitch_b") ?? [first("dbx") ?? 0, first("row_pitch", "dby") ?? 0],
  ].map((pitch) => (Array.isArray(pitch) ? pitch.map(Number) : []));
  const members = new Map<string, [number, number]>();
  for (let i = 0; i < columns; i++)
    for (let k = 0; k < rows; k++)
      members.set(`${name}<${i}.${k}>`, [i * a[0] + k * b[0], i * a[1] + k * b[1]]);
  return members;
}

function partsOf(netlist: Table): Map<string, SourcePart> {
  const [instances, placements] = [tableAt(netlist, "instances"), tableAt(netlist, "placements")];
  const parts = new Map<string, SourcePart>();
  for (const [name, entry] of instances) {
    const part = {
      ...partOf(instances, name),
      placement: placements.has(name) ? tableAt(placements, name) : undefined,
    };
    const members = membersOf(name, entry, parts.size, part.line);
    if (members) members.forEach((shift, member) => parts.set(member, { ...part, shift }));
    else checkCount(parts.set(name, part).size, "parts", part.line);
  }
  return parts;
}

/** "mmi,o2-4", "mmi1-3,o1", "a<0-2.0>,o1" and the older "mmi,o:2:4" each name several ports. */
function expandRange(value: unknown, parts: ReadonlyMap<string, SourcePart>, line?: number): PortReference[] {
  const whole = portAt(value, line);
  const text = `${whole.instance},${whole.port}`;
  const from = parts.has(whole.instance) ? whole.instance.length : 0;
  const range = /(?<!\d):?(\d{1,15})[-:](\d{1,15})/.exec(text.slice(from));
  if (!range) return [whole];
  const [first, last] = [Number(range[1]), Number(range[2])];
  checkCount(Math.abs(last - first) + 1, "links", line);
  const [before, after] = [
    text.slice(0, from + range.index),
    text.slice(from + range.index + range[0].length),
  ];
  return Array.from({ length: Math.abs(last - first) + 1 }, (_, i) =>
    portAt(`${before}${first + i * Math.sign(last - first)}${after}`, line),
  );
}

function addRoutes(routes: Table, parts: ReadonlyMap<string, SourcePart>, links: SourceLink[]): number {
  let written = 0;
  for (const name of routes.keys()) {
    const bundle = tableAt(routes, name);
    const [table, settings] = [tableAt(bundle, "links"), tableAt(bundle, "settings")];
    written += table.size;
    for (const [key, value] of table) {
      const line = table.lines.get(key);
      const [starts, ends] = [expandRange(key, parts, line), expandRange(value, parts, line)];
      if (starts.length !== ends.length)
        refuse(`route ${quote(name)} links ${starts.length} ports to ${ends.length}.`, line);
      checkCount(links.length + starts.length, "links", line);
      starts.forEach((from, i) => links.push({ from, to: ends[i], route: { name, settings }, line }));
    }
  }
  return written;
}

function wiresOf(netlist: Table, key: "connections" | "nets"): SourceLink[] {
  const list = netlist.get(key);
  const wire = (from: unknown, to: unknown, line?: number): SourceLink => ({
    from: portAt(from, line),
    to: portAt(to, line),
    moves: key === "connections",
    line,
  });
  if (!Array.isArray(list)) {
    const table = tableAt(netlist, key);
    return [...table].map(([from, to]) => wire(from, to, table.lines.get(from)));
  }
  const start = netlist.lines.get(key);
  return list.map((net: unknown) => {
    if (net instanceof Table)
      return wire(net.get("p1"), net.get("p2"), net.lines.values().next().value ?? start);
    return Array.isArray(net) && net.length === 2
      ? wire(net[0], net[1], start)
      : refuse(`each of ${quote(key)} needs a p1 and a p2.`, start);
  });
}

function circuitOf(netlist: Table, name: string, file: string): SourceCircuit {
  const parts = partsOf(netlist);
  const links = [...wiresOf(netlist, "connections"), ...wiresOf(netlist, "nets")];
  const connections = links.length + addRoutes(tableAt(netlist, "routes"), parts, links);
  const table = tableAt(netlist, "ports");
  const ports = [...table].map(([port, at]) => ({
    name: port,
    at: portAt(at, table.lines.get(port)),
    line: table.lines.get(port),
  }));
  // An array's bare name means its first member, and a single part may be named as an array of one.
  for (const end of [...links.flatMap(({ from, to }) => [from, to]), ...ports.map(({ at }) => at)]) {
    const spellings = [end.instance, `${end.instance}<0.0>`, end.instance.replace(/<0\.0>$/, "")];
    end.instance = spellings.find((spelling) => parts.has(spelling)) ?? end.instance;
  }
  return {
    name,
    file,
    parts,
    links,
    ports,
    counts: { instances: tableAt(netlist, "instances").size, connections },
  };
}

const isNetlist = (value: unknown): value is Table => value instanceof Table && value.has("instances");

/** A file's circuits by name: one for a flat netlist, and several for a recursive one. */
function netlistsOf(root: Table, file: string): Map<string, Table> {
  const body = root.get("netlist") instanceof Table && !isNetlist(root) ? tableAt(root, "netlist") : root;
  if (isNetlist(body as unknown)) {
    const name = body.get("name");
    return new Map([[typeof name === "string" && name ? name : stemOf(file), body]]);
  }
  const netlists = [...body].filter((entry): entry is [string, Table] => isNetlist(entry[1]));
  return netlists.length > 0
    ? new Map(netlists)
    : refuse('there are no "instances", so this is not a netlist.');
}

function libraryOf(circuits: readonly SourceCircuit[], json: boolean): Library {
  const parts = circuits.flatMap((circuit) => [...circuit.parts.values()]);
  const links = circuits.flatMap((circuit) => circuit.links);
  const ends = [
    ...links.flatMap(({ from, to }) => [from, to]),
    ...circuits.flatMap(({ ports }) => ports.map(({ at }) => at)),
  ];
  if (ends.some(({ port }) => /^I\d+$/.test(port))) return "picbench";
  const drawn = parts.some(
    ({ info, placement, settings }) => info ?? placement ?? settings.has("cross_section"),
  );
  if (drawn || links.some(({ route }) => route)) return "gdsfactory";
  return json || ends.some(({ port }) => /^(in|out)\d+$/.test(port)) ? "sax" : "gdsfactory";
}

/** Reads a gdsfactory or SAX netlist. A companion such as "cell.pic.yml" defines the component "cell". */
export function readDictionary(file: InputFile, companions: readonly InputFile[]): Source {
  checkFileSize(file.name, file.bytes.length);
  const raw = decodeText(file.bytes);
  const json = isJson(raw);
  const { text, used } = json ? { text: raw, used: [] } : fillTemplate(raw);
  const root = json ? parseJson(text) : parseYaml(text);
  if (!(root instanceof Table)) return refuse('there are no "instances", so this is not a netlist.');
  let total = 0;
  const circuits = new Map<string, SourceCircuit | undefined>();
  for (const [name, netlist] of netlistsOf(root, file.name)) {
    const circuit = circuitOf(netlist, name, file.name);
    checkCount(
      (total += Math.max(circuit.parts.size, circuit.links.length / 4)),
      "parts",
      netlist.lines.get("instances"),
    );
    if (circuit.parts.size > 0) circuits.set(name, circuit);
  }
  const all = [...circuits.values()] as SourceCircuit[];
  if (all.length === 0) refuse("the netlist has no instances.", root.lines.get("instances"));
  const inner = new Set(all.flatMap(({ parts }) => [...parts.values()].map(({ component }) => component)));
  const top = circuits.get("top_level") ?? all.find(({ name }) => !inner.has(name)) ?? all[0];
  // A flat netlist may bear the name of a library part that it uses.
  if (all.length === 1) circuits.clear();

  const models = root.get("models");
  const aliases = [...(models instanceof Table ? models : [])].filter(
    (entry): entry is [string, string] => typeof entry[1] === "string",
  );
  function findCircuit(component: string): SourceCircuit | undefined {
    if (!circuits.has(component)) {
      const cell = companions.find(
        ({ name }) => /\.ya?ml$/i.test(name) && stemOf(name) === component && component !== stemOf(file.name),
      );
      circuits.set(
        component,
        cell && { ...inFile(cell.name, () => readDictionary(cell, [])).top, name: component },
      );
    }
    return circuits.get(component);
  }
  const notes =
    used.length > 0 ? [note("template", `Placeholders took their default values: ${listed(used, 12)}.`)] : [];
  return {
    format: json ? "sax-json" : "gdsfactory-yaml",
    library: libraryOf(all, json),
    top,
    findCircuit,
    aliases: new Map(aliases),
    notes,
  };
}
