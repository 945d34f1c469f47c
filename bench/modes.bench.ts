// The mode solver against MPB, and the sparse solver against SuperLU, each on one thread.
//
// Modes: the TE and TM modes of a 500 × 220 nm strip with their group indices, by all of runAnalysis, field
// maps included. Each run has another width, as when a slider is dragged, and nothing is cached between runs.
// MPB runs at the lowest resolution that meets the same tolerances, and its time leaves out Python's start.
// Factorisation: ordering, analysis and numbers for a complex 1000 × 120 Helmholtz matrix with absorbers.
//
// Times are median CPU times: ours of warm runs, with the first, cold run beside it, and the peer's of three.
// The peers need Debian's python3-meep, python3-matplotlib, python3-h5py and python3-scipy.
import { readFileSync } from "node:fs";
import { parseDesign, runAnalysis } from "../src/analyses/run.ts";
import { withValues } from "../src/components/target.ts";
import * as C from "../src/numerics/complex.ts";
import { type Pattern, type Values, multiply } from "../src/numerics/sparse/matrix.ts";
import { SparseSolver } from "../src/numerics/sparse/solver.ts";
import { analyse } from "../src/numerics/sparse/symbolic.ts";
import { combine, norm } from "../src/numerics/sparse/vector.ts";
import { cpuMilliseconds, printTable, runPeer } from "./measure.ts";

const [NX, NY] = [1000, 120];
const EXPECTED = { n_eff_te: 2.445379, n_eff_tm: 1.77026, n_group_te: 4.05353, n_group_tm: 3.64711 };

process.env.OMP_NUM_THREADS = process.env.OPENBLAS_NUM_THREADS = "1";

/** The first run, and the median of the later half. */
async function time(runs: number, work: (run: number) => unknown): Promise<[number, number]> {
  const times: number[] = [];
  for (let run = 0; run < runs; run++) times.push(await cpuMilliseconds(() => work(run)));
  const warm = times.slice(runs / 2).sort((a, b) => a - b);
  return [times[0], warm[warm.length >> 1]];
}

function timePeer(field: string, script: string, ...args: number[]): number | undefined {
  const times: number[] = [];
  for (let run = 0; run < 3; run++) {
    const line = runPeer(script, ...args)?.match(/^\{.*\}$/m)?.[0];
    if (line === undefined) return undefined;
    times.push(1e3 * (JSON.parse(line) as Record<string, number>)[field]);
  }
  return times.sort((a, b) => a - b)[1];
}

/** Five points, with the stretch 1 + 3i t² over ten cells at each end, and a guide along the middle. */
function helmholtz(): { pattern: Pattern; matrix: Values } {
  const stretch = (at: number, n: number): C.Complex =>
    C.complex(1, 3 * (Math.max(0, 10 - at, at - (n - 11)) / 10) ** 2);
  const [rowStart, columns, values] = [[0], [] as number[], [] as C.Complex[]];
  for (let i = 0; i < NX; i++) {
    for (let j = 0; j < NY; j++) {
      const [sx, sy] = [stretch(i, NX), stretch(j, NY)];
      const permittivity = Math.abs(j + 0.5 - NY / 2) < 10 ? 12.1 : 2.07;
      let diagonal = C.scale(C.mul(sx, sy), permittivity * ((2 * Math.PI * 0.025) / 1.55) ** 2);
      for (const [di, dj] of [-1, 1].flatMap((step) => [
        [step, 0],
        [0, step],
      ])) {
        const link = di ? C.div(sy, stretch(i + di / 2, NX)) : C.div(sx, stretch(j + dj / 2, NY));
        diagonal = C.sub(diagonal, link);
        if (i + di < 0 || i + di === NX || j + dj < 0 || j + dj === NY) continue;
        columns.push((i + di) * NY + j + dj);
        values.push(link);
      }
      columns.push(i * NY + j);
      rowStart.push(values.push(diagonal));
    }
  }
  return {
    pattern: { size: NX * NY, rowStart: Int32Array.from(rowStart), columns: Int32Array.from(columns) },
    matrix: { re: Float64Array.from(values, ({ re }) => re), im: Float64Array.from(values, ({ im }) => im) },
  };
}

const row = (task: string, [cold, warm]: number[], peer: number | undefined, error: string): string[] => [
  task,
  cold.toFixed(0),
  warm.toFixed(0),
  peer?.toFixed(0) ?? "",
  peer === undefined ? "" : (peer / warm).toFixed(1),
  error,
];

async function benchModes(): Promise<string[]> {
  const strip = parseDesign(readFileSync(new URL("../examples/strip.etalon.json", import.meta.url), "utf8"));
  const times = await time(30, (run) => runAnalysis(withValues(strip, [["width", 0.485 + run / 1000]])));
  const { metrics } = await runAnalysis(strip);
  const errors = Object.entries(EXPECTED).map(([name, value]) => Math.abs(Number(metrics[name]) - value));
  const [index, group] = [0, 2].map((i) => Math.max(errors[i], errors[i + 1]).toExponential(0));
  return row(
    "Strip, against MPB",
    times,
    timePeer("cpu_seconds", "mpb_strip.py"),
    `n_eff ${index}, n_group ${group}`,
  );
}

async function benchFactorisation(): Promise<string[]> {
  const { pattern, matrix } = helmholtz();
  const factorise = (): SparseSolver => {
    const solver = new SparseSolver(analyse(pattern));
    solver.factorise(matrix, { symmetric: true });
    return solver;
  };
  const times = await time(14, factorise);
  const b = { re: Float64Array.from({ length: pattern.size }, (_, i) => Math.sin(i * i)) };
  const [x] = factorise().substitute([b]);
  const residual = norm(combine(b, C.complex(-1), multiply(pattern, matrix, x))) / norm(b);
  const peer = timePeer("seconds", "superlu_helmholtz.py", NX, NY);
  return row("Factorisation, against SuperLU", times, peer, `residual ${residual.toExponential(0)}`);
}

printTable(
  ["Task", "Cold (ms)", "Warm (ms)", "Peer (ms)", "Ratio", "Error"],
  [await benchFactorisation(), await benchModes()],
);
