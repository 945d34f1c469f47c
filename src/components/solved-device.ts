// Only the part's face. Its S comes from solved-model.ts, which keeps the solvers out of the editor's first script.
import type { DataPort, StoredSData } from "../design/data-schema.ts";
import { LIMITS } from "../design/limits.ts";
import { own } from "../design/names.ts";
import type { Design, Instance, RawSettings } from "../design/schema.ts";
import { clamp } from "../numerics/real.ts";
import { block } from "./drawing.ts";
import type { Component, Parameter, Port } from "./types.ts";

const USUAL = { left: "P0", right: "P1" };
const MOST_PORTS = 64;

const side = (name: keyof typeof USUAL): Parameter => ({
  name,
  unit: "",
  kind: "text",
  default: USUAL[name],
  advanced: true,
  help: `The solve's ports that stand on the ${name}, from the top down, with commas between.`,
});

/** The ports of a stored result, in the order in which they lie in the layout. */
export function portsFromTop({ ports, sketch }: StoredSData): DataPort[] {
  const heightOf = (port: DataPort): number => sketch?.port_y[ports.indexOf(port)] ?? 0;
  return ports.toSorted((a, b) => heightOf(b) - heightOf(a));
}

/** In pixels: the room inside a block's ports, and the least that a µm across the guides gets where it fits. */
const [LEAD, MARGIN, LEAST_SCALE] = [20, 6, 8];

/** Draws the cell's guides in the block, stretched to meet its leads. Ports that were moved would not match them. */
function withSketch(
  plain: ReturnType<typeof block>,
  data: StoredSData | undefined,
): ReturnType<typeof block> {
  if (!data?.sketch) return plain;
  const [{ ports, symbol }, { outlines, port_y: heights }] = [plain, data.sketch];
  const wanted = portsFromTop(data).sort((a, b) => Number(b.side === "left") - Number(a.side === "left"));
  const isInPlace = (port: Port, i: number): boolean =>
    port.name === wanted[i].name && port.side === wanted[i].side;
  if (ports.length !== wanted.length || !ports.every(isInPlace)) return plain;
  const reach = (axis: number): number =>
    outlines.flat().reduce((most, at, i) => (i % 2 === axis ? Math.max(most, Math.abs(at)) : most), 1e-3);
  const along = (symbol.width / 2 - LEAD) / reach(0);
  const [outermost, spread] = [
    Math.max(...ports.map(({ y }) => y)),
    Math.max(...heights) - Math.min(...heights),
  ];
  const meeting = outermost > 0 && spread > 0 ? (2 * outermost) / spread : Math.max(along, LEAST_SCALE);
  const across = Math.min(meeting, (symbol.height / 2 - MARGIN) / reach(1));
  const d = outlines
    .map((outline) => `M${outline.map((at, i) => (at * (i % 2 ? -across : along)).toFixed(1)).join(" ")}z`)
    .join("");
  return { ports, symbol: { ...symbol, shapes: [...symbol.shapes, { d, style: "core" }], text: undefined } };
}

function variant(raw: RawSettings, design?: Design): Component {
  const { modes: given } = raw;
  const modes = typeof given === "number" && Number.isInteger(given) ? clamp(given, 1, LIMITS.modes) : 1;
  const taken = new Set([""]);
  const [left, right] = (["left", "right"] as const).map((name) =>
    (typeof raw[name] === "string" ? raw[name] : USUAL[name])
      .split(",", MOST_PORTS)
      .map((port) => ({ name: port.trim(), modes }))
      .filter((port) => !taken.has(port.name) && taken.add(port.name)),
  );
  return {
    name: "solved_device",
    title: "Solved device",
    category: "Other",
    summary: "A layout whose S parameters come from a field solve of this design.",
    keywords: "layout field wave fdtd",
    equation:
      "S is that of the analysis named, interpolated within its band.\nOutside that band the part has no model.",
    prefix: "device",
    caption: "analysis",
    hidden: true,
    parameters: [
      {
        name: "analysis",
        unit: "",
        kind: "text",
        default: "",
        help: "The name of a wave_2d or fdtd analysis.",
      },
      side("left"),
      side("right"),
      {
        name: "modes",
        unit: "",
        kind: "integer",
        default: 1,
        min: 1,
        max: LIMITS.modes,
        shared: true,
        advanced: true,
        help: "The modes that each port carries.",
      },
    ],
    ...withSketch(
      block(left, right, "[S]"),
      typeof raw.analysis === "string" ? own(design?.data, raw.analysis) : undefined,
    ),
    model: (_, scatter) => scatter.refuse("has not been solved."),
    variant,
  };
}

export const solvedDevice: Component = variant({});

/** The part that stands for an analysis, given `dataPortsOf` its ports. */
export function solvedInstance(analysis: string, ports: readonly DataPort[]): Instance {
  const on = (isLeft: boolean): string =>
    ports.flatMap((port) => ((port.side === "left") === isLeft ? port.name : [])).join(", ");
  const modes = Math.max(...ports.map((port) => port.modes));
  return {
    component: solvedDevice.name,
    settings: { analysis, left: on(true), right: on(false), ...(modes > 1 && { modes }) },
  };
}
