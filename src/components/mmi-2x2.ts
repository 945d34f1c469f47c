import { INSERTION_LOSS, MODES, insertionAmplitude, splitTwoByTwo } from "./common.ts";
import { TWO_BY_TWO, body, box, guide, line } from "./drawing.ts";
import type { Component } from "./types.ts";

export const mmi2x2: Component = {
  name: "mmi_2x2",
  title: "2 × 2 MMI",
  category: "Couplers",
  summary: "A multimode-interference coupler with outputs in quadrature.",
  keywords: "mmi2x2 2x2 splitter 3 dB",
  equation: "A = 10^(−loss/20),  x = 1/(1 + 10^(imbalance/10))\nbar = √(1 − x) A,  cross = i√x A",
  prefix: "mmi",
  parameters: [
    INSERTION_LOSS,
    {
      name: "imbalance",
      unit: "dB",
      default: 0,
      help: "Power in the bar output over that in the cross output.",
    },
    MODES,
  ],
  ports: TWO_BY_TWO,
  symbol: {
    width: 100,
    height: 60,
    shapes: [
      guide("M-50-20H-30M-50 20H-30M30-20H50M30 20H50"),
      body(box(60, 54)),
      line("M-30-20L30 20M-30 20L30-20"),
    ],
  },
  model(settings, scatter) {
    const crossed = 1 / (1 + 10 ** (settings.real("imbalance") / 10));
    splitTwoByTwo(scatter, crossed, insertionAmplitude(settings, scatter));
  },
};
