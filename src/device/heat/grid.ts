import { namesIn } from "../../design/expression/parse.ts";
import { AXES, type Box, SIDES_OF } from "../geometry.ts";
import type { Model } from "../physics/model.ts";
import { readPatch, readRefinement, readWindow, readZone, spanOf } from "../physics/zones.ts";
import { type Grid, buildGrid } from "../volumes/grid.ts";
import { pinPatch, planFor } from "../volumes/lines.ts";

/** In µm: room for heat to spread sideways, and the usual buried oxide and cladding. */
const MARGINS = { left: 10, right: 10, bottom: 2, top: 2 } as const;
const FINENESS = { growth: 0.18, usualNodes: 40_000, mostNodes: 1_000_000 };
const DIVISIONS = 10;

export function heatWindow(model: Model): Box {
  const boxes = (model.drawn.heat_sources ?? []).map(
    (source) => readZone(model, source, model.entry("heat_sources", source.name)).box,
  );
  return readWindow(model, model.drawn.thermal, model.settings("thermal"), {
    margin: (side) => MARGINS[side],
    boxes,
  });
}

/** Heat that comes from a solve on the grid `heated` varies as that one does. */
export function heatGrid(model: Model, heated?: Grid): Grid {
  const window = heatWindow(model);
  const plan = planFor(model.outlines, window, DIVISIONS, 10);
  for (const boundary of model.drawn.thermal_boundaries ?? []) {
    pinPatch(
      plan,
      readPatch(model, boundary, model.entry("thermal_boundaries", boundary.name), window).box,
      40,
    );
  }
  for (const source of model.drawn.heat_sources ?? []) {
    const { box } = readPatch(model, source, model.entry("heat_sources", source.name), window);
    pinPatch(plan, box, DIVISIONS);
    const names = source.type === "density" ? namesIn(String(source.density)).map(({ name }) => name) : [];
    for (const axis of AXES.filter((one) => names.includes(one))) {
      plan[axis].varies = true;
      plan[axis].refine(box[SIDES_OF[axis][0]], box[SIDES_OF[axis][1]], spanOf(box, axis) / 100);
    }
  }
  for (const axis of AXES) plan[axis].varies ||= heated !== undefined && heated.uniformAlong !== axis;
  return buildGrid(model, plan, {
    ...FINENESS,
    refinement: readRefinement(model.drawn.thermal, model.settings("thermal")),
  });
}
