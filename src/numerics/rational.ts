// Rational interpolation of many functions with one denominator: the AAA algorithm of Nakatsukasa, Sète and
// Trefethen (2018), in the set-valued form of Lietaert and others (2022).
import * as C from "./complex.ts";
import { type Complex, type ComplexArray, complexArray } from "./complex.ts";
import { addScaled, innerProduct, norm, scaled } from "./sparse/vector.ts";

/** The values of all the functions at one place. */
interface Sample {
  at: number;
  values: ComplexArray;
}

export type Interpolant = (at: number) => ComplexArray;

export function distance(a: ComplexArray, b: ComplexArray): number {
  let most = 0;
  for (let i = 0; i < a.re.length; i++)
    most = Math.max(most, (a.re[i] - b.re[i]) ** 2 + (a.im[i] - b.im[i]) ** 2);
  return Math.sqrt(most);
}

function barycentric(support: readonly Sample[], weights: readonly Complex[]): Interpolant {
  return (at) => {
    const hit = support.find((sample) => sample.at === at);
    if (hit) return scaled(hit.values, C.ONE) as ComplexArray;
    const terms = support.map((sample, j) => C.scale(weights[j], 1 / (at - sample.at)));
    const [total, sum] = [terms.reduce(C.add), complexArray(support[0].values.re.length)];
    support.forEach(({ values }, j) => addScaled(sum, C.div(terms[j], total), values));
    return sum;
  };
}

/** The weights that bring a sum of the columns nearest to zero: inverse iteration on R of their QR. */
function leastCombination(columns: ComplexArray[]): Complex[] {
  const r = columns.map((): Complex[] => []);
  const floor = 1e-14 * Math.max(...columns.map(norm)) + 1e-100;
  columns.forEach((column, j) => {
    for (let i = 0; i < j; i++) {
      r[i][j] = innerProduct(columns[i], column);
      addScaled(column, C.scale(r[i][j], -1), columns[i]);
    }
    r[j][j] = C.complex(Math.max(norm(column), floor));
    columns[j] = scaled(column, C.div(C.ONE, r[j][j])) as ComplexArray;
  });
  let x = columns.map((_, j) => C.polar(1, j * j));
  for (let step = 0; step < 6; step++) {
    for (let j = 0; j < x.length; j++) {
      for (let i = 0; i < j; i++) x[j] = C.sub(x[j], C.mul(C.conj(r[i][j]), x[i]));
      x[j] = C.div(x[j], r[j][j]);
    }
    for (let i = x.length - 1; i >= 0; i--) {
      for (let j = i + 1; j < x.length; j++) x[i] = C.sub(x[i], C.mul(r[i][j], x[j]));
      x[i] = C.div(x[i], r[i][i]);
    }
    const size = Math.max(...x.map(C.abs));
    x = x.map((value) => C.scale(value, 1 / size));
  }
  return x;
}

/** The denominator is found from at most this many fixed mixtures of the functions. */
const MIXTURES = 8;

function mixed({ at, values }: Sample): Sample {
  if (values.re.length <= MIXTURES) return { at, values };
  const mixture = complexArray(MIXTURES);
  for (let m = 0; m < MIXTURES; m++) {
    for (let i = 0; i < values.re.length; i++) {
      const term = C.mul(C.polar(1, (m + 1) * (i + 1) ** 2), C.complex(values.re[i], values.im[i]));
      mixture.re[m] += term.re / Math.sqrt(MIXTURES);
      mixture.im[m] += term.im / Math.sqrt(MIXTURES);
    }
  }
  return { at, values: mixture };
}

/** Takes in the worst-fitted sample, one at a time, until all are met within the tolerance. */
export function fitRational(samples: readonly Sample[], tolerance: number): Interpolant {
  const rest = samples.map((sample) => ({ ...mixed(sample), whole: sample }));
  const support = rest.splice(rest.length >> 1, 1);
  let weights = [C.ONE];
  while (rest.length > 1) {
    const fit = barycentric(support, weights);
    const errors = rest.map(({ at, values }) => distance(fit(at), values));
    const worst = Math.max(...errors);
    if (worst <= tolerance) break;
    support.push(...rest.splice(Math.max(0, errors.indexOf(worst)), 1));
    const width = rest[0].values.re.length;
    weights = leastCombination(
      support.map(({ at, values }) => {
        const column = complexArray(rest.length * width);
        rest.forEach((other, i) => {
          for (let n = 0; n < width; n++) {
            column.re[i * width + n] = (other.values.re[n] - values.re[n]) / (other.at - at);
            column.im[i * width + n] = (other.values.im[n] - values.im[n]) / (other.at - at);
          }
        });
        return column;
      }),
    );
  }
  return barycentric(
    support.map(({ whole }) => whole),
    weights,
  );
}
