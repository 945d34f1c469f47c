import { own } from "../../design/names.ts";

type Connections = Record<string, string>;

/**
 * Adds a wire. A port is a key of `connections` at most once, so where both ends are keys already, the chain of
 * wires that leads on from `a` is turned round. A wire that closes a loop in that chain joins nothing, and goes.
 */
function addWire(connections: Connections, a: string, b: string): void {
  if (own(connections, a) !== undefined && own(connections, b) === undefined) [a, b] = [b, a];
  const turned = new Set<string>();
  for (let [from, to]: [string | undefined, string] = [a, b]; from !== undefined && !turned.has(from);) {
    const next: string | undefined = own(connections, from);
    connections[from] = to;
    turned.add(from);
    [from, to] = [next, from];
  }
}

export function connectionsOf(wires: Iterable<readonly [string, string]>): Connections {
  const connections: Connections = {};
  for (const [a, b] of wires) addWire(connections, a, b);
  return connections;
}

/** The ports that wires join to this one, itself included. */
export function netOf(wires: readonly (readonly string[])[], port: string): Set<string> {
  const net = new Set([port]);
  for (const member of net) {
    for (const ends of wires) if (ends.includes(member)) for (const end of ends) net.add(end);
  }
  return net;
}
