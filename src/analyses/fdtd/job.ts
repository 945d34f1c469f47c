import type { Design } from "../../design/schema.ts";
import { Averaging } from "../../device/fdtd/averaging.ts";
import { buildModel } from "../../device/fdtd/model.ts";
import { Probe } from "../../device/fdtd/probe.ts";
import { type Experiment, type History, type PulseResult, runPulse } from "../../device/fdtd/pulse.ts";
import type { FdtdSettings } from "../../device/fdtd/settings.ts";
import type { Pulse } from "../../device/fdtd/superposition.ts";
import { YeeGrid } from "../../device/fdtd/yee.ts";
import type { Steps } from "../../device/steps.ts";
import { PartialPace } from "../context.ts";
import { runSteps } from "../device/modes-solve.ts";
import type { Job } from "../pool/job.ts";

interface PulseSetup {
  design: Design;
  settings: FdtdSettings;
  experiment: Experiment;
  /** Where the field is shown while it runs. */
  livePlaces: Float64Array[];
}

/** What a running pulse reports a few times a second. */
export interface PulseNews {
  pulse: string;
  history: History;
  /** The vertical component of the pulse's mode, as a share of its peak so far. */
  component: number;
  slice: Float32Array;
}

export const pulseJob: Job<PulseSetup, Pulse, PulseResult> = {
  name: "fdtd",
  prepare({ design, settings, experiment, livePlaces }, context, report) {
    const model = buildModel(design, settings, context.name);
    const grid = new YeeGrid(model, new Averaging(model));

    function* watch(pulse: Pulse): Steps<PulseResult> {
      yield* grid.reset(pulse.parity);
      const component = experiment.modes[pulse.mode].isTE ? 5 : 2;
      const live = new Probe(grid, { component, places: livePlaces, frequencies: [] });
      const history: History = { time: [], energy: [] };
      const [steps, pace] = [runPulse(grid, pulse, experiment, history), new PartialPace()];
      let peak = Number.MIN_VALUE;
      for (let next = steps.next(); ; next = steps.next()) {
        if (next.done) return next.value;
        if (history.time.length > 0 && pace.start()) {
          const now = live.read();
          peak = now.reduce((most, value) => Math.max(most, Math.abs(value)), peak);
          const news: PulseNews = {
            pulse: pulse.name,
            history,
            component,
            slice: now.map((value) => value / peak),
          };
          report?.(news);
          pace.finish();
        }
        yield;
      }
    }

    return (pulse) => runSteps(watch(pulse), context, () => ({ fraction: 0, message: pulse.name }));
  },
};
