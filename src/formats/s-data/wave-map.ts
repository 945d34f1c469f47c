import { leftPorts, wavesOf } from "../../components/s-data-table.ts";
import type { PhaseConvention } from "../../design/data-terms.ts";
import type { DataPort, StoredSData } from "../../design/data-schema.ts";
import { LIMITS } from "../../design/limits.ts";
import { splitWave, waveName } from "../../design/names.ts";
import { fail, quote } from "../../design/problem.ts";
import { safePortName } from "./reading.ts";

/** Where one wave of the data goes on the part. With no mode it is left out, and so absorbs. */
export interface WaveTarget {
  wave: string;
  port: string;
  mode: number | undefined;
}

/** How the user wants data read. It changes no value, so it works on the stored form. */
export interface WaveMap {
  /** Ports stand in the order in which they first appear here. */
  targets: WaveTarget[];
  /** Ports that are not named here stand on the right. */
  left: string[];
  convention: PhaseConvention;
  /** Swaps the input and the output of every element. */
  transposed: boolean;
}

/** The map that leaves the data as it is. */
export const plainMap = ({ ports, convention }: StoredSData): WaveMap => ({
  targets: wavesOf(ports).map((wave) => ({ wave, ...splitWave(wave) })),
  left: leftPorts(ports),
  convention,
  transposed: false,
});

/** Keeps one of the data's modes, as mode 0, or with none given all of them as they were. */
export const keepingMode = (map: WaveMap, kept: number | undefined): WaveMap => ({
  ...map,
  targets: map.targets.map((target) => {
    const { mode } = splitWave(target.wave);
    return { ...target, mode: kept === undefined ? mode : mode === kept ? 0 : undefined };
  }),
});

/** The mode with this label, or else the usual one for it. */
export function modeOfPolarisation(labels: readonly string[], polarisation: string): number {
  const labelled = labels.findIndex((label) => label.toUpperCase().startsWith(polarisation));
  return labelled >= 0 ? labelled : Number(polarisation === "TM");
}

function checkPortName(name: string): void {
  if (name === "") fail("wave-map", "A port's name cannot be empty.");
  if (name !== safePortName(name))
    fail(
      "wave-map",
      `${quote(name)} cannot be a port's name, which has at most ${LIMITS.nameLength - 10} characters, does not start with _, and holds no comma, @ or ->.`,
    );
}

/** Throws a `DesignError` if the map cannot hold. */
export function applyWaveMap(stored: StoredSData, map: WaveMap): StoredSData {
  const [ports, sources] = [new Map<string, DataPort>(), new Map<string, string>()];
  const labels: string[] = [];
  for (const { wave, port: name, mode } of map.targets) {
    if (mode === undefined) continue;
    checkPortName(name);
    const target = waveName(name, mode);
    if (sources.has(target))
      fail(
        "wave-map",
        `${quote(sources.get(target)!)} and ${quote(wave)} are both mode ${mode} of ${quote(name)}. Give one another port or mode.`,
      );
    sources.set(target, wave);
    const modes = Math.max(ports.get(name)?.modes ?? 0, mode + 1);
    ports.set(name, { name, modes, side: map.left.includes(name) ? "left" : "right" });
    labels[mode] ??= stored.mode_labels?.[splitWave(wave).mode] ?? "";
  }
  if (ports.size === 0) fail("wave-map", "Keep at least one port.");
  const renamed = new Map(Array.from(sources, ([target, wave]) => [wave, target]));
  const elements = stored.elements.flatMap((element) => {
    const [from, to] = [renamed.get(element.from), renamed.get(element.to)];
    if (from === undefined || to === undefined) return [];
    return [map.transposed ? { ...element, from: to, to: from } : { ...element, from, to }];
  });
  const { mode_labels: _, ...rest } = stored;
  return {
    ...rest,
    ports: [...ports.values()],
    ...(labels.some(Boolean) && { mode_labels: Array.from(labels, (label) => label ?? "") }),
    convention: map.convention,
    elements,
  };
}

/** For each of the data's ports, the port that takes its wire. One that is left out, or merged into another, has none. */
export function portsAfter({ targets }: WaveMap): Map<string, string> {
  const after = new Map<string, string>();
  const kept = targets.filter(({ mode }) => mode !== undefined).sort((a, b) => a.mode! - b.mode!);
  for (const { wave, port } of kept) {
    const before = splitWave(wave).port;
    if (!after.has(before) && ![...after.values()].includes(port)) after.set(before, port);
  }
  return after;
}
