import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { runAnalysis } from "../index.ts";

// The package is built and laid out as if installed in an empty project, with no other package beside it.
const repository = fileURLToPath(new URL("../..", import.meta.url));
const project = mkdtempSync(join(tmpdir(), "etalon-"));
const installed = join(project, "node_modules", "etalon");

beforeAll(() => {
  mkdirSync(join(installed, "dist", "editor"), { recursive: true });
  writeFileSync(join(installed, "dist", "editor", "index.html"), "<title>Editor</title>");
  for (const name of ["package.json", "examples"]) {
    cpSync(join(repository, name), join(installed, name), { recursive: true });
  }
  execFileSync(process.execPath, [join(repository, "scripts/build-node.mjs"), join(installed, "dist/node")], {
    stdio: "pipe",
  });
}, 120_000);
afterAll(() => rmSync(project, { recursive: true }));

const start = (...args) =>
  spawn(process.execPath, [join(installed, "dist/node/cli.js"), ...args], { cwd: project });

async function finish(child) {
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { code, stdout, stderr };
}

const etalon = (...args) => finish(start(...args));

async function json(...args) {
  const { code, stdout, stderr } = await etalon(...args, "--json");
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

function save(name, content) {
  writeFileSync(join(project, name), typeof content === "string" ? content : JSON.stringify(content));
  return name;
}

const mzi = JSON.parse(readFileSync(join(repository, "examples/mzi.etalon.json"), "utf8"));
const withPoints = (design, points) => ({
  ...design,
  analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points } } },
});

describe("etalon run", () => {
  it("gives the library's numbers as JSON, whole through a pipe", async () => {
    const design = withPoints(mzi, 10_000);
    const printed = await json("run", save("long.json", design), "--set", "dL=0.08 mm");
    const { s, wavelength } = await runAnalysis({ ...design, parameters: { ...mzi.parameters, dL: 80 } });
    expect(printed).toMatchObject({ metrics: {}, warnings: [] });
    expect(printed.wavelength).toEqual([...wavelength]);
    expect(printed.s["in@0->bar@0"].im).toEqual([...s["in@0->bar@0"].im]);
  });

  it("runs what etalon link prints, also from standard input, and not a cut-off link", async () => {
    const link = (await etalon("link", "example:mzi", "--base", "https://example.org/app/")).stdout;
    expect(link).toMatch(/^https:\/\/example\.org\/app\/#design1\.[\w-]+\n$/);
    const piped = start("run", "-");
    piped.stdin.end(link);
    const runs = await Promise.all([etalon("run", "example:mzi"), etalon("run", link.trim()), finish(piped)]);
    expect(runs[0].stdout).toContain("in@0->cross@0");
    expect(runs.slice(1).map(({ stdout }) => stdout)).toEqual([runs[0].stdout, runs[0].stdout]);
    expect((await etalon("run", link.slice(0, -40))).stderr).toMatch(/link is cut off/);
  });

  it("keeps control characters in names from the terminal", async () => {
    const name = "a\u001B[2J\u009B\n\u202Eb";
    const file = save("names.json", { ...mzi, name, ports: { ...mzi.ports, [name]: "split,P1" } });
    const runs = [
      ["run", file],
      ["run", file, "--json"],
      ["run", file, "--analysis", name],
    ];
    const [table, data, failure] = await Promise.all(runs.map((args) => etalon(...args)));
    for (const output of [table.stdout, data.stdout, failure.stderr]) {
      expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202E]/u);
      expect(output).toContain("a\\u001b[2J");
    }
    expect(Object.keys(JSON.parse(data.stdout).s)).toContain(`${name}@0->bar@0`);
  });

  it.skipIf(process.platform === "win32")("shows progress, and stops at Ctrl+C", async () => {
    const slow = `n_eff=2.4${" + 0 * sin(wavelength)".repeat(80)}`;
    const child = start("run", save("slow.json", withPoints(mzi, 1e6)), "--set", `top.${slow}`, "--json");
    expect(String(await once(child.stderr, "data"))).toMatch(/\d% /);
    child.kill("SIGINT");
    expect(await finish(child)).toMatchObject({
      code: 130,
      stdout: "",
      stderr: expect.stringMatching(/Cancelled/),
    });
  });

  it("ends quietly when its reader leaves", async () => {
    const child = start("run", save("closed.json", withPoints(mzi, 20_000)), "--json");
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, "close")]);
    expect([code, stderr]).toEqual([0, expect.not.stringMatching(/etalon:|EPIPE/)]);
  });
});

