// Runs a routine. A value is one vector, of its real and its imaginary part.
import { INVERT, SCALE_WATCHED } from "./operations";

// Room for all but huge routines. Once any memory has grown, V8 checks each access to a typed array for a
// detached buffer, which slows a whole run in time by a fifth.
memory.data(4 << 20);

// @inline
function times(a: v128, b: usize): v128 {
  const turned = v128.xor(f64x2.shuffle(a, a, 1, 0), f64x2(-0.0, 0.0));
  return f64x2.add(f64x2.mul(a, v128.load64_splat(b)), f64x2.mul(turned, v128.load64_splat(b, 8)));
}

/** Returns the largest growth, which is infinite if a value had no inverse. */
export function run(at: usize, end: usize): f64 {
  let growth = f64x2.splat(0);
  for (; at < end; at += 12) {
    const t = load<usize>(at);
    const a = load<usize>(at, 4);
    const b = load<i32>(at, 8);
    if (b >= 0) v128.store(t, f64x2.add(v128.load(t), times(v128.load(a), b)));
    else if (b === INVERT) {
      const scale = 1 / (load<f64>(t) * load<f64>(t) + load<f64>(t, 8) * load<f64>(t, 8));
      if (!(scale > 0 && scale < Infinity)) return Infinity;
      v128.store(t, f64x2.mul(v128.xor(v128.load(t), f64x2(-0.0, 0.0)), f64x2.splat(scale)));
    } else {
      const product = times(v128.load(t), a);
      v128.store(t, product);
      if (b === SCALE_WATCHED) growth = f64x2.pmax(growth, f64x2.abs(product));
    }
  }
  return max(f64x2.extract_lane(growth, 0), f64x2.extract_lane(growth, 1));
}
