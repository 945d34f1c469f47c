import { formatNumber } from "../../design/format-number.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { findInterval } from "../../numerics/interpolate.ts";
import { clamp } from "../../numerics/real.ts";
import type { Device } from "../charge/device.ts";
import { SIDES_OF, boundsOf, otherAxis, regionAt } from "../geometry.ts";
import { CM_PER_UM } from "../physics/library.ts";
import { axisOf, outward } from "../physics/zones.ts";
import { materialsOf } from "../section.ts";
import { nodeOn, pointOn, runsAlong, siteIn } from "../volumes/grid.ts";
import { sumOf } from "../volumes/sample.ts";
import { siliconAt } from "./data.ts";
import type { Sunlight } from "./light.ts";
import { beerLambert, transferMatrix } from "./stack.ts";

/** Rays that meet the same films. Without an `ambient` region they come from air. */
interface Beam {
  ambient?: number;
  exit: number;
  films: { region: number; thickness: number }[];
  /** The stretches of semiconductor, each in one cell along the rays. */
  pieces: { film: number; from: number; to: number; cell: number; region: number }[];
  /** The cell across the rays, and the width in cm. */
  columns: { cell: number; width: number }[];
}

/** Light that runs straight through a section from one side, with no diffraction. */
export class Rays {
  /** Of the light that is aimed at semiconductor, in cm. */
  readonly width: number;
  private readonly beams: Beam[];

  constructor(
    private readonly device: Device,
    private readonly light: Sunlight,
  ) {
    const across = otherAxis(axisOf(light.side));
    const borders = device.grid.borders[across];
    const beams = new Map<string, Beam>();
    device.grid[across].forEach((node, cell) => {
      for (const border of [borders[cell], borders[cell + 1]].filter((one) => one !== node)) {
        const beam = this.trace((node + border) / 2);
        if (beam.pieces.length === 0) continue;
        const key = JSON.stringify(beam);
        if (!beams.has(key)) beams.set(key, beam);
        beams.get(key)!.columns.push({ cell, width: Math.abs(border - node) * CM_PER_UM });
      }
    });
    this.beams = [...beams.values()];
    this.width = sumOf(this.beams.flatMap(({ columns }) => columns.map(({ width }) => width)));
    this.checkRanges();
  }

  private trace(at: number): Beam {
    const { model, grid } = this.device;
    const { side } = this.light;
    const [axis, materials] = [axisOf(side), materialsOf(model.section)];
    const ends = [grid.window, ...model.outlines.map(boundsOf)]
      .flatMap((box) => SIDES_OF[axis].map((end) => box[end]))
      .filter(Number.isFinite);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const isFalling = outward(side) > 0;
    const outside = [low - 1, high + 1].map((along) => regionAt(model.outlines, pointOn(axis, along, at)));
    const runs = runsAlong(model.outlines, axis, at, low, high);
    if (isFalling) for (const list of [outside, runs]) list.reverse();
    const conducts = (region: number): boolean =>
      model.substances[region].values.intrinsic_density !== undefined;
    const beam: Beam = {
      ambient: conducts(outside[0]) ? undefined : outside[0],
      exit: outside[1],
      films: [],
      pieces: [],
      columns: [],
    };
    const borders = grid.borders[axis];
    for (const { from, to, region } of runs) {
      const last = beam.films.at(-1);
      if (!last || materials[last.region].name !== materials[region].name)
        beam.films.push({ region, thickness: 0 });
      const film = beam.films.length - 1;
      const depthOf = (along: number): number =>
        beam.films[film].thickness + (isFalling ? to - along : along - from);
      for (
        let cell = findInterval(borders, from);
        conducts(region) && cell + 1 < borders.length && borders[cell] < to;
        cell++
      ) {
        const [a, b] = [Math.max(from, borders[cell]), Math.min(to, borders[cell + 1])];
        if (b > a)
          beam.pieces.push({
            film,
            from: depthOf(isFalling ? b : a),
            to: depthOf(isFalling ? a : b),
            cell,
            region,
          });
      }
      beam.films[film].thickness += to - from;
    }
    return beam;
  }

  /** Silicon has the built-in table, unless the design's own material absorbs at this wavelength. */
  private indexOf(region: number, wavelength: number): Complex {
    const { model } = this.device;
    const material = materialsOf(model.section)[region];
    const [{ range }, { like, values }] = [material, model.substances[region]];
    const held = clamp(wavelength, range[0], range[1]);
    const own = C.sqrt(material.permittivity(held)[0]);
    if (values.intrinsic_density === undefined) return C.complex(own.re, Math.abs(own.im));
    const extinction = (absorption: number): number => (absorption * CM_PER_UM * wavelength) / (4 * Math.PI);
    const silicon =
      like === "Si" && (own.im === 0 || held !== wavelength) ? siliconAt(wavelength) : undefined;
    const absorption = this.light.absorption ?? silicon?.absorption;
    return C.complex(
      silicon?.index ?? own.re,
      absorption === undefined ? (wavelength > held ? 0 : Math.abs(own.im)) : extinction(absorption),
    );
  }

  private checkRanges(): void {
    const { model } = this.device;
    const { lines } = this.light;
    const materials = materialsOf(model.section);
    const regions = this.beams
      .flatMap(({ films }) => films.map(({ region }) => region))
      .filter((region) => model.substances[region].like !== "Si");
    for (const [name, [low, high]] of new Map(
      regions.map((region) => [materials[region].name, materials[region].range]),
    )) {
      const missed = lines.filter(({ wavelength }) => wavelength < low || wavelength > high);
      const share = sumOf(missed.map(({ photons }) => photons)) / sumOf(lines.map(({ photons }) => photons));
      if (share === 0) continue;
      const reason = `${formatNumber(100 * share, 2)}% of its photons lie outside the range of ${name}, ${formatNumber(low)} to ${formatNumber(high)} µm. The index at the nearer end is used, but a semiconductor is clear beyond the longer.`;
      model.problems.push({
        ...model.settings("light").warning("material-range", reason),
        severity: share > 0.03 ? "warning" : "note",
      });
    }
  }

  /** For a flux of one photon per cm²: the pairs made in each site per cm along the guide, and the share reflected. */
  absorb(wavelength: number): { pairs: Float64Array; reflected: number } {
    const { grid, semiconductor } = this.device;
    const { side, coherenceLength, reflectance } = this.light;
    const known: Complex[] = [];
    const indexOf = (region?: number): Complex =>
      region === undefined ? C.ONE : (known[region] ??= this.indexOf(region, wavelength));
    const pairs = new Float64Array(grid.sites.count);
    let reflected = 0;
    for (const beam of this.beams) {
      const films = beam.films.map(({ region, thickness }) => ({ index: indexOf(region), thickness }));
      const passage =
        coherenceLength === undefined
          ? beerLambert(films, wavelength, reflectance)
          : transferMatrix(
              films,
              wavelength,
              C.complex(indexOf(beam.ambient).re),
              indexOf(beam.exit),
              coherenceLength,
            );
      for (const { width } of beam.columns) reflected += (passage.reflected * width) / this.width;
      for (const { film, from, to, cell, region } of beam.pieces) {
        const share = passage.absorbed(film, from, to);
        for (const column of share > 0 ? beam.columns : []) {
          const site = siteIn(grid, nodeOn(grid, axisOf(side), cell, column.cell), region);
          if (semiconductor[site]) pairs[site] += share * column.width;
        }
      }
    }
    return { pairs, reflected };
  }
}
