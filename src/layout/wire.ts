import type { Point, Wire } from "./model.ts";

const CHORDS_OF_AN_END = 32;

interface Leg {
  from: Point;
  to: Point;
  along: Point;
  length: number;
}

function legsOf(points: Float64Array): Leg[] {
  const legs: Leg[] = [];
  for (let i = 2; i < points.length; i += 2) {
    const [dx, dy] = [points[i] - points[i - 2], points[i + 1] - points[i - 1]];
    const length = Math.sqrt(dx * dx + dy * dy);
    if (length === 0) continue;
    const from: Point = [points[i - 2], points[i - 1]];
    legs.push({ from, to: [points[i], points[i + 1]], along: [dx / length, dy / length], length });
  }
  const only: Point = [points[0], points[1]];
  return legs.length > 0 ? legs : [{ from: only, to: only, along: [1, 0], length: 0 }];
}

const reversed = ({ from, to, along, length }: Leg): Leg => ({
  from: to,
  to: from,
  along: [-along[0], -along[1]],
  length,
});

/** Adds the right-hand edge from the first corner on, and then the far end. */
function addSide(outline: number[], legs: Leg[], half: number, extension: number, round: boolean): void {
  const put = ([x, y]: Point, [ux, uy]: Point, ahead: number, right: number): void =>
    void outline.push(x + ahead * ux + right * uy, y + ahead * uy - right * ux);
  for (let i = 1; i < legs.length; i++) {
    const [a, b] = [legs[i - 1], legs[i]];
    const sin = a.along[0] * b.along[1] - a.along[1] * b.along[0];
    const cos = a.along[0] * b.along[0] + a.along[1] * b.along[1];
    const mitre = cos > -1 + 1e-12 ? (half * sin) / (1 + cos) : Infinity;
    if (mitre > half * (1 + 1e-9)) {
      // The outside of a turn past a right angle is cut off, as layout editors do.
      put(a.to, a.along, half, half);
      put(a.to, b.along, -half, half);
    } else if (-mitre <= Math.min(a.length, b.length)) put(a.to, a.along, mitre, half);
    else {
      // The legs are too short for their inner edges to meet.
      put(a.to, a.along, 0, half);
      put(a.to, a.along, 0, 0);
      put(a.to, b.along, 0, half);
    }
  }
  const { to, along } = legs[legs.length - 1];
  if (round && extension !== 0) {
    for (let k = 0; k <= CHORDS_OF_AN_END; k++) {
      const angle = (Math.PI * k) / CHORDS_OF_AN_END;
      put(to, along, extension * Math.sin(angle), half * Math.cos(angle));
    }
  } else {
    put(to, along, extension, half);
    put(to, along, extension, -half);
  }
}

/** One anticlockwise polygon, which may overlap itself. */
export function wireOutline({ points, width, extensions, round }: Wire): number[] {
  const legs = legsOf(points);
  const outline: number[] = [];
  addSide(outline, legs, width / 2, extensions[1], round);
  addSide(outline, legs.map(reversed).reverse(), width / 2, extensions[0], round);
  return outline;
}
