import { type ReactElement, Suspense, useMemo, useState } from "react";
import { formatNumber } from "../../../design/format-number.ts";
import { fail, messageOf } from "../../../design/problem.ts";
import type { Material } from "../../../device/materials/material.ts";
import { type PlotLayout, type Trace, axisTitle, seriesColour } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { DataTable, Notice } from "../../ui/layout.tsx";
import { NumberField } from "../../ui/scalar-field.tsx";
import { type IndexCurves, figuresAt } from "./curves.ts";

const AXIS_NAMES = ["x", "y", "z"];
const DASHES = ["solid", "solid", "dot"] as const;

function IndexPlot({ name, curves }: { name: string; curves: IndexCurves }): ReactElement {
  const { data, layout, columns } = useMemo(() => {
    const { wavelength, axes } = curves;
    const absorbs = axes.some(({ k }) => k.some((value) => Math.abs(value) > 1e-14));
    const lines = (absorbs ? (["n", "k"] as const) : (["n"] as const)).flatMap((part) =>
      axes.map((axis, i) => ({
        part,
        i,
        title: axes.length > 1 ? `${part} along ${AXIS_NAMES[i]}` : part,
        values: axis[part],
      })),
    );
    return {
      data: lines.map(({ part, i, title, values }, position): Trace => ({
        name: title,
        x: wavelength,
        y: values,
        yaxis: part === "k" ? "y2" : "y",
        line: { color: seriesColour(position), dash: DASHES[i] },
      })),
      layout: {
        xaxis: { title: axisTitle("Wavelength", "µm") },
        yaxis: { title: axisTitle("Refractive index n"), automargin: true },
        ...(absorbs && {
          yaxis2: {
            title: axisTitle("Extinction coefficient k"),
            overlaying: "y",
            side: "right",
            showgrid: false,
            tickmode: "auto",
            automargin: true,
          },
        }),
        showlegend: lines.length > 1,
        hovermode: "x unified",
      } satisfies PlotLayout,
      columns: () => [{ title: "Wavelength (µm)", values: wavelength }, ...lines],
    };
  }, [curves]);
  return <Plot name={`Index of ${name}`} data={data} layout={layout} zoomKey={name} columns={columns} />;
}

function Figures({
  material,
  axes,
  wavelength,
}: {
  material: Material;
  axes: number;
  wavelength: number;
}): ReactElement {
  let figures: ReturnType<typeof figuresAt>;
  try {
    figures = figuresAt(material, wavelength).slice(0, axes);
  } catch (caught) {
    return <Notice severity="warning">{messageOf(caught)}</Notice>;
  }
  const rows = figures.map(({ n, k, group }, i) => [
    axes > 1 ? AXIS_NAMES[i] : "all",
    n.toFixed(5),
    formatNumber(Math.abs(k) < 1e-14 ? 0 : k, 5),
    formatNumber(group, 5),
    material.thermoOptic[i] === 0 ? "0" : material.thermoOptic[i].toExponential(2),
  ]);
  return <DataTable columns={["Axis", "n", "k", "Group index", "dn/dT (1/K)"]} rows={rows} />;
}

/** A material's index against wavelength, and its figures at one. */
export function IndexView({ name, curves }: { name: string; curves: IndexCurves }): ReactElement {
  const [wavelength, setWavelength] = useState(1.55);
  const { material, fault, axes } = curves;
  return (
    <div className="index-view">
      {fault && <Notice severity="error">{fault.message}</Notice>}
      {material && (
        <>
          <Suspense fallback={<div className="plot" />}>
            <IndexPlot name={name} curves={curves} />
          </Suspense>
          <div className="inline">
            <span className="hint">At</span>
            <NumberField
              label="Wavelength of the figures"
              value={wavelength}
              unit="µm"
              onChange={(value = 0) =>
                value > 0 ? setWavelength(value) : fail("range", "It must be above zero.")
              }
            />
          </div>
          <Figures material={material} axes={axes.length} wavelength={wavelength} />
        </>
      )}
    </div>
  );
}
