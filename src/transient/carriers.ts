import { type ActivePart, ofKind } from "../circuit/active-parts.ts";
import type { FlatCircuit } from "../circuit/flatten.ts";
import { type Network, networkOf } from "../circuit/network.ts";
import type { Light } from "../components/active/types.ts";
import { C0 } from "../design/constants.ts";
import { formatNumber } from "../design/format-number.ts";
import { type Band, bandOf, centreOf, describeBand } from "../design/band.ts";
import { covers, makeGrid, rangeSchema } from "../design/grid.ts";
import { type Problem, fail, problemsOf, quote, throwIfErrors } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import type { Carrier } from "./optics.ts";
import { delayOf, findPaths } from "./paths.ts";

/** The band of the design's first spectrum. Parts are modelled as they are there, so that both domains agree. */
export function spectrumBand(design: Design): Band | undefined {
  const entry = Object.values(design.analyses).find(({ type }) => type === "spectrum");
  const [wavelength, frequency] = [entry?.wavelength, entry?.frequency].map(
    (range) => rangeSchema.safeParse(range).data,
  );
  try {
    return bandOf(makeGrid({ wavelength, frequency }, new Scope(design.parameters)).frequency);
  } catch (caught) {
    problemsOf(caught);
    return undefined;
  }
}

export function spectrumCentre(design: Design): number | undefined {
  const band = spectrumBand(design);
  return band && centreOf(band);
}

/** Light that comes in by an external port. */
export interface Entry {
  name: string;
  terminal: number;
  mode: number;
}

/** An optical port, seen from the wire. */
export interface Spot {
  terminal: number;
  entering: boolean;
}

/** The node of each mode at a port, or −1 for a mode that cannot enter. */
export function nodesAt({ firstNode, opposite }: Network, { terminal, entering }: Spot): number[] {
  const leaving = Array.from(
    { length: firstNode[terminal + 1] - firstNode[terminal] },
    (_, mode) => firstNode[terminal] + mode,
  );
  return entering ? leaving.map((node) => opposite[node]) : leaving;
}

export interface LitCarrier extends Carrier {
  detuning: number;
  lasers: { laser: ActivePart<Light>; node: number }[];
  entries: { name: string; node: number }[];
}

interface Lighting {
  active: ReadonlyMap<number, ActivePart>;
  entries: Entry[];
  /** Of the light at the entries, in Hz. */
  frequency: number;
  centre: number;
  spectrum?: Band;
  /** The modulators that follow a drive. */
  driven: Iterable<number>;
  /** Where light is looked at. */
  spots: Spot[];
}

/** Cross-sections are solved at least this far either side of a carrier, in Hz. */
const SIDEBANDS = 1e11;
const MOST_CARRIERS = 128;

function checkCovered({ limits }: Network, frequency: number): void {
  for (const { band, instance, setting, source } of limits) {
    if (covers(band, frequency)) continue;
    const message = `${quote(instance.join("/"))} has no model at ${formatNumber((1e3 * C0) / frequency, 7)} nm: ${source} covers ${describeBand(band)}.`;
    fail("out-of-band", message, { instance, setting });
  }
}

/** The optics are linear in the light, so each frequency gets a copy of them, however far it is from the others. */
export function findCarriers(circuit: FlatCircuit, lighting: Lighting, problems: Problem[]): LitCarrier[] {
  const { active, centre, spots } = lighting;
  const allLasers = ofKind(active, "light");
  const frequencies = new Set(allLasers.map(({ activity }) => activity.frequency));
  if (lighting.entries.length > 0) frequencies.add(lighting.frequency);
  if (frequencies.size > MOST_CARRIERS)
    fail("too-large", `The lasers have more than ${MOST_CARRIERS} frequencies, which is the limit.`);
  const biases = new Map([...lighting.driven].map((part) => [part, { voltage: 0, gain: 1 }]));
  function networkAt(frequency: number): Network {
    const near = { low: frequency - SIDEBANDS, high: frequency + SIDEBANDS };
    const { spectrum } = lighting;
    const band = spectrum && covers(spectrum, near.low) && covers(spectrum, near.high) ? spectrum : near;
    const network = networkOf(circuit, { band, centre, biases, frequency }, problems);
    throwIfErrors(problems);
    return network!;
  }
  // With no light at all, faults in the optical parts are still faults.
  if (frequencies.size === 0) networkAt(centre);

  return [...frequencies].map((frequency) => {
    const network = networkAt(frequency);
    checkCovered(network, frequency);
    const own = allLasers.filter(({ activity }) => activity.frequency === frequency);
    const lasers = own.map((laser) => {
      const { mode } = laser.activity;
      const node = nodesAt(network, { terminal: laser.part.firstTerminal, entering: false }).at(mode);
      return {
        laser,
        node: node ?? laser.refuse(`lights mode ${mode}, which the port that it is wired to lacks.`, "mode"),
      };
    });
    const entries = (frequency === lighting.frequency ? lighting.entries : []).map(
      ({ name, terminal, mode }) => ({
        name,
        node:
          nodesAt(network, { terminal, entering: true }).at(mode) ??
          fail("unknown-signal", `The design has no input wave ${quote(name)}.`),
      }),
    );
    const sources = [...lasers, ...entries].map(({ node }) => node);
    const wanted = spots.flatMap((spot) => nodesAt(network, spot)).filter((node) => node >= 0);
    const paths = findPaths(network, frequency, sources, wanted).map((path) => ({
      ...path,
      delay: delayOf(path.curve, frequency),
    }));
    return { frequency, detuning: own.at(0)?.activity.detuning ?? 0, network, paths, lasers, entries };
  });
}
