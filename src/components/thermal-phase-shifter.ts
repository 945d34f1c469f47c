import { DEVICE_PARAMETERS } from "./device-parameters.ts";
import { guide, heater, inLine } from "./drawing.ts";
import { BETA_EQUATION, GUIDE_PARAMETERS, joinByGuide } from "./propagation.ts";
import type { Component } from "./types.ts";

export const thermalPhaseShifter: Component = {
  name: "thermal_phase_shifter",
  title: "Thermal phase shifter",
  category: "Guides",
  summary: "A guide under a heater, whose phase grows in step with the heater's power.",
  keywords: "heater tuner thermo-optic",
  equation: `t = 10^(−(L₀ + Lₚ ℓ)/20) · exp(i(βℓ + πP/Pπ + φ))\n${BETA_EQUATION}`,
  prefix: "heater",
  caption: "power",
  parameters: [
    { name: "power", unit: "W", default: 0, min: 0, help: "Heater power P, such as 5 mW." },
    { name: "p_pi", unit: "W", default: 0.02, above: 0, help: "Power Pπ that gives a phase of π." },
    { name: "phase", unit: "rad", default: 0, help: "Further phase φ, for setting a phase directly." },
    { name: "length", unit: "µm", default: 100, min: 0, help: "Length ℓ of the guide." },
    ...GUIDE_PARAMETERS,
    ...DEVICE_PARAMETERS,
    { name: "extra_loss", unit: "dB", default: 0, help: "Fixed loss L₀.", advanced: true },
  ],
  ports: inLine(80),
  symbol: {
    width: 80,
    height: 20,
    shapes: [guide("M-40 0H40"), heater("M-26 0l4-8l7 16l7.5-16l7.5 16l7.5-16l7.5 16l7-16l4 8")],
  },
  model(settings, scatter) {
    const phase = (Math.PI * settings.real("power")) / settings.real("p_pi") + settings.real("phase");
    joinByGuide(settings, scatter, settings.real("length"), { phase, loss: settings.real("extra_loss") });
  },
};
