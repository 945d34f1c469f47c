import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Runs npm in the project, and ends this process if that fails. */
export function npm(...words) {
  const { status } = spawnSync("npm", words, {
    cwd: ROOT,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs the dependencies unless they are newer than the lockfile. */
export function installIfNeeded() {
  const installed = `${ROOT}node_modules/.package-lock.json`;
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${ROOT}package-lock.json`).mtimeMs)
    return;
  npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
}
