import { formatCount } from "../../design/limits.ts";
import { quote } from "../../design/problem.ts";
import type { Points } from "./types.ts";

export const MOST_POINTS = 100_000;

export const writePoints = ({ time, value }: Points): string =>
  Array.from(time, (t, i) => `${t} ${value[i]}`).join("; ");

/** A slider reads the same text at every move. */
let last: { text: string; points: Points } | undefined;

/** Reads "time value; time value; …". A fault continues a sentence that starts with the part's name. */
export function readPoints(text: string, refuse: (fault: string) => never): Points {
  if (last?.text === text) return last.points;
  const pairs = text.split(";", MOST_POINTS + 2).filter((pair) => pair.trim() !== "");
  if (pairs.length > MOST_POINTS)
    refuse(`has more than ${formatCount(MOST_POINTS)} points, which is the limit.`);
  if (pairs.length < 2)
    refuse('needs two points or more. Load a CSV file, or type "time value; time value".');
  const points = { time: new Float64Array(pairs.length), value: new Float64Array(pairs.length) };
  pairs.forEach((pair, i) => {
    const numbers = pair
      .trim()
      .split(/[\s,]+/, 3)
      .map((word) => (word === "" ? NaN : Number(word)));
    if (numbers.length !== 2 || !numbers.every(Number.isFinite)) {
      refuse(`has ${quote(pair.trim())} as point ${i + 1}, where a time in s and a voltage are expected.`);
    }
    [points.time[i], points.value[i]] = numbers;
    if (i > 0 && numbers[0] <= points.time[i - 1]) refuse(`has times that do not rise, at point ${i + 1}.`);
  });
  last = { text, points };
  return points;
}

/** The mean over time of the straight lines between the points. */
export function meanOfPoints({ time, value }: Points): number {
  let area = 0;
  for (let i = 1; i < time.length; i++) area += ((value[i] + value[i - 1]) / 2) * (time[i] - time[i - 1]);
  return area / (time[time.length - 1] - time[0]);
}
