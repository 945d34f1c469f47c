// A Gaussian beam as an exact sum of plane waves, so its tilt is the same at every wavelength.
import { quote } from "../../../design/problem.ts";
import { DEGREE } from "../../../layout/transform.ts";
import * as C from "../../../numerics/complex.ts";
import { complexArray } from "../../../numerics/complex.ts";
import { findInterval } from "../../../numerics/interpolate.ts";
import { gauss } from "../../fem/quadrature.ts";
import type { BeamPort } from "../ports.ts";
import { SIDE, legendre } from "./basis.ts";
import type { Equation } from "./element.ts";
import { type PlacedPort, footprint } from "./frame.ts";
import { cellsAlong } from "./mode-port.ts";
import type { Model } from "./model.ts";
import { type Terminal, terminalOf } from "./terminal.ts";

const POINTS = gauss(SIDE + 1).map((point) => ({
  ...point,
  terms: legendre(point.node, new Float64Array(SIDE)),
}));

/** The sum repeats after this many radii, or this many wavelengths if that is longer. */
const [PERIOD_RADII, PERIOD_WAVELENGTHS] = [9, 30];
/** In kw sin α, where the spectrum has fallen to 10⁻⁷. */
const SPECTRUM_REACH = 8;
/** The share of a beam's power that may fall on another medium. */
const STRAY = 1e-3;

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
  const [waves, fluxes] = [0, 1].map(() => complexArray(2 * half + 1));
  let power = 0;
  for (let n = 0; n <= 2 * half; n++) {
    const sin = (middle + (n - half) * step) / k;
    const [cos, offAxis] = [Math.sqrt(1 - sin * sin), Math.asin(sin) - tilt];
    if (!(cos > 0 && Math.cos(offAxis) > 0)) continue;
    // The spectrum of exp(−s²/w²) across the axis. Waves that all but graze the side are faded out.
    const gaussian = Math.exp(-(((k * beam.waistRadius * Math.sin(offAxis)) / 2) ** 2));
    const size = (gaussian * Math.cos(offAxis) * Math.tanh((5 * cos) ** 4)) / cos;
    const { re, im } = C.polar(size, -k * (shift * sin + distance * cos));
    const admittance = a[0].re * k * cos;
    [waves.re[n], waves.im[n], fluxes.re[n], fluxes.im[n]] = [re, im, admittance * re, admittance * im];
    power += period * admittance * size ** 2;
  }
  const [wave, flux] = [0, 1].map(() => complexArray(SIDE * cells.length));
  let stray = 0;
  for (let cell = first; cell < past; cell++) {
    const size = lines[cell + 1] - lines[cell];
    for (const { node, weight, terms } of POINTS) {
      const t = lines[cell] + node * size - centre;
      if (Math.abs(t) > period / 2) continue;
      const [cos, sin] = [Math.cos(step * t), -Math.sin(step * t)];
      const carrier = C.polar(weight / Math.sqrt(power), (half * step - middle) * t);
      for (const [from, to, factor] of [
        [waves, wave, 1],
        [fluxes, flux, size],
      ] as const) {
        let re = 0;
        let im = 0;
        for (let n = 2 * half; n >= 0; n--) {
          const real = re * cos - im * sin + from.re[n];
          im = re * sin + im * cos + from.im[n];
          re = real;
        }
        for (let n = 0; n < SIDE; n++) {
          to.re[cell * SIDE + n] += factor * terms[n] * (re * carrier.re - im * carrier.im);
          to.im[cell * SIDE + n] += factor * terms[n] * (re * carrier.im + im * carrier.re);
        }
      }
    }
    if (model.fill.media[cells[cell]] === medium && !model.fill.cuts.has(cells[cell])) continue;
    for (let n = cell * SIDE; n < (cell + 1) * SIDE; n++)
      stray += flux.re[n] * wave.re[n] + flux.im[n] * wave.im[n];
  }
  if (stray > STRAY)
    refuse("crosses more than one medium at the side that it faces. Move that bound further out.");
  return terminalOf(model, placed, { wave, flux });
}
