import { Ellipsis } from "lucide-react";
import type { ReactElement } from "react";
import { InstanceSettings, isNumeric, isPerMode } from "../../components/settings.ts";
import type { Component, Parameter } from "../../components/types.ts";
import { C0 } from "../../design/constants.ts";
import { LIMITS } from "../../design/limits.ts";
import { IDENTIFIER } from "../../design/names.ts";
import type { Problem } from "../../design/problem.ts";
import type { Design, ModeValue, SettingValue } from "../../design/schema.ts";
import type { Scope } from "../../design/scope.ts";
import { freeKey } from "../edits/records.ts";
import { SliderButton } from "../sliders/slider-button.tsx";
import { circuitNamed } from "../state/store.ts";
import { IconButton } from "../ui/button.tsx";
import { Checkbox, Select } from "../ui/choice.tsx";
import { Row } from "../ui/layout.tsx";
import { Menu, MenuItem } from "../ui/menu.tsx";
import { TextField, type Verdict } from "../ui/text-field.tsx";
import {
  judgeScalar,
  modeValueOfText,
  sentence,
  stepText,
  textOfValue,
  unitBeside,
  valueOfText,
} from "../ui/value-text.ts";

interface SettingRowProps {
  component: Component;
  parameter: Parameter;
  value: SettingValue | undefined;
  scope: Scope;
  /** The unit of a plain number, for a subcircuit's parameter, which takes any. */
  impliedUnit?: string;
  /** "outer/inner.setting", for its slider. A row for several parts has none. */
  target?: string;
  /** What the last run said of it. */
  problem?: Problem;
  /** The value is this instance's own, in place of the subcircuit's. */
  overridden?: boolean;
  onChange: (value: SettingValue | undefined) => void;
  /** Moves the value into a new parameter. */
  onPromote: (value: string | number) => void;
}

/** Adds a parameter that is named after a setting, and returns its name. */
export function addParameterFor(
  draft: Design,
  circuit: string | undefined,
  setting: string,
  value: string | number,
): string {
  const { parameters } = circuitNamed(draft, circuit);
  const name = freeKey(IDENTIFIER.test(setting) ? setting : "s", parameters, draft.parameters);
  parameters[name] = value;
  return name;
}

/** A problem's message without the place, which the field itself is. */
const withoutPlace = ({ message }: Problem): string =>
  sentence(message.replace(/^Setting ".*?" of ".*?": /s, ""));

function judge(
  { component, parameter, scope, impliedUnit }: SettingRowProps,
  value: SettingValue | undefined,
): Verdict {
  if (value === undefined) return {};
  const problems: Problem[] = [];
  const { valid } = new InstanceSettings(
    component,
    { [parameter.name]: value },
    scope,
    ["part"],
    C0 / 1.55,
    problems,
  );
  const verdict = typeof value === "string" ? judgeScalar(scope, value, parameter.unit, impliedUnit) : {};
  return valid || problems.length === 0 ? verdict : { error: withoutPlace(problems[0]) };
}

function NumericField(
  props: SettingRowProps & { label: string; read: (text: string) => SettingValue | undefined },
): ReactElement {
  const { parameter, value, problem, label, read, onChange } = props;
  const shown = textOfValue(value, parameter.unit);
  return (
    <TextField
      live
      label={label}
      value={shown}
      placeholder={
        parameter.default === undefined ? parameter.derived : textOfValue(parameter.default, parameter.unit)
      }
      unitOf={(text) =>
        text === "" && parameter.default === undefined
          ? ""
          : unitBeside(props.impliedUnit ?? parameter.unit)(text)
      }
      step={stepText}
      check={(text) => {
        const verdict = judge(props, read(text));
        return !verdict.error && problem && text === shown
          ? { [problem.severity === "error" ? "error" : "note"]: withoutPlace(problem) }
          : verdict;
      }}
      onCommit={(text) => onChange(read(text))}
    />
  );
}

