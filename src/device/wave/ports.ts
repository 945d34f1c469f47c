import type { DataPort } from "../../design/data-schema.ts";
import { elementName, own, splitElement, splitWave, waveName } from "../../design/names.ts";
import { quote } from "../../design/problem.ts";
import type { Scalar } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import type { Figures } from "../../layout/figures.ts";
import type { Cell, Port } from "../../layout/model.ts";
import { type DeviceSettings, type Facing, WAVE_LIMITS } from "./settings.ts";

interface PortBase {
  name: string;
  /** Where its phase is measured, in µm. */
  x: number;
  y: number;
  z: number;
  modes: number;
}

export interface ModePort extends PortBase {
  kind: "mode";
  /** Out of the device. It is absent when the guide does not lie along an axis. */
  facing?: Facing;
  /** Of the window in which its modes are solved, if the user gave one. */
  width?: number;
  /** The cell's port, unless the analysis defines it. */
  drawn?: Port;
}

export interface BeamPort extends PortBase {
  kind: "beam";
  facing: Facing;
  /** In degrees. */
  tilt: number;
  waistRadius: number;
}

export type WavePort = ModePort | BeamPort;

const QUARTERS: readonly Facing[] = ["+x", "+y", "-x", "-y"];
const STEEPEST_BEAM = 75;

export function facingOf({ angle }: Port): Facing | undefined {
  const quarter = Math.round(angle / 90);
  return Math.abs(angle - 90 * quarter) < 1e-6 ? QUARTERS[quarter % 4] : undefined;
}

/** The cell's optical ports, and then those that the analysis adds. `keeps` picks among the cell's. */
export function readPorts(
  cell: Cell,
  { ports: given = {}, modes: usual = 1 }: DeviceSettings,
  figures: Figures,
  keeps: (port: Port) => boolean,
): WavePort[] {
  const optical = cell.ports.filter((port) => port.kind === "optical" && keeps(port));
  const ports = new Map<string, WavePort>();
  const modes = figures.count(usual, "modes", 1, WAVE_LIMITS.modes);
  for (const drawn of optical) {
    const { name, x, y } = drawn;
    ports.set(name, { kind: "mode", name, x, y, z: 0, modes, facing: facingOf(drawn), drawn });
  }
  for (const [name, port] of Object.entries(given)) {
    const reader = figures.of(`port ${quote(name)}`);
    const count = (scalar: Scalar, least: number): number =>
      reader.count(scalar, "modes", least, WAVE_LIMITS.modes);
    if (port.type !== "mode" && port.type !== "beam") {
      const hint = suggest(name, [...ports.keys()]);
      const known =
        ports.get(name) ?? reader.fail(`the cell has no such optical port in this solve.${hint}`, "ports");
      known.modes = count(port.modes, 0);
      continue;
    }
    const [x, y, z] = (["x", "y", "z"] as const).map((axis) => reader.length(port[axis] ?? 0, axis));
    if (port.type === "mode") {
      const width = port.width === undefined ? undefined : reader.size(port.width, "width");
      const { facing } = port;
      ports.set(name, { kind: "mode", name, x, y, z, facing, width, modes: count(port.modes ?? 1, 1) });
    } else {
      const tilt = reader.angle(port.angle ?? 0, "angle", STEEPEST_BEAM);
      const waistRadius = reader.size(port.waist_radius, "waist_radius");
      ports.set(name, {
        kind: "beam",
        name,
        x,
        y,
        z,
        modes: 1,
        facing: port.facing ?? "+z",
        tilt,
        waistRadius,
      });
    }
  }
  const all = [...ports.values()];
  const odd = all.find(({ name }) => name !== name.trim() || /^_|[@,]|->/.test(name));
  if (odd) {
    figures.fail(
      `port ${quote(odd.name)} needs another name: it cannot start with _, start or end with a space, or hold a comma, @ or ->.`,
      "ports",
    );
  }
  const total = all.reduce((sum, port) => sum + port.modes, 0);
  if (total === 0) {
    figures.fail(
      `cell ${quote(cell.name)} has no optical port in this solve. Add a port to the cell, or a beam or a port to the analysis.`,
      "ports",
    );
  }
  if (total > WAVE_LIMITS.waves) {
    figures.fail(`its ports have ${total} modes in all, and the limit is ${WAVE_LIMITS.waves}.`, "ports");
  }
  return all;
}

/** Numbers the waves port by port, and within a port mode by mode. Element (from, to) is `from * count + to`. */
export class Waves {
  /** "P0@0" and so on. */
  readonly names: string[];
  readonly count: number;

  constructor(
    readonly ports: readonly WavePort[],
    private readonly figures: Figures,
  ) {
    this.names = ports.flatMap(({ name, modes }) =>
      Array.from({ length: modes }, (_, m) => waveName(name, m)),
    );
    this.count = this.names.length;
  }

  /** "P0" means its mode 0. */
  find(wave: string, setting: string): number {
    const { port, mode } = splitWave(wave);
    const index = this.names.indexOf(waveName(port, mode));
    if (index >= 0) return index;
    const known = `The waves are ${this.names.join(", ")}.`;
    return this.figures.fail(`${setting} names ${quote(wave)}, which is not solved. ${known}`, setting);
  }

  /** "P0" means all its modes. */
  findAll(wave: string, setting: string): number[] {
    const first = this.find(wave, setting);
    const modes = own(Object.fromEntries(this.ports.map((port) => [port.name, port.modes])), wave) ?? 1;
    return Array.from({ length: modes }, (_, mode) => first + mode);
  }

  findElement(element: string, setting: string): number {
    const { from, to } =
      splitElement(element) ??
      this.figures.fail(`${setting} needs an element such as "P0->P1", not ${quote(element)}.`, setting);
    return this.find(from, setting) * this.count + this.find(to, setting);
  }

  nameOf(element: number): string {
    return elementName(this.names[Math.floor(element / this.count)], this.names[element % this.count]);
  }
}

/** The ports of the part that stands for a solved device in a circuit. */
export const dataPortsOf = (ports: readonly WavePort[]): DataPort[] =>
  ports
    .filter(({ modes }) => modes > 0)
    .map(({ name, modes, facing }) => ({ name, modes, side: facing?.startsWith("-") ? "left" : "right" }));
