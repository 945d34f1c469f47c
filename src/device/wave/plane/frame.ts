// The plane that is solved: its axes, its bounds, and where each port meets them.
import { formatNumber } from "../../../design/format-number.ts";
import { type Problem, quote } from "../../../design/problem.ts";
import type { Scope } from "../../../design/scope.ts";
import type { Figures } from "../../../layout/figures.ts";
import { layerSummaries } from "../../../layout/hierarchy.ts";
import { type Box, type Port, matchesLayer } from "../../../layout/model.ts";
import type { Layout } from "../../../layout/resolve.ts";
import { DEGREE } from "../../../layout/transform.ts";
import type { Polarization } from "../../modes/wish.ts";
import { type BeamPort, type WavePort, facingOf } from "../ports.ts";
import { type DeviceDesign, type DeviceRequest, readDevice } from "../request.ts";
import { AXES, type Axis, WAVE_DEFAULTS, type Wave2dSettings } from "../settings.ts";
import type { AxisPlan } from "./grid.ts";
import { turnPorts, windowHeights, windowWidth } from "./leads.ts";
import type { Direction } from "./plane.ts";
import type { Cut } from "./side-view.ts";

export interface PlacedPort {
  port: WavePort;
  /** The direction that it faces, and whether towards its upper end (1) or its lower (0). */
  normal: Direction;
  end: 0 | 1;
  /** Along u and v. */
  at: number[];
  /** The length of guide between the port itself and `at`. */
  added: number;
  /** Across it. Further out its modes see the media at these ends. */
  window: number[];
}

export interface Frame {
  request: DeviceRequest;
  settings: Wave2dSettings;
  /** With its slanting ports turned. */
  layout: Layout;
  names: [Axis, Axis];
  /** It is absent in a top view. */
  cut?: Cut;
  /** Between which a top view looks. */
  heights: [number, number];
  polarization: Polarization;
  ports: PlacedPort[];
  plans: AxisPlan[];
  problems: Problem[];
}

export const boxOfPlans = ([u, v]: readonly AxisPlan[], overhang = 0): Box => {
  const [[left, right], [bottom, top]] = [u, v].map(({ span, ends }) =>
    span.map((at, end) => at + (ends[end] === "absorbing" ? (2 * end - 1) * overhang : 0)),
  );
  return { left, right, bottom, top };
};

function readCut({ cut = {} }: Wave2dSettings, { cell }: Layout, figures: Figures): Cut {
  const first = cell.ports.find(
    (port) => port.kind === "optical" && facingOf(port)?.endsWith(cut.along ?? ""),
  );
  const along = cut.along ?? (first && facingOf(first)?.endsWith("y") ? "y" : "x");
  const usual = first?.[along === "x" ? "y" : "x"] ?? 0;
  return { along, at: cut.at === undefined ? usual : figures.length(cut.at, "cut") };
}

const liesOn = ({ along, at }: Cut, port: Port): boolean =>
  facingOf(port)?.[1] === along && Math.abs(port[along === "x" ? "y" : "x"] - at) < port.width / 2;

function refuseUnused({ request, settings, names, cut }: Omit<Frame, "ports" | "plans">): void {
  const { figures, monitors, mirrors } = request;
  const other = AXES.find((axis) => !names.includes(axis))!;
  const refuse = (what: string, setting: string): never =>
    figures.fail(`${what}, but this view has only the axes ${names.join(" and ")}.`, setting);
  const namesOther = (record: object = {}): boolean =>
    Object.keys(record).some((face) => face.startsWith(other));
  for (const setting of ["bounds", "boundaries"] as const) {
    if (namesOther(settings[setting])) refuse(`its ${setting} name ${other}`, setting);
  }
  if (mirrors.includes(other)) refuse(`it has a mirror along ${other}`, "mirrors");
  for (const { name, normal, bounds } of monitors) {
    if (normal === other || namesOther(bounds)) refuse(`monitor ${quote(name)} uses ${other}`, "monitors");
  }
  for (const [name, port] of Object.entries(settings.ports ?? {})) {
    if (port.type !== "mode" && port.type !== "beam") continue;
    const facing = port.facing ?? "+z";
    if (facing.endsWith(other)) refuse(`port ${quote(name)} faces ${facing}`, "ports");
    if (port[other] !== undefined) refuse(`port ${quote(name)} has a value of ${other}`, "ports");
  }
  if (!cut && settings.cut) figures.fail('only a side view has a "cut".', "cut");
  if (cut && settings.effective_index)
    figures.fail('only a top view has an "effective_index".', "effective_index");
}

