// A Gaussian beam as an exact sum of plane waves, so its tilt is the same at every wavelength.
import { quote } from "../../../design/problem.ts";
import { DEGREE } from "../../../layout/transform.ts";
import * as C from "../../../numerics/complex.ts";
import { type Complex, type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import { findInterval } from "../../../numerics/interpolate.ts";
import { gauss } from "../../fem/quadrature.ts";
import type { BeamPort } from "../ports.ts";
import { SIDE, legendre } from "./basis.ts";
import type { Equation } from "./element.ts";
import { type PlacedPort, footprint } from "./frame.ts";
import { cellsAlong } from "./mode-port.ts";
import type { Model } from "./model.ts";
import { type Terminal, terminalOf } from "./terminal.ts";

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

function polynomial({ re, im }: ComplexArray, { re: x, im: y }: Complex): Complex {
  let real = 0;
  let imaginary = 0;
  for (let n = re.length - 1; n >= 0; n--) {
    const next = real * x - imaginary * y + re[n];
    imaginary = real * y + imaginary * x + im[n];
    real = next;
  }
  return C.complex(real, imaginary);
}

function addTerms({ re, im }: ComplexArray, cell: number, terms: Float64Array, value: Complex): void {
  for (let n = 0; n < terms.length; n++) {
    re[cell * terms.length + n] += terms[n] * value.re;
    im[cell * terms.length + n] += terms[n] * value.im;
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
    waves.re[n] = re;
    waves.im[n] = im;
    fluxes.re[n] = admittance * re;
    fluxes.im[n] = admittance * im;
    power += period * admittance * size ** 2;
  }
  const [wave, flux] = [0, 1].map(() => complexArray(SIDE * cells.length));
  let stray = 0;
  for (let cell = first; cell < past; cell++) {
    const size = lines[cell + 1] - lines[cell];
    for (const { node, weight, terms } of POINTS) {
      const t = lines[cell] + node * size - centre;
      if (Math.abs(t) > period / 2) continue;
      const turn = C.polar(1, -step * t);
      const carrier = C.polar(weight / Math.sqrt(power), (half * step - middle) * t);
      addTerms(wave, cell, terms, C.mul(carrier, polynomial(waves, turn)));
      addTerms(flux, cell, terms, C.mul(C.scale(carrier, size), polynomial(fluxes, turn)));
    }
    if (model.fill.media[cells[cell]] === medium && !model.fill.cuts.has(cells[cell])) continue;
    for (let n = cell * SIDE; n < (cell + 1) * SIDE; n++)
      stray += flux.re[n] * wave.re[n] + flux.im[n] * wave.im[n];
  }
  if (stray > STRAY)
    refuse("crosses more than one medium at the side that it faces. Move that bound further out.");
  return terminalOf(model, placed, { wave, flux });
}
