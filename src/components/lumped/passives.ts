import * as C from "../../numerics/complex.ts";
import { line } from "../drawing.ts";
import { ELECTRICAL, terminal, twoTerminals } from "./drawing.ts";
import type { ElectricalComponent } from "./types.ts";

/** Below this, in Ω, a conductance would swamp its neighbours in rounding. */
const NEAR_SHORT = 1e-2;
/** Above this, in F, so would a capacitance at a step of a picosecond. */
const LARGE_CAPACITANCE = 1e-8;

export const resistor: ElectricalComponent = {
  ...ELECTRICAL,
  name: "resistor",
  title: "Resistor",
  summary: "A resistance, or any impedance as an expression of frequency.",
  keywords: "R load termination impedance ohm",
  equation: "V = R·I",
  prefix: "R",
  caption: "resistance",
  parameters: [
    {
      name: "resistance",
      unit: "Ω",
      kind: "complex",
      default: 50,
      help: "It may be zero, or complex, and may use frequency (Hz).",
    },
  ],
  ports: twoTerminals(60),
  symbol: { width: 60, height: 20, shapes: [line("M-30 0h12l3-7l6 14l6-14l6 14l6-14l6 14l3-7h12")] },
  stamp(settings, stamp) {
    const resistance = settings.complex("resistance");
    if (settings.dependsOnWavelength("resistance") || C.abs(resistance) < NEAR_SHORT)
      stamp.impedance("_current", "E0", "E1", resistance);
    else stamp.admittance("E0", "E1", C.div(C.ONE, resistance));
  },
};

export const capacitor: ElectricalComponent = {
  ...ELECTRICAL,
  name: "capacitor",
  title: "Capacitor",
  summary: "A capacitance, such as that of a pad or a junction.",
  keywords: "C pad junction farad block",
  equation: "I = jωC·V",
  prefix: "C",
  caption: "capacitance",
  parameters: [{ name: "capacitance", unit: "F", default: 1e-13, min: 0, help: "Such as 100 fF." }],
  ports: twoTerminals(60),
  symbol: { width: 60, height: 20, shapes: [line("M-30 0h26m0-10v20M4-10v20m0-10h26")] },
  stamp(settings, stamp) {
    const capacitance = settings.real("capacitance");
    if (capacitance <= LARGE_CAPACITANCE || settings.dependsOnWavelength("capacitance"))
      return stamp.admittance("E0", "E1", 0, capacitance);
    // V − I/sC = 0, times s, in a row of its own.
    stamp.add(["E0", "E1"], "_current", 1);
    stamp.add("_current", ["E0", "E1"], 0, 1);
    stamp.add("_current", "_current", -1 / capacitance);
  },
};

export const inductor: ElectricalComponent = {
  ...ELECTRICAL,
  name: "inductor",
  title: "Inductor",
  summary: "An inductance, such as that of a bond wire.",
  keywords: "L coil bond wire choke henry peaking",
  equation: "V = jωL·I",
  prefix: "L",
  caption: "inductance",
  parameters: [{ name: "inductance", unit: "H", default: 1e-10, min: 0, help: "Such as 100 pH." }],
  ports: twoTerminals(60),
  symbol: { width: 60, height: 20, shapes: [line(`M-30 0h10${"a5 7 0 0 1 10 0".repeat(4)}h10`)] },
  stamp: (settings, stamp) => stamp.impedance("_current", "E0", "E1", 0, settings.real("inductance")),
};

export const ground: ElectricalComponent = {
  ...ELECTRICAL,
  name: "ground",
  title: "Ground",
  summary: "Holds a net at 0 V. All grounds are one, in subcircuits too.",
  keywords: "gnd earth reference",
  equation: "V = 0",
  prefix: "gnd",
  parameters: [],
  ports: [terminal("E0", "top", 0, -10)],
  symbol: { width: 20, height: 20, shapes: [line("M0-10V0m-10 0h20m-16.5 4.5h13m-9.5 4.5h6")] },
  stamp: (_, stamp) => stamp.ground("E0"),
};
