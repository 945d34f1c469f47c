import { spectrum } from "./spectrum.ts";
import type { Analysis } from "./types.ts";

export const ANALYSES: readonly Analysis[] = [spectrum];
