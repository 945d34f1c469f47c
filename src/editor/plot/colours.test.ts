import { describe, expect, it } from "vitest";
import {
  DENSITY,
  FAIL_COLOUR,
  GLOW,
  PASS_COLOUR,
  QUIET_COLOUR,
  RAMP,
  SERIES_COLOURS,
  SIGNS,
  channelsOf,
  colourAt,
} from "./colours.ts";
import { plotInk } from "./theme.ts";

/** Machado, Oliveira and Fernandes (2009) at full severity, on linear RGB. */
const VISIONS = {
  "full colour vision": [1, 0, 0, 0, 1, 0, 0, 0, 1],
  protanopia: [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
  deuteranopia: [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.01182, 0.04294, 0.968881],
  tritanopia: [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.3039],
};
/** The two matrices of Oklab, in which black is 1 from white, and 0.02 can just be seen. */
const TO_CONES = [0.41222, 0.53633, 0.05145, 0.2119, 0.6807, 0.1074, 0.0883, 0.28172, 0.62998];
const TO_LAB = [0.21045, 0.79362, -0.00407, 1.978, -2.42859, 0.45059, 0.0259, 0.78277, -0.80868];

const times = (m, [a, b, c]: number[]) => [0, 3, 6].map((i) => m[i] * a + m[i + 1] * b + m[i + 2] * c);
const linear = (colour) =>
  channelsOf(colour).map((c) => (c <= 10 ? c / 255 / 12.92 : ((c / 255 + 0.055) / 1.055) ** 2.4));
const along = (scale, steps) => Array.from({ length: steps + 1 }, (_, i) => colourAt(scale, i / steps));

describe.each(Object.entries(VISIONS))("with %s", (_, vision) => {
  function seen(colour) {
    const light = times(vision, linear(colour)).map((c) => Math.min(Math.max(c, 0), 1));
    return times(TO_LAB, times(TO_CONES, light).map(Math.cbrt));
  }
  const distance = (a, b) => Math.hypot(...seen(a).map((value, i) => value - seen(b)[i]));
  const closest = (colours) =>
    Math.min(...colours.flatMap((a, i) => colours.slice(0, i).map((b) => distance(a, b))));

  it("tells any two curves apart, and a pass from a failure", () => {
    expect(closest(SERIES_COLOURS)).toBeGreaterThan(0.08);
    expect(closest([PASS_COLOUR, FAIL_COLOUR, QUIET_COLOUR])).toBeGreaterThan(0.08);
  });

  it("sees every line on light and on dark", () => {
    for (const colour of [...SERIES_COLOURS, FAIL_COLOUR, QUIET_COLOUR, ...along(RAMP, 6)])
      for (const dark of [false, true]) expect(distance(colour, plotInk(dark).paper)).toBeGreaterThan(0.22);
  });

  it("reads the order of a scale from its lightness alone", () => {
    for (const scale of [GLOW, RAMP, DENSITY.dark, DENSITY.light]) {
      const lightness = along(scale, 12).map((colour) => seen(colour)[0]);
      if (scale === DENSITY.light) lightness.reverse();
      expect(lightness).toEqual(lightness.toSorted((a, b) => a - b));
      expect(closest(along(scale, 3))).toBeGreaterThan(0.08);
    }
  });

  it("tells the two signs apart, and each from zero", () => {
    for (const scale of Object.values(SIGNS)) expect(closest(along(scale, 4))).toBeGreaterThan(0.15);
  });
});
