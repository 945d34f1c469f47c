import { type KeyboardEvent, type MouseEvent, type PointerEvent, useRef, useState } from "react";
import { type Outline, type Point as Spot, distance } from "../../../device/geometry.ts";
import type { Point } from "../../../layout/model.ts";
import { LatestOnly } from "../../engine/latest.ts";
import { attempt } from "../../state/messages.ts";
import { usePreferences } from "../../state/preferences.ts";
import { snap } from "../device/snap.ts";
import { type Viewport, panned, tidy, toPlane } from "../device/viewport.ts";
import { isDrawnCell } from "./actions.ts";
import { activeLayer, addShape, move, moveLeg, pathStyle } from "./commands.ts";
import type { Line, Overview } from "./geometry/overview.ts";
import { keyOfInstance, keyOfRoute } from "./keys.ts";
import { REACH, marksOf, pick } from "./pick.ts";
import { legAt, withLegMoved } from "./placing.ts";
import { selectKeys, selectedKeys, toggleKey, useLayout } from "./state.ts";
import { viewer } from "./worker.ts";

/** What shows of a gesture that is under way. */
interface Feedback {
  pointer?: Spot;
  hovered?: string;
  /** How far the selection is being carried. */
  shift?: Point;
  preview?: Outline;
  line?: Point[];
}

interface Drag {
  /** Gives what to show. */
  move(at: Spot, pixel: Spot): Feedback | void;
  /** Comes only after a real movement. Otherwise it was a click. */
  end?(at: Spot): void;
  click?(): void;
  cancel?(): void;
}

const LEAST_DRAG_PIXELS = 3;
const pair = ({ x, y }: Spot): [number, number] => [x, y];

/** The ruler's ends go to the nearest edges, which only the worker knows. */
const measuring = new LatestOnly<{ line: Line; reach: number }>({
  async run({ line, reach }) {
    const { hidden } = useLayout.getState();
    const onEdge = async (end: Point): Promise<Point> =>
      (await viewer.call((api) => api.nearestEdge(end, reach, [...hidden])).catch(() => undefined)) ?? end;
    const [from, to] = await Promise.all(line.map(onEdge));
    if (useLayout.getState().ruler) useLayout.setState({ ruler: [from, to] });
  },
  cancel: () => undefined,
  kill: () => undefined,
});

export interface Gestures {
  feedback: Feedback;
  /** Of a polygon or a path that is being drawn. */
  corners: Point[];
  isDragging: boolean;
  cancel: () => boolean;
  onPointerDown: (event: PointerEvent<SVGSVGElement>) => void;
  onPointerMove: (event: PointerEvent<SVGSVGElement>) => void;
  onPointerUp: (event: PointerEvent<SVGSVGElement>) => void;
  onPointerLeave: () => void;
  onDoubleClick: () => void;
  onKeyDown: (event: KeyboardEvent) => void;
}

