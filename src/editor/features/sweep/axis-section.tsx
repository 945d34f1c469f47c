import { X } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { type AxisSettings, findKnob, readAxis } from "../../../analyses/sweep-axes.ts";
import { formatNumber } from "../../../design/format-number.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { ANY_UNIT } from "../../../design/scope.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { IconButton } from "../../ui/button.tsx";
import { Segmented } from "../../ui/choice.tsx";
import { Row, Section } from "../../ui/layout.tsx";
import { TargetField } from "../../ui/pickers.tsx";
import { ScalarField } from "../../ui/scalar-field.tsx";
import { TextField } from "../../ui/text-field.tsx";
import { textOfValue, valueOfText } from "../../ui/value-text.ts";
import { axisFor } from "./model.ts";

interface AxisProps {
  title: string;
  /** Starts the names of its fields, to tell two axes apart. */
  prefix: string;
  axis: AxisSettings;
  onChange: (axis: AxisSettings) => void;
  onRemove?: () => void;
}

const STEPS = [
  { value: "linear", label: "Even" },
  { value: "log", label: "Log" },
  { value: "list", label: "List" },
] as const;

/** More values than this would not be read in a field, so the list starts from the range's ends. */
const MOST_LISTED = 12;

/** The run reports whatever is wrong, so the form does without. */
function unlessFaulty<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function withSteps(design: Design, axis: AxisSettings, steps: (typeof STEPS)[number]["value"]): AxisSettings {
  const { target, values } = axis;
  const [start, stop] = [values?.[0] ?? axis.start ?? 0, values?.at(-1) ?? axis.stop ?? 1];
  if (steps === "list") {
    const all = unlessFaulty(() => readAxis(design, axis, "").values);
    const tidy =
      all && all.length <= MOST_LISTED ? all.map((value) => Number(formatNumber(value))) : undefined;
    return { target, values: values ?? tidy ?? [start, stop] };
  }
  const points = axis.points ?? Math.max(values?.length ?? 0, 2);
  return { target, start, stop, points, ...(steps === "log" && { spacing: steps }) };
}

export function AxisSection({ title, prefix, axis, onChange, onRemove }: AxisProps): ReactElement {
  const design = useSolvedDesign();
  const unit = useMemo(
    () => unlessFaulty(() => findKnob(design, axis.target, "").knob.unit) || ANY_UNIT,
    [design, axis.target],
  );
  const labelled = (text: string): string => (prefix ? `${prefix} ${text.toLowerCase()}` : text);
  const field = (label: string, key: "start" | "stop" | "points", fieldUnit: string): ReactElement => (
    <ScalarField
      label={labelled(label)}
      value={axis[key]}
      unit={fieldUnit}
      onChange={(value: Scalar) => onChange({ ...axis, [key]: value })}
    />
  );
  function setValues(text: string): void {
    const values = (valueOfText(`[${text}]`) as Scalar[]).filter((value) => value !== "");
    if (values.length === 0) throw new Error("Give at least one value.");
    onChange({ target: axis.target, values });
  }
  const remove = onRemove && (
    <div className="row-tools">
      <IconButton icon={X} label={`Stop varying ${axis.target}`} onClick={onRemove} />
    </div>
  );
  return (
    <Section title={title} tools={remove}>
      <TargetField
        label={labelled("Target")}
        value={axis.target}
        onChange={(target) => target !== axis.target && onChange(axisFor(design, target))}
      />
      {axis.values ? (
        <TextField
          label={labelled("Values")}
          value={[axis.values]
            .flat()
            .map((value) => textOfValue(value))
            .join(", ")}
          unitOf={() => (unit === ANY_UNIT ? "" : unit)}
          onCommit={setValues}
        />
      ) : (
        <div className="pair">
          {field("Start", "start", unit)}
          <span>to</span>
          {field("Stop", "stop", unit)}
        </div>
      )}
      {!axis.values && <Row label="Points">{field("Points", "points", "")}</Row>}
      <Row label="Steps">
        <Segmented
          label={labelled("Steps")}
          value={axis.values ? "list" : (axis.spacing ?? "linear")}
          options={STEPS}
          onChange={(steps) => onChange(withSteps(design, axis, steps))}
        />
      </Row>
    </Section>
  );
}
