import { produce } from "immer";
import { type KeyboardEvent, type PointerEvent, useRef, useState } from "react";
import { DEVICE_LIMITS, type Shape } from "../../../design/device-schema.ts";
import { fail } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import { type Outline, type Point, distance, extentOf } from "../../../device/geometry.ts";
import { attempt } from "../../state/messages.ts";
import { usePreferences } from "../../state/preferences.ts";
import { cancelGesture, commit, editorState, endGesture } from "../../state/store.ts";
import { addShape } from "./commands.ts";
import { type DrawnShape, drawShape, outlinesIn } from "./drawn.ts";
import { moveShapes, reshape, sectionOf } from "./edits.ts";
import type { Handle } from "./handles.ts";
import { pointsAbout, shapeThrough } from "./new-shape.ts";
import { itemsWith } from "./physics.ts";
import { snap, snapStep } from "./snap.ts";
import { selectItem, selectShapes, toggleShape, useDevice } from "./state.ts";
import { type Viewport, panned, roundStep, tidy, toPlane } from "./viewport.ts";

interface Scene {
  section: string;
  shapes: readonly DrawnShape[];
  /** Those of the one selected shape. */
  handles: readonly Handle[];
  view: Viewport;
  setView: (view: Viewport) => void;
}

/** What is drawn over the shapes while the pointer works. */
interface Feedback {
  pointer?: Point;
  guides?: Partial<Point>;
  preview?: Outline;
}

type Pointer = PointerEvent<SVGSVGElement>;

/** What a press of the pointer has begun. */
interface Drag {
  move: (event: Pointer) => void;
  /** After a drag. */
  drop?: () => void;
  /** After a press that did not move. */
  click?: () => void;
}

export interface Gestures {
  feedback: Feedback;
  /** The corners so far of a polygon that is being drawn. */
  corners: readonly Point[];
  isDragging: boolean;
  cancel: () => boolean;
  onKeyDown: (event: KeyboardEvent) => void;
  onPointerDown: (event: Pointer) => void;
  onPointerMove: (event: Pointer) => void;
  onPointerUp: () => void;
  onPointerLeave: () => void;
}

const GESTURE = "device drag";
const CLICK_PIXELS = 3;
const CLOSING_PIXELS = 7;

