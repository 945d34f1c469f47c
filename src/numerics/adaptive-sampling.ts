import * as C from "./complex.ts";
import { type ComplexArray, complexArray } from "./complex.ts";
import { findInterval } from "./interpolate.ts";
import { type Interpolant, distance, fitRational } from "./rational.ts";
import { clamp } from "./real.ts";

interface SamplingOptions {
  /** The largest error allowed in any value. */
  tolerance: number;
  mostSamples: number;
  /** Bounds the slope of phase that is taken out of each function before it is fitted. */
  steepestPhase: number;
}

interface Sampled {
  /** One for each place. */
  values: ComplexArray[];
  /** The places that were sampled, rising. */
  taken: number[];
  /** How far the interpolant missed its last new samples. It is 0 if every place was sampled. */
  error: number;
}

const FIRST_SAMPLES = 7;
/** So few places are all sampled. */
const FEW = 12;
/** Two fits are compared at no more places than this. */
const MOST_COMPARED = 2000;

function turned({ re, im }: ComplexArray, slopes: Float64Array, by: number): ComplexArray {
  const out = complexArray(re.length);
  for (let i = 0; i < re.length; i++) {
    ({ re: out.re[i], im: out.im[i] } = C.mul(C.complex(re[i], im[i]), C.polar(1, slopes[i] * by)));
  }
  return out;
}

/** In each gap between samples, the place where the score is highest; then the best of those. */
function bestPlaces(
  taken: number[],
  count: number,
  score: (place: number, gap: number[]) => number,
): number[] {
  const stride = Math.ceil(taken.at(-1)! / MOST_COMPARED);
  const best = taken.slice(1).flatMap((high, i) => {
    const gap = [taken[i], high];
    const scored = [];
    for (let place = gap[0] + 1; place < high; place += stride)
      scored.push({ place, score: score(place, gap) });
    return scored.sort((a, b) => b.score - a.score).slice(0, 1);
  });
  return best
    .sort((a, b) => b.score - a.score)
    .slice(0, count)
    .map(({ place }) => place);
}

/**
 * Gives smooth functions at many rising places from samples at a few. It yields batches of places, by number,
 * and is sent their values. It ends when a rational interpolant foretells a whole batch.
 */
export function* sampleAdaptively(
  places: readonly number[],
  { tolerance, mostSamples, steepestPhase }: SamplingOptions,
): Generator<number[], Sampled, ComplexArray[]> {
  const all = [...places.keys()];
  if (places.length <= FEW || tolerance === 0) return { values: yield all, taken: all, error: 0 };
  const [low, high] = [places[0], places.at(-1)!];
  const nearest = (at: number): number => {
    const below = findInterval(places, at);
    return at - places[below] <= places[below + 1] - at ? below : below + 1;
  };
  const first = Array.from({ length: FIRST_SAMPLES }, (_, i) =>
    nearest(low + (high - low) * Math.sin((Math.PI * i) / (2 * FIRST_SAMPLES - 2)) ** 2),
  );
  const middle = Math.min(first[FIRST_SAMPLES >> 1], places.length - 2);
  const known = new Map<number, ComplexArray>();
  const batch = [...new Set([...first, middle, middle + 1])];
  (yield batch).forEach((values, i) => known.set(batch[i], values));

  // A long delay would take many poles to follow, so each function's is measured and taken out.
  const [a, b, step] = [known.get(middle)!, known.get(middle + 1)!, places[middle + 1] - places[middle]];
  const slopes = a.re.map((re, i) => {
    const turn = C.arg(C.mul(C.complex(b.re[i], b.im[i]), C.complex(re, -a.im[i])));
    return clamp(turn / step, 0, steepestPhase);
  });
  const scaledPlace = (place: number): number => (places[place] - low) / (high - low);
  const level = (place: number): ComplexArray => turned(known.get(place)!, slopes, low - places[place]);
  const takenSoFar = (): number[] => [...known.keys()].sort((x, y) => x - y);
  const fitAll = (): Interpolant =>
    fitRational(
      takenSoFar().map((place) => ({ at: scaledPlace(place), values: level(place) })),
      tolerance / 100,
    );

  let [fit, error] = [fitAll(), Infinity];
  let before: Interpolant | undefined;
  const width = (place: number, [from, to]: number[]): number =>
    Math.min(places[place] - places[from], places[to] - places[place]);
  while (!(error <= tolerance) && known.size < Math.min(places.length, mostSamples)) {
    const [latest, earlier, count] = [fit, before, Math.max(3, known.size >> 2)];
    const doubt = (place: number): number =>
      distance(latest(scaledPlace(place)), earlier!(scaledPlace(place)));
    const doubtful = earlier ? bestPlaces(takenSoFar(), count - 1, doubt) : [];
    const asked = [...new Set([...doubtful, ...bestPlaces(takenSoFar(), count, width)])].slice(0, count);
    (yield asked).forEach((values, i) => known.set(asked[i], values));
    error = Math.max(...asked.map((place) => distance(latest(scaledPlace(place)), level(place))));
    [before, fit] = [latest, fitAll()];
  }
  return {
    values: all.map(
      (place) => known.get(place) ?? turned(fit(scaledPlace(place)), slopes, places[place] - low),
    ),
    taken: takenSoFar(),
    error: known.size === places.length ? 0 : error,
  };
}
