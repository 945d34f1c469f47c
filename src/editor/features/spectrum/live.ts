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
import { QUANTITIES } from "./quantities.ts";
import type { SpectrumDrawing, SpectrumRequest } from "./solve.ts";

interface Live {
  /** The last request that was drawn, and its drawing. It stays while the next is solved, and through errors. */
  drawn?: { request: SpectrumRequest; drawing: SpectrumDrawing };
  errors: Problem[];
  progress?: Progress;
  cancelled: boolean;
}

const FRESH: Live = { drawn: undefined, errors: [], progress: undefined, cancelled: false };
export const useLive = create<Live>(() => FRESH);

let [busy, interrupted] = [false, false];

export const spectrumWorker = new WorkerClient<SpectrumApi>(
  () => new Worker(new URL("../../../../workers/spectrum.ts", import.meta.url), { type: "module" }),
  (api) => api.reportTo(proxy((progress: Progress) => busy && useLive.setState({ progress }))),
);

async function run(request: SpectrumRequest): Promise<void> {
  const { opening } = editorState();
  const isEmpty = Object.keys(request.design.instances).length === 0;
  [busy, interrupted] = [true, false];
  try {
    const drawing = await spectrumWorker.call((api) => api.draw(request));
    if (opening !== editorState().opening) return;
    useLive.setState({ ...FRESH, drawn: { request, drawing } });
    reportProblems(drawing.problems.filter(({ code }) => !isEmpty || code !== "no-ports"));
  } catch (caught) {
    if (interrupted || opening !== editorState().opening) return;
    const errors = problemsOfFailure(caught);
    useLive.setState({ errors, progress: undefined });
    reportProblems(errors);
  } finally {
    busy = false;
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

export function solveAgain(): void {
  const state = editorState();
  const { design } = state;
  const analysis = spectrumName(state);
  const name = analysis ?? "";
  useLive.setState({ cancelled: false });
  queue.submit({
    design: withoutDrawing(design),
    analysis,
    previewPorts: previewPortsOf(design),
    input: plotOption(design, name, "input", ""),
    shown: plotOption(design, name, "shown", NONE),
    hidden: plotOption(design, name, "hidden", NONE),
    quantity: plotOption(design, name, "quantity", "dB", QUANTITIES),
    unwrap: plotOption(design, name, "unwrap", true),
  });
}

export function cancelLive(): void {
  queue.cancel();
  useLive.setState({ cancelled: true, progress: undefined });
}

/** Solves after every edit that could change the spectrum. Returns how to stop. */
export function followDesign(): () => void {
  let last: unknown[] = [];
  function follow(state: EditorState): void {
    const name = spectrumName(state);
    const inputs = [state.opening, solvedDesign(state), name, own(state.design.plots, name ?? "")];
    if (inputs.every((input, i) => input === last[i])) return;
    if (state.opening !== last[0]) {
      useLive.setState(FRESH);
      reportProblems([]);
    }
    last = inputs;
    solveAgain();
  }
  follow(editorState());
  return useEditor.subscribe(follow);
}
