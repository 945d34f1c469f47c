import * as C from "../numerics/complex.ts";
import { INSERTION_LOSS, MODES, insertionAmplitude, leakage } from "./common.ts";
import { body, guide, optical } from "./drawing.ts";
import type { Component } from "./types.ts";

export const crossing: Component = {
  name: "crossing",
  title: "Crossing",
  category: "Guides",
  summary: "Two guides that cross: P0 to P2 and P1 to P3.",
  keywords: "intersection crosstalk",
  equation: "A = 10^(−loss/20),  k = 10^(crosstalk/20)\nstraight on: √(1 − 4k²) A,  to each side: i k A",
  prefix: "x",
  parameters: [
    INSERTION_LOSS,
    {
      name: "crosstalk",
      unit: "dB",
      derived: "none",
      max: -6.03,
      help: "Power that turns into each side port, such as −40 dB.",
    },
    MODES,
  ],
  ports: [
    optical("P0", "left", -30, 0),
    optical("P1", "top", 0, -30),
    optical("P2", "right", 30, 0),
    optical("P3", "bottom", 0, 30),
  ],
  symbol: {
    width: 60,
    height: 60,
    shapes: [body("M-20 0L-6-6L0-20L6-6L20 0L6 6L0 20L-6 6z"), guide("M-30 0H30M0-30V30")],
  },
  model(settings, scatter) {
    const amplitude = insertionAmplitude(settings, scatter);
    const side = settings.given("crosstalk") ? 1 / leakage(settings, "crosstalk") : 0;
    // Equal waves at all four ports leave as t + 2ik, so t² + 4k² ≤ 1 is what keeps the part passive.
    const straight = C.complex(amplitude * Math.sqrt(1 - 4 * side ** 2));
    scatter.both("P0", "P2", straight);
    scatter.both("P1", "P3", straight);
    if (!settings.given("crosstalk")) return;
    for (let i = 0; i < 4; i++) scatter.both(`P${i}`, `P${(i + 1) % 4}`, C.complex(0, amplitude * side));
  },
};
