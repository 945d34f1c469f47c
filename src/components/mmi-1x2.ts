import { INSERTION_LOSS, MODES, SPLIT_RATIO, splitOneByTwo } from "./common.ts";
import { ONE_BY_TWO, body, box, guide, line } from "./drawing.ts";
import type { Component } from "./types.ts";

export const mmi1x2: Component = {
  name: "mmi_1x2",
  title: "1 × 2 MMI",
  category: "Couplers",
  summary: "A multimode-interference splitter with two outputs in phase.",
  keywords: "mmi1x2 1x2 splitter combiner",
  equation: "A = 10^(−loss/20)\nP0↔P1: √r A,  P0↔P2: √(1 − r) A",
  prefix: "mmi",
  parameters: [SPLIT_RATIO, INSERTION_LOSS, MODES],
  ports: ONE_BY_TWO,
  symbol: {
    width: 80,
    height: 60,
    shapes: [guide("M-40 0H-22M22-20H40M22 20H40"), body(box(44, 54)), line("M-22 0L22-20M-22 0L22 20")],
  },
  model: splitOneByTwo,
};
