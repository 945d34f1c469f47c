import { produce } from "immer";
import { describe, expect, it } from "vitest";
import { emptyDesign } from "../../../design/empty.ts";
import { curvesOf, figuresAt } from "./curves.ts";
import { FIRST_MODELS, addMaterial, removeMaterial, renameMaterial } from "./edits.ts";

const edited = (design, recipe) => produce(design, (draft) => void recipe(draft));
const using = (name) => ({
  ...emptyDesign(),
  materials: {
    [name]: { type: "constant", index: 2 },
    crystal: { type: "anisotropic", x: name, y: "Si", z: name },
  },
  cross_sections: {
    s: { background: name, shapes: [{ name: "glass", type: "layer", material: name, to: 0 }] },
  },
});

describe("materials", () => {
  it("follows a new name in sections and on axes", () => {
    expect(edited(using("glass"), (draft) => renameMaterial(draft, "glass", "flint"))).toEqual(
      using("flint"),
    );
  });

  it("hides no built-in material, and removes none that is in use", () => {
    expect(() => edited(using("glass"), (draft) => renameMaterial(draft, "glass", "Si"))).toThrow(/built-in/);
    expect(addMaterial(emptyDesign(), "Si", FIRST_MODELS.constant)).toBe("Si2");
    expect(() => edited(using("glass"), (draft) => removeMaterial(draft, "glass"))).toThrow(
      /used by "s", "crystal"/,
    );
  });

  it.each(Object.keys(FIRST_MODELS))("starts a %s model as a lossless glass", (kind) => {
    const { material, fault } = curvesOf(
      { parameters: {}, materials: { m: FIRST_MODELS[kind] } },
      "m",
      false,
    );
    const [{ n, k }] = figuresAt(material, 1.55);
    expect(fault).toBeUndefined();
    expect(n).toBeCloseTo(1.5, 2);
    expect(k).toBeCloseTo(0, 12);
  });

  it("gives the group index of Cauchy's formula, A + 3B/λ², and nothing outside the range", () => {
    const materials = { m: { type: "constant", index: "1.5 + 0.01/wavelength^2", range: [0.5, 2] } };
    const { material, wavelength } = curvesOf({ parameters: { wavelength: 9 }, materials }, "m", false);
    expect([wavelength[0], wavelength.at(-1)]).toEqual([0.5, 2]);
    expect(figuresAt(material, 1)[0].group).toBeCloseTo(1.53, 8);
    expect(() => figuresAt(material, 2.1)).toThrow(/valid from 0.5 to 2 µm/);
  });
});

it("follows a material into layer stacks, and keeps one that they use", () => {
  const design = {
    ...emptyDesign(),
    materials: { glass: { type: "constant", index: 1.5 } },
    technology: { background: "glass" },
    layout_cells: { taper: { extrusions: [{ material: "glass" }] } },
  };
  renameMaterial(design, "glass", "flint");
  expect(() => removeMaterial(design, "flint")).toThrow('used by "technology", "taper"');
});
