import { C0 } from "../../design/constants.ts";
import type { Design } from "../../design/schema.ts";
import { BoundedMap, type Solved, recall, remember } from "../../device/indices/solves.ts";
import { describeEstimate, describeTime, threadsThatFit } from "../../device/wave/estimate.ts";
import { keyOf } from "../../device/wave/key.ts";
import { type BandSolution, labelOf, sampleKey, solveBand } from "../../device/wave/plane/band.ts";
import { placeMonitor } from "../../device/wave/plane/fields.ts";
import { readFrame } from "../../device/wave/plane/frame.ts";
import { buildModel, checkModel } from "../../device/wave/plane/model.ts";
import { type Wave2dSettings, wave2dSchema } from "../../device/wave/settings.ts";
import { complexArray } from "../../numerics/complex.ts";
import { countThreads, withPool } from "../pool/pool.ts";
import type { Analysis, Progress, RunContext } from "../types.ts";
import { deviceJson, deviceResult, deviceSummary, frequenciesOf } from "./device-result.ts";
import { draftOf } from "./estimate.ts";
import type { Wave2dResult } from "./result.ts";
import { type KeptField, type WaveTask, builtModels, waveJob } from "./wave-job.ts";

/** A sparser grid is not fit to stand for the device in a circuit. */
const DENSE_POINTS = 51;
/** In seconds: the least work that is worth starting a thread for. */
const THREAD_WORK = 0.5;

/** Maps are large, so only the last few are kept, and only in memory. */
const keptFields = new BoundedMap<KeptField>(2);
export const forgetFields = (): void => keptFields.clear();

export async function solveWave2d(
  design: Design,
  settings: Wave2dSettings,
  context: RunContext,
): Promise<Wave2dResult> {
  const frame = readFrame(design, settings, context.name);
  const { request } = frame;
  const { grid, plan, waves } = request;
  for (const monitor of request.monitors) placeMonitor(frame, monitor);
  const draft = draftOf(frame);
  const { estimate } = draft;
  const model = buildModel(frame, draft);
  const doubts = checkModel(model);
  const key = keyOf(request, settings);
  const fieldFrequency = C0 / request.fieldWavelength;
  const fieldKey = `${sampleKey(frame, key, fieldFrequency)} ${settings.field_points}`;
  let field = keptFields.get(fieldKey);

  function resultOf(band?: BandSolution): Wave2dResult {
    const monitors = (band ? request.monitors : []).map(({ name }, monitor) => ({
      name,
      power: Object.fromEntries(
        plan.inputs.map((wave, input) => [
          waves.names[wave],
          grid.frequency.map((at) => band!.powerAt(at, monitor, input)),
        ]),
      ),
    }));
    const result = deviceResult(request, settings, {
      ...structuredClone(field!),
      matrixAt: band?.matrixAt ?? (() => complexArray(waves.count ** 2)),
      monitors,
      estimate,
      problems: [...doubts, ...(band?.problems ?? [])],
      key: band && grid.frequency.length >= DENSE_POINTS ? key : undefined,
    });
    const own = {
      view: settings.view ?? "top",
      polarization: frame.polarization,
      solved: band?.solved ?? [],
    };
    return { ...result, ...(!band && { s: {}, metrics: {} }), ...own, type: "wave_2d" };
  }

  let [done, isShown] = [0, false];
  const started = performance.now();
  const progress = (): Progress => {
    const partial = field && !isShown ? resultOf() : undefined;
    isShown ||= partial !== undefined;
    const expected = Math.max(estimate.solves, done + 1);
    const seconds = ((performance.now() - started) / 1e3 / done) * (expected - done);
    // The first solves bear the cost of starting, so the pace is only trusted after a few.
    const left =
      done < 3
        ? `The whole takes ${describeEstimate(estimate)}`
        : `That leaves ${describeTime(Math.max(1, seconds))}`;
    return { fraction: done / expected, message: `Wavelengths solved: ${done}. ${left}`, partial };
  };
  context.options.onProgress?.(progress());

  const steps = solveBand(frame, frequenciesOf(request));
  let step = steps.next();
  const samples = new Map<string, Solved>();
  /** Goes on while the cache has what is asked for, and gives the tasks that it lacks. */
  async function advance(): Promise<WaveTask[]> {
    const isField = (frequency: number): boolean => !field && labelOf(frequency) === labelOf(fieldFrequency);
    const first = field ? [] : [{ frequency: fieldFrequency, keepsField: true }];
    while (!step.done) {
      for (const frequency of step.value) {
        const kept = samples.get(labelOf(frequency)) ?? (await recall(sampleKey(frame, key, frequency)));
        if (kept?.figures) samples.set(labelOf(frequency), kept);
      }
      const missing = step.value.filter((frequency) => !samples.has(labelOf(frequency)));
      if (missing.length > 0) {
        return [
          ...first,
          ...missing.filter((at) => !isField(at)).map((frequency) => ({ frequency, keepsField: false })),
        ];
      }
      step = steps.next(step.value.map((frequency) => samples.get(labelOf(frequency))!));
    }
    return first;
  }

  let tasks = await advance();
  const { parameters, technology, layout_cells, layout_files, materials } = design;
  const setup = { design: { parameters, technology, layout_cells, layout_files, materials }, settings };
  builtModels.set(setup, model);
  const worthwhile = Math.min(
    tasks.length,
    threadsThatFit(estimate),
    Math.floor(estimate.seconds / THREAD_WORK),
  );
  await withPool(
    { job: waveJob, setup, threads: countThreads(design, context, worthwhile), progress },
    context,
    async (runTasks) => {
      for (; tasks.length > 0; tasks = await advance()) {
        await runTasks(tasks, (answer, { frequency }) => {
          samples.set(labelOf(frequency), answer.sample);
          remember(sampleKey(frame, key, frequency), answer.sample);
          if (answer.field) keptFields.set(fieldKey, (field = answer.field));
          done++;
        });
      }
    },
  );
  return resultOf(step.value as BandSolution);
}

export const wave2d: Analysis<Wave2dSettings, Wave2dResult> = {
  type: "wave_2d",
  title: "2D fields",
  schema: wave2dSchema,
  run: solveWave2d,
  toJson: (result) => ({ ...deviceJson(result), solved_wavelength: result.solved }),
  summary: deviceSummary,
};
