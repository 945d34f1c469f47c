import { Pieces } from "../../circuit/routed/pieces.ts";
import { freeName, own, portReference, splitPortReference } from "../../design/names.ts";
import { type Problem, fail, note, quote } from "../../design/problem.ts";
import type { WireLayout } from "../../design/route-schema.ts";
import type { Design } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import { type Built, buildInstance, modelOf } from "./instances.ts";
import type { GeometryNetlist, NetlistEnd, NetlistModel } from "./schema.ts";

interface End {
  instance: string;
  port: string;
  /** What the netlist calls the port. */
  written: string;
  /** Undefined for a terminal that is only drawn. */
  kind?: "optical" | "electrical";
}

const referenceOf = ({ instance, port }: End): string => portReference(instance, port);
const pairsOf = (given: GeometryNetlist["connections"] = []): [NetlistEnd, NetlistEnd][] =>
  Array.isArray(given) ? given : Object.entries(given);

/** Sets of names, each known by one of them. The set that is joined to keeps its name. */
class Sets {
  private readonly parents = new Map<string, string>();

  rootOf(name: string): string {
    let root = name;
    while (this.parents.has(root)) root = this.parents.get(root)!;
    if (root !== name) this.parents.set(name, root);
    return root;
  }

  join(name: string, to: string): void {
    const [from, root] = [this.rootOf(name), this.rootOf(to)];
    if (from !== root) this.parents.set(from, root);
  }
}

/** Fills a design, which already holds what the netlist shares with one. */
export class NetlistBuilder {
  readonly problems: Problem[] = [];
  private readonly built = new Map<string, Built>();
  private readonly used = new Map<string, string>();

  /** `order` holds the instances' names as the file lists them, for those that are given by index. */
  constructor(
    private readonly design: Design,
    private readonly netlist: GeometryNetlist,
    private readonly order: string[],
  ) {}

  private nameOf(key: string | number, where: string): string {
    const name =
      typeof key === "number" && !own(this.netlist.instances, String(key)) ? this.order.at(key) : String(key);
    if (name !== undefined && own(this.netlist.instances, name)) return name;
    return fail(
      "unknown-instance",
      `${where}: there is no instance ${quote(String(key))}.${suggest(String(key), this.order)}`,
    );
  }

  /** A terminal that lies within a port is [port, terminal], and the signal stands for the port. */
  private endOf(given: NetlistEnd, where: string, isTerminal = false): End {
    const [key, inner] = typeof given === "string" ? Object.values(splitPortReference(given)) : given;
    const instance = this.nameOf(key, where);
    const written = [inner].flat().join(":");
    const { ports, renamed } = this.built.get(instance)!;
    const named = renamed.get(written) ?? written;
    const port = ports.find(({ name }) => name === named || `${name}:signal` === named);
    if (port && isTerminal && port.kind === "optical")
      fail("port-kind", `${where}: ${quote(`${instance},${written}`)} is an optical port, not a terminal.`);
    if (!port && !isTerminal) {
      const names =
        (renamed.size > 0 ? [...renamed.keys()] : ports.map(({ name }) => name)).join(", ") || "none";
      fail(
        "unknown-port",
        `${where}: ${quote(instance)} has no port ${quote(written)}. Its ports are ${names}.`,
      );
    }
    const end = { instance, port: port?.name ?? written, written, kind: port?.kind };
    const earlier = this.used.get(referenceOf(end));
    if (earlier && end.kind === "optical")
      fail(
        "port-used-twice",
        `${where}: port ${quote(`${instance},${written}`)} is already used by ${earlier}.`,
      );
    this.used.set(referenceOf(end), where);
    return end;
  }

