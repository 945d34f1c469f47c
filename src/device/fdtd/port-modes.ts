// Each port's modes at a few frequencies over the band, numbered and signed as the 2D solver's are.
import { formatNumber } from "../../design/format-number.ts";
import { type Problem, quote, warning } from "../../design/problem.ts";
import * as C from "../../numerics/complex.ts";
import type { RitzPair } from "../../numerics/eigen/arnoldi.ts";
import { SparseError } from "../../numerics/sparse/solver.ts";
import { dot, scaled } from "../../numerics/sparse/vector.ts";
import type { Steps } from "../steps.ts";
import type { Averaging } from "./averaging.ts";
import { steppedFrequency, steppedPermittivity } from "./dispersion.ts";
import { type Parity, cellsOf } from "./lines.ts";
import type { Model, Timing } from "./model.ts";
import type { PortPlane, Site } from "./ports.ts";
import { type Edge, PortSection, type Profile } from "./section.ts";

/** One mode of a site. It is plain data. */
export interface PortMode {
  site: number;
  mode: number;
  /** Zero along the mirrors that do not halve the port. */
  parity: Parity;
  isTE: boolean;
  /** The sign of its vertical component in the lobe at the least u. In that at the greatest it is positive. */
  farSign: number;
  /** One for each of `modeFrequencies`. */
  profiles: Profile[];
}

const KRYLOV_SIZES = [16, 24, 36, 54, 80, 120, 180];
const RESIDUAL = 1e-7;
/** A mode with more of its power than this in the outer tenth of its window gets a warning. */
const SPILL = 0.02;
/** With this much it is a mode of the window, and not of the guide. */
const UNGUIDED = 0.12;

/** Chebyshev points, rising, of which the middle one is the middle of the band. */
export function modeFrequencies({ centre, halfBand }: Timing): number[] {
  const half = Math.max(halfBand, 0.005 * centre);
  const count = half < 0.04 * centre ? 3 : half < 0.12 * centre ? 5 : 9;
  return Array.from({ length: count }, (_, i) => centre - half * Math.cos((Math.PI * (i + 0.5)) / count));
}

/** The weights of values at the nodes in the polynomial through them. */
export const lagrangeWeights = (nodes: readonly number[], at: number): number[] =>
  nodes.map((node) =>
    nodes.reduce((all, other) => (other === node ? all : (all * (at - other)) / (node - other)), 1),
  );

/** Every choice of 1 or −1 along some axes, with `base` along the others. */
export const paritiesOver = (axes: readonly number[], base: Parity = [0, 0, 0]): Parity[] =>
  axes.reduce(
    (all, axis) =>
      all.flatMap((parity) => [1, -1].map((sign) => parity.map((old, a) => (a === axis ? sign : old)))),
    [base],
  );

function first<Item>(items: Iterable<Item>, count: number): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) === count) break;
  return taken;
}

function* findHighest(
  sections: PortSection[],
  count: number,
): Steps<{ section: PortSection; pair: RitzPair }[]> {
  const searches = sections.map((section) => section.search(C.complex(1.02 * section.ceiling)));
  let best: { section: PortSection; pair: RitzPair }[] = [];
  for (const size of KRYLOV_SIZES) {
    best = [];
    for (const [i, search] of searches.entries()) {
      yield;
      search.extendTo(size);
      best.push(...first(search.ritzPairs(), count).map((pair) => ({ section: sections[i], pair })));
    }
    best = best.sort((a, b) => b.pair.value.re - a.pair.value.re).slice(0, count);
    if (best.every(({ pair }) => pair.residual < RESIDUAL)) break;
  }
  return best;
}

const signed = ({ beta, e, g, eReader, gReader }: Profile, sign: number): Profile => {
  const [a, b, c, d] = [e, g, eReader, gReader].map((vector) => scaled(vector, C.complex(sign)));
  return { beta, e: a, g: b, eReader: c, gReader: d };
};

/** The mode at another frequency that is most like one that is known, even if others have crossed it. */
function follow(section: PortSection, known: Profile, frequency: number): Profile {
  section.setFrequency(frequency);
  const search = section.search(C.scale(section.predict(known), 1.001), known.e);
  const likeness = ({ e }: Profile): number => dot(known.eReader, e).re;
  let found = known;
  for (const size of [6, 12, 24, 48]) {
    search.extendTo(size);
    const pairs = first(search.ritzPairs(), 4).filter(({ value }) => value.re > 0);
    const profiles = pairs.map((pair) => section.profileOf(pair.value, pair.vector()));
    const errors = profiles.map((profile) => Math.abs(1 - Math.abs(likeness(profile))));
    const best = errors.indexOf(Math.min(...errors));
    if (best < 0) continue;
    found = profiles[best];
    if (pairs[best].residual < 10 * RESIDUAL) break;
  }
  return signed(found, Math.sign(likeness(found)));
}

