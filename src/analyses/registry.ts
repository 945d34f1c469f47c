import { monteCarlo } from "./monte-carlo/monte-carlo.ts";
import { optimize } from "./optimize/optimize.ts";
import { spectrum } from "./spectrum.ts";
import { sweep } from "./sweep.ts";
import type { Analysis } from "./types.ts";

export const ANALYSES: readonly Analysis[] = [spectrum, sweep, monteCarlo, optimize];
