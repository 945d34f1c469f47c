// Places and routes a hierarchy from the bottom up. Like instances of a subcircuit share one cell.
import { formatCount } from "../../design/limits.ts";
import { formatNumber } from "../../design/format-number.ts";
import { own, splitPortReference } from "../../design/names.ts";
import { type Problem, error, fail, note, problemsOf, quote, warning } from "../../design/problem.ts";
import { type InstanceLayout, ROUTE_LIMITS } from "../../design/route-schema.ts";
import type { Design } from "../../design/schema.ts";
import { Figures } from "../../layout/figures.ts";
import type { Port } from "../../layout/model.ts";
import type { Member, Piece } from "../../layout/netlist/netlist.ts";
import {
  type Arrangement,
  drawArrangement,
  metalObstacles,
  placeAndRoute,
} from "../../layout/netlist/place-and-route.ts";
import type { LayoutProblem } from "../../layout/netlist/placed.ts";
import { apply, matrixOf } from "../../layout/transform.ts";
import type { Part } from "../flatten.ts";
import { isGuide } from "./guides.ts";
import { Links } from "./links.ts";
import { figureOf, isOffChip, isSet } from "./natural-cells.ts";
import { type Nest, isNest } from "./nest.ts";
import { type PartPiece, Pieces, pairPorts, renamedPorts } from "./pieces.ts";

export interface LaidLevel extends Arrangement {
  piece: Piece;
  members: Map<string, Member & { piece: PartPiece }>;
  /** The levels of the subcircuits that are drawn as themselves. */
  inner: Map<string, LaidLevel>;
  undrawn: string[];
  /** With paths from this level, and places in its axes. */
  problems: LayoutProblem[];
}

const MOST_SEARCHES = 400;
const NAMES_SHOWN = 6;

export function listed(names: string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  return names.slice(0, NAMES_SHOWN).map(quote).join(", ") + more;
}

/** The length of a placed guide's centre line, or else the distance between its ports. */
export function lengthOfPiece({ path, ports }: PartPiece): number | undefined {
  const [from, to] = ["P0", "P1"].map((wanted) => ports.find(({ name }) => name === wanted));
  return path?.length() ?? (from && to && Math.hypot(to.x - from.x, to.y - from.y));
}

export class Levels {
  readonly pieces: Pieces;
  private readonly laid = new Map<number, LaidLevel>();
  private readonly keys = new Map<string, number>();
  private readonly numbers = new Map<Nest, number>();
  private readonly pending: string[] = [];
  private readonly budget = { searches: MOST_SEARCHES };

  /** `expand` gives a subcircuit that stands as the cell of another part. Without `draws`, the top routes get no polygons. */
  constructor(
    private readonly design: Design,
    parts: number,
    private readonly expand: (subcircuit: string) => Nest,
    private readonly draws: boolean,
  ) {
    if (parts > ROUTE_LIMITS.parts) {
      fail(
        "too-large",
        `The design has ${formatCount(parts)} parts, and a layout takes at most ${formatCount(ROUTE_LIMITS.parts)}.`,
      );
    }
    this.pieces = new Pieces(design);
  }

  /** The same for nests whose parameters and settings are. */
  private numberOf(nest: Nest): number {
    if (this.numbers.has(nest)) return this.numbers.get(nest)!;
    const values =
      nest.scope.problems().length > 0
        ? nest.path
        : Object.keys(nest.circuit.parameters).map((name) => nest.scope.lookUp(name));
    const inside = [...nest.inside.values()].map((item) =>
      isNest(item) ? this.numberOf(item) : item.settings,
    );
    const key = JSON.stringify([nest.path.length > 0 && nest.name, values, inside]);
    if (!this.keys.has(key)) this.keys.set(key, this.keys.size);
    this.numbers.set(nest, this.keys.get(key)!);
    return this.keys.get(key)!;
  }

  /** A subcircuit as the cell of a part that is simulated by another model. */
  private asCell(name: string, item: Part | Nest, layout: InstanceLayout, figures: Figures): LaidLevel {
    if (this.pending.includes(name))
      figures.fail(`subcircuit ${quote(name)} would contain itself.`, undefined, "recursion");
    if (layout.settings) figures.fail("a subcircuit that stands as a cell takes no settings.");
    this.pending.push(name);
    try {
      const level = this.lay(this.expand(name));
      const { cell } = level.piece;
      const names = pairPorts(isNest(item) ? [] : item.component.ports, cell, layout.ports, figures);
      return isNest(item) ? level : { ...level, piece: { ...level.piece, ports: renamedPorts(cell, names) } };
    } finally {
      this.pending.pop();
    }
  }

