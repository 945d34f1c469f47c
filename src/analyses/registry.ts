import { DEVICE_ANALYSES } from "./device/index.ts";
import { fdtd } from "./fdtd/fdtd.ts";
import { fit } from "./fit/fit.ts";
import { monteCarlo } from "./monte-carlo/monte-carlo.ts";
import { optimize } from "./optimize/optimize.ts";
import { PHYSICS_ANALYSES } from "./physics/index.ts";
import { RF_ANALYSES } from "./rf/index.ts";
import { spectrum } from "./spectrum.ts";
import { sweep } from "./sweep.ts";
import { TIME_ANALYSES } from "./time/index.ts";
import type { Analysis } from "./types.ts";
import { WAVE_ANALYSES } from "./wave/index.ts";

export const ANALYSES: readonly Analysis[] = [
  spectrum,
  sweep,
  monteCarlo,
  optimize,
  fit,
  ...TIME_ANALYSES,
  ...RF_ANALYSES,
  ...DEVICE_ANALYSES,
  ...PHYSICS_ANALYSES,
  ...WAVE_ANALYSES,
  fdtd,
];
