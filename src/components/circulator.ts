import * as C from "../numerics/complex.ts";
import { INSERTION_LOSS, MODES, insertionAmplitude, leakage } from "./common.ts";
import { body, circle, guide, line, optical, solid } from "./drawing.ts";
import type { Component } from "./types.ts";

export const circulator: Component = {
  name: "circulator",
  title: "Circulator",
  category: "Other",
  summary: "Sends P0 to P1, P1 to P2 and P2 to P0.",
  keywords: "non-reciprocal",
  equation: "P0→P1, P1→P2, P2→P0: 10^(−loss/20)\nthe other way round: 10^(−isolation/20)",
  prefix: "circ",
  parameters: [
    INSERTION_LOSS,
    {
      name: "isolation",
      unit: "dB",
      derived: "perfect",
      min: 0,
      help: "Loss against the direction of turn.",
    },
    MODES,
  ],
  ports: [optical("P0", "left", -30, 0), optical("P1", "right", 30, 0), optical("P2", "bottom", 0, 30)],
  symbol: {
    width: 60,
    height: 60,
    shapes: [
      guide("M-30 0H-18M18 0H30M0 18V30"),
      body(circle(0, 0, 18)),
      line("M-8 5A9.5 9.5 0 1 1 9.4 1"),
      solid("M6 9L5-1l9 3z"),
    ],
  },
  model(settings, scatter) {
    const forward = C.complex(insertionAmplitude(settings, scatter));
    for (let i = 0; i < 3; i++) {
      const [here, next] = [`P${i}`, `P${(i + 1) % 3}`];
      scatter.oneWay(here, next, forward);
      if (settings.given("isolation")) scatter.oneWay(next, here, C.complex(leakage(settings, "isolation")));
    }
    if (settings.given("isolation")) scatter.checkGain();
  },
};
