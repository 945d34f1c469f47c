import { expose } from "comlink";
import { createContext } from "../src/analyses/context.ts";
import { withSolves } from "../src/analyses/device/with-solves.ts";
import { findSpectrum } from "../src/analyses/metrics/measure.ts";
import { sampleDesign } from "../src/analyses/monte-carlo/sample.ts";
import type { MonteCarloSettings } from "../src/analyses/monte-carlo/schema.ts";
import { answer } from "../src/analyses/trials/trial.ts";
import type { Design } from "../src/design/schema.ts";
import "../src/editor/engine/transfer-errors.ts";
import "./solve-store.ts";

const api = {
  /** The Monte Carlo analysis goes last, so that the sample opens on a result of its own. */
  async design(design: Design, analysis: string, number: number): Promise<Design> {
    const { [analysis]: study, ...others } = design.analyses;
    const sample = await withSolves(createContext(analysis), () => sampleDesign(design, number, analysis));
    return { ...sample, analyses: { ...others, [analysis]: study } };
  },
  /** A sample's power in each of these elements. */
  async power(
    sample: Design,
    analysis: string,
    elements: string[],
    frequency: Float64Array,
  ): Promise<Float64Array[]> {
    const spectrum = findSpectrum(
      sample,
      (sample.analyses[analysis] as MonteCarloSettings).spectrum,
      analysis,
    );
    return (await answer(sample, { spectrum, metrics: [], elements, frequency }, createContext(analysis)))
      .power;
  },
};

export type SampleApi = typeof api;
expose(api);
