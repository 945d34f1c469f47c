import { libraryComponentOf } from "../../components/lookup.ts";
import { storedSDataSchema } from "../../design/data-schema.ts";
import { type Place, note, quote, warning } from "../../design/problem.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Instance, RawSettings } from "../../design/schema.ts";
import { validateOrThrow } from "../../design/validate.ts";
import { awaitedModel } from "./awaited.ts";
import { COMPOSITE_MODELS } from "./composite-models.ts";
import type { DataFiles } from "./data-files.ts";
import { EBEAM_MODELS } from "./ebeam-models.ts";
import { GENERIC_MODELS, LONG_GUIDE } from "./generic-models.ts";
import { Given } from "./given.ts";
import type { Guides } from "./guides.ts";
import { type Entry, type Model, OWN_PREFIX } from "./model.ts";
import { type PortOrder, type PortReader, isElectrical } from "./ports.ts";
import { type Report, listed } from "./report.ts";
import { type Source, type SourceCircuit, type SourcePart, Table, refuse } from "./source.ts";

/** A part's instance, and for each of its ports in the file the instance's port. Electrical ones have none. */
export interface Converted {
  instance: Instance;
  ports: ReadonlyMap<string, string>;
}

export interface Context {
  source: Source;
  guides: Guides;
  files: DataFiles;
  report: Report;
  /** Adds a circuit to the design, with `changes` to its parts' settings. Gives its name and its ports there. */
  addCircuit(circuit: SourceCircuit, changes: Table, path: string[]): { name: string; ports: string[] };
}

/** One part of a netlist, with what its circuit tells about it. */
interface Request {
  part: SourcePart;
  /** The ports that wires and external ports name. */
  used: string[];
  readPort: PortReader;
  /** Whether to keep assumptions out of the report, as for the parts inside a built-in cell. */
  quiet: boolean;
  place: Place & { instance: string[] };
}

const ENTRIES = [...EBEAM_MODELS, ...COMPOSITE_MODELS, ...GENERIC_MODELS];
const LONGEST_DETAILS = 2000;

function findEntry(
  name: string,
  given: Given,
  { library }: Source,
): { entry: Entry; name: string } | undefined {
  const lower = name.slice(0, 200).toLowerCase();
  if (LONG_GUIDE.names.test(lower) && given.derived("length") !== undefined)
    return { entry: LONG_GUIDE, name: lower };
  // Kits add the cross-section to a cell's name, and gdsfactory may add its settings or their hash.
  const bare = name
    .slice(0, 200)
    .replace(/_([A-Z]|[0-9a-f]{8}$|gdsfactoryp).*/, "")
    .toLowerCase()
    .replace(/_([srn][co]|strip|rib|ridge|nitride)$/, "");
  for (const spelling of [lower, bare]) {
    const entry = ENTRIES.find(({ names, only }) => (only ?? library) === library && names.test(spelling));
    if (entry) return { entry, name: spelling };
  }
  return undefined;
}

/** Each optical port's match, or undefined if one has none or two have the same. */
function matchPorts(
  used: readonly string[],
  match: (port: string) => string | undefined,
): Map<string, string> | undefined {
  const ports = new Map<string, string>();
  for (const port of used) {
    const found = match(port);
    if (found !== undefined) ports.set(port, found);
    else if (!isElectrical(port)) return undefined;
  }
  return new Set(ports.values()).size === ports.size ? ports : undefined;
}

const allPorts = ({ part, used }: Request): string[] =>
  part.pins === undefined ? used : Array.from({ length: part.pins }, (_, i) => `pin${i + 1}`);

