import * as C from "../numerics/complex.ts";
import { type Terms, addTerm, eliminate } from "./eliminate.ts";
import { stronglyConnected } from "./loops.ts";
import {
  BLOCK,
  type Program,
  type Row,
  type Signal,
  type Unit,
  isRow,
  readsOf,
  tap,
  writesOf,
} from "./program.ts";

/** Units that need each other. Without `looped` it is one unit that does not need itself. */
export interface Stage {
  units: Unit[];
  looped: boolean;
}

/** What to do about loops. Each gets the signals in the loop. */
export interface LoopReports {
  singular(signals: Signal[]): never;
  lengthened(signals: Signal[]): void;
}

export const signalsOf = (units: readonly Unit[]): Signal[] => units.flatMap(writesOf);

/** The units in the order of work, counting only reads of less than `within` steps ago. */
export function stagesOf(units: readonly Unit[], within: number): Stage[] {
  const writer = new Map(units.flatMap((unit, k) => writesOf(unit).map((signal) => [signal, k] as const)));
  const needs = units.map((unit) =>
    readsOf(unit).flatMap(({ signal, lag }) => (lag < within ? (writer.get(signal) ?? []) : [])),
  );
  return stronglyConnected(needs).map((set) => ({
    units: set.map((k) => units[k]),
    looped: set.length > 1 || needs[set[0]].includes(set[0]),
  }));
}

function neededFor(units: readonly Unit[], watched: readonly Signal[]): Unit[] {
  const writer = new Map(units.flatMap((unit) => writesOf(unit).map((signal) => [signal, unit] as const)));
  const needed = new Set(watched.flatMap((signal) => writer.get(signal) ?? []));
  for (const unit of needed) {
    for (const { signal } of readsOf(unit)) if (writer.has(signal)) needed.add(writer.get(signal)!);
  }
  return units.filter((unit) => needed.has(unit));
}

/** Rows that need each other in the same step become two triangular sweeps, which solve them exactly. */
function untangle(program: Program, rows: Row[], reports: LoopReports): Row[] {
  const unknownOf = new Map(rows.map(({ out }, k) => [out, k]));
  const inner = rows.map((): Terms => new Map());
  const outer = rows.map(({ taps }, k) =>
    taps.filter(({ signal, lag, weight }) => {
      if (lag > 0 || !unknownOf.has(signal)) return true;
      addTerm(inner[k], unknownOf.get(signal)!, weight);
      return false;
    }),
  );
  const partial = rows.map(({ out }) => program.signal(program.owners[out]));
  return eliminate(inner, () => reports.singular(signalsOf(rows))).flatMap(
    ({ unknown, scale, lower, upper }) => {
      const known = [...outer[unknown], ...[...lower].map(([j, weight]) => tap(partial[j], weight))];
      return [
        { out: partial[unknown], taps: known.map((one) => ({ ...one, weight: C.mul(one.weight, scale) })) },
        {
          out: rows[unknown].out,
          taps: [tap(partial[unknown]), ...[...upper].map(([j, weight]) => tap(rows[j].out, weight))],
        },
      ];
    },
  );
}

const isPlain = (unit: Unit): unit is Row => isRow(unit) && unit.factor === undefined;

/** Up to this many rows with factors can be solved together at every step. */
const MOST_KNOTTED = 24;

/** Leaves only small knots of rows that need each other in the same step. Any other such loop is given a step of delay. */
function withoutInstantLoops(program: Program, units: Unit[], reports: LoopReports): Unit[] {
  return stagesOf(units, 1).flatMap(({ units: set, looped }) => {
    if (!looped) return set;
    if (set.every(isPlain)) return untangle(program, set, reports);
    if (set.every(isRow) && set.length <= MOST_KNOTTED) return set;
    const inside = new Set(signalsOf(set));
    reports.lengthened([...inside]);
    const cut = set.find((unit) => !isRow(unit)) ?? set.find((unit) => !isPlain(unit))!;
    for (const read of isRow(cut) ? cut.taps : cut.reads) if (inside.has(read.signal)) read.lag++;
    return withoutInstantLoops(program, set, reports);
  });
}

export interface Schedule {
  /** For finding the state at rest, in which every delay closes its loop. */
  resting: Stage[];
  /** For stepping. A looped stage goes a step at a time, and any other a block at a time. */
  running: Stage[];
}

/** Orders the work that the watched signals need, and leaves out the rest. */
export function schedule(program: Program, watched: readonly Signal[], reports: LoopReports): Schedule {
  const units = withoutInstantLoops(program, neededFor(program.units, watched), reports);
  return { resting: stagesOf(units, Infinity), running: stagesOf(units, BLOCK) };
}

/** About how many steps a change at a source takes to reach each signal by its longest way, loops taken once. */
export function latenciesOf(program: Program, { resting }: Schedule): Float64Array {
  const latency = new Float64Array(program.owners.length);
  for (const { units } of resting) {
    const inside = new Set(signalsOf(units));
    let [before, within] = [0, 0];
    for (const unit of units) {
      const reads = readsOf(unit);
      for (const { signal, lag } of reads)
        if (!inside.has(signal)) before = Math.max(before, latency[signal] + lag);
      within += reads.reduce((most, { signal, lag }) => (inside.has(signal) ? Math.max(most, lag) : most), 0);
      within += program.latencies[writesOf(unit)[0]];
    }
    for (const signal of inside) latency[signal] = before + within;
  }
  return latency;
}
