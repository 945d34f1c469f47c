// With mirrors, a pulse is even or odd in each. A wave into one port of a pair is the sum of two such pulses,
// and S follows from theirs by the same change of basis.
import { waveName } from "../../design/names.ts";
import { AXES } from "../wave/settings.ts";
import type { Parity } from "./lines.ts";
import type { Model } from "./model.ts";
import { type PortMode, paritiesOver } from "./port-modes.ts";

export interface Pulse {
  /** Its place in the list of port modes. */
  mode: number;
  parity: Parity;
  name: string;
}

/** A wave of the whole device, as an image of one on the grid. */
export interface WaveImage {
  mode: number;
  /** Its share of the grid's mode of a parity, as an amplitude. */
  shareIn(parity: Parity): number;
}

export const hasParity = ({ parity: own }: PortMode, parity: Parity): boolean =>
  own.every((sign, axis) => sign === 0 || sign === parity[axis]);

/** In the order of the request's waves. */
export function imagesOf({ request, sites }: Model, modes: readonly PortMode[]): WaveImage[] {
  const images: WaveImage[] = [];
  modes.forEach((mode, index) => {
    const { ports, plane } = sites[mode.site];
    for (const { port, flips } of ports) {
      // A mirror turns Hz over and leaves Ez, and one across the port also swaps its outer lobes.
      const signAlong = (axis: number): number =>
        (mode.isTE ? -1 : 1) * (axis === plane.axis ? 1 : mode.farSign);
      images[request.waves.names.indexOf(waveName(port.name, mode.mode))] = {
        mode: index,
        shareIn: (parity) =>
          flips.reduce(
            (share, axis) => share * parity[axis] * signAlong(axis),
            Number(hasParity(mode, parity)),
          ) / Math.sqrt(ports.length),
      };
    }
  });
  return images;
}

/** Each is named after the first input that needs it. */
export function pulsesOf(model: Model, modes: readonly PortMode[]): Pulse[] {
  const { plan, waves } = model.request;
  const images = imagesOf(model, modes);
  return plan.inputs.flatMap((input) => {
    const { mode } = images[input];
    if (plan.inputs.find((other) => images[other].mode === mode) !== input) return [];
    const paired = model.sites[modes[mode].site].ports.at(-1)!.flips;
    return paritiesOver(paired, modes[mode].parity).map((parity) => {
      // The words are those of the vertical component, which is H for a TE mode.
      const isEven = (axis: number): boolean => parity[axis] < 0 === modes[mode].isTE;
      const words = paired.map((axis) => `${isEven(axis) ? "even" : "odd"} in ${AXES[axis]}`);
      return { mode, parity, name: [waves.names[input], ...words].join(", ") };
    });
  });
}

/** Known without the modes. */
export function countPulses({ request: { plan, waves }, sites }: Model): number {
  const isInput = (name: string, mode: number): boolean =>
    plan.inputs.includes(waves.names.indexOf(waveName(name, mode)));
  return sites.reduce((sum, { ports }) => {
    const modes = Array.from({ length: ports[0].port.modes }, (_, mode) => mode);
    return (
      sum + ports.length * modes.filter((mode) => ports.some(({ port }) => isInput(port.name, mode))).length
    );
  }, 0);
}
