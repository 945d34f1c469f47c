// Circuits for tests.
import fc from "fast-check";
import { libraryComponentOf } from "../components/lookup.ts";
import { C0 } from "../design/constants.ts";
import { DesignError } from "../design/problem.ts";
import { emptyDesign } from "../design/empty.ts";
import type { Circuit, Design, Instance, RawSettings } from "../design/schema.ts";
import { type Network, type NetworkOptions, buildNetwork } from "./network.ts";

export const BAND = { low: C0 / 1.6, high: C0 / 1.5 };

export const part = (component: string, settings?: RawSettings): Instance => ({ component, settings });

export const designOf = (fields: Partial<Design>): Design => ({ ...emptyDesign(), ...fields });

export const circuitOf = (fields: Partial<Circuit>): Circuit => ({
  parameters: {},
  instances: {},
  connections: {},
  ports: {},
  ...fields,
});

export function networkOf(fields: Partial<Design>, options?: NetworkOptions): Network {
  const { network, problems } = buildNetwork(designOf(fields), BAND, options);
  if (!network) throw new DesignError(problems);
  return network;
}

export interface Traits {
  /** No part absorbs, and no port is left open. */
  lossless?: boolean;
  reciprocal?: boolean;
}

/** Draws a number between two bounds. */
type Draw = (low: number, high: number) => number;

const whole = (draw: Draw, below: number): number => Math.floor(draw(0, below));

function randomPart(
  draw: Draw,
  modes: number,
  { lossless, reciprocal }: Traits,
  reflects: boolean,
): Instance {
  const each = (low: number, high: number): number[] => Array.from({ length: modes }, () => draw(low, high));
  const guide = { n_eff: each(1.5, 2.5), n_group: 4.2, propagation_loss: lossless ? 0 : draw(0, 0.02) };
  const choices = [
    part("waveguide", { ...guide, length: draw(0, 80), dispersion: draw(0, 1e-18) }),
    part("waveguide", { ...guide, length: 25 }),
    part("coupler", { coupling: each(0.1, 0.9) }),
    part("coupler", { coupling: "0.5 + 3*(wavelength - 1.55)", modes }),
    part("directional_coupler", { interaction_length: each(4, 16), n_eff: 2.4 }),
    part("ring", { ...guide, kappa1: draw(0.2, 0.9), kappa2: draw(0, 1) < 0.5 ? 0.4 : null }),
  ];
  if (reflects) choices.push(part("mirror", { reflectivity: each(0.05, 0.8) }));
  if (modes === 2) choices.push(part("polarization_rotator", { angle: draw(0, 180) }));
  if (!lossless) choices.push(part("y_splitter"), part("attenuator", { attenuation: draw(-2, 3), modes }));
  if (!reciprocal) choices.push(part("circulator", { modes }));
  if (!reciprocal && !lossless) choices.push(part("isolator", { modes }));
  return choices[whole(draw, choices.length)];
}

function portsOf(instances: Circuit["instances"], cell?: Circuit): string[] {
  return Object.entries(instances).flatMap(([name, instance]) => {
    const ports = libraryComponentOf(emptyDesign(), instance)?.ports.flatMap(({ kind, name }) =>
      kind === "optical" ? name : [],
    );
    return (ports ?? Object.keys(cell?.ports ?? {})).map((port) => `${name},${port}`);
  });
}

/** Any port may meet any other, its own part's too. */
function wireAtRandom(draw: Draw, instances: Circuit["instances"], traits: Traits, cell?: Circuit): Circuit {
  const free = portsOf(instances, cell);
  const take = (): string => free.splice(whole(draw, free.length), 1)[0];
  const circuit = circuitOf({ instances });
  const left = Math.min(free.length, 1 + whole(draw, 5));
  while (free.length > left + 1) circuit.connections[take()] = take();
  for (let k = 0; free.length > 0; k++) {
    const port = take();
    if (traits.lossless || k === 0 || draw(0, 1) < 0.8) circuit.ports[`p${k}`] = port;
  }
  return circuit;
}

function randomDesign(draw: Draw, traits: Traits): Design {
  const [modes, reflects] = [1 + whole(draw, 2), draw(0, 1) < 0.6];
  const kind = { ...traits, reciprocal: traits.reciprocal ?? draw(0, 1) < 0.6 };
  const parts = (most: number): Circuit["instances"] =>
    Object.fromEntries(
      Array.from({ length: 1 + whole(draw, most) }, (_, k) => [
        `u${k}`,
        randomPart(draw, modes, kind, reflects),
      ]),
    );
  const cell = wireAtRandom(draw, parts(3), traits);
  const instances = parts(8);
  for (let k = whole(draw, 3); k > 0; k--) instances[`cell${k}`] = part("cell");
  const design = designOf({ ...wireAtRandom(draw, instances, traits, cell), subcircuits: { cell } });
  // No probes, a few, or so many that the solver substitutes back.
  const share = traits.lossless ? 0 : [0, 0, 0.1, 1][whole(draw, 4)];
  const probed = portsOf(instances, cell).filter(() => draw(0, 1) < share);
  return { ...design, probes: Object.fromEntries(probed.map((port, k) => [`probe${k}`, port])) };
}

/** Small designs with several modes, loops, reflections, subcircuits and probes. */
export const randomDesigns = (traits: Traits = {}): fc.Arbitrary<Design> =>
  fc
    .noShrink(fc.noBias(fc.infiniteStream(fc.nat(2 ** 30 - 1))))
    .map((stream) =>
      randomDesign((low, high) => low + ((high - low) * Number(stream.next().value)) / 2 ** 30, traits),
    );
