import { Ruler, X } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import { ActionButton } from "../../actions/action-button.tsx";
import { exposeAll } from "../../actions/circuit-actions.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import { splitWave } from "../../../design/names.ts";
import type { Column } from "../../../formats/csv.ts";
import { FEATURES, type SpectrumAxes } from "../../extensions.ts";
import { type PlotLayer, type Zoom, columnsOf } from "../../plot/figure.ts";
import { Plot, saveColumns } from "../../plot/plot.tsx";
import { setView } from "../../plot/view.ts";
import { ErrorOverlay } from "../../results/problem-list.tsx";
import { RunProgress } from "../../results/run-frame.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { edit } from "../../state/store.ts";
import { Boundary } from "../../ui/boundary.tsx";
import { Button } from "../../ui/button.tsx";
import { Checkbox, Segmented } from "../../ui/choice.tsx";
import { Empty } from "../../ui/layout.tsx";
import { MenuItem } from "../../ui/menu.tsx";
import { AddMetricMenu } from "../metrics/add-menu.tsx";
import { useMetricsCaption } from "../metrics/marks.ts";
import { holdCursor, hoverAt } from "./cursor.ts";
import { AXES, type Axis, WAVELENGTH_OF, X_OF, layoutOf, rangeOf, tracesOf } from "./figure.ts";
import { cancelLive, solveAgain, spectrumWorker, useLive } from "./live.ts";
import { PIN } from "./pins.tsx";
import type { Effort } from "./points.ts";
import type { SpectrumDrawing } from "./solve.ts";
import { QUANTITIES, type Quantity, useHeldCursor, useZoom } from "./view.ts";

const QUANTITY_LABELS = { dB: "dB", linear: "Linear", phase: "Phase", delay: "Group delay" };

function Toolbar({ name }: { name: string }): ReactElement {
  const [quantity, setQuantity] = usePlotOption<Quantity>(name, "quantity", "dB", QUANTITIES);
  const [axis, setAxis] = usePlotOption<Axis>(name, "axis", "nm", AXES);
  const [unwrap, setUnwrap] = usePlotOption<boolean>(name, "unwrap", true);
  const progress = useLive((live) => live.progress);
  const held = useHeldCursor(name);
  const cancelled = useLive((live) => live.cancelled);
  const previewPorts = useLive(({ drawn }) => drawn?.request.previewPorts);
  return (
    <div className="view-bar">
      <Segmented
        label="Quantity"
        value={quantity}
        options={QUANTITIES.map((value) => ({ value, label: QUANTITY_LABELS[value] }))}
        onChange={setQuantity}
      />
      <Segmented label="Axis" value={axis} options={AXES} onChange={setAxis} />
      {quantity === "phase" && (
        <Checkbox checked={unwrap} onChange={setUnwrap}>
          Unwrap
        </Checkbox>
      )}
      <ActionButton action={PIN} text="Pin" tone="quiet" />
      <AddMetricMenu
        analysis={name}
        trigger={
          <Button tone="quiet" icon={Ruler}>
            Measure
          </Button>
        }
      />
      <span className="grow" />
      {held !== undefined && (
        <Button tone="quiet" icon={X} title="Release the cursor" onClick={() => holdCursor(name, undefined)}>
          {formatMeasure(X_OF[axis](held), axis, 7)}
        </Button>
      )}
      {progress && <RunProgress progress={progress} onCancel={cancelLive} />}
      {cancelled && <Button onClick={solveAgain}>Cancelled. Run again</Button>}
      {previewPorts && !progress && (
        <Button
          title="Until the design has external ports, the plot shows its open ones"
          onClick={() => edit((design) => exposeAll(design, undefined, Object.values(previewPorts)))}
        >
          Make open ports external
        </Button>
      )}
    </div>
  );
}

function useLayers(axes: SpectrumAxes): PlotLayer[] {
  // The features never change, so their hooks are always called in the same order.
  const layers = FEATURES.flatMap(({ useSpectrumLayer: layerOfFeature }) => layerOfFeature?.(axes) ?? []);
  return useShallow((list: PlotLayer[]) => list)(layers);
}

