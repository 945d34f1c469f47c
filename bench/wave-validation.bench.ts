// The 2D solver's figures beside their references. The examples run at their own settings. Their variations
// have no published values, so they are set beside a grid twice as fine, and with the argument "meep" beside
// Meep too, which takes it several minutes.
// The process fails if any figure is outside its tolerance.
import { printTable, runPeer } from "./measure.ts";
import { REFERENCES, largestDifference, runExample } from "./wave-examples.ts";

const rows: string[][] = [];

function report(what: string, figure: number, reference: string, limit: string, holds: boolean): void {
  rows.push([what, figure.toPrecision(4), reference, limit, holds ? "yes" : "NO"]);
  if (!holds) process.exitCode = 1;
}

function compare(what: string, got: unknown, wanted: unknown, tolerance: number): void {
  const worst = largestDifference(got, wanted);
  const at = (got as number[]).findIndex((value, i) => Math.abs(value - (wanted as number[])[i]) === worst);
  report(
    what,
    (got as number[])[at],
    (wanted as number[])[at].toPrecision(4),
    `± ${tolerance}`,
    worst <= tolerance,
  );
}

for (const { example, metric, values, tolerance } of REFERENCES) {
  compare(`${example}, ${metric}`, (await runExample(example, "fields")).metrics[metric], values, tolerance);
}

const VARIATIONS: [example: string, parameters: Record<string, number>][] = [
  ["y-splitter", { width_scale: 0.85 }],
  ["y-splitter", { width_scale: 1.12 }],
  ["grating-coupler", { period: 0.61, fill_factor: 0.62 }],
  ["grating-coupler", { period: 0.66, fiber_angle: 15, fiber_position: 11 }],
];
/** At these Meep's own error is under half of each tolerance. */
const PEERS: Record<string, [script: string, resolution: number]> = {
  "y-splitter": ["meep_y_splitter.py", 80],
  "grating-coupler": ["meep_grating.py", 60],
};

for (const [example, parameters] of VARIATIONS) {
  const { metrics } = await runExample(example, "fields", parameters);
  const fine = await runExample(example, "fields", parameters, { steps_per_wavelength: 20 });
  const [script, resolution] = PEERS[example];
  const flags = Object.entries(parameters).flatMap(([name, value]) => [`--${name.replace("_", "-")}`, value]);
  const printed =
    process.argv[2] === "meep" ? runPeer(script, "--resolution", resolution, ...flags) : undefined;
  const line = printed?.split("\n").find((text) => text.startsWith("{"));
  for (const { metric, tolerance } of REFERENCES.filter((reference) => reference.example === example)) {
    const what = `${example} with ${Object.entries(parameters)
      .map((pair) => pair.join(" "))
      .join(", ")}, ${metric}`;
    compare(`${what}, beside a finer grid`, metrics[metric], fine.metrics[metric], tolerance);
    if (line)
      compare(
        `${what}, beside Meep`,
        metrics[metric],
        (JSON.parse(line) as Record<string, unknown>)[metric],
        tolerance,
      );
  }
}

const [drawn, imported] = [
  await runExample("gds-coupler", "fields"),
  await runExample("gds-coupler", "fields", {}, { cell: "coupler_from_gds" }),
];
compare("gds-coupler, cross, from GDS beside drawn", imported.metrics.cross, drawn.metrics.cross, 0.01);

const inverse = async (settings: Record<string, unknown>, solve = {}): Promise<Record<string, number>> =>
  (await runExample("grating-inverse-design", "inverse_design", {}, settings, solve)).metrics as Record<
    string,
    number
  >;

// The published figures are converged ones, so these take the default grid and not the example's quicker one.
const start = await inverse({ steps: 0, check_gradient: true }, { steps_per_wavelength: undefined });
compare("inverse design, objective at the start", [start.objective], [0.245], 0.01);
compare("inverse design, gradient's norm at the start", [start.gradient_norm_start], [4.02], 0.04);
report(
  "inverse design, gradient's error",
  start.gradient_error,
  "0",
  "below 0.01",
  start.gradient_error < 0.01,
);
for (const method of ["adam", "lbfgs"]) {
  const { objective_fine: reached } = await inverse({ method });
  report(
    `inverse design, 40 steps of ${method}, on the finer grid`,
    reached,
    "0.303",
    "at least 0.30",
    reached >= 0.3,
  );
}

printTable(["figure (the worst of a list)", "Etalon", "reference", "tolerance", "met"], rows);
