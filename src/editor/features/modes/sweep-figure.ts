import type { Figure, ModesResult } from "../../../analyses/device/modes-result.ts";
import type { Design } from "../../../design/schema.ts";
import { type PlotLayout, type Trace, axisTitle } from "../../plot/figure.ts";
import { unitOfParameter } from "../../../components/parameter-unit.ts";
import { shownAs } from "./figures.ts";

export type Curve = Figure | "couplingLength";

/** One curve a tracked mode. The result must have a sweep. */
export function sweepFigure(
  design: Design,
  result: ModesResult,
  curve: Curve,
  isLog: boolean,
): { data: Trace[]; layout: PlotLayout } {
  const { axis, tracks, couplingLength = [] } = result.sweep!;
  const { title, unit, scale } =
    curve === "couplingLength" ? { title: "Coupling length", unit: "µm", scale: 1 } : shownAs(curve, result);
  const lines =
    curve === "couplingLength"
      ? [{ name: title, values: couplingLength }]
      : tracks.map((track) => ({ name: track.name, values: track[curve] }));
  return {
    data: lines.map(({ name, values }) => ({
      name,
      x: axis.values,
      y: axis.values.map((_, i) => (values[i] ?? NaN) * scale),
      mode: axis.values.length > 60 ? "lines" : "lines+markers",
      marker: { size: 4 },
    })),
    layout: {
      xaxis: {
        title: axisTitle(axis.target, axis.unit || unitOfParameter(design, axis.target)),
        type: axis.log ? "log" : "linear",
      },
      yaxis: { title: axisTitle(title, unit), type: isLog ? "log" : "linear" },
      showlegend: curve !== "couplingLength",
      hovermode: "x unified",
    },
  };
}
