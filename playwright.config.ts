import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/browser.ts";

export default defineConfig({
  testDir: "e2e",
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 720 },
    // Storing every file for offline use would slow each test down.
    serviceWorkers: "block",
    actionTimeout: 20_000,
    launchOptions: await launchOptions(),
  },
});
