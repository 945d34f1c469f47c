// A port's guide runs straight on to an absorbing side, where its mode is sent in and read.
import { type Problem, note, quote, warning } from "../../../design/problem.ts";
import { clipToBox } from "../../../layout/boolean.ts";
import { CellBuilder } from "../../../layout/builder.ts";
import { flattenLayer } from "../../../layout/flatten.ts";
import { drawGuide } from "../../../layout/guide.ts";
import { type Box, type Port, matchesLayer } from "../../../layout/model.ts";
import { Path } from "../../../layout/path.ts";
import { areaOf } from "../../../layout/polygons.ts";
import type { Layout } from "../../../layout/resolve.ts";
import type { PortSpec } from "../../../layout/technology.ts";
import { DEGREE, direction, normalAngle } from "../../../layout/transform.ts";
import { facingOf } from "../ports.ts";
import type { DeviceRequest } from "../request.ts";

const specOf = ({ technology }: Layout, port?: Port): PortSpec | undefined =>
  port?.spec === undefined ? undefined : technology.portSpecs.get(port.spec);

/** In µm: how far past its core a port's window reaches, when it has no port spec. */
const CLEARANCE = 1;

export function windowWidth(layout: Layout, port: Port): number {
  const spec = specOf(layout, port);
  return port.width + (spec ? Math.max(0, spec.width - spec.profiles[0].width) : 2 * CLEARANCE);
}

/** The heights between which a port's modes are solved, or without one, those of the technology's first spec. */
export function windowHeights(layout: Layout, port?: Port): [number, number] {
  const { portSpecs, extrusions } = layout.technology;
  const spec = port ? specOf(layout, port) : [...portSpecs.values()].at(0);
  const core = port?.layer ?? spec?.profiles[0].layer;
  const faces = extrusions
    .filter(({ layers }) => core === undefined || layers.some((layer) => matchesLayer(core, layer)))
    .flatMap(({ bottom, top }) => [bottom, top])
    .filter(Number.isFinite);
  const reach = spec ? 0.1 : CLEARANCE;
  const all = [...(spec ? [spec.bottom, spec.top] : []), ...faces.flatMap((z) => [z - reach, z + reach])];
  return all.length > 0 ? [Math.min(...all), Math.max(...all)] : [-CLEARANCE, CLEARANCE];
}

/** In µm. A turn is at least this long, and this many times as wide as the port spec's bends. */
const SHORTEST_TURN = 3;
const GENTLENESS = 1.5;
const USUAL_RADIUS = 5;

export interface Turned {
  layout: Layout;
  /** The length that was added to each port. */
  added: Map<string, number>;
  problems: Problem[];
}

/** Leads each slanting port on by an Euler bend until it lies along an axis. */
export function turnPorts({ layout, figures, analysis }: DeviceRequest): Turned {
  const turned: Turned = { layout, added: new Map(), problems: [] };
  const isSlanting = (port: Port): boolean => port.kind === "optical" && !facingOf(port);
  if (!layout.cell.ports.some(isSlanting)) return turned;
  const builder = new CellBuilder(layout.cell.name).place(layout.cell);
  for (const port of layout.cell.ports) {
    if (!isSlanting(port)) {
      builder.port(port);
      continue;
    }
    const { x, y, angle, width, layer, name } = port;
    const spec = specOf(layout, port);
    const turn = 90 * Math.round(angle / 90) - angle;
    const radius = Math.max(
      GENTLENESS * (spec?.radius ?? USUAL_RADIUS),
      SHORTEST_TURN / Math.abs(turn * DEGREE),
    );
    const [[cos, sin], lap] = [direction(angle), layout.technology.databaseUnit];
    const path = new Path({ x: x - lap * cos, y: y - lap * sin, angle, width })
      .straight(lap)
      .euler(radius, turn);
    drawGuide(builder, path, spec ?? { profiles: layer === undefined ? [] : [{ layer, width, offset: 0 }] });
    builder.port({ ...port, x: path.end.x, y: path.end.y, angle: normalAngle(angle + turn) });
    turned.added.set(name, path.length() - lap);
    const message = `${figures.subject}: port ${quote(name)} does not lie along an axis, so a gentle bend leads it on. The bend's phase is taken off again.`;
    turned.problems.push(note("turned-port", message, { analysis, port: name }));
  }
  return { ...turned, layout: { ...layout, cell: builder.build() } };
}

/** Warns of each port whose guide meets more of the cell on its way to the bounds. */
export function findBlockedLeads(
  { cell }: Layout,
  box: Box,
  { figures, analysis }: DeviceRequest,
): Problem[] {
  return cell.ports.flatMap((port) => {
    const { x, y, layer, name, width } = port;
    const facing = facingOf(port);
    if (port.kind !== "optical" || layer === undefined || !facing) return [];
    const covered = (half: number): number => {
      const lane = { left: x - half, right: x + half, bottom: y - half, top: y + half };
      const lead = {
        "+x": { ...lane, left: x + 0.01, right: box.right },
        "-x": { ...lane, left: box.left, right: x - 0.01 },
        "+y": { ...lane, bottom: y + 0.01, top: box.top },
        "-y": { ...lane, bottom: box.bottom, top: y - 0.01 },
      }[facing as "+x"];
      if (lead.left >= lead.right || lead.bottom >= lead.top) return 0;
      return areaOf(clipToBox(flattenLayer(cell, layer, lead), lead));
    };
    if (covered(width / 2 + 0.1) - covered(width / 2 + 0.005) < 1e-3) return [];
    const message = `${figures.subject}: the guide of port ${quote(name)} meets other shapes on its way to the bounds, so its results are wrong. Draw it on until it is clear of them.`;
    return [warning("blocked-port", message, { analysis, port: name })];
  });
}
