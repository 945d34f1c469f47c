import type { StoredSData } from "../../design/data-schema.ts";
import { type Band, bandOf } from "../../design/band.ts";
import { freeName, splitWave, waveName } from "../../design/names.ts";
import { note, problemsOf, quote, warning } from "../../design/problem.ts";
import type { InputFile } from "../file.ts";
import { type SReading, looksLikeSData, readSData, storeSData } from "../s-data/index.ts";
import { modeOfPolarisation } from "../s-data/wave-map.ts";
import { namesOfFile, plainName } from "./awaited.ts";
import type { Report } from "./report.ts";
import { baseName } from "./source.ts";

interface Data {
  /** Its key in the design's `data`. */
  key: string;
  file: string;
}

/** The data of one polarisation, as mode 0, since the guides between the parts carry only that. */
function singleMode(reading: SReading, polarisation: string): SReading {
  const count = Math.max(...reading.ports.map(({ modes }) => modes));
  if (count === 1) return reading;
  const mode = modeOfPolarisation(reading.modeLabels, polarisation);
  const elements = reading.elements.flatMap((element) => {
    const [from, to] = [splitWave(element.from), splitWave(element.to)];
    return from.mode === mode && to.mode === mode
      ? [{ ...element, from: waveName(from.port, 0), to: waveName(to.port, 0) }]
      : [];
  });
  return {
    ...reading,
    elements,
    ports: reading.ports.map((port) => ({ ...port, modes: 1 })),
    modeLabels: reading.modeLabels.slice(mode, mode + 1),
  };
}

/** The files that came with a netlist. Each is read when a part first asks for it. */
export class DataFiles {
  /** The kit's names for the files that parts asked for, found or not. */
  readonly wanted = new Set<string>();
  readonly stored = new Map<string, StoredSData>();
  readonly bands = new Map<string, Band>();
  private readonly byName = new Map<string, InputFile[]>();
  private readonly readings = new Map<InputFile, SReading | undefined>();
  private readonly used = new Map<InputFile, Data | undefined>();

  constructor(
    private readonly files: readonly InputFile[],
    readonly polarisation: string,
    private readonly report: Report,
  ) {
    for (const spelling of [0, 1]) {
      for (const file of files) {
        const name = namesOfFile(file.name)[spelling];
        this.byName.set(name, [...new Set([...(this.byName.get(name) ?? []), file])]);
      }
    }
  }

  /** The file that has a kit's name. It counts as used. */
  take(name: string): InputFile | undefined {
    this.wanted.add(name);
    const file = this.byName.get(plainName(name))?.[0];
    if (file && !this.used.has(file)) this.used.set(file, undefined);
    return file;
  }

  /** The S data that is called `name`, whatever its extension. */
  find(name: string): { file: InputFile; ports: string[] } | undefined {
    for (const file of this.byName.get(plainName(name)) ?? []) {
      if (!this.readings.has(file)) this.readings.set(file, this.read(file));
      const reading = this.readings.get(file);
      if (reading) return { file, ports: reading.ports.map((port) => port.name) };
    }
    return undefined;
  }

  private read(file: InputFile): SReading | undefined {
    try {
      return looksLikeSData(file) ? readSData(file) : undefined;
    } catch (caught) {
      this.report.add(warning("bad-data", `${problemsOf(caught)[0].message} That file is not used.`));
      this.used.set(file, undefined);
      return undefined;
    }
  }

  /** Puts a file that `find` gave into the design. `name` is what its key should be. */
  use(file: InputFile, name: string): Data {
    const known = this.used.get(file);
    if (known) return known;
    const whole = this.readings.get(file)!;
    const reading = singleMode(whole, this.polarisation);
    const data = {
      key: freeName(name.slice(0, 100), (key) => this.stored.has(key)),
      file: baseName(file.name),
    };
    if (reading !== whole)
      this.report.add(
        note("one-mode", `Of the modes in ${quote(data.file)}, only ${this.polarisation} is kept.`),
      );
    for (const problem of reading.notes)
      this.report.add({ ...problem, message: `${quote(data.file)}: ${problem.message}`, place: {} });
    this.stored.set(data.key, storeSData(reading));
    this.bands.set(data.file, bandOf(reading.frequency.toSorted()));
    this.used.set(file, data);
    return data;
  }

  /** The wanted files that were not given. */
  get missing(): string[] {
    return [...this.wanted].filter((name) => !this.byName.has(plainName(name)));
  }

  get unused(): string[] {
    return this.files
      .filter((file) => !this.used.has(file) && looksLikeSData(file))
      .map(({ name }) => baseName(name));
  }
}