function SpectrumPlot({ name, drawing }: { name: string; drawing: SpectrumDrawing }): ReactElement {
  const [axis] = usePlotOption<Axis>(name, "axis", "nm", AXES);
  const { quantity, input } = drawing;
  const { window, y } = useZoom(name, quantity);
  const zoom = useMemo(() => ({ x: window && rangeOf(window, axis), y }), [window, y, axis]);
  const layers = useLayers(
    useMemo(
      () => ({ analysis: name, quantity, input, xOf: X_OF[axis], zoom: zoom.x }),
      [name, quantity, input, axis, zoom.x],
    ),
  );
  const data = useMemo(
    () => [...tracesOf(drawing, axis), ...layers.flatMap((layer) => layer.data ?? [])],
    [drawing, axis, layers],
  );
  const layout = useMemo(
    () => ({
      ...layoutOf(drawing, axis),
      shapes: layers.flatMap(({ shapes }) => shapes ?? []),
      annotations: layers.flatMap(({ annotations }) => annotations ?? []),
    }),
    [drawing, axis, layers],
  );

  const caption = useMetricsCaption(name);

  function onZoom(x: Zoom["x"], heights: Zoom["y"]): void {
    const ends = x?.map(WAVELENGTH_OF[axis]).sort((a, b) => a - b);
    setView(name, {
      zoom_start: ends?.[0],
      zoom_stop: ends?.[1],
      zoom_quantity: heights && quantity,
      zoom_bottom: heights?.[0],
      zoom_top: heights?.[1],
    });
  }

  /** What is drawn may be thinned, so the curves are solved again. Layers add theirs, but not their marks. */
  async function columns(effort: Effort): Promise<Column[]> {
    const { request } = useLive.getState().drawn!;
    const whole = await spectrumWorker.call((api) => api.tabulate({ ...request, effort }));
    const others = layers.flatMap((layer) => layer.data ?? []).filter((trace) => trace.name !== undefined);
    return columnsOf([...tracesOf(whole, axis), ...others], layout);
  }

  if (data.length === 0) {
    return (
      <Empty>
        {input === undefined
          ? "Add a component, and its spectrum appears here."
          : new Set(drawing.outputs.map(({ wave }) => splitWave(wave).port)).size === 1
            ? "Double-click another port to measure the light that leaves there."
            : "No light reaches the chosen traces from this input."}
      </Empty>
    );
  }
  const exports = FEATURES.map(
    ({ SpectrumExports }, i) => SpectrumExports && <SpectrumExports key={i} analysis={name} />,
  );
  return (
    <Plot
      name={name}
      data={data}
      layout={layout}
      moving
      caption={caption}
      levels={layers.flatMap(({ levels }) => levels ?? [])}
      zoom={zoom}
      onZoom={onZoom}
      columns={() => columns("grid")}
      exports={
        <>
          <MenuItem
            detail="With the points added between those of the grid."
            onSelect={async () => saveColumns(`${name} refined`, await columns("full"))}
          >
            Refined curves as CSV
          </MenuItem>
          {exports}
        </>
      }
      onHover={(point) => hoverAt(point && WAVELENGTH_OF[axis](Number(point.x)))}
      onClick={(point) => holdCursor(name, WAVELENGTH_OF[axis](Number(point.x)))}
    />
  );
}

function Drawing({ name }: { name: string }): ReactElement {
  const drawn = useLive((live) => live.drawn);
  const errors = useLive((live) => live.errors);
  return (
    <div className="view">
      <Boundary name="The plot" retryOn={drawn}>
        {drawn && <SpectrumPlot name={name} drawing={drawn.drawing} />}
      </Boundary>
      <ErrorOverlay errors={errors} />
    </div>
  );
}

export const SpectrumPanel = ({ name }: { name: string }): ReactElement => (
  <div className="run-frame" data-region>
    <Toolbar name={name} />
    <Drawing name={name} />
  </div>
);