function placePorts(
  { request, layout, names, cut }: Omit<Frame, "ports" | "plans">,
  added: Map<string, number>,
): PlacedPort[] {
  const placed = request.ports.map((port): PlacedPort => {
    const drawn =
      port.kind === "mode" && port.drawn && layout.cell.ports.find(({ name }) => name === port.name);
    const facing = drawn ? facingOf(drawn)! : port.facing!;
    const normal = facing[1] === names[0] ? 0 : 1;
    const at = names.map((axis) => (drawn && axis !== "z" ? drawn[axis] : port[axis]));
    const width = drawn ? windowWidth(layout, drawn) : port.kind === "mode" ? port.width : undefined;
    const around = [-0.5, 0.5].map((side) => at[1 - normal] + side * (width ?? Infinity));
    const window = drawn && cut ? windowHeights(layout, drawn) : around;
    return {
      port,
      normal,
      end: facing[0] === "+" ? 1 : 0,
      at,
      added: (drawn && added.get(port.name)) || 0,
      window,
    };
  });
  const guides = placed.filter(({ port }) => port.kind === "mode");
  for (const { normal, end, at, window } of guides) {
    for (const other of guides) {
      const apart = other.at[1 - normal] - at[1 - normal];
      if (other.normal !== normal || other.end !== end || Math.abs(apart) < 1e-6) continue;
      if (apart < 0) window[0] = Math.max(window[0], at[1 - normal] + apart / 2);
      else window[1] = Math.min(window[1], at[1 - normal] + apart / 2);
    }
  }
  return placed;
}

/** What the solids span along an axis. Those that lie everywhere, or are endless, do not count. */
function extentAlong({ layout, cut, heights }: Omit<Frame, "plans">, axis: Axis): number[] {
  const drawn = [...layerSummaries(layout.cell)];
  return layout.technology.extrusions.flatMap(({ layers, without, bottom, top }) => {
    if (top <= bottom || (!cut && (top <= heights[0] || bottom >= heights[1]))) return [];
    const masks = layers.length > 0 ? layers : without;
    const boxes = drawn.flatMap(([key, { box }]) =>
      box && masks.some((mask) => matchesLayer(key, mask)) ? box : [],
    );
    if (axis === "z")
      return layers.length > 0 && boxes.length === 0 ? [] : [bottom, top].filter(Number.isFinite);
    return boxes.flatMap((box) => (axis === "x" ? [box.left, box.right] : [box.bottom, box.top]));
  });
}

/** The beam's centre and radius along a line that lies `distance` further out than its waist. */
export function footprint(
  { tilt, waistRadius }: BeamPort,
  distance: number,
  wavelength: number,
): [number, number] {
  const cos = Math.cos(tilt * DEGREE);
  const spread = (wavelength * distance) / (cos * Math.PI * waistRadius);
  return [distance * Math.tan(tilt * DEGREE), Math.hypot(waistRadius, spread) / cos];
}

/** In radii. Further out lies 10⁻⁵ of a beam's power. */
const BEAM_REACH = 2.2;
/** In µm: the width of a periodic cell in which nothing varies. */
const NARROWEST = 0.1;

/** On the grid of the layout's booleans, so that clipped regions end exactly on the bounds. */
const snap = (at: number): number => Math.round(at * 1e8) / 1e8;

