// What joins the members of one circuit: its wires, the guides that are drawn as routes, and terminal routes.
import { own, portReference, splitPortReference } from "../../design/names.ts";
import { type Place, error, note, problemsOf, quote, warning } from "../../design/problem.ts";
import type { WireLayout } from "../../design/route-schema.ts";
import { Figures } from "../../layout/figures.ts";
import { type End, type Link, type Member, nameOfEnd } from "../../layout/netlist/netlist.ts";
import type { LayoutProblem, RouteSource } from "../../layout/netlist/placed.ts";
import type { Part } from "../flatten.ts";
import { isGuide } from "./guides.ts";
import { figureOf, isSet } from "./natural-cells.ts";
import { type Nest, isNest } from "./nest.ts";

const tidied = (reference: string): string => {
  const { instance, port } = splitPortReference(reference);
  return portReference(instance, port);
};

export class Links {
  readonly all: Link[] = [];
  /** The guides that are routes, each with the ports beyond its P0 and its P1. */
  readonly routed = new Map<string, [string, string]>();
  private readonly partners = new Map<string, string>();

  /** `members` is filled by the caller, with the guides that are not routes last. */
  constructor(
    private readonly nest: Nest,
    private readonly members: Map<string, Member>,
    private readonly problems: LayoutProblem[],
  ) {
    for (const ends of Object.entries(nest.circuit.connections)) {
      const [from, to] = ends.map(tidied);
      this.partners.set(from, to).set(to, from);
    }
  }

  private wireAt(reference: string): WireLayout | undefined {
    const { instance, port } = splitPortReference(reference);
    return own(own(this.nest.circuit.instances, instance)?.layout?.wires, port);
  }

  /** A terminal within a port is "port:terminal", and the port itself is its signal. */
  endAt(reference: string): End | undefined {
    const { instance, port: name } = splitPortReference(reference);
    const member = this.members.get(instance);
    const named = (wanted: string): End["port"] | undefined =>
      member?.piece.ports.find((port) => port.name === wanted);
    const port = named(name) ?? named(name.replace(/:signal$/, "")) ?? named(`${name}:signal`);
    return member && port && { member, port };
  }

  /** Whether a part asks to be a route, or is a waveguide of which the layout says nothing. */
  wantsRoute(name: string): boolean {
    const [part, { layout = {} }] = [this.nest.inside.get(name)!, this.nest.circuit.instances[name]];
    if (layout.route) return true;
    if (isNest(part) || part.component.name !== "waveguide" || Object.keys(layout).length > 0) return false;
    return ["P0", "P1"].every((port) => !this.wireAt(this.partners.get(portReference(name, port)) ?? ""));
  }

  /** Makes a guide a route if both its neighbours are drawn, or will be. Those in `waiting` may still be routes. */
  tryRoute(name: string, waiting: Set<string>): boolean {
    const part = this.nest.inside.get(name)!;
    const beyond = ["P0", "P1"].map((port) => this.partners.get(portReference(name, port)) ?? "");
    const neighbours = beyond.map((reference) => splitPortReference(reference).instance);
    const isHeld = beyond.every(
      (reference, i) => neighbours[i] !== name && (waiting.has(neighbours[i]) || this.endAt(reference)),
    );
    const isGuideAlone =
      !isNest(part) && isGuide(part.component) && part.component.name !== "mach_zehnder_modulator";
    const { layout = {} } = this.nest.circuit.instances[name];
    const unused = Object.keys(layout).filter((field) => field !== "route");
    if (isHeld && isGuideAlone) {
      this.routed.set(name, [beyond[0], beyond[1]]);
      const message = `${quote(name)} is a route, so its layout's ${unused.join(" and ")} can do nothing.`;
      if (unused.length > 0) this.problems.push(warning("no-effect", message, { instance: [name] }));
    } else if (layout.route) {
      const message = `${quote(name)} is drawn as a cell: a route is a guide with a drawn part, not a route, wired to each end.`;
      this.problems.push(warning("no-effect", message, { instance: [name] }));
    }
    return this.routed.has(name);
  }

