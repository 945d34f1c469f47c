import { ofKind } from "../../circuit/active-parts.ts";
import { formatMeasure } from "../../design/format-number.ts";
import { type Problem, note, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import { type Candidate, alignBlind, alignToPattern, isMoving } from "../../transient/eye-alignment.ts";
import { type EyeMeasures, measureEye } from "../../transient/eye-measures.ts";
import { Eye, PHASES, ROWS, Resampler } from "../../transient/eye.ts";
import { symbolsOf } from "../../transient/prbs.ts";
import { type Output, UNITS, readCircuit } from "../../transient/simulation.ts";
import { withSolves } from "../device/with-solves.ts";
import type { Analysis } from "../types.ts";
import { Fields, type SteppedResult, advance, stepped, steppedJson, steppedTables } from "./common.ts";
import { type EyeSettings, eyeSchema } from "./schema.ts";

export interface EyeResult extends SteppedResult {
  type: "eye";
  signal: string;
  /** Of the signal: "W", "A" or "V". */
  unit: string;
  /** The PRBS source that the signal was aligned to, if any. */
  source?: string;
  symbolRate: number;
  /** How many have been folded. */
  symbols: number;
  /** The picture's columns, in s from the start of a symbol, and its rows. */
  time: Float64Array;
  level: Float64Array;
  /** For each row, the share of the traces that pass each column there. */
  density: Float64Array[];
}

type Reader = Fields<EyeSettings>;

const DEFAULT_SYMBOLS = 2000;
const TRAINING = 400;
/** Symbols that are left out after the signal's arrival, while the circuit gets going. */
const SETTLING = 16;
/** A signal that is less like its pattern than this does not follow it. */
const UNRELATED = 0.3;
/** Over N symbols, noise alone seldom reaches a correlation of this over √N at any delay. */
const BY_CHANCE = 4.5;

/** The symbol rate, and the patterns that the signal may follow. With none it is decided blind. */
function findPatterns(
  design: Design,
  settings: EyeSettings,
  fields: Reader,
): { symbolRate: number; candidates: Candidate[] } {
  const rate = fields.positive("symbol_rate", "Hz", 1e14);
  if (rate && settings.source)
    fields.refuse("give either source or symbol_rate, as a source has its own rate.", "symbol_rate");
  if (rate) return { symbolRate: rate, candidates: [] };
  if (settings.levels) fields.refuse("levels goes with symbol_rate. A PRBS source has its own.", "levels");
  const all = ofKind(readCircuit(design).active, "voltage").flatMap(({ name, activity: { waveform } }) =>
    waveform?.shape === "pattern" ? { name, ...waveform } : [],
  );
  const patterns = all.filter(({ name }) => name === (settings.source ?? name));
  if (settings.source && patterns.length === 0) {
    fields.refuse(
      `there is no PRBS source ${quote(settings.source)}.${suggest(
        settings.source,
        all.map(({ name }) => name),
      )}`,
      "source",
    );
  }
  if (patterns.length === 0)
    fields.refuse("the circuit has no PRBS source. Add one, or give a symbol_rate.", "source");
  const [{ symbolRate }] = patterns;
  if (patterns.some((one) => one.symbolRate !== symbolRate))
    fields.refuse("the PRBS sources differ in rate. Choose one as the source.", "source");
  return {
    symbolRate,
    candidates: patterns.map((one) => ({
      name: one.name,
      levels: one.levels,
      fresh: () => symbolsOf(one, one.name),
    })),
  };
}

function report(
  measures: EyeMeasures | undefined,
  { name, kind }: Output,
  symbolRate: number,
  fields: Reader,
): Pick<EyeResult, "metrics" | "units"> & { problems: Problem[] } {
  const { levels = [], width, jitter } = measures ?? {};
  const [low, high] = [levels[0], levels[levels.length - 1]];
  const gaps = levels.slice(1).map((level, k) => level - levels[k]);
  const metrics = {
    extinction_ratio_db: low > 0 ? 10 * Math.log10(high / low) : null,
    oma: measures ? high - low : null,
    q_factor: measures?.q ?? null,
    ber: measures?.ber ?? null,
    eye_height: measures?.height ?? null,
    eye_width_s: width === undefined ? null : width / symbolRate,
    jitter_rms_s: jitter ? jitter.rms / symbolRate : null,
    jitter_pp_s: jitter ? jitter.peakToPeak / symbolRate : null,
    ...(levels.length > 2 && { level_mismatch: (gaps.length * Math.min(...gaps)) / (high - low) }),
    levels: measures ? levels : null,
  };
  const problems: Problem[] = [];
  if (!measures)
    problems.push(
      fields.warning(
        "no-eye",
        `the signal ${quote(name)} does not take all of its levels, so its eye is not measured.`,
        "signal",
      ),
    );
  else if (!jitter)
    problems.push(
      fields.warning(
        "no-eye",
        `the signal ${quote(name)} does not cross its threshold, so jitter is not measured.`,
        "signal",
      ),
    );
  if (measures && !(low > 0)) {
    const message = `the lowest level of ${quote(name)} is not above zero, so it has no extinction ratio.`;
    // For a voltage about zero that is as it should be.
    problems.push({
      ...fields.warning("no-extinction", message, "signal"),
      severity: kind === "voltage" ? "note" : "warning",
    });
  }
  const unit = UNITS[kind];
  const units = {
    extinction_ratio_db: "dB",
    oma: unit,
    eye_height: unit,
    eye_width_s: "s",
    jitter_rms_s: "s",
    jitter_pp_s: "s",
    levels: unit,
  };
  return { metrics, units, problems };
}

function picture(
  { alignment: { low, high }, density, symbols }: Eye,
  symbolRate: number,
): Pick<EyeResult, "time" | "level" | "density"> {
  return {
    time: Float64Array.from({ length: PHASES }, (_, k) => k / PHASES / symbolRate),
    level: Float64Array.from({ length: ROWS }, (_, r) => low + ((r + 0.5) * (high - low)) / ROWS),
    density: Array.from({ length: ROWS }, (_, r) =>
      density.slice(r * PHASES, (r + 1) * PHASES).map((count) => count / (symbols - 1)),
    ),
  };
}

export const eye: Analysis<EyeSettings, EyeResult> = {
  type: "eye",
  title: "Eye diagram",
  schema: eyeSchema,
  async run(design, settings, context) {
    const fields = new Fields(design, settings, context.name);
    const { symbolRate, candidates } = await withSolves(context, () =>
      findPatterns(design, settings, fields),
    );
    const signals = settings.signal ? [settings.signal] : (all: string[]) => all.slice(0, 1);
    const simulation = await fields.simulate(context, { signals, resolve: symbolRate });
    const { machine, timeStep } = simulation;
    const output = fields.output(simulation);
    const period = 1 / (symbolRate * timeStep);
    if (period < 2) fields.refuse("the time step must be at most half a symbol.", "time_step");
    const symbols = fields.whole("symbols", 64, 1e9) ?? DEFAULT_SYMBOLS;
    const lags = Math.ceil(machine.latencies[output.signal] / period) + SETTLING;
    const firstSymbol = lags + (fields.whole("skip", 0, 1e9) ?? 0);
    const steps = Math.ceil((firstSymbol + symbols + 1) * period) + 1;
    fields.checkSteps(steps, simulation, "symbols");

    const training = { samples: new Float64Array(Math.min(symbols, TRAINING) * PHASES), firstSymbol, lags };
    const found: Problem[] = [];
    let [filled, moving] = [0, false];
    let folded: Eye | undefined;
    let source: string | undefined;
    function align(): Eye {
      moving = isMoving(training);
      if (!moving || candidates.length === 0) {
        if (moving)
          found.push(
            note(
              "blind",
              "With no pattern to compare, symbols are decided by level, which flatters a closed eye.",
              fields.place,
            ),
          );
        return new Eye(alignBlind(training, settings.levels ?? candidates.at(0)?.levels ?? 2));
      }
      const aligned = alignToPattern(training, candidates);
      source = aligned.source;
      if (aligned.correlation < Math.max(UNRELATED, BY_CHANCE / Math.sqrt(filled / PHASES))) {
        found.push(
          fields.warning(
            "closed-eye",
            `the signal ${quote(output.name)} hardly follows ${quote(source)}, so the eye is closed and its metrics mean little.`,
            "signal",
          ),
        );
      }
      return new Eye(aligned.alignment);
    }
    const resampler = new Resampler(period / PHASES, firstSymbol, (symbol) => {
      if (folded) return folded.take(symbol);
      training.samples.set(symbol, filled);
      if ((filled += PHASES) < training.samples.length) return;
      folded = align();
      for (let at = 0; at < filled; at += PHASES) folded.take(training.samples.subarray(at, at + PHASES));
    });

    function result(done: Eye): EyeResult {
      const { problems, ...measured } = report(
        moving ? measureEye(done) : undefined,
        output,
        symbolRate,
        fields,
      );
      const about = {
        signal: output.name,
        unit: UNITS[output.kind],
        source,
        symbolRate,
        symbols: done.symbols,
      };
      return {
        type: "eye",
        ...about,
        ...picture(done, symbolRate),
        ...measured,
        ...stepped(simulation, [...found, ...problems]),
      };
    }
    machine.reset();
    const { memory } = machine;
    const at = memory.base[output.signal];
    await advance(
      simulation,
      steps,
      (from, to) => resampler.take(memory.re, at + from, at + to, memory.origin + from),
      context,
      () => folded && result(folded),
    );
    return result(folded!);
  },
  toJson(result) {
    const { signal, unit, source, symbolRate, symbols, time, level, density } = result;
    return {
      ...steppedJson(result),
      signal,
      unit,
      source,
      symbol_rate: symbolRate,
      symbols,
      time,
      level,
      density,
    };
  },
  summary: (result) =>
    steppedTables(result, {
      signal: `${result.signal} (${result.unit})`,
      "symbol rate": formatMeasure(result.symbolRate, "Hz"),
    }),
};