function planAxes(frame: Omit<Frame, "plans">): AxisPlan[] {
  const { request, names, ports } = frame;
  const { bounds, boundaries, mirrors, band, figures } = request;
  const margin = (WAVE_DEFAULTS.margin * band.longest) / WAVE_DEFAULTS.wavelength.stop;
  const guides = ports.filter(({ port }) => port.kind === "mode");
  const plans = names.map((axis, direction) => {
    const ends = [boundaries[`${axis}_min`], boundaries[`${axis}_max`]] as const;
    const given = [bounds[`${axis}_min`], bounds[`${axis}_max`]];
    const places = [...extentAlong(frame, axis), ...guides.map(({ at }) => at[direction])];
    const own = places.length > 0 ? [Math.min(...places), Math.max(...places)] : [0, 0];
    const span = own.map((at, end) => {
      const isFed = guides.some((port) => port.normal === direction && port.end === end);
      const room =
        ends[end] === "periodic" ? Math.max(0, NARROWEST - own[1] + own[0]) / 2 : margin / (isFed ? 2 : 1);
      return given[end] ?? at + (2 * end - 1) * room;
    });
    const middle = given.includes(undefined) ? (own[0] + own[1]) / 2 : (span[0] + span[1]) / 2;
    return { ends, given, span, middle, isMirrored: mirrors.includes(axis) };
  });
  for (const { port, normal, end, at } of ports) {
    if (port.kind !== "beam") continue;
    const [shift, radius] = footprint(
      port,
      (2 * end - 1) * (plans[normal].span[end] - at[normal]),
      band.longest,
    );
    const { span, given, ends } = plans[1 - normal];
    if (ends[0] === "periodic") continue;
    span[0] = given[0] ?? Math.min(span[0], at[1 - normal] + shift - BEAM_REACH * radius);
    span[1] = given[1] ?? Math.max(span[1], at[1 - normal] + shift + BEAM_REACH * radius);
  }
  return plans.map(({ ends, given, span, middle, isMirrored }, direction): AxisPlan => {
    const axis = names[direction];
    if (isMirrored && (ends[0] !== ends[1] || ends[0] === "periodic")) {
      figures.fail(
        `a mirror along ${axis} needs like boundaries at both ends, and not periodic ones.`,
        "mirrors",
      );
    }
    const fixed = given.find((at) => at !== undefined);
    const half =
      fixed === undefined ? Math.max(middle - span[0], span[1] - middle) : Math.abs(fixed - middle);
    const [low, high] = (isMirrored ? [middle - half, middle + half] : span).map(snap);
    if (high - low < 1e-3) {
      figures.fail(
        `its bounds along ${axis} run from ${formatNumber(low)} to ${formatNumber(high)} µm, which holds nothing.`,
        "bounds",
      );
    }
    return { span: [low, high], ends, isMirrored };
  });
}

function checkPorts({ request: { figures }, ports, plans, names, cut }: Frame): void {
  for (const { port, normal, end, at } of ports) {
    if (port.modes === 0) continue;
    const face = `${names[normal]}_${end ? "max" : "min"}`;
    if (plans[normal].ends[end] !== "absorbing") {
      figures.fail(
        `port ${quote(port.name)} faces ${face}, so that boundary must be absorbing.`,
        "boundaries",
      );
    }
    const isOutside = ({ span }: AxisPlan, direction: number): boolean =>
      !(cut && direction === 1 && normal === 0) &&
      (at[direction] < span[0] - 1e-6 || at[direction] > span[1] + 1e-6);
    if (port.kind === "mode" && plans.some(isOutside)) {
      figures.fail(
        `port ${quote(port.name)} lies outside the bounds. Widen them, or give it no modes.`,
        "bounds",
      );
    }
  }
}

export function readFrame(
  design: DeviceDesign,
  settings: Wave2dSettings,
  analysis: string,
  scope?: Scope,
): Frame {
  let cut: Cut | undefined;
  const request = readDevice(design, settings, analysis, {
    scope,
    keeps(layout, figures) {
      if (settings.view === "side") cut = readCut(settings, layout, figures);
      return (port) => !cut || liesOn(cut, port);
    },
  });
  const { layout, added, problems } = cut
    ? { layout: request.layout, added: new Map<string, number>(), problems: [] }
    : turnPorts(request);
  const names: [Axis, Axis] = cut ? [cut.along, "z"] : ["x", "y"];
  const heights = windowHeights(
    layout,
    layout.cell.ports.find(({ kind }) => kind === "optical"),
  );
  const view = {
    request,
    settings,
    layout,
    names,
    cut,
    heights,
    polarization: settings.polarization ?? "te",
    problems,
  };
  refuseUnused(view);
  const placed = { ...view, ports: placePorts(view, added) };
  const frame = { ...placed, plans: planAxes(placed) };
  checkPorts(frame);
  return frame;
}
