import { type CrossSection, DEVICE_LIMITS, type Shape } from "../../../design/device-schema.ts";
import { substituteNames } from "../../../design/expression/parse.ts";
import { LIMITS } from "../../../design/limits.ts";
import { freeName, own } from "../../../design/names.ts";
import { fail } from "../../../design/problem.ts";
import type { Design, Slider } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import type { Point } from "../../../device/geometry.ts";
import { checkNewName, freeKey, renameKey, snapshot } from "../../edits/records.ts";
import { allCircuits } from "../../edits/references.ts";
import { modesOf } from "../modes/settings.ts";
import { ANALYSES, type PhysicsType, firstSettings } from "../physics/settings.ts";
import type { DeviceTemplate } from "../physics/templates.ts";
import { drawShape } from "./drawn.ts";
import { moved } from "./handles.ts";
import { followRegion } from "../../edits/regions.ts";
import { materialsIn, rewriteExpressions } from "./references.ts";
import { DEVICE_SETTING, SECTION_SETTING, analysesOf } from "./state.ts";
import type { Sketch } from "./steer.ts";

export const sectionOf = (design: Design, name: string): CrossSection => design.cross_sections![name];

/** A name as part of a parameter's. */
export const stemOf = (name: string): string => name.replace(/[^\p{L}\p{Nd}_]+/gu, "_");

/** From half to twice the value, so that the slider cannot make a shape empty. */
export function sliderAbout(value: number): Slider {
  if (value === 0) return { min: -1, max: 1, step: 0.001 };
  const step = Number(`1e${Math.floor(Math.log10(Math.abs(value))) - 2}`);
  const [min, max] = [value / 2, 2 * value].map((end) =>
    Number((Math.round(end / step) * step).toPrecision(12)),
  );
  return { min: Math.min(min, max), max: Math.max(min, max), step };
}

/** Adds an analysis of a section, by default of its modes, and returns its name. */
export function addSectionAnalysis(
  design: Design,
  section: string,
  type: PhysicsType | "modes" = "modes",
): string {
  const name = freeKey(own(design.analyses, type) ? `${section}_${type}` : type, design.analyses);
  design.analyses[name] = type === "modes" ? modesOf(design, section) : firstSettings(type, design, section);
  return name;
}

function insertSection(design: Design, name: string, section: CrossSection, type?: PhysicsType): string {
  design.cross_sections = { ...design.cross_sections, [name]: section };
  if (analysesOf(design, name).length === 0) addSectionAnalysis(design, name, type);
  return name;
}

/** Adds a section from a template, or a blank one, with an analysis. Returns its name. */
export function addSection(design: Design, template?: DeviceTemplate): string {
  const name = freeKey(template?.name ?? "section", design.cross_sections);
  if (!template) return insertSection(design, name, { background: "SiO2", shapes: [] });
  const entries = Object.entries(template.parameters);
  const suffix = entries.some(([wanted]) => own(design.parameters, wanted) !== undefined)
    ? `_${stemOf(name)}`
    : "";
  const names = new Map<string, string>();
  for (const [wanted, value] of entries) {
    const parameter = freeKey(wanted + suffix, design.parameters);
    names.set(wanted, parameter);
    design.parameters[parameter] = value;
    if (names.size === 1 || wanted === "gap")
      design.sliders = { ...design.sliders, [parameter]: sliderAbout(value) };
  }
  return insertSection(
    design,
    name,
    template.section((wanted) => names.get(wanted)!),
    template.analysis,
  );
}

/** The copy has its own copies of the parameters, so that a drag on it leaves the original alone. */
export function duplicateSection(design: Design, original: string): string {
  const name = freeKey(original, design.cross_sections);
  const copy = structuredClone(snapshot(sectionOf(design, original)));
  const copies = new Map<string, string>();
  function copied(parameter: string): string | undefined {
    const value = own(design.parameters, parameter);
    if (value === undefined || parameter === "wavelength" || copies.has(parameter))
      return copies.get(parameter);
    const fresh = freeKey(`${parameter}_${stemOf(name)}`, design.parameters);
    copies.set(parameter, fresh);
    design.parameters[fresh] = value;
    if (typeof value === "string") design.parameters[fresh] = substituteNames(value, copied);
    return fresh;
  }
  rewriteExpressions({ cross_sections: { copy } }, (expression) => substituteNames(expression, copied));
  const solved = analysesOf(design, original).map((analysis) => design.analyses[analysis].type);
  return insertSection(
    design,
    name,
    copy,
    solved.find((type): type is PhysicsType => Object.hasOwn(ANALYSES, type)),
  );
}

const PART_KEYS = [SECTION_SETTING, DEVICE_SETTING];

