import { pulseJob } from "../fdtd/job.ts";
import { sweepJob } from "../sweep-point.ts";
import { trialJob } from "../trials/trial.ts";
import { objectiveJob } from "../wave/objective.ts";
import { waveJob } from "../wave/wave-job.ts";
import type { AnyJob } from "./job.ts";

/** Every job that a pool's worker can be asked for. */
export const JOBS: readonly AnyJob[] = [trialJob, sweepJob, waveJob, objectiveJob, pulseJob];
