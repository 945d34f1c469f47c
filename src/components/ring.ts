import * as C from "../numerics/complex.ts";
import { circle, guide, optical } from "./drawing.ts";
import { GUIDE_PARAMETERS, amplifies, propagate } from "./propagation.ts";
import type { Component, Parameter } from "./types.ts";

const tuning = (name: string, unit: string, help: string): Parameter => ({
  name,
  unit,
  default: 0,
  help,
  advanced: true,
});

const allPass: Component = {
  name: "ring",
  title: "Ring resonator",
  category: "Resonators and gratings",
  summary: "A ring on one bus, or with kappa2 on two. It resonates where βℓ = 2πm.",
  keywords: "microring add-drop all-pass filter racetrack",
  equation:
    "h = the guide's t over ℓ/2,  g = h²,  τ = √(1 − |κ|²)\nthrough = (τ₁ − τ₂ g)/(1 − τ₁τ₂ g)\ndrop = −|κ₁||κ₂| h/(1 − τ₁τ₂ g)",
  prefix: "ring",
  caption: "length",
  parameters: [
    { name: "length", unit: "µm", default: 60, initial: 60, above: 0, help: "Round-trip length ℓ." },
    {
      name: "kappa1",
      unit: "",
      kind: "complex",
      default: 0.3,
      max: 1,
      help: "Field coupling κ₁ to the input bus.",
    },
    {
      name: "kappa2",
      unit: "",
      kind: "complex",
      derived: "no second bus",
      initial: 0.3,
      max: 1,
      help: "Field coupling κ₂ to the drop bus. Clear it for a ring on one bus.",
    },
    ...GUIDE_PARAMETERS,
    tuning("voltage", "V", "Bias V."),
    tuning("dn_dv", "1/V", "Change of n_eff with V."),
    tuning("dn_dv2", "1/V²", "Change of n_eff with V²."),
    tuning("dloss_dv", "dB/µm/V", "Change of the propagation loss with V."),
    tuning("dloss_dv2", "dB/µm/V²", "Change of the propagation loss with V²."),
  ],
  ports: [
    optical("P0", "left", -50, -30, { role: "input" }),
    optical("P1", "right", 50, -30, { role: "through" }),
  ],
  symbol: { width: 100, height: 80, shapes: [guide("M-50-30H50"), guide(circle(0, 0, 23))] },
  model(settings, scatter) {
    const v = settings.real("voltage");
    const { value: half, curve } = propagate(settings, scatter, settings.real("length") / 2, {
      index: settings.real("dn_dv") * v + settings.real("dn_dv2") * v * v,
      lossPerLength: settings.real("dloss_dv") * v + settings.real("dloss_dv2") * v * v,
    });
    if (amplifies(half)) {
      scatter.warn("gain", "gains power on each round trip, as its loss is negative.", "propagation_loss");
    }
    const twoBuses = settings.given("kappa2");
    const [k1, k2] = [C.abs(settings.complex("kappa1")), twoBuses ? C.abs(settings.complex("kappa2")) : 0];
    const [t1, t2] = [Math.sqrt(1 - k1 * k1), Math.sqrt(1 - k2 * k2)];

    // _a is the wave in the ring just after the input coupler, and _b just after the drop coupler.
    scatter.both("P0", "P1", C.complex(t1));
    scatter.both("P0", "_a", C.complex(0, k1));
    scatter.both("_a", "_b", C.scale(half, t2), curve);
    scatter.both("_b", "_a", C.scale(half, t1), curve);
    scatter.both("_b", "P1", C.mul(half, C.complex(0, k1)), curve);
    if (!twoBuses) return;
    scatter.both("P3", "P2", C.complex(t2));
    scatter.both("P3", "_b", C.complex(0, k2));
    scatter.both("_a", "P2", C.mul(half, C.complex(0, k2)), curve);
  },
};

const addDrop: Component = {
  ...allPass,
  ports: [
    ...allPass.ports,
    optical("P2", "left", -50, 30, { role: "drop" }),
    optical("P3", "right", 50, 30, { role: "add" }),
  ],
  symbol: { ...allPass.symbol, shapes: [...allPass.symbol.shapes, guide("M-50 30H50")] },
};

export const ring: Component = {
  ...addDrop,
  variant: (settings) => ((settings.kappa2 ?? null) === null ? allPass : addDrop),
};
