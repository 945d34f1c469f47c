import type { Analysis } from "../types.ts";
import { modes } from "./modes.ts";

export const DEVICE_ANALYSES: readonly Analysis[] = [modes];
