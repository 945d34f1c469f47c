import { produce } from "immer";
import { beforeAll, describe, expect, test } from "vitest";
import { parseDesign, runAnalysis } from "../../../analyses/run.ts";
import type { DeviceResult } from "../../../analyses/wave/result.ts";
import { C0 } from "../../../design/constants.ts";
import { linspace } from "../../../design/grid.ts";
import { flattenLayer } from "../../../layout/flatten.ts";
import { resolveLayout } from "../../../layout/resolve.ts";
import { renameAnalysis, renameParameter, renamePort } from "../../edits/rename.ts";
import { FEATURES } from "../../extensions.ts";
import { feature as inverse } from "../inverse-design/feature.ts";
import { freedomsOf } from "../inverse-design/freedoms.ts";
import { shapingParameters } from "../inverse-design/model.ts";
import { groupDelayOf, maySkipTurns } from "./curves.ts";
import { feature } from "./feature.tsx";
import { layerOf } from "./field-figure.ts";
import { followSolve } from "./follow.ts";
import { inspect } from "./inspect.ts";
import { followCellPort } from "./port-names.ts";
import { propose } from "./propose.ts";

FEATURES.push(feature, inverse);

const plain = parseDesign({
  version: 1,
  parameters: { long: 1, place: 0.5, other: 3 },
  layout_cells: { guide: { type: "parametric", cell: "straight", settings: { length: "long" } } },
  instances: { part: { component: "solved_device", settings: { analysis: "fields" } } },
  ports: { P0: "part,P0", out: "part,P1" },
  analyses: {
    fields: {
      type: "wave_2d",
      steps_per_wavelength: 6,
      inputs: ["P0", "P1"],
      monitors: { middle: { normal: "x", at: "place" } },
      metrics: { through: { element: "P0->P1", wavelength: 1.55 } },
    },
    better: {
      type: "inverse_design",
      solve: "fields",
      variables: [{ parameter: "long", max: "other" }],
      terms: [{ element: "P0->P1" }],
    },
  },
});
let solved = plain;
let result: Required<DeviceResult>;

beforeAll(async () => {
  result = (await runAnalysis(plain, "fields")) as typeof result;
  solved = { ...plain, data: { fields: result.data } };
});

describe("a stored result", () => {
  const withParameter = (name: string) =>
    inspect({ ...solved, parameters: { ...solved.parameters, [name]: 0.7 } }, "fields");

  test("is stale only when the device changes", () => {
    const { signature, stored } = inspect(solved, "fields");
    expect(Object.keys(stored!.s)).toHaveLength(4);
    expect(withParameter("other").signature).toBe(signature);
    expect(withParameter("place").signature).not.toBe(signature);
    expect(withParameter("place").stored).toBeDefined();
    expect(withParameter("long").stored).toBeUndefined();
  });

  test("follows its analysis, and displaces no imported data", () => {
    const imported = { ...result.data, solved_key: undefined };
    const renamed = produce(solved, (design) => {
      design.data!.taken = imported;
      design.instances.file = { component: "s_data", settings: { data: "taken" } };
      renameAnalysis(design, "fields", "taken");
    });
    expect(inspect(renamed, "taken").stored).toBeDefined();
    expect(renamed.instances.part.settings!.analysis).toBe("taken");
    expect(renamed.analyses.better.solve).toBe("taken");
    expect(renamed.data![renamed.instances.file.settings!.data as string]).toEqual(imported);
  });

  test("stays as plain data for the parts of an analysis that is removed", () => {
    const left = produce(solved, (design) => followSolve(design, "fields", undefined));
    expect(left.instances.part).toEqual({ component: "s_data", settings: { data: "fields" } });
    expect(left.data!.fields).toEqual({ ...result.data, solved_key: undefined });
  });
});

test("solves follow a parameter and a cell's port, and not the circuit's port of the same name", () => {
  const renamed = produce(solved, (design) => {
    renameParameter(design, undefined, "place", "at");
    renameParameter(design, undefined, "other", "most");
    renamePort(design, undefined, "P0", "in");
    followCellPort(design, "guide", "P1", "end");
  });
  expect(renamed.analyses).toMatchObject({
    fields: {
      inputs: ["P0", "end"],
      monitors: { middle: { at: "at" } },
      metrics: { through: { element: "P0->end" } },
    },
    better: { variables: [{ max: "most" }], terms: [{ element: "P0->end" }] },
  });
  expect(renamed.ports).toEqual({ in: "part,P0", out: "part,end" });
  expect(renamed.instances.part.settings).toMatchObject({ left: "P0", right: "end" });
});

test("the group delay of a pure delay is that delay, and a sparse grid is doubted", () => {
  const frequency = linspace(1.5, 1.6, 21).map((at) => C0 / at);
  const phase = frequency.map((f) => 2 * Math.PI * f * 300e-15);
  for (const delay of groupDelayOf({ re: phase.map(Math.cos), im: phase.map(Math.sin) }, frequency))
    expect(delay).toBeCloseTo(300, 6);
  expect([20, 200].map((x_max) => maySkipTurns(frequency, { x_min: 0, x_max }))).toEqual([false, true]);
});

test("the animated wave runs away from its input", () => {
  const [map] = result.maps;
  const layer = layerOf(map, map.fields[0], "Hz");
  const rowAt = (phase: number) =>
    layer
      .at(phase)
      .subarray((map.v.length >> 1) * map.u.length)
      .subarray(0, map.u.length);
  const [now, later] = [rowAt(0), rowAt(0.1)];
  // For f(x − ct), the change in time is opposite to the slope.
  const drift = now.reduce(
    (sum, value, i) => (i > 0 ? sum - (later[i] - value) * (value - now[i - 1]) : 0),
    0,
  );
  expect(drift).toBeGreaterThan(0);
});

describe("a grating", () => {
  const design = parseDesign({
    version: 1,
    parameters: { pitch: "2 * half", half: 0.32, unused: 1 },
    layout_cells: {
      teeth: {
        type: "parametric",
        cell: "grating",
        settings: { period: "pitch", fill_factor: 0.6, teeth: 4 },
      },
    },
  });

  test("gets a fibre that leans away from its guide", () => {
    const { settings, parameters } = propose(design, { type: "wave_2d", cell: "teeth", view: "side" });
    expect(settings.ports).toMatchObject({ fiber: { type: "beam", x: "fiber_position", angle: 10 } });
    expect(parameters).toMatchObject([{ name: "fiber_position" }]);
  });

  test("keeps its shape when each gap and tooth is freed", () => {
    expect(shapingParameters(design, "teeth")).toEqual(["half"]);
    const freed = produce(design, (draft) => void freedomsOf(design, "teeth")[0].free(draft));
    expect(shapingParameters(freed, "teeth")).toHaveLength(8);
    const [before, after] = [design, freed].map((one) => {
      const { cell } = resolveLayout(one, "teeth");
      return [...flattenLayer(cell, cell.ports[0].layer!).points].map((at) => at.toFixed(8));
    });
    expect(after).toEqual(before);
  });
});
