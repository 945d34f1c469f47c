import { emptyDesign } from "../../../design/empty.ts";
import type { Design } from "../../../design/schema.ts";
import { LatestOnly } from "../../engine/latest.ts";
import { Stopped, problemsOfFailure } from "../../engine/worker-client.ts";
import { reportProblems } from "../../state/problems.ts";
import { type EditorState, editorState, showWorkspace, useEditor } from "../../state/store.ts";
import { FRESH, LAYOUT_WORKSPACE, hasCircuit, useLayout, useShown } from "./state.ts";
import { newLayoutWorker } from "./worker.ts";

let latest = emptyDesign();

/** All that decides a design's cells. It keeps its identity while that stays the same. */
export function cellsOf({ parameters, technology, layout_cells, layout_files }: Design): Design {
  const fields = { parameters, technology, layout_cells, layout_files };
  if (Object.entries(fields).some(([key, value]) => latest[key as keyof Design] !== value))
    latest = { ...emptyDesign(), ...fields };
  return latest;
}

const checker = newLayoutWorker();

const queue = new LatestOnly<Design>({
  async run(design) {
    try {
      const isEmpty = !design.layout_cells && typeof design.technology !== "object";
      reportProblems(isEmpty ? [] : await checker.call((api) => api.check(design)), "layout");
    } catch (caught) {
      if (!(caught instanceof Stopped)) reportProblems(problemsOfFailure(caught), "layout");
    }
  },
  cancel: () => undefined,
  kill: () => checker.stop(),
});

let checked: Design | undefined;

function follow({ design, opening }: EditorState, before?: EditorState): void {
  if (cellsOf(design) !== checked) queue.submit((checked = cellsOf(design)));
  if (opening === before?.opening) return;
  const solved = Object.values(design.analyses).at(0)?.cell;
  useLayout.setState({ ...FRESH, chosen: typeof solved === "string" ? solved : undefined });
  useShown.setState({ overview: undefined, errors: [] });
  if (!hasCircuit(design) && Object.keys(design.layout_cells ?? {}).length > 0)
    showWorkspace(LAYOUT_WORKSPACE);
}

/** Checks the cells after each edit, and opens a design that has no circuit on them. Returns how to stop. */
export function watchLayout(): () => void {
  follow(editorState());
  return useEditor.subscribe(follow);
}
