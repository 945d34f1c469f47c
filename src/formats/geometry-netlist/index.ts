// A netlist with geometry, as JSON or YAML. It opens as an ordinary design that simulates its layout.
import { checkNesting } from "../../design/json.ts";
import { formatCount } from "../../design/limits.ts";
import { type Problem, fail, note, problemsOf, quote, throwIfErrors } from "../../design/problem.ts";
import { readDesign } from "../../design/read.ts";
import { ROUTE_LIMITS } from "../../design/route-schema.ts";
import { FORMAT_VERSION } from "../../design/empty.ts";
import type { Design } from "../../design/schema.ts";
import { validateOrThrow } from "../../design/validate.ts";
import { completeLayout } from "../../schematic/layout.ts";
import { type InputFile, decodeText, encodingDoubts } from "../file.ts";
import { isJson } from "../netlist/dictionary.ts";
import { inFile } from "../netlist/source.ts";
import { parseJson, parseYaml } from "../netlist/tree.ts";
import { NetlistBuilder } from "./build.ts";
import { DESIGN_FIELDS, netlistSchema } from "./schema.ts";

interface NetlistReading {
  design: Design;
  /** What was assumed. */
  problems: Problem[];
}

type Fields = Record<string, unknown>;

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  return value instanceof Map
    ? Object.fromEntries(Array.from(value, ([key, entry]) => [key, plain(entry)]))
    : value;
}

export const parseNetlistText = (text: string): unknown =>
  plain(isJson(text) ? parseJson(text) : parseYaml(text));

const OWN_FIELDS =
  /^(?:instance_models|virtual[ _]connections|terminal[ _]routes|terminals|layout_cells|routing)$/;
/** Cheap to look for. They spare other files from being parsed twice. */
const SURE_SIGNS = /\b(?:instance_models|virtual[ _]connections|terminal[ _]routes)["']?\s*:/;
const SIGNS =
  /\b(?:origin|x_reflection|rotation|terminals|layout_cells|routing)["']?\s*:|\b(?:instances|connections|routes|ports|models)["']?\s*:\s*(?:#.*\s*)?[[-]/;

/** gdsfactory and SAX keep placements apart from instances, and write objects where this has lists of pairs. */
function hasOwnForm(value: unknown): boolean {
  if (!isFields(value) || "version" in value || "placements" in value || "nets" in value || !value.instances)
    return false;
  const isPlaced = (entry: unknown): boolean =>
    isFields(entry) && ["origin", "x_reflection", "rotation"].some((field) => field in entry);
  return (
    Object.keys(value).some((field) => OWN_FIELDS.test(field)) ||
    Array.isArray(value.instances) ||
    Object.values(value.instances).some(isPlaced) ||
    [value.connections, value.routes, value.ports, value.models].some(
      (list) => Array.isArray(list) && list.length > 0,
    )
  );
}

/** Accepts lists for the instances and their models, and underscores in the names of fields. */
function normalised(given: Fields): { fields: Fields; order: string[] } {
  const entries = Object.entries(given).filter(([, value]) => value !== null);
  const fields = Object.fromEntries(
    entries.map(([field, value]) => [field.replace(/^(virtual|terminal)_/, "$1 "), value]),
  );
  if (Object.keys(fields).length < entries.length)
    fail("schema", "A field is given twice, with a space and with an underscore.");
  const { instances, instance_models: models } = fields;
  if (isFields(models))
    fields.instance_models = Object.entries(models).flatMap(([name, all]) =>
      [all].flat().map((model) => [name, model]),
    );
  const order = Array.isArray(instances)
    ? instances.map((entry: unknown, i) =>
        isFields(entry) && typeof entry.name === "string" ? entry.name : String(i),
      )
    : Object.keys(instances ?? {});
  if (order.length > ROUTE_LIMITS.parts) {
    fail(
      "too-large",
      `The netlist has ${formatCount(order.length)} instances, and the limit is ${formatCount(ROUTE_LIMITS.parts)}.`,
    );
  }
  const repeated = order.find((name, i) => name === "__proto__" || order.indexOf(name) < i);
  if (repeated !== undefined) fail("name-taken", `instances: the name ${quote(repeated)} is taken.`);
  if (Array.isArray(instances))
    fields.instances = Object.fromEntries(order.map((name, i) => [name, instances[i]]));
  return { fields, order };
}

function checked(design: unknown): Design {
  const reading = readDesign(design);
  throwIfErrors(reading.problems);
  return reading.design;
}

/** Throws a `DesignError` that names the field at fault. */
export function designOfNetlist(given: unknown, name = "Untitled"): NetlistReading {
  checkNesting(given);
  if (!isFields(given)) return fail("schema", "A netlist is an object with instances.");
  const { fields, order } = normalised(given);
  const netlist = validateOrThrow(netlistSchema, fields, []);
  const shared = Object.fromEntries(
    DESIGN_FIELDS.flatMap((field) => (field in fields ? [[field, fields[field]]] : [])),
  );
  const design = checked({ ...shared, version: FORMAT_VERSION, name: netlist.name ?? name });
  design.routing = { use_lengths: true, ...design.routing };
  const builder = new NetlistBuilder(design, netlist, order);
  builder.build();
  const { problems } = builder;
  if (design.routing.use_lengths) {
    problems.push(
      note(
        "routed-length",
        "Guides with no length, and routes, are simulated with the lengths that are drawn.",
      ),
    );
  }
  if (Object.keys(design.analyses).length === 0) {
    design.analyses = { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 1001 } } };
    problems.push(
      note("range", "The netlist has no analysis, so it is given a spectrum from 1500 to 1600 nm."),
    );
  }
  return { design: completeLayout(checked(design)), problems };
}

/** Undefined for a file of another kind. Throws a `DesignError` for a broken one of this kind. */
export function readGeometryNetlist(file: InputFile): NetlistReading | undefined {
  const text = decodeText(file.bytes);
  const isSure = SURE_SIGNS.test(text);
  if (!/\binstances["']?\s*:/.test(text) || !(isSure || SIGNS.test(text))) return undefined;
  if (!isSure && /^\s*\{\s*(?:"\$schema"\s*:\s*"[^"]*"\s*,\s*)?"version"|\bplacements["']?\s*:/.test(text))
    return undefined;
  return inFile(file.name, () => {
    let value: unknown;
    try {
      value = parseNetlistText(text);
    } catch (caught) {
      if (isSure) throw caught;
      // The reader of another kind says what is wrong with it.
      problemsOf(caught);
    }
    if (!hasOwnForm(value)) return undefined;
    const { design, problems } = designOfNetlist(
      value,
      file.name.replace(/\.[^]*$/, "").slice(0, 100) || undefined,
    );
    return { design, problems: [...encodingDoubts(file), ...problems] };
  });
}
