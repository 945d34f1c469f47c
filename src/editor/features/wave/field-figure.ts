import {
  COMPONENTS,
  type FieldComponent,
  type FieldMap,
  type InputField,
  type Samples,
  intensityOf,
} from "../../../device/wave/maps.ts";
import type { WavePort } from "../../../device/wave/ports.ts";
import { type PlotLayout, type Trace, axisTitle, seriesColour } from "../../plot/figure.ts";
import { type Drawn, sectionMap } from "../../plot/section-map.ts";
import { plotInk } from "../../plot/theme.ts";

const PERMITTIVITY = "Permittivity";
const [INTENSITY, DECIBELS] = ["|E|²", "|E|² in dB"];
const FLOOR_DB = -50;

/** The names of what a field can be drawn as.  */
export function quantitiesOf(field: InputField | undefined): string[] {
  if (!field) return [PERMITTIVITY];
  const present = COMPONENTS.filter((name) => field.components[name]);
  return [...present, INTENSITY, DECIBELS, ...present.map((name) => `|${name}|`), PERMITTIVITY];
}

const peakOf = (values: Float32Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;

const sizeOf = ({ re, im }: Samples): Float32Array => re.map((x, i) => Math.sqrt(x * x + im[i] * im[i]));

/** With fewer samples to a wavelength, a component's crests give way to beats that are not there. */
const LEAST_SAMPLES = 3.5;

export function showsCrests({ u, v, permittivity, wavelength }: FieldMap): boolean {
  const index = Math.sqrt(permittivity.reduce((most, value) => Math.max(most, value), 1));
  const stepOf = (axis: Float64Array): number => (axis.at(-1)! - axis[0]) / Math.max(1, axis.length - 1);
  return LEAST_SAMPLES * index * Math.max(stepOf(u), stepOf(v)) <= wavelength;
}

/** The component that shows a wave best: the only one of its kind if there is such a one, else the strongest of E. */
export function mainQuantityOf(map: FieldMap, field: InputField | undefined): string {
  if (field && !showsCrests(map)) return INTENSITY;
  const present = COMPONENTS.filter((name) => field?.components[name]);
  const kinds = ["E", "H"].map((kind) => present.filter((name) => name.startsWith(kind)));
  const strength = (name: FieldComponent): number => peakOf(sizeOf(field!.components[name]!));
  const strongest = kinds[0].map((name) => ({ name, size: strength(name) })).sort((a, b) => b.size - a.size);
  return kinds.find(({ length }) => length === 1)?.[0] ?? strongest.at(0)?.name ?? PERMITTIVITY;
}

export const hasPhase = (quantity: string): boolean => COMPONENTS.some((name) => name === quantity);

export const labelOf = (quantity: string): string => (hasPhase(quantity) ? `Re ${quantity}` : quantity);

/** A quantity over a map. Its range holds for every phase, so that an animation keeps its colours. */
interface Layer {
  title: { text: string };
  range: [number, number];
  isSigned: boolean;
  at: (phase: number) => Float32Array;
}

export function layerOf(map: FieldMap, field: InputField | undefined, quantity: string): Layer {
  const still = (title: Layer["title"], values: Float32Array, range: Layer["range"]): Layer => ({
    title,
    range,
    isSigned: false,
    at: () => values,
  });
  if (!field || quantity === PERMITTIVITY) {
    const values = map.permittivity;
    const least = values.reduce((low, value) => Math.min(low, value), 1);
    return still(axisTitle("Permittivity"), values, [
      least,
      values.reduce((a, b) => Math.max(a, b), least + 1),
    ]);
  }
  if (quantity === INTENSITY || quantity === DECIBELS) {
    const values = intensityOf(field);
    const peak = peakOf(values);
    if (quantity === INTENSITY) return still(axisTitle(INTENSITY, "V²/µm²"), values, [0, peak]);
    const levels = values.map((value) => Math.max(10 * Math.log10(value / peak), FLOOR_DB));
    return still(axisTitle(INTENSITY, "dB"), levels, [FLOOR_DB, 0]);
  }
  const name = quantity.replaceAll("|", "") as FieldComponent;
  const { re, im } = field.components[name]!;
  const size = sizeOf({ re, im });
  const [title, peak] = [axisTitle(labelOf(quantity), name.startsWith("E") ? "V/µm" : "A/µm"), peakOf(size)];
  if (name !== quantity) return still(title, size, [0, peak]);
  function at(phase: number): Float32Array {
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    return re.map((x, i) => x * cos + im[i] * sin);
  }
  return { title, range: [-peak, peak], isSigned: true, at };
}

/** The field of a pulse at one instant, as a share of its peak so far. */
export function instantOf({ fields: [{ components }] }: FieldMap): Layer {
  const [[name, { re }]] = Object.entries(components);
  return { title: axisTitle(`${name} / peak`), range: [-1, 1], isSigned: true, at: () => re };
}

function isEven(axis: Float64Array): boolean {
  const step = (axis.at(-1)! - axis[0]) / (axis.length - 1);
  return axis.every((at, i) => Math.abs(at - axis[0] - i * step) < 1e-3 * step);
}

/** Each port's name where it is, and the axis of each beam as an arrow that ends at its waist. */
function portMarks(
  { axes, u, v }: FieldMap,
  ports: readonly WavePort[],
  dark: boolean,
): PlotLayout["annotations"] {
  const { ink, paper } = plotInk(dark);
  const within = (at: number, axis: Float64Array): number => Math.min(Math.max(at, axis[0]), axis.at(-1)!);
  return ports.map((port) => {
    const mark = { x: within(port[axes[0]], u), y: within(port[axes[1]], v), text: port.name };
    const look = { font: { size: 10, color: ink }, bgcolor: paper, opacity: 0.85, borderpad: 1 };
    const sign = port.facing?.startsWith("-") ? -1 : 1;
    const isUpright = port.facing?.endsWith(axes[1]);
    const tilt = port.kind === "beam" ? (port.tilt * Math.PI) / 180 : 0;
    const [along, across] = [sign * Math.cos(tilt), Math.sin(tilt)];
    const [ax, ay] = isUpright ? [30 * across, -30 * along] : [30 * along, -30 * across];
    return port.kind === "beam"
      ? { ...mark, ...look, ax, ay, arrowcolor: seriesColour(2), arrowhead: 2, arrowwidth: 1.5 }
      : { ...mark, ...look, showarrow: false, yshift: 17 };
  });
}

interface MapLook {
  dark: boolean;
  /** Fills the plot, where otherwise both axes have one scale. */
  stretched?: boolean;
  ports?: readonly WavePort[];
}

/** A heat map under the outlines or, for a monitor that is a line, a curve. Gives the figure at each phase. */
export function mapFigure(map: FieldMap, layer: Layer, look: MapLook): (phase: number) => Drawn {
  const { u, v, axes, outlines } = map;
  const { title, range, isSigned } = layer;
  if (u.length === 1 || v.length === 1) {
    const [x, axis] = u.length === 1 ? [v, axes[1]] : [u, axes[0]];
    const pad = 0.05 * (range[1] - range[0]);
    const yaxis: PlotLayout["yaxis"] = { title, range: [range[0] - pad, range[1] + pad] };
    const layout = { xaxis: { title: axisTitle(axis, "µm") }, yaxis, margin: { t: 14 } };
    return (phase) => ({ data: [{ x, y: layer.at(phase) }], layout });
  }
  const { data, layout: plain } = sectionMap(
    {
      title,
      range,
      isSigned,
      x: u,
      y: v,
      z: [],
      outline: outlines.map(({ material, ...line }) => ({ name: material, material, x: line.u, y: line.v })),
      box: { left: u[0], right: u.at(-1)!, bottom: v[0], top: v.at(-1)! },
      trace: {
        zsmooth: isEven(u) && isEven(v) ? "fast" : "best",
        hovertemplate: "%{z:.4g} at (%{x:.3f}, %{y:.3f}) µm<extra></extra>",
      },
    },
    look.dark,
  );
  const layout: PlotLayout = {
    ...plain,
    xaxis: { ...plain.xaxis, title: axisTitle(axes[0], "µm") },
    yaxis: { ...plain.yaxis, title: axisTitle(axes[1], "µm"), scaleanchor: look.stretched ? undefined : "x" },
    annotations: portMarks(map, look.ports ?? [], look.dark),
  };
  return (phase) => {
    const values = layer.at(phase);
    const z = Array.from(v, (_, j) => values.subarray(j * u.length, (j + 1) * u.length));
    return { data: [{ ...data[0], z } as unknown as Trace], layout };
  };
}