  private add(
    id: string,
    source: RouteSource,
    place: Place,
    [from, to]: End[],
    given: WireLayout,
    wanted?: () => number,
  ): void {
    const figures = new Figures(this.nest.scope, `The route ${quote(id)}`);
    const { type = "manhattan", radius, width, waypoints = [] } = given;
    const metal = from.port.kind === "electrical";
    const isDrawn = type === "manhattan" || type === "s_bend";
    const idle = Object.entries({
      radius: radius !== undefined && (metal || !isDrawn),
      width: width !== undefined && !isDrawn,
      waypoints: waypoints.length > 0 && type !== "manhattan",
    }).filter(([, isIdle]) => isIdle);
    for (const [field] of idle) {
      const message = `${figures.subject} is of the type ${metal && isDrawn ? "metal" : type}, which takes no ${field}.`;
      this.problems.push({ ...warning("no-effect", message, place), routes: [id] });
    }
    const link: Link = { id, source, place, from, to, type };
    this.all.push(link);
    try {
      if (metal && type === "s_bend") figures.fail("metal is routed as manhattan only.");
      if (width !== undefined) link.width = figures.size(width, "width");
      if (radius !== undefined)
        link.radius = figures.length(radius, "radius", (link.width ?? from.port.width) / 2);
      if (waypoints.length > 0 && type === "manhattan")
        link.waypoints = waypoints.map((point, i) => figures.point(point, `waypoint ${i + 1}`));
      link.wanted = wanted?.();
    } catch (caught) {
      this.problems.push(...problemsOf(caught).map((problem) => ({ ...problem, place, routes: [id] })));
    }
  }

  private addWire(key: string, other: string): void {
    const references = [key, other].map(tidied);
    const instances = references.map((reference) => splitPortReference(reference).instance);
    const ends = references.flatMap((reference) => this.endAt(reference) ?? []);
    const isOptical = ends.every(({ port }) => port.kind === "optical");
    if (ends.length < 2) {
      const isInRoute = isOptical && instances.some((name) => this.routed.has(name));
      if (isInRoute || !instances.every((name) => this.members.has(name) || this.routed.has(name))) return;
      const message = `The wire from ${quote(key)} to ${quote(other)} is simulated but not drawn, as one of these has no place in its cell.`;
      this.problems.push(note("not-drawn", message, { instance: [instances[0]] }));
      return;
    }
    if (ends[0].port.kind !== ends[1].port.kind) return;
    // An electrical port may have many wires, so what it says is of the one that starts there.
    if (isOptical && !this.wireAt(references[0]) && this.wireAt(references[1])) {
      references.reverse();
      ends.reverse();
    }
    const { instance, port } = splitPortReference(references[0]);
    const source = { kind: "wire", instance, port, key } as const;
    this.add(
      references.join(" → "),
      source,
      { instance: [instance], port },
      ends,
      this.wireAt(references[0]) ?? {},
    );
  }

  /** Reports a terminal that is not there. */
  terminalAt(reference: string, subject: string): End | undefined {
    const end = this.endAt(reference);
    if (end?.port.kind === "electrical") return end;
    const { instance } = splitPortReference(reference);
    const names = this.members
      .get(instance)
      ?.piece.ports.filter(({ kind }) => kind === "electrical")
      .map(({ name }) => name);
    const known = names
      ? `${quote(instance)} has ${names.join(", ") || "none"}`
      : `no ${quote(instance)} is drawn`;
    this.problems.push(
      error(
        "unknown-terminal",
        `${subject} names ${quote(reference)}, which is not a terminal: ${known}.`,
        names && { instance: [instance] },
      ),
    );
    return undefined;
  }

  /** Call it once every member is there. */
  gather(): Link[] {
    const { circuit, inside } = this.nest;
    for (const [key, other] of Object.entries(circuit.connections)) this.addWire(key, other);
    for (const [name, beyond] of this.routed) {
      const [part, ends] = [
        inside.get(name) as Part,
        beyond.flatMap((reference) => this.endAt(reference) ?? []),
      ];
      const wanted = isSet(part, "length") ? (): number => figureOf(part, "length") : undefined;
      const given = circuit.instances[name].layout?.route ?? {};
      if (ends.length === 2)
        this.add(name, { kind: "guide", instance: name }, { instance: [name] }, ends, given, wanted);
    }
    circuit.layout?.terminal_routes?.forEach(({ from, to, ...given }, index) => {
      const ends = [from, to].flatMap(
        (reference) => this.terminalAt(reference, `Terminal route ${index + 1}`) ?? [],
      );
      if (ends.length === 2)
        this.add(ends.map(nameOfEnd).join(" → "), { kind: "terminal_route", index }, {}, ends, given);
    });
    return this.all;
  }
}
