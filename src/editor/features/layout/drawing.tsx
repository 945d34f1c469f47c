import { type ReactElement, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import { type Point, distance } from "../../../device/geometry.ts";
import type { Box } from "../../../layout/model.ts";
import type { LayoutProblem } from "../../../layout/netlist/placed.ts";
import { boxesMeet } from "../../../layout/transform.ts";
import { itemKey } from "../../state/items.ts";
import { editorState } from "../../state/store.ts";
import { ZOOM_STEP } from "../../ui/drawing-actions.ts";
import { DrawingStatus, ZoomButtons } from "../../ui/drawing-controls.tsx";
import { giveFocus } from "../../ui/focus.ts";
import { SeverityIcon } from "../../ui/layout.tsx";
import { Axes, Grid } from "../device/axes.tsx";
import { snapStep } from "../device/snap.ts";
import { useViewport } from "../device/use-viewport.ts";
import { type Viewport, fitted, screenPath, visibleBox, zoomed } from "../device/viewport.ts";
import { ADDONS } from "./addons.ts";
import * as commands from "./commands.ts";
import type { Overview } from "./geometry/overview.ts";
import { outlinesOfBox } from "./geometry/screen.ts";
import { type Gestures, useGestures } from "./gestures.ts";
import { keyOfRoute } from "./keys.ts";
import { CutLine, Marks, Ruler, ScaleBar, linePath, pixelOf } from "./marks.tsx";
import { Raster } from "./raster.tsx";
import { type Tool, drawing, selectKeys, useLayout, useSelectedKeys, useShown } from "./state.ts";
import { Stops } from "./stops.tsx";
import { lengthText } from "./words.ts";

const ADVICE: Readonly<Record<Exclude<Tool, "select">, string>> = {
  ruler: "Drag from one edge to another, or press Enter.",
  cut: "Drag a line across the guides, or press Enter.",
  rectangle: "Drag from corner to corner, or press Enter.",
  circle: "Drag from the centre to the rim, or press Enter.",
  polygon: "Click each corner, then the first again. Enter finishes, or places a triangle.",
  path: "Click each corner. Enter finishes, or places a straight. Add bends in the inspector.",
  port: "Click the end of each guide, or press Enter for the next. Esc stops.",
};

/** How much of the view a cell fills, which leaves room for the names of its ports. */
const SHARE = 0.84;
const [MOST_BADGES, BADGE_PIXELS] = [100, 18];

/** Those in view. One that another would cover waits until the view is closer. */
function badgesOf(problems: LayoutProblem[], view: Viewport): (Point & { problem: LayoutProblem })[] {
  const badges: ReturnType<typeof badgesOf> = [];
  for (const problem of problems) {
    const at = problem.at && pixelOf(view, problem.at);
    if (!at || at.x < 0 || at.y < 0 || at.x > view.width || at.y > view.height) continue;
    if (badges.every((other) => distance(at, other) > BADGE_PIXELS)) badges.push({ ...at, problem });
    if (badges.length === MOST_BADGES) break;
  }
  return badges;
}

function Sketching({
  feedback,
  corners,
  handles,
  view,
}: Pick<Gestures, "feedback" | "corners" | "handles"> & { view: Viewport }): ReactElement {
  const {
    pointer,
    preview,
    line = pointer && corners.length > 0 ? [...corners, [pointer.x, pointer.y] as const] : corners,
  } = feedback;
  return (
    <g className="sketching">
      {preview && <path className="preview" d={screenPath(view, preview)} />}
      {line.length > 0 && <path fill="none" d={linePath(view, line)} />}
      {corners.map((corner, i) => (
        <circle key={i} cx={pixelOf(view, corner).x} cy={pixelOf(view, corner).y} r={3} />
      ))}
      {handles.map((handle, i) => (
        <rect
          key={i}
          className="handle"
          x={pixelOf(view, handle).x - 3.5}
          y={pixelOf(view, handle).y - 3.5}
          width={7}
          height={7}
          rx={1.5}
        />
      ))}
    </g>
  );
}

/** A layout to scale, and all that is done to it with the pointer. */
export function Drawing({ overview }: { overview: Overview }): ReactElement {
  const { tool, ruler, cut, slice } = useLayout();
  const [selected, errors] = [useSelectedKeys(), useShown((state) => state.errors)];
  const [holder, surface] = [useRef<HTMLDivElement>(null), useRef<SVGSVGElement>(null)];
  const [caveat, setCaveat] = useState<string>();
  const framed = useMemo(() => outlinesOfBox(overview.box), [overview.box]);
  const { view, setView, fit, keepInSight } = useViewport(holder, framed, SHARE);
  const { feedback, corners, handles, isDragging, cancel, ...listeners } = useGestures(
    overview,
    view,
    setView,
  );

  function showProblem({ at, routes = [], place }: LayoutProblem): void {
    const ofRoutes = overview.circuit?.routes.filter(({ id }) => routes.includes(id)).map(keyOfRoute) ?? [];
    const part = place.instance?.at(editorState().trail.length);
    if (ofRoutes.length > 0 || part !== undefined)
      selectKeys(ofRoutes.length > 0 ? ofRoutes : [itemKey("part", part!)]);
    if (at)
      setView({ ...view, centre: { x: at[0], y: at[1] }, scale: Math.max(view.scale, view.height / 150) });
  }

  function bringIntoView(box: Box): void {
    const centre = { x: (box.left + box.right) / 2, y: (box.bottom + box.top) / 2 };
    if (!boxesMeet(box, visibleBox(view, -10))) setView({ ...view, centre });
  }

  useEffect(() => {
    // The drawing may come late, and a menu that was opened meanwhile would close.
    if (drawing.wantsFocus && !document.querySelector("[role=menu]"))
      giveFocus(surface.current as unknown as HTMLElement);
    drawing.wantsFocus = false;
  }, [surface]);
  const onChange = useEffectEvent(keepInSight);
  useEffect(() => {
    if (!isDragging) onChange();
  }, [framed, isDragging]);
  useEffect(() => {
    drawing.controls = {
      commands,
      cancel,
      fit: (box?: Box) => (box ? setView(fitted(outlinesOfBox(box), view, 0.7)) : fit()),
      zoom: (factor) => setView(zoomed(view, factor)),
      focus: () => giveFocus(surface.current as unknown as HTMLElement),
      step: () => snapStep(view),
      showPlace(place) {
        const found = overview.problems.find(
          (problem) => JSON.stringify(problem.place) === JSON.stringify(place),
        );
        const exact = overview.problems.find((problem) => problem.place === place) ?? found;
        if (exact?.at) showProblem(exact);
        return exact?.at !== undefined;
      },
    };
    return () => void (drawing.controls = undefined);
  });

  const faults = (["error", "warning"] as const).flatMap((worst) =>
    overview.problems.filter(({ severity }) => severity === worst),
  );
  const problems: LayoutProblem[] = errors.length > 0 ? errors : faults;
  const { pointer, hovered, shift } = feedback;
  const { cell, inner } = overview.subject;
  const hasAdvice = tool !== "select" && !isDragging && !(tool === "ruler" && ruler);
  const advice = hasAdvice ? ADVICE[tool] : problems.length === 0 ? caveat : undefined;
  const places = view.scale > 300 ? 4 : view.scale > 3 ? 3 : 1;
  return (
    <div
      className="device-plane layout-plane"
      ref={holder}
      data-tool={tool}
      data-dragging={isDragging}
      data-hovering={hovered !== undefined}
      data-stale={errors.length > 0}
    >
      <Axes view={view} />
      <Raster overview={overview} view={view} onCaveat={setCaveat} />
      <svg
        ref={surface}
        className="device-surface"
        role="application"
        aria-label={`Layout of ${overview.name}`}
        tabIndex={0}
        {...listeners}
        onPointerCancel={cancel}
      >
        <Grid view={view} />
        {cell !== undefined &&
          inner === undefined &&
          ADDONS.map(
            ({ Overlay }, i) => Overlay && <Overlay key={i} name={cell} overview={overview} view={view} />,
          )}
        <Marks {...{ overview, view, selected, hovered, shift }} />
        <Sketching {...{ feedback, corners, view }} handles={isDragging ? [] : handles} />
        {cut && <CutLine view={view} line={cut} />}
        {ruler && <Ruler view={view} line={ruler} />}
        <ScaleBar view={view} />
        <Stops overview={overview} view={view} onReach={bringIntoView} />
      </svg>
      <div className="layout-badges">
        {badgesOf(faults, view).map(({ problem, x, y }, i) => (
          <button
            key={i}
            type="button"
            className="device-badge"
            title={problem.message}
            style={{ left: x, top: y }}
            onClick={() => showProblem(problem)}
          >
            <SeverityIcon severity={problem.severity} />
          </button>
        ))}
      </div>
      {!overview.box && tool === "select" && errors.length === 0 && (
        <div className="canvas-hint">
          <b>Nothing is drawn here yet</b>
          {!overview.circuit && inner === undefined && (
            <span>
              Press <kbd>W</kbd> to draw a guide or <kbd>B</kbd> for a rectangle, or take a tool above.
            </span>
          )}
        </div>
      )}
      <DrawingStatus advice={advice} problems={problems} onShow={showProblem} />
      {pointer && (
        <span className="device-readout">
          {[pointer.x, pointer.y, ...(slice === undefined ? [] : [slice])]
            .map((value) => lengthText(value, places))
            .join(", ")}{" "}
          µm
        </span>
      )}
      <ZoomButtons onZoom={(direction) => setView(zoomed(view, ZOOM_STEP ** direction))} onFit={fit} />
    </div>
  );
}