export function useGestures(overview: Overview, view: Viewport, setView: (view: Viewport) => void): Gestures {
  const tool = useLayout((state) => state.tool);
  const snaps = usePreferences((state) => state.snap);
  const [feedback, setFeedback] = useState<Feedback>({});
  const [corners, setCorners] = useState<Point[]>([]);
  const [isDragging, setDragging] = useState(false);
  const held = useRef<{ drag: Drag; from: Spot; hasMoved: boolean }>(undefined);
  const isByCorners = tool === "polygon" || tool === "path";

  const snapped = (at: Spot, start?: Spot): Spot =>
    snap(
      view,
      at,
      snaps,
      marksOf(overview, () => true),
      start,
    ).point;

  const pan = (from: Spot, click?: () => void): Drag => ({
    move: (_, pixel) => setView(panned(view, { x: pixel.x - from.x, y: pixel.y - from.y })),
    click,
  });

  /** Carries the selection, and lines it up with what stays. */
  function carry(grip: Spot, click: () => void): Drag {
    const keys = new Set(selectedKeys());
    const [moving, staying] = [true, false].map((is) => marksOf(overview, (key) => keys.has(key) === is));
    const start = snap(view, grip, snaps, []).point;
    const shiftTo = (at: Spot): Point => {
      const to = { x: start.x + at.x - grip.x, y: start.y + at.y - grip.y };
      const { x, y } = snap(view, to, snaps, staying, start, moving.slice(0, 50)).point;
      return [tidy(x - start.x), tidy(y - start.y)];
    };
    return { move: (at) => ({ shift: shiftTo(at) }), end: (at) => move(shiftTo(at)), click };
  }

  function grab(at: Spot, pixel: Spot, adds: boolean): Drag {
    const key = pick(overview, pair(at), view.scale);
    if (key === undefined) return pan(pixel, () => adds || selectKeys([]));
    if (adds) return pan(pixel, () => toggleKey(key));
    const choose = (): void => selectKeys([key]);
    const route = overview.circuit?.routes.find((candidate) => keyOfRoute(candidate) === key);
    const leg = route && legAt(route, pair(at), REACH / view.scale);
    const isPart = overview.circuit?.instances.some((part) => keyOfInstance(part) === key);
    if (leg === undefined && !isPart && !isDrawnCell()) return pan(pixel, choose);
    if (!selectedKeys().includes(key)) choose();
    if (!route || leg === undefined) return carry(at, choose);
    const shiftTo = (to: Spot): Point =>
      pair(snap(view, { x: to.x - at.x, y: to.y - at.y }, snaps, []).point);
    return {
      move: (to) => ({
        line: [route.points[0], ...withLegMoved(route, leg, shiftTo(to)), route.points.at(-1)!],
      }),
      end: (to) => moveLeg(route, leg, shiftTo(to)),
      click: choose,
    };
  }

  function drawLine(kind: "ruler" | "cut", at: Spot): Drag {
    const [start, before] = [snapped(at), useLayout.getState()[kind]];
    function show(to: Spot): void {
      const line: Line = [pair(start), pair(snapped(to, start))];
      if (kind === "ruler" && snaps) {
        useLayout.setState(({ ruler }) => ({ ruler: ruler === before ? line : ruler }));
        measuring.submit({ line, reach: REACH / view.scale });
      } else useLayout.setState({ [kind]: line, showsTechnology: false });
    }
    return {
      move: show,
      end: () => kind === "cut" && useLayout.setState({ tool: "select" }),
      click: () => useLayout.setState({ [kind]: undefined }),
      cancel: () => useLayout.setState({ [kind]: before }),
    };
  }

  function drawShape(at: Spot): Drag {
    const start = snapped(at);
    const outlineTo = (to: Spot): Outline =>
      tool === "circle"
        ? {
            kind: "circle",
            ...start,
            radius: snap(view, { x: distance(start, to), y: 0 }, snaps, []).point.x,
          }
        : { kind: "polygon", points: [start, { x: to.x, y: start.y }, to, { x: start.x, y: to.y }] };
    return {
      move: (to) => ({ preview: outlineTo(snapped(to)) }),
      end(last) {
        const [to, layer] = [snapped(last), activeLayer()];
        const outline = outlineTo(to);
        if (outline.kind === "circle") addShape({ type: "circle", layer, ...start, radius: outline.radius });
        else if (to.x !== start.x && to.y !== start.y)
          addShape({ type: "rectangle", layer, from: pair(start), to: pair(to) });
      },
    };
  }

  function finishCorners(): void {
    if (corners.length < (tool === "path" ? 2 : 3)) return;
    const points = corners.map(([x, y]): [number, number] => [x, y]);
    const [[x, y], next] = points;
    const angle = tidy((Math.atan2(next[1] - y, next[0] - x) * 180) / Math.PI);
    const sections = points.slice(1).map((to) => ({ type: "segment", to }) as const);
    setCorners([]);
    if (tool === "path") addShape({ type: "path", ...pathStyle(), x, y, angle, sections });
    else addShape({ type: "polygon", layer: activeLayer(), points });
  }

  function nextCorner(at: Spot): Spot {
    const last = corners.at(-1);
    return snapped(at, last && { x: last[0], y: last[1] });
  }

  function addCorner(at: Spot): void {
    const isAt = (corner: Point | undefined): boolean =>
      !!corner && Math.hypot(corner[0] - at.x, corner[1] - at.y) * view.scale < REACH;
    if (tool === "polygon" && isAt(corners.at(0))) finishCorners();
    else if (!isAt(corners.at(-1))) setCorners([...corners, pair(nextCorner(at))]);
  }

  function locate({ currentTarget, clientX, clientY }: MouseEvent): [at: Spot, pixel: Spot] {
    const { left, top } = currentTarget.getBoundingClientRect();
    const pixel = { x: clientX - left, y: clientY - top };
    return [toPlane(view, pixel), pixel];
  }

  function release(): void {
    held.current = undefined;
    setDragging(false);
    setFeedback(({ pointer }) => ({ pointer }));
  }

  return {
    feedback,
    corners: isByCorners ? corners : [],
    isDragging,
    cancel() {
      const wasBusy = held.current !== undefined || corners.length > 0;
      measuring.cancel();
      held.current?.drag.cancel?.();
      release();
      setCorners([]);
      return wasBusy;
    },
    onPointerDown(event) {
      if (event.button > 1) return;
      const [at, from] = locate(event);
      event.currentTarget.setPointerCapture(event.pointerId);
      // A field that is being typed in commits before the selection changes.
      event.currentTarget.focus({ preventScroll: true });
      const begin = (): Drag => {
        if (event.button === 1) return pan(from);
        if (tool === "select") return grab(at, from, event.shiftKey);
        if (tool === "ruler" || tool === "cut") return drawLine(tool, at);
        return isByCorners ? pan(from, () => addCorner(at)) : drawShape(at);
      };
      held.current = { drag: begin(), from, hasMoved: false };
    },
    onPointerMove(event) {
      const [[at, pixel], now] = [locate(event), held.current];
      if (!now) {
        const hovered = tool === "select" ? pick(overview, pair(at), view.scale) : undefined;
        return setFeedback({ pointer: isByCorners ? nextCorner(at) : at, hovered });
      }
      now.hasMoved ||= distance(pixel, now.from) >= LEAST_DRAG_PIXELS;
      if (!now.hasMoved) return;
      setDragging(true);
      setFeedback({ pointer: at, ...now.drag.move(at, pixel) });
    },
    onPointerUp(event) {
      const [[at], now] = [locate(event), held.current];
      release();
      attempt(() => (now?.hasMoved ? now.drag.end?.(at) : now?.drag.click?.()));
    },
    onPointerLeave: () => held.current || setFeedback({}),
    onDoubleClick: () => isByCorners && finishCorners(),
    onKeyDown: ({ key }) => key === "Enter" && isByCorners && finishCorners(),
  };
}
