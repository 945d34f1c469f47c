import { SIDES, type Side } from "../../design/device-schema.ts";
import { clamp } from "../../numerics/real.ts";
import { AXES, type Box, SIDES_OF, cornersOf, extentOf } from "../geometry.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { outlinesOf } from "../section.ts";
import { meshSection } from "../survey.ts";
import { INNERMOST, type Optics, isOpen } from "./optics.ts";
import { coreRate, elementSize } from "./sizing.ts";
import type { Mirrors } from "./symmetry.ts";

/** The meshed part of a section. */
export interface Domain {
  optics: Optics;
  mirrors: Mirrors;
  /** Where fields are physical. Open sides have a frame outside it, which is the absorber if there is one. */
  window: Box;
  /** The frame's thickness. */
  frame: Record<Side, number>;
  mesh: Mesh;
  /** Turns an integral over the mesh into one over the section, or over 1 µm of a slab. */
  multiplicity: number;
}

/** The room between the shapes and each side of the window, in µm. */
type Margins = Record<Side, number>;

/** Assembly needs about 2.5 kB an unknown at order 3, so this keeps it near 1 GB. */
const MOST_UNKNOWNS = 300_000;
/** In wavelengths. */
const WIDEST_MARGIN = 60;

export const evenMargins = (margin: number): Margins => ({
  left: margin,
  right: margin,
  bottom: margin,
  top: margin,
});

export const firstMargin = (optics: Optics): number =>
  clamp(optics.wavelength, 10 / coreRate(optics, optics.cladding), WIDEST_MARGIN * optics.wavelength);

/** The margins that let a mode at this level decay to about 1e-6 of its power, or reach where it radiates. */
export function marginsFor(optics: Optics, level: number, absorbs: boolean): Margins {
  const { k, radius, wavelength, cladding, continuum, core } = optics;
  const margins = evenMargins(0);
  for (const side of SIDES) {
    const outside = optics.escape[side] > cladding ? continuum : cladding;
    const decay = 1 / (k * Math.sqrt(Math.max(level - outside, 1e-12)));
    const caustic = (radius + core.right) * (Math.sqrt(level / outside) - 1);
    const wanted = side === "right" && radius < Infinity && absorbs ? 14 * decay : 4.7 * decay;
    margins[side] = Math.min(
      wanted,
      caustic > 0 ? caustic + wavelength : Infinity,
      WIDEST_MARGIN * wavelength,
    );
  }
  return margins;
}

/** Tunnelling through this many nepers of power leaves a loss far below what can be computed. */
const SEALED = 30;

/** Whether a bend's caustic is so far out that a mode at this level loses nothing through it. */
export function isSealed({ optics, mesh }: Domain, level: number): boolean {
  const { k, radius, continuum, core } = optics;
  if (radius === Infinity) return true;
  // The exponent of the Bessel function's asymptotic form, from the core to the caustic.
  const ratio = Math.sqrt(level / continuum);
  const exponent = 2 * k * radius * Math.sqrt(level) * (Math.acosh(ratio) - Math.sqrt(1 - ratio ** -2));
  return exponent > SEALED && (radius + core.right) * ratio > radius + mesh.box.right;
}

/** The sides whose place the solver chooses, and that a mode's tail reaches. */
export const freeSides = ({ section, remoteSides, invariant }: Optics): Side[] =>
  AXES.filter((axis) => axis !== invariant)
    .flatMap((axis) => SIDES_OF[axis])
    .filter((side) => section.optical.window[side] === undefined && !remoteSides.includes(side));

export function makeDomain(
  optics: Optics,
  mirrors: Mirrors,
  margins: Margins,
  lowest: number,
  absorbs: boolean,
): Domain {
  const { section, wavelength, invariant, radius } = optics;
  const window = extentOf(outlinesOf(section));
  const frame = evenMargins(0);
  const box = { ...window };
  for (const side of SIDES) {
    const outward = side === "left" || side === "bottom" ? -1 : 1;
    const margin = optics.remoteSides.includes(side) ? wavelength / 10 : margins[side];
    window[side] = section.optical.window[side] ?? window[side] + outward * margin;
    frame[side] = isOpen(section, side) ? Math.max(0.65 * wavelength, margin / 2) : 0;
    box[side] = window[side] + outward * frame[side];
  }
  if (box.left < -INNERMOST * radius) {
    box.left = window.left = Math.max(window.left, -INNERMOST * radius);
    frame.left = 0;
  }
  let multiplicity = 1;
  for (const axis of AXES) {
    const [low, high] = SIDES_OF[axis];
    const mirror = mirrors[axis];
    if (mirror) [box[low], multiplicity] = [mirror.centre, 2 * multiplicity];
    if (axis !== invariant) continue;
    // A strip this narrow has room for no mode that varies across it.
    const contrast = optics.k * Math.sqrt(Math.max(...optics.levels) - Math.min(...optics.levels));
    const width = Math.min(1.5 / coreRate(optics, lowest), 5 / contrast);
    [box[low], box[high], window[low], window[high], frame[low], frame[high]] = [0, width, 0, width, 0, 0];
    multiplicity /= width;
  }
  const { order } = section.optical;
  const frameSize = Math.max(...Object.values(frame)) / 2;
  const mesh = meshSection(section, {
    box,
    guides: [{ kind: "polygon", points: cornersOf(window) }],
    size: elementSize(optics, lowest, absorbs, window, frameSize),
    mostTriangles: Math.floor((6 * MOST_UNKNOWNS) / order ** 4),
  });
  return { optics, mirrors, window, frame, mesh, multiplicity };
}
