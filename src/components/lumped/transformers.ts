import { circle, line, solid } from "../drawing.ts";
import type { Parameter } from "../types.ts";
import { ELECTRICAL, twoPairs } from "./drawing.ts";
import { type ElectricalComponent, GROUND } from "./types.ts";

const PORTS = twoPairs(
  ["p1", "primary, dot"],
  ["p2", "primary"],
  ["s1", "secondary, dot"],
  ["s2", "secondary"],
);
const [PRIMARY, SECONDARY] = [
  ["p1", "p2"],
  ["s1", "s2"],
] as const;

const WINDINGS = [
  line(`M-40-30h26v10${"a7 5 0 0 1 0 10".repeat(4)}v10h-26M40-30h-26v10${"a7 5 0 0 0 0 10".repeat(4)}v10h26`),
  solid(circle(-21, -21, 2) + circle(21, -21, 2)),
];

export const idealTransformer: ElectricalComponent = {
  ...ELECTRICAL,
  name: "ideal_transformer",
  title: "Ideal transformer",
  summary: "Scales voltage and current by a turns ratio, down to DC.",
  keywords: "balun turns match",
  equation: "Vp = n·Vs\nIs = −n·Ip",
  prefix: "T",
  caption: "turns_ratio",
  parameters: [
    {
      name: "turns_ratio",
      unit: "",
      default: 1,
      above: 0,
      help: "Primary turns for each secondary turn, n.",
    },
  ],
  ports: PORTS,
  symbol: { width: 80, height: 80, shapes: [...WINDINGS, line("M-2-20v40M2-20v40")] },
  stamp(settings, stamp) {
    const ratio = settings.real("turns_ratio");
    stamp.add(PRIMARY, "_current", 1);
    stamp.add(SECONDARY, "_current", -ratio);
    stamp.add("_current", PRIMARY, 1);
    stamp.add("_current", SECONDARY, -ratio);
  },
};

const winding = (name: string, which: string): Parameter => ({
  name,
  unit: "H",
  default: 1e-9,
  min: 0,
  help: `Of the ${which} winding alone.`,
});

export const mutualInductance: ElectricalComponent = {
  ...ELECTRICAL,
  name: "mutual_inductance",
  title: "Coupled inductors",
  summary: "Two inductors with a mutual inductance.",
  keywords: "mutual inductance transformer t-coil K",
  equation: "Vp = jω(L₁·Ip + M·Is)\nVs = jω(M·Ip + L₂·Is)\nM = k·√(L₁L₂)",
  prefix: "K",
  caption: "coupling",
  parameters: [
    winding("inductance1", "primary"),
    winding("inductance2", "secondary"),
    { name: "coupling", unit: "", default: 0.9, min: -1, max: 1, help: "Coupling coefficient, k." },
  ],
  ports: PORTS,
  symbol: { width: 80, height: 80, shapes: WINDINGS },
  stamp(settings, stamp) {
    const [first, second] = [settings.real("inductance1"), settings.real("inductance2")];
    const mutual = settings.real("coupling") * Math.sqrt(first * second);
    stamp.impedance("_primary", ...PRIMARY, 0, first);
    stamp.impedance("_secondary", ...SECONDARY, 0, second);
    stamp.add("_primary", [GROUND, "_secondary"], 0, mutual);
    stamp.add("_secondary", [GROUND, "_primary"], 0, mutual);
  },
};
