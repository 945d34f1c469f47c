import type { ReactElement } from "react";
import {
  DEFAULT_SEED,
  type GoalKind,
  type GoalSettings,
  OPTIMIZE_LIMITS,
  type OptimizeSettings,
  type SegmentSettings,
  defaultEvaluations,
  hasValue,
} from "../../../analyses/optimize/schema.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { own } from "../../../design/names.ts";
import type { Scalar } from "../../../design/schema.ts";
import type { FormProps } from "../../extensions.ts";
import { toast } from "../../state/messages.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { editorState } from "../../state/store.ts";
import { Select } from "../../ui/choice.tsx";
import { Row, Section } from "../../ui/layout.tsx";
import { TargetField } from "../../ui/pickers.tsx";
import { ScalarRow } from "../../ui/scalar-row.tsx";
import { textOfValue } from "../../ui/value-text.ts";
import { useMetrics } from "../metrics/picker.tsx";
import { CardList, type Change, listIn, setter } from "../trials/cards.tsx";
import {
  CountRow,
  ElementRows,
  LimitRows,
  MetricRows,
  PositiveRow,
  SpectrumRow,
  describeLimits,
  useMetricChoice,
  withPlainUnit,
} from "../trials/fields.tsx";
import { hasSpectrum, likelySource, likelyTargets, unitOfTarget } from "../trials/suggestions.ts";
import { isFrequency } from "./mask.ts";
import { type BoundsSettings, goalOn, likelyBounds, likelyGoals, likelySegment, usualGoal } from "./model.ts";

interface FieldsProps<T> {
  item: T;
  change: Change<T>;
}

function BoundsFields({ item, change }: FieldsProps<BoundsSettings>): ReactElement {
  const design = useSolvedDesign();
  const set = setter(change);
  const unit = unitOfTarget(design, item.target);
  const retarget = (target: string): void =>
    change((draft) => void Object.assign(draft, likelyBounds(design, target)));
  return (
    <>
      <TargetField label="Tunes" value={item.target} onChange={retarget} />
      <ScalarRow label="Min" value={item.min} unit={unit} onChange={set("min")} />
      <ScalarRow label="Max" value={item.max} unit={unit} onChange={set("max")} />
    </>
  );
}

function WeightRow({ item, change }: FieldsProps<{ weight?: number }>): ReactElement {
  const help = "How much it counts when not everything can be met.";
  return (
    <PositiveRow
      label="Weight"
      help={help}
      value={item.weight}
      usual={1}
      onChange={setter(change)("weight")}
    />
  );
}

const KINDS = [
  { value: "equal", label: "Equal to", sign: "=" },
  { value: "at_least", label: "At least", sign: "≥" },
  { value: "at_most", label: "At most", sign: "≤" },
  { value: "minimize", label: "Minimise", sign: "minimise" },
  { value: "maximize", label: "Maximise", sign: "maximise" },
] as const;

const describeGoal = ({ metric, goal, value }: GoalSettings, unit = ""): [string, string] => [
  metric,
  withPlainUnit(
    `${KINDS.find((kind) => kind.value === goal)?.sign ?? ""} ${textOfValue(value)}`,
    value,
    unit,
  ),
];

function GoalFields({
  item,
  change,
  spectrum,
}: FieldsProps<GoalSettings> & { spectrum?: string }): ReactElement {
  const set = setter(change);
  const choice = useMetricChoice(item.metric, spectrum);
  const switchTo = (goal: GoalKind): void =>
    change((draft) => {
      draft.goal = goal;
      if (hasValue(goal)) draft.value ??= Number((choice.now ?? 0).toPrecision(6));
      else delete draft.value;
      if (goal !== "equal") delete draft.tolerance;
    });
  function choose(metric: string): void {
    // A value that the user gave is kept.
    const usual = item.value === undefined ? usualGoal(editorState().design, spectrum, metric) : undefined;
    change((draft) => void Object.assign(draft, usual ?? { metric }));
  }
  return (
    <>
      <MetricRows owner="optimize" spectrum={spectrum} choice={choice} onChange={choose} />
      <Row label="Goal">
        <Select label="Goal" value={item.goal} options={KINDS} onChange={switchTo} />
      </Row>
      {hasValue(item.goal) && (
        <ScalarRow label="Value" value={item.value} unit={choice.unit} onChange={set("value")} />
      )}
      {item.goal === "equal" && (
        <ScalarRow
          help="How near to the value counts as met."
          optional
          label="Within"
          value={item.tolerance}
          unit={choice.unit}
          placeholder="1 ppm"
          onChange={set("tolerance")}
        />
      )}
      <WeightRow item={item} change={change} />
    </>
  );
}

