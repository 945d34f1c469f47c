import { formatCount } from "../design/limits.ts";
import { fail } from "../design/problem.ts";
import { CHORD_ERROR } from "./boolean.ts";
import type { SpinePoint } from "./curves.ts";
import type { Point } from "./model.ts";
import { MITRED, type Path, type PathSection, turnBetween } from "./path.ts";
import { DEGREE, direction } from "./transform.ts";

const MOST_CHORDS = 2 ** 14;
/** Along the spine, in µm. An edge that jumps would be refined for ever. */
const SHORTEST_CHORD = 0.005;
const MOST_IN_A_PATH = 250_000;
/** Where a chord is tested. No simple fraction would do, as a periodic width could hide between the samples. */
const PROBE = (3 - Math.sqrt(5)) / 2;

/** How far to the left of the spine a line runs. */
type Side = (section: PathSection, t: number) => number;

function beside({ x, y, angle, curvature }: SpinePoint, distance: number): Point {
  const [cos, sin] = direction(angle);
  // A wide cladding stops at the centre of a tight bend.
  const left = curvature * distance > 1 ? 1 / curvature : distance;
  return [x - left * sin, y + left * cos];
}

function distanceFromChord([x, y]: Point, from: Point, to: Point): number {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(dx, dy);
  if (length < CHORD_ERROR) return Math.hypot(x - from[0], y - from[1]);
  return Math.abs((x - from[0]) * dy - (y - from[1]) * dx) / length;
}

/**
 * The corners of each line, by sample. The count of chords is a power of two, so that it seldom changes
 * with the path's figures, and the corners move smoothly with them.
 */
function sample(section: PathSection, sides: Side[]): Point[][] {
  const across = (t: number): Point[] => {
    const point = section.at(t);
    return sides.map((side) => beside(point, side(section, t)));
  };
  let samples = [across(0), across(1)];
  if (section.straight) return samples;
  const isCoarse = (from: Point[], i: number): boolean =>
    i + 1 < samples.length &&
    across((i + PROBE) / (samples.length - 1)).some(
      (point, k) =>
        distanceFromChord(point, from[k], samples[i + 1][k]) > 4 * PROBE * (1 - PROBE) * CHORD_ERROR,
    );
  const most = Math.min(
    MOST_CHORDS,
    Math.max(...[0, PROBE, 1].map((t) => section.at(t).speed)) / SHORTEST_CHORD,
  );
  for (let chords = 1; chords < 4 || (chords < most && samples.some(isCoarse)); chords *= 2) {
    samples = samples.flatMap((row, i) => (i < chords ? [row, across((i + 0.5) / chords)] : [row]));
  }
  return samples;
}

function trace(path: Path, sides: Side[]): Point[][] {
  const lines: Point[][] = sides.map(() => []);
  path.sections.forEach((section, i) => {
    const samples = sample(section, sides);
    if (lines[0].length + samples.length > MOST_IN_A_PATH) {
      fail("too-large", `A path needs more than ${formatCount(MOST_IN_A_PATH)} chords, which is the limit.`);
    }
    const [start, before] = [section.at(0), path.sections[i - 1]];
    sides.forEach((side, k) => {
      const line = lines[k];
      const heading = before ? before.at(1).angle : path.start.angle;
      const corner = turnBetween(heading, start.angle);
      if (!before) line.push(beside({ ...start, angle: heading }, side(section, 0)));
      else if (Math.abs(corner) > MITRED) line.push([start.x, start.y], samples[0][k]);
      else {
        const [from, to] = [side(before, 1), side(section, 0)];
        const mitre = (distance: number): Point =>
          beside({ ...start, angle: heading + corner / 2 }, distance / Math.cos((corner * DEGREE) / 2));
        if (Math.abs(corner) > 1e-9) line[line.length - 1] = mitre(from);
        if (Math.abs(to - from) > 1e-9) line.push(mitre(to));
      }
      for (let j = 1; j < samples.length; j++) line.push(samples[j][k]);
      if (i + 1 < path.sections.length) return;
      line[line.length - 1] = beside({ ...section.at(1), angle: path.end.angle }, side(section, 1));
    });
  });
  return lines;
}

/** One anticlockwise polygon. Its ends are square to the path's first and last heading. */
export function pathOutline(path: Path, extraWidth = 0, extraOffset = 0): number[] {
  const edge =
    (sign: number): Side =>
    ({ width, offset }, t) =>
      offset(t) + extraOffset + (sign * Math.max(0, width(t) + extraWidth)) / 2;
  const [right, left] = trace(path, [edge(-1), edge(1)]);
  return [...right, ...left.reverse()].flat();
}

/** x, y, x, y and so on. */
export const centreLine = (path: Path): number[] => trace(path, [({ offset }, t) => offset(t)])[0].flat();
