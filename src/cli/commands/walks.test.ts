import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { describeProblems } from "../failure.ts";
import { convert } from "./convert.ts";
import { outputOf } from "./output.fixture.ts";
import { run } from "./run.ts";

const folder = mkdtempSync(join(tmpdir(), "etalon-walks-"));
afterAll(() => rmSync(folder, { recursive: true }));

const at = (name) => join(folder, name);
const read = (name) => JSON.parse(readFileSync(at(name), "utf8"));
const ONE_THREAD = ["--workers", "1"];
const json = async (...words) => JSON.parse((await outputOf(run, ...words, "--json", ...ONE_THREAD)).stdout);
const grid = (points) => ({ start: 1.54, stop: 1.56, points });

function save(name, design) {
  writeFileSync(at(name), JSON.stringify({ version: 1, ...design }));
  return at(name);
}

describe("a ring", () => {
  const settings = { length: "L", kappa2: 0.3, n_eff: 2.4, reference_frequency: "1550 nm" };
  const ring = save("ring.json", {
    parameters: { L: 60 },
    instances: { r: { component: "ring", settings } },
    ports: { in: "r,P0", drop: "r,P2" },
    analyses: {
      spectrum: {
        type: "spectrum",
        wavelength: grid(11),
        metrics: { peak: { measure: "resonance", from: "in", to: "drop", near: 1.55 } },
      },
      tune: {
        type: "optimize",
        variables: [{ target: "L", min: 59.9, max: 60.2 }],
        goals: [{ metric: "peak", goal: "equal", value: 1550 }],
      },
    },
  });

  it("is tuned, and written as a design", async () => {
    await json(ring, "--analysis", "tune", "--output", at("tuned.etalon.json"));
    expect(read("tuned.etalon.json").parameters.L).toBeCloseTo((93 * 1.55) / 2.4, 3);
  });

  it.each([
    [["--output", at("a.json")], /"spectrum" is of type "spectrum"/],
    [["--analysis", "tune", "--output", at("a.gds")], /writes a design/],
    [["--analysis", "tune", "--output", ring], /also an input/],
    [["--analysis", "tune", "--output", at("absent/a.json")], /no such file/],
    [["L=61"], /put --set before it/],
  ])("is refused with mistake %#", (words, message) => expect(json(ring, ...words)).rejects.toThrow(message));
});

describe("a design that names a file of S data", () => {
  const pad = { component: "s_data", settings: { data: "pad" } };
  const chain = save("chain.json", {
    instances: { a: pad, b: pad },
    connections: { "a,port 2": "b,port 1" },
    ports: { in: "a,port 1", out: "b,port 2" },
    analyses: { spectrum: { type: "spectrum", wavelength: grid(3) } },
  });
  const rows = ["# GHz S RI R 50", "190000 0 0 0.5 0 0.1 0 0 0", "200000 0 0 0.5 0 0.1 0 0 0"];
  for (const name of ["pad.s2p", "other.s2p"]) writeFileSync(at(name), rows.join("\n"));

  it("takes it after the other arguments, and keeps it when converted", async () => {
    await outputOf(convert, chain, at("whole.etalon.json"), at("pad.s2p"));
    for (const { s } of [await json(chain, at("pad.s2p")), await json(at("whole.etalon.json"))]) {
      expect(s["in@0->out@0"].re[1]).toBeCloseTo(0.25, 6);
      expect(s["out@0->in@0"].re[1]).toBeCloseTo(0.01, 6);
    }
  });

  it("says that the data is missing, and nothing of its ports", async () => {
    const lines = describeProblems((await json(chain).catch((caught) => caught)).problems);
    expect(lines).toEqual([
      expect.stringMatching(/"a" uses the data "pad"/),
      expect.stringMatching(/Give S-/),
    ]);
  });

  it("refuses a file that serves no part, or one that comes twice", async () => {
    await expect(json(chain, at("other.s2p"))).rejects.toThrow(/serves no part.*Choose from: pad/);
    await expect(json(chain, at("pad.s2p"), at("pad.s2p"))).rejects.toThrow(/Two files/);
  });
});

it("a cell goes from GDS through a field solve to Touchstone", async () => {
  const layout_cells = { guide: { type: "parametric", cell: "straight", settings: { length: 1 } } };
  await outputOf(convert, save("drawn.json", { layout_cells }), at("guide.gds"));
  await outputOf(convert, at("guide.gds"), at("guide.etalon.json"));
  const fields = ["type=wave_2d", "steps_per_wavelength=6", `wavelength=${JSON.stringify(grid(2))}`];
  const sets = fields.flatMap((field) => ["--set", `fields.${field}`]);
  await outputOf(convert, at("guide.etalon.json"), at("guide.s2p"), ...sets, ...ONE_THREAD);
  const { re, im } = (await json(at("guide.s2p"))).s["P0@0->P1@0"];
  expect(Math.hypot(re[0], im[0])).toBeCloseTo(1, 2);
});
