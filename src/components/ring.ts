import { C0 } from "../design/constants.ts";
import * as C from "../numerics/complex.ts";
import { DRIVE_IMPEDANCE, electrical, stampLoad } from "./active/common.ts";
import type { ActiveComponent } from "./active/types.ts";
import { LOOP_RADIUS } from "./cross-section.ts";
import { DEVICE_PARAMETERS } from "./device-parameters.ts";
import { circle, guide, line, optical } from "./drawing.ts";
import { GUIDE_PARAMETERS, amplifies, propagate } from "./propagation.ts";
import type { Modulation, Parameter, Settings } from "./types.ts";

const tuning = (name: string, unit: string, help: string): Parameter => ({
  name,
  unit,
  default: 0,
  help,
  advanced: true,
});

/** What a drive on top of the setting `voltage` does to a stretch of the ring. */
function modulationOver(settings: Settings, length: number): Modulation {
  const about = (linear: string, square: string, scale: number): [number, number] => [
    scale * (settings.real(linear) + 2 * settings.real(square) * settings.real("voltage")),
    scale * settings.real(square),
  ];
  return {
    phase: [...about("dn_dv", "dn_dv2", (2 * Math.PI * settings.referenceFrequency * length) / C0), 0],
    loss: about("dloss_dv", "dloss_dv2", length),
  };
}

const TUNING = ["dn_dv", "dn_dv2", "dloss_dv", "dloss_dv2"];
const BUS = [
  optical("P0", "left", -50, -30, { role: "input" }),
  optical("P1", "right", 50, -30, { role: "through" }),
];
const RING_AND_BUS = [guide("M-50-30H50"), guide(circle(0, 0, 23))];

const allPass: ActiveComponent = {
  name: "ring",
  title: "Ring resonator",
  category: "Resonators and gratings",
  summary: "A ring on one bus, or with kappa2 on two. It resonates where βℓ = 2πm.",
  keywords: "microring add-drop all-pass filter racetrack modulator mrm",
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
    ...DEVICE_PARAMETERS,
    LOOP_RADIUS,
    tuning("voltage", "V", "Bias V, to which the voltage on E0 is added."),
    tuning("dn_dv", "1/V", "Change of n_eff with V."),
    tuning("dn_dv2", "1/V²", "Change of n_eff with V²."),
    tuning("dloss_dv", "dB/µm/V", "Change of the propagation loss with V."),
    tuning("dloss_dv2", "dB/µm/V²", "Change of the propagation loss with V²."),
    { ...DRIVE_IMPEDANCE, advanced: true },
    { ...tuning("f_3dB", "Hz", "Corner of a first-order low-pass on the drive. 0 is off."), min: 0 },
  ],
  ports: [...BUS, electrical("E0", "bottom", 0, 40, "drive")],
  symbol: { width: 100, height: 80, shapes: [...RING_AND_BUS, line("M0 40V29M-12 26.4a29 29 0 0 0 24 0")] },
  stamp: stampLoad,
  activity(settings) {
    const corner = settings.real("f_3dB");
    return { kind: "modulator", timeConstant: corner > 0 ? 1 / (2 * Math.PI * corner) : 0 };
  },
  model(settings, scatter, bias) {
    const twoBuses = settings.given("kappa2");
    // From one coupler to the next.
    const length = settings.real("length") / (twoBuses ? 2 : 1);
    const v = settings.real("voltage") + (bias?.voltage ?? 0);
    const { value: arc, curve } = propagate(settings, scatter, length, {
      index: settings.real("dn_dv") * v + settings.real("dn_dv2") * v * v,
      lossPerLength: settings.real("dloss_dv") * v + settings.real("dloss_dv2") * v * v,
    });
    if (bias && TUNING.every((name) => settings.real(name) === 0)) {
      scatter.warn(
        "no-effect",
        "is driven, but has no dn_dv or dloss_dv, so the drive does nothing.",
        "dn_dv",
      );
    }
    const modulation = bias && {
      ...modulationOver(settings, length),
      restingLoss: -20 * Math.log10(C.abs(arc)),
    };
    if (amplifies(arc)) {
      scatter.warn("gain", "gains power on each round trip, as its loss is negative.", "propagation_loss");
    }
    const [k1, k2] = [C.abs(settings.complex("kappa1")), twoBuses ? C.abs(settings.complex("kappa2")) : 0];
    const [t1, t2] = [Math.sqrt(1 - k1 * k1), Math.sqrt(1 - k2 * k2)];

    // _a is the wave in the ring just after the input coupler, and _b just after the drop coupler.
    scatter.both("P0", "P1", C.complex(t1));
    scatter.both("P0", "_a", C.complex(0, k1));
    const last = twoBuses ? "_b" : "_a";
    scatter.both(last, "_a", C.scale(arc, t1), curve, modulation);
    scatter.both(last, "P1", C.mul(arc, C.complex(0, k1)), curve, modulation);
    if (!twoBuses) return;
    scatter.both("_a", "_b", C.scale(arc, t2), curve, modulation);
    scatter.both("P3", "P2", C.complex(t2));
    scatter.both("P3", "_b", C.complex(0, k2));
    scatter.both("_a", "P2", C.mul(arc, C.complex(0, k2)), curve, modulation);
  },
};

const addDrop: ActiveComponent = {
  ...allPass,
  ports: [
    ...BUS,
    optical("P2", "left", -50, 30, { role: "drop" }),
    optical("P3", "right", 50, 30, { role: "add" }),
    electrical("E0", "left", -50, 0, "drive"),
  ],
  symbol: {
    ...allPass.symbol,
    shapes: [...RING_AND_BUS, guide("M-50 30H50"), line("M-50 0H-29M-26.4-12a29 29 0 0 0 0 24")],
  },
};

export const ring: ActiveComponent = {
  ...addDrop,
  variant: (settings) => ((settings.kappa2 ?? null) === null ? allPass : addDrop),
};
