// A solution as field maps, and as the power through monitors.
import { quote } from "../../../design/problem.ts";
import { outlinesOf } from "../../../layout/polygons.ts";
import * as C from "../../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../../numerics/complex.ts";
import { findInterval } from "../../../numerics/interpolate.ts";
import { clamp } from "../../../numerics/real.ts";
import type { FieldComponent, FieldMap, InputField, MapOutline, Samples } from "../maps.ts";
import type { Monitor } from "../request.ts";
import { AXES } from "../settings.ts";
import * as basis from "./basis.ts";
import { RULE, basisAt } from "./basis.ts";
import type { Equation } from "./element.ts";
import type { Frame } from "./frame.ts";
import { type GridAxis, nodesOf } from "./grid.ts";
import type { Model } from "./model.ts";
import { type Direction, type Media, stretchesAlong } from "./plane.ts";
import type { Solution } from "./solve.ts";
import { SHEET } from "./terminal.ts";

// Where modules are not bundled, a hot loop would look an import up at every use.
const { ORDER, SIDE } = basis;

/** Of free space, in Ω. */
export const IMPEDANCE = 376.730313;

interface Probe {
  node: number;
  values: number[];
  slopes: number[];
}

function probeAt({ lines, first, end }: GridAxis, at: number): Probe {
  const cell = clamp(findInterval(lines, at), first, end - 1);
  const size = lines[cell + 1] - lines[cell];
  const { values, slopes } = basisAt((at - lines[cell]) / size);
  return { node: cell * ORDER, values, slopes: slopes.map((slope) => slope / size) };
}

/** Writes the real and imaginary parts of the field, then of its slope along u, then along v. */
function evaluate({ re, im }: ComplexArray, width: number, u: Probe, v: Probe, out: Float64Array): void {
  out.fill(0);
  for (let b = 0; b < SIDE; b++) {
    for (let a = 0, node = u.node + width * (v.node + b); a < SIDE; a++, node++) {
      const value = u.values[a] * v.values[b];
      const alongU = u.slopes[a] * v.values[b];
      const alongV = u.values[a] * v.slopes[b];
      out[0] += value * re[node];
      out[1] += value * im[node];
      out[2] += alongU * re[node];
      out[3] += alongU * im[node];
      out[4] += alongV * re[node];
      out[5] += alongV * im[node];
    }
  }
}

/** The direction of a monitor's normal, and what it spans across that. */
export function placeMonitor(
  { names, plans, request }: Frame,
  monitor: Monitor,
): [Direction, number, number] {
  const normal = monitor.normal === names[0] ? 0 : 1;
  const [axial, [low, high], axis] = [plans[normal].span, plans[1 - normal].span, names[1 - normal]];
  const from = Math.max(low, monitor.bounds[`${axis}_min`] ?? low);
  const to = Math.min(high, monitor.bounds[`${axis}_max`] ?? high);
  if (monitor.at < axial[0] - 1e-6 || monitor.at > axial[1] + 1e-6 || from >= to) {
    request.figures.fail(`monitor ${quote(monitor.name)} lies outside the bounds.`, "monitors");
  }
  if (Object.keys(monitor.bounds).some((face) => face.startsWith(monitor.normal))) {
    request.figures.fail(`monitor ${quote(monitor.name)} cannot have bounds along its normal.`, "monitors");
  }
  return [normal, from, to];
}

/** Im ∫ f̄ a ∂f/∂n, for each wave that was sent in. */
export function powerThrough({ model, equation, fields }: Solution, monitor: Monitor): number[] {
  const [normal, from, to] = placeMonitor(model.frame, monitor);
  const stretches = stretchesAlong(model.media, (1 - normal) as Direction, monitor.at);
  const across = model.axes[1 - normal];
  const inner = [...across.lines, ...stretches.map((stretch) => stretch.to)].filter(
    (at) => at > from && at < to,
  );
  const breaks = [from, ...inner.sort((a, b) => a - b), to];
  const [fixed, width, out] = [
    probeAt(model.axes[normal], monitor.at),
    nodesOf(model.axes[0]),
    new Float64Array(6),
  ];
  const sums = [...fields.values()].map(() => 0);
  for (let i = 1; i < breaks.length; i++) {
    const size = breaks[i] - breaks[i - 1];
    const { medium } = stretches.find((stretch) => breaks[i] - size / 2 < stretch.to)!;
    for (const { node, weight } of RULE) {
      const moving = probeAt(across, breaks[i - 1] + node * size);
      [...fields.values()].forEach((field, n) => {
        evaluate(field, width, normal === 0 ? fixed : moving, normal === 0 ? moving : fixed, out);
        const flux = C.mul(
          equation.media[medium].a[normal],
          C.complex(out[2 + 2 * normal], out[3 + 2 * normal]),
        );
        sums[n] += C.abs(SHEET) ** 2 * weight * size * (out[0] * flux.im - out[1] * flux.re);
      });
    }
  }
  return sums;
}

export const outlinesIn = (media: Media): MapOutline[] =>
  media.flatMap(({ name, region }) =>
    (region ? outlinesOf(region) : []).map((outline) => {
      const closed = [...outline, outline[0], outline[1]];
      return {
        material: name,
        u: closed.filter((_, i) => i % 2 === 0),
        v: closed.filter((_, i) => i % 2 === 1),
      };
    }),
  );

