// The geometry that Etalon and Meep both solve in 3D: a silicon strip through a square turned by 45°. It
// radiates and reflects, and its walls are as far from the grid's axes as walls can be.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseDesign } from "../src/analyses/run.ts";
import type { FdtdSettings } from "../src/device/fdtd/settings.ts";

export const DIAMOND = {
  core: 3.476,
  cladding: 1.444,
  width: 0.5,
  height: 0.22,
  diagonal: 1.2,
  /** From the middle to each port, and to the absorbing layers along x, y and z. */
  port: 1,
  halves: [1.4, 1.4, 1],
  wavelengths: [1.5, 1.55, 1.6],
  /** Of the even grid: cells in each µm, and in each absorbing layer. */
  resolution: 30,
  layers: 12,
};

const { core, cladding, diagonal, port, halves } = DIAMOND;
const corners = [0, 1, 2, 3].map((i) =>
  [Math.cos, Math.sin].map((f) => (diagonal / 2) * f((i * Math.PI) / 2)),
);

export const diamondDesign = parseDesign({
  version: 1,
  materials: { Si: { type: "constant", index: core }, SiO2: { type: "constant", index: cladding } },
  layout_cells: {
    diamond: {
      type: "drawn",
      shapes: [
        {
          type: "path",
          x: -port,
          port_spec: "Strip",
          sections: [{ type: "straight", length: 2 * port }],
          ports: ["P0", "P1"],
        },
        { type: "polygon", layer: "WG_CORE", points: corners },
      ],
    },
  },
});

export const diamondSettings: FdtdSettings = {
  type: "fdtd",
  wavelength: { start: 1.5, stop: 1.6, points: 3 },
  mirrors: ["y", "z"],
  inputs: ["P0"],
  bounds: { x_min: -halves[0], x_max: halves[0], y_max: halves[1], z_max: DIAMOND.height / 2 + halves[2] },
};

/** What meep_diamond.py prints. When it cannot run, this says so and returns undefined. */
export function runMeep<Figures>(extra: object = {}): Figures | undefined {
  const script = fileURLToPath(new URL("meep_diamond.py", import.meta.url));
  const { status, stdout, stderr, error } = spawnSync(
    process.env.PYTHON ?? "/usr/bin/python3",
    ["-B", script, JSON.stringify({ ...DIAMOND, ...extra })],
    { encoding: "utf8", env: { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" } },
  );
  if (status === 0) return JSON.parse(stdout.split("\n").find((line) => line.startsWith("{"))!) as Figures;
  console.log(
    `Skipped Meep (Debian's python3-meep): ${error?.message ?? stderr.trim().split("\n").at(-1)}\n`,
  );
  return undefined;
}
