import type { Analysis } from "../types.ts";

export const RF_ANALYSES: readonly Analysis[] = [];
