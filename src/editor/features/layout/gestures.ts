import { type KeyboardEvent, type MouseEvent, type PointerEvent, useRef, useState } from "react";
import { type Outline, type Point as Spot, distance } from "../../../device/geometry.ts";
import type { LayoutShape } from "../../../design/layout-schema.ts";
import { own } from "../../../design/names.ts";
import type { Point } from "../../../layout/model.ts";
import { LatestOnly } from "../../engine/latest.ts";
import { attempt } from "../../state/messages.ts";
import { usePreferences } from "../../state/preferences.ts";
import { editorState } from "../../state/store.ts";
import { snap } from "../device/snap.ts";
import { type Viewport, panned, roundStep, tidy, toPlane } from "../device/viewport.ts";
import { canHavePorts, isDrawnCell } from "./actions.ts";
import { activeLayer, addShape, dragHandle, move, moveLeg, pathStyle, placePort } from "./commands.ts";
import { copyOf } from "./edits.ts";
import type { Line, Overview } from "./geometry/overview.ts";
import { keyOfInstance, keyOfRoute, splitKey } from "./keys.ts";
import { REACH, marksOf, pick } from "./pick.ts";
import { legAt, withLegMoved } from "./placing.ts";
import { type Read, handlesOf, moveHandle, readerOf } from "./resizing.ts";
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
  /** Of the one shape that is selected. */
  handles: Point[];
  isDragging: boolean;
  cancel: () => boolean;
  onPointerDown: (event: PointerEvent<SVGSVGElement>) => void;
  onPointerMove: (event: PointerEvent<SVGSVGElement>) => void;
  onPointerUp: (event: PointerEvent<SVGSVGElement>) => void;
  onPointerLeave: () => void;
  onDoubleClick: () => void;
  onKeyDown: (event: KeyboardEvent) => void;
}

function selectedShape({ subject }: Overview): { index: number; shape: LayoutShape; read: Read } | undefined {
  const [keys, { design }] = [selectedKeys(), editorState()];
  const cell = own(design.layout_cells, subject.cell ?? "");
  if (keys.length !== 1 || !isDrawnCell() || cell?.type !== "drawn") return undefined;
  const { kind, name } = splitKey(keys[0]);
  const shape = kind === "shape" ? cell.shapes?.[Number(name)] : undefined;
  return shape && { index: Number(name), shape, read: readerOf(design, cell) };
}

/** In pixels: how far an arrow pans, and half the size of what Enter draws. */
const KEY_PIXELS = 50;
const PANS: Readonly<Record<string, Point>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export function useGestures(overview: Overview, view: Viewport, setView: (view: Viewport) => void): Gestures {
  const tool = useLayout((state) => state.tool);
  const snaps = usePreferences((state) => state.snap);
  const [feedback, setFeedback] = useState<Feedback>({});
  const [corners, setCorners] = useState<Point[]>([]);
  const [isDragging, setDragging] = useState(false);
  const held = useRef<{ drag: Drag; from: Spot; hasMoved: boolean }>(undefined);
  const isByCorners = tool === "polygon" || tool === "path";
  const sole = tool === "select" ? selectedShape(overview) : undefined;
  const handles = sole ? handlesOf(sole.shape, sole.read) : [];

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

  function pull({ index, shape, read }: NonNullable<typeof sole>, handle: number): Drag {
    const [x, y] = handles[handle];
    const shiftTo = (at: Spot): Point => {
      const to = snapped(at, { x, y });
      return [tidy(to.x - x), tidy(to.y - y)];
    };
    return {
      move(at) {
        const pulled = copyOf(shape);
        moveHandle(pulled, handle, shiftTo(at), read);
        const line = handlesOf(pulled, read);
        if (pulled.type === "path") return { line };
        if (pulled.type !== "circle") return { line: [...line, line[0]] };
        return {
          preview: { kind: "circle", x: read(pulled.x), y: read(pulled.y), radius: read(pulled.radius) },
        };
      },
      end: (at) => dragHandle(index, handle, shiftTo(at)),
    };
  }

  function grab(at: Spot, pixel: Spot, adds: boolean): Drag {
    const gaps = handles.map(([x, y]) => distance(at, { x, y }) * view.scale);
    if (sole && !adds && Math.min(...gaps) < REACH) return pull(sole, gaps.indexOf(Math.min(...gaps)));
    const key = pick(overview, pair(at), view.scale);
    if (key === undefined) return pan(pixel, () => adds || selectKeys([]));
    if (adds) return pan(pixel, () => toggleKey(key));
    const choose = (): void => selectKeys([key]);
    const route = overview.circuit?.routes.find((candidate) => keyOfRoute(candidate) === key);
    const leg = route && legAt(route, pair(at), REACH / view.scale);
    const isPart = overview.circuit?.instances.some((part) => keyOfInstance(part) === key);
    if (leg === undefined && !isPart && !canHavePorts()) return pan(pixel, choose);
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

  function finishCorners(all = corners): void {
    if (all.length < (tool === "path" ? 2 : 3)) return;
    const points = all.map(([x, y]): [number, number] => [x, y]);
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

  /** Does with one key, in the middle of the view, what the tool in hand does with the pointer. */
  function placeInMiddle(): void {
    const half = roundStep(view, KEY_PIXELS);
    const [x, y] = [view.centre.x, view.centre.y].map((value) => Math.round(value / half) * half);
    const at = (across: number, up: number): Spot => ({ x: tidy(x + across * half), y: tidy(y + up * half) });
    const [left, right] = [at(-1, 0), at(1, 0)].map(pair);
    if (tool === "port") attempt(() => placePort(pair(at(0, 0))));
    else if (tool === "ruler") useLayout.setState({ ruler: [left, right], tool: "select" });
    else if (tool === "cut") useLayout.setState({ cut: [pair(at(0, -1)), pair(at(0, 1))], tool: "select" });
    else if (tool === "circle")
      addShape({ type: "circle", layer: activeLayer(), ...at(0, 0), radius: half / 2 });
    else if (tool === "rectangle")
      addShape({ type: "rectangle", layer: activeLayer(), from: left, to: pair(at(1, 0.5)) });
    else finishCorners(tool === "path" ? [left, right] : [left, right, pair(at(0, 1))]);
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
    handles,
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
        if (tool === "port")
          return pan(from, () => attempt(() => placePort(pair(snapped(at)), REACH / view.scale)));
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
    onKeyDown(event) {
      // With a selection, the arrows have nudged it and do not come here.
      const by = own(PANS, event.key);
      if (by) setView(panned(view, { x: by[0] * KEY_PIXELS, y: by[1] * KEY_PIXELS }));
      else if (event.key !== "Enter" || tool === "select") return;
      else if (corners.length > 0) finishCorners();
      else placeInMiddle();
      event.preventDefault();
    },
  };
}
