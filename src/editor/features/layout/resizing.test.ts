import { expect, test } from "vitest";
import { handlesOf, moveHandle, readerOf, resizeShape } from "./resizing.ts";

const read = readerOf({ parameters: { w: 4 } }, {});
const resized = (shape, by) => (resizeShape(shape, by, read, 0.5), shape);

test("a shape grows from its left and bottom, keeps its expressions, and never vanishes", () => {
  const box = () => ({ type: "rectangle", from: ["w", 2], to: [0, 0] });
  expect(resized(box(), [1, -0.5])).toMatchObject({ from: ["w + 1", 1.5], to: [0, 0] });
  expect(resized(box(), [-4, -3])).toEqual(box());
  expect(
    resized(
      {
        type: "polygon",
        points: [
          [0, 0],
          [4, 0],
          [2, 3],
        ],
      },
      [2, 0],
    ).points,
  ).toEqual([
    [0, 0],
    [6, 0],
    [3, 3],
  ]);
  expect(resized({ type: "circle", radius: 1 }, [0, -1]).radius).toBe(1);
  const path = { type: "path", sections: [{ type: "segment", to: [3, 4] }] };
  expect(resized(path, [5, 0.1])).toMatchObject({ width: 0.6, sections: [{ to: [6, 8] }] });
});

test("each handle goes where it is dragged", () => {
  const shapes = [
    { type: "rectangle", from: ["w", 2], to: [0, 0] },
    {
      type: "polygon",
      points: [
        [0, 0],
        ["w", 0],
        [2, 3],
      ],
    },
    {
      type: "path",
      x: 1,
      sections: [
        { type: "segment", to: [5, 0] },
        { type: "segment", to: [5, 5] },
      ],
    },
  ];
  for (const shape of shapes) {
    handlesOf(shape, read).forEach(([x, y], i) => {
      const copy = structuredClone(shape);
      moveHandle(copy, i, [0.5, -1], read);
      expect(handlesOf(copy, read)[i]).toEqual([x + 0.5, y - 1]);
    });
  }
  expect(handlesOf({ type: "circle", radius: "unknown" }, read)).toEqual([]);
});
