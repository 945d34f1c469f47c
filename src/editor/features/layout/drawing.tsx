import { Maximize, Minus, Plus } from "lucide-react";
import { type ReactElement, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import type { Problem } from "../../../design/problem.ts";
import { type Point, distance } from "../../../device/geometry.ts";
import type { Box } from "../../../layout/model.ts";
import type { LayoutProblem } from "../../../layout/netlist/placed.ts";
import { itemKey } from "../../state/items.ts";
import { editorState } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { SeverityIcon } from "../../ui/layout.tsx";
import { Axes, Grid } from "../device/axes.tsx";
import { snapStep } from "../device/snap.ts";
import { useViewport } from "../device/use-viewport.ts";
import { type Viewport, fitted, screenPath, zoomed } from "../device/viewport.ts";
import { ADDONS } from "./addons.ts";
import * as commands from "./commands.ts";
import type { Overview } from "./geometry/overview.ts";
import { outlinesOfBox } from "./geometry/screen.ts";
import { type Gestures, useGestures } from "./gestures.ts";
import { keyOfRoute } from "./keys.ts";
import { CutLine, Marks, Ruler, ScaleBar, linePath, pixelOf } from "./marks.tsx";
import { Raster } from "./raster.tsx";
import { type Tool, drawing, selectKeys, useLayout, useSelectedKeys, useShown } from "./state.ts";
import { lengthText } from "./words.ts";

const ADVICE: Readonly<Record<Exclude<Tool, "select">, string>> = {
  ruler: "Drag from one edge to another.",
  cut: "Drag a line across the guides.",
  rectangle: "Drag from corner to corner.",
  circle: "Drag from the centre to the rim.",
  polygon: "Click each corner, then the first again or Enter.",
  path: "Click each corner, then Enter. Add bends in the inspector.",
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
  view,
}: Pick<Gestures, "feedback" | "corners"> & { view: Viewport }): ReactElement {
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
  const { feedback, corners, isDragging, cancel, ...listeners } = useGestures(overview, view, setView);

  function showProblem({ at, routes = [], place }: LayoutProblem): void {
    const ofRoutes = overview.circuit?.routes.filter(({ id }) => routes.includes(id)).map(keyOfRoute) ?? [];
    const part = place.instance?.at(editorState().trail.length);
    if (ofRoutes.length > 0 || part !== undefined)
      selectKeys(ofRoutes.length > 0 ? ofRoutes : [itemKey("part", part!)]);
    if (at)
      setView({ ...view, centre: { x: at[0], y: at[1] }, scale: Math.max(view.scale, view.height / 150) });
  }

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
      focus: () => surface.current?.focus({ preventScroll: true }),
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
  const problems: Problem[] = errors.length > 0 ? errors : faults;
  const { pointer, hovered, shift } = feedback;
  const { cell, inner } = overview.subject;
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
        <Sketching feedback={feedback} corners={corners} view={view} />
        {cut && <CutLine view={view} line={cut} />}
        {ruler && <Ruler view={view} line={ruler} />}
        <ScaleBar view={view} />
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
            <span>Draw with the tools above, or add to it in the inspector.</span>
          )}
        </div>
      )}
      <div className="device-status">
        {tool !== "select" ? (
          !isDragging && !(tool === "ruler" && ruler) && <span className="notice">{ADVICE[tool]}</span>
        ) : problems.length > 0 ? (
          <button
            type="button"
            className={`notice ${problems[0].severity} device-problem`}
            onClick={() => showProblem(problems[0])}
          >
            <SeverityIcon severity={problems[0].severity} />
            <span>
              {problems[0].message}
              {problems.length > 1 && <span className="hint"> And {problems.length - 1} more.</span>}
            </span>
          </button>
        ) : (
          caveat && <span className="notice">{caveat}</span>
        )}
      </div>
      {pointer && (
        <span className="device-readout">
          {[pointer.x, pointer.y, ...(slice === undefined ? [] : [slice])]
            .map((value) => lengthText(value, places))
            .join(", ")}{" "}
          µm
        </span>
      )}
      <div className="canvas-card device-zoom">
        <IconButton icon={Minus} label="Zoom out" onClick={() => setView(zoomed(view, 1 / 1.4))} />
        <IconButton icon={Plus} label="Zoom in" onClick={() => setView(zoomed(view, 1.4))} />
        <IconButton icon={Maximize} label="Fit all" onClick={fit} />
      </div>
    </div>
  );
}
