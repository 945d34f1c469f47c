// What is drawn over the shapes, in pixels.
import type { ReactElement } from "react";
import type { Point as Spot } from "../../../device/geometry.ts";
import type { Box, Point, Port } from "../../../layout/model.ts";
import { polygonCount } from "../../../layout/polygons.ts";
import { boxesMeet, direction } from "../../../layout/transform.ts";
import { type Viewport, roundStep, toScreen, visibleBox } from "../device/viewport.ts";
import type { Item } from "./geometry/items.ts";
import type { Line, Overview } from "./geometry/overview.ts";
import { onScreen, screenMatrix } from "./geometry/screen.ts";
import { layoutKey } from "./keys.ts";
import { lengthText } from "./words.ts";

export const pixelOf = (view: Viewport, [x, y]: Point): Spot => toScreen(view, { x, y });

export const linePath = (view: Viewport, points: readonly Point[]): string =>
  points
    .map((point, i) => `${i === 0 ? "M" : "L"}${pixelOf(view, point).x} ${pixelOf(view, point).y}`)
    .join("") + "h0";

function itemPath(view: Viewport, { area, line }: Item): string {
  if (!area) return linePath(view, line!);
  const outlines = Array.from({ length: polygonCount(area) }, (_, i) =>
    onScreen(area, i, screenMatrix(view)),
  );
  return outlines.map((points) => (points.length > 0 ? `M${points.join(" ")}Z` : "")).join("");
}

interface MarksProps {
  overview: Overview;
  view: Viewport;
  selected: readonly string[];
  hovered: string | undefined;
  shift: Point | undefined;
}

const MOST_MARKS = 300;
const [LETTER, LINE] = [6.6, 13];

/** Gives a label its room if that is free. */
function labeller(): (text: string, left: number, middle: number) => boolean {
  const taken: Box[] = [];
  return (text, left, middle) => {
    const box = {
      left,
      right: left + LETTER * text.length,
      bottom: middle - LINE / 2,
      top: middle + LINE / 2,
    };
    return !taken.some((other) => boxesMeet(box, other)) && taken.push(box) > 0;
  };
}

function portMark(
  port: Port,
  view: Viewport,
  state: string,
  fits: ReturnType<typeof labeller>,
): ReactElement {
  const { x, y } = toScreen(view, port);
  const [cos, sin] = direction(port.angle);
  const half = Math.min(Math.max((port.width * view.scale) / 2, 4), 2000);
  const length = LETTER * port.name.length;
  const left = x + cos * (11 + length / 2) - length / 2;
  // The names of ports that are close make way for each other.
  const middle = [0, 0.55, 1.1]
    .map((lines) => y - sin * 17 + lines * LINE)
    .find((level) => fits(port.name, left, level));
  return (
    <g key={port.name} className={`layout-port ${port.kind} ${state}`} data-port={port.name}>
      <path
        transform={`translate(${x} ${y}) rotate(${-port.angle})`}
        d={`M0 ${-half}V${half}M0 -3.5L7 0L0 3.5Z`}
      />
      {middle !== undefined && (
        <text x={left + length / 2} y={middle + 4} textAnchor="middle">
          {port.name}
        </text>
      )}
    </g>
  );
}

