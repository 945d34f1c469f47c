import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["src/**/*.test.ts"],
    testTimeout: 120_000,
    maxWorkers: "100%",
    // Loading and warming up the engine anew for each file would take longer than the tests do.
    isolate: false,
  },
});
