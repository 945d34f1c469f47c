import { Check, Undo2 } from "lucide-react";
import { type ReactElement, useLayoutEffect, useRef } from "react";
import { findTarget, withValues } from "../../../components/target.ts";
import type { Design, SettingValue } from "../../../design/schema.ts";
import { forgetRun, useRuns } from "../../engine/runs.ts";
import { attempt, toast } from "../../state/messages.ts";
import { commit, editorState, useEditor } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { passFocusOn } from "../../ui/focus.ts";

type Values = (readonly [target: string, value: SettingValue])[];

function isApplied(design: Design, values: Values): boolean {
  try {
    return values.every(
      ([target, value]) => JSON.stringify(findTarget(design, target).value) === JSON.stringify(value),
    );
  } catch {
    return false;
  }
}

function apply(values: Values): void {
  const { design } = editorState();
  const cutOff = values.flatMap(([target]) => {
    const { value } = findTarget(design, target);
    return typeof value === "string" && Object.hasOwn(design.parameters, value)
      ? ` ${target} no longer follows ${value}.`
      : [];
  });
  commit(withValues(design, values));
  toast(`The values were applied.${cutOff.slice(0, 3).join("")} Undo takes them all back.`);
}

/** Writes what a search found into the design, or drops it. A search that was cancelled can be applied too. */
export function ApplyButtons({ analysis, values }: { analysis: string; values: Values }): ReactElement {
  const running = useRuns(({ runs }) => runs.get(analysis)?.status === "running");
  const applied = useEditor(({ design }) => isApplied(design, values)) && !running;
  const row = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => passFocusOn(row.current!), [applied]);
  return (
    <div ref={row} className="inline">
      <Button
        tone={applied ? "plain" : "primary"}
        icon={Check}
        disabled={running || applied}
        onClick={() => attempt(() => apply(values))}
      >
        {applied ? "Applied" : "Apply"}
      </Button>
      <Button icon={applied ? undefined : Undo2} disabled={running} onClick={() => forgetRun(analysis)}>
        {applied ? "Close" : "Discard"}
      </Button>
    </div>
  );
}
