// A wave enters as a sheet of current on the inner face of an absorbing layer, which takes up the half that goes
// the other way. The same weights read the wave that leaves, so S is symmetric, as reciprocity demands.
import * as C from "../../../numerics/complex.ts";
import { type Complex, type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import { dot } from "../../../numerics/sparse/vector.ts";
import * as basis from "./basis.ts";
import { LINE_VALUES, type Mesh } from "./element.ts";
import type { PlacedPort } from "./frame.ts";
import { isAbsorbing, nodesOf } from "./grid.ts";
import type { Load } from "./system.ts";

// Where modules are not bundled, a hot loop would look an import up at every use.
const { ORDER, SIDE } = basis;

/** A wave of unit power at the side that its port faces, as SIDE Legendre terms for each cell along that side. */
export interface Profile {
  wave: ComplexArray;
  /** Of a kₙ times the wave, and times the cell's size. */
  flux: ComplexArray;
}

export interface Terminal extends Profile {
  placed: PlacedPort;
  load: Load;
  /** Of a mode. */
  index?: Complex;
}

export function terminalOf({ axes }: Mesh, placed: PlacedPort, profile: Profile): Terminal {
  const { normal, end } = placed;
  const [axial, across] = [axes[normal], axes[1 - normal]];
  const [fixed, width] = [ORDER * (end ? axial.end : axial.first), nodesOf(axes[0])];
  const count = nodesOf(across);
  const load = { nodes: new Int32Array(count), ...complexArray(count) };
  const { nodes, re, im } = load;
  for (let n = 0; n < count; n++) nodes[n] = normal === 0 ? fixed + width * n : n + width * fixed;
  const { flux } = profile;
  for (let cell = 0; cell < across.sizes.length; cell++) {
    const { start, index, factor } = LINE_VALUES[Number(isAbsorbing(across, cell))];
    for (let n = 0; n < SIDE; n++) {
      for (let term = start[n]; term < start[n + 1]; term++) {
        re[cell * ORDER + n] += factor[term] * flux.re[cell * SIDE + index[term]];
        im[cell * ORDER + n] += factor[term] * flux.im[cell * SIDE + index[term]];
      }
    }
  }
  return { ...profile, placed, load };
}

export function readLoad({ nodes, re, im }: Load, field: ComplexArray): Complex {
  let [real, imaginary] = [0, 0];
  for (let n = 0; n < nodes.length; n++) {
    real += re[n] * field.re[nodes[n]] - im[n] * field.im[nodes[n]];
    imaginary += re[n] * field.im[nodes[n]] + im[n] * field.re[nodes[n]];
  }
  return C.complex(real, imaginary);
}

/** What one terminal reads of another's sheet itself, which is no wave that leaves. */
export const directReading = (from: Terminal, to: Terminal): Complex =>
  from.placed.normal === to.placed.normal && from.placed.end === to.placed.end
    ? C.scale(C.add(dot(to.flux, from.wave), dot(from.flux, to.wave)), 0.5)
    : C.ZERO;

/** The field for unit incoming power is this times the solution for a terminal's load. */
export const SHEET = C.complex(0, -2);
