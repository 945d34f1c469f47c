import "./wave.css";
import type { ReactElement } from "react";
import type { Scalar } from "../../../design/schema.ts";
import { useEditor } from "../../state/store.ts";
import { useDesignScope } from "../../ui/scalar-field.tsx";
import type { Viewport } from "../device/viewport.ts";
import type { CellProps, LayoutAddon } from "../layout/addons.ts";
import { linePath, pixelOf } from "../layout/marks.tsx";
import { useInspection } from "./inspections.ts";
import { type SolveSettings, cellOf, solveNamed } from "./model.ts";

interface MarksProps extends Pick<CellProps, "overview"> {
  analysis: string;
  settings: SolveSettings;
  view: Viewport;
}

/** The bounds of a solve or the line of its cut, and its beams and monitors. */
function SolveMarks({ analysis, settings, overview, view }: MarksProps): ReactElement | null {
  const { inspection } = useInspection(analysis);
  const scope = useDesignScope();
  if (!inspection?.preview || inspection.errors.length > 0) return null;
  const { estimate, ports } = inspection.preview;
  function lengthOf(scalar: Scalar | undefined): number | undefined {
    try {
      return scalar === undefined ? undefined : scope.number(scalar, "µm", "");
    } catch {
      return undefined;
    }
  }
  const first = overview.ports.find(({ kind }) => kind === "optical");
  const at = settings.type === "wave_2d" ? lengthOf(settings.cut?.at) : undefined;
  const [cutX, cutY] = [at ?? first?.x ?? 0, at ?? first?.y ?? 0];
  const {
    x_min: left = cutX,
    x_max: right = cutX,
    y_min: bottom = cutY,
    y_max: top = cutY,
  } = estimate.bounds;
  const isCut = left === right || bottom === top;
  return (
    <g className="wave-marks">
      <path
        d={linePath(
          view,
          isCut
            ? [
                [left, bottom],
                [right, top],
              ]
            : [
                [left, bottom],
                [right, bottom],
                [right, top],
                [left, top],
                [left, bottom],
              ],
        )}
      />
      {Object.entries(settings.monitors ?? {}).map(([name, monitor]) => {
        const place = lengthOf(monitor.at);
        if (place === undefined || monitor.normal === "z" || isCut) return null;
        const { x_min: x0, x_max: x1, y_min: y0, y_max: y1 } = monitor.bounds ?? {};
        const d =
          monitor.normal === "x"
            ? linePath(view, [
                [place, lengthOf(y0) ?? bottom],
                [place, lengthOf(y1) ?? top],
              ])
            : linePath(view, [
                [lengthOf(x0) ?? left, place],
                [lengthOf(x1) ?? right, place],
              ]);
        return <path key={name} className="wave-monitor" d={d} />;
      })}
      {ports.map((port) => {
        if (port.kind === "mode" && port.drawn) return null;
        const { x, y } = pixelOf(view, [left === right ? left : port.x, bottom === top ? top : port.y]);
        const radius = port.kind === "beam" && isCut ? port.waistRadius * view.scale : 3;
        return (
          <g key={port.name}>
            <circle cx={x} cy={y} r={radius} />
            <text x={x} y={y - Math.min(radius, 24) - 5} textAnchor="middle">
              {port.name}
            </text>
          </g>
        );
      })}
    </g>
  );
}

export const addon: LayoutAddon = {
  Overlay: function OpenSolve({ name, overview, view }) {
    const analysis = useEditor((state) => state.analysis) ?? "";
    const settings = useEditor(({ design }) => {
      const found = solveNamed(design, analysis);
      return cellOf(design, found) === name ? found : undefined;
    });
    return settings && <SolveMarks analysis={analysis} settings={settings} overview={overview} view={view} />;
  },
};
