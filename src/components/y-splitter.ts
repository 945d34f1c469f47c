import { INSERTION_LOSS, MODES, SPLIT_RATIO, splitOneByTwo } from "./common.ts";
import { ONE_BY_TWO, guide } from "./drawing.ts";
import type { Component } from "./types.ts";

export const ySplitter: Component = {
  name: "y_splitter",
  title: "Y splitter",
  category: "Couplers",
  summary: "Splits one guide into two in phase. As a combiner it radiates what is out of phase.",
  keywords: "branch junction combiner 1x2",
  equation: "A = 10^(−loss/20)\nP0↔P1: √r A,  P0↔P2: √(1 − r) A",
  prefix: "y",
  parameters: [SPLIT_RATIO, INSERTION_LOSS, MODES],
  ports: ONE_BY_TWO,
  symbol: { width: 80, height: 60, shapes: [guide("M-40 0H-18C8 0 6-20 32-20H40M-18 0C8 0 6 20 32 20H40")] },
  model: splitOneByTwo,
};
