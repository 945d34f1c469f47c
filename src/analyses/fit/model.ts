import { type Network, buildNetwork } from "../../circuit/network.ts";
import { createSolver } from "../../circuit/solver.ts";
import { withValues } from "../../components/target.ts";
import type { Band } from "../../design/band.ts";
import { problemsOf } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { withSolves } from "../device/with-solves.ts";
import { type Unknown, settingsOf, valuesAt } from "./unknowns.ts";

/** An S element, by the names of its waves. */
export interface Path {
  from: string;
  to: string;
}

/** Keeps a perfect null finite in dB. */
const DARKNESS = 1e-15;
/** Complex multiply-adds between two chances to cancel. */
const BATCH_COST = 2e7;

/** The design's transmissions, as a function of the unknowns' positions between their bounds. */
export class Model {
  constructor(
    private readonly design: Design,
    readonly unknowns: readonly Unknown[],
    readonly paths: readonly Path[],
    readonly band: Band,
    private readonly centre: number,
    private readonly checkpoint: () => Promise<void> | undefined,
  ) {}

  designAt(position: Float64Array): Design {
    const values = valuesAt(this.unknowns, position);
    return withValues(
      this.design,
      this.unknowns.flatMap((unknown, k) => settingsOf(unknown, values[k])),
    );
  }

  /** Undefined where the design refuses the values. */
  network(position: Float64Array): Network | undefined {
    const inputs = this.paths.map(({ from }) => from);
    return buildNetwork(this.designAt(position), this.band, { inputs, centre: this.centre }).network;
  }

  /** The power along each path, in dB. Undefined where the design refuses the values or has no solution. */
  async levels(position: Float64Array, frequency: Float64Array): Promise<Float64Array[] | undefined> {
    const network = await withSolves({ checkpoint: this.checkpoint }, () => this.network(position));
    if (!network) return undefined;
    const solver = createSolver(network);
    const elements = this.paths.map(({ from, to }) =>
      solver.elements.findIndex(
        ({ input, output }) => network.inputs[input].name === from && network.outputs[output].name === to,
      ),
    );
    const levels = elements.map(() => new Float64Array(frequency.length).fill(10 * Math.log10(DARKNESS)));
    const batch = Math.max(16, Math.floor(BATCH_COST / (solver.cost + 500)));
    try {
      for (let start = 0; start < frequency.length; start += batch) {
        await this.checkpoint();
        const { values } = solver.solve(frequency.subarray(start, start + batch));
        elements.forEach((element, k) => {
          if (element < 0) return;
          const { re, im } = values[element];
          for (let i = 0; i < re.length; i++)
            levels[k][start + i] = 10 * Math.log10(re[i] * re[i] + im[i] * im[i] + DARKNESS);
        });
      }
    } catch (caught) {
      problemsOf(caught);
      return undefined;
    }
    return levels;
  }
}
