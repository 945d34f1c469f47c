// The 2D solver beside Meep, on one thread, in CPU time. Etalon's is that of a whole run of the example at its
// own settings with empty caches: drawing, grid, ordering, every wavelength and the field map. "First" includes
// compiling the code; "warm" is the median of three more. Meep's is what its script reports, without Python's
// start, at the lowest resolution that meets the tolerance. The inverse design is timed over a few steps, as
// the time between its partial results.
import { readFileSync } from "node:fs";
import { parseDesign, runAnalysis } from "../src/analyses/run.ts";
import { cpuMilliseconds, printTable, runPeer } from "./measure.ts";
import { REFERENCES, largestDifference, runExample } from "./wave-examples.ts";

const CASES = [
  { example: "grating-coupler", peer: "meep_grating.py", resolution: 40, target: 4 },
  { example: "y-splitter", peer: "meep_y_splitter.py", resolution: 25, target: 3 },
];

const rows: string[][] = [];
for (const { example, peer, resolution, target } of CASES) {
  const { metric, values, tolerance } = REFERENCES.find((reference) => reference.example === example)!;
  const times: number[] = [];
  let error = 0;
  for (let run = 0; run < 4; run++) {
    const work = async (): Promise<void> => {
      error = largestDifference((await runExample(example, "fields")).metrics[metric], values);
    };
    times.push((await cpuMilliseconds(work)) / 1e3);
  }
  const [first, ...later] = times;
  const warm = later.sort((a, b) => a - b)[1];
  const printed = runPeer(peer, "--resolution", resolution);
  const meep =
    printed &&
    (JSON.parse(printed.split("\n").find((line) => line.startsWith("{"))!) as Record<string, number>);
  const beside = meep
    ? [
        meep.cpu_seconds.toFixed(1),
        largestDifference(meep[metric], values).toFixed(4),
        ...[first, warm].map((time) => (meep.cpu_seconds / time).toFixed(1)),
      ]
    : ["", "", "", ""];
  rows.push([
    example,
    first.toFixed(2),
    warm.toFixed(2),
    `${error.toFixed(4)} of ${tolerance}`,
    ...beside,
    String(target),
  ]);
}
printTable(
  [
    "case",
    "first (s)",
    "warm (s)",
    "error",
    "Meep (s)",
    "Meep's error",
    "ratio, first",
    "ratio, warm",
    "target",
  ],
  rows,
);

const STEPS = 5;
const design = parseDesign(
  readFileSync(new URL("../examples/grating-inverse-design.etalon.json", import.meta.url), "utf8"),
);
design.analyses.inverse_design.steps = STEPS;
const marks: number[] = [];
const whole = await cpuMilliseconds(() =>
  runAnalysis(design, "inverse_design", {
    onProgress({ partial }) {
      const { user, system } = process.cpuUsage();
      if (partial) marks.push((user + system) / 1e6);
    },
  }),
);
const step = (marks[STEPS] - marks[0]) / STEPS;
printTable(
  ["inverse design", "a step (s)", "40 steps (s)", "start, check and spectra (s)", "aim for 40 steps (s)"],
  [
    [
      "50 variables, 3 wavelengths",
      step.toFixed(2),
      (40 * step).toFixed(0),
      (whole / 1e3 - STEPS * step).toFixed(1),
      "60",
    ],
  ],
);
