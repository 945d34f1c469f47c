export interface StepperOptions {
  /** In s. It is chosen from the circuit when absent. */
  timeStep?: number;
  /** External optical ports, such as "in" or "in@1", and voltage sources, that `step` will feed. */
  inputs?: string[];
  /** Probes, external ports, photodiodes or "part,port". Absent, they are the design's own. */
  outputs?: string[];
  /** Of the light at the inputs, in µm. Absent, it is the centre of the design's spectrum. */
  wavelength?: number;
  /** Whether the lasers have always been on, which is the default, or are switched on at time 0. */
  start?: "steady" | "dark";
  noise?: boolean;
  seed?: number;
}

/** A field in √W, or volts that are added to a source's own. */
export type StepperLevel = number | { re: number; im: number };

/** A level, or one sample for each step. */
export type StepperInput =
  | StepperLevel
  | ArrayLike<number>
  | { re: ArrayLike<number>; im?: ArrayLike<number> };

export interface StepperOutput {
  /** At each step: power in W, voltage in V, or a photodiode's current in A. */
  values: Float64Array;
  /** For light, the envelope in √W of each mode around each carrier, whose frequency is in Hz. */
  waves: { mode: number; frequency: number; re: Float64Array; im: Float64Array }[];
}

/** A circuit in time. The samples do not depend on how a run is cut into calls. */
export interface Stepper {
  /** In s. */
  readonly timeStep: number;
  /** Of the next sample, in s. */
  readonly time: number;
  readonly warnings: string[];
  /** Goes on from where the last call stopped. An input that is left out holds its last value. */
  step(count?: number, inputs?: Record<string, StepperInput>): Record<string, StepperOutput>;
  /** Goes back to time 0, with the same noise to come, at rest with these inputs and all others at zero. */
  reset(inputs?: Record<string, StepperLevel>): void;
}
