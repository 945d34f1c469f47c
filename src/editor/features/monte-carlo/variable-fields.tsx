import { type ReactElement, useMemo } from "react";
import { expandPattern } from "../../../analyses/monte-carlo/pattern.ts";
import {
  DEFAULTS,
  DISTRIBUTION_FIELDS,
  type VariableSettings,
} from "../../../analyses/monte-carlo/schema.ts";
import { splitTarget } from "../../../design/hierarchy.ts";
import { messageOf } from "../../../design/problem.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { allCircuits } from "../../edits/references.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { Segmented, Select } from "../../ui/choice.tsx";
import { Row } from "../../ui/layout.tsx";
import { TargetField, listTargets } from "../../ui/pickers.tsx";
import { ScalarRow } from "../../ui/scalar-row.tsx";
import { TextField, type Verdict } from "../../ui/text-field.tsx";
import { sentence, textOfValue, valueOfText } from "../../ui/value-text.ts";
import { type Change, setter } from "../trials/cards.tsx";
import { PositiveRow, describeLimits, withPlainUnit } from "../trials/fields.tsx";
import { roundTo, unitOfTarget, valueOfTarget } from "../trials/suggestions.ts";
import { likelySpread } from "./model.ts";

interface FieldsProps {
  variable: VariableSettings;
  change: Change<VariableSettings>;
}

/** A uniform variable is given in one of two ways, and the form offers each as a shape of its own. */
const SHAPES = [
  { value: "normal", label: "Normal" },
  { value: "uniform", label: "Uniform, ±" },
  { value: "range", label: "Uniform, min to max" },
  { value: "discrete", label: "Discrete" },
  { value: "fixed", label: "Fixed" },
] as const;
type Shape = (typeof SHAPES)[number]["value"];

const shapeOf = ({ distribution, min, max }: VariableSettings): Shape =>
  distribution === "uniform" && (min ?? max) !== undefined ? "range" : distribution;

export function describeVariable(design: Design, variable: VariableSettings): [string, string] {
  const { target, each, sigma, half_width, min, max, values, value } = variable;
  const rest = {
    normal: `σ ${textOfValue(sigma)}`,
    uniform: `± ${textOfValue(half_width)}`,
    range: describeLimits({ min, max }),
    discrete: textOfValue(values).slice(1, -1),
    fixed: `fixed ${textOfValue(value)}`,
  }[shapeOf(variable)];
  return [
    target ?? each ?? "",
    withPlainUnit(rest, sigma ?? half_width ?? max ?? value, unitOfTarget(design, target ?? "")),
  ];
}

function reshape(variable: VariableSettings, shape: Shape, design: Design, target: string): void {
  const spread = variable.sigma ?? variable.half_width ?? likelySpread(design, target);
  const { mean } = variable;
  const now = valueOfTarget(design, target) ?? 0;
  const reach = Math.abs(now) * (spread === "0.01%" ? 1e-4 : 0.02) || 0.01;
  const [min, max] = [now - reach, now + reach].map((end) => roundTo(end, reach));
  for (const field of Object.values(DISTRIBUTION_FIELDS).flat()) delete variable[field];
  const kept = mean === undefined ? {} : { mean };
  const fields = {
    normal: { ...kept, sigma: spread },
    uniform: { ...kept, half_width: spread },
    range: { min, max },
    discrete: { values: [min, max] },
    fixed: {},
  }[shape];
  Object.assign(variable, fields, { distribution: shape === "range" ? "uniform" : shape });
}

function matchesOf(
  design: Design,
  pattern: string,
  component: string | undefined,
): Verdict & { first?: string } {
  try {
    const targets = expandPattern(design, pattern.trim(), component, "");
    const names = targets.slice(0, 3).map((target) => splitTarget(target)!.path);
    const more = targets.length > names.length ? ` and ${targets.length - names.length} more` : "";
    return { first: targets[0], note: `Matches ${names.join(", ")}${more}` };
  } catch (caught) {
    return { error: sentence(messageOf(caught).replace(/^Analysis "": /, "")) };
  }
}

const SCOPES = [
  { value: "target", label: "One value" },
  { value: "each", label: "Each match" },
] as const;

