import { readFileSync } from "node:fs";
import { afterEach, describe, expect, it } from "vitest";
import { solvedInstance } from "../../components/solved-device.ts";
import * as C from "../../numerics/complex.ts";
import { provideWorkers } from "../pool/host.ts";
import { sourceWorker } from "../pool/source-worker.fixture.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { BAND, designOf, solve, valuesOf } from "./devices.fixture.ts";
import { fdtd } from "./fdtd.ts";
import { estimateFdtd, previewFdtd, storedFdtd } from "./preview.ts";

const STRIP = { cell: "straight", settings: { length: "length" } };
const TINY = { steps_per_wavelength: 5, mirrors: ["y", "z"] };
const strip = (settings = {}, rest = {}) =>
  designOf(STRIP, { ...TINY, ...settings }, { parameters: { length: 0.5 }, ...rest });

afterEach(() => provideWorkers(undefined));

describe("a run", () => {
  it("starts with its estimate, and gives the same from workers, which stream the field and its decay", async () => {
    const design = strip({ rerun: true, decay: 0, run_time: "0.3 ps" });
    const alone = await solve(design);
    provideWorkers(() => sourceWorker(new URL("./worker.fixture.ts", import.meta.url)));
    const reports = [];
    const shared = await solve(design, { workers: 2, onProgress: (report) => reports.push(report) });
    expect(shared.s).toEqual(alone.s);
    expect(alone.warnings).toEqual([]);
    expect(alone.decays[0].time.at(-1)).toBeCloseTo(0.3e-12, 15);
    expect(alone.decays[0].energy.at(-1)).toBeLessThan(1e-10);
    expect(reports[0].message).toMatch(/cells, about .* s and .* MB/);
    const fractions = reports.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    const { live, decays } = reports.find(({ partial }) => partial).partial;
    expect(decays[0].ended).toBeUndefined();
    expect(live.map.fields[0].components.Hz.re).toHaveLength(live.map.u.length * live.map.v.length);
    expect(Math.max(...live.map.fields[0].components.Hz.re.map(Math.abs))).toBeLessThanOrEqual(1);
  });

  it("can be cancelled", async () => {
    const controller = new AbortController();
    const onProgress = ({ partial }) => partial && controller.abort();
    const running = solve(strip({ decay: 0, run_time: 5e-10 }), { signal: controller.signal, onProgress });
    await expect(running).rejects.toMatchObject({ name: "AbortError" });
  });

  it("warns of a field that has not decayed, and so does its stored result", async () => {
    const settings = { run_time: "96 fs", inputs: ["P0"], courant: 0.8 };
    const parameters = { length: 4 };
    const result = await solve(strip(settings, { parameters }));
    expect(result.warnings).toEqual([expect.stringMatching(/"P0@0" still had .* Raise run_time/)]);
    const again = await solve(strip(settings, { parameters, data: { fields: result.data } }));
    expect([again.stored, again.warnings]).toEqual([
      true,
      [expect.stringMatching(/before the field had decayed/)],
    ]);
  });
});

