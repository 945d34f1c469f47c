import { defineConfig } from "@playwright/test";
import { findFirefox, launchOptions } from "./scripts/browser.ts";

const firefox = findFirefox();
if (firefox === undefined && !process.env.TEST_WORKER_INDEX)
  console.log("Skipped the tests in Firefox, which is not on the PATH.");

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
  },
  projects: [
    { name: "chromium", use: { launchOptions: await launchOptions() } },
    ...(firefox === undefined
      ? []
      : [
          {
            name: "firefox",
            grep: /@main/,
            use: {
              browserName: "firefox",
              channel: "moz-firefox",
              launchOptions: { executablePath: firefox },
            },
          } as const,
        ]),
  ],
});
