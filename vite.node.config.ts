import { defineConfig } from "vite";

export default defineConfig({
  publicDir: false,
  logLevel: "warn",
  // One bundle starts faster than hundreds of modules. jsonc-parser's "main" cannot be bundled.
  ssr: { noExternal: true, resolve: { mainFields: ["module", "main"] } },
  build: {
    ssr: true,
    target: "node20",
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      input: { cli: "src/cli/main.ts", index: "src/index.ts", "pool-worker": "workers/pool-node.ts" },
      // Every file stays at one depth, from which the package's root and the worker are found.
      output: { entryFileNames: "[name].js", chunkFileNames: "shared-[hash].js" },
    },
  },
});
