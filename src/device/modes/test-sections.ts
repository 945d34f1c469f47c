import type { CrossSection, Shape } from "../../design/device-schema.ts";
import { type Section, resolveSection } from "../section.ts";

/** A section for tests, in which a material that is named by a number has that index. */
export function sectionOf(
  background: number | string,
  shapes: Shape[],
  optical?: CrossSection["optical"],
): Section {
  const names = [String(background), ...shapes.map(({ material }) => material)].filter((name) =>
    /^\d/.test(name),
  );
  const materials = Object.fromEntries(names.map((index) => [index, { type: "constant" as const, index }]));
  const test = { background: String(background), shapes, optical };
  return resolveSection({ parameters: {}, materials, cross_sections: { test } }, "test");
}

export const block = (index: number | string, width: number, height: number, x = 0, y = 0): Shape => ({
  name: `block at ${x}, ${y}`,
  type: "rectangle",
  material: String(index),
  width,
  height,
  x,
  y,
});

export const layer = (index: number | string, from?: number, to?: number, axis?: "x" | "y"): Shape => ({
  name: `layer from ${from}`,
  type: "layer",
  material: String(index),
  from,
  to,
  axis,
});

export const rod = (index: number | string, radius: number, x = 0, y = 0): Shape => ({
  name: `rod at ${x}, ${y}`,
  type: "circle",
  material: String(index),
  radius,
  x,
  y,
});
