import { formatNumber } from "../../design/format-number.ts";
import { error, quote, warning } from "../../design/problem.ts";
import type { Point, Port } from "../model.ts";
import { lengthened } from "../route/meander.ts";
import {
  type Misfit,
  type Move,
  isMisfit,
  lengthOfMoves,
  pointFrom,
  reversed,
  traceOf,
} from "../route/moves.ts";
import { ObstacleMap } from "../route/obstacle-map.ts";
import { type Obstacle, Surroundings, obstacleOf, selfCrossing } from "../route/obstacles.ts";
import { type Budget, routeManhattan, routeSBend, routeThrough } from "../route/router.ts";
import type { Floor } from "./connect.ts";
import { type Link, type Rules, describePoint, isMetal, nameOfEnd, radiusOf } from "./netlist.ts";
import type { LayoutProblem } from "./placed.ts";

/** A link between its placed ports. It has no moves if it is not drawn. */
export interface Course {
  link: Link;
  from: Port;
  to: Port;
  radius: number;
  /** At its two ends. */
  widths: Point;
  moves?: Move[];
  failed: boolean;
  /** What it takes up, or until it is routed what it needs in front of its ports. */
  obstacles: Obstacle[];
}

/** In µm. A route this close to the length that is asked of it has that length. */
const LENGTH_TOLERANCE = 1e-6;
/** Past this many, no more crossings are looked for. */
const MOST_PROBLEMS = 1000;

export const isDrawn = ({ type }: Link): boolean => type === "manhattan" || type === "s_bend";
const halfOf = ({ widths }: Course): number => Math.max(...widths) / 2;

export function courseOf(link: Link, floor: Floor, rules: Rules): Course {
  const [from, to] = [floor.portAt(link.from), floor.portAt(link.to)];
  const width = link.width ?? (isMetal(link) ? rules.metalWidth : undefined);
  const widths = [width ?? from.width, width ?? to.width] as const;
  return { link, from, to, radius: radiusOf(link, rules), widths, failed: false, obstacles: [] };
}

/** Names the nets, as metal routes that share a terminal may touch. */
function netsOf(courses: Course[]): (course: Course) => string {
  const parents = new Map<string, string>();
  const rootOf = (terminal: string): string => {
    let root = terminal;
    while (parents.has(root)) root = parents.get(root)!;
    if (root !== terminal) parents.set(terminal, root);
    return root;
  };
  for (const { link } of courses) {
    const [a, b] = [link.from, link.to].map((end) => rootOf(nameOfEnd(end)));
    if (a !== b) parents.set(a, b);
  }
  const nets = new Map(courses.map((course) => [course, rootOf(nameOfEnd(course.link.from))]));
  return (course) => nets.get(course)!;
}

/** Of routes that step the same way, the one on the inside of the first turn must go first. */
function priorityOf({ link, from, to }: Course): number {
  if (link.waypoints || link.type === "s_bend") return -Infinity;
  const [left, right] = from.x <= to.x ? [from, to] : [to, from];
  // Metal that runs up or down steps aside from its left end, into the nearest lane that is free.
  if (isMetal(link) && left.angle % 180 === 90 && right.angle === (left.angle + 180) % 360)
    return 1e9 - left.x;
  if (left.angle !== 0 || right.angle !== 180) return 1e12 + Math.hypot(from.x - to.x, from.y - to.y);
  return Math.abs(right.y - left.y) < 1e-6 ? -1e12 : -Math.sign(right.y - left.y) * left.y;
}

/** Routes the guides of one circuit, or its metal, around each other and around `fixed`. */
export class Wiring {
  private readonly netOf: (course: Course) => string;
  private readonly map = new ObstacleMap();
  private readonly owners = new Map<Obstacle, Course>();

  constructor(
    private readonly courses: Course[],
    fixed: Obstacle[],
    private readonly rules: Rules,
    private readonly budget: Budget,
    private readonly problems: LayoutProblem[],
  ) {
    this.netOf = netsOf(courses);
    for (const obstacle of fixed) this.map.add(obstacle);
  }

  private around(course: Course): Surroundings {
    const net = this.netOf(course);
    const isOwn = (obstacle: Obstacle): boolean =>
      this.owners.has(obstacle) && this.netOf(this.owners.get(obstacle)!) === net;
    return new Surroundings(
      (box) => this.map.near(box).filter((obstacle) => !isOwn(obstacle)),
      [course.from, course.to],
      halfOf(course),
    );
  }

