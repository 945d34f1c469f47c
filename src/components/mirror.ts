import * as C from "../numerics/complex.ts";
import { INSERTION_LOSS, MODES, insertionAmplitude } from "./common.ts";
import { guide, inLine, line, solid } from "./drawing.ts";
import type { Component } from "./types.ts";

export const mirror: Component = {
  name: "mirror",
  title: "Mirror",
  category: "Resonators and gratings",
  summary: "A partial reflector. Two of them about a guide make a Fabry–Pérot cavity.",
  keywords: "reflector facet fabry perot cavity",
  equation: "A = 10^(−loss/20)\nreflected: √R A,  transmitted: i√(1 − R) A",
  prefix: "m",
  caption: "reflectivity",
  parameters: [
    {
      name: "reflectivity",
      unit: "",
      default: 0.9,
      min: 0,
      max: 1,
      help: "Share R of the power that is reflected.",
    },
    INSERTION_LOSS,
    MODES,
  ],
  ports: inLine(60),
  symbol: {
    width: 60,
    height: 40,
    shapes: [guide("M-30 0H30"), solid("M-3-17h3v34h-3z"), line("M0-11l7-6M0-4l7-6M0 10l7-6M0 17l7-6")],
  },
  model(settings, scatter) {
    const [reflectivity, amplitude] = [settings.real("reflectivity"), insertionAmplitude(settings, scatter)];
    const reflected = C.complex(amplitude * Math.sqrt(reflectivity));
    scatter.both("P0", "P0", reflected);
    scatter.both("P1", "P1", reflected);
    scatter.both("P0", "P1", C.complex(0, amplitude * Math.sqrt(1 - reflectivity)));
  },
};
