import { current, isDraft } from "immer";
import { LIMITS } from "../../design/limits.ts";
import { freeName, own } from "../../design/names.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Circuit, Schematic } from "../../design/schema.ts";

export function drawingOf(circuit: Circuit): Schematic {
  circuit.schematic ??= { parts: {}, ports: {}, notes: {} };
  return circuit.schematic;
}

/** A draft's present value as a plain object, which is quick to read and does not follow later changes. */
export const snapshot = <T>(value: T): T => (isDraft(value) ? (current(value as object) as T) : value);

/** The records whose keys a new part may not take. The layout's own cells stand beside the parts there. */
export const takenByParts = ({ instances, layout }: Circuit): (Record<string, unknown> | undefined)[] => [
  instances,
  layout?.extras,
];

export const freeKey = (wanted: string, ...records: (Record<string, unknown> | undefined)[]): string =>
  freeName(wanted.slice(0, LIMITS.nameLength - 8), (name) =>
    records.some((record) => own(record, name) !== undefined),
  );

/** A copy of a record in the same order with its keys changed. Entries whose key becomes undefined go. */
export function mapKeys<T>(
  record: Record<string, T>,
  rename: (key: string) => string | undefined,
): Record<string, T> {
  return Object.fromEntries(
    Object.entries(record).flatMap(([key, value]) => {
      const renamed = rename(key);
      return renamed === undefined ? [] : [[renamed, value]];
    }),
  );
}

export const renameKey = <T>(record: Record<string, T>, from: string, to: string): Record<string, T> =>
  mapKeys(record, (key) => (key === from ? to : key));

/** Throws unless `name` can be a new key of the records. */
export function checkNewName(name: string, ...records: (Record<string, unknown> | undefined)[]): void {
  if (name === "") fail("bad-name", "A name cannot be empty.");
  if (name.length > LIMITS.nameLength)
    fail("bad-name", `A name has at most ${LIMITS.nameLength} characters.`);
  if (name === "__proto__") fail("bad-name", "That name cannot be used.");
  if (records.some((record) => own(record, name) !== undefined))
    fail("bad-name", `The name ${quote(name)} is taken.`);
}
