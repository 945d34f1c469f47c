import { Plus, X } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { isElementSetting } from "../../components/custom.ts";
import { componentOf } from "../../components/lookup.ts";
import { unitOfParameter } from "../../components/parameter-unit.ts";
import { findParameter } from "../../components/settings.ts";
import type { Component, Parameter } from "../../components/types.ts";
import { subcircuitOf } from "../../design/hierarchy.ts";
import { own } from "../../design/names.ts";
import type { Design, Instance, SettingValue } from "../../design/schema.ts";
import { ActionButton } from "../actions/action-button.tsx";
import { ENTER, UNGROUP } from "../actions/circuit-actions.ts";
import { setSetting } from "../edits/parts.ts";
import { renamePart, renameSubcircuit } from "../edits/rename.ts";
import { FEATURES } from "../extensions.ts";
import { itemKey } from "../state/items.ts";
import { pathKey, useProblems } from "../state/problems.ts";
import { scopeAt } from "../state/scope.ts";
import { useSolvedDesign } from "../state/solved-design.ts";
import { circuitNamed, edit, openCircuit, useEditor } from "../state/store.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Segmented, Select } from "../ui/choice.tsx";
import { Fold, Hint, Notice, Row, Section } from "../ui/layout.tsx";
import { NameField } from "../ui/text-field.tsx";
import { textOfValue } from "../ui/value-text.ts";
import { listedParameters } from "./listed-parameters.ts";
import { PlacementTools } from "./placement-tools.tsx";
import { Ports } from "./ports.tsx";
import { SettingRow, addParameterFor } from "./setting-row.tsx";

interface PartProps {
  name: string;
  instance: Instance;
  component: Component;
}

const editInstance = (name: string, change: (instance: Instance) => void): void =>
  edit((design, circuit) => change(circuitNamed(design, circuit).instances[name]));

function setOverride(instance: Instance, key: string, value: SettingValue | undefined): void {
  if (value === undefined) delete instance.overrides?.[key];
  else instance.overrides = { ...instance.overrides, [key]: value };
  if (Object.keys(instance.overrides ?? {}).length === 0) delete instance.overrides;
}

function AddElement({ name, instance, component }: PartProps): ReactElement {
  const waves = component.ports.flatMap(({ name: port, modes = 1 }) =>
    Array.from({ length: Number(modes) + 1 }, (_, mode) => (mode === 0 ? port : `${port}@${mode}`)),
  );
  const [[from, to], setEnds] = useState([
    component.ports.at(0)?.name ?? "",
    component.ports.at(-1)?.name ?? "",
  ]);
  const element = `${from}->${to}`;
  const taken = own(instance.settings, element) !== undefined;
  return (
    <div className="inline">
      <Select label="From" value={from} options={waves} onChange={(wave) => setEnds([wave, to])} />→
      <Select label="To" value={to} options={waves} onChange={(wave) => setEnds([from, wave])} />
      <Button
        icon={Plus}
        disabled={taken || !isElementSetting(element)}
        onClick={() => editInstance(name, (draft) => setSetting(draft, element, 0))}
      >
        Element
      </Button>
    </div>
  );
}

