import type { FitViewOptions, ReactFlowInstance } from "@xyflow/react";
import { create } from "zustand";
import { shortName } from "../../schematic/caption.ts";
import type { Point } from "../../schematic/geometry.ts";
import { boundsOf, onGrid } from "../edits/parts.ts";
import { type CanvasNode, type WireEdge, idOf } from "./scene.ts";

/** The canvas as commands see it. */
export const view: {
  flow?: ReactFlowInstance<CanvasNode, WireEdge>;
  element?: HTMLElement | null;
  /** Where the pointer is on the screen, while it is over the canvas or a menu that it opened there. */
  pointer?: Point;
  /** The port that was right-clicked, "instance,port". */
  port?: string;
} = {};

const LETTER_WIDTH = 7;

/** How to fit the nodes in view. The names of external ports stand outside their nodes, and need room too. */
export function fitOptions(nodes: readonly CanvasNode[]): FitViewOptions<CanvasNode> {
  const longest = nodes.reduce(
    (most, { type, data }) => Math.max(most, type === "port" ? shortName(data.name).length : 0),
    7,
  );
  // The names shrink with the drawing, so their room is a share of the width.
  const { low, high } = boundsOf(nodes.map(({ position }) => position));
  const label = LETTER_WIDTH * longest + 10;
  const percent = 2 + Math.ceil((100 * label) / (high.x - low.x + 4 * label));
  return { padding: { x: `${percent}%`, y: "44px" }, maxZoom: 1.25 };
}

export function fitItems(keys?: Iterable<string>): void {
  const nodes =
    keys && [...keys].map((key) => ({ id: idOf(key) })).filter(({ id }) => view.flow?.getNode(id));
  void view.flow?.fitView({
    ...fitOptions(view.flow.getNodes()),
    nodes: nodes?.length ? nodes : undefined,
    duration: 180,
  });
}

export const toCanvas = (screen: Point): Point => onGrid(view.flow?.screenToFlowPosition(screen) ?? screen);

/** A place near the middle of the view with room for a new part. */
export function freeSpot(): Point {
  const box = view.element?.getBoundingClientRect();
  const middle = box ? toCanvas({ x: box.x + box.width / 2, y: box.y + box.height / 2 }) : { x: 0, y: 0 };
  const nodes = view.flow?.getNodes() ?? [];
  const isFree = ({ x, y }: Point): boolean =>
    nodes.every(({ position, width = 0, height = 0, type }) => {
      const shift = type === "note" ? 0.5 : 0;
      return (
        Math.abs(position.x + shift * width - x) > width / 2 + 70 ||
        Math.abs(position.y + shift * height - y) > height / 2 + 80
      );
    });
  const steps = Array.from({ length: 21 }, (_, i) => i - 10);
  const offsets = steps.flatMap((i) => steps.map((k) => ({ x: 80 * i, y: 50 * k })));
  offsets.sort((a, b) => Math.hypot(a.x, 2 * a.y) - Math.hypot(b.x, 2 * b.y) || b.x - a.x);
  return offsets.map(({ x, y }) => ({ x: middle.x + x, y: middle.y + y })).find(isFree) ?? middle;
}

/** Where a new or pasted thing goes: under the pointer, if that is over the canvas. */
export const insertionPoint = (): Point => (view.pointer ? toCanvas(view.pointer) : freeSpot());

/** Brings a point into view if it is outside. */
export function reveal(point: Point): void {
  const [box, at] = [view.element?.getBoundingClientRect(), view.flow?.flowToScreenPosition(point)];
  if (box && at && (at.x < box.left || at.x > box.right || at.y < box.top || at.y > box.bottom)) fitItems();
}

/** The power on each wire at the plot's cursor, by the port that the wire leaves. */
interface WireLight {
  input: string;
  wavelength: number;
  powers: ReadonlyMap<string, { forward: number; backward: number }>;
}

export const useWireLight = create<{ light: WireLight | undefined }>(() => ({ light: undefined }));

/** Asks the inspector to focus a field: the one with this label, or with "" the first. */
export const useFocusRequest = create<{ field: string | undefined }>(() => ({ field: undefined }));
