// Where the ports lie on the grid. With mirrors, only those on the upper side of each are there.
import { formatNumber } from "../../design/format-number.ts";
import { quote } from "../../design/problem.ts";
import { type Turned, turnPorts, windowHeights } from "../wave/plane/leads.ts";
import { type ModePort, facingOf } from "../wave/ports.ts";
import type { DeviceRequest } from "../wave/request.ts";
import { AXES, FACES, FACINGS } from "../wave/settings.ts";
import { type Domain, marginOf, modePorts, placeOf } from "./domain.ts";
import { type Span, clearLines, nearestLine } from "./lines.ts";

/** A port's cross-section on the grid. Its axes are u, which is level, and z. */
export interface PortPlane {
  /** The axis of the guide; u is the other of x and y. */
  axis: number;
  /** 1 or −1 along that axis. */
  outward: number;
  /** The lines on which its waves are measured and launched. */
  monitor: number;
  source: number;
  /** From the port to its monitor, in µm. */
  distance: number;
  /** Its first and last lines along u and z. */
  window: Span[];
}

/** A port on the grid, and those that are its images. */
export interface Site {
  plane: PortPlane;
  /** The port itself is first. `flips` are the axes of the mirrors that lead to each. */
  ports: { port: ModePort; flips: number[] }[];
  /** The axes of the mirrors that cut it in half. Each of its modes has one parity in them. */
  halved: number[];
}

/** In µm. */
const SAME_PLACE = 2e-3;
const SOURCE_CELLS = 2;

const faceOf = ({ facing }: ModePort): number => FACINGS.indexOf(facing!);

/** It reaches as far as the port spec says, but only half way to the next guide. */
function windowOf(port: ModePort, all: ModePort[], request: DeviceRequest): Span[] {
  const across = 1 - (faceOf(port) >> 1);
  const at = placeOf(port)[across];
  const half = port.drawn ? port.drawn.width / 2 + marginOf(port, request) : (port.width ?? Infinity) / 2;
  let [low, high] = [at - half, at + half];
  for (const other of port.drawn ? all : []) {
    if (other.facing !== port.facing || !other.drawn) continue;
    const apart = placeOf(other)[across] - at;
    const gap = Math.abs(apart) - (port.drawn!.width + other.drawn.width) / 2;
    if (gap <= 0) continue;
    if (apart > 0) high = Math.min(high, at + (port.drawn!.width + gap) / 2);
    else low = Math.max(low, at - (port.drawn!.width + gap) / 2);
  }
  return [[low, high], port.drawn ? windowHeights(request.layout, port.drawn) : [-Infinity, Infinity]];
}

function planeOf(
  port: ModePort,
  all: ModePort[],
  request: DeviceRequest,
  { axes, spans }: Domain,
): PortPlane {
  const face = faceOf(port);
  const [axis, outward] = [face >> 1, face % 2 === 0 ? -1 : 1];
  const refuse = (reason: string): never =>
    request.figures.fail(`port ${quote(port.name)} ${reason}`, "bounds");
  if ([0, 1].some((a) => placeOf(port)[a] < spans[a][0] || placeOf(port)[a] > spans[a][1])) {
    refuse("lies outside the bounds. Widen them, or give the port 0 modes.");
  }
  if (axes[axis].ends[face % 2] !== "absorbing") {
    request.figures.fail(
      `port ${quote(port.name)} faces ${FACES[face]}, which must be absorbing.`,
      "boundaries",
    );
  }
  const [{ lines }, at] = [axes[axis], placeOf(port)[axis]];
  // The cells on both sides of the monitor must hold the plain guide.
  let monitor = nearestLine(lines, at);
  if (outward * (lines[monitor] - at) < -1e-9) monitor += outward;
  monitor += outward;
  const source = monitor + outward * SOURCE_CELLS;
  const [first, last] = clearLines(axes[axis]);
  if (source <= first || source >= last) {
    const room = (SOURCE_CELLS + 3) * Math.abs(lines[monitor] - lines[monitor - outward]);
    refuse(`needs ${formatNumber(room, 2)} µm between it and ${FACES[face]}, for its source and monitor.`);
  }
  const window = windowOf(port, all, request).map((span, side): Span => {
    const grid = axes[side === 0 ? 1 - axis : 2];
    const [low, high] = clearLines(grid);
    const within = (place: number): number => Math.max(grid.lines[low], Math.min(grid.lines[high], place));
    const [from, to] = span.map((place) => nearestLine(grid.lines, within(place)));
    if (to <= from) refuse("has no cell of the grid in its window. Widen the bounds or the window.");
    return [from, to];
  });
  return { axis, outward, monitor, source, distance: Math.abs(lines[monitor] - at), window };
}

