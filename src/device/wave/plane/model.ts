import { C0 } from "../../../design/constants.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { splitWave } from "../../../design/names.ts";
import type { Problem } from "../../../design/problem.ts";
import { combine } from "../../../layout/boolean.ts";
import { areaOf, outlinesOf, polygonsOf, transformPoints } from "../../../layout/polygons.ts";
import type { Matrix } from "../../../layout/transform.ts";
import { type Estimate, THREAD_BYTES, refusalOf, refuseIfTooLarge } from "../estimate.ts";
import { WAVE_DEFAULTS } from "../settings.ts";
import { ORDER } from "./basis.ts";
import type { Mesh, NormalField } from "./element.ts";
import { fillCells } from "./fill.ts";
import { type Frame, boxOfPlans } from "./frame.ts";
import { type AxisPlan, type GridAxis, OVERHANG, type Sizing, makeAxis, sizesIn } from "./grid.ts";
import { findBlockedLeads } from "./leads.ts";
import { type Direction, type Media, forEachEdge } from "./plane.ts";
import { cutPieces, sideViewMedia } from "./side-view.ts";
import { topViewMedia } from "./top-view.ts";

/** A device on its grid. One grid serves the whole band, so that S is smooth in the wavelength. */
export interface Model extends Mesh {
  frame: Frame;
  media: Media;
  normalField: NormalField;
}

const normalFieldOf = ({ cut, polarization }: Frame): NormalField =>
  Boolean(cut) === (polarization === "te") ? "E" : "H";

function mediaOf(frame: Frame): Media {
  const { cut, request, layout, plans } = frame;
  const box = boxOfPlans(plans, OVERHANG);
  return cut
    ? sideViewMedia(cutPieces(layout, cut, box.left - 0.01, box.right + 0.01), cut, box, request)
    : topViewMedia({ ...frame, box }, request);
}

const sizingOf = (frame: Frame): Sizing => ({
  wavelengths: [frame.request.band.shortest, frame.request.band.longest],
  stepsPerWavelength: frame.request.stepsPerWavelength ?? WAVE_DEFAULTS.stepsPerWavelength,
  hasKinks: normalFieldOf(frame) === "H",
});

/** The first mode of a port on a mirror has one parity, and any other wave has both. */
function paritiesOf({ plans, ports, request }: Frame): number {
  const sent = request.plan.inputs.map((input) => splitWave(request.waves.names[input]));
  const isMixed = ({ span, isMirrored }: AxisPlan, direction: number): boolean =>
    isMirrored &&
    sent.some(({ port: name, mode }) => {
      const { port, normal, at } = ports.find((placed) => placed.port.name === name)!;
      return (
        mode > 0 ||
        port.kind === "beam" ||
        normal === direction ||
        Math.abs(2 * at[direction] - span[0] - span[1]) > 1e-6
      );
    });
  return 2 ** plans.filter(isMixed).length;
}

/** Measured on grids of 10⁴ to 10⁵ unknowns. Nested dissection's work and fill go with the shorter side. */
function costOf(frame: Frame, cells: number[], frequencies: number): Estimate {
  const { plans, names, request, settings } = frame;
  const sides = cells.map((count, direction) => (count * ORDER) / (plans[direction].isMirrored ? 2 : 1));
  const [unknowns, shorter] = [Math.round((sides[0] + 1) * (sides[1] + 1)), Math.min(...sides)];
  const bytes = THREAD_BYTES + unknowns * (1900 + 130 * Math.log2(shorter + 1));
  const { inputs } = request.plan;
  const parities = paritiesOf(frame);
  const { frequency } = request.grid;
  const [longest, bandwidth] = [
    Math.max(...plans.map(({ span }) => span[1] - span[0])),
    Math.abs(frequency[0] - frequency.at(-1)!),
  ];
  // An interpolant needs a few samples for each turn of the phase between the shortest and longest path.
  const adaptive =
    settings.interpolation_tolerance === 0 ? Infinity : 12 + Math.ceil((8 * longest * bandwidth) / C0);
  const solves = Math.min(frequencies, adaptive) * parities;
  const seconds = 0.1 + unknowns * (2e-6 + solves * (1.8e-6 + 5e-7 * inputs.length + 8e-9 * shorter));
  const bounds = Object.fromEntries(
    names.flatMap((axis, direction) =>
      plans[direction].span.map((at, end) => [`${axis}_${end ? "max" : "min"}`, at]),
    ),
  );
  return { bounds, cells, unknowns, solves, seconds, bytes, refusal: refusalOf(unknowns, bytes) };
}

