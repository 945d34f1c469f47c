import { describe, expect, it } from "vitest";
import { linspace } from "../../../design/grid.ts";
import { metricFigure, resampled } from "./figure.ts";

describe("a sweep's figures", () => {
  const axes = [
    { target: "a", unit: "µm", log: false, values: [2, 1] },
    { target: "b", unit: "", log: false, values: [10, 20, 30] },
  ];
  const info = { sum: { label: "Sum", unit: "dB", list: false } };
  const result = { axes, info, lists: {}, metrics: { sum: [12, 22, 32, 11, 21, 31] } };

  it.each([0, 1])("put each value at its own pair of targets, along axis %i", (along) => {
    const [{ x, y, z }] = metricFigure(result, "sum", { map: true, along, log: false }).data;
    expect(z).toEqual(y.map((row) => x.map((column) => row + column)));
    const lines = metricFigure(result, "sum", { map: false, along, log: false }).data;
    expect(lines.map((line) => line.y)).toEqual(z);
  });

  it("keep a notch that is narrower than a cell, and fill the cells between points", () => {
    const [x, y] = [Float64Array.of(0, 0.999, 1, 1.001, 4), Float64Array.of(1, 1, 0, 1, 1)];
    expect([...resampled(x, y, linspace(0, 4, 5))]).toEqual([1, 0, 1, 1, 1]);
    expect([...resampled(x.toReversed(), y.toReversed(), linspace(0, 4, 5))]).toEqual([1, 0, 1, 1, 1]);
  });
});