describe("a Monte Carlo run", () => {
  const study = withPoints(mzi, 21);
  const variables = [{ target: "dL", distribution: "normal", sigma: 0.1 }];
  study.analyses = { study: { type: "monte_carlo", samples: 50, seed: 3, variables }, ...study.analyses };

  it("is the same in one piece, on workers and in shards", async () => {
    const run = (...args) => json("run", "study.json", ...args);
    save("study.json", study);
    const [single, threaded] = await Promise.all([run("--workers", "1"), run("--workers", "3")]);
    expect(new Set(single.samples.values.dL).size).toBe(50);
    expect(threaded).toEqual(single);
    const shard = async (i) =>
      save(`${i}.json`, (await etalon("run", "study.json", "--shard", `${i}/3`)).stdout);
    const shards = await Promise.all([3, 1, 2].map(shard));
    expect(await json("merge", ...shards)).toEqual(single);
    expect((await etalon("merge", "1.json", "3.json")).stderr).toBe("etalon: Shard 2/3 is missing.\n");
    const seventh = JSON.parse((await etalon("sample", "study.json", "7")).stdout);
    expect(Number(seventh.parameters.dL)).toBe(single.samples.values.dL[6]);
  });
});

describe("etalon convert and inspect", () => {
  it("take a design to Touchstone, which runs as the design does", async () => {
    const design = save("short.json", { ...withPoints(mzi, 201), ports: { in: "split,P0", out: "join,P3" } });
    expect(await etalon("convert", design, "mzi.s2p", "--set", "dL=5")).toMatchObject({
      code: 0,
      stdout: "",
    });
    const [summary, data, model] = await Promise.all([
      json("inspect", "mzi.s2p"),
      json("run", "mzi.s2p"),
      json("run", design, "--set", "dL=5"),
    ]);
    expect(summary).toMatchObject({ points: 201, f_first_hz: expect.closeTo(299792458e6 / 1.6, -3) });
    const [read, made] = [data, model].map(({ s }) => Object.values(s).find(({ im }) => im[0] !== 0).im[0]);
    // A design stores S data in single precision.
    expect(read).toBeCloseTo(Math.fround(made), 12);
  });

  it("never write over the input", async () => {
    expect((await etalon("convert", save("same.json", mzi), "./same.json")).stderr).toMatch(/also an input/);
  });
});

describe("a failure is one line on stderr", () => {
  it.concurrent.each([
    ["runn", 2, /Did you mean "run"/],
    ["run example:mzi --jsno", 2, /Did you mean "--json"/],
    ["run example:mzi --shard 0/2", 2, /I from 1 to N/],
    ["run absent.json --json", 1, /Cannot read "absent.json": no such file/],
    ["run example:../package", 1, /no example/],
    ["run example:mzi --set top.length=-1 --json", 1, /at least 0 µm/],
    ["link example:mzi --base example.org", 2, /whole address/],
  ])("%s", async (line, code, message) => {
    const outcome = await etalon(...line.split(" "));
    expect(outcome).toEqual({ code, stdout: "", stderr: expect.stringMatching(/^etalon: .*\n$/) });
    expect(outcome.stderr).toMatch(message);
  });
});

it("etalon has help, a version and a list of examples", async () => {
  const [help, version, examples] = await Promise.all(
    ["--help", "--version", "examples"].map((word) => etalon(word)),
  );
  expect(help.stdout).toContain("etalon run FILE");
  expect(version.stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(examples.stdout).toContain("example:mesh-4x4");
});

it("etalon serves the editor, and says when its port is taken", async () => {
  const server = start("--port", "0");
  try {
    const address = new URL(/http:\S+/.exec(String(await once(server.stdout, "data")))[0]);
    expect(await (await fetch(address)).text()).toBe("<title>Editor</title>");
    expect((await etalon("--port", address.port)).stderr).toMatch(/already in use\. Choose another/);
  } finally {
    server.kill();
  }
});

it("the library's types and code serve a strict consumer", () => {
  save(
    "use.mts",
    `import { DesignError, type SpectrumResult, parseDesign, registerComponent, runAnalysis } from "etalon";
    registerComponent({ name: "pad", ports: ["a"], parameters: { r: 0.5 }, model: (_, { r }) => ({ "a->a": r }) });
    // @ts-expect-error The model reads a setting that it does not declare.
    registerComponent({ name: "odd", ports: ["a"], parameters: { r: 0.5 }, model: (_, { t }) => ({ "a->a": t }) });
    const design = parseDesign(${JSON.stringify(withPoints({ version: 1, ports: { in: "p,a" } }, 1))});
    const caught: unknown = await runAnalysis(design).catch((reason) => reason);
    design.instances.p = { component: "pad" };
    const { s } = await runAnalysis<SpectrumResult>(design, undefined, { workers: 2 });
    const re: Float64Array = s["in@0->in@0"].re;
    console.log(re[0], caught instanceof DesignError && caught.problems[0].code);`,
  );
  const node = (...args) => execFileSync(process.execPath, args, { cwd: project, encoding: "utf8" });
  node(join(repository, "node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "use.mts");
  expect(node("use.mjs")).toBe("0.5 unknown-instance\n");
});
