import { expose } from "comlink";
import { unpackSData } from "../src/components/s-data-table.ts";
import type { StoredSData } from "../src/design/data-schema.ts";
import type { Problem } from "../src/design/problem.ts";
import "../src/editor/engine/transfer-errors.ts";
import { writeDesignAs, writeSDataAs } from "../src/formats/convert.ts";
import type { InputFile } from "../src/formats/file.ts";
import { type OpenedFile, type OpenedFiles, openFiles } from "../src/formats/open.ts";
import { designOfSData, spectrumOver } from "../src/formats/s-data/design.ts";
import { type Spectrum, sDataOfSpectrum } from "../src/formats/s-data/from-spectrum.ts";
import { storeSData } from "../src/formats/s-data/index.ts";
import { curvesFrom, summariseSData } from "../src/formats/s-data/preview.ts";
import type { SDataTarget } from "../src/formats/s-data/write.ts";

export interface SDataFile {
  kind: "s-data";
  name: string;
  stored: StoredSData;
  /** Whether the file states its phase convention. */
  stated: boolean;
  problems: Problem[];
}

/** A file as the page takes it. S data is packed here, as that takes time. */
export type ReadFile = Exclude<OpenedFile, { kind: "s-data" }> | SDataFile;

function packed(file: OpenedFile): ReadFile {
  if (file.kind !== "s-data") return file;
  const { reading, ...rest } = file;
  return { ...rest, stored: storeSData(reading), stated: reading.conventionFrom === "file" };
}

const api = {
  open(
    files: InputFile[],
    onStart: (index: number) => unknown,
  ): { opened: ReadFile[]; broken: OpenedFiles["broken"] } {
    const { opened, broken } = openFiles(files, (index) => void onStart(index));
    return { opened: opened.map(packed), broken };
  },
  summariseSData,
  curvesFrom,
  designOfSData,
  spectrumOver,
  writeDesignAs,
  writeData: (stored: StoredSData, target: SDataTarget) => writeSDataAs(unpackSData(stored), target),
  writeSpectrum: (spectrum: Spectrum, ports: string[], target: SDataTarget) =>
    writeSDataAs(sDataOfSpectrum(spectrum, ports), target),
};

export type FilesApi = typeof api;
expose(api);
