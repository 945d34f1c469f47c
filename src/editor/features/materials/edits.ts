import type { IndexModel, MaterialDefinition } from "../../../design/device-schema.ts";
import { own } from "../../../design/names.ts";
import { fail, quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { MATERIALS } from "../../../device/materials/library.ts";
import { checkNewName, freeKey, renameKey } from "../../edits/records.ts";
import { followMaterial, stacksOf } from "../../edits/references.ts";
import { materialsIn, materialsOnAxes } from "../device/references.ts";

type Kind = MaterialDefinition["type"];

export const KINDS: Readonly<Record<Kind, { title: string; formula: string }>> = {
  constant: {
    title: "Constant or formula",
    formula: "n + ik, such as 1.5+0.01j or 1.45 + 0.004/wavelength^2",
  },
  sellmeier: { title: "Sellmeier", formula: "n² = offset + Σ b λ²/(λ² − c)" },
  pole_residue: { title: "Pole-residue", formula: "ε = ε∞ − Σ [r/(iω + p) + r*/(iω + p*)]" },
  table: { title: "Table of n and k", formula: "Rows of wavelength, n and k, typed or pasted" },
  anisotropic: { title: "Anisotropic", formula: "x is along the width, y the height and z the guide" },
};

/** Each is a glass of index near 1.5. */
export const FIRST_MODELS: { readonly [K in IndexModel["type"]]: Extract<IndexModel, { type: K }> } = {
  constant: { type: "constant", index: 1.5 },
  sellmeier: { type: "sellmeier", terms: [{ b: 1.25, c: 0.01 }] },
  pole_residue: { type: "pole_residue", poles: [{ pole: "2e16j", residue: "-1.25e16j" }] },
  table: { type: "table", wavelength: [1.2, 1.55, 1.7], n: [1.505, 1.5, 1.498], k: [0, 0, 0] },
};

export function firstMaterial(kind: Kind): MaterialDefinition {
  if (kind !== "anisotropic") return FIRST_MODELS[kind];
  const { constant } = FIRST_MODELS;
  return { type: kind, x: { ...constant, index: 1.6 }, y: { ...constant }, z: { ...constant } };
}

export const definitionOf = (materials: Design["materials"], name: string): MaterialDefinition | undefined =>
  own(materials, name) ?? own(MATERIALS, name);

/** Returns the name that it was given, which hides no built-in material. */
export function addMaterial(design: Design, wanted: string, material: MaterialDefinition): string {
  const name = freeKey(wanted, design.materials, MATERIALS);
  design.materials = { ...design.materials, [name]: structuredClone(material) };
  return name;
}

export function renameMaterial(design: Design, from: string, to: string): void {
  checkNewName(to, design.materials);
  if (own(MATERIALS, to)) fail("bad-name", `${quote(to)} is the name of a built-in material.`);
  followMaterial(design, from, to);
  design.materials = renameKey(design.materials!, from, to);
}

/** The cross-sections, materials and layer stacks that name a material. */
export const usersOf = (
  { cross_sections: sections = {}, materials = {}, ...layout }: Design,
  name: string,
): string[] => [
  ...Object.keys(sections).filter((section) => materialsIn(sections[section]).includes(name)),
  ...Object.keys(materials).filter((material) => materialsOnAxes(materials[material]).includes(name)),
  ...stacksOf(layout)
    .filter(
      ([, { background, extrusions = [] }]) =>
        background === name || extrusions.some(({ material }) => material === name),
    )
    .map(([owner]) => owner),
];

export function removeMaterial(design: Design, name: string): void {
  const users = usersOf(design, name);
  if (users.length > 0) {
    fail(
      "in-use",
      `${quote(name)} is used by ${users.map(quote).join(", ")}. Choose another material there first.`,
    );
  }
  delete design.materials![name];
  if (Object.keys(design.materials!).length === 0) delete design.materials;
}
