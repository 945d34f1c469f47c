import type { ReactElement } from "react";
import { SPOKEN_UNITS } from "../../../analyses/fit/format.ts";
import type { Outline } from "../../../analyses/fit/outline.ts";
import { type FitSettings, MOST_VARIED } from "../../../analyses/fit/settings.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { own } from "../../../design/names.ts";
import { fail } from "../../../design/problem.ts";
import type { Scalar } from "../../../design/schema.ts";
import { ANY_UNIT } from "../../../design/scope.ts";
import { checkNewName } from "../../edits/records.ts";
import type { FormProps } from "../../extensions.ts";
import { editorState } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { TargetField, listTargets } from "../../ui/pickers.tsx";
import { ScalarRow } from "../../ui/scalar-row.tsx";
import { CardList, type Change, setter } from "../trials/cards.tsx";
import { describeLimits, withPlainUnit } from "../trials/fields.tsx";

type Vary = NonNullable<FitSettings["vary"]>;
type Item = Vary[string] & { target: string };

/** A plain number is shown and typed in the unit beside the field, and stored in the file's. */
const scaled = (bound: Scalar | undefined, factor: number): Scalar | undefined =>
  typeof bound === "number" ? Number((bound * factor).toPrecision(14)) : bound;

/** The unit of a target's bounds, and those that hold while none are given. */
function usualBounds(
  outline: Outline,
  target: string,
): { unit: string; factor: number; min?: number; max?: number } {
  const bounds = own(outline.bounds, target);
  const [unit, factor] = own(SPOKEN_UNITS, bounds?.unit ?? "") ?? [bounds?.unit ?? "", 1];
  const shown = (end: number): number => Number((end * factor).toPrecision(4));
  return { unit, factor, ...(bounds && { min: shown(bounds.min), max: shown(bounds.max) }) };
}

/** What is varied, and between which bounds. The proposal stands until the user changes any of it. */
export function Varied({
  settings,
  change,
  outline,
}: FormProps<FitSettings> & { outline: Outline }): ReactElement {
  const vary: Vary = settings.vary ?? Object.fromEntries(outline.targets.map((target) => [target, {}]));
  const items = Object.entries(vary).map(([target, bounds]): Item => ({ ...bounds, target }));
  function changeItems(recipe: (list: Item[]) => void): void {
    const list = structuredClone(items);
    recipe(list);
    const next = Object.fromEntries(list.map(({ target, ...bounds }) => [target, bounds]));
    change(
      (draft) =>
        void Object.assign(draft, { vary: next }, outline.envelope === "none" && { envelope: "none" }),
    );
  }
  function create(): Item {
    if (items.length >= MOST_VARIED) fail("too-large", `A fit varies at most ${MOST_VARIED} values.`);
    const target = listTargets(editorState().design).find((one) => !own(vary, one));
    return { target: target ?? fail("no-target", "The design has nothing more to vary.") };
  }
  function describe({ target, min, max }: Item): [string, string] {
    const { unit, factor, ...usual } = usualBounds(outline, target);
    if ((min ?? max) === undefined) return [target, ""];
    const limits = { min: scaled(min, factor) ?? usual.min, max: scaled(max, factor) ?? usual.max };
    return [target, withPlainUnit(describeLimits(limits), limits.max, unit)];
  }
  function fields(item: Item, edit: Change<Item>): ReactElement {
    const usual = usualBounds(outline, item.target);
    function retarget(target: string): void {
      if (target === item.target || target === "") return;
      checkNewName(target, vary);
      edit((draft) => void Object.assign(draft, { target, min: undefined, max: undefined }));
    }
    const bound = (label: string, end: "min" | "max"): ReactElement => (
      <ScalarRow
        optional
        label={label}
        value={scaled(item[end], usual.factor)}
        unit={ANY_UNIT}
        impliedUnit={usual.unit}
        placeholder={usual[end] === undefined ? "" : formatNumber(usual[end])}
        onChange={(value: Scalar | undefined) => setter(edit)(end)(scaled(value, 1 / usual.factor))}
      />
    );
    return (
      <>
        <TargetField patterns label="Varies" value={item.target} onChange={retarget} />
        {bound("Min", "min")}
        {bound("Max", "max")}
      </>
    );
  }
  const propose = settings.vary && (
    <Button
      tone="quiet"
      title="Go back to what suits this circuit"
      onClick={() => change((draft) => void (draft.vary = undefined))}
    >
      Propose
    </Button>
  );
  return (
    <CardList
      title="Variables"
      noun="variable"
      hint="Add a parameter or a setting to fit."
      tools={propose}
      items={items}
      change={changeItems}
      create={create}
      describe={describe}
    >
      {fields}
    </CardList>
  );
}
