import { z } from "zod";
import type { Problem } from "../../design/problem.ts";
import type { Outcome } from "../trials/trial.ts";
import { MONTE_CARLO_LIMITS } from "./schema.ts";
import type { Study } from "./study.ts";

/** Something that went wrong in some samples, with the words of the first of them. */
export const remarkSchema = z.object({
  kind: z.literal(["failed", "unmeasured", "warning"]),
  /** Remarks of one kind and topic are counted together. */
  topic: z.string(),
  count: z.int(),
  first: z.int(),
  message: z.string(),
});

export type Remark = z.infer<typeof remarkSchema>;

export const [PENDING, SOLVED, FAILED] = [0, 1, 2];

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const topicOf = ({ code, place }: Problem): string => `${code} ${place.setting ?? place.parameter ?? ""}`;

/** What the samples gave. Each has its own place, so the order in which they arrive leaves no trace. */
export class Tally {
  readonly state: Uint8Array;
  /** For each variable, its value in each sample. */
  readonly values: Float64Array[];
  /** For each metric, its value in each sample, or NaN. */
  readonly metrics: Float64Array[];
  /** By sample: the power of each element in turn, at each point. */
  readonly power = new Map<number, Float32Array>();
  readonly remarks = new Map<string, Remark>();
  /** The length of one sample's `power`. */
  readonly width: number;
  private readonly nominalTopics: Set<string>;

  constructor(readonly study: Study) {
    this.state = new Uint8Array(study.count);
    this.values = study.variables.map(() => new Float64Array(study.count));
    this.metrics = study.metrics.map(() => new Float64Array(study.count).fill(NaN));
    this.width = study.elements.length * study.frequency.length;
    this.nominalTopics = new Set(study.problems.map(topicOf));
  }

  /** The share of the samples whose spectra there is room for. */
  get bandShare(): number {
    return Math.min(1, MONTE_CARLO_LIMITS.bandValues / (this.width * this.study.count));
  }

  /** Steps of the golden ratio fall in with no pattern in the samples, as every n-th corner would. */
  keepsPower(index: number): boolean {
    return this.width > 0 && (index * GOLDEN_RATIO) % 1 < this.bandShare;
  }

  remark(added: Remark): void {
    const key = `${added.kind} ${added.topic}`;
    const known = this.remarks.get(key);
    const earlier = known && known.first < added.first ? known : added;
    this.remarks.set(key, { ...earlier, count: (known?.count ?? 0) + added.count });
  }

  record(index: number, values: number[], outcome: Outcome): void {
    const remark = (kind: Remark["kind"], topic: string, message: string): void =>
      this.remark({ kind, topic, count: 1, first: index, message });
    // Adding zero turns −0 into 0, as a shard's JSON would.
    values.forEach((value, k) => (this.values[k][index] = value + 0));
    this.state[index] = "failure" in outcome ? FAILED : SOLVED;
    if ("failure" in outcome) return remark("failed", topicOf(outcome.failure), outcome.failure.message);
    outcome.metrics.forEach((value, k) => (this.metrics[k][index] = (value ?? NaN) + 0));
    for (const [metric, reason] of Object.entries(outcome.reasons)) remark("unmeasured", metric, reason);
    const warnings = new Map(outcome.problems.map((problem) => [topicOf(problem), problem.message]));
    for (const [topic, message] of warnings)
      if (!this.nominalTopics.has(topic)) remark("warning", topic, message);
    if (outcome.power.length === 0) return;
    const power = new Float32Array(this.width);
    outcome.power.forEach((curve, k) => power.set(curve, k * curve.length));
    this.power.set(index, power);
  }
}
