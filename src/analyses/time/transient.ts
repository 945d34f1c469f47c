import type { Activity } from "../../components/active/types.ts";
import { C0 } from "../../design/constants.ts";
import { formatMeasure } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import { freeName } from "../../design/names.ts";
import { type Problem, note } from "../../design/problem.ts";
import * as C from "../../numerics/complex.ts";
import type { Memory } from "../../transient/program.ts";
import type { Field } from "../../transient/receivers.ts";
import { type Output, type Simulation, UNITS } from "../../transient/simulation.ts";
import type { Analysis } from "../types.ts";
import {
  Fields,
  type SteppedResult,
  advance,
  mainField,
  stepped,
  steppedJson,
  steppedTables,
} from "./common.ts";
import { type TransientSettings, transientSchema } from "./schema.ts";

/** Light has a power in W, a phase in rad and a chirp in Hz. An electrical signal has a voltage or a current. */
export type Waveforms = Partial<Record<"power" | "phase" | "chirp" | "voltage" | "current", Float64Array>>;

export interface TransientResult extends SteppedResult {
  type: "transient";
  /** In s. While the run goes on, `time` has not yet reached `duration`. */
  duration: number;
  time: Float64Array;
  signals: Record<string, Waveforms>;
}

const DEFAULT_SIGNALS = 12;
const DEFAULT_POINTS = 100_001;
const MOST_VALUES = 3e7;
/** In W. */
const INPUT_POWER = 1e-3;

/** Keeps every `stride`-th sample of one output, and its extremes and mean over all. */
class Recorder {
  least = Infinity;
  most = -Infinity;
  sum = 0;
  last = 0;
  private readonly values: Float64Array;
  private readonly optical?: { phase: Float64Array; chirp: Float64Array };
  /** The last sample of the field that was not dark, and its unwrapped phase. */
  private before = { re: 1, im: 0, phase: 0, lit: false };

  constructor(
    readonly output: Output,
    private readonly field: Field | undefined,
    points: number,
    private readonly stride: number,
    private readonly timeStep: number,
  ) {
    this.values = new Float64Array(points);
    if (output.kind === "light")
      this.optical = { phase: new Float64Array(points), chirp: new Float64Array(points) };
  }

  take(memory: Memory, from: number, to: number): void {
    const { re, base, origin } = memory;
    for (let n = from; n < to; n++) {
      const value = (this.last = re[base[this.output.signal] + n]);
      this.least = Math.min(this.least, value);
      this.most = Math.max(this.most, value);
      this.sum += value;
      if ((origin + n) % this.stride === 0) this.values[(origin + n) / this.stride] = value;
    }
    if (this.field) this.takePhase(memory, from, to, this.field);
  }

  private takePhase(
    { re, im, base, origin }: Memory,
    from: number,
    to: number,
    { signal, detuning }: Field,
  ): void {
    const { before, stride, timeStep } = this;
    const { phase, chirp } = this.optical!;
    for (let n = from; n < to; n++) {
      const x = re[base[signal] + n];
      const y = im[base[signal] + n];
      const lit = x * x + y * y > 1e-100;
      const turn = lit ? Math.atan2(y * before.re - x * before.im, x * before.re + y * before.im) : 0;
      before.phase += turn;
      const step = origin + n;
      if (step % stride === 0) {
        // Waves go as exp(−iωt), so a higher frequency makes the phase fall.
        phase[step / stride] = before.phase - 2 * Math.PI * detuning * step * timeStep;
        chirp[step / stride] = detuning - (before.lit ? turn / (2 * Math.PI * timeStep) : 0);
      }
      before.lit = lit;
      before.re = lit ? x : before.re;
      before.im = lit ? y : before.im;
    }
  }

  waveforms(count: number): Waveforms {
    const { values, optical, output } = this;
    if (!optical) return { [output.kind]: values.slice(0, count) };
    return {
      power: values.slice(0, count),
      phase: optical.phase.slice(0, count),
      chirp: optical.chirp.slice(0, count),
    };
  }
}

/** How long a source takes to show what it does. */
function showingTime(activity: Activity): number {
  if (activity.kind === "light" && activity.pulse) {
    const { delay, width, period } = activity.pulse;
    return delay + Math.max(8 * width, 3.5 * period);
  }
  const waveform = activity.kind === "voltage" ? activity.waveform : undefined;
  if (waveform?.shape === "pattern") return 32 / waveform.symbolRate;
  if (waveform?.shape === "sine") return 5 / waveform.frequency;
  if (waveform?.shape === "step") return 2 * waveform.delay + 20 * waveform.riseTime;
  return waveform ? waveform.time[waveform.time.length - 1] * (waveform.repeat ? 3 : 1.1) : 0;
}

