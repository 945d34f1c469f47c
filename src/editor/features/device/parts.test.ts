import { produce } from "immer";
import { expect, it } from "vitest";
import { runAnalysis } from "../../../analyses/run.ts";
import { emptyDesign } from "../../../design/empty.ts";
import { TEMPLATES } from "../../../device/templates.ts";
import { assignSection } from "./assign.ts";
import { addSection } from "./edits.ts";
import { indicesOfPart } from "./part-indices.ts";

const design = produce(emptyDesign(), (draft) => {
  for (const template of TEMPLATES)
    if (["strip", "pair"].includes(template.name)) addSection(draft, template);
  draft.instances = {
    guide: { component: "waveguide", settings: { length: 5, n_eff: 2, n_group: 4, propagation_loss: 0.001 } },
    coupler: { component: "directional_coupler", settings: { coupling_length: 12 } },
  };
});

it("clears what a section decides, and gives a group index back when the section goes", () => {
  const assigned = produce(design, (draft) => assignSection(draft, undefined, ["guide", "coupler"], "strip"));
  expect(assigned.instances.guide.settings).toEqual({
    length: 5,
    propagation_loss: 0.001,
    cross_section: "strip",
  });
  expect(assigned.instances.coupler.settings).toEqual({ cross_section: "strip" });
  const cleared = produce(assigned, (draft) => assignSection(draft, undefined, ["guide"], undefined));
  expect(cleared.instances.guide.settings).toEqual({ length: 5, propagation_loss: 0.001, n_group: 4.18 });
});

it("shows the figures that a direct solve gives, for a tight bend and for a coupler", async () => {
  const shown = (component, settings) =>
    indicesOfPart({
      design,
      trail: [],
      wavelength: 1.55,
      component,
      settings: { cross_section: "strip", ...settings },
    }).modes[0];
  const solved = (settings) =>
    runAnalysis({
      ...design,
      analyses: { modes: { type: "modes", polarization: "te", field_points: 0, ...settings } },
    });
  const [bend, [mode]] = [shown("bend", { radius: 1 }), (await solved({ bend_radius: 1 })).modes];
  expect(bend.nEff).toBeCloseTo(mode.nEff, 4);
  expect(bend.nGroup).toBeCloseTo(mode.nGroup, 3);
  expect(bend.loss / mode.loss).toBeCloseTo(1, 2);
  const [{ length }] = (await solved({ cross_section: "pair" })).couplings;
  expect(shown("directional_coupler", { gap: 0.2 }).couplingLength / length).toBeCloseTo(1, 2);
});
