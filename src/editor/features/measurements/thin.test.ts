import { expect, it } from "vitest";
import { linspace } from "../../../design/grid.ts";
import { thinnedForZoom } from "./thin.ts";

const y = new Float64Array(100_001).with(12_345, -40).with(12_346, NaN).with(77_777, 3);

it.each([linspace(0, 100, y.length), linspace(100, 0, y.length)].map((x) => [x]))(
  "keeps lines one point wide, and every point of a close zoom, %#",
  (x) => {
    const whole = thinnedForZoom(x, y, undefined);
    expect(whole.y.length).toBeLessThanOrEqual(1800);
    expect([Math.min(...whole.y), Math.max(...whole.y)]).toEqual([-40, 3]);
    const isShown = (value) => value >= 50 && value <= 50.5;
    expect(thinnedForZoom(x, y, [50, 50.5]).x.filter(isShown)).toEqual(x.filter(isShown));
    expect(thinnedForZoom(x, y, undefined, [300, 200]).x).toHaveLength(0);
  },
);
