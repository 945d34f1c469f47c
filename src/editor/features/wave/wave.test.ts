import { produce } from "immer";
import { beforeAll, describe, expect, test } from "vitest";
import { parseDesign, runAnalysis } from "../../../analyses/run.ts";
import type { DeviceResult } from "../../../analyses/wave/result.ts";
import { libraryComponentOf } from "../../../components/lookup.ts";
import { C0 } from "../../../design/constants.ts";
import { linspace } from "../../../design/grid.ts";
import { doubtsOfGrid } from "../../../device/wave/resolution.ts";
import { flattenLayer } from "../../../layout/flatten.ts";
import { resolveLayout } from "../../../layout/resolve.ts";
import { renameAnalysis, renameParameter, renamePort } from "../../edits/rename.ts";
import { FEATURES } from "../../extensions.ts";
import { feature as inverse } from "../inverse-design/feature.ts";
import { freedomsOf } from "../inverse-design/freedoms.ts";
import { shapingParameters } from "../inverse-design/model.ts";
import { namedLight } from "./named-light.ts";
import { groupDelayOf, maySkipTurns } from "./curves.ts";
import { feature } from "./feature.tsx";
import { layerOf, mainQuantityOf } from "./field-figure.ts";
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

test("a ring's resonances are doubted until the grid shows them", () => {
  function doubts(points: number) {
    const wavelength = linspace(1.5, 1.6, points);
    // The drop port's Airy function, for a ring of 270 µm of optical path and a finesse of 30.
    const re = wavelength.map((at) => (1 + 360 * Math.sin((Math.PI * 270) / at) ** 2) ** -0.5);
    return doubtsOfGrid("ring", wavelength, { drop: { re, im: re.map(() => 0) } });
  }
  expect([101, 501, 5001].map((points) => doubts(points).length)).toEqual([1, 1, 0]);
  expect(result.problems).toEqual([]);
});

test("a cell's name gives its light only where it plainly does", () => {
  expect(["mmi_2x2_5050_te1310", "gc_TM_1550", "y_1310"].map(namedLight)).toEqual([
    { nanometres: 1310, isTm: false },
    { nanometres: 1550, isTm: true },
    { nanometres: 1310, isTm: false },
  ]);
  expect(["y_te1550", "plate850", "w1310", "ring_13100", "te100"].filter(namedLight)).toEqual([]);
});

test("a map that is too coarse for the crests opens on the intensity", () => {
  const [map] = result.maps;
  expect(mainQuantityOf(map, map.fields[0])).toBe("Hz");
  expect(mainQuantityOf({ ...map, u: map.u.map((at) => 100 * at) }, map.fields[0])).toBe("|E|²");
});

test("a part shows its cell's guides, unless its ports were moved", () => {
  const symbolOf = (settings: object) =>
    libraryComponentOf(solved, { component: "solved_device", settings: { analysis: "fields", ...settings } })!
      .symbol;
  const corners = symbolOf({})
    .shapes.at(-1)!
    .d.match(/-?[\d.]+/g)!;
  // The guide is 1 µm long and 0.5 µm wide, and fills the block from lead to lead.
  expect(new Set(corners.map((at) => Math.abs(Number(at))))).toEqual(new Set([40, 14]));
  expect(symbolOf({ left: "P1", right: "P0" }).text).toBe("[S]");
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

  test.each([0.56, 0.8])("of period %s gets a fibre where the solve couples best", async (period) => {
    const longer = produce(design, (draft) => {
      draft.layout_cells!.teeth.settings = { period, fill_factor: 0.6, teeth: 10, start: 1 };
    });
    const wavelength = { start: 1.55, stop: 1.55, points: 1 };
    const plain = { type: "wave_2d", cell: "teeth", view: "side", wavelength, steps_per_wavelength: 6 };
    const { settings, parameters } = propose(longer, plain);
    const { fiber } = settings.ports;
    async function coupling(tilt: number, shift: number) {
      const ports = { fiber: { ...fiber, angle: fiber.angle + tilt } };
      const analyses = { fields: { ...settings, ports, field_points: 0 } };
      const tried = { ...longer, parameters: { fiber_position: parameters[0].value + shift }, analyses };
      const { spot, s } = (await runAnalysis(tried, "fields")) as DeviceResult;
      const { re, im } = s["fiber@0->P0@0"];
      expect(spot!.powers["fiber@0->P0@0"]).toBeCloseTo(re[0] ** 2 + im[0] ** 2, 9);
      return spot!.powers["fiber@0->P0@0"];
    }
    const aimed = await coupling(0, 0);
    expect(Math.sign(fiber.angle)).toBe(period > 0.7 ? 1 : -1);
    expect(await coupling(1.5, 0)).toBeLessThan(aimed);
    expect(await coupling(-1.5, 0)).toBeLessThan(aimed);
    expect(await coupling(0, 1)).toBeLessThan(aimed);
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
