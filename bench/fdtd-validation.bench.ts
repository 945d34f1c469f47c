// Prints the 3D solver's figures at its default grid beside their references, and fails if any is outside its
// tolerance. An argument keeps the cases whose names hold it.
// - The Y splitter with both S bends, beside the values published with PhotonForge's Y Splitter example. That
//   source does not state its bend, so only the raised cosine is held to them.
// - The geometry of fdtd-diamond.ts beside Meep in 3D, at 40 cells a µm, which takes Meep some minutes.
import { readFileSync } from "node:fs";
import { createContext } from "../src/analyses/context.ts";
import { fdtd } from "../src/analyses/fdtd/fdtd.ts";
import { parseDesign } from "../src/analyses/run.ts";
import { C0 } from "../src/design/constants.ts";
import { DIAMOND, diamondDesign, diamondSettings, runMeep } from "./fdtd-diamond.ts";
import { printTable } from "./measure.ts";

const PUBLISHED = { transmission: [0.4705, 0.4801, 0.4755], delay: 55 };
const POWER = 0.015;
const DELAY = 0.03;

const rows: string[][] = [];
const isWanted = (name: string): boolean => name.includes(process.argv[2] ?? "");

function compare(
  name: string,
  figure: string,
  found: number,
  reference: number,
  tolerance: number,
  isHeld = true,
): void {
  const passes = Math.abs(found - reference) <= tolerance;
  if (isHeld && !passes) process.exitCode = 1;
  const numbers = [found, reference, found - reference, tolerance].map((value) =>
    value.toFixed(reference > 1 ? 2 : 4),
  );
  rows.push([name, figure, ...numbers, passes ? "yes" : isHeld ? "NO" : "no (not held to it)"]);
}

const example = readFileSync(new URL("../examples/y-splitter-3d.etalon.json", import.meta.url), "utf8");
for (const shape of ["cosine", "arcs"]) {
  const name = `splitter, ${shape}`;
  if (!isWanted(name)) continue;
  const design = parseDesign(example.replace('"cosine"', `"${shape}"`));
  const settings = {
    ...fdtd.schema.parse(design.analyses.fields),
    inputs: ["P0"],
    field_points: 0,
    wavelength: { start: 1.5, stop: 1.6, points: 3 },
  };
  const { metrics } = await fdtd.run(design, settings, createContext("fields"));
  const isHeld = shape === "cosine";
  (metrics.transmission as number[]).forEach((power, i) =>
    compare(
      name,
      `transmission at ${DIAMOND.wavelengths[i]} µm`,
      power,
      PUBLISHED.transmission[i],
      POWER,
      isHeld,
    ),
  );
  compare(
    name,
    "group delay, fs",
    metrics.group_delay_fs as number,
    PUBLISHED.delay,
    DELAY * PUBLISHED.delay,
    isHeld,
  );
}

const name = "diamond, Meep";
const meep =
  isWanted(name) &&
  runMeep<{ transmission: number[]; reflection: number[]; delay_fs: number }>({ resolution: 40, layers: 16 });
if (meep) {
  const metrics = {
    transmission: { element: "P0->P1" },
    reflection: { element: "P0->P0" },
    phase: { element: "P0->P1", measure: "phase" as const },
  };
  const result = await fdtd.run(diamondDesign, { ...diamondSettings, metrics }, createContext("diamond"));
  const found = result.metrics as Record<keyof typeof metrics, number[]>;
  for (const figure of ["transmission", "reflection"] as const) {
    found[figure].forEach((power, i) =>
      compare(name, `${figure} at ${DIAMOND.wavelengths[i]} µm`, power, meep[figure][i], POWER),
    );
  }
  const turns = ((((found.phase[0] - found.phase[2]) / (2 * Math.PI)) % 1) + 1) % 1;
  const delay = (1e15 * turns) / (C0 / DIAMOND.wavelengths[0] - C0 / DIAMOND.wavelengths[2]);
  compare(name, "mean group delay, fs", delay, meep.delay_fs, DELAY * meep.delay_fs);
}

printTable(["Case", "Figure", "Found", "Reference", "Error", "Tolerance", "Within"], rows);
