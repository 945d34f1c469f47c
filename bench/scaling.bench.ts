// How time and memory grow with the number of parts.
import { parseDesign, runAnalysis } from "../src/analyses/run.ts";
import { forgetPlans } from "../src/circuit/plan-cache.ts";
import { emptyDesign } from "../src/design/empty.ts";
import type { Design } from "../src/design/schema.ts";
import { cpuMilliseconds, printTable } from "./measure.ts";

const RUNS = 12;

/** A chain of Mach–Zehnder stages, in which no two parts have the same length. */
function lattice(parts: number, variant: number): Design {
  const design = emptyDesign();
  const stages = (parts - 1) / 3;
  const guide = { n_eff: 2.4, n_group: 4.2, reference_frequency: 193.4e12 };
  let count = variant * parts;
  const jitter = (): number => (++count * Math.SQRT2) % 1;
  for (let k = 0; k <= stages; k++) {
    const settings = { ...guide, interaction_length: 6 + 8 * jitter(), coupling_length: 20 };
    design.instances[`c${k}`] = { component: "directional_coupler", settings };
    for (const arm of k < stages ? [0, 1] : []) {
      const name = `w${k}_${arm}`;
      const length = 20 + 50 * arm + jitter();
      design.instances[name] = {
        component: "waveguide",
        settings: { ...guide, length, propagation_loss: 2e-4 },
      };
      design.connections[`c${k},P${2 + arm}`] = `${name},P0`;
      design.connections[`${name},P1`] = `c${k + 1},P${arm}`;
    }
  }
  design.ports = { in0: "c0,P0", in1: "c0,P1", out0: `c${stages},P2`, out1: `c${stages},P3` };
  return parseDesign(JSON.stringify(design));
}

const sizes = [1000, 10_000];
const best = sizes.map(() => Infinity);
for (let run = 0; run < RUNS; run++) {
  for (const [k, parts] of sizes.entries()) {
    const design = lattice(parts, run);
    forgetPlans();
    best[k] = Math.min(best[k], await cpuMilliseconds(() => runAnalysis(design)));
  }
}
printTable(
  ["Parts", "Best (ms)"],
  sizes.map((parts, k) => [String(parts), best[k].toFixed(1)]),
);
const megabytes = (1024 * process.resourceUsage().maxRSS) / 1e6;
console.log(
  `Ten times the parts take ${(best[1] / best[0]).toFixed(1)} times as long (target 15). The process peaks at ${megabytes.toFixed(0)} MB (target 500).`,
);
