import { type Problem, problemsOf } from "../../design/problem.ts";
import { type Steps, finish } from "../steps.ts";

/** What is kept of one solve. One that failed has only its errors. */
export interface Solved {
  figures?: number[];
  problems: Problem[];
}

export interface Solve {
  /** Every input of the solve, so that equal keys give equal results. */
  key: string;
  /** What is being solved, for a report of progress. */
  subject: string;
  run: () => Steps<Solved>;
}

/** Work that asks for solves one after another. Its result does not depend on where the answers come from. */
export type Lookup<Result> = Generator<Solve, Result, Solved>;

/** Keeps solves between sessions, and shares them between workers. It may lose any of them, but never throws. */
interface SolveStore {
  get(key: string): Promise<Solved | undefined>;
  set(key: string, solved: Solved): void;
}

/** Forgets its oldest entry when it is full. */
export class BoundedMap<Value> extends Map<string, Value> {
  constructor(private readonly most: number) {
    super();
  }

  override set(key: string, value: Value): this {
    if (this.size >= this.most && !this.has(key)) this.delete(this.keys().next().value!);
    return super.set(key, value);
  }
}

const remembered = new BoundedMap<Solved>(20_000);
let store: SolveStore | undefined;
let isDeferring = false;

export const provideSolveStore = (provided: SolveStore | undefined): void => void (store = provided);
export const forgetSolves = (): void => remembered.clear();

/** A solve that is in memory or in the store. */
export async function recall(key: string): Promise<Solved | undefined> {
  const known = remembered.get(key) ?? (await store?.get(key));
  if (known) remembered.set(key, known);
  return known;
}

export function remember(key: string, solved: Solved): void {
  remembered.set(key, solved);
  // A failure may be for want of memory, which need not happen again.
  if (solved.figures) store?.set(key, solved);
}

function* solveAndKeep({ key, run }: Solve): Steps<Solved> {
  let solved: Solved;
  try {
    solved = yield* run();
  } catch (caught) {
    solved = { problems: problemsOf(caught) };
  }
  remember(key, solved);
  return solved;
}

/** Leaves a build at its first solve, for `withSolves` to carry on with. */
class Deferred extends Error {
  constructor(
    readonly lookup: Lookup<unknown>,
    readonly solve: Solve,
  ) {
    super("A cross-section is still to be solved.");
  }
}

/** The result of a lookup. What is not in memory is solved on the spot, unless `withSolves` is waiting to. */
export function lookUp<Result>(lookup: Lookup<Result>): Result {
  let step = lookup.next();
  while (!step.done) {
    const known = remembered.get(step.value.key);
    if (!known && isDeferring) throw new Deferred(lookup, step.value);
    step = lookup.next(known ?? finish(solveAndKeep(step.value)));
  }
  return step.value;
}

/** Past this many fresh starts a build solves on the spot, as it may need more than the memory keeps. */
const MOST_STARTS = 200;

function attempt<Result>(build: () => Result): Result | Deferred {
  const before = isDeferring;
  isDeferring = true;
  try {
    return build();
  } catch (caught) {
    if (caught instanceof Deferred) return caught;
    throw caught;
  } finally {
    isDeferring = before;
  }
}

type Pause = (subject: string, done: number, pauses: number) => Promise<void> | undefined;

/**
 * Runs `build`, which must have no side effects. Where it needs solves, they are fetched from the store or
 * done in steps, with a `pause` after each, and it is started again.
 */
export async function buildWithSolves<Result>(build: () => Result, pause: Pause): Promise<Result> {
  let [done, pauses] = [0, 0];
  async function obtain(solve: Solve): Promise<Solved> {
    const known = await recall(solve.key);
    if (known) return known;
    const steps = solveAndKeep(solve);
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) {
        done++;
        return step.value;
      }
      await pause(solve.subject, done, ++pauses);
    }
  }
  for (let start = 0; start < MOST_STARTS; start++) {
    const outcome = attempt(build);
    if (!(outcome instanceof Deferred)) return outcome;
    try {
      let step = outcome.lookup.next(await obtain(outcome.solve));
      while (!step.done) step = outcome.lookup.next(await obtain(step.value));
    } catch (caught) {
      // The build meets a fault of the design again, and reports it with its place.
      problemsOf(caught);
    }
  }
  return build();
}
