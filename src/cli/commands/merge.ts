import { mergeShards } from "../../analyses/monte-carlo/merge.ts";
import { monteCarlo } from "../../analyses/monte-carlo/monte-carlo.ts";
import { decodeText } from "../../formats/file.ts";
import { type Command, JSON_OPTION } from "../command.ts";
import { readInput } from "../files.ts";
import { printResult } from "../report.ts";

export const merge: Command = {
  name: "merge",
  summary: "Join the shards of a Monte Carlo run",
  operands: ["SHARD"],
  rest: "SHARD",
  options: [JSON_OPTION],
  details: ['Each SHARD is a file of what "etalon run FILE --shard I/N" printed. Give all N, in any order.'],
  async run(args) {
    const paths = [...args.operands, ...args.rest];
    const shards: string[] = [];
    // One at a time, as there may be more shards than a process can have open files.
    for (const path of paths) shards.push(decodeText((await readInput(path)).bytes));
    await printResult(monteCarlo, mergeShards(shards, paths), "Merged shards", args.has("json"));
  },
};
