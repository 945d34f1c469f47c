import type { Analysis } from "../types.ts";
import { rf } from "./rf.ts";
import { vectorFitAnalysis } from "./vector-fit.ts";

export const RF_ANALYSES: readonly Analysis[] = [rf, vectorFitAnalysis];
