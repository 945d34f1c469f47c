import { type ReactElement, useEffect, useEffectEvent, useMemo, useRef } from "react";
import { SIDES } from "../../../design/device-schema.ts";
import { type Problem, problemsOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { type Outline, type Point, boundsOf, distance, extentOf } from "../../../device/geometry.ts";
import { useEditor } from "../../state/store.ts";
import { ZOOM_STEP } from "../../ui/drawing-actions.ts";
import { DrawingStatus, ZoomButtons } from "../../ui/drawing-controls.tsx";
import { SeverityIcon } from "../../ui/layout.tsx";
import { useDesignScope } from "../../ui/scalar-field.tsx";
import { sentence } from "../../ui/value-text.ts";
import { materialColour } from "../materials/colours.ts";
import { Axes, Grid, signed } from "./axes.tsx";
import * as commands from "./commands.ts";
import { DimensionLayer } from "./dimension-layer.tsx";
import { dimensionsOf } from "./dimensions.ts";
import { type DrawnShape, drawShapes, outlinesIn } from "./drawn.ts";
import { type Gestures, useGestures } from "./gestures.ts";
import { type Handle, handlesOf } from "./handles.ts";
import { windowOf } from "./optical.tsx";
import { PHYSICS, type SectionProps, itemsWith } from "./physics.ts";
import { shapesOf, shortMessage, useSectionProblems } from "./problems.ts";
import { snapStep } from "./snap.ts";
import { type Tool, drawing, selectItem, selectShapes, useDevice } from "./state.ts";
import { readerOf } from "./steer.ts";
import { useViewport } from "./use-viewport.ts";
import { type Viewport, fitted, screenPath, toPlane, toScreen, zoomed } from "./viewport.ts";

const ADVICE: Readonly<Record<Exclude<Tool, "select">, string>> = {
  rectangle: "Drag from corner to corner.",
  trapezoid: "Drag out its top width and its height.",
  circle: "Drag from the centre to the rim.",
  polygon: "Click each corner, then the first again.",
  layer: "Drag from its bottom to its top.",
};

const HANDLE_PIXELS = 8;

function Handles({
  handles,
  shape,
  view,
}: {
  handles: Handle[];
  shape: string;
  view: Viewport;
}): ReactElement[] {
  const corners = handles.filter(({ adds }) => !adds);
  const isCrowded = ({ at, adds }: Handle, i: number): boolean =>
    !!adds && distance(at, corners[i].at) * view.scale < 2 * HANDLE_PIXELS;
  return handles
    .filter((handle, i) => !isCrowded(handle, i))
    .map(({ id, at, cursor, adds }) => {
      const { x, y } = toScreen(view, at);
      return (
        <rect
          key={id}
          className={adds ? "handle adds" : "handle"}
          data-handle={id}
          data-shape={shape}
          x={x - HANDLE_PIXELS / 2}
          y={y - HANDLE_PIXELS / 2}
          width={HANDLE_PIXELS}
          height={HANDLE_PIXELS}
          rx={adds ? HANDLE_PIXELS / 2 : 1.5}
          style={{ cursor }}
        />
      );
    });
}

function Sketching({
  feedback,
  corners,
  view,
}: Pick<Gestures, "feedback" | "corners"> & { view: Viewport }): ReactElement {
  const { pointer, guides, preview } = feedback;
  const { x, y } = toScreen(view, { x: guides?.x ?? 0, y: guides?.y ?? 0 });
  const lines = [
    guides?.x === undefined ? "" : `M${x} 0V${view.height}`,
    guides?.y === undefined ? "" : `M0 ${y}H${view.width}`,
  ];
  const outline: Outline | undefined =
    corners.length > 0 ? { kind: "polygon", points: [...corners, ...(pointer ? [pointer] : [])] } : preview;
  return (
    <g className="sketching">
      <path className="guide" d={lines.join("")} />
      {outline && <path className="preview" d={screenPath(view, outline)} />}
      {corners.map((corner, i) => (
        <circle key={i} cx={toScreen(view, corner).x} cy={toScreen(view, corner).y} r={3} />
      ))}
    </g>
  );
}

/** Where a shape's badge goes: at the top right of what shows of it or, if it has no outline, where it stands. */
function badgePoint({ shape, outline }: DrawnShape, parameters: Design["parameters"], view: Viewport): Point {
  let at = view.centre;
  try {
    const read = readerOf({ parameters, shape });
    at = outline ? { x: boundsOf(outline).right, y: boundsOf(outline).top } : { x: read("x"), y: read("y") };
  } catch (caught) {
    problemsOf(caught);
  }
  const { x, y } = toScreen(view, at);
  return { x: Math.min(Math.max(x, 4), view.width - 28), y: Math.min(Math.max(y, 44), view.height - 4) };
}

/** A cross-section to scale, and all that is done to it with the pointer. */
export function Drawing({ name, section }: SectionProps): ReactElement {
  const parameters = useEditor(({ design }) => design.parameters);
  const materials = useEditor(({ design }) => design.materials);
  const scope = useDesignScope();
  const { selected, item, tool } = useDevice();
  const [holder, surface] = [useRef<HTMLDivElement>(null), useRef<SVGSVGElement>(null)];
  const shapes = drawShapes(name, section.shapes, parameters);
  // Dimensions would crowd the tags of contacts and doping, so they then show only for selected shapes.
  const isTagged = PHYSICS.some(({ items }) => items?.any(section));
  const framed = useMemo((): Outline[] => {
    const window = windowOf(section, scope);
    const walls = SIDES.flatMap((side): Outline[] => {
      const [at, axis] = [window[side], side === "left" || side === "right" ? "x" : "y"] as const;
      return at === undefined ? [] : [{ kind: "layer", axis, from: at, to: at }];
    });
    // A window far larger than the shapes would leave nothing of them to see.
    const size = (outlines: Outline[]): number => {
      const { left, right, bottom, top } = extentOf(outlines);
      return Math.max(right - left, top - bottom);
    };
    const outlines = outlinesIn(shapes);
    return size([...outlines, ...walls]) < 4 * size(outlines) ? [...outlines, ...walls] : outlines;
  }, [section, shapes, scope]);
  const { view, setView, fit, keepInSight } = useViewport(holder, framed, isTagged ? 0.64 : 0.5);

  const chosen = shapes.filter(({ shape }) => selected.includes(shape.name));
  const items = itemsWith(section, item);
  const layerAnchor = toPlane(view, { x: 36, y: view.height - 36 });
  const handles =
    tool === "select" && chosen.length === 1 && chosen[0].outline
      ? handlesOf({ parameters, shape: chosen[0].shape }, layerAnchor)
      : [];
  const { feedback, corners, isDragging, cancel, ...listeners } = useGestures({
    section: name,
    shapes,
    handles,
    view,
    setView,
  });

  const onChange = useEffectEvent(keepInSight);
  useEffect(() => {
    if (!isDragging) onChange();
  }, [framed, isDragging]);
  useEffect(() => {
    const zoom = (factor: number): void => setView(zoomed(view, factor));
    const focus = (): void => surface.current?.focus({ preventScroll: true });
    drawing.controls = {
      commands: { ...commands, ...items?.commands },
      fit,
      fitSelection: () => (chosen.length > 0 ? setView(fitted(outlinesIn(chosen), view)) : fit()),
      zoom,
      cancel,
      focus,
      step: () => snapStep(view),
    };
    return () => void (drawing.controls = undefined);
  });

  const problems = useSectionProblems(name).filter(({ severity }) => severity !== "note");
  const marked = shapes.flatMap(({ shape, outline }) => {
    const problem = problems.find((found) => shapesOf(found, section, materials).includes(shape.name));
    return problem ? [{ shape, outline, problem }] : [];
  });
  const fill = (material: string): { fill: string } => ({
    fill: materialColour({ materials, parameters }, material),
  });
  const { pointer } = feedback;
  const dimensions =
    chosen.length > 0 || !isTagged ? dimensionsOf(shapes, selected, parameters, layerAnchor) : [];
  function show(problem: Problem): void {
    const { setting } = problem.place;
    if (itemsWith(section, setting)) selectItem(setting!);
    else selectShapes(shapesOf(problem, section, materials));
  }

  return (
    <div className="device-plane" ref={holder} data-tool={tool} data-dragging={isDragging}>
      <Axes view={view} />
      <svg
        ref={surface}
        className="device-surface"
        role="application"
        aria-label={`Drawing of ${name}`}
        tabIndex={0}
        {...listeners}
        onPointerCancel={cancel}
      >
        <rect width="100%" height="100%" style={fill(section.background)} />
        {shapes.map(
          ({ shape, outline }, i) =>
            outline && (
              <path
                key={i}
                className={`device-shape ${shape.type}`}
                data-shape={shape.name}
                role="button"
                tabIndex={0}
                aria-label={`${sentence(shape.type)} ${shape.name}`}
                aria-pressed={selected.includes(shape.name)}
                d={screenPath(view, outline)}
                style={fill(shape.material)}
              >
                <title>{`${shape.name}: ${shape.material}`}</title>
              </path>
            ),
        )}
        <Grid view={view} />
        {PHYSICS.map(
          ({ id, Overlay }) => Overlay && <Overlay key={id} {...{ name, section, shapes, view }} />,
        )}
        {marked.map(
          ({ outline, problem }, i) =>
            outline && (
              <path key={i} className={`device-mark ${problem.severity}`} d={screenPath(view, outline)} />
            ),
        )}
        {outlinesIn(chosen).map((outline, i) => (
          <path key={i} className="device-mark selected" d={screenPath(view, outline)} />
        ))}
        <Sketching feedback={feedback} corners={corners} view={view} />
        <Handles handles={handles} shape={chosen.at(0)?.shape.name ?? ""} view={view} />
      </svg>
      {tool === "select" && <DimensionLayer dimensions={dimensions} view={view} />}
      {marked.map(({ problem, ...drawn }, i) => {
        const { x, y } = badgePoint(drawn, parameters, view);
        return (
          <span key={i} className="device-badge" style={{ left: x, top: y }}>
            <SeverityIcon severity={problem.severity} />
          </span>
        );
      })}
      {shapes.length === 0 && tool === "select" && (
        <div className="canvas-hint">
          <b>Draw a shape with the tools above</b>
          <span>
            or press <kbd>B</kbd> and then <kbd>Enter</kbd> for a rectangle.
          </span>
        </div>
      )}
      <DrawingStatus
        advice={
          tool === "select"
            ? undefined
            : `${ADVICE[tool]} Enter ${corners.length > 0 ? "closes it" : "places one"}.`
        }
        problems={shapes.length > 0 ? problems : []}
        wordsOf={shortMessage}
        onShow={show}
      />
      {pointer && (
        <span className="device-readout">
          {signed(pointer.x, 5)}, {signed(pointer.y, 5)} µm
        </span>
      )}
      <ZoomButtons onZoom={(direction) => setView(zoomed(view, ZOOM_STEP ** direction))} onFit={fit} />
    </div>
  );
}
