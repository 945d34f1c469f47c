import { substituteNames } from "../../../design/expression/parse.ts";
import type { ExtrusionDefinition, TechnologyDefinition } from "../../../design/layout-schema.ts";
import { own } from "../../../design/names.ts";
import { fail, quote } from "../../../design/problem.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { TECHNOLOGIES } from "../../../layout/technologies.ts";
import { technologyDefinition } from "../../../layout/technology.ts";
import { checkNewName, renameKey, snapshot } from "../../edits/records.ts";
import { allCircuits, replacingName } from "../../edits/references.ts";
import { checkIdentifier, copyOf } from "./edits.ts";
import { rewriteFields } from "./references.ts";

type Parameters = Record<string, Scalar>;

export const ownParameters = ({ technology }: Design): Parameters =>
  (typeof technology === "object" && technology.parameters) || {};

/** The built-in parameters, each with what it comes to unless the technology sets it. */
export function inheritedParameters(design: Design): Parameters {
  const { base } = technologyDefinition(design);
  return Object.fromEntries(
    Object.entries((base && TECHNOLOGIES[base].parameters) ?? {}).map(([name, value]) => [
      name,
      own(design.parameters, name) === undefined ? value : name,
    ]),
  );
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Changes the technology as a whole, and stores only how that differs from the built-in one. */
export function editTechnology(design: Design, change: (whole: TechnologyDefinition) => void): void {
  const inherited = inheritedParameters(design);
  const whole = copyOf(technologyDefinition({ technology: snapshot(design.technology) }));
  whole.parameters = copyOf(ownParameters(design));
  change(whole);
  const base = whole.base && TECHNOLOGIES[whole.base];
  const records = ["layers", "port_specs"] as const;
  // A built-in entry cannot be taken away from its base, so the technology then stands alone.
  if (
    !base ||
    records.some((key) => Object.keys(base[key]!).some((name) => !own<unknown>(whole[key], name)))
  ) {
    delete whole.base;
    design.technology = { ...whole, parameters: { ...inherited, ...whole.parameters } };
    return;
  }
  for (const key of records) {
    const entries = whole[key]!;
    for (const name of Object.keys(entries))
      if (isSame(entries[name], own<unknown>(base[key], name))) delete entries[name];
  }
  const differences = Object.entries(whole).filter(([key, value]) =>
    key === "parameters" || key === "layers" || key === "port_specs"
      ? Object.keys(value as object).length > 0
      : !isSame(value, base[key as keyof TechnologyDefinition]),
  );
  design.technology = differences.length > 1 ? Object.fromEntries(differences) : whole.base;
}

/** The fields that may name a layer, and those that may name a port spec. */
const NAMING = {
  layers: ["layer", "layers", "without", "etch_layer", "metal_layer", "of", "with"],
  port_specs: ["port_spec", "detect_ports"],
};

type Entries = keyof typeof NAMING;

/** Replaces a name in those fields, at any depth, and says how often it was there. */
function replaceName(holder: unknown, fields: string[], from: string, to: string, isName = false): number {
  if (typeof holder !== "object" || holder === null) return 0;
  let count = 0;
  for (const [key, value] of Object.entries(holder)) {
    const names = isName || fields.includes(key);
    if (names && value === from) [(holder as Record<string, unknown>)[key], count] = [to, count + 1];
    else if (key !== "parameters") count += replaceName(value, fields, from, to, names);
  }
  return count;
}

function usersOf(design: Design, { port_specs, extrusions }: TechnologyDefinition): [string, unknown][] {
  return [
    ...Object.entries(port_specs ?? {}),
    ...(extrusions ?? []).map((extrusion): [string, unknown] => [
      extrusion.name ?? extrusion.material,
      extrusion,
    ]),
    ...Object.entries(design.layout_cells ?? {}),
    ["routing", design.routing],
    ...allCircuits(design).flatMap(([, { instances, layout }]) => [
      ...Object.entries(instances).map(([name, part]): [string, unknown] => [name, part.layout]),
      ...Object.entries(layout?.extras ?? {}),
    ]),
  ];
}

export function renameEntry(design: Design, entries: Entries, from: string, to: string): void {
  editTechnology(design, (whole) => {
    checkNewName(to, whole[entries]);
    if (entries === "layers" && /^[\d\s/*]+$/.test(to))
      fail("bad-name", "A layer's name cannot be a number.");
    for (const [, user] of usersOf(design, whole)) replaceName(user, NAMING[entries], from, to);
    Object.assign(whole, { [entries]: renameKey<unknown>(whole[entries]!, from, to) });
  });
}

export function removeEntry(design: Design, entries: Entries, name: string): void {
  editTechnology(design, (whole) => {
    const users = usersOf(design, whole).filter(
      ([, user]) => replaceName(user, NAMING[entries], name, name) > 0,
    );
    if (users.length > 0)
      fail(
        "in-use",
        `${quote(name)} is used by ${users.map(([user]) => quote(user)).join(", ")}. Change that first.`,
      );
    delete whole[entries]![name];
  });
}

export function renameTechnologyParameter(design: Design, from: string, to: string): void {
  editTechnology(design, (whole) => {
    checkIdentifier(to, whole.parameters, inheritedParameters(design), design.parameters);
    rewriteFields({ port_specs: whole.port_specs, extrusions: whole.extrusions }, replacingName(from, to));
    if (typeof whole.database_unit === "string")
      whole.database_unit = replacingName(from, to)(whole.database_unit);
    whole.parameters = renameKey(whole.parameters!, from, to);
  });
}

const FIGURES = ["bottom", "top", "sidewall_angle", "dilation"] as const;

/** The technology's extrusions for a cell to have as its own, where the technology's parameters are not known. */
export function extrusionsForCell(design: Design): ExtrusionDefinition[] {
  const inherited = inheritedParameters(design);
  const spelled = (scalar: Scalar, values: Parameters): Scalar => {
    if (typeof scalar === "number") return scalar;
    const inBrackets = (name: string): string | undefined =>
      own(values, name) === undefined ? undefined : `(${values[name]})`;
    return own(values, scalar.trim()) ?? substituteNames(scalar, inBrackets);
  };
  const given = Object.entries(ownParameters(design)).map(([name, value]) => [
    name,
    spelled(value, inherited),
  ]);
  const values = { ...inherited, ...(Object.fromEntries(given) as Parameters) };
  return (technologyDefinition(design).extrusions ?? []).map((original) => {
    const extrusion = copyOf(original);
    for (const key of FIGURES)
      if (extrusion[key] !== undefined) extrusion[key] = spelled(extrusion[key], values);
    return extrusion;
  });
}
