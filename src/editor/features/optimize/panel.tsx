import { Play } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import type { OptimizeResult } from "../../../analyses/optimize/result.ts";
import type { OptimizeSettings } from "../../../analyses/optimize/schema.ts";
import { startRun, useRuns } from "../../engine/runs.ts";
import type { ViewProps } from "../../extensions.ts";
import { type PlotLayout, type Trace, axisTitle, seriesColour } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { useEditor } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Empty } from "../../ui/layout.tsx";
import { useDesignScope } from "../../ui/scalar-field.tsx";
import { X_OF, layoutOf, tracesOf } from "../spectrum/figure.ts";
import { useLive } from "../spectrum/live.ts";
import { elementLabel } from "../trials/fields.tsx";
import { inDecibels, inNanometres, spectrumLayout } from "../trials/figures.ts";
import { TabbedRun } from "../trials/panel.tsx";
import { withImpliedUnits } from "../trials/suggestions.ts";
import { drawableSegments, maskShapes } from "./mask.ts";
import { Comparison, Outcome } from "./outcome.tsx";

const TABS = ["spectrum", "progress", "table"] as const;
type Tab = (typeof TABS)[number];

function useTabs(name: string): { tabs: Tab[]; tab: Tab; onTab: (tab: Tab) => void } {
  const hasCurves = useRuns(
    ({ runs }) => (runs.get(name)?.shown?.result as OptimizeResult | undefined)?.spectra.length !== 0,
  );
  const tabs = TABS.slice(hasCurves ? 0 : 1);
  const [tab, onTab] = usePlotOption<Tab>(name, "view", hasCurves ? "spectrum" : "table", tabs);
  return { tabs, tab, onTab };
}

type Figure = { data: Trace[]; layout: PlotLayout };

function spectrumFigure({ spectra, wavelength, mask }: OptimizeResult): Figure {
  const x = inNanometres(wavelength);
  const data = spectra.flatMap(({ element, before, after }, k): Trace[] => {
    const [label, color] = [elementLabel(element), seriesColour(k)];
    return [
      {
        type: "scatter",
        name: `${label}, before`,
        x,
        y: inDecibels(before),
        opacity: 0.7,
        line: { color, width: 1.2, dash: "dot" },
      },
      { type: "scatter", name: `${label}, after`, x, y: inDecibels(after), line: { color } },
    ];
  });
  const shapes = maskShapes(mask, { xOf: X_OF.nm, quantity: "dB" });
  return {
    data,
    layout: { ...spectrumLayout(spectra.map(({ after }) => after)), hovermode: "x unified", shapes },
  };
}

function progressFigure({ history: { evaluation, cost }, evaluations }: OptimizeResult): Figure {
  const [x, y] = [
    [...evaluation, evaluations],
    [...cost, cost.at(-1)!],
  ];
  // A mask that is met costs exactly nothing, which a logarithmic axis leaves out.
  const isLog =
    cost.every((value) => value >= 0) && cost[0] > 100 * (cost.findLast((value) => value > 0) ?? Infinity);
  return {
    data: [{ type: "scatter", name: "Best cost", x, y, line: { shape: "hv" } }],
    layout: {
      xaxis: { title: axisTitle("Designs tried") },
      yaxis: { title: axisTitle("Best cost"), type: isLog ? "log" : "linear" },
    },
  };
}

function View({ name, design, result: plain }: ViewProps<OptimizeSettings, OptimizeResult>): ReactElement {
  const result = useMemo(() => withImpliedUnits(design, plain), [design, plain]);
  const { tab } = useTabs(name);
  const figure = useMemo(
    () => (tab === "table" ? undefined : (tab === "spectrum" ? spectrumFigure : progressFigure)(result)),
    [tab, result],
  );
  return (
    <div className="trial-view">
      <div className="trial-main">
        {figure ? <Plot key={tab} name={`${name} ${tab}`} {...figure} /> : <Comparison result={result} />}
      </div>
      <Outcome name={name} result={result} />
    </div>
  );
}

/** The design's spectrum under the mask, both following every edit. */
function Preview({ name }: { name: string }): ReactElement {
  const settings = useEditor(({ design }) => design.analyses[name]) as OptimizeSettings | undefined;
  const drawing = useLive(({ drawn }) => drawn?.drawing);
  const scope = useDesignScope();
  const figure = useMemo(() => {
    if (!settings || !drawing?.curves.length) return undefined;
    const { quantity, input } = drawing;
    const segments =
      quantity === "dB" || quantity === "linear" ? drawableSegments(settings, scope, input) : [];
    const shapes = maskShapes(segments, { xOf: X_OF.nm, quantity });
    return { data: tracesOf(drawing, "nm"), layout: { ...layoutOf(drawing, "nm"), shapes } };
  }, [settings, drawing, scope]);
  return (
    <div className="run-frame">
      <div className="run-bar inline">
        <Button tone="primary" icon={Play} onClick={() => startRun(name)}>
          Run
        </Button>
        <span className="hint">The design does not change until you apply the result.</span>
      </div>
      <div className="view">
        {figure ? (
          <Plot name={name} {...figure} />
        ) : (
          <Empty>Choose variables and goals, then run the search.</Empty>
        )}
      </div>
    </div>
  );
}

export default function OptimizePanel({ name }: { name: string }): ReactElement {
  const hasRun = useRuns(({ runs }) => runs.has(name));
  const tabs = useTabs(name);
  return hasRun ? <TabbedRun name={name} type="optimize" View={View} {...tabs} /> : <Preview name={name} />;
}
