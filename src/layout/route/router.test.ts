import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { turnBetween } from "../path.ts";
import { lengthened } from "./meander.ts";
import { cornersOf, isMisfit, lengthOfMoves, pathOfMoves, traceOf } from "./moves.ts";
import { Surroundings, boxObstacle } from "./obstacles.ts";
import { routeManhattan, routeSBend, routeThrough } from "./router.ts";

const from = { x: 0, y: 0, angle: 0 };
const request = (to, more = {}) => ({ from, to, radius: 5, spacing: 5, ...more });
const among = ({ from, to }, obstacles = []) => new Surroundings(() => obstacles, [from, to], 0.25);
const route = (asked, obstacles) => routeManhattan(asked, among(asked, obstacles), { searches: 9 });
const CUT = (2 - Math.PI / 2) * 5;

function expectToJoin(moves, { from, to }) {
  const path = pathOfMoves(from, moves, [0.5, 0.5]);
  expect(Math.hypot(path.end.x - to.x, path.end.y - to.y)).toBeLessThan(1e-5);
  expect(turnBetween(path.end.angle, to.angle + 180)).toBeCloseTo(0, 5);
  expect(path.length()).toBeCloseTo(lengthOfMoves(moves), 7);
}

describe("a Manhattan route", () => {
  it.each([
    ["straight", { x: 30, y: 0, angle: 180 }, 30],
    ["with one bend", { x: 30, y: 20, angle: 270 }, 50 - CUT],
    ["with two", { x: 30, y: -20, angle: 180 }, 50 - 2 * CUT],
    ["with a small step", { x: 30, y: 5, angle: 180 }, 30 + 10 * (Math.PI / 3 - Math.sqrt(0.75))],
    ["turning back", { x: 0, y: 30, angle: 0 }, 20 + 5 * Math.PI],
    ["going round", { x: -40, y: 0, angle: 180 }, 40 + 10 * Math.PI],
  ])("%s is as short as it can be", (_, to, length) => {
    const moves = route(request(to));
    expectToJoin(moves, request(to));
    expect(lengthOfMoves(moves)).toBeCloseTo(length, 9);
  });

  it("joins any two ports, and its corners give it again", () => {
    const place = fc.integer({ min: -600, max: 600 }).map((tenths) => tenths / 10);
    const angle = fc.constantFrom(0, 90, 180, 270, 30, 135);
    const port = fc.record({ x: place, y: place, angle });
    fc.assert(
      fc.property(port, port, (start, to) => {
        fc.pre(Math.hypot(start.x - to.x, start.y - to.y) > 25);
        const asked = request(to, { from: start });
        const moves = route(asked);
        expectToJoin(moves, asked);
        expect(moves.every((move) => move.kind !== "turn" || move.radius === 5)).toBe(true);
        const again = routeThrough(asked, cornersOf(start, moves));
        expectToJoin(again, asked);
        expect(lengthOfMoves(again)).toBeCloseTo(lengthOfMoves(moves), 5);
      }),
      { seed: 8, numRuns: 80 },
    );
  });

  it("goes round a part", () => {
    const asked = request({ x: 100, y: 0, angle: 180 });
    const moves = route(asked, [boxObstacle("wall", { left: 40, right: 60, bottom: -50, top: 30 })]);
    expectToJoin(moves, asked);
    expect(lengthOfMoves(moves)).toBeCloseTo(100 + 2 * 35 - 4 * CUT, 9);
  });

  it("passes its waypoints, and says which has no room", () => {
    const asked = request({ x: 100, y: 0, angle: 180 });
    const over = (height) =>
      routeThrough(asked, [
        [20, height],
        [80, height],
      ]);
    expect(lengthOfMoves(over(30))).toBeCloseTo(160 - 4 * CUT, 9);
    expect(
      routeThrough(asked, [
        [2, 0],
        [2, 30],
        [80, 30],
      ]),
    ).toMatchObject({ at: [2, 0], reason: /no room/ });
    expect(isMisfit(over(6))).toBe(true);
  });
});

it("an S bend has the length of its cosine, and keeps to its radius", () => {
  const asked = request({ x: 20, y: 4, angle: 180 });
  // ∫ √(1 + a² sin²) by its series in a = π shift / 2ℓ.
  const a = (Math.PI * 4) / 40;
  expect(lengthOfMoves(routeSBend(asked, 5))).toBeCloseTo(
    20 * (1 + a ** 2 / 4 - (3 * a ** 4) / 64 + (5 * a ** 6) / 256),
    4,
  );
  expect(routeSBend(asked, 25).reason).toMatch(/needs 22.21 µm/);
  expect(routeSBend(request({ x: 20, y: 4, angle: 90 }), 5).reason).toMatch(/face each other/);
});

it.each([1e-3, 2, 11.4, 11.5, 300, 5000])("a meander adds exactly %d µm, on the free side", (extra) => {
  const asked = request({ x: 100, y: 0, angle: 180 });
  const around = among(asked, [boxObstacle("roof", { left: 1, right: 99, bottom: 1, top: 9 })]);
  const moves = lengthened(from, route(asked), extra, 5, around);
  expectToJoin(moves, asked);
  expect(lengthOfMoves(moves)).toBeCloseTo(100 + extra, 8);
  expect(around.hits(traceOf(from, moves), 0)).toEqual([]);
});
