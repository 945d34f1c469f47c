import { fail } from "./problem.ts";
import { FORMAT_VERSION } from "./empty.ts";

export type Document = Record<string, unknown>;
type Migration = (document: Document) => Document;

/** The entry at n turns a document of version n into one of version n + 1. */
export const MIGRATIONS: Readonly<Record<number, Migration>> = {};

export function migrate(
  document: Document,
  migrations = MIGRATIONS,
  latest: number = FORMAT_VERSION,
): Document {
  const { version } = document;
  if (version === undefined) fail("not-a-design", 'This is not an Etalon design: it has no "version" field.');
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    fail("bad-version", `The design's "version" must be a whole number without quotes, such as ${latest}.`);
  }
  if (version > latest) {
    fail(
      "newer-version",
      `This design has format version ${version}, from a newer Etalon. This one reads up to version ${latest}: update it to use the design.`,
    );
  }
  let current = document;
  for (let from = version; from < latest; from++)
    current = { ...migrations[from](current), version: from + 1 };
  return current;
}
