import * as C from "../numerics/complex.ts";
import { MODES, amplitudeOfLoss } from "./common.ts";
import { body, circle, guide, inLine, line, solid } from "./drawing.ts";
import type { Component } from "./types.ts";

export const attenuator: Component = {
  name: "attenuator",
  title: "Attenuator",
  category: "Other",
  summary: "A fixed loss, the same both ways.",
  keywords: "voa loss pad",
  equation: "t = 10^(−attenuation/20)",
  prefix: "att",
  caption: "attenuation",
  parameters: [{ name: "attenuation", unit: "dB", default: 3, help: "Power lost." }, MODES],
  ports: inLine(60),
  symbol: {
    width: 60,
    height: 40,
    shapes: [body(circle(0, 0, 12)), guide("M-30 0H30"), line("M-13 15L10-12"), solid("M15-18l-9 4l6 5z")],
  },
  model(settings, scatter) {
    const amplitude = amplitudeOfLoss(settings.real("attenuation"));
    if (amplitude > 1) scatter.checkGain();
    scatter.both("P0", "P1", C.complex(amplitude));
  },
};
