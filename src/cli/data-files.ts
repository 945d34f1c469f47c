import { type Problem, quote } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { suggest } from "../design/suggest.ts";
import type { InputFile } from "../formats/file.ts";
import { stemOf } from "../formats/s-data/design.ts";
import { looksLikeSData, readSData, storeSData } from "../formats/s-data/index.ts";
import { usageError } from "./command.ts";

/** The names of `data` that the design's parts ask for, whether it has them or not. */
function wantedData(design: Design): string[] {
  const names = [design, ...Object.values(design.subcircuits ?? {})]
    .flatMap(({ instances }) => Object.values(instances))
    .map(({ component, settings }) => component === "s_data" && settings?.data);
  return [...new Set(names.filter((name) => typeof name === "string"))];
}

/** Stores each file as the `data` that has its name, with or without the extension. Nobody can type such data. */
export function withDataFiles(
  design: Design,
  files: readonly InputFile[],
): { design: Design; notes: Problem[] } {
  const wanted = wantedData(design);
  const readings = new Map<string, ReturnType<typeof readSData>>();
  for (const file of files) {
    const [subject, stem] = [quote(file.name), stemOf(file.name)];
    if (wanted.length === 0) {
      usageError(`${subject} is one argument too many: the design has no s_data part to take a data file.`);
    }
    if (!looksLikeSData(file)) usageError(`${subject} is one argument too many: it is not S data.`);
    const names = wanted.filter((name) => name === stem || name === file.name);
    if (names.length === 0) {
      usageError(`${subject} serves no part, as none has the data ${quote(stem)}.${suggest(stem, wanted)}`);
    }
    const reading = readSData(file);
    for (const name of names) {
      if (readings.has(name)) usageError(`Two files would be the data ${quote(name)}. Give one.`);
      readings.set(name, reading);
    }
  }
  const stored = Array.from(readings, ([name, reading]) => [name, storeSData(reading)] as const);
  return {
    design: { ...design, data: { ...design.data, ...Object.fromEntries(stored) } },
    notes: [...new Set(readings.values())].flatMap(({ notes, source }) =>
      notes.map((note) => ({ ...note, message: `${quote(source)}: ${note.message}` })),
    ),
  };
}
