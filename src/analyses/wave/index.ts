import type { Analysis } from "../types.ts";
import { inverseDesign } from "./inverse-design.ts";
import { wave2d } from "./wave-2d.ts";

export const WAVE_ANALYSES: readonly Analysis[] = [wave2d, inverseDesign];
