import { describe, expect, it } from "vitest";
import { C0 } from "./constants.ts";
import { makeGrid } from "./grid.ts";
import { Scope } from "./scope.ts";

const grid = (settings) => makeGrid(settings, new Scope({ n: 3 }), { analysis: "sweep" });
const range = { start: 1.5, stop: 1.6, points: 3 };

describe("a grid", () => {
  it("is even in the quantity that names it, and keeps its direction", () => {
    const falling = grid({ wavelength: { start: "1600 nm", stop: 1.5, points: "n" } });
    expect([...falling.wavelength]).toEqual([1.6, 1.55, 1.5]);
    expect(falling.frequency[1]).toBe(C0 / 1.55);
    const rising = grid({ frequency: { start: "190 THz", stop: 200e12, points: 3 } });
    expect([...rising.frequency]).toEqual([190e12, 195e12, 200e12]);
  });

  it("of one point is its start", () => {
    expect([...grid({ wavelength: { ...range, points: 1 } }).wavelength]).toEqual([1.5]);
  });

  it.each([
    [{}, /"sweep" needs one grid/],
    [{ wavelength: range, frequency: range }, /needs one grid/],
    [{ wavelength: { ...range, points: 1e12 } }, /from 1 to 1,000,000/],
    [{ wavelength: { ...range, points: 2.5 } }, /whole number/],
    [{ wavelength: { ...range, start: 0 } }, /start must be above zero/],
    [{ wavelength: { ...range, stop: "2 V" } }, /wavelength stop: expected a value in µm/],
  ])("refuses %j", (settings, message) => expect(() => grid(settings)).toThrow(message));
});
