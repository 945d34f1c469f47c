import { SIDES, type Side } from "../../design/device-schema.ts";
import { AXES, type Box, SIDES_OF, boundsOf } from "../geometry.ts";
import type { Model } from "../physics/model.ts";
import {
  axisOf,
  boxOfRegions,
  intersect,
  readPatch,
  readRefinement,
  readWindow,
  spanOf,
} from "../physics/zones.ts";
import { failSection } from "../section.ts";
import { type Grid, buildGrid } from "../volumes/grid.ts";
import { pinBox, pinPatch, planFor } from "../volumes/lines.ts";
import type { DopingProfile } from "./doping.ts";
import { type Needs, refineAtJunctions } from "./junctions.ts";

/** In µm. */
const MARGIN = 1;
const FINENESS = { growth: 0.3, usualNodes: 20_000, mostNodes: 400_000 };

export const hasInsulators = ({ drawn }: Model): boolean => drawn.charge?.insulators ?? true;

export function chargeWindow(model: Model): Box {
  const flush = (model.drawn.contacts ?? []).flatMap(({ side, region }) =>
    side && region === undefined ? [side] : [],
  );
  return readWindow(model, model.drawn.charge, model.settings("charge"), {
    margin: () => (hasInsulators(model) ? MARGIN : 0),
    flush,
  });
}

/** The regions of semiconductor that reach into a window. */
function semiconductorsIn(model: Model, window: Box): number[] {
  const reaches = (region: number): boolean =>
    region === 0 ||
    AXES.every((axis) => spanOf(intersect(boundsOf(model.outlines[region - 1]), window), axis) > 0);
  return [...model.substances.keys()].filter(
    (region) => reaches(region) && model.substances[region].kind() === "semiconductor",
  );
}

/** `lit` is the side through which light enters. */
export function chargeGrid(model: Model, doping: DopingProfile, needs: Needs, lit?: Side): Grid {
  const window = chargeWindow(model);
  const regions = semiconductorsIn(model, window);
  if (regions.length === 0)
    failSection(
      model.section,
      "no-semiconductor",
      "has no semiconductor in the window of its charge solve. Add a shape of Si.",
    );
  const extent = boxOfRegions(model, regions, window);
  const plan = planFor(model.outlines, window, 12, 3);
  const thinnest = Math.min(
    ...regions.flatMap((region) => AXES.map((axis) => spanOf(boxOfRegions(model, [region], window), axis))),
  );
  for (const contact of model.drawn.contacts ?? []) {
    const { box } = readPatch(model, contact, model.entry("contacts", contact.name), window);
    const isWholeFace = AXES.some((axis) => spanOf(box, axis) >= spanOf(extent, axis));
    pinPatch(plan, box, isWholeFace ? 12 : 30, thinnest);
  }
  for (const { box, varies } of doping.implants) {
    pinBox(plan, box);
    for (const axis of varies) plan[axis].varies = true;
  }
  for (const { box, sigma } of doping.implants) {
    // A box outside the window can still send its tail in.
    for (const side of SIDES) if (sigma && Number.isFinite(box[side])) plan[axisOf(side)].varies = true;
  }
  if (lit) {
    plan[axisOf(lit)].varies = true;
    plan[axisOf(lit)].refine(extent[lit], extent[lit], 5e-3);
  }
  for (const axis of AXES)
    plan[axis].refine(extent[SIDES_OF[axis][0]], extent[SIDES_OF[axis][1]], spanOf(extent, axis) / 25);
  refineAtJunctions(model, doping, plan, extent, needs);
  const refinement = readRefinement(model.drawn.charge, model.settings("charge"));
  return buildGrid(
    model,
    plan,
    { ...FINENESS, refinement },
    (region) => hasInsulators(model) || regions.includes(region),
  );
}
