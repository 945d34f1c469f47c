import { ChevronDown } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import type { InverseSettings } from "../../../analyses/wave/inverse-settings.ts";
import { fail } from "../../../design/problem.ts";
import { ANY_UNIT } from "../../../design/scope.ts";
import { snapshot } from "../../edits/records.ts";
import type { FormProps } from "../../extensions.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { edit } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Checkbox } from "../../ui/choice.tsx";
import { Menu, MenuItem, MenuSeparator } from "../../ui/menu.tsx";
import { SelectRow } from "../../ui/select-row.tsx";
import { CardList, listIn, setter } from "../trials/cards.tsx";
import { describeLimits } from "../trials/fields.tsx";
import { OptionalRow } from "../wave/rows.tsx";
import { type Freedom, freedomsOf } from "./freedoms.ts";
import { type Variable, shapingParameters, variableFor } from "./model.ts";

const MOST_LISTED = 4;

/** Variables that no longer shape the cell, as a period does not once each tooth is free, go. */
function free(name: string, cell: string | undefined, freedom: Freedom): void {
  edit((design) => {
    const settings = design.analyses[name] as InverseSettings;
    const before = shapingParameters(snapshot(design), cell);
    const added = freedom.free(design);
    const after = shapingParameters(snapshot(design), cell);
    const isIdle = ({ parameter }: Variable): boolean =>
      before.includes(parameter) && !after.includes(parameter);
    settings.variables = [...(settings.variables ?? []).filter((variable) => !isIdle(variable)), ...added];
  });
}

export function Variables({
  name,
  settings,
  change,
  cell,
}: FormProps<InverseSettings> & { cell?: string }): ReactElement {
  const design = useSolvedDesign();
  const { variables = [] } = settings as Partial<InverseSettings>;
  const [shaping, freedoms] = useMemo(
    () => [shapingParameters(design, cell), freedomsOf(design, cell)],
    [design, cell],
  );
  const isUnused = (parameter: string): boolean => !variables.some((one) => one.parameter === parameter);
  const [missing, others] = [shaping, Object.keys(design.parameters)].map((all) => all.filter(isUnused));
  const add = (parameters: string[]): void =>
    change(
      (draft) =>
        void (draft.variables = [...variables, ...parameters.map((one) => variableFor(design, one))]),
    );
  const create = (): Variable =>
    variableFor(
      design,
      missing.at(0) ??
        others.at(0) ??
        fail("variables", "There is no other parameter. Give the cell a figure that is one."),
    );
  // A long list would bury the objective, by scrolling and by the Tab key.
  const [showsAll, setShowsAll] = useState(false);
  const isLong = variables.length > MOST_LISTED;
  return (
    <>
      {missing.length + freedoms.length + variables.length > 0 && (
        <div className="section wave-sequel">
          <Menu trigger={<Button icon={ChevronDown}>Choose what to vary</Button>}>
            {missing.length > 0 && (
              <MenuItem
                detail={missing.slice(0, 4).join(", ") + (missing.length > 4 ? "…" : "")}
                onSelect={() => add(missing)}
              >
                All the parameters that shape the cell
              </MenuItem>
            )}
            {freedoms.map((freedom) => (
              <MenuItem key={freedom.title} onSelect={() => free(name, cell, freedom)}>
                {freedom.title}
              </MenuItem>
            ))}
            <MenuSeparator />
            <MenuItem
              disabled={variables.length === 0}
              onSelect={() => change((draft) => void (draft.variables = []))}
            >
              Clear the variables
            </MenuItem>
          </Menu>
          {isLong && (
            <Checkbox checked={showsAll} onChange={setShowsAll}>
              List the {variables.length} variables
            </Checkbox>
          )}
        </div>
      )}
      {(showsAll || !isLong) && (
        <CardList<Variable>
          title="Variables"
          noun="variable"
          hint="Parameters of the design that shape the cell."
          items={variables}
          change={(recipe) => {
            setShowsAll(true);
            listIn(change, "variables")(recipe);
          }}
          create={create}
          describe={(variable) => [variable.parameter, describeLimits(variable)]}
        >
          {(variable, changeOne) => {
            const set = setter(changeOne);
            const options = Object.keys(design.parameters).filter(
              (one) => one === variable.parameter || isUnused(one),
            );
            return (
              <>
                <SelectRow
                  label="Parameter"
                  value={variable.parameter}
                  options={options}
                  onChange={set("parameter")}
                />
                <OptionalRow
                  label="At least"
                  unit={ANY_UNIT}
                  value={variable.min}
                  placeholder="any"
                  onChange={set("min")}
                />
                <OptionalRow
                  label="At most"
                  unit={ANY_UNIT}
                  value={variable.max}
                  placeholder="any"
                  onChange={set("max")}
                />
              </>
            );
          }}
        </CardList>
      )}
    </>
  );
}
