// Only the part's face. Its S comes from solved-model.ts, which keeps the solvers out of the editor's first script.
import type { DataPort } from "../design/data-schema.ts";
import { LIMITS } from "../design/limits.ts";
import type { Instance, RawSettings } from "../design/schema.ts";
import { clamp } from "../numerics/real.ts";
import { block } from "./drawing.ts";
import type { Component, Parameter } from "./types.ts";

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

function variant(raw: RawSettings): Component {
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
    ...block(left, right, "[S]"),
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
