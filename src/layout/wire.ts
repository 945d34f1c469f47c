import type { LayerShapes, Wire, Wires } from "./model.ts";
import { NO_POLYGONS, PolygonList, outlineAt } from "./polygons.ts";

const CHORDS_OF_AN_END = 32;

// A file may hold a million paths, so each outline is traced in this one buffer and nothing else is made.
const trace = { outline: new Float64Array(1024), used: 0 };
const style = new Float64Array(4);

/** Adds the corner that lies so far ahead of a point along (ux, uy), and so far to the right. */
function put(x: number, y: number, ux: number, uy: number, ahead: number, right: number): void {
  const { outline, used } = trace;
  trace.used = used + 2;
  outline[used] = x + ahead * ux + right * uy;
  outline[used + 1] = y + ahead * uy - right * ux;
}

/** Traces the right-hand edge from the first corner on, and then the far end. `step` is 2, or −2 to go back. */
function addSide({ points, width, extensions, round }: Wire, end: number, step: number): void {
  const half = width / 2;
  const first = step > 0 ? 0 : end - 2;
  let x = points[first];
  let y = points[first + 1];
  let ux = step / 2;
  let uy = 0;
  let length = 0;
  for (let i = first + step; i >= 0 && i < end; i += step) {
    const dx = points[i] - x;
    const dy = points[i + 1] - y;
    const next = Math.sqrt(dx * dx + dy * dy);
    if (next === 0) continue;
    const vx = dx / next;
    const vy = dy / next;
    if (length > 0) {
      const cos = ux * vx + uy * vy;
      const mitre = cos > -1 + 1e-12 ? (half * (ux * vy - uy * vx)) / (1 + cos) : Infinity;
      if (mitre > half * (1 + 1e-9)) {
        // The outside of a turn past a right angle is cut off, as layout editors do.
        put(x, y, ux, uy, half, half);
        put(x, y, vx, vy, -half, half);
      } else if (-mitre <= Math.min(length, next)) put(x, y, ux, uy, mitre, half);
      else {
        // The legs are too short for their inner edges to meet.
        put(x, y, ux, uy, 0, half);
        put(x, y, ux, uy, 0, 0);
        put(x, y, vx, vy, 0, half);
      }
    }
    x = points[i];
    y = points[i + 1];
    ux = vx;
    uy = vy;
    length = next;
  }
  const extension = extensions[step > 0 ? 1 : 0];
  if (round && extension !== 0) {
    for (let k = 0; k <= CHORDS_OF_AN_END; k++) {
      const angle = (Math.PI * k) / CHORDS_OF_AN_END;
      put(x, y, ux, uy, extension * Math.sin(angle), half * Math.cos(angle));
    }
  } else {
    put(x, y, ux, uy, extension, half);
    put(x, y, ux, uy, extension, -half);
  }
}

const NO_WIRES: Wires = { length: 0, lines: NO_POLYGONS, styles: new Float64Array(0) };

/** Wires that are being gathered. */
export class WireList {
  /** One anticlockwise polygon for each, which may overlap itself. */
  readonly outlines = new PolygonList();
  private readonly lines = new PolygonList();
  private readonly styles = new PolygonList();

  /** Takes the first `end` numbers of its points. Returns how many corners that adds. */
  add(wire: Wire, end = wire.points.length): number {
    const most = 6 * end + 4 * (CHORDS_OF_AN_END + 1);
    if (most > trace.outline.length) trace.outline = new Float64Array(2 * most);
    trace.used = 0;
    addSide(wire, end, 2);
    addSide(wire, end, -2);
    this.outlines.add(trace.outline, trace.used);
    this.lines.add(wire.points, end);
    style[0] = wire.width;
    style[1] = wire.extensions[0];
    style[2] = wire.extensions[1];
    style[3] = wire.round ? 1 : 0;
    this.styles.add(style);
    return (trace.used + end) / 2;
  }

  finish(): Wires {
    const length = this.styles.corners / 2;
    return length === 0
      ? NO_WIRES
      : { length, lines: this.lines.finish(), styles: this.styles.finish().points };
  }
}

export function wiresOf({ wires: { length, lines, styles } }: LayerShapes): Wire[] {
  return Array.from({ length }, (_, i) => ({
    points: outlineAt(lines, i),
    width: styles[4 * i],
    extensions: [styles[4 * i + 1], styles[4 * i + 2]],
    round: styles[4 * i + 3] === 1,
  }));
}