export interface Draft {
  estimate: Estimate;
  /** Both are absent when the grid is far too large to be laid out. */
  media?: Media;
  axes?: GridAxis[];
}

/** Along one axis, were all as small as the smallest. */
const MOST_CELLS = 1e6;

/** The geometry and its grid, which tell what a solve will take. */
export function draftModel(frame: Frame, frequencies: number): Draft {
  const sizing = sizingOf(frame);
  const evenCells = (size: number): number[] =>
    frame.plans.map(({ span }) => Math.ceil((span[1] - span[0]) / size));
  const empty = costOf(
    frame,
    evenCells((ORDER * sizing.wavelengths[0]) / sizing.stepsPerWavelength),
    frequencies,
  );
  if (empty.refusal) return { estimate: empty };
  const media = mediaOf(frame);
  const densest = evenCells(Math.min(...media.flatMap((medium) => sizesIn(medium, sizing))));
  if (Math.max(...densest) > MOST_CELLS) return { estimate: costOf(frame, densest, frequencies) };
  const axes = frame.plans.map((plan, direction) => makeAxis(media, direction as Direction, plan, sizing));
  return {
    media,
    axes,
    estimate: costOf(
      frame,
      axes.map(({ sizes }) => sizes.length),
      frequencies,
    ),
  };
}

export function buildModel(frame: Frame, { estimate, media, axes }: Draft = draftModel(frame, 1)): Model {
  refuseIfTooLarge(estimate, frame.request.figures);
  return {
    frame,
    media: media!,
    axes: axes!,
    fill: fillCells(media!, axes!),
    normalField: normalFieldOf(frame),
  };
}

/** A slightly different device on the grid of another. */
export function modelOnGrid(changed: Frame, { frame: { plans }, axes, normalField }: Model): Model {
  const frame = { ...changed, plans };
  const media = mediaOf(frame);
  return { frame, media, axes, fill: fillCells(media, axes), normalField };
}

/** In µm: how far an outline may lie from its mirror image, on average. Files round their corners to 1 nm. */
const ASYMMETRY = 3e-4;

/** Refuses a mirror that the device does not have, and gives what else is doubtful about the geometry. */
export function checkModel({ frame, media }: Model): Problem[] {
  const { plans, names, request, layout, cut } = frame;
  plans.forEach(({ span, isMirrored }, direction) => {
    if (!isMirrored) return;
    const twice = span[0] + span[1];
    const mirror: Matrix = direction === 0 ? [-1, 0, 0, 1, twice, 0] : [1, 0, 0, -1, 0, twice];
    for (const { region } of media) {
      if (!region) continue;
      let perimeter = 0;
      forEachEdge(region, (u0, v0, u1, v1) => void (perimeter += Math.hypot(u1 - u0, v1 - v0)));
      const image = polygonsOf(outlinesOf(region).map((outline) => transformPoints(outline, mirror)));
      if (areaOf(combine("xor", region, image)) <= ASYMMETRY * perimeter) continue;
      const plane = `${names[direction]} = ${formatNumber(twice / 2)} µm`;
      request.figures.fail(
        `the device is not its own mirror image about ${plane}. Take ${names[direction]} out of its mirrors.`,
        "mirrors",
      );
    }
  });
  return [...frame.problems, ...(cut ? [] : findBlockedLeads(layout, boxOfPlans(plans), request))];
}