/** Every record of settings that may name a cross-section, with the key that would. */
function* sectionSettings(
  design: Design,
): Generator<[holder: Record<string, unknown>, key: string, part: string]> {
  for (const [, { instances }] of allCircuits(design)) {
    for (const [part, { settings, overrides, alternatives }] of Object.entries(instances)) {
      for (const holder of [settings, ...(alternatives ?? []).map((model) => model.settings)]) {
        if (holder) for (const key of PART_KEYS) yield [holder, key, part];
      }
      for (const key of Object.keys(overrides ?? {})) {
        if (PART_KEYS.some((setting) => key.endsWith(`.${setting}`))) yield [overrides!, key, part];
      }
    }
  }
}

export const partsUsing = (design: Design, section: string): string[] => [
  ...new Set(
    [...sectionSettings(design)].filter(([holder, key]) => holder[key] === section).map(([, , part]) => part),
  ),
];

/** An analysis names a section under one of these keys, at any depth. */
const SECTION_KEYS = ["cross_section", "overlap_with"];

function followSection(holder: object, from: string, to: string): void {
  for (const [key, value] of Object.entries(holder) as [string, unknown][]) {
    if (value === from && SECTION_KEYS.includes(key)) Object.assign(holder, { [key]: to });
    else if (typeof value === "object" && value !== null) followSection(value, from, to);
  }
}

export function renameSection(design: Design, from: string, to: string): void {
  checkNewName(to, design.cross_sections);
  for (const [holder, key] of sectionSettings(design)) if (holder[key] === from) holder[key] = to;
  for (const settings of Object.values(design.analyses)) followSection(settings, from, to);
  design.cross_sections = renameKey(design.cross_sections!, from, to);
}

/** Its analyses go with it. Parts keep its name, so that they report the loss and do not change their index unseen. */
export function removeSection(design: Design, name: string): void {
  for (const analysis of analysesOf(design, name)) {
    delete design.analyses[analysis];
    delete design.plots?.[analysis];
  }
  delete design.cross_sections![name];
  if (Object.keys(design.cross_sections!).length === 0) delete design.cross_sections;
}

/** Puts a shape on top, under a name that is free. Returns that name. */
export function addShape({ shapes }: CrossSection, shape: Shape): string {
  if (shapes.length >= DEVICE_LIMITS.shapes)
    fail("limit", `A cross-section has at most ${DEVICE_LIMITS.shapes} shapes.`);
  const wanted = shape.name.slice(0, LIMITS.nameLength - 8);
  const name = freeName(wanted, (tried) => shapes.some((other) => other.name === tried));
  // A new layer goes under the shapes that stand in it.
  const index =
    shape.type === "layer" ? shapes.findLastIndex(({ type }) => type === "layer") + 1 : shapes.length;
  shapes.splice(index, 0, { ...shape, name });
  return name;
}

export function renameShape(design: Design, section: string, from: string, to: string): void {
  const { shapes } = sectionOf(design, section);
  checkNewName(to, Object.fromEntries(shapes.map(({ name }) => [name, true])));
  const drawn = sectionOf(design, section);
  followRegion(drawn, from, to, materialsIn(drawn).includes(from));
  shapes.find(({ name }) => name === from)!.name = to;
}

/** Moves shapes one place up (1) or down (−1) the pile. */
export function reorderShapes({ shapes }: CrossSection, names: readonly string[], direction: 1 | -1): void {
  const order = [...shapes.keys()];
  for (const i of direction > 0 ? order.toReversed() : order) {
    const j = i + direction;
    if (!names.includes(shapes[i].name) || !shapes[j] || names.includes(shapes[j].name)) continue;
    [shapes[i], shapes[j]] = [shapes[j], shapes[i]];
  }
}

/** Changes a shape and the parameters behind it. Returns false, and changes nothing, if that would break the shape. */
export function reshape(
  design: Design,
  section: string,
  name: string,
  change: (sketch: Sketch) => Sketch,
): boolean {
  const { shapes } = sectionOf(design, section);
  const index = shapes.findIndex((shape) => shape.name === name);
  const before = { parameters: snapshot(design.parameters), shape: snapshot(shapes[index]) };
  const { parameters, shape } = change(before);
  if (drawShape(section, shape, new Scope(parameters)).fault) return false;
  if (shape !== before.shape) shapes[index] = shape;
  if (parameters !== before.parameters) design.parameters = parameters;
  return true;
}

/** Shapes that move together may share parameters, so those then stay as they are. */
export const moveShapes = (design: Design, section: string, names: readonly string[], by: Point): boolean =>
  names.every((name) => reshape(design, section, name, (sketch) => moved(sketch, by, names.length > 1)));
