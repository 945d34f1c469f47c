import { produce } from "immer";
import { create } from "zustand";
import { subcircuitOf } from "../../design/hierarchy.ts";
import { own } from "../../design/names.ts";
import type { Problem } from "../../design/problem.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Circuit, Design } from "../../design/schema.ts";
import { splitItemKey } from "./items.ts";

/** Designs share all that an edit leaves alone, so a step costs only what it changed. */
interface Step {
  design: Design;
  trail: string[];
  selection: ReadonlySet<string>;
}

export interface EditorState extends Step {
  past: Step[];
  future: Step[];
  /** Edits that name the same gesture in a row make one undo step. */
  gesture: string | undefined;
  /** Counts the designs opened, so that views can start afresh with each. */
  opening: number;
  /** Faults of form that were found when the design was opened. */
  readingProblems: Problem[];
  /** The analysis whose tab is open. */
  analysis: string | undefined;
  workspace: string;
}

export const CIRCUIT_WORKSPACE = "circuit";
const UNDO_STEPS = 500;
const NOTHING: ReadonlySet<string> = new Set();

export const useEditor = create<EditorState>(() => ({
  design: emptyDesign(),
  trail: [],
  selection: NOTHING,
  past: [],
  future: [],
  gesture: undefined,
  opening: 0,
  readingProblems: [],
  analysis: "spectrum",
  workspace: CIRCUIT_WORKSPACE,
}));

export const editorState = useEditor.getState;

/** The circuit with this subcircuit's name, or with no name the top one. */
export const circuitNamed = (design: Design, name: string | undefined): Circuit =>
  name === undefined ? design : design.subcircuits![name];

/** Follows a trail of instances into the hierarchy, as far as it leads. */
function follow(design: Design, trail: string[]): { depth: number; name: string | undefined } {
  let name: string | undefined;
  for (const [depth, step] of trail.entries()) {
    const instance = own(circuitNamed(design, name).instances, step);
    if (!instance || !subcircuitOf(design, instance)) return { depth, name };
    name = instance.component;
  }
  return { depth: trail.length, name };
}

type Whereabouts = Pick<Step, "design" | "trail">;
export const openCircuitName = ({ design, trail }: Whereabouts): string | undefined =>
  follow(design, trail).name;
export const openCircuit = (state: Whereabouts): Circuit =>
  circuitNamed(state.design, openCircuitName(state));

function exists({ instances, connections, ports, schematic }: Circuit, key: string): boolean {
  const { kind, name } = splitItemKey(key);
  const holder = {
    part: instances,
    wire: connections,
    lead: ports,
    port: schematic?.ports,
    note: schematic?.notes,
  };
  return own<unknown>(holder[kind], name) !== undefined;
}

/** The step with whatever no longer exists taken out of the trail, the selection and the open tab. */
function settled(step: Step, analysis: string | undefined): Step & Pick<EditorState, "analysis"> {
  const { design } = step;
  const { depth, name } = follow(design, step.trail);
  const kept = [...step.selection].filter((key) => exists(circuitNamed(design, name), key));
  return {
    design,
    trail: depth === step.trail.length ? step.trail : step.trail.slice(0, depth),
    selection: kept.length === step.selection.size ? step.selection : new Set(kept),
    analysis:
      analysis !== undefined && own(design.analyses, analysis) ? analysis : Object.keys(design.analyses)[0],
  };
}

const stepOf = ({ design, trail, selection }: Step): Step => ({ design, trail, selection });

let currentGesture: string | undefined;

/** Makes the edits in `work` part of a gesture, without their having to know. */
export function asOneStep(gesture: string, work: () => void): void {
  currentGesture = gesture;
  try {
    work();
  } finally {
    currentGesture = undefined;
  }
}

/** Puts a changed design in the editor, as one undo step. */
export function commit(design: Design, gesture = currentGesture, selection?: Iterable<string>): void {
  const state = editorState();
  if (design === state.design) return;
  const continues = gesture !== undefined && gesture === state.gesture;
  useEditor.setState({
    ...settled(
      { design, trail: state.trail, selection: selection ? new Set(selection) : state.selection },
      state.analysis,
    ),
    past: continues ? state.past : [...state.past.slice(1 - UNDO_STEPS), stepOf(state)],
    future: [],
    gesture,
  });
}

/** Changes a draft of the design, given with the name of the open circuit. It may return the items to select. */
type Recipe = (design: Design, circuit: string | undefined) => string[] | void;

/** Applies a recipe as one undo step. If the recipe throws, nothing changes. */
export function edit(recipe: Recipe, gesture?: string): void {
  const state = editorState();
  let selection: string[] | undefined;
  const design = produce(state.design, (draft) => {
    const returned = recipe(draft, openCircuitName(state));
    if (Array.isArray(returned)) selection = returned;
  });
  commit(design, gesture, selection);
}

export function endGesture(): void {
  if (editorState().gesture !== undefined) useEditor.setState({ gesture: undefined });
}

/** Takes back what a gesture has done so far, leaving no trace in the history. */
export function cancelGesture(gesture: string): void {
  const { past, analysis, gesture: current } = editorState();
  if (current !== gesture) return;
  useEditor.setState({
    ...settled(past[past.length - 1], analysis),
    past: past.slice(0, -1),
    gesture: undefined,
  });
}

function travel(from: "past" | "future", to: "past" | "future"): void {
  const state = editorState();
  const step = state[from].at(-1);
  if (!step) return;
  useEditor.setState({
    ...settled(step, state.analysis),
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], stepOf(state)],
    gesture: undefined,
  });
}

export const undo = (): void => travel("past", "future");
export const redo = (): void => travel("future", "past");

export function select(keys: Iterable<string>): void {
  useEditor.setState({ selection: new Set(keys) });
}

/** Shows the inside of the instance at this path, or with an empty one the top circuit. */
export function goTo(trail: string[], selection: Iterable<string> = []): void {
  const { design, analysis, trail: before } = editorState();
  const same = trail.length === before.length && trail.every((name, i) => name === before[i]);
  useEditor.setState({
    ...settled({ design, trail: same ? before : trail, selection: new Set(selection) }, analysis),
    workspace: CIRCUIT_WORKSPACE,
  });
}

export const showAnalysis = (analysis: string): void => useEditor.setState({ analysis });
export const showWorkspace = (workspace: string): void => useEditor.setState({ workspace });

/** Starts on another design, with a fresh history. */
export function load(design: Design, readingProblems: Problem[] = []): void {
  useEditor.setState(({ opening }) => ({
    ...settled({ design, trail: [], selection: NOTHING }, undefined),
    past: [],
    future: [],
    gesture: undefined,
    opening: opening + 1,
    readingProblems,
    workspace: CIRCUIT_WORKSPACE,
  }));
}
