import type { IndexModel } from "../../../design/device-schema.ts";
import { fail } from "../../../design/problem.ts";
import { readIndexTable } from "../../../formats/index-table.ts";

type Table = Extract<IndexModel, { type: "table" }>;

export const textOfTable = ({ wavelength, n, k }: Table): string =>
  ["wavelength (µm), n, k", ...wavelength.map((at, i) => `${at}, ${n[i]}, ${k?.[i] ?? 0}`)].join("\n");

/** Reads what was typed or pasted, as a file of n and k is read. */
export function readIndexText(text: string): { table: Table; remarks: string } {
  const { material, problems } = readIndexTable(text, "the table");
  if (material.type !== "table") fail("material", "That is a formula and not a table. Import it as a file.");
  const { type, wavelength, n, k } = material;
  return { table: { type, wavelength, n, k }, remarks: problems.map(({ message }) => message).join(" ") };
}
