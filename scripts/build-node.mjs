// Builds the CLI, the library and its types into dist/node, or into the folder given.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const outDir = resolve(process.argv[2] ?? join(root, "dist/node"));

function runTool(packageName, bin, args) {
  const script = join(createRequire(import.meta.url).resolve(`${packageName}/package.json`), "..", bin);
  execFileSync(process.execPath, [script, ...args, "--outDir", outDir], { cwd: root, stdio: "inherit" });
}

runTool("vite", "bin/vite.js", ["build", "--config", "vite.node.config.ts"]);
chmodSync(join(outDir, "cli.js"), 0o755);

// The public types are these files alone, so that a consumer needs none of the engine's.
const PUBLIC = [
  "src/index.ts",
  "src/library/types.ts",
  "src/library/stepper-types.ts",
  "src/design/problem.ts",
];
const FLAGS = "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve --rootDir src";
runTool("typescript", "bin/tsc", [...FLAGS.split(" "), ...PUBLIC]);
const index = join(outDir, "index.d.ts");
writeFileSync(index, readFileSync(index, "utf8").replaceAll('.ts";', '.js";'));
