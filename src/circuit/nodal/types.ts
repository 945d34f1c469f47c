/** An input or an output of a network, under the name that its part's stamp gave it. */
export interface Signal {
  /** The index in the flat circuit's `parts`, or −1 for a watched terminal. */
  part: number;
  name: string;
}

/** Steps one linear network. Inputs run in straight lines from sample to sample. No step allocates. */
export interface NodalStepper {
  readonly inputs: readonly Signal[];
  readonly outputs: readonly Signal[];
  /** It has no states and no delays, so its DC gains say all. */
  readonly memoryless: boolean;
  /** The inputs at the coming sample, in V or A. Write them before `settle` or `step`. */
  readonly input: Float64Array;
  /** The outputs at the latest sample. */
  readonly output: Float64Array;
  /** Resets to the DC operating point of `input`. Throws a `DesignError` that names the source if there is none. */
  settle(): void;
  /** Advances one time step, to the sample in `input`. */
  step(): void;
  /** Takes `count` steps, with one array for each input and output, from index `offset` on. */
  run(
    inputs: readonly Float64Array[],
    outputs: readonly Float64Array[],
    count: number,
    offset?: number,
  ): void;
  /** A copy of the whole state, from which `restore` resumes. */
  save(): Float64Array;
  restore(state: Float64Array): void;
}

export interface StepperOptions {
  /** In s. */
  timeStep: number;
  /** Terminals whose voltage against ground is wanted. Each is an output of part −1. */
  watch?: readonly { name: string; terminal: number }[];
  /** The resistance to ground that loads each external electrical port. They are open without it. */
  portImpedance?: number;
}
