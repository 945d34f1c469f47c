import type { CellBuilder } from "./builder.ts";
import type { Port } from "./model.ts";
import { pathOutline } from "./path-outline.ts";
import type { Path, PathEnd } from "./path.ts";
import type { PortSpec } from "./technology.ts";
import { direction, normalAngle } from "./transform.ts";

/** All that drawing needs of a port spec. A guide on one layer has no name. */
export type GuideProfiles = Pick<PortSpec, "profiles"> & { name?: string };

/** The path's width is that of the core. The other profiles keep their margins around it. */
export function drawGuide(builder: CellBuilder, path: Path, { profiles }: GuideProfiles): void {
  if (path.sections.every((section) => section.straight && section.at(0).speed === 0)) return;
  for (const { layer, width, offset } of profiles) {
    builder.polygon(layer, pathOutline(path, width - profiles[0].width, offset));
  }
}

/** The ports at the start and the end of a guide. */
export function guidePorts(path: Path, spec: GuideProfiles, names: readonly [string, string]): [Port, Port] {
  const port = (name: string, { x, y, angle, width, offset }: PathEnd, turn: number): Port => {
    const [cos, sin] = direction(angle);
    return {
      name,
      x: x - offset * sin,
      y: y + offset * cos,
      angle: normalAngle(angle + turn),
      width,
      kind: "optical",
      layer: spec.profiles[0].layer,
      ...(spec.name !== undefined && { spec: spec.name }),
    };
  };
  return [port(names[0], path.start, 180), port(names[1], path.end, 0)];
}
