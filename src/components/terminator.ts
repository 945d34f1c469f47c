import * as C from "../numerics/complex.ts";
import { MODES, leakage } from "./common.ts";
import { guide, optical, solid } from "./drawing.ts";
import type { Component } from "./types.ts";

const absorbing: Component = {
  name: "terminator",
  title: "Terminator",
  category: "Other",
  summary: "Absorbs every mode, or reflects a little.",
  keywords: "absorber dump load end",
  equation: "r = 10^(−return_loss/20)",
  prefix: "term",
  parameters: [
    {
      name: "return_loss",
      unit: "dB",
      derived: "no reflection",
      min: 0,
      help: "How far down the reflection is.",
    },
    MODES,
  ],
  ports: [optical("P0", "left", -20, 0, { modes: "any" })],
  symbol: { width: 40, height: 20, shapes: [guide("M-20 0H-4"), solid("M-6-8L18 0L-6 8z")] },
  model(settings, scatter) {
    if (settings.given("return_loss")) scatter.both("P0", "P0", C.complex(leakage(settings, "return_loss")));
  },
};

const reflecting: Component = { ...absorbing, ports: [optical("P0", "left", -20, 0)] };

export const terminator: Component = {
  ...absorbing,
  variant: (settings) => ((settings.return_loss ?? null) === null ? absorbing : reflecting),
};
