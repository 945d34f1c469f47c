import { expose } from "comlink";
import { writePoints } from "../src/components/active/points.ts";
import "../src/editor/engine/transfer-errors.ts";
import { checkFileSize } from "../src/formats/file.ts";
import { readWaveform } from "../src/formats/waveform.ts";

const api = {
  async read(file: File, timeExponent?: number): Promise<{ points: string; warnings: string[] }> {
    checkFileSize(file.name, file.size);
    const reading = readWaveform(
      { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) },
      timeExponent,
    );
    return { points: writePoints(reading), warnings: reading.problems.map(({ message }) => message) };
  },
};

export type WaveformApi = typeof api;
expose(api);
