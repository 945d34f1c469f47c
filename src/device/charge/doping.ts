import { SIDES } from "../../design/device-schema.ts";
import { namesIn } from "../../design/expression/parse.ts";
import type { Doping } from "../../design/physics-schema.ts";
import { AXES, type Axis, type Point } from "../geometry.ts";
import type { Entry } from "../physics/entry.ts";
import type { Model } from "../physics/model.ts";
import { type Area, readZone } from "../physics/zones.ts";

/** In cm⁻³: more than the atoms of any crystal. */
const MOST_DOPING = 1e23;

export interface Implant extends Area {
  entry: Entry;
  isDonor: boolean;
  /** For a Gaussian, in µm. */
  sigma?: Record<Axis, number>;
  /** The axes on which an expression depends. */
  varies: Axis[];
  /** In cm⁻³. It does not ask whether the region is a semiconductor. */
  at(point: Point, region: number): number;
}

export interface DopingProfile {
  implants: Implant[];
  at(point: Point, region: number): { donors: number; acceptors: number };
  net(point: Point, region: number): number;
}

function readImplant(model: Model, drawn: Doping): Implant {
  const entry = model.entry("doping", drawn.name);
  const { box, regions } = readZone(model, drawn, entry);
  const common = { box, regions, entry, isDonor: drawn.dopant === "donor" };
  const isIn = (region: number): boolean => !regions || regions.includes(region);
  const { concentration } = drawn;
  if (drawn.type === "gaussian") {
    const peak = entry.number(concentration, "cm⁻³", "concentration", 0, MOST_DOPING);
    const sigma = {
      x: entry.positive(drawn.sigma, "µm", "sigma"),
      y: entry.positive(drawn.sigma_y ?? drawn.sigma, "µm", "sigma_y"),
    };
    if (!SIDES.some((side) => Number.isFinite(box[side])))
      entry.fail("doping", "a Gaussian falls off outside its box, so it needs left, right, bottom or top.");
    const at = ({ x, y }: Point, region: number): number => {
      const [u, v] = [
        Math.max(box.left - x, 0, x - box.right) / sigma.x,
        Math.max(box.bottom - y, 0, y - box.top) / sigma.y,
      ];
      return isIn(region) ? peak * Math.exp(-(u * u + v * v) / 2) : 0;
    };
    return { ...common, sigma, varies: [], at };
  }
  const names = drawn.type === "expression" ? namesIn(String(concentration)).map(({ name }) => name) : [];
  const varies = AXES.filter((axis) => names.includes(axis));
  const even = varies.length > 0 ? 0 : entry.number(concentration, "cm⁻³", "concentration", 0, MOST_DOPING);
  const profile =
    varies.length > 0 ? entry.profile(concentration, "cm⁻³", "concentration", 0, MOST_DOPING) : () => even;
  const at = ({ x, y }: Point, region: number): number =>
    x >= box.left && x < box.right && y >= box.bottom && y < box.top && isIn(region) ? profile(x, y) : 0;
  return { ...common, varies, at };
}

export function readDoping(model: Model): DopingProfile {
  const implants = (model.drawn.doping ?? []).map((drawn) => readImplant(model, drawn));
  const at: DopingProfile["at"] = (point, region) => {
    const sums = { donors: 0, acceptors: 0 };
    if (model.substances[region].kind() !== "semiconductor") return sums;
    for (const implant of implants)
      sums[implant.isDonor ? "donors" : "acceptors"] += implant.at(point, region);
    return sums;
  };
  return {
    implants,
    at,
    net(point, region) {
      const { donors, acceptors } = at(point, region);
      return donors - acceptors;
    },
  };
}
