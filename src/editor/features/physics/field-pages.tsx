import { Download, Slice } from "lucide-react";
import { type ReactElement, Suspense, useMemo, useState } from "react";
import { formatNumber } from "../../../design/format-number.ts";
import { AXES, type Point, otherAxis } from "../../../device/geometry.ts";
import {
  type FieldMap,
  QUANTITIES,
  type QuantityName,
  cutAlong,
  probe,
  quantitiesOf,
} from "../../../device/physics/fields.ts";
import type { Column } from "../../../formats/csv.ts";
import { writeCutCsv, writeFieldCsv } from "../../../formats/field-csv.ts";
import { writeVtk } from "../../../formats/vtk.ts";
import { seriesColour } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { setPlotOptions, usePlotOption } from "../../state/plot-options.ts";
import { usePreferences } from "../../state/preferences.ts";
import { asOneStep, editorState, endGesture } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Checkbox } from "../../ui/choice.tsx";
import { download, fileStem } from "../../ui/download.ts";
import { FigureList, WithFigures } from "../../ui/figures.tsx";
import { Hint } from "../../ui/layout.tsx";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { NumberField } from "../../ui/scalar-field.tsx";
import { type Line, cutFigure, fieldTitle, firstLine, mapFigure } from "./field-figures.ts";
import { NumberTable, type PageProps } from "./page.tsx";
import { type Fields, useFields } from "./use-fields.tsx";

function Exports({ name, fields: { map, line, where } }: { name: string; fields: Fields }): ReactElement {
  const title = (): string => `${editorState().design.name} ${name} at ${where}`;
  return (
    <>
      <MenuItem onSelect={() => download(`${fileStem(title())}.csv`, writeFieldCsv(map), "text/csv")}>
        All fields as CSV
      </MenuItem>
      <MenuItem onSelect={() => download(`${fileStem(title())}.vtk`, writeVtk(map, title()))}>
        All fields as VTK
      </MenuItem>
      {!map.uniformAlong && (
        <MenuItem
          onSelect={() =>
            download(`${fileStem(`${title()} cut`)}.csv`, writeCutCsv(cutAlong(map, ...line)), "text/csv")
          }
        >
          All fields on the cut as CSV
        </MenuItem>
      )}
    </>
  );
}

const BRIEF: Partial<Record<QuantityName, string>> = {
  field_x: "Field, x",
  field_y: "Field, y",
  net_doping: "Net doping",
  current_x: "Current, x",
  current_y: "Current, y",
  electron_fermi: "Fermi, electrons",
  hole_fermi: "Fermi, holes",
  recombination: "Recomb.",
};

/** Every quantity at a point, with the one that is plotted first. */
function Readout({
  map,
  quantity,
  point,
}: {
  map: FieldMap;
  quantity: QuantityName;
  point?: Point;
}): ReactElement {
  if (!point) return <Hint>Point at the plot to read every field there.</Hint>;
  const place = AXES.filter((axis) => axis !== map.uniformAlong).map(
    (axis) => `${axis} = ${formatNumber(point[axis], 4)}`,
  );
  const rows = [...new Set([quantity, ...quantitiesOf(map)])].flatMap((name): [string, string][] => {
    const [value, { label, unit }] = [probe(map, name, point), QUANTITIES[name]];
    const text = value === null ? "—" : `${formatNumber(value, name === "temperature" ? 6 : 4)} ${unit}`;
    return value === null && name !== quantity ? [] : [[BRIEF[name] ?? label, text]];
  });
  return <FigureList title={`At ${place.join(", ")} µm`} rows={rows} />;
}

const nodeAt = ({ x, y }: FieldMap, node: number): Point => ({
  x: x[node % x.length],
  y: y[Math.floor(node / x.length)],
});

function nodeColumns(map: FieldMap, quantity: QuantityName): Column[] {
  const values = map.values[quantity]!;
  const nodes = [...values.keys()].filter((node) => !Number.isNaN(values[node]));
  return [
    ...AXES.map((axis) => ({ title: `${axis} (µm)`, values: nodes.map((node) => nodeAt(map, node)[axis]) })),
    { title: fieldTitle(quantity).text, values: nodes.map((node) => values[node]) },
  ];
}