function naturalDuration({ active, machine, outputs, timeStep }: Simulation): number {
  const longest = [...active.values()].reduce(
    (most, { activity }) => Math.max(most, showingTime(activity)),
    0,
  );
  const latency = Math.max(...outputs.map(({ signal }) => machine.latencies[signal]));
  return Number(((longest || 500 * timeStep) + latency * timeStep).toPrecision(2));
}

function measure(recorders: Recorder[], steps: number): Pick<TransientResult, "metrics" | "units"> {
  const [metrics, units]: [Record<string, number>, Record<string, string>] = [{}, {}];
  const stems = new Set<string>();
  for (const { output, sum, least, most, last } of recorders) {
    const stem = freeName(output.name.replace(/[^\p{L}\p{Nd}]+/gu, "_"), (name) => stems.has(name));
    stems.add(stem);
    for (const [what, value] of Object.entries({ mean: sum / steps, min: least, max: most, final: last })) {
      metrics[`${stem}_${what}`] = value;
      units[`${stem}_${what}`] = UNITS[output.kind];
    }
  }
  return { metrics, units };
}

export const transient: Analysis<TransientSettings, TransientResult> = {
  type: "transient",
  title: "Waveforms",
  schema: transientSchema,
  async run(design, settings, context) {
    const fields = new Fields(design, settings, context.name);
    const { input, start } = settings;
    const wavelength = fields.positive("wavelength", "µm", 1000);
    if (wavelength && !input)
      fields.refuse("wavelength is that of the light at input, and there is no input.", "wavelength");
    const simulation = await fields.simulate(context, {
      signals: settings.signals ?? ((defaults) => defaults.slice(0, DEFAULT_SIGNALS)),
      dark: start === "dark",
      inputs: input ? [input] : [],
      frequency: wavelength && C0 / wavelength,
    });
    const { machine, timeStep, inlets, active } = simulation;
    const lit = simulation.outputs.filter(({ kind, fields: waves }) => kind !== "light" || waves.length > 0);
    const outputs = settings.signals || lit.length === 0 ? simulation.outputs : lit;
    const more: Problem[] = [];
    fields.output(simulation);
    if (
      !input &&
      ![...active.values()].some(({ activity }) => activity.kind === "light" || activity.kind === "voltage")
    ) {
      more.push(
        fields.warning("no-source", "the circuit has no source. Add a laser, or choose an input.", "input"),
      );
    }
    if (input && [...active.values()].some(({ name }) => name === input))
      fields.refuse("input must be an external optical port.", "input");
    const light = C.complex(Math.sqrt(INPUT_POWER));
    for (const inlet of inlets.values()) inlet.resting = start === "steady" ? light : C.ZERO;
    machine.reset();
    for (const inlet of inlets.values()) inlet.feed(light);

    const duration = fields.positive("duration", "s") ?? naturalDuration(simulation);
    const steps = Math.ceil(duration / timeStep - 1e-9) + 1;
    fields.checkSteps(steps, simulation, "duration");
    if (duration < timeStep) {
      const message = `the duration is less than one time step, ${formatMeasure(timeStep, "s", 3)}, so the run goes past it. Set a shorter time_step.`;
      more.push(fields.warning("time-step", message, "duration"));
    }
    const stride = Math.ceil(steps / (fields.whole("points", 2, MOST_VALUES) ?? DEFAULT_POINTS));
    const points = Math.ceil(steps / stride);
    if (3 * points * outputs.length > MOST_VALUES) {
      fields.refuse(
        `${formatCount(points)} points of ${outputs.length} signals pass the limit of ${formatCount(MOST_VALUES / 3)} between them.`,
        "points",
      );
    }
    if (stride > 1)
      more.push(
        note("points", `One sample in ${formatCount(stride)} is kept. Raise points to keep more.`, {
          ...fields.place,
          setting: "points",
        }),
      );

    const recorders = outputs.map(
      (output) => new Recorder(output, mainField(simulation, output), points, stride, timeStep),
    );
    function result(): TransientResult {
      const count = Math.ceil(machine.steps / stride);
      return {
        type: "transient",
        duration,
        time: Float64Array.from({ length: count }, (_, k) => k * stride * timeStep),
        signals: Object.fromEntries(
          recorders.map((recorder) => [recorder.output.name, recorder.waveforms(count)]),
        ),
        ...measure(recorders, machine.steps),
        ...stepped(simulation, more),
      };
    }
    await advance(
      simulation,
      steps,
      (from, to) => recorders.forEach((one) => one.take(machine.memory, from, to)),
      context,
      result,
    );
    return result();
  },
  toJson: (result) => ({ ...steppedJson(result), time: result.time, signals: result.signals }),
  summary: (result) => steppedTables(result),
};
