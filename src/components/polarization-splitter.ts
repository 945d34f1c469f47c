import * as C from "../numerics/complex.ts";
import { INSERTION_LOSS, insertionAmplitude, leakage } from "./common.ts";
import { body, box, guide, line, optical } from "./drawing.ts";
import type { Component } from "./types.ts";

export const polarizationSplitter: Component = {
  name: "polarization_splitter",
  title: "Polarisation splitter",
  category: "Polarisation",
  summary: "Sends mode 0 (TE) to P1 and mode 1 (TM) to P2. Each keeps its mode.",
  keywords: "pbs polarization beam te tm",
  equation:
    "A = 10^(−loss/20),  ε = 10^(−extinction/10)\nwanted port: A/√(1 + ε),  other port: A √(ε/(1 + ε))",
  prefix: "pbs",
  parameters: [
    INSERTION_LOSS,
    {
      name: "extinction",
      unit: "dB",
      derived: "perfect",
      min: 0,
      help: "Power in the wanted port over the other.",
    },
  ],
  ports: [
    optical("P0", "left", -40, 0, { modes: 2 }),
    optical("P1", "right", 40, 0, { modes: 2, role: "TE" }),
    optical("P2", "bottom", 0, 30, { modes: 2, role: "TM" }),
  ],
  symbol: {
    width: 80,
    height: 60,
    shapes: [guide("M-40 0H-17M17 0H40M0 17V30"), body(box(34, 34, 1)), line("M-17-17L17 17")],
  },
  model(settings, scatter) {
    const stray = leakage(settings, "extinction");
    const wanted = insertionAmplitude(settings, scatter) / Math.hypot(1, stray);
    scatter.both("P0@0", "P1@0", C.complex(wanted));
    scatter.both("P0@1", "P2@1", C.complex(wanted));
    scatter.both("P0@0", "P2@0", C.complex(wanted * stray));
    scatter.both("P0@1", "P1@1", C.complex(wanted * stray));
  },
};
