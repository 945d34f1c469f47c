import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseDesign, runAnalysis } from "../../analyses/run.ts";
import { writeDesign } from "../../design/read.ts";
import { edit, editorState, load, redo, undo } from "../state/store.ts";
import { prepareForEditing } from "../storage/prepare.ts";
import { copyItems, pasteItems } from "./fragment.ts";
import { groupItems, ungroupPart } from "./group.ts";
import { nudgeItems, removeItems, reorientItems } from "./parts.ts";
import { renameParameter, renamePart, renamePort } from "./rename.ts";
import { connect } from "./wires.ts";

const SPECTRUM = { spectrum: { type: "spectrum", wavelength: { start: 1.54, stop: 1.56, points: 7 } } };
const example = (name) =>
  prepareForEditing({
    ...parseDesign(readFileSync(new URL(`../../../examples/${name}.etalon.json`, import.meta.url), "utf8")),
    analyses: SPECTRUM,
  });
const design = () => editorState().design;
const nth = (record, n) => Object.keys(record)[n % Object.keys(record).length];
const parts = (...names) => new Set(names.map((name) => `part:${name}`));

async function expectSameSpectrum(a, b) {
  const [before, after] = [await runAnalysis(a), await runAnalysis(b)];
  expect(Object.keys(after.s).sort()).toEqual(Object.keys(before.s).sort());
  for (const [element, { re, im }] of Object.entries(before.s)) {
    const difference = [...re].map((_, i) =>
      Math.hypot(re[i] - after.s[element].re[i], im[i] - after.s[element].im[i]),
    );
    expect(Math.max(...difference)).toBeLessThan(1e-10);
  }
}

/** Edits that change how a design is organised and drawn, but not what it does. */
const RESTRUCTURINGS = [
  (draft, a, b) => groupItems(draft, undefined, parts(nth(draft.instances, a), nth(draft.instances, b))),
  (draft, a) => {
    const grouped = Object.entries(draft.instances).filter(
      ([, { component }]) => draft.subcircuits?.[component],
    );
    if (grouped.length > 0) ungroupPart(draft, undefined, grouped[a % grouped.length][0]);
  },
  (draft, a, _, step) => renamePart(draft, undefined, nth(draft.instances, a), `part <${step}>, renamed`),
  (draft, a, _, step) => renameParameter(draft, undefined, nth(draft.parameters, a), `value_${step}`),
  (draft, a, _, step) => {
    const name = draft.subcircuits && nth(draft.subcircuits, a);
    if (name) renamePort(draft, name, nth(draft.subcircuits[name].ports, a), `port ${step}`);
  },
  (draft, a) => reorientItems(draft, undefined, parts(nth(draft.instances, a)), "clockwise"),
  (draft, a, b) => nudgeItems(draft, undefined, parts(nth(draft.instances, a)), { x: 10 * b, y: 0 }),
];

const steps = fc.array(fc.tuple(fc.nat(RESTRUCTURINGS.length - 1), fc.nat(30), fc.nat(30)), {
  minLength: 4,
  maxLength: 10,
});

describe.each(["mzi", "coupled-rings", "wdm-demultiplexer", "polarization-diverse-receiver"])(
  "%s",
  (name) => {
    it("keeps its spectrum through any restructuring, survives saving, and undoes to where it began", async () => {
      const start = example(name);
      await fc.assert(
        fc.asyncProperty(steps, async (sequence) => {
          load(start);
          sequence.forEach(([kind, a, b], step) => edit((draft) => RESTRUCTURINGS[kind](draft, a, b, step)));
          const edited = design();
          await expectSameSpectrum(start, edited);
          expect(parseDesign(writeDesign(edited))).toEqual(edited);
          sequence.forEach(undo);
          expect(design()).toBe(start);
          sequence.forEach(redo);
          expect(design()).toBe(edited);
        }),
        { seed: 2, numRuns: 15 },
      );
    });

    it("pastes whole into an empty design", async () => {
      const source = example(name);
      const flags = Object.keys(source.ports).map((port) => `port:${port}`);
      const fragment = copyItems(
        source,
        undefined,
        new Set([...parts(...Object.keys(source.instances)), ...flags]),
      );
      load(parseDesign({ version: 1, analyses: SPECTRUM }));
      edit((draft) => void pasteItems(draft, undefined, fragment, { x: 0, y: 0 }));
      await expectSameSpectrum(source, design());
    });
  },
);

describe("editing the MZI", () => {
  it("takes a part's wires, sliders and probes away with it", () => {
    load({ ...example("mzi"), sliders: { "top.length": { min: 0, max: 9 } }, probes: { arm: "top,P1" } });
    edit((draft) => removeItems(draft, undefined, parts("top")));
    expect(design()).toMatchObject({ sliders: {}, probes: {} });
    expect(JSON.stringify([design().connections, design().sliders, design().probes])).not.toContain("top");
  });

  it("replaces the wires of an optical port", () => {
    load(example("mzi"));
    edit((draft) => void connect(draft, undefined, { reference: "top,P1" }, { reference: "join,P1" }));
    expect(design().connections).toEqual({
      "split,P2": "top,P0",
      "split,P3": "bottom,P0",
      "top,P1": "join,P1",
    });
  });

  it("changes nothing when a name is taken", () => {
    load(example("mzi"));
    const before = design();
    expect(() => edit((draft) => renamePart(draft, undefined, "top", "bottom"))).toThrow('"bottom" is taken');
    expect(design()).toBe(before);
  });

  it("refuses to paste a subcircuit into itself", () => {
    load(example("mzi"));
    edit((draft) => void groupItems(draft, undefined, parts("top")));
    const fragment = copyItems(design(), undefined, parts("sub1"));
    expect(() => edit((draft) => void pasteItems(draft, "block1", fragment, { x: 0, y: 0 }))).toThrow(
      /block1.*block1/,
    );
  });
});
