import { produce } from "immer";
import { describe, expect, it } from "vitest";
import { partsFor } from "../../../analyses/physics/part.ts";
import { runAnalysis } from "../../../analyses/run.ts";
import { emptyDesign } from "../../../design/empty.ts";
import { type Design, designSchema } from "../../../design/schema.ts";
import { replacingName } from "../../edits/references.ts";
import { checkDevices } from "../device/check.ts";
import { addSection, renameSection, renameShape } from "../device/edits.ts";
import { rewriteExpressions } from "../device/references.ts";
import { addSolvedPart } from "../device/to-circuit.ts";
import { renameMaterial } from "../materials/edits.ts";
import { curveFigure, seriesOf } from "./curves.ts";
import { gripOf } from "./drag.ts";
import { addItem, removeItem, renameItem, tieContact } from "./edits.ts";
import { firstLine, mapFigure } from "./field-figures.ts";
import { headlinesOf } from "./headlines.ts";
import { BOUNDARIES, CROSSINGS, DOPINGS, LIGHTS, SOURCES } from "./kinds.ts";
import { modelOf } from "./marks.ts";
import { NEW_ITEMS, remediesFor } from "./new-items.ts";
import { furnishingOf, partFrom } from "./new-part.ts";
import { retype } from "./rows.tsx";
import { PHYSICS_TEMPLATES } from "./templates.ts";

const edited = (design: Design, recipe): Design => produce(design, (draft) => void recipe(draft));
/** The template's section, named "s". */
const started = (name, recipe = (_section, _design) => undefined) =>
  edited(emptyDesign(), (draft) => {
    addSection(
      draft,
      PHYSICS_TEMPLATES.find((template) => template.name === name),
    );
    renameSection(draft, name, "s");
    recipe(draft.cross_sections.s, draft);
  });
const around = (design) => ({ section: design.cross_sections.s, model: modelOf(design, "s") });
const dragged = (design, key, handle, by) =>
  edited(design, (draft) => {
    const { at, drag } = gripOf(design, "s", key, handle, { x: 0, y: 0 });
    drag(draft, { x: at.x + (by.x ?? 0), y: at.y + (by.y ?? 0) });
  });

