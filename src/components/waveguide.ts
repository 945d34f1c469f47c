import { body, box, guide, inLine } from "./drawing.ts";
import { BETA_EQUATION, GUIDE_PARAMETERS, joinByGuide } from "./propagation.ts";
import type { Component } from "./types.ts";

export const waveguide: Component = {
  name: "waveguide",
  title: "Waveguide",
  category: "Guides",
  summary: "A length of guide with loss, dispersion, and thermal and electro-optic tuning.",
  keywords: "straight delay line arm spiral",
  equation: `t = 10^(−(L₀ + Lₚ ℓ)/20) · exp(i(βℓ + πVℓ/VπL))\n${BETA_EQUATION}`,
  prefix: "wg",
  caption: "length",
  parameters: [
    { name: "length", unit: "µm", default: 100, initial: 100, min: 0, help: "Length ℓ of the guide." },
    ...GUIDE_PARAMETERS,
    { name: "extra_loss", unit: "dB", default: 0, help: "Fixed loss L₀.", advanced: true },
    { name: "voltage", unit: "V", default: 0, help: "Bias V. It needs v_piL.", advanced: true },
    {
      name: "v_piL",
      unit: "V·µm",
      derived: "no electro-optic effect",
      help: "Voltage times length for a phase of π, such as 2.5 V·cm.",
      advanced: true,
    },
  ],
  ports: inLine(80),
  symbol: { width: 80, height: 20, shapes: [body(box(52, 14)), guide("M-40 0H40")] },
  model(settings, scatter) {
    const [length, voltage] = [settings.real("length"), settings.real("voltage")];
    const vPiL = settings.given("v_piL") ? settings.real("v_piL") : 0;
    if (voltage !== 0 && vPiL === 0) {
      scatter.warn("no-effect", "has a voltage but no v_piL, so the voltage does nothing.", "voltage");
    }
    const phase = vPiL === 0 ? 0 : (Math.PI * voltage * length) / vPiL;
    joinByGuide(settings, scatter, length, { loss: settings.real("extra_loss"), phase });
  },
};
