import { type ReactElement, useMemo } from "react";
import type { EyeResult } from "../../../analyses/time/eye.ts";
import type { EyeSettings } from "../../../analyses/time/schema.ts";
import { formatCount } from "../../../design/limits.ts";
import type { Column } from "../../../formats/csv.ts";
import type { ViewProps } from "../../extensions.ts";
import { DENSITY } from "../../plot/colours.ts";
import { type PlotLayout, type Trace, axisTitle } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { plotInk } from "../../plot/theme.ts";
import { usePreferences } from "../../state/preferences.ts";
import { type Fact, Frame, scaleFor } from "./frame.tsx";

const FACTS: readonly Fact[] = [
  ["Extinction", "extinction_ratio_db", "the highest level over the lowest"],
  ["OMA", "oma", "the highest level less the lowest"],
  [
    "Q",
    "q_factor",
    "the gap between two levels over the sum of their standard deviations, for the worst eye",
  ],
  ["BER, estimated", "ber", "from Q, as if all spread were Gaussian"],
  ["Jitter, RMS", "jitter_rms_s"],
  ["Jitter, p-p", "jitter_pp_s"],
  ["Eye height", "eye_height", "between the levels, less 3σ of each"],
  [
    "Eye width",
    "eye_width_s",
    "a symbol less 6σ of jitter, or for PAM4 the time for which all eyes have a height",
  ],
  ["Level mismatch", "level_mismatch", "three times the smallest gap over the OMA"],
];

const QUANTITIES: Readonly<Record<string, string>> = { W: "Power", A: "Current", V: "Voltage" };

/** Two symbols wide, with one whole eye in the middle. */
function figureOf(
  { time, level, density, unit, symbolRate, metrics }: EyeResult,
  dark: boolean,
): { data: Trace[]; layout: PlotLayout } {
  const [across, up] = [
    scaleFor(2 / symbolRate, "s"),
    scaleFor(Math.max(Math.abs(level[0]), Math.abs(level[level.length - 1])), unit),
  ];
  const count = time.length;
  const columns = Array.from({ length: 2 * count + 1 }, (_, k) => k - count);
  const { paper, faint } = plotInk(dark);
  const trace = {
    type: "heatmap",
    x: columns.map((k) => (k / count / symbolRate) * across.factor),
    y: level.map((value) => value * up.factor),
    // The cube root lets rare traces show beside the dense rails.
    z: density.map((row) => columns.map((k) => Math.cbrt(row[(k + 1.5 * count) % count]))),
    zmin: 0,
    zsmooth: "fast",
    showscale: false,
    colorscale: [
      [0, paper],
      ...DENSITY[dark ? "dark" : "light"].map(([at, colour]) => [0.1 + 0.9 * at, colour]),
    ],
    hoverinfo: "x+y",
  };
  const mark = (value: number): NonNullable<PlotLayout["shapes"]>[number] => ({
    type: "line",
    xref: "paper",
    x0: 0.45,
    x1: 0.55,
    y0: value * up.factor,
    y1: value * up.factor,
    line: { color: faint, width: 1, dash: "dot" },
  });
  const layout: PlotLayout = {
    margin: { t: 14, r: 40 },
    xaxis: { title: axisTitle("Time", across.unit), showgrid: false },
    yaxis: { title: axisTitle(QUANTITIES[unit], up.unit), showgrid: false },
    shapes: ((metrics.levels ?? []) as number[]).map(mark),
  };
  return { data: [trace as Trace], layout };
}

const columnsOf = ({ time, level, density, unit }: EyeResult): Column[] => [
  { title: `${QUANTITIES[unit]} (${unit})`, values: level },
  ...Array.from(time, (t, k) => ({
    title: `share at ${t.toPrecision(5)} s`,
    values: density.map((row) => row[k]),
  })),
];

export default function EyeView({ name, result }: ViewProps<EyeSettings, EyeResult>): ReactElement {
  const dark = usePreferences((preferences) => preferences.dark);
  const { data, layout } = useMemo(() => figureOf(result, dark), [result, dark]);
  return (
    <Frame result={result} facts={FACTS} more={[["Symbols", formatCount(result.symbols)]]}>
      <Plot
        name={name}
        data={data}
        layout={layout}
        zoomKey={result.signal}
        columns={() => columnsOf(result)}
      />
    </Frame>
  );
}
