// The box that is solved, and its grid.
import { formatNumber } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import { quote } from "../../design/problem.ts";
import type { Box } from "../../layout/model.ts";
import { boxOf } from "../../layout/polygons.ts";
import { type Solid, extrude, reachOf } from "../../layout/solids.ts";
import type { PortSpec } from "../../layout/technology.ts";
import { growBox } from "../../layout/transform.ts";
import * as C from "../../numerics/complex.ts";
import { windowHeights, windowWidth } from "../wave/plane/leads.ts";
import type { ModePort } from "../wave/ports.ts";
import type { DeviceRequest } from "../wave/request.ts";
import { AXES, FACES, FACINGS, WAVE_DEFAULTS } from "../wave/settings.ts";
import { type GridAxis, type Span, type Zone, gradedLines, withLayers } from "./lines.ts";
import { FDTD_DEFAULTS } from "./settings.ts";

export interface Domain {
  axes: GridAxis[];
  /** Inside the absorbing layers, with both sides of a mirror. */
  spans: Span[];
  /** The height of the middle of the core. */
  level: number;
  highestIndex: number;
}

/** In µm, from a port to the side that it faces, if that gives its source and monitor enough cells. */
const LEAD = 0.4;
const LEAD_CELLS = 7;
/** A guide that runs into an absorbing layer needs a better one than stray light does. */
const LAYERS = { guide: 12, open: 8 };
const MOST_LINES = 100_000;
/** A metal is resolved as if it had this index, which gives its skin about one cell. */
const METAL_INDEX = 4;

export const placeOf = ({ x, y, z }: ModePort): number[] => [x, y, z];

const specOf = ({ drawn }: ModePort, { layout }: DeviceRequest): PortSpec | undefined =>
  drawn?.spec === undefined ? undefined : layout.technology.portSpecs.get(drawn.spec);

/** How far a port's window reaches past the side of its core. */
export const marginOf = ({ drawn }: ModePort, { layout }: DeviceRequest): number =>
  drawn ? (windowWidth(layout, drawn) - drawn.width) / 2 : WAVE_DEFAULTS.margin;

/** All the ports, once those that the 3D solver cannot have are refused. */
export function modePorts({ ports, figures }: DeviceRequest): ModePort[] {
  return ports.map((port) => {
    const refuse = (reason: string): never => figures.fail(`port ${quote(port.name)} ${reason}`, "ports");
    if (port.kind === "beam") return refuse("is a beam, which only the 2D solver has.");
    if (port.facing?.endsWith("z")) refuse("must face along x or y in a 3D solve.");
    return port;
  });
}

function indexOf(name: string, request: DeviceRequest): number {
  const indices = request.material(name).permittivity(request.band.shortest).map(C.sqrt);
  return Math.max(...indices.map((index) => Math.max(index.re, Math.min(METAL_INDEX, C.abs(index)))));
}

const hull = (values: number[]): Span => [Math.min(...values), Math.max(...values)];
const middleOf = ([low, high]: Span): number => (low + high) / 2;
const sidesOf = (box: Box, axis: number): Span =>
  axis === 0 ? [box.left, box.right] : [box.bottom, box.top];

/** The heights of the guides: the solids on the ports' layers, or else all the drawn ones. */
function coreHeights(solids: Solid[], ports: ModePort[], request: DeviceRequest): Span {
  const layers = ports.map((port) => port.drawn?.layer ?? specOf(port, request)?.profiles[0].layer);
  const finite = solids.filter(({ bottom, top }) => Number.isFinite(top - bottom));
  const choices = [
    finite.filter((solid) => solid.layers.some((layer) => layers.includes(layer))),
    finite.filter(({ mask }) => mask),
    finite,
  ];
  const cores = choices.find(({ length }) => length > 0);
  return hull(cores ? cores.flatMap(({ bottom, top }) => [bottom, top]) : ports.map(({ z }) => z));
}

/** The bounds along an axis: the user's, or else those wanted. A mirror makes both sides alike. */
function chooseSpan(axis: number, wanted: Span, middle: number, request: DeviceRequest): Span {
  const { bounds, boundaries, mirrors, figures } = request;
  const [name, first, second] = [AXES[axis], FACES[2 * axis], FACES[2 * axis + 1]];
  if (boundaries[first] === "periodic") {
    figures.fail("only the 2D solver has periodic sides. Use electric or magnetic walls.", "boundaries");
  }
  let [low, high] = [bounds[first] ?? wanted[0], bounds[second] ?? wanted[1]];
  if (mirrors.includes(name)) {
    const given = [middle - (bounds[first] ?? NaN), (bounds[second] ?? NaN) - middle].filter(Number.isFinite);
    if (boundaries[first] !== boundaries[second] || Math.abs(given[0] - given[1]) > 1e-6) {
      const place = `${name} = ${formatNumber(middle)} µm`;
      figures.fail(
        `${first} and ${second} must be alike on both sides of the mirror at ${place}.`,
        "mirrors",
      );
    }
    const half = given.at(0) ?? Math.max(middle - low, high - middle);
    [low, high] = [middle - half, middle + half];
  }
  if (high - low < 1e-3) figures.fail(`${first} and ${second} leave nothing between them.`, "bounds");
  return [low, high];
}

