import type { Curve } from "../components/types.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";

/** A curve's value at one frequency. No curve is 1. */
export function curveAt(curve: Curve | undefined, frequency: number): Complex {
  if (!curve) return C.ONE;
  if (curve.kind === "phase") {
    const offset = frequency - curve.f0;
    return C.polar(1, offset * (curve.c1 + offset * (curve.c2 + offset * curve.c3)));
  }
  const out = C.complexArray(1);
  curve.fill(Float64Array.of(frequency), out);
  return C.complex(out.re[0], out.im[0]);
}
