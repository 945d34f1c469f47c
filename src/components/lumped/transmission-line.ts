import { C0 } from "../../design/constants.ts";
import * as C from "../../numerics/complex.ts";
import { body, line } from "../drawing.ts";
import { ELECTRICAL, terminal, twoTerminals } from "./drawing.ts";
import {
  type Coefficient,
  type ElectricalComponent,
  GROUND,
  type Stamp,
  type Unknown,
  complexOf,
} from "./types.ts";

type End = readonly [Unknown, Unknown];

/**
 * A line by its travelling waves (Branin, 1967), which is regular at DC and at every length. The unknowns
 * "_near" and "_far" are V + Z₀·I at each end: twice the voltage of the wave that sets out from there.
 */
function stampLine(
  stamp: Stamp,
  near: End,
  far: End,
  z0: Coefficient,
  gain: Coefficient,
  delay: number,
): void {
  const admittance = C.div(C.ONE, complexOf(z0));
  for (const [end, leaving, arriving] of [
    [near, "_near", "_far"],
    [far, "_far", "_near"],
  ] as const) {
    stamp.add(end, leaving, admittance);
    stamp.add(end, [end[1], end[0]], admittance);
    stamp.add(leaving, end, -2);
    stamp.add(leaving, leaving, 1);
    stamp.delayed(leaving, arriving, gain, delay);
  }
}

const TUBE = [
  body("M-22-8H22a4 8 0 0 1 0 16H-22a4 8 0 0 1 0-16z"),
  line("M22-8a4 8 0 0 0 0 16M-40 0h14M22 0h18"),
];

const overGround: ElectricalComponent = {
  ...ELECTRICAL,
  name: "transmission_line",
  title: "Transmission line",
  summary: "A uniform line with an impedance, a delay and a loss.",
  keywords: "tline coax cpw microstrip stub cable delay",
  equation: "Each wave is multiplied by 10^(−loss·ℓ/20)·exp(−jω·n_rf·ℓ/c)",
  prefix: "TL",
  caption: "z0",
  parameters: [
    { name: "z0", unit: "Ω", kind: "complex", default: 50, above: 0, help: "Characteristic impedance." },
    { name: "length", unit: "µm", default: 1000, min: 0, help: "Length of the line." },
    { name: "n_rf", unit: "", default: 2.5, min: 0, help: "Index of the wave: c over its phase velocity." },
    {
      name: "rf_propagation_loss",
      unit: "dB/µm",
      kind: "complex",
      default: 0,
      help: "For skin effect, multiply the loss at 1 GHz by sqrt(2j*frequency/1e9), which has the phase that goes with it.",
    },
    {
      name: "returns",
      unit: "",
      kind: "flag",
      default: false,
      advanced: true,
      help: "Gives each end a return terminal of its own, R0 and R1, in place of ground.",
    },
  ],
  ports: twoTerminals(80),
  symbol: { width: 80, height: 20, shapes: TUBE },
  stamp(settings, stamp) {
    const [length, z0, loss] = [
      settings.real("length"),
      settings.complex("z0"),
      settings.complex("rf_propagation_loss"),
    ];
    if (!(z0.re > 0)) stamp.refuse("needs a z0 with a real part above zero.", "z0");
    if (loss.re < 0)
      stamp.warn("gain", "has a loss below zero, which no passive line has.", "rf_propagation_loss");
    const [near, far] = settings.flag("returns") ? ["R0", "R1"] : [GROUND, GROUND];
    const gain = C.exp(C.scale(loss, (-length * Math.LN10) / 20));
    stampLine(stamp, ["E0", near], ["E1", far], z0, gain, (settings.real("n_rf") * length) / C0);
  },
};

const withReturns: ElectricalComponent = {
  ...overGround,
  ports: [
    ...overGround.ports,
    terminal("R0", "left", -40, 20, "return"),
    terminal("R1", "right", 40, 20, "return"),
  ],
  symbol: { width: 80, height: 60, shapes: [...TUBE, line("M-40 20h22V8M40 20H18V8")] },
};

export const transmissionLine: ElectricalComponent = {
  ...overGround,
  variant: ({ returns }) => (returns === true ? withReturns : overGround),
};
