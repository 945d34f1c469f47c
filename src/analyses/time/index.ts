import type { Analysis } from "../types.ts";

export const TIME_ANALYSES: readonly Analysis[] = [];
