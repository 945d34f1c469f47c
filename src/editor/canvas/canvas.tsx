import { Background, ConnectionMode, MiniMap, ReactFlow, SelectionMode } from "@xyflow/react";
import {
  type DragEvent,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  useMemo,
  useState,
} from "react";
import { GRID, type Point } from "../../schematic/geometry.ts";
import { exposePort } from "../edits/parts.ts";
import { wiredPorts } from "../edits/wires.ts";
import { dragged, insertEntry } from "../palette/entries.ts";
import { usePanels } from "../state/panels.ts";
import { usePreferences } from "../state/preferences.ts";
import { pathKey } from "../state/problems.ts";
import { edit, editorState, openCircuit, select, useEditor } from "../state/store.ts";
import {
  drawWire,
  dropWire,
  isValidWire,
  onNodeChanges,
  onSelectionChanges,
  startDrag,
  stopDrag,
  wireEnd,
} from "./gestures.ts";
import { NoteNodeView } from "./note-node.tsx";
import { Breadcrumbs, EmptyHint, LightLegend, ZoomControls } from "./overlays.tsx";
import { type CanvasNode, type WireEdge, createScene, keyOf } from "./scene.ts";
import { SymbolNodeView } from "./symbol-node.tsx";
import { fitOptions, toCanvas, view } from "./view.ts";
import { PendingWire, WireEdgeView } from "./wire-edge.tsx";

const NODE_TYPES = { part: SymbolNodeView, port: SymbolNodeView, note: NoteNodeView };
const EDGE_TYPES = { wire: WireEdgeView };
const SNAP_GRID: [number, number] = [GRID, GRID];
const MIDDLE_BUTTON = [1];
const ADD_KEYS = ["Shift", "Meta", "Control"];
const MINIMAP_SIZE = { width: 120, height: 64 };
const START_VIEW = { x: 80, y: 160, zoom: 1 };
/** Past this many nodes, only those in view are in the page. */
const MANY_NODES = 600;
const IS_TOUCH = matchMedia("(pointer: coarse)").matches;

const screenPoint = ({ clientX, clientY }: MouseEvent): Point => ({ x: clientX, y: clientY });

/** The port of a part that an event happened on. */
function portUnder({ target }: MouseEvent): string | undefined {
  const { nodeid, handleid } = (target as HTMLElement).closest<HTMLElement>(".port")?.dataset ?? {};
  const end = nodeid === undefined ? undefined : wireEnd(nodeid, handleid);
  return end && "reference" in end ? end.reference : undefined;
}

function itemUnder({ target }: MouseEvent): string | undefined {
  const id = (target as Element).closest<HTMLElement>(".react-flow__node, .react-flow__edge")?.dataset.id;
  return id === undefined ? undefined : keyOf(id);
}

const isOnPane = ({ target }: MouseEvent): boolean =>
  (target as Element).classList.contains("react-flow__pane");

function onDoubleClick(event: MouseEvent): void {
  const { editOrEnter, quickAdd } = usePanels.getState();
  const port = portUnder(event);
  if (port !== undefined && !wiredPorts(openCircuit(editorState())).has(port)) {
    edit((design, circuit) => [exposePort(design, circuit, port)]);
  } else if (itemUnder(event) !== undefined) editOrEnter?.();
  else if (isOnPane(event)) quickAdd?.(toCanvas(screenPoint(event)));
}

/** React Flow keeps a whole selection when one of it is pressed, for a drag. A plain click means that one alone. */
function onNodeClick({ shiftKey, ctrlKey, metaKey }: MouseEvent, { id }: CanvasNode): void {
  if (!shiftKey && !ctrlKey && !metaKey && editorState().selection.size > 1) select([keyOf(id)]);
}

/** The wires come first in the page, but Tab from the canvas itself is for the parts. */
function tabToParts(event: KeyboardEvent): void {
  const { key, shiftKey, target, currentTarget: canvas } = event;
  if (key !== "Tab" || shiftKey || target !== canvas) return;
  const node =
    canvas.querySelector<HTMLElement>(".react-flow__node.selected") ??
    canvas.querySelector<HTMLElement>(".react-flow__node-part");
  if (!node) return;
  event.preventDefault();
  node.focus();
}

function onDrop(event: DragEvent): void {
  if (!dragged.entry) return;
  event.preventDefault();
  insertEntry(dragged.entry, toCanvas(screenPoint(event)));
}

