import { DEVICE_LIMITS, type Shape } from "../../../design/device-schema.ts";
import { type Axis, type Point, between } from "../../../device/geometry.ts";
import {
  type Field,
  type Read,
  type Sketch,
  isLiteral,
  readerOf,
  scalarAt,
  steer,
  steerField,
} from "./steer.ts";
import { tidy } from "./viewport.ts";

/** A point of a shape that can be dragged. */
export interface Handle {
  id: string;
  at: Point;
  cursor: string;
  /** Dragging it adds a point. */
  adds?: boolean;
  /** `aboutMiddle` keeps the shape's middle in place, and not its other side. */
  drag: (sketch: Sketch, to: Point, aboutMiddle: boolean) => Sketch;
}

type Drag = Handle["drag"];

/** In µm. A drag makes nothing thinner. */
const LEAST = 0.001;

const side =
  (sign: number): Drag =>
  (sketch, to, aboutMiddle) => {
    const edge = (read: Read): number => read("x") + (sign * read("width")) / 2;
    const read = readerOf(sketch);
    const isFree = ["x", "width"].every((field) =>
      isLiteral(sketch.parameters, scalarAt(sketch.shape, field)),
    );
    if (aboutMiddle || !isFree) return steer(sketch, ["width", "x"], edge, to.x);
    const opposite = edge(read) - sign * read("width");
    const width = Math.max(sign * (to.x - opposite), LEAST);
    return steerField(steerField(sketch, "width", width), "x", opposite + (sign * width) / 2);
  };

const topOf = (read: Read): number => read("y") + read("height");

const top: Drag = (sketch, to) =>
  steer(sketch, ["height"], topOf, Math.max(to.y, readerOf(sketch)("y") + LEAST));

const bottom: Drag = (sketch, to) => {
  const level = topOf(readerOf(sketch));
  return steer(steerField(sketch, "y", Math.min(to.y, level - LEAST)), ["height"], topOf, level);
};

const foot =
  (sign: number): Drag =>
  (sketch, to) => {
    const read = readerOf(sketch);
    const degrees =
      (Math.atan((sign * (to.x - read("x")) - read("width") / 2) / read("height")) * 180) / Math.PI;
    return steerField(sketch, "sidewall_angle", Math.round(2 * degrees) / 2);
  };

const both =
  (first: Drag, second: Drag): Drag =>
  (sketch, to, aboutMiddle) =>
    second(first(sketch, to, aboutMiddle), to, aboutMiddle);

function blockHandles(isSloped: boolean, read: Read): Handle[] {
  const [x, y, half, height] = [read("x"), read("y"), read("width") / 2, read("height")];
  const spread = isSloped ? height * Math.tan((read("sidewall_angle") * Math.PI) / 180) : 0;
  const sides = (["left", "right"] as const).flatMap((name): Handle[] => {
    const sign = name === "left" ? -1 : 1;
    const [rising, falling] = ["nesw-resize", "nwse-resize"];
    const upper = {
      id: `top ${name}`,
      at: { x: x + sign * half, y: y + height },
      cursor: sign > 0 ? rising : falling,
      drag: both(side(sign), top),
    };
    const lower = { id: `bottom ${name}`, at: { x: x + sign * (half + spread), y } };
    if (isSloped) return [upper, { ...lower, cursor: "ew-resize", drag: foot(sign) }];
    return [
      upper,
      { ...lower, cursor: sign > 0 ? falling : rising, drag: both(side(sign), bottom) },
      { id: name, at: { x: x + sign * half, y: y + height / 2 }, cursor: "ew-resize", drag: side(sign) },
    ];
  });
  return [
    ...sides,
    { id: "top", at: { x, y: y + height }, cursor: "ns-resize", drag: top },
    { id: "bottom", at: { x, y }, cursor: "ns-resize", drag: bottom },
  ];
}

const CURSORS = { x: "ew-resize", y: "ns-resize" };

function circleHandles(read: Read): Handle[] {
  const centre = { x: read("x"), y: read("y") };
  const ways = { left: ["x", -1], right: ["x", 1], bottom: ["y", -1], top: ["y", 1] } as const;
  return Object.entries(ways).map(([id, [axis, sign]]) => ({
    id,
    at: { ...centre, [axis]: centre[axis] + sign * read("radius") },
    cursor: CURSORS[axis],
    drag: (sketch, to) => steer(sketch, ["radius"], (now) => now(axis) + sign * now("radius"), to[axis]),
  }));
}

