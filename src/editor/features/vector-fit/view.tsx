import { Plus } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import type { VectorFitSettings } from "../../../analyses/rf/settings.ts";
import type { VectorFitResult } from "../../../analyses/rf/vector-fit.ts";
import { C0 } from "../../../design/constants.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { splitElement } from "../../../design/names.ts";
import { freeSpot, reveal } from "../../canvas/view.ts";
import { addPart } from "../../edits/parts.ts";
import type { ViewProps } from "../../extensions.ts";
import { type Trace, axisTitle, seriesColour } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { CIRCUIT_WORKSPACE, edit, showWorkspace } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { FigureList, type FigureRow, WithFigures } from "../../ui/figures.tsx";
import { type Figure, frequencyUnit, levelAxis, levelsOf } from "../rf/figure.ts";

const labelOf = (element: string): string =>
  Object.values(splitElement(element)!)
    .map((wave) => wave.replace(/@0$/, ""))
    .join(" → ");

function figureOf({ domain, frequency, data, s }: VectorFitResult, element: string): Figure {
  const [unit, size] = frequencyUnit(frequency);
  const x = frequency.map((f) => (domain === "optical" ? (1e3 * C0) / f : f / size));
  const [given, fitted] = [data[element], s[element]];
  const error = {
    re: given.re.map((re, i) => re - fitted.re[i]),
    im: given.im.map((im, i) => im - fitted.im[i]),
  };
  const curves = [given, fitted, error].map(levelsOf);
  const lines = [
    { color: seriesColour(5), width: 3.5 },
    { color: seriesColour(1), width: 1.3 },
    { color: seriesColour(7), width: 1.1 },
  ];
  return {
    data: ["Data", "Model", "Error"].map((name, k): Trace => ({
      name,
      x,
      y: curves[k],
      line: lines[k],
      hovertemplate: "%{y:.2f} dB",
    })),
    layout: {
      hovermode: "x unified",
      xaxis: { title: domain === "optical" ? axisTitle("Wavelength", "nm") : axisTitle("Frequency", unit) },
      yaxis: levelAxis(curves, 130),
    },
  };
}

function place({ part }: VectorFitResult): void {
  showWorkspace(CIRCUIT_WORKSPACE);
  const at = freeSpot();
  edit((design, circuit) => [addPart(design, circuit, structuredClone(part), "pr", at)]);
  reveal(at);
}

const brief = (value: number): string => (value === 0 ? "0" : value.toExponential(1));
const powerOf = ({ re, im }: VectorFitResult["s"][string]): number =>
  re.reduce((sum, x, i) => sum + x * x + im[i] ** 2, 0);

export function VectorFitView({ name, result }: ViewProps<VectorFitSettings, VectorFitResult>): ReactElement {
  const { metrics, passive, s } = result;
  const elements = useMemo(() => Object.keys(s), [s]);
  const strongest = useMemo(
    () => elements.reduce((a, b) => (powerOf(s[b]) > 1.001 * powerOf(s[a]) ? b : a)),
    [elements, s],
  );
  const [element, setElement] = usePlotOption<string>(name, "element", strongest, elements);
  const figure = useMemo(() => figureOf(result, element), [result, element]);
  const repaired = metrics.repair_max > 0;
  const rows: FigureRow[] = [
    ["Poles", String(metrics.order)],
    ["RMS error", brief(metrics.rms_error)],
    ["Largest error", brief(metrics.max_error)],
    ["Passive", passive ? (repaired ? "after repair" : "yes") : "no"],
    [repaired ? "Gain before" : "Largest gain", formatNumber(metrics.gain_before_repair, 8)],
    ...(repaired ? [["Repair cost, RMS", brief(metrics.repair_rms)] as const] : []),
  ];
  const bar = (
    <>
      <div>
        <Select
          label="Element"
          value={element}
          options={elements.map((value) => ({ value, label: labelOf(value) }))}
          onChange={setElement}
        />
      </div>
      <Button tone="primary" icon={Plus} onClick={() => place(result)}>
        Place as a part
      </Button>
    </>
  );
  return (
    <WithFigures bar={bar} figures={<FigureList title="Fit" rows={rows} />}>
      <Plot name={name} {...figure} zoomKey={element} />
    </WithFigures>
  );
}
