import { C0 } from "../../design/constants.ts";
import type { Solved } from "../../device/indices/solves.ts";
import { sampleOf } from "../../device/wave/plane/band.ts";
import { mapsOf } from "../../device/wave/plane/fields.ts";
import { readFrame } from "../../device/wave/plane/frame.ts";
import { type Model, buildModel } from "../../device/wave/plane/model.ts";
import { matrixOf, solveWaves } from "../../device/wave/plane/solve.ts";
import { System } from "../../device/wave/plane/system.ts";
import type { DeviceDesign } from "../../device/wave/request.ts";
import { WAVE_DEFAULTS, type Wave2dSettings } from "../../device/wave/settings.ts";
import { completeMatrix } from "../../device/wave/symmetry.ts";
import type { Job } from "../pool/job.ts";
import type { DeviceResult } from "./result.ts";

interface WaveSetup {
  design: DeviceDesign;
  settings: Wave2dSettings;
}

export interface WaveTask {
  frequency: number;
  keepsField: boolean;
}

export type KeptField = Pick<DeviceResult, "maps" | "indices" | "spot">;

/** The calling thread has built its model already, and need not do so again. */
export const builtModels = new WeakMap<WaveSetup, Model>();

export const waveJob: Job<WaveSetup, WaveTask, { sample: Solved; field?: KeptField }> = {
  name: "wave",
  prepare(setup, { name }) {
    const model = builtModels.get(setup) ?? buildModel(readFrame(setup.design, setup.settings, name));
    const { plan, waves } = model.frame.request;
    const system = new System();
    return ({ frequency, keepsField }) => {
      const solution = solveWaves(system, model, C0 / frequency, plan.inputs);
      if (!keepsField) return { sample: sampleOf(solution) };
      const maps = mapsOf(
        model,
        solution.equation,
        setup.settings.field_points ?? WAVE_DEFAULTS.fieldPoints,
        solution,
      );
      const indices = solution.terminals.flatMap(({ index }, wave) =>
        index ? [[waves.names[wave], index.re] as const] : [],
      );
      const { re, im } = completeMatrix(plan, matrixOf(solution));
      const powers = plan.known.map((at) => [waves.nameOf(at), re[at] ** 2 + im[at] ** 2] as const);
      const spot = { wavelength: C0 / frequency, powers: Object.fromEntries(powers) };
      return { sample: sampleOf(solution), field: { maps, indices: Object.fromEntries(indices), spot } };
    };
  },
};