/** By name, else through the model's order if the file counts ports as SiEPIC does, else by number. */
function dataPorts(
  request: Request,
  names: readonly string[],
  order: PortOrder | undefined,
  kitOrder: boolean,
): Map<string, string> | undefined {
  const { readPort, part } = request;
  if (part.pins !== undefined && part.pins !== names.length) return undefined;
  const numbered = (port: string): string | undefined =>
    isElectrical(port) ? undefined : names[Number(/^(?:o|pin|opt|port)?[ _]?(\d+)$/i.exec(port)?.[1]) - 1];
  const ours = (name: string, i: number): string | undefined =>
    /^o\d/.test(name) ? readPort(order!, name) : (kitOrder ? order!.pins : order!.clockwise)[i];
  const byModel = (port: string): string | undefined => {
    const wanted = readPort(order!, port);
    return wanted && names.find((name, i) => ours(name, i) === wanted);
  };
  const byName = (port: string): string | undefined => names.find((name) => name === port);
  return (
    matchPorts(allPorts(request), byName) ??
    matchPorts(allPorts(request), order?.pins.length === names.length ? byModel : numbered)
  );
}

/** S data that is named after the instance, or as the kit names it, or after the component. */
function fromData(
  request: Request,
  component: string,
  kitName: string | undefined,
  order: PortOrder | undefined,
  { files, report }: Context,
): Converted | undefined {
  const { place, part } = request;
  if (kitName) files.wanted.add(kitName);
  for (const name of new Set([
    `${place.instance.at(-1)}.x`,
    kitName,
    `${part.component}.x`,
    `${component}.x`,
  ])) {
    const found = name === undefined ? undefined : files.find(name);
    if (!found) continue;
    const ports = dataPorts(request, found.ports, order, kitName !== undefined || part.pins !== undefined);
    if (!ports) {
      report.add(
        warning(
          "data-ports",
          `its ports do not match those of ${quote(found.file.name)} (${listed(found.ports, 8)}), so that file is not used for it.`,
          place,
        ),
      );
      continue;
    }
    const data = files.use(found.file, component);
    const renamed = [...ports]
      .filter(([from, to]) => from.replace(/\D/g, "") !== to.replace(/\D/g, ""))
      .map(([from, to]) => `${from} as ${to}`);
    const remarks =
      (name === kitName || part.settings.size === 0 ? "" : ", whatever its settings") +
      (renamed.length > 0 ? `, with ${listed(renamed.sort(), 8)}` : "");
    report.add(note("data", `its model is the data in ${quote(data.file)}${remarks}.`, place));
    return { instance: { component: "s_data", settings: { data: data.key } }, ports };
  }
  return undefined;
}

