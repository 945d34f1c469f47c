import { readFileSync } from "node:fs";
import { C0 } from "../../design/constants.ts";
import type { Design } from "../../design/schema.ts";
import { parseDesign } from "../run.ts";

export const F0 = C0 / 1.55;
export const GUIDE = { n_eff: 2.44, n_group: 4.18, reference_frequency: F0 };

export const ringFilter = (): Design =>
  parseDesign(readFileSync(new URL("../../../examples/ring-filter.etalon.json", import.meta.url), "utf8"));

interface RingParameters {
  length: number;
  kappa: number;
  propagation_loss: number;
  n_eff?: number;
  n_group?: number;
}

/** The Airy function's figures for the resonance nearest 1.55 µm of a ring with one bus or two alike. */
export function airy(ring: RingParameters, buses = 2): Record<string, number> {
  const { length, kappa, propagation_loss, n_eff, n_group } = { ...GUIDE, ...ring };
  const [a, t] = [10 ** ((-propagation_loss * length) / 20), Math.sqrt(1 - kappa ** 2)];
  const [r, spacing, turns] = [a * t ** buses, C0 / (n_group * length), (n_eff * length) / 1.55];
  const [frequency] = [Math.floor(turns), Math.ceil(turns)]
    .map((order) => F0 + (order - turns) * spacing)
    .sort((x, y) => Math.abs(C0 / x - 1.55) - Math.abs(C0 / y - 1.55));
  const inner = a * t ** (buses - 1);
  return {
    resonance: (1e3 * C0) / frequency,
    fsr: (1e3 * C0 * spacing) / frequency ** 2,
    spacing,
    qPeak: (Math.PI * frequency) / spacing / (2 * Math.asin((1 - r) / (2 * Math.sqrt(r)))),
    qDip: (Math.PI * frequency) / spacing / (2 * Math.atan((1 - r) / (1 + r))),
    dropLoss: -10 * Math.log10((kappa ** 4 * a) / (1 - r) ** 2),
    dropExtinction: 20 * Math.log10((1 + r) / (1 - r)),
    throughExtinction: 20 * Math.log10(((t + inner) / (1 + r)) * ((1 - r) / Math.abs(t - inner))),
  };
}

type Parts = Pick<Design, "instances" | "connections" | "ports">;

export function ring({ kappa, ...rest }: RingParameters, buses = 2): Parts {
  const settings = { ...GUIDE, ...rest, kappa1: kappa, kappa2: buses === 2 ? kappa : null };
  return {
    instances: { ring: { component: "ring", settings } },
    connections: {},
    ports: { in: "ring,P0", out: "ring,P1", ...(buses === 2 && { drop: "ring,P2" }) },
  };
}

export function mzi(delay: number, coupling = 0.5): Parts {
  const coupler = { component: "coupler", settings: { coupling } };
  return {
    instances: {
      a: coupler,
      b: coupler,
      arm: { component: "waveguide", settings: { ...GUIDE, length: delay } },
    },
    connections: { "a,P2": "arm,P0", "arm,P1": "b,P0", "a,P3": "b,P1" },
    ports: { in: "a,P0", bar: "b,P2", out: "b,P3" },
  };
}

/** Lossless rings of 62 µm in series, with these power couplings from the input bus to the drop bus. */
export function coupledRings(couplings: number[]): Parts {
  const half = { component: "waveguide", settings: { ...GUIDE, n_eff: 2.5, length: 31 } };
  const { instances, connections }: Omit<Parts, "ports"> = { instances: {}, connections: {} };
  couplings.forEach((coupling, i) => {
    instances[`c${i}`] = { component: "coupler", settings: { coupling } };
    if (i === 0) return;
    instances[`a${i}`] = instances[`b${i}`] = half;
    connections[`c${i - 1},P3`] = `a${i},P0`;
    connections[`a${i},P1`] = `c${i},P0`;
    connections[`c${i},P2`] = `b${i},P0`;
    connections[`b${i},P1`] = `c${i - 1},P1`;
  });
  return {
    instances,
    connections,
    ports: { in: "c0,P0", out: "c0,P2", drop: `c${couplings.length - 1},P3` },
  };
}

/** A grating centred on 1550 nm. */
export function bragg(kappa: number, periods: number): Parts {
  const settings = { ...GUIDE, period: 1.55 / 2 / GUIDE.n_eff, periods, kappa };
  return {
    instances: { g: { component: "bragg_grating", settings } },
    connections: {},
    ports: { in: "g,P0", out: "g,P1" },
  };
}

/** Puts a two-port part in front of the port "in". */
export const behind = (parts: Parts, part: Design["instances"][string]): Parts => ({
  instances: { ...parts.instances, front: part },
  connections: { ...parts.connections, "front,P1": parts.ports.in },
  ports: { ...parts.ports, in: "front,P0" },
});

/** Each metric is from "in" to "out" unless it says otherwise. */
export function designOf(parts: Parts, metrics: Record<string, object>, window: object = {}): Design {
  const spectrum = {
    type: "spectrum",
    wavelength: { start: 1.5, stop: 1.6, points: 101, ...window },
    metrics: Object.fromEntries(
      Object.entries(metrics).map(([name, metric]) => [
        name,
        { measure: name, from: "in", to: "out", ...metric },
      ]),
    ),
  };
  return parseDesign({ version: 1, ...parts, analyses: { spectrum } });
}

export const SLAB = {
  version: 1,
  parameters: { thickness: 0.22 },
  materials: { core: { type: "constant", index: 3.5 }, cladding: { type: "constant", index: 1.45 } },
  cross_sections: {
    slab: {
      background: "cladding",
      shapes: [{ name: "film", type: "layer", material: "core", from: 0, to: "thickness" }],
    },
  },
  analyses: { modes: { type: "modes", cross_section: "slab", wavelength: 1.55, count: 1 } },
};

/** The thickness at which the slab's first TE mode has this index: tan(κh/2) = γ/κ. */
export function slabThickness(index: number): number {
  const [kappa, gamma] = [Math.sqrt(3.5 ** 2 - index ** 2), Math.sqrt(index ** 2 - 1.45 ** 2)];
  return (1.55 * Math.atan(gamma / kappa)) / (Math.PI * kappa);
}
