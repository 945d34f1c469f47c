// The things in a layout that can be picked with the pointer.
import type { LayoutCell, LayoutShape } from "../../../../design/layout-schema.ts";
import { problemsOf } from "../../../../design/problem.ts";
import type { Design } from "../../../../design/schema.ts";
import { referenceBox } from "../../../../layout/builder.ts";
import type { Box, Cell, Point, Polygons } from "../../../../layout/model.ts";
import type { RoutedLayout } from "../../../../layout/netlist/placed.ts";
import { boxOf, joinPolygons, polygonsOf, rectangle } from "../../../../layout/polygons.ts";
import { resolveLayout } from "../../../../layout/resolve.ts";
import { keyOfInstance, keyOfRoute, layoutKey } from "../keys.ts";

export interface Item {
  key: string;
  /** What a screen reader calls it. */
  title: string;
  box: Box;
  /** It has an area, or else a line. */
  area?: Polygons;
  line?: Point[];
  /** Written beside it. */
  label?: string;
  /** A wire that is not drawn, or cannot be. */
  dashed?: "virtual" | "failed";
}

const boxItem = (key: string, title: string, box: Box): Item => ({
  key,
  title,
  box,
  area: polygonsOf([rectangle(box)]),
});

/** Each is drawn again by itself, so a longer list is left to be picked by name. */
const MOST_SHAPES = 300;

export function itemsOfDrawn(
  design: Design,
  name: string,
  definition: Extract<LayoutCell, { type: "drawn" }>,
  cell: Cell,
): Item[] {
  function alone(shape: LayoutShape, i: number): Item[] {
    if ("of" in shape) return [];
    const hasSpec = shape.type === "path" && shape.port_spec !== undefined;
    const shapes = [hasSpec ? shape : { ...shape, layer: "0/0" }];
    const layout_cells = { [name]: { type: "drawn", parameters: definition.parameters, shapes } as const };
    try {
      const layers = [...resolveLayout({ ...design, layout_cells }, name).cell.layers.values()];
      const area = joinPolygons(layers.map(({ polygons }) => polygons));
      const line = layers.flatMap(({ labels }) => labels.map(({ x, y }): Point => [x, y]));
      const box = boxOf(area.points) ?? boxOf(line.flat());
      const title = (shape.type !== "text" && shape.name) || `${shape.type} ${i + 1}`;
      return box
        ? [{ key: layoutKey("shape", i), title, box, ...(line.length > 0 ? { line } : { area }) }]
        : [];
    } catch (caught) {
      problemsOf(caught);
      return [];
    }
  }
  const references = cell.references.flatMap((reference, i) => {
    const box = referenceBox(reference);
    return box
      ? [
          {
            ...boxItem(layoutKey("reference", i), reference.name ?? `reference ${i + 1}`, box),
            label: reference.name,
          },
        ]
      : [];
  });
  return [...references, ...(definition.shapes ?? []).slice(0, MOST_SHAPES).flatMap(alone)];
}

export function itemsOfCircuit({ instances, routes }: RoutedLayout): Item[] {
  return [
    ...instances.map((placed) => ({
      ...boxItem(keyOfInstance(placed), placed.name, placed.box),
      label: placed.name,
    })),
    ...routes.map((route): Item => {
      const dashed = route.failed ? "failed" : route.type === "virtual" ? "virtual" : undefined;
      return {
        key: keyOfRoute(route),
        title: `route ${route.id}`,
        box: route.box,
        line: route.points,
        dashed,
      };
    }),
  ];
}
