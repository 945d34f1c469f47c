import type { Analysis } from "../types.ts";
import { charge } from "./charge.ts";
import { electrodes } from "./electrodes.ts";
import { heat } from "./heat.ts";
import { solarCell } from "./solar-cell.ts";

export const PHYSICS_ANALYSES: readonly Analysis[] = [charge, heat, solarCell, electrodes];
