import {
  Circle,
  Download,
  FileBox,
  Layers3,
  type LucideIcon,
  LogIn,
  MousePointer2,
  PenTool,
  Pentagon,
  RectangleHorizontal,
  Ruler,
  ScissorsLineDashed,
  Waypoints,
} from "lucide-react";
import { type ReactElement, useEffect, useMemo, useState } from "react";
import { emptyDesign } from "../../../design/empty.ts";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { PARAMETRIC_CELLS } from "../../../layout/cells/index.ts";
import { matchesLayer } from "../../../layout/model.ts";
import { technologyDefinition } from "../../../layout/technology.ts";
import { RunProgress } from "../../results/run-frame.tsx";
import { attempt } from "../../state/messages.ts";
import { useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Segmented, Select } from "../../ui/choice.tsx";
import { DrawingToolbar } from "../../ui/drawing-controls.tsx";
import { Empty, Notice } from "../../ui/layout.tsx";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { NumberField } from "../../ui/scalar-field.tsx";
import { tidy } from "../device/viewport.ts";
import { chooseAndOpen } from "../files/feature.tsx";
import SolveMenu from "../wave/solve-menu.tsx";
import { EXPORT_ACTIONS, TOOLS, chooseTool } from "./actions.ts";
import { addCell, drawingLayer } from "./commands.ts";
import { Drawing } from "./drawing.tsx";
import { stopDrawing, subjectKey, useFollowing, useOverview } from "./follow.ts";
import type { Overview } from "./geometry/overview.ts";
import { CellList, LayerList } from "./lists.tsx";
import CellPicture from "./picture.tsx";
import { type Tool, useLayout, useOpenCellName, useShown } from "./state.ts";
import { cellTitle } from "./words.ts";
import "../device/device.css";
import "./layout.css";

const ICONS: Readonly<Record<Tool, LucideIcon>> = {
  select: MousePointer2,
  ruler: Ruler,
  cut: ScissorsLineDashed,
  rectangle: RectangleHorizontal,
  circle: Circle,
  polygon: Pentagon,
  path: Waypoints,
  port: LogIn,
};

function SliceControls({ overview }: { overview: Overview }): ReactElement {
  const z = useLayout((state) => state.slice);
  const isUsed = (mask: string): boolean => overview.layers.some(({ key }) => matchesLayer(key, mask));
  const solids = overview.technology.extrusions.filter(
    ({ layers }) => layers.length === 0 || layers.some(isUsed),
  );
  const heights = solids.flatMap(({ bottom, top }) => [bottom, top]).filter(Number.isFinite);
  const first = solids.find(({ bottom, top, layers }) => layers.length > 0 && Number.isFinite(top - bottom));
  const setSlice = (slice: number | undefined): void => useLayout.setState({ slice });
  return (
    <>
      <Segmented
        label="What is shown"
        value={z === undefined ? "Masks" : "Slice"}
        options={["Masks", "Slice"]}
        onChange={(kind) =>
          setSlice(kind === "Masks" ? undefined : first ? tidy((first.bottom + first.top) / 2) : 0)
        }
      />
      {z !== undefined && (
        <span className="inline layout-slice">
          z
          <NumberField
            label="Height of the slice"
            unit="µm"
            value={z}
            onChange={(value) => setSlice(value ?? 0)}
          />
          <input
            type="range"
            aria-label="Move the slice"
            min={Math.min(0, ...heights)}
            max={Math.max(0.1, ...heights)}
            step={0.005}
            value={z}
            onChange={({ target }) => setSlice(Number(target.value))}
          />
        </span>
      )}
    </>
  );
}