function Settings({ name, instance, component }: PartProps): ReactElement {
  const design = useSolvedDesign();
  const trail = useEditor((state) => state.trail);
  const path = [...trail, name];
  const problems =
    useProblems(({ byInstance }) => byInstance.get(pathKey(path)))?.filter(
      ({ place }) => place.instance?.length === path.length,
    ) ?? [];
  const scope = useMemo(() => scopeAt(design, trail), [design, trail]);
  const [reach, setReach] = useState<"all" | "this">("all");
  const overrideKey = (setting: string): string => `${path.slice(1).join("/")}.${setting}`;
  const overrideOf = (setting: string): SettingValue | undefined =>
    trail.length === 0 ? undefined : own(design.instances[trail[0]].overrides, overrideKey(setting));

  function write(
    draft: Design,
    circuit: string | undefined,
    setting: string,
    value: SettingValue | undefined,
  ): void {
    if (reach === "this" || overrideOf(setting) !== undefined)
      setOverride(draft.instances[trail[0]], overrideKey(setting), value);
    else setSetting(circuitNamed(draft, circuit).instances[name], setting, value);
  }

  const promote = (setting: string, value: string | number): void =>
    edit((draft, circuit) => write(draft, circuit, setting, addParameterFor(draft, circuit, setting, value)));

  const inner = subcircuitOf(design, instance);
  const valueOf = (setting: string): SettingValue | undefined =>
    overrideOf(setting) ?? own(instance.settings, setting) ?? undefined;
  const row = (parameter: Parameter): ReactElement => (
    <SettingRow
      key={parameter.name}
      component={component}
      parameter={parameter}
      value={valueOf(parameter.name)}
      overridden={overrideOf(parameter.name) !== undefined}
      scope={scope}
      impliedUnit={inner && unitOfParameter(design, parameter.name, inner)}
      target={`${path.join("/")}.${parameter.name}`}
      problem={problems.find(({ place }) => place.setting === parameter.name)}
      onChange={(value) => edit((draft, circuit) => write(draft, circuit, parameter.name, value))}
      onPromote={(value) => promote(parameter.name, value)}
    />
  );
  const listed = listedParameters(design, component, (setting) => valueOf(setting) !== undefined);
  const advanced = listed.filter((parameter) => parameter.advanced);
  const advancedSet = advanced.filter(
    (parameter) => parameter.name !== "reference_frequency" && valueOf(parameter.name) !== undefined,
  );
  const unknown = Object.entries(instance.settings ?? {}).filter(
    ([setting]) => !findParameter(component, setting),
  );
  const general = problems.filter(
    ({ place, code }) =>
      code !== "open-port" && !listed.some((parameter) => parameter.name === place.setting),
  );

  return (
    <Section title="Settings">
      {general.map(({ severity, message }) => (
        <Notice key={message} severity={severity}>
          {message}
        </Notice>
      ))}
      {trail.length > 0 && (
        <Row label="Change" help="A change can go into the subcircuit, or override it for one instance.">
          <Segmented
            label="Reach of changes"
            value={reach}
            onChange={setReach}
            options={[
              { value: "all", label: "All instances" },
              { value: "this", label: "This one" },
            ]}
          />
        </Row>
      )}
      {listed.filter((parameter) => !parameter.advanced).map(row)}
      {instance.component === "custom" && (
        <AddElement name={name} instance={instance} component={component} />
      )}
      {unknown.map(([setting, value]) => (
        <Row
          key={setting}
          label={setting}
          tools={
            <IconButton
              icon={X}
              label={`Remove ${setting}`}
              onClick={() => editInstance(name, (draft) => setSetting(draft, setting, undefined))}
            />
          }
        >
          <span className="plain-value">{textOfValue(value)}</span>
        </Row>
      ))}
      {advanced.length > 0 && (
        <Fold title="More settings" open={advancedSet.length > 0 || undefined}>
          {advanced.map(row)}
        </Fold>
      )}
      {component.parameters.length + unknown.length === 0 && <Hint>It has no settings.</Hint>}
    </Section>
  );
}

function Subcircuit({ name, instance }: PartProps): ReactElement {
  return (
    <Section title="Subcircuit">
      <Row label="Definition">
        <NameField
          label="Subcircuit name"
          name={instance.component}
          onRename={(to) => edit((design) => renameSubcircuit(design, instance.component, to))}
        />
      </Row>
      <div className="inline">
        <ActionButton action={ENTER} text="Enter" />
        <ActionButton action={UNGROUP} text="Ungroup" />
      </div>
      {Object.entries(instance.overrides ?? {}).map(([key, value]) => (
        <Row
          key={key}
          label={<span className="overridden">{key}</span>}
          help="Set for this instance alone."
          tools={
            <IconButton
              icon={X}
              label={`Remove the override of ${key}`}
              onClick={() => editInstance(name, (draft) => setOverride(draft, key, undefined))}
            />
          }
        >
          <span className="plain-value">{textOfValue(value)}</span>
        </Row>
      ))}
    </Section>
  );
}

export function PartInspector({ name }: { name: string }): ReactElement {
  const design = useSolvedDesign();
  const trail = useEditor((state) => state.trail);
  const instance = openCircuit({ design, trail }).instances[name];
  const component = componentOf(design, openCircuit({ design, trail }), name);
  const part = { name, instance, component };
  const rename = (to: string): void =>
    edit((draft, held) => {
      renamePart(draft, held, name, to);
      return [itemKey("part", to)];
    });
  return (
    <>
      <Section title={component.title} tools={<PlacementTools />}>
        <Row label="Name">
          <NameField label="Name" className="name-field" name={name} onRename={rename} />
        </Row>
      </Section>
      {subcircuitOf(design, instance) && <Subcircuit {...part} />}
      {FEATURES.map(
        ({ PartSection, ownSettings }, i) => PartSection && ownSettings && <PartSection key={i} {...part} />,
      )}
      <Settings {...part} />
      {FEATURES.map(
        ({ PartSection, ownSettings }, i) => PartSection && !ownSettings && <PartSection key={i} {...part} />,
      )}
      <Ports {...part} />
      {component.equation && (
        <Section title="Equation">
          <Hint>{component.summary}</Hint>
          <p className="equation">{component.equation}</p>
        </Section>
      )}
    </>
  );
}
