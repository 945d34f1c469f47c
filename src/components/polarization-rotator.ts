import * as C from "../numerics/complex.ts";
import { INSERTION_LOSS, insertionAmplitude } from "./common.ts";
import { body, box, guide, inLine, line, solid } from "./drawing.ts";
import type { Component } from "./types.ts";

export const polarizationRotator: Component = {
  name: "polarization_rotator",
  title: "Polarisation rotator",
  category: "Polarisation",
  summary: "Turns the polarisation. At 90° it swaps TE and TM.",
  keywords: "polarization converter te tm",
  equation: "A = 10^(−loss/20)\n0→0 and 1→1: A cos θ,  0→1: A sin θ,  1→0: −A sin θ",
  prefix: "rot",
  caption: "angle",
  parameters: [{ name: "angle", unit: "°", default: 90, help: "Rotation θ from P0 to P1." }, INSERTION_LOSS],
  ports: inLine(80).map((port) => ({ ...port, modes: 2 })),
  symbol: {
    width: 80,
    height: 40,
    shapes: [
      guide("M-40 0H-20M20 0H40"),
      body(box(40, 34)),
      line("M-10-11V10H12M-5-9A16 16 0 0 1 8 0"),
      solid("M11 7L4 1l8-3z"),
    ],
  },
  model(settings, scatter) {
    const [angle, amplitude] = [
      (settings.real("angle") * Math.PI) / 180,
      insertionAmplitude(settings, scatter),
    ];
    // cos 90° is 6e-17 in floating point, which would light a path that is dark.
    const exact = (x: number): number => (Math.abs(x) < 1e-15 ? 0 : amplitude * x);
    const [kept, turned] = [exact(Math.cos(angle)), exact(Math.sin(angle))];
    scatter.both("P0@0", "P1@0", C.complex(kept));
    scatter.both("P0@1", "P1@1", C.complex(kept));
    scatter.both("P0@0", "P1@1", C.complex(turned));
    scatter.both("P0@1", "P1@0", C.complex(-turned));
  },
};