/** The field, or its slope along one direction, at every pair of probes. It sums along v first, once for each row. */
function sampleGrid(field: ComplexArray, width: number, [us, vs]: Probe[][], slope?: Direction): Samples {
  const nodes = Int32Array.from(us, ({ node }) => node);
  const weights = Float64Array.from(us.flatMap((u) => (slope === 0 ? u.slopes : u.values)));
  const row = new Float64Array(width);
  const [re, im] = [field.re, field.im].map((values) => {
    const out = new Float32Array(us.length * vs.length);
    vs.forEach((v, j) => {
      sumRows(values.subarray(width * v.node), slope === 1 ? v.slopes : v.values, row);
      sumAlong(row, nodes, weights, out.subarray(j * us.length));
    });
    return out;
  });
  return { re, im };
}

function sumRows(values: Float64Array, weights: number[], row: Float64Array): void {
  row.fill(0);
  for (let b = 0; b < SIDE; b++) {
    const weight = weights[b];
    for (let i = 0, node = b * row.length; i < row.length; i++, node++) row[i] += weight * values[node];
  }
}

function sumAlong(row: Float64Array, nodes: Int32Array, weights: Float64Array, out: Float32Array): void {
  for (let i = 0, at = 0; i < nodes.length; i++) {
    let sum = 0;
    for (let node = nodes[i], end = node + SIDE; node < end; node++) sum += weights[at++] * row[node];
    out[i] = sum;
  }
}

function scaleByMedium({ re, im }: Samples, media: Uint16Array, factors: Complex[]): void {
  const real = Float64Array.from(factors, (factor) => factor.re);
  const imaginary = Float64Array.from(factors, (factor) => factor.im);
  for (let i = 0; i < media.length; i++) {
    const turned = real[media[i]] * re[i] - imaginary[media[i]] * im[i];
    im[i] = real[media[i]] * im[i] + imaginary[media[i]] * re[i];
    re[i] = turned;
  }
}

function sampleField(
  { model, equation }: Solution,
  field: ComplexArray,
  probes: Probe[][],
  media: Uint16Array,
): InputField["components"] {
  const { normalField, k } = equation;
  const { names } = model.frame;
  const [inPlane, impedance] = normalField === "E" ? ["H", IMPEDANCE] : ["E", -1 / IMPEDANCE];
  const own = C.scale(SHEET, Math.sqrt(2 * k * Math.abs(impedance)));
  // The curl of a field along w is (∂ᵥ, −∂ᵤ) when u, v and w are right-handed, which x, z and y are not.
  const curl = C.div(own, C.complex(0, k * impedance * (names.join() === "x,z" ? -1 : 1)));
  const components: [slope: Direction | undefined, factors: Complex[]][] = [
    [undefined, equation.media.map(() => own)],
    [0, equation.media.map(({ a }) => C.mul(C.scale(curl, -1), a[0]))],
    [1, equation.media.map(({ a }) => C.mul(curl, a[1]))],
  ];
  const parts = components.map(([slope, factors]) => {
    const samples = sampleGrid(field, nodesOf(model.axes[0]), probes, slope);
    scaleByMedium(samples, media, factors);
    return samples;
  });
  const labels = [
    normalField + AXES.find((axis) => !names.includes(axis))!,
    inPlane + names[1],
    inPlane + names[0],
  ];
  return Object.fromEntries(labels.map((label, n) => [label as FieldComponent, parts[n]]));
}

/** A slender plane still gets this share of the points across it, as its films are thin. */
const LEAST_SHARE = 0.25;

/** The plane's map, and then each monitor's. Without a solution they show only the geometry. */
export function mapsOf(model: Model, equation: Equation, points: number, solution?: Solution): FieldMap[] {
  if (points === 0) return [];
  const { frame, axes, media } = model;
  const even = ([from, to]: readonly number[], count: number): Float64Array =>
    Float64Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);
  const shown = equation.permittivity.map((eps) => eps[equation.normalField === "E" ? 2 : 1].re);
  function map(name: string, u: Float64Array, v: Float64Array): FieldMap {
    const filled = new Uint16Array(u.length * v.length);
    const permittivity = new Float32Array(filled.length);
    v.forEach((height, j) => {
      const stretches = stretchesAlong(media, 0, height);
      for (let i = 0, n = 0; i < u.length; i++) {
        while (u[i] >= stretches[n].to) n++;
        filled[j * u.length + i] = stretches[n].medium;
        permittivity[j * u.length + i] = shown[stretches[n].medium];
      }
    });
    const probes = [u, v].map((all, direction) => Array.from(all, (at) => probeAt(axes[direction], at)));
    return {
      name,
      axes: frame.names,
      u,
      v,
      wavelength: equation.wavelength,
      permittivity,
      outlines: u.length > 1 && v.length > 1 ? outlinesIn(media) : [],
      fields: [...(solution?.fields ?? [])].map(([input, field]) => ({
        input: frame.request.waves.names[input],
        components: sampleField(solution!, field, probes, filled),
      })),
    };
  }
  const lengths = frame.plans.map(({ span }) => span[1] - span[0]);
  const [u, v] = frame.plans.map(({ span }, direction) =>
    even(
      span,
      Math.max(2, Math.ceil(points * Math.max(LEAST_SHARE, lengths[direction] / Math.max(...lengths)))),
    ),
  );
  const lines = frame.request.monitors.map((monitor) => {
    const [normal, ...span] = placeMonitor(frame, monitor);
    const [fixed, along] = [Float64Array.of(monitor.at), even(span, Math.max(2, points))];
    return normal === 0 ? map(monitor.name, fixed, along) : map(monitor.name, along, fixed);
  });
  return [map("Plane", u, v), ...lines];
}