describe("editing", () => {
  it.each(PHYSICS_TEMPLATES.map(({ name }) => name))("starts from a sound %s", (name) => {
    expect(checkDevices(designSchema.parse(started(name)))).toEqual([]);
  });

  it("keeps the design readable through every change of type", () => {
    let design = started("junction");
    for (const { make } of NEW_ITEMS)
      design = edited(design, (draft) => addItem(draft.cross_sections.s, make(around(design))));
    const records = [
      [DOPINGS, (section) => section.doping[0]],
      [BOUNDARIES, (section) => section.thermal_boundaries[0]],
      [SOURCES, (section) => section.heat_sources[0]],
      [{ AM0: LIGHTS.AM0, monochromatic: LIGHTS.monochromatic }, (section) => section.light],
      ...Object.entries(CROSSINGS).map(([field, kinds]) => [
        kinds,
        (section) => (section.interfaces[0][field] ??= {}),
      ]),
    ];
    for (const [kinds, recordOf] of records) {
      for (const types of Object.keys(kinds).flatMap((a) => Object.keys(kinds).map((b) => [a, b]))) {
        const changed = edited(design, (draft) =>
          types.forEach((type) => retype(recordOf(draft.cross_sections.s), kinds, type)),
        );
        expect(designSchema.safeParse(changed).error).toBeUndefined();
      }
    }
  });

  it("finds missing contacts and a missing sink, and its remedies cure both", () => {
    const bare = started("doped_heater", (section) => {
      delete section.contacts;
      delete section.thermal_boundaries;
    });
    const problems = checkDevices(bare);
    expect(problems.map(({ code, severity }) => `${severity} ${code}`)).toEqual([
      "error no-contact",
      "error no-sink",
    ]);
    expect(checkDevices({ ...bare, analyses: {} })).toMatchObject([
      { code: "no-contact", severity: "warning" },
    ]);
    const cured = edited(bare, (draft) =>
      remediesFor(problems, around(bare)).forEach(({ item }) => addItem(draft.cross_sections.s, item)),
    );
    expect(checkDevices(cured)).toEqual([]);
  });

  it("drags a junction through its parameter, and a sink with its window", () => {
    const junction = dragged(started("junction"), "doping.p", "right", { x: 0.1 });
    expect(junction.parameters.offset).toBe(0.1);
    expect(junction.cross_sections).toEqual(started("junction").cross_sections);
    expect(dragged(junction, "doping.n++", undefined, { x: 0.2, y: 1 }).cross_sections.s.doping[3]).toEqual({
      ...junction.cross_sections.s.doping[3],
      left: 1.2,
    });
    const heater = dragged(started("metal_heater"), "thermal_boundaries.substrate", undefined, { y: -1 });
    expect(heater.cross_sections.s.thermal).toEqual({ window: { bottom: -3 } });
  });

  it("follows the new names of shapes, materials and contacts", () => {
    const design = started("doped_heater", (section, draft) => {
      draft.materials = { silicon: { type: "constant", index: 3.48 } };
      for (const shape of section.shapes) shape.material = "silicon";
      section.doping[0].region = "silicon";
      section.properties = { core: { thermal_conductivity: 90 } };
      section.interfaces = [
        { name: "i", between: ["core", "SiO2"], heat: { type: "resistance", resistance: 1e-8 } },
      ];
      section.contacts.push({ name: "cap", region: "slab", side: "top", right: -1.3, voltage: 1 });
      tieContact(section.contacts, "cap", "drive");
      draft.analyses.charge.contact = "drive";
      draft.instances.h = {
        component: "thermal_phase_shifter",
        settings: { device: "s", device_contact: "drive" },
      };
      renameShape(draft, "s", "core", "rib");
      renameShape(draft, "s", "slab", "film");
      renameMaterial(draft, "silicon", "mine");
      renameItem(draft, "s", "contacts", "drive", "in");
    });
    expect(checkDevices(design)).toEqual([]);
    expect(design.cross_sections.s).toMatchObject({
      thermal: { core: "rib" },
      properties: { rib: { thermal_conductivity: 90 }, mine: { like: "Si" } },
    });
    expect([design.analyses.charge.contact, design.instances.h.settings.device_contact]).toEqual([
      "in",
      "in",
    ]);
    const untied = edited(design.cross_sections.s, (section) => removeItem(section, "contacts.in"));
    expect(untied.contacts[1]).not.toHaveProperty("tied_to");
  });

  it("renames a parameter in expressions, but not in names or a formula's own variables", () => {
    const design = started("junction", (section) => {
      section.doping = [
        { name: "x", type: "expression", dopant: "donor", region: "x", concentration: "NA * x", left: "x" },
      ];
      section.properties = { core: { permittivity: "x" } };
      section.light = { type: "table", wavelength: [1, 2], irradiance: [1, 1], suns: "x" };
    });
    const renamed = (from, to) =>
      edited(design, (draft) => rewriteExpressions(draft, replacingName(from, to))).cross_sections.s;
    expect(renamed("x", "u")).toMatchObject({
      doping: [{ name: "x", region: "x", concentration: "NA * x", left: "u" }],
      properties: { core: { permittivity: "u" } },
      light: { suns: "u" },
    });
    expect(renamed("NA", "N").doping[0].concentration).toBe("N * x");
    expect(() => renamed("NA", "y")).toThrow("meaning of its own");
  });
});

