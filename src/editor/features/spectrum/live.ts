import { proxy } from "comlink";
import { create } from "zustand";
import type { SpectrumApi } from "../../../../workers/spectrum.ts";
import type { Progress } from "../../../analyses/types.ts";
import { own, splitPortReference } from "../../../design/names.ts";
import type { Problem } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { openPorts } from "../../edits/wires.ts";
import { LatestOnly } from "../../engine/latest.ts";
import { WorkerClient, problemsOfFailure } from "../../engine/worker-client.ts";
import { plotOption } from "../../state/plot-options.ts";
import { reportProblems } from "../../state/problems.ts";
import { solvedDesign, withoutDrawing } from "../../state/solved-design.ts";
import { type EditorState, editorState, useEditor } from "../../state/store.ts";
import type { Measured, SpectrumDrawing, SpectrumRequest } from "./solve.ts";
import { QUANTITIES, windowOf } from "./view.ts";

interface Live {
  /** The last request that was drawn, and its drawing. It stays while the next is solved, and through errors. */
  drawn?: { request: SpectrumRequest; drawing: SpectrumDrawing };
  /** The last metrics, which may be older than the drawing. */
  measured?: Measured;
  errors: Problem[];
  progress?: Progress;
  cancelled: boolean;
}

const FRESH: Live = {
  drawn: undefined,
  measured: undefined,
  errors: [],
  progress: undefined,
  cancelled: false,
};
export const useLive = create<Live>(() => FRESH);

/** A drawing that was hurried is done in full once the design has been left alone for this long. */
const PAUSE_MS = 150;

let interrupted = false;
let running: SpectrumRequest | undefined;
let newest: SpectrumRequest | undefined;
let pause: ReturnType<typeof setTimeout> | undefined;

export const spectrumWorker = new WorkerClient<SpectrumApi>(
  () => new Worker(new URL("../../../../workers/spectrum.ts", import.meta.url), { type: "module" }),
  (api) => api.reportTo(proxy((progress: Progress) => running && useLive.setState({ progress }))),
);

async function run(request: SpectrumRequest): Promise<void> {
  const { opening } = editorState();
  const needsPorts = request.analysis !== undefined && Object.keys(request.design.instances).length > 0;
  [running, interrupted] = [request, false];
  try {
    const drawing = await spectrumWorker.call((api) => api.draw(request));
    if (opening !== editorState().opening) return;
    const { drawn, measured: last } = useLive.getState();
    const hasCurves = request.analysis !== undefined && drawing.input !== undefined;
    const measured =
      drawing.measured ?? (hasCurves && drawn?.request.analysis === request.analysis ? last : undefined);
    useLive.setState({ ...FRESH, drawn: { request, drawing }, measured });
    const problems = drawing.problems.filter(({ code }) => needsPorts || code !== "no-ports");
    reportProblems([...problems, ...(measured?.problems ?? [])]);
    if (hasCurves && !drawing.measured && request === newest)
      pause = setTimeout(() => queue.submit({ ...request, effort: "full" }), PAUSE_MS);
  } catch (caught) {
    if (interrupted || opening !== editorState().opening) return;
    const errors = problemsOfFailure(caught);
    useLive.setState({ errors, progress: undefined });
    reportProblems(errors);
  } finally {
    running = undefined;
  }
}

const queue = new LatestOnly<SpectrumRequest>({
  run,
  cancel() {
    interrupted = true;
    spectrumWorker.call((api) => api.cancel()).catch(() => undefined);
  },
  kill: () => spectrumWorker.stop(),
});

const MOST_PREVIEWED = 64;

/** Until a design has external ports, its open ports are measured, from left to right. */
function previewPortsOf(design: Design): Record<string, string> | undefined {
  if (Object.keys(design.ports).length > 0 || Object.keys(design.instances).length > MOST_PREVIEWED)
    return undefined;
  const xOf = (reference: string): number =>
    own(design.schematic?.parts, splitPortReference(reference).instance)?.x ?? 0;
  const references = openPorts(design, undefined).sort((a, b) => xOf(a) - xOf(b));
  const nameOf = (reference: string): string => reference.replace(/[,@]|->/g, ".");
  return references.length === 0
    ? undefined
    : Object.fromEntries(references.map((reference) => [nameOf(reference), reference]));
}

/** The spectrum that is showing, or else the first, whose run then serves to check the circuit. */
function spectrumName({ design: { analyses }, analysis }: EditorState): string | undefined {
  const names = Object.keys(analyses).filter((name) => analyses[name].type === "spectrum");
  return names.find((name) => name === analysis) ?? names.at(0);
}

const NONE: string[] = [];

type Choices = Pick<SpectrumRequest, "input" | "shown" | "hidden" | "quantity" | "unwrap" | "zoom">;

const choicesOf = (design: Design, name = ""): Choices => ({
  input: plotOption(design, name, "input", ""),
  shown: plotOption(design, name, "shown", NONE),
  hidden: plotOption(design, name, "hidden", NONE),
  quantity: plotOption(design, name, "quantity", "dB", QUANTITIES),
  unwrap: plotOption(design, name, "unwrap", true),
  zoom: windowOf(design, name),
});

export function solveAgain(): void {
  const state = editorState();
  const { design } = state;
  const analysis = spectrumName(state);
  if (useLive.getState().cancelled) useLive.setState({ cancelled: false });
  clearTimeout(pause);
  if (running?.effort === "full") queue.cancel();
  newest = {
    design: withoutDrawing(design),
    analysis,
    previewPorts: previewPortsOf(design),
    effort: "quick",
    ...choicesOf(design, analysis),
  };
  queue.submit(newest);
}

export function cancelLive(): void {
  clearTimeout(pause);
  queue.cancel();
  useLive.setState({ cancelled: true, progress: undefined });
}

/** Solves after every edit that could change the spectrum. Returns how to stop. */
export function followDesign(): () => void {
  let last: unknown[] = [];
  function follow(): void {
    // Another listener may have changed the state since it was announced.
    const state = editorState();
    const name = spectrumName(state);
    const inputs = [state.opening, solvedDesign(state), name, JSON.stringify(choicesOf(state.design, name))];
    if (inputs.every((input, i) => input === last[i])) return;
    if (state.opening !== last[0]) {
      useLive.setState(FRESH);
      reportProblems([]);
    }
    last = inputs;
    solveAgain();
  }
  follow();
  return useEditor.subscribe(follow);
}