function Toolbar({ name, overview }: { name: string; overview: Overview | undefined }): ReactElement {
  const { tool: active, layer, inner, slice, showsTechnology } = useLayout();
  const design = useEditor((state) => state.design);
  const isDrawn = own(design.layout_cells, name)?.type === "drawn" && inner === undefined;
  return (
    <DrawingToolbar
      tools={TOOLS.filter(({ applies }) => applies())}
      icons={ICONS}
      active={active}
      onChoose={chooseTool}
    >
      {isDrawn && slice === undefined && (
        <Select
          label="Layer to draw on"
          value={drawingLayer(design, layer)}
          options={Object.keys(technologyDefinition(design).layers ?? {})}
          onChange={(chosen) => useLayout.setState({ layer: chosen })}
        />
      )}
      {overview && <SliceControls overview={overview} />}
      <span className="grow" />
      <Button
        tone="quiet"
        icon={Layers3}
        aria-label="Technology"
        aria-pressed={showsTechnology}
        onClick={() => useLayout.setState({ showsTechnology: !showsTechnology })}
      >
        <span className="wide-only">Technology</span>
      </Button>
      {own(design.layout_cells, name) && inner === undefined && <SolveMenu cell={name} />}
      <Menu align="end" trigger={<IconButton icon={Download} label="Export the layout" />}>
        {EXPORT_ACTIONS.map(({ label, run }) => (
          <MenuItem key={label} onSelect={run}>
            {label}
          </MenuItem>
        ))}
      </Menu>
    </DrawingToolbar>
  );
}

function CellCard({ cell }: { cell: string }): ReactElement {
  const design = useMemo(
    (): Design => ({ ...emptyDesign(), layout_cells: { card: { type: "parametric", cell } } }),
    [cell],
  );
  return (
    <li>
      <button type="button" onClick={() => addCell(cell, { type: "parametric", cell })}>
        <CellPicture design={design} width={96} height={48} />
        {cellTitle(cell)}
      </button>
    </li>
  );
}

/** Fills the workspace of a design that has nothing to lay out yet. */
function StartCards(): ReactElement {
  return (
    <div className="template-cards layout-cards scroll">
      <h2>Start a layout</h2>
      <p className="hint">Open a file or take a cell. A schematic is placed and routed here by itself.</p>
      <ul>
        <li>
          <button type="button" onClick={() => attempt(chooseAndOpen)}>
            <FileBox size={22} aria-hidden />
            GDS or OASIS…
          </button>
        </li>
        <li>
          <button type="button" onClick={() => addCell("cell", { type: "drawn" })}>
            <PenTool size={22} aria-hidden />
            Blank, to draw in
          </button>
        </li>
        {[...PARAMETRIC_CELLS.keys()].map((cell) => (
          <CellCard key={cell} cell={cell} />
        ))}
      </ul>
    </div>
  );
}

const PATIENCE_MS = 400;

/** It is mounted while the worker is busy, and shows once that has lasted. */
function Progress(): ReactElement | null {
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), PATIENCE_MS);
    return () => clearTimeout(timer);
  }, []);
  if (!isSlow) return null;
  return (
    <div className="layout-progress">
      <RunProgress progress={{ message: "Drawing…", fraction: undefined as never }} onCancel={stopDrawing} />
    </div>
  );
}

export default function LayoutView(): ReactElement {
  useFollowing();
  const [name, overview] = [useOpenCellName(), useOverview()];
  const { errors, busy } = useShown();
  return (
    <div className="device layout">
      <aside className="device-lists" aria-label="Cells and layers" data-region>
        <CellList open={name} />
        {overview && <LayerList overview={overview} />}
      </aside>
      <section
        className="device-stage"
        aria-label="Layout"
        data-region
        aria-busy={name !== undefined && busy}
      >
        {name === undefined ? <StartCards /> : <Toolbar name={name} overview={overview} />}
        {overview && <Drawing key={subjectKey(overview.subject)} overview={overview} />}
        {name !== undefined && !overview && errors.length > 0 && (
          <Empty>
            <Notice severity="error">{errors[0].message}</Notice>
          </Empty>
        )}
        {name !== undefined && busy && <Progress />}
      </section>
    </div>
  );
}
