// Compiles each AssemblyScript kernel, NAME.as.ts, to NAME.generated.ts: its WebAssembly as base64.
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const source = fileURLToPath(new URL("../src", import.meta.url));
const FLAGS = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];
const changed = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

for (const name of readdirSync(source, { recursive: true }).filter((path) => path.endsWith(".as.ts"))) {
  const kernel = join(source, name);
  const generated = kernel.replace(/\.as\.ts$/, ".generated.ts");
  if (changed(generated) > Math.max(changed(kernel), changed(fileURLToPath(import.meta.url)))) continue;
  const { default: compiler } = await import("assemblyscript/asc");
  const { error } = await compiler.main([kernel, "--outFile", "kernel.wasm", ...FLAGS], {
    stderr: process.stderr,
    // The linter cannot parse a decorator on a function, so kernels write it as the comment "// @inline".
    readFile: (file, folder) => {
      const path = resolve(folder, file);
      return existsSync(path) ? readFileSync(path, "utf8").replace(/^\/\/ (@inline)$/gm, "$1") : null;
    },
    writeFile: (_, bytes) =>
      writeFileSync(generated, `export const WASM: string = "${Buffer.from(bytes).toString("base64")}";\n`),
  });
  if (error) throw new Error(`${String(name)} does not compile.`);
}
