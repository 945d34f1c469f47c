// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a user would.
// The git URL gives what is committed. Arguments, "tarball" or "git", keep only those ways.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./npm.mjs";

const run = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });

const SOURCES = {
  tarball(folder) {
    run(ROOT, "npm", "pack", "--pack-destination", folder);
    return `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`;
  },
  git: () => `git+${pathToFileURL(ROOT).href}#${run(ROOT, "git", "rev-parse", "HEAD").trim()}`,
};

const PROGRAM = `
import { type SpectrumResult, parseDesign, runAnalysis } from "etalon";
const design = parseDesign({
  version: 1,
  instances: { pad: { component: "attenuator", settings: { attenuation: 20 } } },
  ports: { in: "pad,P0", out: "pad,P1" },
  analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 3 } } },
});
const field: Float64Array = (await runAnalysis<SpectrumResult>(design)).s["in@0->out@0"].re;
// @ts-expect-error The types are there, and are not "any".
export const wrong = () => parseDesign();
console.log(field[0].toFixed(6));
`;

async function checkEditor(command) {
  const server = spawn(command, ["--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const [url] = /http:\/\/\S+\//.exec(String(await once(server.stdout, "data")));
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text());
    assert.equal((await fetch(new URL(script, url))).status, 200);
  } finally {
    server.kill();
  }
}

const wanted = process.argv.slice(2);
for (const way of wanted.length > 0 ? wanted : Object.keys(SOURCES)) {
  const folder = mkdtempSync(join(tmpdir(), "etalon-package-"));
  try {
    writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module", private: true }));
    run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", SOURCES[way](folder));
    const etalon = join(folder, "node_modules/.bin/etalon");
    const { metrics } = JSON.parse(run(folder, etalon, "run", "example:ring-filter", "--json"));
    assert.ok(metrics.fsr_nm > 0 && metrics.q_loaded > 0);
    await checkEditor(etalon);

    writeFileSync(join(folder, "program.ts"), PROGRAM);
    const tsc = join(ROOT, "node_modules/.bin/tsc");
    run(folder, tsc, "--strict", "--module", "nodenext", "--target", "es2022", "program.ts");
    assert.equal(run(folder, process.execPath, "program.js").trim(), "0.100000");
    console.log(`From a ${way === "git" ? "git URL" : way}: the editor, the CLI and the library work.`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
