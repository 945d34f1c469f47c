// Every guide of a laid-out hierarchy, with its length and the index along it.
import { DesignError, type Place, problemsOf, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import type { Placement } from "../../layout/model.ts";
import { type Rules, isMetal, specOf, within } from "../../layout/netlist/netlist.ts";
import { Path } from "../../layout/path.ts";
import { type GuideIndex, meanIndex, tableIndex } from "../../layout/route/index-table.ts";
import { lengthOfMoves, pathOfMoves } from "../../layout/route/moves.ts";
import { samplesOf } from "../../layout/route/samples.ts";
import type { PortSpec } from "../../layout/technology.ts";
import { IN_PLACE } from "../../layout/transform.ts";
import type { Part } from "../flatten.ts";
import { isGuide } from "./guides.ts";
import { type LaidLevel, lengthOfPiece } from "./levels.ts";
import { type Nest, isNest, terminalAt } from "./nest.ts";
import { solvedIndex } from "./solved-index.ts";

export interface RealGuide {
  /** From the top circuit. That of a wire ends in the id of its route. */
  path: string[];
  place: Place;
  /** Where its length comes from. "ports" is the distance between them. */
  kind: "route" | "wire" | "cell" | "ports" | "metal";
  length: number;
  /** The part that it draws, or else the terminals of the wire. */
  part?: Part;
  terminals?: number[];
  line(): Path;
  spec: PortSpec;
  pose: Placement;
}

export function realGuides(nest: Nest, level: LaidLevel, rules: Rules, pose = IN_PLACE): RealGuide[] {
  const routes = level.courses.flatMap(({ link, from, moves, widths }): RealGuide[] => {
    if (!moves) return [];
    const { source } = link;
    const key = source.kind === "wire" && !isMetal(link) ? source.key : undefined;
    return [
      {
        path: [...nest.path, link.id],
        place: { ...link.place, instance: [...nest.path, ...(link.place.instance ?? [])] },
        kind: isMetal(link) ? "metal" : source.kind === "guide" ? "route" : "wire",
        length: lengthOfMoves(moves),
        part: source.kind === "guide" ? (nest.inside.get(source.instance) as Part) : undefined,
        terminals:
          key === undefined
            ? undefined
            : [key, nest.circuit.connections[key]].map((end) => terminalAt(nest, end)),
        line: () => pathOfMoves(from, moves, widths),
        spec: specOf(link, rules),
        pose,
      },
    ];
  });
  const placed = [...level.members].flatMap(([name, member]): RealGuide[] => {
    const [item, inner, { piece }] = [nest.inside.get(name), level.inner.get(name), member];
    const there = within(pose, level.floor.poses.get(member)!);
    if (!item || isNest(item)) return item && inner ? realGuides(item, inner, rules, there) : [];
    const length = isGuide(item.component) || piece.path ? lengthOfPiece(piece) : undefined;
    if (length === undefined) return [];
    const [from, to] = ["P0", "P1"].map((wanted) => piece.ports.find((port) => port.name === wanted)!);
    const line = (): Path => piece.path ?? new Path(from).segment([to.x, to.y], { width: to.width });
    const spec = rules.technology.portSpecs.get(from.spec ?? "") ?? rules.spec;
    return [
      {
        path: item.path,
        place: { instance: item.path },
        kind: piece.path ? "cell" : "ports",
        length,
        part: item,
        line,
        spec,
        pose: there,
      },
    ];
  });
  return [...routes, ...placed];
}

/** The mean n_eff of a guide, at each wavelength or else at all. */
export interface MeanIndex {
  wavelengths: number[];
  values: number[];
}

/** Undefined if the routing gives no index. What it returns throws a `DesignError` that names the guide. */
export function indexAlong(
  design: Design,
  { technology }: Rules,
): ((guide: RealGuide) => MeanIndex | undefined) | undefined {
  const {
    index: given,
    width_rtol: width = 0.2,
    offset_rtol: offset = 0.2,
    curvature_rtol: curvature = 0.2,
  } = design.routing ?? {};
  if (!given) return undefined;
  const table = given.type === "table" ? tableIndex(given) : undefined;
  const solved = new Map<PortSpec, GuideIndex>();
  return ({ path, place, spec, pose, ...guide }) => {
    if (given.type === "modes" && !solved.has(spec))
      solved.set(spec, solvedIndex(design, technology, spec, given));
    const index = table ?? solved.get(spec)!;
    try {
      const values = meanIndex(samplesOf(guide.line(), { width, offset, curvature }, pose), index);
      return values && { wavelengths: index.wavelengths, values };
    } catch (caught) {
      const subject = `The guide ${quote(path.join("/"))}`;
      throw new DesignError(
        problemsOf(caught).map((problem) => ({
          ...problem,
          message: `${subject} ${problem.message}`,
          place,
        })),
      );
    }
  };
}
