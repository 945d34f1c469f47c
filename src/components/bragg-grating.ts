import { C0 } from "../design/constants.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import { MODES, REFERENCE_FREQUENCY, sampled } from "./common.ts";
import { guide, inLine, solid } from "./drawing.ts";
import { N_EFF, N_GROUP, groupIndex } from "./propagation.ts";
import type { Component } from "./types.ts";

const TEETH = Array.from({ length: 7 }, (_, i) => `M${8 * i - 26}-8h4v16h-4z`).join("");

/** Coupled-mode theory of a uniform grating, for the detuning δℓ and strength κℓ. */
function response(detuning: Complex, strength: number): { reflected: Complex; transmitted: Complex } {
  const gamma = C.sqrt(C.sub(C.complex(strength ** 2), C.mul(detuning, detuning)));
  // cosh and sinh are both divided by e^γ, so that a strong grating does not overflow.
  const decay = C.exp(C.scale(gamma, -1));
  const twice = C.mul(decay, decay);
  const cosh = C.scale(C.add(C.ONE, twice), 0.5);
  const sinhOverGamma = C.abs(gamma) < 1e-6 ? decay : C.div(C.scale(C.sub(C.ONE, twice), 0.5), gamma);
  const denominator = C.sub(cosh, C.mul(C.mul(C.I, detuning), sinhOverGamma));
  return {
    reflected: C.div(C.mul(C.complex(0, strength), sinhOverGamma), denominator),
    transmitted: C.div(decay, denominator),
  };
}

export const braggGrating: Component = {
  name: "bragg_grating",
  title: "Bragg grating",
  category: "Resonators and gratings",
  summary: "A uniform grating that reflects around λ = 2 n_eff Λ.",
  keywords: "dbr reflector filter stop band",
  equation:
    "δ = β − π/Λ,  γ = √(κ² − δ²),  ℓ = NΛ\nd = γ cosh γℓ − iδ sinh γℓ\nr = iκ sinh(γℓ)/d,  t = (−1)ᴺ γ/d",
  prefix: "bragg",
  caption: "period",
  parameters: [
    { name: "period", unit: "µm", default: 0.3176, above: 0, help: "Period Λ." },
    { name: "periods", unit: "", kind: "integer", default: 300, min: 1, help: "Number of periods N." },
    { name: "kappa", unit: "1/µm", default: 0.03, min: 0, help: "Coupling κ between the two directions." },
    N_EFF,
    N_GROUP,
    { name: "propagation_loss", unit: "dB/µm", default: 0, help: "Loss per length." },
    REFERENCE_FREQUENCY,
    MODES,
  ],
  ports: inLine(80),
  symbol: { width: 80, height: 20, shapes: [guide("M-40 0H40"), solid(TEETH)] },
  model(settings, scatter) {
    const periods = settings.real("periods");
    const length = periods * settings.real("period");
    const [nEff, nGroup, f0] = [
      settings.complex("n_eff"),
      groupIndex(settings, scatter),
      settings.referenceFrequency,
    ];
    const perHertz = (2 * Math.PI * length) / C0;
    const decay = perHertz * f0 * nEff.im + (settings.real("propagation_loss") * length * Math.LN10) / 20;
    const strength = settings.real("kappa") * length;
    const at = (f: number): ReturnType<typeof response> =>
      response(C.complex(perHertz * (nEff.re * f0 + nGroup * (f - f0)) - Math.PI * periods, decay), strength);
    const reflected = sampled((f) => at(f).reflected);
    const transmitted = sampled((f) => at(f).transmitted);
    scatter.both("P0", "P0", C.ONE, reflected);
    scatter.both("P1", "P1", C.ONE, reflected);
    scatter.both("P0", "P1", C.complex(periods % 2 === 0 ? 1 : -1), transmitted);
    if (decay < 0) scatter.checkGain();
  },
};
