import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import type { Band } from "../../design/band.ts";
import { type Problem, problemsOf, warning } from "../../design/problem.ts";
import { findInterval } from "../../numerics/interpolate.ts";
import { clamp } from "../../numerics/real.ts";
import type { Family } from "./family.ts";
import { AT, type Guide, attenuationOf, splittingOf, tidy } from "./figures.ts";
import type { Lookup } from "./solves.ts";

/** A mode at one frequency. β, its attenuation and the splitting of a pair's modes are in rad/µm. */
export interface Indices {
  beta: number;
  nGroup: number;
  attenuation: number;
  splitting: number;
  thermoOptic: number;
}

/** A mode over a band that holds the one asked for. */
export interface IndexCurve {
  band: Band;
  at: (frequency: number) => Indices;
  problems: Problem[];
}

interface Node {
  wavelength: number;
  k: number;
  figures: number[];
  problems: Problem[];
}

/** How often an interval between wavelengths may be halved. */
const MOST_HALVINGS = 4;

/** 0.1 µm from 1 to 2 µm, and in proportion in other octaves. */
const stepAt = (wavelength: number): number => 0.1 * 2 ** Math.floor(Math.log2(wavelength));

/** Two or more round wavelengths that span a band, longest first. */
function wavelengthsOver(shortest: number, longest: number): number[] {
  const step = stepAt(shortest);
  const wavelengths = [tidy(step * Math.floor(tidy(shortest / step)))];
  do wavelengths.unshift(tidy(wavelengths[0] + stepAt(wavelengths[0])));
  while (wavelengths[0] < tidy(longest));
  return wavelengths;
}

/** Hermite's polynomial through a figure and its first `derivatives` at two nodes: its value and slope at k. */
function hermite(a: Node, b: Node, first: number, derivatives: number, k: number): [number, number] {
  const [from, to] = [a.figures, b.figures];
  const h = b.k - a.k;
  if (h === 0) {
    const slope = derivatives > 0 ? from[first + 1] : 0;
    return [from[first] + slope * (k - a.k), slope + (derivatives > 1 ? from[first + 2] * (k - a.k) : 0)];
  }
  // With s = 1 − t, it is the chord plus t s (p + t s q), where p and q are straight lines.
  const [t, s, rise] = [(k - a.k) / h, (b.k - k) / h, to[first] - from[first]];
  const [p0, p1] = derivatives > 0 ? [h * from[first + 1] - rise, rise - h * to[first + 1]] : [0, 0];
  const [q0, q1] =
    derivatives > 1
      ? [(h * h * from[first + 2]) / 2 + 2 * p0 - p1, (h * h * to[first + 2]) / 2 + 2 * p1 - p0]
      : [0, 0];
  const [p, q, bubble] = [s * p0 + t * p1, s * q0 + t * q1, t * s];
  const slope = rise + (s - t) * (p + 2 * bubble * q) + bubble * (p1 - p0 + bubble * (q1 - q0));
  return [from[first] + t * rise + bubble * (p + bubble * q), slope / h];
}

/** Whether the highest derivative adds little between two nodes, which bounds what is left out. */
function isSmooth(a: Node, b: Node): boolean {
  const checks = [
    [AT.beta, 2, 5e-5 * a.k],
    [AT.splitting, 2, 5e-3],
    [AT.loss, 1, 0.15],
  ];
  return [0.25, 0.5, 0.75].every((t) =>
    checks.every(([first, derivatives, tolerance]) => {
      const [fine, rough] = [0, 1].map((less) =>
        hermite(a, b, first, derivatives - less, a.k + t * (b.k - a.k)),
      );
      return Math.abs(fine[0] - rough[0]) < tolerance;
    }),
  );
}

function curveThrough(nodes: Node[], doubts: Problem[]): IndexCurve {
  const wavenumbers = nodes.map(({ k }) => k);
  const problems = [...nodes.flatMap((node) => node.problems), ...doubts];
  return {
    band: { low: C0 / nodes[0].wavelength, high: C0 / nodes[nodes.length - 1].wavelength },
    problems: problems.filter(({ code }, i) => problems.findIndex((other) => other.code === code) === i),
    at(frequency) {
      const k = (2 * Math.PI * frequency) / C0;
      const i = findInterval(wavenumbers, k);
      const [a, b] = [nodes[i], nodes[i + 1]];
      const [beta, nGroup] = hermite(a, b, AT.beta, 2, k);
      const loss = hermite(a, b, AT.loss, 1, k)[0];
      const hasGain = a.figures[AT.loss] < -0.01 || b.figures[AT.loss] < -0.01;
      return {
        beta,
        nGroup,
        attenuation: attenuationOf(hasGain ? loss : Math.max(loss, 0)),
        splitting: splittingOf(hermite(a, b, AT.splitting, 2, k)[0]),
        thermoOptic: hermite(a, b, AT.thermoOptic, 0, k)[0],
      };
    },
  };
}

/** A guide's indices across a band. Throws a `DesignError` if it has no such mode in some part of it. */
export function* indicesOver(family: Family, guide: Guide, band: Band): Lookup<IndexCurve> {
  const [shortest, longest] = [C0 / band.high, C0 / band.low];
  function* nodeAt(wavelength: number): Lookup<Node> {
    return { wavelength, k: (2 * Math.PI) / wavelength, ...(yield* family.figuresAt(guide, wavelength)) };
  }
  /** A round wavelength beyond the band may lie past a cut-off, or outside a material's range. */
  function* nodeNear(wavelength: number): Lookup<Node> {
    try {
      return yield* nodeAt(wavelength);
    } catch (caught) {
      problemsOf(caught);
      return yield* nodeAt(tidy(clamp(wavelength, shortest, longest)));
    }
  }
  const nodes: Node[] = [];
  const doubts: Problem[] = [];
  function* extendTo(node: Node, halvings: number): Lookup<void> {
    const last = nodes.at(-1);
    if (!last || last.k === node.k || isSmooth(last, node)) nodes.push(node);
    else if (halvings === MOST_HALVINGS) {
      const span = [node, last].map(({ wavelength }) => formatNumber(1e3 * wavelength, 5)).join(" to ");
      const message = `The mode changes abruptly from ${span} nm, so its indices are rough there. It may be near cut-off, or mix with another.`;
      if (node.wavelength < longest && last.wavelength > shortest)
        doubts.push(warning("abrupt-mode", message));
      nodes.push(node);
    } else {
      yield* extendTo(yield* nodeAt(tidy((last.wavelength + node.wavelength) / 2)), halvings + 1);
      yield* extendTo(node, halvings + 1);
    }
  }
  for (const wavelength of wavelengthsOver(shortest, longest))
    yield* extendTo(yield* nodeNear(wavelength), 0);
  return curveThrough(nodes, doubts);
}