const pointOf = ({ x, y }: { x: unknown; y: unknown }): Point => ({ x: Number(x), y: Number(y) });

/** A hand cannot click two points exactly level. */
function straightened(from: Point, to: Point): Line {
  const [dx, dy] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
  return [from, { x: dx < 0.02 * dy ? from.x : to.x, y: dy < 0.02 * dx ? from.y : to.y }];
}

export function MapPage({ name, result, tabs, summary }: PageProps): ReactElement {
  const dark = usePreferences((preferences) => preferences.dark);
  const fields = useFields(name, result);
  const { map, quantity, isLog, line } = fields;
  const [toScale, setToScale] = usePlotOption<boolean>(name, "to scale", true);
  const [hasCut] = usePlotOption<string>(name, "cut", "");
  const [point, setPoint] = useState<Point>();
  const [cutting, setCutting] = useState<{ from?: Point }>();
  const [{ outline }, isNear] = [result, result.type === "electrodes"];
  const figure = useMemo(
    () => mapFigure(map, outline, { quantity, isLog, toScale, isNear }, dark),
    [map, outline, quantity, isLog, toScale, isNear, dark],
  );
  const data = useMemo(() => {
    const ends = cutting ? (cutting.from ? [cutting.from] : []) : hasCut ? line : [];
    const trace = {
      x: ends.map(({ x }) => x),
      y: ends.map(({ y }) => y),
      mode: "lines+markers",
      hoverinfo: "skip",
      showlegend: false,
      line: { color: seriesColour(2) },
    } as const;
    return ends.length > 0 ? [...figure.data, trace] : figure.data;
  }, [figure, cutting, hasCut, line]);
  function click(at: Point): void {
    if (!cutting) return;
    if (!cutting.from) return setCutting({ from: at });
    const next = straightened(cutting.from, at);
    asOneStep("cut", () => {
      fields.setLine(next);
      setPlotOptions(name, { page: "Cut" });
    });
    endGesture();
  }
  const bar = (
    <>
      {tabs}
      {fields.quantitySelect}
      {isNear ? <span className="hint">With 1 V on the signal</span> : fields.slider}
    </>
  );
  const aside = (
    <>
      {/* Electrodes have no curve for their figures to stand beside. They make way for the readout. */}
      {isNear && !point && summary}
      <div className="inline">
        <Checkbox checked={isLog} onChange={fields.setLog}>
          Log
        </Checkbox>
        <Checkbox checked={toScale} onChange={setToScale}>
          To scale
        </Checkbox>
        <Button
          icon={Slice}
          aria-label="Draw a cut"
          aria-pressed={!!cutting}
          onClick={() => setCutting(cutting ? undefined : {})}
        >
          Cut
        </Button>
      </div>
      {cutting && <Hint>Click where the cut {cutting.from ? "ends" : "starts"}.</Hint>}
      {(point ?? !isNear) && <Readout map={map} quantity={quantity} point={point} />}
    </>
  );
  return (
    <WithFigures bar={bar} figures={aside}>
      <Suspense>
        <Plot
          name={`${name} ${quantity}`}
          data={data}
          layout={figure.layout}
          zoomKey={`${result.crossSection} ${toScale} ${"temperature" in map.values}`}
          columns={() => nodeColumns(map, quantity)}
          exports={<Exports name={name} fields={fields} />}
          onHover={(hovered) => (hovered ?? isNear) && setPoint(hovered && pointOf(hovered))}
          onClick={(clicked) => click(pointOf(clicked))}
        />
      </Suspense>
    </WithFigures>
  );
}