/** The signs of the vertical component, H for TE and E for TM, in its lobes at the least and the greatest u. */
function describe(
  { edges, areas }: PortSection,
  { e, g }: Profile,
  axis: number,
): { isTE: boolean; signs: number[] } {
  const lean = edges.reduce(
    (sum, { component }, i) => sum + (component === 2 ? -1 : 1) * areas[i] * e.re[i] ** 2,
    0,
  );
  const isTE = lean > 0;
  // Along y the axes u, z and w are left-handed.
  const valueAt = (i: number): number => (isTE ? (1 - 2 * axis) * g.re[i] : e.re[i]);
  const own = [...edges.keys()].filter((i) => (edges[i].component !== 2) === isTE);
  const peak = own.reduce((a, b) => (Math.abs(valueAt(b)) >= Math.abs(valueAt(a)) * (1 - 1e-9) ? b : a));
  const strong = own.filter(
    (i) => edges[i].node[2] === edges[peak].node[2] && Math.abs(valueAt(i)) > 0.3 * Math.abs(valueAt(peak)),
  );
  return { isTE, signs: [strong[0], strong.at(-1)!].map((i) => Math.sign(valueAt(i))) };
}

/**
 * The share of a mode's power near the sides of its window that are no walls or mirrors of the device. It is
 * undefined if there is no such side.
 */
function spillOf(
  section: PortSection,
  { e, eReader }: Profile,
  plane: PortPlane,
  { domain }: Model,
): number | undefined {
  const tests = [1 - plane.axis, 2].flatMap((axis, side) => {
    const grid = domain.axes[axis];
    const { lines, mirror } = grid;
    const [low, high] = plane.window[side].map((line) => lines[line]);
    const rim = 0.1 * (high - low) * (section.parity[axis] ? 2 : 1);
    return plane.window[side].flatMap((line, end) => {
      const isWall =
        line === end * cellsOf(grid) && (end === 1 || mirror === undefined || section.parity[axis]);
      const isNear = ({ node, component }: Edge): boolean =>
        Math.abs((lines[node[axis]] + lines[node[axis] + Number(component === axis)]) / 2 - lines[line]) <
        rim;
      return isWall ? [] : [isNear];
    });
  });
  if (tests.length === 0) return undefined;
  return section.edges.reduce(
    (sum, edge, i) => (tests.some((isNear) => isNear(edge)) ? sum + e.re[i] * eReader.re[i] : sum),
    0,
  );
}

function* solveSite(
  model: Model,
  averaging: Averaging,
  site: number,
  problems: Problem[],
): Steps<PortMode[]> {
  const { request, timing, dispersions, sites } = model;
  const { plane, halved, ports }: Site = sites[site];
  const { name, modes: count } = ports[0].port;
  const frequencies = modeFrequencies(timing);
  const middle = frequencies.length >> 1;
  const sections: PortSection[] = [];
  for (const parity of paritiesOver(halved)) {
    yield;
    sections.push(new PortSection(model, averaging, plane, parity));
    sections.at(-1)!.setFrequency(timing.centre);
  }
  const cladding = Math.min(
    ...dispersions[0].map((fit) => steppedPermittivity(fit, timing.centre, timing.step).re),
  );
  const found = (yield* findHighest(sections, count))
    .filter(({ pair }) => pair.value.re > 0 && pair.residual < 1e-3)
    .map(({ section, pair }) => {
      const profile = section.profileOf(pair.value, pair.vector());
      const isBound = pair.value.re > cladding * steppedFrequency(timing.centre, timing.step) ** 2;
      return { section, profile, isBound, spill: spillOf(section, profile, plane, model) };
    })
    // Between walls alone, every mode is a true one.
    .filter(({ isBound, spill }) => spill === undefined || (isBound && spill < UNGUIDED));
  if (found.length < count) {
    const wavelength = `${formatNumber((2 * Math.PI) / timing.centre, 4)} µm`;
    const lack = found.length === 0 ? "no mode" : `only ${found.length} of the ${count} modes asked for`;
    const advice = "A weakly guided mode needs wider bounds and a wider port spec.";
    request.figures.fail(
      `port ${quote(name)} guides ${lack} at ${wavelength}. ${advice}`,
      "modes",
      "no-mode",
    );
  }
  const modes: PortMode[] = [];
  for (const [mode, { section, profile, spill = 0 }] of found.entries()) {
    if (spill > SPILL) {
      const message = `Analysis ${quote(request.analysis)}: mode ${mode} of port ${quote(name)} has ${formatNumber(100 * spill, 2)}% of its power at the edge of its window. Widen the bounds and the port spec, or draw the guides further apart.`;
      problems.push(warning("window", message, { analysis: request.analysis, setting: "bounds" }));
    }
    const { isTE, signs } = describe(section, profile, plane.axis);
    const profiles = frequencies.map(() => signed(profile, signs[1]));
    for (let away = 1; away <= middle; away++) {
      for (const side of [-1, 1]) {
        yield;
        const at = middle + side * away;
        profiles[at] = follow(section, profiles[at - side], frequencies[at]);
      }
    }
    modes.push({ site, mode, parity: section.parity, isTE, farSign: signs[0] * signs[1], profiles });
  }
  return modes;
}

export function* solvePorts(model: Model, averaging: Averaging, problems: Problem[]): Steps<PortMode[]> {
  const modes: PortMode[] = [];
  for (const [site, { ports }] of model.sites.entries()) {
    try {
      modes.push(...(yield* solveSite(model, averaging, site, problems)));
    } catch (caught) {
      if (!(caught instanceof SparseError)) throw caught;
      model.request.figures.fail(
        `port ${quote(ports[0].port.name)} has no modes, as ${caught.message}.`,
        "ports",
      );
    }
  }
  return modes;
}