  private occupy(course: Course, lines: Point[][]): void {
    for (const obstacle of course.obstacles) this.map.delete(obstacle);
    course.obstacles = lines.map((line) => obstacleOf("route", course.link.id, line, halfOf(course)));
    for (const obstacle of course.obstacles) {
      this.map.add(obstacle);
      this.owners.set(obstacle, course);
    }
  }

  private report(
    make: typeof error,
    code: string,
    { link }: Course,
    words: string,
    at: Point,
    other?: string,
  ): void {
    const subject = `The ${isMetal(link) ? "metal " : ""}route ${quote(link.id)}`;
    this.problems.push({
      ...make(code, `${subject} ${words}`, link.place),
      at,
      routes: other === undefined ? [link.id] : [link.id, other],
    });
  }

  private find(course: Course): Move[] | Misfit {
    const { link, from, to, radius } = course;
    const request = { from, to, radius, spacing: this.rules.spacing };
    if (link.type === "s_bend") return routeSBend(request, radius);
    if (link.waypoints) return routeThrough(request, link.waypoints);
    if (from.x <= to.x) return routeManhattan(request, this.around(course), this.budget);
    const back = routeManhattan({ ...request, from: to, to: from }, this.around(course), this.budget);
    return isMisfit(back) ? back : reversed(back);
  }

  private lay(course: Course, moves: Move[]): void {
    course.moves = moves;
    this.occupy(course, [traceOf(course.from, moves)]);
  }

  private route(course: Course): void {
    const moves = this.find(course);
    if (!isMisfit(moves)) return this.lay(course, moves);
    course.failed = true;
    this.occupy(course, []);
    const words = `cannot fit: at ${describePoint(moves.at)} it ${moves.reason}. Move its parts, or change the route.`;
    this.report(error, "route-no-fit", course, words, moves.at);
  }

  private matchLength(course: Course): void {
    const { link, from, moves, radius } = course;
    if (link.wanted === undefined || !moves) return;
    const length = lengthOfMoves(moves);
    const extra = link.wanted - length;
    if (Math.abs(extra) < LENGTH_TOLERANCE) return;
    const longer = extra > 0 && lengthened(from, moves, extra, radius, this.around(course));
    if (longer) return this.lay(course, longer);
    const { points } = course.obstacles[0];
    const at = points[points.length >> 1];
    const cause = extra > 0 ? "it has no straight with room for a meander" : "it can be no shorter";
    const words = `is drawn ${formatNumber(length)} µm long, not the ${formatNumber(link.wanted)} µm that is simulated: near ${describePoint(at)} ${cause}. Move its parts, or clear its length.`;
    this.report(warning, "route-length", course, words, at);
  }

  /** Each crossing is told once, by the later of its routes. */
  private check(course: Course, earlier: Set<Course>): void {
    if (!course.moves) return;
    const [{ points }] = course.obstacles;
    const loop = course.link.waypoints && selfCrossing(points);
    if (loop)
      this.report(warning, "route-crossing", course, `crosses itself at ${describePoint(loop)}.`, loop);
    const told = new Set<string>();
    const around = this.around(course).only(
      (obstacle) => !this.owners.has(obstacle) || earlier.has(this.owners.get(obstacle)!),
    );
    for (const { obstacle, at } of around.hits(points, 0)) {
      const { owner } = obstacle;
      if (told.has(owner)) continue;
      told.add(owner);
      if (!this.owners.has(obstacle))
        this.report(
          warning,
          "route-over-part",
          course,
          `runs over ${quote(owner)} at ${describePoint(at)}.`,
          at,
        );
      else
        this.report(
          warning,
          "route-crossing",
          course,
          `crosses the route ${quote(owner)} at ${describePoint(at)}.`,
          at,
          owner,
        );
    }
  }

  run(): void {
    for (const course of this.courses) {
      this.occupy(
        course,
        [course.from, course.to].map((port) => [pointFrom(port, 0), pointFrom(port, course.radius / 2)]),
      );
    }
    const order = this.courses.map((course) => ({ course, priority: priorityOf(course) }));
    order.sort((a, b) => (a.priority === b.priority ? 0 : a.priority - b.priority));
    for (const { course } of order) this.route(course);
    for (const { course } of order) this.matchLength(course);
    const checked = new Set<Course>();
    for (const course of this.courses) {
      if (this.problems.length < MOST_PROBLEMS) this.check(course, checked);
      checked.add(course);
    }
  }
}
