import { ChevronRight } from "lucide-react";
import { Fragment, type ReactElement } from "react";
import { formatNumber } from "../../design/format-number.ts";
import { goTo, openCircuitName, useEditor } from "../state/store.ts";
import { Button } from "../ui/button.tsx";
import { ZoomButtons } from "../ui/drawing-controls.tsx";
import { fitItems, useWireLight, view } from "./view.ts";
import { LIGHT_RANGE_DB } from "./wire-edge.tsx";

export function Breadcrumbs(): ReactElement | null {
  const trail = useEditor((state) => state.trail);
  const subcircuit = useEditor(openCircuitName);
  if (trail.length === 0) return null;
  return (
    <nav className="canvas-card breadcrumbs" aria-label="Hierarchy">
      <Button tone="quiet" onClick={() => goTo([])}>
        Top
      </Button>
      {trail.map((name, depth) => (
        <Fragment key={depth}>
          <ChevronRight size={13} aria-hidden />
          <Button
            tone="quiet"
            aria-current={depth === trail.length - 1}
            onClick={() => goTo(trail.slice(0, depth + 1))}
          >
            {name}
          </Button>
        </Fragment>
      ))}
      <span className="hint">{subcircuit}</span>
    </nav>
  );
}

export const ZoomControls = (): ReactElement => (
  <ZoomButtons
    onZoom={(direction) => void (direction > 0 ? view.flow?.zoomIn() : view.flow?.zoomOut())}
    onFit={() => fitItems()}
  />
);

export function LightLegend(): ReactElement | null {
  const light = useWireLight((state) => state.light);
  if (!light) return null;
  return (
    <div className="canvas-card light-legend">
      Power from {light.input} at {formatNumber(1e3 * light.wavelength, 7)} nm
      <span>−{LIGHT_RANGE_DB}</span>
      <i />
      <span>0 dB</span>
    </div>
  );
}

export function EmptyHint(): ReactElement {
  return (
    <div className="canvas-hint">
      <b>Drag a component here from the palette</b>
      <span>
        or press <kbd>/</kbd> to add one by name. Then drag from port to port to wire them.
      </span>
      <span>Or drop a file: S parameters, a netlist, a layout or a design.</span>
    </div>
  );
}