/** `target` is the variable's own, or the first that its pattern matches. */
function TargetRows({ variable, change, target }: FieldsProps & { target: string }): ReactElement {
  const design = useSolvedDesign();
  const set = setter(change);
  const { each, component } = variable;
  function rescope(scope: "target" | "each"): void {
    if ((scope === "each") === (each !== undefined)) return;
    const settings = listTargets(design).flatMap((one) => splitTarget(one)?.setting ?? []);
    const wanted = [splitTarget(target)?.setting ?? target, "n_eff"].find((one) => settings.includes(one));
    change((draft) => {
      for (const field of ["target", "each", "component"] as const) delete draft[field];
      draft[scope] = scope === "each" ? `*.${wanted ?? settings.at(0) ?? "length"}` : target;
      if (scope === "each" && draft.sigma !== undefined) draft.sigma = likelySpread(design, draft.each!);
    });
  }
  function retarget(to: string): void {
    change((draft) => {
      draft.target = to;
      // A spread that was only proposed for the old target may not suit the new.
      const isProposed =
        valueOfTarget(design, target) === undefined || draft.sigma === likelySpread(design, target);
      if (isProposed && draft.sigma !== undefined && valueOfTarget(design, to) !== undefined)
        draft.sigma = likelySpread(design, to);
    });
  }
  const components = useMemo(() => {
    const instances = allCircuits(design).flatMap(([, circuit]) => Object.values(circuit.instances));
    return [...new Set(instances.map((instance) => instance.component))];
  }, [design]);
  return (
    <>
      <Segmented
        label="Applies to"
        value={each === undefined ? "target" : "each"}
        options={SCOPES}
        onChange={rescope}
      />
      {each === undefined ? (
        <TargetField label="Varies" value={variable.target ?? ""} onChange={retarget} />
      ) : (
        <>
          <TextField
            live
            label="Pattern"
            value={each}
            placeholder="ring*.length"
            check={(text) => matchesOf(design, text, component)}
            onCommit={(text) => set("each")(text.trim())}
          />
          <Row label="Of kind" help="Only instances of this component match.">
            <Select
              label="Of kind"
              value={component ?? ""}
              options={[{ value: "", label: "Any" }, ...components]}
              onChange={(kind) => set("component")(kind || undefined)}
            />
          </Row>
        </>
      )}
    </>
  );
}

function listOfText(text: string): Scalar[] {
  const list = valueOfText(`[${text}]`) as unknown[];
  if (list.some((entry) => entry === "" || typeof entry === "object"))
    throw new Error("Give values with commas between them.");
  return list as Scalar[];
}

function DiscreteRows({ variable: { values, weights }, change }: FieldsProps): ReactElement {
  const set = setter(change);
  function setWeights(text: string): void {
    const list = text.trim() === "" ? undefined : listOfText(text).map(Number);
    if (list && (list.length !== values?.length || !list.every((weight) => weight > 0)))
      throw new Error("Give one number above zero for each value.");
    set("weights")(list);
  }
  return (
    <>
      <Row label="Values">
        <TextField
          label="Values"
          value={textOfValue(values).slice(1, -1)}
          onCommit={(text) => set("values")(listOfText(text))}
        />
      </Row>
      <Row label="Weights" help="How likely each value is, beside the others.">
        <TextField
          label="Weights"
          value={weights?.join(", ") ?? ""}
          placeholder="equal"
          onCommit={setWeights}
        />
      </Row>
    </>
  );
}

export function VariableFields({
  variable,
  change,
  corners,
}: FieldsProps & { corners: boolean }): ReactElement {
  const design = useSolvedDesign();
  const set = setter(change);
  const shape = shapeOf(variable);
  const target = variable.target ?? matchesOf(design, variable.each ?? "", variable.component).first ?? "";
  const unit = unitOfTarget(design, target);
  const centre = (label: string, field: "mean" | "value"): ReactElement => (
    <ScalarRow
      optional
      label={label}
      value={variable[field]}
      unit={unit}
      placeholder="as designed"
      onChange={set(field)}
    />
  );
  const needed = (
    label: string,
    field: "sigma" | "half_width" | "min" | "max",
    help?: string,
  ): ReactElement => (
    <ScalarRow help={help} label={label} value={variable[field]} unit={unit} onChange={set(field)} />
  );
  return (
    <>
      <TargetRows variable={variable} change={change} target={target} />
      <Select
        label="Distribution"
        value={shape}
        options={SHAPES}
        onChange={(to) => change((draft) => reshape(draft, to, design, target))}
      />
      {shape === "normal" &&
        needed("Sigma", "sigma", "The standard deviation: a value, or a percentage of the mean.")}
      {shape === "uniform" && needed("Half width", "half_width", "A value, or a percentage of the mean.")}
      {(shape === "normal" || shape === "uniform") && centre("Mean", "mean")}
      {shape === "normal" && corners && (
        <PositiveRow
          label="Coverage"
          help="The share of the distribution that lies between its two corners."
          value={variable.coverage}
          usual={DEFAULTS.coverage}
          below={1}
          onChange={set("coverage")}
        />
      )}
      {shape === "range" && needed("Min", "min")}
      {shape === "range" && needed("Max", "max")}
      {shape === "discrete" && <DiscreteRows variable={variable} change={change} />}
      {shape === "fixed" && centre("Value", "value")}
    </>
  );
}
