// The planes on which fields are kept: the main one through the core, and the user's monitors.
import { formatNumber } from "../../design/format-number.ts";
import { quote } from "../../design/problem.ts";
import { clipToBox } from "../../layout/boolean.ts";
import { cutSolids } from "../../layout/cut.ts";
import type { Point } from "../../layout/model.ts";
import { cornerCount, outlinesOf, polygonsOf } from "../../layout/polygons.ts";
import type { FieldMap, MapOutline } from "../wave/maps.ts";
import { permittivityAlong, stretchesAlong } from "../wave/plane/plane.ts";
import { AXES, FACES } from "../wave/settings.ts";
import { type GridAxis, type Span, centresOf, dualLines, nearestLine, sizesOf } from "./lines.ts";
import { type Model, frequencyOf } from "./model.ts";
import type { ProbePlan } from "./probe.ts";
import { boxAround, slabAt } from "./slabs.ts";

interface Sheet {
  name: string;
  normal: number;
  /** Along x, y and z. That along the normal has no length. */
  spans: Span[];
}

/** Half of the flux through a sheet: the sum of `areas` × Re(E H*), where the two share their places. */
interface FluxTerm {
  e: ProbePlan;
  h: ProbePlan;
  areas: Float64Array;
}

export function sheetsOf({ request: { monitors, figures }, domain: { spans, level } }: Model): Sheet[] {
  const height = Math.max(spans[2][0], Math.min(spans[2][1], level));
  const main: Sheet = { name: "Plane", normal: 2, spans: [spans[0], spans[1], [height, height]] };
  const own = monitors.map(({ name, normal, at, bounds }) => ({
    name,
    normal: AXES.indexOf(normal),
    spans: spans.map(([low, high], axis): Span => {
      const [from = low, to = high] =
        AXES[axis] === normal ? [at, at] : [bounds[FACES[2 * axis]], bounds[FACES[2 * axis + 1]]];
      if (AXES[axis] === normal ? at < low || at > high : from >= high || to <= low) {
        const range = `${AXES[axis]} = ${formatNumber(low, 4)} to ${formatNumber(high, 4)} µm`;
        figures.fail(`monitor ${quote(name)} lies outside the bounds, which run from ${range}.`, "monitors");
      }
      return [Math.max(low, from), Math.min(high, to)];
    }),
  }));
  return [main, ...own];
}

/** Even samples, at most `most` along the longer side, and no closer than the finest cells. */
export function placesOn({ spans }: Sheet, most: number, { domain }: Model): Float64Array[] {
  const finest = Math.min(...domain.axes.map(({ lines }) => sizesOf(lines).reduce((a, b) => Math.min(a, b))));
  const step = Math.max(finest, ...spans.map(([low, high]) => (high - low) / Math.max(1, most - 1)));
  return spans.map(([low, high]) => {
    const gaps = Math.ceil((high - low) / step - 1e-9);
    return Float64Array.from({ length: gaps + 1 }, (_, i) => low + (i * (high - low)) / (gaps || 1));
  });
}

const unfolded = ({ lines, mirror }: GridAxis): Float64Array =>
  mirror === undefined
    ? lines
    : Float64Array.from([
        ...lines
          .slice(1)
          .map((line) => 2 * mirror - line)
          .reverse(),
        ...lines,
      ]);

/** It is taken on the nearest grid line, at the grid's own samples, where it is conserved exactly. */
function fluxTerms({ normal, spans }: Sheet, { domain, request }: Model): FluxTerm[] {
  const frequencies = Array.from(request.grid.wavelength, frequencyOf);
  return [1, 2].map((turn) => {
    const [along, across] = [(normal + turn) % 3, (normal + 3 - turn) % 3];
    const [x, y, z] = domain.axes.map(unfolded).map((lines, axis) => {
      const [low, high] = spans[axis];
      if (axis === normal) return [{ place: lines[nearestLine(lines, low)], size: turn === 1 ? 1 : -1 }];
      const [places, sides] = axis === along ? [centresOf(lines), lines] : [lines, dualLines(lines)];
      return Array.from(places, (place, i) => ({
        place,
        size: Math.min(high, sides[i + 1]) - Math.max(low, sides[i]),
      })).filter(({ size }) => size > 0);
    });
    const places = [x, y, z].map((samples) => Float64Array.from(samples, ({ place }) => place));
    return {
      e: { component: along, places, frequencies },
      h: { component: 3 + across, places, frequencies },
      areas: Float64Array.from(z.flatMap((c) => y.flatMap((b) => x.map((a) => a.size * b.size * c.size)))),
    };
  });
}

