import "./sweep.css";
import { type ReactElement, useMemo } from "react";
import type { SweepSettings } from "../../../analyses/sweep-setup.ts";
import type { SweepResult } from "../../../analyses/sweep.ts";
import { formatCount } from "../../../design/limits.ts";
import { elementName, splitElement } from "../../../design/names.ts";
import type { ViewProps } from "../../extensions.ts";
import { Plot } from "../../plot/plot.tsx";
import { useSavedZoom } from "../../plot/view.ts";
import { setPlotOptions, usePlotOption } from "../../state/plot-options.ts";
import { Segmented, Select } from "../../ui/choice.tsx";
import { Empty } from "../../ui/layout.tsx";
import { withUnit } from "../metrics/picker.tsx";
import { elementLabel } from "../trials/fields.tsx";
import { MOST_LINES, curveFigure, metricFigure, valueLabel } from "./figure.ts";

const STYLES = [
  { value: "lines", label: "Lines" },
  { value: "map", label: "Heat map" },
] as const;
const NO_PATH: string[] = [];
const MOST_OFFERED = 500;

/** What is plotted: a metric, or else the curves of a path. Its waves are kept apart, so that they follow renames. */
function useSubject(
  name: string,
  { info, curves }: SweepResult,
): { metric?: string; element?: string; picker: ReactElement } {
  const [chosenMetric] = usePlotOption<string>(name, "metric", "");
  const [path] = usePlotOption<string[]>(name, "path", NO_PATH);
  const [metrics, elements] = [Object.keys(info), Object.keys(curves.find(Boolean)?.power ?? {})];
  const wantsCurve = elements.length > 0 && (path.length > 0 || metrics.length === 0);
  const element = wantsCurve
    ? (elements.find((other) => other === elementName(path[0], path[1])) ?? elements[0])
    : undefined;
  const metric = wantsCurve ? undefined : (metrics.find((other) => other === chosenMetric) ?? metrics.at(0));
  const options = [
    ...metrics.map((value) => ({ value: `metric ${value}`, label: withUnit(value, info[value].unit) })),
    ...elements.map((value) => ({ value: `curves ${value}`, label: `Curves of ${elementLabel(value)}` })),
  ];
  function choose(choice: string): void {
    const subject = choice.slice(choice.indexOf(" ") + 1);
    if (choice.startsWith("metric")) return setPlotOptions(name, { metric: subject, path: [] });
    const { from, to } = splitElement(subject)!;
    setPlotOptions(name, { path: [from, to] });
  }
  const value = wantsCurve ? `curves ${element}` : `metric ${metric}`;
  return {
    metric,
    element,
    picker: <Select label="Show" value={value} options={options} onChange={choose} />,
  };
}

export function SweepView({ name, result }: ViewProps<SweepSettings, SweepResult>): ReactElement {
  const { axes, info } = result;
  const { metric, element, picker } = useSubject(name, result);
  const isCurve = element !== undefined;
  const [style, setStyle] = usePlotOption<string>(
    name,
    isCurve ? "curve_style" : "metric_style",
    isCurve ? "lines" : "map",
    ["lines", "map"],
  );
  const [scale, setScale] = usePlotOption<string>(
    name,
    isCurve ? "curve_scale" : "metric_scale",
    isCurve ? "log" : "linear",
    ["linear", "log"],
  );
  const [chosenAxis, setAlong] = usePlotOption<number>(name, "along", 0, [0, 1]);
  const [chosenHeld, setHeld] = usePlotOption<number>(name, "held", 0);
  const along = Math.min(chosenAxis, axes.length - 1);
  const other = axes.at(1 - along);
  const held = other?.values[chosenHeld] === undefined ? 0 : chosenHeld;
  const canMap = isCurve || (other !== undefined && metric !== undefined && !info[metric].list);
  const canLog =
    isCurve ||
    (metric !== undefined &&
      info[metric].unit !== "dB" &&
      !result.metrics[metric]?.some((value) => value <= 0));
  const [map, log] = [canMap && style === "map", canLog && scale === "log"];

  const figure = useMemo(() => {
    if (element !== undefined) return curveFigure(result, element, { map, along, log }, held);
    return metric === undefined ? undefined : metricFigure(result, metric, { map, along, log });
  }, [result, element, metric, map, along, log, held]);
  const swept = (along === 0 ? axes : axes.toReversed()).map(
    (axis) => `${axis.log ? "log " : ""}${axis.target}`,
  );
  const zoom = useSavedZoom(
    name,
    [metric ?? "curves", map ? "map" : "lines", log ? "log" : "linear", ...swept].join(),
  );
  if (!figure) return <Empty>No point has given a value yet.</Empty>;

  const lines = map ? 0 : ((isCurve ? axes[along] : other)?.values.length ?? 1);
  const scales = [
    { value: "linear", label: "Linear" },
    { value: "log", label: isCurve ? "dB" : "Log" },
  ];
  return (
    <>
      <div className="view-bar sweep-bar">
        {picker}
        {canMap && <Segmented<string> label="Style" value={style} options={STYLES} onChange={setStyle} />}
        {canLog && (
          <Segmented
            label="Scale"
            value={scale}
            options={isCurve ? scales.toReversed() : scales}
            onChange={setScale}
          />
        )}
        {other && (
          <Select
            label="Against"
            value={String(along)}
            options={axes.map(({ target }, a) => ({ value: String(a), label: `against ${target}` }))}
            onChange={(a) => setAlong(Number(a))}
          />
        )}
        {other && isCurve && (
          <Select
            label={`Value of the held ${other.target}`}
            value={String(held)}
            options={other.values
              .slice(0, MOST_OFFERED)
              .map((value, j) => ({ value: String(j), label: valueLabel(other, value) }))}
            onChange={(j) => setHeld(Number(j))}
          />
        )}
        {lines > MOST_LINES && (
          <span className="hint">
            {MOST_LINES} of {formatCount(lines)} lines
          </span>
        )}
      </div>
      <Plot name={name} {...figure} {...zoom} />
    </>
  );
}
