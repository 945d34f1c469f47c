import type { SBendShape } from "../design/layout-schema.ts";
import { type Spine, arcSpine, curveSpine, derivatives, eulerSpine, sBendSpine } from "./curves.ts";
import type { Point } from "./model.ts";
import { DEGREE, direction, normalAngle } from "./transform.ts";

export interface PathEnd {
  x: number;
  y: number;
  /** The heading, in degrees. */
  angle: number;
  width: number;
  /** Of the centre line from the spine, positive to the left. */
  offset: number;
}

/** Each is the value at the section's end, reached linearly, or a function of t. */
export interface Profile {
  width?: number | ((t: number) => number);
  offset?: number | ((t: number) => number);
}

export interface PathSection {
  at: Spine;
  width: (t: number) => number;
  offset: (t: number) => number;
  /** Both its edges are straight lines. */
  straight: boolean;
}

/** From −180 to 180. */
export const turnBetween = (from: number, to: number): number => normalAngle(to - from + 180) - 180;

/** A curve such as tanh never quite levels out. Within this many degrees of a right angle, it is taken to. */
const LEVEL = 5;

function squared(turn: number): number {
  const nearest = 90 * Math.round(turn / 90);
  return Math.abs(turn - nearest) <= LEVEL ? nearest : turn;
}

const GAUSS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];
const PANELS = 128;

function sectionLength({ at, offset, straight }: PathSection): number {
  if (straight) return Math.hypot(at(0).speed, offset(1) - offset(0));
  let sum = 0;
  for (let panel = 0; panel < PANELS; panel++) {
    for (const [node, weight] of GAUSS) {
      const t = (panel + node) / PANELS;
      const { speed, curvature } = at(t);
      const [[drift]] = derivatives((u) => [offset(u)], t);
      sum += weight * Math.hypot(speed * (1 - curvature * offset(t)), drift);
    }
  }
  return sum / PANELS;
}

/** A guide that is drawn section by section. Lengths are along the heading, and turns are positive to the left. */
export class Path {
  readonly sections: PathSection[] = [];
  start: PathEnd;
  end: PathEnd;

  constructor(start: Partial<PathEnd> & { width: number }) {
    const { x = 0, y = 0, angle = 0, offset = 0, width } = start;
    this.start = this.end = { x, y, angle, offset, width };
  }

  /** `turns` are the headings at the section's two ends, measured from the present one. */
  private add(spine: Spine, turns: Point, profile: Profile = {}, straight = false): this {
    const from = this.end;
    const [cos, sin] = direction(from.angle);
    const at: Spine = (t) => {
      const { x, y, angle, speed, curvature } = spine(t);
      const placed = { x: from.x + x * cos - y * sin, y: from.y + x * sin + y * cos };
      return { ...placed, angle: from.angle + angle, speed, curvature };
    };
    const [width, offset] = (["width", "offset"] as const).map((key) => {
      const to = profile[key] ?? from[key];
      if (typeof to === "function") straight = false;
      return typeof to === "function" ? to : (t: number): number => from[key] + t * (to - from[key]);
    });
    if (this.sections.push({ at, width, offset, straight }) === 1) {
      this.start = { ...from, angle: normalAngle(from.angle + turns[0]), width: width(0), offset: offset(0) };
    }
    const { x, y } = at(1);
    this.end = { x, y, angle: normalAngle(from.angle + turns[1]), width: width(1), offset: offset(1) };
    return this;
  }

  straight(length: number, profile?: Profile): this {
    return this.add(arcSpine(length, 0), [0, 0], profile, true);
  }

  /** To a point, with a corner if it does not lie ahead. */
  segment([x, y]: Point, profile?: Profile): this {
    const [dx, dy] = [x - this.end.x, y - this.end.y];
    const length = Math.hypot(dx, dy);
    if (length > 1e-9) this.end = { ...this.end, angle: normalAngle(Math.atan2(dy, dx) / DEGREE) };
    return this.straight(length, profile);
  }

  arc(radius: number, angle: number, profile?: Profile): this {
    return this.add(arcSpine(radius * Math.abs(angle) * DEGREE, angle * DEGREE), [0, angle], profile);
  }

  /** Of at most 180°. It ends where the arc would, so its least radius is smaller. */
  euler(radius: number, angle: number, fraction = 1, profile?: Profile): this {
    return this.add(eulerSpine(radius, angle * DEGREE, fraction), [0, angle], profile);
  }

  sBend(length: number, shift: number, shape: SBendShape = "cosine", profile?: Profile): this {
    return this.add(sBendSpine(length, shift, shape), [0, 0], profile);
  }

  /** `f` gives the distances ahead and to the left for t from 0 to 1. Its value at 0 is taken off. */
  curve(f: (t: number) => Point, profile?: Profile): this {
    const spine = curveSpine(f);
    return this.add(spine, [squared(spine(0).angle), squared(spine(1).angle)], profile);
  }

  /** Of the centre line. */
  length(): number {
    return this.sections.reduce((sum, section, i) => {
      const corner = i === 0 ? 0 : turnBetween(this.sections[i - 1].at(1).angle, section.at(0).angle);
      const shortcut =
        Math.abs(corner) > MITRED ? 0 : 2 * section.offset(0) * Math.tan((corner * DEGREE) / 2);
      return sum + sectionLength(section) - shortcut;
    }, 0);
  }
}

/** A corner of up to this many degrees is mitred, and a sharper one is bevelled. */
export const MITRED = 120;
