import { GAP_ESTIMATE, couplerOfGap, quarterTurn, radiusOf, toNanometre } from "./estimates.ts";
import type { Given } from "./given.ts";
import { type Entry, type Kit, type Model, OWN_PREFIX, settingsOf, sketch } from "./model.ts";
import { IN_LINE, sides } from "./ports.ts";
import { tidy } from "../../numerics/real.ts";

/** A bus that meets half a ring. The ring's ports are P0 and P2, or P1 and P3 if it is `below`. */
export function halfRing(coupler: Record<string, number>, ring: number, bus: number, below: boolean): Model {
  const half = (length: number): [string, { length: number }] => ["straight", { length: tidy(length / 2) }];
  const [upper, lower] = below ? ["bus", "arc"] : ["arc", "bus"];
  const circuit = sketch(
    "half_ring",
    {
      coupler: [`${OWN_PREFIX}directional_coupler`, coupler],
      arc1: half(ring),
      arc2: half(ring),
      bus1: half(bus),
      bus2: half(bus),
    },
    `${upper}1,o2=coupler,P0 ${lower}1,o2=coupler,P1 coupler,P2=${upper}2,o1 coupler,P3=${lower}2,o1`,
    `${upper}1,o1 ${lower}1,o1 ${upper}2,o2 ${lower}2,o2`,
  );
  return { circuit, order: sides(2, 2), assumes: GAP_ESTIMATE };
}

function couplerRing(given: Given): Model {
  const [straight, radius] = [given.length("length_x") ?? 4, radiusOf(given)];
  const coupler = couplerOfGap(given.length("gap") ?? 0.2, straight, radius);
  return halfRing(
    coupler,
    straight + 2 * quarterTurn(given),
    straight + 2 * (radius + (given.length("length_extension") ?? 3)),
    false,
  );
}

function ring(given: Given, kit: Kit, name: string): Model {
  const double = name.startsWith("ring_double");
  const [across, up] = [
    given.length("length_x") ?? (double ? 0.01 : 4),
    given.length("length_y") ?? (double ? 0.01 : 0.6),
  ];
  const gap = given.length("gap") ?? 0.2;
  const kappa = (key: string): number => {
    const coupler = couplerOfGap(given.length(key) ?? gap, across, radiusOf(given));
    return Number(
      Math.abs(Math.sin((Math.PI / 2) * (coupler.interaction_length / coupler.coupling_length))).toPrecision(
        4,
      ),
    );
  };
  const length = toNanometre(2 * (across + up) + 4 * quarterTurn(given));
  const settings = settingsOf({
    length,
    kappa1: kappa("gap_bot"),
    kappa2: double ? kappa("gap_top") : undefined,
    ...kit.guide(),
  });
  const order = double
    ? { ...sides(2, 2), clockwise: ["P0", "P1", "P2", "P3"], inputs: ["P0", "P2"], outputs: ["P1", "P3"] }
    : IN_LINE;
  return { component: "ring", settings, order, assumes: GAP_ESTIMATE };
}

type Arm = [name: string, component: string, settings?: Record<string, unknown>];

/** Two arms between a splitter and a combiner, which are named `ends` and have `ways` outer ports each. */
function interferometer(
  name: string,
  ends: [string, string],
  ways: [number, number],
  [top, bottom]: [Arm, Arm],
): Model {
  const [first, last] = ends;
  const kind = (count: number): [string] => [count === 1 ? "mmi1x2_ideal" : "coupler_ideal"];
  const [inner, outer] = ways[1] === 1 ? ["out", "in"] : ["in", "out"];
  const outside = (part: string, side: string, count: number): string =>
    Array.from({ length: count }, (_, i) => `${part},${side}${i}`).join(" ");
  const circuit = sketch(
    name,
    {
      [first]: kind(ways[0]),
      [top[0]]: [top[1], top[2]],
      [bottom[0]]: [bottom[1], bottom[2]],
      [last]: kind(ways[1]),
    },
    [top, bottom].map(([arm], i) => `${first},out${i}=${arm},in0 ${arm},out0=${last},${inner}${i}`).join(" "),
    `${outside(first, "in", ways[0])} ${outside(last, outer, ways[1])}`,
  );
  return { circuit, order: sides(...ways) };
}

