import { Plus, X } from "lucide-react";
import { type ReactElement, useState } from "react";
import { formatFitted } from "../../../analyses/fit/format.ts";
import type { Outline } from "../../../analyses/fit/outline.ts";
import { type FitSettings, MOST_VARIED } from "../../../analyses/fit/settings.ts";
import { own } from "../../../design/names.ts";
import type { Scalar } from "../../../design/schema.ts";
import { ANY_UNIT } from "../../../design/scope.ts";
import { checkNewName, mapKeys, renameKey } from "../../edits/records.ts";
import type { FormProps } from "../../extensions.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Section } from "../../ui/layout.tsx";
import { TargetField } from "../../ui/pickers.tsx";
import { ScalarField } from "../../ui/scalar-field.tsx";

type Vary = NonNullable<FitSettings["vary"]>;

/** What is varied, and between which bounds. The proposal stands until the user changes any of it. */
export function Varied({
  settings,
  change,
  outline,
}: FormProps<FitSettings> & { outline: Outline }): ReactElement {
  const [adding, setAdding] = useState(false);
  const vary: Vary = settings.vary ?? Object.fromEntries(outline.targets.map((target) => [target, {}]));
  const set = (next: Vary): void =>
    change(
      (draft) =>
        void Object.assign(draft, { vary: next }, outline.envelope === "none" && { envelope: "none" }),
    );
  const remove = (target: string): void => set(mapKeys(vary, (key) => (key === target ? undefined : key)));
  function replace(from: string | undefined, to: string): void {
    if (to === from || to === "") return;
    checkNewName(to, vary);
    set(from === undefined ? { ...vary, [to]: {} } : { ...renameKey(vary, from, to), [to]: {} });
    setAdding(false);
  }
  const targets = Object.keys(vary);
  const tools = (
    <div className="inline">
      {settings.vary && (
        <Button
          tone="quiet"
          title="Go back to what suits this circuit"
          onClick={() => change((draft) => void (draft.vary = undefined))}
        >
          Propose
        </Button>
      )}
      <IconButton
        icon={Plus}
        label="Vary another"
        disabled={targets.length >= MOST_VARIED}
        onClick={() => setAdding(true)}
      />
    </div>
  );
  return (
    <Section title="Vary" tools={tools}>
      {(adding ? [...targets, undefined] : targets).map((target, k) => {
        const bounds = target === undefined ? undefined : own(outline.bounds, target);
        const bound = (end: "min" | "max"): ReactElement => (
          <ScalarField
            optional
            label={`${target} ${end}`}
            value={vary[target!][end]}
            unit={vary[target!][end] === undefined ? ANY_UNIT : (bounds?.fieldUnit ?? ANY_UNIT)}
            placeholder={bounds ? formatFitted(bounds[end], bounds.unit, 4) : end}
            onChange={(value: Scalar | undefined) =>
              set({ ...vary, [target!]: { ...vary[target!], [end]: value } })
            }
          />
        );
        return (
          <div key={k} className="fit-target">
            <TargetField
              patterns
              label={`Varied ${k + 1}`}
              value={target ?? ""}
              onChange={(to) => replace(target, to)}
            />
            <IconButton
              icon={X}
              label={`Do not vary ${target ?? "another"}`}
              onClick={() => (target === undefined ? setAdding(false) : remove(target))}
            />
            {target !== undefined && (
              <div className="pair">
                {bound("min")}
                <span>to</span>
                {bound("max")}
              </div>
            )}
          </div>
        );
      })}
    </Section>
  );
}