function pixelOf(event: Pointer): Point {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

const snaps = (event: Pointer): boolean =>
  usePreferences.getState().snap !== (event.ctrlKey || event.metaKey);

/** Turns the pointer's work on the drawing into edits. A drag always works from the design as it was at its start. */
export function useGestures({ section, shapes, handles, view, setView }: Scene): Gestures {
  const pressed = useRef<{ drag: Drag; from: Point; design: Design; hasMoved: boolean }>(undefined);
  const [feedback, setFeedback] = useState<Feedback>({});
  const [corners, setCorners] = useState<readonly Point[]>([]);
  const [isDragging, setDragging] = useState(false);

  const pointOf = (event: Pointer): Point => toPlane(view, pixelOf(event));
  const outlinesBut = (names: readonly string[]): Outline[] =>
    outlinesIn(shapes.filter(({ shape }) => !names.includes(shape.name)));

  function apply(change: (design: Design) => boolean): void {
    let isSound = false;
    const design = produce(pressed.current!.design, (draft) => void (isSound = change(draft)));
    if (isSound) commit(design, GESTURE);
  }

  function sketched(type: Shape["type"], points: Point[]): DrawnShape {
    const shape = shapeThrough(sectionOf(editorState().design, section), type, points, snapStep(view));
    return drawShape(section, shape, new Scope({}));
  }

  const place = (type: Shape["type"], points: Point[]): void =>
    attempt(() => {
      const { shape, fault } = sketched(type, points);
      if (fault) fail(fault.code, fault.message);
      addShape(shape);
      setCorners([]);
    });

  const placeAbout = (type: Shape["type"], at: Point): void =>
    place(type, pointsAbout(type, at, roundStep(view, 80)));

  function panning(event: Pointer, click?: () => void): Drag {
    const from = pixelOf(event);
    const move = (now: Pointer): void =>
      setView(panned(view, { x: pixelOf(now).x - from.x, y: pixelOf(now).y - from.y }));
    return { move, click };
  }

  function resizing(event: Pointer, name: string, handle: Handle): Drag {
    const from = pointOf(event);
    return {
      move(now) {
        const { x, y } = pointOf(now);
        const wanted = { x: handle.at.x + x - from.x, y: handle.at.y + y - from.y };
        const { point, guides } = snap(view, wanted, snaps(now), outlinesBut([name]), handle.at);
        apply((design) => reshape(design, section, name, (sketch) => handle.drag(sketch, point, now.altKey)));
        setFeedback({ pointer: point, guides });
      },
    };
  }

  function moving(event: Pointer, names: readonly string[], click: () => void): Drag {
    const from = pointOf(event);
    const carried = shapes.filter(({ shape, outline }) => outline && names.includes(shape.name));
    const { left, right, bottom } = extentOf(outlinesIn(carried));
    const start = { x: (left + right) / 2, y: bottom };
    return {
      click,
      move(now) {
        const by = { x: pointOf(now).x - from.x, y: pointOf(now).y - from.y };
        if (now.shiftKey) by[Math.abs(by.x) > Math.abs(by.y) ? "y" : "x"] = 0;
        const wanted = { x: start.x + by.x, y: start.y + by.y };
        const { point, guides } = snap(
          view,
          wanted,
          snaps(now),
          outlinesBut(names),
          start,
          outlinesIn(carried),
        );
        const shift = { x: by.x && tidy(point.x - start.x), y: by.y && tidy(point.y - start.y) };
        apply((design) =>
          moveShapes(
            design,
            section,
            carried.map(({ shape }) => shape.name),
            shift,
          ),
        );
        setFeedback({ pointer: point, guides });
      },
    };
  }

  function gripping(event: Pointer, key: string, handle: string | undefined): Drag {
    const [{ design }, from] = [editorState(), pointOf(event)];
    selectItem(key);
    const grip = itemsWith(sectionOf(design, section), key)?.grip(design, section, key, handle, from);
    if (!grip) return panning(event);
    return {
      move(now) {
        const by = { x: pointOf(now).x - from.x, y: pointOf(now).y - from.y };
        if (now.shiftKey) by[Math.abs(by.x) > Math.abs(by.y) ? "y" : "x"] = 0;
        const wanted = { x: grip.at.x + by.x, y: grip.at.y + by.y };
        const { point, guides } = snap(view, wanted, snaps(now), outlinesIn(shapes), grip.at);
        apply((draft) => (grip.drag(draft, point), true));
        setFeedback({ pointer: point, guides });
      },
    };
  }

  function sketching(event: Pointer, type: Shape["type"]): Drag {
    const snapped = (now: Pointer): ReturnType<typeof snap> =>
      snap(view, pointOf(now), snaps(now), outlinesIn(shapes));
    const points = [snapped(event).point];
    if (type === "polygon") {
      const isAt = (corner?: Point): boolean =>
        !!corner && distance(corner, points[0]) * view.scale < CLOSING_PIXELS;
      const closes =
        isAt(corners[0]) || isAt(corners.at(-1)) || corners.length >= DEVICE_LIMITS.polygonPoints;
      const click = (): void => {
        if (!closes) setCorners([...corners, points[0]]);
        else if (corners.length >= 3) place(type, [...corners]);
      };
      return { move: () => undefined, click, drop: click };
    }
    return {
      move(now) {
        const { point, guides } = snapped(now);
        points[1] = point;
        setFeedback({ pointer: point, guides, preview: sketched(type, points).outline });
      },
      drop: () => place(type, points),
      click: () => placeAbout(type, points[0]),
    };
  }

  function begin(event: Pointer): Drag {
    const { tool, selected } = useDevice.getState();
    if (event.button === 1) return panning(event);
    if (tool !== "select") return sketching(event, tool);
    const { handle: id, shape: name } = (event.target as SVGElement).dataset;
    const item = (event.target as SVGElement).closest<SVGElement>("[data-item]")?.dataset.item;
    if (item !== undefined) return gripping(event, item, id);
    const handle = handles.find((other) => other.id === id);
    if (handle && name !== undefined) return resizing(event, name, handle);
    if (name === undefined) return panning(event, () => selectShapes([]));
    const adds = event.shiftKey;
    const click = (): void => (adds ? toggleShape(name) : selectShapes([name]));
    if (selected.includes(name)) return moving(event, selected, click);
    // A layer may fill the view, so until it is selected a drag on it pans.
    if (shapes.find(({ shape }) => shape.name === name)?.shape.type === "layer") return panning(event, click);
    click();
    return moving(event, useDevice.getState().selected, () => undefined);
  }

  function release(): void {
    pressed.current = undefined;
    setDragging(false);
    setFeedback({});
  }

  return {
    feedback,
    corners,
    isDragging,
    cancel() {
      const wasBusy = pressed.current !== undefined || corners.length > 0;
      cancelGesture(GESTURE);
      release();
      setCorners([]);
      return wasBusy;
    },
    onKeyDown(event) {
      const { tool } = useDevice.getState();
      const { shape } = (event.target as SVGElement).dataset;
      if (event.key !== "Enter") return;
      if (tool === "select") {
        if (shape !== undefined && event.shiftKey) toggleShape(shape);
        else if (shape !== undefined) selectShapes([shape]);
      } else if (corners.length > 0) place(tool, [...corners]);
      else placeAbout(tool, snap(view, view.centre, true, []).point);
    },
    onPointerDown(event) {
      if (event.button > 1 || pressed.current) return;
      // A field that is being typed in commits as it loses the focus, and the drag starts from that.
      event.currentTarget.focus({ preventScroll: true });
      event.currentTarget.setPointerCapture(event.pointerId);
      endGesture();
      pressed.current = {
        drag: begin(event),
        from: pixelOf(event),
        design: editorState().design,
        hasMoved: false,
      };
    },
    onPointerMove(event) {
      const press = pressed.current;
      if (!press) {
        const isDrawing = useDevice.getState().tool !== "select";
        const { point, guides } = snap(view, pointOf(event), isDrawing && snaps(event), outlinesIn(shapes));
        setFeedback({ pointer: point, guides });
      } else if (
        event.isPrimary &&
        (press.hasMoved ||= distance(press.from, pixelOf(event)) > CLICK_PIXELS)
      ) {
        setDragging(true);
        press.drag.move(event);
      }
    },
    onPointerUp() {
      const press = pressed.current;
      if (!press) return;
      if (editorState().design === press.design) cancelGesture(GESTURE);
      endGesture();
      release();
      (press.hasMoved ? press.drag.drop : press.drag.click)?.();
    },
    onPointerLeave: () => !pressed.current && setFeedback({}),
  };
}
