import { body, guide, optical } from "./drawing.ts";
import { BETA_EQUATION, GUIDE_PARAMETERS, joinByGuide } from "./propagation.ts";
import type { Component } from "./types.ts";

export const bend: Component = {
  name: "bend",
  title: "Bend",
  category: "Guides",
  summary: "A circular arc of guide, with a loss for each quarter turn.",
  keywords: "arc curve corner turn",
  equation: `ℓ = R |θ|\nt = 10^(−(L_b |θ|/90° + Lₚ ℓ)/20) · exp(iβℓ)\n${BETA_EQUATION}`,
  prefix: "bend",
  caption: "radius",
  parameters: [
    { name: "radius", unit: "µm", default: 10, initial: 10, above: 0, help: "Radius R of the centre line." },
    { name: "angle", unit: "°", default: 90, help: "Angle θ of the arc." },
    {
      name: "bend_loss",
      unit: "dB",
      default: 0,
      help: "Loss L_b for each 90°, beyond the propagation loss.",
    },
    ...GUIDE_PARAMETERS,
  ],
  ports: [optical("P0", "left", -30, 10), optical("P1", "top", 10, -30)],
  symbol: {
    width: 60,
    height: 60,
    shapes: [
      body("M-18 3A21 21 0 0 0 3-18H17A35 35 0 0 1-18 17z"),
      guide("M-30 10H-18A28 28 0 0 0 10-18V-30"),
    ],
  },
  model(settings, scatter) {
    const degrees = Math.abs(settings.real("angle"));
    const length = (settings.real("radius") * degrees * Math.PI) / 180;
    joinByGuide(settings, scatter, length, { loss: (settings.real("bend_loss") * degrees) / 90 });
  },
};
