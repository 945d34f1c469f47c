import { produce } from "immer";
import type { DeviceResult } from "../../../analyses/wave/result.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import type { Design } from "../../../design/schema.ts";
import type { Estimate } from "../../../device/wave/estimate.ts";
import { type Run, startRun, useRuns } from "../../engine/runs.ts";
import { editorState, useEditor } from "../../state/store.ts";
import { isInUse, vacate } from "./follow.ts";
import type { Inspection } from "./inspect.ts";
import { useInspection } from "./inspections.ts";
import { type SolveSettings, readsTheSame, solveNamed, storedOf } from "./model.ts";

/** A 2D solve that should take less than this runs without being asked, and follows the sliders. */
const QUICK_SECONDS = 6;

export const isQuick = ({ type }: SolveSettings, { seconds }: Estimate): boolean =>
  type === "wave_2d" && seconds <= QUICK_SECONDS;

interface Asked {
  /** As it stood in the editor. */
  design: Design;
  signature: string | undefined;
  /** The result is worth keeping even if no part uses it. */
  keeps: boolean;
}

/** By the design that was sent to the solver. */
const asked = new WeakMap<Design, Asked>();

/** The inspection must be of the design as it stands. */
export function solve(name: string, { signature, preview }: Inspection): void {
  const { design } = editorState();
  const settings = solveNamed(design, name)!;
  const rerun = settings.type === "fdtd" && { [name]: { ...settings, rerun: true } };
  const sent = { ...design, analyses: { ...design.analyses, ...rerun } };
  asked.set(sent, { design, signature, keeps: !isQuick(settings, preview!.estimate) });
  startRun(name, sent);
}

export function storeResult(design: Design, name: string, data: StoredSData): void {
  if (!storedOf(design, name)) vacate(design, name);
  (design.data ??= {})[name] = data;
}

/**
 * A result is no edit: it makes no undo step, and every step that asks the same question gets it, so that
 * undoing something else does not throw away minutes of work.
 */
function keep(name: string, data: StoredSData, { design: solved, keeps }: Asked): void {
  const state = editorState();
  if (!keeps && !storedOf(state.design, name) && !isInUse(state.design, name)) return;
  const stored = (design: Design): Design => produce(design, (draft) => storeResult(draft, name, data));
  const amended = <Step extends { design: Design }>(step: Step): Step =>
    readsTheSame(step.design, solved, name) ? { ...step, design: stored(step.design) } : step;
  useEditor.setState({
    design: keeps ? stored(state.design) : amended(state).design,
    past: state.past.map(amended),
    future: state.future.map(amended),
  });
}

useRuns.subscribe(({ runs }, before) => {
  for (const [name, { status, shown }] of runs) {
    if (status !== "done" || !shown || shown === before.runs.get(name)?.shown) continue;
    const [request, { data }] = [asked.get(shown.design), shown.result as DeviceResult];
    if (request && data) keep(name, data, request);
  }
});

export interface SolveState {
  inspection?: Inspection;
  /** The inspection is of the design as it stands. */
  isCurrent: boolean;
  run?: Run;
  /** The design has no fault, and the solve fits in memory. */
  canSolve: boolean;
  /** The last run, whether it ended or not, was of this device with these settings. */
  isAsked: boolean;
  /** So was the result that shows. */
  isFresh: boolean;
}

export function useSolveState(name: string): SolveState {
  const { inspection, isCurrent } = useInspection(name);
  const run = useRuns(({ runs }) => runs.get(name));
  const design = useEditor((state) => state.design);
  const signature = inspection?.signature;
  function matches(sent: Design | undefined): boolean {
    const request = sent && asked.get(sent);
    // A sweep's form, say, starts a run without coming through here.
    return request ? request.signature === signature : sent !== undefined && readsTheSame(sent, design, name);
  }
  return {
    inspection,
    isCurrent,
    run,
    canSolve: isCurrent && signature !== undefined,
    isAsked: matches(run?.asked),
    isFresh: matches(run?.shown?.design),
  };
}
