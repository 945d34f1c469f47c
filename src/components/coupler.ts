import { INSERTION_LOSS, MODES, insertionAmplitude, splitTwoByTwo } from "./common.ts";
import { TWO_BY_TWO, body, circle, guide } from "./drawing.ts";
import type { Component } from "./types.ts";

export const coupler: Component = {
  name: "coupler",
  title: "Ideal coupler",
  category: "Couplers",
  summary: "A 2 × 2 coupler with a set power ratio and no length.",
  keywords: "splitter beam 3 dB tap 2x2",
  equation: "A = 10^(−loss/20)\nbar = √(1 − x) A,  cross = i√x A",
  prefix: "cp",
  caption: "coupling",
  parameters: [
    { name: "coupling", unit: "", default: 0.5, min: 0, max: 1, help: "Share x of the power that crosses." },
    INSERTION_LOSS,
    MODES,
  ],
  ports: TWO_BY_TWO,
  symbol: {
    width: 100,
    height: 60,
    shapes: [
      body(circle(0, 0, 12)),
      guide("M-50-20H-38C-20-20-16-3 0-3S20-20 38-20H50"),
      guide("M-50 20H-38C-20 20-16 3 0 3S20 20 38 20H50"),
    ],
  },
  model: (settings, scatter) =>
    splitTwoByTwo(scatter, settings.real("coupling"), insertionAmplitude(settings, scatter)),
};