  private pieceOf(
    item: Part | Nest,
    layout: InstanceLayout,
    figures: Figures,
  ): { piece: PartPiece; level?: LaidLevel } {
    const { cell } = layout;
    if (cell !== undefined && !own(this.design.layout_cells, cell) && own(this.design.subcircuits, cell)) {
      const level = this.asCell(cell, item, layout, figures);
      return { piece: level.piece, level };
    }
    if (!isNest(item)) return { piece: this.pieces.ofPart(item, layout, figures) };
    if (cell === undefined) {
      if (layout.settings ?? layout.ports)
        figures.fail("it has no cell to take settings or ports. Name one.");
      const level = this.lay(item);
      return { piece: level.piece, level };
    }
    const piece = this.pieces.extra(cell, layout.settings ?? {}, figures);
    const ports = this.lay(item).piece.ports.filter(
      ({ name }) => own(item.circuit.ports, name) !== undefined,
    );
    return {
      piece: {
        ...piece,
        kind: "cell",
        ports: renamedPorts(piece.cell, pairPorts(ports, piece.cell, layout.ports, figures)),
      },
    };
  }

  lay(nest: Nest): LaidLevel {
    const number = this.numberOf(nest);
    if (!this.laid.has(number)) this.laid.set(number, this.layAfresh(nest));
    return this.laid.get(number)!;
  }

  private layAfresh(nest: Nest): LaidLevel {
    const { circuit, scope, inside } = nest;
    const problems: LayoutProblem[] = [];
    const members: LaidLevel["members"] = new Map();
    const [levels, undrawn] = [new Map<string, LaidLevel>(), [] as string[]];
    const attempt = (name: string, work: (figures: Figures) => void): void => {
      try {
        work(new Figures(scope, `The layout of ${quote(name)}`));
      } catch (caught) {
        problems.push(
          ...problemsOf(caught).map((problem): Problem => ({ ...problem, place: { instance: [name] } })),
        );
      }
    };
    const add = (name: string): void => {
      const [item, { layout = {} }] = [inside.get(name)!, circuit.instances[name]];
      if (layout.cell === "none" || (layout.cell === undefined && !isNest(item) && isOffChip(item)))
        return void undrawn.push(name);
      attempt(name, (figures) => {
        const { piece, level } = this.pieceOf(item, layout, figures);
        if (level?.members.size === 0) return void undrawn.push(name);
        members.set(name, { name, piece });
        if (level) levels.set(name, level);
        if (!isNest(item)) checkLength(name, item, piece, problems);
      });
      if (!members.has(name) && !isNest(item)) members.set(name, { name, piece: this.pieces.outline(item) });
      if (members.has(name))
        attempt(name, (figures) => Object.assign(members.get(name)!, poseOf(layout, figures)));
    };
    const links = new Links(nest, members, problems);
    const waiting = new Set([...inside.keys()].filter((name) => links.wantsRoute(name)));
    for (const name of inside.keys()) if (!waiting.has(name)) add(name);
    // Of two guides in a row only one can be a route: one that asks to be, or else one with no length.
    const claimOf = (name: string, item = inside.get(name)!): number =>
      circuit.instances[name].layout?.route ? 0 : !isNest(item) && isSet(item, "length") ? 2 : 1;
    for (const name of [...waiting].sort((a, b) => claimOf(a) - claimOf(b))) {
      waiting.delete(name);
      if (!links.tryRoute(name, waiting)) add(name);
    }
    for (const [name, extra] of Object.entries(circuit.layout?.extras ?? {})) {
      attempt(name, (figures) => {
        if (own(circuit.instances, name)) figures.fail("an extra has the name of an instance.");
        members.set(name, {
          name,
          piece: this.pieces.extra(extra.cell, extra.settings ?? {}, figures),
          ...poseOf(extra, figures),
        });
      });
    }
    const inOrder = [...new Set([...inside.keys(), ...members.keys()])].flatMap(
      (name) => members.get(name) ?? [],
    );
    const arrangement = placeAndRoute(inOrder, links.gather(), this.pieces.rules, this.budget, problems);
    const ports = exportedPorts(nest, links, arrangement, problems);
    const name = nest.name.replace(/[^\w$?]+/g, "_") || "top";
    // The level above is placed by this one's box, so only the top one can go undrawn.
    const shown = this.draws || nest.path.length > 0 ? arrangement : { ...arrangement, courses: [] };
    const cell = drawArrangement(name, shown, ports, this.pieces.rules);
    const piece: Piece = {
      cell,
      kind: "subcircuit",
      ports,
      obstacles: arrangement.obstacles,
      metal: metalObstacles(arrangement),
    };
    tellOfStandIns(inOrder, undrawn, problems);
    const told = new Set<LaidLevel>();
    for (const [instance, level] of levels) {
      if (!told.has(level))
        problems.push(...seenFromOutside(level.problems, members.get(instance)!, arrangement));
      told.add(level);
    }
    const inner = new Map(
      [...levels].filter(([instance]) => circuit.instances[instance].layout?.cell === undefined),
    );
    return { ...arrangement, piece, members, inner, undrawn, problems };
  }
}

