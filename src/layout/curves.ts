// The spines of path sections, each starting at the origin and heading along +x.
import type { SBendShape } from "../design/layout-schema.ts";
import { clamp } from "../numerics/real.ts";
import type { Point } from "./model.ts";
import { DEGREE } from "./transform.ts";

export interface SpinePoint {
  x: number;
  y: number;
  /** In degrees. */
  angle: number;
  /** ds/dt in µm. */
  speed: number;
  /** In 1/µm, positive to the left. */
  curvature: number;
}

/** t runs from 0 to 1. */
export type Spine = (t: number) => SpinePoint;

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);

/** `turn` is in radians. With none it is a straight line. */
export function arcSpine(length: number, turn: number): Spine {
  const curvature = length === 0 ? 0 : turn / length;
  return (t) => {
    const [s, angle] = [length * t, turn * t];
    const y = s * Math.sin(angle / 2) * sinc(angle / 2);
    return { x: s * sinc(angle), y, angle: angle / DEGREE, speed: length, curvature };
  };
}

/** ∫₀ˢ exp(i θ (u/s)²) du = s Σ (iθ)ⁿ / (n! (2n + 1)), for a spiral that has turned by θ at s. */
function spiral(s: number, turn: number): Point {
  const sum = [0, 0];
  for (let n = 0, term = s; n < 24; term *= turn / ++n) sum[n % 2] += ((n & 2 ? -1 : 1) * term) / (2 * n + 1);
  return [sum[0], sum[1]];
}

/** Two spirals, which take `fraction` of the turn, with an arc between. It ends where an arc of `radius` does. */
export function eulerSpine(radius: number, turn: number, fraction: number): Spine {
  const [total, side] = [Math.abs(turn), Math.sign(turn)];
  if (total === 0 || fraction === 0) return arcSpine(radius * total, turn);
  // It is worked out for a least radius of 1, and then scaled.
  const [spiralLength, length] = [fraction * total, (1 + fraction) * total];
  const [jointX, jointY] = spiral(spiralLength, spiralLength / 2);
  const firstHalf = (s: number): [x: number, y: number, angle: number, curvature: number] => {
    if (s <= spiralLength) {
      const angle = (s * s) / (2 * spiralLength);
      return [...spiral(s, angle), angle, s / spiralLength];
    }
    const [from, angle] = [spiralLength / 2, s - spiralLength / 2];
    return [jointX + Math.sin(angle) - Math.sin(from), jointY - Math.cos(angle) + Math.cos(from), angle, 1];
  };
  const [middleX, middleY] = firstHalf(length / 2);
  const scale =
    (radius * Math.sin(total / 2)) / (middleX * Math.cos(total / 2) + middleY * Math.sin(total / 2));
  const [cos, sin] = [Math.cos(total), Math.sin(total)];
  return (t) => {
    const [u, v, angle, curvature] = firstHalf(length * Math.min(t, 1 - t));
    const [x, y] =
      t <= 0.5
        ? [scale * u, scale * v]
        : [radius * sin - scale * (u * cos + v * sin), radius * (1 - cos) - scale * (u * sin - v * cos)];
    const heading = (side * (t <= 0.5 ? angle : total - angle)) / DEGREE;
    return { x, y: side * y, angle: heading, speed: scale * length, curvature: (side * curvature) / scale };
  };
}

function fromDerivatives([x, y]: Point, [dx, dy]: Point, [ddx, ddy]: Point): SpinePoint {
  const speed = Math.hypot(dx, dy);
  const curvature = speed > 0 ? (dx * ddy - dy * ddx) / speed ** 3 : 0;
  return { x, y, angle: Math.atan2(dy, dx) / DEGREE, speed, curvature };
}

export function sBendSpine(length: number, shift: number, shape: SBendShape): Spine {
  if (shape === "arcs") {
    const turn = 2 * Math.atan2(shift, length);
    const half = arcSpine(length / 2 / sinc(turn), turn);
    return (t) => {
      const near = half(2 * Math.min(t, 1 - t));
      const point =
        t <= 0.5 ? near : { ...near, x: length - near.x, y: shift - near.y, curvature: -near.curvature };
      return { ...point, speed: 2 * near.speed };
    };
  }
  const { PI, sin, cos } = Math;
  return (t) => {
    const [y, slope, bend] =
      shape === "cosine"
        ? [(1 - cos(PI * t)) / 2, (PI * sin(PI * t)) / 2, (PI * PI * cos(PI * t)) / 2]
        : [t - sin(2 * PI * t) / (2 * PI), 1 - cos(2 * PI * t), 2 * PI * sin(2 * PI * t)];
    return fromDerivatives([length * t, shift * y], [length, shift * slope], [0, shift * bend]);
  };
}

const STEP = 1 / 2048;

/** The first two derivatives, from the quartic through five samples that all lie between 0 and 1. */
export function derivatives(
  f: (t: number) => readonly number[],
  t: number,
): [first: number[], second: number[]] {
  const centre = clamp(t, 2 * STEP, 1 - 2 * STEP);
  const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((k) => f(centre + k * STEP));
  const u = (t - centre) / STEP;
  const [first, second]: number[][] = [[], []];
  for (let i = 0; i < c.length; i++) {
    const d1 = (a[i] - e[i] + 8 * (d[i] - b[i])) / 12;
    const d2 = (16 * (b[i] + d[i] - 2 * c[i]) - (a[i] + e[i] - 2 * c[i])) / 12;
    const d3 = (e[i] - a[i]) / 2 - (d[i] - b[i]);
    const d4 = a[i] + e[i] - 2 * c[i] - 4 * (b[i] + d[i] - 2 * c[i]);
    first.push((d1 + u * (d2 + u * (d3 / 2 + (u * d4) / 6))) / STEP);
    second.push((d2 + u * (d3 + (u * d4) / 2)) / STEP ** 2);
  }
  return [first, second];
}

export function curveSpine(f: (t: number) => Point): Spine {
  const [x0, y0] = f(0);
  return (t) => {
    const [[x, y], [first, second]] = [f(t), derivatives(f, t)];
    return fromDerivatives([x - x0, y - y0], [first[0], first[1]], [second[0], second[1]]);
  };
}