  private addInstances(): void {
    const { design, netlist } = this;
    const models = new Map<string, NetlistModel[]>(this.order.map((name) => [name, []]));
    netlist.instance_models?.forEach(([key, model], i) =>
      models.get(this.nameOf(key, `instance_models[${i}]`))!.push(model),
    );
    const pieces = new Pieces(design);
    for (const name of this.order) {
      const built = buildInstance(
        design,
        pieces,
        name,
        netlist.instances[name],
        models.get(name)!,
        this.problems,
      );
      this.built.set(name, built);
      if (built.instance) design.instances[name] = built.instance;
      else ((design.layout ??= {}).extras ??= {})[name] = built.extra!;
    }
  }

  /** A wire is stored under its first port, and only an electrical port can be wanted for two. */
  private addWire(ends: End[], layout: WireLayout, where: string): void {
    const { connections, instances } = this.design;
    if (ends[0].kind !== ends[1].kind)
      fail("port-kind", `${where}: it joins an optical port to an electrical one.`);
    const isTaken = (end: End): boolean => own(connections, referenceOf(end)) !== undefined;
    if (ends.every(isTaken))
      fail(
        "port-used-twice",
        `${where}: both its ports already start a wire. Write one of those the other way round.`,
      );
    const isTurned = isTaken(ends[0]);
    const [from, to] = isTurned ? [ends[1], ends[0]] : ends;
    connections[referenceOf(from)] = referenceOf(to);
    const wire =
      isTurned && layout.waypoints ? { ...layout, waypoints: [...layout.waypoints].reverse() } : layout;
    ((instances[from.instance].layout ??= {}).wires ??= {})[from.port] = wire;
  }

  /** What no connection moves stays where it is, by default at the origin. With no origin at all, parts are arranged. */
  private addConnections(): void {
    const groups = new Sets();
    pairsOf(this.netlist.connections).forEach((pair, i) => {
      const ends = pair.map((end) => this.endOf(end, `connections[${i}]`));
      this.addWire(ends, { type: "connection" }, `connections[${i}]`);
      groups.join(ends[0].instance, ends[1].instance);
    });
    const anchors = this.order.filter((name) => groups.rootOf(name) === name);
    if (anchors.length > 1 && this.order.every((name) => !this.netlist.instances[name].origin)) {
      this.problems.push(
        note("arranged", "No instance has an origin, so they are arranged by their wiring."),
      );
      return;
    }
    for (const { instance, extra } of anchors.map((name) => this.built.get(name)!))
      (extra ?? instance!.layout!).origin ??= [0, 0];
  }

  /** Ports that metal joins by way of a pad are joined for the simulation too. */
  private addTerminalRoutes(): void {
    const [nets, modelled] = [new Sets(), new Map<string, End>()];
    this.netlist["terminal routes"]?.forEach(({ from, to, ...course }, i) => {
      const where = `terminal routes[${i}]`;
      const ends = [from, to].map((end) => this.endOf(end, where, true));
      if (ends.every(({ kind }) => kind)) return this.addWire(ends, { type: "manhattan", ...course }, where);
      const [first, second] = ends.map(referenceOf);
      ((this.design.layout ??= {}).terminal_routes ??= []).push({ from: first, to: second, ...course });
      nets.join(first, second);
      for (const end of ends) if (end.kind) modelled.set(referenceOf(end), end);
    });
    const latest = new Map<string, End>();
    for (const [reference, end] of modelled) {
      const before = latest.get(nets.rootOf(reference));
      if (before) this.addWire([end, before], { type: "virtual" }, "terminal routes");
      latest.set(nets.rootOf(reference), end);
    }
  }

