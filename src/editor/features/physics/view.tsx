import { Download } from "lucide-react";
import { type ComponentType, type ReactElement, Suspense, useMemo, useState } from "react";
import { mapsOf } from "../../../analyses/physics/report.ts";
import type { PhysicsResult, SolarResult } from "../../../analyses/physics/results.ts";
import { formatMeasure, formatNumber } from "../../../design/format-number.ts";
import { own } from "../../../design/names.ts";
import type { ViewProps } from "../../extensions.ts";
import { Plot, saveColumns } from "../../plot/plot.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { usePreferences } from "../../state/preferences.ts";
import { Button } from "../../ui/button.tsx";
import { Checkbox, Segmented, Select } from "../../ui/choice.tsx";
import { FigureList, WithFigures } from "../../ui/figures.tsx";
import { DataTable, Hint, Notice } from "../../ui/layout.tsx";
import { curveFigure, efficiencyFigure, seriesOf, stepFigure, titleOf } from "./curves.ts";
import { BandsPage, CutPage, FieldTable, MapPage } from "./field-pages.tsx";
import { headlinesOf } from "./headlines.ts";
import { NumberTable, type PageProps } from "./page.tsx";
import { PartButtons } from "./part-buttons.tsx";
import type { PhysicsSettings } from "./settings.ts";
import "./physics.css";

const FIRST_CURVES = ["phase", "current", "core", "peak"];

function CurvePage({ name, result, tabs, summary }: PageProps): ReactElement {
  const dark = usePreferences((preferences) => preferences.dark);
  const all = useMemo(() => seriesOf(result), [result]);
  const ids = all.slice(1).map(({ id }) => id);
  const [curve, setCurve] = usePlotOption<string>(
    name,
    "curve",
    FIRST_CURVES.find((id) => ids.includes(id)) ?? ids[0],
    ids,
  );
  const axes = all.filter(({ id }, i) => i === 0 || (result.type !== "solar_cell" && id.startsWith("power")));
  const [against, setAgainst] = usePlotOption<string>(
    name,
    "against",
    axes[0].id,
    axes.map(({ id }) => id),
  );
  const isDiode = result.type === "charge" && result.uniform !== undefined && curve === "current";
  const [isLog, setLog] = usePlotOption<boolean>(name, `log curve ${curve}`, isDiode);
  const figure = useMemo(() => {
    const [x, y] = [against, curve].map((wanted) => all.find(({ id }) => id === wanted)!);
    return curveFigure(result, x, y, isLog, dark);
  }, [result, all, against, curve, isLog, dark]);
  const bar = (
    <>
      {tabs}
      <Select
        label="Curve"
        value={curve}
        options={all.slice(1).map(({ id, label }) => ({ value: id, label }))}
        onChange={setCurve}
      />
      {axes.length > 1 && (
        <Select
          label="Against"
          value={against}
          options={axes.map(({ id, unit }) => ({ value: id, label: `vs ${id === "bias" ? "bias" : unit}` }))}
          onChange={setAgainst}
        />
      )}
      <Checkbox checked={isLog} onChange={setLog}>
        Log
      </Checkbox>
    </>
  );
  return (
    <WithFigures bar={bar} figures={summary}>
      <Suspense>
        <Plot name={`${name} ${curve}`} {...figure} zoomKey={`${curve} ${against} ${isLog}`} />
      </Suspense>
    </WithFigures>
  );
}

/** The rise after a step of power, or a cell's quantum efficiency. */
function ResponsePage({ name, result, tabs, summary }: PageProps): ReactElement {
  const figure = useMemo(
    () =>
      "step" in result
        ? stepFigure(result.step!)
        : efficiencyFigure((result as SolarResult).quantumEfficiency!),
    [result],
  );
  return (
    <WithFigures bar={tabs} figures={summary}>
      <Suspense>
        <Plot name={`${name} ${"step" in result ? "step response" : "quantum efficiency"}`} {...figure} />
      </Suspense>
    </WithFigures>
  );
}

