/** Where each item lies on the drawing. */
import { type CrossSection, SIDES, type Side } from "../../../design/device-schema.ts";
import { problemsOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { type Implant, readDoping } from "../../../device/charge/doping.ts";
import { chargeWindow } from "../../../device/charge/grid.ts";
import { AXES, type Box, SIDES_OF, boundsOf } from "../../../device/geometry.ts";
import { heatWindow } from "../../../device/heat/grid.ts";
import { type Model, regionsNamed, resolveModel } from "../../../device/physics/model.ts";
import { EVERYWHERE, axisOf, boxOfRegions, readZone } from "../../../device/physics/zones.ts";
import { type Item, itemsOf, zoneOf } from "./items.ts";

export type Devices = Pick<Design, "parameters" | "cross_sections" | "materials">;

export interface Mark {
  item: Item;
  /** Its own edges where it has them, and elsewhere those of its region or window. It may be a line, or endless. */
  frame: Box;
  /** The regions that it is confined to. For an interface, those on its first side. */
  regions?: number[];
  /** For an interface, the regions on its second side. */
  others?: number[];
  implant?: Implant;
}

/** A fault keeps a thing from being drawn. The checks report it. */
export function ifSound<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (caught) {
    problemsOf(caught);
    return undefined;
  }
}

export function modelOf(design: Devices, name: string): Model | undefined {
  const plain = { ...design.cross_sections![name], properties: undefined, length: undefined };
  return (
    ifSound(() => resolveModel(design, name)) ??
    ifSound(() => resolveModel({ ...design, cross_sections: { [name]: plain } }, name))
  );
}

export const regionsOfKind = ({ substances }: Model, kind: "semiconductor" | "conductor"): number[] =>
  [...substances.keys()].filter((region) => ifSound(() => substances[region].kind()) === kind);

export const windowGroupOf = ({ list }: Item): "charge" | "thermal" =>
  list === "contacts" || list === "doping" ? "charge" : "thermal";

/** The window of a solve. Along an axis on which nothing changes it has no ends. */
export function windowOf(model: Model, group: "charge" | "thermal"): Box {
  const window = group === "charge" ? chargeWindow(model) : heatWindow(model);
  const zones = itemsOf(model.drawn).map(zoneOf);
  const isUsed = (side: Side): boolean =>
    model.outlines.some((outline) => Number.isFinite(boundsOf(outline)[side])) ||
    model.drawn[group]?.window?.[side] !== undefined ||
    zones.some((zone) => zone?.[side] !== undefined || zone?.side === side);
  for (const sides of Object.values(SIDES_OF))
    if (!sides.some(isUsed)) for (const side of sides) window[side] = EVERYWHERE[side];
  return window;
}

export function litSide({ shapes, light }: CrossSection): Side {
  const isAlongX = shapes.length > 0 && shapes.every((shape) => shape.type === "layer" && shape.axis === "x");
  return light?.side ?? (isAlongX ? "left" : "top");
}

function frameOf(box: Box, owner: Box, side: Side | undefined): Box {
  const frame = { ...owner };
  for (const edge of SIDES) if (Number.isFinite(box[edge])) frame[edge] = box[edge];
  for (const [low, high] of Object.values(SIDES_OF)) {
    if (frame[low] > frame[high]) frame[low] = frame[high] = Number.isFinite(box[low]) ? box[low] : box[high];
  }
  if (side) for (const edge of SIDES_OF[axisOf(side)]) frame[edge] = owner[side];
  return frame;
}

function place(model: Model, item: Item): Mark {
  if (item.list === "light") {
    const shapes = model.outlines.map((_, i) => i + 1);
    return {
      item,
      frame: frameOf(EVERYWHERE, boxOfRegions(model, shapes, EVERYWHERE), litSide(model.drawn)),
    };
  }
  const entry = model.entry(item.list, item.name);
  if (item.list === "interfaces") {
    const [regions, others] = item.entry.between.map((name) => regionsNamed(model, name, entry));
    return { item, frame: EVERYWHERE, regions, others };
  }
  const { box, regions } = readZone(model, item.entry, entry);
  if (item.list === "doping") {
    const doped = regionsOfKind(model, "semiconductor").filter((one) => regions?.includes(one) ?? true);
    const alone = { ...model, drawn: { ...model.drawn, doping: [item.entry] } };
    return {
      item,
      frame: frameOf(box, boxOfRegions(model, doped, EVERYWHERE), undefined),
      regions: doped,
      implant: ifSound(() => readDoping(alone).implants[0]),
    };
  }
  const window = windowOf(model, windowGroupOf(item));
  const isShape =
    item.list === "contacts" && regions?.every((one) => one > 0 && model.outlines[one - 1].kind !== "layer");
  const owner = regions ? boxOfRegions(model, regions, isShape ? EVERYWHERE : window) : window;
  return { item, frame: frameOf(box, owner, zoneOf(item)?.side), regions };
}

/** An item that is faulty, or nowhere, has no mark. */
export function markOf(model: Model, item: Item): Mark | undefined {
  const mark = ifSound(() => place(model, item));
  const isSomewhere = ({ frame }: Mark): boolean =>
    AXES.every((axis) => frame[SIDES_OF[axis][0]] < Infinity && frame[SIDES_OF[axis][1]] > -Infinity);
  return mark && isSomewhere(mark) ? mark : undefined;
}

export const marksOf = (model: Model, items = itemsOf(model.drawn)): Mark[] =>
  items.flatMap((item) => markOf(model, item) ?? []);