function polygonHandles(shape: Extract<Shape, { type: "polygon" }>, read: Read): Handle[] {
  const origin = { x: read("x"), y: read("y") };
  const points = shape.points.map((_, i) => ({ x: origin.x + read([i, 0]), y: origin.y + read([i, 1]) }));
  const along =
    (axis: Axis, field: Field): Drag =>
    (sketch, to) =>
      steer(sketch, [field], (now) => now(axis) + now(field), to[axis]);
  const corners = points.map((at, i) => ({
    id: `point ${i + 1}`,
    at,
    cursor: "move",
    drag: both(along("x", [i, 0]), along("y", [i, 1])),
  }));
  if (points.length >= DEVICE_LIMITS.polygonPoints) return corners;
  const middles = points.map((at, i): Handle => ({
    id: `after point ${i + 1}`,
    at: between(at, points[(i + 1) % points.length], 0.5),
    cursor: "copy",
    adds: true,
    drag: ({ parameters }, { x, y }) => ({
      parameters,
      shape: { ...shape, points: shape.points.toSpliced(i + 1, 0, [tidy(x - origin.x), tidy(y - origin.y)]) },
    }),
  }));
  return [...middles, ...corners];
}

const endsOf = (shape: Shape): string[] => ["from", "to"].filter((end) => scalarAt(shape, end) !== undefined);

/** A layer has no ends of its own along its length, so its handles stand level with `anchor`. */
export function handlesOf(sketch: Sketch, anchor: Point): Handle[] {
  const { shape } = sketch;
  const read = readerOf(sketch);
  if (shape.type === "circle") return circleHandles(read);
  if (shape.type === "polygon") return polygonHandles(shape, read);
  if (shape.type !== "layer") return blockHandles(shape.type === "trapezoid", read);
  const axis = shape.axis ?? "y";
  return endsOf(shape).map((end) => ({
    id: end,
    at: { ...anchor, [axis]: read(end) },
    cursor: CURSORS[axis],
    drag: (now, to) => steerField(now, end, to[axis]),
  }));
}

/**
 * Makes a shape wider and taller by so much. A block keeps the middle of its base in place.
 * It grows from its size with the parameters `before`, so that one which several shapes share grows only once.
 */
export function resized(sketch: Sketch, by: Point, before = sketch.parameters): Sketch {
  const { shape } = sketch;
  const read = readerOf({ parameters: before, shape });
  function scaled(points: readonly unknown[], axis: 0 | 1, step: number): [Field, number][] {
    const values = points.map((_, i) => read([i, axis]));
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const still = axis === 0 ? (low + high) / 2 : low;
    return values.map((value, i) => [
      [i, axis],
      high - low + step < LEAST ? 0 : ((value - still) * step) / (high - low),
    ]);
  }
  function steps(): [Field, number][] {
    if (shape.type === "circle") return [["radius", (by.x + by.y) / 2]];
    if (shape.type === "polygon") return [...scaled(shape.points, 0, by.x), ...scaled(shape.points, 1, by.y)];
    if (shape.type !== "layer")
      return [
        ["width", by.x],
        ["height", by.y],
      ];
    const end = endsOf(shape).at(-1);
    return end === undefined ? [] : [[end, by[shape.axis ?? "y"]]];
  }
  return steps().reduce(
    (now, [field, step]) => (step === 0 ? now : steerField(now, field, tidy(read(field) + step))),
    sketch,
  );
}

/** With `keepParameters`, expressions gain offsets, so that no other shape moves. */
export function moved(sketch: Sketch, by: Point, keepParameters = false): Sketch {
  const { shape } = sketch;
  const read = readerOf(sketch);
  const steps: [string, number][] =
    shape.type === "layer" ? endsOf(shape).map((end) => [end, by[shape.axis ?? "y"]]) : Object.entries(by);
  return steps.reduce(
    (now, [field, step]) => (step === 0 ? now : steerField(now, field, read(field) + step, keepParameters)),
    sketch,
  );
}
