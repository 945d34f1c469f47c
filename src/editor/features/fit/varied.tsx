import { Plus, X } from "lucide-react";
import { type ReactElement, useState } from "react";
import { SPOKEN_UNITS } from "../../../analyses/fit/format.ts";
import type { Outline } from "../../../analyses/fit/outline.ts";
import { type FitSettings, MOST_VARIED } from "../../../analyses/fit/settings.ts";
import { formatNumber } from "../../../design/format-number.ts";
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

/** A plain number is shown and typed in the unit beside the field, and stored in the file's. */
const scaled = (bound: Scalar | undefined, factor: number): Scalar | undefined =>
  typeof bound === "number" ? Number((bound * factor).toPrecision(14)) : bound;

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
        const [unit, factor] = own(SPOKEN_UNITS, bounds?.unit ?? "") ?? [bounds?.unit ?? "", 1];
        const bound = (end: "min" | "max"): ReactElement => (
          <ScalarField
            optional
            label={`${target} ${end}`}
            value={scaled(vary[target!][end], factor)}
            unit={ANY_UNIT}
            placeholder={bounds ? formatNumber(bounds[end] * factor, 4) : end}
            onChange={(value: Scalar | undefined) =>
              set({ ...vary, [target!]: { ...vary[target!], [end]: scaled(value, 1 / factor) } })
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
              <div className="pair fit-bounds">
                {bound("min")}
                <span>to</span>
                {bound("max")}
                {unit && <span>{unit}</span>}
              </div>
            )}
          </div>
        );
      })}
    </Section>
  );
}