function LineRows({ fields: { map, quantity, line, setLine } }: { fields: Fields }): ReactElement {
  function move(end: number, axis: string, value: number | undefined): void {
    if (value === undefined) return;
    const [from, to] = line.with(end, { ...line[end], [axis]: value });
    if (from.x === to.x && from.y === to.y) throw new Error("The two ends must differ.");
    setLine([from, to]);
  }
  return (
    <>
      {["From", "To"].map((word, end) => (
        <div key={word} className="cut-row">
          <span className="hint">{word}</span>
          {AXES.map((axis) => (
            <NumberField
              key={axis}
              label={`Cut ${word.toLowerCase()} ${axis}`}
              unit="µm"
              value={Number(line[end][axis].toPrecision(4))}
              onChange={(value) => move(end, axis, value)}
            />
          ))}
        </div>
      ))}
      <div className="inline">
        <Button onClick={() => setLine()}>Along x</Button>
        <Button onClick={() => setLine(firstLine(map, quantity, "y"))}>Along y</Button>
      </div>
    </>
  );
}

/** A quantity, or the bands, along a line. In a 1D problem the line is the whole of it. */
export function CutPage({
  name,
  result,
  tabs,
  summary,
  isBands = false,
}: PageProps & { isBands?: boolean }): ReactElement {
  const dark = usePreferences((preferences) => preferences.dark);
  const fields = useFields(name, result, isBands ? "conduction_band" : undefined);
  const { map, quantity, isLog, line } = fields;
  const [sample, setSample] = useState<number>();
  const cut = useMemo(() => cutAlong(map, ...line), [map, line]);
  const shown = isBands ? "bands" : quantity;
  const figure = useMemo(
    () => cutFigure(cut, line, result.outline, shown, isLog, dark),
    [cut, line, result.outline, shown, isLog, dark],
  );
  const point =
    sample === undefined || sample >= cut.x.length ? undefined : { x: cut.x[sample], y: cut.y[sample] };
  const bar = (
    <>
      {tabs}
      {!isBands && fields.quantitySelect}
      {fields.slider}
    </>
  );
  const aside = (
    <>
      {result.type === "electrodes" && map.uniformAlong && summary}
      {!map.uniformAlong && <LineRows fields={fields} />}
      {!isBands && (
        <Checkbox checked={isLog} onChange={fields.setLog}>
          Log
        </Checkbox>
      )}
      <Readout map={map} quantity={quantity} point={point} />
    </>
  );
  return (
    <WithFigures bar={bar} figures={aside}>
      <Suspense>
        <Plot
          name={`${name} ${shown}`}
          {...figure}
          zoomKey={`${shown} ${isLog} ${JSON.stringify(line)}`}
          exports={<Exports name={name} fields={fields} />}
          onHover={(hovered) => hovered && setSample(hovered.pointIndex)}
        />
      </Suspense>
    </WithFigures>
  );
}

export const BandsPage = (props: PageProps): ReactElement => <CutPage {...props} isBands />;

/** The fields at every node that has the chosen quantity, or at every sample of the cut. */
export function FieldTable({ name, result, tabs, isCut }: PageProps & { isCut: boolean }): ReactElement {
  const fields = useFields(name, result);
  const { map, quantity, line } = fields;
  const names = [...new Set([quantity, ...quantitiesOf(map)])];
  const axes = map.uniformAlong ? [otherAxis(map.uniformAlong)] : AXES;
  const cut = useMemo(() => (isCut ? cutAlong(map, ...line) : undefined), [isCut, map, line]);
  const nodes = useMemo(
    () => [...map.values[quantity]!.keys()].filter((node) => !Number.isNaN(map.values[quantity]![node])),
    [map, quantity],
  );
  const rowAt = (i: number): (number | null)[] =>
    cut
      ? [...axes.map((axis) => cut[axis][i]), ...names.map((one) => cut.values[one]![i])]
      : [
          ...axes.map((axis) => nodeAt(map, nodes[i])[axis]),
          ...names.map((one) => map.values[one]![nodes[i]]),
        ];
  const bar = (
    <>
      {tabs}
      {fields.quantitySelect}
      {fields.slider}
      <Menu trigger={<Button icon={Download} aria-label="Export the fields" />}>
        <Exports name={name} fields={fields} />
      </Menu>
    </>
  );
  return (
    <WithFigures bar={bar}>
      <NumberTable
        columns={[...axes.map((axis) => `${axis} (µm)`), ...names.map((one) => fieldTitle(one).text)]}
        count={cut?.x.length ?? nodes.length}
        rowAt={rowAt}
      />
    </WithFigures>
  );
}
