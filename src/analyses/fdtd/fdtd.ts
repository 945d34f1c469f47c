import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { type Problem, quote, warning } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Averaging } from "../../device/fdtd/averaging.ts";
import { estimateOf } from "../../device/fdtd/estimate.ts";
import { type Model, buildModel } from "../../device/fdtd/model.ts";
import { emptyMap, placesOn, planRecording, sheetsOf } from "../../device/fdtd/monitors.ts";
import { solvePorts } from "../../device/fdtd/port-modes.ts";
import type { PulseResult } from "../../device/fdtd/pulse.ts";
import { type FdtdSettings, fdtdSchema } from "../../device/fdtd/settings.ts";
import { type Pulse, pulsesOf } from "../../device/fdtd/superposition.ts";
import { BoundedMap } from "../../device/indices/solves.ts";
import {
  type Estimate,
  describeEstimate,
  refuseIfTooLarge,
  threadsThatFit,
} from "../../device/wave/estimate.ts";
import { keyOf } from "../../device/wave/key.ts";
import type { ComplexArray } from "../../numerics/complex.ts";
import { runSteps } from "../device/modes-solve.ts";
import { countThreads, runInPool } from "../pool/pool.ts";
import type { Analysis, Progress, RunContext, Table } from "../types.ts";
import { deviceJson, deviceResult, deviceSummary, frequenciesOf } from "../wave/device-result.ts";
import { Combination } from "./combine.ts";
import { type PulseNews, pulseJob } from "./job.ts";
import { fieldPointsOf } from "./preview.ts";
import type { Decay, FdtdResult } from "./result.ts";
import { blankResult, denseRequest, markCutShort, readStored } from "./stored.ts";
import { Watcher } from "./watcher.ts";

/** Samples along the longer side of the live slice. */
const LIVE_POINTS = 200;

/** Maps are large, so only the last few results are kept, and only in memory. */
const recent = new BoundedMap<FdtdResult>(3);

const perMicron = (hertz: number): number => (2 * Math.PI * hertz) / C0;

function decayWarnings(decays: Decay[], { request: { analysis }, timing }: Model): Problem[] {
  // With no threshold the user has chosen the time, and is told only of a field that is still strong.
  const isBright = ({ ended, energy }: Decay): boolean =>
    ended === "run_time" && energy.at(-1)! > (timing.threshold || 1e-5);
  return decays.filter(isBright).map(({ pulse, time, energy }) => {
    const message = `Analysis ${quote(analysis)}: after ${formatNumber(1e12 * time.at(-1)!, 3)} ps the field of ${quote(pulse)} still had ${formatNumber(energy.at(-1)!, 2)} of its peak energy, so S may have ripples. Raise run_time.`;
    return warning("not-decayed", message, { analysis, setting: "run_time" });
  });
}

async function solve(
  design: Design,
  settings: FdtdSettings,
  model: Model,
  estimate: Estimate,
  context: RunContext,
): Promise<FdtdResult> {
  const { request, timing } = model;
  const message = `${estimate.cells.join(" × ")} cells, ${describeEstimate(estimate)}; solving the ports' modes`;
  const starting = (): Progress => ({ fraction: 0, message });
  context.options.onProgress?.(starting());
  const problems = [...model.problems];
  const recording = planRecording(model, fieldPointsOf(settings));
  const modes = await runSteps(solvePorts(model, new Averaging(model), problems), context, starting);
  const dense = denseRequest(request);
  const frequencies = new Set([
    ...[request, dense].flatMap(frequenciesOf).map(perMicron),
    ...recording.probes.flatMap((probe) => probe.frequencies),
  ]);
  const experiment = { modes, frequencies: [...frequencies], probes: recording.probes };
  const pulses = pulsesOf(model, modes);
  const [main] = sheetsOf(model);
  const livePlaces = placesOn(main, LIVE_POINTS, model);
  const blank = blankResult(model, settings, estimate);
  const watcher = new Watcher(pulses, timing, blank, emptyMap(main, livePlaces, model));
  const finished = new Map<Pulse, PulseResult>();
  await runInPool(
    {
      job: pulseJob,
      setup: { design, settings, experiment, livePlaces },
      threads: countThreads(design, context, Math.min(pulses.length, threadsThatFit(estimate))),
      tasks: pulses,
      progress: () => watcher.progress(),
      onReport: (news) => watcher.hear(news as PulseNews),
      onResult(result, pulse) {
        finished.set(pulse, result);
        watcher.note(pulse.name, result.history);
      },
    },
    context,
  );
  // In their own order, so that the number of workers does not show in the last digits.
  const combination = new Combination(
    model,
    experiment,
    new Map(pulses.map((one) => [one, finished.get(one)!])),
  );
  const matrices = new Map<number, ComplexArray>();
  const matrixAt = (frequency: number): ComplexArray => {
    if (!matrices.has(frequency)) matrices.set(frequency, combination.matrixAt(perMicron(frequency)));
    return matrices.get(frequency)!;
  };
  const decays = watcher.decays();
  const doubts = decayWarnings(decays, model);
  const solution = {
    matrixAt,
    indices: combination.indices(),
    maps: combination.maps(recording),
    monitors: combination.fluxes(recording),
    estimate,
    problems: [...problems, ...doubts],
  };
  const data = deviceResult(dense, settings, { ...solution, key: keyOf(request, settings) }).data!;
  const result = { ...blank, ...deviceResult(request, settings, solution), decays };
  return { ...result, type: "fdtd", data: doubts.length > 0 ? markCutShort(data) : data };
}

async function run(design: Design, settings: FdtdSettings, context: RunContext): Promise<FdtdResult> {
  const model = buildModel(design, settings, context.name);
  const { request } = model;
  const estimate = estimateOf(model, fieldPointsOf(settings));
  const needsFields = settings.export_fields === true || request.monitors.length > 0;
  const stored = settings.rerun || needsFields ? undefined : readStored(design, model, settings, estimate);
  if (stored) return stored;
  refuseIfTooLarge(estimate, request.figures);
  const { analysis, layout, grid, metrics, monitors, fieldWavelength } = request;
  const shown = [analysis, layout.cell.name, grid.wavelength[0], grid.wavelength.length, fieldWavelength];
  const asked = [metrics, monitors, settings.field_points, settings.export_fields];
  const key = JSON.stringify([keyOf(request, settings), shown, asked]);
  const result =
    (!settings.rerun && recent.get(key)) || (await solve(design, settings, model, estimate, context));
  recent.set(key, result);
  return structuredClone(result);
}

function decayTable({ decays }: FdtdResult): Table[] {
  const rows = decays.map(({ pulse, time, energy }) => [
    pulse,
    formatNumber(1e15 * time.at(-1)!, 4),
    formatNumber(energy.at(-1)!, 2),
  ]);
  return rows.length > 0 ? [{ columns: ["pulse", "run time (fs)", "energy left"], rows }] : [];
}

export const fdtd: Analysis<FdtdSettings, FdtdResult> = {
  type: "fdtd",
  title: "3D fields",
  schema: fdtdSchema,
  run,
  toJson: (result) => ({
    ...deviceJson(result),
    cells: result.estimate.cells,
    time_step: result.timeStep,
    decays: result.decays,
    stored: result.stored ?? false,
  }),
  summary: (result) => [...deviceSummary(result), ...decayTable(result)],
};
