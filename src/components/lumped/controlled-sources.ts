import { body, line, solid } from "../drawing.ts";
import type { Parameter } from "../types.ts";
import { ELECTRICAL, twoPairs } from "./drawing.ts";
import { type ElectricalComponent, GROUND } from "./types.ts";

type Quantity = "voltage" | "current";

const [INPUT, OUTPUT] = [
  ["in_p", "in_n"],
  ["out_p", "out_n"],
] as const;

const CONTROL = {
  voltage: [line("M-40-30h14v10M-40 30h14V20M-29-12h6m-3-3v6M-29 12h6")],
  current: [line("M-40-30h14v60h-14"), solid("M-26 6l-4-10h8z")],
};
const SOURCE = {
  voltage: [line("M11-6h6m-3-3v6M11 7h6")],
  current: [line("M14-9V4"), solid("M14 10l-3.5-8h7z")],
};
const LETTER = { voltage: "V", current: "I" };

function controlled(
  control: Quantity,
  source: Quantity,
  gain: Pick<Parameter, "unit" | "default">,
): ElectricalComponent {
  const name = `${control[0]}c${source[0]}s`;
  const driven =
    source === "voltage" ? "sets V(out_p) − V(out_n)" : "draws a current in at out_p and out at out_n";
  const sensed =
    control === "voltage" ? "V(in_p) − V(in_n)" : "the current through a short from in_p to in_n";
  return {
    ...ELECTRICAL,
    name,
    title: name.toUpperCase(),
    summary: `A ${control}-controlled ${source} source: it ${driven}, in proportion to ${sensed}.`,
    keywords: "controlled dependent source amplifier gain",
    equation: `${LETTER[source]}out = gain·${LETTER[control]}in`,
    prefix: { vcvs: "E", cccs: "F", vccs: "G", ccvs: "H" }[name]!,
    caption: "gain",
    parameters: [{ ...gain, name: "gain", kind: "complex", help: "It may use frequency (Hz)." }],
    ports: twoPairs(
      ["in_p", "control +"],
      ["in_n", "control −"],
      ["out_p", "output +"],
      ["out_n", "output −"],
    ),
    symbol: {
      width: 80,
      height: 80,
      shapes: [
        line("M40-30H14v60h26"),
        body("M14-18l15 18l-15 18l-15-18z"),
        ...CONTROL[control],
        ...SOURCE[source],
      ],
    },
    stamp(settings, stamp) {
      if (control === "current") stamp.impedance("_control", ...INPUT, 0);
      if (source === "voltage") stamp.impedance("_output", ...OUTPUT, 0);
      const row = source === "voltage" ? ([GROUND, "_output"] as const) : OUTPUT;
      stamp.add(row, control === "voltage" ? INPUT : "_control", settings.complex("gain"));
    },
  };
}

/** With the signs of SPICE's E, G, H and F. */
export const CONTROLLED_SOURCES = [
  controlled("voltage", "voltage", { unit: "", default: 1 }),
  controlled("voltage", "current", { unit: "S", default: 0.02 }),
  controlled("current", "voltage", { unit: "Ω", default: 50 }),
  controlled("current", "current", { unit: "", default: 1 }),
];
