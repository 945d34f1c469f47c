import { useEffect } from "react";
import type { Design } from "../../../design/schema.ts";
import { LatestOnly } from "../../engine/latest.ts";
import { Stopped, problemsOfFailure } from "../../engine/worker-client.ts";
import { reportProblems } from "../../state/problems.ts";
import { solvedDesign, withoutDrawing } from "../../state/solved-design.ts";
import { editorState, openCircuitName, useEditor } from "../../state/store.ts";
import type { Overview, Subject } from "./geometry/overview.ts";
import { CIRCUIT, useLayout, useOpenCellName, useShown } from "./state.ts";
import { cellsOf } from "./watch.ts";
import { viewer } from "./worker.ts";

export const subjectKey = ({ cell, subcircuit, inner }: Subject): string =>
  JSON.stringify([cell, subcircuit, inner]);

interface Request {
  design: Design;
  subject: Subject;
  opening: number;
}

let wanted: Request | undefined;

const queue = new LatestOnly<Request>({
  async run(request) {
    const { design, subject, opening } = request;
    const show = (outcome: Partial<ReturnType<typeof useShown.getState>>): void => {
      if (opening !== wanted?.opening || subjectKey(subject) !== subjectKey(wanted.subject)) return;
      useShown.setState({ ...outcome, busy: request !== wanted });
      const failed = subject.cell === undefined ? outcome.errors! : [];
      reportProblems(outcome.overview?.problems ?? failed, "routes");
    };
    try {
      show({ overview: await viewer.call((api) => api.load(withoutDrawing(design), subject)), errors: [] });
    } catch (caught) {
      if (!(caught instanceof Stopped)) show({ errors: problemsOfFailure(caught) });
    }
  },
  cancel: () => undefined,
  kill: () => viewer.stop(),
});

export function stopDrawing(): void {
  queue.cancel();
  viewer.stop();
  useShown.setState({
    busy: false,
    errors: problemsOfFailure(new Error("Cancelled. The next edit draws it again.")),
  });
}

function useSubject(): Subject | undefined {
  const name = useOpenCellName();
  const inner = useLayout((state) => state.inner);
  const subcircuit = useEditor(openCircuitName);
  if (name === undefined) return undefined;
  return name === CIRCUIT ? { subcircuit, inner } : { cell: name, inner };
}

/** That of the open cell, once there is one. */
export function useOverview(): Overview | undefined {
  const [subject, overview] = [useSubject(), useShown((state) => state.overview)];
  return subject && overview && subjectKey(subject) === subjectKey(overview.subject) ? overview : undefined;
}

/** Has the worker draw the open cell again after each edit, for as long as the workspace shows. */
export function useFollowing(): void {
  const subject = useSubject();
  const { cell, subcircuit, inner } = subject ?? {};
  const design = useEditor(
    (state) => subject && (cell === undefined ? solvedDesign(state) : cellsOf(state.design)),
  );
  useEffect(() => {
    if (!design) return;
    wanted = { design, subject: { cell, subcircuit, inner }, opening: editorState().opening };
    useShown.setState({ busy: true });
    queue.submit(wanted);
  }, [design, cell, subcircuit, inner]);
  useEffect(
    () => () => {
      wanted = undefined;
      useShown.setState({ errors: [] });
      reportProblems([], "routes");
    },
    [cell, subcircuit],
  );
}
