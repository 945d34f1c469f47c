export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Real and imaginary parts are kept apart so that loops over them vectorise. */
export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const ZERO = complex(0);
export const ONE = complex(1);
export const I = complex(0, 1);

export const complexArray = (length: number): ComplexArray => ({
  re: new Float64Array(length),
  im: new Float64Array(length),
});

export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const scale = (a: Complex, k: number): Complex => complex(a.re * k, a.im * k);
export const conj = (a: Complex): Complex => complex(a.re, -a.im);
export const abs = (a: Complex): number => (a.im === 0 ? Math.abs(a.re) : Math.hypot(a.re, a.im));
/** Adding zero turns −0 into +0, which keeps negative reals on the upper side of the branch cut. */
export const arg = (a: Complex): number => Math.atan2(a.im + 0, a.re);
export const isFiniteComplex = (a: Complex): boolean => Number.isFinite(a.re) && Number.isFinite(a.im);

export const polar = (magnitude: number, phase: number): Complex =>
  complex(magnitude * Math.cos(phase), magnitude * Math.sin(phase));

export const mul = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

/** Smith's method, which does not overflow in |b|². */
export function div(a: Complex, b: Complex): Complex {
  if (Math.abs(b.re) >= Math.abs(b.im)) {
    const ratio = b.im / b.re;
    const denominator = b.re + b.im * ratio;
    return complex((a.re + a.im * ratio) / denominator, (a.im - a.re * ratio) / denominator);
  }
  const ratio = b.re / b.im;
  const denominator = b.re * ratio + b.im;
  return complex((a.re * ratio + a.im) / denominator, (a.im * ratio - a.re) / denominator);
}

export const exp = (a: Complex): Complex => polar(Math.exp(a.re), a.im);
export const log = (a: Complex): Complex => complex(Math.log(abs(a)), arg(a));

export function sqrt(a: Complex): Complex {
  if (a.im === 0) return a.re >= 0 ? complex(Math.sqrt(a.re)) : complex(0, Math.sqrt(-a.re));
  return polar(Math.sqrt(abs(a)), arg(a) / 2);
}

export function pow(a: Complex, b: Complex): Complex {
  if (a.im === 0 && b.im === 0 && (a.re >= 0 || Number.isInteger(b.re))) return complex(a.re ** b.re);
  if (b.im === 0 && b.re === 2) return mul(a, a);
  return exp(mul(b, log(a)));
}

export const sin = (a: Complex): Complex =>
  complex(Math.sin(a.re) * Math.cosh(a.im), Math.cos(a.re) * Math.sinh(a.im));
export const cos = (a: Complex): Complex =>
  complex(Math.cos(a.re) * Math.cosh(a.im), -Math.sin(a.re) * Math.sinh(a.im));
export const sinh = (a: Complex): Complex =>
  complex(Math.sinh(a.re) * Math.cos(a.im), Math.cosh(a.re) * Math.sin(a.im));
export const cosh = (a: Complex): Complex =>
  complex(Math.cosh(a.re) * Math.cos(a.im), Math.sinh(a.re) * Math.sin(a.im));

export function tanh(a: Complex): Complex {
  // Past this point tanh is ±1 to rounding, and cosh would soon overflow.
  if (Math.abs(a.re) > 20) return complex(Math.sign(a.re));
  return div(sinh(a), cosh(a));
}
