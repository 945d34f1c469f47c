#!/usr/bin/env node
import { existsSync } from "node:fs";
import { quote } from "../design/problem.ts";
import { suggest } from "../design/suggest.ts";
import { Arguments, type Command, usageError } from "./command.ts";
import { convert } from "./commands/convert.ts";
import { examples } from "./commands/examples.ts";
import { fields } from "./commands/fields.ts";
import { fit } from "./commands/fit.ts";
import { inspect } from "./commands/inspect.ts";
import { link } from "./commands/link.ts";
import { merge } from "./commands/merge.ts";
import { routes } from "./commands/routes.ts";
import { run } from "./commands/run.ts";
import { sample } from "./commands/sample.ts";
import { serve } from "./commands/serve.ts";
import { vectorFit } from "./commands/vector-fit.ts";
import { reportFailure } from "./failure.ts";
import { commandHelp, generalHelp } from "./help.ts";
import { packageVersion } from "./package-files.ts";
import { print } from "./terminal.ts";

const COMMANDS: readonly Command[] = [
  serve,
  run,
  fit,
  vectorFit,
  link,
  inspect,
  convert,
  routes,
  fields,
  merge,
  sample,
  examples,
];

function findCommand(word: string): Command {
  const names = COMMANDS.map(({ name }) => name);
  const command = COMMANDS[names.indexOf(word)];
  if (command) return command;
  const isDesign = word.startsWith("example:") || (word.includes(".") && existsSync(word));
  const hint = isDesign ? ' To run a design, put "run" before it.' : suggest(word, names);
  return usageError(`There is no command ${quote(word)}.${hint}`);
}

async function dispatch(words: string[]): Promise<void> {
  const [first, ...rest] = words;
  if (first === "--version" || first === "-v") return print([packageVersion()]);
  if (first === "help") return dispatch([...rest, "--help"]);
  const named = first === undefined || first.startsWith("-") ? undefined : findCommand(first);
  if (words.includes("--help") || words.includes("-h")) {
    return print(named ? commandHelp(named) : generalHelp(COMMANDS));
  }
  const command = named ?? serve;
  return command.run(new Arguments(command, named ? rest : words));
}

// A failed write also rejects, and is reported from there.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
process.on("uncaughtException", (caught) => process.exit(reportFailure(caught)));

dispatch(process.argv.slice(2)).catch((caught: unknown) => {
  process.exitCode = reportFailure(caught);
});