function describeSegment(segment: SegmentSettings): [string, string] {
  const { start, stop } = segment;
  const inNm = typeof start === "number" && typeof stop === "number" && Math.max(start, stop) < 1e9;
  const span = inNm
    ? `${formatNumber(1e3 * start, 7)}–${formatNumber(1e3 * stop, 7)} nm`
    : `${textOfValue(start, "Hz")}–${textOfValue(stop, "Hz")}`;
  return [span, withPlainUnit(describeLimits(segment), segment.max ?? segment.min, "dB")];
}

/** An end is a wavelength or a frequency, and the field takes the kind that it holds. */
function EndField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: Scalar;
  onChange: (end: Scalar) => void;
}): ReactElement {
  const [unit, shownIn] = isFrequency(value) ? (["Hz", "THz"] as const) : (["µm", "nm"] as const);
  return <ScalarRow label={label} value={value} unit={unit} shownIn={shownIn} onChange={onChange} />;
}

function SegmentFields({ item, change }: FieldsProps<SegmentSettings>): ReactElement {
  const set = setter(change);
  return (
    <>
      <ElementRows element={item.element} onChange={set("element")} />
      <EndField label="Start" value={item.start} onChange={set("start")} />
      <EndField label="Stop" value={item.stop} onChange={set("stop")} />
      <LimitRows limits={item} unit="dB" set={set} />
      <WeightRow item={item} change={change} />
    </>
  );
}

export default function OptimizeForm({ settings, change }: FormProps<OptimizeSettings>): ReactElement {
  const design = useSolvedDesign();
  const set = setter(change);
  const { variables = [], goals = [], mask = [], spectrum } = settings as Partial<OptimizeSettings>;
  const metrics = useMetrics(spectrum);
  const createBounds = (): BoundsSettings =>
    likelyBounds(
      design,
      likelyTargets(design).find((one) => !variables.some(({ target }) => target === one)) ?? "",
    );
  function createGoal(): GoalSettings {
    const source = likelySource(design, "optimize");
    if (source !== undefined) return goalOn(source);
    const others = Object.entries(metrics).flatMap(([metric, { list }]): GoalSettings[] =>
      list ? [] : [usualGoal(design, spectrum, metric) ?? { metric, goal: "maximize" }],
    );
    const free = [...likelyGoals(design, spectrum), ...others].find(
      (one) => !goals.some(({ metric }) => metric === one.metric),
    );
    return free ?? { metric: "", goal: "maximize" };
  }
  /** The mask that a new search starts with would pull against the user's own goal, from below the fold. */
  function changeGoals(recipe: (list: GoalSettings[]) => void): void {
    const isStarter =
      goals.length === 0 &&
      hasSpectrum(design) &&
      JSON.stringify(mask) === JSON.stringify([likelySegment([])]);
    change((draft) => {
      recipe((draft.goals ??= []));
      if (isStarter) delete draft.mask;
    });
    if (isStarter) toast("The goal takes the place of the suggested mask.");
  }
  return (
    <>
      <CardList
        title="Variables"
        noun="variable"
        hint="Add a parameter or a setting to tune."
        items={variables}
        change={listIn(change, "variables")}
        create={createBounds}
        describe={(item) => [
          item.target,
          withPlainUnit(describeLimits(item), item.max, unitOfTarget(design, item.target)),
        ]}
      >
        {(item, edit) => <BoundsFields item={item} change={edit} />}
      </CardList>
      <CardList
        title="Goals"
        noun="goal"
        hint="Bring a metric to a value, or push it one way."
        items={goals}
        change={changeGoals}
        create={createGoal}
        describe={(goal) => describeGoal(goal, own(metrics, goal.metric)?.unit)}
      >
        {(item, edit) => <GoalFields item={item} change={edit} spectrum={spectrum} />}
      </CardList>
      {(hasSpectrum(design) || mask.length > 0) && (
        <CardList
          title="Mask"
          noun="segment"
          hint="Keep a path's power within limits, band by band."
          items={mask}
          change={listIn(change, "mask")}
          create={() => likelySegment(mask)}
          describe={describeSegment}
        >
          {(item, edit) => <SegmentFields item={item} change={edit} />}
        </CardList>
      )}
      <Section title="Search">
        <CountRow
          label="Designs"
          help="The most designs to try. The search ends sooner once every goal is met."
          value={settings.evaluations}
          usual={defaultEvaluations(variables.length)}
          most={OPTIMIZE_LIMITS.evaluations}
          onChange={set("evaluations")}
        />
        <CountRow
          label="Seed"
          help="Another seed takes another course."
          value={settings.seed}
          usual={DEFAULT_SEED}
          onChange={set("seed")}
        />
        <SpectrumRow value={spectrum} onChange={set("spectrum")} />
      </Section>
    </>
  );
}