const keepFlow = (flow: NonNullable<typeof view.flow>): void => void (view.flow = flow);
const keepElement = (element: HTMLElement | null): void => void (view.element = element);
const keepPointer = (pointer: Point | undefined, port?: string): void =>
  void Object.assign(view, { pointer, port });
const onNodeDragStart = (event: globalThis.MouseEvent | TouchEvent, _: unknown, nodes: CanvasNode[]): void =>
  startDrag(event, nodes);

function Flow(): ReactElement {
  const design = useEditor((state) => state.design);
  const circuit = useEditor(openCircuit);
  const selection = useEditor((state) => state.selection);
  const { dark, minimap, snap } = usePreferences();
  const [scene] = useState(createScene);
  const { nodes, edges } = useMemo(
    () => scene(design, circuit, selection),
    [scene, design, circuit, selection],
  );
  const [firstFit] = useState(() => (nodes.length > 0 ? fitOptions(nodes) : undefined));
  return (
    <ReactFlow<CanvasNode, WireEdge>
      nodes={nodes}
      edges={edges}
      nodeTypes={NODE_TYPES}
      edgeTypes={EDGE_TYPES}
      onInit={keepFlow}
      onNodesChange={onNodeChanges}
      onEdgesChange={onSelectionChanges}
      onNodeClick={onNodeClick}
      onNodeDragStart={onNodeDragStart}
      onNodeDragStop={stopDrag}
      onSelectionDragStart={startDrag}
      onSelectionDragStop={stopDrag}
      onConnect={drawWire}
      onConnectEnd={dropWire}
      isValidConnection={isValidWire}
      connectionMode={ConnectionMode.Loose}
      connectionLineComponent={PendingWire}
      connectionRadius={18}
      snapToGrid={snap}
      snapGrid={SNAP_GRID}
      selectionOnDrag={!IS_TOUCH}
      selectionMode={SelectionMode.Partial}
      selectionKeyCode={null}
      multiSelectionKeyCode={ADD_KEYS}
      deleteKeyCode={null}
      panOnDrag={IS_TOUCH || MIDDLE_BUTTON}
      panOnScroll
      zoomOnDoubleClick={false}
      minZoom={0.05}
      maxZoom={3}
      fitView={firstFit !== undefined}
      fitViewOptions={firstFit}
      defaultViewport={START_VIEW}
      onlyRenderVisibleElements={nodes.length > MANY_NODES}
      elevateNodesOnSelect={false}
      forceColorMode={dark ? "dark" : "light"}
      attributionPosition="top-right"
    >
      <Background gap={2 * GRID} size={1.2} color="var(--grid-dot)" bgColor="var(--canvas)" />
      {minimap && nodes.length > 0 && (
        <MiniMap pannable zoomable style={MINIMAP_SIZE} {...MINIMAP_SIZE} ariaLabel="Minimap" />
      )}
      {nodes.length === 0 && <EmptyHint />}
    </ReactFlow>
  );
}

export function Canvas(): ReactElement {
  const place = useEditor(({ opening, trail }) => `${opening}\n${pathKey(trail)}`);
  const { ContextMenu } = usePanels();
  const [menuAt, setMenuAt] = useState<Point>();

  function onContextMenu(event: MouseEvent): void {
    event.preventDefault();
    const item = itemUnder(event);
    if (isOnPane(event)) select([]);
    else if (item !== undefined && !editorState().selection.has(item)) select([item]);
    keepPointer(screenPoint(event), portUnder(event));
    setMenuAt(screenPoint(event));
  }

  function closeMenu(): void {
    keepPointer(undefined);
    setMenuAt(undefined);
  }

  return (
    <>
      <section
        className="canvas"
        aria-label="Schematic"
        tabIndex={-1}
        data-region
        ref={keepElement}
        onPointerMove={(event) => !menuAt && keepPointer(screenPoint(event))}
        onPointerLeave={() => !menuAt && keepPointer(undefined)}
        onPointerDownCapture={({ currentTarget }) =>
          !currentTarget.contains(document.activeElement) && currentTarget.focus()
        }
        onKeyDown={tabToParts}
        onContextMenu={onContextMenu}
        onDoubleClick={onDoubleClick}
        onDragOver={(event) => dragged.entry && event.preventDefault()}
        onDrop={onDrop}
      >
        <Flow key={place} />
        <Breadcrumbs />
        <ZoomControls />
        <LightLegend />
      </section>
      {menuAt && ContextMenu && <ContextMenu at={menuAt} onClose={closeMenu} />}
    </>
  );
}
