import type { ReactElement } from "react";
import { formatNumber } from "../../../design/format-number.ts";
import { type Axis, SIDES_OF } from "../../../device/geometry.ts";
import { type Viewport, roundStep, tidy, toScreen, visibleBox } from "./viewport.ts";

/** Round values along an axis, each with its pixel. */
function ticksOf(view: Viewport, axis: Axis): { value: number; pixel: number }[] {
  // Far from the origin the labels are long, and need more room.
  const fine = roundStep(view, 44);
  const longest = signed(tidy(-(Math.round(Math.abs(view.centre.x) / fine) + 7) * fine)).length;
  const step = roundStep(view, Math.max(44, 8 * longest + 4));
  const [low, high] = SIDES_OF[axis].map((side) => visibleBox(view)[side] / step);
  return Array.from({ length: Math.max(Math.floor(high) - Math.ceil(low) + 1, 0) }, (_, i) => {
    const value = tidy((Math.ceil(low) + i) * step);
    return { value, pixel: Math.round(toScreen(view, { x: value, y: value })[axis]) + 0.5 };
  });
}

export function Grid({ view }: { view: Viewport }): ReactElement {
  const lines = [
    ...ticksOf(view, "x").map(({ pixel }) => `M${pixel} 0V${view.height}`),
    ...ticksOf(view, "y").map(({ pixel }) => `M0 ${pixel}H${view.width}`),
  ];
  return <path className="device-grid" d={lines.join("")} />;
}

export const signed = (value: number, digits = 8): string => formatNumber(value, digits).replace(/^-/, "−");

/** The scales, which hang outside the left and the bottom of the drawing. */
export function Axes({ view }: { view: Viewport }): ReactElement {
  const { width, height } = view;
  const [across, up] = [ticksOf(view, "x"), ticksOf(view, "y")];
  const marks = [
    ...across.map(({ pixel }) => `M${pixel} ${height}v4`),
    ...up.map(({ pixel }) => `M0 ${pixel}h-4`),
  ];
  return (
    <svg className="device-axes" aria-hidden>
      <path d={`M-0.5 0V${height + 0.5}H${width}${marks.join("")}`} />
      {across
        .filter(({ pixel }) => pixel > 6 && pixel < width - 64)
        .map(({ value, pixel }) => (
          <text key={value} x={pixel} y={height + 16} textAnchor="middle">
            {signed(value)}
          </text>
        ))}
      {up
        .filter(({ pixel }) => pixel > 26)
        .map(({ value, pixel }) => (
          <text key={value} x={-7} y={pixel + 4} textAnchor="end">
            {signed(value)}
          </text>
        ))}
      <text className="title" x={width - 6} y={height + 16} textAnchor="end">
        x (µm)
      </text>
      <text className="title" x={-7} y={14} textAnchor="end">
        y (µm)
      </text>
    </svg>
  );
}
