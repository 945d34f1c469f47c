import type { FdtdResult } from "../../../analyses/fdtd/result.ts";
import { powerOf } from "../../../analyses/refine.ts";
import type { DeviceResult } from "../../../analyses/wave/result.ts";
import { C0 } from "../../../design/constants.ts";
import { own, splitElement } from "../../../design/names.ts";
import type { Bounds } from "../../../device/wave/request.ts";
import type { ComplexArray } from "../../../numerics/complex.ts";
import { QUIET_COLOUR, SERIES_COLOURS } from "../../plot/colours.ts";
import { type PlotLayout, type Trace, axisTitle, seriesLine } from "../../plot/figure.ts";
import type { Drawn } from "../../plot/section-map.ts";
import { decibelsOf, unwrapped, wrappedPhaseOf } from "../spectrum/quantities.ts";
import { withoutModeZero } from "../spectrum/waves.ts";
import { inNanometres, spectrumLayout } from "../trials/figures.ts";
import type { Spectra } from "./inspect.ts";

export const QUANTITIES = ["dB", "Linear", "Phase", "Group delay"] as const;
export type Quantity = (typeof QUANTITIES)[number];

export const markedIfFew = (points: number): { mode: "lines" | "lines+markers" } => ({
  mode: points > 15 ? "lines" : "lines+markers",
});

const phaseOf = (values: ComplexArray, frequency: Float64Array): Float64Array =>
  unwrapped(wrappedPhaseOf(values), frequency, new Float64Array(frequency.length));

/** dφ/dω in fs, between each point's neighbours. */
export function groupDelayOf(values: ComplexArray, frequency: Float64Array): Float64Array {
  const phase = phaseOf(values, frequency);
  return phase.map((_, i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, phase.length - 1)];
    return (1e15 * (phase[after] - phase[before])) / (2 * Math.PI * (frequency[after] - frequency[before]));
  });
}

/** About that of a silicon wire. */
const HIGH_GROUP_INDEX = 4.5;

/** Whether light that crosses the whole device could turn by more than π from one point to the next. */
export function maySkipTurns(frequency: Float64Array, bounds: Bounds): boolean {
  const { x_min = 0, x_max = 0, y_min = 0, y_max = 0 } = bounds;
  const delay = (HIGH_GROUP_INDEX * Math.hypot(x_max - x_min, y_max - y_min)) / C0;
  return frequency.length < 2 || 2 * delay * Math.abs(frequency[1] - frequency[0]) > 1;
}

export const inputsOf = ({ s }: Spectra): string[] => [
  ...new Set(Object.keys(s).map((element) => splitElement(element)!.from)),
];

const TITLES = { Phase: axisTitle("Phase", "rad"), "Group delay": axisTitle("Group delay", "fs") };

export function spectrumFigure(spectra: Spectra, input: string | undefined, quantity: Quantity): Drawn {
  const { s, frequency, wavelength } = spectra;
  const x = inNanometres(wavelength);
  const waves = [...new Set(Object.keys(s).map((element) => splitElement(element)!.to))];
  const elements = Object.entries(s)
    .map(([element, values]) => ({ ...splitElement(element)!, values }))
    .filter(({ from }) => from === input);
  const outputs = elements.map(({ to }) => to).filter((to) => to !== input);
  const read = { dB: decibelsOf, Linear: powerOf, Phase: phaseOf, "Group delay": groupDelayOf }[quantity];
  const data = elements.map(({ from, to, values }): Trace => ({
    type: "scatter",
    ...markedIfFew(x.length),
    name: `${withoutModeZero(from)} → ${withoutModeZero(to)}`,
    x,
    y: read(values, frequency),
    // The arms of a symmetric device coincide, and dashes let both show.
    line: {
      ...seriesLine(waves.indexOf(to)),
      ...(to === input
        ? { dash: "dot" }
        : outputs.indexOf(to) % 2 === 1 && waves.length <= SERIES_COLOURS.length && { dash: "dash" }),
    },
    // The delay of a faint reflection is wild, and would flatten the rest.
    visible: quantity === "Group delay" && to === input && elements.length > 1 ? "legendonly" : true,
  }));
  const powers = elements.map(({ values }) => powerOf(values));
  const layout = spectrumLayout(powers, quantity === "Linear");
  if (quantity === "Phase" || quantity === "Group delay")
    layout.yaxis = { title: TITLES[quantity], hoverformat: ".5~g", uirevision: quantity };
  return { data, layout: { ...layout, showlegend: true, hovermode: "x unified" } };
}

export function monitorFigure({ monitors, wavelength }: DeviceResult, input: string | undefined): Drawn {
  const x = inNanometres(wavelength);
  const layout: PlotLayout = {
    ...spectrumLayout([]),
    yaxis: { title: axisTitle("Power through", "W/W"), hoverformat: ".4~g", rangemode: "tozero" },
    showlegend: true,
    hovermode: "x unified",
  };
  const data = monitors.map(({ name, power }): Trace => ({
    type: "scatter",
    ...markedIfFew(x.length),
    name,
    x,
    y: own(power, input ?? ""),
  }));
  return { data, layout };
}

export function decayFigure({ decays, threshold, live }: FdtdResult): Drawn {
  const line = { color: QUIET_COLOUR, width: 1, dash: "dot" as const };
  const floor = Math.log10(threshold > 0 ? threshold : 1e-9) - 0.5;
  return {
    data: decays.map(({ pulse, time, energy }) => ({
      type: "scatter",
      name: pulse.replace("@0", ""),
      x: time.map((seconds) => 1e15 * seconds),
      y: energy,
    })),
    layout: {
      showlegend: !live,
      xaxis: { title: axisTitle("Time", "fs") },
      yaxis: {
        title: axisTitle("Energy / peak"),
        type: "log",
        range: [floor, 0.3],
        minexponent: 1,
        dtick: 2,
      },
      shapes:
        threshold > 0
          ? [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: threshold, y1: threshold, line }]
          : [],
    },
  };
}