describe("results", () => {
  it("shows a diode's capacitance per area as the depletion formula gives it", async () => {
    const result = await runAnalysis(
      started("diode", (_, draft) => (draft.analyses.charge.bias = [0, -2])),
      "charge",
    );
    const thermal = 0.025852;
    const drop = thermal * Math.log(1e34 / 1e20) - 2 * thermal + 2;
    const nanofarads = 1e9 * Math.sqrt((1.602e-19 * 11.7 * 8.854e-14 * 5e16) / (2 * drop));
    const [bias, ...curves] = seriesOf(result);
    const capacitance = curves.find(({ id }) => id === "capacitance");
    expect(capacitance.values[1] / nanofarads).toBeCloseTo(1, 2);
    const [{ title, rows }] = headlinesOf(result);
    expect(title).toBe("Per area, at -2 V");
    expect(parseFloat(new Map(rows).get("Capacitance")) / nanofarads).toBeCloseTo(1, 2);
    const { data, layout } = curveFigure(
      { ...result, stopped: { bias: -3, reason: "" } },
      bias,
      capacitance,
      false,
      false,
    );
    expect([data[0].x, layout.annotations[0].x]).toEqual([[-2, 0], -3]);
  });

  it("maps a graded grid without moving its values, and leaves gaps empty", () => {
    const [x, y] = [Float64Array.of(0, 0.001, 0.5, 3), Float64Array.of(0, 0.2, 1)];
    const holes = Float64Array.from({ length: 12 }, (_, i) =>
      i >= 8 ? NaN : 10 ** (10 + 2 * x[i % 4] + y[i >> 2]),
    );
    const map = { x, y, window: { left: 0, right: 3, bottom: 0, top: 1 }, values: { holes } };
    const [trace] = mapFigure(map, [], { quantity: "holes", isLog: true, toScale: true }, false).data;
    expect([trace.x[1], trace.x.at(-1), trace.y.at(-1)]).toEqual([0.001, 3, expect.closeTo(0.2)]);
    const middle = (edges, i) => (edges[i] + edges[i + 1]) / 2;
    const misses = trace.z.flatMap((row, j) =>
      row.map((z, i) => Math.abs(z - 10 - 2 * middle(trace.x, i) - middle(trace.y, j))),
    );
    expect(Math.max(...misses)).toBeLessThan(1e-9);
    expect(firstLine(map, "holes")).toEqual([
      { x: 0, y: 0.1 },
      { x: 3, y: 0.1 },
    ]);
  });

  it("turns a result into parts that run, and that agree whether linked or fixed, and whose links have open eyes", async () => {
    const design = started("junction", (section, draft) => {
      section.charge = { insulators: false, refinement: 0.4 };
      draft.analyses.line = { type: "electrodes" };
      section.electrodes = { refinement: 0.3 };
    });
    for (const analysis of ["charge", "line"]) {
      const result = await runAnalysis(design, analysis);
      for (const kind of partsFor(result)) {
        const losses = [];
        for (const linked of [true, false]) {
          const { s } = await runAnalysis({
            ...design,
            instances: { part: partFrom(design, result, kind, linked) },
            ports: { in: "part,P0", out: "part,P1" },
            analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.55, stop: 1.551, points: 2 } } },
          });
          const { re, im } = s["in@0->out@0"] ?? s["in->out"];
          losses.push(Math.hypot(re[0], im[0]));
        }
        expect(losses[0]).toBeGreaterThan(0);
        if (analysis === "charge") expect(losses[0]).toBeCloseTo(losses[1], 2);
        if (kind !== "ring" && kind !== "mach_zehnder_modulator") continue;
        const link = edited(design, (draft) =>
          addSolvedPart(draft, partFrom(design, result, kind, true), furnishingOf(result, kind)),
        );
        const { metrics, warnings } = await runAnalysis(designSchema.parse(link), "eye");
        expect(warnings).toEqual([]);
        expect(metrics.extinction_ratio_db, kind).toBeGreaterThan(5);
        expect(metrics.q_factor, kind).toBeGreaterThan(7);
      }
    }
  }, 60_000);
});
