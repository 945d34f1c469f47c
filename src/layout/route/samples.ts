import type { Placement } from "../model.ts";
import type { Path, PathSection } from "../path.ts";

/** A point of a guide, which stands for `weight` µm of its centre line. */
export interface Sample {
  weight: number;
  width: number;
  /** Of the centre line from the spine. It is positive to the left, as the spine's curvature is. */
  offset: number;
  curvature: number;
  /** The heading, in degrees. */
  angle: number;
}

/** The most that each may change across one panel of the sum. One of 0 or less is not looked at. */
interface Tolerances {
  width: number;
  offset: number;
  curvature: number;
}

/** Gauss–Legendre on 0 to 1. */
const NODES = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];
const NARROWEST_PANEL = 2 ** -10;
const PANELS_OF_A_CURVE = 8;

/** Offset and curvature pass through zero, so their change is taken against their largest size in the section. */
function panelsOf(section: PathSection, tolerances: Tolerances): [number, number][] {
  const figures = { ...section, curvature: (t: number): number => section.at(t).curvature };
  const checks = (["width", "offset", "curvature"] as const).flatMap((name) => {
    if (!(tolerances[name] > 0)) return [];
    const figure = figures[name];
    const largest = Math.max(...Array.from({ length: 17 }, (_, i) => Math.abs(figure(i / 16))));
    return (from: number, to: number): boolean => {
      const values = [0, ...NODES.map(([node]) => node), 1].map((u) => figure(from + u * (to - from)));
      const [least, most] = [Math.min(...values), Math.max(...values)];
      return most - least > tolerances[name] * (name === "width" ? least : largest) + 1e-9;
    };
  });
  const split = (from: number, to: number): [number, number][] =>
    to - from > NARROWEST_PANEL && checks.some((changesMuch) => changesMuch(from, to))
      ? [...split(from, (from + to) / 2), ...split((from + to) / 2, to)]
      : [[from, to]];
  const count = section.straight ? 1 : PANELS_OF_A_CURVE;
  return Array.from({ length: count }, (_, i) => split(i / count, (i + 1) / count)).flat();
}

/** Points at which to sum a figure along a path, as it lies once it is turned and mirrored. */
export function samplesOf(
  path: Path,
  tolerances: Tolerances,
  { rotation, mirror }: Pick<Placement, "rotation" | "mirror">,
): Sample[] {
  const sign = mirror ? -1 : 1;
  return path.sections.flatMap((section) =>
    panelsOf(section, tolerances).flatMap(([from, to]) =>
      NODES.map(([node, share]) => {
        const t = from + node * (to - from);
        const [{ speed, curvature, angle }, offset] = [section.at(t), section.offset(t)];
        const drift = (section.offset(t + 1e-6) - section.offset(t - 1e-6)) / 2e-6;
        return {
          weight: share * (to - from) * Math.hypot(speed * (1 - curvature * offset), drift),
          width: section.width(t),
          offset: sign * offset,
          curvature: sign * curvature,
          angle: rotation + sign * angle,
        };
      }),
    ),
  );
}