function TablePage(props: PageProps): ReactElement {
  const { name, result } = props;
  const [all, maps] = [seriesOf(result), mapsOf(result)];
  const tables = [
    ...(all.length > 0 ? ["Sweep"] : []),
    "Figures",
    ...(maps.length > 0 ? ["Nodes"] : []),
    ...(maps.length > 0 && !result.uniform ? ["Cut"] : []),
  ];
  const [table, setTable] = usePlotOption<string>(name, "table", tables[0], tables);
  const tabs = (
    <>
      {props.tabs}
      <Select label="Table" value={table} options={tables} onChange={setTable} />
    </>
  );
  if (table === "Nodes" || table === "Cut")
    return <FieldTable {...props} tabs={tabs} isCut={table === "Cut"} />;
  if (table === "Figures") {
    const rows = Object.entries(result.metrics).flatMap(([metric, value]) =>
      Array.isArray(value) ? [] : [[metric, formatNumber(value ?? NaN), own(result.units, metric) ?? ""]],
    );
    return (
      <WithFigures bar={tabs}>
        <div className="node-table" tabIndex={0}>
          <DataTable columns={["Metric", "Value", "Unit"]} rows={rows} />
        </div>
      </WithFigures>
    );
  }
  const columns = all.map((series) => ({ title: titleOf(series).text, values: series.values }));
  const bar = (
    <>
      {tabs}
      <Button icon={Download} onClick={() => saveColumns(name, columns)}>
        CSV
      </Button>
    </>
  );
  return (
    <WithFigures bar={bar}>
      <NumberTable
        columns={columns.map(({ title }) => title)}
        count={all[0].values.length}
        rowAt={(i) => all.map(({ values }) => values[i])}
      />
    </WithFigures>
  );
}

function pagesOf(result: PhysicsResult): Record<string, ComponentType<PageProps>> {
  const maps = mapsOf(result).map(({ map }) => map);
  const isFlat = maps.some(({ uniformAlong }) => uniformAlong);
  return {
    ...(seriesOf(result).length > 0 && { Curve: CurvePage }),
    ...("step" in result && result.step && { Step: ResponsePage }),
    ...("quantumEfficiency" in result && result.quantumEfficiency && { QE: ResponsePage }),
    ...(maps.length > 0 && (isFlat ? { Profile: CutPage } : { Map: MapPage, Cut: CutPage })),
    ...(maps.some(({ values }) => values.conduction_band) && { Bands: BandsPage }),
    Table: TablePage,
  };
}

interface SummaryProps {
  result: PhysicsResult;
  /** The last result that was whole. Its figures stay until the next has its own. */
  whole: PhysicsResult | undefined;
}

function Summary({ result, whole }: SummaryProps): ReactElement {
  const stopped = "stopped" in result ? result.stopped : undefined;
  const partial = whole !== result;
  const measured = Object.keys(result.metrics).length > 0 ? result : whole;
  return (
    <>
      {stopped && (
        <Notice severity="warning">
          Stopped at {formatMeasure(stopped.bias, "V", 4)}: {stopped.reason}
        </Notice>
      )}
      <PartButtons result={result} partial={partial} />
      {measured &&
        headlinesOf(measured).map((group) => (
          <FigureList key={group.title} {...group} isStale={measured !== result} />
        ))}
      {!measured && <Hint>The figures come at the end.</Hint>}
    </>
  );
}

export default function PhysicsView({
  name,
  result,
  partial,
}: ViewProps<PhysicsSettings, PhysicsResult>): ReactElement {
  const [last, setLast] = useState<PhysicsResult>();
  if (!partial && last !== result) setLast(result);
  const whole = partial ? last : result;
  // A page that only a whole result has stays open, on the last such.
  const fresh = pagesOf(result);
  const pages = { ...(whole && pagesOf(whole)), ...fresh };
  const names = Object.keys(pages);
  const [page, setPage] = usePlotOption<string>(name, "page", names[0], names);
  const Shown = pages[page];
  return (
    <div className="view physics-view">
      <Shown
        name={name}
        result={page in fresh ? result : whole!}
        tabs={<Segmented label="Show" value={page} options={names} onChange={setPage} />}
        summary={<Summary result={result} whole={whole} />}
      />
    </div>
  );
}
