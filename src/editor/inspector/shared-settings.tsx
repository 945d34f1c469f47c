import { type ReactElement, useMemo } from "react";
import { componentOf } from "../../components/lookup.ts";
import { isNumeric } from "../../components/settings.ts";
import type { Parameter } from "../../components/types.ts";
import { own } from "../../design/names.ts";
import type { Circuit, SettingValue } from "../../design/schema.ts";
import { setSetting } from "../edits/parts.ts";
import { splitItemKey } from "../state/items.ts";
import { scopeAt } from "../state/scope.ts";
import { useSolvedDesign } from "../state/solved-design.ts";
import { circuitNamed, edit, openCircuit, useEditor } from "../state/store.ts";
import { Fold, Section } from "../ui/layout.tsx";
import { listedParameters } from "./listed-parameters.ts";
import { SettingRow, addParameterFor } from "./setting-row.tsx";

/** Every key that is typed edits all the parts, so a larger selection would lag. */
const MOST_PARTS = 500;

/** The numeric settings that all the selected parts have. A change goes to each of them. */
export function SharedSettings(): ReactElement | null {
  const design = useSolvedDesign();
  const trail = useEditor((state) => state.trail);
  const selection = useEditor((state) => state.selection);
  const scope = useMemo(() => scopeAt(design, trail), [design, trail]);
  const names = Array.from(selection, splitItemKey).flatMap(({ kind, name }) =>
    kind === "part" ? name : [],
  );
  if (names.length === 0 || names.length > MOST_PARTS) return null;

  const circuit = openCircuit({ design, trail });
  const parts = names.map((name) => {
    const component = componentOf(design, circuit, name);
    const valueOf = (setting: string): SettingValue | undefined =>
      own(circuit.instances[name].settings, setting) ?? undefined;
    const listed = listedParameters(design, component, (setting) => valueOf(setting) !== undefined);
    return { component, valueOf, listed };
  });
  const likeOf = (listed: Parameter[], { name, unit, kind }: Parameter): Parameter | undefined =>
    listed.find((other) => other.name === name && other.unit === unit && other.kind === kind);
  const [first] = parts;
  const shared = first.listed.filter(
    (parameter) => isNumeric(parameter) && parts.every(({ listed }) => likeOf(listed, parameter)),
  );
  if (shared.length === 0) return null;

  function write({ instances }: Circuit, setting: string, value: SettingValue | undefined): void {
    for (const name of names) setSetting(instances[name], setting, value);
  }
  function row(parameter: Parameter): ReactElement {
    const { name } = parameter;
    const values = parts.map(({ valueOf, listed }) => valueOf(name) ?? likeOf(listed, parameter)!.default);
    const isMixed = new Set(values.map((value) => JSON.stringify(value))).size > 1;
    return (
      <SettingRow
        key={name}
        component={first.component}
        parameter={isMixed ? { ...parameter, default: undefined, derived: "mixed" } : parameter}
        value={isMixed ? undefined : first.valueOf(name)}
        scope={scope}
        onChange={(value) => edit((draft, held) => write(circuitNamed(draft, held), name, value))}
        onPromote={(value) =>
          edit((draft, held) =>
            write(circuitNamed(draft, held), name, addParameterFor(draft, held, name, value)),
          )
        }
      />
    );
  }
  const advanced = shared.filter((parameter) => parameter.advanced);
  return (
    <Section key={names.join()} title={names.length === 1 ? `Settings of ${names[0]}` : "Shared settings"}>
      {shared.filter((parameter) => !parameter.advanced).map(row)}
      {advanced.length > 0 && <Fold title="More settings">{advanced.map(row)}</Fold>}
    </Section>
  );
}