describe("a stored result", () => {
  const metrics = { delay: { element: "P0->P1", measure: "group_delay_fs", wavelength: 1.53 } };

  it("stands in for the run and for the device in a circuit, until the geometry changes", async () => {
    const solved = await solve(strip({ metrics }));
    const circuit = {
      data: { fields: solved.data },
      instances: { device: solvedInstance("fields", solved.data.ports) },
      ports: { in: "device,P0", out: "device,P1" },
    };
    const design = strip({ metrics }, circuit);
    design.analyses.spectrum = { type: "spectrum", wavelength: BAND };
    const shared = parseDesign(JSON.stringify(design));
    const [stored, spectrum] = [await solve(shared), await runAnalysis(shared, "spectrum")];
    expect(stored.stored).toBe(true);
    expect(stored.metrics.delay).toBeCloseTo(solved.metrics.delay, 2);
    for (const found of [valuesOf(stored, "P0@0->P1@0"), valuesOf(spectrum, "in@0->out@0")]) {
      valuesOf(solved, "P0@0->P1@0").forEach((value, i) =>
        expect(C.abs(C.sub(value, found[i]))).toBeLessThan(1e-6),
      );
    }
    expect(fdtd.toJson(stored)).toMatchObject({ stored: true, decays: [] });
    expect(fdtd.summary(solved).at(-1).rows).toHaveLength(2);
    const changed = { ...shared, parameters: { length: 0.6 } };
    expect(storedFdtd(changed, changed.analyses.fields, "fields")).toBeUndefined();
    await expect(runAnalysis(changed, "spectrum")).rejects.toThrow(/has changed since/);
    expect((await solve(strip({ metrics, rerun: true }, circuit))).maps).toHaveLength(1);
  });
});

it("previews the example: three pulses give its whole S", () => {
  const design = parseDesign(
    readFileSync(new URL("../../../examples/y-splitter-3d.etalon.json", import.meta.url), "utf8"),
  );
  const { estimate, map, ports } = previewFdtd(design, fdtd.schema.parse(design.analyses.fields), "fields");
  expect([estimate.solves, estimate.refusal, ports.length]).toEqual([3, undefined, 3]);
  expect(estimate.bounds).toMatchObject({ x_min: -0.4, z_min: -1, y_max: expect.closeTo(2, 3) });
  expect(map.outlines.map(({ material }) => material)).toEqual(["Si"]);
});

describe("bad input", () => {
  const sloped = { technology: { base: "basic", parameters: { sidewall_angle: 10 } } };
  const gain = { materials: { Si: { type: "constant", index: "3.5 - 0.01j" } } };

  it.each([
    [{ courant: 1.2 }, /courant is 1.2, and must be at most 1/],
    [{ decay: 2 }, /decay is 2/],
    [{ run_time: "10 fs" }, /run_time is 0.01 ps, and must be from .* the length of the pulse/],
    [{ wavelength: { start: 1.2, stop: 3, points: 3 } }, /at most an octave/],
    [{ ports: { fibre: { type: "beam", waist_radius: 5 } } }, /"fibre" is a beam/],
    [{ ports: { up: { type: "mode", facing: "+z" } } }, /"up" must face along x or y/],
    [{ boundaries: { y_min: "periodic" } }, /only the 2D solver has periodic sides/],
    [{ boundaries: { x_max: "electric" } }, /"P1" faces x_max, which must be absorbing/],
    [{ bounds: { x_max: 0.3 } }, /"P1" lies outside the bounds/],
    [{ bounds: { x_max: 0.55 } }, /"P1" needs .* µm between it and x_max/],
    [{ bounds: { y_min: -1, y_max: 2 } }, /alike on both sides of the mirror at y = 0/],
    [{ mirrors: ["x"], ports: { P1: { modes: 2 } } }, /"P0" has no twin/],
    [
      { monitors: { far: { normal: "z", at: 9 } } },
      /"far" lies outside the bounds, which run from z = -1 to 1.22/,
    ],
    [{ modes: 6 }, /"P0" guides only \d of the 6 modes/],
    [{ steps_per_wavelength: 200 }, /need about .* of memory/],
    [{}, /cells long in x/, { parameters: { length: 50_000 } }],
    [{}, /not its own image in a mirror at z = 0.11 µm: "Si"/, sloped],
    [{}, /"Si" has gain/, gain],
  ])("%j is refused", async (settings, message, rest = {}) => {
    await expect(solve(strip(settings, rest))).rejects.toThrow(message);
  });

  it("is estimated even if it is too large to run", () => {
    const design = strip({ steps_per_wavelength: 200 });
    expect(estimateFdtd(design, design.analyses.fields, "fields").refusal).toMatch(/limit is/);
  });
});
