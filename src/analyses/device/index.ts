import type { Analysis } from "../types.ts";

export const DEVICE_ANALYSES: readonly Analysis[] = [];
