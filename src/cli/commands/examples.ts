import type { Command } from "../command.ts";
import { designOf, openSource } from "../load-design.ts";
import { exampleNames } from "../package-files.ts";
import { alignColumns, print } from "../terminal.ts";

export const examples: Command = {
  name: "examples",
  summary: "List the examples and their analyses",
  operands: [],
  options: [],
  async run() {
    const rows = exampleNames().map(async (file) => {
      const { name, analyses } = designOf(await openSource(`example:${file}`));
      return [`example:${file}`, name, Object.keys(analyses).join(", ")];
    });
    await print(alignColumns([["example", "design", "analyses"], ...(await Promise.all(rows))]));
  },
};
