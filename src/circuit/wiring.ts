import { splitPortReference } from "../design/names.ts";
import { type Place, type Problem, error, quote } from "../design/problem.ts";
import type { Circuit } from "../design/schema.ts";
import { suggest } from "../design/suggest.ts";

/** An instance as its neighbours see it. A port is −1 when a fault inside it has been reported. */
export interface Block {
  ports: readonly { name: string }[];
  /** The terminal of each port, or the first of a run. */
  terminals: number[] | number;
  inside?: Level;
}

/** The instances of one circuit. An instance of an unknown component has no block. */
export type Level = Map<string, Block | undefined>;

interface OpenPort {
  instance: string[];
  port: string;
}

export interface Wires {
  /** For each optical terminal, the terminal at the other end of its wire, or −1. */
  partner: number[];
  /** Optical ports that have no wire and are not marked as open, at the level where a wire could be drawn. */
  open: OpenPort[];
  /** The electrical terminals. They take any number of wires, and have no partner. */
  electrical: Set<number>;
  /** The electrical wires, each a pair of terminals. */
  links: [number, number][];
  /** As `open`, for electrical ports. */
  unwired: (OpenPort & { terminal: number })[];
}

export const terminalOf = ({ terminals }: Block, index: number): number =>
  typeof terminals === "number" ? terminals + index : terminals[index];

export const describePort = (instance: readonly string[], port: string): string =>
  quote(`${instance.join("/")},${port}`);

/** What asks for a terminal: a wire, by its key in `connections`, or an external port. */
type User = string | { externalPort: string };

/** A suggestion reads every name, which would take minutes for a large design with every wire at fault. */
const MOST_SUGGESTIONS = 20;

/** Hands out the terminals of one circuit, an optical one to one user only. */
class Claims {
  readonly users = new Map<number, User>();

  constructor(
    private readonly circuit: Circuit,
    private readonly outer: string[],
    private readonly level: Level,
    private readonly electrical: ReadonlySet<number>,
    private readonly problems: Problem[],
  ) {}

  /** Returns the terminal, or −1 after a fault. */
  claim(reference: string, user: User): number {
    const { instance, port } = splitPortReference(reference);
    const block = this.level.get(instance);
    const index = block?.ports.findIndex(({ name }) => name === port) ?? -1;
    const terminal = block && index >= 0 ? terminalOf(block, index) : -1;
    if (terminal >= 0 && (!this.users.has(terminal) || this.electrical.has(terminal))) {
      this.users.set(terminal, user);
      return terminal;
    }
    const place = { instance: [...this.outer, instance], port };
    if (!this.level.has(instance)) this.reportUnknownInstance(instance, user);
    else if (block && index < 0) {
      const names = block.ports.map(({ name }) => name).join(", ") || "none";
      const message = `${this.subject(user)} leads to port ${quote(port)}, which ${quote(instance)} does not have. Its ports are ${names}.`;
      this.problems.push(error("unknown-port", message, place));
    } else if (terminal >= 0) {
      const message = `Port ${describePort(place.instance, port)} is used twice: by ${this.describe(this.users.get(terminal)!)} and by ${this.describe(user)}. An optical port takes one wire.`;
      this.problems.push(error("port-used-twice", message, place));
    }
    return -1;
  }

  reportMixedWire(from: string, startsElectrical: boolean): void {
    const ends = [from, this.circuit.connections[from]];
    const [optical, electrical] = startsElectrical ? ends.reverse() : ends;
    const { instance, port } = splitPortReference(optical);
    const message = `${this.subject(from)} joins the optical port ${quote(optical)} to the electrical port ${quote(electrical)}. Only a modulator or a photodiode leads from one kind to the other.`;
    this.problems.push(error("port-kind", message, { instance: [...this.outer, instance], port }));
  }

  private reportUnknownInstance(instance: string, user: User): void {
    const { outer, problems } = this;
    const hint = problems.length < MOST_SUGGESTIONS ? suggest(instance, [...this.level.keys()]) : "";
    const place: Place = outer.length > 0 ? { instance: outer } : typeof user === "string" ? {} : user;
    const message = `${this.subject(user)} leads to an unknown instance, ${quote(instance)}.${hint}`;
    problems.push(error("unknown-instance", message, place));
  }

  private subject(user: User): string {
    const what =
      typeof user === "string" ? `The wire from ${quote(user)}` : `External port ${quote(user.externalPort)}`;
    return this.outer.length > 0 ? `${what} in ${quote(this.outer.join("/"))}` : what;
  }

  private describe(user: User): string {
    if (typeof user !== "string") return `external port ${quote(user.externalPort)}`;
    return `the wire ${quote(user)} to ${quote(this.circuit.connections[user])}`;
  }
}

/** Adds one circuit's wires and open ports to `wires`, and returns the circuit as a block. */
export function wire(
  circuit: Circuit,
  outer: string[],
  level: Level,
  wires: Wires,
  problems: Problem[],
): Block {
  const { electrical } = wires;
  const claims = new Claims(circuit, outer, level, electrical, problems);
  for (const from of Object.keys(circuit.connections)) {
    const a = claims.claim(from, from);
    const b = claims.claim(circuit.connections[from], from);
    if (a < 0 || b < 0) continue;
    if (electrical.size === 0 || !(electrical.has(a) || electrical.has(b))) {
      wires.partner[a] = b;
      wires.partner[b] = a;
    } else if (electrical.has(a) && electrical.has(b)) wires.links.push([a, b]);
    else claims.reportMixedWire(from, electrical.has(a));
  }
  const ports = Object.keys(circuit.ports).map((name) => ({ name }));
  const terminals = ports.map(({ name }) => claims.claim(circuit.ports[name], { externalPort: name }));
  level.forEach((block, name) => {
    block?.ports.forEach(({ name: port }, index) => {
      const terminal = terminalOf(block, index);
      if (terminal < 0 || claims.users.has(terminal) || circuit.instances[name].open?.includes(port)) return;
      if (electrical.has(terminal)) wires.unwired.push({ instance: [...outer, name], port, terminal });
      else wires.open.push({ instance: [...outer, name], port });
    });
  });
  return { ports, terminals, inside: level };
}
