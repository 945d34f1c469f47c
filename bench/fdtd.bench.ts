// The whole S matrix of example:y-splitter-3d, with everything included, and the peak memory of the process,
// of which Node and the loaded sources hold a part before it starts. The argument "rate" leaves that out.
// Then, so that its grid does not count in that peak:
// Cell updates a second beside Meep, on one thread, by CPU time. Both step the same even grid over the geometry
// of fdtd-diamond.ts, with two mirrors, 12 absorbing cells on every open side, a mode source, two mode monitors
// and the Fourier transform of six components on a plane. Setting up is left out on both sides. Debian's Meep
// works in float64, and Etalon in float32.
import { readFileSync } from "node:fs";
import { createContext } from "../src/analyses/context.ts";
import { fdtd } from "../src/analyses/fdtd/fdtd.ts";
import type { FdtdResult } from "../src/analyses/fdtd/result.ts";
import { parseDesign } from "../src/analyses/run.ts";
import { Averaging } from "../src/device/fdtd/averaging.ts";
import { type Domain, chooseDomain } from "../src/device/fdtd/domain.ts";
import { cellsOf, withLayers } from "../src/device/fdtd/lines.ts";
import { buildModel } from "../src/device/fdtd/model.ts";
import { planRecording } from "../src/device/fdtd/monitors.ts";
import { solvePorts } from "../src/device/fdtd/port-modes.ts";
import { type History, runPulse } from "../src/device/fdtd/pulse.ts";
import { pulsesOf } from "../src/device/fdtd/superposition.ts";
import { YeeGrid } from "../src/device/fdtd/yee.ts";
import { finish } from "../src/device/steps.ts";
import { describeEstimate } from "../src/device/wave/estimate.ts";
import type { DeviceRequest } from "../src/device/wave/request.ts";
import { DIAMOND, diamondDesign, diamondSettings, runMeep } from "./fdtd-diamond.ts";
import { cpuMilliseconds, printTable } from "./measure.ts";

const MEEP_STEPS = 400;

function evenDomain(request: DeviceRequest): Domain {
  const domain = chooseDomain(request);
  const axes = domain.axes.map((axis, a) => {
    const [from, to] = [axis.mirror ?? domain.spans[a][0], domain.spans[a][1]];
    const cells = Math.round((to - from) * DIAMOND.resolution);
    const lines = Array.from({ length: cells + 1 }, (_, i) => from + ((to - from) * i) / cells);
    const layers = [axis.mirror === undefined ? DIAMOND.layers : 0, DIAMOND.layers] as const;
    return { ...axis, lines: withLayers(lines, layers), layers };
  });
  return { ...domain, axes };
}

if (process.argv[2] !== "rate") {
  const design = parseDesign(
    readFileSync(new URL("../examples/y-splitter-3d.etalon.json", import.meta.url), "utf8"),
  );
  const idle = process.memoryUsage().rss / 1e6;
  let result!: FdtdResult;
  const settings = fdtd.schema.parse(design.analyses.fields);
  const time = await cpuMilliseconds(
    async () => (result = await fdtd.run(design, settings, createContext("fields"))),
  );
  const { estimate, decays, s } = result;
  const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
  printTable(
    ["Y splitter", "Elements", "Pulses", "CPU, s", "Peak memory, MB", "Before it, MB", "Estimate", "Target"],
    [
      [
        estimate.cells.join(" × "),
        ...[Object.keys(s).length, decays.length, time / 1e3, megabytes, idle].map((figure) =>
          figure.toFixed(0),
        ),
        describeEstimate(estimate),
        "120 s and 500 MB",
      ],
    ],
  );
}

const model = buildModel(diamondDesign, diamondSettings, "diamond", evenDomain);
const averaging = new Averaging(model);
const modes = finish(solvePorts(model, averaging, []));
const [pulse] = pulsesOf(model, modes);
const grid = new YeeGrid(model, averaging);
finish(grid.reset(pulse.parity));
const { probes } = planRecording(model, 400);
const frequencies = DIAMOND.wavelengths.map((wavelength) => (2 * Math.PI) / wavelength);
const history: History = { time: [], energy: [] };
const own = await cpuMilliseconds(() =>
  finish(runPulse(grid, pulse, { modes, frequencies, probes }, history)),
);
const cells = model.domain.axes.map(cellsOf);
const rateOf = (steps: number, seconds: number): number =>
  (steps * cells.reduce((a, b) => a * b)) / seconds / 1e6;
const rate = rateOf(history.time.at(-1)! / model.timing.step, own / 1e3);
const peer = runMeep<{ seconds: number }>({ steps: MEEP_STEPS });
const meep = peer && rateOf(MEEP_STEPS, peer.seconds);
printTable(
  ["Grid", "Etalon, million cells/s", "Meep", "Ratio", "Target"],
  [[cells.join(" × "), rate.toFixed(0), meep?.toFixed(1) ?? "", meep ? (rate / meep).toFixed(1) : "", "2"]],
);
