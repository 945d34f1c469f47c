import { decibels, rfElement } from "../../../analyses/rf/response.ts";
import type { RfResult } from "../../../analyses/rf/rf.ts";
import { formatComplex, formatMeasure } from "../../../design/format-number.ts";
import * as C from "../../../numerics/complex.ts";
import type { ComplexArray } from "../../../numerics/complex.ts";
import { QUIET_COLOUR } from "../../plot/colours.ts";
import { type PlotLayout, type Trace, axisTitle, seriesColour, seriesLine } from "../../plot/figure.ts";

export interface Figure {
  data: Trace[];
  layout: PlotLayout;
}

/** A null deeper than this would squeeze the rest of the plot flat. */
const DEEPEST_DB = 80;

export const levelsOf = ({ re, im }: ComplexArray): Float64Array =>
  re.map((value, i) => decibels(value, im[i]));

/** An axis of levels that leaves out the bottom of deep nulls. */
export function levelAxis(curves: Float64Array[], depth = DEEPEST_DB): PlotLayout["yaxis"] {
  const top = curves.reduce((most, levels) => levels.reduce((a, b) => Math.max(a, b), most), -Infinity);
  const isDeep = curves.some((levels) => levels.some((level) => level < top - depth));
  const shallowest = curves.reduce(
    (least, levels) => levels.reduce((a, b) => (b < top - depth ? a : Math.min(a, b)), least),
    top,
  );
  const range = { minallowed: Math.min(shallowest, top - 20) - 4, maxallowed: top + 3 };
  return { title: axisTitle("Magnitude", "dB"), ...(isDeep && { autorangeoptions: range }) };
}

/** The unit that suits a range of frequencies, and its size in Hz. */
export function frequencyUnit(frequency: Float64Array): [string, number] {
  const top = Math.max(frequency[0], frequency.at(-1)!);
  return top >= 1e13 ? ["THz", 1e12] : top >= 1e9 ? ["GHz", 1e9] : top >= 1e6 ? ["MHz", 1e6] : ["kHz", 1e3];
}

/** A zero has no phase, and gets a gap. */
const phasesOf = ({ re, im }: ComplexArray): Float64Array =>
  re.map((value, i) =>
    Math.hypot(value, im[i]) < 1e-13 ? NaN : (180 / Math.PI) * Math.atan2(im[i] + 0, value),
  );

/** Every element from the path's first port. */
export function lineFigure(
  { frequency, ports, s, reading }: RfResult,
  quantity: "dB" | "phase",
  logarithmic: boolean,
): Figure {
  const [unit, size] = frequencyUnit(frequency);
  const { from, at } = reading!;
  const x = frequency.map((f) => f / size);
  const curves = ports.map(({ name }) => (quantity === "dB" ? levelsOf : phasesOf)(s[rfElement(from, name)]));
  const data = ports.map(({ name }, k): Trace => ({
    name: `${from} → ${name}`,
    x,
    y: curves[k],
    mode: x.length > 1 ? "lines" : "markers",
    line: seriesLine(k),
    hovertemplate: `%{y:.2f}${quantity === "dB" ? " dB" : "°"}`,
  }));
  return {
    data,
    layout: {
      showlegend: true,
      hovermode: "x unified",
      xaxis: {
        title: axisTitle("Frequency", unit),
        type: logarithmic ? "log" : "linear",
        hoverformat: ".5~g",
      },
      yaxis: quantity === "dB" ? levelAxis(curves) : { title: axisTitle("Phase", "°") },
      shapes: [
        {
          type: "line",
          x0: at / size,
          x1: at / size,
          yref: "paper",
          y0: 0,
          y1: 1,
          line: { color: QUIET_COLOUR, width: 1, dash: "dot" },
        },
      ],
    },
  };
}

const RINGS = [0.2, 0.5, 1, 2, 5];
const reflectionOf = (r: number, x: number): C.Complex => C.div(C.complex(r - 1, x), C.complex(r + 1, x));

function smithGrid(): Trace {
  const along = Array.from({ length: 91 }, (_, i) => Math.tan((i * Math.PI) / 180.001));
  const lines = [
    ...[0, ...RINGS].flatMap((r) =>
      [1, -1].map((sign) => along.map((t) => reflectionOf(r, sign * t * (1 + r)))),
    ),
    ...[0, ...RINGS]
      .flatMap((x) => (x === 0 ? [0] : [x, -x]))
      .map((x) => along.map((t) => reflectionOf(t * Math.hypot(1, x), x))),
  ];
  const points = lines.flatMap((line) => [...line, C.complex(NaN, NaN)]);
  const [x, y] = [points.map(({ re }) => re), points.map(({ im }) => im)];
  return {
    x,
    y,
    line: { color: QUIET_COLOUR, width: 0.7 },
    opacity: 0.5,
    hoverinfo: "skip",
    showlegend: false,
  };
}

/** With more points than this, writing each one's impedance would hold up the page. */
const MOST_DESCRIBED = 5000;

/** The reflection at every port. */
export function smithFigure({ frequency, ports, s, reading }: RfResult): Figure {
  const traces = ports.map(({ name, impedance }, k): Trace => {
    const { re, im } = s[rfElement(name, name)];
    const describe = (f: number, i: number): string => {
      const [gamma, z] = [C.complex(re[i], im[i]), C.complex(impedance.re[i], impedance.im[i])];
      const seen = C.div(C.add(C.conj(z), C.mul(z, gamma)), C.sub(C.ONE, gamma));
      return `${formatMeasure(f, "Hz", 4)}\n${C.abs(seen) < 1e12 ? `${formatComplex(seen, 4)} Ω` : "open"}`;
    };
    const described = frequency.length * ports.length <= MOST_DESCRIBED;
    return {
      name: `${name} → ${name}`,
      x: re,
      y: im,
      line: seriesLine(k),
      ...(described && { hovertext: Array.from(frequency, describe), hoverinfo: "text" }),
    };
  });
  const offset = (i: number): number => Math.abs(frequency[i] - reading!.at);
  const nearest = frequency.reduce((best, _, i) => (offset(i) < offset(best) ? i : best), 0);
  const [x, y] = (["re", "im"] as const).map((part) =>
    ports.map(({ name }) => s[rfElement(name, name)][part][nearest]),
  );
  const marker = { size: 7, color: ports.map((_, k) => seriesColour(k)) };
  const label = (text: string, { re, im }: C.Complex): NonNullable<PlotLayout["annotations"]>[number] => ({
    text,
    x: re,
    y: im,
    showarrow: false,
    font: { size: 9, color: QUIET_COLOUR },
  });
  const axis = { visible: false, autorangeoptions: { include: [-1.2, 1.2] } };
  return {
    data: [smithGrid(), ...traces, { x, y, mode: "markers", marker, hoverinfo: "skip", showlegend: false }],
    layout: {
      showlegend: true,
      hovermode: "closest",
      legend: { orientation: "v", yanchor: "top" },
      margin: { l: 12, t: 2, b: 2 },
      xaxis: axis,
      yaxis: { ...axis, scaleanchor: "x" },
      annotations: RINGS.flatMap((value) => [
        label(String(value), C.add(reflectionOf(value, 0), C.complex(0, -0.07))),
        ...[1, -1].map((sign) =>
          label(`${sign < 0 ? "−" : ""}${value}j`, C.scale(reflectionOf(0, sign * value), 1.13)),
        ),
      ]),
    },
  };
}
