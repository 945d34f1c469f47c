import { type ReactElement, useId, useMemo } from "react";
import { componentOf } from "../../components/lookup.ts";
import { isNumeric } from "../../components/settings.ts";
import { findTarget } from "../../components/target.ts";
import { subcircuitOf } from "../../design/hierarchy.ts";
import { messageOf } from "../../design/problem.ts";
import type { Circuit, Design } from "../../design/schema.ts";
import { useSolvedDesign } from "../state/solved-design.ts";
import { TextField } from "./text-field.tsx";

const MOST_OFFERED = 1500;

/** What can be swept, varied or tuned: the parameters, then settings that are set, then the rest. */
export function listTargets(design: Design): string[] {
  const [set, unset]: string[][] = [Object.keys(design.parameters), []];
  const queue: [Circuit, string][] = [[design, ""]];
  for (const [circuit, prefix] of queue) {
    for (const [name, instance] of Object.entries(circuit.instances)) {
      if (set.length + queue.length > MOST_OFFERED) break;
      for (const parameter of componentOf(design, circuit, name).parameters) {
        if (!isNumeric(parameter) || parameter.name === "reference_frequency" || parameter.name === "modes")
          continue;
        (instance.settings?.[parameter.name] === undefined ? unset : set).push(
          `${prefix}${name}.${parameter.name}`,
        );
      }
      const inner = subcircuitOf(design, instance);
      if (inner) queue.push([inner, `${prefix}${name}/`]);
    }
  }
  return [...set, ...unset].slice(0, MOST_OFFERED);
}

interface TargetFieldProps {
  label: string;
  value: string;
  onChange: (target: string) => void;
  /** Also takes text with "*" in it. */
  patterns?: boolean;
}

/** Picks a parameter or an "instance.setting", with suggestions as the user types. */
export function TargetField({ label, value, onChange, patterns }: TargetFieldProps): ReactElement {
  const design = useSolvedDesign();
  const targets = useMemo(() => listTargets(design), [design]);
  const list = useId();
  function check(text: string): { error?: string } {
    try {
      if (text !== "" && !(patterns && text.includes("*"))) findTarget(design, text.trim());
      return {};
    } catch (caught) {
      return { error: messageOf(caught) };
    }
  }
  return (
    <>
      <TextField
        live
        label={label}
        value={value}
        list={list}
        placeholder="parameter or part.setting"
        check={check}
        onCommit={(text) => onChange(text.trim())}
      />
      <datalist id={list}>
        {targets.map((target) => (
          <option key={target} value={target} />
        ))}
      </datalist>
    </>
  );
}
