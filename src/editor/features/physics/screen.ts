/** Marks in the drawing's pixels. */
import {
  AXES,
  type Box,
  type Point,
  SIDES_OF,
  between,
  distance,
  pathOf,
  regionAt,
} from "../../../device/geometry.ts";
import type { Model } from "../../../device/physics/model.ts";
import { edgesWithin } from "../../plot/section-map.ts";
import { type Rectangle, type Viewport, toScreen, visibleBox } from "../device/viewport.ts";
import type { Mark } from "./marks.ts";

export const held = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);

/** A box on the screen, cut off `margin` pixels beyond the view. */
export function rectangleOf(view: Viewport, box: Box, margin = 20): Rectangle {
  const [seen, cut] = [visibleBox(view, margin), { ...box }];
  for (const [low, high] of Object.values(SIDES_OF))
    for (const side of [low, high]) cut[side] = held(box[side], seen[low], seen[high]);
  const { x, y } = toScreen(view, { x: cut.left, y: cut.top });
  return { x, y, width: (cut.right - cut.left) * view.scale, height: (cut.top - cut.bottom) * view.scale };
}

export const middleOf = ({ x, y, width, height }: Rectangle): Point => ({
  x: x + width / 2,
  y: y + height / 2,
});

export const isLine = ({ frame }: Mark): boolean =>
  AXES.some((axis) => frame[SIDES_OF[axis][0]] === frame[SIDES_OF[axis][1]]);

const STEP_PIXELS = 2;

/** The stretches of outline that have an interface's first region on one side and its second on the other. */
export function seamOf(
  { outlines }: Model,
  { regions = [], others = [] }: Mark,
  view: Viewport,
): [Point, Point][] {
  const seen = visibleBox(view);
  const edges = outlines.flatMap((outline) => edgesWithin(pathOf(outline, seen), seen));
  return edges.flatMap(([a, b]) => {
    const length = distance(a, b);
    const count = Math.ceil((length * view.scale) / STEP_PIXELS);
    const aside = { x: (1e-5 * (b.y - a.y)) / length, y: (1e-5 * (a.x - b.x)) / length };
    const stretches: [number, number][] = [];
    for (let i = 0; i < count; i++) {
      const { x, y } = between(a, b, (i + 0.5) / count);
      const [one, two] = [1, -1].map((sign) =>
        regionAt(outlines, { x: x + sign * aside.x, y: y + sign * aside.y }),
      );
      const meets =
        (regions.includes(one) && others.includes(two)) || (regions.includes(two) && others.includes(one));
      if (one === two || !meets) continue;
      if (stretches.at(-1)?.[1] === i) stretches[stretches.length - 1][1]++;
      else stretches.push([i, i + 1]);
    }
    return stretches.map(
      (ends) => ends.map((i) => toScreen(view, between(a, b, i / count))) as [Point, Point],
    );
  });
}

export interface Tag {
  text: string;
  /** What it points at. */
  anchor: Point;
  /** The way from there to the tag, as a unit step along one axis. */
  away: Point;
}

const [TAG_HEIGHT, LETTER_WIDTH, GAP] = [18, 6.1, 7];

/** Puts each tag beside its anchor, or as near above or below that as is free. */
export function placeTags(
  tags: readonly Tag[],
  view: Viewport,
  obstacles: readonly Rectangle[] = [],
): Rectangle[] {
  const taken = [...obstacles];
  return tags.map(({ text, anchor, away }) => {
    const [width, height] = [10 + LETTER_WIDTH * text.length, TAG_HEIGHT];
    const x = held(anchor.x + away.x * (GAP + width / 2) - width / 2, 3, view.width - width - 3);
    const wanted = anchor.y + away.y * (GAP + height / 2) - height / 2;
    const steps = Array.from({ length: 24 }, (_, i) => (i < 12 ? i : 11 - i) * (away.y || 1));
    const places = steps.map((step) => ({
      x,
      y: held(wanted + step * (height + 3), 3, view.height - height - 3),
      width,
      height,
    }));
    const isFree = (place: Rectangle): boolean =>
      taken.every(
        (other) =>
          place.x > other.x + other.width + 2 ||
          other.x > place.x + width + 2 ||
          place.y > other.y + other.height + 1 ||
          other.y > place.y + height + 1,
      );
    const place = places.find(isFree) ?? places[0];
    taken.push(place);
    return place;
  });
}
