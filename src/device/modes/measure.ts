import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { triangleRule } from "../fem/quadrature.ts";
import { AXES, type Axis, SIDES_OF, TOLERANCE, distanceToBox } from "../geometry.ts";
import { failSection } from "../section.ts";
import { type ModeField, flux, imageSign, reactiveFlux } from "./field.ts";

export interface Measures {
  /** The share of the transverse |E|² that lies along the width, or along a slab. */
  teFraction: number;
  /** Shares of the transverse |E|²: in the frame, and in the third of the window nearest to the core. */
  inFrame: number;
  nearCore: number;
  /** By region. */
  powerShares: number[];
  /** (∫|E|²)² / ∫|E|⁴. */
  area: number;
  /** The factor that brings the field to 1 W, with its largest transverse E real and positive. */
  normaliser: Complex;
}

export function measure(field: ModeField): Measures {
  const { mesh, window, optics, mirrors, multiplicity } = field.domain;
  const { values } = field;
  const near = { ...window };
  for (const side of AXES.filter((axis) => axis !== optics.invariant).flatMap((axis) => SIDES_OF[axis])) {
    near[side] = (2 * optics.core[side] + window[side]) / 3;
  }
  let power = optics.levels.map(() => 0);
  let [alongX, alongY, inFrame, nearCore, square, fourth, largest] = [0, 0, 0, 0, 0, 0, 0];
  let peak = C.ONE;
  mesh.triangles.forEach(({ region, centre }, t) => {
    const isInFrame = distanceToBox(window, centre) > 0;
    for (const { u, v, weight } of field.element.rule) {
      const at = field.evaluateIn(t, u, v);
      const area = weight * Math.abs(at.determinant) * multiplicity;
      const x = values[0] ** 2 + values[1] ** 2;
      const y = values[2] ** 2 + values[3] ** 2;
      if (isInFrame) {
        inFrame += area * (x + y);
        continue;
      }
      const all = x + y + values[4] ** 2 + values[5] ** 2;
      const carried = flux(values, values) / 2;
      alongX += area * x;
      alongY += area * y;
      if (distanceToBox(near, at) === 0) nearCore += area * (x + y);
      square += area * all;
      fourth += area * all * all;
      power[region] += area * carried;
      // The power's peak is not at a corner, where the electric field's would be.
      if (Math.abs(carried) <= largest) continue;
      largest = Math.abs(carried);
      peak = x > y ? C.complex(values[0], values[1]) : C.complex(values[2], values[3]);
    }
  });
  for (const { images } of Object.values(mirrors))
    power = power.map((own, i, all) => (own + all[images[i]]) / 2);
  const total = power.reduce((a, b) => a + b);
  const transverse = alongX + alongY + inFrame;
  return {
    teFraction: (optics.invariant === "y" ? alongY : alongX) / (alongX + alongY),
    inFrame: inFrame / transverse,
    nearCore: nearCore / transverse,
    powerShares: power.map((share) => share / total),
    area: square ** 2 / fourth,
    normaliser: C.polar(1 / Math.sqrt(Math.abs(total)), -C.arg(peak)),
  };
}

/** The share of power that passes from one normalised mode into another at a butt joint, from 0 to 1. */
export function overlap(first: ModeField, second: ModeField): number {
  if (first.domain.optics.invariant !== second.domain.optics.invariant) {
    const reason = "cannot overlap the other: both must be slabs of the same orientation, or neither.";
    failSection(second.domain.optics.section, "overlap", reason);
  }
  return Math.min(1, crossPower(first, second) * crossPower(second, first));
}

/** The same, roughly and in a fraction of the time. It is enough to know a mode again. */
export const resemblance = (first: ModeField, second: ModeField): number => crossPower(first, second, 2) ** 2;

/** |½ ∫ E × H*|, on the mesh of E: that is where E jumps, and H is continuous everywhere. */
function crossPower(e: ModeField, h: ModeField, degree = 2 * e.element.order): number {
  const { mesh, window, mirrors, multiplicity } = e.domain;
  let images: Axis[][] = [[]];
  for (const axis of AXES) {
    const [own, other] = [mirrors[axis], h.domain.mirrors[axis]];
    if (own && !(other && Math.abs(own.centre - other.centre) < TOLERANCE)) {
      images = images.flatMap((axes) => [axes, [...axes, axis]]);
    } else if (e.walls[axis] && e.walls[axis] !== h.walls[axis]) return 0;
  }
  const rule = triangleRule(degree);
  const mirrored = new Float64Array(4);
  let [re, im] = [0, 0];
  for (const axes of images) {
    const signs = [0, 1].map((i) => axes.reduce((sign, axis) => sign * imageSign(e.walls, axis, i), 1));
    mesh.triangles.forEach(({ centre }, t) => {
      if (distanceToBox(window, centre) > 0) return;
      for (const { u, v, weight } of rule) {
        const at = e.evaluateIn(t, u, v);
        for (let i = 0; i < 4; i++) mirrored[i] = signs[i >> 1] * e.values[i];
        for (const axis of axes) at[axis] = 2 * (mirrors[axis]?.centre ?? 0) - at[axis];
        const magnetic = h.evaluate(at);
        re += weight * Math.abs(at.determinant) * flux(mirrored, magnetic);
        im += weight * Math.abs(at.determinant) * reactiveFlux(mirrored, magnetic);
      }
    });
  }
  return (Math.hypot(re, im) * multiplicity) / (2 * images.length);
}
