import type { ReactElement } from "react";
import type { MonteCarloResult } from "../../../analyses/monte-carlo/result.ts";
import {
  DEFAULTS,
  MONTE_CARLO_LIMITS,
  type MonteCarloSettings,
  type SpecSettings,
  type VariableSettings,
} from "../../../analyses/monte-carlo/schema.ts";
import { ALL_METRICS } from "../../../analyses/trials/metric-name.ts";
import { elementName, own } from "../../../design/names.ts";
import { useRuns } from "../../engine/runs.ts";
import type { FormProps } from "../../extensions.ts";
import { solveAlike, useSolvedDesign } from "../../state/solved-design.ts";
import { editorState } from "../../state/store.ts";
import { Checkbox, Segmented } from "../../ui/choice.tsx";
import { Row, Section } from "../../ui/layout.tsx";
import { TextField } from "../../ui/text-field.tsx";
import { likelyPaths } from "../metrics/add.ts";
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
  elementLabel,
  useMetricChoice,
  withPlainUnit,
} from "../trials/fields.tsx";
import { hasSpectrum, otherSources, roundTo } from "../trials/suggestions.ts";
import { likelyVariables } from "./model.ts";
import { VariableFields, describeVariable } from "./variable-fields.tsx";
import { VaryWidth } from "./width.tsx";
import "./monte-carlo.css";

type Props = FormProps<MonteCarloSettings>;

const lastResult = (analysis: string): MonteCarloResult | undefined =>
  useRuns.getState().runs.get(analysis)?.shown?.result as MonteCarloResult | undefined;

/** Whether the last run drew from the circuit and the variables as they are now. */
function isRunCurrent(analysis: string): boolean {
  const { design } = editorState();
  const drawn = useRuns.getState().runs.get(analysis)?.shown?.design;
  return (
    drawn !== undefined &&
    solveAlike({ ...drawn, analyses: design.analyses }, design) &&
    drawn.analyses[analysis].variables === design.analyses[analysis].variables
  );
}

/** After a run, a new spec starts two standard deviations to each side of the mean. */
function specOn(metric: string, analysis: string): SpecSettings {
  const spread = lastResult(analysis)?.distributions.find(({ name }) => name === metric)?.spread;
  if (!spread?.std || !isRunCurrent(analysis)) return { metric };
  const [min, max] = [-2, 2].map((side) => roundTo(spread.mean + side * spread.std, spread.std));
  return { metric, min, max };
}

interface SpecProps {
  analysis: string;
  spectrum: string | undefined;
  spec: SpecSettings;
  change: Change<SpecSettings>;
}

function SpecFields({ analysis, spectrum, spec, change }: SpecProps): ReactElement {
  const choice = useMetricChoice(spec.metric, spectrum);
  const choose = (metric: string): void =>
    change((draft) => {
      delete draft.min;
      delete draft.max;
      Object.assign(draft, specOn(metric, analysis));
    });
  return (
    <>
      <MetricRows owner="monte_carlo" spectrum={spectrum} choice={choice} onChange={choose} />
      <LimitRows limits={spec} unit={choice.unit} set={setter(change)} />
    </>
  );
}

function Specs({ name, settings, change }: Props): ReactElement {
  const metrics = useMetrics(settings.spectrum);
  const declared = Object.keys(metrics).filter((one) => !metrics[one].list);
  function create(): SpecSettings {
    const known = [...declared, ...(lastResult(name)?.distributions.map((one) => one.name) ?? [])];
    const free = known.find((one) => !settings.specs?.some(({ metric }) => metric === one));
    return specOn(free ?? known.at(0) ?? settings.metrics?.at(0)?.replace(/\*$/, "") ?? "", name);
  }
  return (
    <CardList
      title="Specs"
      noun="spec"
      hint="Set limits on a metric to get a yield."
      items={settings.specs}
      change={listIn(change, "specs")}
      create={create}
      describe={(spec) => [
        spec.metric,
        withPlainUnit(describeLimits(spec), spec.max ?? spec.min, own(metrics, spec.metric)?.unit ?? ""),
      ]}
    >
      {(spec, edit) => <SpecFields analysis={name} spectrum={settings.spectrum} spec={spec} change={edit} />}
    </CardList>
  );
}

const METHODS = [
  { value: "random", label: "Random" },
  { value: "corners", label: "Corners" },
] as const;

