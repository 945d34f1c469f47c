import { ANY_LENGTH, GUIDE_PARAMETERS, type ParametricCell, bendShape, count, length } from "./kit.ts";

const RADIUS = length("radius", undefined, "Of the centre line; by default the port spec's");

export const straight: ParametricCell = {
  name: "straight",
  help: "A straight guide from P0 to P1",
  parameters: [length("length", 10, "From port to port", 0), ...GUIDE_PARAMETERS],
  draw: (kit) => kit.guide(kit.path().straight(kit.number("length")), "P0", "P1"),
};

export const bend: ParametricCell = {
  name: "bend",
  help: "A circular or Euler bend from P0 to P1",
  parameters: [
    RADIUS,
    {
      name: "angle",
      kind: "number",
      unit: "°",
      default: 90,
      min: -360,
      max: 360,
      help: "Positive turns left",
    },
    {
      name: "euler_fraction",
      kind: "number",
      unit: "",
      default: 0,
      min: 0,
      max: 1,
      help: "The share of the turn that is in spirals. The ports stay where the arc has them",
    },
    ...GUIDE_PARAMETERS,
  ],
  draw(kit) {
    const [angle, fraction] = [kit.number("angle"), kit.number("euler_fraction")];
    if (fraction > 0 && Math.abs(angle) > 180)
      kit.figures.fail("an Euler bend turns by at most 180°.", "angle");
    kit.guide(kit.path().euler(kit.radius(), angle, fraction), "P0", "P1");
  },
};

export const taper: ParametricCell = {
  name: "taper",
  help: "A guide whose width changes linearly from P0 to P1",
  parameters: [
    length("length", 10, "From port to port"),
    length("end_width", 1, "At P1"),
    ...GUIDE_PARAMETERS,
  ],
  draw: (kit) =>
    kit.guide(kit.path().straight(kit.number("length"), { width: kit.number("end_width") }), "P0", "P1"),
};

export const sBend: ParametricCell = {
  name: "s_bend",
  help: "A sideways step from P0 to P1",
  parameters: [
    length("length", 10, "Along the guide"),
    length("shift", 2, "Positive is to the left", ANY_LENGTH),
    bendShape("cosine"),
    ...GUIDE_PARAMETERS,
  ],
  draw: (kit) =>
    kit.guide(kit.path().sBend(kit.number("length"), kit.number("shift"), kit.shape()), "P0", "P1"),
};

export const ring: ParametricCell = {
  name: "ring",
  help: "A ring or racetrack over a bus from P0 to P1. A second bus, above it, has P2 (drop) and P3 (add)",
  parameters: [
    RADIUS,
    length("gap", 0.2, "Between the edges of the ring and the bus"),
    length("coupling_length", 0, "Of each straight side of a racetrack", 0),
    length("bus_length", undefined, "By default 2 µm more than the ring is wide"),
    count("buses", 1, 2, "With two it is an add-drop filter"),
    length("gap2", undefined, "At the second bus; by default the same gap"),
    ...GUIDE_PARAMETERS,
  ],
  draw(kit) {
    const [radius, gap, side] = [kit.radius(), kit.number("gap"), kit.number("coupling_length")];
    const busLength = kit.number("bus_length", 2 * radius + side + 2);
    const bottom = gap + kit.width;
    kit.guide(kit.path().straight(busLength), "P0", "P1");
    for (const half of [0, 1]) {
      const start = {
        x: busLength / 2 + (half - 0.5) * side,
        y: bottom + 2 * half * radius,
        angle: 180 * half,
      };
      const path = kit.path(start);
      kit.guide((side > 0 ? path.straight(side) : path).arc(radius, 180));
    }
    if (kit.number("buses") === 2) {
      const y = bottom + 2 * radius + kit.width + kit.number("gap2", gap);
      kit.guide(kit.path({ y }).straight(busLength), "P2", "P3");
    } else if (kit.has("gap2")) kit.figures.fail("gap2 needs a second bus: set buses to 2.", "gap2");
  },
};

export const coupler: ParametricCell = {
  name: "coupler",
  help: "A directional coupler: P0 to P2 below, and P1 to P3 above",
  parameters: [
    length("gap", 0.2, "Between the edges of the guides"),
    length("length", 10, "Of the straight part", 0),
    length("bend_length", 10, "Of each S bend"),
    length("separation", 4, "Between the centres of the ports"),
    bendShape("cosine"),
    ...GUIDE_PARAMETERS,
  ],
  draw(kit) {
    const [separation, bendLength, shape] = [
      kit.number("separation"),
      kit.number("bend_length"),
      kit.shape(),
    ];
    const shift = (separation - kit.number("gap") - kit.width) / 2;
    if (shift < -1e-9) kit.figures.fail("separation must be at least the gap plus the width.", "separation");
    [-1, 1].forEach((side, i) => {
      const path = kit.path({ y: (side * separation) / 2 }).sBend(bendLength, -side * shift, shape);
      path.straight(kit.number("length")).sBend(bendLength, side * shift, shape);
      kit.guide(path, `P${i}`, `P${i + 2}`);
    });
  },
};