/** The request with each slanting port led on by a bend until it lies along an axis. */
export function squareUp(request: DeviceRequest): Omit<Turned, "layout"> & { squared: DeviceRequest } {
  if (request.ports.every(({ facing, modes }) => facing || modes === 0)) {
    return { squared: request, added: new Map(), problems: [] };
  }
  const { layout, added, problems } = turnPorts(request);
  const ports = request.ports.map((port) => {
    const drawn = !port.facing && layout.cell.ports.find(({ name }) => name === port.name);
    return drawn ? { ...(port as ModePort), x: drawn.x, y: drawn.y, facing: facingOf(drawn), drawn } : port;
  });
  return { squared: { ...request, layout, ports }, added, problems };
}

/** `added` is the length of guide that `squareUp` gave a port. */
export function placePorts(request: DeviceRequest, domain: Domain, added: Turned["added"]): Site[] {
  const all = modePorts(request);
  const ports = all.filter(({ modes }) => modes > 0);
  const mirrored = [0, 1, 2].filter((axis) => domain.axes[axis].mirror !== undefined);
  const beyond = (port: ModePort, axis: number): number =>
    axis === 2 ? 0 : placeOf(port)[axis] - domain.axes[axis].mirror!;
  const imageOf = (port: ModePort, axis: number): ModePort => {
    const face = faceOf(port) >> 1 === axis ? faceOf(port) ^ 1 : faceOf(port);
    const place = placeOf(port).map((at, a) => (a === axis ? at - 2 * beyond(port, axis) : at));
    const isImage = (other: ModePort): boolean =>
      faceOf(other) === face &&
      other.modes === port.modes &&
      [0, 1].every((a) => Math.abs(placeOf(other)[a] - place[a]) < SAME_PLACE);
    const mirror = `the mirror at ${AXES[axis]} = ${formatNumber(domain.axes[axis].mirror!)} µm`;
    return (
      [port, ...ports].find(isImage) ??
      request.figures.fail(`port ${quote(port.name)} has no twin with as many modes in ${mirror}.`, "mirrors")
    );
  };
  const sites = ports.map((port) => {
    const halved = mirrored.filter((axis) => imageOf(port, axis) === port);
    const paired = mirrored.filter((axis) => !halved.includes(axis));
    const images = paired.reduce(
      (found, axis) =>
        found.flatMap((one) => [one, { port: imageOf(one.port, axis), flips: [...one.flips, axis] }]),
      [{ port, flips: [] as number[] }],
    );
    const isKept = paired.every((axis) => beyond(port, axis) > 0);
    if (!isKept) return [];
    const plane = planeOf(port, all, request, domain);
    plane.distance += port.drawn ? (added.get(port.name) ?? 0) : 0;
    return [{ plane, ports: images, halved }];
  });
  const placed = new Set(sites.flat().flatMap((site) => site.ports.map(({ port }) => port)));
  const lost = ports.find((port) => !placed.has(port));
  if (lost) request.figures.fail(`port ${quote(lost.name)} lies on a mirror or on another port.`, "mirrors");
  return sites.flat();
}
