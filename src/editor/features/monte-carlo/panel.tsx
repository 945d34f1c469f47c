import { type ReactElement, useEffect, useMemo, useState } from "react";
import type { MonteCarloResult, Ranking } from "../../../analyses/monte-carlo/result.ts";
import { type MonteCarloSettings, monteCarloSchema } from "../../../analyses/monte-carlo/schema.ts";
import { sourceOf } from "../../../analyses/trials/metric-name.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import type { Design } from "../../../design/schema.ts";
import type { Column } from "../../../formats/csv.ts";
import { startRun, useRuns } from "../../engine/runs.ts";
import type { ViewProps } from "../../extensions.ts";
import { Plot } from "../../plot/plot.tsx";
import { plotInk } from "../../plot/theme.ts";
import { useSavedZoom } from "../../plot/view.ts";
import { setPlotOptions, usePlotOption } from "../../state/plot-options.ts";
import { usePreferences } from "../../state/preferences.ts";
import { editorState, useEditor } from "../../state/store.ts";
import { Segmented, Select } from "../../ui/choice.tsx";
import { Empty } from "../../ui/layout.tsx";
import { TabbedRun } from "../trials/panel.tsx";
import { withImpliedUnits } from "../trials/suggestions.ts";
import { RANKS_SHOWN, bandsFigure, histogramFigure, rankingFigure } from "./figures.ts";
import "./monte-carlo.css";
import { nearestSample } from "./picks.ts";
import { SampleTable } from "./sample-table.tsx";
import { type OpenedSample, useSample } from "./sample.ts";
import { SamplePicker, Summary } from "./summary.tsx";

const TABS = ["bands", "histogram", "ranking", "samples"] as const;
type Tab = (typeof TABS)[number];

/** The tabs that have something to show, the one that is chosen, and how to choose. */
function useTabs(name: string): { tabs: Tab[]; tab: Tab; onTab: (tab: Tab) => void } {
  const result = useRuns(({ runs }) => runs.get(name)?.shown?.result) as MonteCarloResult | undefined;
  const tabs = TABS.filter((tab) => tab !== "bands" || result?.bands.elements.length !== 0);
  const recordsOthers = useEditor(({ design }) => design.analyses[name]?.metrics !== undefined);
  const [tab, onTab] = usePlotOption<Tab>(name, "view", recordsOthers ? "histogram" : tabs[0], tabs);
  return { tabs, tab, onTab };
}

interface PlotProps {
  name: string;
  result: MonteCarloResult;
  sample: OpenedSample | undefined;
  onPick: (number: number) => void;
}

/** A picked sample is drawn in ink, which no path has. */
const useInk = (): string => plotInk(usePreferences(({ dark }) => dark)).ink;

const SCALES = [
  { value: "dB", label: "dB" },
  { value: "linear", label: "Linear" },
] as const;

function Bands({ name, result, sample }: PlotProps): ReactElement {
  const [scale, setScale] = usePlotOption<"dB" | "linear">(name, "quantity", "dB", ["dB", "linear"]);
  const { number = 0, power } = sample ?? {};
  const colour = useInk();
  const zoom = useSavedZoom(name, `bands,${scale}`);
  const figure = useMemo(
    () => bandsFigure(result, scale === "linear", power && { number, colour, power }),
    [result, scale, number, colour, power],
  );
  return (
    <>
      <div className="trial-choices band-choices inline">
        <Segmented label="Quantity" value={scale} options={SCALES} onChange={setScale} />
      </div>
      <Plot name={`${name} bands`} {...figure} {...zoom} />
    </>
  );
}

