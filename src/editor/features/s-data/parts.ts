import type { StoredSData } from "../../../design/data-schema.ts";
import type { Design, Instance } from "../../../design/schema.ts";
import type { Point } from "../../../schematic/geometry.ts";
import { addPart } from "../../edits/parts.ts";
import { freeKey, snapshot } from "../../edits/records.ts";

export const dataModel = (name: string): Instance => ({ component: "s_data", settings: { data: name } });

/** The design's data, without what a field solve keeps under its own name. */
export const importedData = ({
  data = {},
  analyses,
}: Pick<Design, "data" | "analyses">): [string, StoredSData][] =>
  Object.entries(data).filter(
    ([name, { solved_key }]) => solved_key === undefined || !Object.hasOwn(analyses, name),
  );

/** Puts data into a design, unless it is there already under any name. Returns its name there. */
export function adoptData(design: Design, name: string, data: StoredSData): string {
  const isSame = (other: StoredSData): boolean =>
    other === data || (other.frequency === data.frequency && JSON.stringify(other) === JSON.stringify(data));
  const known = Object.entries(snapshot(design.data) ?? {}).filter(([, other]) => isSame(other));
  const key = (known.find(([other]) => other === name) ?? known.at(0))?.[0];
  if (key !== undefined) return key;
  const free = freeKey(name, design.data);
  (design.data ??= {})[free] = data;
  return free;
}

/** Adds a part with this data, and returns its item key. */
export const addDataPart = (
  design: Design,
  circuit: string | undefined,
  name: string,
  data: StoredSData,
  at: Point,
): string => addPart(design, circuit, dataModel(adoptData(design, name, data)), "s", at);
