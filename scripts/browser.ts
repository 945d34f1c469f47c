import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type LaunchOptions, chromium } from "@playwright/test";

/** The shell comes first, as it starts each test in half the time. */
const NAMES = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
];
const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];
const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

const onPath = (names: string[]): string[] =>
  names.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));

export const findFirefox = (): string | undefined =>
  onPath(["firefox-esr", "firefox"]).find((path) => existsSync(path));

/** The Chromium that comes in an npm package, for a Linux machine that has none. */
async function bundledChromium(): Promise<string> {
  // Told that it runs on a bare system, the package also unpacks the libraries and fonts that Chromium needs.
  process.env.AWS_EXECUTION_ENV ??= "AWS_Lambda_nodejs20.x";
  const { default: bundled } = await import("@sparticuz/chromium");
  return bundled.executablePath();
}

/** Uses the browser that ETALON_BROWSER names, or else one that is installed, or else the bundled one. */
export async function launchOptions(): Promise<LaunchOptions> {
  const chosen = process.env.ETALON_BROWSER;
  const installed =
    chosen ?? [...onPath(NAMES), ...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path));
  const executablePath =
    installed === undefined || installed === "bundled" ? await bundledChromium() : installed;
  return { executablePath, args: [...QUIET, "--disable-gpu"] };
}
