import * as C from "../numerics/complex.ts";
import { INSERTION_LOSS, MODES, insertionAmplitude, leakage } from "./common.ts";
import { body, box, guide, inLine, line, solid } from "./drawing.ts";
import type { Component } from "./types.ts";

export const isolator: Component = {
  name: "isolator",
  title: "Isolator",
  category: "Other",
  summary: "Passes light from P0 to P1 and blocks the way back.",
  keywords: "one-way diode non-reciprocal",
  equation: "P0→P1: 10^(−loss/20)\nP1→P0: 10^(−isolation/20)",
  prefix: "iso",
  parameters: [
    INSERTION_LOSS,
    { name: "isolation", unit: "dB", derived: "perfect", min: 0, help: "Loss from P1 back to P0." },
    MODES,
  ],
  ports: inLine(80),
  symbol: {
    width: 80,
    height: 40,
    shapes: [guide("M-40 0H-22M22 0H40"), body(box(44, 26)), line("M-13 0H6"), solid("M14 0L4-5V5z")],
  },
  model(settings, scatter) {
    scatter.oneWay("P0", "P1", C.complex(insertionAmplitude(settings, scatter)));
    if (settings.given("isolation")) scatter.oneWay("P1", "P0", C.complex(leakage(settings, "isolation")));
  },
};
