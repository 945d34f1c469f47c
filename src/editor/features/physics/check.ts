import { type Problem, problemsOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { buildDevice } from "../../../device/charge/device.ts";
import { readDoping } from "../../../device/charge/doping.ts";
import { buildHeatProblem } from "../../../device/heat/problem.ts";
import { type Model, regionsNamed, resolveModel } from "../../../device/physics/model.ts";
import { readTerminals } from "../../../device/physics/terminals.ts";
import { readZone } from "../../../device/physics/zones.ts";
import { readLight } from "../../../device/solar/light.ts";
import { hasPhysics } from "../../edits/regions.ts";
import { type Item, itemsOf } from "./items.ts";
import type { Devices } from "./marks.ts";
import { ANALYSES } from "./settings.ts";

function faultsOf(check: () => unknown): Problem[] {
  try {
    check();
    return [];
  } catch (caught) {
    return problemsOf(caught);
  }
}

function readItem(model: Model, item: Item): unknown {
  if (item.list === "light") return readLight(model);
  if (item.list === "doping")
    return readDoping({ ...model, drawn: { ...model.drawn, doping: [item.entry] } });
  const entry = model.entry(item.list, item.name);
  return item.list === "interfaces"
    ? item.entry.between.map((name) => regionsNamed(model, name, entry))
    : readZone(model, item.entry, entry);
}

/**
 * What would stop a solve of a section's charge or heat, found without solving. It meshes. What only a solve
 * needs, such as a heat sink, is an error when an analysis asks for that solve, and until then a warning.
 */
export function checkPhysics(design: Devices & Partial<Pick<Design, "analyses">>, name: string): Problem[] {
  const section = design.cross_sections![name];
  const first = Object.keys(design.cross_sections!)[0];
  const asked = Object.values(design.analyses ?? {}).filter(
    ({ type, cross_section: solved = first }) => Object.hasOwn(ANALYSES, type) && solved === name,
  );
  if (asked.length === 0 && !hasPhysics(section)) return [];
  const found: Problem[] = [];
  const unreadable = faultsOf(() => {
    const model = resolveModel(design, name);
    const need = (isAsked: boolean, isLikely: unknown, check: () => unknown): void => {
      if (!isAsked && !isLikely) return;
      const faults = faultsOf(check);
      found.push(...faults.map((fault): Problem => (isAsked ? fault : { ...fault, severity: "warning" })));
    };
    const asks = (...types: string[]): boolean => asked.some(({ type }) => types.includes(type));
    for (const item of itemsOf(section)) found.push(...faultsOf(() => readItem(model, item)));
    need(asks("electrodes"), false, () => readTerminals(model));
    need(asks("charge", "solar_cell"), section.doping?.length, () => buildDevice(model, 0));
    need(asks("heat") || asked.some(({ heating }) => heating), section.heat_sources?.length, () =>
      buildHeatProblem(model),
    );
    found.push(...model.problems.filter(({ code }) => code === "no-effect"));
  });
  return [...unreadable, ...found].filter(
    (problem, i, all) => all.findIndex(({ message }) => message === problem.message) === i,
  );
}
