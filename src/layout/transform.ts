import type { Box, Lattice, Placement, Point, Port } from "./model.ts";

/** x' = a x + c y + e and y' = b x + d y + f, in the order that a canvas takes them. */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
export const IN_PLACE: Placement = { x: 0, y: 0, rotation: 0, mirror: false, magnification: 1 };
export const DEGREE = Math.PI / 180;

const QUARTER_TURNS: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** From 0 up to 360, with rounding errors taken off whole degrees. */
export function normalAngle(degrees: number): number {
  const whole = Math.round(degrees);
  return (((Math.abs(degrees - whole) < 1e-9 ? whole : degrees) % 360) + 360) % 360;
}

/** The unit vector at an angle in degrees, exact at right angles. */
export function direction(degrees: number): Point {
  return QUARTER_TURNS[normalAngle(degrees) / 90] ?? [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
}

export function matrixOf({ x, y, rotation, mirror, magnification }: Placement): Matrix {
  const [cos, sin] = direction(rotation);
  const across = mirror ? -magnification : magnification;
  return [magnification * cos, magnification * sin, -across * sin, across * cos, x, y];
}

/** Applies `inner` first. */
export function compose([a, b, c, d, e, f]: Matrix, inner: Matrix): Matrix {
  return [
    a * inner[0] + c * inner[1],
    b * inner[0] + d * inner[1],
    a * inner[2] + c * inner[3],
    b * inner[2] + d * inner[3],
    a * inner[4] + c * inner[5] + e,
    b * inner[4] + d * inner[5] + f,
  ];
}

export function invert([a, b, c, d, e, f]: Matrix): Matrix {
  const det = a * d - b * c;
  return [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det];
}

export const apply = (m: Matrix, x: number, y: number): Point => [
  m[0] * x + m[2] * y + m[4],
  m[1] * x + m[3] * y + m[5],
];

const scaleOf = (m: Matrix): number => Math.hypot(m[0], m[1]);
export const isMirrored = (m: Matrix): boolean => m[0] * m[3] < m[1] * m[2];
/** Whether boxes stay boxes. */
export const isUpright = (m: Matrix): boolean => m[0] === 0 || m[1] === 0;

export function transformPort(port: Port, m: Matrix): Port {
  const [x, y] = apply(m, port.x, port.y);
  const angle = normalAngle(Math.atan2(m[1], m[0]) / DEGREE + (isMirrored(m) ? -port.angle : port.angle));
  return { ...port, x, y, angle, width: port.width * scaleOf(m) };
}

/** The box around the moved box. */
export function transformBox({ left, bottom, right, top }: Box, [a, b, c, d, e, f]: Matrix): Box {
  return {
    left: e + Math.min(a * left, a * right) + Math.min(c * bottom, c * top),
    bottom: f + Math.min(b * left, b * right) + Math.min(d * bottom, d * top),
    right: e + Math.max(a * left, a * right) + Math.max(c * bottom, c * top),
    top: f + Math.max(b * left, b * right) + Math.max(d * bottom, d * top),
  };
}

/** The box around every copy of a box in an array. */
export function spreadBox(box: Box, array: Lattice | undefined): Box {
  if (!array) return box;
  const reach = (axis: 0 | 1, pick: typeof Math.min): number =>
    pick(0, (array.columns - 1) * array.columnStep[axis]) + pick(0, (array.rows - 1) * array.rowStep[axis]);
  return {
    left: box.left + reach(0, Math.min),
    bottom: box.bottom + reach(1, Math.min),
    right: box.right + reach(0, Math.max),
    top: box.top + reach(1, Math.max),
  };
}

export function joinBoxes(a: Box | undefined, b: Box | undefined): Box | undefined {
  if (!a || !b) return a ?? b;
  return {
    left: Math.min(a.left, b.left),
    bottom: Math.min(a.bottom, b.bottom),
    right: Math.max(a.right, b.right),
    top: Math.max(a.top, b.top),
  };
}

export const growBox = ({ left, bottom, right, top }: Box, by: number): Box => ({
  left: left - by,
  bottom: bottom - by,
  right: right + by,
  top: top + by,
});

/** Boxes that only touch meet too. */
export const boxesMeet = (a: Box, b: Box): boolean =>
  a.left <= b.right && b.left <= a.right && a.bottom <= b.top && b.bottom <= a.top;
