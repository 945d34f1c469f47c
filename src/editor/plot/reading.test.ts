import { expect, it } from "vitest";
import { nextReading } from "./reading.ts";

const shares = { x: (value) => value / 4, y: (value) => value / 10 };
const after = (data, ...moves) =>
  moves.reduce(
    (from, move) => nextReading(data, shares, from, move),
    nextReading(data, shares, undefined, [1, 0]),
  );
const [RIGHT, UP, DOWN] = [
  [1, 0],
  [0, 1],
  [0, -1],
];

it("starts in the middle, passes over gaps, and stops at the end", () => {
  const data = [{ x: [4, 3, 2, 1, 0], y: [9, null, 7, 6, 5] }];
  expect(after(data)).toMatchObject({ x: 2, y: 7 });
  expect(after(data, RIGHT)).toMatchObject({ x: 4, y: 9, pointIndex: 0 });
  expect(after(data, RIGHT, RIGHT)).toMatchObject({ x: 4 });
  expect(after([{ x: [1], y: [NaN] }])).toBeUndefined();
});

it("goes round the curves that have values, at the same x", () => {
  const x = [0, 2, 4];
  const data = [
    { x, y: [1, 1, 1] },
    {},
    { x, y: [NaN, NaN, NaN] },
    { x, y: [1, 900, 1] },
    { x, y: [3, 3, 3] },
  ];
  expect(after(data, DOWN)).toMatchObject({ curveNumber: 3, x: 2, y: 900 });
  expect(after(data, DOWN, UP)).toMatchObject({ curveNumber: 0, x: 2 });
  expect(after(data, UP)).toMatchObject({ curveNumber: 4, x: 2 });
});

it("steps over the cells of a heat map, given by their edges or their middles", () => {
  const z = [
    [1, 2],
    [3, 4],
  ];
  expect(after([{ x: [1, 3, 4], y: [5, 8], z }], RIGHT, UP)).toMatchObject({ x: 3.5, y: 8, z: 4 });
});
