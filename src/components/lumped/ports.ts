import { body, circle, line, solid } from "../drawing.ts";
import type { Parameter } from "../types.ts";
import { ELECTRICAL, terminal } from "./drawing.ts";
import { type ElectricalComponent, GROUND } from "./types.ts";

const impedance = (ohms: number): Parameter => ({
  name: "impedance",
  unit: "Ω",
  kind: "complex",
  default: ohms,
  help: "The reference impedance, with which the port also loads the network. It may be complex, and may use frequency (Hz).",
});

const PORT = {
  ...ELECTRICAL,
  equation: "a = (V + Z·I)/(2√Re Z)\nb = (V − Z*·I)/(2√Re Z)",
  prefix: "port",
  caption: "impedance",
};

export const rfPort: ElectricalComponent = {
  ...PORT,
  name: "rf_port",
  title: "RF port",
  summary: "A port against ground, at which S parameters are taken.",
  keywords: "term single-ended network analyser vna 50 ohm",
  parameters: [impedance(50)],
  ports: [terminal("E0", "right", 20, 0, "signal")],
  symbol: {
    width: 40,
    height: 40,
    shapes: [
      body(circle(-6, 0, 9)),
      solid(circle(-6, 0, 2.5)),
      line("M-6 0H20M-6 9v4m-6 0h12m-10 3h8m-6 3h4"),
    ],
  },
  stamp: (settings, stamp) => stamp.port("E0", GROUND, settings.complex("impedance")),
};

export const differentialPort: ElectricalComponent = {
  ...PORT,
  name: "differential_port",
  title: "Differential port",
  summary: "A port between two nets, at which S parameters are taken.",
  keywords: "rf term balanced 100 ohm",
  parameters: [impedance(100)],
  ports: [terminal("E0", "right", 20, -30, "signal"), terminal("E1", "right", 20, 30, "reference")],
  symbol: {
    width: 40,
    height: 80,
    shapes: [
      body("M-15-8a9 9 0 0 1 18 0V8a9 9 0 0 1-18 0z"),
      solid(circle(-6, -8, 2.5) + circle(-6, 8, 2.5)),
      line("M-6-8V-30H20M-6 8V30H20M7-20h6m-3-3v6M7 20h6"),
    ],
  },
  stamp: (settings, stamp) => stamp.port("E0", "E1", settings.complex("impedance")),
};