interface AxisPlan {
  span: Span;
  middle: number;
  zones: Zone[];
  /** Places that should have a line, the most wanted first. */
  marks: number[];
}

function layAxis(axis: number, { span, middle, zones, marks }: AxisPlan, request: DeviceRequest): GridAxis {
  const { boundaries, mirrors, ports, figures } = request;
  const finest = Math.min(...zones.map(({ step }) => step));
  if ((span[1] - span[0]) / finest > MOST_LINES) {
    const reason = `it would be more than ${formatCount(MOST_LINES)} cells long in ${AXES[axis]}.`;
    figures.fail(`${reason} Solve a smaller part.`, "bounds", "too-large");
  }
  const mirror = mirrors.includes(AXES[axis]) ? middle : undefined;
  const fixed = [mirror ?? span[0], span[1]];
  for (const mark of marks) {
    // A thin cell would shorten the time step of the whole grid.
    const isClear = fixed.every((other) => Math.abs(other - mark) > 0.7 * finest);
    if (isClear && mark > fixed[0] && mark < fixed[1]) fixed.push(mark);
  }
  const ends = [boundaries[FACES[2 * axis]], boundaries[FACES[2 * axis + 1]]] as const;
  const [before, after] = ends.map((kind, end) => {
    if (kind !== "absorbing" || (end === 0 && mirror !== undefined)) return 0;
    return ports.some(({ facing }) => facing === FACINGS[2 * axis + end]) ? LAYERS.guide : LAYERS.open;
  });
  fixed.sort((a, b) => a - b);
  return {
    lines: withLayers(gradedLines(fixed, zones), [before, after]),
    layers: [before, after],
    ends,
    mirror,
  };
}

/** Cells are even over the drawn shapes and their leads, and follow the films in height. */
export function chooseDomain(request: DeviceRequest): Domain {
  const { layout, band, stepsPerWavelength = FDTD_DEFAULTS.stepsPerWavelength } = request;
  const ports = modePorts(request);
  const { background } = layout.technology;
  const stepIn = (material: string): number =>
    band.shortest / indexOf(material, request) / stepsPerWavelength;
  const all = extrude(layout);
  const core = coreHeights(all, ports, request);
  const level = middleOf(core);
  const windows = ports.flatMap(({ drawn }) =>
    drawn ? windowHeights(layout, drawn) : [core[0] - WAVE_DEFAULTS.margin, core[1] + WAVE_DEFAULTS.margin],
  );
  const heights = chooseSpan(2, hull(windows), level, request);
  const solids = all.filter(({ bottom, top }) => top > heights[0] && bottom < heights[1]);
  const materials = [background, ...solids.map(({ material }) => material)];
  const finest = Math.min(...materials.map(stepIn));
  // A film that has only holes drawn in it reaches everywhere, and its holes are the device.
  const films = solids.filter(({ layers }) => layers.length === 0);
  const outside = Math.min(stepIn(background), ...films.map(({ material }) => stepIn(material)));
  const boxes = solids.flatMap((solid) => {
    if (!solid.mask) return [];
    return growBox((films.includes(solid) ? layout.cell.box : boxOf(solid.mask.points))!, reachOf(solid));
  });
  const margin = Math.max(WAVE_DEFAULTS.margin, ...ports.map((port) => marginOf(port, request)));
  const plans = [0, 1].map((axis): AxisPlan => {
    const places = ports.map((port) => placeOf(port)[axis]);
    const drawn = hull([...boxes.flatMap((box) => sidesOf(box, axis)), ...places]);
    const facing = [0, 1].map((end) => ports.filter((port) => port.facing === FACINGS[2 * axis + end]));
    const [low, high] = drawn.map((side, end) => {
      const isPortSide = facing[end].some((port) => Math.abs(placeOf(port)[axis] - side) < LEAD);
      return side + (2 * end - 1) * Math.max(isPortSide ? LEAD : margin, LEAD_CELLS * finest);
    });
    const middle = middleOf(drawn);
    const span = chooseSpan(axis, [low, high], middle, request);
    const [from, to] = drawn.map((side, end) => (facing[end].length > 0 ? span[end] : side));
    const zones: Zone[] = [
      { span, step: outside },
      { span: [from, to], step: finest },
    ];
    return { span, middle, zones, marks: Math.abs(middleOf(span) - middle) < 1e-9 ? [middle] : [] };
  });
  plans.push({
    span: heights,
    middle: level,
    zones: [
      { span: heights, step: stepIn(background) },
      ...solids.map(({ bottom, top, material }): Zone => ({ span: [bottom, top], step: stepIn(material) })),
    ],
    marks: [...core, level, ...solids.flatMap(({ bottom, top }) => [bottom, top])],
  });
  return {
    axes: plans.map((plan, axis) => layAxis(axis, plan, request)),
    spans: plans.map(({ span }) => span),
    level,
    highestIndex: Math.max(...materials.map((material) => indexOf(material, request))),
  };
}
