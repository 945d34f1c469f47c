import type { ModesResult } from "../../../analyses/device/modes-result.ts";
import type { SampledField } from "../../../device/modes/sample.ts";
import { axisTitle } from "../../plot/figure.ts";
import { type Drawn, faceLines, sectionMap } from "../../plot/section-map.ts";
import { cropTo } from "./crop.ts";

export const QUANTITIES = {
  intensity: { label: "|E|²", unit: "V²/µm²" },
  flux: { label: "Sz", unit: "W/µm²" },
  ex: { label: "Ex", unit: "V/µm" },
  ey: { label: "Ey", unit: "V/µm" },
  ez: { label: "Ez", unit: "V/µm" },
  hx: { label: "Hx", unit: "A/µm" },
  hy: { label: "Hy", unit: "A/µm" },
  hz: { label: "Hz", unit: "A/µm" },
} as const;

export type Quantity = keyof typeof QUANTITIES;

export const PARTS = { re: "Real", im: "Imaginary", abs: "Magnitude", dB: "Decibels" } as const;
export type Part = keyof typeof PARTS;

/** The first is the one that shows most: the fields along the guide are a quarter cycle from the rest. */
export function partsOf(quantity: Quantity): Part[] {
  if (quantity === "intensity" || quantity === "flux") return ["re", "dB"];
  return quantity.endsWith("z") ? ["im", "re", "abs", "dB"] : ["re", "im", "abs", "dB"];
}

const FLOOR_DB = -60;
/** A linear map shows nothing below this, and is cut down to the rest. */
const FAINTEST_DB = -32;

/** One value a cell. Decibels are of power, below the peak. */
function valuesOf(field: SampledField, quantity: Quantity, part: Part): Float64Array {
  const { ex, ey, ez, hx, hy } = field;
  const dot = (a: typeof ex, b: typeof ex, i: number): number => a.re[i] * b.re[i] + a.im[i] * b.im[i];
  const values = Float64Array.from(ex.re, (_, i) => {
    if (quantity === "intensity") return dot(ex, ex, i) + dot(ey, ey, i) + dot(ez, ez, i);
    if (quantity === "flux") return (dot(ex, hy, i) - dot(ey, hx, i)) / 2;
    const square = dot(field[quantity], field[quantity], i);
    return part === "dB" ? square : part === "abs" ? Math.sqrt(square) : field[quantity][part][i];
  });
  if (part !== "dB") return values;
  const peak = peakOf(values) || 1;
  return values.map((value) => Math.max(10 * Math.log10(Math.abs(value) / peak), FLOOR_DB));
}

const peakOf = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

interface FieldChoice {
  mode: number;
  quantity: Quantity;
  part: Part;
}

function titleOf({ quantity, part }: FieldChoice): { text: string } {
  const { label, unit } = QUANTITIES[quantity];
  if (part === "dB") return axisTitle(label, "dB");
  if (partsOf(quantity).length === 2) return axisTitle(label, unit);
  return axisTitle(part === "abs" ? `|${label}|` : `${part === "re" ? "Re" : "Im"} ${label}`, unit);
}

/** A slab's field varies along one axis only, so it is a curve. */
function profile(
  { fields, outline, uniformAlong }: ModesResult,
  values: Float64Array,
  choice: FieldChoice,
  dark: boolean,
): Drawn {
  const axis = uniformAlong === "x" ? "y" : "x";
  const [along, stride] = [fields![axis], axis === "y" ? fields!.x.length : 1];
  const faces = [...new Set(outline.flatMap((shape) => shape[axis]))].filter(
    (at) => at > along[0] && at < along[along.length - 1],
  );
  return {
    data: [{ x: along, y: along.map((_, i) => values[i * stride]) }],
    layout: {
      xaxis: { title: axisTitle(axis, "µm") },
      yaxis: { title: titleOf(choice) },
      margin: { t: 14 },
      shapes: faceLines(faces, dark),
    },
  };
}

/** A heat map to scale, with the outlines over it. The result must have fields. */
export function fieldFigure(result: ModesResult, choice: FieldChoice, dark: boolean): Drawn {
  const maps = result.fields!;
  const { quantity, part } = choice;
  const values = valuesOf(maps.modes[choice.mode], quantity, part);
  if (result.uniformAlong) return profile(result, values, choice, dark);
  const isSigned = partsOf(quantity).length > 2 && (part === "re" || part === "im");
  const peak = peakOf(values) || 1;
  const lowest = values.reduce((least, value) => Math.min(least, value), 0);
  const [zmin, zmax] = part === "dB" ? [FLOOR_DB, 0] : [isSigned ? -peak : lowest, peak];
  const level = valuesOf(maps.modes[choice.mode], "intensity", "dB");
  const crop = cropTo(maps, level, part === "dB" ? FLOOR_DB : FAINTEST_DB);
  const [x, y] = [maps.x.slice(...crop.x), maps.y.slice(...crop.y)];
  const row = (j: number): number[] => [
    ...values.subarray((crop.y[0] + j) * maps.x.length).subarray(...crop.x),
  ];
  const z = Array.from(y, (_, j) => row(j));
  const trace = { zsmooth: "best", hovertemplate: "%{z:.4g} at (%{x:.3f}, %{y:.3f}) µm<extra></extra>" };
  const { outline } = result;
  return sectionMap(
    { title: titleOf(choice), x, y, z, range: [zmin, zmax], isSigned, outline, box: crop.box, trace },
    dark,
  );
}
