import { Download } from "lucide-react";
import { type ReactElement, type ReactNode, Suspense, useMemo } from "react";
import { FIGURE_NAMES, type Figure, type ModesResult } from "../../../analyses/device/modes-result.ts";
import type { ModesSettings } from "../../../analyses/device/modes-settings.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { writeCsv } from "../../../formats/csv.ts";
import type { ViewProps } from "../../extensions.ts";
import { axisTitle } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { setPlotOptions, usePlotOption } from "../../state/plot-options.ts";
import { usePreferences } from "../../state/preferences.ts";
import { Button } from "../../ui/button.tsx";
import { Checkbox, Segmented, Select } from "../../ui/choice.tsx";
import { download, fileStem } from "../../ui/download.ts";
import { FigureList, type FigureRow, WithFigures } from "../../ui/figures.tsx";
import { Empty, Hint } from "../../ui/layout.tsx";
import { PARTS, QUANTITIES, type Quantity, fieldFigure, partsOf } from "./field-figure.ts";
import { shownAs, textOf } from "./figures.ts";
import { PartButtons } from "./part-buttons.tsx";
import { type Curve, sweepFigure } from "./sweep-figure.ts";
import { ModeTable, OverlapTable, findingsOf, kindOf } from "./tables.tsx";

type PageProps = ViewProps<ModesSettings, ModesResult> & { tabs: ReactNode };

const QUANTITY_NAMES = Object.keys(QUANTITIES) as Quantity[];
const BRIEF: Figure[] = ["nEff", "nGroup", "loss", "teFraction"];
const DETAILS: Figure[] = ["dispersion", "confinement", "area", "meshError"];
const FULL: Figure[] = [
  "nEff",
  "loss",
  "nGroup",
  "dispersion",
  "thermoOptic",
  "teFraction",
  "confinement",
  "area",
  "meshError",
];

function FieldPage({ name, result, tabs }: PageProps): ReactElement {
  const dark = usePreferences((preferences) => preferences.dark);
  const [modeName, setModeName] = usePlotOption<string>(name, "mode", "");
  const [quantity] = usePlotOption<Quantity>(name, "quantity", "intensity", QUANTITY_NAMES);
  const parts = partsOf(quantity);
  const [part, setPart] = usePlotOption(name, "part", parts[0], parts);
  const mode = Math.max(
    result.modes.findIndex((other) => other.name === modeName),
    0,
  );
  const figure = useMemo(
    () => result.fields && fieldFigure(result, { mode, quantity, part }, dark),
    [result, mode, quantity, part, dark],
  );
  const chosen = result.modes[mode];
  const choose = (next: Quantity): void =>
    setPlotOptions(name, { quantity: next, part: part === "dB" || part === "abs" ? part : partsOf(next)[0] });
  const bar = (
    <>
      {tabs}
      <Segmented
        label="Field"
        value={quantity}
        options={QUANTITY_NAMES.map((value) => ({ value, label: QUANTITIES[value].label }))}
        onChange={choose}
      />
      <Select
        label="Part of the field"
        value={part}
        options={parts.map((value) => ({
          value,
          label: parts.length === 2 && value === "re" ? "Linear" : PARTS[value],
        }))}
        onChange={setPart}
      />
    </>
  );
  const details = DETAILS.map((detail): FigureRow => {
    const { title, unit } = shownAs(detail, result);
    return [title, `${textOf(detail, chosen[detail])} ${unit}`];
  });
  const figures = (
    <>
      <PartButtons result={result} mode={mode} />
      <ModeTable
        result={result}
        figures={BRIEF}
        chosen={mode}
        onChoose={(i) => setModeName(result.modes[i].name)}
      />
      <FigureList rows={[...findingsOf(result, mode), ...details, ["Kind", kindOf(chosen)]]} />
    </>
  );
  return (
    <WithFigures bar={bar} figures={figures} isWide>
      {figure ? (
        <Suspense>
          <Plot
            name={`${chosen.name} ${quantity}`}
            {...figure}
            zoomKey={`${result.crossSection} ${result.uniformAlong && quantity + part}`}
          />
        </Suspense>
      ) : (
        <Empty>There is no map, as "Map points" is 0.</Empty>
      )}
    </WithFigures>
  );
}

function TablePage({ name, design, result, tabs }: PageProps): ReactElement {
  const { modes, mesh, wavelength } = result;
  function save(): void {
    const shown = FIGURE_NAMES.map((figure) => ({ figure, ...shownAs(figure, result) }));
    const head = ["Mode", ...shown.map(({ title, unit }) => axisTitle(title, unit).text), "Kind"];
    const rows = modes.map((mode) => [
      mode.name,
      ...shown.map(({ figure, scale }) => mode[figure] * scale),
      kindOf(mode),
    ]);
    download(`${fileStem(`${design.name} ${name}`)}.csv`, writeCsv([head, ...rows]), "text/csv");
  }
  return (
    <>
      <div className="view-bar">
        {tabs}
        <Button icon={Download} onClick={save}>
          CSV
        </Button>
      </div>
      <div className="table-page" tabIndex={0}>
        <ModeTable result={result} figures={FULL} withKind />
        <FigureList rows={findingsOf(result, 0)} />
        <Hint>
          At {formatNumber(wavelength)} µm, on {formatCount(mesh.triangles)} triangles of order {mesh.order}.
          Modes that belong to the absorber are left out.
        </Hint>
      </div>
    </>
  );
}

function SweepPage({ name, design, result, tabs }: PageProps): ReactElement {
  const hasPair = result.sweep!.couplingLength !== undefined;
  const curves: Curve[] = [...(hasPair ? (["couplingLength"] as const) : []), ...FIGURE_NAMES];
  const [curve, setCurve] = usePlotOption(name, "curve", curves[0], curves);
  const [isLog, setLog] = usePlotOption<boolean>(name, "log", false);
  const figure = useMemo(() => sweepFigure(design, result, curve, isLog), [design, result, curve, isLog]);
  const options = curves.map((value) => ({
    value,
    label: value === "couplingLength" ? "Coupling length" : shownAs(value, result).title,
  }));
  return (
    <>
      <div className="view-bar">
        {tabs}
        <Select label="Curve" value={curve} options={options} onChange={setCurve} />
        <Checkbox checked={isLog} onChange={setLog}>
          Log
        </Checkbox>
      </div>
      <Suspense>
        <Plot name={name} {...figure} zoomKey={`${curve} ${isLog} ${result.sweep!.axis.target}`} />
      </Suspense>
    </>
  );
}

const OverlapPage = ({ result, tabs }: PageProps): ReactElement => (
  <>
    <div className="view-bar">{tabs}</div>
    <div className="table-page" tabIndex={0}>
      <OverlapTable result={result} />
    </div>
  </>
);

const PAGES = { Field: FieldPage, Table: TablePage, Sweep: SweepPage, Overlap: OverlapPage };
type PageName = keyof typeof PAGES;

export default function ModesView(props: ViewProps<ModesSettings, ModesResult>): ReactElement {
  const { name, settings, result } = props;
  const pages: PageName[] = ["Field", "Table"];
  if (result.overlaps) pages.push("Overlap");
  if (result.sweep) pages.push("Sweep");
  const first = settings.vary && result.sweep ? "Sweep" : result.overlaps ? "Overlap" : "Field";
  const [page, setPage] = usePlotOption<PageName>(name, "page", first, pages);
  const Page = PAGES[page];
  return (
    <div className="view modes-view">
      <Page {...props} tabs={<Segmented label="Show" value={page} options={pages} onChange={setPage} />} />
    </div>
  );
}
