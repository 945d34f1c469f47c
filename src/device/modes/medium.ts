import { SIDES } from "../../design/device-schema.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { type Axis, type Point, SIDES_OF } from "../geometry.ts";
import { type Domain, evenMargins } from "./domain.ts";
import { coreRate } from "./sizing.ts";

/** What fills the mesh. Bends and absorbers are changes of coordinates, which act as anisotropic media. */
export interface Medium {
  /** k²ε by region and axis, then any derivatives of it. */
  weights: Complex[][][];
  isComplex: boolean;
  /** The factor of both ε and μ along x, y and z. */
  metric(point: Point): Complex[];
}

/** The field that comes back from an absorber is down by twice this many nepers. */
const ABSORPTION = 6;
/** A steeper stretch would itself reflect, on the mesh that it is given. */
const STEEPEST = 8;

/** Lossless and closed, so that guided modes are real, and the highest. */
export function plainMedium({ optics }: Domain): Medium {
  const { plain, k, core, radius } = optics;
  return {
    weights: [plain.map((axes) => axes.map((value) => C.complex(k * k * value)))],
    isComplex: false,
    metric({ x }) {
      const bend = 1 + Math.min(x, core.right) / radius;
      return [C.complex(bend), C.complex(bend), C.complex(1 / bend)];
    },
  };
}

/** Saves assembling what only a mode's last solve needs. */
export const withoutDerivatives = (medium: Medium): Medium => ({
  ...medium,
  weights: medium.weights.slice(0, 1),
});

/** The section as it is. With a `level`, the frame absorbs what a mode of that n² radiates. */
export function trueMedium(domain: Domain, level?: number): Medium {
  const { optics, window, frame } = domain;
  const { k, radius, escape } = optics;
  const strength = evenMargins(0);
  for (const side of SIDES) {
    if (level === undefined || frame[side] === 0) continue;
    const excess = escape[side] - level / (1 + (window.right + frame.right / 2) / radius) ** 2;
    const rate = excess > 0 ? k * Math.sqrt(excess) : coreRate(optics, optics.cladding) / 2;
    strength[side] = Math.min((3 * ABSORPTION) / (rate * frame[side]), STEEPEST);
  }
  /** The stretch 1 + i b t² at depth t of the frame, and the complex coordinate that it integrates to. */
  const stretch = (axis: Axis, value: number): [Complex, Complex] => {
    const [low, high] = SIDES_OF[axis];
    const side = value < window[low] ? low : high;
    const depth = value < window[low] || value > window[high] ? value - window[side] : 0;
    const imaginary = strength[side] && strength[side] * (depth / frame[side]) ** 2;
    return [C.complex(1, imaginary), C.complex(value, (imaginary * depth) / 3)];
  };
  return {
    weights: optics.weights,
    isComplex: level !== undefined || optics.weights.flat(2).some(({ im }) => im !== 0),
    metric(point) {
      const [[sx, x], [sy]] = [stretch("x", point.x), stretch("y", point.y)];
      const bend = C.complex(1 + x.re / radius, x.im / radius);
      return [C.div(C.mul(sy, bend), sx), C.div(C.mul(sx, bend), sy), C.div(C.mul(sx, sy), bend)];
    },
  };
}
