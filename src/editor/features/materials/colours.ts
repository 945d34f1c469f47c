import { problemsOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import { findMaterial } from "../../../device/materials/material.ts";

/** A hue, and how much of it is mixed into the canvas. Claddings are faint, so that cores stand out. */
const COLOURS: Readonly<Record<string, [string, number]>> = {
  air: ["#808080", 0],
  SiO2: ["#6aa9d8", 20],
  Si: ["#d1605a", 85],
  Si_Salzberg: ["#b8477a", 80],
  Si3N4: ["#35a47f", 80],
  LiNbO3: ["#8f7ae0", 78],
  LiNbO3_z_cut: ["#6b7fe0", 78],
  LiNbO3_o: ["#ad8be0", 65],
  LiNbO3_e: ["#c279d6", 70],
  Au: ["#e0b020", 90],
  Ag: ["#a9b2bd", 85],
  Al: ["#8493a6", 85],
  Cu: ["#c97b3d", 90],
  Ti: ["#74838a", 90],
  W: ["#626673", 90],
};

const CORE_HUES = ["#e0803a", "#2fa9b8", "#9cb23c", "#d97fb0", "#4f86e0", "#a8815c"];
const CLADDING_HUES = ["#3fb59a", "#5f9fe0", "#d6b43c", "#a98be0"];
/** The square of the highest index that is taken for a cladding's. */
const CLADDING_LEVEL = 1.7 ** 2;

type Palette = Pick<Design, "materials" | "parameters">;

function isCladding({ materials, parameters }: Palette, name: string): boolean {
  try {
    const material = findMaterial(materials, name, new Scope(parameters), name);
    const [{ re }] = material.permittivity(Math.min(Math.max(1.55, material.range[0]), material.range[1]));
    return re > 0 && re < CLADDING_LEVEL;
  } catch (caught) {
    problemsOf(caught);
    return false;
  }
}

/** By definition, as a long table is slow to read at every step of a drag. */
const claddings = new WeakMap<object, boolean>();

function ownColour(design: Palette, name: string): [string, number] {
  const position = Object.keys(design.materials ?? {}).indexOf(name);
  if (position < 0) return ["#808080", 50];
  const definition = design.materials![name];
  if (!claddings.has(definition)) claddings.set(definition, isCladding(design, name));
  const [hues, share] = claddings.get(definition) ? [CLADDING_HUES, 22] : [CORE_HUES, 78];
  return [hues[position % hues.length], share];
}

/** The fill of a material, on light and on dark. */
export function materialColour(design: Palette, name: string): string {
  const [hue, share] = Object.hasOwn(COLOURS, name) ? COLOURS[name] : ownColour(design, name);
  return `color-mix(in srgb, ${hue} ${share}%, var(--canvas))`;
}