  private addExports(field: "ports" | "terminals"): void {
    const { design } = this;
    const given = this.netlist[field] ?? [];
    const entries = Array.isArray(given)
      ? given.map((entry): [string | undefined, NetlistEnd] =>
          typeof entry === "string" ? [undefined, entry] : [entry[2], [entry[0], entry[1]]],
        )
      : Object.entries(given);
    const isTaken = (name: string): boolean =>
      (own(design.ports, name) ?? own(design.layout?.terminals, name)) !== undefined;
    entries.forEach(([wanted, entry], i) => {
      const end = this.endOf(entry, `${field}[${i}]`, field === "terminals");
      if (wanted !== undefined && isTaken(wanted))
        fail("name-taken", `${field}[${i}]: the name ${quote(wanted)} is given twice.`);
      const name =
        wanted ?? (isTaken(end.written) ? freeName(`${end.instance}_${end.written}`, isTaken) : end.written);
      if (end.kind) design.ports[name] = referenceOf(end);
      else ((design.layout ??= {}).terminals ??= {})[name] = referenceOf(end);
    });
  }

  /** With a model other than the circuit, the whole becomes one part, and the circuit its cell and its alternative. */
  private addModels(): void {
    const { design } = this;
    const { models = [] } = this.netlist;
    if (models.every(({ component }) => component === "circuit")) return;
    const inner = freeName(
      "circuit",
      (name) => own(design.subcircuits, name) !== undefined || own(design.layout_cells, name) !== undefined,
    );
    const { instances, connections, ports, layout } = design;
    design.subcircuits = {
      ...design.subcircuits,
      [inner]: { parameters: {}, instances, connections, ports, ...(layout && { layout }) },
    };
    const names = Object.keys(ports);
    const forms = [
      ...(models.some(({ component }) => component === "circuit") ? [] : [{ component: "circuit" }]),
      ...models,
    ].map((model: NetlistModel) => {
      const { form, ...rest } = modelOf(
        design,
        model.component === "circuit" ? { component: inner } : model,
        ["models"],
      );
      const theirs = form.ports.map(({ name }) => name);
      const isInOrder = !model.ports && !names.every((name) => theirs.includes(name));
      const pairs = model.ports
        ? Object.entries(model.ports).map(([port, name]) => [name, port])
        : names.map((name, i) => [name, isInOrder ? theirs[i] : name]);
      const portOf = new Map(pairs as [string, string | undefined][]);
      const lost = names.find((name) => !theirs.includes(portOf.get(name) ?? ""));
      if (lost !== undefined)
        fail("unknown-port", `models: ${quote(model.component)} has no port for ${quote(lost)}.`);
      return { model: rest, portOf: (name: string): string => portOf.get(name)! };
    });
    const active = forms.pop()!;
    const paired = (portOf: (name: string) => string): Record<string, string> =>
      Object.fromEntries(names.map((name) => [active.portOf(name), portOf(name)]));
    const alternatives = forms.map(({ model, portOf }) => ({ ...model, ports: paired(portOf) }));
    const cell = active.model.component === inner ? {} : { cell: inner, ports: paired((name) => name) };
    design.instances = { device: { ...active.model, alternatives, layout: { ...cell, origin: [0, 0] } } };
    design.connections = {};
    design.ports = Object.fromEntries(
      names.map((name) => [name, portReference("device", active.portOf(name))]),
    );
    const terminals = Object.keys(layout?.terminals ?? {}).map((name) => [
      name,
      portReference("device", name),
    ]);
    if (terminals.length > 0) design.layout = { terminals: Object.fromEntries(terminals) };
    else delete design.layout;
  }

  build(): void {
    this.addInstances();
    this.addConnections();
    pairsOf(this.netlist["virtual connections"]).forEach((pair, i) => {
      const where = `virtual connections[${i}]`;
      this.addWire(
        pair.map((end) => this.endOf(end, where)),
        { type: "virtual" },
        where,
      );
    });
    this.netlist.routes?.forEach(({ from, to, ...course }, i) => {
      const where = `routes[${i}]`;
      this.addWire(
        [from, to].map((end) => this.endOf(end, where)),
        { type: "manhattan", ...course },
        where,
      );
    });
    this.addTerminalRoutes();
    this.addExports("ports");
    this.addExports("terminals");
    this.addModels();
  }
}
