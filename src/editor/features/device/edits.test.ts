import fc from "fast-check";
import { produce } from "immer";
import { describe, expect, it } from "vitest";
import { emptyDesign } from "../../../design/empty.ts";
import { designSchema } from "../../../design/schema.ts";
import { boundsOf } from "../../../device/geometry.ts";
import { resolveSection } from "../../../device/section.ts";
import { TEMPLATES } from "../../../device/templates.ts";
import { replacingName } from "../../edits/references.ts";
import { checkDevices } from "./check.ts";
import { dimensionsOf } from "./dimensions.ts";
import { drawShapes } from "./drawn.ts";
import * as edits from "./edits.ts";
import { handlesOf, resized } from "./handles.ts";
import { rewriteExpressions } from "./references.ts";
import { snap } from "./snap.ts";
import { steer } from "./steer.ts";

const ORIGIN = { x: 0, y: 0 };
const edited = (design, recipe) => produce(design, (draft) => void recipe(draft));
const withTemplate = (name, design = emptyDesign()) =>
  edited(design, (draft) =>
    edits.addSection(
      draft,
      TEMPLATES.find((template) => template.name === name),
    ),
  );
const withShapes = (parameters, ...shapes) => ({
  ...emptyDesign(),
  parameters,
  cross_sections: { s: { background: "SiO2", shapes } },
});
const block = (fields) => ({
  name: "a",
  type: "rectangle",
  material: "Si",
  width: 0.4,
  height: 0.2,
  ...fields,
});
const sectionName = (design) => Object.keys(design.cross_sections)[0];
const shapesOf = (design) => design.cross_sections[sectionName(design)].shapes;
const boxOf = (design, name) =>
  boundsOf(resolveSection(design, sectionName(design)).shapes.find((shape) => shape.name === name).outline);

function dragged(design, name, id, to) {
  return edited(design, (draft) =>
    edits.reshape(draft, sectionName(design), name, (sketch) => {
      const handle = handlesOf(sketch, ORIGIN).find((other) => other.id === id);
      return handle.drag(sketch, { ...handle.at, ...to }, false);
    }),
  );
}

const movedBy = (design, names, x, y = 0) =>
  edited(design, (draft) => edits.moveShapes(draft, sectionName(design), names, { x, y }));

describe("resizing by keyboard", () => {
  const grown = (design, names, by) =>
    edited(design, (draft) =>
      names.map((name) =>
        edits.reshape(draft, sectionName(design), name, (sketch) => resized(sketch, by, design.parameters)),
      ),
    );
  const points = [
    [-0.2, 0],
    [0.2, 0],
    [0, 0.2],
  ];

  it.each([block({}), { name: "a", type: "polygon", material: "Si", points }])(
    "keeps the middle of a $type's base",
    (shape) => {
      const { left, right, bottom, top } = boxOf(
        grown(withShapes({}, shape), ["a"], { x: 0.2, y: 0.1 }),
        "a",
      );
      expect([left, right, bottom, top]).toEqual([-0.3, 0.3, 0, 0.3].map((edge) => expect.closeTo(edge, 9)));
    },
  );

  it("grows a shared parameter once, and makes nothing empty", () => {
    const pair = withShapes({ w: 0.4 }, block({ width: "w" }), block({ name: "b", x: 1, width: "w" }));
    expect(grown(pair, ["a", "b"], { x: 0.1, y: 0 }).parameters.w).toBe(0.5);
    expect(grown(pair, ["a"], { x: -0.4, y: 0 })).toBe(pair);
  });
});

