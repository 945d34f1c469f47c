import { formatNumber } from "../../../design/format-number.ts";
import { quote } from "../../../design/problem.ts";
import * as C from "../../../numerics/complex.ts";
import { type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import { findInterval } from "../../../numerics/interpolate.ts";
import { clamp } from "../../../numerics/real.ts";
import { BoundedMap } from "../../indices/solves.ts";
import { AREA, ORDER, SIDE, valueTerms } from "./basis.ts";
import { type Equation, type Weight, type Weights, cutWeights, isConstant } from "./element.ts";
import type { PlacedPort } from "./frame.ts";
import { isAbsorbing } from "./grid.ts";
import { type Line, type LineCell, type LineMode, solveLine } from "./line-modes.ts";
import type { Model } from "./model.ts";
import { foldAxis } from "./system.ts";
import { type Terminal, terminalOf } from "./terminal.ts";

/** The numbers of the cells just outside the side that a port faces. */
export function cellsAlong({ axes }: Model, { normal, end }: PlacedPort): number[] {
  const [fixed, columns] = [end ? axes[normal].end : axes[normal].first - 1, axes[0].sizes.length];
  return axes[1 - normal].sizes.map((_, n) => (normal === 0 ? fixed + columns * n : n + columns * fixed));
}

/** The part of a weight that acts on what is constant along the normal. */
function across(weight: Weight, normal: number): Weight {
  if (isConstant(weight)) return weight;
  const stride = normal === 0 ? SIDE : 1;
  const pick = (values: Float64Array): Float64Array =>
    Float64Array.from(
      { length: AREA },
      (_, i) => values[stride * (Math.floor(i / SIDE) * AREA + (i % SIDE))],
    );
  return { re: pick(weight.re), im: pick(weight.im) };
}

function lineOf(model: Model, equation: Equation, placed: PlacedPort): Line {
  const { normal, window } = placed;
  const { fill } = model;
  const axis = model.axes[1 - normal];
  const numbers = cellsAlong(model, placed);
  const [first, last] = window.map((at) => findInterval(axis.lines, at));
  const media = new Set<number>();
  const mediumAt = (n: number): number => fill.media[numbers[clamp(n, first, last)]];
  const cells = axis.sizes.map((size, n): LineCell => {
    const cut = n > first && n < last ? fill.cuts.get(numbers[n]) : undefined;
    const { a, m }: Weights = cut ? cutWeights(cut, equation) : equation.media[mediumAt(n)];
    for (const { medium } of cut?.parts ?? [{ medium: mediumAt(n) }]) media.add(medium);
    const [along, axial] = [across(a[1 - normal], normal), across(a[normal], normal)];
    return { size, isAbsorbing: isAbsorbing(axis, n), along, axial, m: across(m, normal) };
  });
  const squareIn = (medium: number): number =>
    C.div(equation.media[medium].m, equation.media[medium].a[normal]).re;
  const claddings = [0, cells.length - 1].filter((_, end) => axis.ends[end] === "absorbing").map(mediumAt);
  const squares = [...media].map(squareIn);
  // A wave that a metal guides may be slower than any in the media themselves.
  const ceiling = Math.max(...squares) * (squares.some((square) => square < 0) ? 4 : 1);
  const floor = Math.max(0, ...claddings.map(squareIn));
  return { cells, folding: foldAxis(axis, equation.normalField), k: equation.k, floor, ceiling };
}

/** A gradient asks for the same line again for every parameter that leaves it alone. */
const solved = new BoundedMap<LineMode[]>(64);

function modesOf(line: Line, count: number): LineMode[] {
  const figures = [
    count,
    line.k,
    line.floor,
    line.folding.count,
    line.folding.sign[0],
    line.folding.sign.at(-1)!,
  ];
  for (const { size, along, axial, m } of line.cells) {
    for (const weight of [size, along, axial, m]) {
      if (isConstant(weight)) figures.push(weight.re, weight.im);
      else figures.push(...weight.re, ...weight.im);
    }
  }
  const key = String.fromCharCode(...new Uint16Array(Float64Array.from(figures.slice(0, 2e4)).buffer));
  if (figures.length > 2e4) return solveLine(line, count);
  if (!solved.has(key)) solved.set(key, solveLine(line, count));
  return solved.get(key)!;
}

/** The port's guided modes, as many as it has, up to `count`. */
export function portModes(
  model: Model,
  equation: Equation,
  placed: PlacedPort,
  count: number,
): [Line, LineMode[]] {
  const line = lineOf(model, equation, placed);
  const isGuided = ({ beta }: LineMode): boolean =>
    beta.re > Math.abs(beta.im) && beta.re ** 2 > line.floor * line.k ** 2;
  return [line, line.ceiling > line.floor ? modesOf(line, count).filter(isGuided) : []];
}

export function modeTerminals(model: Model, equation: Equation, placed: PlacedPort): Terminal[] {
  const { port, normal, end, at, added } = placed;
  const [line, modes] = portModes(model, equation, placed, port.modes);
  const { frame } = model;
  if (modes.length < port.modes) {
    const kind = frame.polarization.toUpperCase();
    const has =
      modes.length === 0 ? `no ${kind} mode` : `only ${modes.length} of its ${port.modes} ${kind} modes`;
    const remedy =
      modes.length === 0
        ? "Check that its layer is extruded, and denser than its cladding."
        : "Give it fewer.";
    frame.request.figures.fail(
      `port ${quote(port.name)} guides ${has} at ${formatNumber(equation.wavelength)} µm. ${remedy}`,
      "modes",
      "no-mode",
    );
  }
  const distance = added + (2 * end - 1) * (frame.plans[normal].span[end] - at[normal]);
  return modes.map(({ beta, profile }) => {
    // The phase is counted from the port, not from the side.
    const shift = C.exp(C.mul(beta, C.complex(0, -distance)));
    const [wave, flux] = [0, 1].map(() => complexArray(SIDE * line.cells.length));
    const add = (to: ComplexArray, i: number, factor: C.Complex, from: ComplexArray, j: number): void => {
      to.re[i] += factor.re * from.re[j] - factor.im * from.im[j];
      to.im[i] += factor.re * from.im[j] + factor.im * from.re[j];
    };
    line.cells.forEach(({ size, axial, isAbsorbing: absorbs }, cell) => {
      valueTerms(absorbs).forEach((terms, n) => {
        for (const [index, factor] of terms)
          add(wave, cell * SIDE + index, C.scale(shift, factor), profile, cell * ORDER + n);
      });
      const scale = C.mul(beta, size);
      for (let n = 0; n < AREA; n++) {
        const [i, j] = [Math.floor(n / SIDE), n % SIDE];
        if (isConstant(axial) && i !== j) continue;
        const weight = isConstant(axial) ? axial : C.complex(axial.re[n], axial.im[n]);
        add(flux, cell * SIDE + i, C.mul(scale, weight), wave, cell * SIDE + j);
      }
    });
    return { ...terminalOf(model, placed, { wave, flux }), index: C.scale(beta, 1 / equation.k) };
  });
}