function placeholder(request: Request, reason: string, { report }: Context): Converted {
  const { part, place } = request;
  const ports = allPorts(request).toSorted((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const set = [...part.settings].filter(([, value]) => value !== null);
  const details = set
    .map(([key, value]) => `${key} = ${JSON.stringify(value)}`)
    .join(", ")
    .slice(0, LONGEST_DETAILS);
  report.add(
    warning(
      "placeholder",
      `${reason} A placeholder keeps its wiring and absorbs all light, until it is given a model.`,
      place,
    ),
  );
  const settings = { original: part.component, ports: ports.join(", "), ...(details && { details }) };
  return {
    instance: { component: "placeholder", settings },
    ports: new Map(ports.map((port) => [port, port])),
  };
}

/** One of our own components, as `writeSaxNetlist` writes those that SAX lacks. */
function ownPart(request: Request, component: string, context: Context): Converted {
  const { table, ...settings } = JSON.parse(JSON.stringify(request.part.settings)) as RawSettings;
  const { stored } = context.files;
  if (table && typeof settings.data === "string")
    stored.set(
      settings.data,
      validateOrThrow(storedSDataSchema, table, ["table"], { line: request.part.line }),
    );
  const instance = { component, settings };
  if (!libraryComponentOf(emptyDesign(), { component }))
    return placeholder(request, `this version of Etalon has no ${quote(component)}.`, context);
  return { instance, ports: new Map(request.used.map((port) => [port, port])) };
}

/** SAX sets what is inside a circuit by mappings under the names of its parts. */
function changesFor(circuit: SourceCircuit, given: Given): Table {
  const inner = [...given.part.settings].filter(
    ([name, value]) => value instanceof Table && circuit.parts.has(name),
  );
  return new Table(inner.map(([name]) => [name, given.value(name)]));
}

function reportUnused(given: Given, { place, quiet }: Request, { report }: Context): void {
  const { unused } = given;
  if (unused.length === 0 || quiet) return;
  report.add(
    note(
      "unused-settings",
      `${listed(unused, 12)} ${unused.length > 1 ? "have" : "has"} no effect on its model.`,
      place,
    ),
  );
}

function subcircuit(request: Request, circuit: SourceCircuit, given: Given, context: Context): Converted {
  const { name, ports } = context.addCircuit(circuit, changesFor(circuit, given), request.place.instance);
  // gdsfactory has already built a cell's settings into its netlist.
  if (context.source.library !== "gdsfactory") reportUnused(given, request, context);
  const known = new Set(ports);
  // A port that the cell lists but does not keep is electrical.
  const dropped = (port: string): boolean =>
    !known.has(port) && circuit.ports.some((other) => other.name === port);
  const kept = request.used.filter((port) => !dropped(port) && (known.has(port) || !isElectrical(port)));
  const missing = kept.find((port) => !known.has(port));
  if (missing !== undefined)
    refuse(
      `${quote(request.place.instance.at(-1)!)} has no port ${quote(missing)}. Its ports are ${listed(ports, 12) || "none"}.`,
      request.part.line,
    );
  return { instance: { component: name }, ports: new Map(kept.map((port) => [port, port])) };
}

function fromModel(request: Request, model: Model, given: Given, context: Context): Converted {
  const { part, place, readPort, quiet } = request;
  const names = allPorts(request);
  const ports =
    (part.pins ?? model.order.pins.length) === model.order.pins.length
      ? matchPorts(names, (port) => readPort(model.order, port))
      : undefined;
  if (!ports)
    return placeholder(
      request,
      `its ports (${listed(names, 8)}) are not those of the ${quote(part.component)} that Etalon knows.`,
      context,
    );
  const instance =
    "circuit" in model
      ? {
          component: context.addCircuit(model.circuit, changesFor(model.circuit, given), place.instance).name,
        }
      : {
          component: model.component,
          ...(Object.keys(model.settings).length > 0 && { settings: model.settings }),
        };
  if (model.assumes && !quiet) context.report.add(note("assumed", model.assumes, place));
  reportUnused(given, request, context);
  return { instance, ports };
}

/** Finds the best model for a part: the netlist's own circuit, S data, a known name, or else a placeholder. */
export function convertPart(request: Request, context: Context): Converted {
  const { source, guides } = context;
  const { part, quiet } = request;
  const component = quiet ? part.component : (source.aliases.get(part.component) ?? part.component);
  const given = new Given(part);
  const circuit = quiet ? undefined : (source.findCircuit(part.component) ?? source.findCircuit(component));
  if (circuit) return subcircuit(request, circuit, given, context);
  if (component.startsWith(OWN_PREFIX)) return ownPart(request, component.slice(OWN_PREFIX.length), context);
  const known = findEntry(component, given, source) ?? findEntry(part.component, given, source);
  const model = known?.entry.model(given, guides, known.name);
  const kitName = quiet ? undefined : known?.entry.dataFile?.(given, known.name);
  const data = quiet ? undefined : fromData(request, component, kitName, model?.order, context);
  if (data) return data;
  if (!model) return placeholder(request, `Etalon has no model of ${quote(component)}.`, context);
  const converted = fromModel(request, model, given, context);
  if (kitName && converted.instance.component !== "placeholder")
    converted.instance.alternatives = [
      awaitedModel(component, model.order.pins, { file: kitName, polarisation: context.files.polarisation }),
    ];
  return converted;
}