describe("dragging", () => {
  it("changes the parameter behind a dimension, and leaves the shape as it is", () => {
    const before = withTemplate("strip");
    const after = dragged(before, "core", "top right", { x: 0.3, y: 0.25 });
    expect(after.parameters).toEqual({ width: 0.6, height: 0.25 });
    expect(after.cross_sections).toBe(before.cross_sections);
  });

  it("keeps the far side of a free rectangle in place", () => {
    const after = dragged(withShapes({}, block({ x: 1 })), "a", "bottom left", { x: 0.5, y: -0.1 });
    expect(shapesOf(after)[0]).toMatchObject({ x: 0.85, y: -0.1, width: 0.7, height: 0.3 });
  });

  it("keeps written units, and finds the parameter behind a parameter", () => {
    const before = withShapes({ w: "400 nm", wide: "2 * w" }, block({ width: "wide", height: "200 nm" }));
    const after = dragged(before, "a", "top right", { x: 0.45, y: 0.22 });
    expect(after.parameters).toEqual({ w: "450 nm", wide: "2 * w" });
    expect(shapesOf(after)[0]).toMatchObject({ width: "wide", height: "220 nm" });
  });

  it("solves an expression that is not linear", () => {
    const before = withShapes({ area: 0.16 }, block({ width: "sqrt(area)" }));
    expect(dragged(before, "a", "right", { x: 0.3 }).parameters.area).toBeCloseTo(0.36, 6);
  });

  it("changes a pair's gap by its inner edge or by a move, and its width by its outer edge", () => {
    const pair = withTemplate("pair");
    expect(dragged(pair, "right", "left", { x: 0.15 }).parameters).toMatchObject({ width: 0.5, gap: 0.3 });
    expect(movedBy(pair, ["left"], -0.1).parameters).toMatchObject({ width: 0.5, gap: 0.4 });
    expect(dragged(pair, "right", "right", { x: 0.7 }).parameters).toMatchObject({ width: 0.6, gap: 0.2 });
  });

  it("moves by an offset where a parameter would resize the shape, and takes the offset away again", () => {
    const before = withShapes({ w: 0.4 }, block({ width: "w", x: "w / 2" }));
    const once = movedBy(before, ["a"], 0.1);
    expect([once.parameters.w, shapesOf(once)[0].x]).toEqual([0.4, "w / 2 + 0.1"]);
    expect(shapesOf(movedBy(once, ["a"], -0.3))[0].x).toBe("w / 2 - 0.2");
    expect(shapesOf(movedBy(once, ["a"], -0.1))[0].x).toBe("w / 2");
  });

  it("moves several shapes as one, though they share parameters", () => {
    const after = movedBy(withTemplate("pair"), ["left", "right"], 1);
    expect(after.parameters).toEqual({ width: 0.5, height: 0.22, gap: 0.2 });
    expect(boxOf(after, "left").left).toBeCloseTo(0.4, 9);
    expect(boxOf(after, "right").left).toBeCloseTo(1.1, 9);
  });

  it("sets a sidewall's angle by its foot, and a ridge's height without its slab", () => {
    const ridge = withTemplate("lithium_niobate");
    expect(dragged(ridge, "core", "bottom right", { x: 0.8 }).parameters.sidewall_angle).toBe(45);
    expect(dragged(ridge, "core", "top", { y: 0.7 }).parameters).toMatchObject({ height: 0.7, slab: 0.3 });
  });

  it("moves and adds the points of a polygon", () => {
    const points = [
      [0, 0],
      ["a", 0],
      [0, 1],
    ];
    const before = withShapes({ a: 1 }, { name: "p", type: "polygon", material: "Si", x: 1, points });
    expect(dragged(before, "p", "point 2", { x: 3 }).parameters.a).toBe(2);
    expect(shapesOf(dragged(before, "p", "after point 2", { x: 2, y: 1 }))[0].points).toEqual(
      points.toSpliced(2, 0, [1, 1]),
    );
  });

  it("refuses a drag that would turn a shape inside out", () => {
    const strip = withTemplate("strip");
    expect(dragged(strip, "core", "right", { x: -0.2 })).toBe(strip);
  });

  it("loses no expression and breaks no shape, whichever handle of a template is dragged", () => {
    const coordinate = fc.integer({ min: -150, max: 150 }).map((n) => n / 100);
    fc.assert(
      fc.property(
        fc.constantFrom(...TEMPLATES),
        fc.nat(),
        fc.nat(),
        coordinate,
        coordinate,
        ({ name }, i, j, x, y) => {
          const before = withTemplate(name);
          const index = i % shapesOf(before).length;
          const shape = shapesOf(before)[index];
          const handles = handlesOf({ parameters: before.parameters, shape }, ORIGIN);
          const after = dragged(before, shape.name, handles[j % handles.length].id, { x, y });
          for (const [field, value] of Object.entries(shape)) {
            if (typeof value === "string") expect(shapesOf(after)[index][field]).toContain(value);
          }
          expect(drawShapes(name, shapesOf(after), after.parameters)[index].fault).toBeUndefined();
        },
      ),
      { seed: 6, numRuns: 150 },
    );
  });

  it("brings about a typed gap through its parameter", () => {
    const pair = withTemplate("pair");
    const all = dimensionsOf(
      drawShapes("pair", shapesOf(pair), pair.parameters),
      [],
      pair.parameters,
      ORIGIN,
    );
    expect(all.map(({ text }) => text)).toEqual(["width = 0.5 µm", "height = 0.22 µm", "gap 0.2 µm"]);
    const { fields, measure } = all[2].steering;
    expect(
      steer({ parameters: pair.parameters, shape: shapesOf(pair)[1] }, fields, measure, 0.35).parameters.gap,
    ).toBe(0.35);
  });

  it("snaps to an edge within reach, and otherwise to the grid", () => {
    const view = { width: 600, height: 300, centre: ORIGIN, scale: 300 };
    const layer = { kind: "layer", axis: "y", from: 0, to: 0.223 };
    expect(snap(view, { x: 0.4321, y: 0.23 }, true, [layer])).toEqual({
      point: { x: 0.43, y: 0.223 },
      guides: { y: 0.223 },
    });
    expect(snap(view, { x: 0.4321, y: 0.23 }, false, [layer]).point).toEqual({ x: 0.432, y: 0.23 });
  });
});

