import { formatMeasure } from "../../../design/format-number.ts";
import type { Design } from "../../../design/schema.ts";
import { type Box, type Point, TOLERANCE, boundsOf, extentOf } from "../../../device/geometry.ts";
import { type DrawnShape, outlinesIn } from "./drawn.ts";
import { type Field, type Measure, type Read, isLiteral, readerOf, scalarAt, unitOf } from "./steer.ts";
import { tidy } from "./viewport.ts";

/** A length or an angle that is written on the drawing. */
export interface Dimension {
  /** The shape that typing a value changes. */
  shape: string;
  what: string;
  from: Point;
  to: Point;
  /** Where its line lies, seen from the shape. */
  side: keyof Box;
  value: number;
  unit: string;
  text: string;
  /** How a typed value is brought about. */
  steering?: { fields: Field[]; measure: Measure };
  /** The field that it is, which can also be given an expression. */
  field?: string;
}

const LONGEST_EXPRESSION = 20;

function dimensionsOfShape(
  { shape, outline }: DrawnShape,
  parameters: Design["parameters"],
  middle: number,
  anchor: Point,
): Dimension[] {
  if (!outline) return [];
  const read = readerOf({ parameters, shape });
  const { left, right, bottom, top } = boundsOf(outline);
  const plain = (what: string, from: Point, to: Point, side: keyof Box, value: number): Dimension => {
    const unit = unitOf(what);
    return {
      shape: shape.name,
      what,
      from,
      to,
      side,
      value,
      unit,
      text: formatMeasure(tidy(value), unit, 5),
    };
  };
  function ofField(field: string, from: Point, to: Point, side: keyof Box): Dimension {
    const dimension = plain(field, from, to, side, read(field));
    const scalar = scalarAt(shape, field);
    const isNamed = !isLiteral(parameters, scalar) && String(scalar).length <= LONGEST_EXPRESSION;
    const text = isNamed ? `${scalar} = ${dimension.text}` : dimension.text;
    return { ...dimension, text, field, steering: { fields: [field], measure: (now) => now(field) } };
  }

  if (outline.kind === "layer") {
    const { axis, from, to } = outline;
    if (!Number.isFinite(to - from)) return [];
    const ends = [from, to].map((end) => ({ ...anchor, [axis]: end })) as [Point, Point];
    const side = axis === "y" ? "right" : "top";
    if (from === 0) return [{ ...ofField("to", ...ends, side), what: "thickness" }];
    const measure: Measure = (now) => now("to") - now("from");
    return [
      { ...plain("thickness", ...ends, side, to - from), steering: { fields: ["to", "from"], measure } },
    ];
  }
  if (outline.kind === "circle")
    return [ofField("radius", { x: outline.x, y: top }, { x: right, y: top }, "top")];
  const [side, x] =
    (left + right) / 2 < middle - TOLERANCE ? (["left", left] as const) : (["right", right] as const);
  const upright = [{ x, y: bottom }, { x, y: top }, side] as const;
  if (shape.type === "polygon") {
    return [
      plain("width", { x: left, y: top }, { x: right, y: top }, "top", right - left),
      plain("height", ...upright, top - bottom),
    ];
  }
  const [foot, , shoulderRight, shoulderLeft] = outline.points;
  const wall = { x: (foot.x + shoulderLeft.x) / 2, y: (bottom + top) / 2 };
  return [
    ofField("width", shoulderLeft, shoulderRight, "top"),
    ofField("height", ...upright),
    ...(shape.type === "trapezoid" ? [ofField("sidewall_angle", wall, wall, "left")] : []),
  ];
}

/** The gaps between rectangles that stand side by side. */
function gapsOf(shapes: readonly DrawnShape[]): (Dimension & { other: string })[] {
  const blocks = shapes
    .flatMap(({ shape, outline }) =>
      shape.type === "rectangle" && outline ? [{ shape, ...boundsOf(outline) }] : [],
    )
    .sort((a, b) => a.left - b.left);
  return blocks.flatMap((second, i) => {
    const first = blocks
      .slice(0, i)
      .findLast(({ bottom, top }) => bottom < second.top && top > second.bottom);
    if (!first || second.left - first.right < TOLERANCE) return [];
    const [y, value] = [Math.min(first.bottom, second.bottom), second.left - first.right];
    const measure = (read: Read): number =>
      read("x") - read("width") / 2 - read("x", first.shape) - read("width", first.shape) / 2;
    return {
      shape: second.shape.name,
      other: first.shape.name,
      what: "gap",
      from: { x: first.right, y },
      to: { x: second.left, y },
      side: "bottom" as const,
      value,
      unit: "µm",
      text: `gap ${formatMeasure(tidy(value), "µm", 5)}`,
      steering: { fields: ["x"], measure },
    };
  });
}

const MOST_DIMENSIONED = 8;

/** Layers come last. */
const rightOf = ({ outline }: DrawnShape): number =>
  outline && outline.kind !== "layer" ? boundsOf(outline).right : -Number.MAX_VALUE;

/** The dimensions of the selected shapes or, with none selected, of a simple section as a whole. The rightmost leads. */
export function dimensionsOf(
  shapes: readonly DrawnShape[],
  selected: readonly string[],
  parameters: Design["parameters"],
  anchor: Point,
): Dimension[] {
  const chosen = shapes.filter(({ shape }) => selected.includes(shape.name));
  const shown = chosen.length > 0 ? chosen : shapes;
  if (shown.length > MOST_DIMENSIONED) return [];
  const { left, right } = extentOf(outlinesIn(shapes));
  const names = shown.map(({ shape }) => shape.name);
  const all = [
    ...shown
      .toSorted((a, b) => rightOf(b) - rightOf(a))
      .flatMap((drawn) => dimensionsOfShape(drawn, parameters, (left + right) / 2, anchor)),
    ...gapsOf(shapes).filter(({ shape, other }) => names.includes(shape) || names.includes(other)),
  ];
  // A parameter is written once.
  return all.filter(
    ({ text }, i) => !text.includes("=") || all.findIndex((other) => other.text === text) === i,
  );
}
