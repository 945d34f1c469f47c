// The effective index method: each stack of films in the layout becomes one medium, with its slab's index.
import { clipToBox, combine } from "../../../layout/boolean.ts";
import type { Box, Region } from "../../../layout/model.ts";
import { cornerCount } from "../../../layout/polygons.ts";
import type { Layout } from "../../../layout/resolve.ts";
import { type Solid, extrude, sliceSolid } from "../../../layout/solids.ts";
import * as C from "../../../numerics/complex.ts";
import type { Complex } from "../../../numerics/complex.ts";
import { BoundedMap } from "../../indices/solves.ts";
import type { Polarization } from "../../modes/wish.ts";
import type { DeviceRequest } from "../request.ts";
import { AXES } from "../settings.ts";
import { ORDER } from "./basis.ts";
import { type LineCell, solveLine } from "./line-modes.ts";
import { type Media, type Medium, permittivityAlong } from "./plane.ts";

interface Film {
  material: string;
  thickness: number;
}

/** In wavelengths: the cells of the first and last films, which reach far enough for a weakly bound mode. */
const OUTER_CELLS = [0.04, 0.06, 0.1, 0.15, 0.25, 0.4, 0.7, 1.2, 2, 4];
const CELLS_PER_WAVELENGTH = 8;
const MOST_FILM_CELLS = 500;

const slabs = new BoundedMap<Complex>(2000);

/** n² of a stack's highest mode. With none it is that of the denser cladding, which a mode has at cut-off. */
function slabSquare(thicknesses: number[], films: Complex[][], isTE: boolean, wavelength: number): Complex {
  const key = JSON.stringify([thicknesses, films, isTE, wavelength]);
  const known = slabs.get(key);
  if (known) return known;
  const cells = films.flatMap(([transverse, axial], i): LineCell[] => {
    const density = (CELLS_PER_WAVELENGTH * C.abs(C.sqrt(transverse))) / wavelength;
    const count = Math.min(MOST_FILM_CELLS, 1 + Math.ceil(thicknesses[i] * density));
    const outer = OUTER_CELLS.map((size) => size * wavelength);
    const inner = Array<number>(count).fill(thicknesses[i] / count);
    const weights = isTE
      ? { along: C.ONE, axial: C.ONE, m: transverse }
      : { along: C.div(C.ONE, axial), axial: C.div(C.ONE, transverse), m: C.ONE };
    const sizes = i === 0 ? outer.reverse() : i === films.length - 1 ? outer : inner;
    return sizes.map((size) => ({ size: C.complex(size), isAbsorbing: false, ...weights }));
  });
  const [[below], [above]] = [films[0], films.at(-1)!];
  const cladding = below.re > above.re ? below : above;
  const count = cells.length * ORDER + 1;
  const folding = {
    count,
    unknown: Int32Array.from(Array(count).keys()),
    sign: new Int8Array(count).fill(1),
  };
  const [k, ceiling] = [(2 * Math.PI) / wavelength, Math.max(...films.map(([{ re }]) => re))];
  const floor = Math.max(0, cladding.re);
  const mode = ceiling > floor ? solveLine({ cells, folding, k, floor, ceiling }, 1).at(0) : undefined;
  const square = mode ? C.scale(C.mul(mode.beta, mode.beta), k ** -2) : cladding;
  slabs.set(key, square);
  return square;
}

function slabMedium(films: Film[], request: DeviceRequest, polarization: Polarization): Medium {
  const thicknesses = films.map(({ thickness }) => thickness);
  const core = films.length > 2 ? films.slice(1, -1) : films;
  return {
    name: core.map(({ material }) => material).join(", "),
    permittivity(wavelength) {
      const all = films.map(({ material }) =>
        permittivityAlong(request.material(material), AXES, wavelength),
      );
      if (all.length === 1) return all[0];
      const along = (axis: number): Complex =>
        slabSquare(
          thicknesses,
          all.map((eps) => [eps[axis], eps[0]]),
          polarization === "te",
          wavelength,
        );
      // A TE mode's field lies along x or y, and a TM mode's along z. The others are not used.
      return polarization === "te" ? [along(0), along(1), along(1)] : Array<Complex>(3).fill(along(2));
    },
  };
}

function filmsOf(solids: readonly Solid[], background: string, [low, high]: readonly number[]): Film[] {
  const inside = solids.flatMap(({ bottom, top }) => [bottom, top]).filter((z) => z > low && z < high);
  const heights = [...new Set([low, high, ...inside])].sort((a, b) => a - b);
  const films: Film[] = [];
  for (let i = 1; i < heights.length; i++) {
    const [middle, thickness] = [(heights[i - 1] + heights[i]) / 2, heights[i] - heights[i - 1]];
    if (thickness < 1e-7) continue;
    const material =
      solids.filter(({ bottom, top }) => bottom < middle && middle < top).at(-1)?.material ?? background;
    if (films.at(-1)?.material === material) films.at(-1)!.thickness += thickness;
    else films.push({ material, thickness });
  }
  return films;
}

const MOST_STACKS = 200;

interface TopView {
  layout: Layout;
  box: Box;
  /** Only what lies between these heights counts. */
  heights: readonly [number, number];
  polarization: Polarization;
}

/** A sloping wall is taken at half its height. */
export function topViewMedia({ layout, box, heights, polarization }: TopView, request: DeviceRequest): Media {
  const extendPorts = Math.hypot(box.right - box.left, box.top - box.bottom);
  const solids = extrude(layout, { window: box, extendPorts }).filter(
    ({ bottom, top }) => top > heights[0] && bottom < heights[1],
  );
  let pieces: { region: Region; solids: Solid[] }[] = [];
  for (const solid of solids) {
    const slice = sliceSolid(
      solid,
      (Math.max(solid.bottom, heights[0]) + Math.min(solid.top, heights[1])) / 2,
    );
    if (!slice) continue;
    const mask = clipToBox(slice, box);
    pieces = [
      ...pieces.flatMap((piece) => [
        { region: combine("difference", piece.region, mask), solids: piece.solids },
        { region: combine("intersection", piece.region, mask), solids: [...piece.solids, solid] },
      ]),
      {
        region: pieces.reduce((rest, { region }) => combine("difference", rest, region), mask),
        solids: [solid],
      },
    ].filter(({ region }) => cornerCount(region) > 0);
    if (pieces.length > MOST_STACKS) {
      request.figures.fail(`its layers overlap in more than ${MOST_STACKS} ways.`, "cell", "too-large");
    }
  }
  const stackOf = (present: Solid[]): Film[] =>
    filmsOf(
      solids.filter((solid) => !solid.mask || present.includes(solid)),
      layout.technology.background,
      heights,
    );
  const nameOf = (films: Film[]): string =>
    JSON.stringify(films.map((film) => [film.material, film.thickness.toFixed(7)]));
  const background = stackOf([]);
  const stacks = new Map<string, Medium & { region: Region }>();
  for (const piece of pieces) {
    const films = stackOf(piece.solids);
    if (nameOf(films) === nameOf(background)) continue;
    const known = stacks.get(nameOf(films));
    if (known) known.region = combine("union", known.region, piece.region);
    else stacks.set(nameOf(films), { ...slabMedium(films, request, polarization), region: piece.region });
  }
  return [slabMedium(background, request, polarization), ...stacks.values()];
}