function percentilesOf(text: string): number[] | undefined {
  const list = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
  if (list.length > 21 || !list.every((percent) => percent >= 0 && percent <= 100))
    throw new Error("Give up to 21 numbers from 0 to 100.");
  return list.length > 0 ? list : undefined;
}

function Sampling({ settings, change }: Props): ReactElement {
  const design = useSolvedDesign();
  const set = setter(change);
  const { method = "random", metrics = [] } = settings;
  const corners = method === "corners";
  const switchTo = (to: typeof method): void =>
    change((draft) => {
      if (to === method) return;
      draft.method = to;
      delete draft.samples;
    });
  function record(all: string, on: boolean): void {
    const list = [...metrics.filter((one) => one !== all), ...(on ? [all] : [])];
    set("metrics")(list.length > 0 ? list : undefined);
  }
  const offered = otherSources(design, "monte_carlo", settings.spectrum).map((one) => one + ALL_METRICS);
  return (
    <Section
      title="Sampling"
      tools={<Segmented label="Method" value={method} options={METHODS} onChange={switchTo} />}
    >
      <CountRow
        label="Samples"
        help={corners ? "Runs a random subset of this many corners." : "How many designs to draw."}
        value={settings.samples}
        usual={corners ? "all corners" : DEFAULTS.samples}
        most={MONTE_CARLO_LIMITS.samples}
        onChange={set("samples")}
      />
      <CountRow
        label="Seed"
        help="The same seed draws the same samples."
        value={settings.seed}
        usual={DEFAULTS.seed}
        onChange={set("seed")}
      />
      {!corners && (
        <PositiveRow
          label="Confidence"
          help="Of the yield's interval."
          value={settings.confidence}
          usual={DEFAULTS.confidence}
          below={1}
          onChange={set("confidence")}
        />
      )}
      <Row label="Percentiles" help="The edges of the bands.">
        <TextField
          label="Percentiles"
          value={settings.percentiles?.join(", ") ?? ""}
          placeholder={DEFAULTS.percentiles.join(", ")}
          onCommit={(text) => set("percentiles")(percentilesOf(text))}
        />
      </Row>
      <SpectrumRow value={settings.spectrum} onChange={set("spectrum")} />
      {[...new Set([...offered, ...metrics])].map((one) => (
        <Checkbox key={one} checked={metrics.includes(one)} onChange={(on) => record(one, on)}>
          <span>
            Record {one.endsWith(ALL_METRICS) ? `the metrics of ${one.slice(0, -ALL_METRICS.length)}` : one}
          </span>
        </Checkbox>
      ))}
    </Section>
  );
}

function Paths({ settings, change }: Props): ReactElement {
  function create(): { element: string } {
    const { from, outputs } = likelyPaths();
    const all = outputs.map((to) => elementName(from, to));
    return { element: all.find((one) => !settings.elements?.includes(one)) ?? all[0] };
  }
  const items = settings.elements?.map((element) => ({ element })) ?? [];
  function changePaths(recipe: (list: typeof items) => void): void {
    const list = structuredClone(items);
    recipe(list);
    setter(change)("elements")(list.length > 0 ? list.map(({ element }) => element) : undefined);
  }
  return (
    <CardList
      title="Bands"
      noun="path"
      hint={settings.elements ? "None are kept." : "Add paths to choose which curves get bands."}
      items={items}
      change={changePaths}
      create={create}
      describe={({ element }) => [elementLabel(element), ""]}
    >
      {({ element }, edit) => <ElementRows element={element} onChange={setter(edit)("element")} />}
    </CardList>
  );
}

export default function MonteCarloForm(props: Props): ReactElement {
  const { settings, change } = props;
  const design = useSolvedDesign();
  const create = (): VariableSettings =>
    likelyVariables(design, settings.variables ?? []).at(0) ?? {
      target: "",
      distribution: "normal",
      sigma: "1%",
    };
  return (
    <>
      <CardList
        title="Variables"
        noun="variable"
        hint="Add a parameter or a setting that varies."
        footer={<VaryWidth analysis={props.name} />}
        items={settings.variables}
        change={listIn(change, "variables")}
        create={create}
        describe={(variable) => describeVariable(design, variable)}
      >
        {(variable, edit) => (
          <VariableFields variable={variable} change={edit} corners={settings.method === "corners"} />
        )}
      </CardList>
      <Specs {...props} />
      <Sampling {...props} />
      {(hasSpectrum(design) || settings.elements) && <Paths {...props} />}
    </>
  );
}
