/** The most nodes along one axis, and in all, before the function is taken not to be smooth. */
const [MOST_ALONG_AXIS, MOST_NODES] = [6, 80];
/** A point this close to a node, in steps, is on it. */
const ON_NODE = 1e-9;
/** A term is judged as if the point were at least this far from a node, so that nearness hides no kink. */
const LEAST_OFFSET = 0.1;

/** After a term of this many tolerances, a small one may be small by chance, and does not end the series. */
const LARGE = 20;

interface Term {
  /** Its degree along each axis. */
  degrees: number[];
  /** What its node holds beyond the sum of the terms before it. */
  surplus: number[];
  /** What it adds at the point, in tolerances. */
  size: number;
}

/** Whole numbers, nearest to x first. */
function nodesAround(x: number): number[] {
  const nearest = Math.round(x);
  if (Math.abs(x - nearest) < ON_NODE) return [nearest];
  const towards = Math.sign(x - nearest);
  return Array.from(
    { length: MOST_ALONG_AXIS },
    (_, i) => nearest + towards * (i % 2 === 1 ? (i + 1) / 2 : -i / 2),
  );
}

/** Newton's polynomial that is 1 at a term's own node, and 0 at those of the terms before it. */
function basis(nodes: number[][], degrees: number[], point: readonly number[], least = 0): number {
  let value = 1;
  degrees.forEach((degree, axis) => {
    for (let j = 0; j < degree; j++) {
      const offset = point[axis] - nodes[axis][j];
      value *= (Math.abs(offset) < least ? least : offset) / (nodes[axis][degree] - nodes[axis][j]);
    }
  });
  return value;
}

/**
 * Interpolates a list of figures between the points of the whole-number lattice, where `sample` gives them.
 * Terms of Newton's series are added until the last along every direction is within the tolerances, so
 * the outermost samples check those inside (dimension-adaptive, after Gerstner and Griebel, 2003).
 * Gives nothing if the series does not settle, or a sample is missing.
 */
export function* interpolateOnLattice<Request, Answer>(
  point: readonly number[],
  tolerances: readonly number[],
  sample: (node: number[]) => Generator<Request, number[] | undefined, Answer>,
): Generator<Request, number[] | undefined, Answer> {
  const nodes = point.map(nodesAround);
  const terms = new Map<string, Term>();
  const queue = [point.map(() => 0)];
  const moved = (degrees: number[], axis: number, by: number): number[] =>
    degrees.with(axis, degrees[axis] + by);
  const isDue = (degrees: number[]): boolean => {
    const axes = [...degrees.keys()].filter((axis) => degrees[axis] > 0);
    const sizeOf = (axis: number, back: number): number =>
      terms.get(moved(degrees, axis, -back).join())?.size ?? -1;
    const before = axes.map((axis) => sizeOf(axis, 1));
    if (before.includes(-1)) return false;
    if (axes.length === 1 && sizeOf(axes[0], 2) > LARGE) return true;
    return Math.min(...before) > 1 || Math.max(...before) > LARGE;
  };
  const sumAt = (where: readonly number[]): number[] => {
    const sum = tolerances.map(() => 0);
    for (const { degrees, surplus } of terms.values()) {
      const weight = basis(nodes, degrees, where);
      for (let i = 0; i < sum.length; i++) sum[i] += weight * surplus[i];
    }
    return sum;
  };
  for (const degrees of queue) {
    if (terms.size === MOST_NODES || degrees.includes(MOST_ALONG_AXIS)) return undefined;
    const node = degrees.map((degree, axis) => nodes[axis][degree]);
    const figures = yield* sample(node);
    if (!figures) return undefined;
    const surplus = sumAt(node).map((known, i) => figures[i] - known);
    const weight = Math.abs(basis(nodes, degrees, point, LEAST_OFFSET));
    const size = Math.max(...surplus.map((value, i) => (weight * Math.abs(value)) / tolerances[i]));
    terms.set(degrees.join(), { degrees, surplus, size: terms.size === 0 ? Infinity : size });
    for (const axis of nodes.keys()) {
      if (nodes[axis].length > 1 && isDue(moved(degrees, axis, 1))) queue.push(moved(degrees, axis, 1));
    }
  }
  return sumAt(point);
}
