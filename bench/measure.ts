import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The CPU time of all this process's threads, so garbage collection counts and other programs do not. */
export async function cpuMilliseconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e3;
}

/** Prints Markdown, with the first column to the left and the others to the right. */
export function printTable(columns: string[], rows: string[][]): void {
  const rule = columns.map((_, k) => (k === 0 ? "---" : "---:"));
  for (const cells of [columns, rule, ...rows]) console.log(`| ${cells.join(" | ")} |`);
  console.log();
}

const PEERS = fileURLToPath(new URL("../../shared/peers/", import.meta.url));

/** What a script of shared/peers prints. When it cannot run, this says so and returns undefined. */
export function runPeer(script: string, ...args: (string | number)[]): string | undefined {
  if (!existsSync(PEERS + script)) {
    console.log(`Skipped the peer: there is no ../shared/peers/${script}.`);
    return undefined;
  }
  const python = process.env.PYTHON ?? "/usr/bin/python3";
  const { status, stdout, stderr, error } = spawnSync(python, ["-B", PEERS + script, ...args.map(String)], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return stdout;
  console.log(
    `Skipped the peer: ${script} failed with ${error?.message ?? stderr.trim().split("\n").at(-1)}`,
  );
  return undefined;
}
