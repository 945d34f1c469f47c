import type { Analysis } from "../types.ts";

export const PHYSICS_ANALYSES: readonly Analysis[] = [];