/** gdsfactory's MZI has four bends in each arm, and adds `delta_length` to the lower one. */
function mzi(given: Given, _: Kit, name: string): Model {
  const waysOf = (part: string): number => (/2x2|coupler|dc/.test(part) ? 2 : 1);
  const [, first = "", last = first] = /^mzi_?([12]x2)(?:_([12]x2))?/.exec(name) ?? [];
  const splitter = given.componentName("splitter") ?? first;
  const combiner = given.componentName("combiner") ?? (last || splitter);
  const arm =
    4 * quarterTurn(given) +
    2 * (given.length("length_y") ?? 2) +
    (given.length("length_x") ?? (name.includes("phase") ? 200 : 0.1));
  const longer = given.number("delta_length") ?? 10;
  const guide = (part: string, extra: number): Arm => [
    part,
    "straight",
    { length: toNanometre(arm + Math.max(extra, 0)) },
  ];
  const model = interferometer(
    "mzi",
    ["splitter", "combiner"],
    [waysOf(splitter), waysOf(combiner)],
    [guide("top", -longer), guide("bottom", longer)],
  );
  return { ...model, assumes: "it is two guides between ideal splitters, with no heater power." };
}

const HEATER = "straight_heat_metal";

const meshCell = (): Model => ({
  order: sides(2, 2),
  circuit: sketch(
    "mzi_ps",
    {
      coupler1: ["coupler_ideal"],
      ps1: [HEATER],
      waveguide: ["straight"],
      coupler2: ["coupler_ideal"],
      ps2: [HEATER],
    },
    "coupler1,out0=ps1,in0 coupler1,out1=waveguide,in0 ps1,out0=coupler2,in0 waveguide,out0=coupler2,in1 coupler2,out0=ps2,in0",
    "coupler1,in0 coupler1,in1 ps2,out0 coupler2,out1",
  ),
});

const GUIDES: [Arm, Arm] = [
  ["top", "straight"],
  ["btm", "straight"],
];

/** PICBench's cells keep its names for their parts, by which a netlist sets what is inside them. */
const PICBENCH_CELLS: Record<string, () => Model> = {
  mzi_ps: meshCell,
  mzi: () => interferometer("mzi", ["lft", "rgt"], [1, 1], GUIDES),
  mzi_2x2: () => interferometer("mzi_2x2", ["lft", "rgt"], [2, 2], GUIDES),
  osu: () =>
    interferometer(
      "OSU",
      ["coupler1", "coupler2"],
      [2, 2],
      [
        ["phase_shifter1", HEATER, { phase_shift: 270 }],
        ["phase_shifter2", HEATER],
      ],
    ),
  mzm: () =>
    interferometer(
      "mzm",
      ["splitter", "combiner"],
      [1, 1],
      [
        ["phase_shifter1", HEATER],
        ["phase_shifter2", "straight"],
      ],
    ),
  mzm_dual: () =>
    interferometer(
      "mzm_dual",
      ["splitter", "combiner"],
      [1, 1],
      [
        ["phase_shifter1", HEATER],
        ["phase_shifter2", HEATER, { phase_shift: 0 }],
      ],
    ),
};

export const COMPOSITE_MODELS: readonly Entry[] = [
  {
    names: new RegExp(`^(${Object.keys(PICBENCH_CELLS).join("|")})$`),
    only: "picbench",
    model: (_given, _kit, name) => ({
      ...PICBENCH_CELLS[name](),
      assumes: `it is built as PICBench builds its ${name}.`,
    }),
  },
  { names: /^coupler_ring$/, model: couplerRing },
  { names: /^ring_(single|double)(_heater)?$/, model: ring },
  { names: /^mzi(_?[12]x2(_[12]x2)?|_phase_shifter\w*)?$/, model: mzi },
];
