import fc from "fast-check";
import { expect, test } from "vitest";
import { type Anchor, flipped, orientPort, turnPoint, turned, turnsTo } from "./geometry.ts";
import { wirePath, wirePoints } from "./wire.ts";

const coordinate = fc.integer({ min: -20, max: 20 }).map((n) => n * 10);
const side = fc.constantFrom("left", "right", "top", "bottom");
const anchor = fc.record({
  x: coordinate,
  y: coordinate,
  side,
  offset: fc.constantFrom(-60, -20, 0, 20, 60),
});
const placement = fc.record({
  x: coordinate,
  y: coordinate,
  rotation: fc.constantFrom(0, 90, 180, 270),
  mirror: fc.boolean(),
});

test("a symbol is mirrored first, then turned clockwise", () => {
  expect(orientPort({ x: 50, y: -20, side: "right" }, { mirror: true, rotation: 90 })).toEqual({
    x: 20,
    y: -50,
    side: "top",
    offset: 20,
  });
});

test("turning and flipping act as seen on screen", () => {
  const port = { x: 50, y: -20, side: "right" } as const;
  fc.assert(
    fc.property(placement, (at) => {
      const { x, y } = orientPort(port, at);
      expect(orientPort(port, turned(at, 1))).toMatchObject({ x: -y, y: x });
      expect(orientPort(port, turned(at, -1))).toMatchObject({ x: y, y: -x });
      expect(orientPort(port, flipped(at, "horizontal"))).toMatchObject({ x: -x, y });
      expect(orientPort(port, flipped(at, "vertical"))).toMatchObject({ x, y: -y });
    }),
    { seed: 1 },
  );
});

test("a wire is orthogonal, leaves along each port's side and never doubles back", () => {
  fc.assert(
    fc.property(anchor, anchor, (from, to) => {
      fc.pre(from.x !== to.x || from.y !== to.y);
      const points = wirePoints(from, to);
      const steps = points
        .slice(1)
        .map((p, i) => ({ x: Math.sign(p.x - points[i].x), y: Math.sign(p.y - points[i].y) }));
      expect(steps.every(({ x, y }) => x * y === 0)).toBe(true);
      expect(steps.slice(1).every(({ x, y }, i) => x * steps[i].x + y * steps[i].y >= 0)).toBe(true);
      expect(turnPoint(steps[0], -turnsTo(from.side)).x).toBe(1);
      expect(turnPoint(steps[steps.length - 1], -turnsTo(to.side)).x).toBe(-1);
      expect(wirePoints(to, from).reverse()).toEqual(points);
      expect(wirePath(from, to).d).not.toContain("NaN");
    }),
    { seed: 2, numRuns: 1500 },
  );
});

function sharedLength(wires: [Anchor, Anchor][]) {
  const [a, b] = wires.map(([from, to]) =>
    wirePoints(from, to).flatMap((p, i, all) => (i ? [[all[i - 1], p]] : [])),
  );
  let total = 0;
  for (const [p, q] of a) {
    for (const [r, s] of b) {
      const [x, y] = (["x", "y"] as const).map(
        (k) =>
          Math.min(Math.max(p[k], q[k]), Math.max(r[k], s[k])) -
          Math.max(Math.min(p[k], q[k]), Math.min(r[k], s[k])),
      );
      if (x >= 0 && y >= 0) total += x + y;
    }
  }
  return total;
}

test.each([
  ["left", 100, 120, 1],
  ["left", 100, -120, 1],
  ["left", 100, 40, 1],
  ["left", 100, 0, -1],
  ["left", 100, 120, -1],
  ["left", -200, 160, 1],
  ["left", -300, 0, 1],
  ["right", 0, 120, -1],
] as const)("two wires to a %s side at (%d, %d) keep apart", (far, x, y, order) => {
  const wires = [-20, 20].map((offset): [Anchor, Anchor] => [
    { x: 0, y: offset, side: "right", offset },
    { x, y: y + order * offset, side: far, offset: order * offset },
  ]);
  expect(sharedLength(wires)).toBe(0);
});
