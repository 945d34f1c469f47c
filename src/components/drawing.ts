import type { Port, Shape, Side, SymbolDrawing } from "./types.ts";

export const guide = (d: string): Shape => ({ d, style: "guide" });
export const line = (d: string): Shape => ({ d, style: "line" });
export const body = (d: string): Shape => ({ d, style: "body" });
export const heater = (d: string): Shape => ({ d, style: "heater" });
export const solid = (d: string): Shape => ({ d, style: "solid" });

/** A rounded rectangle about the origin. */
export function box(width: number, height: number, r = 3): string {
  const [w, h] = [width - 2 * r, height - 2 * r];
  const turn = (x: number, y: number): string => `a${r} ${r} 0 0 1 ${x * r} ${y * r}`;
  return `M${-w / 2} ${-height / 2}h${w}${turn(1, 1)}v${h}${turn(-1, 1)}h${-w}${turn(-1, -1)}v${-h}${turn(1, -1)}z`;
}

export const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;

export const optical = (name: string, side: Side, x: number, y: number, more: Partial<Port> = {}): Port => ({
  name,
  kind: "optical",
  side,
  x,
  y,
  ...more,
});

export const inLine = (width: number): Port[] => [
  optical("P0", "left", -width / 2, 0),
  optical("P1", "right", width / 2, 0),
];

export const ONE_BY_TWO: readonly Port[] = [
  optical("P0", "left", -40, 0),
  optical("P1", "right", 40, -20),
  optical("P2", "right", 40, 20),
];

export const TWO_BY_TWO: readonly Port[] = [
  optical("P0", "left", -50, -20),
  optical("P1", "left", -50, 20),
  optical("P2", "right", 50, -20),
  optical("P3", "right", 50, 20),
];

export type BlockPort = Pick<Port, "name"> & Partial<Pick<Port, "kind" | "role" | "modes">>;

const PITCH = 40;
const LEAD = 20;

/** A box with ports down its left and right sides, for parts that have no symbol of their own. */
export function block(
  left: readonly BlockPort[],
  right: readonly BlockPort[],
  text: string,
): { ports: Port[]; symbol: SymbolDrawing } {
  const [width, height] = [120, PITCH * Math.max(left.length, right.length, 1)];
  const column = (ports: readonly BlockPort[], side: Side, x: number): Port[] =>
    ports.map((port, i) => optical(port.name, side, x, PITCH * (i - (ports.length - 1) / 2), port));
  const ports = [...column(left, "left", -width / 2), ...column(right, "right", width / 2)];
  const leads = (wanted: Port["kind"]): string =>
    ports.map(({ kind, x, y }) => (kind === wanted ? `M${x} ${y}h${-Math.sign(x) * LEAD}` : "")).join("");
  const shapes = [
    ...[guide(leads("optical")), line(leads("electrical"))].filter(({ d }) => d),
    body(box(width - 2 * LEAD, height - 4, 5)),
  ];
  return { ports, symbol: { width, height, shapes, text } };
}

/** A block with the first half of the ports on its left. */
export function halvedBlock(ports: readonly BlockPort[], text: string): ReturnType<typeof block> {
  const half = Math.max(1, Math.floor(ports.length / 2));
  return block(ports.slice(0, half), ports.slice(half), text);
}
