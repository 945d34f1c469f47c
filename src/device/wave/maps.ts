// Fields and geometry as they are drawn. All is plain data.
import type { Axis } from "./settings.ts";

export const COMPONENTS = ["Ex", "Ey", "Ez", "Hx", "Hy", "Hz"] as const;
export type FieldComponent = (typeof COMPONENTS)[number];

export interface Samples {
  re: Float32Array;
  im: Float32Array;
}

/**
 * The field for 1 W sent into one wave, in V/µm and A/µm; in 2D for 1 W in each µm of depth. The field at a
 * phase φ is re cos φ + im sin φ. A component that is absent is zero.
 */
export interface InputField {
  /** Such as "P0@0". */
  input: string;
  components: Partial<Record<FieldComponent, Samples>>;
}

/** A closed line in the plane of a map. */
export interface MapOutline {
  material: string;
  u: number[];
  v: number[];
}

/** Sample (i, j) lies at `u[i]`, `v[j]`, and is entry `j * u.length + i`. A line has one value in `u` or `v`. */
export interface FieldMap {
  /** "Plane" for the main one, and otherwise the monitor's. */
  name: string;
  /** The layout's axes that `u` and `v` run along. */
  axes: [Axis, Axis];
  u: Float64Array;
  v: Float64Array;
  /** In µm. */
  wavelength: number;
  /** The real part. In a top view it is the square of the effective index. */
  permittivity: Float32Array;
  outlines: MapOutline[];
  /** One for each input that was solved. */
  fields: InputField[];
}

/** The square of the field's size at each sample, over the components that start with E or with H. */
export function intensityOf({ components }: InputField, kind: "E" | "H" = "E"): Float32Array {
  const parts = Object.entries(components).filter(([name]) => name.startsWith(kind));
  const sum = new Float32Array(parts.at(0)?.[1].re.length ?? 0);
  for (const [, { re, im }] of parts) for (let i = 0; i < sum.length; i++) sum[i] += re[i] ** 2 + im[i] ** 2;
  return sum;
}
