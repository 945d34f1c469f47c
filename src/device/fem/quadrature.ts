export interface QuadraturePoint {
  u: number;
  v: number;
  weight: number;
}

/** Gauss-Legendre nodes on (0, 1), by Newton's method on the Legendre polynomial. */
export function gauss(count: number): { node: number; weight: number }[] {
  return Array.from({ length: count }, (_, i) => {
    let [x, slope] = [Math.cos((Math.PI * (i + 0.75)) / (count + 0.5)), 1];
    for (let step = 0; step < 8; step++) {
      let [below, value] = [1, x];
      for (let n = 2; n <= count; n++)
        [below, value] = [value, ((2 * n - 1) * x * value - (n - 1) * below) / n];
      slope = (count * (x * value - below)) / (x * x - 1);
      x -= value / slope;
    }
    return { node: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope ** 2) };
  });
}

/** A rule for the triangle u, v ≥ 0, u + v ≤ 1 that is exact up to a degree: a square's rule, collapsed. */
export function triangleRule(degree: number): QuadraturePoint[] {
  const line = gauss(Math.ceil(degree / 2) + 1);
  return line.flatMap((first) =>
    line.map((second) => ({
      u: first.node,
      v: (1 - first.node) * second.node,
      weight: first.weight * second.weight * (1 - first.node),
    })),
  );
}