function poseOf({ origin, rotation, x_reflection }: InstanceLayout, figures: Figures): Partial<Member> {
  return {
    origin: origin && figures.point(origin, "origin"),
    rotation: rotation === undefined ? undefined : figures.angle(rotation, "rotation"),
    mirror: x_reflection,
  };
}

function checkLength(name: string, part: Part, piece: PartPiece, problems: LayoutProblem[]): void {
  if (!piece.path || !isGuide(part.component) || !isSet(part, "length")) return;
  const [drawn, wanted] = [piece.path.length(), figureOf(part, "length")];
  const message = `${quote(name)} is drawn ${formatNumber(drawn)} µm long, not the ${formatNumber(wanted)} µm that is simulated. Clear its length to use the drawn one.`;
  if (Math.abs(drawn - wanted) > 1e-3)
    problems.push(warning("route-length", message, { instance: [name], setting: "length" }));
}

function exportedPorts(
  { circuit }: Nest,
  links: Links,
  { floor }: Arrangement,
  problems: LayoutProblem[],
): Port[] {
  const ports = Object.entries(circuit.ports).flatMap(([name, reference]) => {
    const end = links.endAt(reference);
    if (!end) return [];
    // The terminals within a port go out with it.
    const prefix = `${splitPortReference(reference).port}:`;
    const within = end.member.piece.ports.filter((port) => port !== end.port && port.name.startsWith(prefix));
    const terminals = within.map((port) => ({
      ...floor.portAt({ ...end, port }),
      name: `${name}:${port.name.slice(prefix.length)}`,
    }));
    return [{ ...floor.portAt(end), name }, ...terminals];
  });
  for (const [name, reference] of Object.entries(circuit.layout?.terminals ?? {})) {
    const end = links.terminalAt(reference, `Terminal ${quote(name)}`);
    if (ports.some((port) => port.name === name))
      problems.push(error("name-taken", `Terminal ${quote(name)} has the name of a port.`));
    else if (end) ports.push({ ...floor.portAt(end), name });
  }
  return ports;
}

function tellOfStandIns(members: Member[], undrawn: string[], problems: LayoutProblem[]): void {
  const outlines = members.filter(({ piece }) => piece.kind === "outline").map(({ name }) => name);
  if (outlines.length > 0) {
    const message = `Drawn only as an outline with its ports, for want of a cell: ${listed(outlines)}. Give each a cell before the layout is made.`;
    problems.push(note("outline", message, { instance: [outlines[0]] }));
  }
  if (undrawn.length > 0)
    problems.push(
      note("not-drawn", `Not on the chip, and so not drawn: ${listed(undrawn)}.`, { instance: [undrawn[0]] }),
    );
}

function seenFromOutside(problems: LayoutProblem[], member: Member, { floor }: Arrangement): LayoutProblem[] {
  const matrix = matrixOf(floor.poses.get(member)!);
  return problems.map(({ severity, code, message, place, at }) => ({
    severity,
    code,
    message: `In ${quote(member.name)}: ${message}`,
    place: { ...place, instance: [member.name, ...(place.instance ?? [])] },
    ...(at && { at: apply(matrix, ...at) }),
  }));
}
