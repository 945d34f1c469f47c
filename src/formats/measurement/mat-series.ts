import { type Problem, note, quote } from "../../design/problem.ts";
import { checkTableSize } from "./interpret.ts";
import type { MatArray } from "./mat-file.ts";
import { axisQuantityOf } from "./titles.ts";
import { type Series, refuse } from "./types.ts";

const NAMED_IN_NOTE = 5;

const sizeOf = ({ dimensions }: MatArray): number => dimensions.reduce((a, b) => a * b);
const lengthOf = ({ dimensions }: MatArray): number => Math.max(...dimensions);
const leafOf = ({ path }: MatArray): string => path.slice(path.lastIndexOf(".") + 1);

/** The rows or columns, of all a file's arrays, that are as long as its sweep. */
export function seriesOfArrays(file: string, all: MatArray[], problems: Problem[]): Series[] {
  const arrays = all.filter((array) => sizeOf(array) >= 2);
  if (arrays.length === 0)
    refuse(file, "it holds no array of numbers. A table or an object must be saved as plain arrays.");
  const axes = arrays.filter((array) => axisQuantityOf(leafOf(array)) && sizeOf(array) > 2);
  const points = (axes.length > 0 ? axes : arrays).reduce(
    (most, array) => Math.max(most, lengthOf(array)),
    0,
  );
  const used = arrays.filter(({ dimensions }) => dimensions.includes(points));
  checkTableSize(
    file,
    points,
    used.reduce((sum, array) => sum + sizeOf(array) / points, 0),
  );

  const unused = arrays.filter((array) => lengthOf(array) > 16 && !array.dimensions.includes(points));
  if (unused.length > 0) {
    const names = unused.slice(0, NAMED_IN_NOTE).map(({ path }) => quote(path));
    problems.push(
      note(
        "left-out",
        `Arrays that do not have the sweep's ${points} points were left out: ${names.join(", ")}.`,
      ),
    );
  }
  const tables = used.filter((array) => sizeOf(array) > points);
  return used.flatMap((array) => {
    const shared = used.some((other) => other !== array && leafOf(other) === leafOf(array));
    return split(array, points, shared ? array.path : leafOf(array), tables.length > 1);
  });
}

function split(array: MatArray, points: number, name: string, qualify: boolean): Series[] {
  const { re, im } = array.read();
  // A complex array is a field, whose power is its squared magnitude.
  const flat = im ? re.map((value, i) => value ** 2 + im[i] ** 2) : re;
  const title = im ? `${leafOf(array)} (linear)` : leafOf(array);
  const stride = array.dimensions.slice(0, array.dimensions.indexOf(points)).reduce((a, b) => a * b, 1);
  const count = flat.length / points;
  return Array.from({ length: count }, (_, k) => {
    const start = (k % stride) + Math.floor(k / stride) * stride * points;
    const values = new Float64Array(points).map((_zero, i) => flat[start + i * stride]);
    const position = `${stride > 1 ? "row" : "column"}_${k + 1}`;
    return {
      name: count === 1 ? name : qualify ? `${name}.${position}` : position,
      title,
      values: values.map((value) => (Number.isFinite(value) ? value : NaN)),
    };
  });
}
