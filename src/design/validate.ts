import type { z } from "zod";
import { DesignError, type Place, error, quote } from "./problem.ts";
import { suggest } from "./suggest.ts";

export type Path = readonly PropertyKey[];

interface Fault {
  /** The value at fault, which may be missing. */
  path: Path;
  reason: string;
}

export function formatPath(path: Path): string {
  const step = (key: PropertyKey, i: number): string => {
    if (typeof key === "number") return `[${key}]`;
    return /^[\w$]{1,80}$/.test(String(key)) ? `${i ? "." : ""}${String(key)}` : `[${quote(String(key))}]`;
  };
  return path.map(step).join("");
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, key) =>
      typeof value === "object" && value !== null && Object.hasOwn(value, key)
        ? Reflect.get(value, key)
        : undefined,
    root,
  );
}

const TYPE_WORDS: Readonly<Record<string, string>> = {
  record: "an object",
  object: "an object",
  array: "a list",
  string: "text",
  int: "a whole number",
  number: "a finite number",
  boolean: "true or false",
};

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "unrecognized_keys") {
    // The known names are at hand only here, so they ride in the message.
    const shape = (issue.inst as Partial<z.ZodObject> | undefined)?.shape;
    return Object.keys(shape ?? {}).join(" ") || " ";
  }
  if (issue.input === undefined) return "this field is required";
  if (issue.code === "invalid_type") return `expected ${TYPE_WORDS[issue.expected] ?? issue.expected}`;
  return undefined;
}

function faultsOf(issue: z.core.$ZodIssue): Fault[] {
  if (issue.code === "unrecognized_keys") {
    const known = issue.message.split(" ").filter(Boolean);
    const reason = (key: string): string => `unknown field.${suggest(key, known)}`;
    return issue.keys.map((key) => ({ path: [...issue.path, key], reason: reason(key) }));
  }
  const message = issue.code === "invalid_key" ? issue.issues[0].message : issue.message;
  return [{ path: issue.path, reason: `${message[0].toLowerCase()}${message.slice(1)}.` }];
}

export function validate<T>(schema: z.ZodType<T>, value: unknown): { value: T } | { faults: Fault[] } {
  const result = schema.safeParse(value, { error: describe });
  return result.success ? { value: result.data } : { faults: result.error.issues.flatMap(faultsOf) };
}

/** The value as the schema reads it, or a `DesignError` that names each field at fault under `prefix`. */
export function validateOrThrow<T>(schema: z.ZodType<T>, value: unknown, prefix: Path, place: Place = {}): T {
  const result = validate(schema, value);
  if ("value" in result) return result.value;
  throw new DesignError(
    result.faults.map(({ path, reason }) =>
      error("schema", `${formatPath([...prefix, ...path])}: ${reason}`, place),
    ),
  );
}
