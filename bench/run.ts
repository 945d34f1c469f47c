// Runs each bench/NAME.bench.ts in a process of its own. Arguments keep only the suites whose names hold one.
// With --validation it runs the suites NAME-validation, which measure accuracy, in place of the others.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

const SUFFIX = ".bench.ts";
const isValidation = process.argv[2] === "--validation";
const suites = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
  .filter((suite) => suite.endsWith("-validation") === isValidation)
  .sort();
const filters = process.argv.slice(isValidation ? 3 : 2);

const unknown = filters.find((filter) => !suites.some((suite) => suite.includes(filter)));
if (unknown !== undefined) {
  console.error(`No suite's name holds "${unknown}". The suites are: ${suites.join(", ")}.`);
  process.exit(1);
}

console.log(
  `${cpus()[0]?.model ?? "Unknown processor"}, ${cpus().length} cores, Node ${process.versions.node}`,
);
for (const suite of suites) {
  if (filters.length > 0 && !filters.some((filter) => suite.includes(filter))) continue;
  console.log(`\n## ${suite}\n`);
  const file = fileURLToPath(new URL(suite + SUFFIX, import.meta.url));
  const { status } = spawnSync(process.execPath, [...process.execArgv, file], { stdio: "inherit" });
  if (status !== 0) {
    console.error(`The suite ${suite} failed.`);
    process.exitCode = 1;
  }
}
