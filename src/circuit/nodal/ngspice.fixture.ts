import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const hasNgspice = (): boolean => spawnSync("ngspice", ["--version"]).status === 0;

/** Runs commands on a netlist in a scratch folder, and returns the file "out.txt" that they write. */
function run(netlist: string[], commands: string[]): string {
  const cwd = mkdtempSync(join(tmpdir(), "etalon-ngspice-"));
  try {
    writeFileSync(
      join(cwd, "in.cir"),
      ["* peer", ...netlist, ".control", ...commands, "quit", ".endc", ".end", ""].join("\n"),
    );
    spawnSync("ngspice", ["-b", "in.cir"], { cwd });
    return readFileSync(join(cwd, "out.txt"), "utf8");
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** A row for each point: the scale, then the vectors. */
export function ngspice(netlist: string[], commands: string[], vectors: string): number[][] {
  const text = run(netlist, [
    "set wr_singlescale",
    "set numdgt=15",
    ...commands,
    `wrdata out.txt ${vectors}`,
  ]);
  return text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
}

/** The CPU time of ngspice's process up to the end of one analysis, from the kernel's scheduler (Linux). */
export const ngspiceSeconds = (netlist: string[], command: string): number =>
  parseFloat(run(netlist, [command, "shell cp /proc/$$/schedstat out.txt"])) / 1e9;