function Control(props: SettingRowProps): ReactElement {
  const { parameter, value, problem, onChange } = props;
  const { name, kind, choices } = parameter;
  const effective = value ?? parameter.default;
  if (kind === "flag") return <Checkbox label={name} checked={effective === true} onChange={onChange} />;
  if (choices)
    return <Select label={name} value={textOfValue(effective)} options={choices} onChange={onChange} />;
  if (kind === "text") {
    const check = (): Verdict => ({
      error: problem?.severity === "error" ? withoutPlace(problem) : undefined,
    });
    return (
      <TextField
        label={name}
        value={textOfValue(effective)}
        check={check}
        onCommit={(text) => onChange(text || undefined)}
      />
    );
  }
  if (!Array.isArray(value)) return <NumericField {...props} label={name} read={valueOfText} />;

  const setMode = (mode: number, entry: SettingValue | undefined): void => {
    const entries = entry === undefined ? value.toSpliced(mode, 1) : value.with(mode, entry as ModeValue);
    onChange(entries.length > 1 ? entries : entries[0]);
  };
  return (
    <>
      {value.map((entry, mode) => (
        <div key={mode} className="mode-value">
          <small title={`Mode ${mode}`}>@{mode}</small>
          <NumericField
            {...props}
            label={`${name} mode ${mode}`}
            value={entry}
            problem={mode === value.length - 1 ? problem : undefined}
            read={(text) => (text.trim() === "" ? undefined : modeValueOfText(text))}
            onChange={(changed) => setMode(mode, changed)}
          />
        </div>
      ))}
    </>
  );
}

function RowMenu({
  component,
  parameter,
  value,
  overridden,
  onChange,
  onPromote,
}: SettingRowProps): ReactElement {
  const effective = value ?? parameter.default;
  const scalar = typeof effective === "number" || typeof effective === "string" ? effective : undefined;
  const entries = (Array.isArray(value) ? value : effective === undefined ? [] : [effective]) as ModeValue[];
  const perMode = isPerMode(component) && !parameter.shared;
  return (
    <Menu align="end" trigger={<IconButton icon={Ellipsis} label={`More for ${parameter.name}`} />}>
      <p className="menu-help">{parameter.help}</p>
      <MenuItem disabled={scalar === undefined} onSelect={() => onPromote(scalar!)}>
        Make it a parameter
      </MenuItem>
      {perMode && (
        <MenuItem
          disabled={entries.length === 0 || entries.length >= LIMITS.modes}
          onSelect={() => onChange([...entries, entries[entries.length - 1]])}
        >
          Add a value for another mode
        </MenuItem>
      )}
      {perMode && entries.length > 1 && (
        <MenuItem onSelect={() => onChange(entries.length > 2 ? entries.slice(0, -1) : entries[0])}>
          Remove the last mode
        </MenuItem>
      )}
      {!parameter.shared && (
        <MenuItem
          disabled={scalar === undefined}
          onSelect={() =>
            onChange({
              ...(parameter.electrical ? { frequency: [0, 1e12] } : { wavelength: [1.5, 1.6] }),
              value: [scalar!, scalar!],
            })
          }
        >
          Make it a table over {parameter.electrical ? "frequency" : "wavelength (µm)"}
        </MenuItem>
      )}
      <MenuItem disabled={value === undefined} onSelect={() => onChange(undefined)}>
        {overridden ? "Remove the override" : "Reset"}
      </MenuItem>
    </Menu>
  );
}

export function SettingRow(props: SettingRowProps): ReactElement {
  const { parameter, target, overridden } = props;
  const tools = isNumeric(parameter) && (
    <>
      {target !== undefined && <SliderButton target={target} />}
      <RowMenu {...props} />
    </>
  );
  // Zero-width spaces let a long name wrap at its underscores.
  const label = (
    <span className={overridden ? "overridden" : undefined}>{parameter.name.replaceAll("_", "_\u200b")}</span>
  );
  return (
    <Row
      label={label}
      help={`${parameter.help}${overridden ? " Set for this instance alone." : ""}`}
      tools={tools}
    >
      <Control {...props} />
    </Row>
  );
}
