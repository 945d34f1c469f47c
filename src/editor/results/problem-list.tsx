import type { ReactElement } from "react";
import { formatCount } from "../../design/limits.ts";
import { own } from "../../design/names.ts";
import type { Place, Problem } from "../../design/problem.ts";
import { fitItems, useFocusRequest } from "../canvas/view.ts";
import { FEATURES } from "../extensions.ts";
import { itemKey } from "../state/items.ts";
import { listProblems } from "../state/problems.ts";
import { editorState, goTo, showAnalysis } from "../state/store.ts";
import { SeverityIcon } from "../ui/layout.tsx";
import { sentence } from "../ui/value-text.ts";

/** Selects what a problem is about, and puts the cursor in the field at fault. */
function showPlace(place: Place): void {
  if (FEATURES.some((feature) => feature.showPlace?.(place))) return;
  const { instance, setting, parameter, externalPort, analysis } = place;
  if (parameter !== undefined) {
    goTo(instance ?? []);
    useFocusRequest.setState({ field: `Value of ${parameter}` });
  } else if (instance?.length) {
    goTo(instance.slice(0, -1), [itemKey("part", instance[instance.length - 1])]);
    if (setting !== undefined) useFocusRequest.setState({ field: setting });
  } else if (externalPort !== undefined) goTo([], [itemKey("port", externalPort)]);
  else if (analysis !== undefined && own(editorState().design.analyses, analysis)) {
    showAnalysis(analysis);
    listProblems(false);
  }
  const { selection } = editorState();
  if (selection.size > 0) setTimeout(() => fitItems(selection), 50);
}

const MOST_LISTED = 200;

export function ProblemList({ problems }: { problems: Problem[] }): ReactElement {
  return (
    <ul className="problem-list">
      {problems.slice(0, MOST_LISTED).map(({ severity, message, place }, i) => (
        <li key={i}>
          <button type="button" onClick={() => showPlace(place)}>
            <SeverityIcon severity={severity} />
            <span>{message}</span>
          </button>
        </li>
      ))}
      {problems.length > MOST_LISTED && (
        <li className="hint">and {formatCount(problems.length - MOST_LISTED)} more</li>
      )}
    </ul>
  );
}

/** Beside an analysis's form, "analyses.yield.specs[0].metric: …" reads better as "Spec 1, metric: …". */
function inWordsOfForm(problem: Problem): Problem {
  const prefix = `analyses.${problem.place.analysis}.`;
  if (!problem.message.startsWith(prefix)) return problem;
  const words = problem.message
    .slice(prefix.length)
    .replace(/^[^:]*/, (path) =>
      path.replace(/s?\[(\d+)\]/g, (_, index) => ` ${Number(index) + 1}`).replace(/(\d)\./g, "$1, "),
    );
  return { ...problem, message: sentence(words) };
}

/** Errors that stand in the way of a result, over what is left of the last one. */
export function ErrorOverlay({ errors }: { errors: Problem[] }): ReactElement | null {
  if (errors.length === 0) return null;
  return (
    <div className="error-overlay" role="alert">
      <ProblemList problems={errors.map(inWordsOfForm)} />
    </div>
  );
}
