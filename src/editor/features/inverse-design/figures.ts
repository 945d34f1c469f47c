import { powerOf } from "../../../analyses/refine.ts";
import type { InverseResult, Shapes, Wave2dResult } from "../../../analyses/wave/result.ts";
import { own } from "../../../design/names.ts";
import type { Bounds } from "../../../device/wave/request.ts";
import { FAIL_COLOUR, QUIET_COLOUR } from "../../plot/colours.ts";
import { type PlotLayout, type Trace, axisTitle, seriesColour } from "../../plot/figure.ts";
import { type Drawn, faceLines } from "../../plot/section-map.ts";
import { elementLabel } from "../trials/fields.tsx";
import { inDecibels, inNanometres, spectrumLayout } from "../trials/figures.ts";
import { markedIfFew } from "../wave/curves.ts";

export function historyFigure({ state: { history, best }, steps }: InverseResult): Drawn {
  const marked = (name: string, at: number[], marker: object): Trace => ({
    type: "scatter",
    mode: "markers",
    name,
    x: at,
    y: at.map((step) => history[step].objective),
    marker,
  });
  const x = history.map((_, step) => step);
  const first = history[0].objective;
  const room = 0.1 * Math.abs(first) || 0.01;
  const tooNarrow = x.filter((step) => history[step].shortfall > 0);
  return {
    data: [
      {
        type: "scatter",
        ...markedIfFew(steps),
        name: "Objective",
        x,
        y: history.map(({ objective }) => objective),
        showlegend: false,
      },
      ...(tooNarrow.length > 0
        ? [marked("Too narrow", tooNarrow, { color: FAIL_COLOUR, symbol: "x", size: 6 })]
        : []),
      marked("Best", [best.step], { color: seriesColour(2), size: 9 }),
    ],
    layout: {
      showlegend: true,
      xaxis: {
        title: axisTitle("Step"),
        range: [-0.03 * steps, 1.03 * Math.max(steps, 1)],
        tickformat: "d",
        dtick: steps < 8 ? 1 : undefined,
      },
      yaxis: {
        title: axisTitle("Objective"),
        hoverformat: ".5~g",
        // Around a single point plotly would show ±1.
        autorangeoptions:
          history.length > 1 ? undefined : { minallowed: first - room, maxallowed: first + room },
      },
      margin: { l: 54, r: 10 },
    },
  };
}

/** Closed lines with gaps between them. Films without end are cut off at the limits. */
function pathOf({ outlines }: Shapes, limits: number[][]): { x: number[]; y: number[] } {
  const along = (axis: "u" | "v", [low, high]: number[]): number[] =>
    outlines.flatMap((line) =>
      [...line[axis], line[axis][0]].map((at) => Math.min(Math.max(at, low), high)).concat(NaN),
    );
  return { x: along("u", limits[0]), y: along("v", limits[1]) };
}

/** Around the outlines that end within the bounds, which leaves out substrates and claddings. */
function limitsOf(all: Shapes[], bounds: Bounds): number[][] {
  return (["u", "v"] as const).map((key, k) => {
    const axis = all[0].axes[k];
    const [low = -Infinity, high = Infinity] = [bounds[`${axis}_min`], bounds[`${axis}_max`]];
    const inner = all
      .flatMap(({ outlines }) => outlines.flatMap((line) => line[key]))
      .filter((at) => at > low && at < high);
    const [least, most] = [
      inner.reduce((a, b) => Math.min(a, b), high),
      inner.reduce((a, b) => Math.max(a, b), low),
    ];
    const room = axis === "z" ? 0.6 * (most - least) : 0.4;
    return least < most ? [least - room, most + room] : [low, high];
  });
}

/** A side view is stretched upright, as its films are thin. */
export function shapeFigure(start: Shapes | undefined, shapes: Shapes, label: string, bounds: Bounds): Drawn {
  const limits = limitsOf(start ? [start, shapes] : [shapes], bounds);
  const { axes, outlines } = shapes;

  const materials = [...new Set(outlines.map(({ material }) => material))];
  // Endless films are left out, so that the patterned ones stand out.
  const isPatterned = (material: string): boolean =>
    outlines.some(
      (line) => line.material === material && line.u.some((at) => at > limits[0][0] && at < limits[0][1]),
    );
  const only = (all: Shapes, kept: string[]): ReturnType<typeof pathOf> =>
    pathOf({ axes, outlines: all.outlines.filter(({ material }) => kept.includes(material)) }, limits);
  const patterned = materials.filter(isPatterned);
  const filled = patterned.map((material, i): Trace => ({
    type: "scatter",
    name: label,
    showlegend: i === 0,
    ...only(shapes, [material]),
    fill: "toself",
    fillcolor: `${seriesColour(i)}66`,
    line: { color: seriesColour(i), width: 1 },
    hoverinfo: "x+y",
  }));
  const faint: Trace[] = start
    ? [
        {
          type: "scatter",
          name: "Start",
          ...only(start, patterned),
          line: { color: QUIET_COLOUR, width: 1, dash: "dot" },
          hoverinfo: "skip",
        },
      ]
    : [];
  const axis = (k: number): PlotLayout["xaxis"] => ({
    title: axisTitle(axes[k], "µm"),
    showgrid: false,
  });
  return {
    data: [...faint, ...filled],
    layout: {
      showlegend: true,
      xaxis: axis(0),
      yaxis: { ...axis(1), scaleanchor: axes[1] === "z" ? undefined : "x" },
      margin: { l: 50, r: 10 },
    },
  };
}

export function spectraFigure(
  result: InverseResult,
  after: Wave2dResult | undefined,
  linear: boolean,
  dark: boolean,
): Drawn {
  const curves = result.elements.flatMap((element, k) =>
    [result.before, after].flatMap((solve, i) => {
      const values = own(solve?.s, element);
      return values
        ? [{ element, k, isBefore: i === 0, x: inNanometres(solve!.wavelength), power: powerOf(values) }]
        : [];
    }),
  );
  const data = curves.map(({ element, k, isBefore, x, power }): Trace => ({
    type: "scatter",
    ...markedIfFew(x.length),
    name: `${elementLabel(element)}, ${isBefore ? "before" : "after"}`,
    x,
    y: linear ? power : inDecibels(power),
    line: { color: seriesColour(k), ...(isBefore && { width: 1.2, dash: "dot" }) },
  }));
  const layout = spectrumLayout(
    curves.map(({ power }) => power),
    linear,
  );
  const shapes = faceLines(
    result.wavelengths.map((at) => 1e3 * at),
    dark,
  );
  return { data, layout: { ...layout, showlegend: true, hovermode: "x unified", shapes } };
}
