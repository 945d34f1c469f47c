// The device as a stack of slabs, in each of which every wall is upright.
import { formatNumber } from "../../design/format-number.ts";
import { quote } from "../../design/problem.ts";
import { clipToBox, combine, offset } from "../../layout/boolean.ts";
import type { Box, Region } from "../../layout/model.ts";
import { NO_POLYGONS, cornerCount, outlinesOf, polygonsOf, rectangle } from "../../layout/polygons.ts";
import { type Solid, extrude, sliceAt } from "../../layout/solids.ts";
import type { DeviceRequest } from "../wave/request.ts";
import { AXES } from "../wave/settings.ts";
import type { Domain } from "./domain.ts";
import { type GridAxis, type Span, centresOf } from "./lines.ts";

export interface Slab {
  bottom: number;
  top: number;
  /** One for each material, and they do not overlap. The first is empty: the background fills what is left. */
  regions: Region[];
}

/** In µm. A smaller difference between a shape and its image is the rounding of the layout. */
const ASYMMETRY = 2e-3;

/** All that the grid covers, with both sides of a mirror. */
const reachOf = ({ lines, mirror }: GridAxis): Span => [
  mirror === undefined ? lines[0] : 2 * mirror - lines.at(-1)!,
  lines.at(-1)!,
];

export const boxAround = ([left, right]: Span, [bottom, top]: Span): Box => ({ left, right, bottom, top });

/** The solids in the grid, with the ports' guides running on through it. */
export function solidsIn({ axes, spans }: Domain, { layout }: DeviceRequest): Solid[] {
  const window = boxAround(reachOf(axes[0]), reachOf(axes[1]));
  const extendPorts = Math.hypot(window.right - window.left, window.top - window.bottom);
  const [low, high] = spans[2];
  return extrude(layout, { window, extendPorts }).filter(({ bottom, top }) => top > low && bottom < high);
}

/** The first and the last slab go on for ever, so that nothing changes inside an absorbing layer. */
export function slabsOf(solids: readonly Solid[], materials: readonly string[], domain: Domain): Slab[] {
  const [x, y, z] = domain.axes;
  const box = boxAround(reachOf(x), reachOf(y));
  const [low, high] = domain.spans[2];
  const halves = [...z.lines, ...centresOf(z.lines)];
  const cuts = solids.flatMap(({ bottom, top, sidewallAngle }) => [
    bottom,
    top,
    ...(sidewallAngle === 0 ? [] : halves.filter((height) => height > bottom && height < top)),
  ]);
  const heights = [low, ...cuts.filter((height) => height > low && height < high), high]
    .sort((a, b) => a - b)
    .filter((height, i, all) => i === 0 || height > all[i - 1] + 1e-7);
  return heights.slice(1).map((top, i) => {
    const regions = materials.map(() => NO_POLYGONS);
    for (const { material, region } of sliceAt(solids, (heights[i] + top) / 2)) {
      const shape = region ? clipToBox(region, box) : polygonsOf([rectangle(box)]);
      for (let m = 1; m < materials.length; m++) {
        const isOwn = materials[m] === material;
        if (cornerCount(regions[m]) > 0)
          regions[m] = combine(isOwn ? "union" : "difference", regions[m], shape);
        else if (isOwn) regions[m] = shape;
      }
    }
    return {
      bottom: i === 0 ? -Infinity : heights[i],
      top: i === heights.length - 2 ? Infinity : top,
      regions,
    };
  });
}

export const slabAt = (slabs: readonly Slab[], z: number): Slab => slabs.find(({ top }) => z < top)!;

/** The corners are taken in reverse, so that outlines still run anticlockwise. */
const imageOf = (region: Region, axis: number, mirror: number): Region =>
  polygonsOf(
    outlinesOf(region).map((points) =>
      points.map((_, i) => {
        const value = points[points.length - 2 - i + 2 * (i % 2)];
        return i % 2 === axis ? 2 * mirror - value : value;
      }),
    ),
  );

/** Refuses a mirror that the device does not have. */
export function checkMirrors(
  slabs: readonly Slab[],
  materials: readonly string[],
  { axes, spans }: Domain,
  { figures }: DeviceRequest,
): void {
  axes.forEach(({ mirror }, axis) => {
    if (mirror === undefined) return;
    for (const { bottom, top, regions } of slabs) {
      const z = (Math.max(bottom, spans[2][0]) + Math.min(top, spans[2][1])) / 2;
      regions.forEach((region, m) => {
        if (cornerCount(region) === 0) return;
        const image = axis === 2 ? slabAt(slabs, 2 * mirror - z).regions[m] : imageOf(region, axis, mirror);
        const { points } = combine("difference", region, offset(image, ASYMMETRY));
        if (points.length === 0) return;
        const place = [points[0], points[1], z].map((value) => formatNumber(value, 3)).join(", ");
        figures.fail(
          `the device is not its own image in a mirror at ${AXES[axis]} = ${formatNumber(mirror)} µm: ${quote(materials[m])} near (${place}) has no twin. Take "${AXES[axis]}" out of the mirrors.`,
          "mirrors",
        );
      });
    }
  });
}
