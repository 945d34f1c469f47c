import type { Connection, EdgeChange, NodeChange, OnConnectEnd } from "@xyflow/react";
import { portReference } from "../../design/names.ts";
import type { Point } from "../../schematic/geometry.ts";
import { centreOfDrawing, copyItems, pasteItems } from "../edits/fragment.ts";
import { placementOf } from "../edits/parts.ts";
import { type WireEnd, connect } from "../edits/wires.ts";
import { splitItemKey } from "../state/items.ts";
import { attempt, toast } from "../state/messages.ts";
import { usePanels } from "../state/panels.ts";
import { edit, editorState, endGesture, openCircuitName, select } from "../state/store.ts";
import { type CanvasNode, type WireEdge, keyOf } from "./scene.ts";
import { toCanvas } from "./view.ts";

const DRAG = "drag";

/** While Alt+drag copies, React Flow still moves the originals. Their moves go to the copies. */
let copies: Map<string, string> | undefined;

export function onSelectionChanges(changes: Iterable<NodeChange<CanvasNode> | EdgeChange<WireEdge>>): void {
  const selection = new Set(editorState().selection);
  let changed = false;
  for (const change of changes) {
    if (change.type !== "select" || selection.has(keyOf(change.id)) === change.selected) continue;
    selection[change.selected ? "add" : "delete"](keyOf(change.id));
    changed = true;
  }
  if (changed) select(selection);
}

export function onNodeChanges(changes: Iterable<NodeChange<CanvasNode>>): void {
  onSelectionChanges(changes);
  const moves = [...changes].flatMap((change) =>
    change.type === "position" && change.position ? [{ key: keyOf(change.id), ...change.position }] : [],
  );
  if (moves.length === 0) return;
  edit((design, circuit) => {
    for (const { key, x, y } of moves) {
      const placement = placementOf(design, circuit, copies?.get(key) ?? key);
      if (placement) Object.assign(placement, { x: Math.round(x) + 0, y: Math.round(y) + 0 });
    }
  }, DRAG);
}

export function startDrag(event: { altKey: boolean }, nodes: CanvasNode[]): void {
  if (copies) return;
  endGesture();
  if (!event.altKey) return;
  const state = editorState();
  const fragment = copyItems(state.design, openCircuitName(state), new Set(nodes.map(({ id }) => keyOf(id))));
  edit((design, circuit) => {
    copies = pasteItems(design, circuit, fragment, centreOfDrawing(fragment));
    return [...copies.values()];
  }, DRAG);
}

export function stopDrag(): void {
  copies = undefined;
  endGesture();
}

export function wireEnd(nodeId: string, handleId: string | null | undefined): WireEnd {
  const { kind, name } = splitItemKey(keyOf(nodeId));
  return kind === "port" ? { external: name } : { reference: portReference(name, keyOf(handleId ?? "")) };
}

export const isValidWire = (wire: Connection | WireEdge): boolean =>
  wire.source !== wire.target || wire.sourceHandle !== wire.targetHandle;

export function drawWire({ source, sourceHandle, target, targetHandle }: Connection): void {
  attempt(() =>
    edit((design, circuit) => {
      const replaced = connect(design, circuit, wireEnd(source, sourceHandle), wireEnd(target, targetHandle));
      if (replaced) toast("An optical port takes one wire, so the new one has replaced the old.");
    }),
  );
}

/** A wire that is let go over the empty canvas offers a part to end it. */
export const dropWire: OnConnectEnd = (event, { fromHandle, toHandle }) => {
  if (!fromHandle || toHandle || !(event instanceof MouseEvent)) return;
  const screen: Point = { x: event.clientX, y: event.clientY };
  if (document.elementFromPoint(screen.x, screen.y)?.classList.contains("react-flow__pane")) {
    usePanels.getState().quickAdd?.(toCanvas(screen), wireEnd(fromHandle.nodeId, fromHandle.id));
  }
};
