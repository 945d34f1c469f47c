import { expose } from "comlink";
import { createContext } from "../src/analyses/context.ts";
import type { Progress } from "../src/analyses/types.ts";
import { wavePowers } from "../src/circuit/wave-powers.ts";
import "../src/editor/engine/transfer-errors.ts";
import { thinned } from "../src/editor/features/spectrum/points.ts";
import {
  type SpectrumDrawing,
  type SpectrumRequest,
  drawSpectrum,
} from "../src/editor/features/spectrum/solve.ts";
import "./solve-store.ts";

let running = new AbortController();
let report: ((progress: Progress) => unknown) | undefined;

const api = {
  async draw(request: SpectrumRequest): Promise<SpectrumDrawing> {
    running = new AbortController();
    const onProgress = (progress: Progress): void => void report?.(progress);
    const drawing = await drawSpectrum(
      request,
      createContext(request.analysis ?? "spectrum", { signal: running.signal, onProgress }),
    );
    return { ...drawing, curves: drawing.curves.map((curve) => thinned(curve, request.zoom)) };
  },
  /** Every point, for export. */
  tabulate: (request: SpectrumRequest): Promise<SpectrumDrawing> =>
    drawSpectrum(request, createContext(request.analysis ?? "spectrum")),
  wavePowers,
  /** Set once, as a new channel for each of a slider's many runs would cost more than the run. */
  reportTo: (listener: (progress: Progress) => unknown): void => void (report = listener),
  cancel: (): void => running.abort(),
};

export type SpectrumApi = typeof api;
expose(api);
