import { type Duplicate, checkNesting, readJson } from "./json.ts";
import { type Document, migrate } from "./migrations.ts";
import { DesignError, type Problem, error, fail, problemsOf, quote } from "./problem.ts";
import { FORMAT_VERSION } from "./empty.ts";
import { type Design, designSchema } from "./schema.ts";
import { type Path, formatPath, validate, valueAt } from "./validate.ts";

export interface DesignReading {
  design: Design;
  /** Faults of form. What they concern is in the design's `set_aside`. */
  problems: Problem[];
}

type SetAside = NonNullable<Design["set_aside"]>;

const isDocument = (value: unknown): value is Document =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * Reads as much of a design, as text or as an object, as can be read. It checks form only: whether
 * components exist and wires meet is found when the circuit is built. Throws when nothing can be kept.
 */
export function readDesign(input: unknown): DesignReading {
  if (typeof input !== "string") checkNesting(input);
  const { value, syntax, duplicates } =
    typeof input === "string" ? readJson(input) : { value: input, syntax: undefined, duplicates: [] };
  if (syntax && !(isDocument(value) && "version" in value)) throw new DesignError([syntax]);
  if (!isDocument(value)) fail("not-a-design", "This is not an Etalon design: a design is a JSON object.");

  const problems = [...(syntax ? [syntax] : []), ...duplicates.map(duplicateProblem)];
  const setAside: SetAside = duplicates.map(({ path, value: hidden }) => ({
    path: formatPath(path),
    reason: "given twice.",
    value: hidden,
  }));
  const { document, newer } = upToDate(value);
  if (newer) setAside.push({ path: "version", reason: "from a newer Etalon.", value: value.version });
  const design = salvage(document, problems, setAside);
  if (setAside.length > 0) design.set_aside = [...(design.set_aside ?? []), ...setAside];
  // What a newer format adds is no fault of the file's, so one problem stands for it all.
  return { design, problems: newer ? [newer] : problems };
}

/** A newer document is taken as it stands, since most of it will still have its meaning. */
function upToDate(original: Document): { document: Document; newer?: Problem } {
  try {
    return { document: migrate(original) };
  } catch (caught) {
    const [problem] = problemsOf(caught);
    if (problem.code !== "newer-version") throw caught;
    return { document: { ...original, version: FORMAT_VERSION }, newer: problem };
  }
}

function duplicateProblem({ path, line }: Duplicate): Problem {
  if (path.at(-2) === "connections") {
    const message = `Port ${quote(String(path.at(-1)))} is used twice in "connections" (line ${line}). An optical port takes one wire.`;
    return error("port-used-twice", message, { line });
  }
  return error("duplicate-key", `${formatPath(path)} is given twice (line ${line}).`, { line });
}

/** Takes faulty values out until the rest is valid. */
function salvage(original: Document, problems: Problem[], setAside: SetAside): Design {
  let document = original;
  const taken = new Set<string>();
  for (;;) {
    const result = validate(designSchema, document);
    if ("value" in result) return result.value;
    if (document === original) document = JSON.parse(JSON.stringify(original)) as Document;
    const holders = result.faults.map(({ path }) => removablePath(document, path));
    let removed = 0;
    result.faults.forEach(({ path, reason }, i) => {
      const name = formatPath(path);
      if (!taken.has(name)) problems.push(error("schema", `${name}: ${reason}`));
      const holder = holders[i];
      const value = valueAt(document, holder);
      if (value === undefined || holder.length === 0) return;
      taken.add(formatPath(holder));
      setAside.push({ path: formatPath(holder), reason, value });
      Reflect.deleteProperty(valueAt(document, holder.slice(0, -1)) as object, holder[holder.length - 1]);
      removed++;
    });
    if (removed === 0) throw new DesignError(problems);
  }
}

/** A missing field condemns its parent, and a list goes whole, as its order has meaning. */
function removablePath(document: Document, path: Path): Path {
  const listAt = path.findIndex((key) => typeof key === "number");
  const holder = listAt < 0 ? path : path.slice(0, listAt);
  return valueAt(document, holder) === undefined ? holder.slice(0, -1) : holder;
}

/** A design as the text of its file. */
export const writeDesign = (design: Design): string => `${JSON.stringify(design, null, 2)}\n`;