function Histogram({ name, result, sample, onPick }: PlotProps): ReactElement {
  const { distributions, samples } = result;
  const names = distributions.map((one) => one.name);
  const [metric, setMetric] = usePlotOption<string>(
    name,
    "metric",
    result.yield?.specs[0].metric ?? names[0] ?? "",
    names,
  );
  const chosen = distributions.find((one) => one.name === metric);
  const picked = chosen && samples.metrics[metric][samples.number.indexOf(sample?.number ?? 0)];
  const colour = useInk();
  const zoom = useSavedZoom(name, `histogram,${metric}`);
  const figure = useMemo(
    () => chosen?.spread && histogramFigure(result, chosen, { at: picked ?? NaN, colour }),
    [result, chosen, picked, colour],
  );
  if (!chosen) return <Empty>A histogram needs a metric. Add a spec, and choose a new metric for it.</Empty>;
  const { spread, unit } = chosen;
  return (
    <>
      <div className="trial-choices inline">
        <Select label="Histogram of" value={metric} options={names} onChange={setMetric} />
        {spread && (
          <span className="hint">
            mean {formatMeasure(spread.mean, unit, 7)}, σ {formatMeasure(spread.std, unit, 3)}
          </span>
        )}
      </div>
      {figure ? (
        <Plot
          name={`${name} histogram`}
          {...figure}
          {...zoom}
          onClick={({ x }) => onPick(nearestSample(result, metric, Number(x)))}
        />
      ) : (
        <Empty>No sample has a value of this metric.</Empty>
      )}
    </>
  );
}

const keyOf = ({ of, name }: Ranking): string => (of === "metric" ? `metric ${name}` : of);
const labelOf = ({ of, name }: Ranking): string => (of === "metric" ? name : `the ${of}`);

function Effects({ name, result: { ranking } }: PlotProps): ReactElement {
  const [key, setKey] = usePlotOption<string>(name, "effect_on", "");
  const chosen = ranking.find((one) => keyOf(one) === key) ?? ranking.at(0);
  const figure = useMemo(() => chosen && rankingFigure(chosen), [chosen]);
  if (!chosen || !figure)
    return <Empty>No variable has a clear effect. A ranking needs at least 10 samples.</Empty>;
  const { effects } = chosen;
  const columns = (): Column[] =>
    (["target", "share", "correlation"] as const).map((title) => ({
      title,
      values: effects.map((one) => one[title]),
    }));
  return (
    <>
      <div className="trial-choices inline">
        <span>Effect on</span>
        <Select
          label="Effect on"
          value={keyOf(chosen)}
          options={ranking.map((one) => ({ value: keyOf(one), label: labelOf(one) }))}
          onChange={setKey}
        />
        {effects.length > RANKS_SHOWN && (
          <span className="hint">
            The largest {RANKS_SHOWN} of {effects.length}
          </span>
        )}
      </div>
      <Plot name={`${name} ranking`} {...figure} columns={columns} />
    </>
  );
}

function View({
  name,
  design,
  result: plain,
}: ViewProps<MonteCarloSettings, MonteCarloResult>): ReactElement {
  const result = useMemo(() => withImpliedUnits(design, plain), [design, plain]);
  const { tab } = useTabs(name);
  const [wanted, onPick] = useState<number>();
  const picked = wanted !== undefined && wanted <= result.planned ? wanted : undefined;
  const sample = useSample(design, name, result, picked);
  const props = { name, result, sample, onPick };
  return (
    <div className="trial-view">
      <div className="trial-main">
        {tab === "bands" && <Bands {...props} />}
        {tab === "histogram" && <Histogram {...props} />}
        {tab === "ranking" && <Effects {...props} />}
        {tab === "samples" && <SampleTable name={name} result={result} picked={picked} onPick={onPick} />}
      </div>
      <div className="trial-side">
        <Summary result={result} onMetric={(metric) => setPlotOptions(name, { view: "histogram", metric })} />
        <SamplePicker result={result} sample={sample} onPick={onPick} />
      </div>
    </div>
  );
}

const QUICK_SAMPLES = 1000;

/** Whether a run is sure to be short: few samples, of the spectrum alone, with no fields to solve. */
function isQuick(design: Design, name: string): boolean {
  if (Object.keys(design.cross_sections ?? {}).length > 0) return false;
  const { data: settings } = monteCarloSchema.safeParse(design.analyses[name]);
  if (
    !settings ||
    settings.metrics?.length ||
    settings.specs?.some(({ metric }) => sourceOf(design, undefined, metric))
  )
    return false;
  return (settings.samples ?? (settings.method === "corners" ? Infinity : 0)) <= QUICK_SAMPLES;
}

export default function MonteCarloPanel({ name }: { name: string }): ReactElement {
  const opening = useEditor((state) => state.opening);
  useEffect(() => {
    if (!useRuns.getState().runs.has(name) && isQuick(editorState().design, name)) startRun(name);
  }, [name, opening]);
  return <TabbedRun name={name} type="monte_carlo" View={View} {...useTabs(name)} />;
}
