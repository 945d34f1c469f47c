import { z } from "zod";
import { readJson } from "../../design/json.ts";
import { formatCount } from "../../design/limits.ts";
import { own } from "../../design/names.ts";
import { fail, quote } from "../../design/problem.ts";
import { formatPath, validate, valueAt } from "../../design/validate.ts";
import type { MonteCarloResult } from "./result.ts";
import { MONTE_CARLO_LIMITS } from "./schema.ts";
import { SHARD_VERSION, samplesOf, unpackPower } from "./shard.ts";
import { type Study, studySchema } from "./study.ts";
import { conclude } from "./summarise.ts";
import { FAILED, SOLVED, Tally, remarkSchema } from "./tally.ts";

function isSound({ count, variables, metrics, specs, elements, frequency, wavelength }: Study): boolean {
  return (
    count * (variables.length + metrics.length) <= MONTE_CARLO_LIMITS.tableValues &&
    specs.every((spec) => metrics.some(({ name }) => name === spec.metric)) &&
    [wavelength, ...elements.map(({ nominal }) => nominal)].every(({ length }) => length === frequency.length)
  );
}

const shardFileSchema = z.object({
  shard: z
    .object({
      index: z.int().min(1),
      count: z.int().min(1),
      fingerprint: z.string(),
      study: studySchema.refine(isSound, "its parts do not agree"),
      remarks: z.array(remarkSchema),
      power: z.array(z.string()),
    })
    .refine(({ index, count }) => index <= count, "its index is above its count"),
  samples: z.object({
    failed: z.array(z.boolean()),
    values: z.record(z.string(), z.array(z.number())),
    metrics: z.record(z.string(), z.array(z.number().nullable())),
  }),
});

type ShardFile = z.infer<typeof shardFileSchema> & { name: string };

function readShard(json: unknown, name: string): ShardFile {
  const { value, syntax } = typeof json === "string" ? readJson(json) : { value: json, syntax: undefined };
  if (syntax) fail("shard", `${name} is not a whole shard. ${syntax.message}`);
  const version = valueAt(value, ["shard", "version"]);
  if (version === undefined)
    fail("shard", `${name} is not a shard. Make one with "etalon run FILE --shard I/N --json".`);
  if (version !== SHARD_VERSION) fail("shard", `${name} was made by another version of Etalon.`);
  const read = validate(shardFileSchema, value);
  if ("value" in read) return { ...read.value, name };
  return fail("shard", `${name} is damaged: ${formatPath(read.faults[0].path)}: ${read.faults[0].reason}`);
}

const MISSING_SHOWN = 20;

function checkSet(files: ShardFile[]): void {
  const [{ shard: first, name: firstName }] = files;
  const holders = new Map<number, string>();
  for (const { shard, name } of files) {
    if (shard.fingerprint !== first.fingerprint)
      fail(
        "shard",
        `${name} and ${firstName} come from different runs: the design, the analysis or the seed differs.`,
      );
    if (shard.count !== first.count)
      fail("shard", `${name} is one of ${shard.count} shards, but ${firstName} is one of ${first.count}.`);
    const holder = holders.get(shard.index);
    if (holder)
      fail("shard", `Shard ${shard.index}/${shard.count} is given twice: as ${holder} and as ${name}.`);
    holders.set(shard.index, name);
  }
  const absent = first.count - holders.size;
  if (absent === 0) return;
  const missing: string[] = [];
  for (let index = 1; missing.length < Math.min(absent, MISSING_SHOWN); index++)
    if (!holders.has(index)) missing.push(`${index}/${first.count}`);
  const list =
    missing.join(", ") + (absent > missing.length ? ` and ${formatCount(absent - missing.length)} more` : "");
  fail("shard", absent === 1 ? `Shard ${list} is missing.` : `Shards ${list} are missing.`);
}

function addShard(tally: Tally, { shard, samples, name }: ShardFile): void {
  const damaged = (what: string): never =>
    fail("shard", `${name} is damaged: it does not hold all of its ${what}.`);
  const { study } = tally;
  const indices = samplesOf(shard, study.count);
  const copy = (from: (number | null)[] | undefined, to: Float64Array | Uint8Array): void => {
    if (from?.length !== indices.length) damaged("samples");
    indices.forEach((index, row) => (to[index] = from![row] ?? NaN));
  };
  copy(
    samples.failed.map((failed) => (failed ? FAILED : SOLVED)),
    tally.state,
  );
  study.variables.forEach(({ target }, k) => copy(own(samples.values, target), tally.values[k]));
  study.metrics.forEach((metric, k) => copy(own(samples.metrics, metric.name), tally.metrics[k]));
  indices
    .filter((index) => tally.state[index] === SOLVED && tally.keepsPower(index))
    .forEach((index, k) =>
      tally.power.set(index, unpackPower(shard.power[k] ?? "", tally.width) ?? damaged("spectra")),
    );
  for (const remark of shard.remarks) tally.remark(remark);
}

/**
 * Joins all the shards of a Monte Carlo run, in any order, into exactly the result of the single run. Each is
 * what `--shard i/n --json` prints, as text or parsed. `names`, such as file names, are for messages.
 */
export function mergeShards(jsons: readonly unknown[], names: readonly string[] = []): MonteCarloResult {
  if (jsons.length === 0) fail("shard", "There are no shards to merge.");
  const files = jsons.map((json, k) =>
    readShard(json, k < names.length ? quote(names[k]) : `Input ${k + 1}`),
  );
  checkSet(files);
  const tally = new Tally(files.find(({ shard }) => shard.index === 1)!.shard.study);
  for (const file of files) addShard(tally, file);
  return conclude(tally);
}
