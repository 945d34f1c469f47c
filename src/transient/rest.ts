import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import { type Terms, addTerm, eliminate, substitute } from "./eliminate.ts";
import { type Memory, type Signal, type Tap, type Unit, isRow, tap, writesOf } from "./program.ts";
import { type Stage, signalsOf, stagesOf } from "./schedule.ts";

const levelOf = ({ re, im, base }: Memory, signal: Signal): Complex =>
  C.complex(re[base[signal]], im[base[signal]]);

function tapsAtRest(memory: Memory, unit: Unit): Tap[] {
  if (!isRow(unit)) return [tap(unit.reads[0].signal, unit.gain)];
  if (unit.factor === undefined) return unit.taps;
  const factor = levelOf(memory, unit.factor);
  return unit.taps.map(({ signal, weight }) => tap(signal, C.mul(weight, factor)));
}

const isLinear = (unit: Unit): boolean => isRow(unit) || unit.gain !== undefined;

function solveLinear(memory: Memory, units: Unit[], singular: (signals: Signal[]) => never): void {
  const signals = signalsOf(units);
  const unknownOf = new Map(signals.map((signal, k) => [signal, k]));
  const rows = units.map((): Terms => new Map());
  const known = units.map((unit, k) =>
    tapsAtRest(memory, unit).reduce((sum, { signal, weight }) => {
      if (!unknownOf.has(signal)) return C.add(sum, C.mul(weight, levelOf(memory, signal)));
      addTerm(rows[k], unknownOf.get(signal)!, weight);
      return sum;
    }, C.ZERO),
  );
  // A loop that nothing feeds is at rest, even if it would ring for ever.
  const isFed = known.some(({ re, im }) => re !== 0 || im !== 0);
  const levels =
    isFed && rows.some(({ size }) => size > 0)
      ? substitute(
          eliminate(rows, () => singular(signals)),
          known,
        )
      : known;
  levels.forEach(({ re, im }, k) => {
    memory.re[memory.base[signals[k]]] = re;
    memory.im[memory.base[signals[k]]] = im;
  });
}

const MOST_PASSES = 200;

/** Feedback through a photodiode or an amplifier is followed round until it stands still. */
function solveNonlinear(memory: Memory, units: Unit[], singular: (signals: Signal[]) => never): boolean {
  const signals = signalsOf(units);
  const order = stagesOf(units, 1).flatMap((stage) => stage.units);
  const linear = stagesOf(units.filter(isLinear), Infinity);
  const pass = (): void => {
    for (const unit of order) {
      if (!isRow(unit) && !isLinear(unit)) unit.start(memory);
      else if (isRow(unit) && unit.taps.every(({ lag }) => lag === 0)) solveLinear(memory, [unit], singular);
    }
    for (const stage of linear) solveLinear(memory, stage.units, singular);
  };
  for (let count = 0; count < MOST_PASSES; count++) {
    const before = signals.map((signal) => levelOf(memory, signal));
    pass();
    if (
      signals.every(
        (signal, k) => C.abs(C.sub(levelOf(memory, signal), before[k])) <= 1e-11 * C.abs(before[k]),
      )
    )
      return true;
  }
  for (const signal of signals) memory.re[memory.base[signal]] = memory.im[memory.base[signal]] = 0;
  pass();
  return false;
}

/**
 * Puts each signal's level at rest in the first sample of its block, and starts every op from there.
 * Returns the signals of loops that have no such level, as an oscillator has none.
 */
export function findRest(memory: Memory, stages: Stage[], singular: (signals: Signal[]) => never): Signal[] {
  const restless: Signal[] = [];
  for (const { units, looped } of stages) {
    if (units.every(isLinear)) solveLinear(memory, units, singular);
    else if (looped && !solveNonlinear(memory, units, singular)) restless.push(...units.flatMap(writesOf));
    for (const unit of units) if (!isRow(unit)) unit.start(memory);
  }
  return restless;
}
