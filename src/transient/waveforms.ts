import type { Pattern, Waveform } from "../components/active/types.ts";
import type { Random } from "../numerics/random.ts";
import { clamp } from "../numerics/real.ts";
import { symbolsOf } from "./prbs.ts";

/** Fills `out` from index `from` up to `to`, with the levels from step `first` on. Calls follow on from each other. */
export type Generator = (out: Float64Array, from: number, to: number, first: number) => void;

/** The share of the edge 3u² − 2u³ that lies between 10% and 90%. */
const RISE_SHARE = 0.608399788681817;

const edge = (u: number): number => (u <= 0 ? 0 : u >= 1 ? 1 : u * u * (3 - 2 * u));

/** In steps. An edge that is sharper than one step would lose its place between the samples. */
const edgeWidth = (riseTime: number, timeStep: number): number =>
  Math.max(1, riseTime / RISE_SHARE / timeStep);

const sampling =
  (at: (step: number) => number): Generator =>
  (out, from, to, first) => {
    for (let n = from; n < to; n++) out[n] = at(first + n - from);
  };

/** Jitter is cut off here, in standard deviations, so that only a few edges are ever under way. */
const FURTHEST = 6;
const MOST_EDGES = 32;

/** The level is the sum of its edges, so they may overlap, as those of a slow driver do. */
function patternGenerator(
  pattern: Pattern,
  name: string,
  timeStep: number,
  random: Random | undefined,
): Generator {
  const next = symbolsOf(pattern, name);
  const period = 1 / (pattern.symbolRate * timeStep);
  const width = edgeWidth(pattern.riseTime, timeStep);
  const jitter = random ? pattern.jitter / timeStep : 0;
  const lead = width / 2 + FURTHEST * jitter;
  const [starts, heights] = [new Float64Array(MOST_EDGES), new Int32Array(MOST_EDGES)];
  const [lowest, spacing] = [-pattern.swing / 2, pattern.swing / (pattern.levels - 1)];
  let latest = next();
  let [settled, symbols, edges] = [latest, 1, 0];
  return (out, from, to, first) => {
    for (let n = from, step = first; n < to; n++, step++) {
      for (; symbols * period - lead <= step; symbols++) {
        const height = next() - latest;
        latest += height;
        if (height === 0) continue;
        if (edges === MOST_EDGES) {
          settled += height;
          continue;
        }
        const shift = jitter === 0 ? 0 : jitter * clamp(random!.normal(), -FURTHEST, FURTHEST);
        starts[edges] = symbols * period + shift - width / 2;
        heights[edges++] = height;
      }
      let moving = 0;
      for (let k = edges - 1; k >= 0; k--) {
        const u = (step - starts[k]) / width;
        if (u < 1) {
          moving += heights[k] * edge(u);
          continue;
        }
        settled += heights[k];
        starts[k] = starts[--edges];
        heights[k] = heights[edges];
      }
      out[n] = lowest + spacing * (settled + moving);
    }
  };
}

function pointsGenerator(
  { time, value, repeat }: Waveform & { shape: "points" },
  timeStep: number,
): Generator {
  const last = time.length - 1;
  let k = 0;
  return sampling((step) => {
    const wanted = step * timeStep;
    const t =
      repeat && wanted > time[last] ? time[0] + ((wanted - time[0]) % (time[last] - time[0])) : wanted;
    if (t < time[k]) k = 0;
    while (k < last - 1 && t > time[k + 1]) k++;
    const u = clamp((t - time[k]) / (time[k + 1] - time[k]), 0, 1);
    return value[k] + u * (value[k + 1] - value[k]);
  });
}

/** Without `random` there is no jitter. */
export function generatorOf(waveform: Waveform, name: string, timeStep: number, random?: Random): Generator {
  switch (waveform.shape) {
    case "sine": {
      const turn = 2 * Math.PI * waveform.frequency * timeStep;
      return sampling((step) => waveform.amplitude * Math.sin(turn * step + waveform.phase));
    }
    case "step": {
      const width = edgeWidth(waveform.riseTime, timeStep);
      return sampling((step) => waveform.amplitude * edge((step - waveform.delay / timeStep) / width));
    }
    case "points":
      return pointsGenerator(waveform, timeStep);
    case "pattern":
      return patternGenerator(waveform, name, timeStep, random);
  }
}
