/** A lead is the wire from an external port to its part. */
type ItemKind = "part" | "port" | "note" | "wire" | "lead";

/** Names a thing on the canvas. A wire goes by its key in `connections`, and a lead by its port. */
export const itemKey = (kind: ItemKind, name: string): string => `${kind}:${name}`;

export function splitItemKey(key: string): { kind: ItemKind; name: string } {
  const colon = key.indexOf(":");
  return { kind: key.slice(0, colon) as ItemKind, name: key.slice(colon + 1) };
}

export const namesOfKind = (keys: Iterable<string>, wanted: ItemKind): string[] =>
  [...keys]
    .map(splitItemKey)
    .filter(({ kind }) => kind === wanted)
    .map(({ name }) => name);
