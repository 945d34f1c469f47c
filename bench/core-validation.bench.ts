// Circuits, modes and time against references and closed forms. It fails if any figure is outside its tolerance.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { parseDesign, runAnalysis } from "../src/analyses/run.ts";
import type { SpectrumResult } from "../src/analyses/spectrum.ts";
import { withValues } from "../src/components/target.ts";
import { C0 } from "../src/design/constants.ts";
import { formatNumber } from "../src/design/format-number.ts";
import { printTable } from "./measure.ts";

const rows: string[][] = [];

function check(name: string, figure: string, found: number, reference: number, tolerance: number): void {
  const error = found - reference;
  if (!(Math.abs(error) <= tolerance)) process.exitCode = 1;
  const numbers = [
    formatNumber(found, 7),
    formatNumber(reference, 7),
    formatNumber(error, 2),
    formatNumber(tolerance, 2),
  ];
  rows.push([name, figure, ...numbers, Math.abs(error) <= tolerance ? "yes" : "NO"]);
}

async function checkExample(
  name: string,
  values: Record<string, number>,
  expected: Record<string, [reference: number, tolerance: number]>,
): Promise<void> {
  const design = parseDesign(
    readFileSync(new URL(`../examples/${name}.etalon.json`, import.meta.url), "utf8"),
  );
  const { metrics } = await runAnalysis(withValues(design, Object.entries(values)));
  for (const [figure, bounds] of Object.entries(expected))
    check(name, figure, Number(metrics[figure]), ...bounds);
}

const CIRCUITS = new URL("../../shared/reference/circuits/", import.meta.url);
if (existsSync(CIRCUITS)) {
  let worst = 0;
  const files = readdirSync(CIRCUITS);
  for (const file of files) {
    const { design, expected } = JSON.parse(readFileSync(new URL(file, CIRCUITS), "utf8")) as {
      design: unknown;
      expected: { s: Record<string, { re: number[]; im: number[] }> };
    };
    const { s } = (await runAnalysis(parseDesign(design))) as SpectrumResult;
    for (const [element, { re, im }] of Object.entries(expected.s)) {
      const ours = s[element] as SpectrumResult["s"][string] | undefined;
      for (const i of re.keys())
        worst = Math.max(worst, Math.hypot(re[i] - (ours?.re[i] ?? 0), im[i] - (ours?.im[i] ?? 0)));
    }
  }
  check(`${files.length} circuits`, "largest error in S", worst, 0, 1e-8);
} else console.log("Skipped the reference circuits: there is no ../shared/reference.");

// A ring with a resonance at 1.55 µm: FSR = λ²/(n_g L) and Q = π n_g L √x/(λ (1 − x)), with x the round trip's amplitude.
const ring = { length: 62, kappa: 0.1, propagation_loss: 2e-4, n_eff: 2.5, n_group: 4.2 };
const roundTrip = (1 - ring.kappa ** 2) * 10 ** ((-ring.propagation_loss * ring.length) / 20);
const fsr = (1e3 * 1.55 ** 2) / (ring.n_group * ring.length);
const q = (Math.PI * ring.n_group * ring.length * Math.sqrt(roundTrip)) / (1.55 * (1 - roundTrip));
await checkExample("ring-filter", ring, { fsr_nm: [fsr, fsr / 100], q_loaded: [q, q / 100] });

const line = { length: 5000, n_rf: 3, n_group: 4 };
const bandwidth = (0.443 * C0) / (line.length * Math.abs(line.n_rf - line.n_group));
await checkExample("travelling-wave-modulator", line, { bandwidth_hz: [bandwidth, bandwidth / 50] });

await checkExample(
  "strip",
  {},
  {
    n_eff_te: [2.445379, 1e-3],
    n_eff_tm: [1.77026, 1e-3],
    n_group_te: [4.05353, 5e-3],
    n_group_tm: [3.64711, 5e-3],
  },
);
await checkExample(
  "coupled-strips",
  {},
  {
    n_eff_even: [2.456771, 1e-3],
    n_eff_odd: [2.4363, 1e-3],
    coupling_length: [37.86, 0.38],
  },
);

printTable(["Case", "Figure", "Found", "Reference", "Error", "Tolerance", "Within"], rows);