describe("cross-sections", () => {
  it("adds every template to one design, sound, with its own parameters and its own analysis", () => {
    const design = TEMPLATES.reduce((now, { name }) => withTemplate(name, now), emptyDesign());
    expect(designSchema.safeParse(design).error).toBeUndefined();
    expect(checkDevices(design).filter(({ severity }) => severity !== "note")).toEqual([]);
    expect(design.parameters).toMatchObject({ width: 0.5, width_nitride: 1.2, slab_rib: 0.09 });
    expect(Object.values(design.analyses).flatMap(({ cross_section }) => cross_section ?? [])).toEqual(
      TEMPLATES.map(({ name }) => name),
    );
  });

  it("follows a new name in parts, overrides, other models and analyses", () => {
    const part = { component: "waveguide", settings: { cross_section: "strip" } };
    const before = edited(withTemplate("strip"), (draft) => {
      draft.subcircuits = {
        arm: { parameters: {}, instances: { wg: structuredClone(part) }, connections: {}, ports: {} },
      };
      draft.instances.top = {
        component: "arm",
        overrides: { "wg.cross_section": "strip" },
        alternatives: [structuredClone(part)],
      };
      draft.analyses.modes.overlap_with = "strip";
    });
    const after = edited(before, (draft) => edits.renameSection(draft, "strip", "wire"));
    expect(JSON.stringify(after)).toBe(JSON.stringify(before).replaceAll('"strip"', '"wire"'));
    expect(edits.partsUsing(after, "wire")).toEqual(["top", "wg"]);
    expect(() =>
      edited(withTemplate("rib", after), (draft) => edits.renameSection(draft, "rib", "wire")),
    ).toThrow(/taken/);
  });

  it("duplicates a section with parameters of its own", () => {
    const before = withShapes({ w: 0.2, wide: "2 * w", other: 1 }, block({ width: "wide", x: "w" }));
    const after = edited(before, (draft) => edits.duplicateSection(draft, "s"));
    expect(after.parameters).toEqual({ ...before.parameters, w_s2: 0.2, wide_s2: "2 * w_s2" });
    expect(after.cross_sections.s2.shapes).toEqual([block({ width: "wide_s2", x: "w_s2" })]);
    expect(after.cross_sections.s).toBe(before.cross_sections.s);
  });

  it("removes a section with its analyses, and no others", () => {
    const after = edited(withTemplate("rib", withTemplate("strip")), (draft) =>
      edits.removeSection(draft, "strip"),
    );
    expect(Object.keys(after.analyses)).toEqual(["spectrum", "rib_modes"]);
  });

  it("reorders shapes, and puts a new layer under those that stand in it", () => {
    const before = withShapes({}, ...["a", "b", "c"].map((name) => block({ name })));
    const order = (recipe) =>
      shapesOf(edited(before, (draft) => recipe(draft.cross_sections.s)))
        .map(({ name }) => name)
        .join("");
    expect(order((section) => edits.reorderShapes(section, ["a", "b"], 1))).toBe("cab");
    expect(order((section) => edits.reorderShapes(section, ["a", "c"], -1))).toBe("acb");
    expect(
      order((section) => edits.addShape(section, { name: "a", type: "layer", material: "Si", to: 0 })),
    ).toBe("a2abc");
  });

  it("follows a parameter's new name in expressions, and never in names", () => {
    const build = (p) => ({
      cross_sections: {
        s: {
          background: "w",
          shapes: [
            block({ name: "w", material: "w", width: `2*${p}` }),
            { name: "p", type: "polygon", material: "w", points: [[p, 0]] },
          ],
          optical: { window: { left: `-${p}` }, refinement: p },
        },
      },
      materials: {
        w: { type: "sellmeier", terms: [{ b: p, c: 0 }], citation: "w" },
        t: {
          type: "anisotropic",
          x: "w",
          y: { type: "constant", index: p },
          z: "w",
          thermo_optic: [p, 0, 0],
        },
      },
    });
    expect(edited(build("w"), (draft) => rewriteExpressions(draft, replacingName("w", "wide")))).toEqual(
      build("wide"),
    );
  });

  it("draws the sound shapes beside a broken one, and nothing of a section past the limit", () => {
    const drawn = drawShapes(
      "s",
      [block({ width: "nothing" }), block({ name: "b", material: "unknown" })],
      {},
    );
    expect(drawn.map(({ outline }) => outline?.kind)).toEqual([undefined, "polygon"]);
    const points = Array.from({ length: 1000 }, (_, i) => [Math.cos(i / 160), Math.sin(i / 160)]);
    const many = Array.from({ length: 200 }, (_, i) => ({
      name: `p${i}`,
      type: "polygon",
      material: "Si",
      points,
    }));
    expect(drawShapes("s", many, {}).every(({ fault }) => fault.code === "limit")).toBe(true);
  });

  it("reports every empty shape, and overlaps, each at its shape", () => {
    const places = (design) => [
      ...new Set(checkDevices(design).map(({ code, place }) => `${code} ${place.shape}`)),
    ];
    expect(places(withShapes({}, block({ width: 0 }), block({ name: "b", height: -1 })))).toEqual([
      "empty-shape a",
      "empty-shape b",
    ]);
    expect(places(withShapes({}, block({}), block({ name: "b", x: 0.3, material: "Si3N4" })))).toEqual([
      "overlap a",
    ]);
  });
});