function outlinesOn({ normal, spans }: Sheet, { slabs, materials, layout, domain }: Model): MapOutline[] {
  const extendPorts = Math.hypot(...domain.spans.map(([low, high]) => high - low));
  const [u, v] = spans.filter((_, axis) => axis !== normal);
  const at = spans[normal][0];
  const [from, to] = u.map((place): Point => (normal === 0 ? [at, place] : [place, at]));
  const shapes =
    normal === 2
      ? slabAt(slabs, at).regions.map((region, m) => ({ material: materials[m], region }))
      : cutSolids(layout, from, to, { extendPorts }).map(({ material, points }) => ({
          material,
          region: polygonsOf([points.flatMap(([s, z]) => [u[0] + s, z])]),
        }));
  return shapes.flatMap(({ material, region }) =>
    outlinesOf(clipToBox(region, boxAround(u, v))).map((points) => {
      const [us, vs] = [0, 1].map((part) => [...points.filter((_, i) => i % 2 === part), points[part]]);
      return { material, u: us, v: vs };
    }),
  );
}

/** A sheet's geometry, with no fields yet. */
export function emptyMap(sheet: Sheet, places: Float64Array[], model: Model): FieldMap {
  const { slabs, materials, request } = model;
  const [first, second] = [0, 1, 2].filter((axis) => axis !== sheet.normal);
  const [u, v, [at]] = [places[first], places[second], places[sheet.normal]];
  const wavelength = request.fieldWavelength;
  const values = materials.map((name) => permittivityAlong(request.material(name), ["y"], wavelength)[0].re);
  const permittivity = new Float32Array(u.length * v.length);
  v.forEach((place, j) => {
    const [z, line] = second === 2 ? [place, at] : [at, place];
    const media = slabAt(slabs, z).regions.map((region) => (cornerCount(region) > 0 ? { region } : {}));
    const stretches = stretchesAlong(media, first === 0 ? 0 : 1, line);
    for (let i = 0, s = 0; i < u.length; i++) {
      while (u[i] >= stretches[s].to) s++;
      permittivity[j * u.length + i] = values[stretches[s].medium];
    }
  });
  const outlines = outlinesOn(sheet, model);
  return {
    name: sheet.name,
    axes: [AXES[first], AXES[second]],
    u,
    v,
    wavelength,
    permittivity,
    outlines,
    fields: [],
  };
}

/** What each pulse records beside its ports. */
export interface Recording {
  /** Each has the six components. */
  maps: { sheet: Sheet; probes: ProbePlan[] }[];
  fluxes: { name: string; terms: FluxTerm[] }[];
  /** All of the above. A pulse's spectra come in this order. */
  probes: ProbePlan[];
}

export function planRecording(model: Model, points: number): Recording {
  const sheets = sheetsOf(model);
  const frequencies = [frequencyOf(model.request.fieldWavelength)];
  const maps = (points > 0 ? sheets : []).map((sheet) => {
    const places = placesOn(sheet, points, model);
    return {
      sheet,
      probes: Array.from({ length: 6 }, (_, component) => ({ component, places, frequencies })),
    };
  });
  const fluxes = sheets.slice(1).map((sheet) => ({ name: sheet.name, terms: fluxTerms(sheet, model) }));
  const pairs = fluxes.flatMap(({ terms }) => terms.flatMap(({ e, h }) => [e, h]));
  return { maps, fluxes, probes: [...maps.flatMap(({ probes }) => probes), ...pairs] };
}
