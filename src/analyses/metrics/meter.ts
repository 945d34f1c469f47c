import { type Band, describeBand } from "../../design/band.ts";
import { covers } from "../../design/grid.ts";
import { quote } from "../../design/problem.ts";
import { FOR_METRICS, budgetFor, overBudget, powerOf, refine, sample } from "../refine.ts";
import type { Response } from "../response.ts";
import type { RunContext } from "../types.ts";
import type { Trace } from "./bumps.ts";
import type { Signal } from "./polish.ts";

/** A metric that this design does not have, such as the Q of a flat line. Its message ends a sentence. */
export class Unmeasurable extends Error {}

/** Reads the power of some S elements of a circuit. Metrics on the same band share one refinement. */
export class Meter {
  /** Where every part has a model. */
  readonly limits: Band;
  private readonly elements: number[];
  private readonly traces = new Map<string, Map<string, Trace> | undefined>();

  constructor(
    readonly response: Response,
    /** The elements that may be traced. */
    private readonly names: readonly string[],
    private readonly context: RunContext,
  ) {
    this.elements = [...new Set(names)].map((name) => response.names.indexOf(name)).filter((k) => k >= 0);
    this.limits = response.network.limits.reduce(
      ({ low, high }, { band }) => ({ low: Math.max(low, band.low), high: Math.min(high, band.high) }),
      { low: 0, high: Infinity },
    );
  }

  get budget(): number {
    return budgetFor(this.elements.length);
  }

  /** Throws unless every part has a model at these frequencies. */
  requireModels(...frequencies: number[]): void {
    const short = this.response.network.limits.find(({ band }) => !frequencies.every((f) => covers(band, f)));
    if (!short) return;
    const { instance, source, band } = short;
    throw new Unmeasurable(
      `${quote(instance.join("/"))} has no model there: ${source} covers ${describeBand(band)}`,
    );
  }

  power(name: string): Signal {
    const element = this.response.names.indexOf(name);
    return async (frequency) =>
      element < 0
        ? new Float64Array(frequency.length)
        : powerOf((await sample(this.response, [element], frequency, this.context)).values[0]);
  }

  /** Gives nothing if the band holds more detail than the budget can resolve. */
  async tryTrace(name: string, band: Band): Promise<Trace | undefined> {
    if (band.low === band.high) throw new Unmeasurable("its band is a single wavelength");
    this.requireModels(band.low, band.high);
    const key = `${band.low} ${band.high}`;
    if (!this.traces.has(key)) this.traces.set(key, await this.traceAll(band));
    return this.traces.get(key)?.get(name);
  }

  private async traceAll(band: Band): Promise<Map<string, Trace> | undefined> {
    const { response, elements } = this;
    const refined = await refine(response, elements, band, FOR_METRICS, this.context);
    if (!refined?.complete) return undefined;
    const { frequency, values, logDeterminant } = refined;
    return new Map(
      this.names.map((name) => {
        const k = elements.indexOf(response.names.indexOf(name));
        const value = k < 0 ? new Float64Array(frequency.length) : powerOf(values[k]);
        return [name, { frequency, value, logDeterminant }];
      }),
    );
  }

  async trace(name: string, band: Band): Promise<Trace> {
    const trace = await this.tryTrace(name, band);
    if (!trace) throw new Unmeasurable(`${overBudget(band, this.budget)}. Give it a narrower band`);
    return trace;
  }
}
