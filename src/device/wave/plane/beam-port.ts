// A Gaussian beam as an exact sum of plane waves, so its tilt is the same at every wavelength.
import { quote } from "../../../design/problem.ts";
import { DEGREE } from "../../../layout/transform.ts";
import * as C from "../../../numerics/complex.ts";
import { type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import { findInterval } from "../../../numerics/interpolate.ts";
import { scaled } from "../../../numerics/sparse/vector.ts";
import { gauss } from "../../fem/quadrature.ts";
import type { BeamPort } from "../ports.ts";
import { SIDE, legendre } from "./basis.ts";
import type { Equation } from "./element.ts";
import { type PlacedPort, footprint } from "./frame.ts";
import { cellsAlong } from "./mode-port.ts";
import type { Model } from "./model.ts";
import { type Profile, type Terminal, terminalOf } from "./terminal.ts";

const POINTS = gauss(SIDE).map((point) => ({
  ...point,
  terms: legendre(point.node, new Float64Array(SIDE)),
}));

/** The sum repeats after this many radii, or this many wavelengths if that is longer. */
const [PERIOD_RADII, PERIOD_WAVELENGTHS] = [8, 30];
/** In kw sin α, where the spectrum has fallen to 5 × 10⁻⁶. */
const SPECTRUM_REACH = 7;
/** The share of a beam's power that may fall on another medium. */
const STRAY = 1e-3;

/** Plane waves of evenly spaced wavenumbers along the side: wave n goes as exp(−i(lowest + n step)t). */
interface Spectrum {
  lowest: number;
  step: number;
  amplitudes: ComplexArray;
  admittances: Float64Array;
}

/** Adds the Legendre terms of the sum and of its flux, on a cell that starts at t = `from`. */
function addCell(
  { wave, flux }: Profile,
  cell: number,
  from: number,
  size: number,
  { lowest, step, amplitudes: { re, im }, admittances }: Spectrum,
): void {
  for (const { node, weight, terms } of POINTS) {
    const t = from + node * size;
    if (Math.abs(step * t) > Math.PI) continue;
    const cos = Math.cos(step * t);
    const sin = -Math.sin(step * t);
    let phaseRe = weight * Math.cos(lowest * t);
    let phaseIm = -weight * Math.sin(lowest * t);
    let waveRe = 0;
    let waveIm = 0;
    let fluxRe = 0;
    let fluxIm = 0;
    for (let n = 0; n < re.length; n++) {
      const real = re[n] * phaseRe - im[n] * phaseIm;
      const imaginary = re[n] * phaseIm + im[n] * phaseRe;
      waveRe += real;
      waveIm += imaginary;
      fluxRe += admittances[n] * real;
      fluxIm += admittances[n] * imaginary;
      const turned = phaseRe * cos - phaseIm * sin;
      phaseIm = phaseRe * sin + phaseIm * cos;
      phaseRe = turned;
    }
    for (let n = 0, at = cell * terms.length; n < terms.length; n++, at++) {
      wave.re[at] += terms[n] * waveRe;
      wave.im[at] += terms[n] * waveIm;
      flux.re[at] += terms[n] * size * fluxRe;
      flux.im[at] += terms[n] * size * fluxIm;
    }
  }
}

export function beamTerminal(model: Model, equation: Equation, placed: PlacedPort, beam: BeamPort): Terminal {
  const { normal, end, at } = placed;
  const { lines, first, end: past } = model.axes[1 - normal];
  const { figures, band } = model.frame.request;
  const distance = (2 * end - 1) * (model.frame.plans[normal].span[end] - at[normal]);
  const [shift, radius] = footprint(beam, distance, band.longest);
  const centre = at[1 - normal] + shift;
  const cells = cellsAlong(model, placed);
  const medium = model.fill.media[cells[findInterval(lines, centre)]];
  const { a, m } = equation.media[medium];
  const refuse = (reason: string): never =>
    figures.fail(`the beam of port ${quote(beam.name)} ${reason}`, "ports");
  const index = C.sqrt(C.div(m, a[0]));
  if (C.abs(C.sub(a[0], a[1])) > 1e-9 || Math.abs(index.im) > 0.01 * index.re) {
    refuse(`starts in ${quote(model.media[medium].name)}, which is not clear and isotropic.`);
  }
  const [k, tilt] = [equation.k * index.re, beam.tilt * DEGREE];
  const period = Math.max(PERIOD_RADII * radius, PERIOD_WAVELENGTHS * band.longest);
  const [step, middle] = [(2 * Math.PI) / period, k * Math.sin(tilt)];
  const half = Math.ceil(Math.min(2 * k, SPECTRUM_REACH / beam.waistRadius) / step);
  const [waves, admittances] = [complexArray(2 * half + 1), new Float64Array(2 * half + 1)];
  let power = 0;
  for (let n = 0; n <= 2 * half; n++) {
    const sin = (middle + (n - half) * step) / k;
    const [cos, offAxis] = [Math.sqrt(1 - sin * sin), Math.asin(sin) - tilt];
    if (!(cos > 0 && Math.cos(offAxis) > 0)) continue;
    // The spectrum of exp(−s²/w²) across the axis. Waves that all but graze the side are faded out.
    const gaussian = Math.exp(-(((k * beam.waistRadius * Math.sin(offAxis)) / 2) ** 2));
    const size = (gaussian * Math.cos(offAxis) * Math.tanh((5 * cos) ** 4)) / cos;
    ({ re: waves.re[n], im: waves.im[n] } = C.polar(size, -k * (shift * sin + distance * cos)));
    admittances[n] = a[0].re * k * cos;
    power += period * admittances[n] * size ** 2;
  }
  const amplitudes = scaled(waves, C.complex(1 / Math.sqrt(power))) as ComplexArray;
  const spectrum = { lowest: middle - half * step, step, amplitudes, admittances };
  const profile = { wave: complexArray(SIDE * cells.length), flux: complexArray(SIDE * cells.length) };
  const { wave, flux } = profile;
  let stray = 0;
  for (let cell = first; cell < past; cell++) {
    addCell(profile, cell, lines[cell] - centre, lines[cell + 1] - lines[cell], spectrum);
    if (model.fill.media[cells[cell]] === medium && !model.fill.cuts.has(cells[cell])) continue;
    for (let n = cell * SIDE; n < (cell + 1) * SIDE; n++)
      stray += flux.re[n] * wave.re[n] + flux.im[n] * wave.im[n];
  }
  if (stray > STRAY)
    refuse("crosses more than one medium at the side that it faces. Move that bound further out.");
  return terminalOf(model, placed, profile);
}
