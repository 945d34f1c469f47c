import { formatCount } from "../../../design/limits.ts";
import type { Box } from "../../../layout/model.ts";
import type { PlacedRoute } from "../../../layout/netlist/placed.ts";

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

/** To the nanometre, unless more places are asked for. */
export const lengthText = (length: number, places = 3): string =>
  String(Number(length.toFixed(places)) + 0).replace(/^-/, "−");

export const sizeText = ({ left, bottom, right, top }: Box): string =>
  `${lengthText(right - left)} × ${lengthText(top - bottom)} µm`;

export const routeLengthText = ({ failed, type, length }: PlacedRoute): string =>
  failed ? "no route" : type === "virtual" || type === "connection" ? type : `${lengthText(length)} µm`;

const COMPACT = new Intl.NumberFormat("en", { notation: "compact" });

export const shortCount = (count: number): string => COMPACT.format(count);

export function cellTitle(name: string): string {
  if (name === "mmi") return "MMI";
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}
