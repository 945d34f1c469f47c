import { C0 } from "../../../design/constants.ts";
import { type PlotLayout, type Trace, axisTitle } from "../../plot/figure.ts";
import { waveLabel, waveLine } from "./form.tsx";
import type { Quantity } from "./view.ts";
import type { Curve, SpectrumDrawing } from "./solve.ts";

export const AXES = ["nm", "THz"] as const;
export type Axis = (typeof AXES)[number];

/** The x coordinate of a wavelength in µm, and back. */
export const X_OF = {
  nm: (wavelength: number): number => 1e3 * wavelength,
  THz: (wavelength: number): number => C0 / wavelength / 1e12,
};
export const WAVELENGTH_OF = { nm: (x: number): number => x / 1e3, THz: X_OF.THz };

/** The range of x between two wavelengths. */
export const rangeOf = (ends: readonly number[], axis: Axis): [number, number] =>
  ends.map(X_OF[axis]).sort((a, b) => a - b) as [number, number];

const Y_TITLES: Readonly<Record<Quantity, [string, string]>> = {
  dB: ["Transmission", "dB"],
  linear: ["Transmission", "W/W"],
  phase: ["Phase", "rad"],
  delay: ["Group delay", "ps"],
};

const PIN_DASHES = ["dash", "dot", "dashdot", "longdash"] as const;
/** A null can be hundreds of decibels deep, and would flatten all else. */
const SHOWN_DB = 80;

export function tracesOf(drawing: SpectrumDrawing, axis: Axis): Trace[] {
  const xs = new Map<Float64Array, Float64Array>();
  const pins = [...new Set(drawing.curves.flatMap(({ pin }) => pin ?? []))];
  return drawing.curves.map(({ output, pin, wavelength, values }): Trace => {
    if (!xs.has(wavelength)) xs.set(wavelength, wavelength.map(X_OF[axis]));
    const name = `${waveLabel(drawing.input!, drawing)} → ${waveLabel(output, drawing)}`;
    const line = waveLine(output, drawing);
    const common = {
      type: "scatter",
      mode: values.length > 1 ? "lines" : "markers",
      x: xs.get(wavelength),
      y: values,
    } as const;
    if (pin === undefined) return { ...common, name, line };
    return {
      ...common,
      name: `${name}, ${pin}`,
      opacity: 0.8,
      line: { ...line, width: 1.2, dash: PIN_DASHES[pins.indexOf(pin) % PIN_DASHES.length] },
    };
  });
}

function largestOf(curves: Curve[]): number {
  let largest = -Infinity;
  for (const { values } of curves) for (const value of values) if (value > largest) largest = value;
  return Number.isFinite(largest) ? largest : 0;
}

/** The lowest level that a plot in dB shows unzoomed. It moves in steps, so that a slider seldom changes it. */
export const floorOf = (curves: Curve[]): number => 5 * Math.round(largestOf(curves) / 5) - SHOWN_DB;

export function layoutOf({ quantity, curves, band }: SpectrumDrawing, axis: Axis): PlotLayout {
  const top = largestOf(curves);
  const [left, right] = rangeOf([C0 / band.high, C0 / band.low], axis);
  // Each range has a least height, so that the rounding errors of a flat curve do not fill the plot. For powers
  // the limits move in steps, so that a slider seldom changes them.
  const level = Math.round(10 * top) / 10;
  const autorangeoptions = {
    dB: { clipmin: floorOf(curves), include: [level + 0.05, level - 0.05] },
    linear: { include: [0, Number(top.toPrecision(2)) || 1] },
    phase: { include: [top + 0.01, top - 0.01] },
    delay: { include: [1.001 * top + 1e-4, 0.999 * top - 1e-4] },
  }[quantity];
  return {
    hovermode: "x unified",
    xaxis: {
      title: axis === "nm" ? axisTitle("Wavelength", "nm") : axisTitle("Frequency", "THz"),
      // Marks and other layers do not widen the window.
      ...(band.low < band.high && { autorangeoptions: { minallowed: left, maxallowed: right } }),
      hoverformat: ".9~r",
      unifiedhovertitle: { text: `%{x:.9~r} ${axis}` },
      exponentformat: "none",
    },
    yaxis: {
      title: axisTitle(...Y_TITLES[quantity]),
      hoverformat: quantity === "dB" ? ".2f" : ".4~g",
      autorangeoptions,
    },
    showlegend: curves.length <= 12,
  };
}