/** Ports, names, wires that are not drawn, and the outlines of what is selected. */
export function Marks({ overview, view, selected, hovered, shift }: MarksProps): ReactElement {
  const [window, fits, keys] = [visibleBox(view, 20), labeller(), new Set(selected)];
  const stateOf = (key: string): string => (keys.has(key) ? "selected" : key === hovered ? "hovered" : "");
  const items = overview.items.filter(({ box }) => boxesMeet(box, window));
  const outlined = items.filter(({ key, dashed }) => dashed ?? stateOf(key)).slice(0, MOST_MARKS);
  const ports = overview.ports.filter(({ x, y }) =>
    boxesMeet({ left: x, right: x, bottom: y, top: y }, window),
  );
  const portMarks = ports
    .slice(0, MOST_MARKS)
    .sort((a, b) => b.y - a.y)
    .map((port) => portMark(port, view, stateOf(layoutKey("port", port.name)), fits));
  const labels = items
    .filter(
      ({ label, box }) => label && Math.max(box.right - box.left, box.top - box.bottom) * view.scale > 4,
    )
    .slice(0, MOST_MARKS)
    .map(({ key, label, box }) => ({
      key,
      label: label!,
      ...pixelOf(view, [(box.left + box.right) / 2, box.top]),
    }))
    .filter(({ label, x, y }) => fits(label, x - (LETTER * label.length) / 2, y - 9));
  return (
    <>
      {outlined.map((item, i) => (
        <path
          key={i}
          className={`layout-item ${item.area ? "area" : "line"} ${item.dashed ?? ""} ${stateOf(item.key)}`}
          data-item={item.key}
          d={itemPath(view, item)}
        />
      ))}
      {shift && (
        <g className="sketching" transform={`translate(${shift[0] * view.scale} ${-shift[1] * view.scale})`}>
          {outlined.map(
            (item, i) =>
              item.area &&
              keys.has(item.key) && <path key={i} className="preview" d={itemPath(view, item)} />,
          )}
          {ports.map(
            (port) => keys.has(layoutKey("port", port.name)) && portMark(port, view, "selected", () => false),
          )}
        </g>
      )}
      {labels.map(({ key, label, x, y }) => (
        <text key={key} className="layout-label" data-label={key} x={x} y={y - 5} textAnchor="middle">
          {label}
        </text>
      ))}
      {portMarks}
    </>
  );
}

/** A line with a tick across each end. */
function Span({ view, line }: { view: Viewport; line: Line }): ReactElement {
  const [from, to] = line.map((end) => pixelOf(view, end));
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  const [dx, dy] = [-4 * Math.sin(angle), 4 * Math.cos(angle)];
  const ticks = [from, to].map(({ x, y }) => `M${x - dx} ${y - dy}l${2 * dx} ${2 * dy}`);
  return <path d={linePath(view, line) + ticks.join("")} />;
}

export function Ruler({ view, line }: { view: Viewport; line: Line }): ReactElement {
  const [dx, dy] = [line[1][0] - line[0][0], line[1][1] - line[0][1]];
  const { x, y } = pixelOf(view, [line[0][0] + dx / 2, line[0][1] + dy / 2]);
  const isAslant = Math.min(Math.abs(dx), Math.abs(dy)) >= 5e-4;
  const isLevel = Math.abs(dx) > 4 * Math.abs(dy);
  return (
    <g className="layout-ruler">
      <Span view={view} line={line} />
      <text x={isLevel ? x : x + 9} y={isLevel ? y - 9 : y + 4} textAnchor={isLevel ? "middle" : "start"}>
        {lengthText(Math.hypot(dx, dy))} µm{isAslant && ` (Δx ${lengthText(dx)}, Δy ${lengthText(dy)})`}
      </text>
    </g>
  );
}

export function CutLine({ view, line }: { view: Viewport; line: Line }): ReactElement {
  const ends = line.map((end) => pixelOf(view, end));
  const angle = Math.atan2(ends[1].y - ends[0].y, ends[1].x - ends[0].x);
  return (
    <g className="layout-cut">
      <Span view={view} line={line} />
      {ends.map(({ x, y }, i) => (
        <text
          key={i}
          x={x + (2 * i - 1) * 10 * Math.cos(angle)}
          y={y + (2 * i - 1) * 10 * Math.sin(angle) + 4}
          textAnchor="middle"
        >
          {"AB"[i]}
        </text>
      ))}
    </g>
  );
}

export function ScaleBar({ view }: { view: Viewport }): ReactElement {
  const step = roundStep(view, 40);
  const [amount, unit] = step >= 1000 ? [step / 1000, "mm"] : step >= 1 ? [step, "µm"] : [step * 1000, "nm"];
  return (
    <g className="layout-scale">
      <rect x={4} y={3} width={step * view.scale + 56} height={18} rx={4} />
      <path d={`M10.5 9v5.5h${step * view.scale}V9`} />
      <text x={16 + step * view.scale} y={16}>
        {lengthText(amount)} {unit}
      </text>
    </g>
  );
}
