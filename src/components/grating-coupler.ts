import { C0 } from "../design/constants.ts";
import * as C from "../numerics/complex.ts";
import { INSERTION_LOSS, MODES, insertionAmplitude, leakage, sampled } from "./common.ts";
import { body, guide, line, optical } from "./drawing.ts";
import type { Component } from "./types.ts";

/** Arcs about the tip of the taper, which is at x = 22. */
const GROOVES = [22, 29, 36, 43]
  .map((r) => `M${22 - 0.94 * r} ${-0.34 * r}a${r} ${r} 0 0 0 0 ${0.68 * r}`)
  .join("");

export const gratingCoupler: Component = {
  name: "grating_coupler",
  title: "Grating coupler",
  category: "Couplers",
  summary: "Joins a fibre at P0 to a guide at P1, with a Gaussian passband.",
  keywords: "gc fibre fiber input output io",
  equation: "|t|² = 10^(−loss/10) · 2^(−(2(λ − λc)/Δλ)²)\nP1→P1: i 10^(−return_loss/20)",
  prefix: "gc",
  caption: "center_wavelength",
  parameters: [
    { name: "center_wavelength", unit: "µm", default: 1.55, above: 0, help: "Wavelength λc of the peak." },
    { name: "bandwidth", unit: "µm", default: 0.06, above: 0, help: "Full width Δλ at half the peak power." },
    { ...INSERTION_LOSS, default: 3, help: "Loss at the peak." },
    {
      name: "return_loss",
      unit: "dB",
      derived: "no reflection",
      min: 0,
      help: "How far down the reflection into the guide is.",
    },
    MODES,
  ],
  ports: [optical("P0", "left", -40, 0, { role: "fibre" }), optical("P1", "right", 40, 0, { role: "guide" })],
  symbol: {
    width: 80,
    height: 40,
    shapes: [guide("M-40 0H-28M20 0H40"), body("M22 0L-25-17a50 50 0 0 0 0 34z"), line(GROOVES)],
  },
  model(settings, scatter) {
    const [centre, width] = [settings.real("center_wavelength"), settings.real("bandwidth")];
    const passband = sampled((f) => C.complex(2 ** (-2 * ((C0 / f - centre) / width) ** 2)));
    scatter.both("P0", "P1", C.complex(insertionAmplitude(settings, scatter)), passband);
    if (!settings.given("return_loss")) return;
    scatter.both("P1", "P1", C.complex(0, leakage(settings, "return_loss")));
    scatter.checkGain();
  },
};
