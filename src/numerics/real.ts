/** `high` wins where the bounds cross, and NaN stays NaN. */
export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** To 12 digits, which takes off the rounding error of a change of unit: 0.1 + 0.2 becomes 0.3. */
export const tidy = (value: number): number => Number(value.toPrecision(12));

/** Σ aᵢbᵢ, added in order. Long columns have the quicker `dot` of least-squares.ts, which rounds otherwise. */
export function sumOfProducts(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
