import { type ReactElement, useMemo } from "react";
import type { OptimizeResult } from "../../../analyses/optimize/result.ts";
import type { OptimizeSettings } from "../../../analyses/optimize/schema.ts";
import { elementName, splitElement } from "../../../design/names.ts";
import { useRuns } from "../../engine/runs.ts";
import type { ViewProps } from "../../extensions.ts";
import { type PlotLayout, type Trace, axisTitle } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { useSavedZoom } from "../../plot/view.ts";
import { usePlotOption } from "../../state/plot-options.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { Empty } from "../../ui/layout.tsx";
import type { Quantity } from "../spectrum/view.ts";
import { X_OF, layoutOf, tracesOf } from "../spectrum/figure.ts";
import { useLive } from "../spectrum/live.ts";
import { elementLabel } from "../trials/fields.tsx";
import { inDecibels, inNanometres, pathColours, spectrumLayout } from "../trials/figures.ts";
import { TabbedRun } from "../trials/panel.tsx";
import { withImpliedUnits } from "../trials/suggestions.ts";
import { maskLayer } from "./mask.ts";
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

function spectrumFigure({ spectra, wavelength }: OptimizeResult): Figure {
  const x = inNanometres(wavelength);
  const colours = pathColours(spectra.map(({ element }) => element));
  const data = spectra.flatMap(({ element, before, after }, k): Trace[] => {
    const [label, color] = [elementLabel(element), colours[k]];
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
  return {
    data,
    layout: { ...spectrumLayout(spectra.map(({ after }) => after)), hovermode: "x unified" },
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

interface MaskedPlotProps {
  analysis: string;
  figure: Figure;
  quantity: Quantity;
  /** The paths that the figure shows. Keep its identity between renders. */
  elements: string[];
}

/** Curves under the mask as it is now, which may be newer than they are. */
function MaskedPlot({ analysis, figure, quantity, elements }: MaskedPlotProps): ReactElement {
  const design = useSolvedDesign();
  const zoom = useSavedZoom(analysis, `spectrum,${quantity}`);
  const { layout, levels } = useMemo(() => {
    const mask = maskLayer(
      design,
      analysis,
      { xOf: X_OF.nm, quantity },
      {
        shows: ({ from, to }) => elements.includes(elementName(from, to)),
        isNamed: elements.length > 1,
      },
    );
    return { layout: { ...figure.layout, shapes: mask.shapes }, levels: mask.levels };
  }, [design, analysis, figure, quantity, elements]);
  return <Plot name={`${analysis} spectrum`} data={figure.data} layout={layout} levels={levels} {...zoom} />;
}

function View({ name, design, result: plain }: ViewProps<OptimizeSettings, OptimizeResult>): ReactElement {
  const result = useMemo(() => withImpliedUnits(design, plain), [design, plain]);
  const { tab } = useTabs(name);
  const figure = useMemo(
    () => (tab === "table" ? undefined : (tab === "spectrum" ? spectrumFigure : progressFigure)(result)),
    [tab, result],
  );
  const elements = useMemo(() => result.spectra.map(({ element }) => element), [result]);
  return (
    <div className="trial-view">
      <div className="trial-main">
        {tab === "spectrum" && (
          <MaskedPlot analysis={name} figure={figure!} quantity="dB" elements={elements} />
        )}
        {tab === "progress" && <Plot name={`${name} progress`} {...figure!} />}
        {tab === "table" && <Comparison result={result} />}
      </div>
      <Outcome name={name} result={result} />
    </div>
  );
}

/** The design's spectrum, following every edit. Where the mask names some of its paths, it shows only those. */
function Preview({ name }: { name: string }): ReactElement {
  const mask = (useSolvedDesign().analyses[name] as OptimizeSettings | undefined)?.mask;
  const drawing = useLive(({ drawn }) => drawn?.drawing);
  const shown = useMemo(() => {
    if (!drawing?.curves.length) return undefined;
    const paths = (Array.isArray(mask) ? mask : []).map((segment) => splitElement(String(segment?.element)));
    const masked = drawing.curves.filter(({ output }) =>
      paths.some((path) => path?.from === drawing.input && path?.to === output),
    );
    const narrowed = masked.length > 0 ? { ...drawing, curves: masked } : drawing;
    return {
      figure: { data: tracesOf(narrowed, "nm"), layout: layoutOf(narrowed, "nm") },
      quantity: drawing.quantity,
      elements: drawing.outputs.flatMap(({ wave }) =>
        masked.length === 0 || paths.some((path) => path?.to === wave)
          ? elementName(drawing.input!, wave)
          : [],
      ),
    };
  }, [mask, drawing]);
  if (!shown) return <Empty>Choose variables and goals, then run the search.</Empty>;
  return <MaskedPlot analysis={name} {...shown} />;
}

export default function OptimizePanel({ name }: { name: string }): ReactElement {
  return (
    <TabbedRun name={name} type="optimize" View={View} preview={<Preview name={name} />} {...useTabs(name)} />
  );
}
