// Cells that the parametric ones do not cover: electrodes, a crossing, a pad, and an outline for any other part.
import type { Component } from "../../components/types.ts";
import { CellBuilder } from "../../layout/builder.ts";
import { drawGuide, guidePorts } from "../../layout/guide.ts";
import type { Box, Cell, Port } from "../../layout/model.ts";
import type { Rules } from "../../layout/netlist/netlist.ts";
import { Path } from "../../layout/path.ts";
import { rectangle } from "../../layout/polygons.ts";

/** The layer on which SiEPIC's kit and gdsfactory's outline a device. */
export const OUTLINE_LAYER = "68/0";

const pathAt = (x: number, y: number, { spec }: Rules, angle = 0): Path =>
  new Path({ x, y, angle, width: spec.profiles[0].width });

function addGuide(builder: CellBuilder, path: Path, { spec }: Rules, names: [string, string]): void {
  drawGuide(builder, path, spec);
  for (const port of guidePorts(path, spec, names)) if (port.name) builder.port(port);
}

function addMetal(
  builder: CellBuilder,
  box: Box,
  { metalLayer: layer, metalWidth: width }: Rules,
  terminal?: Pick<Port, "name" | "x" | "y" | "angle">,
): void {
  if (layer === undefined) return;
  builder.polygon(layer, rectangle(box));
  if (terminal) builder.port({ ...terminal, width, kind: "electrical", layer });
}

/** A straight guide with a heater over it, from T0 to T1, or between a signal and a ground electrode. */
export function withMetal(guide: Cell, kind: "heater" | "electrodes", rules: Rules): Cell {
  const builder = new CellBuilder(kind === "heater" ? "heater" : "modulator").place(guide);
  for (const port of guide.ports) builder.port(port);
  const length = guide.ports[1].x;
  const lead = Math.min(rules.metalWidth, length / 3);
  if (length === 0) return builder.build();
  if (kind === "heater") {
    addMetal(builder, { left: 0, right: length, bottom: -1, top: 1 }, rules);
    [0, length - lead].forEach((left, i) => {
      const terminal = { name: `T${i}`, x: left + lead / 2, y: 6, angle: 90 };
      addMetal(builder, { left, right: left + lead, bottom: 1, top: 6 }, rules, terminal);
    });
  } else {
    addMetal(builder, { left: 0, right: length, bottom: -8, top: -2 }, rules, {
      name: "E0",
      x: lead / 2,
      y: -8,
      angle: 270,
    });
    addMetal(builder, { left: 0, right: length, bottom: 2, top: 8 }, rules, {
      name: "E0:ground",
      x: lead / 2,
      y: 8,
      angle: 90,
    });
  }
  return builder.build();
}

/** Two guides that cross at a right angle, with their ports on the left and the right. */
export function crossingCell(rules: Rules): Cell {
  const builder = new CellBuilder("crossing");
  const radius = rules.radius ?? rules.spec.radius;
  const rise = radius * (1 - Math.SQRT1_2) + 2;
  for (const [side, from, to] of [
    [1, "P0", "P2"],
    [-1, "P1", "P3"],
  ] as const) {
    const path = pathAt(0, -side * rise, rules)
      .arc(radius, 45 * side)
      .straight(4 * Math.SQRT2)
      .arc(radius, -45 * side);
    addGuide(builder, path, rules, [from, to]);
  }
  return builder.build();
}

export const PAD_SIZE = 80;

/** A square of metal about the origin. Its terminal T0 is on its lower edge. */
export function padCell(size: number, rules: Rules): Cell {
  const builder = new CellBuilder("pad");
  const half = size / 2;
  addMetal(builder, { left: -half, right: half, bottom: -half, top: half }, rules, {
    name: "T0",
    x: 0,
    y: -half,
    angle: 270,
  });
  return builder.build();
}

const [PITCH, STUB] = [10, 2];

/** A labelled box, with a stub of guide at each optical port and a tab of metal at each electrical one. */
export function outlineCell(
  { name, ports }: Pick<Component, "name" | "ports">,
  rules: Rules,
  wanted = 20,
): Cell {
  const builder = new CellBuilder(`${name}_outline`);
  const optical = ports.filter(({ kind }) => kind === "optical").sort((a, b) => a.y - b.y);
  const electrical = ports.filter(({ kind }) => kind === "electrical");
  const sides = [true, false].map((left) =>
    optical.filter(({ side }) => (side === "left" || side === "top") === left),
  );
  const half = (PITCH * Math.max(1, sides[0].length, sides[1].length)) / 2;
  const length = Math.max(wanted, 2 * STUB);
  builder.polygon(OUTLINE_LAYER, rectangle({ left: 0, right: length, bottom: -half, top: half }));
  builder.label(OUTLINE_LAYER, { text: name, x: length / 2, y: 0 });
  sides.forEach((side, right) =>
    side.forEach((port, i) => {
      const path = pathAt(right * length, PITCH * ((side.length - 1) / 2 - i), rules, 180 * right);
      addGuide(builder, path.straight(STUB), rules, [port.name, ""]);
    }),
  );
  electrical.forEach((port, i) => {
    const x = (length * (i + 1)) / (electrical.length + 1);
    const tab = { left: x - STUB, right: x + STUB, bottom: -half, top: STUB - half };
    addMetal(builder, tab, rules, { name: port.name, x, y: -half, angle: 270 });
  });
  return builder.build();
}
